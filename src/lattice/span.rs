//! Short vectors of the lattice that some wide rows span, which may be dependent and of very unequal lengths.
//!
//! Each round sees the leading bits of every row at its own scale, as in Lehmer's gcd. A tiny multiple of the identity
//! beside them keeps the view well conditioned and the change of basis small. Rows of like length are reduced among
//! themselves, and then by the shorter ones. Unlike `lattice::reduce` this promises only to keep the lattice,
//! and so needs no exact orthogonalization; whatever comes of it is checked later.
//! Cost: O(n²m) products by a word for n rows of m entries, for every few dozen bits that they lose.

use std::ops::Range;

use dashu_int::IBig;

use super::{Basis, sweep};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::sort::Arrange;

/// The bits of a row that one round can cancel.
const VIEW_BITS: i64 = 36;
/// The bits by which the rows of one block may differ in length.
const BLOCK_BITS: i64 = 12;
/// Doubles hold the integers below 2 to this power, and their differences.
const EXACT_BITS: i64 = 52;
/// Lovász's parameter.
const QUALITY: f64 = 0.9;
/// A little over a half, so that rounding errors cannot make a row swing back and forth.
const SIZE_REDUCED: f64 = 0.51;
/// The rounds in a row that may bring no progress.
const IDLE_ROUNDS: usize = 2;

/// Shortens the `rows` and sorts them by length. Those of at most `noise` bits count as zero and are dropped.
pub(crate) fn reduce(rows: &mut Vec<Vec<IBig>>, noise: usize, context: &Context) -> Result<()> {
    let (mut record, mut idle) = ((usize::MAX, 0.0), 0);
    loop {
        rows.retain(|row| integer::height(row) > noise);
        let mut seen: Vec<_> = rows.drain(..).map(|row| (View::of(&row), row)).collect();
        seen.arrange_by(|a, b| a.0.log_length.total_cmp(&b.0.log_length));
        let views: Vec<View>;
        (views, *rows) = seen.into_iter().unzip();
        let total: f64 = views.iter().map(|view| view.log_length).sum();
        (record, idle) = if (rows.len(), total + 1.0) < record { ((rows.len(), total), 0) } else { (record, idle + 1) };
        if idle == IDLE_ROUNDS {
            return Ok(());
        }
        *rows = round(rows, &views, context)?;
    }
}

/// A row over 2^`scale`, in doubles.
struct View {
    entries: Vec<f64>,
    scale: i64,
    log_length: f64,
}

impl View {
    fn of(row: &[IBig]) -> Self {
        let scale: i64 = integer::height(row).narrow();
        let entries: Vec<f64> = row.iter().map(integer::split).map(|(top, shift)| top * power(shift - scale)).collect();
        Self { log_length: scale as f64 + dot(&entries, &entries).log2() / 2.0, entries, scale }
    }
}

fn round(rows: &[Vec<IBig>], views: &[View], context: &Context) -> Result<Vec<Vec<IBig>>> {
    let (triangle, mut shortened, mut start) = (triangulate(views, context)?, Vec::new(), 0);
    while start < rows.len() {
        let scale = views[start].scale;
        let end = start + views[start..].iter().take_while(|view| view.scale <= scale + BLOCK_BITS).count();
        let mut block = Block::new(&triangle, views, start..end);
        // If doubles fall short, the next round goes on from what they have done.
        sweep(&mut block, 0..end - start, context)?;
        for (mut place, change) in block.places.into_iter().zip(block.change) {
            context.check()?;
            let mut row = vec![IBig::ZERO; rows[0].len()];
            for (times, other) in change.iter().zip(&rows[start..]).filter(|(times, _)| **times != 0.0) {
                let times = IBig::from(whole(*times));
                row.iter_mut().zip(other).for_each(|(sum, entry)| *sum += entry * &times);
            }
            // The multiples of shorter rows can be of any size, so only their leading bits are taken.
            for j in (0..start).rev() {
                let (ratio, gap) = (place[j] / triangle[j][j], scale - views[j].scale);
                let shift = (whole(ratio.abs().log2().max(-1000.0)) + gap + 2 - EXACT_BITS).max(0);
                let times = (ratio * power(gap - shift)).round();
                if times != 0.0 {
                    subtract(&mut place[..=j], times * power(shift - gap), &triangle[j]);
                    let (times, shift) = (IBig::from(whole(times)), shift.narrow::<usize>());
                    row.iter_mut().zip(&rows[j]).for_each(|(sum, entry)| *sum -= (entry * &times) << shift);
                }
            }
            shortened.push(row);
        }
        start = end;
    }
    Ok(shortened)
}

/// The coordinates of each view, with its share of the identity, in an orthonormal basis of those up to it.
fn triangulate(views: &[View], context: &Context) -> Result<Vec<Vec<f64>>> {
    let (mut axes, mut triangle) = (Vec::<Vec<f64>>::new(), Vec::new());
    for view in views {
        context.check()?;
        let (mut rest, mut place) = (view.entries.clone(), Vec::new());
        rest.resize(rest.len() + axes.len(), 0.0);
        rest.push(power(-VIEW_BITS));
        for axis in &axes {
            let along = dot(&rest[..axis.len()], axis);
            subtract(&mut rest, along, axis);
            place.push(along);
        }
        let length = dot(&rest, &rest).sqrt();
        place.push(length);
        axes.push(rest.into_iter().map(|entry| entry / length).collect());
        triangle.push(place);
    }
    Ok(triangle)
}

/// Rows of like length, at the scale of the first.
struct Block {
    /// The number of shorter rows, whose axes come first.
    start: usize,
    places: Vec<Vec<f64>>,
    /// Each row as a combination of the original ones.
    change: Vec<Vec<f64>>,
}

impl Block {
    fn new(triangle: &[Vec<f64>], views: &[View], rows: Range<usize>) -> Self {
        let place = |i: usize| {
            let scale = power(views[i].scale - views[rows.start].scale);
            (0..rows.end).map(|j| triangle[i].get(j).map_or(0.0, |entry| entry * scale)).collect()
        };
        let unit = |i: usize| rows.clone().map(|j| f64::from(i == j)).collect();
        Self { start: rows.start, places: rows.clone().map(place).collect(), change: rows.clone().map(unit).collect() }
    }

    /// Subtracts from row `k` the nearest multiple of row `j`. False if the change of basis would lose a bit.
    #[inline]
    fn subtract_nearest(&mut self, k: usize, j: usize) -> bool {
        let axis = self.start + j;
        if self.places[k][axis].abs() <= SIZE_REDUCED * self.places[j][axis].abs() {
            return true;
        }
        let (times, limit) = ((self.places[k][axis] / self.places[j][axis]).round(), power(EXACT_BITS));
        let ((earlier, later), (sources, targets)) = (self.change.split_at_mut(k), self.places.split_at_mut(k));
        let fits = later[0].iter().zip(&earlier[j]).fold(true, |fits, (a, b)| fits & ((a - times * b).abs() < limit));
        if fits {
            subtract(&mut later[0], times, &earlier[j]);
            subtract(&mut targets[0][..=axis], times, &sources[j]);
        }
        fits
    }
}

/// The rows are seen at right angles to the shorter ones.
impl Basis for Block {
    const UNCHECKED_STEPS: usize = 256;

    #[inline]
    fn shorten(&mut self, k: usize, others: Range<usize>) -> bool {
        others.rev().all(|j| self.subtract_nearest(k, j))
    }

    fn is_inverted(&self, k: usize) -> bool {
        let axis = self.start + k - 1;
        self.places[k][axis].powi(2) + self.places[k][axis + 1].powi(2) < QUALITY * self.places[k - 1][axis].powi(2)
    }

    fn exchange(&mut self, k: usize) {
        let axis = self.start + k - 1;
        let (a, b) = (self.places[k][axis], self.places[k][axis + 1]);
        self.places.swap(k - 1, k);
        self.change.swap(k - 1, k);
        let length = (a * a + b * b).sqrt();
        let (cos, sin) = (a / length, b / length);
        for place in &mut self.places[k - 1..] {
            let (x, y) = (place[axis], place[axis + 1]);
            (place[axis], place[axis + 1]) = (cos * x + sin * y, cos * y - sin * x);
        }
        self.places[k - 1][axis + 1] = 0.0;
    }
}

/// 2^`exponent`, kept within the range of doubles.
fn power(exponent: i64) -> f64 {
    if exponent < -400 { 0.0 } else { f64::from_bits((exponent.min(1023) + 1023).narrow::<u64>() << 52) }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(target: &mut [f64], times: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= times * source);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;

    #[test]
    fn dependent_rows_of_unequal_lengths_give_back_a_planted_basis() {
        let (mut random, bits) = (Random::new(2), [3, 3, 90, 700, 700, 2500]);
        let planted: Vec<Vec<IBig>> = bits.iter().map(|&bits| draw(&mut random, 6, bits)).collect();
        let combination = |_| {
            let times = draw(&mut random, 6, 400);
            (0..6).map(|j| times.iter().zip(&planted).map(|(times, row)| times * &row[j]).sum()).collect()
        };
        let mut rows: Vec<Vec<IBig>> = (0..16).map(combination).collect();
        reduce(&mut rows, 0, &Context::default()).unwrap();
        assert_eq!(rows.len(), 6);
        assert!(rows.iter().zip(bits).all(|(row, bits)| integer::height(row) <= bits + 3));
    }
}
