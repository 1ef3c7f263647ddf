//! From rounded factors to the answer, whose polynomials print as decimals.
//!
//! If a coefficient is complex, they all have one more variable, the last, which stands for the imaginary unit: `I`, or
//! `sqrt(-1)` if that name is taken.

use std::cmp::Ordering;
use std::sync::Arc;

use super::finish::digits::{Rounded, Terms};
use super::finish::gaussian::Exact;
use super::finish::measure::{Measure, Residual};
use super::input::{Input, Request};
use crate::answer::Value;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Spelling;
use crate::sort::Arrange;
use crate::text::UNIT;
use crate::{Answer, Domain, Method, Note, NoteKind, Polynomial, Power, Rational};

/// A coefficient has moved by much if its share of its own size is this many times the tolerance. Whatever the
/// tolerance, a share below the first of these bounds is not much, and one above the second is.
const MUCH: f64 = 100.0;
const BOUNDS_OF_MUCH: [f64; 2] = [1e-9, 0.1];

pub(super) fn of(
    request: &Request,
    input: &Input,
    measure: &Measure,
    rounded: Rounded,
    context: &Context,
) -> Result<Answer> {
    let (mut draft, residual) = rounded.into_parts();
    let [distance, worst] = [&residual.as_given, &residual.worst]
        .map(|distance| distance.rounded_up(&input.tolerance).ok_or(Error::Internal("a distance is not a decimal")));
    let value = Value::NearbyFactors {
        distance: distance?,
        denominator_distance: None,
        relative_distance: request.is_relative.then_some(worst?),
    };
    tidy(&mut draft.factors);
    let constant = draft.exact_constant();
    let factors: Vec<(Exact, u32)> = draft.factors.iter().map(|(terms, power)| (draft.exact(terms), *power)).collect();
    let has_unit = !(constant.is_real() && factors.iter().all(|(factor, _)| factor.is_real()));
    let unit = if input.variables.iter().any(|name| name == UNIT) { "sqrt(-1)" } else { UNIT };
    let names: Arc<[String]> = input.variables.iter().cloned().chain(has_unit.then(|| unit.to_owned())).collect();
    let places: Vec<usize> = input.used.iter().copied().chain(has_unit.then_some(input.variables.len())).collect();
    let write = |f: Exact| {
        let numerator = f.numerator.embed(names.len(), &places);
        Polynomial::new(names.clone(), numerator, f.denominator).spelled(Spelling::Decimal { has_unit })
    };
    let domain = if request.is_real { Domain::RealsWithin } else { Domain::ComplexWithin }(request.tolerance);
    Ok(Answer {
        constant: write(constant),
        factors: factors.into_iter().map(|(factor, power)| Power::new(write(factor), power)).collect(),
        methods: vec![Method::Numeric],
        notes: Vec::from_iter(advice(request, measure, &residual, context)?),
        ..Answer::new(domain, input.variables.clone(), Rational::ONE, value)
    })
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
