//! The roots of a polynomial with complex doubles as coefficients, by Aberth's iteration.
//!
//! Unlike [`crate::approx::aberth`] it expects multiple roots and stops at the level of rounding, and it starts from
//! given points as readily as from none. Outside the unit circle it evaluates the reversed polynomial at 1/x.

use fearless_simd::Simd;

use super::sparse::powers;
use super::{Complex, ZERO, norm};
use crate::approx::aberth;
use crate::context::Context;
use crate::error::Result;
use crate::simd::{Kernel, dispatch};

/// Points worked on together, which the compiler turns into vectors.
const LANES: usize = 8;
type Lanes = [f64; LANES];
/// Sweeps allowed from a cold start.
const SWEEPS: usize = 200;

/// What a polynomial of degree n gives at x, all over xⁿ if x is outside the unit circle.
#[derive(Clone, Copy)]
pub(crate) struct Values {
    pub value: Complex,
    pub derivative: Complex,
    /// The sum of the sizes of the terms.
    pub bulk: f64,
}

/// The point of the unit disc that stands for x, and whether it is 1/x.
pub(crate) fn folded(x: Complex) -> (Complex, bool) {
    if x.norm_sqr() > 1.0 { (x.finv(), true) } else { (x, false) }
}

/// The most that a change of norm 1 in a polynomial of this degree does to its [value](Values) at x.
pub(crate) fn sensitivity(x: Complex, degree: u32) -> f64 {
    norm(&powers(folded(x).0, degree))
}

struct Evaluation<'a>(&'a [Complex], &'a [Complex]);

impl Kernel for Evaluation<'_> {
    type Output = Vec<Values>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Vec<Values> {
        let (Self(f, points), zero) = (self, [0.0; LANES]);
        let mut all = Vec::with_capacity(points.len());
        for chunk in points.chunks(LANES) {
            let (mut x, mut y, mut size, mut far) = (zero, zero, zero, zero);
            for (lane, point) in chunk.iter().enumerate() {
                let is_far = point.norm_sqr() > 1.0;
                let at = if is_far { point.inv() } else { *point };
                (x[lane], y[lane], size[lane], far[lane]) = (at.re, at.im, at.norm_sqr().sqrt(), f64::from(is_far));
            }
            let [mut re, mut im, mut derivative_re, mut derivative_im, mut bulk]: [Lanes; 5] = [zero; 5];
            for (low, high) in f.iter().zip(f.iter().rev()) {
                for k in 0..LANES {
                    let (a, b) = if far[k] > 0.0 { (low.re, low.im) } else { (high.re, high.im) };
                    (derivative_re[k], derivative_im[k]) = (
                        derivative_re[k] * x[k] - derivative_im[k] * y[k] + re[k],
                        derivative_re[k] * y[k] + derivative_im[k] * x[k] + im[k],
                    );
                    (re[k], im[k]) = (re[k] * x[k] - im[k] * y[k] + a, re[k] * y[k] + im[k] * x[k] + b);
                    bulk[k] = bulk[k] * size[k] + (a.abs() + b.abs());
                }
            }
            for k in 0..chunk.len() {
                let (at, value) = (Complex::new(x[k], y[k]), Complex::new(re[k], im[k]));
                let near = Complex::new(derivative_re[k], derivative_im[k]);
                let derivative = if far[k] > 0.0 { at * (value * (f.len() - 1) as f64 - at * near) } else { near };
                all.push(Values { value, derivative, bulk: bulk[k] });
            }
        }
        all
    }
}

/// The values at each point of the polynomial with these coefficients, from the constant up.
pub(crate) fn evaluate(f: &[Complex], points: &[Complex], context: &Context) -> Vec<Values> {
    dispatch(context.level, Evaluation(f, points))
}

/// For each point x, the sums over the other points z of 1/(x − z) and of its squared size.
struct AberthSums<'a>(&'a [Complex]);

impl Kernel for AberthSums<'_> {
    type Output = Vec<(Complex, f64)>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let mut all = Vec::with_capacity(self.0.len());
        for chunk in self.0.chunks(LANES) {
            let [mut x, mut y, mut re, mut im, mut crowding]: [Lanes; 5] = [[0.0; LANES]; 5];
            chunk.iter().enumerate().for_each(|(lane, point)| (x[lane], y[lane]) = (point.re, point.im));
            for other in self.0 {
                for k in 0..LANES {
                    let (a, b) = (x[k] - other.re, y[k] - other.im);
                    let squared = a * a + b * b;
                    let weight = if squared > 0.0 { squared.recip() } else { 0.0 };
                    (re[k], im[k], crowding[k]) = (re[k] + a * weight, im[k] - b * weight, crowding[k] + weight);
                }
            }
            all.extend((0..chunk.len()).map(|k| (Complex::new(re[k], im[k]), crowding[k])));
        }
        all
    }
}

/// The sum for each point of its inverse squared distances to the others.
pub(crate) fn crowding(points: &[Complex], context: &Context) -> impl Iterator<Item = f64> + use<> {
    dispatch(context.level, AberthSums(points)).into_iter().map(|(_, crowding)| crowding)
}

/// Improves guesses of all the roots until each last moved by less than `share` of its distance to the others.
/// What is left is about the cube of that. Says whether so many `sweeps` were enough.
pub(crate) fn settle(
    f: &[Complex],
    roots: &mut [Complex],
    share: f64,
    sweeps: usize,
    context: &Context,
) -> Result<bool> {
    for _ in 0..sweeps {
        context.check()?;
        let values = evaluate(f, roots, context);
        let sums = dispatch(context.level, AberthSums(roots));
        let mut is_settled = true;
        for ((root, Values { value, derivative, bulk }), (sum, crowding)) in roots.iter_mut().zip(values).zip(sums) {
            let (value, derivative) = (value / bulk, derivative / bulk);
            let correction = value / (derivative - value * sum);
            if correction.is_finite() && value.l1_norm() > f64::EPSILON {
                *root -= correction;
                let is_near = (value / derivative).norm_sqr() * crowding < share * share;
                is_settled &= is_near || value.l1_norm() < 4.0 * f64::EPSILON * (f.len() as f64).sqrt();
            }
        }
        if is_settled {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The upper hull of the logarithms of the coefficients' sizes.
pub(crate) fn hull(f: &[Complex]) -> Vec<(usize, f64)> {
    aberth::hull(f.iter().map(|c| c.norm().log2()).enumerate())
}

/// As many points as the coefficients less one. The roots that zero leading coefficients lack are very far away.
pub(crate) fn all(f: &[Complex], context: &Context) -> Result<Vec<Complex>> {
    let hull = hull(f);
    let (Some(&(low, _)), Some(&(high, _))) = (hull.first(), hull.last()) else { return Ok(vec![ZERO; f.len() - 1]) };
    let start = aberth::circles::<f64>(&hull, 0).into_iter().skip(low);
    let mut roots: Vec<Complex> = start.map(|point| Complex::new(point.re, point.im)).collect();
    settle(&f[low..=high], &mut roots, 1e-6, SWEEPS, context)?;
    roots.extend(std::iter::repeat_n(ZERO, low));
    roots.resize(f.len() - 1, Complex::new(1e100, 0.0));
    Ok(roots)
}
