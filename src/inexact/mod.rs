//! The nearby polynomial that factors, for coefficients that were measured or rounded.
//!
//! The exact factors, or in one variable the proved roots, are the start. A search in doubles makes them more special
//! for as long as the product stays within the tolerance. The result is rounded to decimals, and its distance is
//! computed from those exactly. That distance is proved; that nothing finer lies within the tolerance is not.

mod answer;
mod finish;
mod input;
mod numerics;
mod search;
mod splitting;
mod start;

pub(crate) use input::Request;

use self::finish::digits::{self, Rounded};
use self::finish::polish::polish;
use self::input::Input;
use self::search::GreedySearch;
use self::start::Start;
use crate::context::Context;
use crate::error::Result;
use crate::{Answer, Method};

/// The most special factorization that is found within the tolerance. What is found depends on the seed.
pub(crate) fn factor(request: Request, context: &mut Context) -> Result<Answer> {
    context.options.method = Method::Auto;
    context.options.nodes.clear();
    let Request { tolerance, is_real, .. } = request;
    let input = Input::new(&request, context)?;
    let start = Start::of(&input, is_real, context)?;
    let rounded = match improved(&input, &start, tolerance, is_real, context)? {
        Some(rounded) => rounded,
        None => start.round(&input, is_real, context)?,
    };
    Ok(answer::of(&request, &input, rounded))
}

/// The best of the search's finds that passes the exact check.
fn improved(input: &Input, start: &Start, tolerance: f64, is_real: bool, context: &Context) -> Result<Option<Rounded>> {
    if start.is_finest() {
        return Ok(None);
    }
    let (f, roots) = (input.f.approximate().0.unit(), start.roots());
    for fit in GreedySearch::new(&f, start.model(), tolerance, is_real, context).run(&roots)?.iter().rev() {
        let (draft, residual) = polish(&input.f, fit, digits::floor(&input.tolerance), is_real, context)?;
        if residual.is_within(&input.tolerance) {
            let draft = draft.monic(&input.tolerance, context)?;
            if let Some(rounded) = draft.round(&input.f, residual.log2(), f64::MIN, &input.tolerance, context)? {
                return Ok(Some(rounded));
            }
        }
    }
    Ok(None)
}
