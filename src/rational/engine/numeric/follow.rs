//! The way from a fibre to the nodes of the upper half circle, and along them: one tracker for each thread.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::approx::{Arithmetic, Complex, Real, Tracker};
use crate::cast;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::sort::Arrange;
use crate::step::counted;

/// A tracker with fewer nodes than this would spend most of its time on the walk to its start.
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
    let trackers = context.threads_for(work).min(nodes.len() / LEAST_ARC).max(1);
    // Real branch points lie on the straight way, and those of structured input on other special lines.
    let swerve = 0.1 + 0.1 * random.unit();
    // Two trackers share an arc from its two ends, and stop where they meet, so that neither waits for the other.
    let length = nodes.len().div_ceil(trackers.div_ceil(2));
    let arcs: Vec<_> = nodes.chunks(length).map(|arc| (arc, AtomicUsize::new(0))).collect();
    let done = AtomicUsize::new(0);
    let found = context.map(0..trackers.min(2 * arcs.len()), work, |index| {
        let ((arc, claimed), backwards) = (&arcs[index / 2], (start < 0.0) != (index % 2 == 1));
        let places = (0..arc.len()).map(|k| index / 2 * length + if backwards { arc.len() - 1 - k } else { k });
        let (mut tracker, mut roots) = (tracker.clone(), Vec::new());
        for place in places.take_while(|_| claimed.fetch_add(1, Relaxed) < arc.len()) {
            let angle = PI * (place as f64 + 0.5) / nodes.len() as f64;
            let way = if roots.is_empty() { walk(start, &nodes[place], angle, swerve) } else { Vec::new() };
            for point in way.iter().chain([&nodes[place]]) {
                if !tracker.move_to(point)? {
                    return Ok(None);
                }
            }
            tracker.polish()?;
            roots.push((place, tracker.roots()));
            context.progress("following roots", done.fetch_add(1, Relaxed) + 1, nodes.len())?;
        }
        context.explain(|| {
            format!("{} took {} of a root", counted(roots.len(), "node"), counted(tracker.steps(), "step"))
        });
        Ok(Some(roots))
    })?;
    let Some(found) = found.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    let mut found: Vec<_> = found.into_iter().flatten().collect();
    found.arrange_by_key(|(place, _)| *place);
    Ok(Some(found.into_iter().map(|(_, roots)| roots).collect()))
}

/// Waypoints from `start` towards `node`, which lies at `angle`.
fn walk<T: Real>(start: f64, node: &Complex<T>, angle: f64, swerve: f64) -> Vec<Complex<T>> {
    if start == 0.0 {
        return vec![node.mul(&Complex::polar(0.6, swerve, 0))];
    }
    // The origin may be a singularity of high order, so the walk keeps just inside the circle.
    let turn = if start < 0.0 { PI - angle } else { -angle };
    let legs = cast::count(turn.abs() / LEG);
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
