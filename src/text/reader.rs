//! Reading a text with no job to do on it.

use std::str::FromStr;
use std::time::Duration;

use super::interpreter::{Grammar, Interpreter};
use super::notes::{advise_gaussian_field, locate};
use super::survey::BLOCK_ROOM;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Cancel, Note, Options, Polynomial, Product};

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
    pub(crate) variables: Vec<String>,
    /// The field of an expression, as text.
    pub(crate) over: Option<String>,
    pub(crate) modulus: Option<crate::Integer>,
    pub(crate) options: Options,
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
        let context = &Context::new(&self.options);
        let (product, mut notes) = Interpreter { variables: &self.variables, context }.polynomial(text)?;
        advise_gaussian_field(&mut notes, self.options.words());
        Ok(Reading::new(product, &notes))
    }

    /// Reads a list of two or more coefficients, the highest first, such as `[1, -3, 2 + 0.5i]` or `[1 -3 -4]`, as a
    /// polynomial in `x` and in `I`, which stands for the [imaginary unit](Options::imaginary_unit).
    ///
    /// Gives `None` for a text that is no list of numbers.
    pub fn read_list(&self, text: &str) -> Result<Option<Reading>> {
        let context = &Context::new(&self.options);
        let list = Interpreter { variables: &self.variables, context }.list(text)?;
        Ok(list.map(|(product, notes)| Reading::new(product, &notes)))
    }
}

impl Reading {
    fn new(product: Product, notes: &[Note]) -> Self {
        let [notes, hints] = Note::messages(notes);
        Self { product, notes, hints }
    }
}

/// Reads with a new [`Reader`], and refuses a text that would need a note.
impl FromStr for Product {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let interpreter = Interpreter { variables: &[], context: &Context::default() };
        let parsed = interpreter.parse(text, Grammar::Polynomial, BLOCK_ROOM).map_err(|error| locate(error, text))?;
        let Some((_, note)) = parsed.notes.doubts.into_iter().next() else { return Ok(parsed.formula.into_product()) };
        let message = format!("ambiguous without a Reader: {note}");
        Err(locate(Error::Input { message, span: note.span }, text))
    }
}

/// Reads as [`Product`] does, and multiplies out.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse::<Product>()?.expand()
    }
}
