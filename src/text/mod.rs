//! Reading and printing.
//!
//! A text is lexed twice: once to learn its names and its style, and once to evaluate it. The first pass is repeated
//! if it finds that the text has [conventions] of its own. No pass keeps tokens or recurses,
//! so the cost is linear in the length, plus that of any expansion the text asks for.
//! Plain terms, which make up nearly all of a long text, are read only once: the first pass hands them to the second.

mod block;
mod characters;
mod closed;
mod coefficients;
mod constants;
mod conventions;
mod decimal;
mod display;
mod escapes;
mod extension;
mod format;
pub(crate) mod formula;
mod fraction;
mod frame;
pub(crate) mod functions;
mod greek;
mod growth;
mod heading;
mod hints;
mod inexact;
mod interpreter;
mod lexer;
mod list;
mod names;
mod nesting;
mod notes;
pub(crate) mod opaque;
mod operand;
mod order;
mod parser;
mod parts;
mod plain;
pub(crate) mod print;
mod problem;
mod reader;
mod several;
pub(crate) mod spelling;
mod survey;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod value;
mod words;

pub(crate) use constants::Constant;
pub(crate) use extension::{Extension, Over, UNIT};
pub use format::Format;
pub(crate) use frame::decimal_in;
pub(crate) use interpreter::Interpreter;
pub(crate) use notes::{advise_gaussian_field, advise_on_unit, is_about_capital_i};
pub(crate) use parts::is_gcd_call;
pub(crate) use problem::{Problem, Purpose};
pub use reader::{Reader, Reading};
pub(crate) use several::Source;
