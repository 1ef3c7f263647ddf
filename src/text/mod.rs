//! Reading and printing.
//!
//! A text is lexed twice: once to learn its names and its style, and once to evaluate it. Neither pass keeps
//! tokens or recurses, so the cost is linear in the length, plus that of any expansion the text asks for.
//! Plain terms, which make up nearly all of a long text, are read only once: the first pass hands them to the second.

mod block;
mod characters;
mod decimal;
mod display;
mod format;
pub(crate) mod formula;
mod fraction;
pub(crate) mod functions;
mod growth;
mod heading;
mod inexact;
mod interpreter;
mod lexer;
mod list;
mod names;
mod notes;
mod operand;
mod order;
mod parser;
pub(crate) mod print;
mod problem;
mod reader;
pub(crate) mod spelling;
mod survey;
#[cfg(test)]
mod tests;
mod value;
mod words;

pub use format::Format;
pub(crate) use interpreter::Interpreter;
pub(crate) use notes::{advise_gaussian_field, advise_on_unit, is_about_capital_i};
pub(crate) use problem::{Over, Problem, UNIT};
pub use reader::{Reader, Reading};
