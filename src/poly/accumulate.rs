//! The number types in which sums of products of coefficients are gathered, all of them exact.

use dashu_base::DivRem;
use dashu_int::IBig;
use fearless_simd::Level;

use super::integer;
use crate::simd::{self, Convolve};

pub(super) trait Accumulator: Clone + Default + PartialEq + Send + Sync {
    /// An operand of a product.
    type Operand: Clone + Default + Send + Sync;
    /// Operands and sums stay exact up to these many bits.
    const OPERAND_BITS: usize;
    const SUM_BITS: usize;
    /// The zeros needed on each side of a `padded` row, and the slack needed after the sums.
    const PADDING: usize = 0;
    /// Roughly what one product of one word by one word costs.
    const NANOSECONDS: f64;

    fn operand(n: &IBig) -> Self::Operand;
    fn from_integer(n: &IBig) -> Self;
    fn into_integer(self) -> IBig;
    /// Adds the product of two rows of coefficients to `sums`.
    fn convolve(level: Level, plain: &[Self::Operand], padded: &[Self::Operand], sums: &mut [Self]);

    /// The quotient, if the division is exact.
    fn divide(self, by: &IBig) -> Option<IBig> {
        let (quotient, remainder) = self.into_integer().div_rem(by);
        remainder.is_zero().then_some(quotient)
    }
}

#[inline(always)]
fn schoolbook<A, S>(plain: &[A], other: &[A], sums: &mut [S], add_product: impl Fn(&mut S, &A, &A)) {
    for (i, a) in plain.iter().enumerate() {
        for (sum, b) in sums[i..].iter_mut().zip(other) {
            add_product(sum, a, b);
        }
    }
}

impl Accumulator for f64 {
    type Operand = f64;
    const OPERAND_BITS: usize = 53;
    const SUM_BITS: usize = 53;
    const PADDING: usize = simd::PADDING;
    const NANOSECONDS: f64 = 0.06;

    fn operand(n: &IBig) -> f64 {
        integer::split(n).0
    }

    fn from_integer(n: &IBig) -> Self {
        integer::split(n).0
    }

    fn into_integer(self) -> IBig {
        IBig::from(self as i64)
    }

    fn convolve(level: Level, plain: &[f64], padded: &[f64], sums: &mut [f64]) {
        simd::dispatch(level, Convolve { plain, padded, sums });
    }
}

impl Accumulator for i128 {
    type Operand = i64;
    const OPERAND_BITS: usize = 63;
    const SUM_BITS: usize = 127;
    const NANOSECONDS: f64 = 1.0;

    fn operand(n: &IBig) -> i64 {
        Self::from_integer(n) as i64
    }

    fn from_integer(n: &IBig) -> Self {
        let size = n.as_sign_words().1.iter().rev().fold(0, |high, &word| high << 64 | i128::from(word));
        if integer::is_negative(n) { -size } else { size }
    }

    fn into_integer(self) -> IBig {
        IBig::from(self)
    }

    #[inline]
    fn convolve(_: Level, plain: &[i64], padded: &[i64], sums: &mut [i128]) {
        schoolbook(plain, padded, sums, |sum, &a, &b| *sum += i128::from(a) * i128::from(b));
    }
}

/// The same sums, for a wide operand and a narrow one.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Lopsided(i128);

impl Accumulator for Lopsided {
    type Operand = i128;
    const OPERAND_BITS: usize = 127;
    const SUM_BITS: usize = 127;
    const NANOSECONDS: f64 = 2.0;

    fn operand(n: &IBig) -> i128 {
        i128::from_integer(n)
    }

    fn from_integer(n: &IBig) -> Self {
        Self(i128::from_integer(n))
    }

    fn into_integer(self) -> IBig {
        self.0.into()
    }

    #[inline]
    fn convolve(_: Level, plain: &[i128], padded: &[i128], sums: &mut [Self]) {
        schoolbook(plain, padded, sums, |sum, a, b| sum.0 += a * b);
    }
}

impl Accumulator for IBig {
    type Operand = IBig;
    const OPERAND_BITS: usize = usize::MAX;
    const SUM_BITS: usize = usize::MAX;
    const NANOSECONDS: f64 = 30.0;

    fn operand(n: &IBig) -> IBig {
        n.clone()
    }

    fn from_integer(n: &IBig) -> Self {
        n.clone()
    }

    fn into_integer(self) -> IBig {
        self
    }

    fn convolve(_: Level, plain: &[IBig], padded: &[IBig], sums: &mut [IBig]) {
        schoolbook(plain, padded, sums, |sum, a, b| *sum += a * b);
    }
}
