//! Nodes that close in on a cluster of m roots gain only 52/m bits a round, so they are placed afresh.
//!
//! The cluster's centre is a simple root of the (m − 1)-th derivative, which Newton's method finds at a doubling
//! precision. The Newton polygon of the Taylor coefficients there gives the distances of the roots. This only guesses.

use super::meter::Meter;
use super::node::Node;
use crate::approx::{Big, Horner, Point, aberth};
use crate::cast::{Narrow, whole};
use crate::context::{Context, Random};
use crate::error::Result;

/// Nodes form a cluster if the next one is this many bits further away, and are placed afresh if it is so much tighter.
const GAP_BITS: i64 = 4;
/// The searches of one round that may find nothing.
const FAILURES: usize = 4;

/// Looks for clusters among the `vague` nodes.
pub(super) fn restart(
    f: &Horner,
    nodes: &mut [Node],
    mut vague: Vec<usize>,
    random: &mut Random,
    meter: &mut Meter,
) -> Result<()> {
    let context = meter.context;
    let mut is_vague = vec![false; nodes.len()];
    vague.iter().for_each(|&index| is_vague[index] = true);
    let mut failures = 0;
    while failures < FAILURES && vague.len() > 1 {
        context.check()?;
        let seed = vague.swap_remove(random.below(vague.len() as u64).narrow());
        let Some(Cluster { members, width, outside }) = Cluster::round(seed, nodes, &is_vague) else {
            failures += 1;
            continue;
        };
        members.iter().for_each(|&index| is_vague[index] = false);
        vague.retain(|&index| is_vague[index]);
        let Some(places) = place(f, &nodes[seed].at, members.len(), [width, outside], context)? else {
            failures += 1;
            continue;
        };
        context.explain(|| format!("a cluster of {} roots is placed afresh", members.len()));
        for (&index, at) in members.iter().zip(places) {
            nodes[index].move_to(at);
            nodes[index].restarted = Some(members.len());
        }
        meter.visit(members.len())?;
    }
    Ok(())
}

struct Cluster {
    members: Vec<usize>,
    /// The logarithms of the distances to its furthest member and to the nearest other node.
    width: i64,
    outside: i64,
}

impl Cluster {
    /// The smallest one round a node. Each that a node joins is smaller than its last, so the restarts come to an end.
    fn round(seed: usize, nodes: &[Node], is_vague: &[bool]) -> Option<Self> {
        let mut distances: Vec<(i64, usize)> =
            nodes.iter().map(|node| node.at.offset_from(&nodes[seed].at).top()).zip(0..).collect();
        distances.sort_unstable();
        let most = distances.iter().take_while(|&&(_, index)| is_vague[index]).count();
        let outside = |count: usize| distances.get(count).map_or(distances[count - 1].0 + 32, |next| next.0);
        let count = (2..=most).find(|&count| outside(count) - distances[count - 1].0 >= GAP_BITS)?;
        let members: Vec<usize> = distances[..count].iter().map(|&(_, index)| index).collect();
        let width = distances[count - 1].0.max(nodes[seed].at.exponent);
        let is_new = members.iter().all(|&index| nodes[index].restarted.is_none_or(|last| count < last));
        is_new.then(|| Self { members, width, outside: outside(count).max(width + GAP_BITS) })
    }
}

/// Nodes for the `count` roots near `start`, if those are much closer together than the `width` of their old ones.
fn place(
    f: &Horner,
    start: &Point,
    count: usize,
    [width, outside]: [i64; 2],
    context: &Context,
) -> Result<Option<Vec<Point>>> {
    let value =
        |f: &Horner, at: &Point, error: i64| f.values(&[(at, error)], context).map(|mut values| values.remove(0));
    let last = f.taylor(count);
    let before = f.taylor(count - 1);
    let size = count.narrow::<i64>();
    // The leading Taylor coefficient is about the same all over the cluster.
    let largest = whole(last.largest_term(start.log2()));
    let mut depth = 64;
    let lead = loop {
        let lead = value(&last, start, largest - depth)?.top();
        if lead > largest - depth + 8 {
            break lead;
        }
        if depth > (start.bits() + 64).narrow::<i64>() * f.degree().narrow::<i64>() {
            return Ok(None);
        }
        depth *= 2;
    };
    let mut centre = start.clone();
    let mut error = width;
    let mut longest = width + 2;
    let constant = loop {
        let unit = (2 * error - outside - 8).min(error - 24);
        let derivative = value(&last, &centre, lead + unit - error - 4)?;
        let derivative = Point { re: derivative.re * count, im: derivative.im * count, ..derivative };
        if derivative.top() < lead - 8 {
            return Ok(None);
        }
        let step = value(&before, &centre, lead + unit)?.over(&derivative, unit);
        if step.top() > longest {
            return Ok(None);
        }
        // The offset keeps the centre off a root, where nothing would show how far the others are.
        centre = centre.at(unit).minus(&step).plus(&Point { re: 3.into(), im: 7.into(), exponent: unit });
        longest = step.top().max(unit + 6) - 1;
        // Every other root bends the derivative, and all of them may be about as near as the nearest.
        error = (2 * step.top() - outside + i64::from(f.degree().ilog2()) + 3).clamp(unit + 4, longest);
        let constant = value(f, &centre, lead + size * error)?.top();
        if constant - lead > size * (error + GAP_BITS) {
            break constant;
        }
    };
    if constant - lead > size * (width - GAP_BITS) {
        return Ok(None);
    }
    // A coefficient below the chord plays no part, so none is needed to more bits than that.
    let mut sizes = vec![constant as f64];
    for order in 1..count {
        let chord = constant + (lead - constant) * order.narrow::<i64>() / size;
        sizes.push(value(&f.taylor(order), &centre, chord - 8)?.log2());
    }
    sizes.push(lead as f64);
    let offsets = aberth::circles::<Big>(&aberth::hull(sizes.into_iter().enumerate()), 0);
    let node = |offset| {
        let offset = Point::near(&offset, 24);
        centre.at(offset.exponent).plus(&offset)
    };
    Ok(Some(offsets.into_iter().map(node).collect()))
}
