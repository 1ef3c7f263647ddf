//! The greatest common divisor of the operands of a problem.
//!
//! Each operand is evaluated to a product. The powers that all are written with are set aside, the rest is multiplied
//! out for [`Ground::gcd`](crate::gcd::Ground::gcd), and the leading coefficients then give the constants.

use super::coefficients::Coefficients;
use super::fraction::{Evaluator, Fraction};
use super::symbols::Symbols;
use super::{answer, coefficients, evaluate};
use crate::answer::Value;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{self, Number};
use crate::gcd::{Common, Ground};
use crate::integer::Measure;
use crate::poly::Poly;
use crate::text::formula::{Formula, Monomial};
use crate::text::{Over, Problem};
use crate::{Answer, Gcd, Polynomial, Rational};

type Powers = Vec<(Poly, u64)>;

/// Gives operands that need no evaluation the last variable θ, so that [`gcd`] can use them as they are.
pub(crate) fn align_operands(problem: &mut Problem) {
    if is_plain(problem) {
        let places = Vec::from_iter(0..problem.formula.variables.len());
        for (piece, _) in problem.operands.iter_mut().flat_map(|(operand, _)| &mut operand.pieces) {
            *piece = std::mem::replace(piece, Poly::zero(0)).embed(places.len() + 1, &places);
        }
    }
}

/// Whether the operands are products of polynomials with rational coefficients, and the field has no other numbers.
fn is_plain(problem: &Problem) -> bool {
    problem.formula.nodes.is_empty() && (problem.is_over_rationals() || matches!(problem.over, Over::Prime(_)))
}

/// For [aligned](align_operands) operands. The gcd is monic, except over the rationals unless it `is_monic` there too.
pub(crate) fn gcd(mut input: Problem, is_monic: bool, context: &Context) -> Result<Answer> {
    let operands = std::mem::take(&mut input.operands);
    let locate = |error| input.locate(error);
    let coefficients = &coefficients(&input, context).map_err(locate)?;
    let mut evaluator =
        Evaluator::cancelling(&input.formula, coefficients, Ground::Numbers(&coefficients.field), context);
    // Modulo a prime, a sum of high powers is not expanded over the integers.
    let swells = coefficients.prime.is_some() && input.formula.swelling_nodes().contains(&true);
    evaluate_nodes(&mut evaluator, swells, context).map_err(locate)?;
    let is_plain = is_plain(&input);
    let mut values = Vec::new();
    for (operand, span) in operands {
        context.check()?;
        let value = if is_plain {
            plain_value(operand)
        } else if swells {
            let formula = Formula { value: operand, ..input.formula.clone() };
            evaluate(&mut Evaluator::new(&formula, coefficients, context), context).map_err(locate)?
        } else {
            evaluator.monomial(&operand).map_err(locate)?
        };
        if value.poles().next().is_some() {
            let message =
                "this is a fraction, and a gcd takes polynomials: for lowest terms, use the job cancel".into();
            return Err(locate(Error::Input { message, span: Some(span) }));
        }
        values.push(value);
    }
    let symbols = Symbols::new(&evaluator, context)?;
    let work = Work { coefficients, symbols: &symbols, is_plain, context };
    let products = values.into_iter().map(|value| work.product(value)).collect::<Result<_>>()?;
    let value = Value::Gcd { gcd: work.gcd(products, is_monic)?, field: coefficients.polynomial.clone() };
    Ok(answer::with_value(value, coefficients, &symbols))
}

/// Finds the calls, and unless something `swells` the exact value of every node.
fn evaluate_nodes(evaluator: &mut Evaluator, swells: bool, context: &Context) -> Result<()> {
    if swells { evaluate(evaluator, context).map(drop) } else { evaluator.evaluate(&|_| true) }
}

/// The value of an aligned operand. No term is copied.
fn plain_value(Monomial { constant, pieces, .. }: Monomial) -> Fraction {
    let powers = pieces.into_iter().map(|(f, power)| (f, power.into())).collect();
    Fraction { constant: Number::rational(&constant), powers }
}

/// An operand up to a constant, with the leading coefficient that fixes that constant.
struct Operand {
    /// Zero if the operand is.
    lead: Number,
    powers: Powers,
}

/// Every polynomial here is in the variables of the answer and θ.
struct Work<'a> {
    coefficients: &'a Coefficients,
    symbols: &'a Symbols<'a>,
    is_plain: bool,
    context: &'a Context,
}

impl Work<'_> {
    fn arity(&self) -> usize {
        self.symbols.variables().len() + 1
    }

    fn product(&self, value: Fraction) -> Result<Operand> {
        let prime = self.coefficients.prime.as_ref();
        let mut lead = match prime {
            Some(prime) => Number::whole(vec![prime.residue(&value.constant.to_rational().unwrap_or_default())?]),
            None => value.constant,
        };
        let mut powers = Vec::new();
        for (f, power) in value.powers.into_iter().filter(|&(_, power)| power > 0) {
            let f = if self.is_plain { f } else { self.symbols.listed(f) };
            let f = if let Some(prime) = prime { prime.reduce(&f) } else { f };
            if f.is_zero() || lead.is_zero() {
                return Ok(Operand { lead: Number::ZERO, powers: Vec::new() });
            }
            lead = self.coefficients.times_power(&lead, &Number::whole(field::leading(&f)), power, self.context)?;
            powers.push((f, u64::try_from(power).map_err(|_| crate::limits::too_often())?));
        }
        Ok(Operand { lead, powers })
    }

    fn gcd(&self, mut operands: Vec<Operand>, is_monic: bool) -> Result<Gcd> {
        let zero = self.symbols.write_number(Number::ZERO);
        let mut nonzero: Vec<&mut Powers> =
            operands.iter_mut().filter(|own| !own.lead.is_zero()).map(|own| &mut own.powers).collect();
        if nonzero.is_empty() {
            return Ok(Gcd { cofactors: vec![zero.clone(); operands.len()], polynomial: zero });
        }
        let mut shared = take_shared(&mut nonzero, self.context)?;
        let rests = nonzero.into_iter().map(|powers| self.expanded(std::mem::take(powers)));
        let rests = rests.collect::<Result<Vec<Poly>>>()?;
        let ground = self.coefficients.ground();
        let Common { mut divisor, cofactors } = ground.gcd(&Vec::from_iter(&rests), self.context)?;
        // The answer can have their memory.
        drop(rests);
        if !shared.is_empty() {
            shared.push((divisor, 1));
            divisor = ground.normal(self.expanded(shared)?, self.context)?;
        }
        let first = |f: &Poly| Rational::from(f.coefficients()[0].clone());
        let leads = || operands.iter().map(|own| &own.lead).filter(|lead| !lead.is_zero()).zip(&cofactors);
        let mut lead = Rational::ONE;
        if !is_monic && self.coefficients.prime.is_none() && self.coefficients.field.degree() == 1 {
            let constants = Vec::from_iter(leads().map(|(lead, f)| lead.to_rational().unwrap_or_default() / first(f)));
            lead = Measure::of(&constants).times(1.into());
        }
        let polynomial = self.with_lead(divisor, &Number::rational(&lead), &zero)?;
        let mut rests = cofactors.into_iter();
        let inverse = Rational::ONE / lead;
        let cofactor = |own: &Operand| match (!own.lead.is_zero()).then(|| rests.next()).flatten() {
            Some(f) => self.with_lead(f, &own.lead.scaled(&inverse), &zero),
            None => Ok(zero.clone()),
        };
        Ok(Gcd { polynomial, cofactors: operands.iter().map(cofactor).collect::<Result<_>>()? })
    }

    fn expanded(&self, mut powers: Powers) -> Result<Poly> {
        powers.retain(|&(_, power)| power > 0);
        match &powers[..] {
            [(_, 1)] => Ok(powers.remove(0).0),
            _ => self.coefficients.ground().product(self.arity(), &powers, self.context),
        }
    }

    /// The multiple with this `lead` of a polynomial in normal form, spelled as the `model` is.
    fn with_lead(&self, f: Poly, lead: &Number, model: &Polynomial) -> Result<Polynomial> {
        let Number { numerator, denominator } = lead.scaled(&(Rational::ONE / f.coefficients()[0].clone()));
        let f = match (&self.coefficients.prime, &numerator[..]) {
            (Some(prime), [whole]) if !whole.is_one() => prime.reduce(&f.scaled(whole)),
            (_, [whole]) => f.scaled(whole),
            _ => self.expanded(vec![(f, 1), (Poly::from_dense(self.arity(), self.arity() - 1, numerator), 1)])?,
        };
        if !self.is_plain {
            return Ok(self.symbols.write(&f, &denominator));
        }
        let f = Polynomial::new(model.variables.clone(), f.without_last_variable(), denominator.into_parts().1);
        Ok(f.spelled(model.spelling.clone()))
    }
}

/// Divides the `products` by the powers that all of them are written with, and gives those.
fn take_shared(products: &mut [&mut Powers], context: &Context) -> Result<Powers> {
    let mut shared = Vec::new();
    for index in 0..products[0].len() {
        context.check()?;
        let f = &products[0][index].0;
        let place = |powers: &&mut Powers| powers.iter().position(|(g, power)| *power > 0 && g == f);
        let Some(places) = products.iter().map(place).collect::<Option<Vec<usize>>>() else { continue };
        let least = products.iter().zip(&places).map(|(powers, &place)| powers[place].1).min().unwrap_or(0);
        shared.push((f.clone(), least));
        products.iter_mut().zip(places).for_each(|(powers, place)| powers[place].1 -= least);
    }
    Ok(shared)
}
