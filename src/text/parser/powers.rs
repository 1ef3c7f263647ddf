//! Exponents. A chain of them goes from the right, but MATLAB's `.^` from the left.

use super::{Base, Parser};
use crate::error::Result;
use crate::text::lexer::Kind;
use crate::text::operand::Operand;
use crate::{Note, NoteKind};

impl Parser<'_> {
    pub(super) fn superscript(&mut self, base: Operand) -> Result<Operand> {
        let (exponent, start) = (self.number()?, self.token.span.start);
        self.advance()?;
        if matches!(self.token.kind, Kind::Caret | Kind::Superscript) {
            return Err(self.here("a second exponent needs brackets"));
        }
        base.raise(Operand::Number(exponent), false, start..self.previous_end, self.room())
    }

    /// Makes `operand`, which stands at `start`, the base of the caret that comes next.
    pub(super) fn await_exponent(&mut self, mut operand: Operand, mut start: usize) -> Result<()> {
        // The point of `2.^3` has gone to the number.
        let is_dotted = self.lexer.text[..self.token.span.end].ends_with(".^");
        match self.level.bases.last() {
            Some(base) if base.is_dotted || is_dotted => (operand, start) = self.raise_bases(operand, start)?,
            Some(base) if !matches!(base.operand, Operand::Number(_)) => self.hint_at_chain(),
            _ => {}
        }
        self.deepen()?;
        self.level.held += operand.bytes();
        self.room().check(0.0)?;
        self.level.bases.push(Base { operand, start, negative_exponent: false, is_dotted });
        self.advance()
    }

    /// MATLAB reads `x^2^3` from the left too, but nothing shows that a text is its. Python's `**` leaves no doubt.
    fn hint_at_chain(&mut self) {
        let span = self.token.span.clone();
        if &self.lexer.text[span.clone()] == "^" && self.notes.hints.iter().all(|hint| hint.kind != NoteKind::Notation)
        {
            let message = "a^b^c is read as a^(b^c); for MATLAB's (a^b)^c, write brackets";
            self.notes.hints.push(Note::hint(NoteKind::Notation, Some(span), message));
        }
    }

    /// Raises the waiting bases to `operand`, and says where the first of them starts.
    #[inline]
    pub(super) fn raise_bases(&mut self, mut operand: Operand, mut start: usize) -> Result<(Operand, usize)> {
        while let Some(base) = self.level.bases.pop() {
            self.depth -= 1;
            self.level.held -= base.operand.bytes();
            operand = if self.is_exponential(&base.operand) && !matches!(operand, Operand::Number(_)) {
                let mut exponent = operand.into_term();
                if base.negative_exponent {
                    exponent.negate();
                }
                self.call("exp", exponent, base.start..self.previous_end)?.into()
            } else {
                base.operand.raise(operand, base.negative_exponent, start..self.previous_end, self.room())?
            };
            start = base.start;
        }
        Ok((operand, start))
    }
}
