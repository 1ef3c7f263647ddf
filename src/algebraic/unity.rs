//! The field of some roots of unity and cosines, which is no larger than they make it.
//!
//! The roots of unity of order n generate a *cyclotomic field* of degree φ(n), and their cosines its real half. Two
//! such fields whose orders share a factor generate that of their least common multiple, which is real if both are.
//! Fields of coprime orders are linearly disjoint. So each keeps its minimal polynomial over the others, and nothing is
//! factored. An order is never twice an odd number, since the roots of such an order are the negatives of others.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::radicals::Radicals;
use super::tower::degree_limit;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Number, add_product};
use crate::rational::univariate::cyclotomic::{self, totient};
use crate::sort::Arrange;
use crate::{Rational, integer, limits};

/// A higher order gives a real field past the limit, since φ(n) is at least √(n/2).
const HIGHEST_ORDER: usize = 8 * limits::FIELD_DEGREE.pow(2);

/// The point of the unit circle after this `share` of a whole turn, or only its real part.
pub(crate) struct Turn {
    pub share: Rational,
    pub is_real: bool,
}

/// A [`Turn`] as a power of ζ = exp(2πi/order), up to its sign.
pub(super) struct Power {
    /// The field that it generates.
    field: CyclotomicField,
    exponent: usize,
    is_negated: bool,
}

/// The field of ζ = exp(2πi/`order`), or if it `is_real` that of ζ + 1/ζ. That number is its generator.
#[derive(Clone, Copy)]
pub(super) struct CyclotomicField {
    pub order: usize,
    pub is_real: bool,
}

/// The values in a tower of the powers of the ζ of one field.
pub(super) struct PowerTable {
    field: CyclotomicField,
    /// ζᵏ for each k below the order, or in a real field ζᵏ + 1/ζᵏ.
    values: Vec<Number>,
}

impl Power {
    pub fn of(turn: &Turn) -> Result<Self> {
        let is_negated = turn.share.denominator().trailing_zeros() == Some(1);
        let share = &turn.share + Rational::from(u8::from(is_negated)) / Rational::from(2);
        let order = usize::try_from(share.denominator()).ok().filter(|&order| order <= HIGHEST_ORDER);
        let order = order.ok_or_else(degree_limit)?;
        let exponent = usize::try_from(share.numerator().rem_euclid(IBig::from(order))).unwrap_or_default();
        Ok(Self { field: CyclotomicField { order, is_real: turn.is_real }, exponent, is_negated })
    }

    /// Its value, from the `tables` of the [fields](CyclotomicField::disjoint) that hold it and others.
    pub fn value(&self, tables: &[PowerTable]) -> Number {
        let sign = if self.is_negated { Rational::NEG_ONE } else { Rational::ONE };
        let Some(PowerTable { field, values }) = tables.iter().find(|table| table.field.meets(self.field)) else {
            return Number::rational(&sign);
        };
        let exponent = self.exponent * (field.order / self.field.order);
        let half = &sign / Rational::from(2);
        match (field.is_real, self.field.is_real) {
            (true, _) => values[exponent].scaled(&half),
            (false, true) => values[exponent].plus(&values[field.order - exponent]).scaled(&half),
            (false, false) => values[exponent].scaled(&sign),
        }
    }
}

impl CyclotomicField {
    /// Fields of coprime orders that together are the field of these `powers`, the largest first.
    pub fn disjoint(powers: &[Power], context: &Context) -> Result<Vec<Self>> {
        let mut fields: Vec<Self> = Vec::new();
        for power in powers.iter().filter(|power| power.field.order > 1) {
            context.check()?;
            let met = fields.extract_if(.., |field| field.meets(power.field));
            let joined = met.fold(power.field, Self::joined);
            fields.push(joined);
            if fields.iter().map(|field| field.degree()).product::<usize>() > limits::FIELD_DEGREE {
                return Err(degree_limit());
            }
        }
        fields.arrange_by_key(|field| std::cmp::Reverse(field.degree()));
        Ok(fields)
    }

    fn common_order(self, other: Self) -> usize {
        integer::gcd(self.order as u64, other.order as u64).narrow()
    }

    fn meets(self, other: Self) -> bool {
        self.common_order(other) > 1
    }

    fn joined(self, other: Self) -> Self {
        Self { order: self.order / self.common_order(other) * other.order, is_real: self.is_real && other.is_real }
    }

    fn degree(self) -> usize {
        totient(self.order) / if self.is_real { 2 } else { 1 }
    }

    /// That of the generator. The cyclotomic polynomial is symmetric, so over its middle power of ζ it is a combination
    /// of the sums ζᵏ + 1/ζᵏ, and those are Chebyshev's polynomials in ζ + 1/ζ.
    pub fn minimal_polynomial(self, context: &Context) -> Result<Vec<IBig>> {
        let overflow = Error::Internal("a cyclotomic polynomial of a low order overflows");
        let whole = cyclotomic::polynomial(self.order, context)?.ok_or(overflow)?;
        if !self.is_real {
            return Ok(whole.into_iter().map(IBig::from).collect());
        }
        let middle = self.degree();
        let mut minimal = vec![IBig::from(whole[middle])];
        let mut previous = vec![IBig::from(2)];
        let mut current = vec![IBig::ZERO, IBig::ONE];
        for &c in &whole[middle + 1..] {
            add_product(&mut minimal, &[c.into()], &current);
            let mut next = [&[IBig::ZERO], &current[..]].concat();
            add_product(&mut next, &[IBig::NEG_ONE], &previous);
            previous = std::mem::replace(&mut current, next);
        }
        Ok(minimal)
    }

    /// The table for a tower in which the generator is this number.
    pub fn table(self, generator: &Number, radicals: &Radicals, context: &Context) -> Result<PowerTable> {
        let first = Number::whole(vec![if self.is_real { 2 } else { 1 }.into()]);
        let mut values = vec![first, generator.clone()];
        for k in 2..self.order {
            let product = radicals.multiply(generator, &values[k - 1], context)?;
            values.push(if self.is_real { product.minus(&values[k - 2]) } else { product });
        }
        Ok(PowerTable { field: self, values })
    }
}
