//! The numbers of a field ℚ(θ), and what can be done with them that needs no knowledge of θ.

use std::iter::Sum;

use dashu_base::Gcd;
use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Ring, dense};
use crate::{Rational, cast, integer, limits};

/// A polynomial in θ over the integers, below the degree of the field, with no zero at the top.
pub(crate) type Element = Vec<IBig>;

/// An element over a positive integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    pub numerator: Element,
    pub denominator: IBig,
}

impl Number {
    pub fn new(numerator: Element, denominator: IBig) -> Self {
        let mut all = dense::trimmed(numerator);
        all.insert(0, denominator);
        integer::remove_content(&mut all, 0);
        Self { denominator: all.remove(0), numerator: all }
    }

    pub fn whole(numerator: Element) -> Self {
        Self { numerator: dense::trimmed(numerator), denominator: IBig::ONE }
    }

    pub fn rational(value: &Rational) -> Self {
        Self::new(vec![value.numerator().clone()], value.denominator().clone().into())
    }

    pub const ZERO: Self = Self { numerator: Vec::new(), denominator: IBig::ONE };

    pub fn one() -> Self {
        Self::whole(vec![IBig::ONE])
    }

    /// The least common multiple of the denominators.
    pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> IBig {
        let denominators = numbers.into_iter().map(|number| &number.denominator).filter(|own| !own.is_one());
        denominators.fold(IBig::ONE, |common, own| &common / (&common).gcd(own) * own)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_empty()
    }

    pub fn to_rational(&self) -> Option<Rational> {
        let numerator = self.numerator.first().cloned().unwrap_or_default();
        (self.numerator.len() < 2).then(|| Rational::from_parts_signed(numerator, self.denominator.clone()))
    }

    pub fn scaled(&self, by: &Rational) -> Self {
        Self::new(self.numerator.iter().map(|c| c * by.numerator()).collect(), &self.denominator * by.denominator())
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum: Element = self.numerator.iter().map(|c| c * &other.denominator).collect();
        add_product(&mut sum, &other.numerator, std::slice::from_ref(&self.denominator));
        Self::new(sum, &self.denominator * &other.denominator)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(&Rational::NEG_ONE))
    }

    /// The power to the absolute value of the `exponent`, unless it would pass the limit on a number.
    pub fn power(
        &self,
        exponent: &IBig,
        multiply: &dyn Fn(&Self, &Self) -> Result<Self>,
        context: &Context,
    ) -> Result<Self> {
        let words = integer::Words::of(exponent);
        let mut power = Self::one();
        for bit in (0..integer::bits(exponent)).rev() {
            context.check()?;
            let bits = integer::height(&power.numerator).max(integer::bits(&power.denominator));
            if cast::product([2, bits, power.numerator.len()]) > limits::INTEGER_BITS as f64 {
                return Err(Error::Limit(format!(
                    "a number would pass the size limit of {} bits",
                    limits::INTEGER_BITS
                )));
            }
            power = multiply(&power, &power)?;
            if words.get(bit / 64) >> (bit % 64) & 1 == 1 {
                power = multiply(&power, self)?;
            }
        }
        Ok(power)
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| sum.plus(&term)).unwrap_or(Self::ZERO)
    }
}

/// Adds the product of two polynomials in θ to `sum`, and reduces nothing.
pub(crate) fn add_product(sum: &mut Vec<IBig>, a: &[IBig], b: &[IBig]) {
    sum.resize(sum.len().max((a.len() + b.len()).saturating_sub(1)), IBig::ZERO);
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        sum[i..].iter_mut().zip(b).filter(|(_, b)| !b.is_zero()).for_each(|(sum, b)| *sum += a * b);
    }
}

/// The value of an element in a ring where θ is `root`.
pub(crate) fn value_at<R: Ring>(ring: &R, element: &[IBig], root: &R::Elem) -> R::Elem {
    element.iter().rev().fold(R::Elem::default(), |value, c| ring.add(&ring.mul(&value, root), &ring.reduce(c)))
}
