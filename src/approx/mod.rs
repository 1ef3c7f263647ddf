//! Approximate arithmetic: numbers of three precisions, and kernels written once for all of them.
//!
//! Only the error of a value from [`Horner`] and the radius of a [`Disc`] are proved.
//! All else that is found here is a guess until exact arithmetic accepts it.

pub(crate) mod aberth;
mod batch;
mod big;
mod complex;
mod curve;
mod disc;
mod double;
pub(crate) mod fourier;
mod horner;
mod matrix;
mod number;
mod point;
mod quotient;
mod tracker;
mod wide;

pub(crate) use big::Big;
pub(crate) use complex::Complex;
pub(crate) use curve::Curve;
#[cfg(test)]
pub(crate) use disc::tests::enclose;
pub(crate) use disc::{Disc, Newton, overlaps};
pub(crate) use double::Double;
pub(crate) use horner::Horner;
pub(crate) use number::{Arithmetic, Real, Vector};
pub(crate) use point::Point;
pub(crate) use tracker::{Effort, Tracker};

pub(crate) const DOUBLE_PRECISION: usize = f64::MANTISSA_DIGITS as usize;

/// The bits on each rung of the ladder: double, double-double, 256, and from then on twice the last.
pub(crate) const fn precision(rung: usize) -> usize {
    match rung {
        0 => DOUBLE_PRECISION,
        1 => Double::PRECISION,
        _ => 64 << rung,
    }
}
