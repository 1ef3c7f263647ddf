//! What lies between tokens: white space, comments, continued lines, and the marks that open a formula.

use super::cursor::Lexer;
use super::token::{Gap, Kind};
use crate::error::Result;
use crate::text::characters::{is_blank, is_line_break};
use crate::text::notes::fault;
use crate::text::words;

impl Lexer<'_> {
    #[inline]
    pub(in crate::text) fn skip_gap(&mut self) -> Result<Gap> {
        let mut gap = Gap::None;
        loop {
            let skipped = match self.peek() {
                Some(' ') => {
                    self.bump();
                    Gap::Space
                }
                Some('m' | 'o' | 'i' | '(' | '{' | '\\' | '∈')
                    if self.may_take_modulus(gap) && self.skip_modulus()? =>
                {
                    Gap::Line
                }
                Some('0'..='9' | 'a'..='z' | '+' | '-' | '*' | '^' | ')') | None => return Ok(gap),
                Some(c) => match self.skip_one(c, gap)? {
                    Some(skipped) => skipped,
                    None => return Ok(gap),
                },
            };
            gap = gap.max(skipped);
        }
    }

    /// Whether a polynomial may have ended here. In `2mod`, the word is a factor.
    #[inline]
    fn may_take_modulus(&self, gap: Gap) -> bool {
        let is_apart =
            gap != Gap::None || matches!(self.previous, Kind::Close(_)) || self.rest().starts_with(['(', '{', '\\']);
        self.is_extended && is_apart && (self.previous.ends_operand() || self.previous == Kind::Comma)
    }

    fn skip_one(&mut self, c: char, gap: Gap) -> Result<Option<Gap>> {
        let start = self.position;
        let fresh_line = gap == Gap::Line || matches!(self.previous, Kind::Start | Kind::Stop);
        let opening = matches!(self.previous, Kind::Start | Kind::Equals | Kind::Assign);
        match c {
            _ if is_line_break(c) => {
                self.bump();
                self.continuation.map(|prompt| self.eat(prompt));
                self.skip_caption();
                return Ok(Some(Gap::Line));
            }
            _ if is_blank(c) => self.bump(),
            '&' if self.rest().starts_with('&') && self.at_alignment() => self.bump(),
            '\u{1b}' => return Ok(self.eat_colour().then_some(Gap::None)),
            '#' if !fresh_line && self.at_slot() => {
                return Err(fault(start..start + 1, "Mathematica's # is not read: write a name in its place"));
            }
            '#' => self.skip_line(),
            '.' if self.eat_matlab_continuation() => {}
            '%' if self.rest().starts_with('%') && self.is_comment(1, gap, fresh_line) => self.skip_line(),
            '`' if fresh_line && self.eat("```") => self.skip_fence_language(),
            '(' if self.eat("(*") => self.skip_comment(start, "*)")?,
            '/' if self.eat("/*") => self.skip_comment(start, "*/")?,
            '/' if self.rest().starts_with("//") => {
                let tight = gap == Gap::None && self.rest()[2..].starts_with(|c: char| c.is_ascii_digit() || c == '(');
                if tight && !fresh_line {
                    return Ok(None);
                }
                if self.previous.ends_operand() && self.skip_postfix()? {
                    return Ok(Some(Gap::Line));
                }
                if !self.is_comment(2, Gap::Space, fresh_line) {
                    return Err(fault(start..start + 2, "`//` may be a division or a comment: write / or #"));
                }
                self.skip_line();
            }
            '$' if opening && self.rest().starts_with("$.") && !self.rest().trim_end().ends_with('$') => {
                return Err(fault(start..start + 2, "Magma's $.1 is not read: write a name in its place"));
            }
            '$' if opening => {
                self.is_latex = true;
                self.bump();
            }
            '"' | '\'' | '`' if self.quote.is_none() && self.quoted_name().is_none() => {
                if !opening && !matches!(self.previous, Kind::Open(_)) {
                    return Ok(None);
                }
                self.quote = Some(c);
                self.bump();
            }
            '\\' if self.eat_continuation() => {}
            '\\' if self.at_pari_comment(fresh_line) => self.skip_line(),
            '\\' => return Ok(self.skip_layout(opening)),
            _ => return Ok(None),
        }
        Ok(Some(Gap::Space))
    }

    /// Whether this `&` aligns a LaTeX formula, and so does not join two operands.
    fn at_alignment(&self) -> bool {
        !self.previous.ends_operand() || self.rest()[1..].trim_start().starts_with(['=', '+', '-', '\\'])
    }

    /// Whether this `#` is the argument of a pure function, as in `1 - 3 #1 + #1^3`: more arithmetic follows, and no word.
    fn at_slot(&self) -> bool {
        let line = self.rest().strip_prefix('#').and_then(|rest| rest.split(is_line_break).next()).unwrap_or("");
        let after = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_numbered = after.len() < line.len();
        let continues = after.starts_with('^') || is_numbered && after.trim_start().starts_with(['+', '-', '*']);
        continues && !line.contains(char::is_alphabetic)
    }

    /// Whether this is PARI's `\\` before some words, and not LaTeX's line break.
    fn at_pari_comment(&self, fresh_line: bool) -> bool {
        let Some(after) = self.rest().strip_prefix("\\\\ ") else { return false };
        let ends_line = || !self.is_latex && self.previous.ends_operand() && after.starts_with(char::is_alphabetic);
        (fresh_line || ends_line()) && self.is_comment(2, Gap::Space, false)
    }

    /// Skips `...` at the end of a line. Between two signs it leaves terms out, and so stays.
    fn eat_matlab_continuation(&mut self) -> bool {
        self.attempt(|lexer| {
            let is_marked = lexer.eat("...");
            lexer.eat_spaces();
            let is_at_end = is_marked && lexer.peek().is_some_and(is_line_break);
            lexer.eat_while(char::is_whitespace);
            is_at_end && lexer.peek().is_some_and(|next| lexer.previous.ends_operand() == "+-*/".contains(next))
        })
    }

    /// Whether a mark that is also an operator starts a comment: it starts the line, or a word follows it.
    fn is_comment(&self, mark: usize, gap: Gap, fresh_line: bool) -> bool {
        const WORD: usize = 3;
        let after = &self.rest()[mark..];
        // Maxima's `%pi` and PARI's `%1`.
        let word = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
        if mark == 1 && (words::is_maxima_constant(word) || after.starts_with(|c: char| c.is_ascii_digit())) {
            return false;
        }
        let line = after.split(is_line_break).next().unwrap_or("");
        let mut words = line.split_whitespace();
        let is_word = |word: &str| word.chars().take(WORD).filter(|c| c.is_alphabetic()).count() == WORD;
        let worded = words.next().is_none_or(|first| {
            is_word(first) || first.chars().all(char::is_alphabetic) && words.next().is_some_and(is_word)
        });
        fresh_line || gap != Gap::None && worded
    }

    /// Skips a colour code, as output saved from a terminal has them.
    fn eat_colour(&mut self) -> bool {
        self.attempt(|lexer| {
            let opened = lexer.eat("\u{1b}[");
            lexer.eat_while(|c| c.is_ascii_digit() || c == ';');
            opened && (lexer.eat("m") || lexer.eat("K"))
        })
    }

    fn skip_line(&mut self) {
        self.eat_while(|c| !is_line_break(c));
    }

    /// Skips the language of a Markdown fence, if a word alone follows it on its line.
    fn skip_fence_language(&mut self) {
        self.attempt(|lexer| {
            lexer.eat_while(|c| c.is_ascii_alphabetic());
            lexer.peek().is_some_and(is_line_break)
        });
    }

    fn skip_comment(&mut self, start: usize, close: &str) -> Result<()> {
        let unclosed = || fault(start..start + 2, format!("this comment is never closed: add {close}"));
        self.position += self.rest().find(close).ok_or_else(unclosed)? + close.len();
        Ok(())
    }

    pub(in crate::text) fn eat_spaces(&mut self) {
        self.eat_while(|c| c == ' ' || c == '\t');
    }

    /// Skips a backslash at the end of a line, and that line break.
    pub(in crate::text) fn eat_continuation(&mut self) -> bool {
        self.attempt(|lexer| {
            let marked = lexer.eat("\\");
            lexer.eat_spaces();
            marked && (lexer.eat("\r\n") || lexer.eat("\n") || lexer.eat("\r"))
        })
    }
}
