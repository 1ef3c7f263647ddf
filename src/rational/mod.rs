//! Factors over the rationals. The pipeline: reduce, split one fibre, continue its groups of roots, interpolate, accept.

mod bivariate;
pub(crate) mod engine;
mod multivariate;
mod paper;
mod shape;
pub(crate) mod univariate;

use std::borrow::Cow;

use self::multivariate::Image;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::proof::{Factors, Pipeline};
use crate::{Method, structure};

const PIPELINE: Pipeline = Pipeline { factor: factors_of, unstructured: |f, context| by_shape(f, false, context) };

/// The factors, up to their signs, of a nonzero primitive polynomial.
pub(crate) fn factors_of(mut f: Cow<Poly>, context: &Context) -> Result<Factors> {
    let monomial = f.valuations();
    if monomial.iter().any(|&e| e > 0) {
        f.to_mut().lower(&monomial);
    }
    Ok(by_shape(f, context.options.method != Method::Paper, context)?.times_monomial(&monomial))
}

/// Takes the short path, and passes on what it leaves.
fn by_shape(f: Cow<Poly>, may_restructure: bool, context: &Context) -> Result<Factors> {
    let degrees = f.degrees();
    let further =
        |rest: Cow<Poly>, degrees: Vec<u32>, image| by_lifting(rest, &degrees, image, may_restructure, context);
    if context.options.method != Method::Paper && shape::suits(&degrees) {
        return shape::factor(f, degrees, further, PIPELINE, context);
    }
    further(f, degrees, None)
}

/// Uses the structure of the exponents, and then the route for the number of variables, perhaps from a known image.
fn by_lifting(
    f: Cow<Poly>,
    degrees: &[u32],
    image: Option<Image>,
    may_restructure: bool,
    context: &Context,
) -> Result<Factors> {
    let (arity, used) = (f.arity(), (0..f.arity()).filter(|&i| degrees[i] > 0).collect::<Vec<usize>>());
    match used[..] {
        [] => return Ok(Factors::none()),
        [only] if degrees[only] < structure::LONG_LINE => {
            return in_one_variable(&f, only, context);
        }
        _ => {}
    }
    if used.len() < arity && (used.len() <= 2 || image.is_none()) {
        let degrees: Vec<u32> = used.iter().map(|&i| degrees[i]).collect();
        let factors = by_lifting(Cow::Owned(f.into_owned().select(&used)), &degrees, None, may_restructure, context)?;
        return factors.transform(|g| Ok(g.embed(arity, &used)));
    }
    if may_restructure && let Some(factors) = structure::factor(&f, degrees, image.is_some(), PIPELINE, context)? {
        return Ok(factors);
    }
    match arity {
        1 => in_one_variable(&f, 0, context),
        2 if !multivariate::suits(&f, context) => bivariate::factor(&f, PIPELINE, context),
        _ => multivariate::factor(f, image, PIPELINE, context),
    }
}

/// The factors of a polynomial in which only the variable `index` occurs.
fn in_one_variable(f: &Poly, index: usize, context: &Context) -> Result<Factors> {
    context.progress("factoring in one variable", 0, 0)?;
    match context.options.method {
        Method::Paper => paper::factor_univariate(&f.to_dense(index)?, f.arity(), index, context),
        _ => univariate::factor_poly(f, index, context),
    }
}

#[cfg(test)]
pub(crate) mod tests;
