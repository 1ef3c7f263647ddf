//! Faults, notes and hints, and their places in the text.

use std::ops::Range;

use super::characters::is_line_break;
use crate::{Error, Note, NoteKind, Wording};

/// Bytes of the text.
pub(super) type Span = Range<usize>;

/// What parts the texts of several inputs once they are joined. Unicode keeps these two characters out of any text.
pub(super) const INPUT_BREAK: &str = "\u{ffff}\u{fffe}";

pub(super) fn fault(span: Span, message: impl Into<String>) -> Error {
    Error::Input { message: message.into(), span: Some(span) }
}

/// What there is to say about a text. The messages do not have their lines and columns yet.
#[derive(Default, PartialEq)]
pub(super) struct Notes {
    /// How doubtful places were read. Only the first for each doubt is kept, so a long text has few.
    pub doubts: Vec<(Doubt, Note)>,
    pub hints: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    Call,
    Chain,
    Comma,
    Generator,
    Index,
    Item,
    OddRoot,
    Opaque,
    List,
    LookAlike,
    LostPower,
    LongName,
    NewLine,
    NumberAfter,
    Quotient,
    SameLine,
    Scientific,
}

impl Doubt {
    fn kind(self) -> NoteKind {
        match self {
            Self::Call | Self::Index | Self::LookAlike | Self::LostPower | Self::LongName | Self::Scientific => {
                NoteKind::Name
            }
            Self::List => NoteKind::List,
            Self::Opaque => NoteKind::Function,
            _ => NoteKind::Notation,
        }
    }
}

impl Notes {
    pub fn of_list(note: Note) -> Self {
        Self { doubts: vec![(Doubt::List, note)], hints: Vec::new() }
    }

    pub fn add(&mut self, doubt: Doubt, span: Span, message: impl FnOnce() -> String) {
        if self.doubts.iter().all(|(known, _)| *known != doubt) {
            self.doubts.push((doubt, Note::new(doubt.kind(), Some(span), message())));
        }
    }

    /// The notes and then the hints, each with its line and column.
    pub fn located(self, text: &str) -> Vec<Note> {
        let mut all: Vec<Note> = self.doubts.into_iter().map(|(_, note)| note).chain(self.hints).collect();
        for note in &mut all {
            if let Some(span) = &mut note.span {
                note.message = located(text, span, &note.message);
            }
        }
        all
    }
}

/// Whether this is the hint that a capital `I` is read as a variable. The one for a small `i` has no place.
pub(crate) fn is_about_capital_i(note: &Note) -> bool {
    note.kind == NoteKind::ImaginaryUnit && note.span.is_some()
}

/// Ends the hint about a capital `I`, if there is one, with the way to get the imaginary unit, which depends on the job.
pub(crate) fn advise_on_unit(notes: &mut [Note], advice: std::fmt::Arguments) {
    if let Some(hint) = notes.iter_mut().find(|note| is_about_capital_i(note)) {
        hint.message += &format!("; {advice}");
    }
}

/// The same for factors over the rationals.
pub(crate) fn advise_gaussian_field(notes: &mut [Note], words: &Wording) {
    advise_on_unit(notes, format_args!("for the imaginary unit, use {}", words.gaussian_field));
}

/// The message with its place. If the `text` is that of several inputs, the `span` is made one within its own.
fn located(text: &str, span: &mut Span, message: &str) -> String {
    let mut before = &text[..span.start];
    let mut input = String::new();
    if text.contains(INPUT_BREAK) {
        input = format!("input {}, ", 1 + before.matches(INPUT_BREAK).count());
        before = before.rsplit(INPUT_BREAK).next().unwrap_or(before);
        *span = before.len()..before.len() + span.len();
    }
    let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
    let column = 1 + before.chars().rev().take_while(|&c| !is_line_break(c)).filter(|&c| c != '\u{feff}').count();
    format!("{input}line {line}, column {column}: {message}")
}

/// Puts the line and the column before the message of a fault in `text`.
pub(super) fn locate(error: Error, text: &str) -> Error {
    match error {
        Error::Input { message, span: Some(mut span) } => {
            let message = located(text, &mut span, &message);
            fault(span, message)
        }
        other => other,
    }
}

/// The start of a piece of the user's text, short enough for a message and on one line.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 32;
    let shown = text.chars().take(LENGTH).map(|c| if c.is_control() || c.is_whitespace() { ' ' } else { c });
    shown.chain(text.chars().nth(LENGTH).map(|_| '…')).collect()
}
