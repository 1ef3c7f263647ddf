//! Double-double numbers: an unevaluated sum of two doubles, good for about 104 bits, alone or in lanes.
//!
//! The error of a sum is relative to the larger operand, which is all that Horner's rule needs.

use crate::cost;
use dashu_int::IBig;
use fearless_simd::{Simd, prelude::*};

use super::number::{Lanes, Vector};
use super::{Arithmetic, Big, Real};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Double<V = f64> {
    high: V,
    low: V,
}

impl Double {
    pub const PRECISION: usize = 104;
}

/// Doubles with a truly fused multiply-add.
pub(crate) trait Fused: Arithmetic + Copy {
    /// `a·b − self`, rounded once.
    fn error_of(self, a: Self, b: Self) -> Self;
    fn constant(self, value: f64) -> Self;
    /// Runs `operation` as a function of its own with this type's instructions, which the optimizer may inline
    /// once it is small. Forcing each operation inline instead gives kernels that take minutes to compile.
    fn apart<R>(self, operation: impl FnOnce() -> R) -> R;
}

impl Fused for f64 {
    #[inline(always)]
    fn error_of(self, a: Self, b: Self) -> Self {
        a.mul_add(b, -self)
    }

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline]
    fn apart<R>(self, operation: impl FnOnce() -> R) -> R {
        operation()
    }
}

impl<S: Simd> Fused for Vector<S> {
    #[inline(always)]
    fn error_of(self, a: Self, b: Self) -> Self {
        Self(crate::simd::fused::<S>(a.0, b.0, -self.0))
    }

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.0.token(), &value)
    }

    #[inline]
    fn apart<R>(self, operation: impl FnOnce() -> R) -> R {
        self.0.token().vectorize(operation)
    }
}

impl<V: Fused> Double<V> {
    #[inline(always)]
    fn normalized(large: V, small: V) -> Self {
        let high = large.add(&small);
        Self { high, low: small.sub(&high.sub(&large)) }
    }
}

impl<V: Fused> Arithmetic for Double<V> {
    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        self.high.apart(
            #[inline(always)]
            || {
                let sum = self.high.add(&other.high);
                let share = sum.sub(&self.high);
                let error = self.high.sub(&sum.sub(&share)).add(&other.high.sub(&share));
                Self::normalized(sum, error.add(&self.low.add(&other.low)))
            },
        )
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        self.high.apart(
            #[inline(always)]
            || {
                let product = self.high.mul(&other.high);
                let error = product.error_of(self.high, other.high);
                Self::normalized(product, error.add_product(&self.high, &other.low).add_product(&self.low, &other.high))
            },
        )
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self { high: self.high.neg(), low: self.low.neg() }
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        self.high.apart(
            #[inline(always)]
            || {
                let guess = self.high.recip();
                let excess = guess.constant(1.0).error_of(guess, self.high).add_product(&guess, &self.low);
                Self::normalized(guess, guess.mul(&excess).neg())
            },
        )
    }
}

impl Real for Double {
    type Lanes<S: Simd> = Double<Vector<S>>;
    const NANOSECONDS: f64 = cost::approx::DOUBLE_DOUBLE;

    #[inline(always)]
    fn from_f64(value: f64, _: usize) -> Self {
        Self { high: value, low: 0.0 }
    }

    fn from_integer(n: &IBig, shift: i64, _: usize) -> Self {
        let value = Big::from_integer(n, shift, 128);
        let high = value.to_f64();
        Self::normalized(high, value.sub(&high.to_big()).to_f64())
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.high
    }

    fn to_big(&self) -> Big {
        Big::from_f64(self.high, 128).add(&self.low.to_big())
    }

    fn nearest(&self) -> (IBig, f64) {
        if self.high.abs() < (1u128 << Self::PRECISION) as f64 {
            self.to_big().nearest()
        } else {
            (IBig::ZERO, f64::NAN)
        }
    }
}

impl<S: Simd> Lanes<S, Double> for Double<Vector<S>> {
    const LEN: usize = Vector::<S>::LEN;
    type Mask = S::mask64s;

    #[inline(always)]
    fn splat(simd: S, value: &Double) -> Self {
        Self { high: Vector::splat(simd, &value.high), low: Vector::splat(simd, &value.low) }
    }

    #[inline(always)]
    fn gather(simd: S, value: impl Fn(usize) -> Double) -> Self {
        Self { high: Vector::gather(simd, |lane| value(lane).high), low: Vector::gather(simd, |lane| value(lane).low) }
    }

    #[inline(always)]
    fn load(simd: S, values: &[Double]) -> Self {
        let values = &values[..Self::LEN];
        Self::gather(simd, |lane| values[lane])
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> Double {
        Double { high: self.high.lane(index), low: self.low.lane(index) }
    }

    #[inline(always)]
    fn below(&self, other: &Self) -> u32 {
        self.high.below(&other.high)
    }

    #[inline(always)]
    fn mask(simd: S, lanes: u32) -> Self::Mask {
        Vector::mask(simd, lanes)
    }

    #[inline(always)]
    fn pick(mask: Self::Mask, set: Self, clear: Self) -> Self {
        Self { high: Vector::pick(mask, set.high, clear.high), low: Vector::pick(mask, set.low, clear.low) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_a_hundred_bits() {
        let n = IBig::from(3).pow(60);
        let seventh = Double::from_f64(7.0, 0).recip();
        let (back, distance) = Double::from_integer(&n, 0, 0).mul(&seventh).mul(&Double::from_f64(7.0, 0)).nearest();
        assert_eq!(back, n);
        assert!(distance < 0.01);
    }
}
