//! Residue rings, and dense polynomials over them.

pub(crate) mod dense;
pub(crate) mod primes;
mod ring;
mod word;

pub(crate) use ring::{Residues, Ring};
pub(crate) use word::Word;
