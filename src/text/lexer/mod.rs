//! Text to tokens, one at a time. Every spelling of a number, a name or an operator becomes the plain one here.
//!
//! `cursor` has the lexer's state, `dispatch` its one entry, and each other file the methods for one kind of token.

mod angles;
mod arguments;
mod atoms;
mod bar;
mod brackets;
mod cursor;
mod dialect;
mod dispatch;
mod function_names;
mod latex;
mod modulus;
mod numbers;
mod spacing;
mod subscripts;
mod token;
mod unknown;

pub(super) use self::arguments::option;
pub(super) use self::bar::{STROKES, is_stroke, refuse_raised_line};
pub(super) use self::brackets::{Owner, Request};
pub(super) use self::cursor::{Lexer, Part};
pub(super) use self::dialect::{Conventions, USUAL};
pub(super) use self::numbers::{Suffix, radix};
pub(super) use self::token::{Gap, Kind, Marking, Token};
