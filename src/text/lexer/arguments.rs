//! The arguments after the polynomial in a pasted call, as in `factor(f, x)` or `Poly(f, x, y, domain='ZZ')`.
//!
//! Variables change nothing, and are dropped. In an expression, options may ask for another field. Any other
//! argument is refused.

use super::brackets::{Brackets, Request};
use super::cursor::Lexer;
use super::token::Kind;
use crate::text::notes::Span;

impl Lexer<'_> {
    /// What a comma is: the end of a call if only variables follow, which are then spelled with spaces between.
    pub fn comma(&mut self) -> Kind {
        if self.attempt(Self::skip_domain) {
            return Kind::Close(')');
        }
        if !self.brackets.take_call() {
            return Kind::Comma;
        }
        let mut ahead = Self { brackets: Brackets::default(), previous: Kind::Comma, ..self.clone() };
        let takes_field = self.is_extended && self.brackets.factorings.unbounded_shr(self.brackets.depth - 1) & 1 == 1;
        let variables = ahead.variables().filter(|(names, _)| !takes_field || names != "I");
        let Some((names, close)) = variables else { return self.options(takes_field).map_or(Kind::Comma, Kind::Close) };
        (self.spelling, self.position) = (names, ahead.position);
        Kind::Close(close)
    }

    /// Reads the options of SymPy, Mathematica and Maple that name a field, up to the bracket that ends the call.
    fn options(&mut self, takes_field: bool) -> Option<char> {
        let mut depth = 0usize;
        let is_end = |c: char| {
            let was_outside = depth == 0;
            depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
            was_outside && ")]".contains(c)
        };
        let end = self.position + self.rest().find(is_end).filter(|_| self.is_extended)?;
        let mut requests = Vec::new();
        for span in items(self.text, self.position..end) {
            let item = &self.text[span.clone()];
            let assigned = ["->", "→", "="].iter().find_map(|sign| item.split_once(sign));
            let (key, value) = assigned.map_or(("", item), |(key, value)| (key.trim(), value.trim_start()));
            let numbers = Request::Numbers(span.end - value.len()..span.end);
            let domain = value.trim_matches(['\'', '"']);
            match (key, value) {
                ("gaussian" | "GaussianIntegers", "True") => requests.push(Request::Gaussian),
                ("domain", _) if ["ZZ_I", "QQ_I"].contains(&domain) => requests.push(Request::Gaussian),
                ("domain", _) if ["ZZ", "QQ"].contains(&domain) => {}
                ("domain", _) if domain.starts_with("QQ<") && domain.ends_with('>') => {
                    requests.push(Request::Numbers(span.start + item.find('<')? + 1..span.start + item.rfind('>')?));
                }
                ("domain", _) if (domain.starts_with("GF(") || domain.starts_with("FF(")) && domain.ends_with(')') => {
                    requests.push(Request::Modulus(span.start + item.find('(')?..span.start + item.rfind(')')? + 1));
                }
                ("Modulus", "0") | ("modulus", "None") | ("symmetric", "True" | "False") => {}
                ("modulus" | "Modulus", _) => requests.push(Request::Modulus(span.end - value.len()..span.end)),
                ("gaussian" | "GaussianIntegers", "False") | ("extension" | "Extension", "None" | "False") => {}
                // These ask for the field of the coefficients, so that I is a number if it occurs.
                ("extension", "True") | ("Extension", "Automatic") => requests.push(Request::Numbers(end..end)),
                ("extension" | "Extension", _) => requests.push(numbers),
                ("", _) if takes_field && (value == "I" || value.contains(['(', '{', '^'])) => requests.push(numbers),
                ("", _) if crate::text::characters::is_simple(value) && value.starts_with(char::is_alphabetic) => {}
                _ => return None,
            }
        }
        self.requests.extend(requests);
        self.position = end + 1;
        self.text[end..].chars().next()
    }

    /// Skips the end of Maple's `Factor(f) mod 7`, and says whether it was there.
    pub fn modulus(&mut self) -> bool {
        let follows_call =
            matches!(self.previous, Kind::Close(_)) && self.brackets.depth == 0 && self.brackets.factorings & 1 == 1;
        let is_there = self.is_extended
            && follows_call
            && self.attempt(|it| it.eat("mod") && it.peek().is_some_and(|c| c.is_whitespace() || c == '('));
        if is_there {
            let start = self.position;
            self.eat_while(|c| !";:".contains(c));
            self.requests.push(Request::Modulus(start..self.position));
        }
        is_there
    }

    /// Reads `x, y)`, `[x y])` or the like.
    fn variables(&mut self) -> Option<(String, char)> {
        let (mut names, mut list) = (Vec::new(), None);
        loop {
            let token = self.next().ok()?;
            match token.kind {
                Kind::Name(_) if token.after == Kind::Comma || list.is_some() => names.push(self.spelling.clone()),
                Kind::Open(close) if list.is_none() && token.after == Kind::Comma && self.spelling.is_empty() => {
                    list = Some(close)
                }
                Kind::Close(close) if list == Some(close) => list = None,
                Kind::Close(close) if list.is_none() && !names.is_empty() => return Some((names.join(" "), close)),
                Kind::Comma if token.after != Kind::Comma => {}
                _ => return None,
            }
        }
    }

    /// Skips the end of SymPy's `Poly(…, x, y, domain='QQ')`.
    fn skip_domain(&mut self) -> bool {
        const LONGEST_LIST: usize = 1 << 10;
        let listing = |c: &char| c.is_alphanumeric() || matches!(c, '_' | ',' | ' ');
        let list: usize = self.rest().chars().take(LONGEST_LIST).take_while(listing).map(char::len_utf8).sum();
        let named = matches!(self.rest()[..list].trim_end().rsplit([' ', ',']).next(), Some("domain"));
        self.position += list;
        let assigned = named && self.eat("=");
        self.eat_spaces();
        assigned && ["'ZZ')", "'QQ')", "\"ZZ\")", "\"QQ\")", "ZZ)", "QQ)"].iter().any(|domain| self.eat(domain))
    }
}

/// The places of the items, without their blanks, between the commas that are in no bracket.
pub(in crate::text) fn items(text: &str, within: Span) -> Vec<Span> {
    let (mut depth, mut start) = (0usize, within.start);
    let is_comma = |c: char| {
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        c == ',' && depth == 0
    };
    let place = |item: &str| {
        let first = start + item.len() - item.trim_start().len();
        start += item.len() + 1;
        first..first + item.trim().len()
    };
    text[within].split(is_comma).map(place).collect()
}
