//! Which roots of a fibre belong to the same factor over ℂ.
//!
//! Roots that a turn of y round a circle exchanges are on one factor. The trace test then joins those orbits.

use std::f64::consts::TAU;

use dashu_int::IBig;

use crate::approx::fourier::Circle;
use crate::approx::{self, Arithmetic, Big, Complex, Curve, Double, Effort, Real, Tracker, aberth};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::numeric::TOLERANCE;
use crate::factor::numeric::trace::{self, Conditions};
use crate::factor::structure::vertex_gcd;
use crate::poly::{Poly, bivariate, univariate};

/// The good bits that the trace test gets at first.
const TRACE_BITS: f64 = 26.0;
/// The bits given up to keep the circle off the crowd of branch points, while it still encloses many.
const RADIUS_BITS: f64 = 5.0;
/// Steps allowed for each root and node.
const STEPS: usize = 100;
/// Fibres are added until their coefficients outnumber the factors by this, so that they span the field's integers.
const SPARE_COEFFICIENTS: usize = 5;
const OTHER_FIBRES: [i64; 6] = [-1, 2, -2, 3, -3, 4];

/// The roots of one fibre, factor by factor.
pub(super) struct Blocks {
    pub y: i64,
    pub roots: Vec<Vec<Complex<Big>>>,
}

/// The blocks of the fibre at y = 1 and perhaps of a few more, if there seem to be several of one size.
pub(super) fn blocks(f: &Poly, attempt: usize, random: &mut Random, context: &Context) -> Result<Option<Vec<Blocks>>> {
    let fibre = univariate::primitive(bivariate::fibre(f, 1, context)?);
    if !univariate::is_squarefree(&fibre, context)? {
        return Ok(None);
    }
    // Roots of one factor can be tied by terms as small as the coefficients are unequal.
    let wanted_bits = TRACE_BITS + (attempt * (12 + f.height())) as f64;
    let mut turn = Turn { f, fibre, wanted_bits, random, context };
    for rung in 0..4 + attempt + (f.height() / 32 + 1).ilog2() as usize {
        let precision = approx::precision(rung);
        let found = match rung {
            0 => turn.follow::<f64>(precision, false),
            1 => turn.follow::<Double>(precision, false),
            _ => turn.follow::<Big>(precision, true),
        };
        if let Some(blocks) = found? {
            let roots = &blocks[0].roots;
            context.explain(|| format!("monodromy and the trace test give {} factors", roots.len()));
            // Conjugate factors have one Newton polygon, so their number divides that of f.
            return Ok((roots.len() > 1 && vertex_gcd(f).is_multiple_of(roots.len() as u64)).then_some(blocks));
        }
    }
    Ok(None)
}

struct Turn<'a> {
    f: &'a Poly,
    fibre: Vec<IBig>,
    wanted_bits: f64,
    random: &'a mut Random,
    context: &'a Context,
}

impl Turn<'_> {
    /// A `tight` circle is a small one about the fibre, which avoids singularities and leaves all to the trace test.
    fn follow<T: Real>(&mut self, precision: usize, tight: bool) -> Result<Option<Vec<Blocks>>> {
        let (context, centre, modes) = (self.context, i64::from(tight), trace::modes(self.f));
        let mut roots = aberth::start::<T>(&self.fibre, precision);
        if !aberth::settle(&self.fibre, &mut roots, precision, context)? {
            return Ok(None);
        }
        let f = bivariate::shift(self.f, centre, context)?;
        let curve = Curve::<T>::new(&f, precision)?;
        let effort = Effort { tolerance: TOLERANCE, steps: roots.len() * STEPS * (modes + 10) };
        let place = |y: i64| Complex::from_f64((y - centre) as f64, 0.0, precision);
        let mut start = Tracker::new(&curve, place(1), &roots, effort, context)?;
        let spare = start.good_bits()? - self.wanted_bits;
        if spare < 0.0 {
            return Ok(None);
        }
        let bits = if tight { spare / 2.0 } else { RADIUS_BITS };
        let circle = Circle::<T>::new(modes, -bits * (1.0 - self.random.unit() / 8.0) / modes as f64, precision);
        let upper = circle.nodes();
        let nodes: Vec<_> = upper.iter().cloned().chain(upper.iter().rev().map(Complex::conjugate)).collect();
        let (mut tracker, mut samples) = (start.clone(), Vec::new());
        for (done, node) in nodes.iter().chain(&nodes[..1]).enumerate() {
            context.progress("following roots", done, nodes.len())?;
            if !tracker.move_to(node)? {
                return Ok(None);
            }
            tracker.polish()?;
            samples.push(tracker.roots());
        }
        let Some(orbits) = orbits(&samples[0], &samples[nodes.len()], context)? else { return Ok(None) };

        let lead: Vec<T> = bivariate::lead(&f).iter().map(|c| T::from_integer(c, 0, precision)).collect();
        let leads: Vec<_> = nodes.iter().map(|node| node.substitute(&lead)).collect();
        let mut conditions = Conditions { circle: &circle, precision, groups: &orbits, rows: Vec::new() };
        for orbit in orbits.iter().step_by(3).chain(&orbits[..1]) {
            // A point near an orbit sets it apart from the others.
            let a = samples[0][orbit[0]].add(&Complex::polar(0.1, TAU * self.random.unit(), precision));
            let traces = conditions.traces(&a, &leads, &samples, context)?;
            // The parts with real and with imaginary Fourier coefficients are each known from the upper half.
            for turn in [Complex::from_f64(0.5, 0.0, precision), Complex::from_f64(0.0, 0.5, precision)] {
                let part =
                    |(above, below): (&Complex<T>, &Complex<T>)| above.mul(&turn).add(&below.mul(&turn).conjugate());
                let pairs = traces.iter().zip(traces.iter().rev()).take(upper.len());
                let parts: Vec<Vec<_>> =
                    pairs.map(|(above, below)| above.iter().zip(below).map(part).collect()).collect();
                conditions.add(&parts, &traces, context)?;
            }
        }
        let Some(parts) = conditions.solve(context)? else { return Ok(None) };
        let mut parts: Vec<Vec<usize>> =
            parts.iter().map(|part| part.iter().flat_map(|&i| orbits[i].clone()).collect()).collect();
        parts.sort_by_key(|part| part.iter().min().copied());
        if parts.iter().any(|part| part.len() != parts[0].len()) {
            return Ok(None);
        }

        let blocks = |y: i64, roots: Vec<Complex<T>>| Blocks {
            y,
            roots: parts.iter().map(|part| part.iter().map(|&i| roots[i].to_big()).collect()).collect(),
        };
        let mut found = vec![blocks(1, start.roots())];
        for y in OTHER_FIBRES.into_iter().take(if tight { 0 } else { self.f.degrees()[1] as usize }) {
            if parts.len() == 1 || found.len() * parts[0].len() >= parts.len() + SPARE_COEFFICIENTS {
                break;
            }
            let mut tracker = start.clone();
            let detour = Complex::from_f64((1 + y) as f64 / 2.0, 0.5 + self.random.unit() / 4.0, precision);
            if tracker.move_to(&detour)? && tracker.move_to(&place(y))? && tracker.good_bits()? > TRACE_BITS / 2.0 {
                found.push(blocks(y, tracker.roots()));
            }
        }
        Ok(Some(found))
    }
}

/// The cycles of the permutation that takes the roots `before` a turn to those `after` it, if it is one.
fn orbits<T: Real>(before: &[Complex<T>], after: &[Complex<T>], context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
    let mut next = Vec::new();
    for root in after {
        context.check()?;
        let distances = before.iter().map(|other| root.sub(other).log2()).zip(0..);
        next.extend(distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1));
    }
    let (mut seen, mut orbits) = (vec![false; next.len()], Vec::new());
    for first in 0..next.len() {
        let (mut orbit, mut place) = (Vec::new(), first);
        while !std::mem::replace(&mut seen[place], true) {
            orbit.push(place);
            place = next[place];
        }
        if place != first {
            return Ok(None);
        }
        orbits.extend((!orbit.is_empty()).then_some(orbit));
    }
    Ok(Some(orbits))
}
