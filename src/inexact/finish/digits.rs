//! As few digits as keep the product as near as it can be.
//!
//! Each coefficient becomes the shortest decimal within some reach of it. The reach starts wide and shrinks, by as much
//! as the exact distance says that it must.

use std::f64::consts::LOG10_2;

use dashu_int::IBig;

use super::gaussian::{self, Exact, GaussianRational, Residual};
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::Result;
use crate::sort::Arrange;
use crate::{Rational, cast};

/// Rounding may lengthen the distance by this share.
const ALLOWANCE: f64 = 1e-3;
/// A distance that is as good as 0: about what doubles would leave.
const FLOOR: f64 = 2.0 * f64::EPSILON;
/// The digits of a distance. The tolerance stands in for one that they would round up past it.
const DISTANCE_DIGITS: i64 = 3;
/// The rounding is given up when the reach has shrunk by so many bits.
const MOST_BITS: f64 = 1000.0;

pub(crate) type Terms = Vec<(Vec<u32>, GaussianRational)>;

/// A factorization with exact coefficients.
#[derive(Clone)]
pub(crate) struct Draft {
    pub arity: usize,
    pub constant: GaussianRational,
    pub factors: Vec<(Terms, u32)>,
}

/// One whose coefficients are decimals, with its distance, which is within the tolerance. Only [`Rounded::check`] makes one.
pub(crate) struct Rounded {
    draft: Draft,
    distance: Decimal,
}

/// The logarithm of a distance that is as good as 0 at this tolerance.
pub(crate) fn floor(tolerance: &Rational) -> f64 {
    FLOOR.log2().min(gaussian::log2(tolerance) - 1.0)
}

/// The logarithm of the larger part.
fn size(number: &GaussianRational) -> f64 {
    gaussian::log2(&number[0]).max(gaussian::log2(&number[1]))
}

/// The decimal with the fewest digits within 2^`reach` of `value`.
fn shortest(value: &Rational, reach: f64) -> Rational {
    let place = cast::whole(((reach + 1.0) * LOG10_2).floor());
    let coarse = Decimal::nearest(value, place + 1).to_rational();
    if gaussian::log2(&(value - &coarse)) <= reach { coarse } else { Decimal::nearest(value, place).to_rational() }
}

impl Draft {
    pub fn exact(&self, terms: &Terms) -> Exact {
        Exact::from_terms(self.arity, terms.iter().map(|(exponents, c)| (&exponents[..], c)))
    }

    pub fn exact_constant(&self) -> Exact {
        self.exact(&vec![(vec![0; self.arity], self.constant.clone())])
    }

    pub fn residual(&self, f: &Exact, context: &Context) -> Result<Residual> {
        let factors = self.factors.iter().map(|(terms, power)| (self.exact(terms), *power));
        Residual::of(f, &factors.chain([(self.exact_constant(), 1)]).collect::<Vec<_>>(), context)
    }

    /// The same product, with 1 as each factor's first coefficient. A term that noise of the size of the `tolerance`
    /// could well have made does not count as first, except in one variable.
    pub fn monic(mut self, tolerance: &Rational, context: &Context) -> Result<Self> {
        for (terms, power) in &mut self.factors {
            context.check()?;
            terms.retain(|(_, c)| c.iter().any(|part| !part.is_zero()));
            terms.arrange_by(|a, b| b.0.cmp(&a.0));
            let largest = terms.iter().map(|(_, c)| size(c)).fold(f64::MIN, f64::max);
            let least = if self.arity == 1 { f64::MIN } else { largest + gaussian::log2(tolerance).max(-53.0) / 2.0 };
            let Some((_, lead)) = terms.iter().find(|(_, c)| size(c) >= least).cloned() else { continue };
            let inverse = gaussian::inverse(&lead);
            terms.iter_mut().for_each(|(_, c)| *c = gaussian::times(c, &inverse));
            self.constant = (0..*power).fold(self.constant.clone(), |constant, _| gaussian::times(&constant, &lead));
        }
        Ok(self)
    }

    /// Whether every factor's coefficients are decimals.
    pub fn is_decimal(&self) -> bool {
        let mut parts = self.factors.iter().flat_map(|(terms, _)| terms).flat_map(|(_, c)| c);
        parts.all(|part| Decimal::exactly(part).is_some())
    }

    /// Every number but a 1 moved by at most 2^`reach`, relative to the largest in its factor.
    fn shortened(&self, reach: f64, context: &Context) -> Result<Self> {
        let round = |c: &GaussianRational, reach: f64| match c {
            [re, im] if re.is_one() && im.is_zero() => c.clone(),
            _ => [0, 1].map(|k| shortest(&c[k], reach)),
        };
        let factor = |(terms, power): &(Terms, u32)| {
            let reach = reach + terms.iter().map(|(_, c)| size(c)).fold(f64::MIN, f64::max) - f64::from(*power).log2();
            context.check().map(|()| (terms.iter().map(|(e, c)| (e.clone(), round(c, reach))).collect(), *power))
        };
        let constant = round(&self.constant, reach + size(&self.constant));
        let mut factors: Vec<(Terms, u32)> = self.factors.iter().map(factor).collect::<Result<_>>()?;
        // A monic factor that has lost its variables is 1.
        factors.retain(|(terms, _)| {
            terms.iter().any(|(e, c)| e.iter().any(|&e| e > 0) && *c != GaussianRational::default())
        });
        Ok(Self { arity: self.arity, constant, factors })
    }

    /// Rounds the factors, whose product is 2^`least` from `f`, but to no less a reach than 2^`precision`.
    pub fn round(
        &self,
        f: &Exact,
        least: f64,
        precision: f64,
        tolerance: &Rational,
        context: &Context,
    ) -> Result<Option<Rounded>> {
        let goal =
            (least + ALLOWANCE.ln_1p() / std::f64::consts::LN_2).max(floor(tolerance)).min(gaussian::log2(tolerance));
        // Rounding errors are at right angles to the least residual, so their squares add.
        let excess = |distance: f64| distance + (1.0 - (2.0 * (least - distance)).exp2()).log2() / 2.0;
        let (allowed, mut reach) = (excess(goal), excess(goal));
        while reach > precision.max(allowed - MOST_BITS) {
            context.progress("rounding", 0, 0)?;
            let draft = self.shortened(reach, context)?;
            let residual = draft.residual(f, context)?;
            if residual.log2() <= goal
                && let Some(rounded) = Rounded::check(draft, &residual, tolerance)
            {
                return Ok(Some(rounded));
            }
            reach -= (excess(residual.log2()) - allowed + 0.5).max(1.0);
        }
        Ok(None)
    }

    /// Keeps the factors, which are decimals, and the constant too if it is one.
    pub fn keep(mut self, f: &Exact, tolerance: &Rational, context: &Context) -> Result<Option<Rounded>> {
        let reach = floor(tolerance) + size(&self.constant) - 1.0;
        self.constant =
            self.constant.map(|part| if Decimal::exactly(&part).is_some() { part } else { shortest(&part, reach) });
        let residual = self.residual(f, context)?;
        Ok(Rounded::check(self, &residual, tolerance))
    }
}

impl Rounded {
    /// The distance of the `residual`, rounded up, if that is within the tolerance, which is a decimal.
    fn check(draft: Draft, residual: &Residual, tolerance: &Rational) -> Option<Self> {
        if !residual.is_within(tolerance) {
            return None;
        }
        let mut distance = Decimal::new(IBig::ZERO, 0);
        if !residual.is_within(&Rational::ZERO) {
            let size = residual.log2() * LOG10_2;
            let place = cast::whole(size.floor()) + 1 - DISTANCE_DIGITS;
            let above =
                (cast::whole(10f64.powf(size - place as f64))..).map(|digits| Decimal::new(digits.into(), place));
            distance = above.into_iter().find(|distance| residual.is_within(&distance.to_rational()))?;
        }
        let distance =
            if distance.to_rational() > *tolerance { Decimal::exactly(tolerance)? } else { distance.trimmed() };
        Some(Self { draft, distance })
    }

    pub fn into_parts(self) -> (Draft, Decimal) {
        (self.draft, self.distance)
    }
}
