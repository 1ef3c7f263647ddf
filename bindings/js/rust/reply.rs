//! What goes back to JavaScript.

use rootfactor::{Domain, Error, Method, Note, Power};
use serde::Serialize;

use crate::call::Call;
use crate::polynomial::{Polynomial, Texts};
use crate::quotients::Quotients;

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
    definitions: Vec<Definition>,
    remarks: Vec<Remark>,
    svg: Option<String>,
    certificate: Option<String>,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    kind: String,
    text: String,
    parts: Vec<StepPart>,
}

#[derive(Serialize)]
struct StepPart {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    latex: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Remark {
    kind: String,
    is_hint: bool,
    message: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Answer {
    Factors(Box<Factors>),
    Roots(Roots<Root>),
    Residues(Roots<(String, f64)>),
    Elements(Roots<(Polynomial, f64)>),
    Minpoly { texts: Texts, polynomial: Polynomial, degree: usize, margin: f64 },
    Quotients(Box<Quotients>),
}

/// The zeros and the poles in any domain.
#[derive(Serialize)]
struct Roots<Entry> {
    text: String,
    roots: Vec<Entry>,
    poles: Option<Vec<Entry>>,
    field: Option<Polynomial>,
    modulus: Option<String>,
}

#[derive(Serialize)]
struct Definition {
    polynomial: Polynomial,
    roots: Vec<Root>,
}

/// A factorization in any domain.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Factors {
    texts: Texts,
    variables: Vec<String>,
    constant: Polynomial,
    factors: Vec<Factor>,
    generator: Option<String>,
    field: Option<Polynomial>,
    modulus: Option<String>,
    distance: Option<String>,
    denominator_distance: Option<String>,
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
    re: String,
    im: String,
    radius: String,
    multiplicity: f64,
    exact: Option<Polynomial>,
    name: Option<String>,
}

impl Reply {
    /// The answer to a task that took so many `seconds`, and whose input `is_polynomial` over the rationals or not.
    pub fn new(found: &rootfactor::Answer, is_polynomial: bool, seconds: f64, call: &Call) -> Result<Self> {
        let answer = if found.roots().is_some() {
            Answer::Roots(Roots::new(found, call, |side| discs(call, side.roots().unwrap_or_default()))?)
        } else if found.residues().is_some() {
            Answer::Residues(Roots::new(found, call, |side| counted(side.residues(), |root| Ok(root.to_string())))?)
        } else if found.elements().is_some() {
            let elements = |side: &rootfactor::Answer| counted(side.elements(), |root| Polynomial::new(call, root));
            Answer::Elements(Roots::new(found, call, elements)?)
        } else if let Some(minimal) = found.minimal_polynomial() {
            Answer::Minpoly {
                texts: Texts::new(call, &|format| found.to_text(format))?,
                polynomial: Polynomial::new(call, &minimal.polynomial)?,
                degree: minimal.degree,
                margin: minimal.margin,
            }
        } else if let Some(quotients) = Quotients::new(found, call)? {
            Answer::Quotients(quotients.into())
        } else {
            Answer::Factors(Factors::new(found, is_polynomial, seconds, call)?.into())
        };
        let definition = |own: &rootfactor::Definition| {
            Ok(Definition { polynomial: Polynomial::new(call, &own.polynomial)?, roots: discs(call, &own.roots)? })
        };
        let remark =
            |note: &Note| Remark { kind: note.kind.to_string(), is_hint: note.is_hint, message: note.to_string() };
        Ok(Self {
            answer,
            definitions: found.definitions().iter().map(definition).collect::<Result<_>>()?,
            remarks: found.notes().iter().map(remark).collect(),
            svg: found.picture().map(str::to_owned),
            certificate: found.certificate().map(str::to_owned),
            steps: found.steps().iter().map(Step::new).collect(),
        })
    }
}

impl Step {
    fn new(step: &rootfactor::Step) -> Self {
        let parts = step.parts.iter().map(|part| StepPart { text: part.text.clone(), latex: part.latex.clone() });
        Self { kind: step.kind.to_string(), text: step.to_string(), parts: parts.collect() }
    }
}

impl Factors {
    fn new(found: &rootfactor::Answer, is_polynomial: bool, seconds: f64, call: &Call) -> Result<Self> {
        let factor = |power: &Power| {
            Ok(Factor {
                polynomial: Polynomial::new(call, &power.polynomial)?,
                multiplicity: multiplicity(power.multiplicity)?,
                field: Polynomial::optional(call, power.field.as_ref())?,
            })
        };
        // In this package the constant of a rational polynomial lists no variables.
        let bare = is_polynomial.then(|| rootfactor::Polynomial::constant(found.constant().constant_term()));
        Ok(Self {
            texts: Texts::new(call, &|format| found.to_text(format))?,
            variables: found.variables().to_vec(),
            constant: Polynomial::new(call, bare.as_ref().unwrap_or(found.constant()))?,
            factors: found.iter().map(factor).collect::<Result<_>>()?,
            generator: found.generator().map(str::to_owned),
            field: Polynomial::optional(call, found.field())?,
            modulus: modulus(found),
            distance: found.distance().map(ToString::to_string),
            denominator_distance: found.denominator_distance().map(ToString::to_string),
            relative_distance: found.relative_distance().map(ToString::to_string),
            stats: Stats { seconds, methods: found.methods().iter().map(Method::to_string).collect() },
        })
    }
}

impl<Entry> Roots<Entry> {
    /// `list` gives the roots of the answer itself, or of that for its poles.
    fn new(
        found: &rootfactor::Answer,
        call: &Call,
        list: impl Fn(&rootfactor::Answer) -> Result<Vec<Entry>>,
    ) -> Result<Self> {
        Ok(Self {
            roots: list(found)?,
            poles: found.poles().map(list).transpose()?,
            text: found.to_string(),
            field: Polynomial::optional(call, found.field())?,
            modulus: modulus(found),
        })
    }
}

fn discs(call: &Call, roots: &[rootfactor::Root]) -> Result<Vec<Root>> {
    let disc = |root: &rootfactor::Root| {
        call.check()?;
        let [re, im, radius] = [&root.re, &root.im, &root.radius].map(ToString::to_string);
        let exact = Polynomial::optional(call, root.exact.as_ref())?;
        Ok(Root { re, im, radius, multiplicity: multiplicity(root.multiplicity)?, exact, name: root.name.clone() })
    };
    roots.iter().map(disc).collect()
}

/// The roots in a field, each with its multiplicity.
fn counted<T, U>(roots: Option<&[(T, u64)]>, convert: impl Fn(&T) -> Result<U>) -> Result<Vec<(U, f64)>> {
    roots.unwrap_or_default().iter().map(|(root, count)| Ok((convert(root)?, multiplicity(*count)?))).collect()
}

pub fn modulus(found: &rootfactor::Answer) -> Option<String> {
    if let Domain::PrimeField(prime) = found.domain() { Some(prime.to_string()) } else { None }
}

/// A multiplicity as a JavaScript number, which must hold it exactly.
pub fn multiplicity(count: impl Into<i128>) -> Result<f64> {
    match count.into() {
        count if count.unsigned_abs() <= SAFE_INTEGER => Ok(count as f64),
        _ => Err(Error::Limit(format!("a multiplicity would pass the limit of {SAFE_INTEGER}")).into()),
    }
}
