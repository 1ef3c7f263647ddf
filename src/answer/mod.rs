//! Answers: checked factors with their names, and how they print.

mod absolute;
mod absolute_text;
mod rational;
mod rational_text;

pub use absolute::{AbsoluteFactor, AbsoluteFactorization};
pub(crate) use rational::factor_product;
pub use rational::{Factor, Factorization};
