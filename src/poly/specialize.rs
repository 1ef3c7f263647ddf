//! Gives the variables of a polynomial integer values, and sums its terms into cells: a fibre, or an image.
//!
//! Powers are multiplied in one word until it is full, and the sums are kept in rows of words, so no term allocates.
//! Cost: for each term, one product for each variable, and one pass over its words for each word of its monomial.

use std::ops::Range;

use dashu_int::IBig;

use super::Poly;
use crate::context::Context;
use crate::error::Result;
use crate::table::zeros;
use crate::{cast, cost, integer, limits};

/// Past this many bits in a monomial's value, powers by squaring beat multiplying a word at a time.
const WORDWISE_BITS: f64 = 4096.0;
/// The words of work between two checks of the deadline.
const CHECK_WORDS: usize = 1 << 16;

/// The variables whose value is not ±1, each with its place in one table of the powers that fit in a word.
struct Values {
    moved: Vec<(usize, Range<usize>)>,
    powers: Vec<u64>,
    negative: Vec<usize>,
}

impl Values {
    fn new(point: &[i64], degrees: &[u32]) -> Self {
        let mut moved = Vec::with_capacity(point.len());
        let mut powers = Vec::with_capacity(8 * point.len());
        for (i, size) in point.iter().map(|a| a.unsigned_abs()).enumerate().filter(|&(i, a)| a > 1 && degrees[i] > 0) {
            let start = powers.len();
            let all = std::iter::successors(Some(1u64), |power| power.checked_mul(size));
            powers.extend(all.take(degrees[i] as usize + 1));
            moved.push((i, start..powers.len()));
        }
        Self { moved, powers, negative: (0..point.len()).filter(|&i| point[i] < 0).collect() }
    }

    fn is_negative(&self, exponents: &[u32], coefficient: &IBig) -> bool {
        (self.negative.iter().fold(0, |odd, &i| odd ^ exponents[i]) % 2 == 1) != integer::is_negative(coefficient)
    }

    /// The size of a monomial's value: the word returned, times all those given to `full`.
    #[inline(always)]
    fn monomial(&self, exponents: &[u32], mut full: impl FnMut(u64)) -> u64 {
        let mut word = 1u64;
        for (i, table) in &self.moved {
            let (table, mut exponent) = (&self.powers[table.clone()], exponents[*i] as usize);
            while exponent >= table.len() {
                full(table[table.len() - 1]);
                exponent -= table.len() - 1;
            }
            word = word.checked_mul(table[exponent]).unwrap_or_else(|| {
                full(word);
                table[exponent]
            });
        }
        word
    }
}

/// The low and high words of `a·b + c + d`, which cannot pass 128 bits.
#[expect(clippy::cast_possible_truncation, reason = "it splits a double word")]
#[inline(always)]
fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = integer::product(a, b).wrapping_add(c.into()).wrapping_add(d.into());
    (sum as u64, (sum >> 64) as u64)
}

/// Adds `words·by` to `sum`, which must have room for it.
#[inline(always)]
fn add_multiple(sum: &mut [u64], words: impl ExactSizeIterator<Item = u64>, by: u64) {
    let ((low, high), mut carry) = (sum.split_at_mut(words.len()), 0);
    for (sum, word) in low.iter_mut().zip(words) {
        (*sum, carry) = multiply_add(word, by, *sum, carry);
    }
    for sum in high {
        let overflows;
        (*sum, overflows) = sum.overflowing_add(carry);
        if !overflows {
            return;
        }
        carry = 1;
    }
    assert!(carry == 0, "a sum outgrew its bound");
}

fn from_words(words: &[u64]) -> IBig {
    integer::from_words(&words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]).into()
}

impl Poly {
    /// For each of `cells` cells, the value at the nonzero `point` of the terms that `cell` puts there.
    /// `degrees` are at least those of the polynomial.
    pub fn specialize(
        &self,
        point: &[i64],
        degrees: &[u32],
        cells: usize,
        cell: impl Fn(&[u32]) -> usize + Sync,
        context: &Context,
    ) -> Result<Vec<IBig>> {
        let bits_of = |a: &i64| f64::from(u64::BITS - (a.unsigned_abs() - 1).leading_zeros());
        let bits: f64 = point.iter().zip(degrees).map(|(a, &degree)| bits_of(a) * f64::from(degree)).sum();
        // One word takes the carries of all the terms, and one the rounding.
        let words = cast::count(bits / 64.0).saturating_add(self.height().div_ceil(64) + 2);
        let table = cells as f64 * 16.0 * words as f64;
        if bits > WORDWISE_BITS || table > limits::MEMORY as f64 / 16.0 {
            let filled = cells.min(self.len()) as f64;
            limits::check_memory(cells as f64 * size_of::<IBig>() as f64 + filled * bits / 8.0, "an image")?;
            return self.specialize_by_squaring(point, cells, cell, context);
        }
        let values = Values::new(point, degrees);
        let work = self.len() as f64
            * (cost::pass::SPECIALIZING[0] + cost::pass::SPECIALIZING[1] * (self.arity() + 2 * words) as f64);
        let threads = context.threads_for(work - table);
        let part = |part: usize| {
            // For each cell, the sum of the positive terms and that of the negative ones.
            let (mut sums, mut product) = (zeros(2 * cells * words), Vec::new());
            let (terms, batch) = (self.len().div_ceil(threads), (CHECK_WORDS / words).max(1));
            for first in (part * terms..self.len().min((part + 1) * terms)).step_by(batch) {
                for term in first..self.len().min((part + 1) * terms).min(first + batch) {
                    let (exponents, coefficient) = (self.exponents(term), &self.coefficients()[term]);
                    let own = integer::Words::of(coefficient);
                    product.clear();
                    let last = values.monomial(exponents, |word| {
                        if product.is_empty() {
                            product.extend(own.iter());
                        }
                        let mut carry = 0;
                        product.iter_mut().for_each(|own| (*own, carry) = multiply_add(*own, word, carry, 0));
                        product.extend((carry != 0).then_some(carry));
                    });
                    let row = 2 * cell(exponents) + usize::from(values.is_negative(exponents, coefficient));
                    let sum = &mut sums[row * words..][..words];
                    match product.is_empty() {
                        true => add_multiple(sum, own.iter(), last),
                        false => add_multiple(sum, product.iter().copied(), last),
                    }
                }
                context.check()?;
            }
            let difference = |rows: &[u64]| from_words(&rows[..words]) - from_words(&rows[words..]);
            Ok(sums.chunks_exact(2 * words).map(difference).collect::<Vec<IBig>>())
        };
        if threads == 1 {
            return part(0);
        }
        let add = |sums: Vec<IBig>, more: Vec<IBig>| sums.into_iter().zip(more).map(|(a, b)| a + b).collect();
        Ok(context.map(0..threads, work, part)?.into_iter().reduce(add).unwrap_or_default())
    }

    fn specialize_by_squaring(
        &self,
        point: &[i64],
        cells: usize,
        cell: impl Fn(&[u32]) -> usize,
        context: &Context,
    ) -> Result<Vec<IBig>> {
        let mut sums = vec![IBig::ZERO; cells];
        for (exponents, coefficient) in self.terms() {
            let mut value = coefficient.clone();
            for (&a, &exponent) in point.iter().zip(exponents).filter(|(a, exponent)| **a != 1 && **exponent > 0) {
                context.check()?;
                value *= IBig::from(a).pow(if a == -1 { exponent % 2 } else { exponent } as usize);
            }
            sums[cell(exponents)] += value;
        }
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::cast::Narrow;
    use crate::context::Random;

    #[test]
    fn words_agree_with_big_integers_at_every_width() {
        let (mut random, context) = (Random::new(1), Context::new(&Options::new().threads(3)));
        for (degree, terms) in [(1, 9), (9, 300), (70, 40), (12, 40_000)] {
            for (bits, range) in [(1, 1), (63, 2), (64, 4096), (65, 1 << 32), (128, 3), (500, 1 << 62)] {
                let exponents = (0..5 * terms).map(|_| random.below(degree + 1).narrow()).collect();
                let coefficients = (0..terms).map(|_| ((IBig::ONE << bits) - 1) * random.nonzero(1)).collect();
                let f = Poly::from_terms(5, exponents, coefficients);
                let point = [range.narrow(), -range.narrow::<i64>(), random.nonzero(range), 1, -1];
                let cell = |exponents: &[u32]| exponents[1] as usize % 3;
                let expected = f.specialize_by_squaring(&point, 3, cell, &context);
                assert_eq!(f.specialize(&point, &f.degrees(), 3, cell, &context), expected);
            }
        }
    }
}
