//! Complex numbers over any [`Arithmetic`], in lanes or not.

use dashu_int::IBig;
use fearless_simd::Simd;

use super::number::Lanes;
use super::{Arithmetic, Big, Real};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Complex<T> {
    pub re: T,
    pub im: T,
}

impl<T: Arithmetic> Arithmetic for Complex<T> {
    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    #[inline(always)]
    fn sub(&self, other: &Self) -> Self {
        Self { re: self.re.sub(&other.re), im: self.im.sub(&other.im) }
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        Self {
            re: self.re.mul(&other.re).sub_product(&self.im, &other.im),
            im: self.re.mul(&other.im).add_product(&self.im, &other.re),
        }
    }

    #[inline(always)]
    fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }

    #[inline(always)]
    fn recip(&self) -> Self {
        self.conjugate().scale(&self.norm().recip())
    }

    #[inline(always)]
    fn add_product(&self, a: &Self, b: &Self) -> Self {
        Self {
            re: self.re.add_product(&a.re, &b.re).sub_product(&a.im, &b.im),
            im: self.im.add_product(&a.re, &b.im).add_product(&a.im, &b.re),
        }
    }
}

impl<T: Arithmetic> Complex<T> {
    /// The square of the absolute value.
    #[inline(always)]
    pub fn norm(&self) -> T {
        self.re.mul(&self.re).add_product(&self.im, &self.im)
    }

    #[inline(always)]
    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    #[inline(always)]
    pub fn scale(&self, by: &T) -> Self {
        Self { re: self.re.mul(by), im: self.im.mul(by) }
    }

    #[inline(always)]
    pub(super) fn splat<S: Simd, R>(simd: S, value: &Complex<R>) -> Self
    where
        T: Lanes<S, R>,
    {
        Self { re: T::splat(simd, &value.re), im: T::splat(simd, &value.im) }
    }

    #[inline(always)]
    pub(super) fn gather<'a, S: Simd, R: Clone + 'a>(simd: S, value: impl Fn(usize) -> &'a Complex<R>) -> Self
    where
        T: Lanes<S, R>,
    {
        Self { re: T::gather(simd, |lane| value(lane).re.clone()), im: T::gather(simd, |lane| value(lane).im.clone()) }
    }

    #[inline(always)]
    pub(super) fn lane<S: Simd, R>(&self, _: S, index: usize) -> Complex<R>
    where
        T: Lanes<S, R>,
    {
        Complex { re: self.re.lane(index), im: self.im.lane(index) }
    }
}

impl<T: Real> Complex<T> {
    #[inline(always)]
    pub fn real(re: T) -> Self {
        Self { re, im: T::default() }
    }

    #[inline(always)]
    pub fn from_f64(re: f64, im: f64, precision: usize) -> Self {
        Self { re: T::from_f64(re, precision), im: T::from_f64(im, precision) }
    }

    pub fn polar(radius: f64, angle: f64, precision: usize) -> Self {
        let (sine, cosine) = angle.sin_cos();
        Self::from_f64(radius * cosine, radius * sine, precision)
    }

    pub fn from_big(value: &Complex<Big>, precision: usize) -> Self {
        Self { re: T::from_big(&value.re, precision), im: T::from_big(&value.im, precision) }
    }

    pub fn all_from_big(values: &[Complex<Big>], precision: usize) -> Vec<Self> {
        values.iter().map(|value| Self::from_big(value, precision)).collect()
    }

    pub fn to_big(&self) -> Complex<Big> {
        Complex { re: self.re.to_big(), im: self.im.to_big() }
    }

    /// The base-two logarithm of the absolute value.
    pub fn log2(&self) -> f64 {
        self.norm().log2() / 2.0
    }

    /// Multiplies a polynomial, given from the constant up, by x − `root`.
    pub fn add_root(coefficients: &mut Vec<Self>, root: &Self) {
        coefficients.insert(0, Self::default());
        for k in 1..coefficients.len() {
            coefficients[k - 1] = coefficients[k - 1].sub_product(&coefficients[k], root);
        }
    }

    /// The function that an integer polynomial is, by Horner's rule at this `precision`. Its constant comes first.
    pub fn polynomial(f: &[IBig], precision: usize) -> impl Fn(&Self) -> Self + use<T> {
        let f: Vec<T> = f.iter().map(|c| T::from_integer(c, 0, precision)).collect();
        move |z| f.iter().rev().fold(Self::default(), |value, c| Self::real(c.clone()).add_product(&value, z))
    }
}
