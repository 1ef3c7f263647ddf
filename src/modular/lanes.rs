//! Integers held in doubles: the pieces that the kernels of this folder share.
//!
//! Sums and products of integers are exact in doubles below 2⁵³, with or without a fused multiply-add.

use std::ops::Range;

use fearless_simd::{Simd, prelude::*};

use crate::simd::fused;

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

    #[inline(always)]
    pub fn remainders<S: Simd>(self, n: S::f64s) -> S::f64s {
        (n.mul_add(self.reciprocal, ROUNDER) - ROUNDER).mul_add(-self.value, n)
    }

    /// `a·w` modulo a divisor below 2⁵⁰, and within it, for `a` within four times it and `w` within half of it.
    #[inline(always)]
    pub fn times<S: Simd>(self, a: S::f64s, w: S::f64s) -> S::f64s {
        if const { S::f64s::LEN == 2 && !cfg!(target_arch = "aarch64") } {
            return S::f64s::from_fn(a.token(), |lane| self.times_unfused(a[lane], w[lane]));
        }
        let (high, simd) = (a * w, a.token());
        let quotient = fused::<S>(high, S::f64s::splat(simd, self.reciprocal), S::f64s::splat(simd, ROUNDER)) - ROUNDER;
        fused::<S>(quotient, S::f64s::splat(simd, -self.value), high) + fused::<S>(a, w, -high)
    }

    /// The same without a fused multiply-add: the remainder is small, so its low 64 bits are enough.
    #[inline(never)]
    #[expect(clippy::cast_possible_truncation, reason = "the doubles are below 2⁵³")]
    fn times_unfused(self, a: f64, w: f64) -> f64 {
        let multiple = ((a * w * self.reciprocal) as i64).wrapping_mul(self.value as i64);
        self.remainder((a as i64).wrapping_mul(w as i64).wrapping_sub(multiple) as f64)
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
pub(super) fn terms(m: usize, n: usize, window: Range<usize>) -> usize {
    // The lengths are those of tables in memory, below 2³¹, so their squares fit.
    let triangle = |side: usize, less: usize| side.saturating_sub(less) * (side.saturating_sub(less) + 1) / 2;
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
