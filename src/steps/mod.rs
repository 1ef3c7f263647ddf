//! The steps that explain an answer. `docs/steps.md` describes them.
//!
//! They are written after the work, from the [`Question`], the answer and the engines' [journal](crate::journal).
//! The journal says what was done, so no step claims a method that was not used. The reasons for irreducibility are
//! found afresh, since those of the engines are seldom the ones that a person would check.
//! Cost: a pass over the answer, and a bounded number of small searches.

mod apart;
mod closure;
mod common;
mod criteria;
mod factors;
mod math;
mod minimal;
mod nearby;
mod placing;
mod proofs;
mod question;
mod reasons;
mod replay;
mod roots;
mod shape;
mod witness;
mod writer;

pub(crate) use question::Question;

use self::math::Math;
use crate::answer::Value;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::journal::{Journal, Mark};
use crate::{Answer, Domain, Step, StepKind};

/// So many factors or roots get a step of their own, and the rest are summarised.
const MOST_TOLD: usize = 8;

/// What a job found first, if it went on from there to the answer that is shown.
#[derive(Default)]
pub(crate) struct Groundwork {
    /// The factors or the minimal polynomial over the input's own field, unless they cannot be printed.
    answer: Option<Answer>,
    /// How far the journal had come by then.
    mark: Option<Mark>,
}

impl Groundwork {
    /// Keeps the `answer` of a stage that has just ended, if the job is to be explained.
    pub fn keep(&mut self, answer: &dyn Fn() -> Option<Answer>, context: &Context) {
        self.mark = context.mark();
        self.answer = self.mark.and_then(|_| answer());
    }
}

/// The steps so far, and what they are written from.
struct Story<'a> {
    question: &'a Question,
    groundwork: &'a Groundwork,
    journal: &'a Journal,
    context: &'a Context,
    steps: Vec<Step>,
}

/// The steps of an `answer`. It fails only if the call must stop.
pub(crate) fn tell(
    question: &Question,
    groundwork: &Groundwork,
    answer: &Answer,
    context: &mut Context,
) -> Result<Vec<Step>> {
    let journal = &context.close_journal();
    context.progress("writing the steps", 0, 0)?;
    let context = &mut context.aside();
    context.options.progress = None;
    let mut story = Story { question, groundwork, journal, context, steps: Vec::new() };
    match &answer.value {
        Value::Factors { .. } => story.factors(answer)?,
        Value::NearbyFactors { .. } => story.nearby_factors(answer),
        Value::Roots(_) => story.discs(answer)?,
        Value::Residues(_) => story.residues(answer),
        Value::Elements { .. } => story.elements(answer)?,
        Value::MinimalPolynomial(found) => story.minimal_polynomial(answer, found)?,
        Value::Gcd { gcd, .. } => story.gcd(answer, gcd)?,
        Value::Fraction { fraction, .. } => story.lowest_terms(answer, fraction)?,
        Value::PartialFractions { parts, .. } => story.partial_fractions(answer, parts)?,
    }
    Ok(story.steps)
}

impl Story<'_> {
    /// Adds a step, unless it has been said already. Its `text` has the formulas as [`Math`] prints them.
    fn say(&mut self, kind: StepKind, text: &str) {
        let step = Step { kind, parts: math::parts(text) };
        if !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    /// A domain as it is named at first, after "over" or "in".
    fn introduce(&self, domain: &Domain) -> String {
        match domain {
            Domain::NumberField(_) => format!("the rationals extended by {}", self.question.extension),
            Domain::PrimeField(prime) => format!("the integers modulo {}", Math::integer(prime)),
            Domain::RealsWithin(_) => Domain::Reals.to_string(),
            Domain::ComplexWithin(_) => Domain::ComplexNumbers.to_string(),
            _ => domain.to_string(),
        }
    }
}

/// Where a statement holds, once the domain has been introduced: `over the rationals`, or `modulo 7`.
fn place(domain: &Domain) -> String {
    match domain {
        Domain::NumberField(_) => "over this field".to_owned(),
        Domain::PrimeField(prime) => format!("modulo {}", Math::integer(prime)),
        _ => format!("over {domain}"),
    }
}

/// The words that agree with a `count`.
fn agree<'a>(count: usize, one: &'a str, many: &'a str) -> &'a str {
    if count == 1 { one } else { many }
}

/// `a`, `a and b`, or `a, b and c`. Of many items only the first few are asked for, and the others are counted.
fn list(count: usize, item: &dyn Fn(usize) -> String) -> String {
    let shown = if count > MOST_TOLD { MOST_TOLD / 2 } else { count };
    let mut items: Vec<String> = (0..shown).map(item).collect();
    let last = if shown < count { format!("{} more", count - shown) } else { items.pop().unwrap_or_default() };
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The outcome of some work that only the steps need. A limit that it meets does not fail the job.
fn unless_stopped<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(stop @ (Error::Timeout | Error::Cancelled)) => Err(stop),
        outcome => Ok(outcome.ok()),
    }
}
