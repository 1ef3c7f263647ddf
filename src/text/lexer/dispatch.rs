//! From the first character of a token to the code that reads it. Signs are read here.

use super::bar::is_stroke;
use super::cursor::Lexer;
use super::token::{Gap, Kind, Token};
use crate::error::{Error, Result};
use crate::limits;
use crate::text::characters::{self, is_letter};
use crate::text::functions::Function;
use crate::text::notes::fault;
use crate::text::{greek, words};

impl Lexer<'_> {
    #[inline]
    pub fn next(&mut self) -> Result<Token> {
        let gap = self.skip_gap()?;
        let start = self.position;
        self.spelling.clear();
        let is_line_start = gap == Gap::Line || self.previous == Kind::Start;
        let is_bar = is_line_start && self.bar()?;
        let known = if is_bar { Some(Kind::Bar) } else { self.angle_constant() };
        let kind = match (known, self.peek()) {
            (Some(kind), _) => kind,
            (_, None) => Kind::End,
            (_, Some('0'..='9')) => self.number()?,
            (_, Some(c)) if is_letter(c) => self.name()?,
            (_, Some(c)) => self.symbol(c)?,
        };
        match kind {
            Kind::Name(_) if self.spelling.len() > limits::NAME => {
                return Err(Error::Limit(format!("a name passes the length limit of {} bytes", limits::NAME)));
            }
            Kind::Open(_) => self.brackets.open(),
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
            return Ok(self.quoted());
        }
        if matches!(c, 'ⅈ' | 'ⅉ' | '%' | '\\')
            && let Some(unit) = self.certain_unit()?
        {
            return Ok(unit);
        }
        if c == '\\' && greek::named_character(self.rest()).is_some() {
            return self.name();
        }
        if is_stroke(c) {
            self.refuse_bar(start)?;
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
            '-' if self.eat(">") => {
                return Err(fault(
                    start..self.position,
                    "this rule or option is not applied: give the polynomial alone",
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
            '≡' => Kind::Equals,
            ':' => {
                self.eat("=");
                Kind::Assign
            }
            '≔' => Kind::Assign,
            '<' if self.eat("- ") => Kind::Assign,
            ',' => self.comma()?,
            ';' | '$' => Kind::Stop,
            '.' if self.eat("^") => Kind::Caret,
            '.' if self.eat("*") => Kind::Star,
            '.' if self.eat("/") => Kind::Divide,
            '.' if words::METHODS.iter().any(|method| self.eat(method)) => Kind::Stop,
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
}
