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

pub use answer::InexactFactorization;

use self::finish::digits::{self, Rounded};
use self::finish::polish::polish;
use self::input::Input;
use self::search::Search;
use self::start::Start;
use crate::context::Context;
use crate::error::Result;
use crate::{Expression, Method, Options};

impl Options {
    /// The most special factorization over the reals that is found within a relative distance of `tolerance`.
    ///
    /// ```
    /// let f: rootfactor::Polynomial = "0.30000000000000004*x^2 - 0.3*y^2".parse()?;
    /// let answer = rootfactor::Options::new().factor_inexact(f, 1e-12)?;
    /// assert_eq!(answer.to_string(), "0.3*(x - y)*(x + y)");
    /// assert_eq!(answer.distance().to_string(), "9.43e-17");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn factor_inexact(&self, input: impl Into<Expression>, tolerance: f64) -> Result<InexactFactorization> {
        factor(input.into(), tolerance, true, self)
    }

    /// The same over the complex numbers. For complex coefficients, read the input [over](crate::Reader::over) `I`, or
    /// name the [imaginary unit](Self::imaginary_unit).
    pub fn factor_inexact_absolute(
        &self,
        input: impl Into<Expression>,
        tolerance: f64,
    ) -> Result<InexactFactorization> {
        factor(input.into(), tolerance, false, self)
    }
}

fn factor(expression: Expression, tolerance: f64, is_real: bool, options: &Options) -> Result<InexactFactorization> {
    // What is found depends on the random choices, and an answer must not depend on the seed.
    let context = &Context::new(&options.clone().seed(0).method(Method::Auto).nodes([]));
    let input = Input::new(expression, tolerance, is_real, context)?;
    let start = Start::of(&input, is_real, context)?;
    let rounded = match improved(&input, &start, tolerance, is_real, context)? {
        Some(rounded) => rounded,
        None => start.round(&input, is_real, context)?,
    };
    Ok(InexactFactorization::new(&input, rounded))
}

/// The best of the search's finds that passes the exact check.
fn improved(input: &Input, start: &Start, tolerance: f64, is_real: bool, context: &Context) -> Result<Option<Rounded>> {
    if start.is_finest() {
        return Ok(None);
    }
    let (f, roots) = (input.f.approximate().0.unit(), start.roots());
    let mut search = Search::new(&f, start.model(), tolerance, is_real, context);
    if let Some(roots) = &roots {
        search.gather(roots)?;
    }
    for fit in search.run()?.iter().rev() {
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
