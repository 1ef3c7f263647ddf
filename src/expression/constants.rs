//! The parts of a formula that are numbers, in the radicals of a tower.

use std::ops::Range;

use super::coefficients::division_by_zero;
use crate::Rational;
use crate::algebraic::{Named, Tower};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::text::UNIT;
use crate::text::formula::{Formula, Monomial, Node};

pub(super) struct Constants {
    /// The variables that stand for numbers.
    pub named: Vec<Named>,
    /// For each node so far, its value if no other variable is in it.
    values: Vec<Option<Number>>,
    /// Each node that is a radical, with the root of its base.
    pub roots: Vec<(usize, Number)>,
}

impl Constants {
    /// Before the first node.
    pub fn new(named: Vec<Named>) -> Self {
        Self { named, values: Vec::new(), roots: Vec::new() }
    }

    /// Those of a whole formula, whose calls are variables.
    pub fn of(formula: &Formula, has_unit: bool, tower: &mut Tower, context: &Context) -> Result<Self> {
        let mut found = Self::new(Vec::new());
        if let Some(variable) = formula.variables.iter().position(|name| has_unit && name == UNIT) {
            found.named.push(Named { variable, number: tower.imaginary_unit(context)? });
        }
        for (node, span) in &formula.nodes {
            found.evaluate(node, span, tower, context)?;
        }
        Ok(found)
    }

    /// Takes in the next node, which stands at `span`. The tower grows if it lacks a radical.
    pub fn evaluate(&mut self, node: &Node, span: &Range<usize>, tower: &mut Tower, context: &Context) -> Result<()> {
        let parts = node.monomials().iter().map(|monomial| self.value(monomial, tower, context));
        let value = match (node, parts.collect::<Result<Option<Vec<Number>>>>()?) {
            (Node::Sum(_), Some(terms)) => Some(terms.into_iter().sum()),
            (Node::Power(_, exponent), Some(mut parts)) => {
                let mut base = parts.remove(0);
                if base.is_zero() && *exponent < Rational::ZERO {
                    return Err(division_by_zero(span.clone()));
                }
                if node.is_radical() {
                    base = tower.root(&base, exponent.denominator().as_ibig(), context)?;
                    self.roots.push((self.values.len(), base.clone()));
                }
                Some(tower.radicals.power(&base, exponent.numerator(), context)?)
            }
            _ if node.is_radical() => {
                let message = "a variable has no root or fractional exponent: give the root a name of its own".into();
                return Err(Error::Input { message, span: Some(span.clone()) });
            }
            _ => None,
        };
        self.values.push(value);
        Ok(())
    }

    /// Takes the `value` of the next node as given.
    pub fn assume(&mut self, value: Option<Number>) {
        self.values.push(value);
    }

    /// Whether the argument of some call divides by more than a number.
    pub fn has_quotient_in_call(&self, formula: &Formula) -> bool {
        let mut divides: Vec<bool> = Vec::new();
        for ((node, _), value) in formula.nodes.iter().zip(&self.values) {
            let in_parts = node.parts().any(|part| divides[part]);
            match node {
                Node::Call(..) if in_parts => return true,
                Node::Power(_, exponent) if value.is_none() && *exponent < Rational::ZERO => divides.push(true),
                _ => divides.push(in_parts),
            }
        }
        false
    }

    /// The value, if no variable is in it.
    pub fn value(&self, monomial: &Monomial, tower: &Tower, context: &Context) -> Result<Option<Number>> {
        let radicals = &tower.radicals;
        let is_named = |variable: usize| self.named.iter().any(|named| named.variable == variable);
        let is_number = |(exponents, _): (&[u32], _)| exponents.iter().enumerate().all(|(i, &e)| e == 0 || is_named(i));
        if !monomial.pieces.iter().all(|(piece, _)| piece.terms().all(is_number)) {
            return Ok(None);
        }
        let mut product = Number::rational(&monomial.constant);
        for &(node, power) in &monomial.nodes {
            let Some(value) = &self.values[node] else { return Ok(None) };
            product = radicals.multiply(&product, &radicals.power(value, &power.into(), context)?, context)?;
        }
        for (piece, power) in &monomial.pieces {
            let terms = piece.terms().map(|(exponents, c)| radicals.term_at(exponents, c, &self.named, context));
            let sum = terms.sum::<Result<_>>()?;
            product = radicals.multiply(&product, &radicals.power(&sum, &(*power).into(), context)?, context)?;
        }
        Ok(Some(product))
    }
}
