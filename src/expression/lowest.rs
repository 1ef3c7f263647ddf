//! A formula in lowest terms, with no numerator factored.
//!
//! Over the rationals the [calculator](crate::quotients) keeps it so. In a number field and modulo a prime the two sides
//! may have more in common, which a gcd there takes out.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction};
use super::symbols::Symbols;
use super::{answer, coefficients, evaluate};
use crate::answer::Value;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::finite::PrimePower;
use crate::poly::Poly;
use crate::text::Problem;
use crate::{Answer, Domain, Polynomial, Rational};

/// The denominator is monic, except over the rationals unless it `is_monic` there too.
pub(crate) fn cancel(input: &Problem, is_monic: bool, context: &Context) -> Result<Answer> {
    let locate = |error| input.locate(error);
    let coefficients = coefficients(input, context).map_err(locate)?;
    let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
    let sides = match coefficients.prime.is_none() && coefficients.field.degree() == 1 {
        true => rational_sides(&mut evaluator).map_err(locate)?,
        false => {
            let value = evaluate(&mut evaluator, context).map_err(locate)?;
            evaluator.coprime_sides(value)?
        }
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
    let [numerator, denominator] = [above, below].map(|side| symbols.write(&side, &denominator));
    Ok(crate::Fraction { numerator, denominator })
}

impl Evaluator<'_> {
    /// The same value in lowest terms over the evaluator's field, prime or not. Each polynomial of its denominator is
    /// irreducible and in normal form; those of its numerator need not be.
    pub(super) fn with_factored_denominator(&mut self, mut value: Fraction) -> Result<Fraction> {
        let coefficients = self.coefficients;
        let above = value.powers.extract_if(.., |(_, power)| *power > 0).collect();
        let above = Fraction { constant: value.constant, powers: above };
        let below = Fraction { constant: Number::one(), powers: value.powers };
        let mut below = match &coefficients.prime {
            Some(prime) => self.factored_modulo(below, prime)?,
            None => self.factored(below)?,
        };
        let mut above = self.in_normal_form(above)?;
        if coefficients.prime.is_some() || coefficients.field.degree() > 1 {
            self.cancel_poles(&mut above, &mut below.powers)?;
        }
        if !above.constant.is_zero() {
            above.constant = coefficients.times_power(&above.constant, &below.constant, 1, self.context)?;
        }
        above.powers.append(&mut below.powers);
        above.gathered()
    }

    /// Divides a numerator by irreducible `poles` as often as both allow. All are in normal form.
    fn cancel_poles(&self, above: &mut Fraction, poles: &mut [(Poly, i128)]) -> Result<()> {
        for (pole, power) in poles {
            for (f, times) in &mut above.powers {
                while *power < 0 && !f.is_constant() {
                    let mut common = self.coefficients.ground().gcd(&[f, pole], self.context)?;
                    if common.divisor.is_constant() {
                        break;
                    }
                    let rest = common.cofactors.swap_remove(0);
                    let leads = &rest.coefficients()[0] * &pole.coefficients()[0];
                    let unit = Number::new(field::leading(f), leads);
                    above.constant = self.coefficients.times_power(&above.constant, &unit, *times, self.context)?;
                    *power += *times;
                    *f = rest;
                }
            }
        }
        above.powers.retain(|(f, _)| !f.is_constant());
        Ok(())
    }

    /// The same value with each polynomial in normal form. Modulo a prime its constant is a residue.
    fn in_normal_form(&self, value: Fraction) -> Result<Fraction> {
        let coefficients = self.coefficients;
        let mut normal = Fraction::of(match &coefficients.prime {
            Some(prime) => Number::whole(vec![prime.residue(&value.constant.to_rational().unwrap_or_default())?]),
            None => value.constant,
        });
        if normal.constant.is_zero() {
            return Ok(normal);
        }
        for (f, power) in value.powers {
            // A primitive polynomial does not vanish modulo a prime.
            let f = coefficients.prime.as_ref().map(|prime| prime.reduce(&f)).unwrap_or(f);
            let lead = field::leading(&f);
            let f = coefficients.ground().normal(f, self.context)?;
            let unit = Number::new(lead, f.coefficients()[0].clone());
            normal.constant = coefficients.times_power(&normal.constant, &unit, power, self.context)?;
            normal.powers.extend((!f.is_constant()).then_some((f, power)));
        }
        normal.gathered()
    }

    /// A numerator and a denominator of a `value` that are coprime over the evaluator's field, prime or not.
    fn coprime_sides(&self, value: Fraction) -> Result<[Poly; 2]> {
        let coefficients = self.coefficients;
        let Fraction { constant, powers } = self.in_normal_form(value)?;
        if constant.is_zero() {
            return Ok([Poly::zero(self.arity), Poly::constant(self.arity, IBig::ONE)]);
        }
        let side = |sign: i128| {
            let own = powers.iter().filter(move |(_, power)| power.signum() == sign);
            let Some(prime) = &coefficients.prime else {
                return self.expanded(&Number::one(), own.map(|(f, power)| (f.clone(), power.abs())));
            };
            let own: Vec<(&Poly, u64)> = own.map(|(f, power)| (f, power.unsigned_abs().narrow())).collect();
            Ok(prime.reduce(&PrimePower::new(prime, 1).product(self.arity, &own, self.context)?))
        };
        let sides = [side(1)?, side(-1)?];
        let rests = coefficients.ground().gcd(&[&sides[0], &sides[1]], self.context)?.cofactors;
        // The leading coefficients of normal forms are integers, and so are those of their products.
        let lead = |f: &Poly| f.coefficients()[0].clone();
        let ratio =
            Rational::from_parts(lead(&sides[0]) * lead(&rests[1]), (lead(&sides[1]) * lead(&rests[0])).unsigned_abs());
        let constant = constant.scaled(&ratio);
        let above = self.expanded(&constant, [(rests[0].clone(), 1)].into_iter())?;
        Ok([above, rests[1].clone().scaled(&constant.denominator)])
    }
}
