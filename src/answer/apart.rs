//! Partial fractions, and how they print.

use super::Fraction;
use crate::{Format, Polynomial};

/// A fraction as a polynomial plus proper fractions, each over a power of one irreducible polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PartialFractions {
    /// The variable of the expansion. The others are parameters.
    pub variable: String,
    /// The part that is a polynomial in the variable. Its denominator has only parameters.
    pub polynomial: Fraction,
    /// In the order of their factors, and then by rising power. None is zero.
    pub fractions: Vec<PartialFraction>,
}

/// A `numerator` over a `factor` to a `power`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PartialFraction {
    /// Of a lower degree in the variable than the factor. Its denominator has only parameters.
    pub numerator: Fraction,
    /// A [factor](crate::Power::polynomial) of the input's denominator that holds the variable.
    pub factor: Polynomial,
    /// At least 1.
    pub power: u64,
}

impl PartialFractions {
    pub(super) fn to_text(&self, format: Format) -> String {
        self.polynomial.to_text(format)
    }
}
