//! The forms in which a polynomial is searched for factors.
//!
//! Its highest terms may be nothing but noise, or its coefficients may be so uneven that the small ones matter. Which
//! is the case cannot be told beforehand, so each form that differs is tried.

use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::sparse::Sparse;

/// Scaling is worth a try if it changes the ratio of two coefficients by this, as a natural logarithm.
const UNEVEN: f64 = 5.0;
/// Rounds over the variables in balancing, and halvings of the range of each scale's logarithm.
const ROUNDS: usize = 12;
const HALVINGS: usize = 24;

pub(super) struct View {
    /// Of norm 1.
    pub f: Sparse,
    /// The logarithm of what each variable has been multiplied by.
    scales: Vec<f64>,
}

impl View {
    /// A factorization of the view as one of the polynomial.
    pub fn restore(&self, model: Model) -> Model {
        let back: Vec<f64> = self.scales.iter().map(|scale| -scale).collect();
        Model::new(model.arity, model.factors.into_iter().map(|(g, power)| (stretched(g, &back), power)))
    }
}

pub(super) fn of(f: &Sparse, noise: f64) -> Vec<View> {
    let (f, plain) = (f.filter(|_, c| c.l1_norm() > 0.0).unit(), vec![0.0; f.arity]);
    let (trimmed, scales) = (trimmed(&f, noise), balance(&f));
    let is_uneven = scales.iter().zip(f.degrees()).any(|(scale, degree)| scale.abs() * f64::from(degree) > UNEVEN);
    let balanced = is_uneven.then(|| View { f: stretched(f.clone(), &scales).unit(), scales });
    let trimmed = (trimmed.len() < f.len()).then(|| View { f: trimmed.unit(), scales: plain.clone() });
    trimmed.into_iter().chain([View { f, scales: plain }]).chain(balanced).collect()
}

/// Without the highest terms, in all the variables and in each, that come to no more than `noise`.
fn trimmed(f: &Sparse, noise: f64) -> Sparse {
    let (mut f, mut left) = (f.clone(), (noise + 4.0 * f64::EPSILON).powi(2));
    for variable in [None].into_iter().chain((0..f.arity).map(Some)) {
        while f.degree(variable) > 0 && f.top(variable).norm().powi(2) < left {
            left -= f.top(variable).norm().powi(2);
            f = f.lowered(variable);
        }
    }
    f
}

fn logarithms(f: &Sparse, scales: &[f64]) -> Vec<f64> {
    f.terms().map(|(e, c)| c.norm().ln() + e.iter().zip(scales).map(|(&e, s)| f64::from(e) * s).sum::<f64>()).collect()
}

fn stretched(f: Sparse, scales: &[f64]) -> Sparse {
    if scales.iter().all(|&scale| scale == 0.0) {
        return f;
    }
    let logarithms = logarithms(&f, scales);
    let (top, mut each) = (logarithms.iter().copied().fold(f64::MIN, f64::max), logarithms.into_iter());
    f.map(|_, c| each.next().filter(|size| size.is_finite()).map_or(c, |size| c / c.norm() * (size - top).exp()))
}

/// The scales that bring the mean exponent, weighted by the squares of the coefficients, to the plain mean.
fn balance(f: &Sparse) -> Vec<f64> {
    let (mut scales, mut sizes) = (vec![0.0; f.arity], logarithms(f, &vec![0.0; f.arity]));
    for variable in f.variables().into_iter().cycle().take(ROUNDS * f.arity.min(8).max(f.arity / ROUNDS + 1)) {
        // The terms of each power of the variable count as one, of their joint size.
        let top = sizes.iter().copied().fold(f64::MIN, f64::max);
        let mut slices = vec![0.0f64; f.degree(Some(variable)) as usize + 1];
        f.terms().zip(&sizes).for_each(|((e, _), size)| slices[e[variable] as usize] += (size - top).exp().powi(2));
        let centre = f.terms().map(|(e, _)| f64::from(e[variable])).sum::<f64>() / f.len() as f64;
        let slices: Vec<(f64, f64)> =
            slices.iter().zip(0..).map(|(sum, k)| (sum.ln(), f64::from(k) - centre)).collect();
        let (mut low, mut high) = (-64.0, 64.0);
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(low, high);
            let top = slices.iter().map(|(size, k)| size + 2.0 * middle * k).fold(f64::MIN, f64::max);
            let lean: f64 = slices.iter().map(|(size, k)| k * (size + 2.0 * middle * k - top).exp()).sum();
            (low, high) = if lean > 0.0 {
                (low, middle)
            } else if lean < 0.0 {
                (middle, high)
            } else {
                (middle, middle)
            };
        }
        scales[variable] += low;
        f.terms().zip(&mut sizes).for_each(|((e, _), size)| *size += low * f64::from(e[variable]));
    }
    scales
}
