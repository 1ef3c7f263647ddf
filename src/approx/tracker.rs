//! Follows simple roots x of a curve f(x, y) = 0 as y moves along straight lines in the complex plane.
//!
//! All the roots take a step together, in lanes: a cubic through the last step predicts, and Halley's method
//! corrects twice. Each root is judged against its own distance to the others, and only those that fail
//! halve the step. A root can still hop to another branch, so callers verify what they make of the result.
//! Cost of a step: O(mn) for the fibre and O(m) for each root, at degrees m in x and n in y.

use fearless_simd::Simd;

use super::curve::{Fibre, Values};
use super::number::Lanes;
use super::{Arithmetic, Complex, Curve, Double, Real};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::Kernel;

/// A root changes chart when |x|² passes this; the slack keeps it from changing at every step.
const CHART_EDGE: f64 = 1.1;
/// The estimate of the nearest other root can cancel, so it is never trusted beyond this over the degree.
const WIDEST_GAP: f64 = 5.0;
/// How far, as a multiple of the tolerance, the chord may miss the mean of the velocities at its ends.
/// This test catches a hop onto a branch that crosses.
const BEND: f64 = 4.0;
/// How small, as a multiple of the tolerance, the second correction must be.
const CONTRACTION: f64 = 0.2;

/// How hard a tracker tries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The largest accepted error of a prediction, as a part of the distance to the nearest other root.
    pub tolerance: f64,
    /// The most steps, counted for each root, before the roots count as lost.
    pub steps: usize,
}

#[derive(Clone, Default)]
struct Branch<T> {
    /// Taylor coefficients in y of the root, or of its reciprocal if it is far.
    series: [Complex<T>; 4],
    far: bool,
}

impl<T: Real> Branch<T> {
    #[inline(always)]
    fn choose_chart(&mut self) {
        if self.series[0].norm().to_f64() > CHART_EDGE {
            self.invert();
        }
    }

    fn invert(&mut self) {
        let mut inverse: [Complex<T>; 4] = Default::default();
        inverse[0] = self.series[0].recip();
        for k in 1..4 {
            let sum = (1..=k).fold(Complex::default(), |sum, i| sum.add_product(&self.series[i], &inverse[k - i]));
            inverse[k] = sum.mul(&inverse[0]).neg();
        }
        *self = Self { series: inverse, far: !self.far };
    }
}

#[derive(Clone)]
pub(crate) struct Tracker<'a, T> {
    curve: &'a Curve<T>,
    context: &'a Context,
    effort: Effort,
    y: Complex<T>,
    /// The fibre at `y`, between moves.
    fibre: Fibre<T>,
    branches: Vec<Branch<T>>,
    /// A stack of sets of branches, one for each level of halving.
    pending: Vec<usize>,
    steps: usize,
}

impl<'a, T: Real> Tracker<'a, T> {
    /// Starts from approximate roots of the fibre at `y`, and refines them.
    pub fn new(
        curve: &'a Curve<T>,
        y: Complex<T>,
        roots: &[Complex<T>],
        effort: Effort,
        context: &'a Context,
    ) -> Result<Self> {
        let mut fibre = curve.empty_fibre();
        curve.fibre(context.level, &y, &mut fibre);
        let mut branches = vec![Branch::default(); roots.len()];
        for (branch, root) in branches.iter_mut().zip(roots) {
            branch.series[0] = root.clone();
            branch.choose_chart();
        }
        let mut tracker = Self { curve, context, effort, y, fibre, branches, pending: Vec::new(), steps: 0 };
        tracker.refine(true)?;
        Ok(tracker)
    }

    /// Moves in a straight line to `y`. If the roots are lost on the way it says false, and is of no further use.
    pub fn move_to(&mut self, y: &Complex<T>) -> Result<bool> {
        let from = std::mem::replace(&mut self.y, y.clone());
        self.pending.clear();
        self.pending.extend(0..self.branches.len());
        self.advance(0, &from, y, 0)
    }

    /// Moves the branches in `pending[first..]`.
    fn advance(&mut self, first: usize, from: &Complex<T>, to: &Complex<T>, depth: usize) -> Result<bool> {
        /// Steps are halved no further than this, so that the recursion stays shallow at any precision.
        const DEEPEST: usize = 200;
        let end = self.pending.len();
        // In long numbers the fibre costs as much as all the roots, however few of them need it.
        self.steps += if self.curve.precision > Double::PRECISION { self.branches.len() } else { end - first };
        if self.steps > self.effort.steps || depth > DEEPEST.min(self.curve.precision * 2 / 3) {
            return Ok(false);
        }
        self.curve.fibre(self.context.level, to, &mut self.fibre);
        let (length, batch) = (to.sub(from), self.batch());
        for start in (first..end).step_by(batch) {
            self.context.check()?;
            let roots = start..end.min(start + batch);
            T::dispatch(self.context.level, Step { tracker: self, roots, length: &length });
        }
        if self.pending.len() == end {
            return Ok(true);
        }
        let middle = from.add(to).scale(&T::from_f64(0.5, 0));
        let arrived = self.advance(end, from, &middle, depth + 1)? && self.advance(end, &middle, to, depth + 1)?;
        self.pending.truncate(end);
        Ok(arrived)
    }

    fn batch(&self) -> usize {
        let words = (self.curve.precision / 512 + 1) as f64;
        let root = 32.0 * T::NANOSECONDS * words * words * self.curve.degree as f64;
        let batch = cast::count(cost::UNCHECKED_WORK / root).clamp(1, 1 << 20);
        batch.next_multiple_of(16)
    }

    /// Brings the roots to the full precision.
    pub fn polish(&mut self) -> Result<()> {
        self.refine(false).map(|_| ())
    }

    /// Polishes, then estimates how many bits of the worst root are good, relative to its distance to the others.
    pub fn good_bits(&mut self) -> Result<f64> {
        self.polish()?;
        Ok((-self.refine(true)?).min(self.curve.precision as f64))
    }

    fn refine(&mut self, measure: bool) -> Result<f64> {
        let (batch, mut worst) = (self.batch(), f64::NEG_INFINITY);
        for first in (0..self.branches.len()).step_by(batch) {
            let roots = first..self.branches.len().min(first + batch);
            worst = worst.max(T::dispatch(self.context.level, Polish { tracker: self, roots, measure })?);
        }
        Ok(worst)
    }

    /// The roots, in the order given at the start.
    pub fn roots(&self) -> Vec<Complex<T>> {
        let root = |branch: &Branch<T>| if branch.far { branch.series[0].recip() } else { branch.series[0].clone() };
        self.branches.iter().map(root).collect()
    }

    /// The steps taken so far, counted for each root.
    pub fn steps(&self) -> usize {
        self.steps
    }
}

#[inline(always)]
fn constant<S: Simd, T: Real>(simd: S, value: f64) -> T::Lanes<S> {
    Lanes::splat(simd, &T::from_f64(value, 0))
}

/// One step of Halley's method.
struct Halley<L> {
    correction: Complex<L>,
    /// Half of f″/f′: the sum of the reciprocal distances to the other roots.
    aberth_sum: Complex<L>,
    /// One over the square of the estimated distance to the nearest other root.
    crowding: L,
    /// The square of Newton's correction over that distance.
    error: L,
}

#[inline(always)]
fn halley<S: Simd, T: Real>(simd: S, tracker: &Tracker<T>, x: &Complex<T::Lanes<S>>, far: u32) -> Halley<T::Lanes<S>> {
    let Values { value, derivative, third } = tracker.fibre.evaluate::<S, _, false>(simd, x, far, tracker.context);
    let inverse = derivative.recip();
    let (newton, aberth_sum) = (value.mul(&inverse), third.mul(&inverse));
    let crowding = aberth_sum.norm().add(&constant::<S, T>(simd, (tracker.curve.degree as f64 / WIDEST_GAP).powi(2)));
    let product = newton.mul(&aberth_sum);
    let damping = Complex { re: constant::<S, T>(simd, 1.0).sub(&product.re), im: product.im.neg() };
    Halley { correction: newton.mul(&damping.recip()), error: newton.norm().mul(&crowding), aberth_sum, crowding }
}

/// Steps the branches `pending[roots]` by `length`, and pushes those that fail onto `pending`.
struct Step<'a, 'b, T> {
    tracker: &'a mut Tracker<'b, T>,
    roots: std::ops::Range<usize>,
    length: &'a Complex<T>,
}

impl<T: Real> Kernel for Step<'_, '_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (tracker, lanes) = (self.tracker, T::Lanes::<S>::LEN);
        let length = Complex::<T::Lanes<S>>::splat(simd, self.length);
        let per_length = length.recip();
        let tolerance = tracker.effort.tolerance;
        for first in self.roots.clone().step_by(lanes) {
            let count = lanes.min(self.roots.end - first);
            let chosen: [&Branch<T>; 16] = std::array::from_fn(|lane| {
                &tracker.branches[tracker.pending[first + lane.min(lanes - 1).min(count - 1)]]
            });
            let far = (0..lanes).fold(0, |far, lane| far | u32::from(chosen[lane].far) << lane);
            let old_x = Complex::<T::Lanes<S>>::gather(simd, |lane| &chosen[lane].series[0]);
            let old_velocity = Complex::gather(simd, |lane| &chosen[lane].series[1]);
            let cubic = Complex::gather(simd, |lane| &chosen[lane].series[3]);
            let rise = Complex::gather(simd, |lane| &chosen[lane].series[2]).add_product(&cubic, &length);
            let guess = old_x.add_product(&old_velocity.add_product(&rise, &length), &length);

            let Halley { correction, aberth_sum, crowding, error } = halley(simd, tracker, &guess, far);
            let mut accepted = error.below(&constant::<S, T>(simd, tolerance.powi(2)));
            if accepted != 0 {
                let x = guess.sub(&correction);
                let Values { value, derivative, third } =
                    tracker.fibre.evaluate::<S, _, true>(simd, &x, far, tracker.context);
                let inverse = derivative.recip();
                let (newton, velocity) = (value.mul(&inverse), third.mul(&inverse).neg());
                let x = x.sub(&newton.add_product(&newton.mul(&newton), &aberth_sum));
                let chord = x.sub(&old_x).mul(&per_length);
                let ahead = velocity.sub(&chord);
                let bend = ahead.add(&old_velocity.sub(&chord));
                let bend_limit = constant::<S, T>(simd, (BEND * tolerance).powi(2));
                accepted &= bend.mul(&length).norm().mul(&crowding).below(&bend_limit);
                accepted &=
                    newton.norm().mul(&crowding).below(&constant::<S, T>(simd, (CONTRACTION * tolerance).powi(2)));
                let series = [x, velocity, bend.add(&ahead).mul(&per_length), bend.mul(&per_length).mul(&per_length)];
                for lane in (0..count).filter(|lane| accepted >> lane & 1 == 1) {
                    let branch = &mut tracker.branches[tracker.pending[first + lane]];
                    for (kept, found) in branch.series.iter_mut().zip(&series) {
                        *kept = found.lane(simd, lane);
                    }
                    branch.choose_chart();
                }
            }
            for lane in (0..count).filter(|lane| accepted >> lane & 1 == 0) {
                tracker.pending.push(tracker.pending[first + lane]);
            }
        }
    }
}

/// Repeats Halley's method until it has converged or stalls. With `measure` it also renews the velocities, and
/// gives the logarithm of the worst relative error that it met at first.
struct Polish<'a, 'b, T> {
    tracker: &'a mut Tracker<'b, T>,
    roots: std::ops::Range<usize>,
    measure: bool,
}

impl<T: Real> Kernel for Polish<'_, '_, T> {
    type Output = Result<f64>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<f64> {
        let (tracker, lanes) = (self.tracker, T::Lanes::<S>::LEN);
        // The method triples the good bits, so a third of them before the last step is enough.
        let enough = T::from_integer(&1.into(), -2 * (tracker.curve.precision.narrow::<i64>() / 3 + 2), 0);
        let enough = T::Lanes::<S>::splat(simd, &enough);
        let mut worst = f64::NEG_INFINITY;
        for first in self.roots.clone().step_by(lanes) {
            let count = lanes.min(self.roots.end - first);
            let chosen = &tracker.branches[first..first + count];
            let far = (0..lanes).fold(0, |far, lane| far | u32::from(chosen[lane.min(count - 1)].far) << lane);
            let mut x = Complex::<T::Lanes<S>>::gather(simd, |lane| &chosen[lane.min(count - 1)].series[0]);
            let mut progress: Option<T::Lanes<S>> = None;
            let mut unfinished = u32::MAX;
            while unfinished != 0 {
                tracker.context.check()?;
                let Halley { correction, error, .. } = halley(simd, tracker, &x, far);
                x = x.sub(&correction);
                unfinished &= enough.below(&error);
                match &progress {
                    Some(needed) => unfinished &= error.below(needed),
                    None if self.measure => {
                        let sizes = (0..count).map(|lane| error.lane(lane).log2() / 2.0);
                        worst = sizes.fold(worst, |worst, size| if size.is_nan() { 0.0 } else { worst.max(size) });
                    }
                    None => {}
                }
                progress = Some(error.mul(&constant::<S, T>(simd, 1.0 / 16.0)));
            }
            if self.measure {
                let Values { derivative, third, .. } =
                    tracker.fibre.evaluate::<S, _, true>(simd, &x, far, tracker.context);
                let velocity = third.mul(&derivative.recip()).neg();
                for lane in 0..count {
                    tracker.branches[first + lane].series[1] = velocity.lane(simd, lane);
                }
            }
            for lane in 0..count {
                tracker.branches[first + lane].series[0] = x.lane(simd, lane);
            }
        }
        Ok(worst)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::approx::Big;
    use crate::poly::Poly;

    const EFFORT: Effort = Effort { tolerance: 0.1, steps: 1000 };

    fn curve<T: Real>(terms: &[([u32; 2], i32)], precision: usize) -> Curve<T> {
        let exponents = terms.iter().flat_map(|term| term.0).collect();
        Curve::new(&Poly::from_terms(2, exponents, terms.iter().map(|term| term.1.into()).collect()), precision)
            .unwrap()
    }

    fn turn_swaps_square_roots<T: Real>(precision: usize, context: &Context) {
        let curve = curve::<T>(&[([2, 0], 1), ([0, 1], -4)], precision);
        let (one, two) = (Complex::from_f64(1.0, 0.0, precision), Complex::from_f64(2.0, 0.0, precision));
        let mut tracker = Tracker::new(&curve, one.clone(), &[two.clone(), two.neg()], EFFORT, context).unwrap();
        for y in [Complex::polar(1.0, TAU / 3.0, precision), Complex::polar(1.0, -TAU / 3.0, precision), one] {
            assert_eq!(tracker.move_to(&y), Ok(true));
        }
        tracker.polish().unwrap();
        assert!(tracker.roots()[1].sub(&two).log2() < 5.0 - precision as f64);
        assert!(tracker.steps() < 60, "{} steps", tracker.steps());
    }

    #[test]
    fn a_turn_round_a_branch_point_swaps_the_roots_at_every_level_and_precision() {
        for level in crate::simd::levels() {
            let mut context = Context::default();
            context.level = level;
            turn_swaps_square_roots::<f64>(53, &context);
            turn_swaps_square_roots::<Double>(Double::PRECISION, &context);
            turn_swaps_square_roots::<Big>(700, &context);
        }
    }

    #[test]
    fn a_root_passes_through_infinity_but_not_through_a_branch_point() {
        let (context, at) = (Context::default(), |re| Complex::from_f64(re, 0.0, 53));
        let hyperbola = curve::<f64>(&[([1, 1], 1), ([0, 0], -1)], 53);
        let mut tracker = Tracker::new(&hyperbola, at(2.0), &[at(0.5)], EFFORT, &context).unwrap();
        assert_eq!(tracker.move_to(&at(-2.0)), Ok(true));
        assert!((tracker.roots()[0].re + 0.5).abs() < 1e-6);
        let parabola = curve::<f64>(&[([2, 0], 1), ([0, 1], -1)], 53);
        let mut tracker = Tracker::new(&parabola, at(1.0), &[at(1.0)], EFFORT, &context).unwrap();
        assert_eq!(tracker.move_to(&at(-1.0)), Ok(false));
    }
}
