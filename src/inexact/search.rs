//! The search for the most special factorization within the tolerance.
//!
//! It is greedy. A factor is split, or two that nearly agree are joined; all are then refined together against the
//! input, and the change is kept if the product is within the tolerance. Every change raises the model's rank.

use super::finish::measure::Target;
use super::numerics::model::{Model, Rank};
use super::numerics::refine::Fit;
use super::numerics::sparse::Sparse;
use super::numerics::weights::Weights;
use super::numerics::{Complex, ONE};
use super::splitting::{self, Noise, line};
use crate::context::Context;
use crate::error::Result;
use crate::journal::Tool;
use crate::sort::Arrange;

/// The noise in a factor is taken to be at most the tolerance to this power.
const MAGNIFIED: f64 = 0.75;
/// The pairs of factors, the nearest first, that are tried as one, and the most factors among which they are sought.
const MOST_PAIRS: usize = 3;
const MOST_PAIRED: usize = 200;
/// Joining two simple factors moves the product by about their squared angle. This much of it may be made up for.
const PAIR_SLACK: f64 = 1e3;

pub(super) struct GreedySearch<'a> {
    target: &'a Target<'a>,
    tolerance: f64,
    is_real: bool,
    /// Each is more special than the one before, or as special and nearer. The first was given.
    found: Vec<Fit>,
    /// Those of the target, if it has one variable.
    roots: &'a [Complex],
    context: &'a Context,
}

impl<'a> GreedySearch<'a> {
    /// From a factorization that the target has exactly.
    pub fn new(target: &'a Target<'a>, start: Model, tolerance: f64, is_real: bool, context: &'a Context) -> Self {
        let start = Fit { distance: 0.0, rounding: start.rounding(), model: start, weights: Weights::default() };
        Self { target, tolerance, is_real, found: vec![start], roots: &[], context }
    }

    fn best(&self) -> &Fit {
        &self.found[self.found.len() - 1]
    }

    /// What was found beyond the start, the best last. In one variable, it first looks for multiple roots among all the
    /// `roots` at once; otherwise there are none.
    pub fn run(mut self, roots: &'a [Complex]) -> Result<Vec<Fit>> {
        self.roots = roots;
        if !roots.is_empty() {
            let (f, context, rank) = (&self.target.f, self.context, self.best().model.rank());
            let (noise, leeway) = (self.tolerance, self.target.leeway(context)?);
            let offer = &mut |model| self.offer(Vec::new(), model, rank);
            line::multiple(f, 0, roots, noise, leeway.as_deref(), offer, context)?;
        }
        // The factors that would not split are the first ones, and refinement keeps their order.
        let mut settled = 0;
        loop {
            let model = self.best().model.clone();
            let Some((g, power)) = model.factors.get(settled) else {
                if self.join()? {
                    settled = self.best().model.factors.len() - 1;
                    continue;
                }
                return Ok(self.found.split_off(1));
            };
            let likely = self.tolerance + model.rounding();
            let noise = Noise { likely, most: if model.rank().0 == 1 { likely } else { likely.powf(MAGNIFIED) } };
            let mut others = model.factors.clone();
            others.remove(settled);
            let (context, is_open) = (self.context, g.degree(None) > 1 && (self.roots.is_empty() || self.is_felt(g)));
            let offer = &mut |parts: Model| {
                let parts = parts.factors.into_iter().map(|(h, times)| (h, times * power));
                self.offer(others.clone(), Model::new(model.arity, parts), model.rank())
            };
            if is_open {
                splitting::split(g, noise, offer, context)?;
            }
            if self.best().model.rank() == model.rank() {
                settled += 1;
            }
        }
    }

    /// Tries the nearest pairs of factors as one.
    fn join(&mut self) -> Result<bool> {
        let (rank, Model { factors, arity, .. }) = (self.best().model.rank(), self.best().model.clone());
        let mut pairs = Vec::new();
        for (j, (h, times)) in factors.iter().enumerate().filter(|_| factors.len() <= MOST_PAIRED) {
            self.context.check()?;
            for (i, (g, power)) in
                factors[..j].iter().enumerate().filter(|(_, (g, _))| g.degree(None) == h.degree(None))
            {
                let angle = self.angle(g, h);
                let is_near = angle * angle < PAIR_SLACK * self.tolerance || power * times > 1 && angle < 0.3;
                pairs.extend(is_near.then_some((angle, i, j)));
            }
        }
        pairs.arrange_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, i, j) in pairs.iter().take(MOST_PAIRS) {
            let mut others = factors.clone();
            let ((h, times), (g, power)) = (others.remove(j), others.remove(i));
            let mean = g.plus(ONE * f64::from(times) / f64::from(power), &h.aligned(&g));
            if self.offer(others, Model::new(arity, [(mean, power + times)]), rank)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The angle between two factors of one degree. If small terms are felt in one variable, it is taken in the unit
    /// in which their roots have the size 1.
    fn angle(&self, g: &Sparse, h: &Sparse) -> f64 {
        if self.roots.is_empty() || !self.target.measure.feels_small_terms() {
            return g.angle(h);
        }
        let dense = g.to_dense(0);
        let degree = dense.len() - 1;
        let size = (dense[0].norm() / dense[degree].norm()).powf((degree as f64).recip());
        let size = if size.is_normal() { size } else { 1.0 };
        let [g, h] = [g, h].map(|factor| factor.clone().map(|e, c| c * size.powf(e[0].into())).unit());
        g.angle(&h)
    }

    /// Whether the tolerance can tell `g` from a constant.
    fn is_felt(&self, g: &Sparse) -> bool {
        self.target.measure.feels_small_terms()
            || g.filter(|e, _| e.iter().any(|&e| e > 0)).norm() > self.tolerance * g.norm()
    }

    /// Whether `g` is as good as a constant, and vanishes near no root of the target. Any roots that are far enough away are
    /// within the tolerance of a multiple one at infinity, which is of no use.
    fn is_invented(&self, g: &Sparse) -> bool {
        let is_near = |&root: &Complex| g.with(0, root).norm() < g.norm() / 2.0;
        !self.roots.is_empty() && !self.is_felt(g) && !self.roots.iter().any(is_near)
    }

    /// Keeps the product of the `others` and the new `parts`, if its rank is above `least` and it is better than the
    /// best once it is refined. Says whether it was good enough to end the search for this split.
    fn offer(&mut self, mut others: Vec<(Sparse, u32)>, mut parts: Model, least: Rank) -> Result<bool> {
        if self.roots.is_empty() {
            parts.factors.retain(|(g, _)| self.is_felt(g));
        }
        others.extend(if self.is_real { parts.real(self.context)? } else { parts }.factors);
        let f = &self.target.f;
        let model = self.target.confine(Model::new(f.arity, others).matching(f), self.context)?;
        let (rank, best) = (model.rank(), self.best());
        let goal = match rank.cmp(&best.model.rank()) {
            std::cmp::Ordering::Greater => self.tolerance,
            // Another view of the same split, which must not buy its nearness with more degrees.
            std::cmp::Ordering::Equal if rank > least && model.degree(None) <= best.model.degree(None) => best.distance,
            _ => return Ok(false),
        };
        let fit = self.target.fit(model.clone(), goal, self.is_real, self.context)?;
        let fit = fit.filter(|fit| !fit.model.factors.iter().any(|(g, power)| *power > 1 && self.is_invented(g)));
        self.context.used(Tool::LeastSquares);
        self.context.explain(|| match &fit {
            Some(fit) => format!("factors of degrees {}: distance {:.2e}", model.shape(), fit.distance),
            None => format!("factors of degrees {}: too far", model.shape()),
        });
        let (is_finer, is_good) = (rank > best.model.rank(), fit.is_some());
        let is_nearer = |fit: &Fit| fit.distance < 0.999 * goal - fit.rounding;
        self.found.extend(fit.filter(|fit| is_finer || is_nearer(fit)));
        Ok(is_good)
    }
}
