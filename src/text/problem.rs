//! Reading what may be more than a polynomial over the rationals, and the field that it is over.

use super::formula::Formula;
use super::interpreter::{Grammar, Interpreter, Parsed};
use super::lexer::{Request, items};
use super::notes::{Span, is_about_capital_i, locate};
use super::survey::BLOCK_ROOM;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{Integer, Note, NoteKind, Product};

/// The name that may stand for √−1.
pub(crate) const UNIT: &str = "I";

/// A polynomial or a rational function, perhaps with radicals and calls, and the field that it is over.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub formula: Formula,
    pub over: Over,
    /// Whether the variable `I`, if there is one, is the imaginary unit.
    pub has_unit: bool,
    /// Kept only if a node may turn out to be at fault.
    text: String,
}

/// What extends the rationals, besides the radicals of the text.
#[derive(Clone, Debug)]
pub(crate) enum Over {
    /// Numbers in radicals and `I`.
    Numbers(Vec<Formula>),
    /// A root of a polynomial in one variable.
    Root(Product),
    /// Nothing: they are reduced modulo this number, which has yet to be tested.
    Prime(Integer),
}

/// What a caller and a pasted call have said about the field.
#[derive(Default)]
pub(crate) struct Extension {
    /// Numbers, or one minimal polynomial.
    entries: Vec<Formula>,
    moduli: Vec<Integer>,
    /// Whether a pasted call asks for the field of the text's own numbers, `I` among them.
    is_automatic: bool,
}

impl Extension {
    /// The name of the root, if the field is given by a polynomial.
    fn generator(&self) -> Option<&str> {
        self.entries.iter().flat_map(|entry| &entry.variables).map(String::as_str).find(|name| *name != UNIT)
    }

    fn names_unit(&self) -> bool {
        self.entries.iter().any(|entry| entry.mentions(UNIT))
    }

    fn into_over(mut self, formula: &Formula) -> Result<Over> {
        match self.moduli.pop() {
            None => number_field(self.entries, formula),
            Some(_) if !self.entries.is_empty() || formula.has_radical() => {
                Err(Error::input("a modulus does not go with a radical or a number field"))
            }
            Some(modulus) if self.moduli.iter().all(|other| *other == modulus) => Ok(Over::Prime(modulus)),
            Some(_) => Err(Error::input("two different moduli are given")),
        }
    }
}

impl Interpreter<'_> {
    /// Reads the caller's own choice of a field.
    pub fn extension(self, field: Option<&str>, modulus: Option<&Integer>) -> Result<Extension> {
        let entries = field.map(|field| self.entries(field, 0..field.len())).transpose()?.unwrap_or_default();
        Ok(Extension { entries, moduli: modulus.into_iter().cloned().collect(), is_automatic: false })
    }

    /// Reads an expression, with the options of a pasted call.
    pub fn expression(self, text: &str, mut extension: Extension) -> Result<(Problem, Vec<Note>)> {
        let Parsed { formula, notes, requests } = self.parse_beside_numbers(text, &extension)?;
        for request in requests {
            match request {
                Request::Numbers(span) if span.is_empty() => extension.is_automatic = true,
                Request::Numbers(span) => extension.entries.extend(self.entries(text, span)?),
                Request::Gaussian => extension.entries.extend(self.entries(UNIT, 0..UNIT.len())?),
                Request::Modulus(span) => extension.moduli.push(self.modulus(&text[span])?),
            }
        }
        let mut problem = self.pose(formula, extension)?;
        if !problem.formula.nodes.is_empty() {
            problem.text = text.to_owned();
        }
        let notes = self.notes_on(&problem, notes.located(text));
        Ok((problem, notes))
    }

    /// Puts a polynomial that needs no reading over a field.
    pub fn product(self, product: Product, extension: Extension) -> Result<Problem> {
        let numbers = [extension.generator(), extension.names_unit().then_some(UNIT)];
        let product = self.arranged(product, numbers.into_iter().flatten())?;
        self.pose(product.into(), extension)
    }

    /// The product in the listed variables, if there is a list, and then in those `numbers` that it has.
    pub fn arranged<'a>(self, product: Product, numbers: impl Iterator<Item = &'a str>) -> Result<Product> {
        if self.variables.is_empty() {
            return Ok(product);
        }
        let is_extra = |name: &&str| !self.lists(name) && product.variables.iter().any(|own| own == name);
        let names = self.variables.iter().cloned().chain(numbers.filter(is_extra).map(str::to_owned)).collect();
        product.in_variables(names)
    }

    pub fn lists(self, name: &str) -> bool {
        self.variables.iter().any(|listed| listed == name)
    }

    /// A list of variables need not have the names of numbers: the generator and `I`.
    fn parse_beside_numbers(self, text: &str, extension: &Extension) -> Result<Parsed> {
        let grammar = if extension.moduli.is_empty() { Grammar::Expression } else { Grammar::Modular };
        let parse = |variables: &[String]| {
            let parsed = Interpreter { variables, ..self }.parse(text, grammar, BLOCK_ROOM);
            parsed.map_err(|error| locate(error, text))
        };
        if self.variables.is_empty() {
            return parse(&[]);
        }
        let mut names = self.variables.to_vec();
        names.extend(extension.generator().filter(|name| !self.lists(name)).map(str::to_owned));
        let error = match parse(&names) {
            Err(error @ Error::Input { .. }) if !self.lists(UNIT) => error,
            outcome => return outcome,
        };
        names.push(UNIT.to_owned());
        let is_over_numbers = |parsed: &Parsed| {
            parsed.formula.has_radical()
                || parsed.requests.iter().any(|request| !matches!(request, Request::Modulus(_)))
                || !extension.entries.is_empty()
        };
        match parse(&names) {
            Ok(parsed) if is_over_numbers(&parsed) => Ok(parsed),
            Ok(_) | Err(Error::Input { .. }) => Err(error),
            Err(stop) => Err(stop),
        }
    }

    /// Settles the field, and whether `I` is a number in it. To list `I` makes it a variable.
    fn pose(self, formula: Formula, extension: Extension) -> Result<Problem> {
        let asks_for_unit = extension.names_unit() || extension.is_automatic || formula.has_radical();
        let over = extension.into_over(&formula)?;
        let has_unit = asks_for_unit && matches!(over, Over::Numbers(_)) && !self.lists(UNIT);
        Ok(Problem { formula, over, has_unit, text: String::new() })
    }

    /// Brings the notes on the text in line with its field.
    fn notes_on(self, problem: &Problem, mut notes: Vec<Note>) -> Vec<Note> {
        let generator = match &problem.over {
            Over::Root(polynomial) => polynomial.variables.first().map(String::as_str),
            _ => None,
        };
        if problem.has_unit || generator == Some(UNIT) {
            notes.retain(|note| !is_about_capital_i(note));
        }
        if let Some(name) = generator.filter(|&name| problem.formula.variables == [name]) {
            let message = format!("{name} stands for a root of the field's polynomial, so the text is a number");
            notes.push(Note::hint(NoteKind::Generator, None, message));
        }
        if problem.has_unit && self.variables.is_empty() && problem.formula.mentions("i") {
            let list = &self.context.options.words().variables;
            let message = format!("i is read as a variable, and {list} confirms that; the imaginary unit is I");
            notes.push(Note::hint(NoteKind::ImaginaryUnit, None, message));
        }
        if problem.formula.has_call() {
            let message = "each call of a function is read as one more variable, and no identity is used";
            notes.push(Note::new(NoteKind::Function, None, message));
        }
        notes.arrange_by_key(|note| note.is_hint);
        notes
    }

    fn modulus(self, text: &str) -> Result<Integer> {
        match (Interpreter { variables: &[], ..self }).polynomial(text) {
            Ok((number, _)) if number.variables.is_empty() && number.constant.denominator().is_one() => {
                let number = number.expand_within(self.context)?;
                Ok(number.numerator.coefficients().first().cloned().unwrap_or_default())
            }
            Ok(_) | Err(Error::Input { .. }) => Err(Error::input("the modulus must be a prime, such as 7 or 2^61 - 1")),
            Err(error) => Err(error),
        }
    }

    /// The entries of the list at `span` that names a field. The list may be in brackets.
    fn entries(self, text: &str, span: Span) -> Result<Vec<Formula>> {
        let list = text[span.clone()].trim();
        let start = span.end - text[span].trim_start().len();
        let end = start + list.len();
        let mut spans = items(text, start..end);
        let is_square = list.starts_with(['[', '{']) && list.ends_with([']', '}']);
        let is_round = list.starts_with('(') && list.ends_with(')');
        if spans.len() == 1 && (is_square || is_round) {
            let inner = items(text, start + 1..end - 1);
            // Round brackets may also belong to one number, as in (1 + I)/(1 - I).
            if is_square || inner.len() > 1 {
                spans = inner;
            }
        }
        let unlisted = Interpreter { variables: &[], ..self };
        let read = |span: Span| match unlisted.parse(&text[span], Grammar::Expression, BLOCK_ROOM) {
            Err(Error::Input { message, .. }) => Err(Error::input(format!("in the field: {message}"))),
            outcome => outcome.map(|parsed| parsed.formula),
        };
        spans.into_iter().map(read).collect()
    }
}

/// The field that the `entries` give, for this `formula`.
fn number_field(mut entries: Vec<Formula>, formula: &Formula) -> Result<Over> {
    let is_number = |entry: &Formula| entry.variables.iter().all(|name| name == UNIT) && !entry.has_call();
    // Nobody writes a number as I^2 + 1, so that is a polynomial too.
    let is_curved = |(piece, _): &(Poly, u64)| piece.len() > 1 && piece.terms().any(|(e, _)| e.iter().any(|&e| e > 1));
    let is_polynomial =
        matches!(&entries[..], [only] if only.nodes.is_empty() && only.value.pieces.iter().any(is_curved));
    if !is_polynomial && entries.iter().all(is_number) {
        return Ok(Over::Numbers(entries));
    }
    let Some(polynomial) =
        entries.pop().filter(|only| entries.is_empty() && only.variables.len() == 1 && only.nodes.is_empty())
    else {
        return Err(Error::input("a field is given by radicals and I, or by one polynomial in one name"));
    };
    if formula.has_radical() {
        return Err(Error::input("the text has a radical, so give the field by radicals too, not by a polynomial"));
    }
    Ok(Over::Root(polynomial.into_product()))
}

impl Problem {
    pub fn modulo(product: Product, modulus: Integer) -> Self {
        Self { over: Over::Prime(modulus), ..product.into() }
    }

    /// Whether it is written as a polynomial, and is over the rationals.
    pub fn is_rational_polynomial(&self) -> bool {
        let has_unit = self.has_unit && self.formula.mentions(UNIT);
        self.formula.nodes.is_empty() && !has_unit && matches!(&self.over, Over::Numbers(numbers) if numbers.is_empty())
    }

    /// Whether it is written as a polynomial, and its field adds no number but `I`.
    #[cfg(feature = "inexact")]
    pub fn is_gaussian_polynomial(&self) -> bool {
        let Over::Numbers(numbers) = &self.over else { return false };
        numbers.iter().chain([&self.formula]).all(|formula| formula.nodes.is_empty())
    }

    /// Puts the line and the column before the message of a fault in the text.
    pub fn locate(&self, error: Error) -> Error {
        locate(error, &self.text)
    }
}

impl From<Product> for Problem {
    fn from(product: Product) -> Self {
        Self { formula: product.into(), over: Over::Numbers(Vec::new()), has_unit: false, text: String::new() }
    }
}
