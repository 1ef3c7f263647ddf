//! The passes over a text, within the deadline of the job that asks for them.

use super::formula::{Formula, Nodes};
use super::lexer::Lexer;
use super::lexer::Request;
use super::notes::{Notes, locate};
use super::parser::Parser;
use super::survey::{BLOCK_ROOM, Survey};
use super::{heading, list, names};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Note, NoteKind, Product, limits, poly};

/// Reads texts for one call.
#[derive(Clone, Copy)]
pub(crate) struct Interpreter<'a> {
    /// The variables that the caller listed. With none, they are taken from the text.
    pub variables: &'a [String],
    pub context: &'a Context,
}

/// What the passes make of a text.
pub(super) struct Parsed {
    pub formula: Formula,
    pub notes: Notes,
    /// The options of a pasted call.
    pub requests: Vec<Request>,
}

/// What a text may hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Polynomial,
    /// Also quotients, radicals, calls, and options that ask for a field.
    Expression,
    /// An expression that will be reduced modulo a prime, as is any that names a modulus itself.
    Modular,
}

impl Interpreter<'_> {
    /// Reads a polynomial over the rationals, or an equation of two.
    pub fn polynomial(self, text: &str) -> Result<(Product, Vec<Note>)> {
        let parsed = self.parse(text, Grammar::Polynomial, BLOCK_ROOM).map_err(|error| locate(error, text))?;
        Ok((parsed.formula.into_product(), parsed.notes.located(text)))
    }

    /// Reads a list of coefficients as a polynomial in `x` and the imaginary unit `I`, if the text is such a list.
    pub fn list(self, text: &str) -> Result<Option<(Product, Vec<Note>)>> {
        check_length(text)?;
        let Some(entries) = list::entries(text) else { return Ok(None) };
        let number = |entry: &str| {
            let unit = list::UNITS.into_iter().find(|unit| entry.contains(unit)).unwrap_or("I");
            let with_unit = Interpreter { variables: &[unit.to_owned()], ..self };
            with_unit.parse(entry, Grammar::Polynomial, BLOCK_ROOM)?.formula.into_product().expand_within(self.context)
        };
        let product = list::polynomial(text, &entries, number).map_err(|error| locate(error, text))?.into();
        let message = format!("the list is read as {} coefficients, that of the highest power first", entries.len());
        Ok(Some((product, vec![Note::new(NoteKind::List, None, message)])))
    }

    /// Whether the text, read as an expression, names a modulus. Its faults are left to the reading itself.
    pub fn names_modulus(self, text: &str) -> bool {
        let mut lexer = Lexer::new(text, self.variables);
        check_length(text).is_ok()
            && heading::skip(&mut lexer).is_ok()
            && Survey::new(Lexer { is_extended: true, ..lexer }, BLOCK_ROOM, self.context)
                .is_ok_and(|it| has_modulus(&it))
    }

    /// With no `room` for blocks, every token goes through the parser.
    pub(super) fn parse(self, text: &str, grammar: Grammar, room: usize) -> Result<Parsed> {
        let Self { variables, context } = self;
        check_length(text)?;
        poly::check_names(variables)?;
        context.check()?;
        let is_extended = grammar != Grammar::Polynomial;
        let mut lexer = Lexer::new(text, variables);
        let label = heading::skip(&mut lexer)?;
        lexer.is_extended = is_extended;
        let mut survey = Survey::new(lexer.clone(), room, context)?;
        if let Some(label) = label.filter(|label| names::is_operand(&label.name, &survey, variables)) {
            lexer = Lexer { is_extended, ..label.equation };
            survey.stretches.clear();
            survey = Survey::new(lexer.clone(), room, context)?;
        }
        let mut notes = Notes::default();
        let names = names::resolve(&survey, text, variables, &mut notes, context)?;
        if variables.is_empty() {
            notes.hints = names::hints(&survey, text, context.options.words());
        }
        let is_modular = grammar == Grammar::Modular || has_modulus(&survey);
        let (nodes, value) = Nodes::gather(is_modular, &mut |nodes| {
            Parser::run(lexer.clone(), &mut survey, &names, &mut notes, is_extended.then_some(nodes), context)
        })?;
        let formula = Formula { variables: names.variables, nodes, value };
        Ok(Parsed { formula, notes, requests: survey.requests })
    }
}

fn has_modulus(survey: &Survey) -> bool {
    survey.requests.iter().any(|request| matches!(request, Request::Modulus(_)))
}

fn check_length(text: &str) -> Result<()> {
    if text.len() > limits::TEXT {
        return Err(Error::Limit(format!("the text passes the length limit of {} MiB", limits::TEXT >> 20)));
    }
    Ok(())
}

/// Whether a printed text, read with no list of variables, keeps every name whole and needs no note.
pub(super) fn keeps_names(text: &str) -> bool {
    let context = Context::default();
    let lexer = Lexer { is_extended: true, ..Lexer::new(text, &[]) };
    let Ok(survey) = Survey::new(lexer, BLOCK_ROOM, &context) else { return false };
    let mut notes = Notes::default();
    let Ok(names) = names::resolve(&survey, text, &[], &mut notes, &context) else { return false };
    names.variables.len() == survey.usages.len() && notes.doubts.is_empty()
}
