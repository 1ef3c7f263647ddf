//! A distance as the exact square of a ratio of integers. This is the proof: no double decides anything here.

use std::f64::consts::LOG10_2;

use dashu_int::{IBig, UBig};

use crate::decimal::Decimal;
use crate::{Rational, cast, integer};

/// The digits of a printed distance.
const DIGITS: i64 = 3;

/// The square root of `above` over `below`. It is infinite if only `below` is 0.
#[derive(Clone)]
pub(crate) struct Distance {
    pub(super) above: UBig,
    pub(super) below: UBig,
}

impl Distance {
    pub(super) const ZERO: Self = Self { above: UBig::ZERO, below: UBig::ONE };
    pub(super) const INFINITE: Self = Self { above: UBig::ONE, below: UBig::ZERO };

    pub fn max(self, other: Self) -> Self {
        if &other.above * &self.below > &self.above * &other.below { other } else { self }
    }

    /// A bound on the distance from a polynomial, when this is that from a copy whose coefficients are each right to
    /// δ² of their size, for δ = 2^−`bits`. It is at most (1 + δ²)·d + δ², whose square is below (1 + 2δ)·d² + 2δ³.
    pub(super) fn widened(self, bits: usize) -> Self {
        let scaled = (&self.above << (3 * bits)) + (&self.above << (2 * bits + 1));
        Self { above: scaled + (&self.below << 1), below: self.below << (3 * bits) }
    }

    pub fn is_within(&self, bound: &Rational) -> bool {
        &self.above * bound.denominator().sqr() <= &self.below * bound.numerator().sqr()
    }

    /// The base-two logarithm, roughly.
    pub fn log2(&self) -> f64 {
        let [above, below] = [&self.above, &self.below].map(|part| integer::log2(&part.clone().into()));
        (above - below) / 2.0
    }

    /// A finite distance, rounded up. The `tolerance`, a decimal, stands in for one that would be rounded past it.
    pub fn rounded_up(&self, tolerance: &Rational) -> Option<Decimal> {
        if self.above.is_zero() {
            return Some(Decimal::new(IBig::ZERO, 0).trimmed());
        }
        let size = self.log2() * LOG10_2;
        let place = cast::whole(size.floor()) + 1 - DIGITS;
        let mut above = (cast::whole(10f64.powf(size - place as f64))..).map(|whole| Decimal::new(whole.into(), place));
        let rounded = above.find(|bound| self.is_within(&bound.to_rational()))?;
        let is_past = rounded.to_rational() > *tolerance && self.is_within(tolerance);
        if is_past { Decimal::exactly(tolerance) } else { Some(rounded.trimmed()) }
    }
}
