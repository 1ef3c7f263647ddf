//! From a formula to its partial fractions over its own field, as a user sees them.

use dashu_int::IBig;

use super::ring::{Ratio, Ring};
use super::rows::{count_bytes, degree};
use super::{Centre, Expander, Part};
use crate::answer::Value;
use crate::context::Context;
use crate::error::Result;
use crate::expression::coefficients::Coefficients;
use crate::expression::fraction::Fraction;
use crate::expression::lowest::with_factored_denominator;
use crate::expression::symbols::Symbols;
use crate::expression::{Factored, answer, coefficients};
use crate::field::Number;
use crate::poly::{Poly, Spelling};
use crate::sort::Arrange;
use crate::text::Problem;
use crate::{Answer, PartialFraction, PartialFractions, Polynomial, integer};

/// The partial fractions in the first variable of the `input`.
pub(crate) fn apart(input: &Problem, context: &Context) -> Result<Answer> {
    let coefficients = coefficients(input, context).map_err(|error| input.locate(error))?;
    let (evaluator, value) = with_factored_denominator(input, &coefficients, context)?;
    let symbols = Symbols::new(&evaluator, context)?;
    let expander = Expander::new(coefficients.ground(), listed(value, &coefficients, &symbols, context)?, context)?;
    let ring = &expander.ring;
    // What a polynomial in normal form is divided by in an answer.
    let lead = |f: &Poly| if ring.is_rational() { IBig::ONE } else { f.coefficients()[0].clone() };
    let write = |f: &Poly, denominator: &IBig| with_variable_last(symbols.write(f, denominator));
    let written = |ratio: &Ratio| {
        let below = ring.below(ratio)?;
        let scale = lead(&below);
        let [numerator, denominator] = [&ratio.numerator, &below].map(|side| write(side, &scale));
        Result::Ok(crate::Fraction { numerator, denominator })
    };
    let polynomial = written(&expander.polynomial()?)?;
    let mut fractions = Vec::new();
    let mut bytes = 0.0;
    for (pole, (f, _)) in expander.poles.iter().enumerate() {
        let factor = write(f, &lead(f));
        for Part { mut coefficient, power } in expander.parts(pole, Centre::Factor)? {
            coefficient.denominator *= integer::power(&lead(f), power, context)?;
            let numerator = written(&coefficient)?;
            count_bytes(&mut bytes, &numerator.numerator.numerator)?;
            count_bytes(&mut bytes, &numerator.denominator.numerator)?;
            let divisors = coefficient.divisors.iter().map(|(g, power)| (write(g, &lead(g)), *power)).collect();
            fractions.push(PartialFraction { numerator, factor: factor.clone(), power, divisors });
        }
    }
    let parts = PartialFractions { variable: symbols.variables()[0].clone(), polynomial, fractions }.into();
    let value = Value::PartialFractions { parts, field: coefficients.polynomial.clone(), distances: None };
    Ok(answer::with_value(value, &coefficients, &symbols))
}

/// Makes the parameters print before the variable in each term, as in `b*x + 1`, unless numbers have that place.
fn with_variable_last(mut f: Polynomial) -> Polynomial {
    if let Spelling::Given(_, before @ 0) = &mut f.spelling {
        *before = f.variables.len() - 1;
    }
    f
}

/// A problem in lowest terms over the field of its own radicals, and the product of its factors that are poles.
pub(crate) fn over_radicals(input: &Problem, context: &Context) -> Result<(Ratio, Factored)> {
    let coefficients = coefficients(input, context).map_err(|error| input.locate(error))?;
    let (evaluator, value) = with_factored_denominator(input, &coefficients, context)?;
    let symbols = Symbols::new(&evaluator, context)?;
    let fraction = listed(value, &coefficients, &symbols, context)?;
    let poles = fraction.divisors.iter().filter(|(f, _)| degree(f) > 0);
    let factors = poles.map(|(f, power)| (f.clone(), (*power).into())).collect();
    let model = symbols.write_number(Number::one());
    let unknowns = symbols.variables().len();
    let Coefficients { field, basis, .. } = coefficients;
    Ok((fraction, Factored { field, basis, model, unknowns, constant: Number::one(), factors }))
}

/// The `value` in the variables of the answer, with its divisors by their degree in the first. The calls may have
/// changed places, and so given a divisor another leading term.
fn listed(value: Fraction, coefficients: &Coefficients, symbols: &Symbols, context: &Context) -> Result<Ratio> {
    let ring = Ring::new(coefficients.ground(), context);
    let arity = symbols.variables().len() + 1;
    let mut constant = value.constant;
    if constant.is_zero() {
        return Ok(Ratio::whole(Poly::zero(arity)));
    }
    let mut above = Vec::new();
    let mut divisors = Vec::new();
    for (f, power) in value.powers {
        let f = symbols.listed(f);
        let size = u64::try_from(power.unsigned_abs()).unwrap_or(u64::MAX);
        if power > 0 {
            above.push((f, size));
            continue;
        }
        let (unit, normal) = ring.ground.split(f, context)?;
        constant = coefficients.times_power(&constant, &unit, power, context)?;
        divisors.push((normal, size));
    }
    Poly::sort_canonically(&mut divisors);
    divisors.arrange_by_key(|(f, _)| degree(f));
    let scale = Poly::from_dense(arity, arity - 1, constant.numerator);
    let numerator = ring.times(&ring.product(arity, &above)?, &scale)?;
    Ok(Ratio { numerator, denominator: constant.denominator, divisors })
}
