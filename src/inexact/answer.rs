//! From rounded factors to the answer, whose polynomials print as decimals.
//!
//! If a coefficient is complex, they all have one more variable, the last, which stands for the imaginary unit: `I`, or
//! `sqrt(-1)` if that name is taken.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cancel::RoundedQuotient;
use super::finish::digits::{Draft, Rounded, Terms};
use super::finish::gaussian::{self, Exact};
use super::finish::measure::{Distance, Measure, Residual};
use super::input::{Input, Request};
use crate::answer::Value;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Spelling;
use crate::sort::Arrange;
use crate::text::UNIT;
use crate::text::print::Printer;
use crate::{Answer, Decimal, Domain, Format, Method, Note, NoteKind, Polynomial, Power, Rational};

/// A coefficient has moved by much if its share of its own size is this many times the tolerance. Whatever the
/// tolerance, a share below the first of these bounds is not much, and one above the second is.
const MUCH: f64 = 100.0;
const BOUNDS_OF_MUCH: [f64; 2] = [1e-9, 0.1];

pub(super) fn of(request: &Request, input: &Input, rounded: Rounded, context: &Context) -> Result<Answer> {
    let (draft, residual) = rounded.into_parts();
    let value = Value::NearbyFactors {
        distance: printed(&residual.as_given, &input.tolerance)?,
        denominator_distance: None,
        relative_distance: request.is_relative.then_some(printed(&residual.worst, &input.tolerance)?),
    };
    let notes = Vec::from_iter(advice(request, &input.measure(request.is_relative), &residual, context)?);
    let written = Written::of(draft, Vec::new(), &input.variables, &input.used);
    Ok(Answer { notes, ..written.into_answer(request, input, value) })
}

/// For a fraction with this `numerator`, in which the variables `used` occur, and whose sides have these `measures`.
pub(super) fn of_fraction(
    request: &Request,
    numerator: &Input,
    used: &[usize],
    measures: &[Measure; 2],
    rounded: &RoundedQuotient,
    context: &Context,
) -> Result<Answer> {
    let [above, below] = rounded.residuals();
    let value = Value::NearbyFactors {
        distance: printed(&above.as_given, &numerator.tolerance)?,
        denominator_distance: Some(printed(&below.as_given, &numerator.tolerance)?),
        relative_distance: request
            .is_relative
            .then_some(printed(&above.worst.clone().max(below.worst.clone()), &numerator.tolerance)?),
    };
    let cancelled = Written::of(rounded.cancelled(), Vec::new(), &numerator.variables, used);
    let hint = advice(request, &measures[0], above, context)?.or(advice(request, &measures[1], below, context)?);
    let notes = cancelled.into_notes().into_iter().chain(hint).collect();
    let written = Written::of(rounded.numerator(), rounded.denominator().factors, &numerator.variables, used);
    Ok(Answer { notes, ..written.into_answer(request, numerator, value) })
}

/// An answer with no factors, in the variables that those of the `input` would have.
pub(super) fn blank(request: &Request, input: &Input) -> Answer {
    let draft = Draft { arity: input.used.len(), constant: gaussian::ONE, factors: vec![(input.f.terms(), 1)] };
    let written = Written { factors: Vec::new(), ..Written::of(draft, Vec::new(), &input.variables, &input.used) };
    written.into_answer(request, input, Value::Factors { field: None })
}

pub(super) fn printed(distance: &Distance, tolerance: &Rational) -> Result<Decimal> {
    distance.rounded_up(tolerance).ok_or(Error::Internal("a distance is not a decimal"))
}

/// A constant and powers, in the variables of an answer.
struct Written {
    constant: Polynomial,
    factors: Vec<Power>,
}

impl Written {
    /// The `draft` over the `poles`. Their variables are those `used` among all the `variables`.
    fn of(mut draft: Draft, mut poles: Vec<(Terms, u32)>, variables: &[String], used: &[usize]) -> Self {
        tidy(&mut draft.factors);
        tidy(&mut poles);
        let constant = draft.exact_constant();
        let above = draft.factors.iter().map(|(terms, power)| (draft.exact(terms), i128::from(*power)));
        let below = poles.iter().map(|(terms, power)| (draft.exact(terms), -i128::from(*power)));
        let factors: Vec<(Exact, i128)> = above.chain(below).collect();
        let has_unit = !(constant.is_real() && factors.iter().all(|(factor, _)| factor.is_real()));
        let unit = if variables.iter().any(|name| name == UNIT) { "sqrt(-1)" } else { UNIT };
        let names: Arc<[String]> = variables.iter().cloned().chain(has_unit.then(|| unit.to_owned())).collect();
        let places: Vec<usize> = used.iter().copied().chain(has_unit.then_some(variables.len())).collect();
        let write = |f: Exact| {
            let numerator = f.numerator.embed(names.len(), &places);
            Polynomial::new(names.clone(), numerator, f.denominator).spelled(Spelling::Decimal { has_unit })
        };
        let factors = factors.into_iter().map(|(factor, power)| Power::new(write(factor), power)).collect();
        Self { constant: write(constant), factors }
    }

    fn into_answer(self, request: &Request, input: &Input, value: Value) -> Answer {
        let domain = if request.is_real { Domain::RealsWithin } else { Domain::ComplexWithin }(request.tolerance);
        Answer {
            constant: self.constant,
            factors: self.factors,
            methods: vec![Method::Numeric],
            ..Answer::new(domain, input.variables.clone(), Rational::ONE, value)
        }
    }

    /// The note that these factors were cancelled, and the hint at a constant that was.
    fn into_notes(self) -> Vec<Note> {
        let mut notes = Vec::new();
        if !self.factors.is_empty() {
            let powers: Vec<_> = self.factors.iter().map(|factor| (&factor.polynomial, factor.multiplicity)).collect();
            let product = Printer::of(&self.constant, Format::Plain).decimal_powers(&powers);
            let message = format!("{product} is cancelled: within the tolerance, both sides have that factor");
            notes.push(Note::new(NoteKind::Cancelled, None, message));
        }
        if self.constant.degree() > 0 || !self.constant.constant_term().is_one() {
            let message = format!("for the distances, the products of both sides are multiplied by {}", self.constant);
            notes.push(Note::hint(NoteKind::Cancelled, None, message));
        }
        notes
    }
}

/// The hint for an answer that is near the input only because a small coefficient counts for little.
fn advice(request: &Request, measure: &Measure, residual: &Residual, context: &Context) -> Result<Option<Note>> {
    if request.is_relative {
        return Ok(None);
    }
    let much = (MUCH * request.tolerance).clamp(BOUNDS_OF_MUCH[0], BOUNDS_OF_MUCH[1]);
    let change = match measure.notable_move(residual, much, context)? {
        Some(share) if share < 0.99 => format!("a small coefficient by {share:.1e} of its own size"),
        Some(_) => "a small coefficient by all its size or more".to_owned(),
        None if measure.moves_zero_root(residual) => "a root away from 0".to_owned(),
        None => return Ok(None),
    };
    let setting = &context.options.words().relative;
    let message = format!("the answer moves {change}; if that is data and not noise, use {setting}");
    Ok(Some(Note::hint(NoteKind::SmallCoefficient, None, message)))
}

/// Drops the terms that were rounded to zero, gathers the factors that rounding made equal, and sorts them as over the
/// rationals: by degree, by length, and then by the terms, the higher monomial first.
fn tidy(factors: &mut Vec<(Terms, u32)>) {
    for (terms, _) in factors.iter_mut() {
        terms.retain(|(_, coefficient)| coefficient.iter().any(|part| !part.is_zero()));
    }
    let degree = |terms: &Terms| terms.iter().map(|(exponents, _)| exponents.iter().sum::<u32>()).max();
    factors.arrange_by(|(g, _), (h, _)| {
        let mut orders = g.iter().zip(h).map(|((d, a), (e, b))| e.cmp(d).then_with(|| a.cmp(b)));
        let by_terms = || orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        (degree(g), g.len()).cmp(&(degree(h), h.len())).then_with(by_terms)
    });
    factors.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
}
