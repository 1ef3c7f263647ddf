//! Printing with decimal coefficients, which may be complex.

use std::cmp::Ordering;

use super::format::Format;
use super::print::{Piece, Printer, quotient};
use crate::cast::Narrow;
use crate::decimal::Decimal;
use crate::{Polynomial, Rational};

impl Printer {
    /// The size of `value` times `rest`, which may be empty.
    fn multiple(&self, value: &Rational, rest: &str) -> String {
        // FORM has no decimals.
        let decimal = Decimal::exactly(value).filter(|_| self.format != Format::Form);
        let number = decimal.map_or_else(|| value.to_string(), |decimal| decimal.to_string());
        let number = match (number.trim_start_matches('-').split_once('e'), self.format) {
            (Some((digits, power)), Format::Mathematica) => format!("{digits}*^{power}"),
            (Some((digits, power)), Format::Latex) => format!("{digits} \\cdot 10^{{{power}}}"),
            _ => number.trim_start_matches('-').to_owned(),
        };
        match (number.as_str(), rest) {
            (_, "") => number,
            ("1", _) => rest.to_owned(),
            _ => format!("{number}{}{rest}", self.times()),
        }
    }

    /// Whether a term is negative, and its text without that sign. A coefficient with both parts is in brackets.
    fn term(&self, [re, im]: &[Rational; 2], rest: &str) -> (bool, String) {
        let unit = self.names.last().map_or("", String::as_str);
        let with_unit =
            |rest: &str| if rest.is_empty() { unit.to_owned() } else { format!("{unit}{}{rest}", self.times()) };
        let [re_sign, im_sign] = [re, im].map(|part| part.cmp(&Rational::ZERO));
        match (re_sign, im_sign) {
            (_, Ordering::Equal) => (re_sign.is_lt(), self.multiple(re, rest)),
            (Ordering::Equal, _) => (im_sign.is_lt(), self.multiple(im, &with_unit(rest))),
            _ => {
                let ((open, close), sign) = (self.brackets(), if re_sign == im_sign { '+' } else { '-' });
                let number = format!("{open}{} {sign} {}{close}", self.multiple(re, ""), self.multiple(im, unit));
                (re_sign.is_lt(), if rest.is_empty() { number } else { format!("{number}{}{rest}", self.times()) })
            }
        }
    }

    /// The terms without the unit, each with its two parts.
    fn complex_terms<'a>(&self, f: &'a Polynomial) -> Vec<(&'a [u32], [Rational; 2])> {
        let mut terms: Vec<(&[u32], [Rational; 2])> = Vec::new();
        for (c, exponents) in f.terms() {
            let (own, unit) = exponents.split_at(self.names.len() - self.numbers);
            if terms.last().is_none_or(|last| last.0 != own) {
                terms.push((own, Default::default()));
            }
            // A power of the polynomial has higher powers of the unit.
            let (last, turns) = (terms.len() - 1, unit.iter().sum::<u32>() % 4);
            terms[last].1[turns as usize % 2] += if turns < 2 { c } else { -c };
        }
        terms
    }

    pub fn decimal_sum(&self, f: &Polynomial) -> String {
        let mut text = String::new();
        for (exponents, c) in self.complex_terms(f) {
            let mut monomial = String::new();
            for (name, &exponent) in self.names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
                self.push_power(&mut monomial, [name], exponent.into());
            }
            let (is_negative, term) = self.term(&c, &monomial);
            text.extend([Self::sign(text.is_empty(), is_negative), &term]);
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    /// The product of some powers, whatever the signs of their exponents. One that `is_alone` needs no brackets.
    fn decimal_product(&self, factors: &[(&Polynomial, i128)], is_alone: bool) -> String {
        let piece = |&(f, multiplicity): &(&Polynomial, i128)| Piece {
            text: self.decimal_sum(f),
            is_variable: is_variable(f),
            multiplicity: multiplicity.unsigned_abs().narrow(),
        };
        self.powers(factors.iter().map(piece), is_alone && factors.len() == 1)
    }

    /// Powers with no constant.
    #[cfg(feature = "inexact")]
    pub fn decimal_powers(&self, factors: &[(&Polynomial, i128)]) -> String {
        self.decimal_product(factors, true)
    }

    /// A constant times powers. Those with negative exponents make a denominator.
    pub fn decimal_fraction(&self, constant: &Polynomial, factors: &[(&Polynomial, i128)]) -> String {
        let (above, below): (Vec<_>, Vec<_>) = factors.iter().partition(|(_, multiplicity)| *multiplicity > 0);
        let constant = self.complex_terms(constant).pop().map(|term| term.1).unwrap_or_default();
        // LaTeX's bar holds each side together.
        let has_bar = self.format == Format::Latex;
        let is_alone = constant[0].is_one() && constant[1].is_zero() && (below.is_empty() || has_bar);
        let (is_negative, text) = self.term(&constant, &self.decimal_product(&above, is_alone));
        let numerator = [Self::sign(true, is_negative), &text].concat();
        if below.is_empty() {
            return numerator;
        }
        // A sum that starts with a minus cannot pass that sign to the whole fraction.
        let is_tight = is_negative || !numerator.starts_with('-');
        quotient([numerator, self.decimal_product(&below, has_bar)], [is_tight, below.len() == 1], self.format)
    }
}

fn is_variable(f: &Polynomial) -> bool {
    f.denominator.is_one() && f.degree() == 1 && f.numerator.coefficients() == [1.into()]
}
