//! For each row, the product of its differences from the other nodes, and the least of them. The rows are in lanes.
//!
//! The proof rests on these, so they use only operations that IEEE 754 rounds correctly.

use fearless_simd::{Select, Simd, prelude::*};

use crate::cast::Narrow;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::{self, Kernel};

/// The rows in one call of the kernel.
const BLOCK: usize = 32;
/// So many differences, each within 2^±202, can be multiplied before the exponent must be taken out.
const RUN: usize = 4;
const BIAS: u64 = 1023;

/// The offset of a node, as a sum of two doubles in each part, over 2^`drawn`.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub high: [f64; 2],
    pub low: [f64; 2],
    pub drawn: i64,
    /// The logarithm of the offset, at the scale of the frame.
    pub top: i64,
}

pub(super) struct Found {
    /// The product is this times 2^`exponent`.
    pub product: [f64; 2],
    pub exponent: i64,
    pub nearest_square: f64,
}

pub(super) fn at(rows: &[usize], columns: &[Column], context: &Context) -> Result<Vec<Found>> {
    let work = cost::approx::PAIR * rows.len() as f64 * columns.len() as f64;
    let block = |rows| context.check().map(|()| simd::dispatch(context.level, Products { rows, columns }));
    Ok(context.map(rows.chunks(BLOCK), work, block)?.into_iter().flatten().collect())
}

struct Products<'a> {
    rows: &'a [usize],
    columns: &'a [Column],
}

impl Kernel for Products<'_> {
    type Output = Vec<Found>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<Found> {
        let mut found = Vec::with_capacity(self.rows.len());
        let zero = S::f64s::splat(simd, 0.0);
        let one = S::f64s::splat(simd, 1.0);
        let far = S::f64s::splat(simd, f64::MAX);
        for rows in self.rows.chunks(S::f64s::LEN) {
            let row = |lane: usize| rows[lane.min(rows.len() - 1)];
            let own = |lane: usize| &self.columns[row(lane)];
            let high =
                [S::f64s::from_fn(simd, |lane| own(lane).high[0]), S::f64s::from_fn(simd, |lane| own(lane).high[1])];
            let low =
                [S::f64s::from_fn(simd, |lane| own(lane).low[0]), S::f64s::from_fn(simd, |lane| own(lane).low[1])];
            let mut ahead = S::f64s::from_fn(simd, |lane| row(lane) as f64);
            let mut re = one;
            let mut im = zero;
            let mut nearest = far;
            let mut exponents = S::u64s::splat(simd, 0);
            for run in self.columns.chunks(RUN) {
                for column in run {
                    let itself = ahead.simd_eq(zero);
                    let x = (high[0] - column.high[0]) + (low[0] - column.low[0]);
                    let y = (high[1] - column.high[1]) + (low[1] - column.low[1]);
                    nearest = nearest.min(itself.select(far, x.mul_add(x, y * y)));
                    let x = itself.select(one, x);
                    (re, im) = (re.mul_sub(x, im * y), re.mul_add(y, im * x));
                    ahead -= one;
                }
                let exponent = re.abs().max(im.abs()).to_bits() >> 52;
                let scale = S::f64s::from_bits((S::u64s::splat(simd, 2 * BIAS) - exponent) << 52);
                (re, im, exponents) = (re * scale, im * scale, exponents + exponent);
            }
            let bias = (BIAS * self.columns.len().div_ceil(RUN) as u64).narrow::<i64>();
            for lane in 0..rows.len() {
                let exponent = exponents[lane].narrow::<i64>() - bias;
                found.push(Found { product: [re[lane], im[lane]], exponent, nearest_square: nearest[lane] });
            }
        }
        found
    }
}
