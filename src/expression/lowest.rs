//! A formula in lowest terms, with both sides multiplied out.

use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction};
use super::symbols::Symbols;
use super::{answer, coefficients, evaluate};
use crate::answer::Value;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::poly::Poly;
use crate::text::Problem;
use crate::{Answer, Rational};

pub(crate) fn cancel(input: &Problem, context: &Context) -> Result<Answer> {
    let locate = |error| input.locate(error);
    let coefficients = coefficients(input, context).map_err(locate)?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = evaluate(&mut evaluator, context).map_err(locate)?;
    let value = evaluator.with_factored_denominator(value)?;
    let symbols = Symbols::new(&evaluator, context)?;
    let poles = value.powers.iter().map(|(f, power)| (f.clone(), -power));
    let below = evaluator.expanded(&Number::whole(vec![value.constant.denominator.clone()]), poles)?;
    let above = evaluator.expanded(&value.constant, value.powers.into_iter())?;
    let fraction = written([above, below], &evaluator, &symbols, context)?;
    let value = Value::Fraction { fraction, field: coefficients.polynomial.clone() };
    Ok(answer::with_value(value, &coefficients, &symbols))
}

/// The quotient of two coprime polynomials of the `evaluator`, scaled and spelled as an answer has it.
pub(super) fn written(
    sides: [Poly; 2],
    evaluator: &Evaluator,
    symbols: &Symbols,
    context: &Context,
) -> Result<crate::Fraction> {
    let coefficients = evaluator.coefficients;
    let [mut above, mut below] = sides.map(|side| symbols.listed(side));
    let mut denominator = IBig::ONE;
    if let Some(prime) = &coefficients.prime {
        let (lead, monic) = prime.monic(&below);
        above = prime.reduce(&above.scaled(&prime.power(&lead, -1)));
        below = monic;
    } else if coefficients.field.degree() == 1 {
        let ratio = Rational::from_parts_signed(above.remove_content(), below.remove_content());
        above = above.scaled(ratio.numerator());
        below = below.scaled(ratio.denominator().as_ibig());
    } else {
        let inverse = coefficients.field.invert(&Number::whole(field::leading(&below)), context)?;
        let unit = Poly::from_dense(below.arity(), below.arity() - 1, inverse.numerator);
        let scaled = |side: &Poly| coefficients.field.reduce_terms(side.multiply(&unit, context)?, context);
        above = scaled(&above)?;
        below = scaled(&below)?;
        denominator = inverse.denominator;
    }
    Ok(crate::Fraction {
        numerator: symbols.write(&above, &denominator),
        denominator: symbols.write(&below, &denominator),
    })
}

impl Evaluator<'_> {
    /// The same value in lowest terms over the evaluator's field, prime or not. Each polynomial of its denominator is
    /// irreducible and in normal form; those of its numerator need not be.
    pub(super) fn with_factored_denominator(&mut self, value: Fraction) -> Result<Fraction> {
        match &self.coefficients.prime {
            Some(prime) => self.factored_modulo(value, prime),
            None => self.factored(value),
        }
    }
}
