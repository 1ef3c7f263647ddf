//! The lexer's place in the text, and the small steps that move it.

use super::brackets::{Brackets, Request};
use super::dialect::{Conventions, USUAL};
use super::token::Kind;
use crate::text::characters::fold;

/// What is being read, which decides the calls that count as wrappers.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::text) enum Part {
    /// What may be a label, such as `normal(x) =`.
    Label,
    Polynomial,
    /// A number whose minimal polynomial is sought.
    Number,
    /// What stands round a list of coefficients.
    List,
}

#[derive(Clone)]
pub(in crate::text) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    /// The plain form of the last number or name; the function that a bracket opens; the variables that end a call.
    pub spelling: String,
    /// The name of the last unknown call. Its spelling lacks the spaces.
    pub written: String,
    pub listed: &'a [String],
    pub conventions: &'a Conventions,
    pub part: Part,
    pub previous: Kind,
    /// The quotation mark that is open.
    pub quote: Option<char>,
    /// The prompt with which further lines may start.
    pub continuation: Option<&'static str>,
    pub brackets: Brackets,
    /// Whether functions, roots and the options of a call are read.
    pub is_extended: bool,
    /// Whether a mark of LaTeX has opened the formula.
    pub is_latex: bool,
    /// Whether a fraction bar has been read.
    pub has_bar: bool,
    /// What the text so far asks for besides its polynomial.
    pub requests: Vec<Request>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, listed: &'a [String]) -> Self {
        Self {
            text,
            position: 0,
            spelling: String::new(),
            written: String::new(),
            listed,
            conventions: &USUAL,
            part: Part::Polynomial,
            previous: Kind::Start,
            quote: None,
            continuation: None,
            brackets: Brackets::default(),
            is_extended: false,
            is_latex: false,
            has_bar: false,
            requests: Vec::new(),
        }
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
}
