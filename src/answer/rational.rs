//! The answer over the rationals, which is made of checked [`Factors`] alone.

use std::borrow::Cow;
use std::num::Wrapping;
use std::sync::Arc;

use dashu_int::UBig;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::poly::Poly;
use crate::proof::Factors;
use crate::{Method, Options, Polynomial, Product, Rational, integer, rational};

/// An irreducible factor and the power to which it divides the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Primitive over the integers, with a positive leading coefficient, in the input's variables.
    pub polynomial: Polynomial,
    /// At least 1.
    pub multiplicity: u64,
}

/// A constant times powers of distinct irreducible polynomials: the same for every method, seed and thread count.
#[derive(Clone, Debug)]
pub struct Factorization {
    variables: Arc<[String]>,
    constant: Rational,
    factors: Vec<Factor>,
    methods: Vec<Method>,
}

/// The first and last terms of a polynomial, modulo 2⁶⁴: a sum over the exponents, and the coefficient.
///
/// The exact check may have been made in other variables. Comparing these guards the way back at no cost, and with
/// debug assertions the factors are multiplied out again.
#[derive(PartialEq)]
struct Ends([[Wrapping<u64>; 2]; 2]);

impl Ends {
    fn of(f: &Poly) -> Self {
        Self([0, f.len() - 1].map(|term| {
            let sum =
                f.exponents(term).iter().fold(Wrapping(0), |sum, &e| sum * Wrapping(0x9e37_79b9) + Wrapping(e.into()));
            let coefficient = &f.coefficients()[term];
            let size = Wrapping(integer::Words::of(coefficient).get(0));
            [sum, if integer::is_negative(coefficient) { -size } else { size }]
        }))
    }

    fn of_product<'a>(powers: impl Iterator<Item = (&'a Poly, u64)>) -> Self {
        let mut all = [[Wrapping(0), Wrapping(1)]; 2];
        for (factor, power) in powers {
            for (all, [sum, coefficient]) in all.iter_mut().zip(Self::of(factor).0) {
                *all = [all[0] + sum * Wrapping(power), all[1] * Wrapping(coefficient.0.wrapping_pow(power.narrow()))];
            }
        }
        Self(all)
    }
}

impl Options {
    /// Factors a [`Polynomial`](crate::Polynomial) or an unexpanded [`Product`] over the rationals.
    pub fn factor(&self, input: impl Into<Product>) -> Result<Factorization> {
        factor_product(input.into(), &Context::new(self))
    }
}

pub(crate) fn factor_product(input: Product, context: &Context) -> Result<Factorization> {
    context.progress("reducing", 0, 0)?;
    Factorization::accept(input, |piece| rational::factors_of(Cow::Owned(piece), context), context)
}

impl Factorization {
    /// Gathers the factors that `find` gives for each primitive piece of `input`.
    pub(crate) fn accept(input: Product, find: impl Fn(Poly) -> Result<Factors>, context: &Context) -> Result<Self> {
        let Product { variables, mut constant, mut pieces } = input;
        pieces.retain(|&(_, power)| power > 0);
        if constant.is_zero() || pieces.iter().any(|(piece, _)| piece.is_zero()) {
            constant = Rational::ZERO;
            pieces.clear();
        }
        let mut found = Vec::new();
        for (mut piece, power) in pieces {
            constant *= Rational::from(integer::power(&piece.remove_content(), power, context)?);
            let (expected, copy) = (Ends::of(&piece), cfg!(debug_assertions).then(|| piece.clone()));
            let (first, factors) = (found.len(), find(piece)?.into_powers());
            context.progress("checking the product", 0, 0)?;
            found.extend(
                factors.into_iter().map(|(factor, multiplicity)| (factor.into_poly().primitive(), multiplicity)),
            );
            let powers = || found[first..].iter().map(|(factor, multiplicity)| (factor, *multiplicity));
            let is_product = |copy: Poly| copy.is_product_of(&powers().collect::<Vec<_>>(), context);
            if Ends::of_product(powers()) != expected || !copy.map_or(Ok(true), is_product)? {
                return Err(Error::Internal("the factors do not multiply back"));
            }
            for (_, multiplicity) in &mut found[first..] {
                *multiplicity = multiplicity.checked_mul(power).ok_or_else(limits::too_often)?;
            }
        }
        Poly::sort_canonically(&mut found);
        let mut factors: Vec<Factor> = Vec::with_capacity(found.len());
        for (factor, multiplicity) in found {
            match factors.last_mut().filter(|last| last.polynomial.numerator == factor) {
                Some(last) => {
                    last.multiplicity = last.multiplicity.checked_add(multiplicity).ok_or_else(limits::too_often)?
                }
                None => factors
                    .push(Factor { polynomial: Polynomial::new(variables.clone(), factor, UBig::ONE), multiplicity }),
            }
        }
        Ok(Self { variables, constant, factors, methods: context.methods() })
    }

    /// The input's variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The rational constant; zero for the zero polynomial.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The factors, by total degree, then by the number of terms, then by the terms.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The methods that produced a factor; none if the reductions and one fibre settled it.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }
}

/// Equal answers may come from different methods.
impl PartialEq for Factorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors
    }
}

impl Eq for Factorization {}

impl<'a> IntoIterator for &'a Factorization {
    type Item = &'a Factor;
    type IntoIter = std::slice::Iter<'a, Factor>;

    fn into_iter(self) -> Self::IntoIter {
        self.factors.iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::tests::poly;

    #[test]
    fn a_wrong_product_is_refused() {
        let accept = |factors: &[(&str, u64)]| {
            let context = Context::default();
            let proved =
                |text| rational::factors_of(Cow::Owned(poly(text)), &context).unwrap().into_powers().remove(0).0;
            let find = |f: Poly| {
                Factors::by_product(&f, factors.iter().map(|&(text, power)| (proved(text), power)).collect(), &context)
            };
            Factorization::accept("x^2 - y^2".parse().unwrap(), find, &Context::default())
        };
        assert!(accept(&[("x - y", 1), ("x + y", 1)]).is_ok());
        for wrong in [&[("x - y", 2)][..], &[("x - y", 1)], &[("x - y", 1), ("x + y + 1", 1)], &[]] {
            assert!(matches!(accept(wrong), Err(Error::Internal(_))), "{wrong:?}");
        }
    }
}
