//! Brackets in raw text, for looking ahead of the lexer.

use super::notes::Span;

/// The characters that are in no bracket, with their places. A bracket counts as inside itself, so one that is among
/// them closes none that `text` opens.
pub(super) fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0usize;
    text.char_indices().filter(move |&(_, c)| {
        let was_outside = depth == 0;
        depth = (depth + usize::from(is_opening(c))).saturating_sub(usize::from(is_closing(c)));
        was_outside && depth == 0
    })
}

pub(super) fn is_opening(c: char) -> bool {
    matches!(c, '(' | '[' | '{')
}

pub(super) fn is_closing(c: char) -> bool {
    matches!(c, ')' | ']' | '}')
}

/// The place of the bracket that closes one opened before `text`.
pub(super) fn closing(text: &str) -> Option<usize> {
    outside(text).find(|&(_, c)| is_closing(c)).map(|(place, _)| place)
}

/// What the bracket with which `text` starts holds, if it closes.
pub(super) fn inside(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(is_opening)?;
    Some(&rest[..closing(rest)?])
}

/// The places in `text` of the pieces of its `part`, without their blanks, between the cuts that are in no bracket.
pub(super) fn split(text: &str, part: &str, is_cut: impl Fn(usize, char) -> bool) -> Vec<Span> {
    let Span { start: offset, end } = span_of(part, text);
    let cuts = outside(part).filter(|&(place, c)| is_cut(place, c)).map(|(place, c)| (offset + place, c.len_utf8()));
    let mut start = offset;
    let piece = |(cut, length): (usize, usize)| trimmed(text, std::mem::replace(&mut start, cut + length)..cut);
    cuts.chain([(end, 0)]).map(piece).collect()
}

/// The same between commas.
pub(super) fn items(text: &str, within: Span) -> Vec<Span> {
    split(text, &text[within], |_, c| c == ',')
}

/// The span without the blanks at its ends.
pub(super) fn trimmed(text: &str, span: Span) -> Span {
    let start = span.end - text[span.clone()].trim_start().len();
    start..start + text[span].trim().len()
}

/// At most `length` bytes from the start of `text`.
pub(super) fn prefix(text: &str, mut length: usize) -> &str {
    length = length.min(text.len());
    while !text.is_char_boundary(length) {
        length -= 1;
    }
    &text[..length]
}

/// The place of a `part` that was sliced from `text`.
pub(super) fn span_of(part: &str, text: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}
