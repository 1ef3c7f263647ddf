//! Dense factorizations by `faer`, a panel at a time, so that a call can be stopped between two.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::householder::{
    apply_block_householder_transpose_on_the_left_in_place_with_conj as reflect, make_householder_in_place,
    upgrade_householder_factor,
};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Conj, Mat, MatMut, MatRef, Par};

use super::{Complex, ONE, ZERO, turn};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

pub(crate) type Matrix = Mat<Complex>;

/// The columns in a panel of each factorization.
const QR_PANEL: usize = 32;
const CHOLESKY_PANEL: usize = 192;
/// Rounds of inverse iteration. Each gains the square of the gap between the singular values.
const ROUNDS: usize = 4;

/// Whether a matrix of this shape is within the memory limit.
pub(crate) fn check(rows: usize, columns: usize, what: &str) -> Result<()> {
    limits::check_memory(rows as f64 * columns as f64 * size_of::<Complex>() as f64, what)
}

pub(crate) fn product(a: MatRef<Complex>, b: MatRef<Complex>) -> Matrix {
    let mut product = Matrix::zeros(a.nrows(), b.ncols());
    matmul(product.as_mut(), Accum::Replace, a, b, ONE, Par::Seq);
    product
}

/// Orthonormal columns that span those of `a`.
pub(crate) fn orthonormal(a: &Matrix) -> Matrix {
    a.qr().compute_thin_Q()
}

/// An upper triangular R that stands for a matrix A with AᴴA = RᴴR.
pub(crate) struct Triangle(pub Matrix);

impl Triangle {
    /// By reflections, from A itself. No column is dropped however dependent, as `faer`'s own QR would drop it.
    pub fn of(mut a: Matrix, context: &Context) -> Result<Self> {
        let columns = a.ncols();
        a.resize_with(a.nrows().max(columns), columns, |_, _| ZERO);
        let mut buffer = MemBuffer::new(StackReq::new_aligned::<Complex>(2 * QR_PANEL * (columns + 16), 128));
        let stack = MemStack::new(&mut buffer);
        for start in (0..columns).step_by(QR_PANEL) {
            context.check()?;
            let width = QR_PANEL.min(columns - start);
            let (mut panel, rest) = a.as_mut().get_mut(start.., start..).split_at_col_mut(width);
            let mut factor = Matrix::zeros(width, width);
            for k in 0..width {
                let (mut column, others) = panel.rb_mut().get_mut(k.., k..).split_at_col_mut(1);
                let (mut head, tail) = column.rb_mut().col_mut(0).split_at_row_mut(1);
                factor[(k, k)] = make_householder_in_place(&mut head[0], tail).tau.into();
                reflect(column.rb(), factor.as_ref().submatrix(k, k, 1, 1), Conj::Yes, others, Par::Seq, stack);
            }
            if rest.ncols() > 0 {
                upgrade_householder_factor(factor.as_mut(), panel.rb(), width, 1, Par::Seq);
                reflect(panel.rb(), factor.as_ref(), Conj::Yes, rest, Par::Seq, stack);
            }
        }
        Ok(Self(Matrix::from_fn(columns, columns, |i, j| if i <= j { a[(i, j)] } else { ZERO })))
    }

    /// By Cholesky's method, from the upper half of AᴴA. None if rounding has left that indefinite.
    pub fn of_gram(mut gram: Matrix, context: &Context) -> Result<Option<Self>> {
        let size = gram.nrows();
        let mut buffer =
            MemBuffer::new(cholesky_in_place_scratch::<Complex>(CHOLESKY_PANEL, Par::Seq, Default::default()));
        for start in (0..size).step_by(CHOLESKY_PANEL) {
            let width = CHOLESKY_PANEL.min(size - start);
            let (mut corner, mut strip, _, mut rest) =
                gram.as_mut().get_mut(start.., start..).split_at_mut(width, width);
            // The transpose of the upper half is the lower half of the conjugate, whose factor is Rᵀ.
            let (lower, stack) = (corner.rb_mut().transpose_mut(), MemStack::new(&mut buffer));
            if cholesky_in_place(lower, Default::default(), Par::Seq, stack, Default::default()).is_err() {
                return Ok(None);
            }
            solve_lower_triangular_in_place(corner.rb().adjoint(), strip.rb_mut(), Par::Seq);
            for first in (0..rest.ncols()).step_by(CHOLESKY_PANEL) {
                context.check()?;
                let end = rest.ncols().min(first + CHOLESKY_PANEL);
                let (left, right) = (strip.rb().get(.., ..end).adjoint(), strip.rb().get(.., first..end));
                matmul(rest.rb_mut().get_mut(..end, first..end), Accum::Add, left, right, -ONE, Par::Seq);
            }
        }
        (0..size).for_each(|j| gram.col_as_slice_mut(j)[j + 1..].fill(ZERO));
        Ok(Some(Self(gram)))
    }

    /// (AᴴA)⁻¹ times `b`.
    pub fn solve(&self, b: &[Complex]) -> Vec<Complex> {
        let mut x = b.to_vec();
        let mut column = MatMut::from_column_major_slice_mut(&mut x, b.len(), 1);
        solve_lower_triangular_in_place(self.0.adjoint(), column.rb_mut(), Par::Seq);
        solve_upper_triangular_in_place(self.0.as_ref(), column, Par::Seq);
        x
    }

    /// The combination of the other columns of A that is nearest to its last.
    pub fn fit_last(&self) -> Vec<Complex> {
        let size = self.0.ncols() - 1;
        let mut x = self.0.col_as_slice(size)[..size].to_vec();
        let column = MatMut::from_column_major_slice_mut(&mut x, size, 1);
        solve_upper_triangular_in_place(self.0.as_ref().get(..size, ..size), column, Par::Seq);
        x
    }

    /// The `count` least singular values of A, rising, and their right vectors. None if an entry is not finite.
    pub fn least(mut self, count: usize, context: &Context) -> Result<Option<(Vec<f64>, Matrix)>> {
        let size = self.0.ncols();
        let floor = (0..size).map(|k| self.0[(k, k)].l1_norm()).fold(1e-100, f64::max) * f64::EPSILON / 16.0;
        for k in 0..size {
            if self.0[(k, k)].l1_norm() < floor {
                self.0[(k, k)] = floor.into();
            }
        }
        let (count, mut random) = (count.min(size), context.random(0));
        let width = if 2 * count >= size { size } else { count + 1 };
        let mut basis = Matrix::identity(size, width);
        if width < size {
            basis = Matrix::from_fn(size, width, |_, _| turn(random.unit()));
            for round in 0..2 * ROUNDS {
                context.check()?;
                match round % 2 {
                    0 => solve_lower_triangular_in_place(self.0.adjoint(), basis.as_mut(), Par::Seq),
                    _ => solve_upper_triangular_in_place(self.0.as_ref(), basis.as_mut(), Par::Seq),
                }
                basis = orthonormal(&basis);
            }
        }
        let image = product(self.0.as_ref(), basis.as_ref());
        let Some(Ok(svd)) = image.is_all_finite().then(|| image.thin_svd()) else { return Ok(None) };
        let values = (0..width).rev().take(count).map(|k| svd.S()[k].re).collect();
        Ok(Some((values, product(basis.as_ref(), svd.V().reverse_cols().get(.., ..count)))))
    }

    /// The least singular value, and its right vector.
    pub fn null(self, context: &Context) -> Result<Option<(f64, Vec<Complex>)>> {
        Ok(self.least(1, context)?.map(|(values, vectors)| (values[0], vectors.col_as_slice(0).to_vec())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_factorizations_find_a_planted_null_vector_on_either_side_of_a_panel() {
        let context = Context::default();
        for size in [2, QR_PANEL, QR_PANEL + 1, CHOLESKY_PANEL, 2 * CHOLESKY_PANEL + 1] {
            let mut random = context.random(1);
            let mut a = Matrix::from_fn(2 * size, size, |_, _| turn(random.unit()));
            // The second column is i times the first.
            (0..2 * size).for_each(|i| a[(i, 1)] = a[(i, 0)] * Complex::I);
            let gram = a.adjoint() * &a + Matrix::identity(size, size) * 1e-9;
            for triangle in [Triangle::of_gram(gram, &context).unwrap().unwrap(), Triangle::of(a, &context).unwrap()] {
                let (value, vector) = triangle.null(&context).unwrap().unwrap();
                assert!(value < 1e-4 && (vector[0] / vector[1] + Complex::I).norm() < 1e-6, "{size}: {value}");
            }
        }
    }
}
