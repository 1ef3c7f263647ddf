//! From the disc of one root to its decimal form. Rational roots that the digits could show are found exactly.

use std::f64::consts::{LOG2_10, LOG10_2};

use dashu_base::{Abs, AbsOrd, DivEuclid, DivRem};
use dashu_int::{IBig, UBig};

use super::Root;
use crate::approx::Point;
use crate::cast::{Narrow, whole};
use crate::decimal::{Decimal, power_of_ten};
use crate::isolation::Isolated;
use crate::{Rational, integer};

/// A root is known to this many places beyond those printed, so that its radius is nearly all rounding.
const GUARD_PLACES: i64 = 3;
/// It is known to this many bits more, so that what is printed hardly ever depends on how it was found.
const GUARD_BITS: i64 = 12;

/// Which of a disc and its mirror image in the real axis are listed, if those are two.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sides {
    Own,
    Mirrored,
    Both,
}

/// One root; of a real polynomial, one on or above the real axis.
pub(super) struct KnownRoot<'a> {
    /// Its polynomial, if that is real.
    pub real: Option<&'a [IBig]>,
    pub sides: Sides,
    pub multiplicity: u64,
    pub digits: usize,
    pub exact: Option<Rational>,
    /// Unused if the root is known exactly.
    pub found: Isolated,
}

impl KnownRoot<'_> {
    pub fn is_real(&self) -> bool {
        self.exact.is_some() || self.real.is_some() && self.found.disc.centre.im.is_zero()
    }

    pub fn add_digits(&mut self) {
        self.digits += self.digits.div_ceil(4);
    }

    /// Passes over the counts of digits at which the nearest other root would clearly print the same.
    pub fn skip_hopeless_digits(&mut self) {
        while self.exact.is_none() && ((self.place() - GUARD_PLACES) as f64 * LOG2_10) > (self.found.room + 8) as f64 {
            self.add_digits();
        }
    }

    /// The power of ten of the last digit, or one less.
    fn place(&self) -> i64 {
        /// Makes a doubtful first place come out too low, which the length of the result then shows.
        const DOUBT: f64 = 1e-6;
        let ([re, im, _], denominator) = self.fractions();
        let size = (integer::log2(&re).max(integer::log2(&im)) - integer::log2(&denominator)) * LOG10_2;
        if size.is_finite() { whole((size - DOUBT).floor()) + 1 - self.digits.narrow::<i64>() } else { 0 }
    }

    /// The logarithm of the radius that the digits need.
    pub fn goal(&self) -> i64 {
        match self.exact {
            Some(_) => i64::MAX,
            None => whole((self.place() - GUARD_PLACES) as f64 * LOG2_10) - GUARD_BITS,
        }
    }

    /// The root as it prints, once its disc has met the [goal](Self::goal).
    pub fn round(&mut self) -> Root {
        let place = self.place();
        if let Some(f) = self.real.filter(|_| self.exact.is_none() && self.is_real()) {
            let by_decimals =
                Rational::from_parts(power_of_ten(GUARD_PLACES - place).into(), power_of_ten(place - GUARD_PLACES));
            let by_lead = Rational::from(f[f.len() - 1].clone());
            self.exact = [by_decimals, by_lead].iter().find_map(|scale| self.rational_root(f, scale));
        }
        let (root, too_long) = (self.rounded(place), IBig::from(power_of_ten(self.digits.narrow::<i64>())));
        let fits = [&root.re, &root.im].iter().all(|part| (&part.digits).abs() < too_long);
        let root = if fits { root } else { self.rounded(place + 1) };
        Root { re: if root.radius.digits.is_zero() { root.re.trimmed() } else { root.re }, ..root }
    }

    /// The root, if it is the integer over `scale` that is nearest to the centre.
    fn rational_root(&self, f: &[IBig], scale: &Rational) -> Option<Rational> {
        let ([re, _, radius], denominator) = self.fractions();
        let ([re, radius], unit) = ([re, radius].map(|n| n * scale.numerator()), denominator * scale.denominator());
        let integer = nearest(&re, &unit);
        let is_alone_inside = (&radius << 4) < unit && (re - &integer * &unit).abs() <= radius;
        is_alone_inside.then(|| Rational::from(integer) / scale).filter(|root| is_root(f, root))
    }

    /// The parts of the centre and the radius, over a positive denominator.
    fn fractions(&self) -> ([IBig; 3], IBig) {
        if let Some(exact) = &self.exact {
            return ([exact.numerator().clone(), IBig::ZERO, IBig::ZERO], exact.denominator().clone().into());
        }
        let disc = &self.found.disc;
        let Point { re, im, exponent } = disc.centre.at(disc.centre.exponent.min(disc.radius).min(0));
        ([re, im, IBig::ONE << (disc.radius - exponent).narrow::<usize>()], IBig::ONE << (-exponent).narrow::<usize>())
    }

    /// The centre rounded at `place`, with a radius of one digit that covers the disc.
    fn rounded(&self, place: i64) -> Root {
        let (numerators, denominator) = self.fractions();
        let (scale, unit) = (power_of_ten(-place), denominator * power_of_ten(place));
        let [re, im, radius] = numerators.map(|n| n * &scale);
        let guard_units = |n: IBig| (n * power_of_ten(GUARD_PLACES) + &unit - 1) / &unit;
        // A miss within the disc's own radius may be none at all, so it is counted with that.
        let [(re, across), (im, up)] = [re, im].map(|n| {
            let nearest = nearest(&n, &unit);
            let miss: IBig = guard_units(((n - &nearest * &unit).abs() - &radius).max(IBig::ZERO));
            (Decimal::new(nearest, place), u32::try_from(miss).unwrap_or(u32::MAX))
        });
        let square = u128::from(across).pow(2) + u128::from(up).pow(2);
        let mut radius: IBig = guard_units(3 * radius) + square.checked_sub(1).map_or(0, |below| below.isqrt() + 1);
        let mut place = place - GUARD_PLACES;
        while radius > IBig::from(9) {
            (radius, place) = ((radius + 9) / 10, place + 1);
        }
        Root { re, im, radius: Decimal::new(radius, place), multiplicity: self.multiplicity, exact: None, name: None }
    }
}

fn nearest(n: &IBig, unit: &IBig) -> IBig {
    let twice: IBig = (n << 1) + unit;
    twice.div_euclid(unit << 1)
}

/// Whether qx − p divides `f`. The division starts from the end at which a false guess fails soonest.
fn is_root(f: &[IBig], root: &Rational) -> bool {
    let (p, q) = (root.numerator(), IBig::from(UBig::clone(root.denominator())));
    let divides = |f: &mut dyn Iterator<Item = &IBig>, lead: &IBig, other: &IBig| {
        let mut quotient = IBig::ZERO;
        for c in f {
            let rest;
            (quotient, rest) = (c + quotient * other).div_rem(lead);
            if !rest.is_zero() {
                return false;
            }
        }
        quotient.is_zero()
    };
    if p.abs_cmp(&q).is_gt() { divides(&mut f.iter(), p, &q) } else { divides(&mut f.iter().rev(), &q, p) }
}
