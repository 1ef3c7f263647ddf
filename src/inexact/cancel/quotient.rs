//! The factors of both sides of a fraction, with exact coefficients, and their exact check.

use super::fit::Fitter;
use crate::Rational;
use crate::decimal::Decimal;
use crate::error::Result;
use crate::inexact::finish::digits::{self, Draft, Rounding, Terms};
use crate::inexact::finish::gaussian::{self, GaussianRational};
use crate::inexact::finish::measure::{Residual, Target};

/// A scale that was fitted is rounded this many bits below the distance, so that it hardly adds to that.
const SCALE_BITS: f64 = 16.0;

/// The numerator or the denominator that is to be matched.
pub(super) struct Side<'a> {
    pub target: Target<'a>,
    /// For each of its variables, the place among those of the fraction.
    pub places: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Factor {
    pub terms: Terms,
    /// Its multiplicities in the numerator and in the denominator.
    pub powers: [u32; 2],
}

/// The numerator is `scale` times `gain` times its factors, and the denominator is `scale` times its own.
#[derive(Clone)]
pub(super) struct Quotient {
    pub arity: usize,
    pub gain: GaussianRational,
    pub scale: GaussianRational,
    pub factors: Vec<Factor>,
}

/// How the scale of a [`Quotient`] is chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    /// The denominator's product has the same first coefficient as the denominator.
    Given,
    /// It is fitted.
    Free,
}

/// A quotient in decimals, both of whose sides are within the tolerance. Only [`Quotient::check`] makes one.
pub(in crate::inexact) struct RoundedQuotient {
    quotient: Quotient,
    scale: Scale,
    residuals: [Residual; 2],
}

impl Side<'_> {
    /// The exponents of a monomial of the fraction in the variables of this side.
    pub fn own(&self, exponents: &[u32]) -> Vec<u32> {
        self.places.iter().map(|&place| exponents[place]).collect()
    }

    /// Whether it has all the variables of this monomial.
    pub fn allows(&self, exponents: &[u32]) -> bool {
        exponents.iter().enumerate().all(|(place, &exponent)| exponent == 0 || self.places.contains(&place))
    }

    pub fn own_terms(&self, terms: &Terms) -> Terms {
        terms.iter().map(|(exponents, c)| (self.own(exponents), c.clone())).collect()
    }

    fn first_coefficient(&self) -> GaussianRational {
        self.target.measure.f.terms().swap_remove(0).1
    }
}

impl Factor {
    /// The term that was made 1, which no fit changes.
    pub fn lead(&self) -> usize {
        self.terms.iter().position(|(_, c)| *c == gaussian::ONE).unwrap_or(0)
    }

    /// Whether it is on the side with this `index`, and not on the other.
    pub fn is_only_on(&self, index: usize) -> bool {
        self.powers[index] > 0 && self.powers[1 - index] == 0
    }
}

impl Quotient {
    pub fn new([above, below]: [Draft; 2]) -> Self {
        let zeros = above.factors.into_iter().map(|(terms, power)| Factor { terms, powers: [power, 0] });
        let poles = below.factors.into_iter().map(|(terms, power)| Factor { terms, powers: [0, power] });
        let gain = gaussian::times(&above.constant, &gaussian::inverse(&below.constant));
        Self { arity: above.arity, gain, scale: below.constant, factors: zeros.chain(poles).collect() }
    }

    /// Multiplies both sides by a `common` product.
    pub fn with_common(mut self, common: Draft) -> Self {
        self.scale = gaussian::times(&self.scale, &common.constant);
        self.factors.extend(common.factors.into_iter().map(|(terms, power)| Factor { terms, powers: [power; 2] }));
        self
    }

    pub fn has_common_factor(&self) -> bool {
        self.factors.iter().any(|factor| factor.powers.iter().all(|&power| power > 0))
    }

    /// The product on the `side` with this `index`, in the variables of that side.
    pub fn product(&self, index: usize, side: &Side) -> Draft {
        let own = self.factors.iter().filter(|factor| factor.powers[index] > 0);
        Draft {
            arity: side.places.len(),
            constant: if index == 0 { gaussian::times(&self.scale, &self.gain) } else { self.scale.clone() },
            factors: own.map(|factor| (side.own_terms(&factor.terms), factor.powers[index])).collect(),
        }
    }

    pub fn residuals(&self, Fitter { sides, context, .. }: &Fitter) -> Result<[Residual; 2]> {
        let residual = |index: usize| self.product(index, &sides[index]).residual(sides[index].target.measure, context);
        Ok([residual(0)?, residual(1)?])
    }

    /// The same factors with the [given](Scale::Given) scale, if those `below` all start with their leads.
    pub fn with_given_scale(&self, below: &Side) -> Option<Self> {
        let mut poles = self.factors.iter().filter(|factor| factor.powers[1] > 0);
        poles.all(|factor| factor.terms[0].1 == gaussian::ONE).then(|| {
            let scale = below.first_coefficient();
            let ratio = gaussian::times(&self.scale, &gaussian::inverse(&scale));
            Self { gain: gaussian::times(&self.gain, &ratio), scale, ..self.clone() }
        })
    }

    /// Keeps factors that are decimals, if the gain is one too and the scale is the given one.
    pub fn keep(self, fitter: &Fitter) -> Result<Option<RoundedQuotient>> {
        let residuals = self.residuals(fitter)?;
        let below = fitter.sides[1].target.measure.f;
        let first = |f: &gaussian::Exact| f.numerator.terms().next().map(|(e, _)| e[..f.arity()].to_vec());
        let is_given = first(&residuals[1].difference) < first(below);
        let is_decimal = self.gain.iter().all(|part| Decimal::exactly(part).is_some());
        Ok(if is_given && is_decimal { self.check(Scale::Given, residuals, fitter) } else { None })
    }

    /// Rounds the factors and the gain, whose farther side is at 2^`least`.
    pub fn round(mut self, scale: Scale, least: f64, fitter: &Fitter) -> Result<Option<RoundedQuotient>> {
        let measures = fitter.sides.each_ref().map(|side| side.target.measure);
        let tolerance = measures[0].tolerance;
        if scale == Scale::Free {
            let reach = least.max(digits::floor(tolerance)) - SCALE_BITS + digits::size(&self.scale);
            self.scale = self.scale.each_ref().map(|part| digits::shortest(part, reach));
        }
        let yardsticks = self.factors.iter().map(|factor| yardsticks(factor, fitter)).collect::<Result<_>>()?;
        let span = measures[0].span().max(measures[1].span());
        let rounding = Rounding { tolerance, span, yardsticks, least, precision: f64::MIN };
        let factors = self.factors.iter().map(|factor| (factor.terms.clone(), factor.powers[0].max(factor.powers[1])));
        let all = Draft { arity: self.arity, constant: self.gain.clone(), factors: factors.collect() };
        let judge = |short: Draft| {
            // A factor that has lost its variables needs more digits.
            if short.factors.len() < self.factors.len() {
                return Ok((gaussian::log2(tolerance) + 1.0, None));
            }
            let factors = short.factors.into_iter().zip(&self.factors);
            let factors = factors.map(|((terms, _), old)| Factor { terms, powers: old.powers }).collect();
            let quotient = Self { arity: self.arity, gain: short.constant, scale: self.scale.clone(), factors };
            let residuals = quotient.residuals(fitter)?;
            Ok((farther(&residuals), quotient.check(scale, residuals, fitter)))
        };
        all.round_until(&rounding, &judge, fitter.context)
    }

    fn check(self, scale: Scale, residuals: [Residual; 2], fitter: &Fitter) -> Option<RoundedQuotient> {
        are_within(&residuals, fitter.tolerance()).then_some(RoundedQuotient { quotient: self, scale, residuals })
    }
}

/// The logarithm of the greater of two distances.
pub(super) fn farther(residuals: &[Residual; 2]) -> f64 {
    residuals[0].worst.log2().max(residuals[1].worst.log2())
}

pub(super) fn are_within(residuals: &[Residual; 2], tolerance: &Rational) -> bool {
    residuals.iter().all(|residual| residual.worst.is_within(tolerance))
}

/// For each term of a factor, the least of its yardsticks on the sides that have it.
fn yardsticks(factor: &Factor, fitter: &Fitter) -> Result<Vec<f64>> {
    let mut least = vec![f64::INFINITY; factor.terms.len()];
    for (side, _) in fitter.sides.iter().zip(factor.powers).filter(|(_, power)| *power > 0) {
        let own = digits::yardsticks(&side.own_terms(&factor.terms), side.target.measure, fitter.context)?;
        least.iter_mut().zip(own).for_each(|(least, own)| *least = least.min(own));
    }
    Ok(least)
}

impl RoundedQuotient {
    pub fn residuals(&self) -> &[Residual; 2] {
        &self.residuals
    }

    /// What stays of the numerator, with the gain.
    pub fn numerator(&self) -> Draft {
        self.part(self.quotient.gain.clone(), |[above, below]| above.saturating_sub(below))
    }

    /// What stays of the denominator.
    pub fn denominator(&self) -> Draft {
        self.part(gaussian::ONE, |[above, below]| below.saturating_sub(above))
    }

    /// What is cancelled. Its constant is 1, unless the scale had to be fitted.
    pub fn cancelled(&self) -> Draft {
        let constant = if self.scale == Scale::Free { self.quotient.scale.clone() } else { gaussian::ONE };
        self.part(constant, |[above, below]| above.min(below))
    }

    /// What the numerator's product has besides the [`numerator`](Self::numerator): the scale, and what is cancelled.
    pub fn shared(&self) -> Draft {
        Draft { constant: self.quotient.scale.clone(), ..self.cancelled() }
    }

    fn part(&self, constant: GaussianRational, power: fn([u32; 2]) -> u32) -> Draft {
        let present = self.quotient.factors.iter().filter(|factor| power(factor.powers) > 0);
        let factors = present.map(|factor| (factor.terms.clone(), power(factor.powers))).collect();
        Draft { arity: self.quotient.arity, constant, factors }
    }
}
