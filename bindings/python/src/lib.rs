//! `rootfactor._native`: the library's calls, on plain tuples. The Python package builds its classes on these.

mod call;
mod expression;
mod numbers;
mod polynomial;
mod solve;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::call::{LimitError, Settings};
    #[pymodule_export]
    use crate::expression::{Expression, factor_expression, factor_inexact, read_expression};
    #[pymodule_export]
    use crate::polynomial::{Polynomial, Product, read, read_list};
    #[pymodule_export]
    use crate::solve::{Spelling, factor, factor_absolute, minpoly, roots};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
