//! Exact polynomials with complex rational coefficients, and the distance of a product from one of them.
//!
//! This is the proof: [`Residual`] uses integers alone.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use crate::approx::Real;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::sparse::{Sparse, Sum};
use crate::inexact::numerics::{Complex, ONE};
use crate::poly::{Poly, extension};
use crate::{Rational, integer};

/// Its real and imaginary parts.
pub(crate) type GaussianRational = [Rational; 2];

pub(crate) fn number(c: Complex) -> GaussianRational {
    [c.re, c.im].map(|part| Rational::try_from(part).unwrap_or_default())
}

pub(crate) fn times([a, b]: &GaussianRational, [c, d]: &GaussianRational) -> GaussianRational {
    [a * c - b * d, a * d + b * c]
}

pub(crate) fn inverse([a, b]: &GaussianRational) -> GaussianRational {
    let norm = a * a + b * b;
    [a / &norm, -b / &norm]
}

/// The base-two logarithm of the absolute value.
pub(crate) fn log2(value: &Rational) -> f64 {
    integer::log2(value.numerator()) - integer::log2(&value.denominator().clone().into())
}

/// 2 to this power.
pub(crate) fn power_of_two(exponent: i64) -> Rational {
    let power = Rational::from(UBig::ONE << exponent.unsigned_abs().narrow::<usize>());
    if exponent < 0 { Rational::ONE / power } else { power }
}

/// The last variable of the numerator is the imaginary unit, and has degree at most 1.
#[derive(Clone, Debug)]
pub(crate) struct Exact {
    pub numerator: Poly,
    pub denominator: UBig,
}

impl Exact {
    /// Powers of the last variable are reduced.
    pub fn new(numerator: Poly, denominator: UBig) -> Self {
        let (arity, unit) = (numerator.arity(), numerator.arity() - 1);
        if numerator.terms().all(|(e, _)| e[unit] < 2) {
            return Self { numerator, denominator };
        }
        let numerator = numerator.map_coefficients(|e, c| if e[unit] % 4 < 2 { c } else { -c });
        let reduce = |old: &[u32], new: &mut [u32]| {
            new.copy_from_slice(old);
            new[unit] %= 2;
        };
        Self { numerator: numerator.map_exponents(arity, reduce), denominator }
    }

    /// From exponents in so many variables, the unit aside.
    pub fn from_terms<'a>(
        arity: usize,
        terms: impl Iterator<Item = (&'a [u32], &'a GaussianRational)> + Clone,
    ) -> Self {
        let denominators = terms.clone().flat_map(|(_, number)| number).map(Rational::denominator);
        let common = denominators.fold(UBig::ONE, |common, own| &common / (&common).gcd(own) * own);
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (own, number) in terms {
            for (part, power) in number.iter().zip(0..).filter(|(part, _)| !part.is_zero()) {
                exponents.extend(own.iter().chain([&power]));
                coefficients.push(part.numerator() * (&common / part.denominator()));
            }
        }
        Self { numerator: Poly::from_terms(arity + 1, exponents, coefficients), denominator: common }
    }

    pub fn is_real(&self) -> bool {
        self.numerator.terms().all(|(e, _)| e[e.len() - 1] == 0)
    }

    /// The terms, the highest first.
    pub fn terms(&self) -> Vec<(Vec<u32>, GaussianRational)> {
        let number = |parts: Vec<IBig>| {
            let mut parts = parts.into_iter().map(|part| Rational::from_parts(part, self.denominator.clone()));
            std::array::from_fn(|_| parts.next().unwrap_or_default())
        };
        extension::elements(&self.numerator).map(|(exponents, parts)| (exponents.to_vec(), number(parts))).collect()
    }

    /// Doubles, the largest near 1, and the exact number that they are to be multiplied by.
    pub fn approximate(&self) -> (Sparse, Rational) {
        let (height, arity) = (self.numerator.height().narrow::<i64>(), self.numerator.arity() - 1);
        let mut sum = Sum::new(arity);
        for (exponents, c) in self.numerator.terms() {
            let size = f64::from_integer(c, -height, 0);
            sum.add(&exponents[..arity], [ONE, Complex::I][exponents[arity] as usize] * size);
        }
        (sum.poly, power_of_two(height) / Rational::from(self.denominator.clone()))
    }

    fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        Ok(Self::new(self.numerator.multiply(&other.numerator, context)?, &self.denominator * &other.denominator))
    }

    fn power(&self, exponent: u32, context: &Context) -> Result<Self> {
        let mut power = self.clone();
        for bit in (0..exponent.bit_len().saturating_sub(1)).rev() {
            power = power.multiply(&power, context)?;
            if exponent.bit(bit) {
                power = power.multiply(self, context)?;
            }
        }
        Ok(power)
    }

    /// The product of one or more factors, each to a positive power.
    fn product(factors: &[(Self, u32)], context: &Context) -> Result<Self> {
        match factors {
            [(only, power)] => only.power(*power, context),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Self::product(left, context)?.multiply(&Self::product(right, context)?, context)
            }
        }
    }

    /// The sum of the squares of the numerator's coefficients.
    fn squares(&self) -> UBig {
        self.numerator.coefficients().iter().fold(UBig::ZERO, |sum, c| sum + c.sqr())
    }
}

/// A nonzero polynomial less a product.
pub(crate) struct Residual {
    pub difference: Exact,
    /// The square of the distance is `above` over `below`.
    above: UBig,
    below: UBig,
}

impl Residual {
    pub fn of(f: &Exact, factors: &[(Exact, u32)], context: &Context) -> Result<Self> {
        let product = Exact::product(factors, context)?;
        let denominator = &f.denominator * &product.denominator;
        let below = f.squares() * product.denominator.sqr();
        let parts = [
            f.numerator.clone().scaled(&product.denominator.into()),
            product.numerator.scaled(&-IBig::from(f.denominator.clone())),
        ];
        let difference = Exact { numerator: Poly::sum(f.numerator.arity(), parts), denominator };
        context.check()?;
        Ok(Self { above: difference.squares(), below, difference })
    }

    pub fn is_within(&self, distance: &Rational) -> bool {
        &self.above * distance.denominator().sqr() <= &self.below * distance.numerator().sqr()
    }

    /// The base-two logarithm of the distance, roughly.
    pub fn log2(&self) -> f64 {
        let [above, below] = [&self.above, &self.below].map(|part| integer::log2(&part.clone().into()));
        (above - below) / 2.0
    }
}
