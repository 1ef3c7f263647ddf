//! The lexer's place in the text, and the small steps that move it.

use super::brackets::{Brackets, Request};
use super::token::Kind;
use crate::poly;
use crate::text::characters::{self, fold};

#[derive(Clone)]
pub(in crate::text) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    /// The plain form of the last number or name; the function that a bracket opens; the variables that end a call.
    pub spelling: String,
    pub listed: &'a [String],
    pub previous: Kind,
    /// The quotation mark that is open.
    pub quote: Option<char>,
    /// The prompt with which further lines may start.
    pub continuation: Option<&'static str>,
    pub brackets: Brackets,
    /// Whether functions, roots and the options of a call are read.
    pub is_extended: bool,
    /// The numbers with which the options so far extend the field.
    pub requests: Vec<Request>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, listed: &'a [String]) -> Self {
        let (spelling, brackets) = (String::new(), Brackets::default());
        let (previous, quote, continuation, is_extended, requests) = (Kind::Start, None, None, false, Vec::new());
        Self { text, position: 0, spelling, listed, previous, quote, continuation, brackets, is_extended, requests }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The next character, folded.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.position)? {
            byte @ ..0x80 => Some(char::from(byte)),
            _ => self.rest().chars().next().map(fold),
        }
    }

    #[inline]
    pub fn bump(&mut self) {
        self.position += self.text.as_bytes().get(self.position).map_or(0, |byte| byte.leading_ones().max(1) as usize);
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.text.as_bytes()[self.position..].starts_with(expected.as_bytes());
        self.position += if found { expected.len() } else { 0 };
        found
    }

    pub fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Runs `scan`, and undoes what it consumed and spelled if it finds nothing.
    pub fn attempt(&mut self, scan: impl FnOnce(&mut Self) -> bool) -> bool {
        let (position, spelled) = (self.position, self.spelling.len());
        let found = scan(self);
        if !found {
            self.position = position;
            self.spelling.truncate(spelled);
        }
        found
    }

    pub fn is_listed(&self, name: &str) -> bool {
        self.listed.iter().any(|listed| listed == name)
    }

    /// The name in `"name"`, if it is one that the printer would have quoted.
    #[inline]
    pub fn quoted_name(&self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix('"')?;
        let name = leading_name(rest);
        let closed = rest[name.len()..].starts_with('"') && poly::is_name(name);
        (closed && (name.contains('_') || characters::is_exotic(name))).then_some(name)
    }
}

/// The start of `text` that may be a name as the library spells it, with no character folded.
pub(in crate::text) fn leading_name(text: &str) -> &str {
    let length = |text: &str, wanted: fn(char) -> bool| text.find(|c| !wanted(c)).unwrap_or(text.len());
    let stem = length(text, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
    let Some(rest) = text[stem..].strip_prefix('{') else { return &text[..stem] };
    let index = length(rest, |c| poly::is_index_letter(c) || c == ',' || poly::INDEX_OPERATORS.contains(&c));
    &text[..if rest[index..].starts_with('}') { stem + index + 2 } else { stem }]
}
