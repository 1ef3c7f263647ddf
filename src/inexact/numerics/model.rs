//! A number times powers of polynomials, which is meant to be near a given one.
//!
//! Its kind is the multiplicities, and the terms that each factor may have. Refinement keeps the kind.

use std::cmp::Reverse;

use super::grid::Grid;
use super::sparse::Sparse;
use super::{Complex, ONE, greatest};
use crate::context::Context;
use crate::cost;
use crate::error::Result;

/// A factor with more terms than this, when all that its degrees allow are counted, keeps only those it has.
const MOST_FILLED: usize = 6000;
/// A grid of this many points costs nothing to speak of.
const SMALL_GRID: usize = 1 << 12;

/// Greater for a more special kind: more factors, and among as many, fewer distinct ones.
pub(crate) type Rank = (u64, Reverse<usize>);

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub scale: Complex,
    /// Each with its multiplicity. None is constant.
    pub factors: Vec<(Sparse, u32)>,
    pub arity: usize,
}

impl Model {
    /// The product of the factors that are not constant, each scaled so that its largest coefficient is 1.
    pub fn new(arity: usize, factors: impl IntoIterator<Item = (Sparse, u32)>) -> Self {
        let scaled = |(g, power): (Sparse, u32)| {
            let (place, largest) = (g.largest(), g.values[g.largest()]);
            let mut g = g.scaled(largest.finv());
            g.values[place] = ONE;
            (g, power)
        };
        let factors = factors.into_iter().filter(|(g, power)| *power > 0 && g.degree(None) > 0).map(scaled).collect();
        Self { scale: ONE, factors, arity }
    }

    pub fn rank(&self) -> Rank {
        (self.factors.iter().map(|(_, power)| u64::from(*power)).sum(), Reverse(self.factors.len()))
    }

    /// That of the product, in one variable or in all.
    pub fn degree(&self, variable: Option<usize>) -> u32 {
        self.factors.iter().map(|(g, power)| g.degree(variable) * power).sum()
    }

    /// The degrees with their multiplicities, for explanations.
    pub fn shape(&self) -> String {
        let one = |(g, power): &(Sparse, u32)| match power {
            1 => g.degree(None).to_string(),
            _ => format!("{} (multiplicity {power})", g.degree(None)),
        };
        self.factors.iter().map(one).collect::<Vec<_>>().join(", ")
    }

    /// The distance that rounding alone can give the product.
    pub fn rounding(&self) -> f64 {
        2.0 * f64::EPSILON * (4 + self.rank().0) as f64
    }

    /// A grid for the product, if that is quicker than multiplying term by term, or as quick and more precise.
    pub fn grid(&self) -> Option<Grid> {
        let degrees: Vec<u32> = (0..self.arity).map(|variable| self.degree(Some(variable))).collect();
        let (length, total) = (Grid::length(&degrees)?, f64::from(self.degree(None)));
        let count = degrees.iter().filter(|&&degree| degree > 0).count();
        let simplex: f64 = (1..=count).map(|k| 1.0 + total / k as f64).product();
        let sizes = self.factors.iter().map(|(g, power)| (g.len() as f64, f64::from(*power)));
        let every_choice: f64 = sizes.clone().map(|(terms, power)| terms.powf(power)).product();
        let by_terms = every_choice.min(simplex * sizes.map(|(terms, power)| terms * power).sum::<f64>());
        let is_better = count <= 2 && length <= SMALL_GRID || cost::inexact::transform(length) < 2.0 * by_terms;
        if is_better && self.rank().0 > 1 { Grid::new(degrees) } else { None }
    }

    pub fn expand(&self, context: &Context) -> Result<Sparse> {
        let Some(grid) = self.grid() else { return self.without(None, context) };
        let mut values = vec![self.scale; grid.length];
        for (g, power) in &self.factors {
            context.check()?;
            values.iter_mut().zip(grid.values(g)).for_each(|(value, g)| *value *= g.powu(*power));
        }
        Ok(grid.polynomial(values, &grid.degrees, self.degree(None)))
    }

    /// The product with one power less of one factor, term by term.
    fn without(&self, omitted: Option<usize>, context: &Context) -> Result<Sparse> {
        let mut product = Sparse::constant(self.arity, self.scale);
        for (k, (g, power)) in self.factors.iter().enumerate() {
            for _ in u32::from(omitted == Some(k))..*power {
                product = product.times(g, context)?;
            }
        }
        Ok(product)
    }

    /// The product over each factor in turn.
    pub fn cofactors(&self, context: &Context) -> Result<Vec<Sparse>> {
        let count = self.factors.len();
        let Some(grid) = self.grid() else { return (0..count).map(|k| self.without(Some(k), context)).collect() };
        super::dense::check(grid.length, 4 * count, "the matrix that refines the factors")?;
        let (mut before, mut own) = (vec![vec![self.scale; grid.length]], Vec::new());
        for (g, power) in &self.factors {
            context.check()?;
            let values = grid.values(g);
            before.push(before[own.len()].iter().zip(&values).map(|(product, g)| product * g.powu(*power)).collect());
            own.push(values);
        }
        let (mut after, mut cofactors) = (vec![ONE; grid.length], Vec::new());
        let total = self.degree(None);
        for (((g, power), own), mut values) in self.factors.iter().zip(own).zip(before).rev() {
            context.check()?;
            for ((value, after), own) in values.iter_mut().zip(&mut after).zip(own) {
                *after *= own.powu(power - 1);
                *value *= *after;
                *after *= own;
            }
            let left: Vec<u32> = grid.degrees.iter().zip(g.degrees()).map(|(all, own)| all - own).collect();
            cofactors.push(grid.polynomial(values, &left, total - g.degree(None)));
        }
        cofactors.reverse();
        Ok(cofactors)
    }

    /// Makes the degrees add up to those of `f` where they can: a factor loses its highest terms while they add up to
    /// more, the slightest first, and gains zero terms while they add up to less.
    pub fn matching(mut self, f: &Sparse) -> Self {
        for variable in [None].into_iter().chain((0..self.arity).map(Some)) {
            while self.degree(variable) > f.degree(variable) {
                let slightness = |g: &Sparse| match g.degree(variable) {
                    0 => f64::NEG_INFINITY,
                    _ => -g.top(variable).norm() / g.norm(),
                };
                let place = greatest(self.factors.iter().map(|(g, _)| slightness(g)));
                self.factors[place].0 = self.factors[place].0.lowered(variable);
                self.factors.retain(|(g, _)| g.degree(None) > 0);
            }
        }
        let slack: Vec<u32> = (0..self.arity).map(|v| f.degree(Some(v)).saturating_sub(self.degree(Some(v)))).collect();
        for (g, power) in &mut self.factors {
            let degrees: Vec<u32> = g.degrees().iter().zip(&slack).map(|(own, slack)| own + slack / *power).collect();
            let most = if f.variables().len() > 2 { (2 * g.len()).clamp(64, MOST_FILLED) } else { MOST_FILLED };
            if let Some(all) = Sparse::all_terms(&degrees, g.degree(None), most) {
                *g = all.plus(ONE, g);
            }
        }
        Self::new(self.arity, self.factors)
    }

    /// Turns each factor real, or multiplies it by the one that is its conjugate.
    pub fn real(self, context: &Context) -> Result<Self> {
        let conjugate = |g: &Sparse| g.clone().map(|_, c| c.conj());
        let (mut left, mut real) = (self.factors, Vec::new());
        while let Some((g, power)) = left.pop() {
            context.check()?;
            let mirror = conjugate(&g);
            let (own, degree) = (g.angle(&mirror), g.degree(None));
            let is_alike = |(h, times): &&(Sparse, u32)| own > 0.0 && *times == power && h.degree(None) == degree;
            let angles: Vec<f64> =
                left.iter().map(|h| Some(h).filter(is_alike).map_or(f64::INFINITY, |h| h.0.angle(&mirror))).collect();
            let partner = greatest(angles.iter().map(|angle| -angle));
            let g = match angles.get(partner) {
                Some(&angle) if angle < own => g.times(&left.swap_remove(partner).0, context)?,
                _ => g,
            };
            let phase = g.values.iter().map(|c| c * c).sum::<Complex>().sqrt().conj();
            real.push((g.map(|_, c| (c * phase).re.into()), power));
        }
        Ok(Self::new(self.arity, real))
    }
}
