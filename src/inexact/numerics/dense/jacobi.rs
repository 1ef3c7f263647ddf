//! Singular values by one-sided Jacobi: pairs of columns are rotated until all are at right angles.
//!
//! The lengths of the columns are then the values, and the same rotations of the identity give the right vectors.
//! Cost: 5·n³ products a sweep for a square of side n, and some six sweeps.

use super::Matrix;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::{Complex, greatest, inner, norm};

/// Convergence is quadratic, so this many are a safeguard only.
const MOST_SWEEPS: usize = 40;
/// A column whose square is less, beside the longest column's, counts as zero.
const NEGLIGIBLE: f64 = 1e-140;

/// A combination of the columns of the matrix.
struct Combination {
    weights: Vec<Complex>,
    image: Vec<Complex>,
    /// The square of the image's length.
    square: f64,
}

/// The `count` least singular values of `a`, rising, and their right vectors. None if an entry is not finite.
pub(super) fn least(a: &Matrix, count: usize, context: &Context) -> Result<Option<(Vec<f64>, Matrix)>> {
    let lengths: Vec<f64> = (0..a.columns).map(|k| norm(&a.column(k))).collect();
    if !lengths.iter().all(|length| length.is_finite()) {
        return Ok(None);
    }
    let longest = lengths.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let identity = Matrix::identity(a.columns, a.columns);
    let start = |k: usize| Combination {
        weights: identity.column(k),
        image: a.column(k).iter().map(|entry| entry / longest).collect(),
        square: (lengths[k] / longest).powi(2),
    };
    let mut combinations: Vec<Combination> = (0..a.columns).map(start).collect();
    for _ in 0..MOST_SWEEPS {
        if !sweep(&mut combinations, context)? {
            break;
        }
    }
    // A sweep leaves the longest first.
    combinations.reverse();
    let values = combinations[..count].iter().map(|c| c.square.sqrt() * longest).collect();
    Ok(Some((values, Matrix::from_fn(a.columns, count, &mut |row, column| combinations[column].weights[row]))))
}

/// Rotates every pair once, the longest column against the rest first. Says whether any pair needed it.
fn sweep(mut combinations: &mut [Combination], context: &Context) -> Result<bool> {
    let mut has_rotated = false;
    while !combinations.is_empty() {
        context.check()?;
        combinations.swap(0, greatest(combinations.iter().map(|c| c.square)));
        let (first, rest) = combinations.split_at_mut(1);
        for second in rest.iter_mut() {
            has_rotated |= orthogonalize(&mut first[0], second);
        }
        combinations = rest;
    }
    Ok(has_rotated)
}

/// Puts two columns at right angles by the least rotation, unless they are so already. Says whether it did.
fn orthogonalize(first: &mut Combination, second: &mut Combination) -> bool {
    let overlap = inner(&first.image, &second.image);
    let rounding = 4.0 * first.image.len() as f64 * f64::EPSILON * f64::EPSILON;
    if overlap.norm_sqr() <= rounding * first.square * second.square || first.square.min(second.square) < NEGLIGIBLE {
        return false;
    }
    let half_gap = (first.square - second.square) / 2.0;
    let tangent = overlap / (half_gap + (half_gap * half_gap + overlap.norm_sqr()).sqrt().copysign(half_gap));
    let cosine = (1.0 + tangent.norm_sqr()).sqrt().recip();
    let sine = tangent * cosine;
    for (left, right) in [(&mut first.image, &mut second.image), (&mut first.weights, &mut second.weights)] {
        for (a, b) in left.iter_mut().zip(right) {
            (*a, *b) = (*a * cosine + *b * sine.conj(), *b * cosine - *a * sine);
        }
    }
    for combination in [first, second] {
        combination.square = combination.image.iter().map(Complex::norm_sqr).sum();
    }
    true
}
