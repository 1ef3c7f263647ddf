//! The passes over a text, within the deadline of the job that asks for them.

use super::conventions::{Evidence, refuse_lone_call};
use super::formula::{Formula, Monomial, Nodes, Operands};
use super::hints::Hints;
use super::lexer::{Lexer, Part, Request, USUAL};
use super::notes::{Doubt, Notes, Span, locate};
use super::parser::Parser;
use super::survey::{BLOCK_ROOM, Survey};
use super::{heading, names, nesting, typed};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Note, Product, Rational, limits, poly};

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
    /// Those of a text with several parts, each with its place. The formula has their nodes.
    pub operands: Operands,
    pub notes: Notes,
    /// The options of a pasted call.
    pub requests: Vec<Request>,
    /// As [`Survey::bit_strings`] counts them.
    pub bit_strings: usize,
}

/// What a text may hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Polynomial,
    /// Also quotients, radicals, calls, and options that ask for a field.
    Expression,
    /// An expression that will be reduced modulo a prime, as is any that names a modulus itself.
    Modular,
    /// An expression that may stand in a call for its minimal polynomial.
    Number,
}

impl Interpreter<'_> {
    /// Reads a polynomial over the rationals, or an equation of two.
    pub fn polynomial(self, text: &str) -> Result<(Product, Vec<Note>)> {
        let parsed = self.parse(text, Grammar::Polynomial, BLOCK_ROOM).map_err(|error| locate(error, text))?;
        Ok((parsed.formula.into_product(), parsed.notes.located(text)))
    }

    /// With no `room` for blocks, every token goes through the parser.
    pub(super) fn parse(self, text: &str, grammar: Grammar, room: usize) -> Result<Parsed> {
        let mut parsed = self.parse_parts(text, std::slice::from_ref(&(0..text.len())), &[], grammar, room)?;
        if let Some((value, _)) = parsed.operands.pop() {
            parsed.formula.value = value;
        }
        Ok(parsed)
    }

    /// Reads each of the `parts` of the text as one operand. The `given` names are variables too.
    pub(super) fn parse_parts(
        self,
        text: &str,
        parts: &[Span],
        given: &[&str],
        grammar: Grammar,
        room: usize,
    ) -> Result<Parsed> {
        let Self { variables, context } = self;
        check_length(text)?;
        poly::check_names(variables)?;
        context.check()?;
        let is_extended = grammar != Grammar::Polynomial;
        let part = if grammar == Grammar::Number { Part::Number } else { Part::Polynomial };
        let mut lexers = Vec::new();
        let mut labels = Vec::new();
        for span in parts {
            let mut lexer = Lexer { part, position: span.start, ..Lexer::new(&text[..span.end], variables) };
            labels.extend(heading::skip(&mut lexer)?);
            lexers.push(Lexer { is_extended, ..lexer });
        }
        let mut survey = Survey::new(&lexers, given, room, context)?;
        if let Some(label) = labels.into_iter().find(|label| names::is_operand(&label.name, &survey, variables)) {
            let [lexer] = &mut lexers[..] else { return Err(label.refusal()) };
            *lexer = Lexer { is_extended, ..label.equation };
            survey.repeat(&lexers, given, room, context)?;
        }
        let mut notes = Notes::default();
        let conventions = Evidence { survey: &survey, text, listed: variables, is_extended }.conventions(&mut notes)?;
        if conventions != USUAL {
            lexers.iter_mut().for_each(|lexer| lexer.conventions = &conventions);
            survey.repeat(&lexers, given, room, context)?;
            if let [lexer] = &lexers[..] {
                refuse_lone_call(&survey, lexer.text, lexer.position)?;
            }
        }
        let names = names::resolve(&survey, text, variables, &mut notes, context)?;
        let list = &context.options.words().variables;
        let hints = Hints { survey: &survey, conventions: &conventions, text, variables: &names.variables, list };
        if variables.is_empty() {
            hints.on_names(&mut notes);
        }
        if parts.len() == 1 {
            hints.on_layout(&mut notes);
        }
        let (typed, bit_strings) = (typed::gather(&survey, text), survey.bit_strings());
        let is_modular = grammar == Grammar::Modular || has_modulus(&survey);
        let (nodes, operands) = Nodes::gather(is_modular, &mut |nodes| {
            let nodes = is_extended.then_some(nodes);
            let mut bytes = 0.0;
            let operand = |(lexer, span): (&Lexer, &Span)| {
                limits::check_memory(bytes, "the polynomials")?;
                let value = Parser::run(lexer.clone(), &mut survey, &names, &mut notes, nodes, context)?;
                bytes += value.pieces.iter().map(|(piece, _)| piece.bytes()).sum::<f64>();
                Ok((value, nesting::trimmed(text, span.clone())))
            };
            lexers.iter().zip(parts).map(operand).collect()
        })?;
        let value = Monomial { constant: Rational::ONE, pieces: Vec::new(), nodes: Vec::new() };
        let formula = Formula { variables: names.variables, nodes, value, typed };
        Ok(Parsed { formula, operands, notes, requests: survey.requests, bit_strings })
    }
}

fn has_modulus(survey: &Survey) -> bool {
    survey.requests.iter().any(|request| matches!(request, Request::Modulus(_)))
}

pub(super) fn check_length(text: &str) -> Result<()> {
    if text.len() > limits::TEXT {
        return Err(Error::Limit(format!("the text passes the length limit of {} MiB", limits::TEXT >> 20)));
    }
    Ok(())
}

/// Whether a printed text, read with no list of variables, keeps every name whole and needs no note on one.
pub(super) fn keeps_names(text: &str) -> bool {
    let context = Context::default();
    let lexer = Lexer { is_extended: true, ..Lexer::new(text, &[]) };
    let mut notes = Notes::default();
    let mut count_names = || {
        let mut survey = Survey::new(std::slice::from_ref(&lexer), &[], BLOCK_ROOM, &context)?;
        let conventions = Evidence { survey: &survey, text, listed: &[], is_extended: true }.conventions(&mut notes)?;
        if conventions != USUAL {
            survey.repeat(&[Lexer { conventions: &conventions, ..lexer.clone() }], &[], BLOCK_ROOM, &context)?;
            refuse_lone_call(&survey, text, 0)?;
        }
        Result::Ok([survey.usages.len(), names::resolve(&survey, text, &[], &mut notes, &context)?.variables.len()])
    };
    count_names().is_ok_and(|[written, read]| written == read)
        && notes.doubts.iter().all(|(doubt, _)| *doubt == Doubt::Opaque)
}
