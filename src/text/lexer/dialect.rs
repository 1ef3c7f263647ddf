//! The readings that the lexer cannot settle by one token, and is told.

use std::collections::BTreeSet;

#[derive(Default, PartialEq)]
pub(in crate::text) struct Conventions {
    /// The names of unknown functions whose arguments stand in square brackets.
    pub square_heads: BTreeSet<String>,
    /// The same for round brackets.
    pub round_heads: BTreeSet<String>,
    /// The letters that start the exponent of a number, as a [`Suffix`](super::Suffix).
    pub exponent_letters: Vec<char>,
    /// The name that is the imaginary unit after a number.
    pub unit: Option<&'static str>,
    /// Whether `i_` is the imaginary unit, as in FORM.
    pub has_form_unit: bool,
    /// Whether `0b1` is zero times the variable b1, and no binary number.
    pub has_zero_terms: bool,
}

pub(in crate::text) static USUAL: Conventions = Conventions {
    square_heads: BTreeSet::new(),
    round_heads: BTreeSet::new(),
    exponent_letters: Vec::new(),
    unit: None,
    has_form_unit: false,
    has_zero_terms: false,
};
