//! What every job shares: its input, and the refusal of ambiguous text.

use std::ffi::c_char;

use rootfactor::{Input, Job, Note, NoteKind, Task};

use crate::boundary::{self, Failure, Result, invalid, required};
use crate::options::Options;
use crate::terms::Terms;

pub unsafe fn text<'a>(text: *const c_char) -> Result<Input<'a>> {
    Ok(unsafe { boundary::text(text, "text") }?.into())
}

pub unsafe fn terms(terms: Option<&Terms>) -> Result<Input<'static>> {
    Ok(unsafe { required(terms, "terms")?.read() }?.into())
}

/// Reads the `job` on this input. Text that needs a note is refused, since nobody would see the note here.
pub fn read<'a>(input: Input<'a>, job: impl FnOnce(Input<'a>) -> Job<'a>, options: Option<&Options>) -> Result<Task> {
    let default = Options::default();
    let options = options.unwrap_or(&default);
    // Terms have their own variables.
    let variables = if matches!(input, Input::Text(_)) { &options.variables[..] } else { &[] };
    let job = job(input).variables(variables);
    let job = if options.wants_certificate { job.certify() } else { job };
    let job = if options.wants_steps { job.explain() } else { job };
    let task = job.read(&options.for_library())?;
    match task.notes().iter().find(|note| !note.is_hint) {
        Some(note) => Err(ambiguous(note)),
        None => Ok(task),
    }
}

pub fn ambiguous(note: &Note) -> Failure {
    let reason = match note.kind {
        // Some programs put the highest coefficient first, and others the lowest.
        NoteKind::List => "for a list of coefficients, give terms or write the powers",
        _ => &note.message,
    };
    invalid(format!("the text is ambiguous: {reason}"))
}
