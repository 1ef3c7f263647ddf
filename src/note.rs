//! What the library tells a user besides the answer, and the front end's own words for its settings.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

/// A remark on the input. Show it to whoever wrote that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// A hint is advice on text that has one reading. Any other note says which of several readings was taken.
    pub is_hint: bool,
    /// A sentence in the caller's [`Wording`]. It starts with the line and the column, if it has a place.
    pub message: String,
    /// The bytes of the text that it is about.
    pub span: Option<Range<usize>>,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// A name is read as one variable, and may have been meant otherwise. A list of the variables settles it.
    Name,
    /// The signs between the names can be read in more than one way, as in `1/2x`.
    Notation,
    /// Each call of a function is read as one more variable.
    Function,
    /// A list is read as coefficients, that of the highest power first.
    List,
    /// `I` or `i` is read as a variable, and not as the imaginary unit.
    ImaginaryUnit,
    /// The only name in the text is the generator of the field, so the text is a number.
    Generator,
    /// Decimals that look rounded are read as exact, and nothing splits. A tolerance may help.
    Rounded,
    /// The last digits of a number are taken for noise.
    Noise,
    /// Factors within a tolerance move a coefficient by much of its own size. A relative tolerance would not.
    SmallCoefficient,
    /// A zero and a pole of a fraction agree within the tolerance, and are cancelled.
    Cancelled,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, span: Option<Range<usize>>, message: impl Into<String>) -> Self {
        Self { kind, is_hint: false, message: message.into(), span }
    }

    pub(crate) fn hint(kind: NoteKind, span: Option<Range<usize>>, message: impl Into<String>) -> Self {
        Self { is_hint: true, ..Self::new(kind, span, message) }
    }

    /// The messages of the notes that are no hints, and those of the hints.
    pub(crate) fn messages(notes: &[Self]) -> [Vec<String>; 2] {
        [false, true].map(|is_hint| notes.iter().filter(|note| note.is_hint == is_hint).map(Self::to_string).collect())
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.message)
    }
}

/// The name that the other languages know the kind by, such as `imaginary-unit`.
impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Name => "name",
            Self::Notation => "notation",
            Self::Function => "function",
            Self::List => "list",
            Self::ImaginaryUnit => "imaginary-unit",
            Self::Generator => "generator",
            Self::Rounded => "rounded",
            Self::Noise => "noise",
            Self::SmallCoefficient => "small-coefficient",
            Self::Cancelled => "cancelled",
        })
    }
}

/// What a front end calls the settings that notes and errors advise. By default they are the command's flags.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wording {
    /// The list of the variables: `--vars`.
    pub variables: Cow<'static, str>,
    /// The number field of the imaginary unit: `--over I`.
    pub gaussian_field: Cow<'static, str>,
    /// Factors over the complex numbers: `--absolute`.
    pub complex_numbers: Cow<'static, str>,
    /// The same with every factor listed: `--over C`.
    pub complex_listed: Cow<'static, str>,
    /// A tolerance, with an example: `--tolerance, as in --tolerance 1e-6`.
    pub tolerance: Cow<'static, str>,
    /// A tolerance for each coefficient: `--relative`.
    pub relative: Cow<'static, str>,
    /// The variable of partial fractions: `--in`.
    pub expansion_variable: Cow<'static, str>,
    /// The way to give one polynomial a line, if there is one: `--lines`.
    pub lines: Option<Cow<'static, str>>,
}

pub(crate) static FLAGS: Wording = Wording {
    variables: Cow::Borrowed("--vars"),
    gaussian_field: Cow::Borrowed("--over I"),
    complex_numbers: Cow::Borrowed("--absolute"),
    complex_listed: Cow::Borrowed("--over C"),
    tolerance: Cow::Borrowed("--tolerance, as in --tolerance 1e-6"),
    relative: Cow::Borrowed("--relative"),
    expansion_variable: Cow::Borrowed("--in"),
    lines: Some(Cow::Borrowed("--lines")),
};

impl Default for Wording {
    fn default() -> Self {
        FLAGS.clone()
    }
}
