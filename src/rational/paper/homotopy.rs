//! The paper's three homotopies, as one: a curve G(z, s) = 0 over the integers, with s going from 1 to 0.
//!
//! Each has the form t·A + γ(1 − t)·B = 0 for real t. Dividing by t + γ(1 − t) moves the random γ out of the
//! coefficients and into the path: s = γ(1 − t)/(t + γ(1 − t)) runs along a circular arc, which misses the
//! singular points. The tracker follows chords of that arc.

use crate::approx::{Arithmetic, Big, Complex, Curve, Double, Effort, Real, Tracker, precision};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::Poly;

const CHORDS: usize = 8;
/// The range of γ's angle, on either side: near 0 the arc meets real singular points, and near π it is very long.
const ANGLES: [f64; 2] = [0.3, 2.2];
/// Near its end s shrinks by this many bits a move, since roots that lie close or far out part only there.
const APPROACH_BITS: usize = 16;
/// The good bits that a root needs at either end, for Newton's method to keep to it.
const GOOD_BITS: f64 = 12.0;
/// Steps allowed for each root, and more for each bit of precision if roots crowd at the end.
const STEPS: usize = 500;
const STEPS_PER_BIT: usize = 12;

/// The first rung with at least this many bits.
pub(super) fn rung_for(bits: usize) -> usize {
    (0..).take_while(|&rung| precision(rung) < bits).count()
}

/// What the paths meet at s = 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// A random fibre.
    Generic,
    /// Simple roots that may lie arbitrarily close.
    Crowded,
    /// Repeated roots, so that the paths must stop just short.
    Singular,
}

/// One journey from s = 1 to s = 0.
pub(super) struct Homotopy<'a> {
    curve: &'a Poly,
    gamma: Complex<f64>,
    rung: usize,
    end: End,
}

impl<'a> Homotopy<'a> {
    pub fn new(curve: &'a Poly, end: End, rung: usize, random: &mut Random) -> Self {
        let angle = (ANGLES[0] + (ANGLES[1] - ANGLES[0]) * random.unit()) * random.nonzero(1) as f64;
        Self { curve, gamma: Complex::polar(1.0, angle, 0), rung, end }
    }

    /// Where the roots at s = 1 end; none if this precision loses one.
    pub fn follow(&self, roots: &[Complex<Big>], context: &Context) -> Result<Option<Vec<Complex<Big>>>> {
        match self.rung {
            0 => self.spread::<f64>(roots, context),
            1 => self.spread::<Double>(roots, context),
            _ => self.spread::<Big>(roots, context),
        }
    }

    fn spread<T: Real>(&self, roots: &[Complex<Big>], context: &Context) -> Result<Option<Vec<Complex<Big>>>> {
        let curve = Curve::<T>::new(self.curve, precision(self.rung))?;
        let work = 100.0 * curve.step_nanoseconds(roots.len());
        let shares = roots.chunks(roots.len().div_ceil(context.threads_for(work)));
        let ends = context.map(shares, work, |share| self.track(&curve, share, context))?;
        Ok(ends.into_iter().collect::<Option<Vec<_>>>().map(|ends| ends.concat()))
    }

    fn track<T: Real>(
        &self,
        curve: &Curve<T>,
        roots: &[Complex<Big>],
        context: &Context,
    ) -> Result<Option<Vec<Complex<Big>>>> {
        let precision = precision(self.rung);
        let roots = Complex::all_from_big(roots, precision);
        let steps =
            roots.len().saturating_mul(STEPS + precision * if self.end == End::Generic { 1 } else { STEPS_PER_BIT });
        let effort = Effort { tolerance: 0.1 / (1 + self.rung) as f64, steps };
        let mut tracker = Tracker::new(curve, Complex::from_f64(1.0, 0.0, precision), &roots, effort, context)?;
        if tracker.good_bits()? < GOOD_BITS {
            return Ok(None);
        }
        let on_arc = |chord: usize| {
            let t = chord as f64 / CHORDS as f64;
            let start = self.gamma.scale(&(1.0 - t));
            let s = start.mul(&start.add(&Complex::real(t)).recip());
            Complex::<T>::from_f64(s.re, s.im, precision)
        };
        let moves = if self.end == End::Singular { self.rung } else { precision * 2 / 3 / APPROACH_BITS };
        let nearer = |k: usize| T::from_integer(&1.into(), -(k * APPROACH_BITS).narrow::<i64>(), precision);
        let approach = (1..=moves).map(|k| on_arc(CHORDS - 1).scale(&nearer(k)));
        let end = (self.end != End::Singular).then(|| Complex::from_f64(0.0, 0.0, precision));
        for s in (1..CHORDS).map(on_arc).chain(approach).chain(end) {
            if !tracker.move_to(&s)? {
                return Ok(None);
            }
        }
        Ok((tracker.good_bits()? >= GOOD_BITS).then(|| tracker.roots().iter().map(Complex::to_big).collect()))
    }
}
