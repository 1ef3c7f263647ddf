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
    /// The real numbers. Every factor over them is listed, with exact coefficients.
    Reals,
    /// The complex numbers. Each factor over them stands for all its conjugates.
    ComplexNumbers,
    /// The complex numbers, where `I` is the imaginary unit. Every factor over them is listed, with exact coefficients.
    ComplexListed,
    /// A number field, by numbers such as `I` or `sqrt(2), 2^(1/3)`, or by minimal polynomials such as `a^3 - a - 1` or
    /// `a^2 - 2, b^2 - 3`, whose names then stand for their roots. The texts `Q`, `R` and `C` mean
    /// [`Rationals`](Self::Rationals), [`Reals`](Self::Reals) and [`ComplexListed`](Self::ComplexListed).
    NumberField(String),
    /// The integers modulo a prime.
    PrimeField(Integer),
    /// The real numbers, for inexact coefficients: the answer may be this far from the input, relative to its size.
    RealsWithin(f64),
    /// The same for the complex numbers, where `I` is the imaginary unit.
    ComplexWithin(f64),
}

/// What people and other systems call the rationals, the reals and the complex numbers.
const NAMES: [(&str, Domain); 3] = [
    (r"Q QQ ℚ Rationals \mathbb{Q}", Domain::Rationals),
    (r"R RR ℝ Reals \mathbb{R}", Domain::Reals),
    (r"C CC ℂ Complexes \mathbb{C}", Domain::ComplexListed),
];

impl Domain {
    /// The domain itself, for a field whose text is the name of one.
    pub(crate) fn resolved(self) -> Self {
        let Self::NumberField(text) = &self else { return self };
        let named = NAMES.into_iter().find(|(names, _)| names.split(' ').any(|name| name == text.trim()));
        named.map_or(self, |(_, domain)| domain)
    }

    /// The domain that two settings ask for together.
    pub(crate) fn combine(self, other: Self) -> Result<Self> {
        use Domain::{
            ComplexListed, ComplexNumbers, ComplexWithin, NumberField, PrimeField, Rationals, Reals, RealsWithin,
        };
        match (self, other) {
            (first, second) if first == second => Ok(first),
            (Rationals, only) | (only, Rationals) => Ok(only),
            (ComplexNumbers, ComplexListed) | (ComplexListed, ComplexNumbers) => Ok(ComplexListed),
            (Reals, within @ RealsWithin(_)) | (within @ RealsWithin(_), Reals) => Ok(within),
            (ComplexNumbers | ComplexListed, RealsWithin(tolerance))
            | (RealsWithin(tolerance), ComplexNumbers | ComplexListed) => Ok(ComplexWithin(tolerance)),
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
            Self::ComplexNumbers | Self::ComplexListed => "a search among the complex numbers",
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
            Self::ComplexNumbers | Self::ComplexListed => write!(f, "the complex numbers"),
            Self::NumberField(field) => write!(f, "the number field of {field}"),
            Self::PrimeField(prime) => write!(f, "the integers modulo {prime}"),
            Self::RealsWithin(tolerance) => write!(f, "the real numbers within {tolerance:e}"),
            Self::ComplexWithin(tolerance) => write!(f, "the complex numbers within {tolerance:e}"),
        }
    }
}
