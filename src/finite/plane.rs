//! A polynomial in t and one other variable y. It is monic in t, and its exponents of y have either sign.
//!
//! Every coefficient in t, of the plane or of one of its monic factors, is kept *scaled*: multiplied by the plane's
//! y^`lead`, which makes it a polynomial in y.

use crate::context::Context;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};

/// A random value is a root or a repeat, or is special, too seldom to fail so many times.
pub(super) const TRIES: usize = 6;

/// Monic factors of a plane. Each is its scaled coefficients in t, from t⁰ up and without the leading one.
pub(super) type Image<R> = Vec<Vec<Dense<R>>>;

/// A nonzero element, with its inverse.
pub(super) struct Unit<R: Finite> {
    pub value: R::Elem,
    pub inverse: R::Elem,
}

impl<R: Finite> Unit<R> {
    pub fn new(field: &R, value: R::Elem) -> Self {
        Self { inverse: field.invert(&value).unwrap_or_default(), value }
    }

    pub fn inverted(&self) -> Self {
        Self { value: self.inverse.clone(), inverse: self.value.clone() }
    }
}

/// How far the exponents of y go below zero, and how far above it.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    pub below: usize,
    pub above: usize,
}

impl Reach {
    pub fn width(self) -> usize {
        self.below + self.above
    }

    pub fn union(self, other: Self) -> Self {
        Self { below: self.below.max(other.below), above: self.above.max(other.above) }
    }
}

pub(super) struct Plane<'a, R: Finite> {
    pub field: &'a R,
    /// The scaled coefficient of each power of t.
    pub columns: Vec<Dense<R>>,
    pub lead: usize,
    /// The value of y at which the factors are known.
    pub base: &'a Unit<R>,
    pub context: &'a Context,
}

impl<R: Finite> Plane<'_, R> {
    pub fn degree_in_t(&self) -> usize {
        self.columns.len() - 1
    }

    /// The highest degree of a scaled coefficient.
    pub fn degree_in_y(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(1) - 1
    }

    /// That of a polynomial with these scaled `coefficients`.
    pub fn reach(&self, coefficients: &[Dense<R>]) -> Reach {
        let mut reach = Reach::default();
        for coefficient in coefficients {
            if let Some(lowest) = coefficient.iter().position(|c| !self.field.is_zero(c)) {
                let above = (coefficient.len() - 1).saturating_sub(self.lead);
                reach = reach.union(Reach { below: self.lead.saturating_sub(lowest), above });
            }
        }
        reach
    }

    /// y^`exponent` as a polynomial in ε = y − base.
    pub fn series_of_power(&self, exponent: usize) -> Dense<R> {
        dense::power(self.field, &[self.base.value.clone(), self.field.one()], exponent as u64)
    }
}
