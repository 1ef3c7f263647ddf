//! One number field, for the factors over it and for those over ℂ.
//!
//! Exact [arithmetic](Field) checks every answer. Answers are found at [primes of degree one](DegreeOnePrime), where
//! the field is just the integers modulo p, and come back by rounding in the lattice of an [`Ideal`].
//! In a [large](Field::is_large) field that lattice is dear, and small tasks are done in a [`ResidueRing`] instead.

mod arithmetic;
mod frame;
mod ideal;
mod integral;
mod lift;
mod number;
mod polynomials;
mod prime;
mod residues;
mod shifted;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use arithmetic::{Field, minimal_from_traces};
pub(crate) use frame::{Frame, size_of_combination};
pub(crate) use ideal::{Collector, Ideal, vanishing};
pub(crate) use integral::{Image, Integral};
pub(crate) use lift::Lift;
pub(crate) use number::{Element, Number, add_product, value_at};
pub(crate) use polynomials::{Dense, from_dense, is_number, is_rational, leading, to_dense};
pub(crate) use prime::DegreeOnePrime;
pub(crate) use residues::{Residue, ResidueRing};
pub(crate) use shifted::{Shifted, translate};
