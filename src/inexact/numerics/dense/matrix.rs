//! A dense complex matrix, stored as the kernels read it.

use super::panel::{self, Row, Tile, WIDTH};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::{Complex, ONE, ZERO};

/// Panels of columns. Each may lack the zero rows at its end, so that a triangle costs half a square.
#[derive(Clone)]
pub(crate) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub(super) panels: Vec<Vec<Row>>,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let panels = (0..columns.div_ceil(WIDTH)).map(|_| Vec::with_capacity(rows)).collect();
        Self { rows, columns, panels }
    }

    /// The columns that take memory: the last panel is padded.
    pub fn stored_columns(columns: usize) -> usize {
        columns.next_multiple_of(WIDTH)
    }

    pub fn from_fn(rows: usize, columns: usize, entry: &mut dyn FnMut(usize, usize) -> Complex) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for column in 0..columns {
            let panel = &mut matrix.panels[column / WIDTH];
            lengthen(panel, rows);
            for (index, row) in panel.iter_mut().enumerate() {
                row.set(column % WIDTH, entry(index, column));
            }
        }
        matrix
    }

    pub fn identity(rows: usize, columns: usize) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        (0..columns).for_each(|k| matrix.set(k, k, ONE));
        matrix
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Complex {
        self.panels[column / WIDTH].get(row).map_or(ZERO, |row| row.get(column % WIDTH))
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: Complex) {
        let panel = &mut self.panels[column / WIDTH];
        lengthen(panel, row + 1);
        panel[row].set(column % WIDTH, value);
    }

    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: Complex) {
        self.set(row, column, self.get(row, column) + value);
    }

    pub fn column(&self, column: usize) -> Vec<Complex> {
        (0..self.rows).map(|row| self.get(row, column)).collect()
    }

    /// `self`·`right`.
    pub fn product(&self, right: &Self, context: &Context) -> Result<Self> {
        let mut product = Self::zeros(self.rows, right.columns);
        for (target, right) in product.panels.iter_mut().zip(&right.panels) {
            context.check()?;
            for (left, rows) in self.panels.iter().zip(right.chunks(WIDTH)) {
                let mut negated = Tile::default();
                negated.iter_mut().zip(rows).for_each(|(negated, row)| negated.subtract(row));
                lengthen(target, left.len());
                panel::subtract_product(context.level, target, left, &negated);
            }
        }
        Ok(product)
    }
}

/// Adds rows of zeros to a panel that has fewer than `rows`.
#[inline]
pub(super) fn lengthen(panel: &mut Vec<Row>, rows: usize) {
    if panel.len() < rows {
        panel.resize(rows, Row::default());
    }
}
