//! Whether a word is a function with its argument, or a variable.

use super::cursor::Lexer;
use super::token::Kind;
use crate::text::characters::{self, is_letter};
use crate::text::functions::Function;

impl Lexer<'_> {
    /// The token for `word`, which has just been read, if it is a function and its argument follows.
    ///
    /// A command of LaTeX is a function whatever follows. A plain word may also be a variable.
    pub fn function(&mut self, word: &str, is_command: bool) -> Option<Kind> {
        let mut function =
            Function::named(word).filter(|_| self.is_extended && (is_command || !self.is_listed(word)))?;
        let mut ahead = self.clone();
        if let Function::Known(_, power) = &mut function {
            let raised = ahead.eat_while(|c| characters::superscript(c).is_some());
            let mut digits: String = raised.chars().filter_map(characters::superscript).collect();
            if digits.is_empty() && ahead.eat("^") {
                digits = ahead.braced().unwrap_or_else(|| ahead.eat_while(|c| c.is_ascii_digit())).to_owned();
            }
            *power = if ahead.position == self.position { 1 } else { digits.parse().ok()? };
        } else if is_command && ahead.eat("[") {
            function = Function::Root(ahead.eat_while(|c| c.is_ascii_digit()).parse().ok().filter(|&order| order > 0)?);
            ahead.eat("]").then_some(())?;
        }
        let before = ahead.position;
        ahead.eat_spaces();
        // A name in lower case before a bracket of digits has a subscript.
        let is_indexed =
            word.starts_with(char::is_lowercase) && ahead.clone().attempt(|it| it.eat("[") && it.indices("]", false));
        let has_argument = match ahead.peek()? {
            '(' | '{' => true,
            '[' => !is_indexed,
            '\\' => is_command || ahead.rest().starts_with("\\left"),
            c => (is_command || ahead.position > before) && (is_letter(c) || c.is_ascii_digit()),
        };
        has_argument.then(|| {
            self.position = before;
            Kind::Function(function)
        })
    }
}
