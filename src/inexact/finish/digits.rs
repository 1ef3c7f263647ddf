//! As few digits as keep the product as near as it can be.
//!
//! Each coefficient becomes the shortest decimal within some reach of it. The reach starts wide and shrinks, by as much
//! as the exact distance says that it must.

use std::cmp::Reverse;
use std::f64::consts::LOG10_2;

use super::gaussian::{self, Exact, GaussianRational};
use super::measure::{Measure, Residual};
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::Result;
use crate::inexact::numerics::model::Rank;
use crate::sort::Arrange;
use crate::{Rational, cast};

/// Rounding may lengthen the distance by this share.
const ALLOWANCE: f64 = 1e-3;
/// A distance that is as good as 0: about what doubles would leave.
const FLOOR: f64 = 2.0 * f64::EPSILON;
/// The rounding is given up when the reach has shrunk by so many bits, and by those that the input's coefficients span.
const MOST_BITS: f64 = 1000.0;

pub(crate) type Terms = Vec<(Vec<u32>, GaussianRational)>;

/// A factorization with exact coefficients.
#[derive(Clone)]
pub(crate) struct Draft {
    pub arity: usize,
    pub constant: GaussianRational,
    pub factors: Vec<(Terms, u32)>,
}

/// One whose coefficients are decimals, and which is within the tolerance. Only [`Rounded::check`] makes one.
pub(crate) struct Rounded {
    draft: Draft,
    residual: Residual,
}

/// What decides how far the numbers of a draft may be rounded.
pub(crate) struct Rounding<'a> {
    pub tolerance: &'a Rational,
    /// The bits between the input's largest coefficient and its smallest.
    pub span: f64,
    /// For each factor, the [`yardsticks`] of its terms.
    pub yardsticks: Vec<Vec<f64>>,
    /// The logarithm of the distance before rounding.
    pub least: f64,
    /// The logarithm of the least reach that is tried.
    pub precision: f64,
}

/// Gives the logarithm of the distance of a rounded draft, and a result if that is within the tolerance.
type Judge<'a, T> = dyn Fn(Draft) -> Result<(f64, Option<T>)> + 'a;

/// The logarithm of a distance that is as good as 0 at this tolerance.
pub(crate) fn floor(tolerance: &Rational) -> f64 {
    FLOOR.log2().min(gaussian::log2(tolerance) - 1.0)
}

/// The logarithm of the larger part.
pub(crate) fn size(number: &GaussianRational) -> f64 {
    gaussian::log2(&number[0]).max(gaussian::log2(&number[1]))
}

/// For each term, the logarithm of the size beside which the `measure` feels a change of its coefficient.
pub(crate) fn yardsticks(terms: &Terms, measure: &Measure, context: &Context) -> Result<Vec<f64>> {
    let nonzero = terms.iter().filter(|(_, c)| size(c).is_finite());
    let heights: Vec<(Vec<u32>, f64)> = nonzero.map(|(exponents, c)| (exponents.clone(), size(c))).collect();
    let mut found = measure.yardsticks(&heights, context)?.into_iter();
    // A zero stays as it is, whatever its yardstick.
    Ok(terms.iter().map(|(_, c)| size(c).is_finite().then(|| found.next()).flatten().unwrap_or(0.0)).collect())
}

/// The decimal with the fewest digits within 2^`reach` of `value`.
pub(crate) fn shortest(value: &Rational, reach: f64) -> Rational {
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

    pub fn residual(&self, measure: &Measure, context: &Context) -> Result<Residual> {
        let factors = self.factors.iter().map(|(terms, power)| (self.exact(terms), *power));
        measure.residual(&factors.chain([(self.exact_constant(), 1)]).collect::<Vec<_>>(), context)
    }

    /// The same product, with 1 as each factor's first coefficient. A term that noise of the size of the `tolerance`
    /// could well have made does not count as first, except in one variable.
    pub fn monic(mut self, tolerance: &Rational, measure: &Measure, context: &Context) -> Result<Self> {
        for (terms, power) in &mut self.factors {
            context.check()?;
            terms.retain(|(_, c)| c.iter().any(|part| !part.is_zero()));
            terms.arrange_by(|a, b| b.0.cmp(&a.0));
            let noise = if self.arity == 1 { f64::MIN } else { gaussian::log2(tolerance).max(-53.0) / 2.0 };
            let mut sized = terms.iter().map(|(_, c)| c).zip(yardsticks(terms, measure, context)?);
            let Some((lead, _)) = sized.find(|(c, yardstick)| size(c) >= yardstick + noise) else { continue };
            let lead = lead.clone();
            let inverse = gaussian::inverse(&lead);
            terms.iter_mut().for_each(|(_, c)| *c = gaussian::times(c, &inverse));
            self.constant = (0..*power).fold(self.constant.clone(), |constant, _| gaussian::times(&constant, &lead));
        }
        Ok(self)
    }

    /// The same in `arity` variables, of which `places[i]` is the old variable `i`.
    pub fn embedded(mut self, arity: usize, places: &[usize]) -> Self {
        for (exponents, _) in self.factors.iter_mut().flat_map(|(terms, _)| terms) {
            let old = std::mem::replace(exponents, vec![0; arity]);
            places.iter().zip(old).for_each(|(&place, exponent)| exponents[place] = exponent);
        }
        Self { arity, ..self }
    }

    /// Whether every factor's coefficients are decimals.
    pub fn is_decimal(&self) -> bool {
        let mut parts = self.factors.iter().flat_map(|(terms, _)| terms).flat_map(|(_, c)| c);
        parts.all(|part| Decimal::exactly(part).is_some())
    }

    /// Every number but a 1 moved by at most 2^`reach`, relative to its yardstick.
    fn shortened(&self, reach: f64, yardsticks: &[Vec<f64>], context: &Context) -> Result<Self> {
        let round = |c: &GaussianRational, reach: f64| match c {
            [re, im] if re.is_one() && im.is_zero() => c.clone(),
            _ => [0, 1].map(|k| shortest(&c[k], reach)),
        };
        let factor = |((terms, power), yardsticks): (&(Terms, u32), &Vec<f64>)| {
            let own = |yardstick: f64| reach + yardstick - f64::from(*power).log2();
            let terms = terms.iter().zip(yardsticks).map(|((e, c), &yardstick)| (e.clone(), round(c, own(yardstick))));
            context.check().map(|()| (terms.collect(), *power))
        };
        let constant = round(&self.constant, reach + size(&self.constant));
        let mut factors: Vec<(Terms, u32)> = self.factors.iter().zip(yardsticks).map(factor).collect::<Result<_>>()?;
        // A monic factor that has lost its variables is 1.
        factors.retain(|(terms, _)| {
            terms.iter().any(|(e, c)| e.iter().any(|&e| e > 0) && *c != GaussianRational::default())
        });
        Ok(Self { arity: self.arity, constant, factors })
    }

    /// Rounds the factors, whose product the `measure` puts at 2^`least`, but to no less a reach than 2^`precision`.
    pub fn round(&self, measure: &Measure, least: f64, precision: f64, context: &Context) -> Result<Option<Rounded>> {
        let own = |(terms, _): &(Terms, u32)| yardsticks(terms, measure, context);
        let yardsticks = self.factors.iter().map(own).collect::<Result<_>>()?;
        let rounding = Rounding { tolerance: measure.tolerance, span: measure.span(), yardsticks, least, precision };
        let judge = |draft: Self| {
            let residual = draft.residual(measure, context)?;
            Ok((residual.worst.log2(), Rounded::check(draft, residual, measure.tolerance)))
        };
        self.round_until(&rounding, &judge, context)
    }

    /// Rounds to more and more digits, until the `judge` finds that the distance has hardly grown.
    pub fn round_until<T>(&self, rounding: &Rounding, judge: &Judge<T>, context: &Context) -> Result<Option<T>> {
        let Rounding { tolerance, span, least, precision, .. } = *rounding;
        let goal =
            (least + ALLOWANCE.ln_1p() / std::f64::consts::LN_2).max(floor(tolerance)).min(gaussian::log2(tolerance));
        // Rounding errors are at right angles to the least residual, so their squares add.
        let excess = |distance: f64| distance + (1.0 - (2.0 * (least - distance)).exp2()).log2() / 2.0;
        let (allowed, mut reach) = (excess(goal), excess(goal));
        while reach > precision.max(allowed - MOST_BITS - span) {
            context.progress("rounding", 0, 0)?;
            let (distance, found) = judge(self.shortened(reach, &rounding.yardsticks, context)?)?;
            if distance <= goal && found.is_some() {
                return Ok(found);
            }
            reach -= (excess(distance) - allowed + 0.5).max(1.0);
        }
        Ok(None)
    }

    /// Keeps the factors, which are decimals, and the constant too if it is one.
    pub fn keep(mut self, measure: &Measure, context: &Context) -> Result<Option<Rounded>> {
        let reach = floor(measure.tolerance) + size(&self.constant) - 1.0;
        self.constant =
            self.constant.map(|part| if Decimal::exactly(&part).is_some() { part } else { shortest(&part, reach) });
        let residual = self.residual(measure, context)?;
        Ok(Rounded::check(self, residual, measure.tolerance))
    }
}

impl Rounded {
    fn check(draft: Draft, residual: Residual, tolerance: &Rational) -> Option<Self> {
        residual.worst.is_within(tolerance).then_some(Self { draft, residual })
    }

    /// The same, if another `measure` puts it within the tolerance too.
    pub fn within(self, measure: &Measure, context: &Context) -> Result<Option<Self>> {
        let residual = self.draft.residual(measure, context)?;
        Ok(Self::check(self.draft, residual, measure.tolerance))
    }

    pub fn rank(&self) -> Rank {
        let factors = &self.draft.factors;
        (factors.iter().map(|(_, power)| u64::from(*power)).sum(), Reverse(factors.len()))
    }

    pub fn into_parts(self) -> (Draft, Residual) {
        (self.draft, self.residual)
    }
}
