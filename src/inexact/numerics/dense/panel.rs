//! The kernels on panels. A panel is eight columns of a matrix, stored row after row, and a tile is its square part.
//!
//! Each column has a lane of its own, and nothing is summed across lanes. So every level with a fused multiply-add
//! rounds alike, whatever its width.

use fearless_simd::{Level, Simd, prelude::*};

use crate::approx::{self, Arithmetic, Vector};
use crate::inexact::numerics::{Complex, ZERO};
use crate::modular::lanes;
use crate::simd::{Kernel, dispatch};

/// The columns in a panel: one register at the widest level.
pub(super) const WIDTH: usize = 8;

/// One row of a panel.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    re: [f64; WIDTH],
    im: [f64; WIDTH],
}

pub(super) type Tile = [Row; WIDTH];

impl Row {
    #[inline(always)]
    pub fn get(&self, column: usize) -> Complex {
        Complex::new(self.re[column], self.im[column])
    }

    #[inline(always)]
    pub fn set(&mut self, column: usize, value: Complex) {
        self.re[column] = value.re;
        self.im[column] = value.im;
    }

    #[inline]
    pub fn subtract(&mut self, other: &Self) {
        (0..WIDTH).for_each(|column| self.set(column, self.get(column) - other.get(column)));
    }

    /// The sum of the products of the entries with these.
    #[inline]
    pub fn times(&self, vector: &[Complex; WIDTH]) -> Complex {
        (0..WIDTH).fold(ZERO, |sum, column| sum + self.get(column) * vector[column])
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, part: usize) -> Part<S> {
        let first = part * S::f64s::LEN;
        Part { re: Vector(lanes::load(simd, &self.re, first)), im: Vector(lanes::load(simd, &self.im, first)) }
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, part: usize, entries: Part<S>) {
        lanes::store::<S>(entries.re.0, &mut self.re, part * S::f64s::LEN);
        lanes::store::<S>(entries.im.0, &mut self.im, part * S::f64s::LEN);
    }
}

/// As many entries of a row as one register holds.
type Part<S> = approx::Complex<Vector<S>>;

#[inline(always)]
fn splat<S: Simd>(simd: S, value: Complex) -> Part<S> {
    Part { re: Vector(S::f64s::splat(simd, value.re)), im: Vector(S::f64s::splat(simd, value.im)) }
}

/// The tile `left`ᴴ·`right`, over the rows that both have.
pub(super) fn inner_products(level: Level, left: &[Row], right: &[Row]) -> Tile {
    dispatch(level, InnerProducts { left, right })
}

struct InnerProducts<'a> {
    left: &'a [Row],
    right: &'a [Row],
}

impl Kernel for InnerProducts<'_> {
    type Output = Tile;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Tile {
        // The sums for half a tile fit in the registers of every level.
        const HALF: usize = WIDTH / 2;
        let mut tile = Tile::default();
        for part in 0..WIDTH / S::f64s::LEN {
            for first in [0, HALF] {
                let mut sums = [splat(simd, ZERO); HALF];
                for (left, right) in self.left.iter().zip(self.right) {
                    let right = right.load(simd, part);
                    for (k, sum) in sums.iter_mut().enumerate() {
                        *sum = sum.add_product(&splat(simd, left.get(first + k)).conjugate(), &right);
                    }
                }
                for (k, sum) in sums.iter().enumerate() {
                    tile[first + k].store(part, *sum);
                }
            }
        }
        tile
    }
}

/// Takes `left`·`right` from `target`, in the rows that it and `left` both have.
pub(super) fn subtract_product(level: Level, target: &mut [Row], left: &[Row], right: &Tile) {
    dispatch(level, SubtractProduct { target, left, right });
}

struct SubtractProduct<'a> {
    target: &'a mut [Row],
    left: &'a [Row],
    right: &'a Tile,
}

impl Kernel for SubtractProduct<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let zero = splat(simd, ZERO);
        for part in 0..WIDTH / S::f64s::LEN {
            let mut right = [zero; WIDTH];
            for (lanes, row) in right.iter_mut().zip(self.right) {
                *lanes = row.load(simd, part);
            }
            for (target, left) in self.target.iter_mut().zip(self.left) {
                // Two sums halve the wait of each product for the one before.
                let mut sums = [target.load(simd, part), zero];
                for k in 0..WIDTH {
                    sums[k % 2] = sums[k % 2].add_product(&splat(simd, left.get(k)).neg(), &right[k]);
                }
                target.store(part, sums[0].add(&sums[1]));
            }
        }
    }
}

/// Which system to solve with an upper triangular U.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// Uᴴ·X = B.
    Forward,
    /// U·X = B.
    Backward,
}

/// Replaces B, which is `rows`, by X. U is the upper half of `triangle`, whose rows are as many, and at most a tile's.
pub(super) fn substitute(level: Level, direction: Direction, triangle: &[Row], rows: &mut [Row]) {
    dispatch(level, Substitute { direction, triangle, rows });
}

struct Substitute<'a> {
    direction: Direction,
    triangle: &'a [Row],
    rows: &'a mut [Row],
}

impl Kernel for Substitute<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let count = self.rows.len();
        for step in 0..count {
            let (pivot, later) = match self.direction {
                Direction::Forward => (step, step + 1..count),
                Direction::Backward => (count - 1 - step, 0..count - 1 - step),
            };
            let entry = |row: usize| match self.direction {
                Direction::Forward => self.triangle[pivot].get(row).conj(),
                Direction::Backward => self.triangle[row].get(pivot),
            };
            let inverse = splat(simd, reciprocal(entry(pivot)));
            for part in 0..WIDTH / S::f64s::LEN {
                let solved = splat(simd, ZERO).add_product(&inverse, &self.rows[pivot].load(simd, part));
                self.rows[pivot].store(part, solved);
                for row in later.clone() {
                    let rest = self.rows[row].load(simd, part).add_product(&splat(simd, entry(row)).neg(), &solved);
                    self.rows[row].store(part, rest);
                }
            }
        }
    }
}

/// 1/z, also where the square of z is beyond the range of doubles.
#[inline(always)]
pub(super) fn reciprocal(z: Complex) -> Complex {
    let scale = z.l1_norm().recip();
    let scaled = z * scale;
    scaled.conj() * (scale / scaled.norm_sqr())
}

/// The row `vector`ᴴ·`panel`.
pub(super) fn combine(level: Level, vector: &[Complex], panel: &[Row]) -> Row {
    dispatch(level, Combine { vector, panel })
}

struct Combine<'a> {
    vector: &'a [Complex],
    panel: &'a [Row],
}

impl Kernel for Combine<'_> {
    type Output = Row;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Row {
        let mut combination = Row::default();
        for part in 0..WIDTH / S::f64s::LEN {
            // The rows go to two sums in turn, so that neither waits for its last product.
            let mut sums = [splat(simd, ZERO); 2];
            for (weight, row) in self.vector.iter().zip(self.panel) {
                let next = sums[0].add_product(&splat(simd, *weight).conjugate(), &row.load(simd, part));
                sums = [sums[1], next];
            }
            combination.store(part, sums[0].add(&sums[1]));
        }
        combination
    }
}

/// Takes the column `vector` times the row `weights` from `panel`.
pub(super) fn subtract_outer_product(level: Level, panel: &mut [Row], vector: &[Complex], weights: &Row) {
    dispatch(level, SubtractOuterProduct { panel, vector, weights });
}

struct SubtractOuterProduct<'a> {
    panel: &'a mut [Row],
    vector: &'a [Complex],
    weights: &'a Row,
}

impl Kernel for SubtractOuterProduct<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        for part in 0..WIDTH / S::f64s::LEN {
            let weights = self.weights.load(simd, part);
            for (row, entry) in self.panel.iter_mut().zip(self.vector) {
                row.store(part, row.load(simd, part).add_product(&splat(simd, *entry).neg(), &weights));
            }
        }
    }
}
