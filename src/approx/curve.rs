//! A plane curve f(x, y) = 0 with real coefficients, its fibres, and Horner's rule on them in lanes.
//!
//! A root outside the unit circle is *far*: it is kept as 1/x and meets the reversed polynomial, so nothing
//! overflows and roots can pass through infinity.

use std::sync::OnceLock;

use fearless_simd::{Level, Simd};

use super::matrix::Matrix;
use super::number::Lanes;
use super::{Arithmetic, Big, Complex, Horner, Point, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::poly::Poly;

pub(crate) struct Curve<T> {
    /// Rows are powers of y, and columns powers of x.
    matrix: Matrix<T>,
    /// 0, 1, 2, … up to the degree in y.
    counts: Vec<T>,
    pub(super) degree: usize,
    pub(super) precision: usize,
}

impl<T: Real> Curve<T> {
    /// The curve of a polynomial in two variables; the first is x.
    pub fn new(f: &Poly, precision: usize) -> Result<Self> {
        let degrees = f.degrees();
        let (degree, rows) = (degrees[0] as usize, degrees[1] as usize + 1);
        let bytes = (degree + 16) as f64 * rows as f64 * (size_of::<T>() + precision / 64 * 8) as f64;
        limits::check_memory(bytes, "the table of a curve's coefficients")?;
        let (mut matrix, shift) = (Matrix::new(degree + 1), -f.height().narrow::<i64>());
        for (exponents, c) in f.terms() {
            matrix.set(exponents[1] as usize, exponents[0] as usize, T::from_integer(c, shift, precision));
        }
        Ok(Self { matrix, counts: (0..rows).map(|k| T::from_f64(k as f64, precision)).collect(), degree, precision })
    }

    pub(super) fn empty_fibre(&self) -> Fibre<T> {
        let weights = vec![Default::default(); self.counts.len()];
        Fibre {
            weights,
            parts: self.matrix.output(),
            degree: self.degree,
            precision: self.precision,
            long: Box::default(),
        }
    }

    /// Sets `fibre` to f and ∂f/∂y at `y`, both times one constant that keeps them in range.
    #[inline]
    pub(super) fn fibre(&self, level: Level, y: &Complex<T>, fibre: &mut Fibre<T>) {
        let outside = y.norm().to_f64() > 1.0;
        let base = if outside { y.recip() } else { y.clone() };
        let one = Complex::from_f64(1.0, 0.0, self.precision);
        let (weights, top) = (&mut fibre.weights, self.counts.len() - 1);
        // Four chains of powers hide the latency of a product, and gather less error than one.
        let square = base.mul(&base);
        let (mut chains, leap) = ([one, base.clone(), square.clone(), square.mul(&base)], square.mul(&square));
        for first in (0..=top).step_by(4) {
            for (k, power) in (first..=top).zip(&mut chains) {
                let row = &mut weights[if outside { top - k } else { k }];
                (row[0], row[1]) = (power.re.clone(), power.im.clone());
                *power = power.mul(&leap);
            }
        }
        for k in 1..=top {
            weights[k][2] = weights[k - 1][0].mul(&self.counts[k]);
            weights[k][3] = weights[k - 1][1].mul(&self.counts[k]);
        }
        self.matrix.combine(level, weights, self.precision, &mut fibre.parts);
        if T::IS_LONG {
            *fibre.long = Default::default();
        }
    }

    /// Roughly what one step of `roots` roots costs.
    pub fn step_nanoseconds(&self, roots: usize) -> f64 {
        T::NANOSECONDS * self.degree as f64 * (32 * roots + 3 * self.counts.len()) as f64
    }
}

/// The coefficients of a polynomial in x, and of its derivative in y.
#[derive(Clone)]
pub(super) struct Fibre<T> {
    weights: Vec<[T; 4]>,
    /// Real and imaginary parts of the one, then of the other.
    parts: [Vec<T>; 4],
    degree: usize,
    precision: usize,
    /// For long numbers, near and then far: the three Taylor coefficients in x, and ∂f/∂y.
    long: Box<[[OnceLock<Horner>; 4]; 2]>,
}

/// What Horner's rule gives: f, ∂f/∂x, and either ∂f/∂y or half of ∂²f/∂x².
pub(super) struct Values<L> {
    pub value: Complex<L>,
    pub derivative: Complex<L>,
    pub third: Complex<L>,
}

impl<T: Real> Fibre<T> {
    /// A polynomial with these real coefficients that does not depend on y.
    pub fn fixed(coefficients: Vec<T>, precision: usize) -> Self {
        let zeros = vec![T::default(); coefficients.len()];
        Self {
            weights: Vec::new(),
            degree: zeros.len() - 1,
            parts: [coefficients, zeros.clone(), zeros.clone(), zeros],
            precision,
            long: Box::default(),
        }
    }

    /// Evaluates at `x`, reversed in the lanes `far`. The third value is ∂f/∂y if `IN_Y`.
    #[inline(always)]
    pub fn evaluate<S: Simd, L: Lanes<S, T>, const IN_Y: bool>(
        &self,
        simd: S,
        x: &Complex<L>,
        far: u32,
        context: &Context,
    ) -> Values<L> {
        if T::IS_LONG {
            let points: Vec<_> = (0..L::LEN).map(|lane| x.lane(simd, lane).to_big()).collect();
            let kinds = [0, 1, if IN_Y { 3 } else { 2 }];
            let [value, derivative, third] = kinds.map(|kind| {
                let values = self.in_wide_lanes(kind, &points, far, context);
                Complex::gather(simd, |lane| &values[lane.min(values.len() - 1)])
            });
            return Values { value, derivative, third };
        }
        let (mask, degree) = (L::mask(simd, far), self.degree);
        let [re, im, dy_re, dy_im] = &self.parts;
        let (re, im, dy_re, dy_im) = (&re[..=degree], &im[..=degree], &dy_re[..=degree], &dy_im[..=degree]);
        let zero = Complex::<L>::splat(simd, &Complex::default());
        let (mut value, mut derivative, mut third) = (zero.clone(), zero.clone(), zero);
        for up in 0..degree + 1 {
            let down = degree - up;
            if IN_Y {
                let re = L::pick(mask, L::splat(simd, &dy_re[up]), L::splat(simd, &dy_re[down]));
                let im = L::pick(mask, L::splat(simd, &dy_im[up]), L::splat(simd, &dy_im[down]));
                third = Complex { re, im }.add_product(&third, x);
            } else {
                third = derivative.add_product(&third, x);
            }
            derivative = value.add_product(&derivative, x);
            let re = L::pick(mask, L::splat(simd, &re[up]), L::splat(simd, &re[down]));
            let im = L::pick(mask, L::splat(simd, &im[up]), L::splat(simd, &im[down]));
            value = Complex { re, im }.add_product(&value, x);
        }
        Values { value, derivative, third }
    }

    /// One `kind` of value at the points, but for repeats of the last. A call that must stop gets zeros, and its
    /// next check says why.
    fn in_wide_lanes(&self, kind: usize, points: &[Complex<Big>], far: u32, context: &Context) -> Vec<Complex<T>> {
        let key = |lane: usize| (&points[lane].re, &points[lane].im, far >> lane & 1);
        let count = (1..points.len()).rfind(|&lane| key(lane) != key(lane - 1)).map_or(1, |last| last + 1);
        let mut values = vec![Complex::default(); count];
        for is_far in [false, true] {
            let lanes: Vec<usize> = (0..count).filter(|&lane| (far >> lane & 1 == 1) == is_far).collect();
            if lanes.is_empty() {
                continue;
            }
            let own: Vec<Point> = lanes.iter().map(|&lane| Point::near(&points[lane], self.precision)).collect();
            let found = self.horner(kind, is_far).rounded(&own, self.precision, context).unwrap_or_default();
            lanes.iter().zip(found).for_each(|(&lane, value)| values[lane] = Complex::from_big(&value, self.precision));
        }
        values
    }

    fn horner(&self, kind: usize, is_far: bool) -> &Horner {
        self.long[usize::from(is_far)][kind].get_or_init(|| {
            if let 1 | 2 = kind {
                return self.horner(0, is_far).taylor(kind);
            }
            let [re, im] = [0, 1].map(|part| &self.parts[2 * (kind / 3) + part]);
            let places = (0..=self.degree).map(|k| if is_far { self.degree - k } else { k });
            Horner::new(
                places.map(|k| Point::near(&Complex { re: re[k].to_big(), im: im[k].to_big() }, self.precision)),
            )
        })
    }
}
