//! The integers modulo an odd number below 2⁶⁰, in Montgomery's form.
//!
//! The four spare bits let 256 products add up in 128 bits before one reduction. So no sum here can overflow,
//! and the hot ones are written as wrapping, which spares them the check.

#![expect(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss,
    reason = "the casts take halves of double words, or convert values below 2⁶⁰"
)]

use std::hint::select_unpredictable;
use std::ops::Range;

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use fearless_simd::Level;

use super::ring::{add_power_sums, convolve_by_dots};
use super::transform::{Cyclic, LONGEST};
use super::{Residues, Ring, lanes, power_sums};
use crate::cost::transform::LANES_PER_WORD;
use crate::integer::{Words, product, word_inverse};

/// How many products fit in a `u128`.
const LAZY_TERMS: usize = 256;

/// So many products of an element and a full word, and one more of elements, fit in a `u128`.
const RUN: usize = 12;
/// The run for a number too short to repay working out the weights of a whole one.
const SHORT_RUN: usize = 4;

/// For a transform, a word is cut in this many pieces of this many bits.
const PIECES: usize = 4;
const PIECE_BITS: usize = 15;

/// The lengths of the shorter operand at which a transform may pay and its sums are exact.
const TRANSFORM_LENGTHS: Range<usize> = 64..1 << 16;

/// Fewer terms of a power sum do not repay the conversion to lanes.
const LANE_TERMS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    modulus: u64,
    /// The inverse of the modulus modulo 2⁶⁴.
    inverse: u64,
    /// ⌊2⁶⁴ / modulus⌋.
    reciprocal: u64,
    /// 2⁶⁴ modulo the modulus, and its next powers from the square on.
    radix: u64,
    weights: [u64; SHORT_RUN],
}

impl Word {
    pub const BITS: u32 = 60;

    pub const fn new(modulus: u64) -> Self {
        debug_assert!(modulus % 2 == 1 && modulus > 1 && modulus >> Self::BITS == 0);
        let inverse = word_inverse(modulus);
        let reciprocal = u64::MAX / modulus;
        let radix = reciprocal.wrapping_mul(modulus).wrapping_neg();
        let mut weights = [0; SHORT_RUN];
        let (mut power, mut known) = (radix, 0);
        while known < SHORT_RUN {
            power = (((power as u128) << 64) % modulus as u128) as u64;
            weights[known] = power;
            known += 1;
        }
        Self { modulus, inverse, reciprocal, radix, weights }
    }

    pub const fn prime(&self) -> u64 {
        self.modulus
    }

    /// The residue of `n`.
    #[inline]
    pub fn encode(&self, n: u64) -> u64 {
        self.mul(&n, &self.weights[0])
    }

    /// The representative in `0..modulus`.
    #[inline]
    pub fn decode(&self, a: u64) -> u64 {
        self.divide_by_radix(0, a)
    }

    /// The representative of least absolute value.
    #[inline]
    pub fn signed(&self, a: u64) -> i64 {
        let value = self.decode(a);
        value.wrapping_sub(select_unpredictable(value > self.modulus / 2, self.modulus, 0)) as i64
    }

    /// The element that a sum of at most 256 raw products of elements stands for.
    #[inline]
    pub fn reduce_sum(&self, sum: u128) -> u64 {
        let high = (sum >> 64) as u64;
        let high = high.wrapping_sub(high_product(high, self.reciprocal).wrapping_mul(self.modulus));
        self.divide_by_radix(high.min(high.wrapping_sub(self.modulus)), sum as u64)
    }

    /// The residue of a number of several words.
    pub fn reduce_long(&self, words: Words) -> u64 {
        if words.len() < 4 * RUN {
            return self.reduce_by_runs(words, &self.weights);
        }
        let mut weights = [self.weights[0]; RUN];
        for k in 1..RUN {
            weights[k] = self.encode(weights[k - 1]);
        }
        self.reduce_by_runs(words, &weights)
    }

    /// Horner's rule, with one reduction for each run of words.
    #[inline(always)]
    fn reduce_by_runs<const N: usize>(&self, words: Words, weights: &[u64; N]) -> u64 {
        (0..words.len().div_ceil(N)).rev().fold(0, |high, run| {
            let run: [u64; N] = std::array::from_fn(|k| words.get(run.wrapping_mul(N).wrapping_add(k)));
            self.reduce_sum(product(high, weights[N - 1]).wrapping_add(sum_of_products(&run, weights)))
        })
    }

    /// Montgomery's reduction of `high·2⁶⁴ + low`, for `high` below the modulus.
    #[inline]
    fn divide_by_radix(&self, high: u64, low: u64) -> u64 {
        self.sub(&high, &high_product(low.wrapping_mul(self.inverse), self.modulus))
    }
}

#[inline]
fn high_product(a: u64, b: u64) -> u64 {
    (product(a, b) >> 64) as u64
}

#[inline]
fn sum_of_products(a: &[u64], b: &[u64]) -> u128 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| sum.wrapping_add(product(a, b)))
}

impl Ring for Word {
    type Elem = u64;

    #[inline]
    fn reduce(&self, n: &IBig) -> u64 {
        let (sign, words) = Words::signed(n);
        let size = if words.len() <= 1 { self.encode(words.get(0)) } else { self.reduce_long(words) };
        select_unpredictable(sign == Sign::Negative, self.neg(&size), size)
    }

    #[inline]
    fn small(&self, n: i64) -> u64 {
        let size = self.encode(n.unsigned_abs());
        if n < 0 { self.neg(&size) } else { size }
    }

    #[inline]
    fn one(&self) -> u64 {
        self.radix
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let sum = a.wrapping_add(*b);
        sum.min(sum.wrapping_sub(self.modulus))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let product = product(*a, *b);
        self.divide_by_radix((product >> 64) as u64, product as u64)
    }

    /// Kaliski's binary method, with no division and no branch that depends on the bits.
    fn invert(&self, a: &u64) -> Option<u64> {
        if *a == 0 || *a == self.radix {
            return (*a != 0).then_some(*a);
        }
        // Always `a·s ≡ ±v·2^shift` and `a·r ≡ ∓u·2^shift`, and `u·s + v·r` is at most the modulus.
        let mut shift = a.trailing_zeros();
        let (mut u, mut v, mut r, mut s, mut negated) = (self.modulus, a >> shift, 0u64, 1u64, false);
        while u != v {
            let (zeros, exchange) = (v.wrapping_sub(u).trailing_zeros(), v < u);
            (u, v) = (u.min(v), u.abs_diff(v).wrapping_shr(zeros));
            (r, s) = (select_unpredictable(exchange, s, r).wrapping_shl(zeros), r.wrapping_add(s));
            (shift, negated) = (shift.wrapping_add(zeros), negated ^ exchange);
        }
        // The shift is from 1 to 120, and Montgomery's form wants `s·2^(128 − shift)`.
        let s = if shift <= 64 { self.encode(s) } else { s };
        let inverse = self.mul(&self.encode(s), &(1 << ((128 - shift) % 64)));
        (u == 1).then(|| if negated { self.neg(&inverse) } else { inverse })
    }

    fn eliminate(&self, target: &mut [u64], scales: &[u64; 3], source: &[u64]) {
        let ([own, level, raised], mut below) = (*scales, 0);
        for (target, &source) in target.iter_mut().zip(source) {
            let sum = product(own, *target).wrapping_add(product(level, source)).wrapping_add(product(raised, below));
            (*target, below) = (self.divide_by_radix((sum >> 64) as u64, sum as u64), source);
        }
    }

    fn convolve(&self, a: &[u64], b: &[u64], first: usize, out: &mut [u64]) {
        let (shorter, window) = (a.len().min(b.len()), first..first + out.len());
        if shorter >= TRANSFORM_LENGTHS.end {
            let (low, high) = a.split_at(a.len() / 2);
            let mut upper = vec![0; window.end.saturating_sub(low.len()).min(out.len())];
            self.convolve(high, b, first.saturating_sub(low.len()), &mut upper);
            self.convolve(low, b, first, out);
            return out.iter_mut().rev().zip(upper.iter().rev()).for_each(|(out, upper)| *out = self.add(out, upper));
        }
        let stride = (a.len() + b.len()).saturating_sub(first).max(window.end);
        let needed = (2 * PIECES - 1) * stride;
        if !TRANSFORM_LENGTHS.contains(&shorter)
            || needed > LONGEST
            || LANES_PER_WORD * lanes::terms(a.len(), b.len(), window.clone()) < Cyclic::cost(needed)
        {
            return convolve_by_dots(self, a, b, first, out);
        }
        let mut cyclic = Cyclic::new(needed);
        let operands = cyclic.operands();
        for (to, from) in [(operands.0, a), (operands.1, b)] {
            for (piece, to) in to.chunks_mut(stride).take(PIECES).enumerate() {
                let bits = |word: u64| f64::from((word >> (piece * PIECE_BITS)) as u32 % (1 << PIECE_BITS));
                to.iter_mut().zip(&from[..from.len().min(window.end)]).for_each(|(to, &word)| *to = bits(word));
            }
        }
        let sums = cyclic.multiply(Level::new());
        let weights: [u64; 2 * PIECES - 1] =
            std::array::from_fn(|piece| ((1u128 << (piece * PIECE_BITS)) % u128::from(self.modulus)) as u64);
        for (out, index) in out.iter_mut().zip(window) {
            let pieces = sums[index..].iter().step_by(stride).zip(weights);
            let add = |total: u128, (&sum, weight)| total.wrapping_add(product(sum as i64 as u64, weight));
            *out = self.reduce_sum(pieces.fold(0, add));
        }
    }

    fn add_power_sums(&self, level: Level, values: &mut [u64], nodes: &[u64], sums: &mut [u64]) {
        match self.modulus >> power_sums::BITS == 0 && values.len() >= LANE_TERMS {
            true => power_sums::add(self, level, values, nodes, sums),
            false => add_power_sums(self, values, nodes, sums),
        }
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let part = |a: &[u64], b: &[u64]| self.reduce_sum(sum_of_products(a, b));
        if a.len().min(b.len()) <= LAZY_TERMS {
            return part(a, b);
        }
        a.chunks(LAZY_TERMS).zip(b.chunks(LAZY_TERMS)).fold(0, |sum, (a, b)| self.add(&sum, &part(a, b)))
    }
}

impl Residues for Word {
    fn modulus(&self) -> UBig {
        UBig::from(self.modulus)
    }

    #[inline]
    fn lift(&self, a: &u64) -> IBig {
        IBig::from(self.signed(*a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn long_products_agree_with_short_ones() {
        let mut random = Random::new(15);
        for ring in [3, (1 << 60) - 93].map(Word::new) {
            let a: Vec<u64> = (0..1100).map(|_| ring.encode(random.word())).collect();
            for (b, first, length) in
                [(&a[..63], 0, 1200), (&a[200..], 0, 2100), (&a[..], 1099, 1100), (&a[..], 5, 900)]
            {
                let (mut fast, mut plain) = (vec![1; length], vec![2; length]);
                ring.convolve(&a, b, first, &mut fast);
                convolve_by_dots(&ring, &a, b, first, &mut plain);
                assert_eq!(fast, plain);
            }
            let (long, mut fast, mut plain) = (a.repeat(60), vec![1; 66_000], [2; 4]);
            ring.convolve(&long, &long, 100, &mut fast);
            convolve_by_dots(&ring, &long, &long, 66_096, &mut plain);
            assert_eq!(fast[65_996..], plain);
        }
    }

    #[test]
    fn agrees_with_big_integers() {
        let mut random = Random::new(1);
        for modulus in [3, 3u64.pow(37), 65_537, (1 << 60) - 93] {
            let ring = Word::new(modulus);
            let congruent = |a: u64, n: IBig| (ring.lift(&a) - n) % IBig::from(modulus) == IBig::ZERO;
            for length in [1, LAZY_TERMS, LAZY_TERMS + 1, 1000] {
                let numbers: Vec<IBig> = (0..length).map(|i| IBig::from(random.word() as i64).pow(i % 70)).collect();
                let residues: Vec<u64> = numbers.iter().map(|n| ring.reduce(n)).collect();
                assert!(congruent(ring.dot(&residues, &residues), numbers.iter().map(|n| n * n).sum()));
                let top = vec![modulus - 1; length];
                assert!(congruent(ring.dot(&top, &top), ring.lift(&top[0]).pow(2) * length));
            }
            assert_eq!(ring.invert(&ring.small(-2)).map(|half| ring.add(&half, &half)), Some(ring.small(-1)));
            for a in (0..60).map(|bit| 1 << bit).chain([0, modulus - 1]).chain((0..500).map(|_| random.word())) {
                let a = a % modulus;
                let unit = (crate::integer::gcd(a, modulus) == 1).then_some(ring.one());
                assert_eq!(ring.invert(&a).map(|inverse| ring.mul(&inverse, &a)), unit);
            }
        }
    }
}
