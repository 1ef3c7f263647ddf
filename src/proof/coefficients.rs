//! The exact check that a domain supplies.

use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// A field of coefficients, whose polynomials are written as polynomials over the integers.
pub(crate) trait Coefficients {
    /// The quotient of `f` by the product of the `powers`, up to a unit, if the division is exact.
    ///
    /// A domain that can only multiply back may refuse every quotient but a unit, which it gives as an integer.
    fn quotient(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>>;
}

/// The field ℚ. Its polynomials are primitive, so by Gauss's lemma they divide as they do over the integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rationals;

impl Coefficients for Rationals {
    fn quotient(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        f.divide_by_powers(powers, context)
    }
}
