//! The types that only a proof or an exact check can construct, and the way to ask for them.

mod factors;
mod irreducible;
mod pipeline;

pub(crate) use factors::Factors;
pub(crate) use irreducible::{Evidence, Irreducible};
pub(crate) use pipeline::Pipeline;
