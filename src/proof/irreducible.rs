//! A polynomial that is proved irreducible over a domain.
//!
//! Multiplying back cannot see a missed split, so this type stands for the other half of the promise. Each route has
//! a type of evidence, with private fields, that it builds only where it has made its proof. There is no other way in.

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::Deref;

use super::Rationals;
use crate::error::Result;
use crate::poly::Poly;

/// A type that its module constructs only from a polynomial that it has proved irreducible over the domain `D`.
pub(crate) trait Evidence<D = Rationals> {
    fn into_poly(self) -> Poly;
}

/// If the coefficients lie in a number field, the last variable stands for its generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Irreducible<D = Rationals>(Poly, PhantomData<D>);

impl<D> Irreducible<D> {
    pub fn new(evidence: impl Evidence<D>) -> Self {
        Self(evidence.into_poly(), PhantomData)
    }

    pub(super) fn variable(arity: usize, index: usize) -> Self {
        Self(Poly::variable(arity, index), PhantomData)
    }

    /// The image under an invertible change of variables, or a multiple by a unit. Both keep a polynomial irreducible.
    pub fn transform(self, change: impl FnOnce(Poly) -> Result<Poly>) -> Result<Self> {
        Ok(Self(change(self.0)?, PhantomData))
    }

    pub fn into_poly(self) -> Poly {
        self.0
    }
}

impl<E: Evidence> From<E> for Irreducible {
    fn from(evidence: E) -> Self {
        Self::new(evidence)
    }
}

impl<D> Borrow<Poly> for Irreducible<D> {
    fn borrow(&self) -> &Poly {
        &self.0
    }
}

impl<D> Deref for Irreducible<D> {
    type Target = Poly;

    fn deref(&self) -> &Poly {
        &self.0
    }
}
