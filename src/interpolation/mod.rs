//! Sparse interpolation modulo a prime: from the factors of one fibre, the terms of the factors in all the variables.
//!
//! A [`Direction`] and a [`Substitution`] give the fibre. A [`Problem`] lifts its factors, and reads a [`Sketch`] of
//! each from their moments. What it finds is a guess: the domain that asked makes integers of it, and proves it.

mod candidates;
mod direction;
mod discover;
mod dual;
mod exponents;
mod layers;
mod moments;
mod prony;
mod sketch;
mod substitution;
mod support;
#[cfg(test)]
mod tests;

pub(crate) use direction::{Direction, Extent};
pub(crate) use moments::{Problem, Setting};
pub(crate) use sketch::Sketch;
pub(crate) use substitution::{Substitution, VARIED_BITS};
