//! Printing with coefficients in closed form. Each coefficient is one number, as in `x^2 + (1 + sqrt(5))/2*x + 1`.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::format::Format;
use super::print::Printer;
use crate::poly::Poly;
use crate::{Rational, integer};

/// A rational number times a product of radicals, which is empty for the rational part of a coefficient.
struct Multiple {
    scale: Rational,
    radicals: String,
}

impl Printer {
    /// The terms of `numerator/denominator`, gathered by the exponents of the unknowns.
    pub(super) fn closed_sum(&self, numerator: &Poly, denominator: &UBig) -> String {
        let unknowns = self.names.len() - self.numbers;
        let terms: Vec<(&[u32], &IBig)> = numerator.terms().collect();
        let mut text = String::new();
        for group in terms.chunk_by(|a, b| a.0[..unknowns] == b.0[..unknowns]) {
            let monomial = self.monomial(self.names.iter().zip(&group[0].0[..unknowns]));
            let multiple = |(exponents, c): &(&[u32], &IBig)| Multiple {
                scale: Rational::from_parts((*c).clone(), denominator.clone()),
                radicals: self.monomial(self.names.iter().zip(*exponents).skip(unknowns).rev()),
            };
            self.push_term(&mut text, group.iter().rev().map(multiple).collect(), &monomial);
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    fn monomial<'a>(&self, powers: impl Iterator<Item = (&'a String, &'a u32)>) -> String {
        let mut product = String::new();
        for (name, &exponent) in powers.filter(|(_, exponent)| **exponent > 0) {
            self.push_power(&mut product, [name], exponent.into());
        }
        product
    }

    /// Appends a `coefficient` times a `monomial`, which may be empty.
    fn push_term(&self, text: &mut String, mut coefficient: Vec<Multiple>, monomial: &str) {
        // With one fraction among its terms, a number reads better as 1 + sqrt(2)/2.
        let fractions = coefficient.iter().filter(|multiple| !multiple.scale.is_int()).count();
        if coefficient.len() == 1 || fractions < 2 && monomial.is_empty() {
            return self.push_multiples(text, &coefficient, monomial);
        }
        let denominators = coefficient.iter().map(|multiple| multiple.scale.denominator()).filter(|_| fractions > 1);
        let common = denominators.fold(UBig::ONE, |common, own| &common / (&common).gcd(own) * own);
        // The minus of a later term stands before its bracket.
        let is_negative = !text.is_empty() && integer::is_negative(coefficient[0].scale.numerator());
        let scale = Rational::from(common.clone()) * Rational::from(if is_negative { -1 } else { 1 });
        coefficient.iter_mut().for_each(|multiple| multiple.scale *= &scale);
        let mut sum = String::new();
        self.push_multiples(&mut sum, &coefficient, "");
        text.push_str(Self::sign(text.is_empty(), is_negative));
        let (open, close) = self.brackets();
        *text += &match self.format {
            _ if common.is_one() => format!("{open}{sum}{close}"),
            Format::Latex => format!("\\frac{{{sum}}}{{{common}}}"),
            _ => format!("({sum})/{common}"),
        };
        self.push_factor(text, monomial);
    }

    /// Appends each multiple as a term of its own, times a `monomial`.
    fn push_multiples(&self, text: &mut String, multiples: &[Multiple], monomial: &str) {
        for Multiple { scale, radicals } in multiples {
            text.push_str(Self::sign(text.is_empty(), integer::is_negative(scale.numerator())));
            let (size, below) = (scale.numerator().unsigned_abs(), scale.denominator());
            let above = match radicals.is_empty() {
                true => size.to_string(),
                false if size.is_one() => radicals.clone(),
                false => format!("{size}{}{radicals}", self.times()),
            };
            let number = match self.format {
                _ if below.is_one() => above,
                Format::Latex => format!("\\frac{{{above}}}{{{below}}}"),
                // Python would divide two integers to a float.
                Format::Python | Format::Sympy if radicals.is_empty() => format!("Rational({above}, {below})"),
                _ => format!("{above}/{below}"),
            };
            if number == "1" && !monomial.is_empty() {
                text.push_str(monomial);
            } else {
                text.push_str(&number);
                self.push_factor(text, monomial);
            }
        }
    }

    fn push_factor(&self, text: &mut String, monomial: &str) {
        if !monomial.is_empty() {
            text.push(self.times());
            text.push_str(monomial);
        }
    }
}
