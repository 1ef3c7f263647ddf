//! Past the precision of doubles: Gauss–Newton on exact coefficients, with the residual exact and the step in doubles.

use super::digits::{self, Draft};
use super::gaussian::{self, GaussianRational};
use super::measure::{Residual, Target};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::refine::Fit;
use crate::inexact::numerics::sparse::Sparse;
use crate::inexact::numerics::step::GaussNewton;
use crate::inexact::numerics::{Complex, ONE};

const MOST_ROUNDS: usize = 40;
/// It is nearest when a step promises less than this share of the squared distance.
const SETTLED: f64 = 1e-6;
/// Doubles have settled a distance this many times their rounding already.
const COARSE: f64 = 1e4;
/// The bits below the floor to which a distance is brought, so that it plays no part in the choice of digits.
const GUARD_BITS: f64 = 20.0;

/// The fit with exact coefficients, in the variables as given, and its residual.
pub(crate) fn polish(target: &Target, fit: &Fit, is_real: bool, context: &Context) -> Result<(Draft, Residual)> {
    let Target { measure, units, size: scale, .. } = target;
    let model = &fit.model;
    let exact = |c: Complex, e: &[u32]| gaussian::shifted(if is_real { c.re.into() } else { c }, -units.gain(e));
    let terms = |(g, power): &(Sparse, u32)| (g.terms().map(|(e, c)| (e.to_vec(), exact(c, e))).collect(), *power);
    let constant = exact(model.scale, &[]).map(|part| part * scale);
    let mut draft = Draft { arity: model.arity, constant, factors: model.factors.iter().map(terms).collect() };
    let mut residual = draft.residual(measure, context)?;
    let mut solver = GaussNewton::new(fit.weights.clone());
    for _ in 0..if fit.distance > COARSE * fit.rounding { 0 } else { MOST_ROUNDS } {
        if residual.worst.log2() < digits::floor(measure.tolerance) - GUARD_BITS {
            break;
        }
        // The step is for a residual of size near 1, and is scaled down exactly.
        let (left, size) = units.approximate(&residual.difference);
        let bits = gaussian::log2(&size) - gaussian::log2(scale);
        let left = fit.weights.apply(left.scaled(ONE * (bits - bits.floor()).exp2()));
        let Some(step) = solver.step(model, &left, 0.0, context)? else { break };
        let (shrink, mut next) = (gaussian::power_of_two(cast::whole(bits.floor())), draft.clone());
        let add = |sum: &mut GaussianRational, change: GaussianRational| {
            sum.iter_mut().zip(change).for_each(|(sum, part)| *sum += part * &shrink)
        };
        add(&mut next.constant, gaussian::times(&draft.constant, &exact(step.scale, &[])));
        for ((terms, _), changes) in next.factors.iter_mut().zip(step.factors) {
            terms.iter_mut().zip(changes).for_each(|((e, c), change)| add(c, exact(change, e)));
        }
        let after = next.residual(measure, context)?;
        if after.worst.log2() >= residual.worst.log2() {
            break;
        }
        (draft, residual) = (next, after);
        if step.gain < SETTLED * left.norm().powi(2) {
            break;
        }
    }
    Ok((draft, residual))
}
