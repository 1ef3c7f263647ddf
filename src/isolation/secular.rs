//! Aberth's iteration on the secular equation, in doubles. It only guesses.
//!
//! An iterate is its node plus a move d. With S = d·(1 + Σ Wⱼ/(x − bⱼ)) + W over the other nodes, f is S times the
//! product of the x − bⱼ, so the correction is S/(S′ + S·Σ(1/(x − bⱼ) − 1/(x − xⱼ))). An iterate stops when S is lost in
//! its own rounding errors. The sums go through a [`Tree`], in which the far iterates are those of the last sweep.

use fearless_simd::{Select, Simd, prelude::*};

use super::frame::Frame;
use super::meter::{BATCH, Meter};
use super::node::Node;
use super::products::Column;
use super::tree::{self, Pole, Tree};
use crate::approx::{Arithmetic, Complex, Point, Real, Vector};
use crate::error::Result;
use crate::simd::{self, Kernel};

const MOST_SWEEPS: usize = 60;
/// The rows that move together. The answer depends on this, and so it must not depend on the lanes or the threads.
const BLOCK: usize = 8;
/// With this many nodes or more, a whole batch of rows moves together, which is work enough for threads.
const MANY: usize = 4 * BATCH;
/// As parts of the distance to the nearest other iterate: a correction that leaves nothing to do, the convergence being
/// cubic, and a doubt that leaves the root vague.
const SETTLED: f64 = 1e-7;
const VAGUE: f64 = 1e-3;
const NOISE: f64 = 4.0 * f64::EPSILON;
/// The weights of more nodes are rougher than that in proportion. So a cluster splits into false roots, which settle.
const SMOOTH_NODES: f64 = 512.0;
/// The largest weight, over its distance, and the longest move.
const HEAVIEST: i64 = 100;
const LONGEST: f64 = 1e36;

pub(super) struct Move {
    pub node: usize,
    pub by: Point,
    /// Whether it stopped far short of its root.
    pub is_vague: bool,
}

/// The sums over the other poles, at one iterate.
struct Sums {
    /// Σ Wⱼ/(x − bⱼ), and minus its derivative.
    terms: Complex<f64>,
    derivatives: Complex<f64>,
    /// Σ 1/(x − bⱼ), less Aberth's sum Σ 1/(x − xⱼ).
    aberth: Complex<f64>,
    /// The sum of the sizes of the terms, which bounds their rounding errors.
    sizes: f64,
    /// One over the square of the distance to the nearest other iterate.
    crowding: f64,
}

/// The moves of the rows of a frame that are not at rest.
pub(super) fn solve(frame: &Frame, nodes: &[Node], meter: &mut Meter) -> Result<Vec<Move>> {
    let context = meter.context;
    let rows: Vec<usize> = frame.rows.iter().copied().filter(|&row| !nodes[row].is_resting()).collect();
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let columns = frame.columns(nodes);
    // Huge weights are brought into range by scaling the whole equation.
    let heights = nodes.iter().zip(&columns).map(|(node, column)| node.weight.top() - frame.scale - column.drawn);
    let lowered = (heights.max().unwrap_or(0) - 2 * HEAVIEST - 10).max(0);
    let one = f64::from_integer(&1.into(), -lowered, 0);
    let pole =
        |(node, column): (&Node, &Column)| column.pole(node.weight.to_f64(-frame.scale - column.drawn - lowered));
    let mut poles: Vec<Pole> = nodes.iter().zip(&columns).map(pole).collect();
    let roughness = (poles.len() as f64 / SMOOTH_NODES).max(1.0);
    let mut moving = rows.clone();
    let mut is_vague = vec![true; nodes.len()];
    for _ in 0..MOST_SWEEPS {
        let mut left = Vec::new();
        let tree = &Tree::new(&poles, moving.len(), context)?;
        for block in tree.arranged(&moving).chunks(if poles.len() < MANY { BLOCK } else { BATCH }) {
            let work = tree.work(block.len());
            let sums =
                |rows| context.check().map(|()| simd::dispatch(context.level, Sweep { rows, poles: &poles, tree }));
            for (&row, sums) in block.iter().zip(context.map(block.chunks(BLOCK), work, sums)?.into_iter().flatten()) {
                let (goes_on, doubt) = correct(&mut poles[row], &sums, one, roughness);
                is_vague[row] = doubt > VAGUE || doubt.is_nan();
                left.extend(goes_on.then_some(row));
            }
            meter.visit(block.len())?;
        }
        moving = left;
        if moving.is_empty() {
            break;
        }
    }
    let step =
        |node: usize| Move { node, by: Point::from_f64(poles[node].moved, frame.scale), is_vague: is_vague[node] };
    Ok(rows.into_iter().map(step).collect())
}

/// Takes one step. Says whether another is worthwhile, and gives the doubt over the distance to the nearest iterate.
fn correct(pole: &mut Pole, sums: &Sums, one: f64, roughness: f64) -> (bool, f64) {
    let size = |z: &Complex<f64>| z.re.abs() + z.im.abs();
    let [moved, weight] = [pole.moved, pole.weight].map(|[re, im]| Complex { re, im });
    let others = sums.terms.add(&Complex::real(one));
    let value = weight.add_product(&moved, &others);
    let derivative = others.sub_product(&moved, &sums.derivatives).add_product(&value, &sums.aberth);
    let noise = NOISE * (size(&moved) * (one + sums.sizes) + size(&weight));
    let scale = 1.0 / size(&derivative);
    let step = value.scale(&scale).mul(&derivative.scale(&scale).recip());
    let next = moved.sub(&step);
    let doubt = |noise: f64| size(&step).max(noise * scale) * sums.crowding.sqrt();
    let is_sound = size(&value) > noise && size(&next) < LONGEST;
    if is_sound {
        pole.moved = [next.re, next.im];
    }
    (is_sound && doubt(noise) > SETTLED, doubt(noise * roughness))
}

struct Sweep<'a> {
    rows: &'a [usize],
    poles: &'a [Pole],
    tree: &'a Tree,
}

impl Kernel for Sweep<'_> {
    type Output = Vec<Sums>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<Sums> {
        let mut found = Vec::with_capacity(self.rows.len());
        let view = self.tree.view(self.rows, self.poles);
        let zero = S::f64s::splat(simd, 0.0);
        let one = S::f64s::splat(simd, 1.0);
        for rows in self.rows.chunks(S::f64s::LEN) {
            let row = |lane: usize| rows[lane.min(rows.len() - 1)];
            let own = |lane: usize| &self.poles[row(lane)];
            let high =
                [S::f64s::from_fn(simd, |lane| own(lane).high[0]), S::f64s::from_fn(simd, |lane| own(lane).high[1])];
            let low = [
                S::f64s::from_fn(simd, |lane| own(lane).low[0] + own(lane).moved[0]),
                S::f64s::from_fn(simd, |lane| own(lane).low[1] + own(lane).moved[1]),
            ];
            let indices = S::u64s::from_fn(simd, |lane| row(lane) as u64);
            let [mut terms, mut derivatives, mut aberth] = [[zero; 2]; 3];
            let mut sizes = zero;
            let mut crowding = zero;
            for &index in &view.near {
                let pole = &self.poles[index];
                // The conjugates of x − bⱼ and x − xⱼ become their reciprocals, by one division for both.
                let g = [
                    (high[0] - pole.high[0]) + (low[0] - pole.low[0]),
                    -(high[1] - pole.high[1]) - (low[1] - pole.low[1]),
                ];
                let h = [g[0] - pole.moved[0], g[1] + pole.moved[1]];
                let norms = [g[0].mul_add(g[0], g[1] * g[1]), h[0].mul_add(h[0], h[1] * h[1])];
                let both = indices.simd_eq(index as u64).select(zero, one / (norms[0] * norms[1]));
                let over_g = both * norms[1];
                let over_h = both * norms[0];
                let g = [g[0] * over_g, g[1] * over_g];
                let term = [
                    g[0].mul_sub(pole.weight[0], g[1] * pole.weight[1]),
                    g[0].mul_add(pole.weight[1], g[1] * pole.weight[0]),
                ];
                terms = [terms[0] + term[0], terms[1] + term[1]];
                derivatives[0] += term[0].mul_sub(g[0], term[1] * g[1]);
                derivatives[1] += term[0].mul_add(g[1], term[1] * g[0]);
                aberth = [aberth[0] - h[0].mul_sub(over_h, g[0]), aberth[1] - h[1].mul_sub(over_h, g[1])];
                sizes += term[0].abs() + term[1].abs();
                crowding = crowding.max(over_h);
            }
            let [mut terms, mut derivatives, mut aberth] =
                [terms, derivatives, aberth].map(|[re, im]| Complex { re: Vector::<S>(re), im: Vector(im) });
            for cell in &view.far {
                let inverse = cell.offset::<S>(high, low).recip();
                let ratio = inverse.scale(&Vector(one * cell.radius));
                // The series of the weights, its derivative in the ratio, and the series of the moves.
                let [mut series, mut slope, mut moves] = [tree::splat(simd, Complex::default()); 3];
                for (&weight, &moved) in self.tree.weights(cell).iter().zip(self.tree.moves(cell)).rev() {
                    slope = series.add_product(&slope, &ratio);
                    series = tree::splat(simd, weight).add_product(&series, &ratio);
                    moves = tree::splat(simd, moved).add_product(&moves, &ratio);
                }
                terms = terms.add_product(&series, &inverse);
                derivatives = derivatives.add_product(&series.add_product(&slope, &ratio).mul(&inverse), &inverse);
                aberth = aberth.add_product(&moves, &inverse);
                sizes += (inverse.re.0.abs() + inverse.im.0.abs()) * cell.mass;
                crowding = crowding.max(inverse.norm().0);
            }
            for lane in 0..rows.len() {
                let [terms, derivatives, aberth] =
                    [terms, derivatives, aberth].map(|sum| Complex { re: sum.re.0[lane], im: sum.im.0[lane] });
                found.push(Sums { terms, derivatives, aberth, sizes: sizes[lane], crowding: crowding[lane] });
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::{Context, Random};
    use crate::isolation::tree::tests::{BY_PAIRS, WITH_TREE, scatter};

    #[test]
    fn a_tree_gives_the_sums_over_the_pairs() {
        let mut poles = scatter(3000, &mut Random::new(4));
        poles.iter_mut().step_by(4).for_each(|pole| pole.moved = pole.weight.map(|part| part / 100.0));
        let trees = [WITH_TREE, BY_PAIRS].map(|rows| Tree::new(&poles, rows, &Context::default()).unwrap());
        let rows = trees[0].arranged(&(0..poles.len()).collect::<Vec<_>>());
        for (level, rows) in simd::levels().into_iter().cycle().zip(rows.chunks(BLOCK)) {
            let [fast, slow] = trees.each_ref().map(|tree| simd::dispatch(level, Sweep { rows, poles: &poles, tree }));
            for (fast, slow) in fast.iter().zip(&slow) {
                let gap = |a: &Complex<f64>, b: &Complex<f64>| a.sub(b).norm().sqrt();
                assert!(gap(&fast.terms, &slow.terms) < 1e-13 * slow.sizes);
                assert!(gap(&fast.derivatives, &slow.derivatives) < 1e-12 * slow.sizes * slow.sizes);
                assert!(gap(&fast.aberth, &slow.aberth) < 1e-12 * slow.sizes);
                assert!((0.25..4.0).contains(&(fast.sizes / slow.sizes)));
                assert!((0.25..4.0).contains(&(fast.crowding / slow.crowding)));
            }
        }
    }
}
