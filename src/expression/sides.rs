//! The numerator and the denominator of a formula as it is written, multiplied out, with complex coefficients.
//!
//! What the formula divides by last is its denominator, even if the numerator has the same factor. Only denominators
//! within the two sides are cancelled against each other, as the powers of z in (1 − 1/z)/(1 + 2/z) are.

use dashu_int::IBig;

use super::coefficients::Coefficients;
use super::fraction::{Evaluator, Fraction};
use super::written::Written;
use crate::context::Context;
use crate::error::Result;
use crate::field::Number;
use crate::poly::{Poly, extension};
use crate::text::Problem;
use crate::text::formula::{Monomial, Node};
use crate::{Rational, cast, limits};

/// For each term, its exponents in the formula's variables, and the real and imaginary parts of its coefficient.
pub(crate) type ComplexTerms = Vec<(Vec<u32>, [Rational; 2])>;

pub(crate) struct Sides {
    /// The numerator and the denominator.
    pub written: [ComplexTerms; 2],
    /// If the two have a common factor exactly: the greatest, and then the rest of each.
    pub common: Option<(ComplexTerms, [ComplexTerms; 2])>,
    /// Whether radicals may have made some coefficients approximate.
    pub is_rounded: bool,
}

impl Sides {
    /// For a formula with no call. A coefficient that is not exact is right to so many `bits` of its own size.
    pub fn of(input: &Problem, bits: usize, context: &Context) -> Result<Self> {
        let coefficients = Coefficients::of(input, context).map_err(|error| input.locate(error))?;
        let written = Written::new(Evaluator::new(&input.formula, &coefficients, context));
        let written = written.map_err(|error| input.locate(error))?;
        let sides = as_written(&written)?;
        let mut evaluator = written.evaluator;
        let common = common_factor(&mut evaluator, &sides)?;
        let expand = |side: &Fraction| complex_terms(&evaluator, side, bits, context);
        let both = |[above, below]: &[Fraction; 2]| Result::Ok([expand(above)?, expand(below)?]);
        Ok(Self {
            written: both(&sides)?,
            common: common.map(|(common, rests)| Result::Ok((expand(&common)?, both(&rests)?))).transpose()?,
            is_rounded: !coefficients.basis.is_gaussian(),
        })
    }
}

/// The two sides, with no negative powers.
fn as_written(written: &Written) -> Result<[Fraction; 2]> {
    let formula = written.evaluator.formula;
    let mut dividend = Monomial { nodes: Vec::new(), ..formula.value.clone() };
    let mut below = Fraction::of(Number::one());
    for &(place, power) in &formula.value.nodes {
        match &formula.nodes[place].0 {
            node @ Node::Power(base, exponent) if !node.is_radical() && *exponent < Rational::ZERO => {
                below = written.times_power(below, written.monomial(base)?, &(-exponent.numerator() * power))?;
            }
            _ => dividend.nodes.push((place, power)),
        }
    }
    let mut above = written.monomial(&dividend)?;
    let mut below = below.gathered()?;
    let is_pole = |(_, power): &mut (Poly, i128)| *power < 0;
    let mut inner = Fraction::of(Number::one());
    inner.powers.extend(above.powers.extract_if(.., is_pole));
    inner.powers.extend(below.powers.extract_if(.., is_pole).map(|(f, power)| (f, -power)));
    for (f, power) in inner.gathered()?.powers {
        if power > 0 { &mut above } else { &mut below }.powers.push((f, power.abs()));
    }
    Ok([above, below])
}

/// The greatest common factor of the two `sides` and the rest of each, unless that factor is a number.
fn common_factor(evaluator: &mut Evaluator, sides: &[Fraction; 2]) -> Result<Option<(Fraction, [Fraction; 2])>> {
    if sides.iter().any(|side| side.powers.is_empty()) {
        return Ok(None);
    }
    let mut above = evaluator.factored(sides[0].clone())?;
    let mut below = evaluator.factored(sides[1].clone())?;
    let mut common = Fraction::of(Number::one());
    for (f, power) in &mut above.powers {
        if let Some((_, other)) = below.powers.iter_mut().find(|(g, _)| g == f) {
            let shared = (*power).min(*other);
            common.powers.push((f.clone(), shared));
            *power -= shared;
            *other -= shared;
        }
    }
    Ok((!common.powers.is_empty()).then_some((common, [above, below])))
}

fn complex_terms(evaluator: &Evaluator, side: &Fraction, bits: usize, context: &Context) -> Result<ComplexTerms> {
    let expanded = evaluator.expanded(&side.constant, side.powers.iter().cloned())?;
    let term_bytes = 4 * evaluator.arity + 192 + bits / 2;
    limits::check_memory(cast::product([expanded.len(), term_bytes]), "a side of the fraction")?;
    let term = |(exponents, element): (&[u32], Vec<IBig>)| {
        context.check()?;
        let number = Number::new(element, side.constant.denominator.clone());
        Ok((exponents.to_vec(), evaluator.coefficients.basis.parts(&number, bits, context)?))
    };
    extension::elements(&expanded).map(term).collect()
}
