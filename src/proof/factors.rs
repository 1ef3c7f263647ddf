//! A complete factorization of one polynomial, which only an exact check can construct.
//!
//! The check is made once, where the factors are found: by exact division, or by one product.

use std::borrow::Cow;

use super::{Coefficients, Irreducible, Rationals};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Chain, Poly};

/// Irreducible polynomials over the domain `D` whose powers multiply to the one that was factored, but for a constant.
#[derive(Debug)]
pub(crate) struct Factors<D = Rationals>(Vec<(Irreducible<D>, u64)>);

/// The top of the pipeline over ℚ: the factors, up to their signs, of a nonzero primitive polynomial.
///
/// A route is handed this for the smaller tasks that it makes, so that it need not import the pipeline.
pub(crate) type Pipeline = fn(Cow<Poly>, &Context) -> Result<Factors>;

/// A type that its module constructs only from the irreducible powers that exact divisions have cut a polynomial into,
/// down to a constant. It stands for a [`Chain`] where the polynomials are kept in another form.
pub(crate) trait Divided {
    fn into_powers(self) -> Vec<(Irreducible, u64)>;
}

impl<D: Coefficients> Factors<D> {
    /// Those of `f`, if the `powers` multiply to it but for a constant.
    pub fn if_product(
        domain: &D,
        f: &Poly,
        powers: Vec<(Irreducible<D>, u64)>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let bases: Vec<(&Poly, u64)> = powers.iter().map(|(g, power)| (&**g, *power)).collect();
        let holds = bases == [(f, 1)] || domain.quotient(f, &bases, context)?.is_some_and(|rest| rest.is_constant());
        Ok(holds.then_some(Self(powers)))
    }

    /// The same for `powers` that must multiply to `f`.
    pub fn checked(domain: &D, f: &Poly, powers: Vec<(Irreducible<D>, u64)>, context: &Context) -> Result<Self> {
        Self::if_product(domain, f, powers, context)?.ok_or(Error::Internal("the factors do not multiply back"))
    }

    /// Those of `f`, if the `divisors`, which are no constants, divide it and split it. Each of them, and the quotient,
    /// is smaller than `f` and goes to `factor`.
    pub fn by_division(
        domain: &D,
        f: &Poly,
        mut divisors: Vec<(Poly, u64)>,
        factor: &dyn Fn(Poly) -> Result<Self>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let bases: Vec<(&Poly, u64)> = divisors.iter().map(|(g, power)| (g, *power)).collect();
        let Some(quotient) = domain.quotient(f, &bases, context)? else { return Ok(None) };
        if !quotient.is_constant() {
            divisors.push((quotient, 1));
        }
        if matches!(divisors[..], [] | [(_, 1)]) {
            return Ok(None);
        }
        Self::of_each(divisors, factor).map(Some)
    }
}

impl Factors {
    /// Those of `f`, which the `powers` must multiply to but for an integer.
    pub fn by_product(f: &Poly, powers: Vec<(Irreducible, u64)>, context: &Context) -> Result<Self> {
        Self::checked(&Rationals, f, powers, context)
    }

    pub fn by_divisions(divided: impl Divided) -> Self {
        Self(divided.into_powers())
    }

    /// Those of the polynomial that `chain` began with, given a way to factor each of its parts in turn.
    pub fn by_parts(chain: Chain, factor: impl FnMut(Poly) -> Result<Self>) -> Result<Self> {
        Self::of_each(chain.into_parts(), factor)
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
}

impl<D> Factors<D> {
    /// Those of a constant.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    /// Those of the product of the `parts`. A multiplicity is at most a degree, which is below 2³¹, so none overflows.
    fn of_each<T>(parts: Vec<(T, u64)>, mut factor: impl FnMut(T) -> Result<Self>) -> Result<Self> {
        let mut all = Vec::new();
        for (part, times) in parts {
            let mut own = factor(part)?.0;
            own.iter_mut().for_each(|(_, power)| *power *= times);
            all.append(&mut own);
        }
        Ok(Self(all))
    }

    /// Those of the polynomial after `refine` has mapped each factor by one ring homomorphism and factored the result.
    /// The homomorphism may lead into another domain.
    pub fn refine<E>(self, refine: impl FnMut(Irreducible<D>) -> Result<Factors<E>>) -> Result<Factors<E>> {
        Factors::of_each(self.0, refine)
    }

    /// Those of the polynomial's image under an invertible change of variables.
    pub fn transform(self, mut change: impl FnMut(Poly) -> Result<Poly>) -> Result<Self> {
        self.transform_by(&mut change)
    }

    /// This is compiled once for each domain, and not for each change.
    fn transform_by(self, change: &mut dyn FnMut(Poly) -> Result<Poly>) -> Result<Self> {
        self.0.into_iter().map(|(g, power)| Ok((g.transform(&mut *change)?, power))).collect::<Result<_>>().map(Self)
    }

    /// Those of the polynomial times the monomial with these `exponents`.
    pub fn times_monomial(mut self, exponents: &[u32]) -> Self {
        let powers = exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
        self.0.extend(powers.map(|(i, &exponent)| (Irreducible::variable(exponents.len(), i), exponent.into())));
        self
    }

    /// The number of factors, each counted as often as it divides.
    pub fn count(&self) -> u64 {
        self.0.iter().map(|(_, power)| power).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Irreducible<D>, u64)> {
        self.0.iter()
    }

    pub fn into_powers(self) -> Vec<(Irreducible<D>, u64)> {
        self.0
    }
}

impl<D> From<Irreducible<D>> for Factors<D> {
    fn from(f: Irreducible<D>) -> Self {
        // Room for a few more, which most often follow, costs less than growing.
        let mut powers = Vec::with_capacity(8);
        powers.push((f, 1));
        Self(powers)
    }
}

/// The plain polynomials with their multiplicities. One may be there more than once.
impl<D> IntoIterator for Factors<D> {
    type Item = (Poly, u64);
    type IntoIter = std::vec::IntoIter<(Poly, u64)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().map(|(g, power)| (g.into_poly(), power)).collect::<Vec<_>>().into_iter()
    }
}
