//! Rational functions, radicals and calls: the field is found, the formula is brought to one fraction, and its
//! numerator and denominator are factored over that field.

mod angles;
mod answer;
mod coefficients;
mod constants;
mod factored;
mod fraction;
mod generators;
mod number;
mod residue;
#[cfg(feature = "inexact")]
mod sides;
mod sum;
mod symbols;
mod unknown;

pub(crate) use factored::Factored;
pub(crate) use number::ExactNumber;
#[cfg(feature = "inexact")]
pub(crate) use sides::{ComplexTerms, Sides};
pub(crate) use unknown::congruent_products;

use self::coefficients::Coefficients;
use self::fraction::Evaluator;
use crate::context::Context;
use crate::error::Result;
use crate::text::{Over, Problem};
use crate::{Answer, Polynomial, Rational};

/// The factors over the input's field. Those of a denominator have negative multiplicities.
pub(crate) fn factor(input: &Problem, context: &Context) -> Result<Answer> {
    let locate = |error| input.locate(error);
    let coefficients = coefficients(input, context).map_err(locate)?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = match &coefficients.prime {
        Some(prime) => {
            let value = residue::congruent_fraction(&mut evaluator, prime, context).map_err(locate)?;
            evaluator.factored_modulo(value, prime)?
        }
        None => {
            let value = evaluator.run().map_err(locate)?;
            evaluator.factored(value)?
        }
    };
    answer::of(value, &evaluator, context)
}

/// A prime field is the same for every formula, whose numbers may be too long to work out.
fn coefficients(input: &Problem, context: &Context) -> Result<Coefficients> {
    let Over::Prime(modulus) = &input.over else { return Coefficients::of(input, context) };
    Coefficients::of(&Problem::modulo(Polynomial::constant(Rational::ONE).into(), modulus.clone()), context)
}
