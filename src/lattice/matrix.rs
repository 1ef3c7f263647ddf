//! Matrices of doubles whose rows are aligned, and padded with zeros to whole vectors.

use std::ops::{Index, IndexMut};

/// The doubles in a cache line, and in the widest vector.
const LINE: usize = 8;

pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// An odd number of cache lines, so that a column spreads over the whole cache.
    pub stride: usize,
    start: usize,
    data: Vec<f64>,
}

impl Matrix {
    pub fn zero(rows: usize, columns: usize) -> Self {
        let stride = (columns.div_ceil(LINE) | 1) * LINE;
        let data = vec![0.0; rows * stride + LINE];
        Self { rows, columns, stride, start: data.as_ptr().align_offset(8 * LINE).min(LINE), data }
    }

    pub fn identity(size: usize) -> Self {
        let mut matrix = Self::zero(size, size);
        (0..size).for_each(|i| matrix[i][i] = 1.0);
        matrix
    }

    /// A copy with each column multiplied by its weight.
    #[inline(always)]
    pub fn weighted(&self, weights: &[f64]) -> Self {
        let mut copy = Self::zero(self.rows, self.columns);
        for i in 0..self.rows {
            for ((to, from), weight) in copy[i].iter_mut().zip(&self[i]).zip(weights) {
                *to = from * weight;
            }
        }
        copy
    }

    /// Where a row starts. The rows are in memory, so nothing wraps, and the slices are checked anyway.
    #[inline(always)]
    fn offset(&self, row: usize) -> usize {
        self.start.wrapping_add(row.wrapping_mul(self.stride))
    }

    /// The rows from number `first` on, end to end.
    #[inline(always)]
    pub fn from(&self, first: usize) -> &[f64] {
        &self.data[self.offset(first)..self.offset(self.rows)]
    }

    /// The rows before number `cut`, and the others.
    #[inline(always)]
    pub fn split(&mut self, cut: usize) -> (&mut [f64], &mut [f64]) {
        let end = self.offset(self.rows);
        self.data[self.start..end].split_at_mut(cut.wrapping_mul(self.stride))
    }

    /// The first `length` entries, rounded up to whole vectors, of row `j` and of the later row `k`.
    #[inline(always)]
    pub fn pair(&mut self, j: usize, k: usize, length: usize) -> (&mut [f64], &mut [f64]) {
        let (stride, length) = (self.stride, whole_lines(length));
        let (before, after) = self.split(k);
        (&mut before[j.wrapping_mul(stride)..][..length], &mut after[..length])
    }
}

#[inline(always)]
fn whole_lines(length: usize) -> usize {
    length.wrapping_add(LINE - 1) & !(LINE - 1)
}

/// A row, up to the end of its last vector.
impl Index<usize> for Matrix {
    type Output = [f64];

    #[inline(always)]
    fn index(&self, row: usize) -> &[f64] {
        &self.data[self.offset(row)..][..whole_lines(self.columns)]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [f64] {
        let offset = self.offset(row);
        &mut self.data[offset..][..whole_lines(self.columns)]
    }
}
