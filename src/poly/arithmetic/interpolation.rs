//! Values of a polynomial at one point for each monomial of a region, and the polynomial from its values.
//!
//! With a node for each exponent on each axis, a polynomial within the region is fixed by those values. Newton's basis
//! makes the map a product of triangular maps along the axes, none of which leaves the region (van der Hoeven and
//! Schost, *Multi-point evaluation in higher dimensions*). Cost: for each cell and each axis, the length of its line.

use fearless_simd::{Simd, f64x4, prelude::*};

use super::region::{Axis, Line, Region};
use super::residues::{LANES, Lanes, Residues};
use super::shape::Shape;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// Lines that share each entry of a matrix once it is loaded.
const LINES: usize = 4;
/// Groups of lines between two checks of the deadline.
const CHECK_INTERVAL: usize = 256;

/// A triangular map, as a square with a spare row of zeros.
struct Triangle {
    side: usize,
    is_upper: bool,
    entries: Vec<Residues>,
}

impl Triangle {
    fn zero(degree: u32, is_upper: bool) -> Self {
        let side = degree as usize + 1;
        Self { side, is_upper, entries: vec![[0.0; LANES]; side * (side + 1)] }
    }

    /// From powers to Newton's basis at the nodes `first`, `first + 1` and so on; or back.
    #[inline(always)]
    fn newton<S: Simd>(lanes: Lanes<S>, degree: u32, first: f64, is_back: bool) -> Self {
        let mut map = Self::zero(degree, true);
        let (side, entries) = (map.side, &mut map.entries);
        entries[0] = [1.0; LANES];
        // Each column is the one before times x, or on the way back times x less a node.
        for column in 1..side {
            for row in 0..=column {
                let node = if is_back { -(first + (column - 1) as f64) } else { first + row as f64 };
                let lower = if row == 0 { [0.0; LANES] } else { entries[(row - 1) * side + column - 1] };
                let same = lanes.load(entries[row * side + column - 1]);
                entries[row * side + column] = lanes.reduce(same.mul_add(node, lanes.load(lower))).into();
            }
        }
        map
    }

    /// From Newton's basis to the values at consecutive nodes: `row!/(row − column)!`.
    #[inline(always)]
    fn values<S: Simd>(lanes: Lanes<S>, degree: u32) -> Self {
        let mut map = Self::zero(degree, false);
        for row in 0..map.side {
            let mut entry = lanes.splat(1.0);
            for column in 0..=row {
                map.entries[row * map.side + column] = entry.into();
                entry = lanes.reduce(entry * (row - column) as f64);
            }
        }
        map
    }

    /// The way back, by divided differences: `±1/(column!·(row − column)!)`. The primes are past the degree.
    #[inline(always)]
    fn differences<S: Simd>(lanes: Lanes<S>, degree: u32) -> Option<Self> {
        let (mut map, mut factorial) = (Self::zero(degree, false), lanes.splat(1.0));
        for n in 1..map.side {
            factorial = lanes.reduce(factorial * n as f64);
        }
        let mut inverses = vec![lanes.invert(factorial)?; map.side];
        for n in (1..map.side).rev() {
            inverses[n - 1] = lanes.reduce(inverses[n] * n as f64);
        }
        for row in 0..map.side {
            for column in 0..=row {
                let entry = lanes.times(inverses[column], inverses[row - column]);
                map.entries[row * map.side + column] = if (row - column) % 2 == 0 { entry } else { -entry }.into();
            }
        }
        Some(map)
    }

    /// Maps each line of an axis. `lengths` gives the cells to read, past which all are zero, and those to write.
    #[inline(always)]
    fn apply<S: Simd>(
        &self,
        lanes: Lanes<S>,
        axis: &Axis,
        values: &mut [Residues],
        lengths: impl Fn(&Line) -> (usize, usize),
        context: &Context,
    ) -> Result<()> {
        let (mut given, mut mapped) =
            (vec![[[0.0; LANES]; LINES]; self.side], vec![[[0.0; LANES]; LINES]; self.side + 1]);
        let mut lines = axis.lines.iter();
        for step in 0usize.. {
            let (mut group, mut count, mut read, mut written) = ([(&axis.cells[..0], 0); LINES], 0, 0, 0);
            while count < LINES
                && let Some(line) = lines.next()
            {
                let (from, to) = lengths(line);
                // Every map leaves a line of one cell as it is.
                if from > 0 && to > 1 {
                    group[count] = (&axis.cells[line.start as usize..][..to], from);
                    (count, read, written) = (count + 1, read.max(from), written.max(to));
                }
            }
            if count == 0 {
                break;
            }
            for (index, &(cells, from)) in group.iter().enumerate() {
                let (low, high) = given[..read].split_at_mut(from);
                low.iter_mut().zip(cells).for_each(|(given, &cell)| given[index] = values[cell as usize]);
                high.iter_mut().for_each(|given| given[index] = [0.0; LANES]);
            }
            for row in (0..written).step_by(2) {
                let columns = if self.is_upper { row..read } else { 0..read.min(row + 2) };
                let first = &self.entries[row * self.side..][columns.clone()];
                let second = &self.entries[(row + 1) * self.side..][columns.clone()];
                let mut sums: [[f64x4<S>; LINES]; 2] = [[lanes.splat(0.0); LINES]; 2];
                for ((&first, &second), given) in first.iter().zip(second).zip(&given[columns]) {
                    for (index, &given) in given.iter().enumerate() {
                        sums[0][index] = lanes.load(given).mul_add(lanes.load(first), sums[0][index]);
                        sums[1][index] = lanes.load(given).mul_add(lanes.load(second), sums[1][index]);
                    }
                }
                for (mapped, sums) in mapped[row..row + 2].iter_mut().zip(sums) {
                    for (mapped, sum) in mapped.iter_mut().zip(sums) {
                        *mapped = lanes.reduce(sum).into();
                    }
                }
            }
            for (index, (cells, _)) in group.into_iter().enumerate() {
                cells.iter().zip(&mapped).for_each(|(&cell, mapped)| values[cell as usize] = mapped[index]);
            }
            if step % CHECK_INTERVAL == 0 {
                context.check()?;
            }
        }
        Ok(())
    }
}

/// A region with the first node of each axis, which must be below the primes.
#[derive(Clone, Copy)]
pub(super) struct Points<'a> {
    pub region: &'a Region,
    pub firsts: &'a [f64],
}

/// The cells of a line within a degree and a total degree, if its other exponents come to `used`.
#[inline(always)]
fn length(degree: u32, total: u32, used: u32) -> usize {
    total.checked_sub(used).map_or(0, |left| left.min(degree) as usize + 1)
}

impl Points<'_> {
    /// The total degree of a shape, as far as it is within the region.
    pub fn total(self, shape: &Shape) -> u32 {
        shape.highest.min(self.region.total.into()).narrow()
    }

    /// The values of `f`, which has this shape.
    #[inline(always)]
    pub fn evaluate<S: Simd>(
        self,
        lanes: Lanes<S>,
        f: &Poly,
        shape: &Shape,
        context: &Context,
    ) -> Result<Vec<Residues>> {
        let mut values = vec![[0.0; LANES]; self.region.len];
        for (term, (exponents, coefficient)) in f.terms().enumerate() {
            values[self.region.cell(exponents)] = lanes.of(coefficient).into();
            if term % (16 * CHECK_INTERVAL) == 0 {
                context.check()?;
            }
        }
        self.change_basis(lanes, &mut values, shape, false, context)?;
        self.spread(lanes, &mut values, shape, context)?;
        Ok(values)
    }

    /// Takes coefficients within the shape to Newton's basis, or back.
    #[inline(always)]
    pub fn change_basis<S: Simd>(
        self,
        lanes: Lanes<S>,
        values: &mut [Residues],
        shape: &Shape,
        is_back: bool,
        context: &Context,
    ) -> Result<()> {
        let total = self.total(shape);
        for (axis, &first) in self.region.axes.iter().zip(self.firsts) {
            let degree = shape.degrees[axis.variable];
            let lengths = |line: &Line| (length(degree, total, line.others), length(degree, total, line.others));
            Triangle::newton(lanes, degree, first, is_back).apply(lanes, axis, values, lengths, context)?;
        }
        Ok(())
    }

    /// Takes coefficients within the shape, in Newton's basis, to the values on the whole region.
    #[inline(always)]
    pub fn spread<S: Simd>(
        self,
        lanes: Lanes<S>,
        values: &mut [Residues],
        shape: &Shape,
        context: &Context,
    ) -> Result<()> {
        let (map, total) = (Triangle::values(lanes, self.longest()), self.total(shape));
        for axis in &self.region.axes {
            let lengths = |line: &Line| {
                let whole = length(axis.degree, self.region.total, line.others);
                (whole.min(length(shape.degrees[axis.variable], total, line.later)), whole)
            };
            map.apply(lanes, axis, values, lengths, context)?;
        }
        Ok(())
    }

    /// Takes values within the shape, with zeros around them, to coefficients in Newton's basis.
    #[inline(always)]
    pub fn gather<S: Simd>(
        self,
        lanes: Lanes<S>,
        values: &mut [Residues],
        shape: &Shape,
        context: &Context,
    ) -> Result<()> {
        let map = Triangle::differences(lanes, self.longest());
        let (map, total) = (map.ok_or(crate::Error::Internal("a prime is below a degree"))?, self.total(shape));
        for axis in &self.region.axes {
            let degree = shape.degrees[axis.variable];
            let lengths = |line: &Line| (length(degree, total, line.others), length(degree, total, line.others));
            map.apply(lanes, axis, values, lengths, context)?;
        }
        Ok(())
    }

    fn longest(self) -> u32 {
        self.region.axes.iter().map(|axis| axis.degree).max().unwrap_or(0)
    }
}
