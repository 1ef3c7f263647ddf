//! Dense least squares and least singular vectors, in complex doubles.
//!
//! Both go through a triangular factor, which comes from reflections or from Cholesky's method. All the work that is
//! cubic in the size of a large matrix is done by the kernels of [`panel`].

mod householder;
mod jacobi;
mod matrix;
mod panel;
#[cfg(test)]
mod tests;

use fearless_simd::Level;
pub(crate) use householder::orthonormal;
pub(crate) use matrix::Matrix;
use panel::{Direction, Row, Tile, WIDTH, reciprocal};

use super::{Complex, ZERO, turn};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// Rounds of inverse iteration. Each gains the square of the gap between the singular values.
const ROUNDS: usize = 4;

/// Whether a matrix of this shape is within the memory limit.
pub(crate) fn check(rows: usize, columns: usize, what: &str) -> Result<()> {
    limits::check_memory(rows as f64 * columns as f64 * size_of::<Complex>() as f64, what)
}

/// An upper triangular R that stands for a matrix A with AᴴA = RᴴR. Each of its panels ends with the diagonal.
pub(crate) struct Triangle(Matrix);

impl Triangle {
    /// By reflections, from A itself.
    pub fn of(a: Matrix, context: &Context) -> Result<Self> {
        householder::triangular_factor(a, context).map(Self)
    }

    /// By Cholesky's method, from the upper half of AᴴA. None if rounding has left that indefinite. Cost: n³/6 products.
    pub fn of_gram(mut gram: Matrix, context: &Context) -> Result<Option<Self>> {
        for index in 0..gram.panels.len() {
            context.check()?;
            let start = index * WIDTH;
            let (done, rest) = gram.panels.split_at_mut(index);
            rest[0].resize(gram.columns.min(start + WIDTH), Row::default());
            let (above, corner) = rest[0].split_at_mut(start);
            solve_forward(context.level, done, above);
            subtract_inner_products(context.level, corner, above, above);
            if !factor_corner(corner) {
                return Ok(None);
            }
        }
        Ok(Some(Self(gram)))
    }

    /// (AᴴA)⁻¹ times `b`.
    pub fn solve(&self, b: &[Complex], context: &Context) -> Vec<Complex> {
        let mut x = b.to_vec();
        for (index, panel) in self.0.panels.iter().enumerate() {
            let start = index * WIDTH;
            let known = panel::combine(context.level, &x[..start], panel);
            for k in start..panel.len() {
                let column = k - start;
                let near: Complex = (start..k).map(|row| panel[row].get(column).conj() * x[row]).sum();
                x[k] = (x[k] - known.get(column).conj() - near) * reciprocal(panel[k].get(column).conj());
            }
        }
        self.substitute_back(x)
    }

    /// The combination of the other columns of A that is nearest to its last.
    pub fn fit_last(&self) -> Vec<Complex> {
        let mut last = self.0.column(self.0.columns - 1);
        last.pop();
        self.substitute_back(last)
    }

    /// Solves with as many of the first rows and columns of R as `x` has entries.
    fn substitute_back(&self, mut x: Vec<Complex>) -> Vec<Complex> {
        for (index, panel) in self.0.panels[..x.len().div_ceil(WIDTH)].iter().enumerate().rev() {
            let start = index * WIDTH;
            let mut solved = [ZERO; WIDTH];
            for (k, (x, row)) in x.iter_mut().zip(panel).enumerate().rev() {
                *x -= row.times(&solved);
                if let Some(column) = k.checked_sub(start) {
                    *x *= reciprocal(row.get(column));
                    solved[column] = *x;
                }
            }
        }
        x
    }

    /// The `count` least singular values of A, rising, and their right vectors. None if an entry is not finite.
    pub fn least(mut self, count: usize, context: &Context) -> Result<Option<(Vec<f64>, Matrix)>> {
        self.raise_pivots();
        let size = self.0.columns;
        let count = count.min(size);
        let basis = match 2 * count < size {
            true => self.inverse_iteration(count + 1, context)?,
            false => Matrix::identity(size, size),
        };
        let image = householder::triangular_factor(self.0.product(&basis, context)?, context)?;
        let Some((values, weights)) = jacobi::least(&image, count, context)? else { return Ok(None) };
        Ok(Some((values, basis.product(&weights, context)?)))
    }

    /// The least singular value, and its right vector.
    pub fn null(self, context: &Context) -> Result<Option<(f64, Vec<Complex>)>> {
        Ok(self.least(1, context)?.map(|(values, vectors)| (values[0], vectors.column(0))))
    }

    /// Makes R invertible, by a change that is less than its rounding.
    fn raise_pivots(&mut self) {
        let size = self.0.columns;
        let floor = (0..size).map(|k| self.0.get(k, k).l1_norm()).fold(1e-100, f64::max) * f64::EPSILON / 16.0;
        for k in 0..size {
            if self.0.get(k, k).l1_norm() < floor {
                self.0.set(k, k, floor.into());
            }
        }
    }

    /// So many orthonormal columns that nearly span the least right singular vectors.
    fn inverse_iteration(&self, width: usize, context: &Context) -> Result<Matrix> {
        let mut random = context.random(0);
        let mut basis = Matrix::from_fn(self.0.columns, width, &mut |_, _| turn(random.unit()));
        for _ in 0..ROUNDS {
            for solve in [solve_forward, solve_backward] {
                for panel in &mut basis.panels {
                    context.check()?;
                    matrix::lengthen(panel, self.0.columns);
                    solve(context.level, &self.0.panels, panel);
                }
                basis = orthonormal(basis, context)?;
            }
        }
        Ok(basis)
    }
}

/// Takes `left`ᴴ·`right` from the rows of a tile.
fn subtract_inner_products(level: Level, rows: &mut [Row], left: &[Row], right: &[Row]) {
    let products = panel::inner_products(level, left, right);
    rows.iter_mut().zip(&products).for_each(|(row, product)| row.subtract(product));
}

/// Replaces the panel B by the X of Rᴴ·X = B, given the panels of R.
fn solve_forward(level: Level, triangle: &[Vec<Row>], panel: &mut [Row]) {
    for (index, columns) in triangle.iter().enumerate() {
        let (above, corner) = columns.split_at(index * WIDTH);
        let (solved, rows) = panel[..columns.len()].split_at_mut(above.len());
        subtract_inner_products(level, rows, above, solved);
        panel::substitute(level, Direction::Forward, corner, rows);
    }
}

/// Replaces the panel B by the X of R·X = B, given the panels of R.
fn solve_backward(level: Level, triangle: &[Vec<Row>], panel: &mut [Row]) {
    for (index, columns) in triangle.iter().enumerate().rev() {
        let (above, corner) = columns.split_at(index * WIDTH);
        let (unsolved, rows) = panel[..columns.len()].split_at_mut(above.len());
        panel::substitute(level, Direction::Backward, corner, rows);
        let mut solved = Tile::default();
        solved[..rows.len()].copy_from_slice(rows);
        panel::subtract_product(level, unsolved, above, &solved);
    }
}

/// Replaces a tile on the diagonal by its Cholesky factor. Says whether it is positive definite.
fn factor_corner(rows: &mut [Row]) -> bool {
    let width = rows.len();
    for k in 0..width {
        let pivot = rows[k].get(k).re.sqrt();
        if !pivot.is_normal() {
            return false;
        }
        let mut factor = Row::default();
        factor.set(k, pivot.into());
        (k + 1..width).for_each(|column| factor.set(column, rows[k].get(column) / pivot));
        rows[k] = factor;
        for (index, row) in rows.iter_mut().enumerate().skip(k + 1) {
            let weight = factor.get(index).conj();
            (index..width).for_each(|column| row.set(column, row.get(column) - weight * factor.get(column)));
        }
    }
    true
}
