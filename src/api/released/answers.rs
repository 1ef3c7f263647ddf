//! A type of answer for each domain. Each holds an [`Answer`] whose factors have been moved into its own type.

use std::fmt;
use std::mem::take;

use crate::cast::Narrow;
use crate::{Answer, Domain, Format, Integer, Method, Polynomial, Power, Rational};

/// An irreducible factor and the power to which it divides the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// Primitive over the integers, with a positive leading coefficient, in the input's variables.
    pub polynomial: Polynomial,
    /// At least 1.
    pub multiplicity: u64,
}

/// An absolutely irreducible factor, which stands for itself and its conjugates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactor {
    /// In the input's variables and then the generator, with leading coefficient 1.
    pub polynomial: Polynomial,
    /// The generator's minimal polynomial, monic and irreducible; the generator itself for a rational factor.
    pub field: Polynomial,
    /// The degree of the field: the factor occurs once for each root of `field`.
    pub conjugates: usize,
    /// The power to which each conjugate divides the input.
    pub multiplicity: u64,
}

/// A factor of an expression's numerator or denominator, or a factor within a tolerance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpressionFactor {
    /// As [`Power::polynomial`].
    pub polynomial: Polynomial,
    /// Negative in the denominator.
    pub multiplicity: i128,
}

impl Factor {
    fn new(power: Power) -> Self {
        Self { polynomial: power.polynomial, multiplicity: power.multiplicity.narrow() }
    }

    fn power(&self) -> Power {
        Power::new(self.polynomial.clone(), self.multiplicity)
    }
}

impl AbsoluteFactor {
    fn new(power: Power) -> Self {
        let conjugates = power.conjugates();
        let field = power.field.expect("a factor over the complex numbers has a field");
        Self { polynomial: power.polynomial, field, conjugates, multiplicity: power.multiplicity.narrow() }
    }

    fn power(&self) -> Power {
        Power { field: Some(self.field.clone()), ..Power::new(self.polynomial.clone(), self.multiplicity) }
    }

    /// The polynomial, with the generator first in each term, as in `x + a*y`.
    pub fn to_text(&self, format: Format) -> String {
        self.polynomial.to_text(format)
    }
}

impl ExpressionFactor {
    fn new(power: Power) -> Self {
        Self { polynomial: power.polynomial, multiplicity: power.multiplicity }
    }

    fn power(&self) -> Power {
        Power::new(self.polynomial.clone(), self.multiplicity)
    }
}

/// Declares one type of answer, with all that the types share. `$constant` takes its constant from an [`Answer`].
macro_rules! answer_type {
    ($(#[$doc:meta])* $name:ident of $factor:ty, constant: $number:ty = $constant:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            constant: $number,
            factors: Vec<$factor>,
            rest: Answer,
        }

        impl $name {
            pub(super) fn new(mut answer: Answer) -> Self {
                let factors = take(&mut answer.factors).into_iter().map(<$factor>::new).collect();
                Self { constant: $constant(&answer.constant), factors, rest: answer }
            }

            pub(super) fn answer(&self) -> Answer {
                Answer { factors: self.factors.iter().map(<$factor>::power).collect(), ..self.rest.clone() }
            }

            /// As [`Answer::variables`].
            pub fn variables(&self) -> &[String] {
                self.rest.variables()
            }

            /// The number that the powers of the factors are multiplied by; zero if the input is.
            pub fn constant(&self) -> &$number {
                &self.constant
            }

            /// In the order of [`Answer::factors`].
            pub fn factors(&self) -> &[$factor] {
                &self.factors
            }

            /// As [`Answer::to_text`].
            pub fn to_text(&self, format: Format) -> String {
                self.answer().to_text(format)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.answer().fmt(f)
            }
        }
    };
}

answer_type! {
    /// A constant times powers of distinct irreducible polynomials over the rationals.
    Factorization of Factor, constant: Rational = Polynomial::constant_term
}

answer_type! {
    /// The input as a constant times the norms of absolutely irreducible factors.
    AbsoluteFactorization of AbsoluteFactor, constant: Rational = Polynomial::constant_term
}

answer_type! {
    /// A constant times powers of distinct irreducible polynomials over the rationals, a number field or a prime field.
    ExpressionFactorization of ExpressionFactor, constant: Polynomial = Polynomial::clone
}

#[cfg(feature = "inexact")]
answer_type! {
    /// A constant times powers of polynomials with decimal coefficients, whose product is near a given polynomial.
    InexactFactorization of ExpressionFactor, constant: Polynomial = Polynomial::clone
}

impl Factorization {
    /// As [`Answer::methods`].
    pub fn methods(&self) -> &[Method] {
        self.rest.methods()
    }
}

impl AbsoluteFactorization {
    /// The name of the generator of each factor's field. The input does not use it.
    pub fn generator(&self) -> &str {
        self.rest.generator().unwrap_or_default()
    }

    /// As [`Answer::methods`].
    pub fn methods(&self) -> &[Method] {
        self.rest.methods()
    }
}

impl ExpressionFactorization {
    /// The polynomial that gave the field, if one did. Its one variable is the generator.
    pub fn field(&self) -> Option<&Polynomial> {
        self.rest.field()
    }

    /// The prime, if the coefficients are residues. They are then from 0 up, and the factors are monic.
    pub fn modulus(&self) -> Option<&Integer> {
        match self.rest.domain() {
            Domain::PrimeField(prime) => Some(prime),
            _ => None,
        }
    }

    /// As [`Answer::methods`].
    pub fn methods(&self) -> &[Method] {
        self.rest.methods()
    }
}

#[cfg(feature = "inexact")]
impl InexactFactorization {
    /// As [`Answer::distance`]. It is at most the tolerance.
    pub fn distance(&self) -> &crate::Decimal {
        self.rest.distance().expect("factors within a tolerance have a distance")
    }
}

impl PartialEq for Factorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors
    }
}

impl PartialEq for AbsoluteFactorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors
    }
}

impl PartialEq for ExpressionFactorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors && self.modulus() == other.modulus()
    }
}

#[cfg(feature = "inexact")]
impl PartialEq for InexactFactorization {
    fn eq(&self, other: &Self) -> bool {
        let is_same_product = self.constant == other.constant && self.factors == other.factors;
        is_same_product && self.variables() == other.variables() && self.distance() == other.distance()
    }
}

impl Eq for Factorization {}
impl Eq for AbsoluteFactorization {}
#[cfg(feature = "inexact")]
impl Eq for InexactFactorization {}

impl<'a> IntoIterator for &'a Factorization {
    type Item = &'a Factor;
    type IntoIter = std::slice::Iter<'a, Factor>;

    fn into_iter(self) -> Self::IntoIter {
        self.factors.iter()
    }
}
