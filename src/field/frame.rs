//! Small algebraic integers that span a field, and show how large a number really is.
//!
//! In a field of radicals of degree 128, a radical has coefficients and a denominator of thousands of bits in the
//! powers of θ. In the products of the radicals it is plainly a small integer.

use dashu_int::IBig;

use super::{Number, add_product};
use crate::lifting::logarithmic::size;
use crate::logarithm;

pub(crate) struct Frame {
    /// The coordinates of each power of θ, times the `denominator`.
    rows: Vec<Vec<IBig>>,
    denominator: IBig,
    /// For each algebraic integer of the frame, the logarithm of a bound on its conjugates.
    pub(super) sizes: Vec<f64>,
}

impl Frame {
    /// From the coordinates of the `powers` of θ, in algebraic integers whose conjugates have at most these `sizes`.
    pub fn new(powers: &[Number], sizes: Vec<f64>) -> Self {
        let denominator = Number::common_denominator(powers);
        let rows = powers.iter().map(|power| power.scaled(&denominator.clone().into()).numerator).collect();
        Self { rows, denominator, sizes }
    }

    /// The coordinates of an element, times the denominator.
    fn cleared_coordinates(&self, element: &[IBig]) -> Vec<IBig> {
        let mut sum = Vec::new();
        element.iter().zip(&self.rows).for_each(|(c, row)| add_product(&mut sum, std::slice::from_ref(c), row));
        sum
    }

    pub fn coordinates(&self, number: &Number) -> Number {
        Number::new(self.cleared_coordinates(&number.numerator), &self.denominator * &number.denominator)
    }
}

/// The logarithm of a bound on the conjugates of a combination of numbers whose own have at most these `sizes`.
pub(crate) fn size_of_combination(combination: &Number, sizes: &[f64]) -> f64 {
    let terms = combination.numerator.iter().zip(sizes).filter(|(c, _)| !c.is_zero());
    size_of_sum(terms.map(|(c, own)| size(c) + own)) - size(&combination.denominator)
}

/// The logarithm of a bound on a sum whose terms have these `sizes`; minus infinity for none. It allows far more than
/// their rounding errors.
pub(super) fn size_of_sum(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = sizes.clone().fold(f64::NEG_INFINITY, f64::max);
    let shares = sizes.filter(|own| own.is_finite()).map(|own| logarithm::exp2(own - largest));
    largest + logarithm::log2(shares.sum::<f64>().max(1.0)) + 0.01
}
