//! The arguments after the polynomial in a pasted call, as in `factor(f, x)` or `Poly(f, x, y, domain='ZZ')`.
//!
//! Variables change nothing, and are dropped. In an expression, options may ask for another field. Any other
//! argument is refused.

use super::brackets::{Brackets, Owner, Request};
use super::cursor::Lexer;
use super::modulus::prime_field;
use super::token::Kind;
use crate::error::Result;
use crate::poly;
use crate::text::characters::is_simple;
use crate::text::functions::Function;
use crate::text::nesting;
use crate::text::notes::{Span, excerpt, fault};
use crate::text::words::{self, Role, Setting};

impl Lexer<'_> {
    /// What a comma is: the end of a call if only variables and options follow. Variables are then spelled with spaces
    /// between.
    pub fn comma(&mut self) -> Result<Kind> {
        if self.attempt(Self::skip_domain) {
            return Ok(Kind::Close(')'));
        }
        let role = match self.brackets.take_innermost() {
            Owner::Nothing | Owner::Ratio => return Ok(Kind::Comma),
            Owner::Logarithm => return Ok(self.finish_call(|_, _| Ok(true))?.unwrap_or(Kind::Comma)),
            Owner::Call(Role::Equation) => return Ok(Kind::Equals),
            Owner::Call(Role::Modular) => return Ok(self.finish_call(Self::second_as_modulus)?.unwrap_or(Kind::Comma)),
            Owner::Call(role) => role,
        };
        if let Some(rest) = words::after_parfrac(self.rest()).filter(|_| role == Role::Apart) {
            self.position = self.text.len() - rest.len() + 1;
            if rest.starts_with(')') {
                return Ok(Kind::Close(')'));
            }
        }
        let takes_field = self.is_extended && role == Role::Factor;
        let mut ahead =
            Self { brackets: Brackets::default(), previous: Kind::Comma, is_extended: false, ..self.clone() };
        if role == Role::Apart {
            self.request_variable(ahead.clone())?;
        }
        if let Some((names, close)) =
            ahead.variables().filter(|(names, _)| !takes_field || names != "I" && !names.contains('('))
        {
            (self.spelling, self.position) = (names, ahead.position);
            return Ok(Kind::Close(close));
        }
        Ok(self.finish_call(|lexer, items| lexer.options(items, takes_field))?.unwrap_or(Kind::Comma))
    }

    /// Notes the variable of partial fractions, if the argument that the lexer `ahead` reads is a name alone.
    fn request_variable(&mut self, mut ahead: Self) -> Result<()> {
        let is_name = ahead.next().is_ok_and(|token| matches!(token.kind, Kind::Name(_)));
        let is_alone = ahead.rest().trim_start().starts_with([',', ')', ']']);
        if is_name && is_alone { self.request(Request::Variable(ahead.spelling)) } else { Ok(()) }
    }

    /// Moves past the bracket that ends the call, if `read` accepts the arguments before it.
    fn finish_call(&mut self, read: impl FnOnce(&mut Self, &[Span]) -> Result<bool>) -> Result<Option<Kind>> {
        let Some(end) = nesting::closing(self.rest()).filter(|_| self.is_extended) else { return Ok(None) };
        let end = self.position + end;
        if !read(self, &nesting::items(self.text, self.position..end))? {
            return Ok(None);
        }
        self.position = end + 1;
        Ok(self.text[end..].chars().next().map(Kind::Close))
    }

    fn second_as_modulus(&mut self, items: &[Span]) -> Result<bool> {
        let [modulus] = items else { return Ok(false) };
        self.request(Request::Modulus(modulus.clone())).map(|()| true)
    }

    /// Reads the options of SymPy, Mathematica and Maple that name a field, and says whether all are known.
    fn options(&mut self, items: &[Span], takes_field: bool) -> Result<bool> {
        let requests: Option<Vec<_>> = items.iter().map(|item| option(self.text, item.clone(), takes_field)).collect();
        let are_known = requests.is_some();
        requests.into_iter().flatten().flatten().try_for_each(|request| self.request(request))?;
        Ok(are_known)
    }

    /// Reads what follows Mathematica's `//` if it is a call, as in `// Factor[#, Modulus -> 7] &`, and says whether
    /// it was one. Any other text there is a comment.
    pub fn skip_postfix(&mut self) -> Result<bool> {
        let start = self.position;
        let mut ahead = self.clone();
        ahead.eat("//");
        ahead.eat_spaces();
        let word = ahead.eat_while(|c| c.is_ascii_alphanumeric());
        let arguments = nesting::inside(nesting::prefix(ahead.rest(), crate::limits::NAME));
        let inside = arguments.map(|inside| ahead.position + 1..ahead.position + 1 + inside.len());
        ahead.position = inside.as_ref().map_or(ahead.position, |inside| inside.end + 1);
        ahead.eat_spaces();
        let is_function = inside.is_some() && ahead.eat("&");
        ahead.eat_spaces();
        let is_chained = ahead.rest().starts_with("//");
        let is_last = ahead.peek().is_none_or(|c| matches!(c, ';' | '\n' | '\r')) || ahead.rest().starts_with("(*");
        let role = words::role(word, '[').or(Function::named(word).map(|_| Role::Command));
        let role = role.filter(|_| word.starts_with(char::is_uppercase));
        if !is_function && (inside.is_some() || role.is_none() || !is_chained && !is_last) {
            return Ok(false);
        }
        let items = inside.map(|inside| nesting::items(self.text, inside)).unwrap_or_default();
        let (slot, others) =
            items.split_first().map_or(("#", &[][..]), |(first, rest)| (&self.text[first.clone()], rest));
        let is_read = match role {
            _ if !matches!(slot, "#" | "#1") => false,
            Some(Role::Modular) => self.is_extended && self.second_as_modulus(others)?,
            Some(Role::Same | Role::Factor | Role::Solve | Role::Apart) => {
                let asked = self.requests.len();
                let is_read = self.options(others, false)? && (self.is_extended || self.requests.len() == asked);
                if let (Some(Role::Apart), Some(second)) = (role, others.first()) {
                    self.request_variable(Self {
                        position: second.start,
                        previous: Kind::Comma,
                        ..Self::new(self.text, &[])
                    })?;
                }
                is_read
            }
            _ => false,
        };
        if !is_read {
            let message = format!("`// {}` is not applied: give its result, or write # for a comment", excerpt(word));
            return Err(fault(start..ahead.position, message));
        }
        self.position = ahead.position;
        Ok(true)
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

/// What the argument at `item` asks for, if it is known. With `takes_field`, a bare number is an extension, as in Maple.
pub(in crate::text) fn option(text: &str, item: Span, takes_field: bool) -> Option<Option<Request>> {
    let written = &text[item.clone()];
    let is_assignment = |&(place, c): &(usize, char)| matches!(c, '=' | '→') || written[place..].starts_with("->");
    let Some((place, sign)) = nesting::outside(written).find(is_assignment) else {
        let is_variable = is_simple(written) && written.starts_with(char::is_alphabetic);
        if takes_field && written == "I" {
            return Some(Some(Request::Numbers(item)));
        }
        if is_variable {
            return Some(None);
        }
        let is_number = takes_field && written.contains(['(', '{', '^']);
        return ring(text, item.clone()).or(is_number.then_some(Request::Numbers(item))).map(Some);
    };
    let value = nesting::trimmed(text, item.start + place + if sign == '-' { 2 } else { sign.len_utf8() }..item.end);
    let unquoted = text[value.clone()].trim_matches(['\'', '"']);
    let quotes = text[value.clone()].len() - text[value.clone()].trim_start_matches(['\'', '"']).len();
    Some(match words::setting(written[..place].trim(), unquoted)? {
        Setting::Nothing => None,
        Setting::Gaussian => Some(Request::Gaussian),
        Setting::OwnField => Some(Request::OwnField),
        Setting::Numbers => Some(Request::Numbers(value)),
        Setting::Modulus => Some(Request::Modulus(value)),
        // SymPy puts the symbols that are no generators in the domain.
        Setting::Ring
            if ["ZZ[", "QQ["].iter().any(|ring| unquoted.starts_with(ring)) && is_of_names(&unquoted[2..]) =>
        {
            None
        }
        Setting::Ring => Some(ring(text, value.start + quotes..value.start + quotes + unquoted.len())?),
    })
}

/// Whether this is a list such as `[y,z]`, whose entries cannot be numbers.
fn is_of_names(list: &str) -> bool {
    let is_variable = |name: &str| poly::is_name(name.trim()) && name.trim() != "I";
    nesting::inside(list).is_some_and(|names| names.len() + 2 == list.len() && names.split(',').all(is_variable))
}

/// The request for a prime field such as `GF(7)`, or for SymPy's `QQ<sqrt(2)>`.
fn ring(text: &str, span: Span) -> Option<Request> {
    if let Some(numbers) = text[span.clone()].strip_prefix("QQ<").and_then(|rest| rest.strip_suffix('>')) {
        return Some(Request::Numbers(span.end - 1 - numbers.len()..span.end - 1));
    }
    let (modulus, end) = prime_field(&text[..span.end], span.start)?;
    (end == span.end).then_some(Request::Modulus(modulus))
}
