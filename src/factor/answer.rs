//! The answer over the rationals.

use std::sync::Arc;

use crate::{Method, Polynomial, Rational};

/// An irreducible factor and the power to which it divides the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Primitive over the integers, with a positive leading coefficient, in the input's variables.
    pub polynomial: Polynomial,
    /// At least 1.
    pub multiplicity: u64,
}

/// A constant times powers of distinct irreducible polynomials: the same for every method, seed and thread count.
#[derive(Clone, Debug)]
pub struct Factorization {
    pub(crate) variables: Arc<[String]>,
    pub(crate) constant: Rational,
    pub(crate) factors: Vec<Factor>,
    pub(crate) methods: Vec<Method>,
}

impl Factorization {
    /// The input's variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The rational constant; zero for the zero polynomial.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The factors, by total degree, then by the number of terms, then by the terms.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The methods that produced a factor; none if the reductions and one fibre settled it.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }
}

/// Equal answers may come from different methods.
impl PartialEq for Factorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors
    }
}

impl Eq for Factorization {}

impl<'a> IntoIterator for &'a Factorization {
    type Item = &'a Factor;
    type IntoIter = std::slice::Iter<'a, Factor>;

    fn into_iter(self) -> Self::IntoIter {
        self.factors.iter()
    }
}
