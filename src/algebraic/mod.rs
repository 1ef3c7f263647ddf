//! Factors over a number field. `docs/fields.md` has the method and the proof.
//!
//! A polynomial over the field is one over the integers whose last variable is θ. It is split over ℚ, reduced by its
//! structure, and then factored in [one variable](univariate) or in [several](sparse).

mod cyclotomic;
mod embedding;
mod exchange;
mod hensel;
mod large;
mod presentation;
mod proof;
mod radicals;
mod recombine;
mod sparse;
mod subfield;
#[cfg(test)]
mod tests;
mod tower;
mod unity;
mod univariate;

use std::borrow::Cow;

pub(crate) use presentation::Presentation;
pub(crate) use radicals::Named;
pub(crate) use tower::{Basis, Generator, Radical, Tower, degree_limit};
pub(crate) use unity::Turn;

use self::proof::Bound;
use crate::complex::PossibleCounts;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, is_rational};
use crate::poly::Poly;
use crate::polytope::line_direction;
use crate::proof::{Factors, Irreducible};
use crate::structure::{self, Effort, Factorizer};
use crate::{integer, rational};

/// The irreducible factors of a nonzero polynomial, in normal form. One may be there more than once.
pub(crate) fn factors(field: &Field, f: Poly, context: &Context) -> Result<Factors<Field>> {
    by_rational_parts(field, f, true, context)
}

impl Factorizer for Field {
    const HAS_GENERATOR: bool = true;
    /// Below this degree a polynomial is quick to factor as it is, so deflating has little to gain.
    const DEFLATED_LINE: u32 = 128;

    fn factor(&self, f: Cow<Poly>, context: &Context) -> Result<Factors<Self>> {
        by_rational_parts(self, f.into_owned(), true, context)
    }

    fn factor_unstructured(&self, f: Poly, context: &Context) -> Result<Factors<Self>> {
        by_rational_parts(self, f, false, context)
    }

    fn normalize(&self, f: Poly, context: &Context) -> Result<Poly> {
        self.normal(self.reduce_terms(f, context)?, context)
    }

    fn may_have_power_for_norm(&self, g: &Poly, exponent: usize, context: &Context) -> Result<bool> {
        proof::ends_may_have_power_ratio(self, g, exponent as u64, context)
    }
}

/// What splits with θ as one more variable, splits over the field.
fn by_rational_parts(field: &Field, f: Poly, may_restructure: bool, context: &Context) -> Result<Factors<Field>> {
    let parts = rational::factors_of(Cow::Owned(f.primitive()), context)?.transform(|part| Ok(part.primitive()))?;
    parts.refine(|part| of_part(field, part, may_restructure, context))
}

/// The factors of a polynomial that is irreducible with θ as a variable.
fn of_part(field: &Field, part: Irreducible, may_restructure: bool, context: &Context) -> Result<Factors<Field>> {
    let part = match proof::by_polytope(field, part) {
        Ok(whole) => return Ok(whole.into()),
        Err(part) => part.into_poly(),
    };
    let degrees = &part.degrees()[..part.arity() - 1];
    let factor = |f: Cow<Poly>, degrees: &[u32]| {
        let faces_apply = is_rational(&f) && line_direction(&f).is_none();
        let possible = faces_apply.then(|| PossibleCounts::of(&f, context)).transpose()?;
        // The faces come first, since other coordinates may hide the one that settles it.
        if may_restructure
            && !possible.as_ref().is_some_and(PossibleCounts::is_empty)
            && let Some(factors) = by_structure(field, &f, degrees, context)?
        {
            return Ok(factors);
        }
        if let Some(possible) = possible
            && let Some(bound) = Bound::by_faces_and_fibres(possible, context)?
            && let Some(whole) = bound.whole(field, context)?
        {
            return Ok(whole);
        }
        match *degrees {
            [degree] => match cyclotomic::prove(field, &f, context)? {
                Some(whole) => Ok(whole.into()),
                None => univariate::factors(field, &f, degree_step(field, &f, degree), context),
            },
            _ => sparse::factors(field, &f, context),
        }
    };
    structure::in_used_variables(Cow::Owned(part), degrees, factor, context)
}

/// The factors in normal form of `f`, if its structure leads to them. Every variable occurs, and none divides it.
fn by_structure(field: &Field, f: &Poly, degrees: &[u32], context: &Context) -> Result<Option<Factors<Field>>> {
    let Some(found) = structure::factor(field, f, degrees, Effort::Most, context)? else { return Ok(None) };
    // A proof by the polytope gives `f` back as it is, which need not be in normal form.
    let normal = found.transform(|g| field.normal(g, context))?;
    // They were multiplied back in other variables. Doing so in these guards the way back.
    Factors::checked(field, f, normal.into_powers(), context).map(Some)
}

/// A divisor of the degree of each factor of `f`, which is in one variable and irreducible with θ as another.
///
/// If `f` is rational, the field of a root of a factor of degree m holds that of `f`. So the `degree` divides m times
/// that of the field.
fn degree_step(field: &Field, f: &Poly, degree: u32) -> u64 {
    if is_rational(f) { u64::from(degree) / integer::gcd(degree.into(), field.degree() as u64) } else { 1 }
}
