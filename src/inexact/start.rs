//! The factorization that the input has exactly. It is where the search starts, and the answer if that finds nothing.

use std::f64::consts::{LOG2_10, LOG10_2};

use dashu_base::Approximation;

use super::finish::digits::{self, Draft, Rounded, Terms};
use super::finish::gaussian::{self, Exact, GaussianRational};
use super::finish::measure::{Measure, Units};
use super::input::Input;
use super::numerics::Complex;
use super::numerics::model::Model;
use super::numerics::sparse::Sparse;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::poly::Poly;
use crate::{Rational, Root, limits};

/// The digits of the roots beyond those that the distance shows, for what their product magnifies.
const GUARD_DIGITS: f64 = 10.0;

#[derive(Clone)]
pub(super) struct Start {
    /// In one variable its coefficients are those of the roots, which are rounded.
    draft: Draft,
    roots: Vec<Root>,
    digits: usize,
}

fn real(value: Rational) -> GaussianRational {
    [value, Rational::ZERO]
}

/// The terms, with each fraction that a double holds as the decimal that it prints as.
fn as_written(f: &Exact) -> Terms {
    let written = |part: Rational| match part.to_f64() {
        Approximation::Exact(double) if !part.is_int() => Decimal::of_double(double).to_rational(),
        _ => part,
    };
    f.terms().into_iter().map(|(exponents, c)| (exponents, c.map(written))).collect()
}

impl Start {
    pub fn of(input: &Input, is_real: bool, context: &Context) -> Result<Self> {
        let arity = input.used.len();
        if arity == 1 {
            let digits = cast::count(GUARD_DIGITS - digits::floor(&input.tolerance) * LOG10_2);
            context.used(Tool::StartFromRoots);
            return Self::of_roots(input, digits, is_real, context);
        }
        let whole = |g: &Poly| Exact::new(g.clone(), 1u8.into()).terms();
        let (constant, factors) = if arity == 0 {
            (input.f.terms().pop().map(|term| term.1).unwrap_or_default(), Vec::new())
        } else if input.f.is_real() {
            let exact = crate::answer::rational::factor(Input::named(&input.f).into(), context)?;
            let factors = exact.factors().iter().map(|g| (whole(&g.polynomial.numerator), g.multiplicity.narrow()));
            (real(exact.constant().constant_term()), factors.collect())
        } else {
            // Of a complex polynomial only the monomial is taken out.
            let (mut rest, mut lowest) = (input.f.clone(), input.f.numerator.valuations());
            lowest[arity] = 0;
            rest.numerator.lower(&lowest);
            let variables =
                (0..arity).filter(|&k| lowest[k] > 0).map(|k| (whole(&Poly::variable(arity + 1, k)), lowest[k]));
            match rest.terms() {
                terms if terms.len() == 1 => (terms[0].1.clone(), variables.collect()),
                terms => (real(Rational::ONE), variables.chain([(terms, 1)]).collect()),
            }
        };
        Ok(Self { draft: Draft { arity, constant, factors }, roots: Vec::new(), digits: 0 })
    }

    fn of_roots(input: &Input, digits: usize, is_real: bool, context: &Context) -> Result<Self> {
        let degree = f64::from(input.f.numerator.degrees()[0]);
        let terms = input.f.terms();
        let spread = degree - terms.last().map_or(0.0, |(lowest, _)| f64::from(lowest[0]));
        limits::check_memory(spread * spread * 64.0, "the exact product of so many factors")?;
        let roots = crate::roots::find(&Input::named(&input.f).into(), digits, false, Some("I"), context)?;
        let factor = |root: &Root| {
            let [re, im] = [&root.re, &root.im].map(|part| part.to_rational());
            let coefficients = match is_real && !im.is_zero() {
                true if im < Rational::ZERO => return None,
                true => vec![real(&re * &re + &im * &im), real(-&re - &re), real(Rational::ONE)],
                false => vec![[-re, -im], real(Rational::ONE)],
            };
            let terms: Terms = (0..).zip(coefficients).map(|(power, c)| (vec![power], c)).collect();
            Some((terms.into_iter().rev().collect(), root.multiplicity.narrow()))
        };
        let draft =
            Draft { arity: 1, constant: terms[0].1.clone(), factors: roots.iter().filter_map(factor).collect() };
        Ok(Self { draft, roots, digits })
    }

    /// Whether it is a constant, or has one distinct root.
    pub fn is_finest(&self) -> bool {
        self.draft.factors.is_empty() || self.roots.len() == 1
    }

    pub fn model(&self, units: &Units) -> Model {
        let factor = |(terms, power): &(Terms, u32)| (units.approximate(&self.draft.exact(terms)).0, *power);
        let factors: Vec<(Sparse, u32)> = self.draft.factors.iter().map(factor).collect();
        Model::new(self.draft.arity, factors)
    }

    /// In one variable, each root as often as it counts; otherwise none.
    pub fn roots(&self, units: &Units) -> Vec<Complex> {
        let [shrink, _] = gaussian::shifted(Complex::ONE, -units.gain(&[1]));
        let each = |root: &Root| {
            let [re, im] = [&root.re, &root.im].map(|part| (part.to_rational() * &shrink).to_f64().value());
            let [re, im] = [re, im].map(|part| part.clamp(-1e150, 1e150));
            std::iter::repeat_n(Complex::new(re, im), root.multiplicity.narrow())
        };
        self.roots.iter().flat_map(each).collect()
    }

    /// The answer when nothing finer is found.
    pub fn round(mut self, input: &Input, measure: &Measure, is_real: bool, context: &Context) -> Result<Rounded> {
        let f = &input.f;
        let is_whole = matches!(self.draft.factors[..], [(_, 1)]);
        let whole = |terms| Draft { arity: input.used.len(), constant: real(Rational::ONE), factors: vec![(terms, 1)] };
        if is_whole && !self.roots.is_empty() {
            (self.draft, self.roots) = (whole(f.terms()), Vec::new());
        }
        while !self.roots.is_empty() {
            let precision = 4.0 - self.digits as f64 * LOG2_10;
            match self.draft.round(measure, f64::NEG_INFINITY, precision, context)? {
                Some(rounded) => return Ok(rounded),
                None => self = Self::of_roots(input, 2 * self.digits, is_real, context)?,
            }
        }
        // Of the ways to write the same product, the first that is in decimals.
        let as_given = is_whole.then(|| whole(as_written(f)));
        let monic = self.draft.clone().monic(&gaussian::power_of_two(-1000), measure, context)?;
        // The digits of a rounded radical are not worth keeping.
        let is_kept = |draft: &Draft| input.guard_bits.is_none() && draft.is_decimal();
        for draft in as_given.into_iter().chain([monic.clone(), self.draft]).filter(is_kept) {
            if let Some(rounded) = draft.keep(measure, context)? {
                return Ok(rounded);
            }
        }
        let rounded = monic.round(measure, f64::NEG_INFINITY, f64::MIN, context)?;
        rounded.ok_or(Error::Internal("the exact factors are not within the tolerance"))
    }
}
