//! The way from a fibre to the nodes of the upper half circle, and along them: one arc for each thread.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::approx::{Arithmetic, Complex, Real, Tracker};
use crate::context::{Context, Random};
use crate::error::Result;

/// An arc with fewer nodes than this would spend most of its time on the walk to its start.
const LEAST_ARC: usize = 12;
/// The angle of one leg of the walk inside the circle.
const LEG: f64 = PI / 16.0;

/// The roots at each node, for a tracker that stands at the real point `start`; none if they are lost.
pub(super) fn round<T: Real>(
    tracker: &Tracker<T>,
    start: f64,
    nodes: &[Complex<T>],
    nanoseconds_per_node: f64,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Vec<Complex<T>>>>> {
    let work = nanoseconds_per_node * nodes.len() as f64;
    let arcs = context.threads_for(work).min(nodes.len() / LEAST_ARC).max(1);
    // Real branch points lie on the straight way, and those of structured input on other special lines.
    let swerve = 0.1 + 0.1 * random.unit();
    let done = AtomicUsize::new(0);
    let length = nodes.len().div_ceil(arcs);
    let found = context.map(nodes.chunks(length).zip((0..).step_by(length)), work, |(arc, first)| {
        let mut order: Vec<usize> = (0..arc.len()).collect();
        if start < 0.0 {
            order.reverse();
        }
        let angle = PI * ((first + order[0]) as f64 + 0.5) / nodes.len() as f64;
        let mut tracker = tracker.clone();
        for waypoint in walk(start, &arc[order[0]], angle, swerve) {
            if !tracker.move_to(&waypoint)? {
                return Ok(None);
            }
        }
        let mut roots = vec![Vec::new(); arc.len()];
        for k in order {
            if !tracker.move_to(&arc[k])? {
                return Ok(None);
            }
            tracker.polish()?;
            roots[k] = tracker.roots();
            context.progress("following roots", done.fetch_add(1, Relaxed) + 1, nodes.len())?;
        }
        context.explain(|| format!("{} nodes took {} steps of a root", arc.len(), tracker.steps()));
        Ok(Some(roots))
    })?;
    Ok(found.into_iter().collect::<Option<Vec<_>>>().map(|arcs| arcs.into_iter().flatten().collect()))
}

/// Waypoints from `start` towards `node`, which lies at `angle`.
fn walk<T: Real>(start: f64, node: &Complex<T>, angle: f64, swerve: f64) -> Vec<Complex<T>> {
    if start == 0.0 {
        return vec![node.mul(&Complex::polar(0.6, swerve, 0))];
    }
    // The origin may be a singularity of high order, so the walk keeps just inside the circle.
    let turn = if start < 0.0 { PI - angle } else { -angle };
    let legs = (turn.abs() / LEG) as usize;
    let inside = node.scale(&node.norm());
    let mut waypoints =
        vec![Complex::from_f64(start, 0.0, 0).add(node).mul(&Complex::polar(0.5, -swerve * turn.clamp(-LEG, LEG), 0))];
    if legs > 1 {
        waypoints = (0..legs)
            .map(|leg| inside.mul(&Complex::polar(1.0, turn * (1.0 - (leg as f64 + swerve) / legs as f64), 0)))
            .collect();
    }
    waypoints
}
