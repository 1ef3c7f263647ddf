//! Printing of factors over number fields: each is a product over the roots of its field's polynomial.

use std::fmt;

use crate::text::print::{Format, Piece, Printer};
use crate::{AbsoluteFactor, AbsoluteFactorization};

impl AbsoluteFactor {
    /// The polynomial, with the generator first in each term, as in `x + a*y`.
    pub fn to_text(&self, format: Format) -> String {
        self.polynomial.to_text(format)
    }
}

impl AbsoluteFactorization {
    /// The constant and the factors as a product. In the plain format, `prod(x + a*y, a^2 + 1 = 0)` is the
    /// product of `x + a*y` over the roots a of `a^2 + 1`.
    pub fn to_text(&self, format: Format) -> String {
        let names: Vec<&str> = self.variables().iter().map(String::as_str).chain([self.generator()]).collect();
        let (printer, a) = (Printer::with_generator(format, &names), self.generator());
        let piece = |factor: &AbsoluteFactor| {
            let piece = printer.piece(&factor.polynomial, factor.multiplicity);
            if factor.conjugates == 1 {
                return piece;
            }
            let (g, field) = (&piece.text, Printer::new(format, &[a]).piece(&factor.field, 1).text);
            let text = match format {
                Format::Plain => format!("prod({g}, {field} = 0)"),
                Format::Python => format!("prod({g} for {a} in Poly({field}).all_roots())"),
                Format::Mathematica => format!("Product[{g}, {{{a}, SolveValues[{field} == 0, {a}]}}]"),
                Format::Latex => format!("\\prod_{{{field} = 0}} \\left({g}\\right)"),
            };
            Piece { text, is_variable: format != Format::Latex, ..piece }
        };
        printer.protect(printer.product(self.constant(), self.factors().iter().map(piece)))
    }
}

impl fmt::Display for AbsoluteFactorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
