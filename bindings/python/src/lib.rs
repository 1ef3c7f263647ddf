//! `rootfactor._native`: the library's jobs and answers, as plain data. The Python package builds its classes on these.

mod call;
mod numbers;
mod polynomial;
mod solve;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::call::{LimitError, Settings};
    #[pymodule_export]
    use crate::polynomial::{Fraction, Polynomial, Product};
    #[pymodule_export]
    use crate::solve::{Answer, Task, read};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
