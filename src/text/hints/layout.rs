//! The hints on how a text is laid out, which no list of variables settles.

use super::{Hints, SHORT_TEXT};
use crate::text::lexer::{STROKES, is_stroke};
use crate::text::notes::{Notes, Span};
use crate::text::{list, nesting};
use crate::{Note, NoteKind};

impl Hints<'_> {
    /// The hints on the text as a whole.
    pub fn on_layout(&self, notes: &mut Notes) {
        if self.text.len() > SHORT_TEXT {
            return;
        }
        if let Some(span) = self.short_bar() {
            let message = format!("this is read as a sign; a fraction bar has {STROKES} hyphens or more");
            notes.hints.push(Note::hint(NoteKind::Notation, Some(span), message));
        }
        if let Some(span) = self.raised_line() {
            let message = "this line is read as a term, not as exponents; write ^ for each exponent";
            notes.hints.push(Note::hint(NoteKind::Notation, Some(span), message));
        }
        if let Some(span) = self.equation_number() {
            let message = "this is read as a factor, not as the number of an equation";
            notes.hints.push(Note::hint(NoteKind::Notation, Some(span), message));
        }
        if let Some(span) = self.survey.radix_integer.clone().filter(|span| self.may_be_zero_term(span)) {
            let message =
                format!("{} is read as an integer, not as 0 times a power or a name", &self.text[span.clone()]);
            notes.hints.push(Note::hint(NoteKind::Notation, Some(span), message));
        }
        if list::resembles(self.text, !self.survey.usages.is_empty()) {
            let message =
                "this is read as arithmetic; a list of coefficients stands alone, and holds only numbers: [1 -3 -4]";
            notes.hints.push(Note::hint(NoteKind::List, None, message));
        }
    }

    /// `x^3 + 0x2 + x`
    fn may_be_zero_term(&self, integer: &Span) -> bool {
        let written = &self.text[integer.clone()];
        written.len() == 3 && written.ends_with(|c: char| c.is_ascii_digit()) && self.usage(&written[1..2]).is_some()
    }

    /// A line of one or two hyphens between two others, which is how toolboxes print 1/s.
    fn short_bar(&self) -> Option<Span> {
        let mut lines = self.text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.next()?;
        let bar = lines.find(|line| line.chars().count() < STROKES && line.chars().all(is_stroke))?;
        (!self.survey.has_bar).then(|| nesting::span_of(bar, self.text))
    }

    /// A line of digits above one that starts with a sign, in a text with no power: exponents that have slipped.
    fn raised_line(&self) -> Option<Span> {
        (!self.survey.has_power).then_some(())?;
        let lines = self.text.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_raised = |(above, below): &(&str, &str)| {
            above.bytes().all(|byte| byte.is_ascii_digit())
                && below.starts_with('-')
                && below.contains(char::is_alphabetic)
        };
        lines.clone().zip(lines.skip(1)).find(is_raised).map(|(above, _)| nesting::span_of(above, self.text))
    }

    /// A number in brackets that is set apart at the end, as in `x^2 = 4 \quad (3)`.
    fn equation_number(&self) -> Option<Span> {
        let (before, number) =
            self.text.trim_end().trim_end_matches('$').trim_end().strip_suffix(')')?.rsplit_once('(')?;
        let is_apart = before.ends_with("  ") || before.ends_with('\t') || before.trim_end().ends_with("quad");
        let follows_operand = before.trim_end().ends_with(|c: char| c.is_alphanumeric() || nesting::is_closing(c));
        let is_number = number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        (is_apart && follows_operand && is_number).then(|| nesting::span_of(number, self.text))
    }
}
