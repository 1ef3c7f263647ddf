//! Exact polynomials.

mod accumulate;
mod arithmetic;
pub(crate) mod integer;
mod polynomial;
mod product;
mod sparse;

pub use polynomial::Polynomial;
pub use product::Product;
pub(crate) use sparse::Poly;
