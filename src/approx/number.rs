//! What the kernels need from a number type, and doubles as the first such type.

use std::fmt::Debug;

use dashu_int::IBig;
use fearless_simd::{Level, Select, Simd, prelude::*};

use super::Big;
use crate::cast::{self, Narrow};
use crate::simd::{self, Kernel};
use crate::{cost, integer};

/// The field operations, on one number or on a vector of them.
pub(crate) trait Arithmetic: Clone {
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    /// The reciprocal. That of zero is some useless value, never a panic.
    fn recip(&self) -> Self;

    /// A positive power.
    fn pow(&self, exponent: usize) -> Self {
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power);
            if exponent >> bit & 1 == 1 { square.mul(self) } else { square }
        })
    }

    /// `self + a·b`.
    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        self.add(&a.mul(b))
    }

    /// `self − a·b`.
    #[inline(always)]
    fn sub_product(&self, a: &Self, b: &Self) -> Self {
        self.sub(&a.mul(b))
    }
}

/// A real number. `precision` is in bits, and the types of fixed precision ignore it. The default is zero.
pub(crate) trait Real: Arithmetic + Debug + Default + Send + Sync {
    type Lanes<S: Simd>: Lanes<S, Self>;
    /// Roughly what one multiplication and addition in a kernel costs, at the type's least precision.
    const NANOSECONDS: f64;
    /// Whether long sums of products are worth a conversion to [wide lanes](super::wide).
    const IS_LONG: bool = false;

    fn from_f64(value: f64, precision: usize) -> Self;
    /// `n·2^shift`.
    fn from_integer(n: &IBig, shift: i64, precision: usize) -> Self;
    fn to_f64(&self) -> f64;
    /// The same number, or zero if it is not finite.
    fn to_big(&self) -> Big;

    fn from_big(value: &Big, precision: usize) -> Self {
        Self::from_integer(&value.mantissa, value.exponent, precision)
    }

    /// Runs a kernel in this type's lanes.
    #[inline]
    fn dispatch<K: Kernel>(level: Level, kernel: K) -> K::Output {
        simd::dispatch(level, kernel)
    }

    /// The base-two logarithm of the absolute value.
    fn log2(&self) -> f64 {
        self.to_f64().abs().log2()
    }

    /// The nearest integer and the distance to it, which is not a number if `self` is not finite.
    fn nearest(&self) -> (IBig, f64);
}

/// As many numbers as one instruction handles. Sets of lanes are bits, the first lane lowest.
pub(crate) trait Lanes<S: Simd, T>: Arithmetic {
    const LEN: usize;
    type Mask: Copy;

    fn splat(simd: S, value: &T) -> Self;
    fn gather(simd: S, value: impl Fn(usize) -> T) -> Self;
    fn load(simd: S, values: &[T]) -> Self;
    fn lane(&self, index: usize) -> T;
    /// The lanes that are less than those of `other`; never one that is not a number.
    fn below(&self, other: &Self) -> u32;
    fn mask(simd: S, lanes: u32) -> Self::Mask;
    fn pick(mask: Self::Mask, set: Self, clear: Self) -> Self;

    #[inline(always)]
    fn store(&self, values: &mut [T]) {
        for (index, value) in values[..Self::LEN].iter_mut().enumerate() {
            *value = self.lane(index);
        }
    }
}

/// `value·2^shift`, for a shift of any size.
#[inline]
pub(super) fn scale(value: f64, shift: i64) -> f64 {
    let power = |shift: i64| f64::from_bits((1023 + shift.clamp(-1022, 1023)).cast_unsigned() << 52);
    value * power(shift / 2) * power(shift - shift / 2)
}

impl Arithmetic for f64 {
    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        -self
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        1.0 / self
    }
}

impl Real for f64 {
    type Lanes<S: Simd> = Vector<S>;
    const NANOSECONDS: f64 = cost::approx::DOUBLE;

    #[inline(always)]
    fn from_f64(value: f64, _: usize) -> Self {
        value
    }

    #[inline]
    fn from_integer(n: &IBig, shift: i64, _: usize) -> Self {
        let (value, more) = integer::split(n);
        scale(value, shift + more)
    }

    #[inline(always)]
    fn to_f64(&self) -> f64 {
        *self
    }

    fn to_big(&self) -> Big {
        Big::from_f64(*self, 0)
    }

    #[inline]
    fn nearest(&self) -> (IBig, f64) {
        let nearest = cast::whole(self + 0.5f64.copysign(*self));
        (IBig::from(nearest), (self - nearest as f64).abs())
    }
}

/// The doubles in one SIMD register.
#[derive(Clone, Copy)]
pub(crate) struct Vector<S: Simd>(pub S::f64s);

impl<S: Simd> Arithmetic for Vector<S> {
    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        Self(self.0 - other.0)
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self(-self.0)
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        Self(S::f64s::splat(self.0.token(), 1.0) / self.0)
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        Self(a.0.mul_add(b.0, self.0))
    }

    #[inline(always)]
    fn sub_product(&self, a: &Self, b: &Self) -> Self {
        Self((-a.0).mul_add(b.0, self.0))
    }
}

impl<S: Simd> Lanes<S, f64> for Vector<S> {
    const LEN: usize = S::f64s::LEN;
    type Mask = S::mask64s;

    #[inline(always)]
    fn splat(simd: S, value: &f64) -> Self {
        Self(S::f64s::splat(simd, *value))
    }

    #[inline(always)]
    fn gather(simd: S, value: impl Fn(usize) -> f64) -> Self {
        Self(S::f64s::from_fn(simd, value))
    }

    #[inline(always)]
    fn load(simd: S, values: &[f64]) -> Self {
        Self(S::f64s::from_slice(simd, &values[..Self::LEN]))
    }

    #[inline(always)]
    fn lane(&self, index: usize) -> f64 {
        self.0.as_slice()[index]
    }

    #[inline(always)]
    fn below(&self, other: &Self) -> u32 {
        self.0.simd_lt(other.0).to_bitmask().narrow()
    }

    #[inline(always)]
    fn mask(simd: S, lanes: u32) -> Self::Mask {
        S::mask64s::from_bitmask(simd, lanes.into())
    }

    #[inline(always)]
    fn pick(mask: Self::Mask, set: Self, clear: Self) -> Self {
        Self(mask.select(set.0, clear.0))
    }

    #[inline(always)]
    fn store(&self, values: &mut [f64]) {
        self.0.store_slice(&mut values[..Self::LEN]);
    }
}
