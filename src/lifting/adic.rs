//! Hensel lifting of all the factors at once, doubling the number of digits at each step.
//!
//! The correction to a factor g is `e·g′/f′` modulo g, where e is the error of the product. The remainders of e and
//! f′ come down a tree as fractions (Bernstein's scaled remainder tree), so inverses are kept only at the leaves.
//! Factors have the constant term one: they are the reverses of monic polynomials, and in that form a division is a
//! product of series. Cost of a step: O(log r) products of the size of f, for r factors.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Digits, Ring, Small, berlekamp, dense};
use crate::sort::Arrange;
use crate::{cost, limits};

/// Products of digit planes, with a look at the clock before the long ones.
#[derive(Clone, Copy)]
pub(crate) struct Adic<'a> {
    /// The ring of one digit. Its modulus may be a power of a prime, and then "the prime" below stands for that power.
    pub field: Small,
    pub context: &'a Context,
}

impl Adic<'_> {
    pub fn convert(&self, f: &[IBig], precision: usize) -> Result<Digits> {
        Digits::from_integers(&self.field, f, precision, self.context)
    }

    pub fn times(&self, a: &Digits, b: &Digits, window: std::ops::Range<usize>, precision: usize) -> Result<Digits> {
        if window.end * precision >= 256 {
            self.context.check()?;
        }
        Ok(a.times(&self.field, b, window, precision))
    }

    /// The first `length` coefficients of `1/series`, going on from the digits that `known` holds.
    pub fn reciprocal(
        &self,
        series: &Digits,
        length: usize,
        precision: usize,
        known: Option<Digits>,
    ) -> Result<Digits> {
        let mut inverse = match known {
            Some(known) => known,
            None => {
                let field = &self.field;
                let residues = series.residues();
                let scale = field.invert(&residues[0]).ok_or(Error::Internal("a constant term is no unit"))?;
                let unit = dense::scale(field, &residues[..length.min(residues.len())], &scale);
                Digits::new(dense::invert_series(field, &unit, length).iter().map(|c| field.mul(c, &scale)).collect())
            }
        };
        inverse.refine_inverse(series, precision, &|a, b, precision| self.times(a, b, 0..length, precision))?;
        Ok(inverse)
    }

    /// The product of at least one polynomial.
    pub fn product(&self, factors: &[&Digits], precision: usize) -> Result<Digits> {
        Ok(Tree::new(self, factors, precision)?.product)
    }

    /// The reverse of the derivative of the reverse.
    pub fn derivative(&self, f: &Digits, precision: usize) -> Digits {
        let degree = f.width() - 1;
        f.window(0..degree, precision).weighted(&self.field, |index| degree - index)
    }
}

/// A factorization of a polynomial, over its constant term, modulo a power of the prime.
pub(crate) struct Lifting {
    pub factors: Vec<Digits>,
    /// What the last step left for the next: the reciprocal of the polynomial, and the inverses at each factor.
    reciprocal: Option<Digits>,
    inverses: Vec<Inverses>,
}

#[derive(Default)]
struct Inverses {
    /// The reciprocal of the factor as a series.
    series: Option<Digits>,
    /// The inverse of f′ modulo the factor.
    derivative: Option<Digits>,
}

impl Lifting {
    /// The factors must be coprime modulo the prime, and have the same number of digits.
    pub fn new(mut factors: Vec<Digits>) -> Self {
        factors.arrange_by_key(Digits::width);
        Self { factors, reciprocal: None, inverses: Vec::new() }
    }

    pub fn precision(&self) -> usize {
        self.factors[0].precision()
    }

    /// Lifts the factors of `f` to `precision` digits.
    pub fn raise(&mut self, adic: &Adic, f: &[IBig], precision: usize) -> Result<()> {
        // The transforms of a product take up to sixteen doubles for each digit.
        limits::check_memory(128.0 * f.len() as f64 * precision as f64, "lifting the modular factors")?;
        self.raise_to(adic, &adic.convert(f, precision)?, precision)
    }

    fn raise_to(&mut self, adic: &Adic, f: &Digits, precision: usize) -> Result<()> {
        if self.precision() >= precision {
            return Ok(());
        }
        self.raise_to(adic, f, precision.div_ceil(2))?;
        let degree = f.width() - 1;
        let known = self.precision();
        let gained = precision - known;
        let work = cost::ADIC_DIGIT * (degree * precision) as f64;
        let tree = Tree::new(adic, &self.factors.iter().collect::<Vec<_>>(), precision)?;
        let product = adic.times(&f.window(0..1, precision), &tree.product, 1..degree + 1, precision)?;
        let error = f.window(1..degree + 1, precision).minus(&adic.field, &product).without_low(known);
        let reciprocal = adic.reciprocal(f, degree, gained, self.reciprocal.take())?;
        let remainders = adic.context.map([error, adic.derivative(f, gained)], 4.0 * work, |numerator| {
            let mut remainders = Vec::with_capacity(self.factors.len());
            tree.descend(adic, &adic.times(&numerator, &reciprocal, 0..degree, gained)?, &mut remainders)?;
            Ok(remainders)
        })?;
        self.reciprocal = Some(reciprocal);
        self.inverses.resize_with(self.factors.len(), Inverses::default);
        let leaves = self.factors.iter_mut().zip(&mut self.inverses).zip(remainders[0].iter().zip(&remainders[1]));
        let correct = |((factor, inverses), (error, derivative))| correct(adic, factor, inverses, error, derivative);
        adic.context.map(leaves.rev(), 6.0 * work, correct).map(drop)
    }
}

/// Appends the next digits to a factor, given the remainders by it of the error and of f′.
fn correct(
    adic: &Adic,
    factor: &mut Digits,
    inverses: &mut Inverses,
    error: &Digits,
    derivative: &Digits,
) -> Result<()> {
    let degree = factor.width() - 1;
    let gained = error.precision();
    if degree > 1 {
        inverses.series = Some(adic.reciprocal(factor, degree - 1, gained, inverses.series.take())?);
    }
    let multiply = |a: &Digits, b: &Digits, precision| {
        let product = adic.times(a, b, 0..2 * degree - 1, precision)?;
        let Some(series) = &inverses.series else { return Ok(product) };
        let quotient = adic.times(&product, series, 0..degree - 1, precision)?;
        let low = degree - 1..2 * degree - 1;
        Ok(product.window(low.clone(), precision).minus(&adic.field, &adic.times(&quotient, factor, low, precision)?))
    };
    let mut inverse = match inverses.derivative.take() {
        Some(known) => known,
        None => {
            let plain = |f: &Digits| dense::trimmed(f.residues().iter().rev().copied().collect());
            let inverse = berlekamp::invert_modulo(&adic.field, &plain(derivative), &plain(factor))?;
            Digits::new(inverse).window(0..degree, 1).reversed()
        }
    };
    inverse.refine_inverse(derivative, gained, &multiply)?;
    let mut correction = multiply(error, &inverse, gained)?;
    if degree > 1 {
        correction = multiply(&correction, &adic.derivative(factor, gained), gained)?;
    }
    inverses.derivative = Some(inverse);
    factor.append(&correction);
    Ok(())
}

/// A product, and those of its two halves of about equal degree.
struct Tree {
    product: Digits,
    halves: Vec<Tree>,
}

impl Tree {
    fn new(adic: &Adic, factors: &[&Digits], precision: usize) -> Result<Self> {
        if let [single] = factors {
            return Ok(Self { product: (*single).clone(), halves: Vec::new() });
        }
        let degree: usize = factors.iter().map(|factor| factor.width() - 1).sum();
        let mut cut = 1;
        let mut left = factors[0].width() - 1;
        while cut + 1 < factors.len() && 2 * left + factors[cut].width() <= degree {
            (cut, left) = (cut + 1, left + factors[cut].width() - 1);
        }
        let work = cost::ADIC_DIGIT * (degree * precision) as f64;
        let halves =
            adic.context.map([&factors[..cut], &factors[cut..]], work, |half| Self::new(adic, half, precision))?;
        Ok(Self { product: adic.times(&halves[0].product, &halves[1].product, 0..degree + 1, precision)?, halves })
    }

    /// Lists the remainders by each factor of a polynomial, given the fractional part of its ratio to the product.
    fn descend(&self, adic: &Adic, fraction: &Digits, remainders: &mut Vec<Digits>) -> Result<()> {
        let degree = fraction.width();
        let precision = fraction.precision();
        if self.halves.is_empty() {
            remainders.push(adic.times(&self.product, fraction, 0..degree, precision)?);
        }
        for (half, other) in self.halves.iter().zip(self.halves.iter().rev()) {
            let fraction = adic.times(&other.product, fraction, other.product.width() - 1..degree, precision)?;
            half.descend(adic, &fraction, remainders)?;
        }
        Ok(())
    }
}
