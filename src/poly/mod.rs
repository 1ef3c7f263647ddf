//! Exact polynomials.

mod arithmetic;
pub(crate) mod bivariate;
mod chain;
pub(crate) mod integer;
mod polynomial;
mod product;
mod sparse;
mod specialize;
pub(crate) mod univariate;

pub(crate) use chain::Chain;
pub use polynomial::Polynomial;
pub(crate) use polynomial::{INDEX_OPERATORS, check_names, is_index_letter, is_name, split_index};
pub use product::Product;
pub(crate) use sparse::Poly;
