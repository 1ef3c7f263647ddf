//! One step of Gauss–Newton: the change of a model's coefficients that best makes up a residual, to first order.
//!
//! The Jacobian multiplies each factor's change by its cofactor. A small one is factored. A large one is only applied,
//! by Fourier transforms, in conjugate gradients: about the cube of the degree in two variables, not the sixth power.
//! If those stall, it is factored once, and that serves as the preconditioner of the later steps.
//! Weights on the coefficients spoil the transforms, so a weighted Jacobian is always factored.

use super::dense::{self, Triangle};
use super::grid::Grid;
use super::model::Model;
use super::shifts::{Column, Shifts};
use super::sparse::{Sparse, key};
use super::weights::Weights;
use super::{Complex, ZERO, inner, termwise};
use crate::context::Context;
use crate::cost;
use crate::error::Result;

/// The most unknowns for which factoring beats iterating.
const MOST_FACTORED: usize = 900;
/// Iterating stops when ten rounds add less than this share to what the step gains.
const SETTLED: f64 = 1e-5;
const WINDOW: usize = 10;
/// The least damping. It holds still what the doubles of the product do not determine.
pub(crate) const LEAST_DAMPING: f64 = 2e-15;
const NAME: &str = "the matrix that refines the factors";

pub(crate) struct Step {
    /// The relative change of the scale, and the change of each coefficient of each factor.
    pub scale: Complex,
    pub factors: Vec<Vec<Complex>>,
    /// How much of the residual's squared norm it would take away if the product were linear.
    pub gain: f64,
}

/// The steps of one model.
pub(crate) struct GaussNewton {
    weights: Weights,
    preconditioner: Option<Triangle>,
}

/// The columns have norm 1. Each factor's largest coefficient is held, and the first factor's column stands in for the
/// scale's, which is a combination of them.
struct Jacobian {
    matrix: Shifts,
    /// For each column, its factor and its term, and the change of that coefficient for a unit of the unknown.
    unknowns: Vec<(usize, usize, f64)>,
    cofactors: Vec<Sparse>,
}

impl Jacobian {
    fn new(model: &Model, weights: &Weights, context: &Context) -> Result<Self> {
        let cofactors =
            if weights.are_uniform() { model.cofactors(context) } else { termwise::cofactors(model, context) }?;
        let sizes: Vec<f64> = cofactors.iter().map(Sparse::norm).collect();
        let cofactors: Vec<Sparse> = cofactors.into_iter().map(Sparse::unit).collect();
        let (mut columns, mut unknowns) = (Vec::new(), Vec::new());
        for (k, (g, power)) in model.factors.iter().enumerate() {
            let held = (k > 0).then(|| g.largest());
            for (term, (exponents, _)) in g.terms().enumerate().filter(|(term, _)| Some(*term) != held) {
                columns.push(Column { monomial: key(exponents), parts: vec![(k, 1.0)] });
                unknowns.push((k, term, (sizes[k] * f64::from(*power)).recip()));
            }
        }
        let mut matrix = Shifts::new(cofactors.iter().map(Sparse::keyed).collect(), columns);
        if !weights.are_uniform() {
            unknowns.iter_mut().zip(matrix.weigh(weights, context)?).for_each(|(unknown, norm)| unknown.2 /= norm);
        }
        Ok(Self { matrix, unknowns, cofactors })
    }

    /// Each factor's share of the unknowns, by term.
    fn spread(&self, model: &Model, x: impl Iterator<Item = Complex>) -> Vec<Vec<Complex>> {
        let mut parts: Vec<Vec<Complex>> = model.factors.iter().map(|(g, _)| vec![ZERO; g.len()]).collect();
        self.unknowns.iter().zip(x).for_each(|(&(k, term, _), x)| parts[k][term] = x);
        parts
    }
}

/// JᴴJ on a grid.
struct Transformed {
    grid: Grid,
    /// For each factor, the places of its terms and the values of its cofactor.
    blocks: Vec<(Vec<usize>, Vec<Complex>)>,
}

impl Transformed {
    fn new(grid: Grid, model: &Model, jacobian: &Jacobian) -> Self {
        let pairs = model.factors.iter().zip(&jacobian.cofactors);
        Self { blocks: pairs.map(|((g, _), cofactor)| (grid.places(g), grid.values(cofactor))).collect(), grid }
    }

    fn apply(&self, parts: &[Vec<Complex>], unknowns: &[(usize, usize, f64)]) -> Vec<Complex> {
        let mut image = vec![ZERO; self.grid.length];
        for ((places, cofactor), part) in self.blocks.iter().zip(parts) {
            let values = self.grid.evaluate(places, part);
            image.iter_mut().zip(cofactor).zip(values).for_each(|((sum, cofactor), value)| *sum += cofactor * value);
        }
        let back = |(_, cofactor): &(_, Vec<Complex>)| {
            let values = cofactor.iter().zip(&image).map(|(cofactor, value)| cofactor.conj() * value);
            self.grid.fourier.interpolate(values.collect())
        };
        let parts: Vec<Vec<Complex>> = self.blocks.iter().map(back).collect();
        unknowns.iter().map(|&(k, term, _)| parts[k][self.blocks[k].0[term]]).collect()
    }
}

impl GaussNewton {
    pub fn new(weights: Weights) -> Self {
        Self { weights, preconditioner: None }
    }

    /// The weights have been applied to the `residual`. None if the numbers have left the range of doubles.
    pub fn step(&mut self, model: &Model, residual: &Sparse, damping: f64, context: &Context) -> Result<Option<Step>> {
        let (jacobian, damping) = (Jacobian::new(model, &self.weights, context)?, damping.max(LEAST_DAMPING));
        let gradient = jacobian.matrix.adjoint(&residual.by_key(), context)?;
        if !super::norm(&gradient).is_finite() {
            return Ok(None);
        }
        let x = if jacobian.matrix.suits_reflections() {
            Some(jacobian.matrix.least_squares(&residual.keyed(), damping, context)?)
        } else if gradient.len() <= MOST_FACTORED {
            jacobian.matrix.triangle(damping, NAME, context)?.map(|triangle| triangle.solve(&gradient, context))
        } else {
            Some(self.iterate(model, &jacobian, &gradient, damping, context)?)
        };
        let Some(x) = x.filter(|x| super::norm(x).is_finite()) else { return Ok(None) };
        let mut factors = jacobian.spread(model, x.iter().zip(&jacobian.unknowns).map(|(x, unknown)| x * unknown.2));
        // What the first factor gains along itself goes to the scale, where its power is taken to first order.
        let (first, power) = &model.factors[0];
        let growth = factors[0][first.largest()] / first.values[first.largest()];
        factors[0].iter_mut().zip(&first.values).for_each(|(change, c)| *change -= growth * c);
        factors[0][first.largest()] = ZERO;
        Ok(Some(Step { scale: growth * f64::from(*power), factors, gain: inner(&x, &gradient).re }))
    }

    /// Solves (JᴴJ + damping²)·x = `gradient` by conjugate gradients.
    fn iterate(
        &mut self,
        model: &Model,
        jacobian: &Jacobian,
        gradient: &[Complex],
        damping: f64,
        context: &Context,
    ) -> Result<Vec<Complex>> {
        let (size, matrix) = (gradient.len(), &jacobian.matrix);
        let transformed = model.grid().map(|grid| Transformed::new(grid, model, jacobian));
        let round = match &transformed {
            Some(on) => 2.0 * on.blocks.len() as f64 * cost::inexact::transform(on.grid.length),
            None => 4.0 * jacobian.unknowns.iter().map(|unknown| matrix.bases[unknown.0].len() as f64).sum::<f64>(),
        };
        // As many rounds as factoring would cost.
        let budget = crate::cast::count(cost::inexact::cholesky(size as f64) / round).clamp(4 * WINDOW, 4 * size);
        let (mut x, mut left) = (vec![ZERO; size], gradient.to_vec());
        loop {
            let (mut direction, mut last, mut gains) = (vec![ZERO; size], f64::INFINITY, vec![inner(&x, gradient).re]);
            for _ in 0..budget {
                context.check()?;
                let guess = self
                    .preconditioner
                    .as_ref()
                    .map_or_else(|| left.clone(), |triangle| triangle.solve(&left, context));
                let agreement = inner(&left, &guess).re;
                let (so_far, window) = (gains[gains.len() - 1], if self.preconditioner.is_some() { 2 } else { WINDOW });
                let is_settled = gains.len() > window && so_far - gains[gains.len() - 1 - window] < SETTLED * so_far;
                if is_settled || !agreement.is_normal() {
                    return Ok(x);
                }
                direction.iter_mut().zip(guess).for_each(|(d, guess)| *d = guess + *d * (agreement / last));
                let mut image = match &transformed {
                    Some(on) => on.apply(&jacobian.spread(model, direction.iter().copied()), &jacobian.unknowns),
                    None => matrix.adjoint(&matrix.apply(&direction, context)?, context)?,
                };
                image.iter_mut().zip(&direction).for_each(|(image, d)| *image += d * (damping * damping));
                let length = agreement / inner(&direction, &image).re;
                x.iter_mut().zip(&direction).for_each(|(x, d)| *x += d * length);
                left.iter_mut().zip(&image).for_each(|(left, image)| *left -= image * length);
                gains.push(so_far + length * agreement);
                last = agreement;
            }
            if self.preconditioner.is_some() || dense::check(size, size, NAME).is_err() {
                return Ok(x);
            }
            context.explain(|| format!("conjugate gradients stall after {budget} rounds: factoring {size} columns"));
            self.preconditioner = matrix.triangle(damping, NAME, context)?;
            if self.preconditioner.is_none() {
                return Ok(x);
            }
        }
    }
}
