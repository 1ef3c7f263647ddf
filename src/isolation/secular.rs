//! Aberth's iteration on the secular equation, in doubles. It only guesses.
//!
//! An iterate is its node plus a move d. With S = d·(1 + Σ Wⱼ/(x − bⱼ)) + W over the other nodes, f is S times the
//! product of the x − bⱼ, so the correction is S/(S′ + S·Σ(1/(x − bⱼ) − 1/(x − xⱼ))). An iterate stops when S is lost in
//! its own rounding errors.

use fearless_simd::{Select, Simd, prelude::*};

use super::frame::Frame;
use super::node::Node;
use super::products::Column;
use crate::approx::{Arithmetic, Complex, Point, Real};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::simd::{self, Kernel};

const MOST_SWEEPS: usize = 60;
/// The rows that move together. The answer depends on this, and so it must not depend on the lanes or the threads.
const BLOCK: usize = 8;
/// With this many nodes or more, a quarter as many rows move together, which is work enough for threads.
const MANY: usize = 2048;
/// As parts of the distance to the nearest other iterate: a correction that leaves nothing to do, the convergence being
/// cubic, and a doubt that leaves the root vague.
const SETTLED: f64 = 1e-7;
const VAGUE: f64 = 1e-3;
const NOISE: f64 = 4.0 * f64::EPSILON;
/// The largest weight, over its distance, and the longest move.
const HEAVIEST: i64 = 100;
const LONGEST: f64 = 1e36;

pub(super) struct Move {
    pub node: usize,
    pub by: Point,
    /// Whether it stopped far short of its root.
    pub is_vague: bool,
}

#[derive(Clone, Copy)]
struct Pole {
    high: [f64; 2],
    low: [f64; 2],
    weight: [f64; 2],
    moved: [f64; 2],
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
pub(super) fn solve(frame: &Frame, nodes: &[Node], context: &Context) -> Result<Vec<Move>> {
    let rows: Vec<usize> = frame.rows.iter().copied().filter(|&row| !nodes[row].is_resting()).collect();
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    let columns = frame.columns(nodes);
    // Huge weights are brought into range by scaling the whole equation.
    let heights = nodes.iter().zip(&columns).map(|(node, column)| node.weight.top() - frame.scale - column.drawn);
    let lowered = (heights.max().unwrap_or(0) - 2 * HEAVIEST - 10).max(0);
    let one = f64::from_integer(&1.into(), -lowered, 0);
    let pole = |(node, column): (&Node, &Column)| {
        let weight = node.weight.to_f64(-frame.scale - column.drawn - lowered);
        Pole { high: column.high, low: column.low, weight, moved: [0.0; 2] }
    };
    let mut poles: Vec<Pole> = nodes.iter().zip(&columns).map(pole).collect();
    let mut moving = rows.clone();
    let mut is_vague = vec![true; nodes.len()];
    for _ in 0..MOST_SWEEPS {
        let mut left = Vec::new();
        for block in moving.chunks(if poles.len() < MANY { BLOCK } else { MANY / 4 }) {
            let work = cost::approx::PAIR * block.len() as f64 * poles.len() as f64;
            let sums = |rows| context.check().map(|()| simd::dispatch(context.level, Sweep { rows, poles: &poles }));
            for (&row, sums) in block.iter().zip(context.map(block.chunks(BLOCK), work, sums)?.into_iter().flatten()) {
                let (goes_on, doubt) = correct(&mut poles[row], &sums, one);
                is_vague[row] = doubt > VAGUE || doubt.is_nan();
                left.extend(goes_on.then_some(row));
            }
        }
        moving = left;
        if poles.len() >= MANY {
            context.progress("separating roots", nodes.len() - moving.len(), nodes.len())?;
        }
    }
    let step =
        |node: usize| Move { node, by: Point::from_f64(poles[node].moved, frame.scale), is_vague: is_vague[node] };
    Ok(rows.into_iter().map(step).collect())
}

/// Takes one step. Says whether another is worthwhile, and gives the doubt over the distance to the nearest iterate.
fn correct(pole: &mut Pole, sums: &Sums, one: f64) -> (bool, f64) {
    let size = |z: &Complex<f64>| z.re.abs() + z.im.abs();
    let [moved, weight] = [pole.moved, pole.weight].map(|[re, im]| Complex { re, im });
    let others = sums.terms.add(&Complex::real(one));
    let value = weight.add_product(&moved, &others);
    let derivative = others.sub_product(&moved, &sums.derivatives).add_product(&value, &sums.aberth);
    let noise = NOISE * (size(&moved) * (one + sums.sizes) + size(&weight));
    let scale = 1.0 / size(&derivative);
    let step = value.scale(&scale).mul(&derivative.scale(&scale).recip());
    let next = moved.sub(&step);
    let doubt = size(&step).max(noise * scale) * sums.crowding.sqrt();
    let is_sound = size(&value) > noise && size(&next) < LONGEST;
    if is_sound {
        pole.moved = [next.re, next.im];
    }
    (is_sound && doubt > SETTLED, doubt)
}

struct Sweep<'a> {
    rows: &'a [usize],
    poles: &'a [Pole],
}

impl Kernel for Sweep<'_> {
    type Output = Vec<Sums>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<Sums> {
        let mut found = Vec::with_capacity(self.rows.len());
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
            let mut ahead = S::f64s::from_fn(simd, |lane| row(lane) as f64);
            let [mut terms, mut derivatives, mut aberth] = [[zero; 2]; 3];
            let mut sizes = zero;
            let mut crowding = zero;
            for pole in self.poles {
                // The conjugates of x − bⱼ and x − xⱼ become their reciprocals, by one division for both.
                let g = [
                    (high[0] - pole.high[0]) + (low[0] - pole.low[0]),
                    -(high[1] - pole.high[1]) - (low[1] - pole.low[1]),
                ];
                let h = [g[0] - pole.moved[0], g[1] + pole.moved[1]];
                let norms = [g[0].mul_add(g[0], g[1] * g[1]), h[0].mul_add(h[0], h[1] * h[1])];
                let both = ahead.simd_eq(zero).select(zero, one / (norms[0] * norms[1]));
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
                ahead -= one;
            }
            for lane in 0..rows.len() {
                let [terms, derivatives, aberth] =
                    [terms, derivatives, aberth].map(|[re, im]| Complex { re: re[lane], im: im[lane] });
                found.push(Sums { terms, derivatives, aberth, sizes: sizes[lane], crowding: crowding[lane] });
            }
        }
        found
    }
}
