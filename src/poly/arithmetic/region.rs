//! The monomials within a polynomial's degrees and total degree, numbered in ascending order, and their lines.

use super::shape::Shape;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;

/// The monomials that differ only in the exponent on one axis.
#[derive(Clone, Copy)]
pub(super) struct Line {
    /// Where its cells start in its axis's list.
    pub start: u32,
    /// The sum of the exponents on the other axes, and on the later ones alone.
    pub others: u32,
    pub later: u32,
}

pub(super) struct Axis {
    pub variable: usize,
    pub degree: u32,
    pub lines: Vec<Line>,
    /// The cells of each line in turn.
    pub cells: Vec<u32>,
}

pub(super) struct Region {
    pub axes: Vec<Axis>,
    pub total: u32,
    pub len: usize,
    /// For each axis and each n, the ways to choose the later exponents, summed over the bounds below n on their sum.
    ways: Vec<Vec<u32>>,
}

impl Region {
    /// The shape must have at least one axis, and its cells and its degrees must fit in memory.
    pub fn new(shape: &Shape, context: &Context) -> Result<Self> {
        let axis = |variable| Axis { variable, degree: shape.degrees[variable], lines: Vec::new(), cells: Vec::new() };
        let axes: Vec<Axis> = shape.axes().map(axis).collect();
        let total: u32 = shape.highest.min(axes.iter().map(|axis| u64::from(axis.degree)).sum()).narrow();
        let (mut within, mut ways) = (vec![1u32; total as usize + 1], Vec::new());
        for axis in axes.iter().rev() {
            // Only differences are used, which count cells, so the sums may wrap.
            let mut sums = vec![0u32];
            within.iter().for_each(|&count| sums.push(sums[sums.len() - 1].wrapping_add(count)));
            for (bound, count) in within.iter_mut().enumerate() {
                *count = sums[bound + 1].wrapping_sub(sums[bound.saturating_sub(axis.degree as usize)]);
            }
            ways.insert(0, sums);
        }
        let mut region = Self { axes, total, len: within[total as usize] as usize, ways };
        let lists = context.map(0..region.axes.len(), (3 * region.len * region.axes.len()) as f64, |axis| {
            context.check()?;
            Ok(region.lines(axis, shape.degrees.len()))
        })?;
        region.axes.iter_mut().zip(lists).for_each(|(axis, lists)| (axis.lines, axis.cells) = lists);
        Ok(region)
    }

    /// The number of a monomial of the region.
    #[inline]
    pub fn cell(&self, exponents: &[u32]) -> usize {
        let (mut cell, mut left) = (0u32, self.total as usize + 1);
        for (axis, ways) in self.axes.iter().zip(&self.ways) {
            let rest = left - exponents[axis.variable] as usize;
            (cell, left) = (cell.wrapping_add(ways[left].wrapping_sub(ways[rest])), rest);
        }
        cell as usize
    }

    /// Calls `visit` with the exponents and their sum for each monomial within `degrees` and `total`, in ascending
    /// order. The last axis stays at zero.
    pub fn rows(&self, degrees: &[u32], total: u32, mut visit: impl FnMut(&mut [u32], u32)) {
        let (mut exponents, mut sum) = (vec![0; degrees.len()], 0);
        'rows: loop {
            visit(&mut exponents, sum);
            for &Axis { variable, .. } in self.axes.iter().rev().skip(1) {
                if exponents[variable] < degrees[variable] && sum < total {
                    (exponents[variable], sum) = (exponents[variable] + 1, sum + 1);
                    continue 'rows;
                }
                sum -= std::mem::take(&mut exponents[variable]);
            }
            return;
        }
    }

    /// The lines along an axis. Those that differ only on the last axis are neighbours in the list and in memory.
    fn lines(&self, index: usize, arity: usize) -> (Vec<Line>, Vec<u32>) {
        let (axis, last) = (&self.axes[index], &self.axes[self.axes.len() - 1]);
        let mut degrees = vec![0; arity];
        self.axes.iter().for_each(|other| degrees[other.variable] = other.degree);
        degrees[axis.variable] = 0;
        let (mut lines, mut cells, mut starts) = (Vec::new(), Vec::with_capacity(self.len), Vec::<u32>::new());
        self.rows(&degrees, self.total, |exponents, sum| {
            let later: u32 = exponents[axis.variable..].iter().sum();
            starts.clear();
            for e in 0..=axis.degree.min(self.total - sum) {
                exponents[axis.variable] = e;
                starts.push(self.cell(exponents).narrow());
            }
            exponents[axis.variable] = 0;
            for e in 0..=degrees[last.variable].min(self.total - sum) {
                lines.push(Line { start: cells.len().narrow(), others: sum + e, later: later + e });
                let length = axis.degree.min(self.total - sum - e) as usize + 1;
                cells.extend(starts[..length].iter().map(|start| start.wrapping_add(e)));
            }
        });
        (lines, cells)
    }
}
