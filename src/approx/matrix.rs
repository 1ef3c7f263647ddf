//! A real matrix laid out for one kernel: four linear combinations of its rows at once.
//!
//! A fibre and its slope are four such combinations, and a Fourier transform is many.

use fearless_simd::{Level, Simd};

use super::number::Lanes;
use super::{Arithmetic, Real};
use crate::simd::Kernel;

/// Columns stored together: two registers at the widest level.
const PANEL: usize = 16;

/// Panels of columns, each without the zero rows at its end, so that a triangle costs half a square.
pub(super) struct Matrix<T> {
    panels: Vec<Vec<T>>,
    columns: usize,
}

impl<T: Real> Matrix<T> {
    pub fn new(columns: usize) -> Self {
        Self { panels: vec![Vec::new(); columns.div_ceil(PANEL)], columns }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        let panel = |first: usize| {
            let mut panel = vec![T::default(); rows * PANEL];
            for (row, cells) in panel.chunks_exact_mut(PANEL).enumerate() {
                cells.iter_mut().zip(first..columns).for_each(|(cell, column)| *cell = entry(row, column));
            }
            panel
        };
        Self { panels: (0..columns).step_by(PANEL).map(panel).collect(), columns }
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: T) {
        let panel = &mut self.panels[column / PANEL];
        if panel.len() <= row * PANEL {
            panel.resize((row + 1) * PANEL, T::default());
        }
        panel[row * PANEL + column % PANEL] = value;
    }

    /// Room for what [`Matrix::combine`] writes.
    pub fn output(&self) -> [Vec<T>; 4] {
        std::array::from_fn(|_| vec![T::default(); self.panels.len() * PANEL])
    }

    /// Sets `out[k]` to the sum of the rows, each times its `weights[row][k]`. Cost: 4 operations an entry.
    pub fn combine(&self, level: Level, weights: &[[T; 4]], out: &mut [Vec<T>; 4]) {
        T::dispatch(level, Combine { matrix: self, weights, out });
    }
}

struct Combine<'a, T> {
    matrix: &'a Matrix<T>,
    weights: &'a [[T; 4]],
    out: &'a mut [Vec<T>; 4],
}

impl<T: Real> Kernel for Combine<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lanes = T::Lanes::<S>::LEN;
        let zero = T::Lanes::<S>::splat(simd, &T::default());
        for column in (0..self.matrix.columns).step_by(2 * lanes) {
            let mut left = [zero.clone(), zero.clone(), zero.clone(), zero.clone()];
            let mut right = left.clone();
            for (row, weights) in self.matrix.panels[column / PANEL].chunks_exact(PANEL).zip(self.weights) {
                let row = &row[column % PANEL..][..2 * lanes];
                let (first, second) = (Lanes::load(simd, row), Lanes::load(simd, &row[lanes..]));
                for k in 0..4 {
                    let weight = Lanes::splat(simd, &weights[k]);
                    left[k] = left[k].add_product(&weight, &first);
                    right[k] = right[k].add_product(&weight, &second);
                }
            }
            for k in 0..4 {
                left[k].store(&mut self.out[k][column..]);
                right[k].store(&mut self.out[k][column + lanes..]);
            }
        }
    }
}
