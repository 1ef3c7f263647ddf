//! The one answer of every job in every domain, and the way from proved factors to it.

pub(crate) mod absolute;
mod lists;
mod model;
mod print;
pub(crate) mod rational;

pub(crate) use model::Value;
pub use model::{Answer, Definition, MinimalPolynomial, Power};
