//! Opening and closing brackets, among them the two halves of LaTeX's `\frac`, and fraction bars.

use super::{Level, Parser, Role};
use crate::error::Result;
use crate::text::lexer::{Kind, Owner};
use crate::text::notes::{Span, fault};
use crate::text::operand::Operand;
use crate::text::value::Term;
use crate::text::words;

impl Parser<'_> {
    /// The role of the opening bracket that is the token.
    pub(super) fn bracket_role(&self) -> Role {
        match self.lexer.brackets.innermost() {
            Owner::Call(role) => Role::Call { must_end: role == words::Role::Solve },
            Owner::Ratio => Role::Ratio,
            // The set of one equation in `solve({f = 0}, x)`.
            _ if matches!((&self.level.role, self.token.after), (Role::Call { .. }, Kind::Open(_))) => {
                Role::Call { must_end: false }
            }
            _ => Role::Group,
        }
    }

    pub(super) fn open(&mut self, role: Role) -> Result<()> {
        let close = match self.token.kind {
            Kind::Open(close) if close == '}' || matches!(role, Role::Group | Role::Call { .. } | Role::Ratio) => {
                Some(close)
            }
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
        let Level { role, opening, mut sum, mut term, equals, .. } = std::mem::replace(&mut self.level, outer);
        self.depth -= 1;
        sum.add(&mut term, room)?;
        let value = sum.finish(room)?;
        self.advance()?;
        let is_last = matches!(self.token.kind, Kind::End | Kind::Stop | Kind::Close(_) | Kind::Assign | Kind::Comma);
        Ok(Some(match role {
            Role::Call { must_end } if (must_end || equals.is_some()) && !is_last => {
                return Err(self.here("a call that solves, or that holds an equation, must end the text"));
            }
            Role::Group | Role::Call { .. } => (value.into(), opening.start),
            Role::Ratio => return Err(fault(opening, "this call needs a numerator and a denominator")),
            Role::Numerator => return self.open(Role::Denominator(value)).map(|()| None),
            Role::Denominator(numerator) => {
                (self.quotient(numerator, value, opening.start..self.previous_end)?.into(), opening.start)
            }
        }))
    }

    /// Sets the first argument of `rat(a, b)` aside, at its comma.
    pub(super) fn await_denominator(&mut self) -> Result<()> {
        self.level.role = Role::Denominator(self.take_numerator()?);
        self.advance()
    }

    /// Takes the value of the innermost level so far.
    fn take_numerator(&mut self) -> Result<Term> {
        let room = self.room();
        self.level.sum.add(&mut self.level.term, room)?;
        let numerator = std::mem::take(&mut self.level.sum).finish(room)?;
        self.level.held += numerator.bytes();
        Ok(numerator)
    }

    /// Sets all that has been read aside, as the numerator of a fraction whose bar is here.
    pub(super) fn bar(&mut self) -> Result<()> {
        if !self.outer.is_empty() || self.level.equals.is_some() || self.numerator.is_some() {
            return Err(self.here("one fraction bar is read, outside all brackets and equations: write / for others"));
        }
        self.numerator = Some((self.take_numerator()?, self.token.span.clone()));
        Ok(())
    }

    /// A fault in the `denominator` is reported at `span`.
    pub(super) fn quotient(&self, mut numerator: Term, denominator: Term, span: Span) -> Result<Term> {
        let inverse = Operand::from(denominator).inverse(span, self.room())?;
        numerator.multiply(inverse.into_term(), self.room())?;
        Ok(numerator)
    }
}
