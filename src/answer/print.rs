//! Printing an answer.

use std::fmt;

use super::model::{Answer, Definition, Power, Value};
use crate::cast::Narrow;
use crate::poly::Typed;
use crate::text::print::{Piece, Printer, quotient};
use crate::{Format, Polynomial, Rational};

impl Answer {
    /// A factorization as one product or fraction, spelled so that it reads back; roots one to a line.
    /// [Named numbers](Self::definitions) follow on `where` lines, or in a format for programs are spelled out.
    ///
    /// Over the complex numbers, `prod(x + a*y, a^2 + 1 = 0)` is the product of `x + a*y` over the roots a of `a^2 + 1`.
    pub fn to_text(&self, format: Format) -> String {
        let printer = Printer::of(&self.constant, format);
        match &self.value {
            Value::Factors { .. } => printer.protect(self.factored(&printer, format)) + &self.where_clauses(format),
            Value::NearbyFactors { .. } => printer.protect(printer.decimal_fraction(&self.constant, &self.powers())),
            Value::Roots(_) | Value::Residues(_) | Value::Elements { .. } => {
                let mut lines = self.root_lines(format);
                lines.extend(self.definitions.iter().map(Definition::below_roots));
                lines.join("\n")
            }
            Value::MinimalPolynomial(found) => found.polynomial.to_text(format) + &self.where_clauses(format),
            Value::Gcd { gcd, .. } => gcd.polynomial.to_text(format),
            Value::Fraction { fraction, .. } => fraction.to_text(format),
            Value::PartialFractions { parts, .. } => parts.to_text(format) + &self.where_clauses(format),
        }
    }

    /// Makes every polynomial print its names as they were `typed`.
    pub(crate) fn remember(&mut self, typed: &Typed) {
        let mut polynomials = vec![&mut self.constant];
        polynomials.extend(self.factors.iter_mut().map(|factor| &mut factor.polynomial));
        match &mut self.value {
            Value::Gcd { gcd, .. } => polynomials.extend(gcd.cofactors.iter_mut().chain([&mut gcd.polynomial])),
            Value::Fraction { fraction, .. } => polynomials.extend(fraction.sides_mut()),
            Value::PartialFractions { parts, .. } => {
                polynomials.extend(parts.polynomial.sides_mut());
                for part in &mut parts.fractions {
                    polynomials.extend(part.numerator.sides_mut().into_iter().chain([&mut part.factor]));
                }
            }
            _ => {}
        }
        polynomials.into_iter().for_each(|f| f.typed = typed.clone());
    }

    fn powers(&self) -> Vec<(&Polynomial, i128)> {
        self.factors.iter().map(|factor| (&factor.polynomial, factor.multiplicity)).collect()
    }

    fn factored(&self, printer: &Printer, format: Format) -> String {
        if self.factors.is_empty() {
            return printer.sum(&self.constant.numerator, &self.constant.denominator);
        }
        let (scale, irrational) = split_constant(&self.constant, printer);
        let mut above = Vec::from_iter(irrational);
        let mut below = Vec::new();
        for factor in &self.factors {
            let side = if factor.multiplicity > 0 { &mut above } else { &mut below };
            side.push(piece(factor, printer, format));
        }
        if below.is_empty() {
            return printer.product(&scale, above.into_iter());
        }
        let (numerator, denominator) = scale.into_parts();
        let above = Side::new(numerator.into(), above, printer);
        let below = Side::new(denominator.into(), below, printer);
        let is_tight = [!above.is_bare_sum, below.is_tight()];
        quotient([above.text, below.text], is_tight, format)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}

/// The numerator or the denominator of a fraction.
pub(super) struct Side {
    pub text: String,
    /// Whether it is a single power, with no constant.
    is_one_piece: bool,
    /// Whether it is a single sum, which a product prints without brackets.
    is_bare_sum: bool,
}

impl Side {
    pub fn new(constant: Rational, pieces: Vec<Piece>, printer: &Printer) -> Self {
        let is_one_piece = constant.is_one() && pieces.len() == 1;
        let is_bare_sum = is_one_piece && !pieces[0].is_variable && pieces[0].multiplicity == 1;
        Self { text: printer.product(&constant, pieces.into_iter()), is_one_piece, is_bare_sum }
    }

    /// Whether it can be a denominator without brackets.
    pub fn is_tight(&self) -> bool {
        self.is_one_piece && !self.is_bare_sum
    }
}

/// A nonzero constant as a rational number times, if it is irrational, a number with whole coordinates.
fn split_constant(constant: &Polynomial, printer: &Printer) -> (Rational, Option<Piece>) {
    let mut whole = constant.numerator.clone();
    let scale = Rational::from_parts(whole.remove_content(), constant.denominator.clone());
    // A product of radicals needs no brackets.
    let piece = || Piece { text: printer.sum(&whole, &1u8.into()), is_variable: whole.len() == 1, multiplicity: 1 };
    (scale, (!whole.is_constant()).then(piece))
}

/// One power, which over the complex numbers is a product over the roots of its field's polynomial.
fn piece(factor: &Power, printer: &Printer, format: Format) -> Piece {
    let piece = printer.piece(&factor.polynomial, factor.multiplicity.unsigned_abs().narrow());
    let Some(field) = factor.field.as_ref().filter(|_| factor.conjugates() > 1) else { return piece };
    let conjugate = &piece.text;
    let root = &field.variables[0];
    let field = Printer::of(field, format).piece(field, 1).text;
    let text = match format {
        Format::Plain => format!("prod({conjugate}, {field} = 0)"),
        Format::Form => format!("[prod({conjugate}, {field} = 0)]"),
        Format::Python => format!("prod({conjugate} for {root} in Poly({field}).all_roots())"),
        // `sympify` reads no comprehension.
        Format::Sympy => format!("prod(Matrix(Poly({field}).all_roots()).applyfunc(Lambda({root}, {conjugate})))"),
        Format::Mathematica => format!("Product[{conjugate}, {{{root}, SolveValues[{field} == 0, {root}]}}]"),
        Format::Latex => format!("\\prod_{{{field} = 0}} \\left({conjugate}\\right)"),
    };
    Piece { text, is_variable: format != Format::Latex, ..piece }
}
