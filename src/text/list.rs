//! Lists of coefficients, the highest first, as NumPy, MATLAB, Julia and Mathematica write them.

use std::sync::Arc;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::{Span, fault};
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
        inner = rest.trim_matches(is_blank);
    }
    let is_square = inner.starts_with('[');
    let pairs = [['[', ']'], ['{', '}'], ['(', ')']];
    let enclosed = pairs.iter().find_map(|&[open, close]| inner.strip_prefix(open)?.strip_suffix(close));
    let enclosed = enclosed.filter(|inner| outside_brackets(inner).is_some());
    let inner = enclosed.unwrap_or(inner);
    let mut words = inner.split(|c: char| !c.is_alphabetic());
    if !words.all(|word| ["", "e", "E"].contains(&word) || UNITS.contains(&word)) {
        return None;
    }
    let outside = outside_brackets(inner)?;
    let mut cuts: Vec<usize> = outside.iter().filter(|(_, c)| matches!(c, ',' | ';')).map(|&(at, _)| at).collect();
    if cuts.is_empty() && is_square && enclosed.is_some() {
        // As in MATLAB, 1 -3 is two entries and 1 - 3 is one.
        let parts = |&&(at, c): &&(usize, char)| c.is_ascii_whitespace() && is_boundary(&inner[..at], &inner[at + 1..]);
        cuts = outside.iter().filter(parts).map(|&(at, _)| at).collect();
    }
    let start = inner.as_ptr().addr() - text.as_ptr().addr();
    let (starts, ends) =
        ([0].into_iter().chain(cuts.iter().map(|cut| cut + 1)), cuts.iter().copied().chain([inner.len()]));
    let mut entries: Vec<Span> = starts.zip(ends).map(|(from, to)| start + from..start + to).collect();
    entries.pop_if(|last| text[last.clone()].trim().is_empty());
    (entries.len() > 1).then_some(entries)
}

/// The characters that are in no bracket, unless the brackets do not match.
fn outside_brackets(text: &str) -> Option<Vec<(usize, char)>> {
    let (mut depth, mut outside) = (0usize, Vec::new());
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            _ => outside.extend((depth == 0 && (c.is_ascii_whitespace() || c == ',' || c == ';')).then_some((at, c))),
        }
    }
    (depth == 0).then_some(outside)
}

/// Whether the first blank between these two texts ends an entry.
fn is_boundary(before: &str, after: &str) -> bool {
    let ends_value = before.ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c));
    if !ends_value {
        return false;
    }
    let after = after.trim_start();
    let unsigned = after.strip_prefix(['+', '-', '−']).unwrap_or(after);
    // NumPy pads a real part, as in [1. +2.j 0.5+1.j]. No list of its has a lone imaginary part.
    let word = unsigned.split(|c: char| c.is_whitespace()).next().unwrap_or("");
    let has_real_part = word.match_indices(['+', '-']).any(|(at, _)| !word[..at].ends_with(['e', 'E']));
    let is_padded = unsigned.len() < after.len()
        && word.ends_with('j')
        && !has_real_part
        && word.contains('.')
        && !before.ends_with('j');
    !is_padded && unsigned.starts_with(|c: char| c.is_alphanumeric() || ".(".contains(c))
}

/// The polynomial in x and I whose coefficients `read` makes of the `entries`.
pub(super) fn polynomial(
    text: &str,
    entries: &[Span],
    read: impl Fn(&str) -> Result<Polynomial>,
) -> Result<Polynomial> {
    let mut numbers = Vec::new();
    for entry in entries {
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
        limits::check_memory(8.0 * denominator.as_words().len() as f64 * numbers.len() as f64, "the coefficients")?;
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
