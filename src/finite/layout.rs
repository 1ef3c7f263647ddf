//! A polynomial made monic in a new variable t, as far as that is the same in every working field.
//!
//! Each variable is multiplied by a power of t, its weight, so that one term outweighs the others. Divided by that term,
//! the polynomial is monic in t, with exponents of either sign in the other variables, which are the *axes*.

use std::cmp::Reverse;

use dashu_int::IBig;

use super::Prime;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::interpolation::Direction;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{cast, limits};

/// No smaller working field is asked for.
const FEWEST_ELEMENTS: u64 = 256;
/// The share of the cost of a lifting that may go to fibres in the hope of avoiding it.
const FIBRE_SHARE: f64 = 1.0 / 16.0;

/// The exponent of t in a term of a factor, and then those on the first axes, each raised by the axis's `lead`.
pub(super) type Monomial = Vec<u32>;

pub(super) struct Layout<'a> {
    pub prime: &'a Prime,
    pub f: &'a Poly,
    weights: Vec<i64>,
    /// The power of t in each term.
    pub heights: Vec<usize>,
    /// The term with the highest power of t, and that power.
    pub leading_term: usize,
    pub degree: usize,
    /// A variable of weight ±1. It is t itself or its inverse, and so needs no axis.
    replaced: Option<usize>,
    /// The other variables, by falling degree.
    pub axes: Vec<Axis>,
}

pub(super) struct Axis {
    variable: usize,
    pub degree: u32,
    /// The exponent of the variable in the leading term.
    pub lead: u32,
}

impl<'a> Layout<'a> {
    /// Of an `f` that is no p-th power, in two variables or more. Not all its powers of t are the same modulo p.
    pub fn new(prime: &'a Prime, f: &'a Poly, context: &Context) -> Result<Self> {
        let mut direction = Direction::choose(f, &mut context.random(0), context)?;
        if let Some(p) = prime.small {
            direction = direction.separable(f, p.into(), context)?;
        }
        let layout = Self::along(prime, f, &direction, &f.degrees(), context)?;
        context.explain(|| format!("the weights {:?} make it monic of degree {}", layout.weights, layout.degree));
        Ok(layout)
    }

    /// Under given weights. The axes are those of a polynomial with the degrees `model`, so that several can share a
    /// point. If terms tie for the highest power of t, `f` is not monic, and only its fibres are of use.
    pub fn along(
        prime: &'a Prime,
        f: &'a Poly,
        direction: &Direction,
        model: &[u32],
        context: &Context,
    ) -> Result<Self> {
        let extent = direction.extent(f, context)?;
        let heights = f.terms().map(|(exponents, _)| extent.above(direction.form().at(exponents))).collect();
        let weights = direction.weights.clone();
        let degrees = f.degrees();
        let replaced = (0..f.arity()).filter(|&i| weights[i].abs() == 1).max_by_key(|&i| model[i]);
        let mut variables: Vec<usize> = (0..f.arity()).filter(|&i| Some(i) != replaced && model[i] > 0).collect();
        variables.arrange_by_key(|&i| Reverse(model[i]));
        let axis = |i: usize| Axis { variable: i, degree: degrees[i], lead: f.exponents(extent.heaviest)[i] };
        let axes = variables.into_iter().map(axis).collect();
        Ok(Self { prime, f, weights, heights, leading_term: extent.heaviest, degree: extent.width(), replaced, axes })
    }

    /// The size of a field in which most points are usual, and most give each monomial of a factor a value of its own.
    pub fn elements_needed(&self) -> u64 {
        let span = self.degree as u64 + u64::from(self.axes[0].degree) / 4;
        let for_monomials = if self.axes.len() > 1 { 2 * self.f.len() as u64 } else { 0 };
        FEWEST_ELEMENTS.max(16 * span * self.axes.len() as u64 + for_monomials)
    }

    /// How many fibres over a field of so many `bits` cost only a small share of a lifting along the shortest axis.
    pub fn cheap_fibres(&self, bits: usize) -> usize {
        let width = self.degree as f64;
        let orders = f64::from(self.axes[self.axes.len() - 1].degree);
        let values: f64 = self.axes.iter().map(|axis| f64::from(axis.degree) + self.f.len() as f64).sum();
        let fibre = cost::finite::fibre(values, width, bits as f64);
        cast::count(FIBRE_SHARE * cost::finite::lifting(width, orders) / fibre)
    }

    /// Fails unless the largest plane and the powers on each axis fit, with elements of so many `bytes`.
    pub fn check_memory(&self, bytes: usize) -> Result<()> {
        let rows = self.degree + 1 + 4 * self.axes.len();
        let cells = cast::product([rows, self.axes[0].degree as usize + 1]);
        limits::check_memory(2.0 * cells * bytes as f64, "an image in two variables")
    }

    /// The exponent of each term on one axis.
    pub fn exponents_on(&self, axis: usize) -> impl Iterator<Item = usize> {
        let variable = self.axes[axis].variable;
        self.f.terms().map(move |(exponents, _)| exponents[variable] as usize)
    }

    /// The leading monomial of a factor of this `degree` in t.
    pub fn leading_monomial(&self, degree: u32) -> Monomial {
        std::iter::once(degree).chain(self.axes.iter().map(|axis| axis.lead)).collect()
    }

    /// The monic polynomial in the old variables that has these terms, up to a monomial, if it is no monomial itself.
    pub fn restore(&self, monomials: &[Monomial], coefficients: Vec<IBig>) -> Option<Poly> {
        let exponents: Vec<i64> = monomials.iter().flat_map(|monomial| self.old_exponents(monomial)).collect();
        let g = Poly::from_laurent(self.f.arity(), &exponents, coefficients).ok()?;
        Some(self.prime.monic(&g).1).filter(|g| g.len() > 1)
    }

    fn old_exponents(&self, monomial: &Monomial) -> Vec<i64> {
        let mut exponents = vec![0; self.f.arity()];
        let mut height = i64::from(monomial[0]);
        for (axis, &exponent) in self.axes.iter().zip(&monomial[1..]) {
            exponents[axis.variable] = exponent.into();
            height -= i64::from(exponent) * self.weights[axis.variable];
        }
        if let Some(variable) = self.replaced {
            exponents[variable] = self.weights[variable] * height;
        }
        exponents
    }
}
