//! Two variables: take out contents, split a fibre, and let an engine extend its factors.

mod place;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use self::place::Place;
use super::engine::split::{Contentless, Contents, Split};
use super::engine::{hensel, numeric};
use super::paper;
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::interpolation::VARIED_BITS;
use crate::journal::{self, Event, Tool};
use crate::poly::multiplicities;
use crate::poly::{Chain, Poly, bivariate};
use crate::proof::{Factors, Pipeline};

/// Fewer roots than these do not fill the lanes of the numeric engine.
const LEAST_ROOTS: usize = 12;
/// With more factors than this, lifting them all at once is faster.
const MOST_GROUPS: usize = 4;

/// The factors of a primitive polynomial in which both variables occur, and which neither divides.
pub(super) fn factor(f: &Poly, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    in_round(f, 0, pipeline, context)
}

/// The same, after `round` fibres have left `f` unsplit.
fn in_round(f: &Poly, round: usize, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    let f = match Contents::of(f, context)? {
        Contents::None(f) => f,
        Contents::Taken(chain) => {
            context.used(Tool::Contents);
            context.explain(|| format!("the contents come out, and leave degrees {:?}", chain.rest().degrees()));
            return Factors::by_parts(chain, |part| pipeline(Cow::Owned(part), context));
        }
    };
    if let Some(proved) = f.as_linear() {
        context
            .explain(|| format!("a part of degrees {:?} is linear and has no content: irreducible", f.get().degrees()));
        return Ok(proved.into());
    }
    if context.options.method == Method::Paper || !prefers_y(f.get()) {
        return from_fibre(f, round, pipeline, context);
    }
    from_fibre(f.transpose(), round, pipeline, context)?.transform(|g| Ok(bivariate::transpose(g)))
}

/// Whether y is the better main variable: a fibre of low degree is cheap to split, and a leading coefficient
/// of low degree adds few nodes.
fn prefers_y(f: &Poly) -> bool {
    let degrees = f.degrees();
    let lead_in_x = f.exponents(0)[1];
    let lead_in_y =
        f.terms().find(|(exponents, _)| exponents[1] == degrees[1]).map_or(0, |(exponents, _)| exponents[0]);
    let cost = |degree: u32, other: u32, lead: u32| f64::from(degree) * (2.0 + f64::from(lead) / f64::from(other));
    cost(degrees[1], degrees[0], lead_in_y) < 0.9 * cost(degrees[0], degrees[1], lead_in_x)
}

fn from_fibre(f: Contentless, round: usize, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    let (Place { y, is_squarefree }, method) = (Place::choose(f.get(), round, context)?, context.options.method);
    match method {
        Method::Paper | Method::Numeric if !is_squarefree => {
            return by_multiplicity(f.get(), y, round, pipeline, context);
        }
        Method::Paper => return paper::factor(f.get(), context),
        _ => context.progress("splitting a fibre", 0, 0)?,
    }
    let mut split = Split::new(f, y, context)?;
    context.used(Tool::Fibre);
    context.record(&|| Event::Fibre {
        f: journal::terms(&mut split.rest().terms()),
        value: y.into(),
        factors: journal::powers(&mut split.left().iter().map(|&group| (split.group(group), split.power(group)))),
    });
    context.explain(|| {
        let powers: Vec<u64> = split.left().iter().map(|&group| split.power(group)).collect();
        let powers = if is_squarefree { String::new() } else { format!(" and multiplicities {powers:?}") };
        format!("the fibre at y = {y} has factors of degrees {:?}{powers}", split.degrees())
    });
    match method {
        _ if split.is_complete() => {}
        Method::Numeric => numeric::extend(&mut split, round, context)?,
        Method::Auto if suits_roots(&split) => {
            numeric::try_doubles(&mut split, context)?;
            hensel::extend(&mut split, round, context)?;
        }
        _ => hensel::extend(&mut split, round, context)?,
    }
    split.finish(|part| in_round(&part, round + 1, pipeline, context))
}

/// Whether following the roots may be faster than lifting. They must be simple and near the circle, and in few groups,
/// since all but the largest are followed. A few roots gain little, so then the fibre must not be likely to mislead.
fn suits_roots(split: &Split) -> bool {
    let degrees = split.degrees();
    let least = if split.rest().height() >= VARIED_BITS { 2 } else { LEAST_ROOTS };
    split.is_squarefree() && split.y().abs() <= 1 && degrees.len() <= MOST_GROUPS && degrees[degrees.len() - 2] >= least
}

/// For the methods that follow only simple roots: lifts the squarefree parts of the fibre at `y`, and factors each.
fn by_multiplicity(f: &Poly, y: i64, round: usize, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    context.progress("finding repeated factors", 0, 0)?;
    let seeds = multiplicities::squarefree(bivariate::fibre(f, y, context)?, context)?;
    let guesses = hensel::recover(f, y, &seeds, round, context)?;
    let powers: Vec<_> = guesses.into_iter().zip(seeds).filter_map(|(guess, seed)| Some((guess?, seed.1))).collect();
    let mut chain = Chain::new(Cow::Borrowed(f));
    if powers.is_empty() || !chain.take(powers, context)? {
        return in_round(f, round + 1, pipeline, context);
    }
    Factors::by_parts(chain, |part| pipeline(Cow::Owned(part), context))
}
