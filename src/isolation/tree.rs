//! Sums over all the poles at a cost of O(log n) for each row, by the tree code of Barnes and Hut with multipole series.
//!
//! A *row* is a point x at which a sum is wanted, and the *poles* are the bⱼ of its terms.
//! The poles are halved again and again, into cells. Seen from an x that is far from a cell with centre c and radius r,
//! Σ qⱼ/(x − bⱼ) = Σ Mₖ·tᵏ/(x − c), where t = r/(x − c) and the moment Mₖ is Σ qⱼ·((bⱼ − c)/r)ᵏ.
//! So a row meets only the nearest poles one by one. A cell's moments are summed from its poles when a row first needs
//! them, which costs O(n log n) in all.

use std::ops::Range;
use std::sync::OnceLock;

use fearless_simd::{Simd, prelude::*};

use crate::approx::{Complex, Vector};
use crate::context::Context;
use crate::cost;
use crate::error::Result;

/// A cell is far from the points that are this many times its radius from its centre.
pub(super) const FAR: f64 = 3.0;
/// The moments of a cell. At a far point, each pole's series is then cut at 3⁻³² < 2⁻⁵⁰.
pub(super) const TERMS: usize = 32;
/// A cell of no more poles is not halved.
const LEAF: usize = 48;
/// Fewer poles cost less one by one than by a series.
const FEW: usize = 12;
/// No radius is smaller, so that no square underflows. It is far below the distances that a frame resolves.
const LEAST_RADIUS: f64 = 1e-60;
/// The poles whose powers are taken side by side.
const ABREAST: usize = 8;

pub(super) type Moments = [Complex<f64>; TERMS];

/// A node at `high` + `low` in a frame, and its iterate, which has `moved` from there.
#[derive(Clone, Copy)]
pub(super) struct Pole {
    pub high: [f64; 2],
    pub low: [f64; 2],
    pub weight: [f64; 2],
    pub moved: [f64; 2],
}

impl Pole {
    fn node_from(&self, centre: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (self.high[axis] - centre[axis]) + self.low[axis])
    }

    fn iterate_from(&self, centre: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (self.high[axis] - centre[axis]) + (self.low[axis] + self.moved[axis]))
    }
}

/// A disc that holds some poles, both their nodes and their iterates.
#[derive(Default)]
pub(super) struct Cell {
    /// Their places in the order of the tree.
    pub members: Range<usize>,
    centre: [f64; 2],
    pub radius: f64,
    /// The sum of the sizes of their weights.
    pub mass: f64,
    /// The index of its first half, which the second follows.
    halves: Option<usize>,
    weights: OnceLock<Box<Moments>>,
    moves: OnceLock<Box<Moments>>,
}

impl Cell {
    /// The offset from the centre of the points `high` + `low`.
    #[inline(always)]
    pub fn offset<S: Simd>(&self, high: [S::f64s; 2], low: [S::f64s; 2]) -> Complex<Vector<S>> {
        Complex { re: Vector((high[0] - self.centre[0]) + low[0]), im: Vector((high[1] - self.centre[1]) + low[1]) }
    }
}

/// What some rows see: each pole is either `near`, or in one of the `far` cells.
pub(super) struct View<'a> {
    pub near: Vec<usize>,
    pub far: Vec<&'a Cell>,
}

pub(super) struct Tree {
    /// The poles as they were when it was built, with those of each cell together.
    poles: Vec<Pole>,
    /// The index that each of those has outside the tree.
    order: Vec<usize>,
    /// The root is first. There are none if a tree does not pay, and then every pole is near.
    cells: Vec<Cell>,
}

impl Tree {
    /// For sums at so many `rows`.
    pub fn new(poles: &[Pole], rows: usize, context: &Context) -> Result<Self> {
        let mut tree = Self { poles: Vec::new(), order: (0..poles.len()).collect(), cells: Vec::new() };
        if cost::approx::by_tree(rows, poles.len()) < cost::approx::by_pairs(rows, poles.len()) {
            tree.poles = poles.to_vec();
            tree.cells.push(Cell { members: 0..poles.len(), ..Cell::default() });
        }
        let mut next = 0;
        while next < tree.cells.len() {
            context.check()?;
            tree.measure_and_halve(next);
            next += 1;
        }
        Ok(tree)
    }

    /// Finds the disc of a cell, and cuts the box round its iterates across the longer side.
    fn measure_and_halve(&mut self, index: usize) {
        let first_half = self.cells.len();
        let cell = &mut self.cells[index];
        let Range { start, end } = cell.members;
        let members = &mut self.poles[start..end];
        let mut least = [f64::MAX; 2];
        let mut most = [f64::MIN; 2];
        for pole in &*members {
            let at = pole.iterate_from([0.0; 2]);
            least = [least[0].min(at[0]), least[1].min(at[1])];
            most = [most[0].max(at[0]), most[1].max(at[1])];
        }
        cell.centre = [0, 1].map(|axis| least[axis].midpoint(most[axis]));
        let axis = usize::from(most[1] - least[1] > most[0] - least[0]);
        let mut square = LEAST_RADIUS * LEAST_RADIUS;
        let mut below = 0;
        for place in 0..members.len() {
            let pole = &members[place];
            let iterate = pole.iterate_from(cell.centre);
            square = square.max(norm(iterate).max(norm(pole.node_from(cell.centre))));
            cell.mass += pole.weight[0].abs() + pole.weight[1].abs();
            if iterate[axis] < 0.0 {
                members.swap(below, place);
                self.order.swap(start + below, start + place);
                below += 1;
            }
        }
        cell.radius = square.sqrt();
        if members.len() > LEAF && (1..members.len()).contains(&below) {
            cell.halves = Some(first_half);
            let halves = [start..start + below, start + below..end];
            self.cells.extend(halves.map(|members| Cell { members, ..Cell::default() }));
        }
    }

    /// These `rows`, with neighbours together.
    pub fn arranged(&self, rows: &[usize]) -> Vec<usize> {
        if self.cells.is_empty() {
            return rows.to_vec();
        }
        let mut is_row = vec![false; self.order.len()];
        rows.iter().for_each(|&row| is_row[row] = true);
        self.order.iter().copied().filter(|&index| is_row[index]).collect()
    }

    /// What the sums at so many `rows` take.
    pub fn work(&self, rows: usize) -> f64 {
        cost::approx::by_pairs(rows, self.order.len()).min(match self.cells.is_empty() {
            true => f64::MAX,
            false => rows as f64 * cost::approx::TREE_ROW,
        })
    }

    /// The largest cells that are far from the iterates of all these `rows`, and the poles that are left.
    /// The rows are indices of `poles`, and have not moved since the tree was built.
    pub fn view(&self, rows: &[usize], poles: &[Pole]) -> View<'_> {
        if self.cells.is_empty() {
            return View { near: self.order.clone(), far: Vec::new() };
        }
        let mut view = View { near: Vec::new(), far: Vec::new() };
        let mut open = vec![0];
        while let Some(cell) = open.pop().map(|index| &self.cells[index]) {
            let least = FAR * cell.radius;
            let is_far = |&row: &usize| norm(poles[row].iterate_from(cell.centre)) >= least * least;
            if cell.members.len() >= FEW && rows.iter().all(is_far) {
                view.far.push(cell);
            } else if let Some(first) = cell.halves {
                open.extend([first + 1, first]);
            } else {
                view.near.extend(&self.order[cell.members.clone()]);
            }
        }
        view
    }

    /// The moments of the weights at the nodes.
    pub fn weights<'a>(&self, cell: &'a Cell) -> &'a Moments {
        cell.weights.get_or_init(|| self.moments(cell, &[&|pole| [pole.weight, pole.node_from(cell.centre)]]))
    }

    /// The moments of 1 at each node and −1 at each iterate.
    pub fn moves<'a>(&self, cell: &'a Cell) -> &'a Moments {
        let node = |pole: &Pole| [[1.0, 0.0], pole.node_from(cell.centre)];
        let iterate = |pole: &Pole| [[-1.0, 0.0], pole.iterate_from(cell.centre)];
        cell.moves.get_or_init(|| self.moments(cell, &[&node, &iterate]))
    }

    fn moments(&self, cell: &Cell, charges: &[Charge]) -> Box<Moments> {
        let mut sums = [[[0.0; ABREAST]; 2]; TERMS];
        for charge in charges {
            for members in self.poles[cell.members.clone()].chunks(ABREAST) {
                let [mut re, mut im, mut x, mut y] = [[0.0; ABREAST]; 4];
                for (lane, member) in members.iter().enumerate() {
                    [[re[lane], im[lane]], [x[lane], y[lane]]] = charge(member);
                }
                for k in 0..ABREAST {
                    x[k] /= cell.radius;
                    y[k] /= cell.radius;
                }
                for sum in &mut sums {
                    for k in 0..ABREAST {
                        sum[0][k] += re[k];
                        sum[1][k] += im[k];
                        (re[k], im[k]) = (re[k] * x[k] - im[k] * y[k], re[k] * y[k] + im[k] * x[k]);
                    }
                }
            }
        }
        Box::new(sums.map(|[re, im]| Complex { re: re.iter().sum(), im: im.iter().sum() }))
    }
}

/// Gives a pole's charge q, and the offset at which that sits.
type Charge<'a> = &'a dyn Fn(&Pole) -> [[f64; 2]; 2];

fn norm([x, y]: [f64; 2]) -> f64 {
    x * x + y * y
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, z: Complex<f64>) -> Complex<Vector<S>> {
    Complex { re: Vector(S::f64s::splat(simd, z.re)), im: Vector(S::f64s::splat(simd, z.im)) }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::context::Random;

    /// So many rows make a tree pay, and so few do not.
    pub const WITH_TREE: usize = usize::MAX;
    pub const BY_PAIRS: usize = 0;

    /// Poles on a circle, in a square, in clusters that only the low parts resolve, and of very different sizes.
    pub fn scatter(count: usize, random: &mut Random) -> Vec<Pole> {
        let pole = |index: usize| {
            let [x, y, a, b] = [(); 4].map(|()| random.unit() - 0.5);
            let (high, low) = match index % 4 {
                0 => ([(index as f64).cos(), (index as f64).sin()], [0.0; 2]),
                1 => ([x + 1.5, y], [0.0; 2]),
                2 => ([-0.25 + (x * 4e3).round() / 2e12, 0.125 + (y * 4e3).round() / 2e12], [x * 1e-17, y * 1e-17]),
                _ => ([x, y].map(|part| part * (180.0 * a).exp2()), [0.0; 2]),
            };
            Pole { high, low, weight: [a, b], moved: [0.0; 2] }
        };
        (0..count).map(pole).collect()
    }

    #[test]
    fn a_tree_is_built_only_for_many_rows_among_many_poles() {
        let poles = scatter(2000, &mut Random::new(1));
        let is_built = |rows, count| !Tree::new(&poles[..count], rows, &Context::default()).unwrap().cells.is_empty();
        assert!(is_built(2000, 2000) && is_built(1100, 1100) && is_built(400, 2000));
        assert!(!is_built(900, 900) && !is_built(300, 2000));
    }

    #[test]
    fn a_row_sees_each_pole_once_and_few_of_them_singly() {
        let mut poles = scatter(8000, &mut Random::new(2));
        poles[5].moved = [1e30, 0.0];
        let twin = poles[8];
        poles.extend([twin; 2 * LEAF]);
        let tree = Tree::new(&poles, WITH_TREE, &Context::default()).unwrap();
        let mut leaves = tree.cells.iter().filter(|cell| cell.halves.is_none());
        assert!(tree.cells.iter().all(|cell| cell.halves.is_none() || cell.members.len() > LEAF));
        assert!(leaves.clone().any(|cell| cell.members.len() < FEW));
        assert!(leaves.all(|cell| cell.members.len() <= LEAF || tree.order[cell.members.clone()].contains(&8)));
        for row in (0..poles.len()).step_by(37) {
            let View { mut near, far } = tree.view(&[row], &poles);
            assert!(near.contains(&row) && near.len() < poles.len() / 3);
            assert!(far.iter().all(|cell| cell.members.len() >= FEW));
            near.extend(far.iter().flat_map(|cell| &tree.order[cell.members.clone()]));
            near.sort_unstable();
            assert!(near.into_iter().eq(0..poles.len()));
        }
    }
}
