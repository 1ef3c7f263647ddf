//! Exact products of long integer sequences: transform both, multiply the values, and transform back.

mod butterflies;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, Simd, prelude::*};

pub(super) use self::butterflies::LONGEST;
pub(crate) use self::butterflies::PRIME;
use self::butterflies::{DIVISOR, SHORTEST, halves, power, quarter_turn, quarters, times, transform};
use super::lanes::{load, store};
use crate::cast;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::{Kernel, dispatch};

/// The results must be below this in absolute value.
pub(crate) const CAPACITY: f64 = 0.49 * PRIME as f64;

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
        // The last levels work on whole runs of `SHORTEST` values, so a shorter quarter cannot be left out.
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
        assert_eq!(self.used, self.length, "a quotient needs every value");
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
/// The other values are those at the roots of M = (x^2q − 1)(x^q − w), where w² = −1. So the inverse is congruent to
/// the product modulo M = x^3q − w·x^2q − x^q + w. This takes its remainder by M, which is the product itself if that
/// has at most 3q entries.
struct Shorten<'a>(&'a mut [f64]);

impl Kernel for Shorten<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (data, w) = (self.0, quarter_turn(simd));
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
