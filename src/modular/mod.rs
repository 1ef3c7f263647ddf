//! Residue rings, and dense polynomials over them.

pub(crate) mod berlekamp;
pub(crate) mod dense;
mod digits;
pub(crate) mod factor;
mod field;
pub(crate) mod fractions;
mod frobenius;
mod half_gcd;
pub(crate) mod lanes;
mod long;
pub(crate) mod monomials;
pub(crate) mod patterns;
pub(crate) mod points;
pub(crate) mod power_sums;
pub(crate) mod prime_power;
pub(crate) mod primes;
mod quotient;
mod radix;
mod ring;
mod small;
mod spectra;
pub(crate) mod transform;
mod word;

pub(crate) use digits::Digits;
pub(crate) use field::Finite;
pub(crate) use long::Long;
pub(crate) use ring::{Residues, Ring, by_squaring};
pub(crate) use small::Small;
pub(crate) use word::Word;
