//! The residue of a formula modulo a prime, found without expanding its high powers over the integers.
//!
//! The formula is one fraction over the rationals, and that is what is reduced. Where the prime divides no divisor,
//! each part can be reduced alone. Otherwise lower digits cancel and higher ones come down, as in
//! ((x + 1)² − x² − 1)/2. So the parts are p-adic approximations that know their precision, which is doubled until it
//! settles the residue. `docs/primes.md` has the proof.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::fraction::{Evaluator, Fraction};
use super::sum::{Numerators, add_in_pairs};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::finite::{Prime, PrimePower};
use crate::modular::Ring;
use crate::poly::Poly;
use crate::text::formula::{Formula, Monomial, Node};
use crate::{integer, limits};

/// The precisions that are tried, in digits of base p. A divisor that vanishes to all of them is probably zero, and only
/// exact arithmetic can tell.
const PRECISIONS: [usize; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

/// p^`valuation` times a unit, which is a quotient of polynomials that p does not divide.
#[derive(Clone)]
struct Approximation {
    valuation: IBig,
    /// The unit is right modulo p to this power. If that is 0, the valuation is only a lower bound.
    digits: usize,
    /// Its constant is whole, and its denominator need not be factored.
    unit: Fraction,
}

impl Approximation {
    /// Some multiple of p^`valuation`, perhaps zero.
    fn multiple(valuation: IBig) -> Self {
        Self { valuation, digits: 0, unit: Fraction::of(Number::one()) }
    }

    fn constant(&self) -> &IBig {
        &self.unit.constant.numerator[0]
    }
}

impl AsRef<Fraction> for Approximation {
    fn as_ref(&self) -> &Fraction {
        &self.unit
    }
}

/// A fraction with the same residue as the formula, or like it with none. The prime divides none of its polynomials.
pub(super) fn congruent_fraction(evaluator: &mut Evaluator, prime: &Prime, context: &Context) -> Result<Fraction> {
    let is_exact = exact_nodes(evaluator.formula);
    evaluator.evaluate(&|node| is_exact[node])?;
    for digits in PRECISIONS {
        let ring = PrimePower::new(prime, digits);
        let mut attempt = Attempt { evaluator, is_exact: &is_exact, prime, ring, digits, values: Vec::new(), context };
        match attempt.run()? {
            Some(value) if value.valuation > IBig::ZERO => return Ok(Fraction::of(Number::ZERO)),
            Some(value) if value.digits == 0 => {}
            Some(value) if value.valuation.is_zero() => return Ok(value.unit),
            Some(_) => return Ok(Fraction::of(Number::new(vec![IBig::ONE], prime.ring.0.clone()))),
            None => {}
        }
    }
    evaluator.run()
}

/// For each node, whether it is evaluated over the rationals: if that is cheap, or it is part of a call's argument.
fn exact_nodes(formula: &Formula) -> Vec<bool> {
    let mut is_argument = vec![false; formula.nodes.len()];
    for (place, (node, _)) in formula.nodes.iter().enumerate().rev() {
        if is_argument[place] || matches!(node, Node::Call(..)) {
            node.parts().for_each(|part| is_argument[part] = true);
        }
    }
    formula.swelling_nodes().into_iter().zip(is_argument).map(|(swells, is_argument)| is_argument || !swells).collect()
}

/// Divides the `terms` by the powers that all their numerators have, and gives those. They need not be expanded.
fn take_common_powers(terms: &mut [Approximation]) -> Vec<(Poly, i128)> {
    let mut common: FxHashMap<Poly, i128> = terms[0].unit.powers.iter().cloned().collect();
    for term in terms.iter() {
        let shared = |(f, power): &(Poly, i128)| common.remove_entry(f).map(|(f, least)| (f, least.min(*power)));
        common = term.unit.powers.iter().filter_map(shared).filter(|&(_, power)| power > 0).collect();
    }
    for (f, power) in terms.iter_mut().flat_map(|term| &mut term.unit.powers) {
        *power -= common.get(f).unwrap_or(&0);
    }
    common.into_iter().collect()
}

/// The evaluation at one precision.
struct Attempt<'a> {
    evaluator: &'a Evaluator<'a>,
    is_exact: &'a [bool],
    prime: &'a Prime,
    ring: PrimePower<'a>,
    digits: usize,
    /// The value of each node so far, unless it is exact or no longer needed.
    values: Vec<Option<Approximation>>,
    context: &'a Context,
}

impl Attempt<'_> {
    /// None if a divisor cannot be told from zero.
    fn run(&mut self) -> Result<Option<Approximation>> {
        let formula = self.evaluator.formula;
        let last_uses = formula.last_uses();
        let mut bytes = 0.0;
        for (place, (node, _)) in formula.nodes.iter().enumerate() {
            self.context.progress("expanding modulo the prime", place, formula.nodes.len())?;
            let value = match node {
                _ if self.is_exact[place] => None,
                Node::Sum(terms) => Some(self.sum(terms)?),
                Node::Power(base, exponent) => {
                    let base = self.monomial(base)?;
                    if base.digits == 0 && integer::is_negative(exponent.numerator()) {
                        return Ok(None);
                    }
                    Some(self.power(base, exponent.numerator())?)
                }
                Node::Call(..) => return Err(Error::Internal("a call is not exact")),
            };
            bytes += value.as_ref().map_or(0.0, |value| value.unit.bytes());
            limits::check_memory(bytes, "the expression")?;
            self.values.push(value);
            for part in node.parts().filter(|&part| last_uses[part] == place) {
                bytes -= self.values[part].take().map_or(0.0, |value| value.unit.bytes());
            }
        }
        self.monomial(&formula.value).map(Some)
    }

    /// The approximation to an exact fraction, whose polynomials are primitive.
    fn approximate(&self, exact: Fraction) -> Approximation {
        let Some(numerator) = exact.constant.numerator.first() else {
            return Approximation::multiple(self.digits.into());
        };
        let (above, numerator) = self.without_prime(numerator);
        let (below, denominator) = self.without_prime(&exact.constant.denominator);
        let mut constant = self.ring.ring.reduce(&numerator);
        if !denominator.is_one() {
            let inverse = self.ring.ring.invert(&self.ring.ring.reduce(&denominator)).unwrap_or_default();
            constant = self.ring.ring.mul(&constant, &inverse);
        }
        let unit = Fraction { constant: Number::whole(vec![constant]), powers: exact.powers };
        Approximation { valuation: IBig::from(above) - below, digits: self.digits, unit }
    }

    /// How often the prime divides a nonzero number, and the quotient.
    fn without_prime(&self, number: &IBig) -> (usize, IBig) {
        let mut rest = number.unsigned_abs();
        let times = rest.remove(&(&self.prime.ring.0).unsigned_abs()).unwrap_or(0);
        (times, number.sign() * rest)
    }

    fn monomial(&self, monomial: &Monomial) -> Result<Approximation> {
        let pieces = monomial.pieces.iter().map(|(f, power)| Ok((self.approximate(self.evaluator.piece(f)?), *power)));
        let nodes = monomial.nodes.iter().map(|&(node, power)| {
            let exact = || self.evaluator.value(node).map(|value| self.approximate(value));
            Ok((self.values[node].clone().map_or_else(exact, Ok)?, power))
        });
        let mut product = self.approximate(Fraction::of(Number::rational(&monomial.constant)));
        let mut bytes = 0.0;
        for factor in pieces.chain(nodes) {
            self.context.check()?;
            let (base, power): (Approximation, u64) = factor?;
            if power == 0 {
                continue;
            }
            let mut factor = self.power(base, &power.into())?;
            bytes += factor.unit.bytes();
            limits::check_memory(bytes, "the expression")?;
            product.unit.constant = Number::whole(vec![self.ring.ring.mul(product.constant(), factor.constant())]);
            product.unit.powers.append(&mut factor.unit.powers);
            product.valuation += factor.valuation;
            product.digits = product.digits.min(factor.digits);
        }
        Ok(Approximation { unit: product.unit.gathered()?, ..product })
    }

    /// The exponent is not 0. If it is negative, the base has a known digit.
    fn power(&self, base: Approximation, exponent: &IBig) -> Result<Approximation> {
        if exponent.is_one() {
            return Ok(base);
        }
        let constant = Number::whole(vec![self.ring.unit_power(base.constant(), exponent)]);
        let unit = Fraction { constant, powers: base.unit.raised_powers(exponent)? };
        Ok(Approximation { valuation: base.valuation * exponent, digits: base.digits, unit })
    }

    fn sum(&self, terms: &[Monomial]) -> Result<Approximation> {
        let mut values = Vec::new();
        let mut bytes = 0.0;
        for term in terms.iter().filter(|term| !term.constant.is_zero()) {
            values.push(self.monomial(term)?);
            bytes += values.last().map_or(0.0, |value| value.unit.bytes());
            limits::check_memory(bytes, "the expression")?;
        }
        let end = self.first_unknown_digit(&values);
        // A term that lies wholly beyond the precision of another is never expanded.
        values.retain(|value| value.valuation < end);
        values.push(Approximation::multiple(end));
        add_in_pairs(values, &|terms| self.add(terms))
    }

    /// The highest power of the prime modulo which all the `terms` are known.
    fn first_unknown_digit(&self, terms: &[Approximation]) -> IBig {
        terms.iter().map(|term| &term.valuation + term.digits).min().unwrap_or_else(|| self.digits.into())
    }

    /// The sum over a common denominator.
    fn add(&self, mut terms: Vec<Approximation>) -> Result<Approximation> {
        let end = self.first_unknown_digit(&terms);
        terms.retain(|term| term.valuation < end);
        let Some(start) = terms.iter().map(|term| term.valuation.clone()).min() else {
            return Ok(Approximation::multiple(end));
        };
        // The lowest term is known to at least these digits, so they are few.
        let from_start = |place: &IBig| usize::try_from(place - &start).unwrap_or(self.digits);
        let digits = from_start(&end);
        if terms.len() == 1 {
            return Ok(Approximation { digits, ..terms.remove(0) });
        }
        let common = take_common_powers(&mut terms);
        let arity = self.evaluator.arity;
        let expand = |term: &Approximation, powers: &[(&Poly, u64)]| {
            let shift = from_start(&term.valuation);
            let product = PrimePower::new(self.prime, digits - shift).product(arity, powers, self.context)?;
            Ok(product.scaled(&(term.constant() * self.prime.ring.0.pow(shift))))
        };
        let Numerators { sum, poles } = Numerators::of(&terms, arity, &expand, self.context)?;
        let numerator = PrimePower::new(self.prime, digits).reduce(&sum);
        if numerator.is_zero() {
            return Ok(Approximation::multiple(end));
        }
        let mut sum = self.approximate(Fraction::over(numerator, IBig::ONE));
        sum.unit.powers.extend(poles.into_iter().chain(common));
        let cancelled: usize = u64::try_from(&sum.valuation).unwrap_or_default().narrow();
        Ok(Approximation { valuation: start + cancelled, digits: digits - cancelled, unit: sum.unit.gathered()? })
    }
}
