//! A formula in lowest terms, with no numerator factored.
//!
//! Over the rationals and modulo a prime the [calculator](crate::quotients) keeps it so. In a number field the two sides
//! may have more in common, which gcds there take out. So they do if the prime divides a divisor, and the formula has to be
//! worked out over the rationals first.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::coefficients::Coefficients;
use super::fraction::{Evaluator, Fraction};
use super::symbols::Symbols;
use super::{answer, coefficients, evaluate};
use crate::answer::Value;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{self, Number};
use crate::gcd::{Common, Ground};
use crate::poly::Poly;
use crate::text::Problem;
use crate::{Answer, Domain, Polynomial, Rational};

/// With `is_monic`, the denominator is monic even if all the coefficients are rational.
pub(crate) fn cancel(input: &Problem, is_monic: bool, context: &Context) -> Result<Answer> {
    let coefficients = coefficients(input, context).map_err(|error| input.locate(error))?;
    let (evaluator, sides) = if is_rational(&coefficients) {
        let mut evaluator = Evaluator::cancelling(&input.formula, &coefficients, coefficients.ground(), context);
        let sides = rational_sides(&mut evaluator).map_err(|error| input.locate(error))?;
        (evaluator, sides)
    } else {
        let (evaluator, value) = in_lowest_terms(input, &coefficients, context)?;
        let sides = expanded_sides(&evaluator, value)?;
        (evaluator, sides)
    };
    if !is_monic && input.is_over_rationals() && !input.formula.has_call() {
        return Ok(in_own_names(sides, &input.formula.variables));
    }
    let symbols = Symbols::new(&evaluator, context)?;
    let mut fraction = written(sides, &evaluator, &symbols, context)?;
    if is_monic && coefficients.field.degree() == 1 {
        let lead = (&fraction.denominator.numerator.coefficients()[0]).unsigned_abs();
        let divided = |f: Polynomial| Polynomial::new(f.variables, f.numerator, lead.clone()).spelled(f.spelling);
        fraction =
            crate::Fraction { numerator: divided(fraction.numerator), denominator: divided(fraction.denominator) };
    }
    let value = Value::Fraction { fraction, field: coefficients.polynomial.clone() };
    Ok(answer::with_value(value, &coefficients, &symbols))
}

/// The numerator and the denominator of a formula over the rationals, scaled as an answer has them.
fn rational_sides(evaluator: &mut Evaluator) -> Result<[Poly; 2]> {
    let value = evaluator.quotient()?;
    evaluator.context.progress("multiplying out", 0, 0)?;
    let [above, below] = evaluator.calculator.expanded_sides(&value)?;
    let above = if value.constant.is_zero() { Poly::zero(above.arity()) } else { above };
    Ok([above.scaled(value.constant.numerator()), below.scaled(value.constant.denominator().as_ibig())])
}

/// The answer for two finished `sides` in which only the `variables` of the text occur.
fn in_own_names(sides: [Poly; 2], variables: &[String]) -> Answer {
    let variables: std::sync::Arc<[String]> = variables.into();
    let [numerator, denominator] =
        sides.map(|f| Polynomial::new(variables.clone(), f.without_last_variable(), 1u8.into()));
    let value = Value::Fraction { fraction: crate::Fraction { numerator, denominator }, field: None };
    Answer::new(Domain::Rationals, variables, Rational::ONE, value)
}

/// The quotient of two coprime polynomials of the `evaluator`, scaled and spelled as an answer has it.
fn written(sides: [Poly; 2], evaluator: &Evaluator, symbols: &Symbols, context: &Context) -> Result<crate::Fraction> {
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
    let [numerator, denominator] = [above, below].map(|side| symbols.write(&side, &denominator));
    Ok(crate::Fraction { numerator, denominator })
}

fn is_rational(coefficients: &Coefficients) -> bool {
    coefficients.prime.is_none() && coefficients.field.degree() == 1
}

/// The value of the `input` in lowest terms over its field, and the evaluator whose variables that is in.
fn in_lowest_terms<'a>(
    input: &'a Problem,
    coefficients: &'a Coefficients,
    context: &'a Context,
) -> Result<(Evaluator<'a>, Fraction)> {
    // The argument of a call is not reduced.
    if coefficients.prime.is_some() && !input.formula.has_call() {
        let mut evaluator = Evaluator::cancelling(&input.formula, coefficients, coefficients.ground(), context);
        match evaluator.run() {
            // A divisor that vanishes modulo the prime may still cancel over the rationals.
            Err(Error::Input { .. }) => {}
            value => return Ok((evaluator, value?)),
        }
    }
    let exact = Ground::Numbers(&coefficients.field);
    let mut evaluator = Evaluator::cancelling(&input.formula, coefficients, exact, context);
    let value = evaluate(&mut evaluator, context).map_err(|error| input.locate(error))?;
    let value = if is_rational(coefficients) { value } else { cancelled(value, coefficients.ground(), context)? };
    Ok((evaluator, value))
}

/// The same, with each polynomial of the denominator irreducible and in normal form.
pub(super) fn with_factored_denominator<'a>(
    input: &'a Problem,
    coefficients: &'a Coefficients,
    context: &'a Context,
) -> Result<(Evaluator<'a>, Fraction)> {
    let (mut evaluator, mut value) = in_lowest_terms(input, coefficients, context)?;
    let above: Vec<_> = value.powers.extract_if(.., |(_, power)| *power > 0).collect();
    let mut value = match &coefficients.prime {
        Some(prime) => evaluator.factored_modulo(value, prime)?,
        None => evaluator.factored(value)?,
    };
    value.powers.extend(above);
    Ok((evaluator, value.gathered()?))
}

/// Takes out what the two sides of a `value` have in common over the `ground`, one pair of polynomials at a time.
fn cancelled(value: Fraction, ground: Ground, context: &Context) -> Result<Fraction> {
    let mut constant = match ground {
        Ground::Residues(prime) => {
            Number::whole(vec![prime.residue(&value.constant.to_rational().unwrap_or_default())?])
        }
        Ground::Numbers(_) => value.constant,
    };
    if constant.is_zero() {
        return Ok(Fraction::of(constant));
    }
    let mut powers = Vec::new();
    for (f, power) in value.powers {
        // A primitive polynomial does not vanish modulo a prime.
        let (unit, normal) = ground.split(f, context)?;
        constant = ground.times_power(&constant, &unit, power, context)?;
        powers.push((normal, power));
    }
    let Fraction { mut constant, mut powers } = Fraction { constant, powers }.gathered()?;
    // A common divisor joins the end of the list, where it meets everything again.
    let mut later = 0;
    while later < powers.len() {
        for earlier in 0..later {
            let [(f, own), (g, other)] = [&powers[earlier], &powers[later]];
            if own.signum() * other.signum() >= 0 {
                continue;
            }
            let Common { divisor, cofactors } = ground.gcd(&[f, g], context)?;
            if divisor.is_constant() {
                continue;
            }
            let surplus = own + other;
            for (place, rest) in [earlier, later].into_iter().zip(cofactors) {
                let (whole, power) = &mut powers[place];
                let unit = Number::new(field::leading(whole), &divisor.coefficients()[0] * &rest.coefficients()[0]);
                constant = ground.times_power(&constant, &unit, *power, context)?;
                *power = if rest.is_constant() { 0 } else { *power };
                *whole = rest;
            }
            powers.push((divisor, surplus));
        }
        later += 1;
    }
    powers.retain(|(f, _)| !f.is_constant());
    Fraction { constant, powers }.gathered()
}

/// The numerator and the denominator of a `value`, multiplied out.
fn expanded_sides(evaluator: &Evaluator, Fraction { constant, powers }: Fraction) -> Result<[Poly; 2]> {
    let &Evaluator { arity, coefficients, context, .. } = evaluator;
    if constant.is_zero() {
        return Ok([Poly::zero(arity), Poly::constant(arity, IBig::ONE)]);
    }
    let mut above = vec![(Poly::from_dense(arity, arity - 1, constant.numerator), 1)];
    let mut below = vec![(Poly::constant(arity, constant.denominator), 1)];
    for (f, power) in powers {
        if power > 0 { &mut above } else { &mut below }.push((f, power.unsigned_abs().narrow()));
    }
    let ground = coefficients.ground();
    Ok([ground.product(arity, &above, context)?, ground.product(arity, &below, context)?])
}
