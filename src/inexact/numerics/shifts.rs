//! Matrices whose columns are monomials times combinations of a few polynomials: Jacobians of products, and Ruppert's.
//!
//! An entry of AᴴA then depends only on the quotient of two monomials, so all come from a few correlations. That costs
//! the fourth power of the degree in two variables, where multiplying out would cost the sixth.

use rustc_hash::FxHashMap;

use super::dense::{self, Matrix, Triangle};
use super::sparse::Key;
use super::weights::Weights;
use super::{Complex, ZERO, norm};
use crate::context::Context;
use crate::cost;
use crate::error::Result;

pub(crate) type Terms = Vec<(Key, Complex)>;

/// What is added to the diagonal of AᴴA, relatively, for each of its columns.
const SHIFT: f64 = 4.0 * f64::EPSILON;

pub(crate) struct Column {
    pub monomial: Key,
    /// Each base with its weight.
    pub parts: Vec<(usize, f64)>,
}

pub(crate) struct Shifts {
    pub bases: Vec<Terms>,
    pub columns: Vec<Column>,
    /// Those of the rows. Unless they are uniform, the correlations do not give AᴴA.
    weights: Weights,
}

impl Shifts {
    pub fn new(bases: Vec<Terms>, columns: Vec<Column>) -> Self {
        Self { bases, columns, weights: Weights::default() }
    }

    /// Weighs the rows, and then brings each column to the norm 1. Gives the norms that they had.
    pub fn weigh(&mut self, weights: &Weights, context: &Context) -> Result<Vec<f64>> {
        self.weights = weights.clone();
        let own = |column| context.check().map(|()| norm(&self.entries(column).map(|(_, c)| c).collect::<Vec<_>>()));
        let norms: Vec<f64> = self.columns.iter().map(own).collect::<Result<_>>()?;
        for (column, norm) in self.columns.iter_mut().zip(&norms) {
            column.parts.iter_mut().for_each(|(_, weight)| *weight /= norm);
        }
        Ok(norms)
    }

    fn entries<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = (Key, Complex)> + 'a {
        column.parts.iter().flat_map(move |&(base, weight)| {
            self.bases[base].iter().map(move |(key, c)| {
                let row = key.wrapping_add(column.monomial);
                (row, c * self.weights.of(row) * weight)
            })
        })
    }

    /// Whether [`dense`](Self::dense) and reflections are the better way to a triangle, or the only one.
    pub fn suits_reflections(&self) -> bool {
        if !self.weights.are_uniform() {
            return true;
        }
        let (columns, length) = (self.columns.len() as f64, self.bases.iter().map(Vec::len).max().unwrap_or(0) as f64);
        let correlations = (self.bases.len() as f64 * length).powi(2).min(columns * columns * length);
        (2.0 * length + columns) * columns * columns
            < cost::inexact::REFLECTIONS.max(4.0 * correlations * f64::from(self.bases.len() > 8))
    }

    /// The matrix with `last` as one more column, if given, and below it `damping` times the identity.
    fn dense(&self, last: Option<&Terms>, damping: f64, context: &Context) -> Result<Matrix> {
        let (mut rows, count) = (FxHashMap::default(), self.columns.len());
        for column in &self.columns {
            context.check()?;
            for (key, _) in self.entries(column) {
                let next = rows.len();
                rows.entry(key).or_insert(next);
            }
            dense::check(rows.len() + count, Matrix::stored_columns(count + 1), "the matrix that refines the factors")?;
        }
        let mut a = Matrix::zeros(rows.len() + count, count + usize::from(last.is_some()));
        for (j, column) in self.columns.iter().enumerate() {
            self.entries(column).for_each(|(key, c)| a.add(rows[&key], j, c));
            if damping != 0.0 {
                a.set(rows.len() + j, j, damping.into());
            }
        }
        for (key, c) in last.into_iter().flatten() {
            rows.get(key).into_iter().for_each(|&row| a.set(row, count, *c));
        }
        Ok(a)
    }

    /// The combination of the columns that is nearest to `target`, by reflections.
    pub fn least_squares(&self, target: &Terms, damping: f64, context: &Context) -> Result<Vec<Complex>> {
        Ok(Triangle::of(self.dense(Some(target), damping, context)?, context)?.fit_last())
    }

    /// A times `x`.
    pub fn apply(&self, x: &[Complex], context: &Context) -> Result<FxHashMap<Key, Complex>> {
        let mut image = FxHashMap::default();
        for (column, x) in self.columns.iter().zip(x) {
            context.check()?;
            self.entries(column).for_each(|(key, c)| *image.entry(key).or_insert(ZERO) += c * x);
        }
        Ok(image)
    }

    /// Aᴴ times `y`.
    pub fn adjoint(&self, y: &FxHashMap<Key, Complex>, context: &Context) -> Result<Vec<Complex>> {
        let entry = |column| self.entries(column).filter_map(|(key, c)| Some(c.conj() * y.get(&key)?)).sum();
        self.columns.iter().map(|column| context.check().map(|()| entry(column))).collect()
    }

    /// The upper half of AᴴA.
    fn gram(&self, what: &str, context: &Context) -> Result<Matrix> {
        let size = self.columns.len();
        dense::check(size, size, what)?;
        let mut gram = Matrix::zeros(size, size);
        let mut users = vec![Vec::new(); self.bases.len()];
        for (j, column) in self.columns.iter().enumerate() {
            column.parts.iter().for_each(|&(base, weight)| users[base].push((j, column.monomial, weight)));
        }
        for (second, columns) in self.bases.iter().zip(&users) {
            let by_key: FxHashMap<Key, Complex> = second.iter().copied().collect();
            for (first, rows) in self.bases.iter().zip(&users) {
                if rows.first().zip(columns.last()).is_none_or(|(row, column)| row.0 > column.0) {
                    continue;
                }
                // The whole correlation at once, or its entries as they are wanted, whichever is less work.
                let (mut known, is_whole) = (FxHashMap::default(), 4 * second.len() < rows.len() * columns.len());
                for (d, a) in first.iter().take_while(|_| is_whole) {
                    context.check()?;
                    second.iter().for_each(|(e, b)| *known.entry(e.wrapping_sub(*d)).or_insert(ZERO) += a.conj() * b);
                    dense::check(known.len(), 3, what)?;
                }
                let entry = |lag: Key| {
                    first.iter().filter_map(|(d, a)| Some(a.conj() * by_key.get(&d.wrapping_add(lag))?)).sum()
                };
                for &(j, below, right) in columns {
                    context.check()?;
                    for &(i, above, left) in rows.iter().take_while(|row| row.0 <= j) {
                        let lag = above.wrapping_sub(below);
                        let value = match is_whole {
                            true => known.get(&lag).copied().unwrap_or(ZERO),
                            false => *known.entry(lag).or_insert_with(|| entry(lag)),
                        };
                        gram.add(i, j, value * (left * right));
                    }
                }
            }
        }
        Ok(gram)
    }

    /// The triangle of the matrix with `damping` times the identity below it. `what` names it in a refusal.
    pub fn triangle(&self, damping: f64, what: &str, context: &Context) -> Result<Option<Triangle>> {
        if self.suits_reflections() {
            return Triangle::of(self.dense(None, damping, context)?, context).map(Some);
        }
        for shift in [SHIFT, 1e4 * SHIFT] {
            let mut gram = self.gram(what, context)?;
            let size = gram.rows;
            let largest = (0..size).map(|k| gram.get(k, k).re).fold(0.0, f64::max);
            let added = damping * damping + shift * size as f64 * largest;
            (0..size).for_each(|k| gram.add(k, k, added.into()));
            if let Some(triangle) = Triangle::of_gram(gram, context)? {
                return Ok(Some(triangle));
            }
        }
        Ok(None)
    }
}
