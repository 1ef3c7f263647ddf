//! Partial fractions within a tolerance, in one variable.
//!
//! The nearby fraction that factors is taken apart exactly, so a repeated pole stays one pole. The numerators are then
//! rounded. Close poles have large numerators that nearly cancel, so the digits are decided by the rounded sum itself:
//! it is brought to one fraction exactly, and its numerator is measured against that of the input.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::cancel::RoundedQuotient;
use super::finish::digits::{self, Draft};
use super::finish::gaussian::{self, Exact};
use super::finish::measure::{Measure, Residual};
use super::input::{Input, Request};
use crate::answer::{Distances, Value};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::partial::{Centre, Expander, Ratio};
use crate::field::Field;
use crate::gcd::Ground;
use crate::poly::Poly;
use crate::{Answer, Fraction, PartialFraction, PartialFractions, Polynomial, integer};

/// Each coefficient is right to at least so many bits more than the tolerance has.
const SPARE_BITS: f64 = 7.0;
/// Rounding may lengthen the distance by so many bits, which is a thousandth.
const ALLOWANCE: f64 = 0.0014;
/// The fewest bits that a further attempt adds, which is one digit.
const STEP_BITS: f64 = 3.3;
/// The attempts after which the rounding is given up.
const ATTEMPTS: usize = 64;

/// A polynomial plus fractions, with exact coefficients.
#[derive(Clone)]
struct Expansion {
    polynomial: Exact,
    poles: Vec<Pole>,
}

#[derive(Clone)]
struct Pole {
    factor: Exact,
    multiplicity: u32,
    /// Each with its power. They rise.
    numerators: Vec<(Exact, u32)>,
}

/// A polynomial has no fractions, and is only written in decimals.
pub(super) fn of_polynomial(request: &Request, input: &Input, context: &Context) -> Result<Answer> {
    let widened = input.used.is_empty().then(|| input.constant_in(0));
    let input = widened.as_ref().unwrap_or(input);
    let exact = Expansion { polynomial: input.f.clone(), poles: Vec::new() };
    let measure = input.measure(request.is_relative);
    let one = Draft { arity: 1, constant: gaussian::ONE, factors: Vec::new() };
    let (rounded, residual) = exact.shortest(&one, f64::MIN, request.is_relative, &measure, context)?;
    let distances = Distances {
        numerator: super::answer::printed(&residual.as_given, measure.tolerance)?,
        denominator: None,
        relative: request.is_relative.then_some(super::answer::printed(&residual.worst, measure.tolerance)?),
    };
    Ok(rounded.into_answer(super::answer::blank(request, input), distances))
}

/// From the `factors` of the `nearby` fraction. The `measure` is that of the input's numerator.
pub(super) fn of_fraction(
    factors: Answer,
    nearby: &RoundedQuotient,
    measure: &Measure,
    context: &Context,
) -> Result<Answer> {
    let exact = Expansion::of(nearby, &factors, context)?;
    let least = nearby.residuals()[0].as_given.log2();
    let relative = factors.relative_distance().cloned();
    let (rounded, residual) = exact.shortest(&nearby.shared(), least, relative.is_some(), measure, context)?;
    let numerator = super::answer::printed(&residual.as_given, measure.tolerance)?;
    let distances = Distances { numerator, denominator: factors.denominator_distance().cloned(), relative };
    Ok(rounded.into_answer(factors, distances))
}

fn powers(draft: &Draft) -> Vec<(Exact, u32)> {
    let factors = draft.factors.iter().map(|(terms, power)| (draft.exact(terms), *power));
    factors.chain([(draft.exact_constant(), 1)]).collect()
}

/// `f`·`g`^`power` + `h`, over its least denominator.
fn horner_step(f: Exact, g: &Exact, power: u32, h: Exact, context: &Context) -> Result<Exact> {
    let product = if power == 0 { f } else { Exact::product(&[(f, 1), (g.clone(), power)], context)? };
    let sum = product.minus(Exact { numerator: -h.numerator, ..h });
    let Polynomial { numerator, denominator, .. } = Polynomial::new([].into(), sum.numerator, sum.denominator);
    Ok(Exact { numerator, denominator })
}

impl Expansion {
    /// That of the `nearby` fraction, with its poles as the answer with its `factors` lists them.
    fn of(nearby: &RoundedQuotient, factors: &Answer, context: &Context) -> Result<Self> {
        let has_unit = factors.constant.variables.len() > factors.variables.len();
        let field = if has_unit { Field::new([1, 0, 1].map(IBig::from).into()) } else { Field::rationals() };
        let above = Exact::product(&powers(&nearby.numerator()), context)?;
        let mut fraction = Ratio { denominator: above.denominator.into(), ..Ratio::whole(above.numerator) };
        let mut poles = Vec::new();
        for pole in factors.iter().filter(|factor| factor.multiplicity < 0) {
            let Polynomial { numerator, denominator, .. } = pole.polynomial.clone();
            let numerator = numerator.map_exponents(2, |old, new| {
                new[0] = old[0];
                new[1] = *old.get(factors.variables.len()).unwrap_or(&0);
            });
            let multiplicity: u32 = pole.multiplicity.unsigned_abs().narrow();
            let cleared = integer::power(denominator.as_ibig(), multiplicity.into(), context)?;
            fraction.numerator = fraction.numerator.scaled(&cleared);
            fraction.divisors.push((numerator.clone(), multiplicity.into()));
            poles.push(Pole { factor: Exact { numerator, denominator }, multiplicity, numerators: Vec::new() });
        }
        let expander = Expander::new(Ground::Numbers(&field), fraction, context)?;
        let over = |ratio: Ratio, by: UBig| Exact::new(ratio.numerator, ratio.denominator.unsigned_abs() * by);
        for (index, pole) in poles.iter_mut().enumerate() {
            for part in expander.parts(index, Centre::Factor)? {
                let cleared = pole.factor.denominator.pow(part.power.narrow());
                pole.numerators.push((over(part.coefficient, cleared), part.power.narrow()));
            }
        }
        Ok(Self { polynomial: over(expander.polynomial()?, UBig::ONE), poles })
    }

    /// Rounds it as far as the distance allows, whose logarithm is `least` before any rounding. The numerator of the
    /// sum is measured times the `shared` factors.
    ///
    /// A rounded sum cannot keep a zero beyond its numerator's degree, so a measure that `is_relative` is not held to.
    fn shortest(
        &self,
        shared: &Draft,
        least: f64,
        is_relative: bool,
        measure: &Measure,
        context: &Context,
    ) -> Result<(Self, Residual)> {
        let goal = (least + ALLOWANCE).max(digits::floor(measure.tolerance));
        let mut bits = (SPARE_BITS - gaussian::log2(measure.tolerance)).max(-goal);
        for _ in 0..ATTEMPTS {
            let rounded = self.rounded(bits);
            let mut factors = powers(shared);
            factors.push((rounded.numerator(context)?, 1));
            let residual = measure.residual(&factors, context)?;
            let excess = residual.as_given.log2() - goal;
            let is_within = is_relative || residual.worst.is_within(measure.tolerance);
            if is_within && excess <= 0.0 || residual.difference.numerator.is_zero() {
                return Ok((rounded, residual));
            }
            bits += excess.max(STEP_BITS);
        }
        Err(Error::Limit("the fractions are at the very edge of the tolerance: choose one a little larger".to_owned()))
    }

    /// With each coefficient the shortest decimal that is right to so many `bits` of its own size.
    fn rounded(&self, bits: f64) -> Self {
        let mut rounded = self.clone();
        let numerators = rounded.poles.iter_mut().flat_map(|pole| &mut pole.numerators).map(|(f, _)| f);
        for f in numerators.chain([&mut rounded.polynomial]) {
            let mut terms = f.terms();
            for (_, c) in &mut terms {
                let reach = digits::size(c) - bits;
                *c = c.each_ref().map(|part| digits::shortest(part, reach));
            }
            *f = Exact::from_terms(1, terms.iter().map(|(exponents, c)| (&exponents[..], c)));
        }
        rounded
    }

    /// That of the sum over the product of the poles.
    fn numerator(&self, context: &Context) -> Result<Exact> {
        let mut above = self.polynomial.clone();
        let mut below = Exact::new(Poly::constant(2, IBig::ONE), UBig::ONE);
        for Pole { factor, multiplicity, numerators } in &self.poles {
            let mut reached = 0;
            for (numerator, power) in numerators {
                context.check()?;
                let term = Exact::product(&[(numerator.clone(), 1), (below.clone(), 1)], context)?;
                above = horner_step(above, factor, power - reached, term, context)?;
                reached = *power;
            }
            above = horner_step(above, factor, multiplicity - reached, Exact::new(Poly::zero(2), UBig::ONE), context)?;
            below = Exact::product(&[(below, 1), (factor.clone(), *multiplicity)], context)?;
        }
        Ok(above)
    }

    /// In the variables, the spelling and the domain of a `model`, whose notes it keeps.
    fn into_answer(self, model: Answer, distances: Distances) -> Answer {
        let names = &model.constant.variables;
        let write = |f: Exact| {
            // Without the unit's name there is no imaginary part.
            let places = [0, model.variables.len()];
            let numerator = f.numerator.embed(names.len(), &places[..1 + names.len() - model.variables.len()]);
            Polynomial::new(names.clone(), numerator, f.denominator).spelled(model.constant.spelling.clone())
        };
        let one = model.constant.with_numerator(Poly::constant(names.len(), IBig::ONE));
        let whole = |f: Exact| Fraction { numerator: write(f), denominator: one.clone() };
        let mut fractions = Vec::new();
        for pole in self.poles {
            let factor = write(pole.factor);
            fractions.extend(pole.numerators.into_iter().map(|(f, power)| PartialFraction {
                numerator: whole(f),
                factor: factor.clone(),
                power: power.into(),
                divisors: Vec::new(),
            }));
        }
        let parts = PartialFractions { variable: names[0].clone(), polynomial: whole(self.polynomial), fractions };
        let value = Value::PartialFractions { parts: parts.into(), field: None, distances: Some(distances) };
        Answer { constant: one, factors: Vec::new(), value, ..model }
    }
}
