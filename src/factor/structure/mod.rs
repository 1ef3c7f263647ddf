//! Reductions that the exponents and the sizes of the coefficients allow.
//!
//! A change of variables by a unimodular matrix of exponents, or by a scale, maps irreducible factors to
//! irreducible factors. Undoing a deflation does not, so its factors are split again.

mod polygon;
mod scaling;

pub(super) use polygon::{Polygon, vertex_gcd};
pub(super) use scaling::{Balance, largest_scale};

use super::{Powers, irreducibles, unstructured};
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::poly::{Poly, integer};

/// A change of variables must shrink the box of the degrees to this part, or it does not repay the sorting.
const WORTHWHILE_BOX: f64 = 0.7;

/// The factors of `f`, if its structure leads to them. Every variable occurs in `f`, and none divides it.
pub(super) fn factor(f: &Poly, context: &Context) -> Result<Option<Powers>> {
    if let Some(step) = line_direction(f) {
        context.explain(|| "the exponents lie on a line: one variable suffices".into());
        let place = |e: &[i64], new: &mut [i64]| new[0] = e[step.0] / step.1[step.0].abs();
        let back = |t: &[i64], e: &mut [i64]| e.iter_mut().zip(&step.1).for_each(|(e, step)| *e = t[0] * step);
        return through(f, 1, place, back, context).map(Some);
    }
    let degree = |e: &[u32]| e.iter().map(|&e| u64::from(e)).sum::<u64>();
    if f.terms().all(|(e, _)| degree(e) == degree(f.exponents(0))) {
        context.explain(|| "homogeneous: one variable is set to 1".into());
        let last = f.arity() - 1;
        let back = |old: &[i64], e: &mut [i64]| {
            e[..last].copy_from_slice(old);
            e[last] = -old.iter().sum::<i64>();
        };
        return through(f, last, |e, new| new.copy_from_slice(&e[..last]), back, context).map(Some);
    }
    if f.arity() == 2 {
        let (polygon, degrees) = (Polygon::of(f), f.degrees());
        let area = (f64::from(degrees[0]) + 1.0) * (f64::from(degrees[1]) + 1.0);
        if polygon.is_indecomposable(area as usize) {
            context
                .explain(|| format!("a part of degrees {degrees:?} has an indecomposable Newton polygon: irreducible"));
            return Ok(Some(vec![(f.clone(), 1)]));
        }
        let [a, b] = polygon.narrowest_basis();
        if (polygon.width(a) as f64 + 1.0) * (polygon.width(b) as f64 + 1.0) < WORTHWHILE_BOX * area {
            context.explain(|| format!("the exponents are mapped by {a:?}, {b:?} to narrow the Newton polygon"));
            let apply = |rows: [[i64; 2]; 2]| {
                move |e: &[i64], new: &mut [i64]| {
                    let dot = |row: [i64; 2]| row[0].wrapping_mul(e[0]).wrapping_add(row[1].wrapping_mul(e[1]));
                    new.copy_from_slice(&rows.map(dot));
                }
            };
            // The determinant is ±1, so the adjugate is the inverse up to a sign.
            let sign = a[0].wrapping_mul(b[1]).wrapping_sub(a[1].wrapping_mul(b[0]));
            let inverse = [[sign * b[1], -sign * a[1]], [-sign * b[0], sign * a[0]]];
            return through(f, 2, apply([a, b]), apply(inverse), context).map(Some);
        }
    }
    if let Some(lattice) = Sublattice::of(f) {
        return lattice.factor(f, context).map(Some);
    }
    let Some((balanced, balance)) = Balance::of(f, context)? else { return Ok(None) };
    Ok(Some(
        crate::factor::powers(irreducibles(&balanced, context)?)
            .into_iter()
            .map(|(g, power)| (balance.restore(g), power))
            .collect(),
    ))
}

/// Maps each exponent vector, taken relative to the first, and then shifts them all to start at zero.
fn substitute(f: &Poly, arity: usize, map: impl Fn(&[i64], &mut [i64])) -> Result<Poly> {
    let (mut old, mut new) = (vec![0; f.arity()], vec![0; arity * f.len()]);
    let mut lowest = vec![0; arity];
    for ((exponents, _), new) in f.terms().zip(new.chunks_exact_mut(arity)) {
        for (old, (&e, &first)) in old.iter_mut().zip(exponents.iter().zip(f.exponents(0))) {
            *old = i64::from(e) - i64::from(first);
        }
        map(&old, new);
        lowest.iter_mut().zip(new).for_each(|(lowest, e)| *lowest = (*e).min(*lowest));
    }
    let exponents =
        new.iter().zip(lowest.iter().cycle()).map(|(e, lowest)| limits::check_exponent(e.abs_diff(*lowest)));
    Ok(Poly::from_terms(arity, exponents.collect::<Result<_>>()?, f.coefficients().to_vec()))
}

/// Powers the image of `f` under a linear map of exponents, and maps each factor back.
fn through(
    f: &Poly,
    arity: usize,
    forth: impl Fn(&[i64], &mut [i64]),
    back: impl Fn(&[i64], &mut [i64]),
    context: &Context,
) -> Result<Powers> {
    let factors = crate::factor::powers(irreducibles(&substitute(f, arity, forth)?, context)?);
    factors.into_iter().map(|(g, power)| Ok((substitute(&g, f.arity(), &back)?, power))).collect()
}

/// If all the exponent vectors lie on one line: a variable that grows along it, and its shortest step.
pub(super) fn line_direction(f: &Poly) -> Option<(usize, Vec<i64>)> {
    let offset =
        |term: usize| f.exponents(term).iter().zip(f.exponents(0)).map(|(&e, &first)| i64::from(first) - i64::from(e));
    let common = offset(1).fold(0, |common, e| integer::gcd(common, e.unsigned_abs())) as i64;
    let step: Vec<i64> = offset(1).map(|e| e / common).collect();
    let moving = step.iter().position(|&e| e != 0)?;
    let on_line = |term: usize| {
        let along = offset(term).nth(moving).unwrap_or(0);
        offset(term).zip(&step).all(|(e, &s)| e * step[moving] == along * s)
    };
    (2..f.len()).all(on_line).then_some((moving, step))
}

/// A proper sublattice that holds the differences of the exponent vectors. Its basis is diagonal, except that
/// with two variables the first vector is (`steps[0]`, `shear`).
struct Sublattice {
    steps: Vec<i64>,
    shear: i64,
}

impl Sublattice {
    fn of(f: &Poly) -> Option<Self> {
        let mut lattice = Self { steps: vec![0; f.arity()], shear: 0 };
        // Taking terms from both ends meets every variable soon, so that the usual case ends early.
        for term in (1..f.len()).map(|i| if i % 2 == 0 { i / 2 } else { f.len() - 1 - i / 2 }) {
            let mut offset =
                f.exponents(term).iter().zip(f.exponents(0)).map(|(&e, &first)| i64::from(first) - i64::from(e));
            if let [across, up] = &mut lattice.steps[..] {
                let mut vector = [offset.next()?, offset.next()?].map(i128::from);
                let mut first = [*across, lattice.shear].map(i128::from);
                while vector[0] != 0 {
                    let times = first[0] / vector[0];
                    (first, vector) = (vector, [first[0] - times * vector[0], first[1] - times * vector[1]]);
                }
                let rest = if *up == 0 { vector[1] } else { vector[1] % i128::from(*up) };
                *up = integer::gcd(up.unsigned_abs(), rest.unsigned_abs() as u64) as i64;
                *across = first[0] as i64;
                lattice.shear = (if *up == 0 { first[1] } else { first[1].rem_euclid(i128::from(*up)) }) as i64;
            } else {
                for (step, e) in lattice.steps.iter_mut().zip(offset) {
                    *step = integer::gcd(step.unsigned_abs(), e.unsigned_abs()) as i64;
                }
            }
            if lattice.steps.iter().all(|&step| step == 1) {
                return None;
            }
        }
        Some(lattice)
    }

    fn factor(&self, f: &Poly, context: &Context) -> Result<Powers> {
        context.explain(|| format!("the exponents lie on a sublattice with steps {:?}: they are deflated", self.steps));
        let deflate = |e: &[i64], new: &mut [i64]| {
            new.iter_mut().zip(e.iter().zip(&self.steps)).for_each(|(new, (e, step))| *new = e / step);
            new[1] = (e[1] - new[0] * self.shear) / self.steps[1];
        };
        let inflate = |old: &[i64], e: &mut [i64]| {
            e.iter_mut().zip(old.iter().zip(&self.steps)).for_each(|(e, (old, step))| *e = old * step);
            e[1] += old[0] * self.shear;
        };
        let mut factors = Powers::new();
        for (g, power) in through(f, f.arity(), deflate, inflate, context)? {
            context.explain(|| format!("a factor is inflated again, to degrees {:?}", g.degrees()));
            // The factors over ℂ of an inflated irreducible polynomial differ only by conjugation and roots of
            // unity. So its Newton polytope is their number times theirs.
            let parts = match vertex_gcd(&g) {
                1 => vec![(g, 1)],
                _ if g.degrees().contains(&0) || line_direction(&g).is_some() => {
                    crate::factor::powers(irreducibles(&g, context)?)
                }
                _ => super::powers(unstructured(&g, context)?),
            };
            factors.extend(parts.into_iter().map(|(part, _)| (part, power)));
        }
        Ok(factors)
    }
}
