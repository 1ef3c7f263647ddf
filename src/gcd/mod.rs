//! Greatest common divisors in any number of variables, over every exact domain. `docs/gcd.md` has the proof.
//!
//! Images on [`lines`] bound the gcd's degree in each variable. A guess comes from the [`coefficients`] if those bounds
//! allow, and otherwise from a [`lifting`]. A [`task`] accepts it only if it meets the bounds and divides every input.
//! [`Dense`](dense) polynomials in one variable, and exponents too high for any image, have routes of their own.

mod coefficients;
mod dense;
mod division;
mod factored;
mod ground;
mod lifting;
mod lines;
mod recovery;
mod task;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use self::task::Task;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field};
use crate::finite::Prime;
use crate::integer;
use crate::poly::Poly;

/// The field of the coefficients. The last variable of a polynomial is the generator θ, which only a number field of
/// degree 2 or more uses.
#[derive(Clone, Copy)]
pub(crate) enum Ground<'a> {
    /// The rationals, if its degree is 1.
    Numbers(&'a Field),
    Residues(&'a Prime),
}

/// Each input is a nonzero constant times the `divisor` times its own cofactor, and the cofactors have no common factor.
/// All are in [normal form](Ground::normal).
pub(crate) struct Common {
    pub divisor: Poly,
    pub cofactors: Vec<Poly>,
}

impl<'a> Ground<'a> {
    /// The one multiple of a nonzero polynomial that stands for them all. Modulo a prime it is monic, with the least
    /// residues. Otherwise it is primitive, and its leading coefficient is a positive integer.
    pub fn normal(self, f: Poly, context: &Context) -> Result<Poly> {
        match self {
            Self::Numbers(field) if field.degree() == 1 => Ok(f.primitive()),
            Self::Numbers(field) => field.normal(field.reduce_terms(f, context)?, context),
            Self::Residues(prime) => Ok(prime.monic(&f).1),
        }
    }

    /// The gcd of one polynomial or more, none of which is zero in this field.
    pub fn gcd(self, inputs: &[&Poly], context: &Context) -> Result<Common> {
        context.check()?;
        let mut inputs = inputs.iter().map(|f| self.borrowed_normal(f, context)).collect::<Result<Vec<_>>>()?;
        let mut monomials: Vec<Vec<u32>> = inputs.iter().map(|f| f.valuations()).collect();
        let mut shared = monomials[0].clone();
        for (f, monomial) in inputs.iter_mut().zip(&monomials) {
            shared.iter_mut().zip(monomial).for_each(|(shared, &own)| *shared = own.min(*shared));
            if !is_one(monomial) {
                f.to_mut().lower(monomial);
            }
        }

        // A gcd stays the same in a larger field.
        let is_rational = self.extension().is_some() && inputs.iter().all(|f| field::is_rational(f));
        let rationals = is_rational.then(Field::rationals);
        let mut common = Task::new(rationals.as_ref().map_or(self, Ground::Numbers), inputs, context).solve()?;

        for monomial in &mut monomials {
            monomial.iter_mut().zip(&shared).for_each(|(own, shared)| *own -= shared);
        }
        let parts = common.cofactors.iter_mut().zip(&monomials).chain([(&mut common.divisor, &shared)]);
        parts.filter(|(_, monomial)| !is_one(monomial)).for_each(|(part, monomial)| part.heighten(monomial));
        Ok(common)
    }

    /// The number field, unless there is no generator.
    fn extension(self) -> Option<&'a Field> {
        match self {
            Self::Numbers(field) if field.degree() > 1 => Some(field),
            _ => None,
        }
    }

    /// The [normal form](Self::normal), with no copy of a polynomial over the integers that is in it already.
    fn borrowed_normal<'f>(self, f: &'f Poly, context: &Context) -> Result<Cow<'f, Poly>> {
        let is_normal = || !integer::is_negative(&f.coefficients()[0]) && integer::content(f.coefficients()).is_one();
        Ok(match self {
            Self::Numbers(field) if field.degree() == 1 && is_normal() => Cow::Borrowed(f),
            Self::Numbers(_) => Cow::Owned(self.normal(f.clone(), context)?),
            Self::Residues(prime) => Cow::Owned(prime.monic(f).1),
        })
    }
}

/// Whether the monomial with these exponents is 1.
fn is_one(monomial: &[u32]) -> bool {
    monomial.iter().all(|&exponent| exponent == 0)
}
