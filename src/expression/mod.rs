//! Rational functions, radicals and calls: the field is found, the formula is brought to one fraction, and its
//! numerator and denominator are factored over that field.

mod angles;
mod answer;
mod coefficients;
mod constants;
mod factored;
mod fraction;
mod gcd;
mod generators;
mod lowest;
mod named;
mod number;
pub(crate) mod partial;
mod residue;
#[cfg(feature = "inexact")]
mod sides;
mod sum;
mod symbols;
mod unknown;
#[cfg(feature = "inexact")]
mod written;

pub(crate) use factored::Factored;
pub(crate) use gcd::{align_operands, gcd};
pub(crate) use lowest::cancel;
pub(crate) use number::ExactNumber;
#[cfg(feature = "inexact")]
pub(crate) use sides::{ComplexTerms, Sides};
pub(crate) use unknown::congruent_products;

use self::coefficients::Coefficients;
use self::fraction::{Evaluator, Fraction};
use self::symbols::Symbols;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::text::{Over, Problem};
use crate::{Answer, Integer, Polynomial, Rational};

/// The factors over the input's field. Those of a denominator have negative multiplicities.
pub(crate) fn factor(input: &Problem, context: &Context) -> Result<Answer> {
    let locate = |error| input.locate(error);
    let mark = context.mark();
    let coefficients = coefficients(input, context).map_err(locate)?;
    context.rewind(mark);
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = evaluate(&mut evaluator, context).map_err(locate)?;
    let value = match &coefficients.prime {
        Some(prime) => evaluator.factored_modulo(value, prime)?,
        None => evaluator.factored(value)?,
    };
    answer::of(value, &evaluator, context)
}

/// A formula with no radical and no variable in a denominator, multiplied out in the variables of its answer. Modulo a
/// prime its coefficients are the least residues.
pub(crate) fn expanded(input: &Problem, context: &Context) -> Result<Polynomial> {
    let locate = |error| input.locate(error);
    let coefficients = coefficients(input, context).map_err(locate)?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = evaluate(&mut evaluator, context).map_err(locate)?;
    if value.poles().next().is_some() {
        return Err(Error::input("this is a fraction, where a polynomial is needed"));
    }
    let symbols = Symbols::new(&evaluator, context)?;
    let Some(prime) = &coefficients.prime else {
        let f = evaluator.expanded(&value.constant, value.powers.into_iter())?;
        return Ok(symbols.write(&symbols.listed(f), &value.constant.denominator));
    };
    let constant = prime.residue(&value.constant.to_rational().unwrap_or_default())?;
    let mut f = Poly::zero(evaluator.arity);
    if !constant.is_zero() {
        let powers: Vec<(Poly, u64)> = value.powers.into_iter().map(|(g, power)| (g, power.narrow())).collect();
        f = prime.reduce(&coefficients.ground().product(evaluator.arity, &powers, context)?.scaled(&constant));
    }
    Ok(symbols.write(&symbols.listed(f), &Integer::ONE))
}

/// The formula as one fraction; modulo a prime, as one with the same residue.
fn evaluate(evaluator: &mut Evaluator, context: &Context) -> Result<Fraction> {
    match &evaluator.coefficients.prime {
        Some(prime) => residue::congruent_fraction(evaluator, prime, context),
        None => evaluator.run(),
    }
}

/// A prime field is the same for every formula, whose numbers may be too long to work out.
fn coefficients(input: &Problem, context: &Context) -> Result<Coefficients> {
    let Over::Prime(modulus) = &input.over else { return Coefficients::of(input, context) };
    Coefficients::of(&Problem::modulo(Polynomial::constant(Rational::ONE).into(), modulus.clone()), context)
}
