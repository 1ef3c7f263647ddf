//! Partial fractions, and how they print.

use super::Fraction;
use super::print::Side;
use crate::cast::Narrow;
use crate::poly::Spelling;
use crate::text::print::{Piece, Printer, quotient};
use crate::{Format, Polynomial, Rational};

/// A fraction as a polynomial plus proper fractions, each over a power of one irreducible polynomial.
///
/// ```
/// use rootfactor::{Job, Options};
///
/// let answer = Job::apart("1/(s*(s + a)^2)", Some("s")).run(&Options::new())?;
/// assert_eq!(answer.to_string(), "1/(a^2*s) - 1/(a^2*(s + a)) - 1/(a*(s + a)^2)");
/// let last = &answer.partial_fractions().unwrap().fractions[2];
/// assert_eq!((last.numerator.to_string(), last.factor.to_string(), last.power), ("-1/a".into(), "s + a".into(), 2));
/// # Ok::<(), rootfactor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PartialFractions {
    /// The variable of the expansion, which an answer lists first. The others are parameters.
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
    /// Of a lower degree in the variable than the factor. Its denominator has only parameters. Over the real or
    /// complex numbers that has no radical but the input's, and so may share a factor with the numerator there.
    pub numerator: Fraction,
    /// A [factor](crate::Power::polynomial) of the input's denominator that holds the variable.
    pub factor: Polynomial,
    /// At least 1.
    pub power: u64,
    /// The factors of the numerator's denominator, which print in its place.
    pub(crate) divisors: Vec<(Polynomial, u64)>,
}

impl PartialFractions {
    /// One sum: the polynomial, and then the fractions.
    pub(super) fn to_text(&self, format: Format) -> String {
        let Fraction { numerator, denominator } = &self.polynomial;
        let printer = Printer::of(numerator, format);
        let is_rational = numerator.degree() == 0 && denominator.degree() == 0;
        let mut text = match is_rational.then(|| numerator.constant_term() / denominator.constant_term()) {
            _ if self.fractions.is_empty() => return self.polynomial.to_text(format),
            Some(number) if number.is_zero() => String::new(),
            // Python would divide two integers to a float.
            Some(number) if format == Format::Python && !number.is_int() && !is_decimal(numerator) => {
                Polynomial::constant(number).to_text(Format::Sympy)
            }
            _ => self.polynomial.to_text(format),
        };
        for fraction in &self.fractions {
            let (is_negative, size) = fraction.signed(&printer, format);
            let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
            text.extend([signs[usize::from(is_negative)], &size]);
        }
        printer.protect(text)
    }
}

impl PartialFraction {
    /// Whether it prints with a minus, and the quotient after that sign. Unless its coefficients are decimals, those of
    /// the numerator are whole.
    fn signed(&self, printer: &Printer, format: Format) -> (bool, String) {
        let is_decimal = is_decimal(&self.factor);
        let spelled = |f: &Polynomial| {
            if is_decimal { printer.decimal_sum(f) } else { printer.sum(&f.numerator, &f.denominator) }
        };
        let lead = |f: &Polynomial| f.terms().next().map_or(Rational::ONE, |(c, _)| c);
        let mut above = self.numerator.numerator.clone();
        let mut scale = lead(&self.numerator.denominator);
        if !is_decimal {
            scale *= Rational::from(std::mem::replace(&mut above.denominator, 1u8.into()));
        }
        let mut pieces = Vec::new();
        for (divisor, power) in &self.divisors {
            scale /= lead(divisor).pow((*power).narrow());
            pieces.push(printer.piece(divisor, *power));
        }
        pieces.push(Piece { text: spelled(&self.factor), ..printer.piece(&self.factor, self.power) });
        let below = Side::new(scale, pieces, printer);

        let mut text = spelled(&above);
        let is_negative = text.starts_with('-');
        if is_negative {
            above.numerator = -above.numerator;
            text = spelled(&above);
        }
        // A complex decimal has brackets of its own.
        let is_one_term = above.numerator.len() == 1 || is_decimal && above.numerator.exponents(0)[0] == 0;
        let is_tight = [is_one_term, below.is_tight()];
        (is_negative, quotient([text, below.text], is_tight, format))
    }
}

fn is_decimal(f: &Polynomial) -> bool {
    matches!(f.spelling, Spelling::Decimal { .. })
}
