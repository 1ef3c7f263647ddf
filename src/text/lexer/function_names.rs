//! Whether a word is a function with its argument, or a variable.

use super::brackets::Owner;
use super::cursor::Lexer;
use super::token::Kind;
use crate::text::characters::{self, is_letter};
use crate::text::functions::Function;
use crate::text::opaque;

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
        has_argument.then_some(())?;
        if let Some(second) = opaque::arguments(ahead.rest()).and_then(opaque::after_first) {
            // SymPy's log(x, 2) is the one call with two arguments that is known.
            function = function.with_base(second.trim()).filter(|_| ahead.peek() == Some('('))?;
            self.brackets.next = Owner::Logarithm;
        }
        self.position = before;
        Some(Kind::Function(function))
    }
}
