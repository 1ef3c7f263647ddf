//! A polynomial as it goes back to JavaScript, and the spellings of it or of an answer.

use std::fmt::Write;

use rootfactor::Format;
use serde::Serialize;

use crate::call::Call;
use crate::reply::Result;

#[derive(Serialize)]
pub struct Texts {
    plain: String,
    python: String,
    mathematica: String,
    latex: String,
    sympy: String,
    form: String,
}

impl Texts {
    pub fn new(call: &Call, spell: &dyn Fn(Format) -> String) -> Result<Self> {
        let text = |format| call.check().map(|()| spell(format));
        Ok(Self {
            plain: text(Format::Plain)?,
            python: text(Format::Python)?,
            mathematica: text(Format::Mathematica)?,
            latex: text(Format::Latex)?,
            sympy: text(Format::Sympy)?,
            form: text(Format::Form)?,
        })
    }
}

#[derive(Serialize)]
pub struct Polynomial {
    texts: Texts,
    /// Parted by line feeds. One string crosses far sooner than many, and every factor has the whole list.
    variables: String,
    /// A line for each term: its numerator and denominator in hexadecimal, then the index and the exponent of each
    /// variable that occurs. JavaScript reads these only on demand.
    terms: String,
}

impl Polynomial {
    pub fn optional(call: &Call, f: Option<&rootfactor::Polynomial>) -> Result<Option<Self>> {
        f.map(|f| Self::new(call, f)).transpose()
    }

    pub fn new(call: &Call, f: &rootfactor::Polynomial) -> Result<Self> {
        let mut terms = String::new();
        // Writing to a string cannot fail.
        for (coefficient, exponents) in f.terms() {
            let _ = write!(terms, "{:#x} {:#x}", coefficient.numerator(), coefficient.denominator());
            for (index, exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                let _ = write!(terms, " {index} {exponent}");
            }
            terms.push('\n');
        }
        Ok(Self { texts: Texts::new(call, &|format| f.to_text(format))?, variables: f.variables().join("\n"), terms })
    }
}
