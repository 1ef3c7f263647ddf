//! What the gap between an edge of the Newton polygon and the next terms says about the factors, over any field.
//!
//! The terms of f lie in layers parallel to an edge. The next layer is a *gap* behind it, and the last a *depth*.
//! Through a zero of the edge's terms runs a curve on which each layer is a multiple of one power of a parameter.
//! On it f vanishes at least to the order of the gap, but not identically if some layer has just one term. The factors
//! that pass through the zero share that order, and none vanishes to a higher order than its own depth.
//!
//! Further variables count as part of the field. Cost: one sort of the terms for each edge, at any degree.

use super::polygon::{Point, Polygon, cross, difference};
use super::summands::{Edge, has_no_summand};
use crate::poly::Poly;

/// The monomials of a polynomial in two of its variables, where no factor misses both.
pub(crate) struct Shadow(Vec<(Edge, Option<Gap>)>);

/// The layers behind an edge, if one of them has a single term.
#[derive(Clone, Copy)]
struct Gap {
    gap: i128,
    depth: i128,
    /// A bound on the number of factors that pass through one zero of the edge's terms.
    branches: i128,
}

impl Shadow {
    /// That of a polynomial with this `support`, which no variable divides, on a `pair` of variables. There is none if
    /// a factor might miss both. The `characteristic` is given if an exponent can be a nonzero multiple of it.
    pub fn of(support: &Poly, pair: [usize; 2], characteristic: Option<u32>) -> Option<Self> {
        let points = support.terms().map(|(exponents, _)| pair.map(|i| exponents[i].into()));
        Self::of_points(points.collect(), characteristic)
    }

    /// The same over the rationals, for the monomials in two new variables whose exponents are these linear `forms`.
    /// Their entries must be at most 2¹⁰.
    pub fn under(support: &Poly, forms: &[Vec<i64>; 2]) -> Option<Self> {
        let value =
            |exponents: &[u32], form: &Vec<i64>| exponents.iter().zip(form).map(|(&e, w)| i64::from(e) * w).sum();
        let points = support.terms().map(|(exponents, _)| forms.each_ref().map(|form| value(exponents, form)));
        Self::of_points(points.collect(), None)
    }

    fn of_points(mut points: Vec<Point>, characteristic: Option<u32>) -> Option<Self> {
        points.sort_unstable();
        // A factor that misses both variables divides the terms over each point.
        points.chunk_by(PartialEq::eq).find(|terms| terms.len() == 1)?;
        points.dedup();
        let examine = |(from, to)| {
            let edge = Edge::between(from, to);
            let mut depths: Vec<i128> = points.iter().map(|&point| cross(edge.step, difference(point, from))).collect();
            depths.sort_unstable();
            (edge, Gap::of(&depths, edge.length, characteristic))
        };
        Some(Self(Polygon::hull(&points).edges().map(examine).collect()))
    }

    pub fn has_area(&self) -> bool {
        self.0.len() > 2
    }

    /// Whether the polynomial is proved absolutely irreducible, within about `budget` operations.
    ///
    /// If only one factor passes through each zero of an edge, a divisor with a share of that edge is as deep as the
    /// gap. So a gap of over half the depth leaves the whole edge to one of two divisors.
    pub fn proves_irreducible(&self, budget: usize) -> bool {
        let restricted = |&(edge, gap): &(Edge, Option<Gap>)| match gap {
            Some(Gap { gap, depth, branches: 1 }) => {
                let edge = Edge { least_depth: gap, ..edge };
                if 2 * gap > depth { edge.undivided() } else { edge }
            }
            _ => edge,
        };
        has_no_summand(self.0.iter().map(restricted).collect(), budget)
    }

    /// Whether the polynomial may be the product of `count` or more factors that all have one polygon. One of those
    /// through a zero has its share of the gap, and each has its share of the depth.
    pub fn allows_equal_factors(&self, count: u32) -> bool {
        let mut gaps = self.0.iter().filter_map(|(_, gap)| *gap);
        gaps.all(|Gap { gap, depth, branches }| i128::from(count) * gap <= branches * depth)
    }
}

impl Gap {
    /// From the ascending `depths` of the terms behind an edge of this lattice `length`.
    fn of(depths: &[i128], length: i64, characteristic: Option<u32>) -> Option<Self> {
        let layers: Vec<&[i128]> = depths.chunk_by(PartialEq::eq).collect();
        layers.iter().find(|layer| layer.len() == 1)?;
        let (face, next) = (layers[0], layers[1]);
        let length = i128::from(length);
        let branches = match characteristic.map(i128::from).filter(|&p| p <= length) {
            // A zero of n terms has a multiplicity below n, if their exponents differ in the field (Hajós).
            None => face.len() as i128 - 1,
            Some(_) if face.len() > 2 => length,
            // At the zero, the local Newton polygon is one edge that holds no further lattice point (Dumas).
            Some(p) if next.len() == 1 && next[0] % p != 0 => 1,
            // Each zero of a binomial has the power of p in its degree as multiplicity.
            Some(p) => std::iter::successors(Some(1), |power| Some(power * p).filter(|n| length % n == 0)).last()?,
        };
        Some(Self { gap: next[0], depth: depths[depths.len() - 1], branches })
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::cast::Narrow;
    use crate::context::{Context, Random};

    /// A few terms, most of them at the corners of a square so that products have gaps and their terms cancel.
    fn draw(arity: usize, side: u64, random: &mut Random) -> Poly {
        let terms = 2 + random.below(3).narrow::<usize>();
        let mut exponent = |_| [0, 0, 0, 1, side, side, random.below(side)][random.below(7).narrow::<usize>()].narrow();
        let exponents = (0..arity * terms).map(&mut exponent).collect();
        Poly::from_terms(arity, exponents, (0..terms).map(|_| random.nonzero(1).into()).collect())
    }

    /// The terms that are not zero in this `characteristic`, without a monomial factor.
    fn reduced(f: &Poly, characteristic: Option<u32>) -> Poly {
        let stays =
            |&term: &usize| characteristic.is_none_or(|p| &f.coefficients()[term] % IBig::from(p) != IBig::ZERO);
        f.part((0..f.len()).filter(stays), f.len())
    }

    #[test]
    fn no_product_is_called_irreducible_and_no_power_is_refused() {
        let mut random = Random::new(8);
        let context = Context::default();
        let mut proved = 0;
        for round in 0..60_000 {
            let characteristic = [None, Some(2), Some(3)][round % 3];
            let shadow = |f: &Poly| Shadow::of(&reduced(f, characteristic), [0, 1], characteristic);
            let side = 2 + random.below(8);
            let [g, h] = [(); 2].map(|()| reduced(&draw(2 + round % 2, side, &mut random), characteristic));
            if g.len() < 2 || h.len() < 2 {
                continue;
            }
            let product = shadow(&g.multiply(&h, &context).unwrap());
            assert!(!product.is_some_and(|own| own.proves_irreducible(usize::MAX)), "{g:?} {h:?} {characteristic:?}");
            let count = 2 + random.below(3);
            let power = shadow(&g.power(count, &context).unwrap());
            assert!(power.is_none_or(|own| own.allows_equal_factors(count.narrow())), "{g:?} {characteristic:?}");
            proved += usize::from(shadow(&g).is_some_and(|own| own.proves_irreducible(usize::MAX)));
        }
        assert!(proved > 10_000, "{proved}");
    }
}
