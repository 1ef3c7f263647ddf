//! One polynomial as text.

use std::fmt;

use dashu_int::UBig;

use super::format::Format;
use super::print::Printer;
use crate::Polynomial;
use crate::poly::{Poly, Spelling};

impl Poly {
    /// The plain text over these names, for explanations.
    pub(crate) fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        Printer::new(Format::Plain, names).sum(self, &UBig::ONE)
    }
}

impl Polynomial {
    /// The terms in descending lexicographic order, spelled so that they read back.
    pub fn to_text(&self, format: Format) -> String {
        let printer = Printer::of(self, format);
        printer.protect(match self.spelling {
            Spelling::Decimal { .. } => printer.decimal_sum(self),
            _ => printer.sum(&self.numerator, &self.denominator),
        })
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
