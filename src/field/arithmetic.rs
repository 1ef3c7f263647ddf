//! A number field ℚ(θ), for an algebraic integer θ, and exact arithmetic in it.

use std::sync::{Mutex, OnceLock};

use dashu_int::IBig;

use super::frame::size_of_sum;
use super::{DegreeOnePrime, Element, Frame, Integral, Number, add_product};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::lifting::logarithmic::{Side, size};
use crate::modular::fractions::{Reconstruction, Sought};
use crate::modular::{Ring, dense, primes};
use crate::poly::{multiplicities, univariate};
use crate::{Rational, integer};

/// From this degree on, the lattice of an ideal costs more than all the rest of a small task.
const LARGE_DEGREE: usize = 17;

pub(crate) struct Field {
    /// The minimal polynomial μ of θ.
    pub polynomial: Vec<IBig>,
    /// μ′(θ), whose product with any integer of the field is an [`Element`].
    pub derivative: Element,
    /// If no conjugate of γ is above 1, these bound the logarithms of the coefficients of μ′(θ)·γ.
    pub coefficient_bits: Vec<f64>,
    /// None if there are no better integers to measure in than the powers of θ.
    pub(super) frame: Option<Frame>,
    /// The traces of the powers of θ.
    traces: Vec<IBig>,
    /// The logarithm of a bound on the conjugates of θ.
    pub(super) radius: f64,
    /// The last element that was inverted, and its inverse. The factors of one polynomial all need the same one.
    last_inverse: Mutex<(Element, Number)>,
    /// The first prime of degree one, once it has been needed. Every gcd over the field starts there.
    pub(super) first_prime: OnceLock<DegreeOnePrime>,
}

impl Field {
    /// From a monic irreducible polynomial.
    pub fn new(polynomial: Vec<IBig>) -> Self {
        Self {
            derivative: univariate::derivative(&polynomial),
            coefficient_bits: lagrange_bounds(&polynomial),
            frame: None,
            traces: power_sums(&polynomial),
            radius: fujiwara_bound(&polynomial),
            last_inverse: Mutex::new((vec![IBig::ONE], Number::one())),
            first_prime: OnceLock::new(),
            polynomial,
        }
    }

    pub fn with_frame(self, frame: Frame) -> Self {
        Self { frame: Some(frame), ..self }
    }

    /// The coordinates of a number in the frame, or else in the powers of θ.
    pub fn in_frame(&self, number: &Number) -> Number {
        self.frame.as_ref().map_or_else(|| number.clone(), |frame| frame.coordinates(number))
    }

    pub fn rationals() -> Self {
        Self::new(vec![IBig::ZERO, IBig::ONE])
    }

    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// Whether a field of this `degree` is large.
    pub fn is_large(degree: usize) -> bool {
        degree >= LARGE_DEGREE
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
        let terms = element.iter().zip(0..).filter(|(c, _)| !c.is_zero());
        size_of_sum(terms.map(|(c, k)| size(c) + f64::from(k) * self.radius))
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
        base.power(exponent, &|a, b| Ok(self.multiply(a, b)), context)
    }

    pub(super) fn integer_trace(&self, element: &[IBig]) -> IBig {
        element.iter().zip(&self.traces).map(|(c, trace)| c * trace).sum()
    }

    /// The primitive minimal polynomial.
    pub fn minimal_polynomial(&self, number: &Number, context: &Context) -> Result<Vec<IBig>> {
        let linear = [number.numerator.iter().map(|c| -c).collect(), vec![number.denominator.clone()]];
        if Self::is_large(self.degree())
            && let Some(norm) = Integral::of_dense(self, &linear, context)?.norm(0, context)?
        {
            return base_of_power(norm, context);
        }
        let mut power = vec![IBig::ONE];
        let mut traces = Vec::new();
        for _ in 0..self.degree() {
            context.check()?;
            power = self.times(&power, &number.numerator);
            traces.push(self.integer_trace(&power));
        }
        let minimal = minimal_from_traces(&traces, context)?;
        Ok(univariate::primitive(
            minimal.iter().zip(integer::powers(&number.denominator)).map(|(c, d)| c * d).collect(),
        ))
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

/// The minimal polynomial of an algebraic integer, by Newton's identities. The `traces` are those of its powers from
/// the first on, in a field whose degree is their number.
pub(crate) fn minimal_from_traces(traces: &[IBig], context: &Context) -> Result<Vec<IBig>> {
    let mut falling = vec![IBig::ONE];
    for k in 1..=traces.len() {
        context.check()?;
        let sum: IBig = falling.iter().rev().zip(traces).map(|(c, trace)| c * trace).sum();
        falling.push(-sum / k);
    }
    falling.reverse();
    base_of_power(falling, context)
}

/// The primitive minimal polynomial, of which a `characteristic` polynomial is a power.
fn base_of_power(characteristic: Vec<IBig>, context: &Context) -> Result<Vec<IBig>> {
    match <[_; 1]>::try_from(multiplicities::squarefree(characteristic, context)?) {
        Ok([(minimal, _)]) => Ok(minimal),
        Err(_) => Err(Error::Internal("a characteristic polynomial is no power")),
    }
}
