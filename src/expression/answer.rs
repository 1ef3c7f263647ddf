//! From a factored fraction to the answer that a user sees.
//!
//! The factors arrive in the evaluator's variables, where the calls stand in the order in which they were met. The
//! answer lists the calls by their spelling, which can give a factor another leading term. So each factor is scaled
//! again, and the constant takes up the difference.

use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction};
use super::symbols::Symbols;
use crate::algebraic::Number;
use crate::answer::Value;
use crate::context::Context;
use crate::error::Result;
use crate::finite::Prime;
use crate::modular::Ring;
use crate::poly::{Poly, extension};
use crate::{Answer, Domain, Polynomial, Power, Rational};

/// The answer for a `value` whose polynomials are all irreducible.
pub(super) fn of(value: Fraction, evaluator: &Evaluator, context: &Context) -> Result<Answer> {
    let symbols = Symbols::new(evaluator, context)?;
    let mut writer = Writer { symbols: &symbols, evaluator, constant: value.constant };
    let mut factors = Vec::new();
    for (f, multiplicity) in value.powers {
        context.check()?;
        let polynomial = match &evaluator.coefficients.prime {
            Some(prime) => writer.monic_modulo(&f, multiplicity, prime),
            None => writer.normalized(f, multiplicity, context)?,
        };
        factors.push(Power::new(polynomial, multiplicity));
    }
    let (numerator, denominator) = evaluator.expanded(&writer.constant, [].into_iter())?;
    let field = evaluator.coefficients.polynomial.clone();
    Ok(Answer {
        constant: symbols.write(&numerator, &denominator),
        factors: in_order(factors, symbols.variables().len()),
        methods: context.methods(),
        ..Answer::new(domain(evaluator, &symbols), symbols.variables().into(), Rational::ONE, Value::Factors { field })
    })
}

/// Writes factors in the answer's symbols, and keeps the product of the constant and the factors unchanged.
struct Writer<'a> {
    symbols: &'a Symbols<'a>,
    evaluator: &'a Evaluator<'a>,
    constant: Number,
}

impl Writer<'_> {
    fn monic_modulo(&mut self, f: &Poly, multiplicity: i128, prime: &Prime) -> Polynomial {
        let written = self.symbols.write(f, &IBig::ONE);
        let (lead, numerator) = prime.monic(&written.numerator);
        let constant = prime.ring.mul(&self.constant.numerator[0], &prime.power(&lead, multiplicity));
        self.constant = Number::whole(vec![constant]);
        Polynomial { numerator, ..written }
    }

    /// Primitive with a positive leading coefficient over the rationals, and monic over a larger field.
    fn normalized(&mut self, f: Poly, multiplicity: i128, context: &Context) -> Result<Polynomial> {
        let field = &self.evaluator.coefficients.field;
        let written = self.symbols.write(&f, &IBig::ONE);
        let mut lead = self.leading_coefficient(&f, &written);
        if field.degree() == 1 {
            lead = Number::whole(lead.numerator.iter().map(IBig::signum).collect());
        }
        if lead == Number::one() {
            return Ok(written);
        }
        self.constant = field.multiply(&self.constant, &field.power(&lead, &multiplicity.into(), context)?);
        let (numerator, denominator) = self.evaluator.expanded(&field.invert(&lead, context)?, [(f, 1)].into_iter())?;
        Ok(self.symbols.write(&numerator, &denominator))
    }

    /// The coefficient in `f` of the monomial that leads once `f` is `written`.
    fn leading_coefficient(&self, f: &Poly, written: &Polynomial) -> Number {
        let leading = &written.numerator.exponents(0)[..self.symbols.variables().len()];
        let term = extension::elements(f).find(|(exponents, _)| self.symbols.listed(exponents) == leading);
        Number::whole(term.map(|(_, coefficient)| coefficient).unwrap_or_default())
    }
}

/// The numerator's factors first, then by the degree in the first `unknowns` variables, and then by the terms.
fn in_order(factors: Vec<Power>, unknowns: usize) -> Vec<Power> {
    let degree = |f: &Poly| {
        let degrees = f.terms().map(|(exponents, _)| exponents[..unknowns].iter().map(|&e| u64::from(e)).sum::<u64>());
        degrees.max()
    };
    let mut keyed = factors.into_iter().map(|factor| (factor.polynomial.numerator.clone(), factor)).collect();
    Poly::sort_canonically(&mut keyed);
    keyed.sort_by_cached_key(|(f, factor)| (factor.multiplicity < 0, degree(f)));
    keyed.into_iter().map(|(_, factor)| factor).collect()
}

/// The field as a caller could give it again.
fn domain(evaluator: &Evaluator, symbols: &Symbols) -> Domain {
    let coefficients = evaluator.coefficients;
    match (&coefficients.prime, &coefficients.polynomial) {
        (Some(prime), _) => Domain::PrimeField(prime.ring.0.clone()),
        (_, Some(polynomial)) => Domain::NumberField(polynomial.to_string()),
        _ if symbols.radicals().is_empty() => Domain::Rationals,
        _ => Domain::NumberField(symbols.radicals().join(", ")),
    }
}
