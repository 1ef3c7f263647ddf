//! Sixteen complex numbers of any length, side by side in SIMD lanes, with no allocation for an operation.
//!
//! A number is a row of signed digits in base 2²⁴, each an integer in a double. Sums of their products stay below 2⁵³,
//! so the arithmetic is exact, with or without a fused multiply-add. All that is lost is the columns that the caller
//! cuts off. The sixteen share their places, and the window of places in use floats with their size.

use dashu_base::Sign;
use dashu_int::IBig;
use fearless_simd::{Simd, f64x8, prelude::*};

use super::Point;
use crate::cast::{Narrow, whole};
use crate::integer::{Words, from_words};

pub(super) const LANES: usize = 16;
pub(super) const DIGIT_BITS: i64 = 24;
const BASE: i64 = 1 << DIGIT_BITS;
/// The complex products that a sum can take: each adds at most 2⁴⁷ to a part.
const ROOM: usize = 60;

/// One complex number: the real and imaginary digits from the place `low` up, each at most 2²³ in size.
#[derive(Clone, Debug, Default)]
pub(super) struct WideDigits {
    low: i64,
    digits: Vec<[f64; 2]>,
}

impl WideDigits {
    pub fn of(z: &Point) -> Self {
        let zeros = [&z.re, &z.im].into_iter().filter_map(IBig::trailing_zeros).min();
        let Some(zeros) = zeros else { return Self::default() };
        let low = (z.exponent + zeros.narrow::<i64>()).div_euclid(DIGIT_BITS);
        let first = low * DIGIT_BITS - z.exponent;
        let mut digits = vec![[0.0; 2]; ((z.bits().narrow::<i64>() + 1 - first) / DIGIT_BITS + 1).narrow()];
        for (part, n) in [&z.re, &z.im].into_iter().enumerate() {
            let (sign, words) = Words::signed(n);
            let word = |index: i64| usize::try_from(index).map_or(0, |i| u128::from(words.get(i)));
            let mut carry = 0;
            for (digit, bit) in digits.iter_mut().zip((first..).step_by(DIGIT_BITS.narrow())) {
                let pair = word(bit >> 6) | word((bit >> 6) + 1) << 64;
                let value = (pair >> (bit & 63) & ((1 << DIGIT_BITS) - 1)).narrow::<i64>() + carry;
                carry = i64::from(value > BASE / 2);
                digit[part] = (if sign == Sign::Negative { carry * BASE - value } else { value - carry * BASE }) as f64;
            }
        }
        while digits.pop_if(|digit| *digit == [0.0; 2]).is_some() {}
        Self { low, digits }
    }

    fn end(&self) -> i64 {
        self.low + self.digits.len().narrow::<i64>()
    }
}

/// One place of all the numbers: the real digits, then the imaginary ones.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
struct Row([[f64; 8]; 4]);

#[derive(Clone, Default)]
pub(super) struct Wide {
    low: i64,
    rows: Vec<Row>,
}

impl Wide {
    /// Up to [`LANES`] numbers. The other lanes are zero.
    pub fn gather<'a>(numbers: impl Iterator<Item = &'a WideDigits> + Clone) -> Self {
        let nonzero = numbers.clone().filter(|number| !number.digits.is_empty());
        let low = nonzero.clone().map(|number| number.low).min().unwrap_or(0);
        let mut rows = vec![Row::default(); nonzero.map(|number| number.end() - low).max().unwrap_or(0).narrow()];
        for (lane, number) in numbers.enumerate() {
            for (place, digit) in (number.low - low..).zip(&number.digits) {
                let row = &mut rows[place.narrow::<usize>()].0;
                (row[lane / 8][lane % 8], row[2 + lane / 8][lane % 8]) = (digit[0], digit[1]);
            }
        }
        Self { low, rows }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn lane(&self, lane: usize) -> Point {
        let [re, im] = [0, 2].map(|part| {
            let digits = self.rows.iter().map(|row| whole(row.0[part + lane / 8][lane % 8]));
            let sign = digits.clone().rev().find(|&digit| digit != 0).map_or(1, i64::signum);
            let (mut words, mut borrow) = (vec![0u64; self.len() * 3 / 8 + 2], 0);
            for (digit, bit) in digits.zip((0usize..).step_by(DIGIT_BITS.narrow())) {
                let value = sign * digit + borrow;
                borrow = value >> DIGIT_BITS;
                let pair = (value & (BASE - 1)).narrow::<u128>() << (bit % 64);
                words[bit / 64] |= (pair & u128::from(u64::MAX)).narrow::<u64>();
                words[bit / 64 + 1] |= (pair >> 64).narrow::<u64>();
            }
            IBig::from_parts(if sign < 0 { Sign::Negative } else { Sign::Positive }, from_words(&words))
        });
        Point { re, im, exponent: self.low * DIGIT_BITS }
    }

    /// The place for [`Wide::set_sum`] at which it loses less than 2^`error`, with at most `pairs` of digits in a column.
    #[inline(always)]
    pub fn place(error: f64, pairs: usize) -> i64 {
        // The first column that is cut holds under pairs·2⁴⁷ in each part, and all the later ones far less.
        let lost = DIGIT_BITS + i64::from((pairs + 1).ilog2()) + 1;
        (whole(error) - 1 - lost).div_euclid(DIGIT_BITS)
    }

    /// Becomes the `addend` plus the `products`, without the columns below the place `low`.
    #[inline(always)]
    pub fn set_sum<S: Simd>(&mut self, simd: S, low: i64, addend: &WideDigits, products: &[(&Self, &Self)]) {
        let (mut first, mut end) =
            if addend.digits.is_empty() { (i64::MAX, i64::MIN) } else { (addend.low, addend.end()) };
        for (a, b) in products.iter().filter(|(a, b)| a.len() > 0 && b.len() > 0) {
            first = first.min(a.low + b.low);
            end = end.max(a.low + b.low + (a.len() + b.len() - 1).narrow::<i64>());
        }
        self.rows.clear();
        self.low = if first < end { first.max(low) } else { 0 };
        let zero = f64x8::splat(simd, 0.0);
        let mut carry = [zero; 4];
        for place in self.low..end {
            let digit = usize::try_from(place - addend.low).ok().and_then(|index| addend.digits.get(index));
            let [re, im] = digit.copied().unwrap_or_default();
            let (re, im) = (f64x8::splat(simd, re), f64x8::splat(simd, im));
            let (mut sum, mut high, mut room) = ([re, re, im, im], [zero; 4], ROOM);
            for (a, b) in products {
                let Ok(count) = usize::try_from(place + 1 - a.low - b.low) else { continue };
                let (mut from, to) = (count.saturating_sub(b.len()), count.min(a.len()));
                while from < to {
                    if room == 0 {
                        split(&mut sum, &mut high);
                        room = ROOM;
                    }
                    let stop = to.min(from + room);
                    for (x, y) in a.rows[from..stop].iter().zip(b.rows[count - stop..count - from].iter().rev()) {
                        add_product(simd, &mut sum, x, y);
                    }
                    (from, room) = (stop, room - (stop - from));
                }
            }
            for k in 0..4 {
                sum[k] += carry[k];
            }
            self.push(sum, &mut high);
            carry = high;
        }
        while (carry[0].abs() + carry[1].abs() + carry[2].abs() + carry[3].abs()).simd_gt(zero).any_true() {
            let sum = std::mem::replace(&mut carry, [zero; 4]);
            self.push(sum, &mut carry);
        }
        while let Some(Row(row)) = self.rows.last()
            && (load(simd, &row[0]).abs() + load(simd, &row[1]).abs() + load(simd, &row[2]).abs())
                .simd_eq(-load(simd, &row[3]).abs())
                .all_true()
        {
            self.rows.pop();
        }
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, mut sum: [f64x8<S>; 4], carry: &mut [f64x8<S>; 4]) {
        split(&mut sum, carry);
        self.rows.push(Row([*sum[0], *sum[1], *sum[2], *sum[3]]));
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, digits: &[f64; 8]) -> f64x8<S> {
    f64x8::from_slice(simd, digits)
}

#[inline(always)]
fn add_product<S: Simd>(simd: S, sum: &mut [f64x8<S>; 4], x: &Row, y: &Row) {
    for half in 0..2 {
        let (a, b) = (load(simd, &x.0[half]), load(simd, &x.0[2 + half]));
        let (c, d) = (load(simd, &y.0[half]), load(simd, &y.0[2 + half]));
        sum[half] = (-b).mul_add(d, a.mul_add(c, sum[half]));
        sum[2 + half] = b.mul_add(c, a.mul_add(d, sum[2 + half]));
    }
}

/// Leaves a digit in `sum`, and adds the rest to `carry`.
#[inline(always)]
fn split<S: Simd>(sum: &mut [f64x8<S>; 4], carry: &mut [f64x8<S>; 4]) {
    /// Adding this rounds to an integer.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    for k in 0..4 {
        let high = sum[k].mul_add(1.0 / BASE as f64, ROUNDER) - ROUNDER;
        sum[k] = high.mul_add(-BASE as f64, sum[k]);
        carry[k] += high;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;
    use crate::simd::{self, Kernel};

    struct Square<'a>(&'a Wide, i64);

    impl Kernel for Square<'_> {
        type Output = Wide;

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> Wide {
            let mut square = Wide::default();
            square.set_sum(simd, self.1, &WideDigits::default(), &[(self.0, self.0)]);
            square
        }
    }

    #[test]
    fn products_are_exact_above_the_cut_even_with_the_largest_digits() {
        let mut random = Random::new(3);
        let largest = (0..200).fold(IBig::ZERO, |n, _| n * BASE + BASE / 2);
        let mut points = vec![Point::integer(largest.clone(), largest.clone()), Point::default()];
        points.push(Point::integer(largest.clone(), -largest));
        points.extend([1, 23, 24, 25, 63, 64, 65, 500, 3000].map(|bits| {
            let parts = draw(&mut random, 2, bits);
            Point { re: parts[0].clone(), im: parts[1].clone(), exponent: random.nonzero(100) }
        }));
        let digits: Vec<WideDigits> = points.iter().map(WideDigits::of).collect();
        let wide = Wide::gather(digits.iter());
        for level in simd::levels() {
            let cut = Wide::place(2000.0, wide.len());
            let [exact, cut] = [-1000, cut].map(|low| simd::dispatch(level, Square(&wide, low)));
            for (lane, z) in points.iter().enumerate() {
                let square =
                    Point { re: &z.re * &z.re - &z.im * &z.im, im: 2 * &z.re * &z.im, exponent: 2 * z.exponent };
                assert!(wide.lane(lane).minus(z).is_zero() && exact.lane(lane).minus(&square).is_zero());
                assert!(cut.lane(lane).minus(&square).log2() < 2000.0);
            }
        }
    }
}
