//! A number field ℚ(θ), for an algebraic integer θ, and exact arithmetic in it.

use std::sync::Mutex;

use dashu_int::IBig;

use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::logarithmic::{Side, size};
use crate::modular::primes::{self, Remainders};
use crate::modular::{dense, fractions};
use crate::poly::{Poly, extension, multiplicities, univariate};
use crate::{Rational, integer, limits, logarithm};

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

    pub fn one() -> Self {
        Self::whole(vec![IBig::ONE])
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
}

/// Adds the product of two polynomials in θ to `sum`, and reduces nothing.
pub(crate) fn add_product(sum: &mut Vec<IBig>, a: &[IBig], b: &[IBig]) {
    sum.resize(sum.len().max((a.len() + b.len()).saturating_sub(1)), IBig::ZERO);
    for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        sum[i..].iter_mut().zip(b).filter(|(_, b)| !b.is_zero()).for_each(|(sum, b)| *sum += a * b);
    }
}

pub(crate) struct Field {
    /// The minimal polynomial μ of θ, and μ′(θ), whose product with any integer of the field is an [`Element`].
    pub polynomial: Vec<IBig>,
    pub(crate) slope: Element,
    /// The traces of the powers of θ.
    traces: Vec<IBig>,
    /// The logarithm of a bound on the conjugates of θ.
    radius: f64,
    /// If no conjugate of γ is above 1, these bound the logarithms of the coefficients of μ′(θ)·γ.
    pub(crate) spread: Vec<f64>,
    /// The last inverse found. The factors of one polynomial all need the same one.
    inverse: Mutex<(Element, Number)>,
}

impl Field {
    /// From a monic irreducible polynomial.
    pub fn new(polynomial: Vec<IBig>) -> Self {
        let degree = polynomial.len() - 1;
        let mut traces = vec![IBig::from(degree)];
        for k in 1..degree {
            let sum: IBig = (1..k).map(|i| &polynomial[degree - i] * &traces[k - i]).sum();
            traces.push(-(sum + &polynomial[degree - k] * k));
        }
        // Fujiwara's bound.
        let terms = polynomial.iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
        let radius = 1.001 + terms.map(|(c, k)| size(c) / f64::from(k)).fold(0.0, f64::max);
        // By Lagrange's formula, μ′(θ)·γ is the sum of the conjugates of γ·μ(z)/(z − θ).
        let [mut side, _] = Side::both(&polynomial);
        let bound = |next| {
            side.next = next;
            if degree > 1 { side.bound() } else { 0.0 }
        };
        let (spread, slope) = ((0..degree).map(bound).collect(), univariate::derivative(&polynomial));
        Self { polynomial, slope, traces, radius, spread, inverse: Mutex::new((vec![IBig::ONE], Number::one())) }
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

    pub fn reduce(&self, element: Vec<IBig>) -> Element {
        dense::trimmed(if element.len() > self.degree() {
            extension::reduce(&self.polynomial, element)
        } else {
            element
        })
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
    pub(crate) fn size(&self, element: &[IBig]) -> f64 {
        let terms =
            element.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, k)| size(c) + f64::from(k) * self.radius);
        terms.clone().fold(f64::NEG_INFINITY, f64::max) + logarithm::log2(terms.count().max(1) as f64) + 0.01
    }

    /// The inverse of a nonzero number, from its residues, checked exactly.
    pub fn invert(&self, number: &Number, context: &Context) -> Result<Number> {
        let mut element = number.numerator.clone();
        let content = integer::remove_content(&mut element, 0);
        let scale = Rational::from_parts_signed(number.denominator.clone(), content);
        if element.len() == 1 {
            return Ok(Number::rational(&scale));
        }
        if let Some(last) = self.inverse.lock().ok().filter(|last| last.0 == element) {
            return Ok(last.1.scaled(&scale));
        }
        // The 1 at the end comes back as the denominator.
        let mut remainders = Remainders::new(self.degree() + 1);
        for (count, field) in (1usize..).zip(primes::fields()) {
            context.check()?;
            let [image, modulus] = [&element, &self.polynomial].map(|f| dense::reduce(&field, f));
            let Some(mut inverse) = dense::invert_modulo(&field, &image, &modulus) else { continue };
            inverse.resize(self.degree(), 0);
            remainders.absorb(&field, inverse.into_iter().chain([field.encode(1)]));
            if count.is_multiple_of(count.next_power_of_two().div_ceil(4))
                && let Some(mut values) = fractions::integers(&remainders, IBig::ONE)
                && let Some(denominator) = values.pop().filter(|d| self.times(&values, &element) == [d.clone()])
            {
                let inverse = Number::new(values, denominator);
                self.inverse.lock().iter_mut().for_each(|last| **last = (element.clone(), inverse.clone()));
                return Ok(inverse.scaled(&scale));
            }
        }
        Err(Error::Internal("the primes ran out"))
    }

    /// A power, unless it would pass the limit on a number. The base is not zero if the exponent is negative.
    pub fn power(&self, base: &Number, exponent: &IBig, context: &Context) -> Result<Number> {
        let base = if integer::is_negative(exponent) { self.invert(base, context)? } else { base.clone() };
        let (words, mut power) = (integer::Words::of(exponent), Number::one());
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
        let sum = number.numerator.iter().zip(&self.traces).map(|(c, trace)| c * trace).sum();
        Rational::from_parts_signed(sum, number.denominator.clone())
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
        let sum = traces.iter().enumerate().map(term).fold(Number::whole(Vec::new()), |sum, term| sum.plus(&term));
        Ok(self.multiply(&sum, &self.invert(&Number::whole(self.slope.clone()), context)?))
    }

    /// The same polynomial with each coefficient reduced.
    pub fn reduce_terms(&self, f: Poly, context: &Context) -> Result<Poly> {
        if f.terms().all(|(exponents, _)| (exponents[f.arity() - 1] as usize) < self.degree()) {
            return Ok(f);
        }
        let mut reduced = Poly::zero(f.arity());
        for (exponents, element) in extension::elements(&f) {
            context.check()?;
            extension::push(&mut reduced, exponents, self.reduce(element));
        }
        Ok(reduced)
    }

    /// The product of powers of polynomials over the field.
    pub fn product(&self, arity: usize, powers: &[(Poly, u64)], context: &Context) -> Result<Poly> {
        let (plain, mut others): (Vec<_>, Vec<_>) = powers.iter().cloned().partition(|(f, _)| is_rational(f));
        let times = |f: &Poly, g: &Poly| self.reduce_terms(f.multiply(g, context)?, context);
        let mut product = Poly::constant(arity, IBig::ONE);
        others.sort_by_key(|(f, _)| std::cmp::Reverse(f.len()));
        for (f, exponent) in others {
            // Squaring pays while the powers stay dense, and is the only way to a huge exponent.
            let (mut base, mut left) = (f, exponent);
            while left > 0 {
                let is_squared = left > 8;
                if !is_squared || left % 2 == 1 {
                    product = times(&product, &base)?;
                }
                (base, left) = if is_squared { (times(&base, &base)?, left / 2) } else { (base, left - 1) };
            }
        }
        product.multiply(&Poly::product_of_powers(arity, &plain, context)?, context)
    }
}

/// Whether the generator does not occur.
pub(crate) fn is_rational(f: &Poly) -> bool {
    f.terms().all(|(exponents, _)| exponents[f.arity() - 1] == 0)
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
