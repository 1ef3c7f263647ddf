//! Opening and closing brackets, among them the two halves of LaTeX's `\frac`.

use super::{Level, Parser, Role};
use crate::error::Result;
use crate::text::lexer::Kind;
use crate::text::operand::Operand;

impl Parser<'_> {
    pub(super) fn open(&mut self, role: Role) -> Result<()> {
        let close = match self.token.kind {
            Kind::Open(close) if close == '}' || matches!(role, Role::Group) => Some(close),
            _ => return Err(self.here("a brace is expected here: write \\frac{a}{b}")),
        };
        self.deepen()?;
        let above = if let Role::Denominator(numerator) = &role { numerator.bytes() } else { 0 };
        let held = self.level.held + self.level.sum.bytes() + self.level.term.bytes() + above;
        let inner = Level { role, opening: self.token.span.clone(), close, held, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, inner));
        self.room().check(0.0)?;
        self.advance()
    }

    /// The value of the bracket that ends here, unless it is the first half of a fraction.
    pub(super) fn close(&mut self, close: char) -> Result<Option<(Operand, usize)>> {
        let Some(outer) = self.outer.pop() else { return Err(self.here("this bracket closes none that is open")) };
        if let Some(expected) = self.level.close.filter(|&expected| expected != close) {
            return Err(self.here(format!("the open bracket needs `{expected}`, not `{close}`")));
        }
        let room = self.room();
        let Level { role, opening, mut sum, mut term, .. } = std::mem::replace(&mut self.level, outer);
        self.depth -= 1;
        sum.add(&mut term, room)?;
        let value = sum.finish(room)?;
        self.advance()?;
        Ok(Some(match role {
            Role::Group => (value.into(), opening.start),
            Role::Numerator => return self.open(Role::Denominator(value)).map(|()| None),
            Role::Denominator(mut numerator) => {
                let inverse = Operand::from(value).inverse(opening.start..self.previous_end, room)?;
                numerator.multiply(inverse.into_term(), room)?;
                (numerator.into(), opening.start)
            }
        }))
    }
}
