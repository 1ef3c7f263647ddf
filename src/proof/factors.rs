//! A complete factorization of one polynomial, which only an exact check can construct.
//!
//! The check is made once, where the factors are found: by a [`Chain`] of exact divisions, or by one product.

use std::borrow::Cow;

use super::Irreducible;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Chain, Poly};

/// Irreducible polynomials whose powers multiply to the one that was factored, but for a constant.
#[derive(Debug)]
pub(crate) struct Factors(Vec<(Irreducible, u64)>);

impl Factors {
    /// Those of a constant.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    /// Those of `f`, which the `powers` must multiply to but for an integer.
    pub fn by_product(f: &Poly, powers: Vec<(Irreducible, u64)>, context: &Context) -> Result<Self> {
        let bases: Vec<(&Poly, u64)> = powers.iter().map(|(g, power)| (&**g, *power)).collect();
        if bases != [(f, 1)] && !f.divide_by_powers(&bases, context)?.is_some_and(|rest| rest.is_constant()) {
            return Err(Error::Internal("the factors do not multiply back"));
        }
        Ok(Self(powers))
    }

    /// Those of the polynomial that `chain` began with, given a way to factor each of its parts in turn.
    pub fn by_parts(chain: Chain, mut factor: impl FnMut(Poly) -> Result<Self>) -> Result<Self> {
        let mut all = Self::none();
        for (part, power) in chain.into_parts() {
            all.include(factor(part)?, power);
        }
        Ok(all)
    }

    /// Those of the polynomial that `chain` began with, given a way to factor its rest if that is not constant.
    pub fn by_chain(chain: Chain<Irreducible>, factor: impl FnOnce(Cow<Poly>) -> Result<Self>) -> Result<Self> {
        let (mut taken, rest) = chain.finish();
        if !rest.is_constant() {
            let mut last = factor(rest)?.0;
            last.append(&mut taken);
            taken = last;
        }
        Ok(Self(taken))
    }

    /// Those of the polynomial after `refine` has mapped each factor by one ring homomorphism and factored the result.
    pub fn refine(self, mut refine: impl FnMut(Irreducible) -> Result<Self>) -> Result<Self> {
        let mut all = Self::none();
        for (factor, power) in self.0 {
            all.include(refine(factor)?, power);
        }
        Ok(all)
    }

    /// Those of the polynomial's image under an invertible change of variables.
    pub fn transform(self, mut change: impl FnMut(Poly) -> Result<Poly>) -> Result<Self> {
        self.0.into_iter().map(|(g, power)| Ok((g.transform(&mut change)?, power))).collect::<Result<_>>().map(Self)
    }

    /// Those of the polynomial times the monomial with these `exponents`.
    pub fn times_monomial(mut self, exponents: &[u32]) -> Self {
        let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
        self.0.extend(powers.map(|(i, &exponent)| (Irreducible::variable(exponents.len(), i), exponent.into())));
        self
    }

    /// A multiplicity is at most a degree, which is below 2³¹, so the products cannot overflow.
    fn include(&mut self, others: Self, times: u64) {
        self.0.extend(others.0.into_iter().map(|(factor, power)| (factor, power * times)));
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Irreducible, u64)> {
        self.0.iter()
    }

    pub fn into_powers(self) -> Vec<(Irreducible, u64)> {
        self.0
    }
}

impl From<Irreducible> for Factors {
    fn from(f: Irreducible) -> Self {
        Self(vec![(f, 1)])
    }
}
