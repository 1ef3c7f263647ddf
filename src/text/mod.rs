//! Reading and printing.
//!
//! A text is lexed twice: once to learn its names and its style, and once to evaluate it. Neither pass keeps
//! tokens or recurses, so the cost is linear in the length, plus that of any expansion the text asks for.
//! Plain terms, which make up nearly all of a long text, are read only once: the first pass hands them to the second.

mod arguments;
mod atoms;
mod block;
mod characters;
mod decimal;
pub(crate) mod formula;
mod fraction;
pub(crate) mod functions;
mod heading;
#[cfg(feature = "inexact")]
mod inexact;
mod latex;
mod lexer;
mod list;
mod names;
mod operand;
mod order;
mod parser;
pub(crate) mod print;
mod problem;
mod reader;
mod spacing;
pub(crate) mod spelling;
mod subscripts;
mod survey;
#[cfg(test)]
mod tests;
mod value;
mod words;

use std::ops::Range;

pub use print::Format;
pub use problem::Expression;
pub(crate) use problem::Over;
pub use reader::{Reader, Reading};

use crate::Error;

type Span = Range<usize>;

fn fault(span: Span, message: impl Into<String>) -> Error {
    Error::Input { message: message.into(), span: Some(span) }
}

/// How a doubtful place was read. Only the first of each kind is kept, so a long text has few.
#[derive(Default)]
struct Notes {
    doubts: Vec<(Doubt, Span, String)>,
    hints: Vec<(Span, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Call,
    Chain,
    Index,
    Item,
    OddRoot,
    LookAlike,
    LostPower,
    LongName,
    NumberAfter,
    Quotient,
    Scientific,
}

impl Notes {
    fn add(&mut self, doubt: Doubt, span: Span, message: impl FnOnce() -> String) {
        if self.doubts.iter().all(|note| note.0 != doubt) {
            self.doubts.push((doubt, span, message()));
        }
    }
}

/// The start of a piece of the user's text, short enough for a message and on one line.
fn excerpt(text: &str) -> String {
    const LENGTH: usize = 32;
    let shown = text.chars().take(LENGTH).map(|c| if c.is_control() || c.is_whitespace() { ' ' } else { c });
    shown.chain(text.chars().nth(LENGTH).map(|_| '…')).collect()
}
