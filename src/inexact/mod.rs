//! The nearby polynomial that factors, for coefficients that were measured or rounded.
//!
//! The exact factors, or in one variable the proved roots, are the start. A search in doubles makes them more special
//! for as long as the product stays within the tolerance. The result is rounded to decimals, and its distance is
//! computed from those exactly. That distance is proved; that nothing finer lies within the tolerance is not.
//! The two sides of a fraction are factored so, and then fitted together to [cancel] what they share.

mod answer;
mod apart;
mod cancel;
mod finish;
mod input;
mod numerics;
mod search;
mod splitting;
mod start;

pub(crate) use input::{Request, Source, check_width};

use self::cancel::Finish;
use self::finish::digits::Rounded;
use self::finish::measure::{Measure, Target};
use self::finish::polish::polish;
use self::input::{Expanded, Input};
use self::numerics::model::Rank;
use self::search::GreedySearch;
use self::start::Start;
use crate::context::Context;
use crate::error::Result;
use crate::{Answer, Method};

/// The most special factorization that is found within the tolerance. What is found depends on the seed.
pub(crate) fn factor(request: Request, context: &mut Context) -> Result<Answer> {
    context.options.method = Method::Auto;
    context.options.nodes.clear();
    match request.expand(context)? {
        Expanded::Polynomial(input) => answer::of(&request, &input, search(&request, &input, context)?, context),
        Expanded::Fraction(input) => cancel::factor(&request, &input, &|answer, _, _| Ok(answer), context),
    }
}

/// The partial fractions of the factorization that is found for a request in its first variable alone.
pub(crate) fn apart(request: Request, context: &mut Context) -> Result<Answer> {
    context.options.method = Method::Auto;
    context.options.nodes.clear();
    let context = &*context;
    match request.expand(context)? {
        Expanded::Polynomial(input) => apart::of_polynomial(&request, &input, context),
        Expanded::Fraction(input) => {
            let finish: Finish = &|factors, rounded, measure| apart::of_fraction(factors, rounded, measure, context);
            cancel::factor(&request, &input, finish, context)
        }
    }
}

/// The same for one polynomial.
fn search(request: &Request, input: &Input, context: &Context) -> Result<Rounded> {
    let start = Start::of(input, request.is_real, context)?;
    let finder = Finder { request, input, start: &start, context };
    let measure = input.measure(request.is_relative);
    let mut rounded = finder.best(&measure)?;
    if !request.is_relative
        && let Some(balanced) = measure.balanced(context)?
    {
        context.explain(|| "the leading coefficients are small: searching again in larger units".to_owned());
        rounded = match rounded.within(&balanced, context)? {
            Some(rounded) => finder.improved(&balanced, Some(rounded.rank()))?.unwrap_or(rounded),
            None => finder.best(&balanced)?,
        };
    }
    Ok(rounded)
}

/// Finds factorizations of one input, by any measure.
struct Finder<'a> {
    request: &'a Request,
    input: &'a Input,
    start: &'a Start,
    context: &'a Context,
}

impl Finder<'_> {
    fn best(&self, measure: &Measure) -> Result<Rounded> {
        match self.improved(measure, None)? {
            Some(rounded) => Ok(rounded),
            None => self.start.clone().round(self.input, measure, self.request.is_real, self.context),
        }
    }

    /// The best of the search's finds that passes the exact check, among those above the `known` rank.
    fn improved(&self, measure: &Measure, known: Option<Rank>) -> Result<Option<Rounded>> {
        let Self { start, context, .. } = *self;
        let Request { tolerance, is_real, .. } = *self.request;
        if start.is_finest() {
            return Ok(None);
        }
        let target = Target::new(measure, context)?;
        let roots = start.roots(&target.units);
        let finds = GreedySearch::new(&target, start.model(&target.units), tolerance, is_real, context).run(&roots)?;
        for fit in finds.iter().rev().filter(|fit| Some(fit.model.rank()) > known) {
            let (draft, residual) = polish(&target, fit, is_real, context)?;
            if residual.worst.is_within(measure.tolerance) {
                let draft = draft.monic(measure.tolerance, measure, context)?;
                if let Some(rounded) = draft.round(measure, residual.worst.log2(), f64::MIN, context)? {
                    return Ok(Some(rounded));
                }
            }
        }
        Ok(None)
    }
}
