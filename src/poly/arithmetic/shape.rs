//! What is known of an operand, or expected of a result, before any work is done on it.

use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{cast, cost, limits};

/// What one way of dividing finds.
#[derive(Debug, PartialEq)]
pub(super) enum Quotient<T> {
    Exact(T),
    Inexact,
    /// This way cannot tell, as when its sums would not stay exact.
    Undecided,
}

/// The outline of a nonzero polynomial. Degrees are exact, since they add in a product.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// For a result, an estimate.
    pub terms: usize,
    /// No coefficient is past 2 to this power. For a quotient, an estimate.
    pub bits: usize,
    pub degrees: Vec<u32>,
    /// The least and the greatest total degree of a term.
    pub lowest: u64,
    pub highest: u64,
}

impl Shape {
    pub fn of(f: &Poly) -> Self {
        Self::with(f, totals(f), (f.degrees(), f.height()))
    }

    /// The same, on threads if `f` is long.
    pub fn of_long(f: &Poly, context: &Context) -> Result<Self> {
        let work = cast::product([f.len(), f.arity()]) * cost::pass::READING;
        let (totals, rest) = context.join(work, || Ok(totals(f)), || Ok((f.degrees(), f.height())))?;
        Ok(Self::with(f, totals, rest))
    }

    fn with(f: &Poly, (lowest, highest): (u64, u64), (degrees, bits): (Vec<u32>, usize)) -> Self {
        Self { terms: f.len(), bits, degrees, lowest, highest }
    }

    /// The product, taken to fill its cells as well as the longer operand does.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let degrees = self.degrees.iter().zip(&other.degrees);
        let degrees = degrees.map(|(&a, &b)| limits::check_exponent(u64::from(a) + u64::from(b)));
        let mut product = Self {
            terms: self.terms.saturating_mul(other.terms),
            bits: product_bits([self.bits, other.bits], self.terms.min(other.terms)),
            degrees: degrees.collect::<Result<_>>()?,
            lowest: self.lowest + other.lowest,
            highest: self.highest + other.highest,
        };
        let longer = if self.terms < other.terms { other } else { self };
        let filled = cast::count(longer.terms as f64 * product.cells() / longer.cells());
        product.terms = product.terms.min(filled.max(longer.terms));
        Ok(product)
    }

    /// The quotient, likewise, unless the degrees rule it out.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let degrees = self.degrees.iter().zip(&divisor.degrees).map(|(a, &b)| a.checked_sub(b));
        let mut quotient = Self {
            terms: self.terms.div_ceil(divisor.terms),
            bits: self.bits.saturating_sub(divisor.bits) + 1,
            degrees: degrees.collect::<Option<_>>()?,
            lowest: self.lowest.checked_sub(divisor.lowest)?,
            highest: self.highest.checked_sub(divisor.highest)?,
        };
        let filled = cast::count(self.terms as f64 * quotient.cells() / self.cells());
        quotient.terms = quotient.terms.max(filled.min(self.terms));
        (quotient.lowest <= quotient.highest).then_some(quotient)
    }

    /// The variable whose exponent follows from the others, if all terms have one total degree.
    pub fn redundant(&self) -> Option<usize> {
        self.degrees.iter().rposition(|&degree| degree > 0).filter(|_| self.lowest == self.highest)
    }

    /// The other variables that occur.
    pub fn axes(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.redundant().unwrap_or(self.degrees.len())).filter(|&variable| self.degrees[variable] > 0)
    }

    /// Roughly, and from above, the number of monomials within the degrees and the total degree.
    pub fn cells(&self) -> f64 {
        let (mut block, mut simplex) = (1.0, 1.0);
        for (variable, count) in self.axes().zip(1..) {
            block *= f64::from(self.degrees[variable]) + 1.0;
            simplex *= self.highest as f64 / f64::from(count) + 1.0;
        }
        f64::min(block, simplex).min(1e200)
    }
}

/// The least and the greatest total degree of a term.
fn totals(f: &Poly) -> (u64, u64) {
    let totals = f.terms().map(|(exponents, _)| total(exponents));
    totals.fold((u64::MAX, 0), |(low, high), total| (low.min(total), high.max(total)))
}

#[inline]
pub(super) fn total(exponents: &[u32]) -> u64 {
    // There are far fewer than 2³² variables.
    exponents.iter().fold(0, |total: u64, &e| total.wrapping_add(e.into()))
}

/// The bound on a product's coefficients, from those on its operands' and the terms of the shorter one.
pub(super) fn product_bits([first, second]: [usize; 2], terms: usize) -> usize {
    first + second + (usize::BITS - terms.saturating_sub(1).leading_zeros()) as usize
}

/// Refuses a result with these many terms, variables and bits if it would be too large as a [`Poly`].
pub(super) fn check_size(terms: usize, arity: usize, bits: usize, what: &str) -> Result<()> {
    limits::check_memory(
        terms as f64 * (size_of::<dashu_int::IBig>() + arity * size_of::<u32>() + bits / 8) as f64,
        what,
    )
}
