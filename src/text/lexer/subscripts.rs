//! The subscripts of names.
//!
//! Letters and digits join the name after `_`, so that `a_{i,1}` is `a_i_1`. A subscript with an operator keeps its
//! braces, as in `t_{k-1}`. No other name has braces, so it can be mistaken for none.

use super::cursor::Lexer;
use crate::error::Result;
use crate::poly::{INDEX_OPERATORS, is_index_letter};
use crate::text::characters::{self, fold, is_letter};
use crate::text::notes::fault;
use crate::text::{greek, words};

impl Lexer<'_> {
    /// Spells `1, 2` as `_1_2`, up to `close`. Only with `letters` may an index be a word.
    pub fn indices(&mut self, close: &str, letters: bool) -> bool {
        loop {
            self.eat_spaces();
            let index = self.eat_while(|c| c.is_ascii_digit() || letters && is_letter(c) && fold(c) == c);
            self.spelling.push('_');
            self.spelling.push_str(index);
            self.eat_spaces();
            if index.is_empty() || !self.eat(",") {
                return !index.is_empty() && self.eat(close);
            }
        }
    }

    /// Spells the name that is the first argument of Mathematica's `Subscript`, after `_`.
    pub fn stem(&mut self) -> bool {
        self.eat_spaces();
        let (letter, length) = greek::named_character(self.rest()).unwrap_or_default();
        self.position += length;
        let stem = self.eat_while(|c| c.is_ascii_digit() || is_letter(c) && fold(c) == c);
        self.spelling.extend(["_", &letter, stem]);
        self.eat_spaces();
        length + stem.len() > 0 && self.eat(",")
    }

    /// Spells a subscript that may hold operators and LaTeX's letters, up to `close`.
    pub fn index_expression(&mut self, close: &str) -> bool {
        let (mut index, mut in_command) = (String::new(), false);
        loop {
            let before = self.position;
            self.eat_spaces();
            let starred = self.eat("*");
            self.eat_spaces();
            let (parted, last) = (self.position > before, index.chars().next_back());
            let Some(c) = self.peek() else { return false };
            // `2 k` and `2*k` are `2k`, but `i j` and `1 2` would become other subscripts.
            let multiple = last.is_some_and(|last| last.is_ascii_digit()) && c.is_alphabetic();
            let joins = parted && !in_command && last.is_some_and(char::is_alphanumeric) && c.is_alphanumeric();
            if (starred || joins) && !multiple {
                return false;
            }
            if self.eat(close) {
                return self.push_index(&index);
            }
            self.bump();
            in_command = c == '\\';
            if in_command {
                let Some(word) = self.letters_of_command() else { return false };
                index.push_str(&word);
            } else {
                index.push(c);
            }
            if !in_command && !is_index_letter(c) && c != ',' && !INDEX_OPERATORS.contains(&c) {
                return false;
            }
        }
    }

    /// The word that `\pi` or `\text{max}` stands for, after the backslash.
    fn letters_of_command(&mut self) -> Option<String> {
        match self.eat_while(|c| c.is_ascii_alphabetic()) {
            word if words::is_font(word) => self.escaped_name().filter(|word| word.chars().all(is_index_letter)),
            word => (greek::is_name(word) || matches!(word, "ell" | "max" | "min")).then(|| word.to_owned()),
        }
    }

    fn push_index(&mut self, index: &str) -> bool {
        if index.contains(INDEX_OPERATORS) {
            self.spelling.extend(["_{", index, "}"]);
        } else {
            self.spelling.extend(index.split(',').flat_map(|part| ["_", part]));
        }
        !index.split(',').any(str::is_empty)
    }

    /// Spells `_{1}` and `₁` as `_1`, and `_{k - 1}` and `ₖ₋₁` as `_{k-1}`.
    pub fn subscripts(&mut self) -> Result<()> {
        let start = self.position;
        if self.eat("_{") && !self.attempt(|lexer| lexer.indices("}", true)) && !self.index_expression("}") {
            return Err(fault(start..self.position, "a subscript must hold only letters, digits, commas and + - /"));
        }
        if !self.has_braces() {
            let lowered = self.eat_while(|c| characters::subscript(c).is_some());
            if !lowered.is_empty() {
                self.push_index(&lowered.chars().filter_map(characters::subscript).collect::<String>());
            }
        }
        Ok(())
    }

    /// Whether the name ends in a subscript with an operator, after which it can take no other.
    pub fn has_braces(&self) -> bool {
        self.spelling.ends_with('}')
    }
}
