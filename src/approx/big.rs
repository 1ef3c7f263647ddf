//! Floating point of any precision and range: a big integer times a power of two.
//!
//! A result has the precision of its more precise operand and is truncated, so its relative error is below
//! 2^(2 − precision). Correct rounding, which costs general-purpose crates several times as much, is not needed.

use dashu_int::IBig;
use fearless_simd::{Fallback, Level, Simd};

use super::batch::Batch;
use super::number::scale;
use super::{Arithmetic, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::simd::Kernel;
use crate::{cost, integer};

const LEAST_PRECISION: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Big {
    pub mantissa: IBig,
    pub exponent: i64,
    precision: usize,
}

/// `n·2^by`, rounded down.
#[inline]
pub(super) fn shifted(n: &IBig, by: i64) -> IBig {
    match by {
        _ if n.is_zero() => IBig::ZERO,
        0.. => n << by.narrow::<usize>(),
        _ => n >> usize::try_from(by.unsigned_abs()).unwrap_or(usize::MAX).min(integer::bits(n)),
    }
}

impl Big {
    fn new(mut mantissa: IBig, exponent: i64, precision: usize) -> Self {
        let precision = precision.max(LEAST_PRECISION);
        let excess = integer::bits(&mantissa).saturating_sub(precision);
        if excess > 0 {
            mantissa >>= excess;
        }
        // A diverging iteration must not overflow the exponent. Held to 2⁶⁰, two of them add up safely.
        let exponent =
            if mantissa.is_zero() { 0 } else { (exponent + excess.narrow::<i64>()).clamp(-1 << 60, 1 << 60) };
        Self { mantissa, exponent, precision }
    }

    /// The exponent just above the highest bit.
    pub fn top(&self) -> i64 {
        self.exponent + integer::bits(&self.mantissa).narrow::<i64>()
    }

    fn combine(&self, other: &Self, operation: fn(IBig, IBig) -> IBig) -> Self {
        let precision = self.precision.max(other.precision);
        let exponent = match (self.mantissa.is_zero(), other.mantissa.is_zero()) {
            (true, _) => other.exponent,
            (_, true) => self.exponent,
            _ => self.exponent.min(other.exponent).max(self.top().max(other.top()) - precision.narrow::<i64>() - 2),
        };
        Self::new(operation(self.floor_at(exponent), other.floor_at(exponent)), exponent, precision)
    }

    /// `self / 2^exponent`, rounded down.
    pub fn floor_at(&self, exponent: i64) -> IBig {
        shifted(&self.mantissa, self.exponent - exponent)
    }
}

impl Complex<Big> {
    /// The root of a nonzero number whose argument is about `argument`/`order`, to so many `bits`, by Newton's method.
    pub fn root(&self, order: usize, argument: f64, bits: usize, context: &Context) -> Result<Self> {
        if order == 1 {
            return Ok(self.clone());
        }
        let size = self.log2() / order as f64;
        let precision = bits + 16;
        let scale = Big::from_integer(&IBig::ONE, whole(size.floor()), precision);
        let mut root = Self::polar((size - size.floor()).exp2(), argument / order as f64, precision).scale(&scale);
        let share = Big::from_f64(order as f64, precision).recip();
        // The start has 16 good bits or more, and each step doubles them.
        for _ in 3..bits.ilog2() {
            context.check()?;
            root = root.sub(&root.sub(&self.mul(&root.pow(order - 1).recip())).scale(&share));
        }
        Ok(root)
    }
}

impl Arithmetic for Big {
    #[inline(never)]
    fn add(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    #[inline(never)]
    fn sub(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b)
    }

    #[inline(never)]
    fn mul(&self, other: &Self) -> Self {
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent, self.precision.max(other.precision))
    }

    #[inline(never)]
    fn neg(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }

    #[inline(never)]
    fn recip(&self) -> Self {
        if self.mantissa.is_zero() {
            return Self::new(IBig::ONE, 1 << 40, self.precision);
        }
        let shift = integer::bits(&self.mantissa) + self.precision;
        Self::new((IBig::ONE << shift) / &self.mantissa, -self.exponent - shift.narrow::<i64>(), self.precision)
    }

    #[inline(never)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self.add(&a.mul(b))
    }

    #[inline(never)]
    fn sub_product(&self, a: &Self, b: &Self) -> Self {
        self.sub(&a.mul(b))
    }
}

impl Real for Big {
    type Lanes<S: Simd> = Batch;
    const IS_LONG: bool = true;
    const NANOSECONDS: f64 = cost::BIG_PRODUCT;

    fn from_f64(value: f64, precision: usize) -> Self {
        if !value.is_normal() {
            return Self::new(IBig::ZERO, 0, precision);
        }
        let exponent = (value.to_bits() >> 52 & 0x7ff).narrow::<i64>() - 1075;
        Self::new(IBig::from(whole(scale(value, -exponent))), exponent, precision)
    }

    fn from_integer(n: &IBig, shift: i64, precision: usize) -> Self {
        Self::new(n.clone(), shift, precision)
    }

    fn to_f64(&self) -> f64 {
        f64::from_integer(&self.mantissa, self.exponent, 0)
    }

    fn to_big(&self) -> Big {
        self.clone()
    }

    fn dispatch<K: Kernel>(_: Level, kernel: K) -> K::Output {
        kernel.run(Fallback::new())
    }

    fn log2(&self) -> f64 {
        integer::log2(&self.mantissa) + self.exponent as f64
    }

    fn nearest(&self) -> (IBig, f64) {
        if self.top() > self.precision.narrow::<i64>() {
            return (IBig::ZERO, f64::NAN);
        }
        let nearest = (self.floor_at(-1) + IBig::ONE) >> 1usize;
        let distance = self.sub(&Self::from_integer(&nearest, 0, self.precision + 1)).to_f64().abs();
        (nearest, distance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_its_precision_at_any_scale() {
        let n = -IBig::from(3).pow(300);
        for shift in [-100_000, 0, 100_000] {
            let divisor = Big::from_integer(&IBig::from(7), shift, 500);
            let (back, distance) = Big::from_integer(&n, 0, 500).mul(&divisor.recip()).mul(&divisor).nearest();
            assert_eq!(back, n);
            assert!(distance < 1e-6);
        }
        let tiny = Big::from_integer(&IBig::NEG_ONE, -1 << 50, 100);
        assert_eq!(Big::from_f64(-2.75, 100).add(&tiny).nearest().0, IBig::from(-3));
        assert!(Big::from_integer(&n, 0, 100).nearest().1.is_nan());
    }
}
