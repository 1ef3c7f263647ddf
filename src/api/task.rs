//! A job between its reading and its work.

use std::fmt;

use super::job::Picture;
use super::work::Work;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Typed;
use crate::steps::{self, Groundwork, Question};
use crate::{Answer, Note, NoteKind, Product};

/// A [`Job`](crate::Job) whose input has been read. Its time-out is running.
#[must_use]
pub struct Task {
    pub(super) work: Work,
    /// There is one if the answer is to be explained.
    pub(super) question: Option<Question>,
    pub(super) notes: Vec<Note>,
    pub(super) typed: Typed,
    pub(super) picture: Option<Picture>,
    pub(super) is_certified: bool,
    /// Whether the text has a decimal that was probably rounded.
    pub(super) looks_rounded: bool,
    pub(super) context: Context,
}

impl Task {
    /// The notes and hints on the reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The names that were read. The field's generator and the imaginary unit may be among them.
    pub fn names(&self) -> &[String] {
        self.work.names()
    }

    /// The input, if the job is to factor it over the rationals or into conjugates, and it is a polynomial with rational coefficients: one with no
    /// denominator, radical or call, and in no number field or prime field.
    pub fn polynomial(&self) -> Option<&Product> {
        self.work.polynomial()
    }

    /// Does the work.
    pub fn run(mut self) -> Result<Answer> {
        let may_be_noisy = self.looks_rounded && self.polynomial().is_some();
        let claim = self.is_certified.then(|| self.work.claim(&self.context)).transpose()?;
        if self.question.is_some() {
            self.context.open_journal();
        }
        let mut groundwork = Groundwork::default();
        let mut answer = self.work.run_keeping(&mut groundwork, self.picture, &mut self.context)?;
        if let Some(question) = &self.question {
            answer.steps = steps::tell(question, &groundwork, &answer, &mut self.context)?;
        }
        answer.certificate = claim.map(|claim| claim.prove(&answer, &self.context)).transpose()?;
        if may_be_noisy && stays_whole(&answer) {
            let setting = &self.context.options.words().tolerance;
            let message = format!("decimals are read as exact; if they are rounded, try {setting}");
            self.notes.push(Note::hint(NoteKind::Rounded, None, message));
        }
        if let Some(found) = answer.minimal_polynomial().filter(|found| found.noise > 0) {
            let message = format!("up to {} of the last digits are taken for noise", found.noise);
            self.notes.push(Note::new(NoteKind::Noise, None, message));
        }
        answer.notes.splice(..0, self.notes);
        answer.remember(&self.typed);
        Ok(answer)
    }
}

/// Whether, monomials aside, there is one factor over the rationals, which is simple and not linear.
fn stays_whole(answer: &Answer) -> bool {
    let mut sums = answer.iter().filter(|factor| factor.polynomial.terms().len() > 1);
    let (Some(only), None) = (sums.next(), sums.next()) else { return false };
    only.multiplicity == 1 && (only.polynomial.degree() > 1 || only.conjugates() > 1)
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task").field("names", &self.names()).field("notes", &self.notes).finish_non_exhaustive()
    }
}
