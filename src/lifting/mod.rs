//! Hensel lifting, and what the recombination of the lifted factors needs.
//!
//! [`Lifter`] and [`Expansion`] lift in powers of a second variable: the first over any ring, and the second modulo a
//! word-size prime, with multiplicities and a leading coefficient. [`adic`] lifts in powers of a prime.

pub(crate) mod adic;
mod expansion;
mod lifter;
pub(crate) mod logarithmic;
mod partition;
mod points;
pub(crate) mod recombination;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use expansion::{Expansion, Shift};
pub(crate) use lifter::Lifter;
pub(crate) use partition::Conditions;
pub(crate) use points::consecutive;
