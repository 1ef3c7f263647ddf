//! Lattice basis reduction (Lenstra, Lenstra and Lovász).
//!
//! The algorithm is written once, in [`sweep`], over two kinds of number: doubles in SIMD lanes, which are fast and
//! may fail, and exact integers, which cannot. Either way the basis changes only by exact unimodular steps.

mod certificate;
mod echelon;
mod exact;
mod floating;
mod gradual;
mod knapsack;
mod matrix;
pub(crate) mod minpoly;
mod nearest;
pub(crate) mod span;

use std::ops::Range;

use dashu_int::IBig;

pub(crate) use echelon::Echelon;
pub(crate) use knapsack::Knapsack;
pub(crate) use nearest::near_vector;

use crate::context::Context;
use crate::error::Result;

/// A basis together with its Gram–Schmidt orthogonalization, in some kind of number.
trait Basis {
    /// How many steps may pass between two looks at the clock.
    const UNCHECKED_STEPS: usize;

    /// Subtracts from row `k` the nearest multiple of each of `others`, last first. False if the numbers fall short.
    fn shorten(&mut self, k: usize, others: Range<usize>) -> bool;
    /// Whether rows `k − 1` and `k` break Lovász's condition.
    fn is_inverted(&self, k: usize) -> bool;
    /// Exchanges rows `k − 1` and `k`.
    fn exchange(&mut self, k: usize);
}

/// Reduces the given rows among themselves. False if the numbers fell short before the end.
#[inline(always)]
fn sweep<B: Basis>(basis: &mut B, rows: Range<usize>, context: &Context) -> Result<bool> {
    let (mut k, mut steps) = (rows.start + 1, 0);
    while k < rows.end {
        steps += 1;
        if steps % B::UNCHECKED_STEPS == 0 {
            context.check()?;
        }
        if !basis.shorten(k, k - 1..k) {
            return Ok(false);
        }
        if basis.is_inverted(k) {
            basis.exchange(k);
            k = (k - 1).max(rows.start + 1);
        } else if basis.shorten(k, rows.start..k - 1) {
            k += 1;
        } else {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Reduces independent rows of equal length, so that exactly `|μ| ≤ 1/2` and Lovász's condition holds with `δ = 3/4`.
///
/// Doubles do nearly all the work, on the leading bits; exact integers check it and do the rest.
pub(crate) fn reduce(basis: &mut [Vec<IBig>], context: &Context) -> Result<()> {
    gradual::reduce(basis, gradual::Pace::USUAL, context)?;
    exact::reduce(basis, context).map(drop)
}

#[cfg(test)]
mod tests {
    use dashu_base::Abs;
    use dashu_ratio::RBig;

    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;
    use crate::simd::levels;

    /// The squared Gram–Schmidt norms, and whether the basis is reduced, from the definitions.
    pub fn orthogonalize(basis: &[Vec<IBig>]) -> (Vec<RBig>, bool) {
        let dot = |a: &[RBig], b: &[RBig]| a.iter().zip(b).fold(RBig::ZERO, |sum, (a, b)| sum + a * b);
        let ratio = |a: u8, b: u8| RBig::from(a) / RBig::from(b);
        let (mut done, mut norms, mut reduced) = (Vec::<Vec<RBig>>::new(), Vec::<RBig>::new(), true);
        for row in basis {
            let (mut row, mut last): (Vec<RBig>, _) = (row.iter().cloned().map(RBig::from).collect(), RBig::ZERO);
            for (other, norm) in done.iter().zip(&norms) {
                last = dot(&row, other) / norm;
                reduced &= last.clone().abs() <= ratio(1, 2);
                row.iter_mut().zip(other).for_each(|(a, b)| *a -= &last * b);
            }
            let norm = dot(&row, &row);
            reduced &= norms.last().is_none_or(|before| norm >= (ratio(3, 4) - &last * &last) * before);
            done.push(row);
            norms.push(norm);
        }
        (norms, reduced)
    }

    fn beside_identity(columns: Vec<Vec<IBig>>) -> Vec<Vec<IBig>> {
        let size = columns.len();
        let unit = |i| (0..size).map(move |j| IBig::from(i == j));
        columns.into_iter().enumerate().map(|(i, extra)| unit(i).chain(extra).collect()).collect()
    }

    #[test]
    fn bases_of_any_shape_end_reduced_with_the_same_volume() {
        let mut random = Random::new(9);
        let mut bases = vec![
            beside_identity((0..8).map(|_| draw(&mut random, 2, 700)).collect()),
            beside_identity((0..6).map(|i| draw(&mut random, 1, 1 + 400 * i)).collect()),
            (0..6).map(|i| draw(&mut random, 6, 2500 - 490 * i)).collect(),
        ];
        // Nearly parallel rows, which doubles cannot tell apart.
        let common = draw(&mut random, 5, 300);
        bases.push((0..5).map(|_| draw(&mut random, 5, 9).iter().zip(&common).map(|(a, b)| a + b).collect()).collect());
        for basis in bases {
            let volume = |norms: Vec<RBig>| norms.into_iter().fold(RBig::ONE, |product, norm| product * norm);
            let (before, reduced) = orthogonalize(&basis);
            assert!(!reduced);
            for level in levels() {
                let (mut basis, mut context) = (basis.clone(), Context::default());
                context.level = level;
                reduce(&mut basis, &context).unwrap();
                let (after, reduced) = orthogonalize(&basis);
                assert!(reduced);
                assert_eq!(volume(after), volume(before.clone()));
            }
        }
    }

    #[test]
    fn doubles_alone_find_a_minimal_polynomial() {
        let (degree, bits) = (15, 1500);
        let power = |i: usize| (dashu_int::UBig::from(3u8).pow(i) << (degree * bits)).nth_root(degree).into();
        let mut basis = beside_identity((0..=degree).map(|i| vec![power(i)]).collect());
        gradual::reduce(&mut basis, gradual::Pace::USUAL, &Context::default()).unwrap();
        let found: Vec<IBig> = basis[0][..=degree].iter().map(|c| c * &basis[0][degree]).collect();
        assert_eq!(found, [vec![IBig::from(-3)], vec![IBig::ZERO; degree - 1], vec![IBig::ONE]].concat());
    }
}
