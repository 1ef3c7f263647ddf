//! The spellings of numbers and of names.

use super::cursor::{Lexer, leading_name};
use super::token::{Kind, Marking};
use crate::error::Result;
use crate::poly;
use crate::text::characters::is_letter;
use crate::text::notes::fault;
use crate::text::words;

impl Lexer<'_> {
    /// Spells a run of digits, which may be grouped by `_` or continued after a backslash on the next line.
    pub fn digits(&mut self) -> bool {
        let spelled = self.spelling.len();
        let at_digit = |lexer: &Self| matches!(lexer.peek(), Some('0'..='9'));
        loop {
            match self.peek() {
                Some(digit @ '0'..='9') => {
                    self.spelling.push(digit);
                    self.bump();
                }
                Some('_') if self.spelling.len() > spelled && self.at_digit_group() => self.bump(),
                Some('\\') if self.attempt(|it| it.eat_continuation() && (it.eat_spaces(), at_digit(it)).1) => {}
                _ => return self.spelling.len() > spelled,
            }
        }
    }

    /// Whether `_` starts a group of three digits, as in `1_000`. In LaTeX's `x^2_1` it starts a subscript.
    fn at_digit_group(&self) -> bool {
        self.previous != Kind::Caret && self.rest().bytes().skip(1).take_while(u8::is_ascii_digit).count() == 3
    }

    pub(in crate::text) fn number(&mut self) -> Result<Kind> {
        let start = self.position;
        self.digits();
        if self.peek() == Some('.') && !self.rest().starts_with("..") {
            self.bump();
            self.spelling.push('.');
            self.digits();
        }
        let marker = match self.peek() {
            Some('e') if !self.is_listed("e") => "e",
            Some('E') if !self.is_listed("E") => "E",
            Some('*') if self.rest().starts_with("*^") => "*^",
            Some('x') if self.spelling == "0" && self.listed.is_empty() => {
                if self.rest().chars().nth(1).is_some_and(|c| c.is_ascii_hexdigit()) {
                    return Err(fault(start..self.position, "hexadecimal numbers are not read: write it in decimal"));
                }
                return Ok(Kind::Number);
            }
            _ => return Ok(Kind::Number),
        };
        self.attempt(|lexer| {
            let marked = lexer.eat(marker);
            lexer.spelling.push('e');
            if let Some(sign @ ('+' | '-')) = lexer.peek() {
                lexer.spelling.push(sign);
                lexer.bump();
            }
            marked && lexer.digits()
        });
        Ok(Kind::Number)
    }

    pub(in crate::text) fn name(&mut self) -> Result<Kind> {
        if self.previous.ends_operand() && self.peek() == Some('_') {
            let message = "a subscript must touch its name, and come before the exponent: write x_1^2";
            return Err(fault(
                self.position..self.position + self.rest().chars().next().map_or(0, char::len_utf8),
                message,
            ));
        }
        loop {
            match self.peek() {
                Some('_') if !self.spelling.is_empty() && self.rest().starts_with("_{") => break,
                Some(c) if is_letter(c) || c.is_ascii_digit() => {
                    self.spelling.push(c);
                    self.bump();
                }
                Some('\\') if self.eat_continuation() => {}
                _ => break,
            }
        }
        if self.spelling.len() > 1
            && self.is_extended
            && !matches!(self.peek(), Some('+' | '-' | '*' | ')'))
            && let Some(function) = self.function(&self.spelling.clone(), false)
        {
            return Ok(function);
        }
        if matches!(self.peek(), Some('+' | '-' | '*' | '^' | ')') | None) {
            return Ok(Kind::Name(Marking::Bare));
        }
        if let Some(kind) = self.call()? {
            return Ok(kind);
        }
        self.subscripts()?;
        let mut marking = Marking::Bare;
        while !self.has_braces() && self.attempt(|lexer| lexer.eat("[") && lexer.indices("]", false)) {
            marking = Marking::Whole;
        }
        let indexable = |lexer: &Self| lexer.spelling.chars().count() == 1 && !lexer.is_listed(&lexer.spelling);
        if self.peek() == Some('(') && indexable(self) {
            while self.attempt(|lexer| lexer.eat("(") && lexer.indices(")", false)) {
                marking = Marking::Indexed;
            }
        }
        Ok(Kind::Name(marking))
    }

    /// Reads on if the name just spelled is a function that only spells a bracket, a number or a name.
    fn call(&mut self) -> Result<Option<Kind>> {
        let word = self.spelling.as_str();
        let opened = self.rest().starts_with(['(', '[', '.']) || self.rest().starts_with(" (");
        if !opened || !words::is_spelling(word) || self.is_listed(word) {
            return Ok(None);
        }
        let word_is_symbol = word == "Symbol";
        let qualified = |lexer: &mut Self| lexer.eat(".") && lexer.peek().is_some_and(is_letter);
        let (kind, scan): (Kind, fn(&mut Self) -> bool) = match word {
            "sympy" | "sp" if self.clone().attempt(qualified) => {
                self.bump();
                let start = self.position;
                self.spelling = self.eat_while(is_letter).to_owned();
                let unknown = fault(start..self.position, "this function is not read: give the polynomial alone");
                // Only one prefix is allowed, so this recurses once.
                let call = if self.peek() == Some('(') { self.call()? } else { None };
                let call = call.or_else(|| self.function(&self.spelling.clone(), false));
                let call = call.or((self.is_extended && self.spelling == "I").then_some(Kind::Name(Marking::Whole)));
                return call.ok_or(unknown).map(Some);
            }
            // SymPy's `S(1)/2`.
            "S" => (Kind::Number, |lexer| {
                lexer.spelling.push('_');
                lexer.eat("(") && lexer.digits() && lexer.eat(")") && lexer.peek() == Some('/')
            }),
            "Subscript" => (Kind::Name(Marking::Whole), |lexer| {
                let is_expression = |lexer: &mut Self| lexer.stem() && lexer.index_expression("]");
                lexer.eat("[") && (lexer.attempt(|lexer| lexer.indices("]", true)) || is_expression(lexer))
            }),
            // SymPy's `Symbol('lambda')`.
            "Symbol" => (Kind::Name(Marking::Whole), |lexer| {
                let Some(quote) =
                    ["'", "\""].into_iter().find(|quote| lexer.attempt(|it| it.eat("(") && it.eat(quote)))
                else {
                    return false;
                };
                let name = leading_name(lexer.rest());
                lexer.spelling.extend(["_", name]);
                poly::is_name(name) && lexer.eat(name) && lexer.eat(quote) && lexer.eat(")")
            }),
            "Rational" | "Fraction" => (Kind::Number, |lexer| {
                let opened = lexer.eat("(") || lexer.eat("[");
                lexer.spelling.push('_');
                lexer.spelling.push_str(if lexer.rest().starts_with('-') { "-" } else { "" });
                lexer.eat("-");
                let numerator = opened && lexer.digits() && lexer.eat(",");
                lexer.eat_spaces();
                lexer.spelling.push('/');
                numerator && lexer.digits() && (lexer.eat(")") || lexer.eat("]"))
            }),
            _ if !words::is_wrapper(word) => return Ok(None),
            _ => {
                let close = [("(", ')'), ("[", ']'), (" (", ')')].into_iter().find(|(open, _)| self.eat(open));
                return Ok(close.map(|(_, close)| Kind::Open(close)));
            }
        };
        let head = self.spelling.len() + 1;
        let found = self.attempt(scan);
        if found {
            self.spelling.drain(..head);
        }
        let valid = kind == Kind::Number || word_is_symbol || self.spelling.starts_with(is_letter);
        if found && !valid {
            return Err(fault(self.position - 1..self.position, "a subscript must be on a name"));
        }
        Ok(found.then_some(kind))
    }
}
