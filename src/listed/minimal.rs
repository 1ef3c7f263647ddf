//! The minimal polynomial of a number over ℝ, ℂ or a number field: that factor there of its rational one which has the
//! number for a root.

use super::factors::{Closure, Found, Listing, Membership};
use super::family;
use crate::answer::Value;
use crate::cast::Narrow;
use crate::closed::Algebraic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::Factored;
use crate::isolation::Approximation;
use crate::{Answer, MinimalPolynomial};

/// The answer that holds one factor of the `input`, which is the `rational` polynomial factored over a field of radicals.
/// With a `closure`, that field is the rationals, and the factor is one over ℝ or ℂ. The number is the root
/// nearest to its `value`.
pub(crate) fn minimal_polynomial(
    rational: MinimalPolynomial,
    input: &Factored,
    closure: Option<Closure>,
    value: Approximation,
    context: &Context,
) -> Result<Answer> {
    let mut listing = match closure {
        Some(closure) => Listing::new(input, closure, context)?,
        None => Listing::unsplit(input, context)?,
    };
    if listing.found.len() > 1 {
        let roots = listing.given.catalogue.roots(&rational.polynomial.numerator.to_dense(0)?)?;
        let number = Algebraic { index: roots.nearest(value)?, roots };
        let mut chosen = None;
        for found in std::mem::take(&mut listing.found) {
            if has_root(&found, &number, &listing)? {
                chosen = Some(found);
                break;
            }
        }
        listing.found.push(chosen.ok_or(Error::Internal("no factor vanishes at a number"))?);
    }
    Ok(from_only_factor(listing.into_answer()?, rational))
}

/// In one variable the generator of a family is the root itself, and over ℝ a member stands for its conjugate too.
fn has_root(found: &Found, number: &Algebraic, listing: &Listing) -> Result<bool> {
    Ok(match found.membership() {
        Some(Membership { member, .. }) => {
            member == number.index || listing.is_pair(found) && member == number.roots.conjugate(number.index)
        }
        None => family::own_roots(found.source, &number.roots, &listing.given)?.contains(&number.index),
    })
}

/// Turns an `answer` with one factor into a minimal polynomial, for which the digits say what they did for the `rational` one.
pub(crate) fn from_only_factor(mut answer: Answer, rational: MinimalPolynomial) -> Answer {
    let polynomial = answer.factors.remove(0).polynomial;
    let degree = polynomial.numerator.exponents(0)[0].narrow();
    let one = Answer::new(
        answer.domain,
        answer.variables,
        1.into(),
        Value::MinimalPolynomial(MinimalPolynomial { polynomial, degree, ..rational }),
    );
    Answer { definitions: answer.definitions, ..one }
}
