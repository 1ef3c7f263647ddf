//! Lists of coefficients, the highest first, as NumPy, MATLAB, Julia and Mathematica write them.

use std::sync::Arc;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::notes::{Span, fault};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Polynomial, limits};

/// The calls that may stand round a list.
const CALLS: [&str; 6] = ["np.roots(", "numpy.roots(", "roots(", "np.array(", "numpy.array(", "array("];
/// The spellings of √−1.
pub(super) const UNITS: [&str; 4] = ["im", "I", "i", "j"];

/// The places of the entries, if the text has the form of a list of at least two numbers.
pub(super) fn entries(text: &str) -> Option<Vec<Span>> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    let mut inner = text.trim_matches(is_blank).trim_end_matches(';');
    while let Some(rest) = CALLS.iter().find_map(|call| inner.strip_prefix(call)?.strip_suffix(')')) {
        let typed = rest.rsplit_once(',').filter(|(_, last)| last.trim_start().starts_with("dtype"));
        inner = typed.map_or(rest, |(list, _)| list).trim_matches(is_blank);
    }
    let is_square = inner.starts_with('[');
    let pairs = [['[', ']'], ['{', '}'], ['(', ')']];
    let enclosed = pairs.iter().find_map(|&[open, close]| inner.strip_prefix(open)?.strip_suffix(close));
    let enclosed = enclosed.filter(|inner| outside_brackets(inner).is_some());
    let inner = enclosed.unwrap_or(inner).trim_end().trim_end_matches([',', ';']);
    let is_exponent = |word: &str, before: &str| {
        word.eq_ignore_ascii_case("e") && before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
    };
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut words = inner.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    if !words.all(|word| UNITS.contains(&word) || is_exponent(word, &text[..offset(word)])) {
        return None;
    }
    let outside = outside_brackets(inner)?;
    let between = |cuts: &mut dyn Iterator<Item = &(usize, char)>| {
        let mut from = offset(inner);
        let ends = cuts.map(|&(at, c)| (offset(inner) + at, c.len_utf8())).chain([(offset(inner) + inner.len(), 0)]);
        ends.map(|(end, length)| std::mem::replace(&mut from, end + length)..end).collect::<Vec<Span>>()
    };
    let mut entries = between(&mut outside.iter().filter(|(_, c)| !c.is_whitespace()));
    // A raised letter is a variable.
    let has_variable = UNITS.iter().any(|unit| ["^", "**"].iter().any(|sign| inner.contains(&format!("{unit}{sign}"))));
    if entries.len() == 1 && is_square && enclosed.is_some() && !has_variable {
        // As in MATLAB, 1 -3 is two entries and 1 - 3 is one.
        entries = between(&mut outside.iter().filter(|&&(at, _)| is_boundary(&inner[..at], &inner[at..])));
        entries = joined_as_by_numpy(text, &entries).unwrap_or(entries);
    }
    (entries.len() > 1).then_some(entries)
}

/// NumPy writes both parts of every entry of a complex array, and may pad the first, as in [1. +2.j 0.5+1.j].
fn joined_as_by_numpy(text: &str, entries: &[Span]) -> Option<Vec<Span>> {
    let (mut joined, mut rest) = (Vec::new(), entries.iter());
    let entry = |span: &Span| text[span.clone()].trim();
    while let Some(first) = rest.next() {
        let last = if entry(first).ends_with('j') { first } else { rest.next()? };
        let is_imaginary = entry(last).ends_with('j') && (last == first || entry(last).starts_with(['+', '-']));
        joined.push((is_imaginary && entry(first).contains('.')).then_some(first.start..last.end)?);
    }
    Some(joined)
}

/// The characters that are in no bracket, unless the brackets do not match.
fn outside_brackets(text: &str) -> Option<Vec<(usize, char)>> {
    let (mut depth, mut outside) = (0usize, Vec::new());
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ => outside.extend((depth == 0 && (c.is_whitespace() || c == ',' || c == ';')).then_some((at, c))),
        }
    }
    (depth == 0).then_some(outside)
}

/// Whether the blank with which `after` starts ends an entry.
fn is_boundary(before: &str, after: &str) -> bool {
    let unsigned = || after.trim_start().trim_start_matches(['+', '-', '−']);
    before.ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c))
        && unsigned().starts_with(|c: char| c.is_alphanumeric() || ".(".contains(c))
}

/// Whether an entry has a number such as 2j under a bar or a power, where programs take it whole and people do not.
fn is_doubtful(entry: &str) -> bool {
    entry.match_indices(['i', 'j']).any(|(at, _)| {
        let before = entry[..at].trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let after = entry[at + 1..].trim_start_matches('m').trim_start();
        before.len() < at && (before.trim_end().ends_with('/') || after.starts_with('^') || after.starts_with("**"))
    })
}

/// The polynomial in x and I whose coefficients `read` makes of the `entries`.
pub(super) fn polynomial(
    text: &str,
    entries: &[Span],
    read: impl Fn(&str) -> Result<Polynomial>,
) -> Result<Polynomial> {
    let mut numbers = Vec::new();
    for entry in entries {
        if is_doubtful(&text[entry.clone()]) {
            return Err(fault(entry.clone(), "this imaginary number needs brackets"));
        }
        numbers.push(read(&text[entry.clone()]).map_err(|error| match error {
            Error::Input { message, span } => {
                fault(span.map_or(entry.clone(), |span| entry.start + span.start..entry.start + span.end), message)
            }
            other => other,
        })?);
    }
    let mut denominator = UBig::ONE;
    for number in &numbers {
        denominator *= &number.denominator / (&denominator).gcd(&number.denominator);
        limits::check_memory(size_of_val(denominator.as_words()) as f64 * numbers.len() as f64, "the coefficients")?;
    }
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (number, power) in numbers.iter().rev().zip(0..) {
        let scale = IBig::from(&denominator / &number.denominator);
        for (turns, c) in number.numerator.terms() {
            exponents.extend([power, turns.iter().map(|turns| turns % 4).sum()]);
            coefficients.push(c * &scale);
        }
    }
    let variables = Arc::from(["x", "I"].map(String::from));
    Ok(Polynomial::new(variables, Poly::from_terms(2, exponents, coefficients), denominator))
}
