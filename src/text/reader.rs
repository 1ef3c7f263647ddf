//! The public face of reading.

use std::str::FromStr;
use std::time::Duration;

use super::arguments::Request;
use super::characters::is_line_break;
use super::formula::{Formula, Nodes};
use super::lexer::Lexer;
use super::parser::Parser;
use super::survey::{BLOCK_ROOM, Survey};
use super::{Notes, fault, heading, list, names};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Cancel, Options, Polynomial, Product, limits, poly};

/// Reads polynomials as people write them and as other systems print them.
///
/// ```
/// let reading = rootfactor::Reader::new().variables(["x", "y"]).read("4x2y − y³")?;
/// assert_eq!(reading.product.expand()?.to_string(), "4*x^2*y - y^3");
/// assert!(reading.notes.is_empty());
/// # Ok::<(), rootfactor::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) variables: Vec<String>,
    /// The field of an expression, as text.
    pub(super) over: Option<String>,
    pub(super) modulus: Option<crate::Integer>,
    pub(super) options: Options,
}

/// What a text says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The polynomial, with its outermost products and powers not multiplied out.
    pub product: Product,
    /// How each kind of doubtful place was read. Show these to whoever wrote the text.
    pub notes: Vec<String>,
    /// Advice on text that has one reading, which may still surprise: `I` is a variable, for example.
    pub hints: Vec<String>,
}

impl Reader {
    /// A reader that takes the variables from the text, in natural order, and has no time-out.
    pub fn new() -> Self {
        Self::default()
    }

    /// A reader that stops when a call with these `options` must.
    pub(crate) fn within(options: &Options) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    /// Sets the variables and their order. Any other name must then be a product of these.
    pub fn variables(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the most threads that an expansion may use; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { options: self.options.threads(threads), ..self }
    }

    /// Makes each call return [`Error::Timeout`] once it has run this long.
    pub fn timeout(self, limit: Duration) -> Self {
        Self { options: self.options.timeout(limit), ..self }
    }

    /// Lets `handle` stop the calls.
    pub fn cancel(self, handle: Cancel) -> Self {
        Self { options: self.options.cancel(handle), ..self }
    }

    /// Reads one polynomial or equation. A fault in the text is an [`Error::Input`] whose message starts with
    /// the line and the column.
    pub fn read(&self, text: &str) -> Result<Reading> {
        let (product, notes) = self.evaluate(text, BLOCK_ROOM).map_err(|error| locate(error, text))?;
        let [notes, hints] = notes.located(text);
        Ok(Reading { product, notes, hints })
    }

    /// Reads a list of two or more coefficients, the highest first, such as `[1, -3, 2 + 0.5i]` or `[1 -3 -4]`, as a
    /// polynomial in `x` and in `I`, which stands for the [imaginary unit](Options::imaginary_unit).
    ///
    /// Gives `None` for a text that is no list of numbers.
    pub fn read_list(&self, text: &str) -> Result<Option<Reading>> {
        check_length(text)?;
        let Some(entries) = list::entries(text) else { return Ok(None) };
        let context = Context::new(&self.options);
        let number = |entry: &str| {
            context.check()?;
            let unit = list::UNITS.into_iter().find(|unit| entry.contains(unit)).unwrap_or("I");
            self.clone().variables([unit]).evaluate(entry, BLOCK_ROOM)?.0.expand_within(&context)
        };
        let product = list::polynomial(text, &entries, number).map_err(|error| locate(error, text))?.into();
        let note = format!("the list is read as {} coefficients, that of the highest power first", entries.len());
        Ok(Some(Reading { product, notes: vec![note], hints: Vec::new() }))
    }

    /// With no `room` for blocks, every token goes through the parser.
    pub(super) fn evaluate(&self, text: &str, room: usize) -> Result<(Product, Notes)> {
        self.formula(text, room, false).map(|(formula, notes, _)| (formula.into_product(), notes))
    }

    /// Only an `is_extended` text may be more than a polynomial, or have options that ask for a field.
    pub(super) fn formula(&self, text: &str, room: usize, is_extended: bool) -> Result<(Formula, Notes, Vec<Request>)> {
        check_length(text)?;
        poly::check_names(&self.variables)?;
        let context = Context::new(&self.options);
        context.check()?;
        let mut lexer = Lexer::new(text, &self.variables);
        let label = heading::skip(&mut lexer)?;
        lexer.is_extended = is_extended;
        let mut survey = Survey::new(lexer.clone(), room, &context)?;
        if let Some(label) = label.filter(|label| names::is_operand(&label.name, &survey, &self.variables)) {
            lexer = Lexer { is_extended, ..label.equation };
            survey.stretches.clear();
            survey = Survey::new(lexer.clone(), room, &context)?;
        }
        let mut notes = Notes::default();
        let names = names::resolve(&survey, text, &self.variables, &mut notes, &context)?;
        if self.variables.is_empty() {
            notes.hints = names::hints(&survey, text);
        }
        let nodes = Nodes::default();
        let value = Parser::run(lexer, &mut survey, &names, &mut notes, is_extended.then_some(&nodes), &context)?;
        Ok((Formula { variables: names.variables, nodes: nodes.into_list(), value }, notes, survey.requests))
    }
}

fn check_length(text: &str) -> Result<()> {
    if text.len() > limits::TEXT {
        return Err(Error::Limit(format!("the text passes the length limit of {} MiB", limits::TEXT >> 20)));
    }
    Ok(())
}

/// Whether a printed text, read with no list of variables, keeps every name whole and needs no note.
pub(super) fn keeps_names(text: &str) -> bool {
    let (mut notes, context) = (Notes::default(), Context::default());
    let whole =
        Survey::new(Lexer { is_extended: true, ..Lexer::new(text, &[]) }, BLOCK_ROOM, &context).and_then(|survey| {
            Ok(names::resolve(&survey, text, &[], &mut notes, &context)?.variables.len() == survey.usages.len())
        });
    whole == Ok(true) && notes.doubts.is_empty()
}

impl Notes {
    /// The notes and the hints, each with its line and column.
    pub(super) fn located(self, text: &str) -> [Vec<String>; 2] {
        let notes = self.doubts.into_iter().map(|(_, span, note)| located(text, span.start, &note)).collect();
        [notes, self.hints.into_iter().map(|(span, hint)| located(text, span.start, &hint)).collect()]
    }
}

fn located(text: &str, position: usize, message: &str) -> String {
    let before = &text[..position];
    let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
    let column = 1 + before.chars().rev().take_while(|&c| !is_line_break(c)).filter(|&c| c != '\u{feff}').count();
    format!("line {line}, column {column}: {message}")
}

pub(super) fn locate(error: Error, text: &str) -> Error {
    match error {
        Error::Input { message, span: Some(span) } => fault(span.clone(), located(text, span.start, &message)),
        other => other,
    }
}

/// Reads with a new [`Reader`], and refuses a text that would need a note.
impl FromStr for Product {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let strict = Reader::new().evaluate(text, BLOCK_ROOM).and_then(|(product, notes)| {
            match notes.doubts.into_iter().next() {
                Some((_, span, note)) => Err(fault(span, format!("ambiguous without a Reader: {note}"))),
                None => Ok(product),
            }
        });
        strict.map_err(|error| locate(error, text))
    }
}

/// Reads as [`Product`] does, and multiplies out.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse::<Product>()?.expand()
    }
}
