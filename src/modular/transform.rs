//! Exact products of long integer sequences, by a number-theoretic transform in SIMD doubles.
//!
//! Arithmetic is modulo one prime just below 2⁵⁰. A fused multiply-add recovers the rounding error of each
//! product, so every step is exact (van der Hoeven, Lecerf and Quintin, *Modular SIMD arithmetic in Mathemagix*).
//! Without one, the operands are cut into halves whose products are exact.
//! Values are left unreduced, within four times the prime. Cost: O(n log n).

#[cfg(test)]
mod tests;

use fearless_simd::{Level, Simd, prelude::*};

use super::lanes::{Divisor, load, store};
use crate::cast;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::{Kernel, dispatch};

pub(crate) const PRIME: u64 = 31_541_153 * LONGEST as u64 + 1;
const DIVISOR: Divisor = Divisor::new(PRIME);
/// A root of unity of order [`LONGEST`].
const ROOT: u64 = 984_230_050_340_180;

/// The longest transform.
pub(super) const LONGEST: usize = 1 << 25;
/// The shortest transform: four pairs of the widest vectors.
const SHORTEST: usize = 64;
/// Blocks of this length are finished while they are in the first-level cache.
const CACHED: usize = 2048;

/// The results must be below this in absolute value.
pub(crate) const CAPACITY: f64 = 0.49 * PRIME as f64;

/// Block `j` of any level, the residue modulo `x^2m − w²`, splits by `w = low[j % TABLE]·high[j / TABLE]`.
struct Twiddles {
    low: [f64; TABLE],
    high: [f64; TABLE],
}

const TABLE: usize = 1 << 12;

/// Those of the transform, and those of its inverse.
#[cfg(not(target_family = "wasm"))]
static TWIDDLES: [Twiddles; 2] = Twiddles::both();
/// They do not compress, so a browser computes them far sooner than it downloads them.
#[cfg(target_family = "wasm")]
static TWIDDLES: std::sync::LazyLock<[Twiddles; 2]> = std::sync::LazyLock::new(Twiddles::both);

#[expect(clippy::cast_possible_truncation, reason = "a remainder is below the prime")]
const fn product(a: u64, b: u64) -> u64 {
    (a as u128 * b as u128 % PRIME as u128) as u64
}

const fn power(base: u64, exponent: u64) -> u64 {
    match exponent {
        0 => 1,
        _ => product(power(product(base, base), exponent / 2), if exponent % 2 == 1 { base } else { 1 }),
    }
}

/// The powers of `root`, with the bits of the exponents reversed.
const fn reversed_powers(root: u64) -> [f64; TABLE] {
    let (mut table, mut value, mut exponent) = ([0.0; TABLE], 1u64, 0usize);
    while exponent < TABLE {
        let balanced = value as f64 - if value > PRIME / 2 { PRIME as f64 } else { 0.0 };
        table[exponent.reverse_bits() >> (usize::BITS - TABLE.ilog2())] = balanced;
        value = product(value, root);
        exponent += 1;
    }
    table
}

impl Twiddles {
    const fn new(root: u64) -> Self {
        Self { low: reversed_powers(power(root, TABLE as u64)), high: reversed_powers(root) }
    }

    const fn both() -> [Self; 2] {
        [Self::new(ROOT), Self::new(power(ROOT, LONGEST as u64 - 1))]
    }

    /// The twiddles of `PERIOD` blocks from `first` on, repeated across the lanes.
    #[inline(always)]
    fn get<S: Simd, const PERIOD: usize>(&self, simd: S, first: usize) -> S::f64s {
        let entries = &self.low[first % TABLE..][..PERIOD];
        let low = S::f64s::from_fn(
            simd,
            #[inline(always)]
            |lane| entries[lane % PERIOD],
        );
        if first < TABLE {
            return low;
        }
        DIVISOR.remainders::<S>(times::<S>(low, S::f64s::splat(simd, self.high[first / TABLE])))
    }
}

#[inline(always)]
fn times<S: Simd>(a: S::f64s, w: S::f64s) -> S::f64s {
    DIVISOR.times::<S>(a, w)
}

#[inline(always)]
fn split<S: Simd>(a: S::f64s, b: S::f64s, w: S::f64s) -> (S::f64s, S::f64s) {
    let b = times::<S>(b, w);
    (a + b, a - b)
}

/// Undoes [`split`], but for a factor of two.
#[inline(always)]
fn join<S: Simd>(a: S::f64s, b: S::f64s, w: S::f64s) -> (S::f64s, S::f64s) {
    (DIVISOR.remainders::<S>(a + b), times::<S>(a - b, w))
}

/// One level of the transform, or of its inverse, on all the data.
#[inline(always)]
fn halves<S: Simd>(simd: S, data: &mut [f64]) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (low, high) in low.chunks_exact_mut(S::f64s::LEN).zip(high.chunks_exact_mut(S::f64s::LEN)) {
        let (a, b) = (load(simd, low, 0), load(simd, high, 0));
        (a + b).store_slice(low);
        (a - b).store_slice(high);
    }
}

/// Two levels on block number `index`.
#[inline(always)]
fn quarters<S: Simd, const BACK: bool>(simd: S, block: &mut [f64], index: usize) {
    let twiddles = &TWIDDLES[usize::from(BACK)];
    let outer = twiddles.get::<S, 1>(simd, index);
    let (left, right) = (twiddles.get::<S, 1>(simd, 2 * index), twiddles.get::<S, 1>(simd, 2 * index + 1));
    let (lanes, quarter) = (S::f64s::LEN, block.len() / 4);
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let low = q0.chunks_exact_mut(lanes).zip(q1.chunks_exact_mut(lanes));
    for ((q0, q1), (q2, q3)) in low.zip(q2.chunks_exact_mut(lanes).zip(q3.chunks_exact_mut(lanes))) {
        let (mut a, mut b, mut c, mut d) = (load(simd, q0, 0), load(simd, q1, 0), load(simd, q2, 0), load(simd, q3, 0));
        if BACK {
            (a, b, c, d) = (a + b, times::<S>(a - b, left), c + d, times::<S>(c - d, right));
            ((a, c), (b, d)) = (join::<S>(a, c, outer), join::<S>(b, d, outer));
        } else {
            ((a, c), (b, d)) = (split::<S>(DIVISOR.remainders::<S>(a), c, outer), split::<S>(b, d, outer));
            ((a, b), (c, d)) = (split::<S>(a, b, left), split::<S>(c, d, right));
        }
        a.store_slice(q0);
        b.store_slice(q1);
        c.store_slice(q2);
        d.store_slice(q3);
    }
}

/// One level inside four pairs of vectors, each of which holds `PERIOD` blocks, interleaved.
#[inline(always)]
fn pairs_level<S: Simd, const BACK: bool, const PERIOD: usize>(
    simd: S,
    pairs: &mut [(S::f64s, S::f64s); 4],
    index: usize,
) {
    if PERIOD > S::f64s::LEN {
        return;
    }
    let twiddles = &TWIDDLES[usize::from(BACK)];
    for (k, pair) in pairs.iter_mut().enumerate() {
        if BACK {
            let (a, b) = join::<S>(pair.0, pair.1, twiddles.get::<S, PERIOD>(simd, (index + k) * PERIOD));
            *pair = if PERIOD == 1 { (a, b) } else { a.deinterleave(b) };
        } else {
            let (a, b) = if PERIOD == 1 { *pair } else { pair.0.interleave(pair.1) };
            let a = if PERIOD == 1 || PERIOD == 4 { DIVISOR.remainders::<S>(a) } else { a };
            *pair = split::<S>(a, b, twiddles.get::<S, PERIOD>(simd, (index + k) * PERIOD));
        }
    }
}

/// The last levels, on the blocks of two vectors from number `first` on.
#[inline(always)]
fn pairs<S: Simd, const BACK: bool>(simd: S, data: &mut [f64], first: usize) {
    let lanes = S::f64s::LEN;
    for (group, data) in data.chunks_exact_mut(8 * lanes).enumerate() {
        let (index, zero) = (first + 4 * group, S::f64s::splat(simd, 0.0));
        let mut pairs = [(zero, zero); 4];
        for (k, pair) in pairs.iter_mut().enumerate() {
            *pair = (load(simd, data, 2 * k * lanes), load(simd, data, (2 * k + 1) * lanes));
        }
        if BACK {
            pairs_level::<S, BACK, 8>(simd, &mut pairs, index);
            pairs_level::<S, BACK, 4>(simd, &mut pairs, index);
            pairs_level::<S, BACK, 2>(simd, &mut pairs, index);
        }
        pairs_level::<S, BACK, 1>(simd, &mut pairs, index);
        if !BACK {
            pairs_level::<S, BACK, 2>(simd, &mut pairs, index);
            pairs_level::<S, BACK, 4>(simd, &mut pairs, index);
            pairs_level::<S, BACK, 8>(simd, &mut pairs, index);
        }
        for (k, pair) in pairs.into_iter().enumerate() {
            store::<S>(pair.0, data, 2 * k * lanes);
            store::<S>(pair.1, data, (2 * k + 1) * lanes);
        }
    }
}

/// The transform or its inverse, depth first; or its lower levels, an even number, on the block from `offset` on.
/// The values past the first `used` of the whole transform are not found, and for the inverse they must be zero.
#[inline(always)]
fn transform<S: Simd, const BACK: bool>(simd: S, data: &mut [f64], offset: usize, used: usize) {
    let pair = 2 * S::f64s::LEN;
    let (levels, step) = ((data.len() / pair).ilog2(), data.len().min(CACHED));
    if !BACK && levels % 2 == 1 {
        halves(simd, data);
    }
    for start in (0..data.len()).step_by(step) {
        let end = start + step;
        let last = used.saturating_sub(offset).clamp(start, end);
        if BACK {
            pairs::<S, BACK>(simd, &mut data[start..last], (offset + start) / pair);
        }
        for pass in 0..levels / 2 {
            let shift = pair.ilog2() + 2 * if BACK { pass + 1 } else { levels / 2 - pass };
            let round_up = if BACK { 0 } else { (1 << shift) - 1 };
            let blocks = (start + round_up) >> shift..(end + round_up) >> shift;
            for index in blocks.take_while(|index| offset + (index << shift) < used) {
                quarters::<S, BACK>(simd, &mut data[index << shift..(index + 1) << shift], (offset >> shift) + index);
            }
        }
        if !BACK {
            pairs::<S, BACK>(simd, &mut data[start..last], (offset + start) / pair);
        }
    }
    if BACK && levels % 2 == 1 {
        halves(simd, data);
    }
}

/// A cyclic convolution: fill the two operands, then multiply.
pub(crate) struct Cyclic {
    buffer: Vec<f64>,
    length: usize,
    /// How many values of the transforms are found: all, or the first three quarters.
    used: usize,
}

impl Cyclic {
    /// The length that is used when `needed` are asked for.
    pub fn length_for(needed: usize) -> usize {
        needed.next_power_of_two().max(SHORTEST)
    }

    /// About how many multiply-adds in lanes take as long as one convolution.
    pub fn cost(needed: usize) -> u64 {
        cost::transform::lane_products(Self::length_for(needed))
    }

    /// Two operands of at least `needed` zeros, which must be at most [`LONGEST`].
    pub fn new(needed: usize) -> Self {
        Self::in_table(needed, Vec::new())
    }

    /// The same in the memory of an old `table`.
    pub fn in_table(needed: usize, mut table: Vec<f64>) -> Self {
        let length = Self::length_for(needed);
        // The zeros are written, since a fresh page that is read first would be set up twice.
        table.clear();
        table.reserve_exact(2 * length + 8);
        table.resize(2 * length + 8, 0.0);
        Self { buffer: table, length, used: length }
    }

    pub fn into_table(self) -> Vec<f64> {
        self.buffer
    }

    /// Promises that the product has at most `needed` entries, so that it does not wrap. Only those will be right.
    pub fn truncated(self, needed: usize) -> Self {
        let quarter = self.length / 4;
        Self { used: if quarter >= SHORTEST && needed <= 3 * quarter { 3 * quarter } else { self.length }, ..self }
    }

    pub fn operands(&mut self) -> (&mut [f64], &mut [f64]) {
        let start = self.buffer.as_ptr().align_offset(64).min(8);
        self.buffer[start..start + 2 * self.length].split_at_mut(self.length)
    }

    /// The product, which is exact if it is within [`CAPACITY`].
    pub fn multiply(&mut self, level: Level) -> &[f64] {
        let (a, b) = self.operands();
        Self::transform(level, a);
        Self::transform(level, b);
        dispatch(level, Backward { length: a.len(), used: a.len(), offset: 0, a, b, divides: false });
        a
    }

    /// Transforms one of the operands.
    pub fn transform(level: Level, operand: &mut [f64]) {
        dispatch(level, Forward { used: operand.len(), data: operand });
    }

    /// Has `write` fill each operand, and transforms both, on threads if they pay.
    pub fn transform_both(&mut self, context: &Context, write: &(dyn Fn(usize, &mut [f64]) + Sync)) -> Result<()> {
        let (used, work) = (self.used, Self::cost(self.length) as f64 * cost::LANE_PRODUCT);
        let (first, second) = self.operands();
        context.map([(0, first), (1, second)], work, |(which, data)| {
            write(which, data);
            dispatch(context.level, Forward { data, used });
            context.check()
        })?;
        Ok(())
    }

    /// [`Cyclic::multiply`], once both operands are transformed, and on threads if they pay.
    pub fn product_of_transforms(&mut self, context: &Context) -> Result<&mut [f64]> {
        self.combine(false, context)?;
        Ok(self.operands().0)
    }

    /// Likewise the first operand over the second, modulo [`PRIME`], unless the second is no unit. They must not be truncated.
    pub fn quotient_of_transforms(&mut self, context: &Context) -> Result<Option<&mut [f64]>> {
        Ok(self.combine(true, context)?.then_some(self.operands().0))
    }

    fn combine(&mut self, divides: bool, context: &Context) -> Result<bool> {
        let (length, used, level) = (self.length, self.used, context.level);
        let ((a, b), work) = (self.operands(), cost::transform::shared(length));
        let block = if context.threads_for(work) == 1 { length } else { length / dispatch(level, Blocks(length)) };
        let blocks = a.chunks_mut(block).zip(b.chunks_mut(block)).zip((0..).step_by(block));
        let done = context.map(blocks, work, |((a, b), offset)| {
            Ok(dispatch(level, Backward { a, b, divides, length, used, offset }))
        })?;
        if block < length {
            dispatch(level, Join { data: a, blocks: done.len() });
        }
        if used < length {
            dispatch(level, Shorten(a));
        }
        context.check()?;
        Ok(!done.contains(&false))
    }
}

/// The number of blocks under the top pass of a transform of this length.
struct Blocks(usize);

impl Kernel for Blocks {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> usize {
        if (self.0 / (2 * S::f64s::LEN)).ilog2() % 2 == 1 { 2 } else { 4 }
    }
}

/// That pass of the inverse.
struct Join<'a> {
    data: &'a mut [f64],
    blocks: usize,
}

impl Kernel for Join<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        if self.blocks == 2 {
            halves(simd, self.data)
        } else {
            quarters::<S, true>(simd, self.data, 0)
        }
        DIVISOR.reduce_all(simd, self.data);
    }
}

/// Finishes an inverse transform of length 4q whose last q values were left at zero.
///
/// The other values are those at the roots of M = (x^2q − 1)(x^q − w), where w² = −1. So the inverse is the product
/// modulo M, and a product of at most 3q entries is its remainder by M = x^3q − w·x^2q − x^q + w.
struct Shorten<'a>(&'a mut [f64]);

impl Kernel for Shorten<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (data, w) = (self.0, TWIDDLES[0].get::<S, 1>(simd, 1));
        let quarter = data.len() / 4;
        for place in (0..quarter).step_by(S::f64s::LEN) {
            let top = load(simd, data, 3 * quarter + place);
            let turned = times::<S>(top, w);
            for (at, change) in [(place, -turned), (quarter + place, top), (2 * quarter + place, turned)] {
                store::<S>(DIVISOR.remainders::<S>(load(simd, data, at) + change), data, at);
            }
        }
    }
}

struct Forward<'a> {
    data: &'a mut [f64],
    used: usize,
}

impl Kernel for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        transform::<S, false>(simd, self.data, 0, self.used);
    }
}

struct Backward<'a> {
    a: &'a mut [f64],
    b: &'a mut [f64],
    divides: bool,
    /// The length of the whole transform, how many of its values are used, and where this block of it starts.
    length: usize,
    used: usize,
    offset: usize,
}

impl Kernel for Backward<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self { a, b, divides, length, used, offset } = self;
        let (known, others) = a.split_at_mut(used.saturating_sub(offset).min(b.len()));
        others.fill(0.0);
        let scale = S::f64s::splat(simd, -(((PRIME - 1) / length as u64) as f64));
        if !divides {
            for (a, b) in known.chunks_exact_mut(S::f64s::LEN).zip(b.chunks_exact(S::f64s::LEN)) {
                let product = times::<S>(load(simd, a, 0), DIVISOR.remainders::<S>(load(simd, b, 0)));
                times::<S>(product, scale).store_slice(a);
            }
        } else if !divide_values(simd, a, b, scale) {
            return false;
        }
        transform::<S, true>(simd, a, offset, used);
        if a.len() == length {
            DIVISOR.reduce_all(simd, a);
        }
        true
    }
}

/// Sets each `a` to `scale·a/b`, with one inversion for each lane. False if some `b` is zero.
#[inline(always)]
fn divide_values<S: Simd>(simd: S, a: &mut [f64], b: &[f64], scale: S::f64s) -> bool {
    let (lanes, mut running) = (S::f64s::LEN, S::f64s::splat(simd, 1.0));
    // The way up multiplies each entry by the divisors before it. The way down divides it by those and its own.
    for down in [false, true] {
        for step in (0..a.len()).step_by(lanes) {
            let at = if down { a.len() - lanes - step } else { step };
            store::<S>(times::<S>(load(simd, a, at), DIVISOR.remainders::<S>(running)), a, at);
            running = times::<S>(running, DIVISOR.remainders::<S>(load(simd, b, at)));
        }
        if !down {
            let inverse = |lane| {
                power(cast::whole(running[lane]).rem_euclid(PRIME.cast_signed()).cast_unsigned(), PRIME - 2) as f64
            };
            running = times::<S>(S::f64s::from_fn(simd, inverse), scale);
        }
    }
    (0..lanes).all(|lane| DIVISOR.remainder(running[lane]) != 0.0)
}
