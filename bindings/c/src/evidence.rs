//! The steps that explain a result, and its certificate.

use std::ffi::{CString, c_char};
use std::ptr::{null, null_mut};

use crate::boundary::{Result, Status, c_string, create, output};

/// A sentence or two on how a result was found, or why it is right. The wording is for people, and may change.
#[repr(C)]
pub struct Step {
    /// What it is about: `input`, `search`, `check` or `proof`. Later versions may add kinds.
    pub kind: *const c_char,
    /// The texts of its parts, end to end.
    pub text: *const c_char,
    /// Its words and formulas, in order and with their spaces.
    pub parts: *const StepPart,
    /// The length of `parts`.
    pub part_count: usize,
}

/// A run of words, or one formula.
#[repr(C)]
pub struct StepPart {
    /// As plain text. A long polynomial is shortened.
    pub text: *const c_char,
    /// A formula in LaTeX; null for words.
    pub latex: *const c_char,
}

/// The steps of an answer laid out for C, with all that they point to.
#[derive(Default)]
pub struct Steps {
    entries: Vec<Step>,
    _parts: Vec<Vec<StepPart>>,
    _texts: Vec<CString>,
}

impl Steps {
    pub fn of(answer: &rootfactor::Answer) -> Self {
        let mut texts = Vec::new();
        let mut keep = |text: &str| {
            texts.push(c_string(text));
            texts[texts.len() - 1].as_ptr()
        };
        let mut entries = Vec::new();
        let mut all_parts = Vec::new();
        for step in answer.steps() {
            let part = |part: &rootfactor::StepPart| StepPart {
                text: keep(&part.text),
                latex: part.latex.as_deref().map_or(null(), &mut keep),
            };
            let parts: Vec<StepPart> = step.parts.iter().map(part).collect();
            entries.push(Step {
                kind: keep(&step.kind.to_string()),
                text: keep(&step.to_string()),
                parts: parts.as_ptr(),
                part_count: parts.len(),
            });
            all_parts.push(parts);
        }
        Self { entries, _parts: all_parts, _texts: texts }
    }

    pub unsafe fn give(&self, steps: *mut *const Step, count: *mut usize) -> Result<()> {
        unsafe { output(steps, "steps") }?.write(self.entries.as_ptr());
        unsafe { output(count, "count") }?.write(self.entries.len());
        Ok(())
    }
}

/// Gives the caller a copy of the answer's certificate, or null if it has none.
pub unsafe fn give_certificate(answer: Result<&rootfactor::Answer>, text: *mut *mut c_char) -> Status {
    let copy = || Ok(answer?.certificate().map_or(null_mut(), |json| c_string(json).into_raw()));
    unsafe { create(text, "text", copy) }
}
