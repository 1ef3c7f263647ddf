//! Polynomials modulo a power of a [`Small`] prime, written in that prime's balanced digits.
//!
//! Each digit of all the coefficients forms a plane of doubles. Reducing modulo a power of the prime drops planes,
//! dividing by one skips them, and a product is one exact convolution followed by carries, all in SIMD lanes.
//! No big integer is touched between the conversions. Cost of a product of n coefficients of k digits: O(nk log nk).

use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use fearless_simd::{Simd, prelude::*};

use super::lanes::{self, Divisor, MARGIN, ROUNDER, load, store};
use super::radix::Powers;
use super::transform::{CAPACITY, Cyclic, LONGEST};
use super::{Ring, Small};
use crate::context::Context;
use crate::error::Result;
use crate::integer::{Words, is_negative};
use crate::simd::{Kernel, dispatch};
use crate::table::zeros;

/// Starting the product of two planes takes as long as this many multiply-adds in lanes.
const PLANE_OVERHEAD: u64 = 200;

/// A polynomial with a fixed number of coefficients, of which the top ones may be zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Digits {
    width: usize,
    /// The planes, least significant first.
    data: Vec<f64>,
}

impl Digits {
    /// A polynomial of one digit. There must be at least one residue.
    pub fn new(residues: Vec<f64>) -> Self {
        Self { width: residues.len(), data: residues }
    }

    /// From the lowest digits of all `width` coefficients, then all the next ones.
    pub fn from_planes(width: usize, data: Vec<f64>) -> Self {
        Self { width, data }
    }

    pub fn planes(&self) -> &[f64] {
        &self.data
    }

    fn zero(width: usize, precision: usize) -> Self {
        Self { width, data: zeros(width * precision) }
    }

    pub fn from_integers(field: &Small, f: &[IBig], precision: usize, context: &Context) -> Result<Self> {
        if precision == 1 {
            return Ok(Self::new(field.reduce_all(f)));
        }
        let powers = Powers::new(field, precision);
        let modulus = UBig::from(field.prime()).pow(precision);
        let (mut result, mut digits) = (Self::zero(f.len(), precision), zeros(precision));
        for (index, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let size = c.unsigned_abs();
            if Words::unsigned(&size).len() > 2 {
                context.check()?;
            }
            powers.expand(if size < modulus { size } else { size % &modulus }, &mut digits);
            let sign = if is_negative(c) { -1.0 } else { 1.0 };
            result.data[index..]
                .iter_mut()
                .step_by(f.len())
                .zip(&digits)
                .for_each(|(to, &d)| *to = sign * f64::from(d));
        }
        Ok(result.carried(field))
    }

    /// The coefficients of least absolute value.
    pub fn to_integers(&self, field: &Small, context: &Context) -> Result<Vec<IBig>> {
        let (powers, mut digits) = (Powers::new(field, self.precision()), Vec::new());
        let mut coefficient = |index| {
            digits.clear();
            digits.extend(self.digits(index));
            super::dense::trim(&mut digits);
            if digits.len() > Powers::RUN {
                context.check()?;
            }
            Ok(powers.collect(&digits))
        };
        (0..self.width).map(&mut coefficient).collect()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of digits.
    pub fn precision(&self) -> usize {
        self.data.len() / self.width
    }

    /// The polynomial modulo the prime.
    pub fn residues(&self) -> &[f64] {
        &self.data[..self.width]
    }

    /// The digits of one coefficient, least significant first.
    pub fn digits(&self, index: usize) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator {
        self.data[index..].iter().step_by(self.width).copied()
    }

    /// The planes below `precision`.
    fn low(&self, precision: usize) -> &[f64] {
        &self.data[..self.data.len().min(precision * self.width)]
    }

    /// The quotient by the prime to the power `places`, rounded.
    pub fn without_low(mut self, places: usize) -> Self {
        self.data.drain(..places * self.width);
        self
    }

    /// Puts the digits of `high`, as those of the top coefficients, above the present ones.
    pub fn append(&mut self, high: &Self) {
        for plane in high.data.chunks_exact(high.width) {
            self.data.resize(self.data.len() + self.width - high.width, 0.0);
            self.data.extend_from_slice(plane);
        }
    }

    /// The coefficients in `window`, to `precision` digits.
    pub fn window(&self, window: Range<usize>, precision: usize) -> Self {
        let mut part = Self::zero(window.len(), precision);
        let kept = window.start.min(self.width)..window.end.min(self.width);
        for (to, from) in part.data.chunks_exact_mut(window.len()).zip(self.data.chunks_exact(self.width)) {
            to[..kept.len()].copy_from_slice(&from[kept.clone()]);
        }
        part
    }

    pub fn reversed(mut self) -> Self {
        self.data.chunks_exact_mut(self.width).for_each(<[f64]>::reverse);
        self
    }

    pub fn negated(mut self) -> Self {
        self.data.iter_mut().for_each(|digit| *digit = -*digit);
        self
    }

    /// The difference from a polynomial of the same shape.
    pub fn minus(mut self, field: &Small, other: &Self) -> Self {
        self.data.iter_mut().zip(&other.data).for_each(|(a, b)| *a -= b);
        self.carried(field)
    }

    /// Multiplies each coefficient by the weight of its index, which must be below 2²⁸.
    pub fn weighted(mut self, field: &Small, weight: impl Fn(usize) -> usize) -> Self {
        for plane in self.data.chunks_exact_mut(self.width) {
            plane.iter_mut().enumerate().for_each(|(index, digit)| *digit *= weight(index) as f64);
        }
        self.carried(field)
    }

    fn carried(mut self, field: &Small) -> Self {
        dispatch(field.level, Carry { divisor: field.divisor, digits: &mut self });
        self
    }

    /// The coefficients in `window` of the product, to `precision` digits.
    pub fn times(&self, field: &Small, other: &Self, window: Range<usize>, precision: usize) -> Self {
        let (a, b) = if self.width <= other.width { (self, other) } else { (other, self) };
        let (m, n) = (a.width.min(window.end), b.width.min(window.end));
        let (low_a, low_b) = (a.low(precision), b.low(precision));
        let (j, k) = (low_a.len() / a.width, low_b.len() / b.width);
        let half = field.divisor.value / 2.0;
        if (m * j.min(k)) as f64 * half * half > CAPACITY {
            // By Cauchy and Schwarz, no sum passes the product of the norms.
            let squares = [low_a, low_b].map(|digits| dispatch(field.level, SquaredNorm(digits)));
            if squares[0] * squares[1] > CAPACITY * CAPACITY {
                let (large, small) = if squares[0] > squares[1] { (a, b) } else { (b, a) };
                return large.times_in_two_parts(field, small, window, precision);
            }
        }
        let mut product = Self::zero(window.len(), precision);
        // Laid end to end, the planes make one sequence. What spills out of one lands on the unwanted start of the next.
        let stride = (m + n - 1).saturating_sub(window.start).max(window.end);
        let needed = stride * (j + k - 1);
        let by_planes =
            lanes::terms(j, k, 0..precision) * (lanes::terms(m, n, window.clone()) + 8 * m as u64 + PLANE_OVERHEAD);
        let direct = lanes::terms(j * stride, k * stride, 0..precision * stride)
            + (32 * j + 16 * k) as u64 * stride as u64
            + PLANE_OVERHEAD;
        let by_transform = if needed <= LONGEST { Cyclic::cost(needed) } else { u64::MAX };
        if by_planes <= direct.min(by_transform) {
            dispatch(field.level, Planewise { a, b, first: window.start, product: &mut product });
            return product.carried(field);
        }
        let lay_out = |(first, second): (&mut [f64], &mut [f64])| {
            for (to, from, width, kept) in [(first, low_a, a.width, m), (second, low_b, b.width, n)] {
                for (to, from) in to.chunks_mut(stride).zip(from.chunks_exact(width)) {
                    to[..kept].copy_from_slice(&from[..kept]);
                }
            }
        };
        let (mut cyclic, mut flat);
        let sums = if by_transform < direct {
            cyclic = Cyclic::new(needed);
            lay_out(cyclic.operands());
            &cyclic.multiply(field.level)[..needed]
        } else {
            let [mut first, mut second] = [j, k].map(|planes| Self::zero(planes * stride, 1));
            lay_out((&mut first.data, &mut second.data));
            flat = Self::zero(needed.min(precision * stride), 1);
            dispatch(field.level, Planewise { a: &first, b: &second, first: 0, product: &mut flat });
            &flat.data
        };
        for (to, from) in product.data.chunks_exact_mut(window.len()).zip(sums.chunks_exact(stride)) {
            to.copy_from_slice(&from[window.clone()]);
        }
        product.carried(field)
    }

    /// The product when the sums would not be exact: each digit of `self` is cut in two.
    fn times_in_two_parts(&self, field: &Small, other: &Self, window: Range<usize>, precision: usize) -> Self {
        let digits = self.low(precision);
        let radix = digits.iter().fold(4.0f64, |largest, digit| largest.max(digit.abs())).sqrt().ceil();
        let high: Vec<f64> = digits.iter().map(|digit| (digit / radix + ROUNDER) - ROUNDER).collect();
        let low = digits.iter().zip(&high).map(|(digit, high)| digit - high * radix).collect();
        let [mut high, low] =
            [high, low].map(|data| Self { width: self.width, data }.times(field, other, window.clone(), precision));
        high.data.iter_mut().zip(low.data).for_each(|(high, low)| *high = *high * radix + low);
        high.carried(field)
    }

    /// Takes `self`, the inverse of `unit` under `multiply`, to `precision` digits by Newton's method.
    pub fn refine_inverse(
        &mut self,
        unit: &Self,
        precision: usize,
        multiply: &impl Fn(&Self, &Self, usize) -> Result<Self>,
    ) -> Result<()> {
        if self.precision() < precision {
            self.refine_inverse(unit, precision.div_ceil(2), multiply)?;
            let known = self.precision();
            let excess = multiply(unit, self, precision)?.without_low(known);
            self.append(&multiply(self, &excess, precision - known)?.negated());
        }
        Ok(())
    }
}

struct SquaredNorm<'a>(&'a [f64]);

impl Kernel for SquaredNorm<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> f64 {
        lanes::dot(simd, self.0, self.0)
    }
}

struct Planewise<'a> {
    a: &'a Digits,
    b: &'a Digits,
    first: usize,
    product: &'a mut Digits,
}

impl Kernel for Planewise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { a, b, first, product } = self;
        let (mut stack, mut heap) = (None, Vec::new());
        let padded = lanes::padded_zeros(b.width, &mut stack, &mut heap);
        for (place, plane) in b.low(product.precision()).chunks_exact(b.width).enumerate() {
            padded[MARGIN..MARGIN + b.width].copy_from_slice(plane);
            let sums = product.data[place * product.width..].chunks_exact_mut(product.width);
            for (other, sums) in a.data.chunks_exact(a.width).zip(sums) {
                lanes::add_product(simd, other, padded, first, sums);
            }
        }
    }
}

struct Carry<'a> {
    divisor: Divisor,
    digits: &'a mut Digits,
}

impl Kernel for Carry<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (divisor, width, lanes) = (self.divisor, self.digits.width, S::f64s::LEN);
        let mut rest = &mut self.digits.data[..];
        while rest.len() > width {
            let (plane, above) = rest.split_at_mut(width);
            for at in (0..width / lanes).map(|vector| vector * lanes) {
                let sum = load(simd, plane, at);
                let carry = sum.mul_add(divisor.reciprocal, ROUNDER) - ROUNDER;
                store::<S>(carry.mul_add(-divisor.value, sum), plane, at);
                store::<S>(load(simd, above, at) + carry, above, at);
            }
            for at in width - width % lanes..width {
                let carry = divisor.quotient(plane[at]);
                plane[at] -= carry * divisor.value;
                above[at] += carry;
            }
            rest = above;
        }
        divisor.reduce_all(simd, rest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::{multiply, tests::draw};
    use crate::simd::levels;

    #[test]
    fn products_agree_with_big_integers_by_every_route() {
        let (context, mut random) = (Context::default(), Random::new(5));
        for (level, prime) in levels().into_iter().flat_map(|level| [3, 65_537, 8_388_593].map(|prime| (level, prime)))
        {
            let field = Small::new(prime, level);
            for (m, n, precision) in
                [(1, 1, 1), (3, 9, 2), (20, 70, 3), (2, 3, 20), (2, 3, 150), (40, 33, 21), (400, 300, 2)]
            {
                let convert = |f: &[IBig]| Digits::from_integers(&field, f, precision, &context).unwrap();
                let (f, g) = (draw(&mut random, m, 25 * precision), draw(&mut random, n, 25 * precision));
                let product = convert(&multiply(&f, &g, &context).unwrap());
                assert_eq!(convert(&product.to_integers(&field, &context).unwrap()), product);
                for window in [0..m + n + 1, 0..n, m - 1..m + n / 2] {
                    let found = convert(&f).times(&field, &convert(&g), window.clone(), precision);
                    assert_eq!(found, product.window(window, precision), "{prime} {m} {n}");
                }
            }
        }
    }
}
