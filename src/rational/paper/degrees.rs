//! The degree in y of each factor (section 4.3).
//!
//! A line turns about (x₀, y₀) from y = y₀ to x = x₀, and carries a root of the one fibre to a root of the other
//! on the same factor. The degree of that root's minimal polynomial is the factor's degree in y. A path can end at
//! infinity instead, which the paper leaves out; then other roots, other γ and another x₀ are tried.

use dashu_int::IBig;

use super::fibre::Fibre;
use super::homotopy::{End, Homotopy};
use super::nodes::{self, Nodes};
use super::show;
use crate::approx::{self, Arithmetic, Big, Complex, Real};
use crate::cost;

use crate::Rational;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::{Poly, bivariate};

/// The end of a path counts as a root if it is this many bits nearer to it than the root's size.
const MATCH_BITS: f64 = 10.0;

/// The values of x₀ to try, and of γ for each. Past hardware arithmetic, doing without the degree is cheaper.
fn tries(rung: usize) -> usize {
    if rung < 2 { 3 } else { 1 }
}

/// For each group of the fibre at `y`, its factor's degree in y, unless all its paths ended at infinity.
pub(super) fn detect(
    f: &Poly,
    y: &Rational,
    fibre: &Fibre,
    nodes: &mut Nodes,
    context: &Context,
) -> Result<Vec<Option<usize>>> {
    let (mut degrees, transposed) = (vec![None; fibre.groups.len()], bivariate::transpose(f.clone()));
    for pivot in 0..tries(fibre.rung) {
        let open: Vec<_> =
            (0..degrees.len()).filter(|&k| degrees[k].is_none()).map(|k| (k, nodes.random.word())).collect();
        let x = if pivot == 0 { y.clone() } else { nodes.draw() };
        if open.is_empty() {
            continue;
        }
        let Some(across) = nodes::regular_fibre(&transposed, &x, context)? else { continue };
        context.explain(|| format!("Step 3: the fibre at x = {x}"));
        let across = Fibre::split(across, "y", &mut nodes.random, context)?;
        if across.crowding().is_some() {
            continue;
        }
        let pencil = Pencil { curve: pencil(f, [&x, y], context)?, pivot: [&x, y], across: &across };
        let rung = fibre.rung.max(across.rung);
        let work = open.len() as f64 * pencil.curve.len() as f64 * cost::paper::PATH;
        let ends = context.map(&open, work, |&(group, seed)| {
            pencil.carry(&fibre.roots_of(group), rung, &mut Random::new(seed), context)
        })?;
        for ((group, _), end) in open.into_iter().zip(ends) {
            let own = &fibre.groups[group].polynomial;
            degrees[group] = end.map(|end| end.len() - 1);
            context.explain(|| match end {
                Some(end) => {
                    let degrees = [own.len() - 1, end.len() - 1];
                    format!("{} leads to {}: degrees {degrees:?}", show(own, "x"), show(end, "y"))
                }
                None => format!("the paths from {} end at infinity or are lost", show(own, "x")),
            });
        }
    }
    Ok(degrees)
}

/// G(w, s) = f(x₀ + w·s, y₀ + w·(s − 1)), times an integer: the points of the curve on the turning line.
fn pencil(f: &Poly, [x, y]: [&Rational; 2], context: &Context) -> Result<Poly> {
    let moved = bivariate::transpose(nodes::affine(f, y, &Rational::ONE, context)?);
    let moved = nodes::affine(&moved, x, &Rational::ONE, context)?;
    // With r = 1/s, a term xᵃ·yᵇ of degree d = a + b becomes (w·s)ᵈ·(1 − r)ᵇ.
    let by_degree = moved.map_exponents(2, |old, new| new.copy_from_slice(&[old[0] + old[1], old[0]]));
    let in_reciprocal = nodes::affine(&by_degree, &Rational::ONE, &Rational::NEG_ONE, context)?;
    Ok(in_reciprocal.map_exponents(2, |old, new| new.copy_from_slice(&[old[0], old[0] - old[1]])))
}

struct Pencil<'a> {
    curve: Poly,
    pivot: [&'a Rational; 2],
    /// The fibre at x₀.
    across: &'a Fibre,
}

impl<'a> Pencil<'a> {
    /// The minimal polynomial of the first finite point that one of these roots reaches.
    fn carry(
        &self,
        roots: &[Complex<Big>],
        rung: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<&'a [IBig]>> {
        let precision = approx::precision(rung);
        let number = |n: &IBig| Big::from_integer(n, 0, precision);
        let [x, y] = self.pivot.map(|value| {
            Complex::real(number(value.numerator()).mul(&number(&value.denominator().clone().into()).recip()))
        });
        for _ in 0..tries(rung) {
            let homotopy = Homotopy::new(&self.curve, End::Generic, rung, random);
            for root in roots {
                let Some(ends) = homotopy.follow(&[root.sub(&x)], context)? else { continue };
                let (end, others) = (y.sub(&ends[0]), &self.across.roots);
                let distance = |&place: &usize| end.sub(&others[place]).log2();
                let nearest = (0..others.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
                if let Some(place) =
                    nearest.filter(|place| distance(place) < others[*place].log2().max(0.0) - MATCH_BITS)
                {
                    let group = self.across.groups.iter().find(|group| group.members.contains(&place));
                    return Ok(group.map(|group| &*group.polynomial));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::tests::poly;

    #[test]
    fn the_pencil_is_the_curve_on_a_line_through_the_pivot() {
        let pivot = [2, -3].map(Rational::from);
        let found = pencil(&poly("x^2*y^3 - 5*x*y + y^2 + 7"), pivot.each_ref(), &Context::default()).unwrap();
        assert_eq!(found, poly("(2 + x*y)^2*(x*(y - 1) - 3)^3 - 5*(2 + x*y)*(x*(y - 1) - 3) + (x*(y - 1) - 3)^2 + 7"));
    }
}
