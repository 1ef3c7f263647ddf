//! A greatest common divisor with its cofactors.

use crate::Polynomial;

/// The greatest common divisor of some polynomials, and what is left of each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gcd {
    /// Over the rationals its first coefficient is positive, and it takes so much of the numbers that the cofactors have
    /// whole coefficients with no common divisor: that of `4*x` and `6*x^2` is `2*x`. Over any other domain it is monic.
    /// It is zero only if every input is.
    pub polynomial: Polynomial,
    /// For each input in turn, its quotient by the gcd. That of zero is zero.
    pub cofactors: Vec<Polynomial>,
}
