//! One number field, for the factors over it and for those over ℂ.
//!
//! Exact [arithmetic](Field) checks every answer. Answers are found at [primes of degree one](DegreeOnePrime), where
//! the field is just the integers modulo p, and come back by rounding in the lattice of an [`Ideal`].

mod arithmetic;
mod ideal;
mod lift;
mod number;
mod polynomials;
mod prime;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use arithmetic::{Field, from_traces};
pub(crate) use ideal::{Collector, Ideal, vanishing};
pub(crate) use lift::Lift;
pub(crate) use number::{Element, Number, add_product, value_at};
pub(crate) use polynomials::{Dense, from_dense, is_number, is_rational, leading, to_dense};
pub(crate) use prime::DegreeOnePrime;
