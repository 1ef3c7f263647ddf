//! The spellings of numbers.

use dashu_int::UBig;

use super::brackets::Request;
use super::cursor::Lexer;
use super::token::{Kind, Marking};
use crate::error::{Error, Result};
use crate::limits;
use crate::text::characters::is_letter;
use crate::text::notes::fault;
use crate::text::words;

/// Text after a number that may be its exponent, as in PARI's `2.5 E-5`, Fortran's `2.5D-5` and Maxima's `2.5b-5`.
/// It may also be a variable and the next term.
#[derive(Clone, Copy)]
pub(in crate::text) struct Suffix {
    pub letter: char,
    pub is_spaced: bool,
    pub is_signed: bool,
    /// Whether hardly anything but a program's output looks so.
    pub is_telling: bool,
}

impl Suffix {
    /// The suffix with which `rest` starts, after a number that `has_point` or not.
    pub fn at(rest: &str, has_point: bool) -> Option<Self> {
        let marked = rest.strip_prefix(' ').unwrap_or(rest);
        let is_spaced = marked.len() < rest.len();
        let letters = if is_spaced { "eE" } else { "dDb" };
        let letter = marked.chars().next().filter(|&letter| letters.contains(letter))?;
        let unsigned = marked[1..].strip_prefix(['+', '-', '−']).unwrap_or(&marked[1..]);
        let is_signed = unsigned.len() + 1 < marked.len();
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &unsigned[..unsigned.len() - after.len()];
        if digits.is_empty()
            || after.starts_with(|c| is_letter(c) || c == '.')
            || !(has_point || is_spaced && is_signed)
        {
            return None;
        }
        let is_telling = match letter {
            'E' => is_signed || digits.len() > 1,
            'D' => is_signed,
            _ => is_signed && digits.starts_with('0'),
        };
        Some(Self { letter, is_spaced, is_signed, is_telling: is_telling && has_point })
    }
}

/// The base of an integer that is `written` as programmers do, such as `0x1F`.
pub(in crate::text) fn radix(written: &str) -> Option<u32> {
    match written.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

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
        if let Some(radix) = radix(self.rest())
            && self.integer_in(radix)?
        {
            return Ok(Kind::Number);
        }
        self.digits();
        let has_point = self.peek() == Some('.') && !self.rest().starts_with("..");
        if has_point {
            self.bump();
            self.spelling.push('.');
            self.digits();
            // Mathematica's mark of precision, as in 1.5`20.
            if self.quote != Some('`') && !self.rest().starts_with("```") && self.eat("`") {
                self.eat_while(|c| c.is_ascii_digit() || c == '.');
            }
        }
        if let Some(length) = self.exponent_mark(has_point) {
            self.attempt(|lexer| {
                lexer.position += length;
                lexer.spelling.push('e');
                if let Some(sign @ ('+' | '-')) = lexer.peek() {
                    lexer.spelling.push(sign);
                    lexer.bump();
                }
                lexer.digits()
            });
        }
        self.refuse_split_imaginary(start)?;
        Ok(Kind::Number)
    }

    /// The length of what would start an exponent here.
    fn exponent_mark(&self, has_point: bool) -> Option<usize> {
        match *self.rest().as_bytes() {
            [b'e', ..] if !self.is_listed("e") => Some(1),
            [b'E', ..] if !self.is_listed("E") => Some(1),
            [b'*', b'^', ..] => Some(2),
            _ if self.conventions.exponent_letters.is_empty() => None,
            _ => Suffix::at(self.rest(), has_point)
                .filter(|suffix| self.conventions.exponent_letters.contains(&suffix.letter))
                .map(|suffix| 1 + usize::from(suffix.is_spaced)),
        }
    }

    /// Spells an integer such as `0x1F` in decimal, and says whether it is one. It may also be zero times a name.
    fn integer_in(&mut self, radix: u32) -> Result<bool> {
        let after_zero = &self.rest()[1..];
        let name =
            &after_zero[..after_zero.find(|c: char| !is_letter(c) && !c.is_ascii_digit()).unwrap_or(after_zero.len())];
        let digits = name[1..].replace('_', "");
        let is_integer = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
        let is_product = self.conventions.has_zero_terms || self.is_listed(name) || name[1..].starts_with('_');
        if !is_integer || is_product {
            return Ok(false);
        }
        if digits.len() > limits::FRACTION_BITS / radix.ilog2() as usize {
            return Err(Error::Limit(format!("a number in base {radix} passes {} bits", limits::FRACTION_BITS)));
        }
        self.spelling = UBig::from_str_radix(&digits, radix).unwrap_or_default().to_string();
        self.position += 1 + name.len();
        Ok(true)
    }

    /// Refuses a number such as `2j` under a bar or in a power, where programs take it whole and people do not.
    fn refuse_split_imaginary(&self, start: usize) -> Result<()> {
        let Some(after) = self.conventions.unit.and_then(|unit| self.rest().strip_prefix(unit)) else { return Ok(()) };
        let is_raised = after.trim_start().starts_with('^') || after.trim_start().starts_with("**");
        if is_raised || matches!(self.previous, Kind::Divide | Kind::Caret) {
            return Err(fault(start..self.text.len() - after.len(), "this imaginary number needs brackets"));
        }
        Ok(())
    }

    /// Reads a spelling of the imaginary unit that can mean nothing else.
    pub fn certain_unit(&mut self) -> Result<Option<Kind>> {
        let start = self.position;
        let ends = |lexer: &Self, unit: &str| !unit.ends_with('i') || !lexer.peek().is_some_and(char::is_alphanumeric);
        let found = words::CERTAIN_UNITS.iter().any(|unit| self.attempt(|lexer| lexer.eat(unit) && ends(lexer, unit)));
        found.then(|| self.unit(start)).transpose()
    }

    /// The token for the imaginary unit, which has been read from `start` on.
    pub fn unit(&mut self, start: usize) -> Result<Kind> {
        let span = start..self.position;
        if !self.is_extended {
            return Err(fault(span, "the imaginary unit is not read, since the coefficients must be rational"));
        }
        self.request(Request::Unit(span))?;
        "I".clone_into(&mut self.spelling);
        Ok(Kind::Name(Marking::Whole))
    }
}
