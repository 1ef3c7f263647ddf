//! A number field ℚ(θ), for an algebraic integer θ, and exact arithmetic in it.

use std::sync::Mutex;

use dashu_int::IBig;

use super::{Element, Number, add_product};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::logarithmic::{Side, size};
use crate::modular::fractions::{Reconstruction, Sought};
use crate::modular::{Ring, dense, primes};
use crate::poly::{multiplicities, univariate};
use crate::{Rational, cast, integer, limits, logarithm};

pub(crate) struct Field {
    /// The minimal polynomial μ of θ.
    pub polynomial: Vec<IBig>,
    /// μ′(θ), whose product with any integer of the field is an [`Element`].
    pub derivative: Element,
    /// If no conjugate of γ is above 1, these bound the logarithms of the coefficients of μ′(θ)·γ.
    pub coefficient_bits: Vec<f64>,
    /// The traces of the powers of θ.
    traces: Vec<IBig>,
    /// The logarithm of a bound on the conjugates of θ.
    radius: f64,
    /// The last element that was inverted, and its inverse. The factors of one polynomial all need the same one.
    last_inverse: Mutex<(Element, Number)>,
}

impl Field {
    /// From a monic irreducible polynomial.
    pub fn new(polynomial: Vec<IBig>) -> Self {
        Self {
            derivative: univariate::derivative(&polynomial),
            coefficient_bits: lagrange_bounds(&polynomial),
            traces: power_sums(&polynomial),
            radius: fujiwara_bound(&polynomial),
            last_inverse: Mutex::new((vec![IBig::ONE], Number::one())),
            polynomial,
        }
    }

    pub fn rationals() -> Self {
        Self::new(vec![IBig::ZERO, IBig::ONE])
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub fn generator(&self) -> Number {
        Number::whole(self.reduce(vec![IBig::ZERO, IBig::ONE]))
    }

    /// The element that a polynomial in θ of any degree is.
    pub fn reduce(&self, mut element: Vec<IBig>) -> Element {
        while element.len() > self.degree()
            && let Some(top) = element.pop()
        {
            let low = element.len() - self.degree();
            let terms = element[low..].iter_mut().zip(&self.polynomial).filter(|(_, m)| !m.is_zero() && !top.is_zero());
            terms.for_each(|(c, m)| *c -= &top * m);
        }
        dense::trimmed(element)
    }

    pub fn times(&self, a: &[IBig], b: &[IBig]) -> Element {
        let mut product = Vec::new();
        add_product(&mut product, a, b);
        self.reduce(product)
    }

    pub fn multiply(&self, a: &Number, b: &Number) -> Number {
        Number::new(self.times(&a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }

    /// The logarithm of a bound on all the conjugates; minus infinity for zero.
    pub fn size(&self, element: &[IBig]) -> f64 {
        let terms =
            element.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, k)| size(c) + f64::from(k) * self.radius);
        terms.clone().fold(f64::NEG_INFINITY, f64::max) + logarithm::log2(terms.count().max(1) as f64) + 0.01
    }

    /// The inverse of a nonzero number.
    pub fn invert(&self, number: &Number, context: &Context) -> Result<Number> {
        let mut element = number.numerator.clone();
        let content = integer::remove_content(&mut element, 0);
        let scale = Rational::from_parts_signed(number.denominator.clone(), content);
        if element.len() == 1 {
            return Ok(Number::rational(&scale));
        }
        if let Some(last) = self.last_inverse.lock().ok().filter(|last| last.0 == element) {
            return Ok(last.1.scaled(&scale));
        }
        let inverse = self.invert_by_residues(&element, context)?;
        let scaled = inverse.scaled(&scale);
        if let Ok(mut last) = self.last_inverse.lock() {
            *last = (element, inverse);
        }
        Ok(scaled)
    }

    /// The inverse of a nonzero element, by rational reconstruction from its images, checked exactly.
    fn invert_by_residues(&self, element: &[IBig], context: &Context) -> Result<Number> {
        let mut reconstruction = Reconstruction::new(Sought::Fractions { times: 2 });
        primes::search(primes::fields(), context, |prime| {
            let modulus = dense::reduce(&prime, &self.polynomial);
            let Some(mut image) = dense::invert_modulo(&prime, &dense::reduce(&prime, element), &modulus) else {
                return Ok(None);
            };
            image.resize(self.degree(), 0);
            // This 1 comes back as the denominator.
            image.push(prime.one());
            let Some(mut numerator) = reconstruction.absorb(&prime, image) else { return Ok(None) };
            let denominator = numerator.pop().filter(|last| self.times(&numerator, element) == [last.clone()]);
            Ok(denominator.map(|denominator| Number::new(numerator, denominator)))
        })
    }

    /// A power, unless it would pass the limit on a number. The base is not zero if the exponent is negative.
    pub fn power(&self, base: &Number, exponent: &IBig, context: &Context) -> Result<Number> {
        let base = if integer::is_negative(exponent) { self.invert(base, context)? } else { base.clone() };
        let words = integer::Words::of(exponent);
        let mut power = Number::one();
        for bit in (0..integer::bits(exponent)).rev() {
            context.check()?;
            let bits = integer::height(&power.numerator).max(integer::bits(&power.denominator));
            if cast::product([2, bits, power.numerator.len()]) > limits::INTEGER_BITS as f64 {
                return Err(Error::Limit(format!(
                    "a number would pass the size limit of {} bits",
                    limits::INTEGER_BITS
                )));
            }
            power = self.multiply(&power, &power);
            if words.get(bit / 64) >> (bit % 64) & 1 == 1 {
                power = self.multiply(&power, &base);
            }
        }
        Ok(power)
    }

    pub fn trace(&self, number: &Number) -> Rational {
        Rational::from_parts_signed(self.integer_trace(&number.numerator), number.denominator.clone())
    }

    pub(super) fn integer_trace(&self, element: &[IBig]) -> IBig {
        element.iter().zip(&self.traces).map(|(c, trace)| c * trace).sum()
    }

    /// 1, the number, its square, and so on, `count` in all.
    pub fn powers(&self, number: &Number, count: usize, context: &Context) -> Result<Vec<Number>> {
        let mut powers = vec![Number::one()];
        while powers.len() < count {
            context.check()?;
            powers.push(self.multiply(&powers[powers.len() - 1], number));
        }
        Ok(powers)
    }

    /// The primitive minimal polynomial. The characteristic polynomial is a power of it.
    pub fn minimal_polynomial(&self, number: &Number, context: &Context) -> Result<Vec<IBig>> {
        let whole = Number::whole(number.numerator.clone());
        let traces: Vec<_> = self.powers(&whole, self.degree() + 1, context)?.iter().map(|n| self.trace(n)).collect();
        let parts = multiplicities::squarefree(from_traces(&traces), context)?;
        let [(minimal, _)] = &parts[..] else { return Err(Error::Internal("a characteristic polynomial is no power")) };
        let scaled = minimal.iter().zip(integer::powers(&number.denominator)).map(|(c, power)| c * power);
        Ok(univariate::primitive(scaled.collect()))
    }

    /// The number g of this field whose products with the powers of θ have these `traces`.
    pub fn with_traces(&self, traces: &[Rational], context: &Context) -> Result<Number> {
        let term = |(k, trace): (usize, &Rational)| Number::whole(self.polynomial[k + 1..].to_vec()).scaled(trace);
        let sum = traces.iter().enumerate().map(term).sum();
        Ok(self.multiply(&sum, &self.invert(&Number::whole(self.derivative.clone()), context)?))
    }
}

/// The logarithm of Fujiwara's bound on the roots of a monic polynomial.
fn fujiwara_bound(polynomial: &[IBig]) -> f64 {
    let terms = polynomial.iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
    1.001 + terms.map(|(c, k)| size(c) / f64::from(k)).fold(0.0, f64::max)
}

/// The logarithms of bounds on the coefficients of μ′(θ)·γ, if no conjugate of γ is above 1. By Lagrange's formula
/// that is the sum of the conjugates of γ·μ(z)/(z − θ).
fn lagrange_bounds(polynomial: &[IBig]) -> Vec<f64> {
    let degree = polynomial.len() - 1;
    if degree == 1 {
        return vec![0.0];
    }
    let [mut side, _] = Side::both(polynomial);
    let bound = |coefficient| {
        side.next = coefficient;
        side.bound()
    };
    (0..degree).map(bound).collect()
}

/// The power sums of the roots of a monic polynomial, below its degree, by Newton's identities.
fn power_sums(polynomial: &[IBig]) -> Vec<IBig> {
    let degree = polynomial.len() - 1;
    let mut sums = vec![IBig::from(degree)];
    for k in 1..degree {
        let known: IBig = (1..k).map(|i| &polynomial[degree - i] * &sums[k - i]).sum();
        sums.push(-(known + &polynomial[degree - k] * k));
    }
    sums
}

/// The monic polynomial whose roots, which are algebraic integers, have these power sums, by Newton's identities.
pub(crate) fn from_traces(traces: &[Rational]) -> Vec<IBig> {
    let mut falling = vec![IBig::ONE];
    for k in 1..traces.len() {
        let sum: IBig = (1..=k).map(|i| &falling[k - i] * traces[i].numerator()).sum();
        falling.push(-sum / k);
    }
    falling.reverse();
    falling
}
