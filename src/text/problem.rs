//! Reading what may be more than a polynomial over the rationals, and the field that it is over.

use super::extension::{Extension, Over, UNIT};
use super::formula::{Formula, Node, Operands};
use super::interpreter::{Grammar, Interpreter, Parsed};
use super::lexer::Request;
use super::list::Marks;
use super::notes::{excerpt, fault, is_about_capital_i, locate};
use super::opaque;
use super::survey::BLOCK_ROOM;
use crate::error::{Error, Result};
use crate::sort::Arrange;
use crate::{Integer, Note, NoteKind, Product, poly};

/// A polynomial or a rational function, perhaps with radicals and calls, and the field that it is over.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub formula: Formula,
    pub over: Over,
    /// Whether the variable `I`, if there is one, is the imaginary unit.
    pub has_unit: bool,
    /// The polynomials of a gcd. The formula has their nodes, and its own value is 1.
    pub operands: Operands,
    /// The variable that a pasted call for partial fractions names, as in `Apart[f, x]`.
    pub expansion_variable: Option<String>,
    /// Kept only if a node may turn out to be at fault.
    pub(super) text: String,
}

/// What a text is read for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Factors,
    Roots,
    /// Its value alone, so that nothing depends on how its parts are grouped.
    Value,
    /// Its minimal polynomial.
    Number,
}

impl Interpreter<'_> {
    /// Reads an expression that is to be factored, with the options of a pasted call.
    pub fn expression(self, text: &str, extension: Extension) -> Result<(Problem, Vec<Note>)> {
        self.read(text, extension, Purpose::Factors)
    }

    pub fn read(self, text: &str, mut extension: Extension, purpose: Purpose) -> Result<(Problem, Vec<Note>)> {
        if let Some(formula) = (purpose == Purpose::Value).then(|| self.plain(text)).flatten() {
            return self.pose_with_notes(formula, extension, text, Vec::new());
        }
        let marks = if purpose == Purpose::Roots { Marks::Optional } else { Marks::Needed };
        let list = self.parse_list(text, marks).transpose();
        let parse = |reader: Interpreter, grammar| reader.parse(text, grammar, BLOCK_ROOM);
        let parsed = list.unwrap_or_else(|| self.parse_beside_numbers(&parse, &extension, purpose));
        let Parsed { mut formula, notes, requests, bit_strings, .. } = parsed.map_err(|error| locate(error, text))?;
        let mut notes = notes.located(text);
        requests.into_iter().try_for_each(|request| self.grant(request, text, &mut extension))?;
        match bit_strings {
            _ if !formula.nodes.is_empty() || !extension.is_binary() => {}
            0 => {}
            1 => notes.push(self.spread_bits(&mut formula)),
            _ => notes.push(note_on_bits()),
        }
        extension.is_automatic |= purpose == Purpose::Number;
        self.pose_with_notes(formula, extension, text, notes)
    }

    /// The problem of a `formula` that was read from the `text` with these `notes`.
    pub(super) fn pose_with_notes(
        self,
        formula: Formula,
        extension: Extension,
        text: &str,
        notes: Vec<Note>,
    ) -> Result<(Problem, Vec<Note>)> {
        let mut problem = self.pose(formula, extension)?;
        if !problem.formula.nodes.is_empty() {
            problem.text = text.to_owned();
        }
        let notes = self.notes_on(&problem, notes);
        Ok((problem, notes))
    }

    /// Puts a polynomial that needs no reading over a field.
    pub fn product(self, product: Product, extension: Extension) -> Result<Problem> {
        let numbers = extension.generators().into_iter().chain(extension.names_unit().then_some(UNIT));
        let product = self.arranged(product, numbers)?;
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

    /// A list of variables need not have the names of numbers: the generators and `I`.
    pub(super) fn parse_beside_numbers(
        self,
        parse: &dyn Fn(Interpreter, Grammar) -> Result<Parsed>,
        extension: &Extension,
        purpose: Purpose,
    ) -> Result<Parsed> {
        let grammar = match purpose {
            Purpose::Number => Grammar::Number,
            _ if extension.moduli.is_empty() => Grammar::Expression,
            _ => Grammar::Modular,
        };
        let parse = |variables: &[String]| parse(Interpreter { variables, ..self }, grammar);
        if self.variables.is_empty() {
            return parse(&[]);
        }
        let mut names = self.variables.to_vec();
        let generators = extension.generators().into_iter();
        names.extend(generators.filter(|name| poly::is_name(name) && !self.lists(name)).map(str::to_owned));
        let error = match parse(&names) {
            Err(error @ Error::Input { .. }) if !self.lists(UNIT) => error,
            outcome => return outcome,
        };
        names.push(UNIT.to_owned());
        let is_over_numbers = |parsed: &Parsed| {
            purpose == Purpose::Roots
                || parsed.formula.has_radical()
                || parsed.requests.iter().any(|request| !matches!(request, Request::Modulus(_) | Request::Variable(_)))
                || !extension.entries.is_empty()
        };
        match parse(&names) {
            Ok(parsed) if is_over_numbers(&parsed) => Ok(parsed),
            Ok(_) | Err(Error::Input { .. }) => Err(error),
            Err(stop) => Err(stop),
        }
    }

    /// Settles the field, and whether `I` is a number in it. To list `I` makes it a variable.
    fn pose(self, formula: Formula, mut extension: Extension) -> Result<Problem> {
        let expansion_variable = extension.expansion_variable.take();
        let asks_for_unit =
            extension.names_unit() || extension.is_automatic || extension.has_unit || formula.has_radical();
        let over = extension.into_over(&formula)?;
        let has_unit = asks_for_unit && matches!(over, Over::Numbers(_)) && !self.lists(UNIT);
        Ok(Problem { formula, over, has_unit, operands: Vec::new(), expansion_variable, text: String::new() })
    }

    /// Brings the notes on the text in line with its field.
    fn notes_on(self, problem: &Problem, mut notes: Vec<Note>) -> Vec<Note> {
        let generators = problem.over.generators();
        let is_generator = |name: &String| generators.contains(&name.as_str());
        if problem.has_unit || generators.contains(&UNIT) {
            notes.retain(|note| !is_about_capital_i(note));
        }
        let mut calls = problem.formula.variables.iter().filter(|name| opaque::is_call(name));
        if calls.all(is_generator) {
            notes.retain(|note| note.kind != NoteKind::Function);
        }
        let names = &problem.formula.variables;
        if !names.is_empty() && names.iter().all(is_generator) {
            let message = match &names[..] {
                [name] => format!("{name} stands for a root of the field's polynomial, so the text is a number"),
                _ => {
                    format!("{} stand for roots of the field's polynomials, so the text is a number", names.join(", "))
                }
            };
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
}

pub(super) fn note_on_bits() -> Note {
    Note::new(NoteKind::List, None, "this is read as a number: only a lone integer stands for its bits")
}

impl Problem {
    pub fn modulo(product: Product, modulus: Integer) -> Self {
        Self { over: Over::Prime(modulus), ..product.into() }
    }

    /// Whether neither the field nor the text adds a number to the rationals.
    pub fn is_over_rationals(&self) -> bool {
        let has_numbers = self.formula.has_radical() || self.has_unit && self.formula.mentions(UNIT);
        !has_numbers && matches!(&self.over, Over::Numbers(numbers) if numbers.is_empty())
    }

    /// Whether it is written as a polynomial, and is over the rationals.
    pub fn is_rational_polynomial(&self) -> bool {
        self.formula.nodes.is_empty() && self.is_over_rationals()
    }

    /// Whether the field that was asked for adds no number but `I`.
    #[cfg(feature = "inexact")]
    pub fn has_gaussian_field(&self) -> bool {
        matches!(&self.over, Over::Numbers(numbers) if numbers.iter().all(|number| number.nodes.is_empty()))
    }

    /// Refuses a function, for a job that takes none. The `RootOf` of a field is a number.
    pub fn check_no_call(&self) -> Result<()> {
        let refusal = |name: &str| format!("`{}` is a function, which a polynomial cannot hold", excerpt(name));
        let generators = self.over.generators();
        for (node, span) in &self.formula.nodes {
            if let Node::Call(name, _) = node {
                return Err(self.locate(fault(span.clone(), refusal(name))));
            }
        }
        let call =
            self.formula.variables.iter().find(|name| name.ends_with(')') && !generators.contains(&name.as_str()));
        call.map_or(Ok(()), |call| Err(Error::input(refusal(call))))
    }

    /// Puts the line and the column before the message of a fault in the text.
    pub fn locate(&self, error: Error) -> Error {
        locate(error, &self.text)
    }
}

impl From<Product> for Problem {
    fn from(product: Product) -> Self {
        let (has_unit, operands, expansion_variable, text) = Default::default();
        Self { formula: product.into(), over: Over::Numbers(Vec::new()), has_unit, operands, expansion_variable, text }
    }
}
