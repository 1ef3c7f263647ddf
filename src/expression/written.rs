//! The value of a formula with little cancelled, for measured coefficients, whose distance is taken from what was written.
//!
//! A divisor is factored. A product cancels only equal polynomials, and a sum only those poles that are rational.

use dashu_int::IBig;

use super::coefficients::division_by_zero;
use super::fraction::{Evaluator, Fraction};
use super::sum::{Numerators, add_in_pairs};
use crate::error::{Error, Result};
use crate::field::{self, Number};
use crate::poly::Poly;
use crate::text::formula::{Monomial, Node};
use crate::{integer, limits};

pub(super) struct Written<'a> {
    pub evaluator: Evaluator<'a>,
    /// The value of each node.
    values: Vec<Fraction>,
}

impl AsRef<Self> for Fraction {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl<'a> Written<'a> {
    /// Evaluates the nodes of a formula that has no call.
    pub fn new(evaluator: Evaluator<'a>) -> Result<Self> {
        let Evaluator { formula, coefficients, context, .. } = evaluator;
        let mut written = Self { evaluator, values: Vec::new() };
        let mut bytes = 0.0;
        for (place, (node, span)) in formula.nodes.iter().enumerate() {
            context.progress("adding fractions", place, formula.nodes.len())?;
            let value = match node {
                Node::Sum(terms) => written.sum(terms)?,
                Node::Power(base, exponent) => {
                    let root = coefficients.roots.get(&place).cloned().map(Fraction::of);
                    let base = root.map_or_else(|| written.monomial(base), Ok)?;
                    if base.constant.is_zero() && integer::is_negative(exponent.numerator()) {
                        return Err(division_by_zero(span.clone()));
                    }
                    let base = written.evaluator.factored(base)?;
                    written.times_power(Fraction::of(Number::one()), base, exponent.numerator())?
                }
                Node::Call(..) => return Err(Error::Internal("a measured formula has a call")),
            };
            bytes += value.bytes();
            limits::check_memory(bytes, "the expression")?;
            written.values.push(value);
        }
        Ok(written)
    }

    pub fn monomial(&self, monomial: &Monomial) -> Result<Fraction> {
        let pieces = monomial.pieces.iter().map(|(piece, power)| (self.evaluator.piece(piece), *power));
        let nodes = monomial.nodes.iter().map(|&(node, power)| (Ok(self.values[node].clone()), power));
        let mut product = Fraction::of(Number::rational(&monomial.constant));
        let mut bytes = 0.0;
        for (base, power) in pieces.chain(nodes) {
            let base = base?;
            bytes += base.bytes();
            limits::check_memory(bytes, "the expression")?;
            product = self.times_power(product, base, &power.into())?;
        }
        product.gathered()
    }

    /// The powers of the result are not gathered.
    pub fn times_power(&self, mut product: Fraction, base: Fraction, exponent: &IBig) -> Result<Fraction> {
        let Evaluator { coefficients, context, .. } = self.evaluator;
        let power = coefficients.field.power(&base.constant, exponent, context)?;
        product.constant = coefficients.field.multiply(&product.constant, &power);
        product.powers.append(&mut base.raised_powers(exponent)?);
        Ok(product)
    }

    fn sum(&self, terms: &[Monomial]) -> Result<Fraction> {
        let mut values = Vec::new();
        let mut bytes = 0.0;
        for term in terms {
            let value = self.monomial(term)?;
            bytes += value.bytes();
            limits::check_memory(bytes, "the expression")?;
            values.extend((!value.constant.is_zero()).then_some(value));
        }
        add_in_pairs(values, &|terms| self.add(terms))
    }

    fn add(&self, mut terms: Vec<Fraction>) -> Result<Fraction> {
        let Evaluator { arity, context, .. } = self.evaluator;
        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        let common = Number::common_denominator(terms.iter().map(|term| &term.constant));
        let expand = |term: &Fraction, powers: &[(&Poly, u64)]| {
            let powers = powers.iter().map(|&(f, power)| (f.clone(), power.into()));
            self.evaluator.expanded(&term.constant.scaled(&common.clone().into()), powers)
        };
        let Numerators { sum: mut numerator, mut poles } = Numerators::of(&terms, arity, &expand, context)?;
        for (f, power) in poles.iter_mut().filter(|(f, _)| field::is_rational(f)) {
            while *power < 0
                && !numerator.is_zero()
                && let Some(quotient) = numerator.divide(f, context)?
            {
                context.check()?;
                numerator = quotient;
                *power += 1;
            }
        }
        let mut sum = Fraction::over(numerator, common);
        sum.powers.append(&mut poles);
        sum.gathered()
    }
}
