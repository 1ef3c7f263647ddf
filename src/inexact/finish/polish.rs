//! Past the precision of doubles: Gauss–Newton on exact coefficients, with the residual exact and the step in doubles.

use super::digits::Draft;
use super::gaussian::{self, Exact, GaussianRational, Residual};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::refine::Fit;
use crate::inexact::numerics::sparse::Sparse;
use crate::inexact::numerics::step::GaussNewton;
use crate::inexact::numerics::{Complex, ONE};
use crate::{Rational, cast};

const MOST_ROUNDS: usize = 40;
/// It is nearest when a step promises less than this share of the squared distance.
const SETTLED: f64 = 1e-6;
/// Doubles have settled a distance this many times their rounding already.
const COARSE: f64 = 1e4;
/// The bits below the floor to which a distance is brought, so that it plays no part in the choice of digits.
const GUARD_BITS: f64 = 20.0;

/// The fit of `f` with exact coefficients, and its residual. `floor` is the logarithm of a distance that is as good as 0.
pub(crate) fn polish(f: &Exact, fit: &Fit, floor: f64, is_real: bool, context: &Context) -> Result<(Draft, Residual)> {
    let model = &fit.model;
    let (doubles, unit) = f.approximate();
    let scale = unit * Rational::try_from(doubles.norm()).unwrap_or(Rational::ONE);
    let exact = |c: Complex| gaussian::number(if is_real { c.re.into() } else { c });
    let terms = |(g, power): &(Sparse, u32)| (g.terms().map(|(e, c)| (e.to_vec(), exact(c))).collect(), *power);
    let constant = exact(model.scale).map(|part| part * &scale);
    let mut draft = Draft { arity: model.arity, constant, factors: model.factors.iter().map(terms).collect() };
    let (mut residual, mut solver) = (draft.residual(f, context)?, GaussNewton::default());
    for _ in 0..if fit.distance > COARSE * model.rounding() { 0 } else { MOST_ROUNDS } {
        if residual.log2() < floor - GUARD_BITS {
            break;
        }
        // The step is for a residual of size near 1, and is scaled down exactly.
        let (left, size) = residual.difference.approximate();
        let bits = gaussian::log2(&size) - gaussian::log2(&scale);
        let left = left.scaled(ONE * (bits - bits.floor()).exp2());
        let Some(step) = solver.step(model, &left, 0.0, context)? else { break };
        let (shrink, mut next) = (gaussian::power_of_two(cast::whole(bits.floor())), draft.clone());
        let add = |sum: &mut GaussianRational, change: GaussianRational| {
            sum.iter_mut().zip(change).for_each(|(sum, part)| *sum += part * &shrink)
        };
        add(&mut next.constant, gaussian::times(&draft.constant, &exact(step.scale)));
        for ((terms, _), changes) in next.factors.iter_mut().zip(step.factors) {
            terms.iter_mut().zip(changes).for_each(|((_, c), change)| add(c, exact(change)));
        }
        let after = next.residual(f, context)?;
        if after.log2() >= residual.log2() {
            break;
        }
        (draft, residual) = (next, after);
        if step.gain < SETTLED * left.norm().powi(2) {
            break;
        }
    }
    Ok((draft, residual))
}
