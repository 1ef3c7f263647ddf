//! Newton's method to any precision, ending in discs that are proved to hold a root.
//!
//! A polynomial f of degree n has a root within n·|f(z)/f′(z)| of any z, and [`Horner`] bounds both values.
//! Cost: about two values of f at the final precision, since the precision doubles with each step.

use std::f64::consts::LOG10_2;

use dashu_base::Abs;
use dashu_int::IBig;

use super::big::shifted;
use super::{Big, Complex, Horner, Point};
use crate::cast::{Narrow, count, whole};
use crate::context::Context;
use crate::error::Result;

/// Steps allowed besides those that double the precision. A guess that needs more was not near a simple root.
const SPARE_STEPS: u32 = 10;

/// A closed disc.
#[derive(Clone, Debug, Default)]
pub(crate) struct Disc {
    pub centre: Point,
    /// The radius is 2 to this power.
    pub radius: i64,
    /// Roughly the logarithm of |f′| in it, which says how many bits the values need.
    pub derivative_bits: i64,
}

/// A polynomial and its derivative.
pub(crate) struct Newton {
    pub f: Horner,
    derivative: Horner,
    /// Cauchy's bound, in bits, on the roots and on their reciprocals.
    reach: i64,
}

/// One guess on its way. The radius of its disc is only an estimate of the error.
struct Approach {
    place: usize,
    disc: Disc,
    goal: i64,
    steps: u32,
    /// The bits by which the derivative has fallen short of the first estimate.
    cancelled: i64,
}

impl Newton {
    /// For integer coefficients.
    pub fn new(f: Horner) -> Self {
        let reach = f.terms().iter().map(|(_, c)| c.top()).max().unwrap_or(0) + 3;
        Self { derivative: f.taylor(1), f, reach }
    }

    /// Takes the values from the product f·`cofactor`, if that is far sparser than f. Then so is f′·`cofactor`².
    pub fn try_cofactor(&mut self, cofactor: &Horner, context: &Context) -> Result<()> {
        if self.f.try_cofactor(cofactor.clone(), context)? {
            self.derivative.try_cofactor(cofactor.times(cofactor, context)?, context)?;
        }
        Ok(())
    }

    /// A start for [`Newton::enclose`], from a number that counts for `precision` bits.
    pub fn guess(&self, z: &Complex<Big>, precision: usize) -> Disc {
        let top = whole(z.log2().clamp(-self.reach as f64, self.reach as f64 + 2.0));
        let radius = top - precision.narrow::<i64>();
        let centre = Point::near(z, precision);
        let centre = if centre.top() < radius { Point::default() } else { centre };
        Disc { centre, radius, derivative_bits: whole(self.derivative.largest_term(top as f64)) }
    }

    /// For each guess and goal, a disc of radius at most 2^goal round a root, if Newton's method converges from all.
    ///
    /// A real guess at a root of a real polynomial gives a real centre.
    pub fn enclose(&self, guesses: Vec<(Disc, i64)>, context: &Context) -> Result<Option<Vec<Disc>>> {
        self.enclose_reporting(guesses, &|_, _| Ok(()), context)
    }

    /// The same, with a `report` before each step of the digits that the slowest root has, and of those that it needs.
    pub fn enclose_reporting(
        &self,
        guesses: Vec<(Disc, i64)>,
        report: &dyn Fn(usize, usize) -> Result<()>,
        context: &Context,
    ) -> Result<Option<Vec<Disc>>> {
        let (mut found, degree_bits) = (vec![Disc::default(); guesses.len()], i64::from(self.f.degree().ilog2()) + 1);
        let start = |(place, (disc, goal)): (usize, (Disc, i64))| {
            let steps = (self.top(&disc) - goal).max(1).ilog2() + SPARE_STEPS;
            Approach { place, disc, goal, steps, cancelled: 0 }
        };
        let mut open: Vec<Approach> = guesses.into_iter().enumerate().map(start).collect();
        while let Some(last) = open.iter().max_by_key(|root| root.disc.radius - root.goal) {
            if open.iter().any(|root| root.steps == 0 || root.disc.centre.top() > self.reach) {
                return Ok(None);
            }
            let digits = |radius: i64| count((self.top(&last.disc) - radius).max(0) as f64 * LOG10_2);
            report(digits(last.disc.radius.max(last.goal)), digits(last.goal))?;
            // The unit of the next centre, and the error of the derivative with which the step still reaches that.
            let plan = |root: &Approach| {
                let Disc { radius, derivative_bits, .. } = root.disc;
                let unit = (root.goal - degree_bits - 10).max((2 * radius - self.top(&root.disc)).min(radius - 32));
                (unit, derivative_bits + (unit - radius).min(0) - 8)
            };
            let plans: Vec<(i64, i64)> = open.iter().map(plan).collect();
            let evaluate = |f: &Horner, error: &dyn Fn(&Disc, (i64, i64)) -> i64| {
                let points = open.iter().zip(&plans).map(|(root, &plan)| (&root.disc.centre, error(&root.disc, plan)));
                f.values(&points.collect::<Vec<_>>(), context)
            };
            let values = evaluate(&self.f, &|disc, (unit, _)| disc.derivative_bits + unit)?;
            let derivatives = evaluate(&self.derivative, &|_, (_, error)| error)?;
            let mut left = Vec::new();
            for (((mut root, (unit, error)), value), derivative) in
                open.into_iter().zip(plans).zip(values).zip(derivatives)
            {
                context.check()?;
                let expected = root.disc.derivative_bits;
                let bits = derivative.top();
                if bits < expected - 4 {
                    // What is lost in the error is sought twice as deep. At a repeated root it would never be found.
                    root.disc.derivative_bits = if bits > error + 3 { bits } else { error - root.cancelled };
                    root.cancelled += expected - root.disc.derivative_bits;
                    let length = self.reach + root.disc.centre.bits().narrow::<i64>() + 64;
                    root.steps *= u32::from(root.cancelled / length <= 2 * self.f.degree().narrow::<i64>());
                    left.push(root);
                    continue;
                }
                // The derivative is at least 2^(bits − 1), and its error at most an eighth of that.
                let step = value.top().max(expected + unit) + 2 - (bits - 2);
                if step + degree_bits <= root.goal {
                    found[root.place] = Disc { radius: step + degree_bits, derivative_bits: bits, ..root.disc };
                    continue;
                }
                if step > self.reach + 8 {
                    return Ok(None);
                }
                let radius = (2 * step - self.top(&root.disc)).max(step + error - bits).clamp(unit, step.max(unit));
                let centre = root.disc.centre.at(unit).minus(&value.over(&derivative, unit));
                left.push(Approach {
                    disc: Disc { centre, radius, derivative_bits: bits },
                    steps: root.steps - 1,
                    ..root
                });
            }
            open = left;
        }
        Ok(Some(found))
    }

    fn top(&self, disc: &Disc) -> i64 {
        disc.centre.top().max(-self.reach)
    }
}

impl Disc {
    /// Whether no two of the discs meet.
    pub fn are_apart(discs: &[Self], context: &Context) -> Result<bool> {
        let least = discs.iter().map(|disc| disc.centre.exponent.min(disc.radius)).min().unwrap_or(0);
        let aligned = |disc: &Self| {
            let Point { re, im, .. } = disc.centre.at(least);
            [re, im, shifted(&IBig::ONE, disc.radius - least)]
        };
        Ok(!overlaps(&discs.iter().map(aligned).collect::<Vec<_>>(), context)?.contains(&true))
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
pub(crate) mod tests {
    use super::*;

    /// The root of `f` near a guess, to an error of 2^`goal`.
    pub fn enclose(f: &[i32], [re, im]: [f64; 2], goal: i64) -> Option<Disc> {
        let newton = Newton::new(Horner::real(&f.iter().map(|&c| c.into()).collect::<Vec<_>>()));
        let guess = newton.guess(&Complex::from_f64(re, im, 53), 53);
        newton.enclose(vec![(guess, goal)], &Context::default()).unwrap()?.pop()
    }

    #[test]
    fn newton_reaches_any_precision_but_no_root_that_is_not_there() {
        let disc = enclose(&[-2, 0, 1], [1.4, 0.0], -5000).unwrap();
        let exponent = disc.centre.exponent.min(disc.radius);
        let (centre, radius) = (disc.centre.at(exponent).re, shifted(&IBig::ONE, disc.radius - exponent));
        let two = shifted(&2.into(), -2 * exponent);
        assert!((&centre - &radius).pow(2) < two && (centre + radius).pow(2) > two);
        assert!(disc.centre.im.is_zero() && disc.radius <= -5000);
        assert!(enclose(&[2, 0, 1], [1.4, 0.0], -50).is_none());
        assert!(enclose(&[1, -2, 1], [1.0, 0.0], -50).is_none());
        assert!(enclose(&[0, 3, 1], [0.0, 0.0], -50).is_some_and(|disc| disc.centre.top() < -50));
    }

    #[test]
    fn discs_that_touch_overlap() {
        let discs = [[0, 0, 2], [3, 4, 3], [3, -4, 2], [40, 0, 0], [40, 0, 0]].map(|disc| disc.map(IBig::from));
        assert_eq!(overlaps(&discs, &Context::default()), Ok(vec![true, true, false, true, true]));
    }
}
