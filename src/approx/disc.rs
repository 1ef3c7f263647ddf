//! Newton's method to any precision, ending in a disc that is proved to hold a root.
//!
//! A polynomial f of degree n has a root within n·|f(z)/f′(z)| of any z. Both values come from Horner's rule in
//! integers, with a count of the units that truncation may have lost, so the radius owes nothing to floating point.
//! Cost: O(n) products at the final precision, since the precision doubles with each step.

use dashu_base::Abs;
use dashu_int::IBig;

use super::{Big, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::univariate;

/// Steps allowed besides those that double the precision. A guess that needs more was not near a simple root.
const SPARE_STEPS: u32 = 10;
/// The bits kept of |z| in the error bound, whose excess compounds over the degree.
const SIZE_BITS: usize = 48;

/// A closed disc. Its three numbers count units of 2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Disc {
    pub re: IBig,
    pub im: IBig,
    pub radius: IBig,
    pub exponent: i64,
}

/// `n·2^by`, rounded down.
fn shifted(n: IBig, by: i64) -> IBig {
    let length = integer::bits(&n);
    if by >= 0 {
        n << by.narrow::<usize>()
    } else {
        n >> usize::try_from(by.unsigned_abs()).unwrap_or(length).min(length)
    }
}

impl Disc {
    /// A disc of radius at most 2^`goal` round a root of `f`, if Newton's method converges from `guess`.
    ///
    /// The guess counts for `precision` bits. A real guess gives a real centre.
    pub fn enclose(
        f: &[IBig],
        guess: &Complex<Big>,
        precision: usize,
        goal: i64,
        context: &Context,
    ) -> Result<Option<Self>> {
        // Cauchy's bound, on the roots and on their reciprocals.
        let reach = integer::height(f).narrow::<i64>() + 2;
        let top = whole(guess.log2().max(-reach as f64));
        if top > reach {
            return Ok(None);
        }
        let (derivative, slack) = (univariate::derivative(f), f.len().ilog2() as usize + 12);
        let exponent = top - precision.narrow::<i64>();
        let finest = exponent.min(goal - slack.narrow::<i64>());
        let mut z =
            Self { re: guess.re.floor_at(exponent), im: guess.im.floor_at(exponent), exponent, radius: 0.into() };
        let mut cancelled = 0;
        for _ in 0..(top - finest).ilog2() + SPARE_STEPS {
            let exponent = (2 * z.exponent - top).max(finest);
            let by = z.exponent - exponent;
            z = Self { re: shifted(z.re, by), im: shifted(z.im, by), exponent, ..z };
            if z.bits().narrow::<i64>() + exponent > reach {
                break;
            }
            // The step is small already, so half the bits of the slope are enough.
            let wanted = z.bits().max((top - exponent).narrow()) / 2 + 2 * slack;
            let slope = loop {
                let unit = z.largest_term(&derivative) - (wanted + 2 * slack + cancelled).narrow::<i64>();
                let slope = z.evaluate(&derivative, unit, context)?;
                let missing = (wanted + integer::bits(&slope.radius)).saturating_sub(slope.bits());
                if missing == 0 {
                    break slope;
                }
                if cancelled > f.len().saturating_mul((top - exponent).narrow()) {
                    return Ok(None);
                }
                cancelled = 2 * cancelled + missing;
            };
            let scale = slope.bits() - slack;
            let value = z.evaluate(f, slope.exponent + exponent + scale.narrow::<i64>(), context)?;
            let most_value = (&value.re).abs() + (&value.im).abs() + &value.radius;
            let least_slope = (&slope.re).abs().max((&slope.im).abs()) - &slope.radius;
            z.radius = ((most_value * (f.len() - 1)) << scale) / least_slope + 1;
            if z.log_radius() <= goal {
                return Ok(Some(z));
            }
            let norm = &slope.re * &slope.re + &slope.im * &slope.im;
            z.re -= ((&value.re * &slope.re + &value.im * &slope.im) << scale) / &norm;
            z.im -= ((&value.im * &slope.re - &value.re * &slope.im) << scale) / &norm;
        }
        Ok(None)
    }

    /// The bits in the longer part of the centre.
    pub fn bits(&self) -> usize {
        integer::bits(&self.re).max(integer::bits(&self.im))
    }

    /// The exponent of a power of two above the radius.
    pub fn log_radius(&self) -> i64 {
        integer::bits(&self.radius).narrow::<i64>() + self.exponent
    }

    /// The centre, with all its bits and at least `precision`.
    pub fn centre(&self, precision: usize) -> Complex<Big> {
        let part = |n| Big::from_integer(n, self.exponent, self.bits().max(precision));
        Complex { re: part(&self.re), im: part(&self.im) }
    }

    /// A short upper bound on the centre's absolute value, and its exponent.
    fn size(&self) -> (IBig, i64) {
        let dropped = self.bits().saturating_sub(SIZE_BITS);
        let square = |n: &IBig| (u128::try_from(n.abs() >> dropped).unwrap_or_default() + 1).pow(2);
        (((square(&self.re) + square(&self.im)).isqrt() + 1).into(), self.exponent + dropped.narrow::<i64>())
    }

    /// Roughly the logarithm of the largest term of `f` at the centre.
    fn largest_term(&self, f: &[IBig]) -> i64 {
        let (size, exponent) = self.size();
        let log_size = integer::log2(&size) + exponent as f64;
        whole(f.iter().enumerate().map(|(k, c)| integer::log2(c) + k as f64 * log_size).fold(f64::MIN, f64::max))
    }

    /// A disc, in units of 2^`unit`, that holds the value of `f` at the centre.
    fn evaluate(&self, f: &[IBig], unit: i64, context: &Context) -> Result<Self> {
        /// Rounding down loses under 2 + i from the product and the coefficient, and under 1 from the bound itself.
        const LOST: u8 = 4;
        let (size, size_exponent) = self.size();
        let log_size = integer::log2(&size) + size_exponent as f64;
        let unchecked = (1 << 16) / (self.bits() + 1) + 1;
        let mut sum = Self::default();
        for (k, c) in f.iter().enumerate().rev() {
            if k % unchecked == 0 {
                context.check()?;
            }
            // Each partial sum has the unit that k more factors of z turn into the last one.
            let exponent = unit - whole(k as f64 * log_size);
            let by = sum.exponent - exponent;
            sum = Self {
                re: shifted(&sum.re * &self.re - &sum.im * &self.im, by + self.exponent)
                    + shifted(c.clone(), -exponent),
                im: shifted(&sum.re * &self.im + &sum.im * &self.re, by + self.exponent),
                radius: shifted(sum.radius * &size, by + size_exponent) + LOST,
                exponent,
            };
        }
        Ok(sum)
    }

    /// For each disc, whether it meets another after all radii are multiplied by 2^`widening`.
    pub fn crowded(discs: &[Self], widening: usize, context: &Context) -> Result<Vec<bool>> {
        let least = discs.iter().map(|disc| disc.exponent).min().unwrap_or(0);
        let aligned = |disc: &Self| {
            [disc.re.clone(), disc.im.clone(), &disc.radius << widening].map(|n| shifted(n, disc.exponent - least))
        };
        overlaps(&discs.iter().map(aligned).collect::<Vec<_>>(), context)
    }
}

/// For each disc, given as real part, imaginary part and radius, whether it meets another.
pub(crate) fn overlaps(discs: &[[IBig; 3]], context: &Context) -> Result<Vec<bool>> {
    let mut by_left_edge: Vec<(IBig, usize)> = discs.iter().map(|[re, _, radius]| re - radius).zip(0..).collect();
    by_left_edge.sort_unstable();
    let mut meets = vec![false; discs.len()];
    for (place, &(_, i)) in by_left_edge.iter().enumerate() {
        context.check()?;
        let [re, im, radius] = &discs[i];
        let right_edge = re + radius;
        for &(_, j) in by_left_edge[place + 1..].iter().take_while(|(left_edge, _)| *left_edge <= right_edge) {
            let (across, up, reach) = (re - &discs[j][0], (im - &discs[j][1]).abs(), radius + &discs[j][2]);
            if up <= reach && &across * &across + &up * &up <= &reach * &reach {
                (meets[i], meets[j]) = (true, true);
            }
        }
    }
    Ok(meets)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;

    fn exact(n: &IBig, exponent: i64) -> Rational {
        Rational::from(shifted(n.clone(), exponent.max(0))) / Rational::from(shifted(IBig::ONE, (-exponent).max(0)))
    }

    #[test]
    fn the_error_bound_holds_the_exact_value() {
        let mut random = Random::new(1);
        for (bits, exponent) in [(1, -3), (60, -300), (60, -60), (200, -199), (70, 40)] {
            let (f, parts) = (draw(&mut random, 30, 90), draw(&mut random, 2, bits));
            let z = Disc { re: parts[0].clone(), im: parts[1].clone(), radius: IBig::ZERO, exponent };
            let value = z.evaluate(&f, z.largest_term(&f) - 50, &Context::default()).unwrap();
            let (x, y) = (exact(&z.re, exponent), exact(&z.im, exponent));
            let (re, im) = f
                .iter()
                .rev()
                .fold((Rational::ZERO, Rational::ZERO), |(re, im), c| (&re * &x - &im * &y + c, &re * &y + &im * &x));
            let [a, b, radius] = [&value.re, &value.im, &value.radius].map(|n| exact(n, value.exponent));
            assert!((re - a).sqr() + (im - b).sqr() <= radius.sqr());
            assert!(value.radius < IBig::from(500));
        }
    }

    #[test]
    fn newton_reaches_any_precision_but_no_real_root_that_is_not_there() {
        let (context, one) = (Context::default(), Complex::from_f64(1.4, 0.0, 53));
        let disc = Disc::enclose(&[-2, 0, 1].map(IBig::from), &one, 53, -5000, &context).unwrap().unwrap();
        let square = |edge: IBig| exact(&edge, disc.exponent).sqr();
        assert!(square(&disc.re - &disc.radius) < 2.into() && square(&disc.re + &disc.radius) > 2.into());
        assert!(disc.im.is_zero() && disc.log_radius() <= -5000);
        assert!(Disc::enclose(&[2, 0, 1].map(IBig::from), &one, 53, -50, &context).unwrap().is_none());
    }

    #[test]
    fn discs_that_touch_overlap() {
        let discs = [[0, 0, 2], [3, 4, 3], [3, -4, 2], [40, 0, 0], [40, 0, 0]].map(|disc| disc.map(IBig::from));
        assert_eq!(overlaps(&discs, &Context::default()), Ok(vec![true, true, false, true, true]));
    }
}
