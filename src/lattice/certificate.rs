//! Proved lower bounds on Gram–Schmidt norms, from doubles.
//!
//! Let B be the basis, which doubles hold exactly, and X any lower triangular matrix with ones on its diagonal.
//! Then C = XB has the same Gram–Schmidt norms as B, and each is at least σ times the norm of its row of C, where σ
//! is the least singular value of C with its rows scaled to length one. X is chosen to make C nearly orthogonal, and
//! σ is bounded from the computed products of rows and from the standard bound on the error of a sum of n products,
//! `n·2⁻⁵³/(1 − n·2⁻⁵³)` times the sum of their sizes. A poor X only makes the bounds weak. Cost: O(n²m).

use fearless_simd::Simd;

use super::matrix::Matrix;
use crate::context::Context;
use crate::error::Result;
use crate::modular::lanes::{add_rows, dot};
use crate::simd::{Kernel, dispatch};

/// Covers the rounding errors in working out the bounds themselves.
const SAFETY: f64 = 1.0 - 1e-6;

/// Lower bounds for the rows of `basis`, given a guess at its triangular factor. A useless bound may be NaN.
pub(super) fn lower_bounds(basis: &Matrix, triangle: &Matrix, context: &Context) -> Result<Vec<f64>> {
    dispatch(context.level, Certify { basis, triangle, context })
}

struct Certify<'a> {
    basis: &'a Matrix,
    triangle: &'a Matrix,
    context: &'a Context,
}

impl Kernel for Certify<'_> {
    type Output = Result<Vec<f64>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { basis, triangle, context } = self;
        let count = basis.rows;
        let rounding = (count + basis.columns) as f64 * f64::EPSILON;
        let (mut change, mut rows) = (Matrix::zero(count, count), Matrix::zero(count, basis.columns));
        let (mut scales, mut lengths, mut norms) = (Vec::new(), Vec::new(), Vec::<f64>::new());
        // The squared Frobenius norms of the error in C, and of the lower triangle of its Gram matrix, both scaled.
        let (mut error, mut overlap) = (0.0, 0.0);
        for i in 0..count {
            if i % 16 == 15 {
                context.check()?;
            }
            scales.clear();
            scales.extend((0..i).map(|j| -triangle[i][j] / triangle[j][j]));
            let stride = change.stride;
            let (earlier, own) = change.split(i);
            add_rows(simd, &scales, earlier, stride, &mut own[..i.next_multiple_of(8)]);
            own[i] = 1.0;
            add_rows(simd, &own[..=i], basis.from(0), basis.stride, &mut rows[i]);
            lengths.push(dot(simd, &basis[i], &basis[i]).sqrt());
            let norm = dot(simd, &rows[i], &rows[i]).sqrt();
            let sizes: f64 = own.iter().zip(&lengths).map(|(scale, length)| scale.abs() * length).sum();
            error += (rounding * sizes / norm).powi(2);
            for (j, other) in norms.iter().enumerate() {
                overlap += (dot(simd, &rows[i], &rows[j]) / (norm * other)).powi(2);
            }
            norms.push(norm);
        }
        let singular = (SAFETY - 2.0 * overlap.sqrt() - 2.0 * count as f64 * rounding).sqrt() - 2.0 * error.sqrt();
        Ok(norms.into_iter().map(|norm| SAFETY * singular * norm).collect())
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::context::Random;
    use crate::lattice::{floating, tests::orthogonalize};

    #[test]
    fn bounds_are_tight_for_a_good_guess_and_true_for_any() {
        let (context, mut random, size) = (Context::default(), Random::new(10), 9);
        for (common, tight) in [(0.0, true), (1e5, true), (1e15, false)] {
            let mut basis = Matrix::zero(size, size);
            (0..size * size).for_each(|k| basis[k / size][k % size] = common + random.nonzero(9) as f64);
            let exact: Vec<Vec<IBig>> =
                (0..size).map(|i| (0..size).map(|j| crate::cast::whole(basis[i][j]).into()).collect()).collect();
            let norms: Vec<f64> = orthogonalize(&exact).0.iter().map(|norm| norm.to_f64().value().sqrt()).collect();
            let copy = basis.weighted(&[1.0; 9]);
            let guess = floating::reduce(copy, &[], 0.75, &mut Matrix::identity(size), &context).unwrap().unwrap();
            for (triangle, tight) in [(guess, tight), (Matrix::identity(size), false)] {
                for (bound, norm) in lower_bounds(&basis, &triangle, &context).unwrap().into_iter().zip(&norms) {
                    assert!(bound.is_nan() || bound <= *norm);
                    assert_eq!(bound > 0.999 * norm, tight);
                }
            }
        }
    }
}
