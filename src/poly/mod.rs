//! Exact polynomials.

mod arithmetic;
pub(crate) mod bivariate;
mod chain;
mod exponents;
pub(crate) mod extension;
pub(crate) mod gaussian;
pub(crate) mod multiplicities;
mod names;
mod polynomial;
mod product;
mod specialize;
mod terms;
pub(crate) mod univariate;
mod wide;

pub(crate) use arithmetic::{Compact, Outline};
pub(crate) use chain::Chain;
pub(crate) use exponents::{MANY_VARIABLES, cells};
pub(crate) use names::{INDEX_OPERATORS, Typed, check_names, is_index_letter, is_name, split_index};
pub use polynomial::Polynomial;
pub(crate) use polynomial::Spelling;
pub use product::Product;
pub(crate) use terms::Poly;
