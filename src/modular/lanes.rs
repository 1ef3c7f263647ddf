//! Integers held in doubles: the pieces that the kernels of this folder share.
//!
//! Sums and products of integers are exact in doubles below 2⁵³, with or without a fused multiply-add.

use std::ops::{Add, Range, Sub};

use fearless_simd::{Simd, prelude::*};

use crate::simd::is_fused;

/// Adding and then subtracting this rounds a double below 2⁵¹ to the nearest integer.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The size below which [`Divisor`] gives the remainder of least absolute value.
pub(crate) const EXACT: f64 = (1u64 << 51) as f64;

/// The zeros that [`add_product`] needs on each side of its second operand: four of the widest vectors.
pub(super) const MARGIN: usize = 32;

/// The longest padded operand that goes on the stack.
const STACK_LENGTH: usize = 128;

/// Division by a fixed odd number, with rounding to the nearest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    pub value: f64,
    pub reciprocal: f64,
}

impl Divisor {
    pub const fn new(value: u64) -> Self {
        Self { value: value as f64, reciprocal: 1.0 / value as f64 }
    }

    #[inline(always)]
    pub fn quotient(self, n: f64) -> f64 {
        (n * self.reciprocal + ROUNDER) - ROUNDER
    }

    #[inline(always)]
    pub fn remainder(self, n: f64) -> f64 {
        n - self.quotient(n) * self.value
    }

    /// Exact for `n` within 2⁵³ less the divisor, and within 2⁵¹ times it: the multiple that is taken away is then a
    /// double, so it need not be fused. Past [`EXACT`] a remainder may pass half the divisor, by at most 2.
    #[inline(always)]
    pub fn remainders<S: Simd>(self, n: S::f64s) -> S::f64s {
        (n.mul_add(self.reciprocal, ROUNDER) - ROUNDER).mul_add(-self.value, n)
    }

    /// `a·w` modulo a divisor below 2⁵⁰, and within it, for `a` within four times it and `w` within half of it.
    #[inline(always)]
    pub fn times<S: Simd>(self, a: S::f64s, w: S::f64s) -> S::f64s {
        if const { !is_fused::<S>() } {
            return self.times_by_halves::<S>(a, w);
        }
        let high = a * w;
        let quotient = high.mul_add_precise(self.reciprocal, ROUNDER) - ROUNDER;
        quotient.mul_add_precise(-self.value, high) + a.mul_add_precise(w, -high)
    }

    /// The same without a fused multiply-add: `a·w − q·p`, with each of the four cut into halves at 2²⁵.
    ///
    /// For the divisor p = t·2⁵⁰, the three roundings in the quotient come to at most `1/(8t) + t²/4 + 1/8` if t is
    /// past 2/3, and else to `3t/4`. Both are at most a half, so q is within 1 of `a·w/p`.
    ///
    /// In its own unit, a high half of a, q, p and w is at most 2²⁷, 2²⁶, 2²⁵ and 2²⁴, and every low half at most 2²⁴.
    /// So each of the three columns is below 2⁵³ of its units, and exact. The upper two add up to the answer less the
    /// third, an integer below 2⁵¹, so the last two sums are exact too.
    #[inline(always)]
    fn times_by_halves<S: Simd>(self, a: S::f64s, w: S::f64s) -> S::f64s {
        let q = (a * w * self.reciprocal + ROUNDER) - ROUNDER;
        let (a, w, q, p) = (halves(a), halves(w), halves(q), halves(self.value));
        let top = a.0 * w.0 - q.0 * p.0;
        let middle = (a.0 * w.1 + a.1 * w.0) - (q.0 * p.1 + q.1 * p.0);
        (top + middle) + (a.1 * w.1 - q.1 * p.1)
    }

    #[inline(always)]
    pub fn reduce_all<S: Simd>(self, simd: S, values: &mut [f64]) {
        let mut chunks = values.chunks_exact_mut(S::f64s::LEN);
        for chunk in &mut chunks {
            self.remainders::<S>(load(simd, chunk, 0)).store_slice(chunk);
        }
        for value in chunks.into_remainder() {
            *value = self.remainder(*value);
        }
    }
}

/// The nearest multiple of 2²⁵, and the rest.
#[inline(always)]
fn halves<T: Copy + Add<f64, Output = T> + Sub<Output = T>>(n: T) -> (T, T) {
    const ROUNDER_OF_HALVES: f64 = ROUNDER * (1 << 25) as f64;
    let high = (n + ROUNDER_OF_HALVES) + -ROUNDER_OF_HALVES;
    (high, n - high)
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, values: &[f64], at: usize) -> S::f64s {
    S::f64s::from_slice(simd, &values[at..at.wrapping_add(S::f64s::LEN)])
}

#[inline(always)]
pub(crate) fn store<S: Simd>(vector: S::f64s, values: &mut [f64], at: usize) {
    vector.store_slice(&mut values[at..at.wrapping_add(S::f64s::LEN)]);
}

/// The sum of `a[i]·b[i]` over the shorter of the two.
#[inline(always)]
pub(crate) fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let (lanes, length) = (S::f64s::LEN, a.len().min(b.len()));
    let (a, b) = (a[..length].chunks_exact(lanes), b[..length].chunks_exact(lanes));
    let tail: f64 = a.remainder().iter().zip(b.remainder()).map(|(a, b)| a * b).sum();
    if length < lanes {
        return tail;
    }
    let mut sums = [S::f64s::splat(simd, 0.0); 2];
    for (a, b) in a.zip(b) {
        sums = [sums[1], load(simd, a, 0).mul_add(load(simd, b, 0), sums[0])];
    }
    (sums[0] + sums[1]).reduce_sum() + tail
}

/// How many products of terms make up the coefficients in `window` of a product of lengths `m` and `n`.
pub(super) fn terms(m: usize, n: usize, window: Range<usize>) -> u64 {
    // The lengths are those of tables in memory, below 2³¹, so their squares fit.
    let area = |side: u64| side * (side + 1) / 2;
    let triangle = |side: usize, less: usize| area(side.saturating_sub(less) as u64);
    let below = |end| triangle(end, 0) + triangle(end, m + n) - triangle(end, m) - triangle(end, n);
    below(window.end) - below(window.start)
}

/// Zeros for an operand of this length between two [`MARGIN`]s, in whichever of the two places suits.
#[inline(always)]
pub(super) fn padded_zeros<'a>(
    length: usize,
    stack: &'a mut Option<[f64; STACK_LENGTH]>,
    heap: &'a mut Vec<f64>,
) -> &'a mut [f64] {
    if length + 2 * MARGIN <= STACK_LENGTH {
        return &mut stack.insert([0.0; STACK_LENGTH])[..length + 2 * MARGIN];
    }
    heap.resize(length + 2 * MARGIN, 0.0);
    heap
}

/// Adds the coefficients of `a·b` from that of `x^first` up to `out`. `padded` is `b` between two [`MARGIN`]s.
#[inline(always)]
pub(super) fn add_product<S: Simd>(simd: S, a: &[f64], padded: &[f64], first: usize, out: &mut [f64]) {
    let lanes = S::f64s::LEN;
    for (index, out) in out.chunks_mut(4 * lanes).enumerate() {
        let start = first.wrapping_add(index.wrapping_mul(4 * lanes));
        match out.len().div_ceil(lanes) {
            1 => add_block::<S, 1>(simd, a, padded, start, out),
            2 => add_block::<S, 2>(simd, a, padded, start, out),
            3 => add_block::<S, 3>(simd, a, padded, start, out),
            _ => add_block::<S, 4>(simd, a, padded, start, out),
        }
    }
}

#[inline(always)]
fn add_block<S: Simd, const VECTORS: usize>(simd: S, a: &[f64], padded: &[f64], start: usize, out: &mut [f64]) {
    let lanes = S::f64s::LEN;
    let (low, high) = ((start + 1).saturating_sub(padded.len() - 2 * MARGIN), a.len().min(start + out.len()));
    if low >= high {
        return;
    }
    let mut sums = [S::f64s::splat(simd, 0.0); VECTORS];
    let (mut scales, mut source) = (&a[low..high], &padded[MARGIN + start + 1 - high..]);
    // Terms that are a vector apart read the same vectors of `b`, so four are taken at a time.
    while VECTORS == 4 && scales.len() >= 4 * lanes {
        let (rest, group) = scales.split_at(scales.len() - 4 * lanes);
        for (lane, window) in source[..8 * lanes - 1].windows(7 * lanes).enumerate() {
            for term in 0..4 {
                let scale = S::f64s::splat(simd, group[4 * lanes - 1 - lane - term * lanes]);
                for (k, sum) in sums.iter_mut().enumerate() {
                    *sum = load(simd, window, (term + k) * lanes).mul_add(scale, *sum);
                }
            }
        }
        (scales, source) = (rest, &source[4 * lanes..]);
    }
    for (&scale, window) in scales.iter().rev().zip(source.windows(VECTORS * lanes)) {
        for (k, sum) in sums.iter_mut().enumerate() {
            *sum = load(simd, window, k * lanes).mul_add(scale, *sum);
        }
    }
    add_sums(simd, sums, out);
}

#[inline(always)]
fn add_sums<S: Simd, const VECTORS: usize>(simd: S, sums: [S::f64s; VECTORS], out: &mut [f64]) {
    for (sum, out) in sums.into_iter().zip(out.chunks_mut(S::f64s::LEN)) {
        if out.len() == S::f64s::LEN {
            (sum + load(simd, out, 0)).store_slice(out);
        } else {
            out.iter_mut().zip(sum.as_slice()).for_each(|(out, sum)| *out += sum);
        }
    }
}

/// Adds `scales[i]` times the `i`-th row to `out`. Rows start `stride` apart, a multiple of the lane count.
#[inline(always)]
pub(crate) fn add_rows<S: Simd>(simd: S, scales: &[f64], rows: &[f64], stride: usize, out: &mut [f64]) {
    let lanes = S::f64s::LEN;
    for (index, out) in out.chunks_mut(4 * lanes).enumerate() {
        let start = index.wrapping_mul(4 * lanes);
        match out.len().div_ceil(lanes) {
            1 => add_columns::<S, 1>(simd, scales, rows, stride, start, out),
            2 => add_columns::<S, 2>(simd, scales, rows, stride, start, out),
            3 => add_columns::<S, 3>(simd, scales, rows, stride, start, out),
            _ => add_columns::<S, 4>(simd, scales, rows, stride, start, out),
        }
    }
}

#[inline(always)]
fn add_columns<S: Simd, const VECTORS: usize>(
    simd: S,
    scales: &[f64],
    rows: &[f64],
    stride: usize,
    start: usize,
    out: &mut [f64],
) {
    let mut sums = [S::f64s::splat(simd, 0.0); VECTORS];
    for (&scale, row) in scales.iter().zip(rows.chunks(stride)) {
        let row = &row[start..start.wrapping_add(VECTORS * S::f64s::LEN)];
        for (k, sum) in sums.iter_mut().enumerate() {
            *sum = load(simd, row, k * S::f64s::LEN).mul_add(scale, *sum);
        }
    }
    add_sums(simd, sums, out);
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::cast::whole;
    use crate::context::Random;
    use crate::modular::transform::PRIME;
    use crate::simd::{Kernel, dispatch, levels};

    struct Times(Divisor, f64, f64);

    impl Kernel for Times {
        type Output = f64;

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> f64 {
            self.0.times::<S>(S::f64s::splat(simd, self.1), S::f64s::splat(simd, self.2))[1]
        }
    }

    struct Remainders(Divisor, f64);

    impl Kernel for Remainders {
        type Output = f64;

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> f64 {
            self.0.remainders::<S>(S::f64s::splat(simd, self.1))[1]
        }
    }

    /// Within `most`: at its ends, where the low half is largest, small, or anywhere.
    fn edgy(most: u64, random: &mut Random) -> i64 {
        let high = (most >> 25).saturating_sub(random.below(3)) << 25;
        let size = match random.below(5) {
            0 => most.saturating_sub(random.below(3)),
            1 => (high + (1 << 24) - 1 + random.below(3)).min(most),
            2 => random.below(3).min(most),
            3 => most - random.below(most / 64 + 1),
            _ => random.below(most + 1),
        };
        size.cast_signed() * random.nonzero(1)
    }

    #[test]
    fn products_are_congruent_and_within_the_divisor_at_the_edges_of_their_ranges() {
        let mut random = Random::new(50);
        let mut divisors = vec![3, (1 << 24) + 1, (1 << 25) - 1, (1 << 49) + 1, (1 << 51) / 3, PRIME, (1 << 50) - 1];
        divisors.extend((0..60).map(|_| edgy((1 << 50) - 1, &mut random).unsigned_abs().max(3)));
        for (level, p) in levels().into_iter().flat_map(|level| divisors.iter().map(move |p| (level, p | 1))) {
            for _ in 0..2000 {
                let (a, w) = (edgy(4 * p, &mut random), edgy(p / 2, &mut random));
                let found = dispatch(level, Times(Divisor::new(p), a as f64, w as f64));
                let is_congruent = (IBig::from(a) * w - whole(found)) % IBig::from(p) == IBig::ZERO;
                assert!(is_congruent && found.fract() == 0.0 && found.abs() <= p as f64, "{a}·{w} modulo {p}: {found}");
            }
        }
    }

    #[test]
    fn remainders_are_exact_beside_the_ties_at_the_edges_of_their_ranges() {
        let mut random = Random::new(51);
        let mut divisors = vec![5, 65_537, (1 << 23) - 1, (1 << 49) + 1, PRIME, (1 << 50) - 1];
        divisors.extend((0..200).map(|_| (random.below(1 << 50) >> random.below(46)).max(5) | 1));
        for (level, p) in levels().into_iter().flat_map(|level| divisors.iter().map(move |&p| (level, p))) {
            for (most, slack) in [(whole(EXACT).unsigned_abs() - 1, 0.0), ((1 << 53) - p, 2.0)] {
                for _ in 0..300 {
                    let tie = (most / p).saturating_sub(random.below(50)) * p + p / 2;
                    let n = (tie - 2 + random.below(6)).min(most).cast_signed() * random.nonzero(1);
                    let divisor = Divisor::new(p);
                    for found in [dispatch(level, Remainders(divisor, n as f64)), divisor.remainder(n as f64)] {
                        let is_congruent = found.fract() == 0.0 && (n - whole(found)) % p.cast_signed() == 0;
                        assert!(is_congruent && found.abs() <= p as f64 / 2.0 + slack, "{n} modulo {p}: {found}");
                    }
                }
            }
        }
    }

    #[test]
    fn terms_are_counted_past_32_bits() {
        assert_eq!(terms(1 << 20, 1 << 21, 0..3 << 20), 1 << 41);
    }
}
