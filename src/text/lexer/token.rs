//! The tokens, and what lies between them.

use crate::text::functions::Function;
use crate::text::notes::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Kind {
    /// Spelled as a decimal, perhaps with `e` and an exponent, or as `a/b`.
    Number,
    Name(Marking),
    /// Raised digits, spelled as an integer.
    Superscript,
    Plus,
    Minus,
    /// `*`, as programs print it.
    Star,
    /// Any other sign of multiplication.
    Times,
    Divide,
    Caret,
    /// A line of hyphens between a numerator and a denominator.
    Bar,
    /// LaTeX's `\frac`.
    Fraction,
    /// A function, or the sign of a root.
    Function(Function),
    /// An opening bracket, with the one that closes it.
    Open(char),
    Close(char),
    Equals,
    /// `:=`, `:` or `<-`.
    Assign,
    Comma,
    /// What ends a statement or a formula, such as `;` or `$`.
    Stop,
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Marking {
    /// A run of letters, which may be a product.
    Bare,
    /// The notation says that it is one name, as in `\alpha`.
    Whole,
    /// Singular's `x(1)`, which others would mean as a product.
    Indexed,
    /// The call of an unknown function, with its arguments.
    Opaque,
}

impl Kind {
    pub fn starts_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name(_) | Self::Open(_) | Self::Fraction | Self::Function(_))
    }

    pub fn ends_operand(self) -> bool {
        matches!(self, Self::Number | Self::Name(_) | Self::Close(_) | Self::Superscript)
    }
}

/// What lies between a token and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::text) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Debug)]
pub(in crate::text) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub gap: Gap,
    pub after: Kind,
}
