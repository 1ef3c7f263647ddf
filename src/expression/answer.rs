//! From a factored fraction to the answer that a user sees.
//!
//! The factors arrive in the evaluator's variables, where the calls stand in the order in which they were met. The
//! answer lists the calls by their spelling, which can give a factor another leading term. So each factor is scaled
//! again, and the constant takes up the difference.

use std::cell::LazyCell;

use dashu_int::IBig;

use super::coefficients::Coefficients;
use super::fraction::{Evaluator, Fraction};
use super::generators;
use super::symbols::Symbols;
use crate::answer::Value;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{Answer, Domain, Polynomial, Power, Rational};

/// The answer for a `value` whose polynomials are all irreducible.
pub(super) fn of(value: Fraction, evaluator: &Evaluator, context: &Context) -> Result<Answer> {
    let coefficients = evaluator.coefficients;
    let symbols = Symbols::new(evaluator, context)?;
    let mut constant = value.constant;
    let mut factors = Vec::new();
    let listing = LazyCell::new(|| (symbols.write_number(Number::one()), places_in_answer(evaluator, &symbols)));
    for (f, multiplicity) in value.powers {
        context.check()?;
        if let Some(index) = f.shared_variable() {
            let (one, places) = &*listing;
            let variable = one.with_numerator(Poly::variable(one.variables.len(), places[index]));
            factors.push(Power::new(variable, multiplicity));
            continue;
        }
        let Scaled { unit, numerator, denominator } = Scaled::of(symbols.listed(f), coefficients, context)?;
        constant = coefficients.times_power(&constant, &unit, multiplicity, context)?;
        factors.push(Power::new(symbols.write(&numerator, &denominator), multiplicity));
    }
    let variables = symbols.variables();
    let value = Value::Factors { field: coefficients.polynomial.clone() };
    Ok(Answer {
        constant: symbols.write_number(constant),
        factors: in_order(factors, variables.len()),
        methods: context.methods(),
        ..Answer::new(domain(coefficients, &symbols), variables.into(), Rational::ONE, value)
    })
}

/// The answer of a job that has a `value` and no factors.
pub(super) fn with_value(value: Value, coefficients: &Coefficients, symbols: &Symbols) -> Answer {
    let answer = Answer::new(domain(coefficients, symbols), symbols.variables().into(), Rational::ONE, value);
    Answer { constant: symbols.write_number(Number::one()), ..answer }
}

/// For each variable of the evaluator that the answer lists, its place there.
fn places_in_answer(evaluator: &Evaluator, symbols: &Symbols) -> Vec<usize> {
    let indices: Vec<u32> = (0..evaluator.arity.narrow()).collect();
    let listed = symbols.listed(Poly::monomial(&indices, IBig::ONE));
    let mut places = vec![0; evaluator.arity];
    listed.exponents(0).iter().enumerate().for_each(|(place, &index)| places[index as usize] = place);
    places
}

/// A polynomial as a unit times the factor that an answer shows. That factor is primitive with a positive leading
/// coefficient over the rationals, and monic in every other domain.
struct Scaled {
    unit: Number,
    numerator: Poly,
    denominator: IBig,
}

impl Scaled {
    fn of(f: Poly, coefficients: &Coefficients, context: &Context) -> Result<Self> {
        let lead = field::leading(&f);
        let numerator = match &coefficients.prime {
            Some(prime) => prime.monic(&f).1,
            None => coefficients.field.normal(f, context)?,
        };
        let new_lead = numerator.coefficients()[0].clone();
        Ok(match coefficients.field.degree() {
            1 => Self { unit: Number::new(lead, new_lead), numerator, denominator: IBig::ONE },
            _ => Self { unit: Number::whole(lead), numerator, denominator: new_lead },
        })
    }
}

/// The numerator's factors first, then by the degree in the first `unknowns` variables, and then by the terms.
fn in_order(factors: Vec<Power>, unknowns: usize) -> Vec<Power> {
    let term_degree = |exponents: &[u32]| exponents[..unknowns].iter().map(|&e| u64::from(e)).sum::<u64>();
    let degree = |f: &Poly| match f.shared_variable() {
        Some(_) => Some(1),
        None => f.terms().map(|(exponents, _)| term_degree(exponents)).max(),
    };
    let apart = |mut factor: Power| (std::mem::replace(&mut factor.polynomial.numerator, Poly::zero(0)), factor);
    let mut keyed = factors.into_iter().map(apart).collect();
    Poly::sort_canonically(&mut keyed);
    keyed.arrange_by_cached_key(|(f, factor)| (factor.multiplicity < 0, degree(f)));
    let together = |(numerator, factor): (Poly, Power)| Power {
        polynomial: Polynomial { numerator, ..factor.polynomial },
        ..factor
    };
    keyed.into_iter().map(together).collect()
}

/// The field as a caller could give it again.
fn domain(coefficients: &Coefficients, symbols: &Symbols) -> Domain {
    match (&coefficients.prime, &coefficients.presentation[..]) {
        (Some(prime), _) => Domain::PrimeField(prime.ring.0.clone()),
        (_, polynomials @ [_, ..]) => Domain::NumberField(generators::list(polynomials)),
        _ if symbols.radicals.is_empty() => Domain::Rationals,
        _ => Domain::NumberField(symbols.radicals.join(", ")),
    }
}
