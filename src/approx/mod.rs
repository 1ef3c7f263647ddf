//! Approximate arithmetic: numbers of three precisions, and kernels written once for all of them.
//!
//! Only the radius of a [`Disc`] is proved; nothing else here is trusted.
//! What it finds is only a guess until exact arithmetic accepts it.

pub(crate) mod aberth;
mod big;
mod complex;
mod curve;
mod disc;
mod double;
pub(crate) mod fourier;
mod matrix;
mod number;
mod tracker;

pub(crate) use big::Big;
pub(crate) use complex::Complex;
pub(crate) use curve::Curve;
pub(crate) use disc::{Disc, overlaps};
pub(crate) use double::Double;
pub(crate) use number::{Arithmetic, Real};
pub(crate) use tracker::{Effort, Tracker};
