//! Polynomials as their values on the unit torus, where products are cheap and suffer no cancellation.
//!
//! Kronecker's substitution makes a polynomial univariate, and one Fourier transform gives its values. The transforms
//! are a small share of the time, so the plain one below serves; a tuned library would only add to the build's size.

use super::sparse::Sparse;
use super::{Complex, ZERO, turn};

/// The most values of one polynomial.
const LONGEST: usize = 1 << 21;

/// Transforms of one length, which is a power of two.
pub(crate) struct Fourier {
    turns: Vec<Complex>,
}

impl Fourier {
    pub fn new(length: usize) -> Self {
        Self { turns: (0..length / 2).map(|k| turn(k as f64 / length as f64)).collect() }
    }

    /// From coefficients to the values at the roots of unity, anticlockwise.
    fn evaluate(&self, values: &mut [Complex]) {
        let length = values.len();
        for i in 1..length {
            let reversed = i.reverse_bits() >> (usize::BITS - length.ilog2());
            if i < reversed {
                values.swap(i, reversed);
            }
        }
        for half in (0..length.ilog2()).map(|level| 1 << level) {
            for block in values.chunks_exact_mut(2 * half) {
                let (low, high) = block.split_at_mut(half);
                for ((a, b), turn) in low.iter_mut().zip(high).zip(self.turns.chunks_exact(length / (2 * half))) {
                    let turned = *b * turn[0];
                    (*a, *b) = (*a + turned, *a - turned);
                }
            }
        }
    }

    /// From values to coefficients.
    pub fn interpolate(&self, mut values: Vec<Complex>) -> Vec<Complex> {
        self.evaluate(&mut values);
        values[1..].reverse();
        let share = (values.len() as f64).recip();
        values.iter_mut().for_each(|value| *value *= share);
        values
    }
}

/// Enough points for the polynomials within given degrees.
pub(crate) struct Grid {
    pub degrees: Vec<u32>,
    pub fourier: Fourier,
    pub length: usize,
}

impl Grid {
    /// The points that these degrees need, unless they are too many.
    pub fn length(degrees: &[u32]) -> Option<usize> {
        let cells = degrees.iter().try_fold(1usize, |cells, &degree| cells.checked_mul(degree as usize + 1))?;
        cells.checked_next_power_of_two().filter(|&length| length <= LONGEST)
    }

    pub fn new(degrees: Vec<u32>) -> Option<Self> {
        Self::length(&degrees).map(|length| Self { degrees, fourier: Fourier::new(length), length })
    }

    /// Where each term of `f` lies among the coefficients.
    pub fn places(&self, f: &Sparse) -> Vec<usize> {
        let place = |e: &[u32]| e.iter().zip(&self.degrees).fold(0, |at, (&e, &d)| at * (d as usize + 1) + e as usize);
        f.terms().map(|(e, _)| place(e)).collect()
    }

    pub fn evaluate(&self, places: &[usize], coefficients: &[Complex]) -> Vec<Complex> {
        let mut values = vec![ZERO; self.length];
        places.iter().zip(coefficients).for_each(|(&place, c)| values[place] += c);
        self.fourier.evaluate(&mut values);
        values
    }

    pub fn values(&self, f: &Sparse) -> Vec<Complex> {
        self.evaluate(&self.places(f), &f.values)
    }

    /// The polynomial with these values, which is known to lie within these degrees.
    pub fn polynomial(&self, values: Vec<Complex>, degrees: &[u32], total: u32) -> Sparse {
        let mut f = Sparse::all_terms(degrees, total, self.length + 1).unwrap_or_else(|| Sparse::new(degrees.len()));
        let coefficients = self.fourier.interpolate(values);
        f.values = self.places(&f).into_iter().map(|place| coefficients[place]).collect();
        f
    }
}
