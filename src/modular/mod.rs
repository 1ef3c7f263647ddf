//! Residue rings, and dense polynomials over them.

pub(crate) mod dense;
pub(crate) mod lanes;
pub(crate) mod primes;
mod ring;
mod small;
mod word;

pub(crate) use ring::{Residues, Ring};
pub(crate) use small::Small;
pub(crate) use word::Word;
