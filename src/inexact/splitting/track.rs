//! The roots x of a plane section, followed as y goes once round a circle. Cost: the cube of the degree.
//!
//! Noise turns each crossing of two factors into two branch points, about its square root apart. A tracker that kept to
//! the curve would turn the corner between them, from one factor to the other. So a root is recognised after a step by
//! its velocity as well as its place, and steps stay long enough to go straight over.

use std::f64::consts::TAU;

use super::trace::{Circle, Loop};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::sparse::{Sparse, powers};
use crate::inexact::numerics::{Complex, ZERO, zeros};
use crate::limits;

/// The shortest step, in nodes.
const SHORTEST: f64 = 1.0 / 128.0;
/// A root is recognised if its squared distance from where it was expected is this share of any other's.
const MARGIN: f64 = 0.2;
/// How far roots settle on the way and at a node, and the sweeps that they may take.
const SETTLED: [f64; 2] = [3e-2, 1e-5];
const SWEEPS: usize = 12;
/// A root is blurred if the noise can move it by this share of its distance to the others.
const BLURRED: f64 = 0.01;
/// The loop is given up after more doubtful steps than this, for each node.
const MOST_DOUBTS: usize = 2;

/// Refuses a section whose roots at all the nodes would pass the memory limit.
pub(super) fn check(f: &Sparse, x: usize, y: usize) -> Result<()> {
    let cells = (f64::from(f.degree(Some(x))) + 1.0) * (4.0 * f64::from(f.degree(Some(y))) + 4.0);
    limits::check_memory(cells * (200 + 12 * f.arity) as f64, "the paths of the roots")
}

/// A root and its velocity, as x and as 1/x.
#[derive(Clone, Copy)]
struct Moving([(Complex, Complex); 2]);

impl Moving {
    fn root(&self) -> Complex {
        self.0[0].0
    }

    /// The chart in which it is in the unit disc.
    fn chart(&self) -> usize {
        usize::from(self.root().norm_sqr() > 1.0)
    }

    /// Where it is expected after `time`.
    fn expected(&self, time: f64) -> Complex {
        let (place, velocity) = self.0[self.chart()];
        if self.chart() == 0 { place + velocity * time } else { (place + velocity * time).inv() }
    }
}

struct PlaneSection<'a> {
    /// By the power of x, and then of y.
    rows: Vec<Vec<Complex>>,
    circle: Circle,
    noise: f64,
    context: &'a Context,
}

impl PlaneSection<'_> {
    /// The polynomial in x at a place on the circle, and its rate of change for each node.
    fn line(&self, place: f64) -> (Vec<Complex>, Vec<Complex>) {
        let powers = powers(self.circle.point(place), self.circle.degree);
        let speed = Complex::I * (TAU / self.circle.nodes as f64);
        let row = |row: &Vec<Complex>| {
            // The second sum is of the partial sums from the top, which weighs each term by its power.
            let (mut sum, mut weighted) = (ZERO, ZERO);
            for (c, power) in row.iter().zip(&powers).rev() {
                weighted += sum;
                sum += c * power;
            }
            (sum, weighted * speed)
        };
        self.rows.iter().map(row).unzip()
    }

    /// The roots with their velocities, and whether the noise leaves them all sharp.
    fn motion(&self, (line, change): &(Vec<Complex>, Vec<Complex>), roots: &[Complex]) -> (Vec<Moving>, bool) {
        let [own, changes] = [line, change].map(|f| zeros::evaluate(f, roots, self.context));
        let mut is_sharp = true;
        let mut moving = Vec::with_capacity(roots.len());
        for (((root, own), change), crowding) in
            roots.iter().zip(own).zip(changes).zip(zeros::crowding(roots, self.context))
        {
            let (velocity, inverse) = (-change.value / own.derivative, root.inv());
            is_sharp &= self.noise.powi(2) * crowding < BLURRED.powi(2) * own.derivative.norm_sqr();
            moving.push(Moving([(*root, velocity), (inverse, -velocity * inverse * inverse)]));
        }
        (moving, is_sharp)
    }
}

/// For each root of `before`, its place in `after`, and whether none of those is in doubt.
fn recognise(before: &[Moving], after: &[Moving], time: f64) -> (Vec<usize>, bool) {
    let (mut is_taken, mut is_sure) = (vec![false; after.len()], true);
    let mut found = Vec::with_capacity(before.len());
    for (own, old) in before.iter().enumerate() {
        let (chart, (place, velocity)) = (old.chart(), old.0[old.chart()]);
        let expected = place + velocity * time;
        let (mut nearest, mut least, mut rival) = (None, f64::INFINITY, f64::INFINITY);
        for index in (own..after.len()).chain(0..own) {
            let new = after[index].0[chart];
            let miss = (new.0 - expected).norm_sqr() + (new.1 - velocity).norm_sqr() * (time * time / 4.0);
            if !is_taken[index] && (miss < least || nearest.is_none()) {
                (nearest, least, rival) = (Some(index), miss, rival.min(least));
            } else if miss < rival {
                rival = miss;
            }
        }
        is_sure &= least < MARGIN * rival;
        found.extend(nearest.inspect(|&index| is_taken[index] = true));
    }
    (found, is_sure)
}

/// The loop of the roots, and whether `noise` of this size cannot have confused them. None if they are lost.
pub(super) fn roots(
    f: &Sparse,
    x: usize,
    circle: Circle,
    noise: f64,
    context: &Context,
) -> Result<Option<(Loop, bool)>> {
    let mut rows = vec![Vec::new(); f.degree(Some(x)) as usize + 1];
    for (e, c) in f.terms() {
        let (row, power) = (&mut rows[e[x] as usize], e[circle.variable] as usize);
        row.resize(row.len().max(power + 1), ZERO);
        row[power] = c;
    }
    let curve = PlaneSection { rows, circle, noise: noise + f64::EPSILON, context };
    let (mut line, mut place, mut step, mut steps, mut doubts) = (curve.line(0.0), 0.0, 0.5f64, 0, 0);
    let (first, mut is_sharp) = curve.motion(&line, &zeros::all(&line.0, context)?);
    let (mut moving, mut sections, mut pieces) = (first.clone(), Vec::new(), Vec::new());
    for node in 1..=circle.nodes {
        context.progress("following roots", node, circle.nodes)?;
        sections.push(Sparse::from_dense(f.arity, x, line.0.clone()));
        pieces.push(moving.iter().map(|root| Sparse::with_root(f.arity, x, root.root())).collect());
        while place < node as f64 {
            let left = node as f64 - place;
            let (is_last, time) = (step >= left, left / (left / step).ceil());
            let next = if is_last { node as f64 } else { place + time };
            line = curve.line(next);
            let mut roots: Vec<Complex> = moving.iter().map(|root| root.expected(time)).collect();
            let is_settled = zeros::settle(&line.0, &mut roots, SETTLED[usize::from(is_last)], SWEEPS, context)?;
            let (after, are_sharp) = curve.motion(&line, &roots);
            let (order, is_sure) = recognise(&moving, &after, time);
            steps += 1;
            if !(is_settled && is_sure) && time > SHORTEST {
                step = time / 2.0;
                continue;
            }
            doubts += usize::from(!(is_settled && is_sure));
            if doubts > MOST_DOUBTS * circle.nodes || !roots.iter().all(|root| root.is_finite()) {
                context.explain(|| format!("the roots are lost after {steps} steps"));
                return Ok(None);
            }
            is_sharp &= are_sharp && is_settled;
            (moving, place, step) =
                (order.into_iter().map(|index| after[index]).collect(), next, (1.25 * step).min(1.0));
        }
    }
    context.explain(|| format!("{} roots followed round a circle in {steps} steps", first.len()));
    let (successors, _) = recognise(&moving, &first, 0.0);
    Ok(Some((Loop { circle, sections, pieces, powers: vec![1; first.len()], successors }, is_sharp)))
}
