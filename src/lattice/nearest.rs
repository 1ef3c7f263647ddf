//! A lattice vector near a given point, by Babai's nearest planes on a basis that doubles have reduced.
//!
//! The vector is exactly in the lattice. How near it is depends on the rounding, so the caller must test it.

use dashu_int::IBig;

use super::gradual::{self, Pace};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{height, split};
use crate::logarithm::exp2;

/// From this dimension on, a basis stays within the range of doubles only if it is fed slowly and reduced thoroughly.
const HIGH_DIMENSION: usize = 48;
const CAREFUL: Pace = Pace { stage_bits: 12, quality: 0.97 };

/// Each round takes up what the rounding errors of the last have left.
const ROUNDS: usize = 4;

/// For independent rows of the length of the `target`.
pub(crate) fn near_vector(mut basis: Vec<Vec<IBig>>, target: &[IBig], context: &Context) -> Result<Vec<IBig>> {
    let pace = if basis.len() < HIGH_DIMENSION { Pace::USUAL } else { CAREFUL };
    gradual::reduce(&mut basis, pace, context)?;
    let scale: i64 = height(target).narrow();
    let in_doubles = |row: &[IBig]| -> Vec<f64> {
        row.iter().map(split).map(|(double, shift)| double * exp2((shift - scale) as f64)).collect()
    };
    let mut planes: Vec<Vec<f64>> = Vec::with_capacity(basis.len());
    let rows: Vec<Vec<f64>> = basis.iter().map(|row| in_doubles(row)).collect();
    for row in &rows {
        context.check()?;
        let mut normal = row.clone();
        planes.iter().for_each(|plane| _ = subtract_along(&mut normal, plane, plane, |ratio| ratio));
        planes.push(normal);
    }
    let mut rest = target.to_vec();
    for _ in 0..ROUNDS {
        let mut seen = in_doubles(&rest);
        let mut has_moved = false;
        for ((exact, row), plane) in basis.iter().zip(&rows).zip(&planes).rev() {
            let times = IBig::try_from(subtract_along(&mut seen, row, plane, f64::round)).unwrap_or_default();
            if !times.is_zero() {
                rest.iter_mut().zip(exact).for_each(|(entry, step)| *entry -= &times * step);
                has_moved = true;
            }
        }
        if !has_moved {
            break;
        }
    }
    Ok(target.iter().zip(rest).map(|(entry, rest)| entry - rest).collect())
}

/// Subtracts the multiple of `row` that clears the part of `vector` along `normal`, once `round` has changed it, and
/// gives that multiple.
fn subtract_along(vector: &mut [f64], row: &[f64], normal: &[f64], round: fn(f64) -> f64) -> f64 {
    let along = |a: &[f64]| a.iter().zip(normal).map(|(a, b)| a * b).sum::<f64>();
    let times = round(along(vector) / along(normal));
    vector.iter_mut().zip(row).for_each(|(entry, step)| *entry -= times * step);
    times
}
