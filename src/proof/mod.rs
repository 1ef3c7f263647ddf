//! The types that only a proof or an exact check can construct, and the way to ask for them.
//!
//! Each carries the type of its domain, so that a proof over one domain cannot pass for one over another. That type is
//! [`Rationals`] unless another is named.

mod coefficients;
mod factors;
mod irreducible;

pub(crate) use coefficients::{Coefficients, Rationals};
pub(crate) use factors::{Divided, Factors, Pipeline};
pub(crate) use irreducible::{Evidence, Irreducible};
