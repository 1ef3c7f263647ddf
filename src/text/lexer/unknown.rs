//! Calls of unknown functions, each of which is read as one name.

use super::cursor::Lexer;
use super::token::{Kind, Marking};
use crate::error::Result;
use crate::text::notes::{excerpt, fault};
use crate::text::{characters, nesting, opaque};
use crate::{limits, poly};

impl<'a> Lexer<'a> {
    /// Whether a bracket follows the name just spelled, and the text's conventions make that a call.
    pub fn is_called(&self) -> bool {
        let heads = match self.rest().as_bytes().first() {
            Some(b'[') => &self.conventions.square_heads,
            Some(b'(') => &self.conventions.round_heads,
            _ => return false,
        };
        heads.contains(&self.spelling)
    }

    /// Reads the brackets of the call that begins at `start`: one, and any square ones after it.
    pub fn opaque_call(&mut self, start: usize) -> Result<Kind> {
        let head = start..self.position;
        let refusal =
            |cause: String| fault(head.clone(), format!("the call of `{}` {cause}", excerpt(&self.text[head.clone()])));
        let mut end = self.position;
        while end == self.position || self.text[..end].ends_with(']') && self.text[end..].starts_with('[') {
            let unclosed = || refusal(format!("needs its closing bracket, within {} bytes", limits::NAME));
            end += opaque::arguments(&self.text[end..]).ok_or_else(unclosed)?.len() + 2;
        }
        let name = opaque::name(&self.text[start..end])
            .map_err(|c| refusal(format!("would be one variable, whose name cannot hold `{}`", c.escape_debug())))?;
        if name.len() <= limits::NAME && !opaque::is_call(&name) {
            return Err(refusal("has brackets that do not match, or a subscript: give it a plain name".to_owned()));
        }
        self.position = end;
        Ok(self.spell_opaque(name))
    }

    fn spell_opaque(&mut self, name: String) -> Kind {
        self.spelling = opaque::key(&name);
        self.written = name;
        Kind::Name(Marking::Opaque)
    }

    /// The token for the spelling, which is a name or a call that stood in some kind of quotes.
    pub fn quoted(&mut self) -> Kind {
        match opaque::is_call(&self.spelling) {
            true => self.spell_opaque(self.spelling.clone()),
            false => Kind::Name(Marking::Whole),
        }
    }

    /// The name in `"name"`, if it is one that the printer would have quoted.
    #[inline]
    pub fn quoted_name(&self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix('"')?;
        let (name, after) = nesting::prefix(rest, limits::NAME + 2).split_once('"')?;
        // Quotes round the whole text, as in "x(x + 1)", make no name.
        let is_operand = || {
            after.trim_start().starts_with(['+', '-', '*', '/', '^'])
                || matches!(self.previous, Kind::Plus | Kind::Minus | Kind::Star | Kind::Divide)
        };
        let is_odd = poly::is_name(name) && (name.contains('_') || characters::is_exotic(name));
        (is_odd || opaque::is_call(name) && is_operand()).then_some(name)
    }
}
