//! The number-theoretic transform and its inverse, in SIMD doubles.
//!
//! Arithmetic is modulo one prime just below 2⁵⁰. A fused multiply-add recovers the rounding error of each
//! product, so every step is exact (van der Hoeven, Lecerf and Quintin, *Modular SIMD arithmetic in Mathemagix*).
//! Without one, the operands are cut into halves whose products are exact.
//! Values are left unreduced, within four times the prime. Cost: O(n log n).

use fearless_simd::{Simd, prelude::*};

use crate::modular::lanes::{Divisor, load, store};

pub(crate) const PRIME: u64 = 31_541_153 * LONGEST as u64 + 1;
pub(super) const DIVISOR: Divisor = Divisor::new(PRIME);
/// A root of unity of order [`LONGEST`].
pub(super) const ROOT: u64 = 984_230_050_340_180;

/// The longest transform.
pub(in crate::modular) const LONGEST: usize = 1 << 25;
/// The shortest transform: four pairs of the widest vectors.
pub(super) const SHORTEST: usize = 64;
/// Blocks of this length are finished while they are in the first-level cache.
const CACHED: usize = 2048;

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

pub(super) const fn power(base: u64, exponent: u64) -> u64 {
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

/// The square root of −1 by which the transform splits `x^2q + 1`.
#[inline(always)]
pub(super) fn quarter_turn<S: Simd>(simd: S) -> S::f64s {
    TWIDDLES[0].get::<S, 1>(simd, 1)
}

#[inline(always)]
pub(super) fn times<S: Simd>(a: S::f64s, w: S::f64s) -> S::f64s {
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
pub(super) fn halves<S: Simd>(simd: S, data: &mut [f64]) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (low, high) in low.chunks_exact_mut(S::f64s::LEN).zip(high.chunks_exact_mut(S::f64s::LEN)) {
        let (a, b) = (load(simd, low, 0), load(simd, high, 0));
        (a + b).store_slice(low);
        (a - b).store_slice(high);
    }
}

/// Two levels on block number `index`.
#[inline(always)]
pub(super) fn quarters<S: Simd, const BACK: bool>(simd: S, block: &mut [f64], index: usize) {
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
pub(super) fn transform<S: Simd, const BACK: bool>(simd: S, data: &mut [f64], offset: usize, used: usize) {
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
