//! Answers that list exact numbers: every factor over ℝ or ℂ, and the zeros and poles of any input in one variable.
//! `docs/exact.md` has the methods and their proofs.
//!
//! The input is factored over the [field of its own radicals](given). The factors over ℂ of each factor there are some
//! of the [conjugates](family) that divide its norm. Their coefficients get closed forms, or else [names].

mod apart;
mod coefficients;
mod elements;
mod factors;
mod family;
mod given;
mod minimal;
mod names;
mod quadratic;
mod sums;
mod write;
mod zeros;

pub(crate) use apart::apart;
pub(crate) use elements::in_field;
pub(crate) use factors::Closure;
pub(crate) use minimal::{from_only_factor, minimal_polynomial};
pub(crate) use write::factor;
pub(crate) use zeros::{Wish, zeros_and_poles};
