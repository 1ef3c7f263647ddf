//! The numeric engine: follow the roots of a fibre's factors round a circle, and interpolate by Fourier transform.
//!
//! The precision climbs a ladder of double, double-double and arbitrary precision, and the second rung starts
//! from the roots of the first. Precision to spare is spent on a smaller circle, where the roots move less.
//! From the third rung on the circle is centred on the fibre and shrinks as the precision grows, so that in the
//! end it holds no singularity, however close the roots lie. Cost: O(m²n + mn²) at a fixed precision.

mod follow;
mod samples;
pub(crate) mod trace;

use std::fmt;

use self::samples::Samples;
use super::split::{Multiplier, Split};
use crate::approx::fourier::Circle;
use crate::approx::{self, Big, Complex, Curve, DOUBLE_PRECISION, Double, Effort, Real, Tracker, aberth};
use crate::context::Context;
use crate::error::Result;
use crate::poly::bivariate;
use crate::step::counted;
use crate::{Method, integer, isolation, limits};

const FIRST_BIG_PRECISION: usize = approx::precision(2);
/// Bits kept in hand, since the roots are worse conditioned at some nodes than at the fibre.
const SAFETY_BITS: f64 = 7.0;
/// With fewer bits to spare than this, the circle runs through the crowd of branch points near |y| = 1.
const LEAST_SPARE_BITS: f64 = 1.0;
/// The largest error of a prediction, as a part of the distance to the nearest other root.
pub(crate) const TOLERANCE: f64 = 0.12;
/// Steps allowed for each root and node: when another engine stands by, when none does, and on a tight circle.
const BRIEF_STEPS: usize = 16;
const PATIENT_STEPS: usize = 100;
const TIGHT_STEPS: usize = 6;
/// The walk from the fibre to the circle is allowed as many steps as this many nodes.
const WALK_NODES: usize = 12;

/// Takes the factors that doubles resolve, and gives up at the first sign that they will not.
pub(crate) fn try_doubles(split: &mut Split, context: &Context) -> Result<()> {
    let mut ladder = Ladder::new(split, 0, BRIEF_STEPS, context);
    ladder.attempt::<f64>(DOUBLE_PRECISION, Goal::Groups).map(|_| ())
}

/// Takes factors until the rest is irreducible or a fresh fibre would serve better than more precision.
pub(crate) fn extend(split: &mut Split, round: usize, context: &Context) -> Result<()> {
    let mut ladder = Ladder::new(split, round, PATIENT_STEPS, context);
    // Each return to a polynomial allows one more rung, so that neither more precision nor fresh fibres starve.
    let mut failures = 0;
    for rung in 0.. {
        let precision = approx::precision(rung);
        let outcome = match rung {
            0 => ladder.climb::<f64>(precision),
            1 => ladder.climb::<Double>(precision),
            _ => ladder.climb::<Big>(precision),
        };
        match outcome? {
            Outcome::Settled => break,
            Outcome::Refused if failures > round + 1 => break,
            Outcome::Refused => failures += 1,
            Outcome::Imprecise => {}
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Each group is taken for a factor, and the largest is left to division.
    Groups,
    /// The trace test finds which groups belong together.
    Merge,
}

#[derive(PartialEq)]
enum Outcome {
    /// This fibre has given all that it can.
    Settled,
    /// The roots went round, but what they gave was not a factor.
    Refused,
    /// The precision is visibly too low.
    Imprecise,
}

struct Ladder<'a, 'b> {
    split: &'a mut Split<'b>,
    round: usize,
    steps: usize,
    /// For each group, its roots from the last rung that failed.
    guesses: Vec<Vec<Complex<Big>>>,
    context: &'a Context,
}

impl<'a, 'b> Ladder<'a, 'b> {
    fn new(split: &'a mut Split<'b>, round: usize, steps: usize, context: &'a Context) -> Self {
        Self { guesses: vec![Vec::new(); split.left().last().map_or(0, |last| last + 1)], split, round, steps, context }
    }

    fn climb<T: Real>(&mut self, precision: usize) -> Result<Outcome> {
        limits::check_memory(precision as f64 * self.split.rest().len() as f64, "the working precision")?;
        match self.attempt::<T>(precision, Goal::Groups)? {
            Outcome::Refused => self.attempt::<T>(precision, Goal::Merge),
            outcome => Ok(outcome),
        }
    }

    fn attempt<T: Real>(&mut self, precision: usize, goal: Goal) -> Result<Outcome> {
        let (context, left) = (self.context, self.split.left().to_vec());
        let groups = &left[..left.len() - usize::from(goal == Goal::Groups)];
        let mut parts: Vec<Vec<usize>> = groups.iter().map(|&group| vec![group]).collect();
        let mut multipliers = self.split.multipliers(&parts);
        let (size, modes) = self.demands(goal, groups, &multipliers);
        // Rounding errors average out over the nodes.
        let slack = (modes as f64).log2() - size - SAFETY_BITS;
        if precision as f64 + slack < LEAST_SPARE_BITS {
            context.explain(|| format!("{precision} bits are too few for coefficients of about {size:.0} bits"));
            return Ok(Outcome::Imprecise);
        }

        let Some(roots) = self.find_roots::<T>(groups, precision)? else { return Ok(Outcome::Imprecise) };
        let centre = if precision >= FIRST_BIG_PRECISION { self.split.y() } else { 0 };
        let shifted = if centre == 0 { None } else { Some(bivariate::shift(self.split.rest(), centre, context)?) };
        let curve = Curve::<T>::new(shifted.as_ref().unwrap_or(self.split.rest()), precision)?;
        let start = (self.split.y() - centre) as f64;
        // A circle that shrinks with the precision makes the next rung cheaper than patience.
        let steps = if precision >= FIRST_BIG_PRECISION { TIGHT_STEPS } else { self.steps };
        let effort =
            Effort { tolerance: TOLERANCE, steps: (roots.len() * steps).saturating_mul(modes / 2 + WALK_NODES) };
        let mut tracker = Tracker::new(&curve, Complex::from_f64(start, 0.0, precision), &roots, effort, context)?;
        let spare = (tracker.good_bits()? + slack).min(precision as f64 / 2.0);
        if spare < LEAST_SPARE_BITS {
            self.hand_on(groups, &roots, format_args!("the roots are too ill-conditioned for {precision} bits"));
            return Ok(Outcome::Imprecise);
        }

        let mut random = context.random((self.round + precision) as u64);
        let log_radius = -spare * (1.0 - random.unit() / 16.0) / modes as f64;
        let circle = Circle::<T>::new(modes, log_radius, precision);
        context.explain(|| {
            let (roots, nodes) = (counted(roots.len(), "root"), counted(circle.modes() / 2, "node"));
            format!("following {roots} to {nodes} on |y - {centre}| = 2^{log_radius:.4}, with {precision} bits")
        });
        let work = 3.0 * curve.step_nanoseconds(roots.len());
        let Some(samples) = follow::round(&tracker, start, &circle.nodes(), work, &mut random, context)? else {
            self.hand_on(groups, &roots, format_args!("the roots were lost on the way"));
            return Ok(Outcome::Imprecise);
        };
        let samples = Samples { circle, centre, precision, groups, degrees: self.split.degrees(), roots: samples };

        if goal == Goal::Merge {
            let Some(merged) = samples.partition(self.split.rest(), &mut random, context)? else {
                return Ok(Outcome::Refused);
            };
            context.explain(|| format!("the trace test joins the groups as {merged:?}"));
            parts = merged;
            parts.pop();
            multipliers = self.split.multipliers(&parts);
        }
        let mut guesses = Vec::new();
        for (part, multiplier) in parts.iter().zip(&multipliers) {
            if let Some(guess) = samples.interpolate(part, multiplier, context)?.filter(|guess| !guess.is_zero()) {
                guesses.push((bivariate::primitive_in_x(guess, context)?, part.clone()));
            }
        }
        let taken = self.split.offer(guesses, context)?;
        if taken > 0 {
            context.credit(Method::Numeric);
        }
        if taken == parts.len() {
            return Ok(Outcome::Settled);
        }
        self.hand_on(groups, &roots, format_args!("not every guess was a factor"));
        Ok(Outcome::Refused)
    }

    /// The bits in the largest value that is to be interpolated, and the Fourier modes that are needed.
    fn demands(&self, goal: Goal, groups: &[usize], multipliers: &[Multiplier]) -> (f64, usize) {
        if goal == Goal::Merge {
            return (self.split.rest().height() as f64, trace::modes(self.split.rest()));
        }
        let sizes = groups.iter().zip(multipliers).map(|(&group, multiplier)| self.size(group, multiplier));
        let degree = multipliers.iter().map(|multiplier| multiplier.degrees[1]).max().unwrap_or(0);
        (sizes.fold(0.0, f64::max), degree + 1)
    }

    /// An estimate of the bits in the values that a group's factor, times its multiplier, takes on the unit torus.
    fn size(&self, group: usize, multiplier: &Multiplier) -> f64 {
        let (group, rest) = (self.split.group(group), self.split.rest());
        let spread = ((multiplier.degrees[0] + 1) as f64 * (multiplier.degrees[1] + 1) as f64).log2() / 2.0;
        let height = integer::height(group) as f64;
        let excess =
            (integer::height(&multiplier.lead) as f64 - group.last().map_or(0.0, integer::log2)).clamp(0.0, f64::MAX);
        let from_fibre = height - multiplier.degrees[1] as f64 * (self.split.y().abs().max(1) as f64).log2();
        let share = rest.height() as f64 * multiplier.degrees[0] as f64 / f64::from(rest.exponents(0)[0]);
        (from_fibre + excess + spread).max(share)
    }

    /// The roots of the groups, one after another, if this precision tells them apart.
    fn find_roots<T: Real>(&mut self, groups: &[usize], precision: usize) -> Result<Option<Vec<Complex<T>>>> {
        let (mut all, mut settled) = (Vec::new(), true);
        for &group in groups {
            let f = self.split.group(group);
            if T::IS_LONG {
                all.extend(Complex::all_from_big(&isolation::all_roots(f, precision, self.context)?, precision));
                continue;
            }
            let mut roots = Complex::all_from_big(&self.guesses[group], precision);
            if roots.is_empty() || !aberth::settle(f, &mut roots, precision, self.context)? {
                roots = aberth::start(f, precision);
                settled &= aberth::settle(f, &mut roots, precision, self.context)?;
            }
            all.extend(roots);
        }
        if !settled {
            self.hand_on(groups, &all, format_args!("{precision} bits do not separate the roots of the fibre"));
        }
        Ok(settled.then_some(all))
    }

    /// Says why this rung has failed, and keeps its roots for the next, unless some have overflowed.
    fn hand_on<T: Real>(&mut self, groups: &[usize], mut roots: &[Complex<T>], reason: fmt::Arguments) {
        self.context.explain(|| reason.to_string());
        for &group in groups {
            let own;
            (own, roots) = roots.split_at(self.split.group(group).len() - 1);
            let usable = self.steps == PATIENT_STEPS && own.iter().all(|root| root.log2().is_finite());
            self.guesses[group] = if usable { own.iter().map(Complex::to_big).collect() } else { Vec::new() };
        }
    }
}
