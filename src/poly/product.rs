//! Products of powers of polynomials, kept unexpanded.

use std::sync::Arc;

use dashu_int::{IBig, UBig};

use super::{Poly, Polynomial};
use crate::Rational;
use crate::context::Context;
use crate::error::Result;

/// A constant times powers of polynomials, not multiplied out. It is factored piece by piece.
#[derive(Clone, Debug)]
pub struct Product {
    pub(crate) variables: Arc<[String]>,
    pub(crate) constant: Rational,
    pub(crate) pieces: Vec<(Poly, u64)>,
}

impl Product {
    /// The variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Multiplies it out, unless that would pass a [limit](crate::limits).
    pub fn expand(&self) -> Result<Polynomial> {
        self.expand_within(&Context::default())
    }

    pub(crate) fn expand_within(&self, context: &Context) -> Result<Polynomial> {
        let arity = self.variables.len();
        let mut numerator = Poly::constant(arity, self.constant.numerator().clone());
        if !self.constant.is_zero() {
            numerator = numerator.multiply(&Poly::product_of_powers(arity, &self.pieces, context)?, context)?;
        }
        Ok(Polynomial::new(self.variables.clone(), numerator, self.constant.denominator().clone()))
    }
}

impl From<Polynomial> for Product {
    fn from(f: Polynomial) -> Self {
        let constant = Rational::from_parts(IBig::ONE, UBig::clone(&f.denominator));
        Self { variables: f.variables, constant, pieces: vec![(f.numerator, 1)] }
    }
}

impl From<&Polynomial> for Product {
    fn from(f: &Polynomial) -> Self {
        f.clone().into()
    }
}

impl From<&Product> for Product {
    fn from(product: &Product) -> Self {
        product.clone()
    }
}
