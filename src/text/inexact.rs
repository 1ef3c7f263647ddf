//! Printing with decimal coefficients, which may be complex.

use std::cmp::Ordering;

use super::format::Format;
use super::print::Printer;
use crate::cast::Narrow;
use crate::decimal::Decimal;
use crate::{Polynomial, Rational};

impl Printer {
    /// The size of `value` times `rest`, which may be empty.
    fn multiple(&self, value: &Rational, rest: &str) -> String {
        let number = Decimal::exactly(value).map_or_else(|| value.to_string(), |decimal| decimal.to_string());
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

    /// A constant times powers.
    pub fn decimal_fraction(&self, constant: &Polynomial, factors: &[(&Polynomial, i128)]) -> String {
        let factors = factors.iter().map(|&(f, multiplicity)| (f, multiplicity.narrow()));
        let constant = self.complex_terms(constant).pop().map(|term| term.1).unwrap_or_default();
        let is_alone = factors.len() == 1 && constant[0].is_one() && constant[1].is_zero();
        let pieces = factors.map(|(f, multiplicity)| {
            let is_variable = f.denominator.is_one() && f.degree() == 1 && f.numerator.coefficients() == [1.into()];
            super::print::Piece { text: self.decimal_sum(f), is_variable, multiplicity }
        });
        let (is_negative, text) = self.term(&constant, &self.powers(pieces, is_alone));
        [Self::sign(true, is_negative), &text].concat()
    }
}
