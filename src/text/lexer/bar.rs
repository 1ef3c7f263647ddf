//! Fractions as control toolboxes print them: one side above a line of hyphens, the other below, and captions round them.

use super::cursor::Lexer;
use crate::error::Result;
use crate::text::characters::{fold, is_line_break};
use crate::text::notes::fault;
use crate::text::{nesting, words};

/// The fewest strokes in a bar. Fewer are signs.
pub(in crate::text) const STROKES: usize = 3;
/// The most bytes in a label on the line of a bar, such as Octave's `y1:`.
const LONGEST_LABEL: usize = 24;
/// The most bytes that a toolbox prints for a fraction as short as 1/s.
const SHORT_FRACTION: usize = 512;

pub(in crate::text) fn is_stroke(c: char) -> bool {
    fold(c) == '-' || matches!(c, '─' | '━')
}

/// What follows the bar with which `text` starts.
fn after_bar(text: &str) -> Option<&str> {
    let is_long = text.chars().take(STROKES).filter(|&c| is_stroke(c)).count() == STROKES;
    is_long.then(|| text.trim_start_matches(is_stroke))
}

/// The length of the caption with which `line` starts, if it has one.
fn caption(line: &str) -> Option<usize> {
    let words = line.trim_start_matches([' ', '\t']);
    words.starts_with(|c: char| c.is_ascii_uppercase() || c == '<').then_some(())?;
    let is_title = words::TITLES.iter().any(|title| words.starts_with(title));
    (is_title || words::CAPTIONS.iter().any(|caption| words.starts_with(caption))).then_some(())?;
    let end = line.find(is_line_break).unwrap_or(line.len());
    Some(line[..end].find(':').filter(|_| is_title).map_or(end, |colon| colon + 1))
}

impl Lexer<'_> {
    /// At the start of a line: reads it if it is a bar, perhaps with a label.
    pub fn bar(&mut self) -> Result<bool> {
        let rest = self.rest();
        let in_label = |c: char| c.is_ascii_alphanumeric() || "_() ".contains(c);
        let label = nesting::prefix(rest, LONGEST_LABEL).find(|c| !in_label(c)).unwrap_or(0);
        let unlabelled = rest[label..].strip_prefix([':', '=']).map_or(rest, |rest| rest.trim_start_matches(' '));
        let after = unlabelled.trim_start_matches(is_stroke).trim_start_matches([' ', '\t']);
        let is_alone = unlabelled.starts_with(is_stroke) && (after.is_empty() || after.starts_with(is_line_break));
        // A bar is as long as the longer side, so under a caption one stroke will do.
        let has_caption = || self.text.len() <= SHORT_FRACTION && self.text.lines().any(|line| caption(line).is_some());
        if !is_alone || after_bar(unlabelled).is_none() && !has_caption() {
            return Ok(false);
        }
        self.position = self.text.len() - after.len();
        self.has_bar = true;
        refuse_raised_line(self.text, self.position)?;
        Ok(true)
    }

    /// Refuses a bar at `start` that shares its line. As signs, its strokes would be misread.
    pub fn refuse_bar(&self, start: usize) -> Result<()> {
        let is_first = !self.text[..start].ends_with(is_stroke);
        match is_first.then(|| after_bar(&self.text[start..])).flatten() {
            Some(after) if after.chars().next().is_none_or(char::is_whitespace) => Err(fault(
                start..self.text.len() - after.len(),
                "a fraction bar needs a line of its own: for other two-dimensional output, print it with / and ^",
            )),
            _ => Ok(()),
        }
    }

    /// At the start of a line: skips it if it is a caption.
    pub fn skip_caption(&mut self) {
        if let Some(length) = caption(self.rest()) {
            self.position += length;
        } else if self.has_bar && self.rest().trim_start_matches([' ', '\t']).starts_with("dt = ") {
            self.eat_while(|c| !is_line_break(c));
        }
    }
}

/// Refuses exponents printed on a line of their own, which would join a second line that starts with a sign.
pub(in crate::text) fn refuse_raised_line(whole: &str, from: usize) -> Result<()> {
    let text = &whole[from..];
    if !text.trim_start().starts_with(|c: char| c.is_ascii_digit()) || !text.starts_with(char::is_whitespace) {
        return Ok(());
    }
    let mut lines = text.lines().skip_while(|line| line.trim().is_empty());
    let (Some(above), Some(below)) = (lines.next(), lines.next()) else { return Ok(()) };
    let only_digits = above.starts_with(' ') && above.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
    let Some(column) = above.find(|c| c != ' ').filter(|_| only_digits) else { return Ok(()) };
    let mut under = below.chars().skip(column - 1);
    if under.next().is_some_and(|c| c.is_alphanumeric() || c == ')') && under.next().is_none_or(|c| c == ' ') {
        let start = whole.len() - text.trim_start().len();
        return Err(fault(start..start + 1, "two-dimensional output is not read: print it with ^ for each exponent"));
    }
    Ok(())
}
