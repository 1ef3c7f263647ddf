//! Exact products, quotients and powers of sparse polynomials.
//!
//! Divisors that are [`conjugates`] are multiplied together first. Then few terms with small coefficients go the
//! [`short`] way, with no planning, and a few such terms times wide ones are summed as [`multiples`]. All else is a [`run`] of steps, each of which [`plan`] gives to the cheapest of
//! three methods: a product for each pair of terms on a [`sheet`], one transform after [`kronecker`]'s substitution, or
//! values on a [`grid`]. Every answer is proved, and none rests on chance.

mod compact;
mod conjugates;
mod digits;
mod grid;
mod image;
mod interpolation;
mod keys;
mod kronecker;
mod long_division;
mod multiples;
mod pairs;
mod plan;
mod power;
mod products;
mod region;
mod residues;
mod row_division;
mod run;
mod schedule;
mod shape;
mod sheet;
mod short;
mod sums;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use super::Poly;
use crate::context::Context;
use crate::error::Result;
use crate::sort::Arrange;
use crate::{integer, limits};
pub(crate) use compact::{Compact, Outline};
use shape::Quotient;

impl Poly {
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        run::multiply(self, other, context)
    }

    /// The quotient by a nonzero polynomial, if the division is exact over the integers.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        self.divide_by_powers(&[(divisor, 1)], context)
    }

    /// The quotient by the product of the powers of nonzero polynomials, if the division is exact over the integers.
    pub fn divide_by_powers(&self, divisors: &[(&Self, u64)], context: &Context) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let Some(is_all) = self.leaves_a_constant(divisors) else { return Ok(None) };
        self.quotient(divisors, is_all, context)
    }

    /// Whether this is the product of the powers.
    pub fn is_product_of(&self, factors: &[(&Self, u64)], context: &Context) -> Result<bool> {
        let vanishes = factors.iter().any(|&(factor, power)| factor.is_zero() && power > 0);
        if vanishes || self.is_zero() {
            return Ok(vanishes && self.is_zero());
        }
        if let [(only, 1)] = factors {
            return Ok(self == *only);
        }
        Ok(self.leaves_a_constant(factors) == Some(true)
            && self.quotient(factors, true, context)?.is_some_and(|rest| rest.coefficients() == [IBig::ONE]))
    }

    /// Whether a quotient would be a constant, by the first terms; nothing if they or the powers rule one out.
    fn leaves_a_constant(&self, divisors: &[(&Self, u64)]) -> Option<bool> {
        let divisors = || divisors.iter().filter(|&&(_, power)| power > 0);
        let (mut bits, mut is_all) = (integer::bits(&self.coefficients()[0]) as u64, true);
        for &(divisor, power) in divisors() {
            bits = bits.checked_sub(power.checked_mul(integer::bits(&divisor.coefficients()[0]) as u64 - 1)?)?;
            // Hajós's lemma: a nonzero root has a multiplicity below the number of terms.
            if divisor.len() > 1 && power >= self.len() as u64 {
                return None;
            }
        }
        for (variable, &exponent) in self.exponents(0).iter().enumerate() {
            let left = divisors().try_fold(u64::from(exponent), |left, (divisor, power)| {
                left.checked_sub(power.checked_mul(divisor.exponents(0)[variable].into())?)
            });
            is_all &= left? == 0;
        }
        Some(is_all)
    }

    /// [`Poly::divide_by_powers`], after [`Poly::leaves_a_constant`] has said `is_all`.
    fn quotient(&self, divisors: &[(&Self, u64)], is_all: bool, context: &Context) -> Result<Option<Self>> {
        // A power of a monomial is one divisor, however high it is.
        let mut monomials = Vec::new();
        for &(divisor, power) in divisors.iter().filter(|&&(divisor, power)| divisor.len() == 1 && power > 1) {
            limits::check_memory(((monomials.len() + 1) * self.arity() * size_of::<u32>()) as f64, "the divisors")?;
            monomials.push(divisor.power(power, context)?);
        }
        let others = divisors.iter().copied().filter(|&(divisor, power)| power == 1 || power > 1 && divisor.len() > 1);
        let mut divisors: Vec<_> = monomials.iter().map(|monomial| (monomial, 1)).chain(others).collect();
        if divisors.is_empty() {
            return Ok(Some(self.clone()));
        }
        divisors.arrange_by_key(|(divisor, _)| divisor.len());
        let products = conjugates::take_products(self, &mut divisors, context)?;
        plan::order(&mut divisors, self.len());
        divisors.splice(..0, products.iter().map(|(product, power)| (product, *power)));
        match short::divide(self, &divisors, is_all, context)? {
            Quotient::Exact(quotient) => Ok(Some(quotient)),
            Quotient::Inexact => Ok(None),
            Quotient::Undecided if is_all => run::constant_quotient(self, &divisors, context),
            Quotient::Undecided => run::divide(self, &divisors, context),
        }
    }
}
