//! The formats that polynomials are printed in.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How a polynomial is spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `3/2*x^2*y`, which most algebra systems read.
    #[default]
    Plain,
    /// `3*x**2*y/2`, for SymPy: a division comes last, so that it stays exact.
    Python,
    /// As `Plain`, but with `Subscript[x, 1]` for `x_1`, which would be a pattern.
    Mathematica,
    /// `\frac{3}{2} x^{2} y`.
    Latex,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Plain, Self::Python, Self::Mathematica, Self::Latex];
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Plain => "plain",
            Self::Python => "python",
            Self::Mathematica => "mathematica",
            Self::Latex => "latex",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || Error::input(format!("unknown format {name:?}: use plain, python, mathematica or latex"));
        Self::ALL.into_iter().find(|format| format.to_string() == name).ok_or_else(unknown)
    }
}
