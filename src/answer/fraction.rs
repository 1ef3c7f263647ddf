//! A fraction in lowest terms, and how it prints.

use crate::text::print::{Printer, quotient};
use crate::{Format, Polynomial};

/// A quotient of two polynomials that have no common factor.
///
/// Over the rationals both have whole coefficients with no common divisor, and the denominator's first is positive.
/// Over any other domain the denominator is monic. Their variables are as in a [factor](crate::Power::polynomial).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fraction {
    /// Zero only over the denominator 1.
    pub numerator: Polynomial,
    /// Never zero.
    pub denominator: Polynomial,
}

impl Fraction {
    /// Both sides multiplied out, spelled so that they read back. A denominator of 1 is left out.
    pub fn to_text(&self, format: Format) -> String {
        let Self { numerator, denominator } = self;
        if denominator.degree() == 0 && denominator.constant_term().is_one() {
            return numerator.to_text(format);
        }
        let printer = Printer::of(numerator, format);
        let above = printer.sum(&numerator.numerator, &numerator.denominator);
        let below = printer.sum(&denominator.numerator, &denominator.denominator);
        let is_one_term = numerator.numerator.len() == 1 && numerator.denominator.is_one();
        let is_tight = [is_one_term, is_one_power(denominator) || denominator.degree() == 0];
        printer.protect(quotient([above, below], is_tight, format))
    }

    pub(super) fn sides_mut(&mut self) -> [&mut Polynomial; 2] {
        [&mut self.numerator, &mut self.denominator]
    }
}

fn is_one_power(f: &Polynomial) -> bool {
    let has_one_variable = || f.numerator.exponents(0).iter().filter(|&&exponent| exponent > 0).count() == 1;
    matches!(f.numerator.coefficients(), [only] if only.is_one()) && f.denominator.is_one() && has_one_variable()
}

impl std::fmt::Display for Fraction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
