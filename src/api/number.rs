//! Reading the number whose minimal polynomial is sought.

use super::router::{Router, has_long_decimal};
use crate::error::{Error, Result};
use crate::minpoly::Subject;
use crate::text::{self, Constant, Extension, Over, Purpose, UNIT};
use crate::{Note, NoteKind};

impl Router<'_> {
    /// Reads a decimal, or else an exact number.
    pub fn number(&mut self, text: &str) -> Result<Subject> {
        // Algebra systems print whole parts with a capital I, and mean them exactly.
        if text.contains(UNIT) && text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "I+-*".contains(c)) {
            return self.read(text, Extension::default(), Purpose::Number).map(Subject::Exact);
        }
        let as_decimal = match Subject::decimal(text) {
            Err(fault @ Error::Input { .. }) => fault,
            decimal => return decimal,
        };
        match text::decimal_in(text).as_deref().map(Subject::decimal) {
            None | Some(Err(Error::Input { .. })) => {}
            Some(decimal) => return decimal,
        }
        let is_formula = text.contains(['(', '[', '{', '^', '/', '√', '\\']);
        let exact = match self.read(text, Extension::default(), Purpose::Number) {
            Err(Error::Input { .. }) if !is_formula => return Err(as_decimal),
            exact => exact?,
        };
        // A text such as `1e` or `2i + 3i` is more likely a mistyped decimal than an exact number.
        let has_decimal_letter = ["e", "E", "i", "j"].iter().any(|letter| exact.formula.mentions(letter));
        if has_decimal_letter && !is_formula && exact.formula.nodes.is_empty() && text.trim().len() > 1 {
            return Err(as_decimal);
        }
        // In a number the calls are evaluated, and `i` is no variable.
        self.notes.retain(|note| !matches!(note.kind, NoteKind::Function | NoteKind::ImaginaryUnit));
        let message = match exact.formula.variables.iter().find(|name| Constant::named(name).is_none()) {
            _ if self.notes.iter().any(|note| note.kind == NoteKind::List && !note.is_hint) => {
                "a list is no number".to_owned()
            }
            Some(name) => {
                format!("{name} is a variable: give a decimal number, or an exact one such as sqrt(2) + I or cos(pi/7)")
            }
            None if !matches!(exact.over, Over::Numbers(_)) => {
                "a minimal polynomial is found over the rationals".to_owned()
            }
            // To take rounded digits for an exact fraction would give a polynomial of degree one.
            None if text.contains('.') && !exact.formula.has_radical() && !exact.formula.has_call() => {
                "a decimal number must stand alone, so that its digits show its error: give the result".to_owned()
            }
            None => {
                if has_long_decimal(text) {
                    let part = if exact.formula.has_radical() { "a radical" } else { "a call" };
                    let message = format!(
                        "beside {part} a decimal is read as exact; if it is rounded, give the number as one decimal"
                    );
                    self.notes.push(Note::hint(NoteKind::Rounded, None, message));
                }
                return Ok(Subject::Exact(exact));
            }
        };
        Err(Error::Input { message, span: Some(0..text.len()) })
    }
}
