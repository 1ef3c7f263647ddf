//! The numbers that a job works over.

use std::fmt;

use crate::Integer;
use crate::error::{Error, Result};

/// The numbers that a [`Job`](crate::Job) works over. The job that uses a domain checks it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Domain {
    /// The rationals, extended by any radicals that the input holds.
    Rationals,
    /// The real numbers.
    Reals,
    /// The complex numbers. Each factor over them stands for all its conjugates.
    ComplexNumbers,
    /// A number field, by numbers such as `I` or `sqrt(2), 2^(1/3)`, or by a minimal polynomial such as `a^3 - a - 1`,
    /// whose name then stands for its root.
    NumberField(String),
    /// The integers modulo a prime.
    PrimeField(Integer),
    /// The real numbers, for inexact coefficients: the answer may be this far from the input, relative to its size.
    RealsWithin(f64),
    /// The same for the complex numbers, where `I` is the imaginary unit.
    ComplexWithin(f64),
}

impl Domain {
    /// The domain that two settings ask for together.
    pub(crate) fn combine(self, other: Self) -> Result<Self> {
        use Domain::{ComplexNumbers, ComplexWithin, NumberField, PrimeField, Rationals, RealsWithin};
        match (self, other) {
            (first, second) if first == second => Ok(first),
            (Rationals, only) | (only, Rationals) => Ok(only),
            (ComplexNumbers, RealsWithin(tolerance)) | (RealsWithin(tolerance), ComplexNumbers) => {
                Ok(ComplexWithin(tolerance))
            }
            (PrimeField(_), PrimeField(_)) => Err(Error::input("two different moduli are given")),
            (NumberField(_), NumberField(_)) => Err(Error::input("two different number fields are given")),
            (first, second) => Err(Error::input(format!("{} does not go with {}", second.setting(), first.setting()))),
        }
    }

    /// What a caller gave to ask for this domain.
    fn setting(&self) -> &'static str {
        match self {
            Self::Rationals => "the rationals",
            Self::Reals => "a search among the real numbers",
            Self::ComplexNumbers => "a search among the complex numbers",
            Self::NumberField(_) => "a number field",
            Self::PrimeField(_) => "a modulus",
            Self::RealsWithin(_) | Self::ComplexWithin(_) => "a tolerance",
        }
    }
}

/// As it reads after "over": `the integers modulo 7`.
impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rationals => write!(f, "the rationals"),
            Self::Reals => write!(f, "the real numbers"),
            Self::ComplexNumbers => write!(f, "the complex numbers"),
            Self::NumberField(field) => write!(f, "the number field of {field}"),
            Self::PrimeField(prime) => write!(f, "the integers modulo {prime}"),
            Self::RealsWithin(tolerance) => write!(f, "the real numbers within {tolerance:e}"),
            Self::ComplexWithin(tolerance) => write!(f, "the complex numbers within {tolerance:e}"),
        }
    }
}
