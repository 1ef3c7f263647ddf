//! Sorts the terms of a long sum, as a text needs whose writer had the variables in another order.
//!
//! Each monomial is packed into one word with its index, so that the sort and the exponents touch memory in order,
//! and only the coefficients are gathered. [`Poly::from_terms`] has the last word, and adds up like terms.

use dashu_int::IBig;

use crate::cast::Narrow;
use crate::poly::Poly;
use crate::table::zeros;

/// Fewer terms fit in the cache, where any sort will do. This many pairs are also sampled to see if a sort is needed.
const FEW_TERMS: usize = 512;
/// So few are sorted in place, which spares the many short brackets of a fraction three tables each.
const INSERTED_TERMS: usize = 8;

/// The sum of terms in any order.
pub(super) fn sum(arity: usize, mut exponents: Vec<u32>, mut coefficients: Vec<IBig>) -> Poly {
    let count = coefficients.len();
    let row = |term: usize| &exponents[term * arity..][..arity];
    if count >= FEW_TERMS && arity > 0 && (1..count).step_by(count / FEW_TERMS).any(|term| row(term - 1) < row(term)) {
        sort(arity, &mut exponents, &mut coefficients);
    } else if count <= INSERTED_TERMS {
        insert(arity, &mut exponents, &mut coefficients);
    }
    Poly::from_terms(arity, exponents, coefficients)
}

fn insert(arity: usize, exponents: &mut [u32], coefficients: &mut [IBig]) {
    for newest in 1..coefficients.len() {
        for term in (0..newest).rev() {
            let (earlier, later) = exponents[term * arity..][..2 * arity].split_at_mut(arity);
            if *earlier >= *later {
                break;
            }
            earlier.swap_with_slice(later);
            coefficients.swap(term, term + 1);
        }
    }
}

/// Does nothing if a word is too narrow.
fn sort(arity: usize, exponents: &mut [u32], coefficients: &mut Vec<IBig>) {
    let mut unions = zeros(arity);
    for row in exponents.chunks_exact(arity) {
        unions.iter_mut().zip(row).for_each(|(union, exponent)| *union |= exponent);
    }
    let widths: Vec<u32> = unions.into_iter().map(|union: u32| u32::BITS - union.leading_zeros()).collect();
    let index_width = coefficients.len().ilog2() + 1;
    if widths.iter().chain([&index_width]).map(|&width| u64::from(width)).sum::<u64>() > 64 {
        return;
    }
    let pack =
        |row: &[u32]| row.iter().zip(&widths).fold(0, |key, (&exponent, width)| key << width | u64::from(exponent));
    let mut keys: Vec<u64> =
        exponents.chunks_exact(arity).zip(0..).map(|(row, index)| pack(row) << index_width | index).collect();
    keys.sort_unstable_by(|a, b| b.cmp(a));
    for (row, key) in exponents.chunks_exact_mut(arity).zip(&keys) {
        let mut key = key >> index_width;
        for (exponent, width) in row.iter_mut().zip(&widths).rev() {
            (*exponent, key) = ((key & !(u64::MAX << width)).narrow(), key >> width);
        }
    }
    let take = |key: &u64| std::mem::take(&mut coefficients[(key & !(u64::MAX << index_width)).narrow::<usize>()]);
    *coefficients = keys.iter().map(take).collect();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn the_sum_is_the_same_on_both_sides_of_a_word() {
        let mut random = Random::new(3);
        for count in [FEW_TERMS - 1, FEW_TERMS, 3 * FEW_TERMS] {
            for widths in [[2, 0, 3], [31, 1, 21], [31, 1, 22], [31, 2, 22]] {
                let exponents: Vec<u32> = (0..3 * count).map(|i| random.below(1 << widths[i % 3]).narrow()).collect();
                let coefficients: Vec<IBig> = (0..count).map(|_| random.nonzero(2).into()).collect();
                assert_eq!(
                    sum(3, exponents.clone(), coefficients.clone()),
                    Poly::from_terms(3, exponents, coefficients)
                );
            }
        }
    }
}
