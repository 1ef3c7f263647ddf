//! One sentence of an explanation, as data.

use std::fmt;

/// A sentence or two on how an answer was found, or why it is right. It prints as plain text.
///
/// The wording is for people, and may change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What it is about.
    pub kind: StepKind,
    /// Its words and formulas, in order and with their spaces.
    pub parts: Vec<StepPart>,
}

/// A run of words, or one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepPart {
    /// As plain text. A long polynomial is shortened.
    pub text: String,
    /// For a formula, the same in LaTeX.
    pub latex: Option<String>,
}

/// What a [`Step`] is about. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// The task: what was read, and over which domain.
    Input,
    /// How the answer was found.
    Search,
    /// That the answer fits the input: the factors multiply back, or lie within the tolerance.
    Check,
    /// Why the answer is complete: a factor is irreducible, or a disc holds one root.
    Proof,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parts.iter().try_for_each(|part| f.write_str(&part.text))
    }
}

impl fmt::Display for StepKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Input => "input",
            Self::Search => "search",
            Self::Check => "check",
            Self::Proof => "proof",
        })
    }
}

/// A count and its noun, whose plural is regular: `1 prime`, or `2 primes`.
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
