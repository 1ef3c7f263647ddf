//! Fits the factors of both sides of a fraction at once, so that a common factor stays the same on both.
//!
//! Each step of Gauss–Newton is found in doubles from the exact residuals, so the tolerance may be far below the
//! precision of doubles. Lawson's iteration shares the least squares out among the bounds of both sides.

use super::quotient::{Quotient, Scale, Side, are_within, farther};
use super::step::{Linearized, Rows};
use crate::Rational;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::finish::{digits, gaussian};
use crate::inexact::numerics::minimax;

const MOST_ROUNDS: usize = 80;
/// Steps that may fail to bring the sides nearer than they have been with the same shares.
const MOST_SETBACKS: usize = 4;
/// The least squares are settled when a step would leave more than this share of their distance.
const SETTLED: f64 = 0.9999;
/// A fit is given up when a step would leave more than this share of the distance, and the inverse of this share of the
/// tolerance.
const HOPELESS: f64 = 0.5;
/// The bits below the tolerance that are left for the rounding of the digits.
const MARGIN_BITS: f64 = 2e-4;
/// The bits below the floor to which a distance is brought, so that it plays no part in the choice of digits.
const GUARD_BITS: f64 = 20.0;

pub(super) struct Fitter<'a> {
    /// The numerator and the denominator.
    pub sides: [Side<'a>; 2],
    pub is_real: bool,
    pub context: &'a Context,
}

/// When a fit ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// As soon as both sides are within the tolerance.
    Within,
    /// When they also come no nearer.
    Nearest,
}

/// A quotient whose sides are both within the tolerance.
pub(super) struct JointFit {
    pub quotient: Quotient,
    /// The logarithm of the distance of the farther side.
    pub distance: f64,
}

impl Fitter<'_> {
    pub fn tolerance(&self) -> &Rational {
        self.sides[0].target.measure.tolerance
    }

    /// A quotient with the same terms and multiplicities that is within the tolerance, if one is found.
    pub fn fit(&self, mut quotient: Quotient, scale: Scale, aim: Aim) -> Result<Option<JointFit>> {
        let limit = gaussian::log2(self.tolerance());
        let goal = limit - MARGIN_BITS;
        let enough = if aim == Aim::Within { goal } else { digits::floor(self.tolerance()) - GUARD_BITS };
        let rows = Rows::of(&quotient, self)?;
        let mut shares = vec![(rows.bounds() as f64).recip(); rows.bounds()];
        let mut best: Option<JointFit> = None;
        // The logarithm of the least mean distance that these shares have had.
        let mut least_mean = f64::INFINITY;
        let mut setbacks = 0;
        for _ in 0..MOST_ROUNDS {
            self.context.progress("cancelling", 0, 0)?;
            let residuals = quotient.residuals(self)?;
            let distance = farther(&residuals);
            if are_within(&residuals, self.tolerance()) && best.as_ref().is_none_or(|best| distance < best.distance) {
                best = Some(JointFit { quotient: quotient.clone(), distance });
            }
            if distance <= enough || !distance.is_finite() {
                break;
            }
            let linearized = Linearized::new(&rows, &residuals, &shares, self);
            let Some(step) = linearized.step(&quotient, scale)? else { break };
            setbacks += usize::from(step.mean >= least_mean);
            least_mean = least_mean.min(step.mean);
            let promise = step.mean + step.remaining.log2();
            if setbacks > MOST_SETBACKS || step.remaining > HOPELESS && promise + HOPELESS.log2() > limit {
                break;
            }
            if step.remaining > SETTLED {
                // No distance is below the mean of them all.
                if promise > limit || best.as_ref().is_some_and(|best| best.distance <= goal) {
                    break;
                }
                minimax::shift_shares(&mut shares, &linearized.distances());
                least_mean = f64::INFINITY;
            }
            quotient = step.quotient;
        }
        Ok(best)
    }
}
