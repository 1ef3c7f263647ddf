//! Functions and the signs of roots, each of which takes the next number, name or bracket.

use super::Parser;
use crate::Rational;
use crate::error::{Error, Result};
use crate::text::constants::{Constant, DEGREE};
use crate::text::formula::Node;
use crate::text::functions::Function;
use crate::text::lexer::{Kind, Part};
use crate::text::notes::{Doubt, Span};
use crate::text::operand::Operand;
use crate::text::value::Term;

impl Parser<'_> {
    /// Applies the waiting functions to `operand`, and says where the first of them starts.
    pub(super) fn apply(&mut self, mut operand: Operand, mut start: usize) -> Result<(Operand, usize)> {
        let (room, next) = (self.room(), &self.token);
        // Most would read sin ω t as sin(ω·t), but sin x cos y as a product of calls.
        let is_factor = next.kind.starts_operand() && !matches!(next.kind, Kind::Function(_));
        let is_bare = !matches!(next.after, Kind::Close(_));
        let is_open = is_bare && (is_factor || matches!(next.kind, Kind::Caret | Kind::Superscript));
        let is_divided = is_bare && next.kind == Kind::Divide;
        while let Some(waiting) = self.level.functions.pop() {
            (self.depth, start) = (self.depth - 1, waiting.start);
            let (mut argument, span) = (operand.into_term(), start..self.previous_end);
            if waiting.is_negated {
                argument.negate();
            }
            operand = match waiting.function {
                Function::Root(1) => argument.into(),
                Function::Root(order) => {
                    let radicand = Operand::from(argument);
                    if order % 2 == 1 && radicand.is_negative() {
                        let message = || "this is read as the principal root, which is not real".to_owned();
                        self.notes.add(Doubt::OddRoot, span.clone(), message);
                    }
                    radicand.beyond(Rational::ONE / Rational::from(order), span, "a root is not read", room)?
                }
                Function::Known(..) if is_open => return Err(self.here("the function's argument needs brackets")),
                Function::Known(place, power) => {
                    if is_divided {
                        let message = || "sin a/b is read as sin(a)/b, not as sin(a/b); write brackets".to_owned();
                        self.notes.add(Doubt::Quotient, span.clone(), message);
                    }
                    self.call(Function::name(place), argument, span)?.power(power.into(), self.context)?.into()
                }
            };
        }
        Ok((operand, start))
    }

    pub(super) fn call(&self, function: &'static str, argument: Term, span: Span) -> Result<Term> {
        let room = self.room();
        let node = || Ok(Node::Call(function, argument.into_monomial(room)?));
        Term::of_node(room, span, node).ok_or(Error::Internal("a node has no home"))?
    }

    /// Whether a power of this `base` is a call of `exp`, as it is only in a number.
    #[inline]
    pub(super) fn is_exponential(&self, base: &Operand) -> bool {
        let is_euler = |variable: usize| Constant::named(&self.names.variables[variable]) == Some(Constant::Euler);
        self.lexer.part == Part::Number && matches!(*base, Operand::Power(variable, 1) if is_euler(variable))
    }

    /// The `number` with the sign of a degree, if that comes next. So cos 20° needs no brackets.
    pub(super) fn with_degree_sign(&mut self, number: Operand) -> Result<Operand> {
        if !matches!(self.token.kind, Kind::Name(_)) || self.lexer.spelling != DEGREE {
            return Ok(number);
        }
        let mut angle = number.into_term();
        angle.multiply(self.name()?.into_term(), self.room())?;
        Ok(angle.into())
    }
}
