//! Complex numbers whose parts are integers times one power of two, held exactly.

use dashu_int::IBig;

use super::big::shifted;
use super::number::scale;
use super::{Big, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::{integer, logarithm};

/// The [`Point::top`] of zero: below that of any number, and safe to add to another.
const NOTHING: i64 = -(1 << 60);
/// A difference is tried first on so many bits of the larger point.
const LEADING_BITS: i64 = 384;

/// (`re` + i·`im`)·2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point {
    pub re: IBig,
    pub im: IBig,
    pub exponent: i64,
}

impl Point {
    pub fn integer(re: IBig, im: IBig) -> Self {
        Self { re, im, exponent: 0 }
    }

    /// `z`, rounded down to units of 2^`exponent`.
    pub fn floor(z: &Complex<Big>, exponent: i64) -> Self {
        Self { re: z.re.floor_at(exponent), im: z.im.floor_at(exponent), exponent }
    }

    /// The leading `bits` of `z`.
    pub fn near(z: &Complex<Big>, bits: usize) -> Self {
        let top = [&z.re, &z.im].into_iter().filter(|part| !part.mantissa.is_zero()).map(Big::top).max();
        top.map_or_else(Self::default, |top| Self::floor(z, top - bits.narrow::<i64>()))
    }

    /// The finite `parts` times 2^`shift`, to the bits of the larger.
    pub fn from_f64(parts: [f64; 2], shift: i64) -> Self {
        let exponent = whole(parts[0].abs().max(parts[1].abs()).log2().max(-1000.0)) - 55;
        let [re, im] = parts.map(|part| whole(scale(part, -exponent)).into());
        Self { re, im, exponent: exponent + shift }
    }

    /// The same number, with all its bits and room for at least `precision`.
    pub fn to_big(&self, precision: usize) -> Complex<Big> {
        let part = |n| Big::from_integer(n, self.exponent, self.bits().max(precision));
        Complex { re: part(&self.re), im: part(&self.im) }
    }

    /// The parts times 2^`shift`.
    pub fn to_f64(&self, shift: i64) -> [f64; 2] {
        [&self.re, &self.im].map(|n| f64::from_integer(n, self.exponent + shift, 0))
    }

    /// The parts times 2^`shift`, each as the sum of a high and a low double, to 2⁻¹⁰⁴ of the larger.
    pub fn to_double_f64(&self, shift: i64) -> [[f64; 2]; 2] {
        let dropped = self.bits().narrow::<i64>() - 106;
        let parts = [&self.re, &self.im].map(|n| i128::try_from(shifted(n, -dropped)).unwrap_or_default());
        let shift = self.exponent + dropped + shift;
        let half = |n: i128, shift| scale(n.narrow::<i64>() as f64, shift);
        [parts.map(|n| half(n >> 53, shift + 53)), parts.map(|n| half(n & ((1 << 53) - 1), shift))]
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The bits in the longer part.
    pub fn bits(&self) -> usize {
        integer::bits(&self.re).max(integer::bits(&self.im))
    }

    /// The t with 2^(t − 1) ≤ |z| < 2^(t + ½).
    pub fn top(&self) -> i64 {
        if self.is_zero() { NOTHING } else { self.exponent + self.bits().narrow::<i64>() }
    }

    /// The base-two logarithm of the absolute value, to 2⁻⁴⁶ besides the rounding of the result.
    pub fn log2(&self) -> f64 {
        if self.is_zero() {
            return f64::NEG_INFINITY;
        }
        let [re, im] = self.to_f64(-self.top());
        logarithm::log2(re * re + im * im) / 2.0 + self.top() as f64
    }

    /// Rounded down to units of 2^`exponent`, or written in them.
    pub fn at(&self, exponent: i64) -> Self {
        let by = self.exponent - exponent;
        Self { re: shifted(&self.re, by), im: shifted(&self.im, by), exponent }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let [a, b] = [self, other].map(|z| z.at(exponent));
        Self { re: a.re + b.re, im: a.im + b.im, exponent }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&Self { re: -&other.re, im: -&other.im, exponent: other.exponent })
    }

    pub fn times(&self, other: &Self) -> Self {
        let re = &self.re * &other.re - &self.im * &other.im;
        Self { re, im: &self.re * &other.im + &self.im * &other.re, exponent: self.exponent + other.exponent }
    }

    /// The difference to 2⁻¹²⁰ of itself, at a cost that does not grow with the ratio of the sizes, nor with
    /// the lengths unless the points are close.
    pub fn offset_from(&self, other: &Self) -> Self {
        match self.top() - other.top() {
            128.. => self.clone(),
            ..-128 => Self { re: -&other.re, im: -&other.im, exponent: other.exponent },
            _ => {
                let unit = self.top().max(other.top()) - LEADING_BITS;
                let is_long = self.exponent.min(other.exponent) < unit;
                let rough = is_long.then(|| self.at(unit).minus(&other.at(unit)));
                rough.filter(|rough| rough.bits() > 128).unwrap_or_else(|| self.minus(other))
            }
        }
    }

    /// The quotient by a nonzero point, to a few units of 2^`exponent`.
    pub fn over(&self, other: &Self, exponent: i64) -> Self {
        let length = (self.top() - other.top() - exponent).max(0) + 8;
        let [a, b] = [self, other].map(|z| z.at(z.exponent.max(z.top() - length)));
        let (norm, by) = (b.re.sqr() + b.im.sqr(), a.exponent - b.exponent - exponent);
        let [re, im] = [&a.re * &b.re + &a.im * &b.im, &a.im * &b.re - &a.re * &b.im].map(|n| shifted(&n, by) / &norm);
        Self { re, im, exponent }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_is_right_to_120_bits_however_long_and_close_the_points() {
        for length in [100, 240, 245, 3000] {
            let z = Point { re: -IBig::from(3).pow(length), im: IBig::from(2).pow(length) + 1, exponent: -50 };
            for below in [0, 100, 250, 260, 380, 390, 2000] {
                let step = Point { re: IBig::from(7).pow(100), im: (-1).into(), exponent: z.top() - 281 - below };
                assert!(z.plus(&step).offset_from(&z).minus(&step).top() < step.top() - 120);
            }
        }
    }

    #[test]
    fn two_doubles_hold_the_leading_bits_and_quotients_their_units() {
        let z = Point { re: -IBig::from(3).pow(200), im: IBig::from(5).pow(130), exponent: -1000 };
        let [high, low] = z.to_double_f64(700).map(|half| Point::from_f64(half, -700));
        assert!(z.minus(&high).minus(&low).top() <= z.top() - 50);
        let real = Point { im: IBig::ZERO, ..z.clone() };
        let [high, low] = real.to_double_f64(700).map(|half| Point::from_f64(half, -700));
        assert!(real.minus(&high).minus(&low).top() <= real.top() - 104);
        let square = Point { re: z.re.sqr() - IBig::from(z.im.sqr()), im: 2 * &z.re * &z.im, exponent: -2000 };
        assert!(square.over(&z, -900).minus(&z).top() <= -898);
    }
}
