//! Reduction steered by doubles in SIMD lanes.
//!
//! The basis is seen through its triangular factor, found by modified Gram–Schmidt and kept up by Givens rotations.
//! Each step is mirrored on a matrix of integers, and is refused if an entry there could lose a bit.
//! Cost: O(n²m) for the factor of n rows of m entries, and O(n) for an exchange.

use std::ops::Range;

use fearless_simd::{Simd, prelude::*};

use super::matrix::Matrix;
use super::{Basis, sweep};
use crate::context::Context;
use crate::error::Result;
use crate::modular::lanes::{EXACT, ROUNDER, dot, load};
use crate::simd::{Kernel, dispatch};

/// A little over a half, so that rounding errors cannot make a row swing back and forth.
const SIZE_REDUCED: f64 = 0.501;

/// Reduces each block of the rows of `view` with Lovász's parameter `quality`, and does the same to `integers`.
///
/// Returns the triangular factor of the new basis, unless doubles fell short.
pub(super) fn reduce(
    view: Matrix,
    blocks: &[Range<usize>],
    quality: f64,
    integers: &mut Matrix,
    context: &Context,
) -> Result<Option<Matrix>> {
    dispatch(context.level, Reduce { view, blocks, quality, integers, context })
}

struct Reduce<'a> {
    view: Matrix,
    blocks: &'a [Range<usize>],
    quality: f64,
    integers: &'a mut Matrix,
    context: &'a Context,
}

impl Kernel for Reduce<'_> {
    type Output = Result<Option<Matrix>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { view, blocks, quality, integers, context } = self;
        let Some(triangle) = triangulate(simd, view, context)? else { return Ok(None) };
        let diagonal = (0..triangle.rows).map(|i| triangle[i][i]).collect();
        let sizes = vec![f64::INFINITY; triangle.rows];
        let mut basis = Floating { simd, triangle, diagonal, integers, sizes, quality };
        for block in blocks {
            if !sweep(&mut basis, block.clone(), context)? {
                return Ok(None);
            }
        }
        Ok(Some(basis.triangle))
    }
}

/// Row `i` of the result holds the coordinates of row `i` in an orthonormal basis of the rows up to it.
#[inline(always)]
fn triangulate<S: Simd>(simd: S, mut rows: Matrix, context: &Context) -> Result<Option<Matrix>> {
    let mut triangle = Matrix::zero(rows.rows, rows.rows);
    for j in 0..rows.rows {
        if j % 16 == 15 {
            context.check()?;
        }
        let squared = dot(simd, &rows[j], &rows[j]);
        if !squared.is_normal() {
            return Ok(None);
        }
        let norm = squared.sqrt();
        let inverse = 1.0 / norm;
        triangle[j][j] = norm;
        for i in j + 1..rows.rows {
            triangle[i][j] = dot(simd, &rows[j], &rows[i]) * inverse;
        }
        for i in j + 1..rows.rows {
            let (source, target) = rows.pair(j, i, rows.columns);
            subtract(simd, target, triangle[i][j] * inverse, source);
        }
    }
    Ok(Some(triangle))
}

#[inline(always)]
fn subtract<S: Simd>(simd: S, target: &mut [f64], scale: f64, source: &[f64]) {
    for (target, source) in target.chunks_exact_mut(S::f64s::LEN).zip(source.chunks_exact(S::f64s::LEN)) {
        load(simd, source, 0).mul_add(-scale, load(simd, target, 0)).store_slice(target);
    }
}

#[inline(always)]
fn swap<S: Simd>(simd: S, (a, b): (&mut [f64], &mut [f64])) {
    for (a, b) in a.chunks_exact_mut(S::f64s::LEN).zip(b.chunks_exact_mut(S::f64s::LEN)) {
        let first = load(simd, a, 0);
        load(simd, b, 0).store_slice(a);
        first.store_slice(b);
    }
}

#[inline(always)]
fn largest<S: Simd>(simd: S, row: &[f64]) -> f64 {
    let mut largest = S::f64s::splat(simd, 0.0);
    for entries in row.chunks_exact(S::f64s::LEN) {
        largest = largest.max(load(simd, entries, 0).abs());
    }
    largest.reduce_max()
}

struct Floating<'a, S> {
    simd: S,
    triangle: Matrix,
    diagonal: Vec<f64>,
    integers: &'a mut Matrix,
    /// For each row of `integers`, a bound on its entries.
    sizes: Vec<f64>,
    quality: f64,
}

impl<S: Simd> Floating<'_, S> {
    /// Subtracts from row `k` the nearest multiple of row `j`, if that is exact.
    #[inline(always)]
    fn subtract_nearest(&mut self, k: usize, j: usize) -> bool {
        let (source, target) = self.triangle.pair(j, k, j + 1);
        let multiple = (target[j] / self.diagonal[j] + ROUNDER) - ROUNDER;
        let (exact_source, exact_target) = self.integers.pair(j, k, self.integers.columns);
        let mut size = self.sizes[k] + multiple.abs() * self.sizes[j];
        if size.is_nan() || size >= EXACT {
            self.sizes[j] = largest(self.simd, exact_source);
            size = largest(self.simd, exact_target) + multiple.abs() * self.sizes[j];
            if size.is_nan() || size >= EXACT {
                return false;
            }
        }
        self.sizes[k] = size;
        subtract(self.simd, target, multiple, source);
        subtract(self.simd, exact_target, multiple, exact_source);
        true
    }
}

impl<S: Simd> Basis for Floating<'_, S> {
    const UNCHECKED_STEPS: usize = 512;

    #[inline(always)]
    fn shorten(&mut self, k: usize, mut others: Range<usize>) -> bool {
        loop {
            let mut pairs = self.triangle[k][others.clone()].iter().zip(&self.diagonal[others.clone()]);
            let Some(offset) = pairs.rposition(|(entry, norm)| entry.abs() > SIZE_REDUCED * norm) else { return true };
            others.end = others.start + offset;
            if !self.subtract_nearest(k, others.end) {
                return false;
            }
        }
    }

    #[inline(always)]
    fn is_inverted(&self, k: usize) -> bool {
        let (along, across, before) = (self.triangle[k][k - 1], self.diagonal[k], self.diagonal[k - 1]);
        along * along + across * across < self.quality * before * before
    }

    #[inline(always)]
    fn exchange(&mut self, k: usize) {
        let (along, across, before) = (self.triangle[k][k - 1], self.diagonal[k], self.diagonal[k - 1]);
        let norm = (along * along + across * across).sqrt();
        let (cosine, sine, stride) = (along / norm, across / norm, self.triangle.stride);
        swap(self.simd, self.integers.pair(k - 1, k, self.integers.columns));
        self.sizes.swap(k - 1, k);
        let (first, second) = self.triangle.pair(k - 1, k, k + 1);
        swap(self.simd, (&mut *first, &mut *second));
        (first[k - 1], first[k], second[k - 1], second[k]) = (norm, 0.0, cosine * before, sine * before);
        (self.diagonal[k - 1], self.diagonal[k]) = (norm, sine * before);
        for row in self.triangle.split(k + 1).1.chunks_exact_mut(stride) {
            if let [a, b] = &mut row[k - 1..=k] {
                (*a, *b) = (cosine * *a + sine * *b, sine * *a - cosine * *b);
            }
        }
    }
}
