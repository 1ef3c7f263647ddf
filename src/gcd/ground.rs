//! Products, constants and factors in whichever field the coefficients are.

use super::Ground;
use crate::algebraic;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::finite::{self, PrimePower};
use crate::modular::Ring;
use crate::poly::Poly;

impl Ground<'_> {
    /// The reduced product of powers of polynomials that are not zero in this field.
    pub fn product(self, arity: usize, powers: &[(Poly, u64)], context: &Context) -> Result<Poly> {
        match self {
            Self::Numbers(field) => field.product(arity, powers, context),
            Self::Residues(prime) => {
                let powers: Vec<(&Poly, u64)> = powers.iter().map(|(f, power)| (f, *power)).collect();
                Ok(prime.reduce(&PrimePower::new(prime, 1).product(arity, &powers, context)?))
            }
        }
    }

    /// A nonzero `constant` times a power of a `unit`. Modulo a prime, all three numbers are residues.
    pub fn times_power(self, constant: &Number, unit: &Number, exponent: i128, context: &Context) -> Result<Number> {
        Ok(match self {
            Self::Numbers(field) if exponent == 1 => field.multiply(constant, unit),
            Self::Numbers(field) => field.multiply(constant, &field.power(unit, &exponent.into(), context)?),
            Self::Residues(prime) => {
                Number::whole(vec![prime.ring.mul(&constant.numerator[0], &prime.power(&unit.numerator[0], exponent))])
            }
        })
    }

    /// A polynomial that is not zero in this field, as a number times its normal form.
    pub fn split(self, f: Poly, context: &Context) -> Result<(Number, Poly)> {
        let f = self.reduce(f, context)?;
        let lead = field::leading(&f);
        let normal = self.normal(f, context)?;
        Ok((Number::new(lead, normal.coefficients()[0].clone()), normal))
    }

    /// The irreducible factors of a nonzero polynomial, which modulo a prime must be monic. They are in normal form, and
    /// one may be there more than once.
    pub fn factors(self, f: Poly, context: &Context) -> Result<Vec<(Poly, u64)>> {
        match self {
            Self::Numbers(field) => {
                f.factor_narrowly(1, &|narrow| Ok(algebraic::factors(field, narrow, context)?.into_iter().collect()))
            }
            Self::Residues(prime) => f.factor_narrowly(0, &|narrow| {
                Ok(finite::factors_unless_linear(prime, narrow, context)?.into_iter().collect())
            }),
        }
    }
}
