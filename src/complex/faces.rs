//! What a simple point on a face of the Newton polytope says about the conjugate factors, at any degree.
//!
//! Weights on the variables pick a face, and the terms on it are the product of those of the conjugates. So a simple
//! zero of these terms, with no coordinate zero, belongs to one conjugate alone. Cost: a pass over the terms for each
//! face, and a gcd in one variable for a face that would decide something.

use std::collections::BTreeMap;

use super::smooth;
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::Poly;
use crate::polytope::{Polygon, stride, vertex_gcd};
use crate::sort::Arrange;

/// The highest degree of a gcd, which then takes about a tenth of a second.
const GCD_DEGREE: u64 = 1 << 13;
/// The variables in which a face is searched for a simple root, and whose pairs give polygons.
const VARIABLES: usize = 4;
/// The edges tried on one polygon. One with more has no long edge with a wide gap behind it.
const EDGES: usize = 24;

/// The terms that some weights make lightest.
struct Face {
    terms: Vec<usize>,
    /// By how much the next terms are heavier, and the heaviest.
    gap: u128,
    depth: u128,
}

impl Face {
    /// None for a vertex or the whole polytope. Weights are below 2³² like the exponents, so their sums fit.
    fn of(f: &Poly, weights: &[(usize, i64)]) -> Option<Self> {
        let weigh = |e: &[u32]| weights.iter().map(|&(i, weight)| i128::from(weight) * i128::from(e[i])).sum();
        let totals: Vec<i128> = f.terms().map(|(exponents, _)| weigh(exponents)).collect();
        let least = *totals.iter().min()?;
        let heavier = || totals.iter().map(|total| total.abs_diff(least)).filter(|&excess| excess > 0);
        let terms: Vec<usize> = (0..f.len()).filter(|&term| totals[term] == least).collect();
        Some(Self { gap: heavier().min()?, depth: heavier().max()?, terms }).filter(|face| face.terms.len() > 1)
    }

    /// Whether the face is proved to have a simple zero with no coordinate zero. One modulo a prime lifts to one in
    /// characteristic zero, by Hensel's lemma.
    fn has_simple_point(&self, f: &Poly, context: &Context) -> Result<bool> {
        if self.terms.len() == 2 {
            return Ok(true);
        }
        let face = f.part(self.terms.iter().copied(), self.terms.len());
        let degrees = face.degrees();
        // Of the variables that vary on the face, those come first in which its deflated degree is lowest.
        let mut variables: Vec<usize> = (0..f.arity()).filter(|&i| degrees[i] > 0).collect();
        variables.arrange_by_cached_key(|&i| degrees[i] / stride(&face, i));
        let mut random = Random::new(0);
        for (variable, prime) in variables.into_iter().take(VARIABLES).zip(primes::fields()) {
            let mut sums = BTreeMap::new();
            for (exponent, c) in smooth::terms_of_fibre(&prime, &face, variable, &mut random) {
                context.check()?;
                let sum = sums.entry(exponent.into()).or_insert(0);
                *sum = prime.add(sum, &c);
            }
            if has_simple_root(&prime, sums.into_iter().filter(|&(_, c)| c != 0).collect(), context)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether the polynomial with these ascending terms is proved to have a simple nonzero root over the field's closure.
/// The prime is above every exponent.
fn has_simple_root(prime: &Word, terms: Vec<(u64, u64)>, context: &Context) -> Result<bool> {
    let [(lowest, _), .., (highest, _)] = terms[..] else { return Ok(false) };
    let stride = terms.iter().fold(0, |stride, (e, _)| integer::gcd(stride, e - lowest));
    let degree = (highest - lowest) / stride;
    // At a repeated root of a trinomial two powers with coprime exponents are known. So there is at most one, and
    // it is only double.
    if terms.len() == 2 || terms.len() == 3 && degree > 2 {
        return Ok(true);
    }
    if degree > GCD_DEGREE {
        return Ok(false);
    }
    let mut u = vec![0; degree.narrow::<usize>() + 1];
    terms.iter().for_each(|&(e, c)| u[((e - lowest) / stride).narrow::<usize>()] = c);
    let repeated = dense::gcd(prime, &u, &dense::derivative(prime, &u), context)?;
    let distinct = dense::divide(prime, &u, &repeated).unwrap_or_default().0;
    Ok(dense::gcd(prime, &distinct, &repeated, context)?.len() < distinct.len())
}

/// The numbers of conjugates above one that `f` may have, in order. It is irreducible over ℚ and not on a line.
///
/// Take a simple point of a face, and the curve that the weights draw through it. On the curve f vanishes at least to
/// the order of the gap, and only one of the k conjugates vanishes at all. That one is of degree depth/k there, so
/// k·gap ≤ depth unless it vanishes on the whole curve. If that were so of every simple point, the conjugate would be
/// homogeneous under the weights, and f would have no depth.
pub(super) fn possible_counts(f: &Poly, context: &Context) -> Result<Vec<u64>> {
    let common = vertex_gcd(f);
    let low = (1..=common.isqrt()).filter(|&k| common.is_multiple_of(k));
    let mut counts: Vec<u64> = low.flat_map(|k| [k, common / k]).filter(|&k| k > 1).collect();
    counts.sort_unstable();
    counts.dedup();
    let singles = (0..f.arity()).flat_map(|i| [vec![(i, 1)], vec![(i, -1)]]);
    let top = (0..f.arity()).map(|i| (i, -1)).collect();
    let pairs = (0..f.arity().min(VARIABLES)).flat_map(|j| (0..j).map(move |i| [i, j]));
    let edges = pairs.flat_map(|[i, j]| {
        Polygon::normals_of_shadow(f, [i, j]).into_iter().take(EDGES).map(move |[a, b]| vec![(i, a), (j, b)])
    });
    for weights in singles.chain([top]).chain(edges) {
        context.check()?;
        let Some(&most) = counts.last() else { break };
        if let Some(face) = Face::of(f, &weights)
            && u128::from(most) > face.depth / face.gap
            && face.has_simple_point(f, context)?
        {
            counts.retain(|&k| u128::from(k) <= face.depth / face.gap);
        }
    }
    Ok(counts)
}

/// The exponents of powers of the variables that can stand for them with no change to the factors over ℂ, if any is
/// above 1. The deflated form is irreducible over ℚ like `f`.
///
/// Let f be a polynomial in xˢ with a simple point on the face where x is lowest or highest. The components above one
/// factor of the deflated form are permuted transitively by the s-th roots of unity. Those fix the point, so all the
/// components pass through it; and it is smooth, so there is only one.
pub(super) fn strides(f: &Poly, context: &Context) -> Result<Option<Vec<u32>>> {
    let mut strides = vec![1; f.arity()];
    for (i, own) in strides.iter_mut().enumerate() {
        context.check()?;
        let common = stride(f, i);
        for face in [1, -1].into_iter().filter(|_| common > 1).filter_map(|sign| Face::of(f, &[(i, sign)])) {
            if face.has_simple_point(f, context)? {
                *own = common;
                break;
            }
        }
    }
    Ok(strides.iter().any(|&stride| stride > 1).then_some(strides))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;

    fn read(text: &str) -> Poly {
        text.parse::<Polynomial>().unwrap().numerator
    }

    #[test]
    fn a_gap_behind_a_simple_face_bounds_the_count() {
        let counts = |text: &str| possible_counts(&read(text), &Context::default()).unwrap();
        assert!(counts("x^1000 + y^1000 + 1").is_empty());
        assert!(counts("x^2147483646*y^6 + x^6*y^2147483646 + 1").is_empty());
        assert!(counts("x^1000 + y^1000 + x*y + 1").is_empty());
        // The bound is met with equality, and a face with only repeated points gives none.
        assert_eq!(counts("(x^50 + y^50)^2 + (x^50 + 1)^2"), [2]);
        assert!(counts("(x^6 + y^6 + 1)^2 - 2*x^2*y^2").contains(&2));
    }

    #[test]
    fn the_count_of_a_planted_norm_is_never_excluded() {
        let (mut random, context) = (Random::new(3), Context::default());
        let power = |f: &Poly, exponent| f.power(exponent, &context).unwrap();
        for round in 0..600 {
            let (arity, count) = (2 + round % 3, 2 + round as u64 % 4);
            let [a, b] = [(); 2].map(|()| {
                let exponents = (0..arity * (1 + round % 5)).map(|_| random.below(4).narrow()).collect();
                Poly::from_terms(arity, exponents, (0..=round % 5).map(|_| random.nonzero(3).into()).collect())
            });
            // The norm of a + b·2^(1/count), up to the sign of that root.
            let f = Poly::sum(arity, [power(&a, count), power(&b, count).scaled(&(-2).into())]);
            let factors = || {
                crate::rational::factors_of(std::borrow::Cow::Owned(f.clone().primitive()), &context)
                    .unwrap()
                    .into_powers()
            };
            if f.len() > 2 && matches!(factors()[..], [(_, 1)]) {
                let f = f.map_exponents(arity, |old, new| (0..arity).for_each(|i| new[i] = 6 * old[i]));
                assert!(possible_counts(&f, &context).unwrap().contains(&count), "{f:?}");
            }
        }
    }

    #[test]
    fn only_a_variable_with_a_simple_face_is_deflated() {
        let strides = |text: &str| strides(&read(text), &Context::default()).unwrap();
        assert_eq!(strides("x^600*y^600 + x^600 + y^600 + 2"), Some(vec![600, 600]));
        // Both are absolutely irreducible in x² and split in x.
        assert_eq!(strides("(y^2 + y + 1)^2 - 2*x^2"), None);
        assert_eq!(strides("(x^2 + y + 1)^2 - 2*x^2*(y - 1)^2"), None);
    }
}
