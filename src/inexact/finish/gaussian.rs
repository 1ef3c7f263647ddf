//! Exact polynomials with complex rational coefficients.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::Complex;
use crate::poly::{Poly, extension};
use crate::{Rational, integer};

/// Its real and imaginary parts.
pub(crate) type GaussianRational = [Rational; 2];

pub(crate) const ZERO: GaussianRational = [Rational::ZERO, Rational::ZERO];
pub(crate) const ONE: GaussianRational = [Rational::ONE, Rational::ZERO];

/// The number times 2^`bits`, where a power that is not whole is rounded to a double.
pub(crate) fn shifted(c: Complex, bits: f64) -> GaussianRational {
    let power = power_of_two(cast::whole(bits.floor()));
    [c.re, c.im].map(|part| Rational::try_from(part * (bits - bits.floor()).exp2()).unwrap_or_default() * &power)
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

    /// The number of variables, the unit aside.
    pub fn arity(&self) -> usize {
        self.numerator.arity() - 1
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

    /// The difference, over the product of the denominators.
    pub fn minus(&self, other: Self) -> Self {
        let denominator = &self.denominator * &other.denominator;
        let parts = [
            self.numerator.clone().scaled(&other.denominator.into()),
            other.numerator.scaled(&-IBig::from(self.denominator.clone())),
        ];
        Self { numerator: Poly::sum(self.numerator.arity(), parts), denominator }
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
    pub fn product(factors: &[(Self, u32)], context: &Context) -> Result<Self> {
        match factors {
            [(only, power)] => only.power(*power, context),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                Self::product(left, context)?.multiply(&Self::product(right, context)?, context)
            }
        }
    }

    /// The squared size of each coefficient of the numerator, the highest term first.
    pub fn squares(&self) -> Vec<(&[u32], UBig)> {
        let square = |parts: Vec<IBig>| parts.iter().map(IBig::sqr).sum();
        extension::elements(&self.numerator).map(|(exponents, parts)| (exponents, square(parts))).collect()
    }

    /// The base-two logarithm of the size of each coefficient, the highest term first.
    pub fn heights(&self) -> Vec<(Vec<u32>, f64)> {
        let below = integer::log2(&self.denominator.clone().into());
        let height = |parts: Vec<IBig>| {
            let larger = parts.iter().map(integer::log2).fold(f64::MIN, f64::max);
            let squares: f64 = parts.iter().map(|part| (2.0 * (integer::log2(part) - larger)).exp2()).sum();
            larger + squares.log2() / 2.0 - below
        };
        extension::elements(&self.numerator).map(|(exponents, parts)| (exponents.to_vec(), height(parts))).collect()
    }
}
