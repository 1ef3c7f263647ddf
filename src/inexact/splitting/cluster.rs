//! Reading groups off a null space.

use crate::inexact::numerics::dense::Matrix;
use crate::inexact::numerics::{Complex, greatest, inner, norm};
use crate::sort::Arrange;

/// Rounds in which the directions move to the middles of their rows.
const ROUNDS: usize = 4;

/// The dimensions, from 2 up, that a null space may have, given the least singular values, which are at most `bound`
/// within it. They are the `most` that the widest gaps follow, the highest first.
pub(super) fn dimensions(values: &[f64], is_complete: bool, bound: f64, most: usize) -> Vec<usize> {
    let floor = 1e-15;
    let gap = |count: usize| values.get(count).unwrap_or(&1.0).max(floor) / values[count - 1].max(floor);
    let mut counts: Vec<usize> =
        (2..values.len() + usize::from(is_complete)).filter(|&n| values[n - 1] <= bound).collect();
    counts.arrange_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    counts.truncate(most);
    counts.arrange_by(|a, b| b.cmp(a));
    counts
}

/// The group of each row, if the first `count` columns are orthonormal and nearly span the weighted indicators of as
/// many groups. The rows of a group then lie along one line, at right angles to the others'.
pub(super) fn labels(basis: &Matrix, count: usize) -> Vec<usize> {
    let rows: Vec<Vec<Complex>> = (0..basis.rows).map(|i| (0..count).map(|j| basis.get(i, j)).collect()).collect();
    let unit = |row: &[Complex]| row.iter().map(|c| c / norm(row)).collect::<Vec<_>>();
    let (mut left, mut directions) = (rows.clone(), Vec::new());
    for _ in 0..count {
        let direction = unit(&left[greatest(left.iter().map(|row| norm(row)))]);
        for row in &mut left {
            let along = inner(&direction, row);
            row.iter_mut().zip(&direction).for_each(|(c, d)| *c -= along * d);
        }
        directions.push(direction);
    }
    let nearest = |directions: &[Vec<Complex>]| -> Vec<usize> {
        rows.iter().map(|row| greatest(directions.iter().map(|direction| inner(direction, row).norm_sqr()))).collect()
    };
    for _ in 0..ROUNDS {
        let mut sums = directions.iter().map(|d| d.iter().map(|c| c * 1e-9).collect()).collect::<Vec<Vec<Complex>>>();
        for (row, label) in rows.iter().zip(nearest(&directions)) {
            let along = inner(row, &directions[label]);
            sums[label].iter_mut().zip(row).for_each(|(sum, c)| *sum += along * c);
        }
        directions = sums.iter().map(|sum| unit(sum)).collect();
    }
    nearest(&directions)
}
