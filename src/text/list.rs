//! Lists of coefficients, as NumPy, MATLAB, Julia and Mathematica write them.

use std::fmt::Write;

use super::frame::Frame;
use super::lexer::Part;
use super::nesting;
use super::notes::{Span, fault};
use super::words::{self, Role};
use crate::error::Result;

/// How plainly a text must be a list to be read as one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marks {
    /// It has square brackets, braces or a call, or MATLAB's wide gaps. So `0,5` and `10 -3` are none.
    Needed,
    /// Commas or spaces will do, since the job has no use for a single number.
    Optional,
}

/// A list of at least two numbers.
pub(super) struct List {
    pub frame: Frame,
    /// The places of the entries, that of the highest power first.
    pub entries: Vec<Span>,
    pub is_ascending: bool,
    /// The common factor that MATLAB prints on a line above the entries.
    scale: Option<Span>,
}

impl List {
    pub fn of(text: &str, marks: Marks) -> Result<Option<Self>> {
        /// In a longer text, to look for a frame costs nothing beside the reading.
        const SHORT_TEXT: usize = 1 << 10;
        let is_unmarked =
            || !text.bytes().any(|byte| matches!(byte, b'[' | b'{' | b',' | b'\t')) && !text.contains("  ");
        if marks == Marks::Needed && text.len() < SHORT_TEXT && is_unmarked() {
            return Ok(None);
        }
        let Some(frame) = Frame::of(text, Part::List) else { return Ok(None) };
        let role = frame.call.as_ref().map(|&(_, role)| role);
        let is_marked = marks == Marks::Optional || matches!(role, Some(Role::Descending | Role::Ascending));
        let (scale, body) = split_scale(&text[frame.body.clone()]);
        let mut entries = entries(text, body, is_marked);
        if entries.len() < 2 {
            return Ok(None);
        }
        if frame.call.as_ref().is_some_and(|(word, _)| word == "poly") {
            return Err(fault(
                frame.body,
                "MATLAB's poly takes roots, not coefficients: write the product of their factors",
            ));
        }
        if frame.variable(text) == Some("True") {
            return Err(fault(frame.body, "with True, poly1d takes roots: write the product of their factors"));
        }
        let is_parted_by = |sign| entries.windows(2).any(|pair| text[pair[0].end..pair[1].start].contains(sign));
        if is_parted_by(',') && is_parted_by(';') {
            return Err(fault(frame.body, "a matrix is no list of coefficients: give one row"));
        }
        if let Some(entry) = entries.iter().find(|&entry| is_doubtful(&text[entry.clone()])) {
            return Err(fault(entry.clone(), "this imaginary number needs brackets"));
        }
        let is_ascending = role == Some(Role::Ascending);
        if is_ascending {
            entries.reverse();
        }
        Ok(Some(Self { frame, entries, is_ascending, scale: scale.map(|scale| nesting::span_of(scale, text)) }))
    }

    /// The text of the polynomial in `x` and the imaginary unit `I`.
    pub fn polynomial(&self, text: &str) -> String {
        let mut sum = format!("{}*(0", self.scale.clone().map_or("1", |scale| &text[scale]));
        for (power, entry) in self.entries.iter().rev().enumerate() {
            // Writing to a string cannot fail.
            let _ = write!(sum, " + ({})*x^{power}", with_capital_unit(&text[entry.clone()]));
        }
        sum + ")"
    }
}

/// Parts `1.0e+03 *`, on a line of its own, from what follows.
fn split_scale(body: &str) -> (Option<&str>, &str) {
    let line = body.split_once('\n').and_then(|(first, rest)| Some((first.trim_end().strip_suffix('*')?.trim(), rest)));
    match line.filter(|(scale, _)| scale.parse::<f64>().is_ok()) {
        Some((scale, rest)) => (Some(scale), rest.trim()),
        None => (None, body),
    }
}

/// The entry with `I` for each spelling of the imaginary unit. No other word in it has their letters.
pub(super) fn with_capital_unit(entry: &str) -> String {
    words::UNITS.iter().fold(entry.to_owned(), |entry, unit| entry.replace(unit, &format!("{:1$}", "I", unit.len())))
}

/// Whether a short text that is read as arithmetic looks like a list, or like several: `[1 a b]`, `[1 -2]*[1 -3]`.
pub(super) fn resembles(text: &str, has_names: bool) -> bool {
    if !has_names {
        let is_sign = |(place, _): (usize, &str)| {
            let before = text[..place].trim_end();
            before.len() < place && is_boundary(before, &text[place..])
        };
        return text.match_indices('-').any(is_sign);
    }
    let is_whole =
        |&(place, _): &(usize, &str)| text[..place].trim_end().chars().next_back().is_none_or(|c| "=(".contains(c));
    let list = text.match_indices('[').find(is_whole).and_then(|(place, _)| nesting::inside(&text[place..]));
    // Of two entries, the first must be a number: `[x -3]` is a bracket.
    let fewest = |list: &str| if list.trim_start().starts_with(|c: char| c.is_ascii_digit()) { 2 } else { 3 };
    list.is_some_and(|list| {
        split_as_by_matlab(text, list).len() >= fewest(list) && !list.contains(" + ") && !list.contains(" - ")
    })
}

/// The places in `text` of the entries of its `body`. With fewer than two it is no list.
fn entries(text: &str, body: &str, is_marked: bool) -> Vec<Span> {
    let enclosed = nesting::inside(body).filter(|inside| inside.len() + 2 == body.len());
    let inner = enclosed.unwrap_or(body).trim().trim_end_matches([',', ';']);
    let is_square = enclosed.is_some() && body.starts_with('[');
    // A raised letter is a variable.
    let is_raised = |unit: &&str| ["^", "**"].iter().any(|sign| inner.contains(&format!("{unit}{sign}")));
    let separated = nesting::split(text, inner, |_, c| c == ',' || c == ';');
    if separated.len() > 1 {
        let is_braced = enclosed.is_some() && body.starts_with('{');
        return if is_marked || is_square || is_braced { separated } else { Vec::new() };
    }
    if enclosed.is_some() && !is_square || words::UNITS.iter().any(is_raised) {
        return Vec::new();
    }
    let spaced = split_as_by_matlab(text, inner);
    let has_wide_gap = |pair: &&[Span]| matches!(text.as_bytes()[pair[0].end..], [b' ', b' ', ..] | [b'\t', ..]);
    // A wide entry narrows the gap before it, so most gaps will do.
    let is_row = spaced.len() > 2 && (is_marked || 2 * spaced.windows(2).filter(has_wide_gap).count() >= spaced.len());
    if is_square || is_row { joined_as_by_numpy(text, &spaced).unwrap_or(spaced) } else { Vec::new() }
}

/// As in MATLAB, 1 -3 is two entries and 1 - 3 is one.
fn split_as_by_matlab(text: &str, part: &str) -> Vec<Span> {
    nesting::split(text, part, |place, c| c.is_whitespace() && is_boundary(&part[..place], &part[place..]))
}

/// NumPy writes both parts of every entry of a complex array, and may pad the first, as in [1. +2.j 0.5+1.j].
fn joined_as_by_numpy(text: &str, entries: &[Span]) -> Option<Vec<Span>> {
    let (mut joined, mut rest) = (Vec::new(), entries.iter());
    let entry = |span: &Span| &text[span.clone()];
    while let Some(first) = rest.next() {
        let last = if entry(first).ends_with('j') { first } else { rest.next()? };
        let is_imaginary = entry(last).ends_with('j') && (last == first || entry(last).starts_with(['+', '-']));
        joined.push((is_imaginary && entry(first).contains('.')).then_some(first.start..last.end)?);
    }
    Some(joined)
}

/// Whether the blanks between these texts end an entry.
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
