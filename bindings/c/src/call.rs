//! What every job shares: one deadline over all its steps, and the refusal of ambiguous text.

use std::borrow::Cow;
use std::ffi::c_char;
use std::time::{Duration, Instant};

use rootfactor::{Error, Polynomial, Product, Reader};

use crate::boundary::{self, Result, invalid, required};
use crate::options::Options;
use crate::terms::Terms;

/// The name that may stand for √−1.
pub const UNIT: &str = "I";

/// What a job is asked about.
pub enum Input<'a> {
    Text(&'a str),
    Terms(Polynomial),
}

impl Input<'_> {
    pub unsafe fn text(text: *const c_char) -> Result<Self> {
        Ok(Self::Text(unsafe { boundary::text(text, "text") }?))
    }

    pub unsafe fn terms(terms: Option<&Terms>) -> Result<Self> {
        Ok(Self::Terms(unsafe { required(terms, "terms")?.read() }?))
    }
}

/// The caller's options, and when the call began.
pub struct Call<'a> {
    given: Cow<'a, Options>,
    start: Instant,
}

impl<'a> Call<'a> {
    pub fn new(options: Option<&'a Options>) -> Self {
        Self { given: options.map(Cow::Borrowed).unwrap_or_default(), start: Instant::now() }
    }

    /// Those that the caller listed for text.
    pub fn variables(&self) -> &[String] {
        &self.given.variables
    }

    fn time_left(&self) -> Option<Duration> {
        self.given.timeout.map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    /// A reader for the next step, with the time that is left.
    pub fn reader(&self) -> Reader {
        let Options { threads, cancel, variables, .. } = &*self.given;
        let reader = Reader::new().variables(variables).threads(*threads).cancel(cancel.clone());
        self.time_left().into_iter().fold(reader, Reader::timeout)
    }

    /// The library's options for the next step, with the time that is left.
    pub fn options(&self) -> rootfactor::Options {
        let Options { method, threads, seed, cancel, .. } = &*self.given;
        let options = rootfactor::Options::new().method(*method).threads(*threads).seed(*seed).cancel(cancel.clone());
        self.time_left().into_iter().fold(options, rootfactor::Options::timeout)
    }

    /// Fails if the call must stop.
    pub fn check(&self) -> Result<()> {
        if self.given.cancel.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        if self.time_left() == Some(Duration::ZERO) { Err(Error::Timeout.into()) } else { Ok(()) }
    }
}

/// Refuses text that the command would read with a note, since nobody would see the note here.
pub fn refuse(notes: &[String]) -> Result<()> {
    notes.first().map_or(Ok(()), |note| Err(invalid(format!("the text is ambiguous: {note}"))))
}

/// Reads a polynomial over the rationals that needs no note.
pub fn read(reader: &Reader, text: &str) -> Result<Product> {
    let reading = reader.read(text)?;
    refuse(&reading.notes)?;
    Ok(reading.product)
}
