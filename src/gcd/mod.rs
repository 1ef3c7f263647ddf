//! Greatest common divisors in any number of variables, over every exact domain.

use crate::algebraic;
use crate::context::Context;
use crate::error::Result;
use crate::field::Field;
use crate::finite::{self, Prime};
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

impl Ground<'_> {
    /// The one multiple of a nonzero polynomial that stands for them all. Modulo a prime it is monic, with the least
    /// residues. Otherwise it is primitive, and its leading coefficient is a positive integer.
    pub fn normal(self, f: Poly, context: &Context) -> Result<Poly> {
        match self {
            Self::Numbers(field) => field.normal(f, context),
            Self::Residues(prime) => Ok(prime.monic(&f).1),
        }
    }

    /// The gcd of one polynomial or more, none of which is zero in this field.
    pub fn gcd(self, inputs: &[&Poly], context: &Context) -> Result<Common> {
        let factor = |f: &&Poly| -> Result<Vec<Poly>> {
            let f = self.normal((*f).clone(), context)?;
            let powers: Vec<(Poly, u64)> = match self {
                _ if f.is_constant() => Vec::new(),
                Self::Numbers(field) => algebraic::factors(field, f, context)?.into_iter().collect(),
                Self::Residues(prime) => finite::factors_unless_linear(prime, f, context)?.into_iter().collect(),
            };
            Ok(powers.into_iter().flat_map(|(g, power)| (0..power).map(move |_| g.clone())).collect())
        };
        let mut lists = inputs.iter().map(factor).collect::<Result<Vec<_>>>()?;
        let mut shared = Vec::new();
        for g in lists[0].clone() {
            if let Some(places) = lists.iter().map(|list| list.iter().position(|h| *h == g)).collect::<Option<Vec<_>>>()
            {
                lists.iter_mut().zip(places).for_each(|(list, place)| drop(list.swap_remove(place)));
                shared.push(g);
            }
        }
        let arity = inputs[0].arity();
        let product = |list: Vec<Poly>| {
            let powers: Vec<(Poly, u64)> = list.into_iter().map(|g| (g, 1)).collect();
            let product = match self {
                Self::Numbers(field) => field.product(arity, &powers, context)?,
                Self::Residues(_) => Poly::product_of_powers(arity, &powers, context)?,
            };
            self.normal(product, context)
        };
        Ok(Common { divisor: product(shared)?, cofactors: lists.into_iter().map(product).collect::<Result<_>>()? })
    }
}
