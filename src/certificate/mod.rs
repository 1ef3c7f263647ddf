//! Certificates: evidence for finished factors that `verify/verify.py` can check. `docs/certificates.md` has the format
//! and the proof of each rule.
//!
//! The search starts from the factors alone, and knows nothing of how they were found. It proves nothing itself: the
//! checker does, and so gives a second opinion on the engines.

mod claim;
mod coprime;
mod degrees;
mod fibre;
mod images;
mod inflation;
mod json;
mod separator;
#[cfg(test)]
mod tests;
mod univariate;
pub(crate) mod witness;

use std::borrow::Cow;

pub(crate) use claim::Claim;

use self::witness::Witness;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::polytope::Shadow;
use crate::structure;

/// The highest degree at which the checker's table of powers modulo a small prime fits in its memory.
const MOST_DEGREE: u32 = 10_000;

/// Up to this degree, factors modulo small primes are the cheapest evidence, and no structure is sought first.
const LOW_DEGREE: u32 = 30;

/// A polygon is tried before a fibre of high degree if there are at most so many terms.
const POLYGON_TERMS: usize = 2000;

/// How many random pairs of forms are tried for a polygon, and their largest entry.
const RANDOM_SHADOWS: usize = 24;
const FORM_SIZE: u64 = 1 << 6;

/// Why `f`, which is primitive and irreducible over the rationals, is so; unless no rule is found to show it.
pub(crate) fn irreducibility(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    if f.total_degree() <= 1 {
        return Ok(Some(Witness::Linear));
    }
    let context = &context.aside();
    let f = &*in_own_variables(f);
    if f.arity() == 1 {
        return univariate::prove(f, context);
    }
    let routes: [Route; 4] = match f.len() {
        ..=POLYGON_TERMS => [fibre::of_low_degree, by_polygon, inflation::prove, fibre::of_high_degree],
        _ => [fibre::of_low_degree, inflation::prove, fibre::of_high_degree, by_polygon],
    };
    first_of(&routes, f, context)
}

/// The same for an `f` that is not linear, by only those rules whose cost does not grow with its degree.
pub(crate) fn irreducibility_from_terms(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    let f = &*in_own_variables(f);
    let first: Route = if f.arity() == 1 { univariate::prove_from_terms } else { by_polygon };
    first_of(&[first, |f, context| inflation::prove_within(f, LOW_DEGREE, context)], f, &context.aside())
}

/// A way to find a witness for an irreducible polynomial that has all its variables, and is not linear.
type Route = fn(&Poly, &Context) -> Result<Option<Witness>>;

/// A route that meets a limit leaves the others their turn.
fn first_of(routes: &[Route], f: &Poly, context: &Context) -> Result<Option<Witness>> {
    for route in routes {
        match route(f, context) {
            Ok(None) | Err(Error::Limit(_)) => {}
            outcome => return outcome,
        }
    }
    Ok(None)
}

fn in_own_variables(f: &Poly) -> Cow<'_, Poly> {
    let degrees = f.degrees();
    let used: Vec<usize> = (0..f.arity()).filter(|&variable| degrees[variable] > 0).collect();
    if used.len() == f.arity() { Cow::Borrowed(f) } else { Cow::Owned(f.clone().select(&used)) }
}

/// The witness for a polynomial whose coordinates are already the best ones.
fn without_inflation(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    match f.arity() {
        _ if f.total_degree() == 1 => Ok(Some(Witness::Linear)),
        1 => univariate::prove(f, context),
        _ => first_of(&[fibre::of_low_degree, by_polygon, fibre::of_high_degree], f, context),
    }
}

/// Tries the shadows on pairs of variables, where gaps show best, and then random ones.
fn by_polygon(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    let unit = |variable: usize| (0..f.arity()).map(|other| i64::from(other == variable)).collect();
    let pairs = structure::pairs_of_highest_degrees(f).into_iter().map(|pair| pair.map(unit));
    let mut random = context.random(0);
    let mut form = || (0..f.arity()).map(|_| random.nonzero(FORM_SIZE)).collect();
    let shadows = (0..if f.arity() > 2 { RANDOM_SHADOWS } else { 0 }).map(|_| [form(), form()]);
    for forms in pairs.chain(shadows) {
        context.check()?;
        let shadow = Shadow::under(f, &forms);
        if shadow.is_some_and(|shadow| shadow.has_area() && shadow.proves_irreducible(usize::MAX)) {
            return Ok(Some(Witness::Polygon { forms }));
        }
    }
    Ok(None)
}
