//! A polynomial of an answer, seen as one in its unknowns. Its further variables are numbers.

use dashu_int::IBig;

use super::math::Math;
use crate::journal::DensePowers;
use crate::poly::{Poly, Spelling};
use crate::text::print::quotient;
use crate::{Polynomial, Power, Rational};

pub(super) struct Shape<'a> {
    pub f: &'a Polynomial,
    /// The unknowns that occur.
    pub used: Vec<usize>,
    /// The degree in each of the variables, numbers included.
    pub degrees: Vec<u32>,
    /// The total degree in the unknowns.
    pub degree: u64,
}

/// How many of the first variables of `f` are no numbers.
pub(super) fn unknowns(f: &Polynomial) -> usize {
    f.variables.len()
        - match f.spelling {
            Spelling::Plain => 0,
            Spelling::WithGenerator => 1,
            Spelling::Given(_, numbers) | Spelling::Closed(_, numbers) => numbers,
            Spelling::Decimal { has_unit } => has_unit.into(),
        }
}

/// The total degree in the unknowns.
pub(super) fn degree(f: &Polynomial) -> u64 {
    if f.numerator.shared_variable().is_some() {
        return 1;
    }
    let unknowns = unknowns(f);
    f.numerator.terms().map(|(exponents, _)| total(&exponents[..unknowns])).max().unwrap_or(0)
}

fn total(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&exponent| u64::from(exponent)).sum()
}

/// One of the variables of a `model`.
pub(super) fn variable(model: &Polynomial, index: usize) -> Math {
    Math::of(&model.with_numerator(Poly::variable(model.variables.len(), index)))
}

/// A polynomial in one of the variables of a `model`, from its constant term up.
pub(super) fn dense(model: &Polynomial, index: usize, coefficients: Vec<IBig>) -> Polynomial {
    model.with_numerator(Poly::from_dense(model.variables.len(), index, coefficients))
}

pub(super) fn scaled(f: Polynomial, scale: &Rational) -> Polynomial {
    Polynomial::new(f.variables, f.numerator.scaled(scale.numerator()), f.denominator * scale.denominator())
        .spelled(f.spelling)
}

/// A constant times `powers` in the variable `x` of a `model`, unless that is long.
pub(super) fn product(model: &Polynomial, x: usize, powers: &DensePowers, constant: &Rational) -> Option<Math> {
    let powers: Vec<Power> = powers.iter().map(|(g, power)| Power::new(dense(model, x, g.clone()), *power)).collect();
    Math::product(&scaled(dense(model, x, vec![IBig::ONE]), constant), &powers)
}

/// A product of powers of the variables of a `model`. Those with negative `exponents` make a denominator.
pub(super) fn monomial(model: &Polynomial, exponents: &[(usize, IBig)]) -> Math {
    let side = |sign: i8| {
        let own = exponents.iter().map(|(index, exponent)| (*index, exponent * sign)).filter(|own| own.1 > IBig::ZERO);
        own.map(|(index, exponent)| variable(model, index).power(&exponent)).collect::<Vec<_>>()
    };
    let (above, below) = (Math::times(&side(1)), side(-1));
    if below.is_empty() {
        return above;
    }
    let sides = |format| [above.get(format).to_owned(), Math::times(&below).get(format).to_owned()];
    Math::new(&|format| quotient(sides(format), [true, below.len() == 1], format))
}

/// So many one-letter names that the `model` does not use, or else numbered ones.
pub(super) fn fresh_names(model: &Polynomial, count: usize) -> Vec<String> {
    let names = "tuvws".chars().map(String::from).chain((1..).map(|index| format!("t_{index}")));
    names.filter(|name| !model.variables.contains(name)).take(count).collect()
}

impl<'a> Shape<'a> {
    pub fn of(f: &'a Polynomial) -> Self {
        let degrees = f.numerator.degrees();
        let used = (0..unknowns(f)).filter(|&index| degrees[index] > 0).collect();
        Self { f, used, degrees, degree: degree(f) }
    }

    pub fn math(&self) -> Math {
        Math::of(self.f)
    }

    pub fn has_rational_coefficients(&self) -> bool {
        self.degrees[unknowns(self.f)..].iter().all(|&degree| degree == 0)
    }

    pub fn is_homogeneous(&self) -> bool {
        self.f.numerator.terms().all(|(exponents, _)| total(&exponents[..unknowns(self.f)]) == self.degree)
    }

    /// Its numerator in the unknowns that occur, for one with rational coefficients.
    pub fn narrow(&self) -> Poly {
        self.f.numerator.clone().select(&self.used)
    }

    /// The coefficient of a power of one unknown. Any others that are named `dropped` are set to 1 in it.
    pub fn coefficient(&self, index: usize, power: u32, dropped: &[usize]) -> Polynomial {
        let mut terms = Poly::zero(self.degrees.len());
        for (exponents, c) in self.f.numerator.terms().filter(|(exponents, _)| exponents[index] == power) {
            terms.push(exponents, c.clone());
        }
        let lower = |old: &[u32], new: &mut [u32]| {
            new.copy_from_slice(old);
            dropped.iter().chain([&index]).for_each(|&place| new[place] = 0);
        };
        let numerator = terms.map_exponents(self.degrees.len(), lower);
        Polynomial::new(self.f.variables.clone(), numerator, self.f.denominator.clone())
            .spelled(self.f.spelling.clone())
    }
}
