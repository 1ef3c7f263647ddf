//! The ways a call can fail.

use std::ops::Range;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input or an option is not valid.
    #[error("{message}")]
    #[non_exhaustive]
    Input {
        /// What is wrong, and what to do about it.
        message: String,
        /// The bytes of the text at fault, if the input was text.
        span: Option<Range<usize>>,
    },
    /// The work would pass one of the [`limits`](crate::limits); the text says which.
    #[error("{0}")]
    Limit(String),
    /// The time-out was reached.
    #[error("the time-out was reached")]
    Timeout,
    /// The [`Cancel`](crate::Cancel) handle was used.
    #[error("cancelled")]
    Cancelled,
    /// The exact check refused what a method found. This is a bug: please report the input.
    #[error("internal fault: {0}")]
    Internal(&'static str),
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input { message: message.into(), span: None }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
