//! What goes back to JavaScript.

use std::fmt::Write;

use rootfactor::{Domain, Error, Format, Method, Note, Power};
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
    answer: Answer,
    remarks: Vec<Remark>,
    svg: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Remark {
    kind: String,
    is_hint: bool,
    message: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer {
    Factors(Box<Factors>),
    Roots(Vec<Root>),
    Residues { modulus: Option<String>, roots: Vec<(String, f64)> },
    Minpoly { polynomial: Polynomial, margin: f64 },
}

/// A factorization in any domain.
#[derive(Serialize)]
struct Factors {
    texts: Texts,
    variables: Vec<String>,
    constant: Polynomial,
    factors: Vec<Factor>,
    generator: Option<String>,
    field: Option<Polynomial>,
    modulus: Option<String>,
    distance: Option<String>,
    #[serde(rename = "relativeDistance")]
    relative_distance: Option<String>,
    stats: Stats,
}

#[derive(Serialize)]
struct Stats {
    seconds: f64,
    methods: Vec<String>,
}

#[derive(Serialize)]
struct Factor {
    polynomial: Polynomial,
    multiplicity: f64,
    field: Option<Polynomial>,
}

#[derive(Serialize)]
struct Root {
    text: String,
    re: String,
    im: String,
    radius: String,
    multiplicity: f64,
}

impl Reply {
    /// The answer to a task that took so many `seconds`, and whose input `is_polynomial` over the rationals or not.
    pub fn new(found: &rootfactor::Answer, is_polynomial: bool, seconds: f64, call: &Call) -> Result<Self> {
        let answer = if let Some(roots) = found.roots() {
            Answer::Roots(roots.iter().map(|root| Root::new(call, root)).collect::<Result<_>>()?)
        } else if let Some(residues) = found.residues() {
            let roots = residues.iter().map(|(root, count)| Ok((root.to_string(), multiplicity(*count)?)));
            Answer::Residues { modulus: modulus(found), roots: roots.collect::<Result<_>>()? }
        } else if let Some(minimal) = found.minimal_polynomial() {
            Answer::Minpoly { polynomial: Polynomial::new(call, &minimal.polynomial)?, margin: minimal.margin }
        } else {
            Answer::Factors(Factors::new(found, is_polynomial, seconds, call)?.into())
        };
        let remark =
            |note: &Note| Remark { kind: note.kind.to_string(), is_hint: note.is_hint, message: note.to_string() };
        Ok(Self {
            answer,
            remarks: found.notes().iter().map(remark).collect(),
            svg: found.picture().map(str::to_owned),
        })
    }
}

impl Factors {
    fn new(found: &rootfactor::Answer, is_polynomial: bool, seconds: f64, call: &Call) -> Result<Self> {
        let optional = |f: Option<&rootfactor::Polynomial>| f.map(|f| Polynomial::new(call, f)).transpose();
        let factor = |power: &Power| {
            Ok(Factor {
                polynomial: Polynomial::new(call, &power.polynomial)?,
                multiplicity: multiplicity(power.multiplicity)?,
                field: optional(power.field.as_ref())?,
            })
        };
        // In this package the constant of a rational polynomial lists no variables.
        let bare = is_polynomial.then(|| rootfactor::Polynomial::constant(found.constant().constant_term()));
        Ok(Self {
            texts: Texts::new(call, |format| found.to_text(format))?,
            variables: found.variables().to_vec(),
            constant: Polynomial::new(call, bare.as_ref().unwrap_or(found.constant()))?,
            factors: found.iter().map(factor).collect::<Result<_>>()?,
            generator: found.generator().map(str::to_owned),
            field: optional(found.field())?,
            modulus: modulus(found),
            distance: found.distance().map(ToString::to_string),
            relative_distance: found.relative_distance().map(ToString::to_string),
            stats: Stats { seconds, methods: found.methods().iter().map(Method::to_string).collect() },
        })
    }
}

impl Root {
    fn new(call: &Call, root: &rootfactor::Root) -> Result<Self> {
        call.check()?;
        let [re, im, radius] = [&root.re, &root.im, &root.radius].map(ToString::to_string);
        Ok(Self { text: root.to_string(), re, im, radius, multiplicity: multiplicity(root.multiplicity)? })
    }
}

fn modulus(found: &rootfactor::Answer) -> Option<String> {
    if let Domain::PrimeField(prime) = found.domain() { Some(prime.to_string()) } else { None }
}

#[derive(Serialize)]
struct Texts {
    plain: String,
    python: String,
    mathematica: String,
    latex: String,
    sympy: String,
}

impl Texts {
    fn new(call: &Call, spell: impl Fn(Format) -> String) -> Result<Self> {
        let text = |format| call.check().map(|()| spell(format));
        Ok(Self {
            plain: text(Format::Plain)?,
            python: text(Format::Python)?,
            mathematica: text(Format::Mathematica)?,
            latex: text(Format::Latex)?,
            sympy: text(Format::Sympy)?,
        })
    }
}

#[derive(Serialize)]
struct Polynomial {
    texts: Texts,
    /// Parted by line feeds. One string crosses far sooner than many, and every factor has the whole list.
    variables: String,
    /// A line for each term: its numerator and denominator in hexadecimal, then the index and the exponent of each
    /// variable that occurs. JavaScript reads these only on demand.
    terms: String,
}

impl Polynomial {
    fn new(call: &Call, f: &rootfactor::Polynomial) -> Result<Self> {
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
fn multiplicity(count: impl Into<i128>) -> Result<f64> {
    match count.into() {
        count if count.unsigned_abs() <= SAFE_INTEGER => Ok(count as f64),
        _ => Err(Error::Limit(format!("a multiplicity would pass the limit of {SAFE_INTEGER}")).into()),
    }
}
