//! All the complex roots of a squarefree integer polynomial, by Aberth's simultaneous iteration in lanes.
//!
//! The starting points lie on the circles that the Newton polygon of the coefficients' sizes suggests.
//! Cost: O(n²) for a sweep, and about a dozen sweeps unless the roots cluster.

use std::f64::consts::TAU;

use dashu_int::IBig;
use fearless_simd::Simd;

use super::curve::{Fibre, Values};
use super::number::Lanes;
use super::{Arithmetic, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::simd::Kernel;

/// A root has settled when the square of its correction, over its distance to the others, is below this.
/// The convergence is cubic, so what is left is far smaller still.
const SETTLED: f64 = 1e-7;
/// Sweeps allowed, besides one for every other bit of precision: a cluster is entered at a fixed rate in bits.
const SWEEPS: usize = 20;

/// The upper hull of the logarithms of a polynomial's coefficients, given with their rising powers.
pub(crate) fn hull(sizes: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for (i, size) in sizes.filter(|(_, size)| size.is_finite()) {
        while let [.., (a, low), (b, high)] = hull[..]
            && (high - low) * (i - a) as f64 <= (size - low) * (b - a) as f64
        {
            hull.pop();
        }
        hull.push((i, size));
    }
    hull
}

/// One starting point for each root of `f`.
pub(crate) fn start<T: Real>(f: &[IBig], precision: usize) -> Vec<Complex<T>> {
    circles(&hull(f.iter().map(integer::log2).enumerate()), precision)
}

/// The same for a polynomial with this [`hull`].
pub(crate) fn circles<T: Real>(hull: &[(usize, f64)], precision: usize) -> Vec<Complex<T>> {
    let mut points = vec![Complex::from_f64(0.0, 0.0, precision); hull[0].0];
    for edge in hull.windows(2) {
        let count = edge[1].0 - edge[0].0;
        let size = (edge[0].1 - edge[1].1) / count as f64;
        let (scale, radius) =
            (T::from_integer(&IBig::ONE, whole(size.floor()), precision), (size - size.floor()).exp2());
        // The twist keeps the points off the real axis and apart from those of the next circle.
        let twist = 0.7 + 2.4 * edge[0].0 as f64;
        let point = |k| Complex::polar(radius, (TAU * k as f64 + 1.0) / count as f64 + twist, precision).scale(&scale);
        points.extend((0..count).map(point));
    }
    points
}

/// Improves distinct guesses of all the roots of `f`, and says whether each has settled on a root of its own.
pub(crate) fn settle<T: Real>(
    f: &[IBig],
    roots: &mut [Complex<T>],
    precision: usize,
    context: &Context,
) -> Result<bool> {
    let shift = -integer::height(f).narrow::<i64>();
    let fibre = Fibre::fixed(f.iter().map(|c| T::from_integer(c, shift, precision)).collect(), precision);
    let mut moving: Vec<usize> = (0..roots.len()).collect();
    for _ in 0..SWEEPS + precision / 2 {
        moving = T::dispatch(context.level, Sweep { fibre: &fibre, roots, moving: &moving, context })?;
        if moving.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Corrects the roots `moving`, and gives those that have not settled.
struct Sweep<'a, T> {
    fibre: &'a Fibre<T>,
    roots: &'a mut [Complex<T>],
    moving: &'a [usize],
    context: &'a Context,
}

impl<T: Real> Kernel for Sweep<'_, T> {
    type Output = Result<Vec<usize>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let splat = |value: f64| T::Lanes::<S>::splat(simd, &T::from_f64(value, 0));
        let (zero, one, degree, limit) = (splat(0.0), splat(1.0), splat(self.roots.len() as f64), splat(SETTLED));
        let mut unsettled = Vec::with_capacity(self.moving.len());
        for chunk in self.moving.chunks(T::Lanes::<S>::LEN) {
            self.context.check()?;
            let index = |lane: usize| chunk[lane.min(chunk.len() - 1)];
            let x = Complex::<T::Lanes<S>>::gather(simd, |lane| &self.roots[index(lane)]);
            let far = one.below(&x.norm());
            let (mask, inverse) = (T::Lanes::<S>::mask(simd, far), x.recip());
            let at = pick::<S, T>(mask, inverse, x.clone());
            let Values { value, derivative, .. } = self.fibre.evaluate::<S, _, false>(simd, &at, far, self.context);
            // For f(x) = xⁿ·g(1/x), f′/f = w·(n·g − w·g′)/g at w = 1/x.
            let derivative =
                pick::<S, T>(mask, value.scale(&degree).sub_product(&at, &derivative).mul(&at), derivative);

            // Aberth's sum of 1/(x − root) over the other roots, and the sum of the squares of their sizes.
            let mut sum = Complex { re: zero.clone(), im: zero.clone() };
            let mut crowding = zero.clone();
            let mut own = (0..T::Lanes::<S>::LEN).peekable();
            for (other, root) in self.roots.iter().enumerate() {
                let mut itself = 0;
                while let Some(lane) = own.next_if(|&lane| index(lane) == other) {
                    itself |= 1 << lane;
                }
                let gap = x.sub(&Complex::splat(simd, root));
                let weight = Lanes::pick(T::Lanes::<S>::mask(simd, itself), zero.clone(), gap.norm().recip());
                sum = Complex { re: sum.re.add_product(&gap.re, &weight), im: sum.im.sub_product(&gap.im, &weight) };
                crowding = crowding.add(&weight);
            }
            let newton = value.mul(&derivative.recip());
            let correction = value.mul(&derivative.sub_product(&value, &sum).recip());
            let settled = newton.norm().mul(&crowding).below(&limit);
            let x = x.sub(&correction);
            for (lane, &index) in chunk.iter().enumerate() {
                self.roots[index] = x.lane(simd, lane);
                if settled >> lane & 1 == 0 {
                    unsettled.push(index);
                }
            }
        }
        Ok(unsettled)
    }
}

#[inline(always)]
fn pick<S: Simd, T: Real>(
    mask: <T::Lanes<S> as Lanes<S, T>>::Mask,
    set: Complex<T::Lanes<S>>,
    clear: Complex<T::Lanes<S>>,
) -> Complex<T::Lanes<S>> {
    Complex { re: Lanes::pick(mask, set.re, clear.re), im: Lanes::pick(mask, set.im, clear.im) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::{Big, Double};

    /// The rounded roots of x(x − 1)…(x − n + 1), if they settle.
    fn falling_roots<T: Real>(n: usize, precision: usize, context: &Context) -> Option<Vec<i64>> {
        let f = (0..n).fold(vec![IBig::ONE], |f, k| {
            (0..=f.len())
                .map(|i| f.get(i.wrapping_sub(1)).unwrap_or(&IBig::ZERO) - f.get(i).unwrap_or(&IBig::ZERO) * k)
                .collect()
        });
        let mut roots = start::<T>(&f, precision);
        settle(&f, &mut roots, precision, context).unwrap().then(|| {
            let mut rounded: Vec<i64> = roots.iter().map(|root| whole(root.re.to_f64().round())).collect();
            rounded.sort_unstable();
            rounded
        })
    }

    #[test]
    fn each_precision_resolves_what_the_one_before_cannot() {
        for level in crate::simd::levels() {
            let mut context = Context::default();
            context.level = level;
            assert_eq!(falling_roots::<f64>(11, 53, &context), Some((0..11).collect()));
            assert_eq!(falling_roots::<f64>(30, 53, &context), None);
            assert_eq!(falling_roots::<Double>(30, Double::PRECISION, &context), Some((0..30).collect()));
        }
        assert_eq!(falling_roots::<Big>(50, 256, &Context::default()), Some((0..50).collect()));
    }
}
