//! The search for a way to write a lattice polygon as a Minkowski sum of two others.
//!
//! A summand takes a whole number of the steps of each edge, and they must close up. The two longest edges that are
//! not parallel are solved for, and the others are enumerated.

use super::polygon::{Point, cross, difference};
use crate::cast::Narrow;
use crate::integer;

/// The most ways of dividing the edges that one search tries.
const MOST_DIVISIONS: usize = 1 << 16;

/// An edge, as the equal steps that two summands can share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub length: i64,
    pub step: Point,
    /// A summand that takes a step must reach this far behind it, as measured by cross products with the step.
    pub least_depth: i128,
}

impl Edge {
    /// In primitive steps, which any summand may take.
    pub fn between(from: Point, to: Point) -> Self {
        let whole = difference(to, from);
        let length: i64 = integer::gcd(whole[0].unsigned_abs(), whole[1].unsigned_abs()).narrow();
        Self { length, step: whole.map(|e| e / length), least_depth: 0 }
    }

    /// The same edge as a single step, so that one summand must take it all.
    pub fn undivided(self) -> Self {
        let Self { length, step, least_depth } = self;
        Self { length: 1, step: step.map(|e| e * length), least_depth: least_depth * i128::from(length) }
    }
}

/// Whether it is proved, within about `budget` operations, that two summands cannot share the `edges` of a polygon.
pub(super) fn has_no_summand(mut edges: Vec<Edge>, budget: usize) -> bool {
    let common = edges.iter().fold(0, |common, edge| integer::gcd(common, edge.length.unsigned_abs()));
    if common != 1 || edges.len() <= 3 {
        return common == 1;
    }
    edges.sort_unstable();
    let last = edges.len() - 1;
    let Some(second) = edges.iter().rposition(|edge| cross(edges[last].step, edge.step) != 0) else { return false };
    edges[second..last].rotate_left(1);
    let (enumerated, [b, a]) = (&edges[..last - 1], [edges[last - 1], edges[last]]);
    let choices = |edge: &Edge| (edge.length + 1).try_into().unwrap_or(usize::MAX);
    let divisions = enumerated.iter().map(choices).fold(1, usize::saturating_mul);
    if divisions > budget.min(MOST_DIVISIONS) {
        return false;
    }
    // With the area cleared, `sum` holds how many steps of `b` and of `a` close up the steps taken.
    let area = cross(a.step, b.step).abs();
    let sign = cross(a.step, b.step).signum();
    let share = |edge: &Edge| [sign * cross(edge.step, a.step), sign * cross(b.step, edge.step)];
    let shares: Vec<[i128; 2]> = enumerated.iter().map(share).collect();
    let mut taken = vec![0; edges.len()];
    let mut sum = [0i128; 2];
    // The first and last divisions close up only as the point and the whole polygon.
    for _ in 2..divisions {
        for ((taken, share), edge) in taken.iter_mut().zip(&shares).zip(enumerated) {
            let change = if *taken == edge.length { -edge.length } else { 1 };
            *taken += change;
            sum = [sum[0] + i128::from(change) * share[0], sum[1] + i128::from(change) * share[1]];
            if change == 1 {
                break;
            }
        }
        // An edge is its length times its step, so this product is a cross product of coordinates.
        let fits = |sum: i128, edge: Edge| (0..=area * i128::from(edge.length)).contains(&sum);
        if fits(sum[0], b) && fits(sum[1], a) && sum[0] % area == 0 && sum[1] % area == 0 {
            taken[last - 1..].copy_from_slice(&sum.map(|sum| (sum / area).narrow()));
            let left: Vec<i64> = edges.iter().zip(&taken).map(|(edge, taken)| edge.length - taken).collect();
            if is_deep_enough(&edges, &taken) && is_deep_enough(&edges, &left) {
                return false;
            }
        }
    }
    true
}

/// Whether the summand that has `taken` so many steps of each of the `edges` has the depths that those demand.
fn is_deep_enough(edges: &[Edge], taken: &[i64]) -> bool {
    let sides = || edges.iter().zip(taken).filter(|(_, taken)| **taken > 0);
    // The sides that lead away from an edge add up to the depth behind it.
    let depth = |edge: &Edge| -> i128 {
        sides().map(|(side, &taken)| cross(edge.step, side.step).max(0) * i128::from(taken)).sum()
    };
    sides().all(|(edge, _)| edge.least_depth == 0 || depth(edge) >= edge.least_depth)
}
