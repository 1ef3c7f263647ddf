//! The second pass over a text: operator precedence, with the open brackets on a stack of our own.
//!
//! From the tightest: powers, to the right; signs; products and quotients, written or not, to the left; sums; `=`.

mod brackets;
mod calls;
mod powers;

use super::block::Block;
use super::formula::{Monomial, Nodes};
use super::fraction::Fraction;
use super::functions::Function;
use super::lexer::{Gap, Kind, Lexer, Part, Token};
use super::names::Names;
use super::notes::{Doubt, Notes, Span, excerpt, fault};
use super::operand::Operand;
use super::survey::{CHECK_INTERVAL, Survey};
use super::value::{Room, Sum, Term};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;

/// A function that waits for its argument.
struct Waiting {
    function: Function,
    start: usize,
    /// Whether a minus has come between.
    is_negated: bool,
}

/// A base that waits for its exponent.
struct Base {
    operand: Operand,
    start: usize,
    negative_exponent: bool,
    /// Whether its sign is MATLAB's `.^`.
    is_dotted: bool,
}

#[derive(Default)]
enum Role {
    #[default]
    Group,
    /// The bracket of a pasted call, which may hold an equation. One that `must_end` the text is no factor or term.
    Call {
        must_end: bool,
    },
    Numerator,
    /// The first argument of FORM's `rat(a, b)`.
    Ratio,
    Denominator(Term),
}

/// The state of the whole text, or of one open bracket.
#[derive(Default)]
struct Level {
    role: Role,
    opening: Span,
    close: Option<char>,
    sum: Sum,
    term: Term,
    bases: Vec<Base>,
    functions: Vec<Waiting>,
    dividing: bool,
    equals: Option<Span>,
    /// The bytes that the outer levels and the bases take.
    held: usize,
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    survey: &'a Survey,
    names: &'a Names,
    notes: &'a mut Notes,
    context: &'a Context,
    nodes: Option<&'a Nodes>,
    level: Level,
    outer: Vec<Level>,
    /// The open brackets and the waiting bases.
    depth: usize,
    /// What stands above a fraction bar, and the place of that bar.
    numerator: Option<(Term, Span)>,
    /// Whether a label and `=` came before.
    labelled: bool,
    /// Where the token before this one ends.
    previous_end: usize,
    due: usize,
    /// The stretches of plain terms that are still to come, the next one last.
    stretches: Vec<Vec<Block>>,
}

impl<'a> Parser<'a> {
    pub fn run(
        mut lexer: Lexer<'a>,
        survey: &'a mut Survey,
        names: &'a Names,
        notes: &'a mut Notes,
        nodes: Option<&'a Nodes>,
        context: &'a Context,
    ) -> Result<Monomial> {
        let (labelled, previous_end) = (lexer.previous == Kind::Equals, lexer.position);
        let token = lexer.next()?;
        if token.kind == Kind::End && token.after == Kind::Start {
            return Err(fault(
                if survey.usages.is_empty() { 0..0 } else { token.span },
                "the input is empty: there is no polynomial in it",
            ));
        }
        if token.kind == Kind::Number && token.after == Kind::Start && lexer.spelling.ends_with('.') {
            let rest = lexer.rest().strip_prefix([' ', '\t']).unwrap_or_default();
            if !rest.trim().is_empty() {
                let message = || "this is read as a number, not as the label of an item in a list".to_owned();
                notes.add(Doubt::Item, token.span.clone(), message);
            }
        }
        let own = survey.stretches.partition_point(|blocks| blocks[0].span.start < lexer.text.len());
        let stretches = survey.stretches.drain(..own).rev().collect();
        Self {
            lexer,
            token,
            survey,
            names,
            notes,
            context,
            nodes,
            level: Level::default(),
            outer: Vec::new(),
            depth: 0,
            numerator: None,
            labelled,
            previous_end,
            due: 0,
            stretches,
        }
        .expression()
    }

    fn expression(mut self) -> Result<Monomial> {
        loop {
            let Some((mut operand, mut start)) = self.operand()? else { continue };
            // Each turn has a complete operand, and the token after it.
            loop {
                if !self.level.functions.is_empty() {
                    (operand, start) = self.apply(operand, start)?;
                }
                if self.token.kind == Kind::Superscript {
                    operand = self.superscript(operand)?;
                }
                if self.token.kind == Kind::Caret {
                    break self.await_exponent(operand, start)?;
                }
                let divided = self.absorb(operand, start)?;
                if self.token.kind == Kind::Comma && matches!(self.level.role, Role::Ratio) {
                    break self.await_denominator()?;
                }
                self.skip_stops()?;
                match self.token.kind {
                    Kind::Close(close) => match self.close(close)? {
                        Some(group) => (operand, start) = group,
                        None => break,
                    },
                    Kind::End => return self.finish(),
                    _ => break self.operator(divided)?,
                }
            }
        }
    }

    #[inline]
    fn advance(&mut self) -> Result<()> {
        self.previous_end = self.token.span.end;
        self.token = self.lexer.next()?;
        if self.lexer.position >= self.due {
            self.due = self.lexer.position + CHECK_INTERVAL;
            self.room().check((self.level.sum.bytes() + self.level.term.bytes()) as f64)?;
            self.context.check()?;
        }
        Ok(())
    }

    fn room(&self) -> Room<'a> {
        Room { arity: self.names.variables.len(), held: self.level.held, context: self.context, nodes: self.nodes }
    }

    fn here(&self, message: impl Into<String>) -> Error {
        fault(self.token.span.clone(), message)
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(Error::Limit(format!("brackets and powers pass the nesting limit of {}", limits::NESTING)));
        }
        Ok(())
    }

    /// Reads a number or a name, with where it starts; or else one sign or opening bracket.
    #[inline]
    fn operand(&mut self) -> Result<Option<(Operand, usize)>> {
        let start = self.token.span.start;
        let operand = match self.token.kind {
            Kind::Number => Some(Operand::Number(self.number()?)),
            Kind::Name(_) => return self.name().map(|operand| Some((operand, start))),
            Kind::Plus => None,
            Kind::Minus => {
                match (self.level.functions.last_mut(), self.level.bases.last_mut()) {
                    (Some(function), _) => function.is_negated ^= true,
                    (_, Some(base)) => base.negative_exponent ^= true,
                    _ => self.level.term.negate(),
                }
                None
            }
            Kind::Function(function) => {
                self.deepen()?;
                self.level.functions.push(Waiting { function, start, is_negated: false });
                None
            }
            Kind::Open(_) => return self.open(self.bracket_role()).map(|()| None),
            Kind::Bar => return Err(self.here("a fraction bar needs a whole numerator above it")),
            Kind::Fraction => {
                let after_number = self.token.after == Kind::Number && self.level.term.is_constant();
                self.advance()?;
                let inside = self.lexer.rest().trim_start_matches(|c: char| c.is_ascii_digit());
                if after_number && inside.len() < self.lexer.rest().len() && inside.starts_with('}') {
                    return Err(self.here("this may be a mixed number or a product: write + or \\cdot before it"));
                }
                return self.open(Role::Numerator).map(|()| None);
            }
            Kind::End => {
                let end = self.previous_end;
                return Err(fault(end..end, "the text ends where a number, a name or a bracket is expected"));
            }
            _ => return Err(self.here("a number, a name or an opening bracket is expected here")),
        };
        self.advance()?;
        match operand {
            Some(number) if !self.level.functions.is_empty() => Ok(Some((self.with_degree_sign(number)?, start))),
            _ => Ok(operand.map(|operand| (operand, start))),
        }
    }

    #[inline]
    fn number(&self) -> Result<Fraction> {
        let invalid = || self.here("this is not a number, or it divides by zero");
        Fraction::parse(&self.lexer.spelling, self.context)?.ok_or_else(invalid)
    }

    /// The last variable of a run, which alone takes an exponent. The others go straight into the term.
    #[inline]
    fn name(&mut self) -> Result<Operand> {
        let meaning = self.survey.places.get(&self.lexer.spelling).map(|place| &self.names.meanings[place]);
        let Some((&(variable, exponent), leading)) = meaning.and_then(|monomial| monomial.split_last()) else {
            return Err(Error::Internal("the two passes of the reader disagree"));
        };
        let is_bound = self.level.dividing || !self.level.functions.is_empty();
        if !leading.is_empty() && is_bound && self.nodes.is_some() {
            return Err(self.here("this product needs brackets"));
        }
        if !leading.is_empty() && (is_bound || !self.level.bases.is_empty()) {
            return Err(self.here("a polynomial has no variable in a divisor or an exponent"));
        }
        leading.iter().for_each(|&(variable, exponent)| self.level.term.multiply_by_power(variable, exponent));
        let span = self.token.span.clone();
        self.advance()?;
        if exponent > 1 && matches!(self.token.kind, Kind::Caret | Kind::Superscript) {
            let list = &self.context.options.words().variables;
            return Err(fault(span, format!("this has two exponents: if it is a variable, add it to {list}")));
        }
        Ok(Operand::Power(variable, exponent))
    }

    /// Raises the waiting bases to `operand` and puts the result in the term. Says whether it was a divisor.
    #[inline]
    fn absorb(&mut self, operand: Operand, start: usize) -> Result<bool> {
        let (mut operand, start) = self.raise_bases(operand, start)?;
        let dividing = std::mem::take(&mut self.level.dividing);
        if dividing {
            operand = operand.inverse(start..self.previous_end, self.room())?;
        }
        match operand {
            Operand::Number(number) => self.level.term.coefficient.multiply(number, self.context)?,
            Operand::Power(variable, exponent) => self.level.term.multiply_by_power(variable, exponent),
            Operand::Product(term) => {
                let room = self.room();
                self.level.term.multiply(*term, room)?;
            }
        }
        Ok(dividing)
    }

    /// Skips the marks that end a statement, after which only closing brackets may come.
    #[inline]
    fn skip_stops(&mut self) -> Result<()> {
        let stop = self.token.clone();
        let is_stop = |kind| matches!(kind, Kind::Stop | Kind::Assign | Kind::Comma);
        if !is_stop(stop.kind) {
            return Ok(());
        }
        while is_stop(self.token.kind) {
            self.advance()?;
        }
        if self.token.kind == Kind::End || stop.kind == Kind::Stop && matches!(self.token.kind, Kind::Close(_)) {
            return Ok(());
        }
        Err(match stop.kind {
            Kind::Comma if matches!(self.level.role, Role::Call { .. }) && self.token.kind == Kind::Number => {
                fault(stop.span, "this call takes no number after the comma: leave it out, or write a decimal point")
            }
            Kind::Comma if stop.after == Kind::Number && self.token.kind == Kind::Number => {
                fault(stop.span, "a comma is not read in a number: write a decimal point, and no thousands separator")
            }
            Kind::Comma => {
                let advice = self.advice_on_lines(", or use ", "");
                fault(stop.span, format!("a comma is not read: give one polynomial and no further arguments{advice}"))
            }
            Kind::Assign => fault(stop.span, "only a name can be assigned to: to divide, write /"),
            _ => {
                let advice = self.advice_on_lines(": for one polynomial a line, use ", "");
                fault(stop.span, format!("more text follows the end of the polynomial{advice}"))
            }
        })
    }

    /// The caller's setting for one polynomial a line, between these words; nothing if the caller has no such setting.
    fn advice_on_lines(&self, before: &str, after: &str) -> String {
        self.context.options.words().lines.as_ref().map(|lines| [before, lines, after].concat()).unwrap_or_default()
    }

    /// Reads what joins the last operand to the next.
    #[inline]
    fn operator(&mut self, divided: bool) -> Result<()> {
        match self.token.kind {
            Kind::Star | Kind::Times => {}
            Kind::Divide => self.level.dividing = true,
            Kind::Bar => self.bar()?,
            Kind::Plus | Kind::Minus | Kind::Equals => {
                let room = self.room();
                self.level.sum.add(&mut self.level.term, room)?;
                if self.token.kind == Kind::Equals {
                    if self.lexer.part == Part::Number {
                        return Err(self.here("an equation is no number: give one side of it"));
                    }
                    let is_enclosed = !self.outer.is_empty() && !matches!(self.level.role, Role::Call { .. });
                    if self.level.equals.is_some() || is_enclosed || self.numerator.is_some() {
                        let advice = self.advice_on_lines("; for several, use ", "");
                        return Err(self.here(format!("an equation has one `=`, outside all brackets{advice}")));
                    }
                    self.level.equals = Some(self.token.span.clone());
                }
                let on_the_right = self.level.equals.is_some();
                if let Some(blocks) = self.stretches.pop_if(|blocks| blocks[0].span.start <= self.token.span.start) {
                    self.take_stretch(blocks, on_the_right)?;
                }
                if on_the_right != (self.token.kind == Kind::Minus) {
                    self.level.term.negate();
                }
            }
            _ => return self.implicit_product(divided),
        }
        self.advance()
    }

    /// Adds the terms of the blocks and moves to the sign after them, unless a name in them stands for a product.
    fn take_stretch(&mut self, blocks: Vec<Block>, negated: bool) -> Result<()> {
        let variable =
            |name: &Span| match self.names.meanings[self.survey.places.get(&self.lexer.text[name.clone()])?][..] {
                [(variable, 1)] => Some(variable),
                _ => None,
            };
        let variables: Option<Vec<_>> = blocks.iter().map(|block| block.names.iter().map(variable).collect()).collect();
        let Some(variables) = variables.filter(|_| blocks[0].span.start == self.token.span.start) else {
            return Ok(());
        };
        let room = self.room();
        self.lexer.position = blocks[blocks.len() - 1].span.end;
        self.level.sum.add_blocks(blocks, &variables, negated, room)?;
        self.advance()
    }

    fn implicit_product(&mut self, divided: bool) -> Result<()> {
        let Token { kind, gap, after, ref span } = self.token;
        if gap == Gap::Line {
            let advice = self.advice_on_lines("", " for one polynomial a line, ");
            return Err(self.here(format!(
                "a line break is never a multiplication: use {advice}# for a comment, and ^ for an exponent"
            )));
        }
        let shown = || excerpt(&self.lexer.text[span.clone()]);
        if kind == Kind::Number {
            if matches!(after, Kind::Number | Kind::Superscript) || self.lexer.spelling.starts_with('.') {
                let advice = match self.level.close {
                    Some(']') => "a list of coefficients stands alone, and holds only numbers",
                    _ => "an exponent needs ^",
                };
                return Err(self.here(format!(
                    "an operator is missing before this number: write one, or join the digits; {advice}"
                )));
            }
            if gap == Gap::None || matches!(after, Kind::Name(_)) {
                let message = || format!("`{}` is read as a factor, not as an exponent; write * or ^", shown());
                self.notes.add(Doubt::NumberAfter, span.clone(), message);
            }
        }
        if divided {
            let message = || "a/b c is read as (a/b)*c, not as a/(b*c); write * or brackets".to_owned();
            self.notes.add(Doubt::Quotient, span.clone(), message);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Monomial> {
        if let Some(close) = self.level.close {
            return Err(fault(self.level.opening, format!("this bracket is never closed: add `{close}`")));
        }
        let room = self.room();
        if let Some(equals) = (self.level.equals.take())
            .filter(|sign| self.labelled && sign.len() == 1 && !self.level.term.coefficient.numerator.is_zero())
        {
            let message = || "this is read as an equation, left minus right; label an equation with :=".to_owned();
            self.notes.add(Doubt::Chain, equals, message);
        }
        self.level.sum.add(&mut self.level.term, room)?;
        let mut value = std::mem::take(&mut self.level.sum).finish(room)?;
        if let Some((numerator, bar)) = self.numerator.take() {
            value = self.quotient(numerator, value, bar)?;
        }
        value.into_monomial(room)
    }
}
