//! A modulus after the polynomial: `mod 7`, `(mod 7)`, `\pmod{7}`, `over GF(7)` or `in Z_7[x]`.

use super::brackets::Request;
use super::cursor::Lexer;
use crate::error::{Error, Result};
use crate::text::characters::{is_letter, is_line_break, subscript};
use crate::text::notes::Span;
use crate::text::{nesting, words};

/// PARI repeats its modulus for each coefficient, and that counts once. No text needs more different requests.
const MOST_REQUESTS: usize = 64;

impl Lexer<'_> {
    /// Notes what the text asks for, unless it has done so before.
    pub fn request(&mut self, request: Request) -> Result<()> {
        let is_same = |known: &Request| match (known, &request) {
            (Request::Modulus(a), Request::Modulus(b)) | (Request::Numbers(a), Request::Numbers(b)) => {
                self.text[a.clone()] == self.text[b.clone()]
            }
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        if !self.requests.iter().any(is_same) {
            self.requests.push(request);
        }
        if self.requests.len() > MOST_REQUESTS {
            return Err(Error::input("the text names many different moduli or fields: give one"));
        }
        Ok(())
    }

    /// Skips a modulus that follows the polynomial, and says whether one was there.
    pub fn skip_modulus(&mut self) -> Result<bool> {
        let start = self.position;
        let modulus =
            self.brackets.are_calls().then(|| self.after_modulo().or_else(|| self.after_over(start))).flatten();
        match modulus {
            Some(modulus) => self.request(Request::Modulus(modulus)).map(|()| true),
            None => {
                self.position = start;
                Ok(false)
            }
        }
    }

    /// Moves past one of the `words` and the spaces after it, unless it is a variable or the start of a longer name.
    fn eat_word(&mut self, words: &[&str]) -> bool {
        let found = words.iter().any(|word| {
            let is_cut = |lexer: &Self| word.ends_with(is_letter) && lexer.peek().is_some_and(is_letter);
            self.attempt(|lexer| lexer.eat(word) && !is_cut(lexer) && !lexer.is_listed(word))
        });
        self.skip_spacing();
        found
    }

    fn after_modulo(&mut self) -> Option<Span> {
        let closing = [("(", ")"), ("{", "}")].into_iter().find(|pair| self.eat(pair.0)).map(|pair| pair.1);
        self.skip_spacing();
        if !self.eat_word(&words::MODULO) || !self.peek().is_some_and(|c| c.is_alphanumeric() || "({".contains(c)) {
            return None;
        }
        let rest = self.rest();
        let ends = |&(place, c): &(usize, char)| {
            let is_command = c == '\\' && !rest[place..].starts_with("\\cdot");
            is_command || is_line_break(c) || nesting::is_closing(c) || ";:,=≡$#'\"`".contains(c)
        };
        let length = nesting::outside(rest).find(ends).map_or(rest.len(), |(place, _)| place);
        let modulus = self.position..self.position + length;
        self.position += length;
        closing.is_none_or(|closing| self.eat(closing) || self.eat("\\right)")).then_some(modulus)
    }

    fn after_over(&mut self, start: usize) -> Option<Span> {
        self.position = start;
        let (modulus, end) = self.eat_word(&words::OVER).then(|| prime_field(self.text, self.position))??;
        self.position = end;
        // The variables of a ring of polynomials change nothing.
        if let Some(variables) = nesting::inside(self.rest()).filter(|_| self.peek() == Some('[')) {
            variables.chars().all(|c| c.is_alphanumeric() || ", _".contains(c)).then_some(())?;
            self.position += variables.len() + 2;
        }
        Some(modulus)
    }

    /// Skips spaces, LaTeX's among them.
    fn skip_spacing(&mut self) {
        while [" ", "\t", "\\ ", "\\,", "\\;", "~"].iter().any(|space| self.eat(space)) {}
    }
}

/// If a prime field is named at `start`: the place of its modulus, and where the name ends.
pub(super) fn prime_field(text: &str, start: usize) -> Option<(Span, usize)> {
    words::PRIME_FIELDS.iter().find_map(|(before, after)| {
        let rest = text[start..].strip_prefix(before)?;
        let is_digit = |c: char| subscript(c).unwrap_or(c).is_ascii_digit();
        let length = match nesting::inside(rest) {
            _ if before.ends_with('(') => nesting::closing(rest)?,
            Some(inside) => inside.len() + 2,
            None => rest.len() - rest.trim_start_matches(is_digit).len(),
        };
        let tail = rest[length..].strip_prefix(after).unwrap_or(&rest[length..]);
        let first = start + before.len();
        let is_whole = length > 0 && !tail.starts_with(|c: char| c.is_alphanumeric() || c == '^');
        is_whole.then_some((first..first + length, text.len() - tail.len()))
    })
}
