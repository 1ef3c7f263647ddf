//! For each row, the product of its differences from the other nodes, and a lower bound on them. The rows are in lanes.
//!
//! The m nodes of a far [cell](super::tree) give the factor (x − c)ᵐ·exp(−Σ Mₖ·tᵏ/k), over k ≥ 1 and for charges of 1.
//!
//! The proof rests on the absolute values, so those use only operations that IEEE 754 rounds correctly. For n ≤ 2²⁰
//! nodes, the logarithm of one is wrong by less than 2⁻¹⁰:
//! - A frame has each difference right to 2⁻⁴⁸ of itself, and both x − c and bⱼ − c to 2⁻⁴⁸ of x − c. With the rounding
//!   of the products and of the powers, that comes to less than n·2⁻⁴⁴.
//! - As |t| ≤ 1/3 and |Mₖ| ≤ m, the terms that are cut off add up to less than n·2⁻⁵⁰, and all the others to less than
//!   n/2. Horner's rule and the exponential lose less than n·2⁻⁴⁴.
//! - A moment is a sum of m numbers of size at most 1, and the exponent one of at most n series. In any order, those
//!   additions lose less than n²·2⁻⁵².

use std::f64::consts::LOG2_E;

use fearless_simd::{Select, Simd, prelude::*};

use super::meter::{Meter, batch_length};
use super::tree::{self, FAR, Pole, TERMS, Tree};
use crate::approx::{Arithmetic, Complex, Vector};
use crate::cast::whole;
use crate::error::Result;
use crate::logarithm;
use crate::simd::{self, Kernel};

/// The most nodes for which the error is bounded. The memory limit allows no more.
pub(super) const MOST_NODES: usize = 1 << 20;
/// The rows in one call of the kernel.
const BLOCK: usize = 16;
/// So many differences, each within 2^±202, can be multiplied before the exponent must be taken out. A row with a smaller
/// difference may underflow, but the frame then refuses its product.
const RUN: usize = 4;
const BIAS: u64 = 1023;

/// The offset of a node, as a sum of two doubles in each part, over 2^`drawn`.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub high: [f64; 2],
    pub low: [f64; 2],
    pub drawn: i64,
    /// The logarithm of the offset, at the scale of the frame.
    pub top: i64,
}

impl Column {
    pub fn pole(&self, weight: [f64; 2]) -> Pole {
        Pole { high: self.high, low: self.low, weight, moved: [0.0; 2] }
    }
}

pub(super) struct Found {
    pub row: usize,
    /// The product is this times 2^`exponent`.
    pub product: [f64; 2],
    pub exponent: i64,
    /// The square of a distance within which there is no other node. There is one within twice that distance.
    pub nearest_square: f64,
}

impl Found {
    /// Divides the product by the exponential of `z`.
    fn divide_by_exp(&mut self, z: Complex<f64>) {
        let bits = -z.re * LOG2_E;
        let turn = Complex::<f64>::polar(1.0, -z.im, 0);
        // Nothing is promised of a sine, so the size of the turn is measured.
        let size = logarithm::exp2(bits - bits.round()) / turn.norm().sqrt();
        let product = Complex { re: self.product[0], im: self.product[1] }.mul(&turn.scale(&size));
        self.product = [product.re, product.im];
        self.exponent += whole(bits.round());
    }
}

/// The products of these `rows`, in any order.
pub(super) fn at(rows: &[usize], columns: &[Column], meter: &mut Meter) -> Result<Vec<Found>> {
    let context = meter.context;
    let poles: &[Pole] = &columns.iter().map(|column| column.pole([1.0, 0.0])).collect::<Vec<_>>();
    let tree = &Tree::new(poles, rows.len(), context)?;
    let block = |rows| context.check().map(|()| simd::dispatch(context.level, Products { rows, poles, tree }));
    let mut found = Vec::with_capacity(rows.len());
    let rows = tree.arranged(rows);
    for batch in rows.chunks(batch_length(rows.len())) {
        found.extend(context.map(batch.chunks(BLOCK), tree.work(batch.len()), block)?.into_iter().flatten());
        meter.visit(batch.len())?;
    }
    Ok(found)
}

/// A `value` times a power of two.
#[derive(Clone, Copy)]
struct Scaled<S: Simd> {
    value: Complex<Vector<S>>,
    /// The exponent, in two's complement.
    exponent: S::u64s,
}

impl<S: Simd> Scaled<S> {
    /// Moves the value's own exponent out of it.
    #[inline(always)]
    fn new(simd: S, value: Complex<Vector<S>>, exponent: S::u64s) -> Self {
        let biased = value.re.0.abs().max(value.im.0.abs()).to_bits() >> 52;
        let scale = S::f64s::from_bits((S::u64s::splat(simd, 2 * BIAS) - biased) << 52);
        Self { value: value.scale(&Vector(scale)), exponent: exponent + biased - S::u64s::splat(simd, BIAS) }
    }

    #[inline(always)]
    fn times(&self, simd: S, other: &Self) -> Self {
        Self::new(simd, self.value.mul(&other.value), self.exponent + other.exponent)
    }
}

struct Products<'a> {
    rows: &'a [usize],
    poles: &'a [Pole],
    tree: &'a Tree,
}

impl Kernel for Products<'_> {
    type Output = Vec<Found>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<Found> {
        let mut found = Vec::with_capacity(self.rows.len());
        let view = self.tree.view(self.rows, self.poles);
        let zero = tree::splat(simd, Complex::default());
        let one = S::f64s::splat(simd, 1.0);
        let far = S::f64s::splat(simd, f64::MAX);
        let unscaled = S::u64s::splat(simd, 0);
        for rows in self.rows.chunks(S::f64s::LEN) {
            let row = |lane: usize| rows[lane.min(rows.len() - 1)];
            let own = |lane: usize| &self.poles[row(lane)];
            let high =
                [S::f64s::from_fn(simd, |lane| own(lane).high[0]), S::f64s::from_fn(simd, |lane| own(lane).high[1])];
            let low =
                [S::f64s::from_fn(simd, |lane| own(lane).low[0]), S::f64s::from_fn(simd, |lane| own(lane).low[1])];
            let indices = S::u64s::from_fn(simd, |lane| row(lane) as u64);
            let mut product = Scaled { value: Complex { re: Vector(one), ..zero }, exponent: unscaled };
            let mut nearest = far;
            for run in view.near.chunks(RUN) {
                let mut value = product.value;
                for &index in run {
                    let pole = &self.poles[index];
                    let itself = indices.simd_eq(index as u64);
                    let x = (high[0] - pole.high[0]) + (low[0] - pole.low[0]);
                    let y = (high[1] - pole.high[1]) + (low[1] - pole.low[1]);
                    nearest = nearest.min(itself.select(far, x.mul_add(x, y * y)));
                    value = value.mul(&Complex { re: Vector(itself.select(one, x)), im: Vector(y) });
                }
                product = Scaled::new(simd, value, product.exponent);
            }
            let mut logarithm = zero;
            for cell in &view.far {
                let offset = cell.offset::<S>(high, low);
                nearest = nearest.min(offset.norm().0 * ((1.0 - 1.0 / FAR) * (1.0 - 1.0 / FAR)));
                let mut square = Scaled::new(simd, offset, unscaled);
                for bit in 0..=cell.members.len().ilog2() {
                    if cell.members.len() >> bit & 1 == 1 {
                        product = product.times(simd, &square);
                    }
                    square = square.times(simd, &square);
                }
                let ratio = offset.recip().scale(&Vector(one * cell.radius));
                let moments = self.tree.weights(cell);
                let mut series = zero;
                for k in (1..TERMS).rev() {
                    series = tree::splat(simd, moments[k].scale(&(1.0 / k as f64))).add_product(&series, &ratio);
                }
                logarithm = logarithm.add_product(&series, &ratio);
            }
            for (lane, &row) in rows.iter().enumerate() {
                let exponent = product.exponent[lane].cast_signed();
                let product = [product.value.re.0[lane], product.value.im.0[lane]];
                let mut one = Found { row, product, exponent, nearest_square: nearest[lane] };
                if !view.far.is_empty() {
                    one.divide_by_exp(Complex { re: logarithm.re.0[lane], im: logarithm.im.0[lane] });
                }
                found.push(one);
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::{Big, Point};
    use crate::context::{Context, Random};
    use crate::isolation::tree::tests::{BY_PAIRS, WITH_TREE, scatter};

    #[test]
    fn products_and_distances_are_those_of_long_numbers_with_a_tree_and_without() {
        let mut poles = scatter(3000, &mut Random::new(3));
        poles.iter_mut().for_each(|pole| pole.weight = [1.0, 0.0]);
        let node = |pole: &Pole| Point::from_f64(pole.high, 0).plus(&Point::from_f64(pole.low, 0)).to_big(200);
        let nodes: Vec<Complex<Big>> = poles.iter().map(node).collect();
        let trees = [WITH_TREE, BY_PAIRS].map(|rows| Tree::new(&poles, rows, &Context::default()).unwrap());
        for row in (0..poles.len()).step_by(61) {
            let differences = (0..poles.len()).filter(|&other| other != row).map(|other| nodes[row].sub(&nodes[other]));
            let nearest = differences.clone().map(|difference| difference.log2()).fold(f64::MAX, f64::min);
            let exact = differences.reduce(|a, b| a.mul(&b)).unwrap();
            for (level, tree) in simd::levels().into_iter().flat_map(|level| trees.iter().map(move |t| (level, t))) {
                let found = simd::dispatch(level, Products { rows: &[row], poles: &poles, tree }).remove(0);
                let product = Point::from_f64(found.product, found.exponent).to_big(200);
                assert!(product.sub(&exact).log2() < exact.log2() - 36.0, "row {row}");
                assert!((-1e-9..=1.0).contains(&(nearest - found.nearest_square.log2() / 2.0)), "row {row}");
            }
        }
    }
}
