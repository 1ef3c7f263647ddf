//! Printing of an answer over the rationals.

use std::fmt;

use super::Factorization;
use crate::text::print::{Format, Printer};

impl Factorization {
    /// The constant and the factors as a product, spelled so that it reads back.
    pub fn to_text(&self, format: Format) -> String {
        let printer = Printer::new(format, self.variables());
        let pieces = self.factors().iter().map(|factor| printer.piece(&factor.polynomial, factor.multiplicity));
        printer.protect(printer.product(self.constant(), pieces))
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
