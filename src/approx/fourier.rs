//! Interpolation of real polynomials from nodes on a circle.
//!
//! The nodes are y = ρ·e^(iπ(2k+1)/N). None is real, and real coefficients make the lower half circle the
//! conjugate of the upper, so only the upper N/2 are sampled. The transforms are products with a matrix:
//! cubic like the tracking but far cheaper, and the same code at every precision and length.

use std::f64::consts::TAU;
use std::ops::Range;

use fearless_simd::Simd;

use super::matrix::Matrix;
use super::number::Lanes;
use super::{Arithmetic, Complex, Real};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::simd::Kernel;

/// The `count` powers of e^(2πi/count).
pub(crate) fn roots_of_unity<T: Real>(count: usize, precision: usize) -> Vec<Complex<T>> {
    let mut roots: Vec<Complex<T>> = Vec::with_capacity(count);
    let mut first = Complex::<T>::polar(1.0, TAU / count as f64, precision);
    let (one, share) = (Complex::from_f64(1.0, 0.0, precision), T::from_f64(count as f64, precision).recip());
    let exact_in_doubles = precision <= super::DOUBLE_PRECISION;
    for _ in 0..if exact_in_doubles { 0 } else { (precision / 16).ilog2() + 1 } {
        first = first.sub_product(&first.pow(count).sub(&one), &first.scale(&share));
    }
    for k in 0..count {
        roots.push(match k {
            0 => one.clone(),
            _ if 2 * k > count => roots[count - k].conjugate(),
            _ if exact_in_doubles => Complex::polar(1.0, TAU * k as f64 / count as f64, precision),
            _ => roots[k - 1].mul(&first),
        });
    }
    roots
}

pub(crate) struct Circle<T> {
    radius: T,
    /// The roots of unity of order 2N.
    turns: Vec<Complex<T>>,
    precision: usize,
}

impl<T: Real> Circle<T> {
    /// A circle of radius 2^`log_radius` that determines at least `modes` coefficients.
    pub fn new(modes: usize, log_radius: f64, precision: usize) -> Self {
        let whole = log_radius.floor();
        let radius =
            T::from_integer(&1.into(), cast::whole(whole), precision).mul(&T::from_f64((log_radius - whole).exp2(), 0));
        Self { radius, turns: roots_of_unity(4 * modes.div_ceil(2), precision), precision }
    }

    /// N, the number of coefficients that the nodes determine.
    pub fn modes(&self) -> usize {
        self.turns.len() / 2
    }

    /// The nodes of the upper half, anticlockwise.
    pub fn nodes(&self) -> Vec<Complex<T>> {
        (0..self.modes() / 2).map(|k| self.turns[2 * k + 1].scale(&self.radius)).collect()
    }

    /// For functions of y with these `values`, by node and then function, the Fourier coefficients `modes`, by mode and
    /// then function.
    pub fn modes_of(&self, values: &[Vec<Complex<T>>], modes: Range<usize>, context: &Context) -> Result<Vec<Vec<T>>> {
        let part = |row: usize, z: &Complex<T>| [&z.re, &z.im][row % 2].clone();
        let samples = Matrix::from_fn(self.modes(), values[0].len(), |row, column| part(row, &values[row / 2][column]));
        self.transform(&samples, modes, &T::from_f64(1.0, 0), context)
    }

    /// The same, each times `growth`^mode. The rows of `samples` are each node's real and then imaginary parts.
    fn transform(
        &self,
        samples: &Matrix<T>,
        modes: Range<usize>,
        growth: &T,
        context: &Context,
    ) -> Result<Vec<Vec<T>>> {
        let count = self.modes();
        let first = T::from_f64(count as f64 / 2.0, self.precision).recip();
        let scales: Vec<T> = std::iter::successors(Some(first), |s| Some(s.mul(growth))).take(modes.end + 3).collect();
        let work = 4.0 * T::NANOSECONDS * cast::product([count, samples.columns, modes.len()]);
        let blocks = context.map(modes.clone().step_by(4), work, |first| {
            context.check()?;
            let mut weights: Vec<[T; 4]> = vec![Default::default(); count];
            for (k, mode) in (first..first + 4).enumerate() {
                for (pair, turn) in weights.chunks_exact_mut(2).zip(stride(&self.turns, mode, 2 * mode)) {
                    Complex { re: pair[0][k], im: pair[1][k] } = turn.scale(&scales[mode]);
                }
            }
            let mut out = samples.output();
            samples.combine(context.level, &weights, self.precision, &mut out);
            Ok(out)
        })?;
        Ok(blocks.into_iter().flatten().take(modes.len()).collect())
    }

    /// The real polynomial that is `leads[k]·∏(x − root)` over `roots[k]` at each node `k`, as its first `modes`
    /// coefficients in y, each from x⁰ up.
    ///
    /// The products are evaluated at roots of unity, which is stable where expanding them is not.
    pub fn interpolate(
        &self,
        leads: &[Complex<T>],
        roots: &[Vec<Complex<T>>],
        modes: usize,
        context: &Context,
    ) -> Result<Vec<Vec<T>>> {
        let count = roots[0].len() + 1;
        let cells = cast::product([2 * count + 3 * self.modes(), count + 16]);
        limits::check_memory(cells * (size_of::<T>() + self.precision / 64 * 8) as f64, "a Fourier transform")?;
        let points = roots_of_unity::<T>(count, self.precision);
        let mut inverse = Matrix::new(count);
        for j in (0..count).rev() {
            for (i, point) in stride(&points, 0, j).take(count).enumerate() {
                inverse.set(2 * j + 1, i, point.im.clone());
                inverse.set(2 * j, i, point.re.clone());
            }
        }
        let share = T::from_f64(count as f64, self.precision).recip();
        let work = 12.0 * T::NANOSECONDS * cast::product([leads.len(), count, count]);
        // Each pair of nodes gives the real and imaginary parts of two polynomials in x.
        let pairs = context.map(leads.chunks(2).zip(roots.chunks(2)), work, |(leads, roots)| {
            let mut weights: Vec<[T; 4]> = vec![Default::default(); 2 * count];
            for (k, (lead, roots)) in leads.iter().zip(roots).enumerate() {
                let products = Products { lead: lead.scale(&share), roots, points: &points, context };
                for (pair, value) in weights.chunks_exact_mut(2).zip(T::dispatch(context.level, products)?) {
                    (pair[0][2 * k], pair[0][2 * k + 1]) = (value.re.clone(), value.im.clone());
                    (pair[1][2 * k], pair[1][2 * k + 1]) = (value.im, value.re.neg());
                }
            }
            let mut out = inverse.output();
            inverse.combine(context.level, &weights, self.precision, &mut out);
            Ok(out)
        })?;
        let samples = Matrix::from_fn(self.modes(), count, |row, column| pairs[row / 4][row % 4][column].clone());
        self.transform(&samples, 0..modes, &self.radius.recip(), context)
    }
}

/// `table[first]`, `table[first + step]`, … round and round.
fn stride<T>(table: &[T], first: usize, step: usize) -> impl Iterator<Item = &T> {
    let (length, step) = (table.len(), step % table.len());
    let next = move |&index: &usize| Some(if index + step >= length { index + step - length } else { index + step });
    std::iter::successors(Some(first % length), next).map(|index| &table[index])
}

/// The values of `lead·∏(x − root)` at the points.
struct Products<'a, T> {
    lead: Complex<T>,
    roots: &'a [Complex<T>],
    points: &'a [Complex<T>],
    context: &'a Context,
}

impl<T: Real> Kernel for Products<'_, T> {
    type Output = Result<Vec<Complex<T>>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let mut values = Vec::with_capacity(self.points.len());
        for chunk in self.points.chunks(T::Lanes::<S>::LEN) {
            self.context.check()?;
            let x = Complex::<T::Lanes<S>>::gather(simd, |lane| &chunk[lane.min(chunk.len() - 1)]);
            let mut product = Complex::splat(simd, &self.lead);
            let pairs = self.roots.chunks_exact(2);
            for root in pairs.remainder() {
                product = product.mul(&x.sub(&Complex::splat(simd, root)));
            }
            for pair in pairs {
                product =
                    product.mul(&x.sub(&Complex::splat(simd, &pair[0])).mul(&x.sub(&Complex::splat(simd, &pair[1]))));
            }
            values.extend((0..chunk.len()).map(|lane| product.lane(simd, lane)));
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::{Big, Double};

    /// Recovers y·(x − y)(x − 2) = x²y − xy² − 2xy + 2y².
    fn recovers<T: Real>(precision: usize, context: &Context) {
        let circle = Circle::<T>::new(5, -0.3, precision);
        let nodes = circle.nodes();
        let roots: Vec<_> = nodes.iter().map(|y| vec![y.clone(), Complex::from_f64(2.0, 0.0, precision)]).collect();
        let found = circle.interpolate(&nodes, &roots, 4, context).unwrap();
        for (row, expected) in found.iter().zip([[0, 0, 0], [0, -2, 1], [2, -1, 0], [0, 0, 0]]) {
            for (value, expected) in row.iter().zip(expected) {
                assert!(value.sub(&T::from_f64(expected.into(), precision)).log2() < 12.0 - precision as f64);
            }
        }
    }

    #[test]
    fn interpolates_at_every_level_and_precision() {
        for level in crate::simd::levels() {
            let mut context = Context::default();
            context.level = level;
            recovers::<f64>(53, &context);
            recovers::<Double>(Double::PRECISION, &context);
            recovers::<Big>(900, &context);
        }
    }
}
