//! Factors over the rationals. The pipeline: reduce, split one fibre, continue its groups of roots, interpolate, accept.

mod bivariate;
pub(crate) mod engine;
mod multivariate;
mod paper;
mod shape;
pub(crate) mod univariate;

use std::borrow::Cow;

use self::shape::Lead;
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::proof::{Factors, Rationals};
use crate::structure::{self, Balance, Factorizer};

/// The factors, up to their signs, of a nonzero primitive polynomial.
pub(crate) fn factors_of(f: Cow<Poly>, context: &Context) -> Result<Factors> {
    structure::without_monomial(f, |f| by_shape(f, context.options.method != Method::Paper, context))
}

impl Factorizer for Rationals {
    fn factor(&self, f: Cow<Poly>, context: &Context) -> Result<Factors> {
        factors_of(f, context)
    }

    fn factor_unstructured(&self, f: Poly, context: &Context) -> Result<Factors> {
        by_shape(Cow::Owned(f), false, context)
    }

    fn may_have_power_for_norm(&self, g: &Poly, exponent: usize, _: &Context) -> Result<bool> {
        Ok(structure::has_power_for_norm(g, exponent))
    }

    fn balance(&self, f: &Poly, context: &Context) -> Result<Option<(Poly, Balance)>> {
        Balance::of(f, context)
    }
}

/// Takes the short path, and passes on what it leaves.
fn by_shape(f: Cow<Poly>, may_restructure: bool, context: &Context) -> Result<Factors> {
    let degrees = f.degrees();
    let further = |rest: Cow<Poly>, degrees: Vec<u32>, lead| by_lifting(rest, &degrees, lead, may_restructure, context);
    if context.options.method != Method::Paper && shape::suits(&degrees) {
        return shape::factor(f, degrees, further, factors_of, context);
    }
    further(f, degrees, Lead::NONE)
}

/// Uses the structure of the exponents, and then the route for the number of variables, perhaps from a known image.
fn by_lifting(
    f: Cow<Poly>,
    degrees: &[u32],
    Lead { effort, image }: Lead,
    may_restructure: bool,
    context: &Context,
) -> Result<Factors> {
    let arity = f.arity();
    let used: Vec<usize> = (0..arity).filter(|&i| degrees[i] > 0).collect();
    match used[..] {
        [] => return Ok(Factors::none()),
        [only] if degrees[only] < structure::LONG_LINE => return in_one_variable(&f, only, context),
        _ => {}
    }
    if used.len() < arity && (used.len() <= 2 || image.is_none()) {
        let again = |f: Cow<Poly>, degrees: &[u32]| {
            by_lifting(f, degrees, Lead { effort, image: None }, may_restructure, context)
        };
        return structure::in_used_variables(f, degrees, again, context);
    }
    if may_restructure && let Some(factors) = structure::factor(&Rationals, &f, degrees, effort, context)? {
        return Ok(factors);
    }
    match arity {
        1 => in_one_variable(&f, 0, context),
        2 if !multivariate::suits(&f, context) => bivariate::factor(&f, factors_of, context),
        _ => multivariate::factor(f, image, factors_of, context),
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
