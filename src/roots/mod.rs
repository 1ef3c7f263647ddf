//! All the complex roots of a polynomial in one variable, as disjoint decimal discs.
//!
//! The polynomial is factored, which gives the multiplicities and the rational roots exactly. The roots of each
//! other factor are isolated, refined and rounded, and get more digits for as long as two rounded discs meet.
//! Integer arithmetic alone proves each radius. Cost: O(n²) products at the precision that the roots need.

mod decimal;

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;

pub use decimal::Decimal;
pub(crate) use decimal::power_of_ten;

use crate::approx::{Disc, isolate, overlaps};
use crate::cast::{self, Narrow, whole};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Method, Options, Product, cost, integer, limits};

/// A root is known to this many places beyond those printed, so that its radius is nearly all rounding.
const GUARD_PLACES: i64 = 3;

/// A closed disc that holds one root, and meets the disc of no other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real part of the centre.
    pub re: Decimal,
    /// The imaginary part of the centre: zero if and only if the root is real.
    pub im: Decimal,
    /// A proved bound on the distance from the centre to the root, below one unit of the centre's last place.
    pub radius: Decimal,
    /// At least 1.
    pub multiplicity: u64,
}

/// As `-0.500 + 0.866i +/- 3e-5`, followed by the multiplicity if that is not 1.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.re)?;
        if !self.im.digits.is_zero() {
            let sign = if integer::is_negative(&self.im.digits) { '-' } else { '+' };
            write!(f, " {sign} {}i", self.im.to_string().trim_start_matches('-'))?;
        }
        if !self.radius.digits.is_zero() {
            write!(f, " +/- {}", self.radius)?;
        }
        if self.multiplicity > 1 {
            write!(f, " (multiplicity {})", self.multiplicity)?;
        }
        Ok(())
    }
}

impl Options {
    /// The distinct complex roots of a polynomial in one variable, by real and then imaginary part of the centre.
    ///
    /// The larger part of each has `digits` significant digits, and the other part ends at the same place. Roots that
    /// so few digits would not tell apart get more, and an exact decimal gets no padding.
    ///
    /// ```
    /// let f: rootfactor::Polynomial = "x^2 - 2".parse()?;
    /// assert_eq!(rootfactor::Options::new().roots(f, 4)?[1].to_string(), "1.414 +/- 3e-4");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn roots(&self, input: impl Into<Product>, digits: usize) -> Result<Vec<Root>> {
        let (input, context) = (input.into(), &Context::new(self));
        if digits == 0 {
            return Err(Error::input("ask for at least one digit"));
        }
        if digits as f64 * LOG2_10 > limits::INTEGER_BITS as f64 {
            let most = cast::count(limits::INTEGER_BITS as f64 * LOG10_2);
            return Err(Error::Limit(format!("the digits would pass the limit of {most}")));
        }
        let variable = only_variable(&input)?;
        let answer = self.clone().method(Method::Auto).factor(input)?;
        if answer.constant().is_zero() {
            return Err(Error::input("every number is a root of the zero polynomial"));
        }
        let factors = answer.factors().iter().map(|factor| factor.polynomial.numerator.to_dense(variable));
        let factors = factors.collect::<Result<Vec<_>>>()?;
        let count: usize = factors.iter().map(|f| f.len() - 1).sum();
        limits::check_memory(count as f64 * (4.0 * digits as f64 + 512.0), "the roots at this precision")?;

        let mut known = Vec::new();
        for (f, factor) in factors.iter().zip(&answer) {
            let discs = if f.len() == 2 { vec![Disc::default()] } else { isolate::upper_half(f, context)? };
            known.extend(discs.into_iter().map(|disc| Known { f, disc, digits, multiplicity: factor.multiplicity }));
        }
        loop {
            context.progress("refining roots", 0, 0)?;
            let work = known.iter().map(|root| cost::approx::refining(root.f.len(), 4 * root.digits)).sum();
            let upper = context.map(&mut known, work, |root| root.refine_and_round(context))?;
            let mut all = Vec::new();
            for (index, root) in upper.into_iter().enumerate() {
                if !known[index].disc.im.is_zero() {
                    all.push((Root { im: Decimal::new(-&root.im.digits, root.im.place), ..root.clone() }, index));
                }
                all.push((root, index));
            }
            let discs = aligned(all.iter().map(|(root, _)| root), context)?;
            let crowded = all.iter().zip(overlaps(&discs, context)?).filter(|(_, meets)| *meets);
            let mut crowded: Vec<usize> = crowded.map(|((_, index), _)| *index).collect();
            if crowded.is_empty() {
                let mut all: Vec<_> = discs.into_iter().zip(all).collect();
                all.sort_by(|a, b| a.0.cmp(&b.0));
                return Ok(all.into_iter().map(|(_, (root, _))| root).collect());
            }
            crowded.dedup();
            crowded.into_iter().for_each(|index| known[index].digits += known[index].digits.div_ceil(4));
        }
    }
}

/// The index of the variable that occurs, if at most one does.
fn only_variable(input: &Product) -> Result<usize> {
    let mut occurs = vec![false; input.variables.len()];
    for (piece, _) in input.pieces.iter().filter(|(piece, power)| *power > 0 && !piece.is_zero()) {
        occurs.iter_mut().zip(piece.degrees()).for_each(|(occurs, degree)| *occurs |= degree > 0);
    }
    let mut used = (0..occurs.len()).filter(|&index| occurs[index]);
    match (used.next(), used.next()) {
        (Some(first), Some(second)) => Err(Error::input(format!(
            "roots are found in one variable only, but this polynomial has both {} and {}",
            input.variables[first], input.variables[second]
        ))),
        (only, _) => Ok(only.unwrap_or(0)),
    }
}

/// The discs as integers, in units of the last place of any.
fn aligned<'a>(roots: impl Iterator<Item = &'a Root> + Clone, context: &Context) -> Result<Vec<[IBig; 3]>> {
    let parts = roots.map(|root| [&root.re, &root.im, &root.radius]);
    let least = parts.clone().flatten().map(|part| part.place).min().unwrap_or(0);
    let places: f64 = parts.clone().flatten().map(|part| (part.place - least) as f64).sum();
    limits::check_memory(places * LOG2_10 / 8.0, "the roots at this precision")?;
    parts.map(|parts| context.check().map(|()| parts.map(|n| &n.digits * power_of_ten(n.place - least)))).collect()
}

/// A root on or above the real axis.
struct Known<'a> {
    /// Its minimal polynomial.
    f: &'a [IBig],
    /// Unused if the root is rational.
    disc: Disc,
    digits: usize,
    multiplicity: u64,
}

impl Known<'_> {
    fn refine_and_round(&mut self, context: &Context) -> Result<Root> {
        /// Makes a doubtful first place come out too low, which the length of the result then shows.
        const DOUBT: f64 = 1e-6;
        let ([re, im, _], denominator) = self.fractions();
        let size = (integer::log2(&re).max(integer::log2(&im)) - integer::log2(&denominator)) * LOG10_2;
        let place = if size.is_finite() { whole((size - DOUBT).floor()) + 1 - self.digits.narrow::<i64>() } else { 0 };
        let goal = whole((place - GUARD_PLACES) as f64 * LOG2_10) - 2;
        if self.f.len() > 2 && self.disc.log_radius() > goal {
            let finer = Disc::enclose(self.f, &self.disc.centre(0), self.disc.bits(), goal, context)?;
            self.disc = finer.ok_or(Error::Internal("Newton's method left an isolated root"))?;
        }
        let (root, too_long) = (self.rounded(place), IBig::from(power_of_ten(self.digits.narrow::<i64>())));
        let fits = [&root.re, &root.im].iter().all(|part| (&part.digits).abs() < too_long);
        let Root { re, im, radius, multiplicity } = if fits { root } else { self.rounded(place + 1) };
        Ok(Root { re: if radius.digits.is_zero() { re.trimmed() } else { re }, im, radius, multiplicity })
    }

    /// The parts of the centre and the radius, over a positive denominator.
    fn fractions(&self) -> ([IBig; 3], IBig) {
        if let [constant, lead] = self.f {
            return ([-constant, IBig::ZERO, IBig::ZERO], lead.clone());
        }
        let Disc { re, im, radius, exponent } = &self.disc;
        (
            [re, im, radius].map(|n| n << (*exponent).max(0).narrow::<usize>()),
            IBig::ONE << (-exponent).max(0).narrow::<usize>(),
        )
    }

    /// The centre rounded at `place`, with a radius of one digit that covers the disc.
    fn rounded(&self, place: i64) -> Root {
        let (numerators, denominator) = self.fractions();
        let (scale, unit) = (power_of_ten(-place), denominator * power_of_ten(place));
        let [re, im, radius] = numerators.map(|n| n * &scale);
        let guard_units = |n: IBig| (n.abs() * power_of_ten(GUARD_PLACES) + &unit - 1) / &unit;
        let [(re, across), (im, up)] = [re, im].map(|n| {
            let nearest: IBig = ((&n << 1) + &unit).div_euclid(&unit << 1);
            let miss: IBig = guard_units(n - &nearest * &unit);
            (Decimal::new(nearest, place), u32::try_from(miss).unwrap_or(u32::MAX))
        });
        let square = u128::from(across).pow(2) + u128::from(up).pow(2);
        let mut radius: IBig = guard_units(radius) + square.checked_sub(1).map_or(0, |below| below.isqrt() + 1);
        let mut place = place - GUARD_PLACES;
        while radius > IBig::from(9) {
            (radius, place) = ((radius + 9) / 10, place + 1);
        }
        Root { re, im, radius: Decimal::new(radius, place), multiplicity: self.multiplicity }
    }
}
