//! The calls in an exact number: circular functions at rational multiples of π, and the exponential and the hyperbolic
//! ones at I times those.
//!
//! An argument must be homogeneous of degree one in π, so that it is π times an algebraic number. That number is found
//! in a tower of its own, because the radicals and the I of an angle need not lie in the field of its value.

use std::ops::Range;

use super::constants::Constants;
use crate::Rational;
use crate::algebraic::{Named, Tower, Turn};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::text::Constant;
use crate::text::formula::{Formula, Monomial, Node, Uses};

/// Angles are counted in degrees, of which π is so many.
const HALF_TURN: i32 = 180;

/// How a function comes from the points of the unit circle.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Exponential,
    Cosine,
    Secant,
    Tangent,
}

/// A call, as a power of I times a function of some [`Shape`].
pub(super) struct Call {
    shape: Shape,
    /// The argument of that function, as a share of a whole turn.
    share: Rational,
    power_of_unit: u8,
    function: &'static str,
    span: Range<usize>,
}

/// All the calls of a formula, in order.
pub(super) fn calls(formula: &Formula, uses: &Uses, context: &Context) -> Result<Vec<Call>> {
    let mut calls = Vec::new();
    if !formula.has_call() {
        return Ok(calls);
    }
    let mut tower = Tower::new();
    let unit = tower.imaginary_unit(context)?;
    let meanings: Vec<Option<Constant>> = formula.variables.iter().map(|name| Constant::named(name)).collect();
    let in_degrees = |(variable, meaning): (usize, &Option<Constant>)| match (*meaning)? {
        Constant::ImaginaryUnit => Some(Named { variable, number: unit.clone() }),
        Constant::Pi => Some(Named { variable, number: Number::whole(vec![HALF_TURN.into()]) }),
        Constant::Degree => Some(Named { variable, number: Number::one() }),
        Constant::Euler => None,
    };
    let mut constants = Constants::new(meanings.iter().enumerate().filter_map(in_degrees).collect());
    let mut homogeneity = Homogeneity { meanings: &meanings, degrees: Vec::new() };
    for (place, (node, span)) in formula.nodes.iter().enumerate() {
        context.check()?;
        if let Node::Call(function, argument) = node {
            if uses.in_argument[place] {
                return Err(fault(span, "an angle cannot hold another call: give its value".to_owned()));
            }
            let angle = constants.value(argument, &tower, context)?;
            let degree = homogeneity.of_monomial(argument);
            let angle = angle.filter(|angle| degree.is_some_and(|degree| degree.is_one() || angle.is_zero()));
            let over_unit = angle.as_ref().map(|angle| tower.radicals.multiply(angle, &unit, context)).transpose()?;
            let real = angle.and_then(|angle| angle.to_rational());
            let imaginary = over_unit.and_then(|product| Some(-product.to_rational()?));
            calls.push(Call::new(function, [real, imaginary], span)?);
        }
        let degree = homogeneity.of_node(node).filter(|_| uses.in_argument[place]);
        match degree {
            Some(_) => constants.evaluate(node, span, &mut tower, context)?,
            None => constants.assume(None),
        }
        homogeneity.degrees.push(degree);
    }
    Ok(calls)
}

fn fault(span: &Range<usize>, message: String) -> Error {
    Error::Input { message, span: Some(span.clone()) }
}

/// The degrees in π of the parts of a formula that are homogeneous in it.
struct Homogeneity<'a> {
    /// What each variable stands for.
    meanings: &'a [Option<Constant>],
    /// Those of the nodes so far.
    degrees: Vec<Option<Rational>>,
}

/// The one value that all of these have, if they do.
fn common<T: PartialEq>(mut all: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = all.next()?;
    all.all(|other| other == first).then_some(first)?
}

impl Homogeneity<'_> {
    fn of_term(&self, exponents: &[u32]) -> Option<u64> {
        let own = |(&exponent, meaning): (&u32, &Option<Constant>)| match meaning {
            Some(Constant::Pi | Constant::Degree) => Some(u64::from(exponent)),
            Some(Constant::ImaginaryUnit) => Some(0),
            _ => (exponent == 0).then_some(0),
        };
        exponents.iter().zip(self.meanings).map(own).sum()
    }

    fn of_monomial(&self, monomial: &Monomial) -> Option<Rational> {
        let mut degree = Rational::ZERO;
        for (piece, power) in &monomial.pieces {
            let own = common(piece.terms().map(|(exponents, _)| self.of_term(exponents)))?;
            degree += Rational::from(own) * Rational::from(*power);
        }
        for &(node, power) in &monomial.nodes {
            degree += self.degrees[node].as_ref()? * Rational::from(power);
        }
        Some(degree)
    }

    fn of_node(&self, node: &Node) -> Option<Rational> {
        match node {
            Node::Sum(terms) => common(terms.iter().map(|term| self.of_monomial(term))),
            Node::Power(base, exponent) => Some(self.of_monomial(base)? * exponent),
            Node::Call(..) => None,
        }
    }
}

fn quarter() -> Rational {
    Rational::ONE / Rational::from(4)
}

impl Call {
    /// The argument is so many degrees if it is `real`, and I times so many if it is `imaginary`.
    fn new(function: &'static str, [real, imaginary]: [Option<Rational>; 2], span: &Range<usize>) -> Result<Self> {
        let (shape, power_of_unit) = match function {
            "exp" => (Shape::Exponential, 0),
            "cos" | "sin" | "cosh" => (Shape::Cosine, 0),
            "sec" | "csc" => (Shape::Secant, 0),
            "tan" | "cot" => (Shape::Tangent, 0),
            "sinh" => (Shape::Cosine, 1),
            "tanh" => (Shape::Tangent, 1),
            "coth" => (Shape::Tangent, 3),
            _ => {
                return Err(fault(span, format!("`{function}` is not evaluated: give its value, or a decimal number")));
            }
        };
        let (degrees, wanted) = match function {
            "exp" | "cosh" | "sinh" | "tanh" | "coth" => (imaginary, "I*pi, such as 2*I*pi/5"),
            _ => (real, "pi, such as 2*pi/7 or 20°"),
        };
        let refusal = || fault(span, format!("the argument of `{function}` must be a rational multiple of {wanted}"));
        let share = degrees.ok_or_else(refusal)? / Rational::from(2 * HALF_TURN);
        let is_complement = matches!(function, "sin" | "csc" | "cot" | "sinh" | "coth");
        let share = if is_complement { quarter() - share } else { share };
        Ok(Self { shape, share, power_of_unit, function, span: span.clone() })
    }

    /// The points that its value is made from, which generate no more than that value does. A tangent is sin 2t over
    /// 1 + cos 2t.
    pub fn turns(&self) -> Vec<Turn> {
        let double = &self.share + &self.share;
        match self.shape {
            Shape::Tangent => [quarter() - &double, double].map(|share| Turn { share, is_real: true }).into(),
            shape => vec![Turn { share: self.share.clone(), is_real: shape != Shape::Exponential }],
        }
    }

    /// Its value, which takes those of its [`turns`](Self::turns) from the `points`.
    pub fn value(
        &self,
        points: &mut impl Iterator<Item = Number>,
        tower: &mut Tower,
        context: &Context,
    ) -> Result<Number> {
        let mut next = || points.next().ok_or(Error::Internal("an angle has no value"));
        let (above, below) = match self.shape {
            Shape::Exponential | Shape::Cosine => (next()?, Number::one()),
            Shape::Secant => (Number::one(), next()?),
            Shape::Tangent => (next()?, next()?.plus(&Number::one())),
        };
        if below.is_zero() {
            return Err(fault(&self.span, format!("`{}` has a pole here, so this is no number", self.function)));
        }
        let unit = if self.power_of_unit > 0 { tower.imaginary_unit(context)? } else { Number::one() };
        let radicals = &tower.radicals;
        let quotient = radicals.multiply(&above, &radicals.power(&below, &(-1).into(), context)?, context)?;
        radicals.multiply(&quotient, &radicals.power(&unit, &self.power_of_unit.into(), context)?, context)
    }
}
