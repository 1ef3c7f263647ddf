//! The ways a call can fail.

use std::fmt;
use std::ops::Range;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input or an option is not valid.
    #[non_exhaustive]
    Input {
        /// What is wrong, and what to do about it.
        message: String,
        /// The bytes of the text at fault, if the input was text.
        span: Option<Range<usize>>,
    },
    /// The work would pass one of the [`limits`](crate::limits); the text says which.
    Limit(String),
    /// The time-out was reached.
    Timeout,
    /// The [`Cancel`](crate::Cancel) handle was used.
    Cancelled,
    /// The exact check refused what a method found. This is a bug: please report the input.
    Internal(&'static str),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input { message, .. } | Self::Limit(message) => f.write_str(message),
            Self::Timeout => f.write_str("the time-out was reached"),
            Self::Cancelled => f.write_str("cancelled"),
            Self::Internal(fault) => write!(f, "internal fault: {fault}"),
        }
    }
}

impl std::error::Error for Error {}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input { message: message.into(), span: None }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
