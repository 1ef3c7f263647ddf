//! Factors modulo a prime. `docs/primes.md` has the method and the proof.
//!
//! A polynomial is one over the integers, with coefficients from 0 to p − 1.

mod binary;
mod binomial;
mod common;
mod conjugates;
mod content;
mod cubic;
mod euclid;
mod evaluate;
mod expansion;
mod inflation;
mod layout;
mod linear;
mod multivariate;
mod plane;
mod prime;
mod products;
mod quotient;
mod recombine;
mod series;
mod squarefree;
mod univariate;
mod working;
mod zech;
mod zeros;
mod zippel;

use std::borrow::Cow;

pub(crate) use common::{Side, lift_gcd_or_cofactor};
pub(crate) use expansion::PrimePower;
pub(crate) use linear::factors_unless_linear;
pub(crate) use prime::Prime;
pub(crate) use working::{Job, in_extension};
pub(crate) use zeros::roots;

use self::content::Finding;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::poly::Poly;
use crate::proof::{Factors, Irreducible};
use crate::structure::{self, Effort, Factorizer};

/// The factors that structure gives have been multiplied back in other variables. They are multiplied back once more,
/// unless both their number and the degree pass these: the partial products of a long binomial's factors are dense.
const GUARDED_FACTORS: usize = 16;
const GUARDED_DEGREE: u32 = 1024;

/// Polynomials with their multiplicities.
type Powers = Vec<(Poly, u64)>;

/// The monic irreducible factors of a monic polynomial.
pub(crate) fn factors(prime: &Prime, f: Poly, context: &Context) -> Result<Factors<Prime>> {
    context.check()?;
    structure::without_monomial(Cow::Owned(f), |f| {
        let degrees = f.degrees();
        structure::in_used_variables(f, &degrees, |f, degrees| by_structure(prime, &f, degrees, context), context)
    })
}

impl Factorizer for Prime {
    /// The route for one variable deflates at every degree, by the theory of finite fields.
    const DEFLATED_LINE: u32 = u32::MAX;

    fn factor(&self, f: Cow<Poly>, context: &Context) -> Result<Factors<Self>> {
        factors(self, self.monic(&f).1, context)
    }

    fn factor_unstructured(&self, f: Poly, context: &Context) -> Result<Factors<Self>> {
        by_lifting(self, &self.monic(&f).1, context)
    }

    fn normalize(&self, f: Poly, _: &Context) -> Result<Poly> {
        Ok(self.monic(&f).1)
    }

    fn small_characteristic(&self) -> Option<u32> {
        self.small
    }
}

/// The factors of a monic `f` of these `degrees`, in which every variable occurs and which none divides.
fn by_structure(prime: &Prime, f: &Poly, degrees: &[u32], context: &Context) -> Result<Factors<Prime>> {
    if let Some(root) = prime.root_of_power(f) {
        context.used(Tool::Frobenius);
        return by_divisor(prime, f, root, context);
    }
    if let Some(found) = structure::factor(prime, f, degrees, Effort::Most, context)? {
        if found.iter().count() > GUARDED_FACTORS && degrees.iter().any(|&degree| degree > GUARDED_DEGREE) {
            return Ok(found);
        }
        // This guards the way back from the other variables.
        return Factors::checked(prime, f, found.into_powers(), context);
    }
    by_lifting(prime, f, context)
}

/// The same with no change of the exponents, for an `f` that is no p-th power.
fn by_lifting(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    match f.arity() {
        1 => univariate::factors(prime, f, context),
        2 => match content::look(prime, f, context)? {
            Finding::Content(content) => {
                context.used(Tool::Contents);
                by_divisor(prime, f, (content, 1), context)
            }
            Finding::Linear(evidence) => Ok(Irreducible::new(evidence).into()),
            Finding::Nothing => multivariate::factors(prime, f, context),
        },
        _ => multivariate::factors(prime, f, context),
    }
}

/// The factors of `f`, given a power that is sure to split it.
fn by_divisor(prime: &Prime, f: &Poly, power: (Poly, u64), context: &Context) -> Result<Factors<Prime>> {
    Factors::by_division(prime, f, vec![power], &|part| factors(prime, part, context), context)?
        .ok_or(Error::Internal("a root or a content does not divide"))
}

#[cfg(test)]
mod tests;
