//! A fit that is within several weighted norms at once, by Lawson's iteration.
//!
//! Least squares minimize a mean of the squared norms. The shares in that mean then move towards the norms that are
//! largest. The greatest norm is never less than such a mean, so a mean beyond the goal ends the attempt.

use rustc_hash::FxHashMap;

use super::model::Model;
use super::refine::{Fit, refine_weighted};
use super::sparse::{Key, Sparse};
use super::weights::Weights;
use super::{Complex, ONE, ZERO, norm, termwise};
use crate::context::Context;
use crate::error::Result;

const MOST_ROUNDS: usize = 40;
/// No norm's share falls below this part of an equal one, so that the least squares keep every coefficient in view.
const LEAST_SHARE: f64 = 1e-4;
/// The part of the goal that is left for the rounding of the digits.
const MARGIN: f64 = 1e-4;
/// Doubles cannot steer towards a goal below this share of their rounding.
const BLIND: f64 = 0.1;

/// A norm, as the weight of each monomial that counts in it.
pub(crate) type Bound = Vec<(Key, f64)>;

/// A model of this kind whose residual is within `goal` in each of the `bounds`, in all of which `f` has about the
/// norm 1. The distance of the fit is the greatest of them.
pub(crate) fn fit(
    f: &Sparse,
    mut model: Model,
    bounds: &[Bound],
    goal: f64,
    is_real: bool,
    context: &Context,
) -> Result<Option<Fit>> {
    let equal = (bounds.len() as f64).recip();
    let mut shares = vec![equal; bounds.len()];
    // The best fit so far that only rounding may have put beyond the goal.
    let mut doubtful: Option<Fit> = None;
    for _ in 0..MOST_ROUNDS {
        let Some(fit) = refine_weighted(f, model, mean(bounds, &shares), goal, is_real, context)? else { break };
        let distances = distances(&f.plus(-ONE, &termwise::product(&fit.model, context)?), bounds);
        let worst = distances.iter().copied().fold(0.0, f64::max);
        model = fit.model.clone();
        if worst <= goal * (1.0 - MARGIN) || goal < BLIND * fit.rounding {
            return Ok(Some(Fit { distance: worst, ..fit }));
        }
        if worst < doubtful.as_ref().map_or(goal + fit.rounding, |best| best.distance) {
            doubtful = Some(Fit { distance: worst, ..fit });
        }
        shift_shares(&mut shares, &distances);
    }
    Ok(doubtful)
}

/// Moves the `shares` towards the bounds whose `distances` are largest.
pub(crate) fn shift_shares(shares: &mut [f64], distances: &[f64]) {
    let equal = (shares.len() as f64).recip();
    let worst = distances.iter().copied().fold(0.0, f64::max);
    shares.iter_mut().zip(distances).for_each(|(share, own)| *share *= own / worst);
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share = (*share / total).max(LEAST_SHARE * equal));
}

/// The norm of a `residual` in each of the `bounds`.
pub(crate) fn distances(residual: &Sparse, bounds: &[Bound]) -> Vec<f64> {
    let residual = residual.by_key();
    bounds.iter().map(|bound| weighted_norm(&residual, bound)).collect()
}

/// The norm whose square is the mean of those of the `bounds`, in these shares.
pub(crate) fn mean(bounds: &[Bound], shares: &[f64]) -> Weights {
    let mut weights = FxHashMap::<Key, f64>::default();
    for (bound, share) in bounds.iter().zip(shares) {
        for (key, weight) in bound {
            let sum = weights.entry(*key).or_default();
            *sum = sum.hypot(share.sqrt() * weight);
        }
    }
    Weights::new(weights)
}

fn weighted_norm(f: &FxHashMap<Key, Complex>, bound: &Bound) -> f64 {
    norm(&bound.iter().map(|(key, weight)| f.get(key).unwrap_or(&ZERO) * weight).collect::<Vec<_>>())
}
