//! Finds the subsets of some items whose values, modulo prime powers, have small sums (van Hoeij's knapsack).
//!
//! A lattice of integer combinations of the items always contains every such subset. Each list of values adds a
//! column, fed a digit or less at a time from the top so that entries stay within doubles (Hart, van Hoeij and Novocin).
//! A last row whose Gram–Schmidt norm is proved longer than any subset's vector takes no part in one, and is dropped.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use dashu_int::IBig;

use super::matrix::Matrix;
use super::{certificate, exact, floating};
use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::logarithm::{exp2, log2};
use crate::modular::lanes::{EXACT, ROUNDER, dot};
use crate::simd::{Kernel, dispatch};
use crate::sort::Arrange;

/// Lovász's parameter. From a high rank on, only a thorough reduction keeps the basis within the range of doubles.
const QUICK: f64 = 0.75;
const THOROUGH: f64 = 0.97;
const HIGH_RANK: usize = 160;

/// A row is put to the proof once it seems this many times too long.
const CLEARLY: f64 = 1.02;

/// How often doubles are tried afresh before exact integers take over.
const ATTEMPTS: usize = 3;

/// The most bits fed between two reductions. Each eight rows cost one more bit of headroom in a double.
const STAGE_BITS: RangeInclusive<usize> = 8..=24;

/// A column ends where the bound on a sum is this many times the number of items, and so hides their rounding.
const FINAL_BOUND: f64 = 2.0;

/// The weight of the working column, too small to steer the reduction or to use up the slack in an allowance.
const NEGLIGIBLE: f64 = 1.0 / (1u64 << 32) as f64;

pub(crate) struct Knapsack {
    items: usize,
    /// Integers: how often each item is taken, then the sum in each column so far.
    rows: Matrix,
    /// The power of two, at most one, by which each column counts.
    weights: Vec<f64>,
    /// A bound on the squared length of the vector of any wanted subset.
    reach: f64,
}

/// A step in feeding a column: the sums over the whole digits so far are multiplied by `scale`, and gain `digits`.
struct FeedStage {
    /// The next digit of each item, times `scale` over the base, rounded.
    digits: Vec<f64>,
    scale: f64,
    /// A bound on a wanted subset's sum after this step.
    allowance: f64,
    weight: f64,
}

impl Knapsack {
    pub fn new(items: usize) -> Result<Self> {
        limits::check_memory(16.0 * (items as f64).powi(2), "the lattice of modular factors")?;
        Ok(Self { items, rows: Matrix::identity(items), weights: vec![1.0; items], reach: items as f64 })
    }

    /// The dimension of the lattice.
    pub fn rank(&self) -> usize {
        self.rows.rows
    }

    /// The classes of items that every vector of the lattice takes equally often. No wanted subset splits a class.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let column = |item: usize| (0..self.rank()).map(move |row| self.rows[row][item]);
        let compare = |a: &usize, b: &usize| column(*a).partial_cmp(column(*b)).unwrap_or(Ordering::Equal);
        let mut items: Vec<usize> = (0..self.items).collect();
        items.arrange_by(compare);
        items.chunk_by(|a, b| compare(a, b).is_eq()).map(<[usize]>::to_vec).collect()
    }

    /// Takes in a value for each item, such that any wanted subset's sum is congruent to a number within `2^bound`.
    ///
    /// `digits` holds the balanced digits in `base`: the lowest of every item, then the next. The modulus is `base`
    /// to the number of digits. Returns false if the values tell nothing new.
    pub fn feed(&mut self, digits: &[f64], base: f64, bound: f64, context: &Context) -> Result<bool> {
        let stages = self.stages(digits, base, bound);
        if self.is_known(&stages, &digits[digits.len() - self.items..], base, context)? {
            return Ok(false);
        }
        // One new column shows the sums, and a working one holds them down to the last whole digit.
        let (shown, held, reach) = (self.rows.columns, self.rows.columns + 1, self.reach);
        let mut wider = Matrix::zero(self.rank() + 1, held + 1);
        (0..self.rank()).for_each(|i| wider[i + 1][..shown].copy_from_slice(&self.rows[i][..shown]));
        wider[0][held] = 1.0;
        self.rows = wider;
        self.weights.extend([1.0, NEGLIGIBLE]);
        for stage in stages {
            let longest = stage.weight * stage.allowance;
            (self.weights[shown], self.reach) = (stage.weight, reach + longest * longest);
            let sums = self.extended((0..self.rank()).map(|i| self.rows[i][held]).collect(), &stage, context)?;
            let columns = if stage.scale == base { shown..=held } else { shown..=shown };
            sums.iter().enumerate().for_each(|(i, &sum)| self.rows[i][columns.clone()].fill(sum));
            if !self.are_small(&sums, stage.weight) {
                self.reduce(context)?;
            }
        }
        (0..self.rank()).for_each(|i| self.rows[i][held] = 0.0);
        self.rows.columns = held;
        self.weights.pop();
        Ok(true)
    }

    /// The steps worth taking, from the top. Rounding, and the digits left out, each add at most a half for an item.
    fn stages(&self, digits: &[f64], base: f64, bound: f64) -> Vec<FeedStage> {
        let (mut stages, items) = (Vec::new(), self.items as f64);
        let bits = STAGE_BITS.end().saturating_sub(self.rank() / 8).max(*STAGE_BITS.start());
        let count = (log2(base) / bits as f64).ceil();
        for (below, digits) in digits.chunks_exact(self.items).enumerate().rev() {
            let (size, mut previous) = (exp2(bound - below as f64 * log2(base)), 1.0);
            let largest = (FINAL_BOUND * items * base / size).floor().max(1.0);
            for part in 1..=cast::count(count) {
                let scale = exp2(log2(base) * part as f64 / count).round().min(base).min(largest);
                if scale < 2.0 * previous && !stages.is_empty() {
                    return stages;
                }
                let rounding = if scale < base { items / 2.0 } else { 0.0 };
                let allowance = 1.001 * ((size + items / 2.0) * scale / base + rounding);
                let weight = 1.0
                    / cast::whole((2.0 * allowance / items.sqrt()).ceil())
                        .clamp(0, 1 << 32)
                        .cast_unsigned()
                        .next_power_of_two() as f64;
                let digits = digits.iter().map(|digit| (digit * scale / base + ROUNDER) - ROUNDER).collect();
                stages.push(FeedStage { digits, scale, allowance, weight });
                previous = scale;
            }
            if previous < base {
                break;
            }
        }
        stages
    }

    /// Whether every row already has a small sum, at every stage.
    fn is_known(&self, stages: &[FeedStage], top: &[f64], base: f64, context: &Context) -> Result<bool> {
        let sum = |i: usize| self.rows[i].iter().zip(top).map(|(taken, digit)| taken * digit).sum::<f64>();
        let mut held: Vec<f64> = (0..self.rank()).map(|i| -(sum(i) / base).round()).collect();
        for stage in stages {
            let sums = self.extended(held.clone(), stage, context)?;
            if !self.are_small(&sums, stage.weight) {
                return Ok(false);
            }
            if stage.scale == base {
                held = sums;
            }
        }
        Ok(true)
    }

    /// Whether the sums, one for each row, are no longer than the rows and the wanted vectors already are.
    fn are_small(&self, sums: &[f64], weight: f64) -> bool {
        sums.iter().enumerate().all(|(i, sum)| {
            let excess = (sum * weight).powi(2) - self.reach;
            excess <= 0.0 || excess <= self.rows[i][..self.items].iter().map(|taken| taken * taken).sum()
        })
    }

    /// The sums of the rows after a stage.
    fn extended(&self, mut sums: Vec<f64>, stage: &FeedStage, context: &Context) -> Result<Vec<f64>> {
        context.check()?;
        let kernel = Extend { rows: &self.rows, sums: &mut sums, digits: &stage.digits, base: stage.scale };
        if dispatch(context.level, kernel) { Ok(sums) } else { Err(too_large()) }
    }

    /// Reduces the basis and drops the rows that are too long.
    fn reduce(&mut self, context: &Context) -> Result<()> {
        let (rank, radius) = (self.rank(), self.reach.sqrt());
        let quality = if rank < HIGH_RANK { QUICK } else { THOROUGH };
        for _ in 0..ATTEMPTS {
            let (view, all) = (self.rows.weighted(&self.weights), 0..rank);
            let Some(triangle) = floating::reduce(view, &[all], quality, &mut self.rows, context)? else { continue };
            let kept = (0..rank).rposition(|i| triangle[i][i] <= CLEARLY * radius).map_or(0, |last| last + 1);
            if kept == rank {
                return Ok(());
            }
            let bounds = certificate::lower_bounds(&self.rows.weighted(&self.weights), &triangle, context)?;
            if bounds[kept..].iter().all(|&bound| bound > radius) {
                self.rows.rows = kept;
                return Ok(());
            }
        }
        self.reduce_exactly(context)
    }

    fn reduce_exactly(&mut self, context: &Context) -> Result<()> {
        let halvings: Vec<usize> =
            self.weights.iter().map(|weight| cast::count(weight.recip()).ilog2() as usize).collect();
        let scale = halvings.iter().copied().max().unwrap_or(0);
        let row = |i| {
            self.rows[i].iter().zip(&halvings).map(|(&n, less)| IBig::from(cast::whole(n)) << (scale - less)).collect()
        };
        let mut rows: Vec<Vec<IBig>> = (0..self.rank()).map(row).collect();
        let volumes = exact::reduce(&mut rows, context)?;
        let reach = IBig::try_from(self.reach.ceil()).map_err(|_| too_large())? << (2 * scale);
        self.rows.rows = volumes.windows(2).rposition(|pair| pair[1] <= &pair[0] * &reach).map_or(0, |last| last + 1);
        for (i, row) in rows.into_iter().enumerate().take(self.rank()) {
            for ((to, n), less) in self.rows[i].iter_mut().zip(row).zip(&halvings) {
                let n = i64::try_from(n >> (scale - less)).ok().filter(|&n| (n as f64).abs() < EXACT);
                *to = n.ok_or_else(too_large)? as f64;
            }
        }
        Ok(())
    }
}

fn too_large() -> Error {
    Error::Limit("the polynomial has too many factors modulo every prime for them to be recombined".into())
}

struct Extend<'a> {
    rows: &'a Matrix,
    sums: &'a mut [f64],
    digits: &'a [f64],
    base: f64,
}

impl Kernel for Extend<'_> {
    /// Whether every sum is exact.
    type Output = bool;

    #[inline(always)]
    fn run<S: fearless_simd::Simd>(self, simd: S) -> bool {
        let (mut exact, items) = (true, self.digits.len());
        for (i, sum) in self.sums.iter_mut().enumerate() {
            let taken = &self.rows[i][..items];
            exact &= self.base * (sum.abs() + (items as f64 * dot(simd, taken, taken)).sqrt() / 2.0) < 2.0 * EXACT;
            *sum = *sum * self.base + dot(simd, taken, self.digits);
        }
        exact
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{Digits, Small};
    use crate::poly::univariate::tests::draw;
    use crate::simd::levels;

    const ITEMS: usize = 30;

    /// Values of 192 bits whose sums over the items congruent modulo 4 have 40.
    fn planted(random: &mut Random, context: &Context) -> Vec<f64> {
        let mut values = draw(random, ITEMS, 200);
        for (class, sum) in draw(random, 4, 38).into_iter().enumerate() {
            values[class] = sum - values[class + 4..].iter().step_by(4).sum::<IBig>();
        }
        let digits = Digits::from_integers(&Small::new(65_537, context.level), &values, 12, context).unwrap();
        (0..12 * ITEMS).filter_map(|k| digits.digits(k % ITEMS).nth(k / ITEMS)).collect()
    }

    #[test]
    fn planted_subsets_are_found_at_every_level() {
        for level in levels() {
            let (mut context, mut random) = (Context::default(), Random::new(11));
            context.level = level;
            let mut knapsack = Knapsack::new(ITEMS).unwrap();
            let fed = [(); 4].map(|()| knapsack.feed(&planted(&mut random, &context), 65_537.0, 40.0, &context));
            assert_eq!((&fed[0], &fed[3], knapsack.rank()), (&Ok(true), &Ok(false), 4));
            let mut classes = knapsack.classes();
            classes.sort();
            assert_eq!(classes, [0, 1, 2, 3].map(|class| (class..ITEMS).step_by(4).collect::<Vec<_>>()));
        }
    }

    #[test]
    fn exact_reduction_drops_just_the_rows_that_are_too_long() {
        let mut knapsack = Knapsack::new(3).unwrap();
        knapsack.rows = Matrix::zero(3, 4);
        for (i, row) in [[1.0, 0.0, 0.0, 4000.0], [0.0, 1.0, 0.0, 901.0], [0.0, 0.0, 1.0, -3998.0]].iter().enumerate() {
            knapsack.rows[i][..4].copy_from_slice(row);
        }
        knapsack.weights.push(0.25);
        knapsack.reduce_exactly(&Context::default()).unwrap();
        assert_eq!(knapsack.rank(), 1);
        assert_eq!(knapsack.rows[0][..4].iter().map(|n| n.abs()).collect::<Vec<_>>(), [1.0, 0.0, 1.0, 2.0]);
    }
}
