//! A polynomial that is proved irreducible over the rationals.
//!
//! Multiplying back cannot see a missed split, so this type stands for the other half of the promise. Each route has
//! a type of evidence, with private fields, that it builds only where it has made its proof. There is no other way in.

use std::borrow::Borrow;
use std::ops::Deref;

use crate::error::Result;
use crate::poly::Poly;

/// A type that its module constructs only from a polynomial that it has proved irreducible.
pub(crate) trait Evidence {
    fn into_poly(self) -> Poly;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Irreducible(Poly);

impl Irreducible {
    pub(crate) fn variable(arity: usize, index: usize) -> Self {
        Self(Poly::variable(arity, index))
    }

    /// The image under an invertible change of variables, which keeps a polynomial irreducible.
    pub(crate) fn transform(self, change: impl FnOnce(Poly) -> Result<Poly>) -> Result<Self> {
        change(self.0).map(Self)
    }

    pub fn into_poly(self) -> Poly {
        self.0
    }
}

impl<E: Evidence> From<E> for Irreducible {
    fn from(evidence: E) -> Self {
        Self(evidence.into_poly())
    }
}

impl Borrow<Poly> for Irreducible {
    fn borrow(&self) -> &Poly {
        &self.0
    }
}

impl Deref for Irreducible {
    type Target = Poly;

    fn deref(&self) -> &Poly {
        &self.0
    }
}
