//! Text to tokens, one at a time. Every spelling of a number, a name or an operator becomes the plain one here.
//!
//! `cursor` has the lexer's state, `dispatch` its one entry, and each other file the methods for one kind of token.

mod arguments;
mod atoms;
mod brackets;
mod cursor;
mod dispatch;
mod function_names;
mod latex;
mod spacing;
mod subscripts;
mod token;

pub(super) use self::arguments::items;
pub(super) use self::brackets::Request;
pub(super) use self::cursor::Lexer;
pub(super) use self::token::{Gap, Kind, Marking, Token};
