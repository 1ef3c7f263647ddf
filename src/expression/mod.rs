//! Rational functions, radicals and calls: the field is found, the formula is brought to one fraction, and its
//! numerator and denominator are factored over that field.

mod answer;
mod coefficients;
mod fraction;
mod symbols;

use dashu_int::IBig;

use self::coefficients::Coefficients;
use self::fraction::Evaluator;
use crate::Answer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::Problem;

/// The factors over the input's field. Those of a denominator have negative multiplicities.
pub(crate) fn factor(input: &Problem, context: &Context) -> Result<Answer> {
    let coefficients = Coefficients::of(input, context).map_err(|error| input.locate(error))?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = evaluator.run().map_err(|error| input.locate(error))?;
    let value = match &coefficients.prime {
        Some(prime) => evaluator.factored_modulo(value, prime)?,
        None => evaluator.factored(value)?,
    };
    answer::of(value, &evaluator, context)
}

/// The minimal polynomial of an exact number in radicals and `I`.
pub(crate) fn minimal_polynomial(input: &Problem, context: &Context) -> Result<Vec<IBig>> {
    let coefficients = Coefficients::of(input, context).map_err(|error| input.locate(error))?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = evaluator.run().map_err(|error| input.locate(error))?;
    if !value.powers.is_empty() || !evaluator.calls.is_empty() {
        return Err(Error::input("an exact number is made of radicals and I, with no variable and no function"));
    }
    coefficients.field.minimal_polynomial(&value.constant, context)
}
