//! The types that only a proof or an exact check can construct, and the way to ask for them.
//!
//! Each carries the type of its domain, so that a proof over one domain cannot pass for one over another. That type is
//! [`Rationals`] unless another is named.

mod coefficients;
mod factors;
mod irreducible;
mod pipeline;

pub(crate) use coefficients::{Coefficients, Rationals};
pub(crate) use factors::Factors;
pub(crate) use irreducible::{Evidence, Irreducible};
pub(crate) use pipeline::Pipeline;
