//! The commands of LaTeX.

use super::cursor::Lexer;
use super::token::{Gap, Kind, Marking};
use crate::error::Result;
use crate::text::characters::is_letter;
use crate::text::notes::{excerpt, fault};
use crate::text::{escapes, greek, nesting, opaque, words};

impl<'a> Lexer<'a> {
    fn command_word(&mut self) -> &'a str {
        self.eat_while(|c| c.is_ascii_alphabetic())
    }

    /// Skips a command that only lays the formula out.
    pub(in crate::text) fn skip_layout(&mut self, opening: bool) -> Option<Gap> {
        if greek::named_character(self.rest()).is_some() || self.rest().starts_with("\\[Imaginary") {
            return None;
        }
        let mut gap = Gap::Space;
        let found = self.attempt(|lexer| {
            lexer.bump();
            match lexer.command_word() {
                "" if lexer.eat("\\") => {
                    gap = Gap::Line;
                    true
                }
                "" => {
                    [",", ";", ":", "!", " "].iter().any(|c| lexer.eat(c))
                        || opening && (lexer.eat("[") || lexer.eat("("))
                }
                "left" | "right" => {
                    lexer.eat(".");
                    true
                }
                "big" | "Big" | "bigg" | "Bigg" | "bigl" | "Bigl" | "biggl" | "Biggl" | "bigr" | "Bigr" | "biggr" => {
                    true
                }
                "Biggr" | "quad" | "qquad" | "displaystyle" | "textstyle" | "nonumber" | "notag" => true,
                "label" | "tag" => lexer.braced().is_some(),
                "begin" | "end" => lexer.braced().is_some_and(|environment| {
                    let known = ["equation", "align", "aligned", "gather", "multline", "split", "displaymath", "math"];
                    known.contains(&environment.trim_end_matches('*'))
                }),
                _ => false,
            }
        });
        self.is_latex |= found && opening;
        found.then_some(gap)
    }

    pub(in crate::text) fn braced(&mut self) -> Option<&'a str> {
        let inside = self.eat("{").then(|| self.eat_while(|c| c != '}'))?;
        self.eat("}").then_some(inside)
    }

    /// The name in the braces that follow a command for a type, such as `\mathit`.
    pub(in crate::text) fn escaped_name(&mut self) -> Option<String> {
        let inside = nesting::inside(self.rest()).filter(|_| self.rest().starts_with('{'))?;
        self.position += inside.len() + 2;
        escapes::from_latex(inside)
    }

    /// The token that starts with the backslash at `start`, which has been consumed.
    pub(in crate::text) fn command(&mut self, start: usize) -> Result<Kind> {
        let word = self.command_word();
        if let Some(function) = self.function(word, true) {
            return Ok(function);
        }
        match word {
            "" if self.eat("{") => return Ok(Kind::Open('}')),
            "" if self.eat("}") => return Ok(Kind::Close('}')),
            "" if self.eat("]") || self.eat(")") => return Ok(Kind::Stop),
            "cdot" | "times" | "ast" => return Ok(Kind::Times),
            "div" => return Ok(Kind::Divide),
            "equiv" => return Ok(Kind::Equals),
            "coloneqq" => return Ok(Kind::Assign),
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.eat_spaces();
                let &[above @ b'0'..=b'9', below @ b'0'..=b'9', ..] = self.rest().as_bytes() else {
                    return Ok(Kind::Fraction);
                };
                self.spelling.extend([char::from(above), '/', char::from(below)]);
                self.position += 2;
                return Ok(Kind::Number);
            }
            _ if words::is_font(word) => {
                self.spelling = self.escaped_name().unwrap_or_default();
                if word == "mathit" && opaque::is_call(&self.spelling) {
                    return Ok(self.quoted());
                }
                if word != "mathit"
                    && let Some(function) = self.function(&self.spelling.clone(), word == "operatorname")
                {
                    return Ok(function);
                }
                let is_name = crate::poly::is_name(&self.spelling);
                if !is_name || word != "mathit" && words::is_function(&self.spelling) {
                    return Err(fault(start..self.position, format!("\\{word} must hold the name of a variable")));
                }
            }
            _ if greek::is_name(word) || word == "ell" => self.spelling.push_str(word),
            _ => {
                let cause = match word {
                    _ if words::is_function(word) => "is a function, which a polynomial cannot hold",
                    _ if word.ends_with("dots") => "leaves terms out: write them all",
                    _ => "is not read: a polynomial is made of numbers, names, brackets, \\frac and + - \\cdot / ^",
                };
                return Err(fault(start..self.position, format!("`\\{}` {cause}", excerpt(word))));
            }
        }
        // A space only ends the command, as in Wikipedia's `\omega _{0}`.
        self.position += usize::from(self.rest().starts_with(" _"));
        self.attempt(|lexer| {
            let (lowered, index) = (lexer.eat("_"), lexer.peek());
            let Some(index) = index.filter(|&c| lowered && (c.is_ascii_digit() || is_letter(c))) else { return false };
            lexer.spelling.extend(['_', index]);
            lexer.bump();
            if index.is_ascii_digit() {
                lexer.digits();
            }
            true
        });
        self.subscripts()?;
        Ok(Kind::Name(Marking::Whole))
    }
}
