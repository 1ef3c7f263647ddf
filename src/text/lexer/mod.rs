//! Text to tokens, one at a time. Every spelling of a number, a name or an operator becomes the plain one here.

mod arguments;
mod atoms;
mod latex;
mod spacing;
mod subscripts;

pub(super) use self::arguments::{Brackets, Request, items};
use crate::error::{Error, Result};
use crate::text::characters::{self, fold, is_letter};
use crate::text::functions::Function;
use crate::text::notes::{Span, fault};
use crate::{limits, poly};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Kind {
    /// Spelled as a decimal, perhaps with `e` and an exponent, or as `a/b`.
    Number,
    Name(Marking),
    /// Raised digits, spelled as an integer.
    Superscript,
    Plus,
    Minus,
    /// `*`, as programs print it.
    Star,
    /// Any other sign of multiplication.
    Times,
    Divide,
    Caret,
    /// LaTeX's `\frac`.
    Fraction,
    /// A function, or the sign of a root.
    Function(Function),
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    Equals,
    /// `:=`, `:` or `<-`.
    Assign,
    Comma,
    /// What ends a statement or a formula, such as `;` or `$`.
    Stop,
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Marking {
    /// A run of letters, which may be a product.
    Bare,
    /// The notation says that it is one name, as in `\alpha`.
    Whole,
    /// Singular's `x(1)`, which others would mean as a product.
    Indexed,
}

impl Kind {
    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name(_) | Self::Open(_) | Self::Fraction | Self::Function(_))
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name(_) | Self::Close(_) | Self::Superscript)
    }
}

/// What lies between a token and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::text) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Debug)]
pub(in crate::text) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub gap: Gap,
    pub after: Kind,
}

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

    #[inline]
    pub fn next(&mut self) -> Result<Token> {
        let gap = self.skip_gap()?;
        let start = self.position;
        self.spelling.clear();
        let kind = match self.peek() {
            None => Kind::End,
            Some('0'..='9') => self.number()?,
            Some('m') if self.modulus() => return self.next(),
            Some(c) if is_letter(c) => self.name()?,
            Some(c) => self.symbol(c)?,
        };
        match kind {
            Kind::Name(_) if self.spelling.len() > limits::NAME => {
                return Err(Error::Limit(format!("a name passes the length limit of {} bytes", limits::NAME)));
            }
            Kind::Open(_) => self.brackets.open(&self.spelling),
            Kind::Close(_) => self.brackets.close(),
            _ => {}
        }
        Ok(Token { kind, span: start..self.position, gap, after: std::mem::replace(&mut self.previous, kind) })
    }

    fn symbol(&mut self, c: char) -> Result<Kind> {
        let start = self.position;
        if c == '.' && self.rest().chars().nth(1).is_some_and(|c| c.is_ascii_digit()) {
            return self.number();
        }
        if let Some(name) = self.quoted_name() {
            self.spelling.push_str(name);
            self.position += name.len() + 2;
            return Ok(Kind::Name(Marking::Whole));
        }
        self.bump();
        Ok(match c {
            '+' => Kind::Plus,
            '-' if self.eat("- ") => {
                return Err(fault(
                    start..self.position - 1,
                    "`--` may be a dash or a comment: write one sign, or # for a comment",
                ));
            }
            '-' => Kind::Minus,
            '*' if self.eat("*") => Kind::Caret,
            '*' => Kind::Star,
            '·' | '⋅' | '×' | '∙' | '•' | '✕' | '⨯' | '\u{2062}' => Kind::Times,
            '/' => {
                self.eat("/");
                Kind::Divide
            }
            '^' => Kind::Caret,
            '√' | '∛' | '∜' if self.is_extended => {
                Kind::Function(Function::Root(2 + u16::from(c > '√') + u16::from(c > '∛')))
            }
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ')' | ']' | '}' => Kind::Close(c),
            '=' => {
                self.eat("=");
                Kind::Equals
            }
            ':' => {
                self.eat("=");
                Kind::Assign
            }
            '≔' => Kind::Assign,
            '<' if self.eat("- ") => Kind::Assign,
            ',' => self.comma(),
            ';' | '$' => Kind::Stop,
            '.' if self.eat("^") => Kind::Caret,
            '.' if self.eat("*") => Kind::Star,
            '.' if self.eat("/") => Kind::Divide,
            '.' if self.eat("factor()") || self.eat("expand()") => Kind::Stop,
            '.' if self.peek().is_none_or(|c| c.is_whitespace() || matches!(c, '$' | '\\')) => Kind::Stop,
            '\\' => self.command(start)?,
            _ if self.quote == Some(c) => {
                self.quote = None;
                Kind::Stop
            }
            _ if characters::superscript(c).is_some() => {
                self.position = start;
                let raised = self.eat_while(|c| characters::superscript(c).is_some());
                self.spelling.extend(raised.chars().filter_map(characters::superscript));
                Kind::Superscript
            }
            _ => {
                let fraction = characters::vulgar_fraction(c);
                self.spelling.push_str(fraction.ok_or_else(|| fault(start..self.position, characters::complaint(c)))?);
                Kind::Number
            }
        })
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
