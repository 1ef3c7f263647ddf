//! Rational functions, radicals and calls: the field is found, the formula is brought to one fraction, and its
//! numerator and denominator are factored over that field.

mod answer;
mod coefficients;
mod fraction;
mod symbols;

use dashu_int::IBig;

pub use answer::{ExpressionFactor, ExpressionFactorization};

use self::coefficients::Domain;
use self::fraction::Evaluator;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Expression, Options};

impl Options {
    /// Factors an expression over its field. The factors of a denominator have negative multiplicities.
    pub fn factor_expression(&self, input: &Expression) -> Result<ExpressionFactorization> {
        let context = &Context::new(self);
        let domain = Domain::of(input, context).map_err(|error| input.locate(error))?;
        let mut evaluator = Evaluator::new(&input.formula, &domain, context);
        let value = evaluator.run().map_err(|error| input.locate(error))?;
        let value = match &domain.prime {
            Some(prime) => value.factored_modulo(prime, context)?,
            None => evaluator.factored(value)?,
        };
        ExpressionFactorization::new(value, &evaluator, context)
    }
}

/// The minimal polynomial of an exact number in radicals and `I`.
pub(crate) fn minimal_polynomial(input: &Expression, context: &Context) -> Result<Vec<IBig>> {
    let domain = Domain::of(input, context).map_err(|error| input.locate(error))?;
    let mut evaluator = Evaluator::new(&input.formula, &domain, context);
    let value = evaluator.run().map_err(|error| input.locate(error))?;
    if !value.powers.is_empty() || !evaluator.calls.is_empty() {
        return Err(Error::input("an exact number is made of radicals and I, with no variable and no function"));
    }
    domain.field.minimal_polynomial(&value.constant, context)
}
