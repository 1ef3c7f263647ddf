//! The value of a formula that has no variables, in the field of its angles and its radicals.

use dashu_int::IBig;

use super::angles::{self, Call};
use super::constants::Constants;
use crate::algebraic::{self, Named, Tower, Turn};
use crate::approx::Point;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::text::formula::{Formula, Node, Uses};
use crate::text::{Constant, Problem};

/// An algebraic number, and the tower that holds it.
pub(crate) struct ExactNumber {
    tower: Tower,
    value: Number,
}

impl ExactNumber {
    pub fn of(input: &Problem, context: &Context) -> Result<Self> {
        let advice = "choose angles with smaller denominators, or, if the number itself has a lower degree, give it as \
                      a decimal with enough digits";
        Self::evaluate(&input.formula, context).map_err(|error| {
            let needs_advice = input.formula.has_call() && error == algebraic::degree_limit();
            if needs_advice { Error::Limit(format!("{error}: {advice}")) } else { input.locate(error) }
        })
    }

    fn evaluate(formula: &Formula, context: &Context) -> Result<Self> {
        let uses = Uses::of(formula);
        let units = imaginary_units(formula, &uses)?;
        let calls = angles::calls(formula, &uses, context)?;
        let turns: Vec<Turn> = calls.iter().flat_map(Call::turns).collect();
        let (mut tower, points) = Tower::of_turns(&turns, context)?;
        let as_unit = |variable| Ok(Named { variable, number: tower.imaginary_unit(context)? });
        let mut constants = Constants::new(units.into_iter().map(as_unit).collect::<Result<_>>()?);
        let mut points = points.into_iter();
        let mut calls = calls.iter();
        for ((node, span), is_needed) in formula.nodes.iter().zip(uses.in_value) {
            context.check()?;
            if matches!(node, Node::Call(..)) {
                constants.assume(calls.next().map(|call| call.value(&mut points, &mut tower, context)).transpose()?);
            } else if is_needed {
                constants.evaluate(node, span, &mut tower, context)?;
            } else {
                constants.assume(None);
            }
        }
        let value = constants.value(&formula.value, &tower, context)?;
        Ok(Self { value: value.ok_or(Error::Internal("a number has a variable"))?, tower })
    }

    /// The primitive minimal polynomial over the rationals.
    pub fn minimal_polynomial(mut self, context: &Context) -> Result<Vec<IBig>> {
        self.tower.minimal_polynomial(&self.value, context)
    }

    /// The complex value, to within 2^`error`.
    pub fn approximation(mut self, error: i64, context: &Context) -> Result<Point> {
        self.tower.value(&self.value, error, context)
    }
}

/// The variables that occur outside all angles. Each must be a name of the imaginary unit.
fn imaginary_units(formula: &Formula, uses: &Uses) -> Result<Vec<usize>> {
    let needed = formula.nodes.iter().zip(&uses.in_value).filter(|(_, is_needed)| **is_needed);
    let nodes = needed.map(|((node, _), _)| node).filter(|node| !matches!(node, Node::Call(..)));
    let mut occurs = vec![false; formula.variables.len()];
    for (piece, _) in nodes.flat_map(Node::monomials).chain([&formula.value]).flat_map(|monomial| &monomial.pieces) {
        occurs.iter_mut().zip(piece.degrees()).for_each(|(occurs, degree)| *occurs |= degree > 0);
    }
    let check = |variable: usize| {
        let name = &formula.variables[variable];
        let place = match Constant::named(name) {
            Some(Constant::ImaginaryUnit) => return Ok(variable),
            Some(Constant::Pi | Constant::Degree) => "in an angle, as in cos(2*pi/7) or sin(20°)",
            Some(Constant::Euler) => "with an imaginary angle for its exponent, as in e^(2*pi*I/5)",
            None => return Err(Error::input("an exact number is made of radicals and I, with no variable")),
        };
        Err(Error::input(format!("{name} is transcendental, and has no minimal polynomial: it is read only {place}")))
    };
    (0..occurs.len()).filter(|&variable| occurs[variable]).map(check).collect()
}
