//! From a rough model to a nearest one of its kind, by Gauss–Newton with Levenberg's damping.

use super::ONE;
use super::model::Model;
use super::sparse::Sparse;
use super::step::{GaussNewton, Step};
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
}

/// A fit with its residual.
struct Trial(Fit, Sparse);

impl Trial {
    /// Takes the best scale for the factors.
    fn new(f: &Sparse, mut model: Model, is_real: bool, context: &Context) -> Result<Self> {
        let product = model.expand(context)?;
        let size = product.norm();
        let product = product.unit();
        let best = product.inner(f);
        let best = if is_real { best.re.into() } else { best };
        model.scale *= best / size;
        let residual = f.plus(-best, &product);
        let distance = Some(residual.norm()).filter(|distance| distance.is_finite()).unwrap_or(f64::INFINITY);
        Ok(Self(Fit { model, distance }, residual))
    }

    fn after(&self, step: Step, f: &Sparse, is_real: bool, context: &Context) -> Result<Self> {
        let mut model = self.0.model.clone();
        for ((g, _), changes) in model.factors.iter_mut().zip(step.factors) {
            g.values
                .iter_mut()
                .zip(changes)
                .for_each(|(c, change)| *c += if is_real { change.re.into() } else { change });
        }
        Self::new(f, model, is_real, context)
    }
}

/// A nearest model of this kind to `f`, whose norm is 1, if one is found within `goal` and what rounding adds.
pub(crate) fn refine(f: &Sparse, model: Model, goal: f64, is_real: bool, context: &Context) -> Result<Option<Fit>> {
    if model.factors.is_empty() {
        return Ok(None);
    }
    let floor = model.rounding();
    let (mut best, goal) = (Trial::new(f, Model { scale: ONE, ..model }, is_real, context)?, goal + floor);
    let (mut solver, mut damping, mut setbacks) = (GaussNewton::default(), 0.0, 0);
    for count in 0..MOST_STEPS {
        let distance = best.0.distance;
        if distance < floor / 4.0 || setbacks > MOST_SETBACKS {
            break;
        }
        let Some(step) = solver.step(&best.0.model, &best.1, damping, context)? else { break };
        let (gain, squared) = (step.gain, distance * distance);
        let is_settled = gain < SETTLED * squared || distance < goal && gain < floor * floor;
        let is_last = is_settled || count > 3 && damping == 0.0 && gain < HOPELESS * (squared - goal * goal);
        let mut next = best.after(step, f, is_real, context)?;
        // In a narrow, curved valley a good step climbs the side, and the next comes down far ahead.
        for _ in 0..if is_last || damping > 0.0 { 0 } else { 2 } {
            if next.0.distance >= distance
                && let Some(step) = solver.step(&next.0.model, &next.1, damping, context)?
            {
                next = next.after(step, f, is_real, context)?;
            }
        }
        if next.0.distance < distance {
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
    Ok(Some(best.0).filter(|fit| fit.distance <= goal))
}
