//! Messages and exit statuses.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use rootfactor::Error;
use unicode_width::UnicodeWidthStr;

pub const FAULT: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const LIMIT: u8 = 3;
pub const INTERRUPTED: u8 = 130;

/// The characters shown on each side of a fault, so that a long line still fits a terminal.
const WINDOW: usize = 36;

pub struct Failure {
    pub status: u8,
    /// Empty if there is nothing to say.
    pub message: String,
    span: Option<Range<usize>>,
}

impl Failure {
    pub fn new(status: u8, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), span: None }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(BAD_INPUT, message)
    }

    pub fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(0, ""),
            _ => Self::new(FAULT, format!("cannot write the answer: {error}")),
        }
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::new(FAULT, format!("cannot write {}: {error}", path.display()))
    }

    /// Adds the place in `text` to the message, if the fault has one.
    pub fn showing(mut self, text: &str) -> Self {
        let Some(span) = self.span.take().filter(|_| !text.trim().is_empty()) else { return self };
        let (Some(before), Some(after)) = (text.get(..span.start), text.get(span.start..)) else { return self };
        let before: String = window(before.chars().rev()).chars().rev().collect();
        let after = window(after.chars());
        let marked: String = after.chars().take(text[span].chars().take(WINDOW).count()).collect();
        let (indent, marks) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
        self.message += &format!("\n  {before}{after}\n  {indent}{marks}");
        self
    }

    /// Prints the message, and returns the status.
    pub fn report(&self) -> u8 {
        if !self.message.is_empty() {
            // With standard error closed there is nobody to tell.
            let _ = writeln!(io::stderr(), "error: {}", self.message);
        }
        self.status
    }
}

/// The nearest characters of the line, with blanks for those that would control the terminal.
fn window(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|c| !matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}'));
    let controls = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut shown: String = line.by_ref().take(WINDOW).map(|c| if controls(c) { ' ' } else { c }).collect();
    if shown.chars().count() == WINDOW && line.next().is_some() {
        shown.push('…');
    }
    shown
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, span) = match &error {
            Error::Input { span, .. } => (BAD_INPUT, span.clone()),
            Error::Limit(_) | Error::Timeout => (LIMIT, None),
            Error::Cancelled => (INTERRUPTED, None),
            _ => (FAULT, None),
        };
        Self { status, message: error.to_string(), span }
    }
}
