//! Double-double numbers: an unevaluated sum of two doubles, good for about 104 bits, alone or in lanes.
//!
//! The error of a sum is relative to the larger operand, which is all that Horner's rule needs.

use dashu_int::IBig;
use fearless_simd::{Simd, prelude::*};

use super::number::{Lanes, Vector};
use super::{Arithmetic, Big, Real};
use crate::cost;
use crate::simd::is_fused;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Double<V = f64> {
    high: V,
    low: V,
}

impl Double {
    pub const PRECISION: usize = 104;
}

/// Rounding to the top 26 bits of 53 clears so many. The rest has 26 bits too, and a sign.
const LOW_BITS: u32 = 27;

/// Dekker's `a·b − product`, for machines with no fused multiply-add.
///
/// The products of halves have 52 bits, and each partial sum cancels enough to be exact. The halves are cut from the
/// bits, since Veltkamp's multiplication would overflow for numbers past 2⁹⁹⁶.
#[inline(always)]
fn error_by_halves<V: ErrorFree>(product: V, a: V, b: V) -> V {
    let (a_high, b_high) = (a.high_half(), b.high_half());
    let (a_low, b_low) = (a.sub(&a_high), b.sub(&b_high));
    a_high.mul(&b_high).sub(&product).add(&a_high.mul(&b_low)).add(&a_low.mul(&b_high)).add(&a_low.mul(&b_low))
}

/// Doubles that can give the rounding error of a product.
pub(crate) trait ErrorFree: Arithmetic + Copy {
    /// `a·b − self`, where `self` is the rounded product, or 1 for a number and its rounded reciprocal.
    /// It is exact, short of underflow and overflow.
    fn error_of(self, a: Self, b: Self) -> Self;
    fn high_half(self) -> Self;
    fn constant(self, value: f64) -> Self;
    /// Runs `operation` as a function of its own with this type's instructions, which the optimizer may inline
    /// once it is small. Forcing each operation inline instead gives kernels that take minutes to compile.
    fn apart<R>(self, operation: impl FnOnce() -> R) -> R;
}

impl ErrorFree for f64 {
    #[inline(always)]
    fn error_of(self, a: Self, b: Self) -> Self {
        // Elsewhere `mul_add` may be a long routine on integers.
        if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            a.mul_add(b, -self)
        } else {
            error_by_halves(self, a, b)
        }
    }

    #[inline(always)]
    fn high_half(self) -> Self {
        Self::from_bits(self.to_bits().wrapping_add(1 << (LOW_BITS - 1)) & (u64::MAX << LOW_BITS))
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

impl<S: Simd> ErrorFree for Vector<S> {
    #[inline(always)]
    fn error_of(self, a: Self, b: Self) -> Self {
        if const { is_fused::<S>() } { Self(a.0.mul_add_precise(b.0, -self.0)) } else { error_by_halves(self, a, b) }
    }

    #[inline(always)]
    fn high_half(self) -> Self {
        Self(S::f64s::from_bits((self.0.to_bits() + (1 << (LOW_BITS - 1))) & (u64::MAX << LOW_BITS)))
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

impl<V: ErrorFree> Double<V> {
    #[inline(always)]
    fn normalized(large: V, small: V) -> Self {
        let high = large.add(&small);
        Self { high, low: small.sub(&high.sub(&large)) }
    }
}

impl<V: ErrorFree> Arithmetic for Double<V> {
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
    use crate::context::Random;
    use crate::simd::{Kernel, dispatch, levels};

    struct ErrorOf([f64; 3]);

    impl Kernel for ErrorOf {
        type Output = f64;

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> f64 {
            let [product, a, b] = self.0.map(|x| Vector::splat(simd, &x));
            product.error_of(a, b).lane(1)
        }
    }

    #[test]
    fn errors_of_products_are_exact_at_the_edges_of_the_halves_and_of_the_range() {
        let mut random = Random::new(26);
        let mut draw = |exponent: u64| {
            let mut part = |bits: u32| {
                let edges = [0, 1, (1 << (bits - 1)) - 1, 1 << (bits - 1), (1 << (bits - 1)) + 1, (1 << bits) - 1];
                edges.into_iter().find(|_| random.below(7) == 0).unwrap_or_else(|| random.below(1 << bits))
            };
            f64::from_bits(part(1) << 63 | exponent << 52 | part(52 - LOW_BITS) << LOW_BITS | part(LOW_BITS))
        };
        let big = |x: f64| Big::from_f64(x, 256);
        for (first, second) in [(1023, 1023), (2040, 60), (1530, 1535), (570, 570)].repeat(2000) {
            let (a, b) = (draw(first), draw(second));
            for [product, a, b] in [[a * b, a, b], [1.0, 1.0 / b, b]] {
                let exact = big(a).mul(&big(b)).sub(&big(product));
                let in_lanes = levels().into_iter().map(|level| dispatch(level, ErrorOf([product, a, b])));
                for found in in_lanes.chain([error_by_halves(product, a, b), product.error_of(a, b)]) {
                    assert!(found.is_finite() && big(found).sub(&exact).mantissa.is_zero(), "{a:e}·{b:e}");
                }
            }
        }
    }

    #[test]
    fn keeps_a_hundred_bits() {
        let n = IBig::from(3).pow(60);
        let seventh = Double::from_f64(7.0, 0).recip();
        let (back, distance) = Double::from_integer(&n, 0, 0).mul(&seventh).mul(&Double::from_f64(7.0, 0)).nearest();
        assert_eq!(back, n);
        assert!(distance < 0.01);
    }
}
