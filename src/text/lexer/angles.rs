//! The spellings of π, e and the degree of angle that only a number may have.

use super::cursor::{Lexer, Part};
use super::token::{Kind, Marking};
use crate::text::constants::DEGREE;

/// Each spelling with the name that it stands for. A `π` is a whole name, so that `2πi` is a product.
const SPELLINGS: [(&str, &str); 12] = [
    ("π", "pi"),
    ("%pi", "pi"),
    ("np.pi", "pi"),
    ("math.pi", "pi"),
    ("sympy.pi", "pi"),
    ("%e", "e"),
    ("°", DEGREE),
    ("º", DEGREE),
    ("^\\circ", DEGREE),
    ("^{\\circ}", DEGREE),
    ("\\degree", DEGREE),
    ("\\[Degree]", DEGREE),
];

impl Lexer<'_> {
    /// Reads one of those spellings, if a number is being read and one comes next.
    #[inline]
    pub fn angle_constant(&mut self) -> Option<Kind> {
        if self.part != Part::Number {
            return None;
        }
        let is_next = |(spelling, _): &&(&str, &str)| {
            let ends_in_letter = spelling.ends_with(|c: char| c.is_ascii_alphabetic());
            let after = self.rest().strip_prefix(spelling);
            after.is_some_and(|after| !(ends_in_letter && after.starts_with(char::is_alphanumeric)))
        };
        let (spelling, name) = SPELLINGS.iter().find(is_next)?;
        self.position += spelling.len();
        self.spelling.push_str(name);
        Some(Kind::Name(Marking::Whole))
    }
}
