//! Polynomials with complex doubles as coefficients, and the linear algebra on them. Nothing here is proved.

pub(super) mod dense;
pub(super) mod grid;
pub(super) mod minimax;
pub(super) mod model;
pub(super) mod refine;
pub(super) mod shifts;
pub(super) mod sparse;
pub(super) mod step;
pub(super) mod termwise;
pub(super) mod weights;
pub(super) mod zeros;

use std::f64::consts::TAU;

pub(super) use num_complex::Complex64 as Complex;

pub(super) const ZERO: Complex = Complex::new(0.0, 0.0);
pub(super) const ONE: Complex = Complex::new(1.0, 0.0);

/// The point of the unit circle after this share of a whole turn.
pub(super) fn turn(share: f64) -> Complex {
    Complex::cis(TAU * share)
}

/// Σ conj(a)·b.
pub(super) fn inner(a: &[Complex], b: &[Complex]) -> Complex {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

pub(super) fn norm(values: &[Complex]) -> f64 {
    let plain = values.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
    // Squares can leave the range of doubles where the values do not.
    if (1e-140..1e140).contains(&plain) { plain } else { values.iter().fold(0.0, |sum, c| c.norm().hypot(sum)) }
}

/// The first index of the greatest score, or 0 if there is none.
pub(super) fn greatest(scores: impl IntoIterator<Item = f64>) -> usize {
    let better = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    scores.into_iter().enumerate().fold((0, f64::NEG_INFINITY), better).0
}

/// Whole numbers near the `shares` that add up to `total`, if rounding each comes within one for each share of that.
pub(super) fn apportion(shares: &[f64], total: u32) -> Option<Vec<u32>> {
    let mut whole: Vec<f64> = shares.iter().map(|share| share.round().max(0.0)).collect();
    for _ in 0..=shares.len() {
        let excess = whole.iter().sum::<f64>() - f64::from(total);
        if excess == 0.0 {
            return whole.iter().map(|&n| u32::try_from(crate::cast::count(n)).ok()).collect();
        }
        let sign = excess.signum();
        let slack = whole.iter().zip(shares).map(|(&n, share)| if n < sign { f64::MIN } else { sign * (n - share) });
        let place = greatest(slack);
        *whole.get_mut(place)? -= sign;
    }
    None
}
