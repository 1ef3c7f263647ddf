//! From a rough model to a nearest one of its kind, by Gauss–Newton with Levenberg's damping.

use super::ONE;
use super::model::Model;
use super::sparse::Sparse;
use super::step::{GaussNewton, Step};
use super::weights::Weights;
use crate::context::Context;
use crate::error::Result;

const MOST_STEPS: usize = 60;
/// Steps in a row that may fail to bring the product nearer.
const MOST_SETBACKS: usize = 5;
/// It is nearest when a step promises less than this share of the squared distance.
const SETTLED: f64 = 1e-4;
/// It is given up when a step promises less than this share of what is missing to the goal.
const HOPELESS: f64 = 0.01;

/// A model, and how far its product is from a polynomial of norm 1.
#[derive(Clone)]
pub(crate) struct Fit {
    pub model: Model,
    pub distance: f64,
    /// The distance that rounding alone can give.
    pub rounding: f64,
    /// Those of the least squares that gave it.
    pub weights: Weights,
}

/// The polynomial that is fitted, with the weights applied to it.
struct Fitting<'a> {
    f: Sparse,
    weights: &'a Weights,
    is_real: bool,
    context: &'a Context,
}

struct Trial {
    model: Model,
    /// With the weights applied to it.
    residual: Sparse,
    distance: f64,
}

impl Fitting<'_> {
    /// Takes the best scale for the factors.
    fn trial(&self, mut model: Model) -> Result<Trial> {
        let product = self.weights.product(&model, self.context)?;
        let size = product.norm();
        let product = product.unit();
        let best = product.inner(&self.f);
        let best = if self.is_real { best.re.into() } else { best };
        model.scale *= best / size;
        let residual = self.f.plus(-best, &product);
        let distance = Some(residual.norm()).filter(|distance| distance.is_finite()).unwrap_or(f64::INFINITY);
        Ok(Trial { model, residual, distance })
    }

    fn after(&self, trial: &Trial, step: Step) -> Result<Trial> {
        let mut model = trial.model.clone();
        for ((g, _), changes) in model.factors.iter_mut().zip(step.factors) {
            g.values
                .iter_mut()
                .zip(changes)
                .for_each(|(c, change)| *c += if self.is_real { change.re.into() } else { change });
        }
        self.trial(model)
    }
}

/// A nearest model of this kind to `f`, whose norm is 1, if one is found within `goal` and what rounding adds.
pub(crate) fn refine(f: &Sparse, model: Model, goal: f64, is_real: bool, context: &Context) -> Result<Option<Fit>> {
    refine_weighted(f, model, Weights::default(), goal, is_real, context)
}

/// The same in a weighted norm, in which that of `f` is about 1.
pub(crate) fn refine_weighted(
    f: &Sparse,
    model: Model,
    weights: Weights,
    goal: f64,
    is_real: bool,
    context: &Context,
) -> Result<Option<Fit>> {
    if model.factors.is_empty() {
        return Ok(None);
    }
    let fitting = Fitting { f: weights.apply(f.clone()), weights: &weights, is_real, context };
    let floor = weights.rounding(&model, context)?;
    let (mut best, goal) = (fitting.trial(Model { scale: ONE, ..model })?, goal + floor);
    let (mut solver, mut damping, mut setbacks) = (GaussNewton::new(weights.clone()), 0.0, 0);
    for count in 0..MOST_STEPS {
        let distance = best.distance;
        if distance < floor / 4.0 || setbacks > MOST_SETBACKS {
            break;
        }
        let Some(step) = solver.step(&best.model, &best.residual, damping, context)? else { break };
        let (gain, squared) = (step.gain, distance * distance);
        let is_settled = gain < SETTLED * squared || distance < goal && gain < floor * floor;
        let is_last = is_settled || count > 3 && damping == 0.0 && gain < HOPELESS * (squared - goal * goal);
        let mut next = fitting.after(&best, step)?;
        // In a narrow, curved valley a good step climbs the side, and the next comes down far ahead.
        for _ in 0..if is_last || damping > 0.0 { 0 } else { 2 } {
            if next.distance >= distance
                && let Some(step) = solver.step(&next.model, &next.residual, damping, context)?
            {
                next = fitting.after(&next, step)?;
            }
        }
        if next.distance < distance {
            (best, setbacks) = (next, 0);
            damping = if damping > distance / 30.0 { damping / 5.0 } else { 0.0 };
        } else {
            setbacks += 1;
            damping = (10.0 * damping).max(distance / 3.0);
        }
        if is_last {
            break;
        }
    }
    let Trial { model, distance, .. } = best;
    Ok((distance <= goal).then_some(Fit { model, distance, rounding: floor, weights }))
}
