//! The factorizations against naive sums and planted answers, on either side of a panel's width.

use super::*;
use crate::inexact::numerics::{ONE, inner, norm};
use crate::{Cancel, Error, Options, simd};

const SIZES: [usize; 7] = [1, 2, WIDTH - 1, WIDTH, WIDTH + 1, 2 * WIDTH, 4 * WIDTH + 3];

fn contexts() -> Vec<Context> {
    let at_level = |level| {
        let mut context = Context::default();
        context.level = level;
        context
    };
    simd::levels().into_iter().map(at_level).collect()
}

fn random_matrix(rows: usize, columns: usize) -> Matrix {
    let mut random = Context::default().random((rows * columns) as u64);
    Matrix::from_fn(rows, columns, &mut |_, _| turn(random.unit()) * random.unit())
}

/// AᴴB.
fn naive_inner_products(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from_fn(a.columns, b.columns, &mut |i, j| inner(&a.column(i), &b.column(j)))
}

fn naive_product(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from_fn(a.rows, b.columns, &mut |i, j| (0..a.columns).map(|k| a.get(i, k) * b.get(k, j)).sum())
}

fn column_matrix(entries: &[Complex]) -> Matrix {
    Matrix::from_fn(entries.len(), 1, &mut |i, _| entries[i])
}

#[track_caller]
fn assert_near(a: &Matrix, b: &Matrix) {
    assert_eq!((a.rows, a.columns), (b.rows, b.columns));
    for (i, j) in (0..a.rows).flat_map(|i| (0..a.columns).map(move |j| (i, j))) {
        assert!((a.get(i, j) - b.get(i, j)).norm() < 1e-12, "({i}, {j}) of {} by {}", a.rows, a.columns);
    }
}

fn both_triangles(a: &Matrix, context: &Context) -> [Triangle; 2] {
    let cholesky = Triangle::of_gram(naive_inner_products(a, a), context).unwrap().unwrap();
    [cholesky, Triangle::of(a.clone(), context).unwrap()]
}

#[test]
fn both_triangles_have_the_gram_matrix_and_solve_with_it() {
    for (context, size) in contexts().iter().flat_map(|context| SIZES.map(|size| (context, size))) {
        let a = random_matrix(2 * size + 1, size);
        let gram = naive_inner_products(&a, &a);
        let x = random_matrix(size, 1);
        for triangle in both_triangles(&a, context) {
            assert_near(&naive_inner_products(&triangle.0, &triangle.0), &gram);
            assert_near(&column_matrix(&triangle.solve(&naive_product(&gram, &x).column(0), context)), &x);
            assert_near(&triangle.0.product(&gram, context).unwrap(), &naive_product(&triangle.0, &gram));
        }
    }
}

#[test]
fn the_last_column_is_fitted_at_any_scale() {
    let context = Context::default();
    for (size, scale) in SIZES.into_iter().flat_map(|size| [1.0, 1e-200, 1e200].map(|scale| (size, scale))) {
        let others = random_matrix(2 * size, size);
        let x = random_matrix(size, 1);
        let last = naive_product(&others, &x);
        let mut entry = |i, j| scale * if j < size { others.get(i, j) } else { last.get(i, 0) };
        let triangle = Triangle::of(Matrix::from_fn(2 * size, size + 1, &mut entry), &context).unwrap();
        assert_near(&column_matrix(&triangle.fit_last()), &x);
    }
}

#[test]
fn an_orthonormal_basis_spans_columns_that_are_zero_or_repeated() {
    for (context, size) in contexts().iter().flat_map(|context| SIZES.map(|size| (context, size))) {
        let full = random_matrix(size + 2, size);
        let a = Matrix::from_fn(size + 2, size, &mut |i, j| if j % 5 == 1 { ZERO } else { full.get(i, j - j % 3 / 2) });
        let q = orthonormal(a.clone(), context).unwrap();
        assert_near(&naive_inner_products(&q, &q), &Matrix::identity(size, size));
        assert_near(&naive_product(&q, &naive_inner_products(&q, &a)), &a);
    }
}

#[test]
fn planted_singular_values_are_found_with_and_without_inverse_iteration() {
    let context = Context::default();
    let size = 3 * WIDTH - 2;
    let planted = |k: usize| [0.0, 1e-12, 1e-6, 1e-6].get(k).copied().unwrap_or(k as f64);
    let left = orthonormal(random_matrix(size + 5, size), &context).unwrap();
    let right = orthonormal(random_matrix(size, size), &context).unwrap();
    let a = naive_product(&left, &Matrix::from_fn(size, size, &mut |i, j| right.get(j, i).conj() * planted(i)));
    for count in [1, 4, size / 2, size] {
        let (values, vectors) = Triangle::of(a.clone(), &context).unwrap().least(count, &context).unwrap().unwrap();
        assert_eq!(values.len(), count);
        assert_near(&naive_inner_products(&vectors, &vectors), &Matrix::identity(count, count));
        let images = naive_product(&a, &vectors);
        for (k, value) in values.iter().enumerate() {
            assert!((value - planted(k)).abs() < 1e-13, "{k} of {count}: {value}");
            assert!((norm(&images.column(k)) - value).abs() < 1e-13, "{k} of {count}");
        }
    }
}

#[test]
fn a_wide_or_zero_matrix_has_a_null_vector() {
    let context = Context::default();
    for a in [random_matrix(1, 2), random_matrix(WIDTH, WIDTH + 3), Matrix::zeros(3, 2), Matrix::zeros(20, 11)] {
        let (value, vector) = Triangle::of(a.clone(), &context).unwrap().null(&context).unwrap().unwrap();
        assert!(value < 1e-14 && (norm(&vector) - 1.0).abs() < 1e-14);
        assert_near(&naive_product(&a, &column_matrix(&vector)), &Matrix::zeros(a.rows, 1));
    }
}

#[test]
fn an_indefinite_matrix_an_entry_that_is_not_finite_and_a_cancelled_call_are_refused() {
    let context = Context::default();
    let size = WIDTH + 2;
    for entry in [2.0, f64::NAN, f64::INFINITY] {
        let mut a = Matrix::identity(size, size);
        a.set(0, size - 1, ONE * entry);
        assert!(Triangle::of_gram(a.clone(), &context).unwrap().is_none());
        assert_eq!(Triangle::of(a, &context).unwrap().null(&context).unwrap().is_some(), entry.is_finite());
    }
    let cancel = Cancel::new();
    cancel.cancel();
    let cancelled = Context::new(&Options::new().cancel(cancel));
    assert_eq!(Triangle::of(Matrix::identity(2, 2), &cancelled).err(), Some(Error::Cancelled));
    assert_eq!(Triangle::of_gram(Matrix::identity(2, 2), &cancelled).err(), Some(Error::Cancelled));
    assert_eq!(Matrix::identity(2, 2).product(&Matrix::identity(2, 2), &cancelled).err(), Some(Error::Cancelled));
}

/// The answers must be the same bytes on x86-64 and on ARM.
#[test]
#[cfg(target_arch = "x86_64")]
fn the_levels_with_a_fused_multiply_add_round_alike() {
    let a = random_matrix(40, 2 * WIDTH + 3);
    let nulls = |context: &Context| both_triangles(&a, context).map(|triangle| triangle.null(context).unwrap());
    // The first level is the scalar one.
    for context in &contexts()[1..] {
        assert_eq!(nulls(context), nulls(&Context::default()));
    }
}
