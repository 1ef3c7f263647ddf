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
    /// As `Plain`, but with `Subscript[x, 1]` for `x_1`, which would be a pattern. In an answer, a name that was
    /// typed as `x[1]` or `\[Alpha]` comes back so.
    Mathematica,
    /// `\frac{3}{2} x^{2} y`.
    Latex,
    /// `Rational(3, 2)*x**2*Symbol('gamma')`, which SymPy's `sympify` reads with no names defined.
    Sympy,
    /// `rat(3*x^2*[y_1], x + i_)`, for FORM. A name that FORM does not allow, a radical or a call is a symbol in square
    /// brackets, and a decimal is a fraction.
    Form,
}

impl Format {
    /// The formats for which an answer keeps its names. Those for FORM are made from these when they are printed.
    pub(crate) const ALL: [Self; 5] = [Self::Plain, Self::Python, Self::Mathematica, Self::Latex, Self::Sympy];

    pub(crate) fn is_python(self) -> bool {
        matches!(self, Self::Python | Self::Sympy)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Plain => "plain",
            Self::Python => "python",
            Self::Mathematica => "mathematica",
            Self::Latex => "latex",
            Self::Sympy => "sympy",
            Self::Form => "form",
        })
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown =
            || Error::input(format!("unknown format {name:?}: use plain, python, sympy, mathematica, latex or form"));
        Self::ALL.into_iter().chain([Self::Form]).find(|format| format.to_string() == name).ok_or_else(unknown)
    }
}
