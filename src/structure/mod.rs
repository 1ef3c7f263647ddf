//! Reductions that the exponents and the sizes of the coefficients allow.
//!
//! A change of variables by a unimodular matrix of exponents, or by a scale, maps irreducible factors to
//! irreducible factors. Undoing a [`deflation`] or an [`unfolding`] does not, so their factors are split again.

mod deflation;
mod scaling;
mod unfolding;

use std::borrow::Cow;

pub(crate) use scaling::{Balance, largest_scale};

use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::Poly;
use crate::polytope::{HUGE_DEGREE, Polygon, line_direction};
use crate::proof::{Evidence, Factors, Irreducible, Pipeline};
use crate::{Method, limits};

/// A change of variables must shrink the box of the degrees to this part, or it does not repay the sorting.
const WORTHWHILE_BOX: f64 = 0.7;
/// A box of no more cells is not narrowed, and no lower degrees are deflated: the change would cost more than it saves.
const SMALL_BOX: f64 = 150.0;
const LOW_DEGREE: u32 = 40;
/// From this degree on, a polynomial in one variable is deflated before it is made dense.
pub(crate) const LONG_LINE: u32 = 1 << 20;
/// A fibre is dear if every degree passes the first of these, or one the second.
const HIGH_DEGREES: [u32; 2] = [100, 400];
/// From this degree of a fibre on, shadows of the Newton polytope cost less than it does; and so many are tried.
const POLYTOPE_WIDTH: usize = 48;
const SHADOWS: usize = 8;

/// A polynomial that no variable divides, whose Newton polytope is no sum of two others.
struct Indecomposable(Poly);

impl Evidence for Indecomposable {
    fn into_poly(self) -> Poly {
        self.0
    }
}

fn cells(degrees: &[u32]) -> f64 {
    degrees.iter().map(|&degree| f64::from(degree) + 1.0).product()
}

/// The factors of `f`, if its structure leads to them. It has these `degrees`, and no variable divides it.
/// If it has one or two variables, it has no unused ones. If it `has_image` to lift from, only the best cases count.
pub(crate) fn factor(
    f: &Poly,
    degrees: &[u32],
    has_image: bool,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Option<Factors>> {
    if f.arity() == 1 {
        return deflation::factor(f, degrees, true, pipeline, context);
    }
    if let Some((moving, step)) = line_direction(f) {
        context.explain(|| "the exponents lie on a line: one variable suffices".into());
        let place = |e: &[i128], new: &mut [i128]| new[0] = e[moving] / i128::from(step[moving]);
        let back = |t: &[i128], e: &mut [i128]| e.iter_mut().zip(&step).for_each(|(e, &s)| *e = t[0] * i128::from(s));
        return through(f, 1, place, back, pipeline, context).map(Some);
    }
    let degree = |e: &[u32]| e.iter().map(|&e| u64::from(e)).sum::<u64>();
    if f.arity() == 3 && f.terms().all(|(e, _)| degree(e) == degree(f.exponents(0))) {
        context.explain(|| "homogeneous: one variable is set to 1".into());
        let back = |old: &[i128], e: &mut [i128]| e.copy_from_slice(&[old[0], old[1], -old[0] - old[1]]);
        return through(f, 2, |e, new| new.copy_from_slice(&e[..2]), back, pipeline, context).map(Some);
    }
    let used = degrees.iter().copied().filter(|&degree| degree > 0);
    let (lowest, highest) = (used.clone().min().unwrap_or(0), used.max().unwrap_or(0));
    let are_high = lowest > HIGH_DEGREES[0] || highest > HIGH_DEGREES[1];
    if f.arity() == 2 {
        if let Some(factors) = by_polygon(f, degrees, pipeline, context)? {
            return Ok(Some(factors));
        }
    } else if are_high && let Some(proved) = prove_by_polytope(f, highest as usize, &mut context.random(4), context)? {
        return Ok(Some(proved.into()));
    }
    if !are_high && has_image {
        return Ok(None);
    }
    if highest > LOW_DEGREE
        && let Some(factors) = deflation::factor(f, degrees, are_high, pipeline, context)?
    {
        return Ok(Some(factors));
    }
    if highest >= HUGE_DEGREE
        && let Some(factors) = unfolding::factor(f, pipeline, context)?
    {
        return Ok(Some(factors));
    }
    if cells(degrees) <= SMALL_BOX && context.options.method == Method::Auto {
        return Ok(None);
    }
    let Some((balanced, balance)) = Balance::of(f, context)? else { return Ok(None) };
    (pipeline.factor)(Cow::Owned(balanced), context)?.transform(|g| Ok(balance.restore(g))).map(Some)
}

/// The factors in two variables, if the Newton polygon is indecomposable or thin.
fn by_polygon(f: &Poly, degrees: &[u32], pipeline: Pipeline, context: &Context) -> Result<Option<Factors>> {
    let (polygon, area) = (Polygon::of(f), cells(degrees));
    if polygon.is_indecomposable(cast::count(area)) {
        context.explain(|| format!("a part of degrees {degrees:?} has an indecomposable Newton polygon: irreducible"));
        return Ok(Some(Irreducible::from(Indecomposable(f.clone())).into()));
    }
    if area <= SMALL_BOX {
        return Ok(None);
    }
    let [a, b] = polygon.narrowest_basis();
    if (polygon.width(a) as f64 + 1.0) * (polygon.width(b) as f64 + 1.0) >= WORTHWHILE_BOX * area {
        return Ok(None);
    }
    context.explain(|| format!("the exponents are mapped by {a:?}, {b:?} to narrow the Newton polygon"));
    let apply = |rows: [[i128; 2]; 2]| {
        move |e: &[i128], new: &mut [i128]| new.copy_from_slice(&rows.map(|row| row[0] * e[0] + row[1] * e[1]))
    };
    // The determinant is ±1, so the adjugate is the inverse up to that sign.
    let sign = a[0] * b[1] - a[1] * b[0];
    let inverse = [[sign * b[1], -sign * a[1]], [-sign * b[0], sign * a[0]]];
    through(f, 2, apply([a, b]), apply(inverse), pipeline, context).map(Some)
}

/// Proves `f`, which no variable divides, irreducible by a shadow of its Newton polytope, if that may cost less than
/// a fibre of degree `width`.
pub(crate) fn prove_by_polytope(
    f: &Poly,
    width: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Irreducible>> {
    let budget = width.saturating_pow(2);
    for _ in 0..if width >= POLYTOPE_WIDTH && f.len() < budget / 16 { SHADOWS } else { 0 } {
        context.check()?;
        if Polygon::shadow_proves_irreducible(f, budget, random) {
            context.explain(|| "the Newton polytope is no sum of two others: irreducible".into());
            return Ok(Some(Indecomposable(f.clone()).into()));
        }
    }
    Ok(None)
}

/// Maps each exponent vector, taken relative to the first. The maps' entries are below 2⁶⁴, so nothing overflows.
fn substitute(f: &Poly, arity: usize, map: impl Fn(&[i128], &mut [i128])) -> Result<Poly> {
    let (mut old, mut new, mut all) = (vec![0; f.arity()], vec![0; arity], Vec::with_capacity(arity * f.len()));
    for (exponents, _) in f.terms() {
        for (old, (&e, &first)) in old.iter_mut().zip(exponents.iter().zip(f.exponents(0))) {
            *old = i128::from(e) - i128::from(first);
        }
        map(&old, &mut new);
        for &e in &new {
            limits::check_exponent(e.unsigned_abs().try_into().unwrap_or(u64::MAX))?;
            all.push(e.narrow());
        }
    }
    Poly::from_laurent(arity, &all, f.coefficients().to_vec())
}

/// Factors the image of `f` under an invertible linear map of exponents, and maps each factor back.
fn through(
    f: &Poly,
    arity: usize,
    forth: impl Fn(&[i128], &mut [i128]),
    back: impl Fn(&[i128], &mut [i128]),
    pipeline: Pipeline,
    context: &Context,
) -> Result<Factors> {
    (pipeline.factor)(Cow::Owned(substitute(f, arity, forth)?), context)?
        .transform(|g| substitute(&g, f.arity(), &back))
}
