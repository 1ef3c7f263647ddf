//! What goes back to JavaScript.

use std::fmt::Write;

use rootfactor::{Error, Format, Method};
use serde::Serialize;

use crate::call::Call;

/// JavaScript's `Number.MAX_SAFE_INTEGER`.
const SAFE_INTEGER: u128 = (1 << 53) - 1;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Serialize)]
pub struct Failure {
    kind: &'static str,
    message: String,
    /// In bytes, until it is [placed](Self::placed_in).
    span: Option<[usize; 2]>,
}

impl Failure {
    pub fn input(message: &str) -> Self {
        Self { kind: "input", message: message.to_owned(), span: None }
    }

    /// Counts the span in UTF-16 code units, as JavaScript does.
    pub fn placed_in(self, text: &str) -> Self {
        let offset = |bytes| text.get(..bytes).map(|before| before.encode_utf16().count());
        Self { span: self.span.and_then(|[start, end]| Some([offset(start)?, offset(end)?])), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (kind, span) = match &error {
            Error::Input { span, .. } => ("input", span.as_ref().map(|span| [span.start, span.end])),
            Error::Limit(_) => ("limit", None),
            Error::Timeout => ("timeout", None),
            _ => ("internal", None),
        };
        Self { kind, message: error.to_string(), span }
    }
}

#[derive(Serialize)]
pub struct Reply {
    pub answer: Answer,
    pub notes: Vec<String>,
    pub hints: Vec<String>,
    pub svg: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer {
    Factors(Box<Factors>),
    Roots(Vec<Root>),
    Residues { modulus: String, roots: Vec<(String, f64)> },
    Minpoly { polynomial: Polynomial, margin: f64 },
}

/// A factorization in any domain.
#[derive(Default, Serialize)]
pub struct Factors {
    pub texts: Texts,
    pub variables: Vec<String>,
    pub constant: Polynomial,
    pub factors: Vec<Factor>,
    pub generator: Option<String>,
    pub field: Option<Polynomial>,
    pub modulus: Option<String>,
    pub distance: Option<String>,
    pub stats: Stats,
}

#[derive(Default, Serialize)]
pub struct Stats {
    seconds: f64,
    methods: Vec<String>,
}

impl Stats {
    pub fn new(seconds: f64, methods: &[Method]) -> Self {
        Self { seconds, methods: methods.iter().map(Method::to_string).collect() }
    }
}

#[derive(Serialize)]
pub struct Factor {
    pub polynomial: Polynomial,
    pub multiplicity: f64,
    pub field: Option<Polynomial>,
}

#[derive(Serialize)]
pub struct Root {
    pub text: String,
    pub re: String,
    pub im: String,
    pub radius: String,
    pub multiplicity: f64,
}

#[derive(Default, Serialize)]
pub struct Texts {
    plain: String,
    python: String,
    mathematica: String,
    latex: String,
}

impl Texts {
    pub fn new(call: &Call, spell: impl Fn(Format) -> String) -> Result<Self> {
        let text = |format| call.check().map(|()| spell(format));
        Ok(Self {
            plain: text(Format::Plain)?,
            python: text(Format::Python)?,
            mathematica: text(Format::Mathematica)?,
            latex: text(Format::Latex)?,
        })
    }
}

#[derive(Default, Serialize)]
pub struct Polynomial {
    texts: Texts,
    /// Parted by line feeds. One string crosses far sooner than many, and every factor has the whole list.
    variables: String,
    /// A line for each term: its numerator and denominator in hexadecimal, then the index and the exponent of each
    /// variable that occurs. JavaScript reads these only on demand.
    terms: String,
}

impl Polynomial {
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
        Ok(Self { texts: Texts::new(call, |format| f.to_text(format))?, variables: f.variables().join("\n"), terms })
    }
}

/// A multiplicity as a JavaScript number, which must hold it exactly.
pub fn multiplicity(count: impl Into<i128>) -> Result<f64> {
    match count.into() {
        count if count.unsigned_abs() <= SAFE_INTEGER => Ok(count as f64),
        _ => Err(Error::Limit(format!("a multiplicity would pass the limit of {SAFE_INTEGER}")).into()),
    }
}
