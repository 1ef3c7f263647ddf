//! Calls of unknown functions, such as `G[1,0,-1]` or `besselj(0, x)`. Each is one variable, whose name is its text.
//!
//! Such a name is printed into programs, pages and pictures. So it holds no quotation mark, backslash or sign of markup.

use super::characters::{fold, is_blank, is_letter};
use super::functions::Function;
use super::{greek, nesting};
use crate::limits;

fn is_allowed(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || "+-*/^,. ()[]{}".contains(c)
}

/// The arguments in the bracket with which `text` starts, if it closes within the length of a name.
pub(super) fn arguments(text: &str) -> Option<&str> {
    nesting::inside(nesting::prefix(text, limits::NAME))
}

/// The arguments after the first, if there are several.
pub(super) fn after_first(arguments: &str) -> Option<&str> {
    nesting::outside(arguments).find(|&(_, c)| c == ',').map(|(place, _)| &arguments[place + 1..])
}

/// Whether the argument is one name or one integer, which nobody would put in brackets to multiply by it.
pub(super) fn is_bare(argument: &str) -> bool {
    let word = argument.trim();
    // Mathematica's `a[[1]]`.
    let word = word.strip_prefix('[').and_then(|part| part.strip_suffix(']')).unwrap_or(word);
    let is_integer = word.strip_prefix('-').unwrap_or(word).bytes().all(|byte| byte.is_ascii_digit());
    let is_name = word.starts_with(is_letter) && word.chars().all(|c| is_letter(c) || c.is_ascii_digit());
    is_integer || is_name || greek::named_character(word).is_some_and(|(_, length)| length == word.len())
}

/// The name for a call that is `written` so: in plain characters, with single spaces and with Greek letters by name.
/// The error is a character that no name may hold.
pub(super) fn name(written: &str) -> Result<String, char> {
    let mut name = String::new();
    let mut rest = written;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(letter) = greek::named_character(rest) {
            name.push_str(&letter.0);
            length = letter.1;
        } else if is_blank(c) {
            name.extend((!name.ends_with(' ')).then_some(' '));
        } else {
            name.push(Some(fold(c)).filter(|&c| is_allowed(c)).ok_or(c)?);
        }
        rest = &rest[length..];
    }
    Ok(name)
}

/// What tells one call from another: its name without the spaces that mean nothing.
pub(super) fn key(name: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '.' || c == '_';
    let mut key = String::new();
    for part in name.split(' ') {
        key.extend((key.ends_with(is_word) && part.starts_with(is_word)).then_some(' '));
        key.push_str(part);
    }
    key
}

/// Whether this is a name that [`name`] could give: a word, and then brackets that match.
pub(crate) fn is_call(name: &str) -> bool {
    if !name.ends_with([']', ')']) || name.len() > limits::NAME {
        return false;
    }
    let brackets = name.trim_start_matches(|c: char| is_letter(c) || c.is_ascii_digit());
    // The answer's own `sin(x)` and `sqrt(2)` are no such names.
    let only_argument =
        nesting::inside(brackets).filter(|inside| inside.len() + 2 == brackets.len() && after_first(inside).is_none());
    if only_argument.is_some() && Function::named(&name[..name.len() - brackets.len()]).is_some() {
        return false;
    }
    let mut open = Vec::new();
    let is_in_order = |c: char| match "([{".find(c) {
        Some(kind) => {
            open.push(char::from(b")]}"[kind]));
            true
        }
        None if nesting::is_closing(c) => open.pop() == Some(c),
        None => !open.is_empty(),
    };
    name.starts_with(is_letter)
        && name.chars().all(|c| is_allowed(c) && fold(c) == c)
        && brackets.chars().all(is_in_order)
        && open.is_empty()
}
