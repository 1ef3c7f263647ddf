//! The types that only a proof or an exact check can construct.

mod factors;
mod irreducible;

pub(crate) use factors::Factors;
pub(crate) use irreducible::{Evidence, Irreducible};
