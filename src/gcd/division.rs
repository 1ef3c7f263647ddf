//! Exact division in every domain.

use dashu_int::IBig;

use super::Ground;
use crate::context::Context;
use crate::division::{self, Scalars};
use crate::error::Result;
use crate::field::{self, Field, Number};
use crate::poly::{Poly, extension};
use crate::structure;

impl Ground<'_> {
    /// The same polynomial over this field, with each coefficient reduced. It may be zero.
    pub fn reduce(self, f: Poly, context: &Context) -> Result<Poly> {
        match self {
            Self::Numbers(field) if field.degree() == 1 => Ok(f),
            Self::Numbers(field) => field.reduce_terms(f, context),
            Self::Residues(prime) => Ok(prime.reduce(&f)),
        }
    }

    /// The quotient in normal form, if the division is exact. Both polynomials are in normal form, and no variable
    /// divides the `divisor`.
    pub fn quotient(self, f: &Poly, divisor: &Poly, context: &Context) -> Result<Option<Poly>> {
        if divisor.is_constant() {
            return Ok(Some(f.clone()));
        }
        if f == divisor {
            return Ok(Some(Poly::constant(f.arity(), IBig::ONE)));
        }
        match self {
            Self::Residues(prime) => prime.divide(f, divisor, context),
            // A rational divisor divides the coefficient of each power of θ.
            Self::Numbers(field) if field.degree() == 1 || field::is_rational(divisor) => f.divide(divisor, context),
            Self::Numbers(field) => {
                let quotient = division::by_weights(field, f, divisor, &structure::support(divisor, true), context)?;
                quotient.map(|quotient| field.normal(quotient, context)).transpose()
            }
        }
    }
}

impl Scalars for Field {
    fn reduce_terms(&self, f: Poly, context: &Context) -> Result<Poly> {
        Self::reduce_terms(self, f, context)
    }

    fn with_integer_at(&self, f: &Poly, index: usize, context: &Context) -> Result<Poly> {
        let element = extension::elements(f).nth(index).map(|(_, element)| element).unwrap_or_default();
        self.primitive_multiple(f.clone(), self.invert(&Number::whole(element), context)?.numerator, context)
    }

    /// By Gauss's lemma such a quotient has algebraic integers for coefficients. Their products with μ′(θ) have no
    /// denominators, and so neither have those with the denominator of its inverse.
    fn denominator(&self, context: &Context) -> Result<IBig> {
        Ok(self.invert(&Number::whole(self.derivative.clone()), context)?.denominator)
    }
}
