//! Finds the subsets of some items whose values, modulo prime powers, have small sums (van Hoeij's knapsack).
//!
//! A lattice of integer combinations of the items always contains every such subset. Each list of values adds a
//! column, fed one digit at a time from the top so that entries stay within doubles (Hart, van Hoeij and Novocin).
//! A last row whose Gram–Schmidt norm is proved longer than any subset's vector takes no part in one, and is dropped.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::matrix::Matrix;
use super::{certificate, exact, floating};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::modular::lanes::{EXACT, dot};
use crate::simd::{Kernel, dispatch};

/// Lovász's parameter.
const QUALITY: f64 = 0.85;

/// A row is put to the proof once it seems this many times too long.
const CLEARLY: f64 = 1.02;

/// How often doubles are tried afresh before exact integers take over.
const ATTEMPTS: usize = 3;

/// A digit is fed only if it shrinks the allowance for a sum, relative to the modulus, by this factor.
const LEAST_GAIN: f64 = 4.0;

pub(crate) struct Knapsack {
    items: usize,
    /// Integers: how often each item is taken, then the sum in each column so far.
    rows: Matrix,
    /// The power of two, at most one, by which each column counts.
    weights: Vec<f64>,
    /// A bound on the squared length of the vector of any wanted subset.
    reach: f64,
}

/// One digit of each item's value, and what is known of a wanted subset's sum down to that digit.
struct Place<'a> {
    digits: &'a [f64],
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
        items.sort_by(compare);
        items.chunk_by(|a, b| compare(a, b).is_eq()).map(<[usize]>::to_vec).collect()
    }

    /// Takes in a value for each item, such that any wanted subset's sum is congruent to a number within `2^bound`.
    ///
    /// `digits` holds the balanced digits in `base`: the lowest of every item, then the next. The modulus is `base`
    /// to the number of digits. Returns false if the values tell nothing new.
    pub fn feed(&mut self, digits: &[f64], base: f64, bound: f64, context: &Context) -> Result<bool> {
        let places = self.places(digits, base, bound);
        if self.is_known(&places, base, context)? {
            return Ok(false);
        }
        let (column, reach) = (self.rows.columns, self.reach);
        let mut wider = Matrix::zero(self.rank() + 1, column + 1);
        (0..self.rank()).for_each(|i| wider[i + 1][..column].copy_from_slice(&self.rows[i][..column]));
        wider[0][column] = 1.0;
        self.rows = wider;
        self.weights.push(1.0);
        for place in places {
            (self.weights[column], self.reach) = (place.weight, reach + (place.weight * place.allowance).powi(2));
            let mut sums: Vec<f64> = (0..self.rank()).map(|i| self.rows[i][column]).collect();
            self.extend(&mut sums, &place, base, context)?;
            sums.iter().enumerate().for_each(|(i, &sum)| self.rows[i][column] = sum);
            if !self.are_small(&sums, place.weight) {
                self.reduce(context)?;
            }
        }
        Ok(true)
    }

    /// The digits worth feeding, from the top. Those left out below add at most a half for each item.
    fn places<'a>(&self, digits: &'a [f64], base: f64, bound: f64) -> Vec<Place<'a>> {
        let (mut places, items) = (Vec::<Place>::new(), self.items as f64);
        for (below, digits) in digits.chunks_exact(self.items).enumerate().rev() {
            let allowance = 1.001 * ((bound - below as f64 * base.log2()).exp2() + items / 2.0);
            if places.last().is_some_and(|last| LEAST_GAIN * allowance > base * last.allowance) {
                break;
            }
            let halvings = (2.0 * allowance / items.sqrt()).log2().ceil().clamp(0.0, 63.0) as u32;
            places.push(Place { digits, allowance, weight: 1.0 / (1u64 << halvings) as f64 });
        }
        places
    }

    /// Whether every row already has a small sum, at every place.
    fn is_known(&self, places: &[Place], base: f64, context: &Context) -> Result<bool> {
        let mut sums = vec![0.0; self.rank()];
        for (index, place) in places.iter().enumerate() {
            self.extend(&mut sums, place, base, context)?;
            if index == 0 {
                sums.iter_mut().for_each(|sum| *sum -= (*sum / base).round() * base);
            }
            if !self.are_small(&sums, place.weight) {
                return Ok(false);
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

    /// Appends one more digit to the sum of each row.
    fn extend(&self, sums: &mut [f64], place: &Place, base: f64, context: &Context) -> Result<()> {
        context.check()?;
        let exact = dispatch(context.level, Extend { rows: &self.rows, sums, digits: place.digits, base });
        if exact { Ok(()) } else { Err(too_large()) }
    }

    /// Reduces the basis and drops the rows that are too long.
    fn reduce(&mut self, context: &Context) -> Result<()> {
        let (rank, radius) = (self.rank(), self.reach.sqrt());
        for _ in 0..ATTEMPTS {
            let (view, all) = (self.rows.weighted(&self.weights), 0..rank);
            let Some(triangle) = floating::reduce(view, &[all], QUALITY, &mut self.rows, context)? else { continue };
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
        let halvings: Vec<usize> = self.weights.iter().map(|weight| (weight.recip() as u64).ilog2() as usize).collect();
        let scale = halvings.iter().copied().max().unwrap_or(0);
        let row =
            |i| self.rows[i].iter().zip(&halvings).map(|(&n, less)| IBig::from(n as i64) << (scale - less)).collect();
        let mut rows: Vec<Vec<IBig>> = (0..self.rank()).map(row).collect();
        let volumes = exact::reduce(&mut rows, context)?;
        let reach = IBig::from(self.reach.ceil() as u64) << (2 * scale);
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
