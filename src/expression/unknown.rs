//! A formula as the fraction whose roots are sought modulo a prime.
//!
//! Its exponents may take 64 bits, which no [`Poly`] holds. So a high power of the unknown x is written as a product of
//! low powers of x and of two more variables, which stand for x^(2²²) and x^(2⁴⁴).

use std::sync::Arc;

use dashu_int::IBig;

use super::fraction::Evaluator;
use super::residue::congruent_fraction;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::finite::Prime;
use crate::poly::Poly;
use crate::text::Problem;
use crate::text::formula::{Formula, Monomial, Node};
use crate::{Polynomial, Product, Rational, limits};

/// The bits of an exponent that each of the three variables takes.
const DIGIT_BITS: u32 = 22;

/// The numerator and the denominator of a fraction with the same residue as the `input`, and for each of their variables
/// the power of its name that it stands for.
pub(crate) fn congruent_products(
    mut input: Problem,
    prime: &Prime,
    context: &Context,
) -> Result<([Product; 2], Vec<u64>)> {
    let mut weights = vec![1; input.formula.variables.len()];
    if input.formula.nodes.is_empty() {
        return Ok(([input.formula.into_product(), Polynomial::constant(1).into()], weights));
    }
    if let Some((_, span)) = input.formula.nodes.iter().find(|(node, _)| matches!(node, Node::Call(..))) {
        let message = "roots are found for a polynomial, which has no function".into();
        return Err(input.locate(Error::Input { message, span: Some(span.clone()) }));
    }
    if split_high_powers(&mut input.formula) {
        weights.extend([1 << DIGIT_BITS, 1 << (2 * DIGIT_BITS)]);
    }
    let coefficients = super::coefficients(&input, context)?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let value = congruent_fraction(&mut evaluator, prime, context).map_err(|error| input.locate(error))?;
    let unknowns: Vec<usize> = (0..weights.len()).collect();
    let variables: Arc<[String]> = input.formula.variables.clone().into();
    let side = |constant: Rational| Product { variables: variables.clone(), constant, pieces: Vec::new() };
    let mut sides = [side(value.constant.to_rational().unwrap_or_default()), side(Rational::ONE)];
    for (f, power) in value.powers {
        sides[usize::from(power < 0)].pieces.push((f.select(&unknowns), power.unsigned_abs().narrow()));
    }
    Ok((sides, weights))
}

/// The variable of which the reader has kept a power apart, since the exponent passes the limit.
fn high_variable((piece, power): &(Poly, u64)) -> Option<usize> {
    let is_high = *power > limits::EXPONENT.into() && piece.total_degree() == 1 && piece.coefficients() == [IBig::ONE];
    piece.exponents(0).iter().position(|&exponent| is_high && exponent == 1)
}

/// Adds the two variables if a sum has a high power, and says whether it has.
fn split_high_powers(formula: &mut Formula) -> bool {
    let terms = formula.nodes.iter().flat_map(|(node, _)| node.monomials());
    let Some(unknown) = terms.flat_map(|term| &term.pieces).find_map(high_variable) else { return false };
    let old: Vec<usize> = (0..formula.variables.len()).collect();
    let arity = old.len() + 2;
    let split = |piece: (Poly, u64)| {
        if high_variable(&piece) != Some(unknown) {
            return (piece.0.embed(arity, &old), piece.1);
        }
        let mut exponents = vec![0; arity];
        for (place, variable) in (0..).zip([unknown, arity - 2, arity - 1]) {
            exponents[variable] = ((piece.1 >> (place * DIGIT_BITS)) % (1 << DIGIT_BITS)).narrow();
        }
        (Poly::monomial(&exponents, IBig::ONE), 1)
    };
    let monomials = formula.nodes.iter_mut().flat_map(|(node, _)| node.monomials_mut());
    for Monomial { pieces, .. } in monomials.chain([&mut formula.value]) {
        *pieces = pieces.drain(..).map(split).collect();
    }
    formula.variables.extend(vec![formula.variables[unknown].clone(); 2]);
    true
}
