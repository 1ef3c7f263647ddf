//! How many terms each coefficient has, in each variable.
//!
//! A long polynomial's variables are taken in *groups*, with one cell for each combination of a group's exponents. A
//! pass over the terms then costs one step for each group, and not for each variable. What it has gathered in a
//! group's cells is afterwards summed for each of the group's variables.

use std::ops::Range;

use crate::cast::Narrow;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::poly::Poly;
use crate::table::zeros;

/// A group has at most one cell for so many terms, and never more than stay in the first-level cache.
const TERMS_PER_CELL: usize = 8;
const MOST_CELLS: usize = 1024;
/// The terms whose exponents are read a variable at a time.
const BLOCK: usize = 256;

/// Where the cells lie in a table: a row for the powers of each variable, and then the groups of several variables.
pub(super) struct Layout {
    pub degrees: Vec<u32>,
    places: Vec<Place>,
    groups: Vec<Group>,
    cells: usize,
}

/// Where a variable's row starts, and how far apart its powers lie in its group.
#[derive(Clone, Copy)]
struct Place {
    row: usize,
    stride: usize,
}

/// Consecutive variables, of which the first occurs. A group with only that one has its row for its cells.
struct Group {
    variables: Range<usize>,
    cells: Range<usize>,
}

impl Layout {
    fn new(degrees: Vec<u32>, terms: usize) -> Self {
        let most = (terms / TERMS_PER_CELL).min(MOST_CELLS);
        let mut places = Vec::with_capacity(degrees.len());
        let mut groups: Vec<Group> = Vec::with_capacity(degrees.len());
        let mut cells = degrees.iter().map(|&degree| degree as usize + 1).sum();
        let mut row = 0;
        for (variable, &degree) in degrees.iter().enumerate() {
            let powers = degree as usize + 1;
            let mut stride = 1;
            match groups.last_mut() {
                _ if degree == 0 => {}
                Some(group) if group.cells.len() * powers <= most => {
                    stride = group.cells.len();
                    let start = if group.variables.len() == 1 { cells } else { group.cells.start };
                    cells = start + stride * powers;
                    *group = Group { variables: group.variables.start..variable + 1, cells: start..cells };
                }
                _ => groups.push(Group { variables: variable..variable + 1, cells: row..row + powers }),
            }
            places.push(Place { row, stride });
            row += powers;
        }
        Self { degrees, places, groups, cells }
    }

    pub fn table<T: Clone + Default>(&self) -> Vec<T> {
        zeros(self.cells)
    }

    pub fn row<'t, T>(&self, table: &'t [T], variable: usize) -> &'t [T] {
        &table[self.places[variable].row..][..=self.degrees[variable] as usize]
    }

    /// The cell in each group of a term within the degrees.
    pub fn cells<'a>(&'a self, exponents: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
        let offset = |i: usize| exponents[i] as usize * self.places[i].stride;
        self.groups.iter().map(move |group| group.cells.start + group.variables.clone().map(offset).sum::<usize>())
    }

    /// Fills in the `cells` of the terms of `f` from the `first` on, and counts the terms in each.
    fn count(&self, f: &Poly, first: usize, cells: &mut [u32]) -> Vec<usize> {
        let (groups, mut counts) = (self.groups.len(), self.table::<usize>());
        for (first, block) in (first..).step_by(BLOCK).zip(cells.chunks_mut(BLOCK * groups)) {
            let terms = first..first + block.len() / groups;
            block.fill(0);
            for (column, group) in self.groups.iter().enumerate() {
                let mut start: u32 = group.cells.start.narrow();
                for variable in group.variables.clone().filter(|&variable| self.degrees[variable] > 0) {
                    let stride: u32 = self.places[variable].stride.narrow();
                    // A cell is within the table, so nothing wraps.
                    for (cells, exponents) in block.chunks_exact_mut(groups).zip(f.exponents_of(terms.clone())) {
                        let offset = exponents[variable].wrapping_mul(stride).wrapping_add(start);
                        cells[column] = cells[column].wrapping_add(offset);
                    }
                    start = 0;
                }
            }
            block.iter().for_each(|&cell| counts[cell as usize] = counts[cell as usize].wrapping_add(1));
        }
        counts
    }

    /// In each group's cells, the value of that monomial. `coordinate` is asked once for each variable that occurs.
    pub fn monomials(
        &self,
        one: u64,
        mut coordinate: impl FnMut() -> u64,
        times: impl Fn(u64, u64) -> u64,
    ) -> Vec<u64> {
        let mut table = self.table();
        for group in &self.groups {
            let cells = &mut table[group.cells.clone()];
            cells[0] = one;
            for variable in group.variables.clone().filter(|&variable| self.degrees[variable] > 0) {
                let (value, stride) = (coordinate(), self.places[variable].stride);
                for cell in stride..stride * (self.degrees[variable] as usize + 1) {
                    cells[cell] = times(cells[cell - stride], value);
                }
            }
        }
        table
    }

    /// The group of a `variable` that occurs, or with none all the groups.
    pub fn groups_of(&self, variable: Option<usize>) -> Range<usize> {
        let own = variable.map(|variable| self.groups.partition_point(|group| group.variables.end <= variable));
        own.map_or(0..self.groups.len(), |own| own..own + 1)
    }

    /// Fills the rows of some `groups`, which must be empty, with the sums of their cells. Those are spoilt.
    pub fn sum_into_rows<T: Copy + Default>(&self, table: &mut [T], groups: Range<usize>, add: impl Fn(T, T) -> T) {
        for group in self.groups[groups].iter().filter(|group| group.variables.len() > 1) {
            let (rows, cells) = table.split_at_mut(group.cells.start);
            for variable in group.variables.clone().rev().filter(|&variable| self.degrees[variable] > 0) {
                let Place { row, stride } = self.places[variable];
                let (lowest, higher) = cells[..stride * (self.degrees[variable] as usize + 1)].split_at_mut(stride);
                rows[row] = lowest.iter().fold(T::default(), |sum, &cell| add(sum, cell));
                for (sum, cells) in rows[row + 1..].iter_mut().zip(higher.chunks_exact(stride)) {
                    for (lowest, &cell) in lowest.iter_mut().zip(cells) {
                        (*lowest, *sum) = (add(*lowest, cell), add(*sum, cell));
                    }
                }
            }
        }
    }
}

pub(super) struct Census {
    pub layout: Layout,
    /// For each term, its cell in each group.
    cells: Vec<u32>,
    counts: Vec<usize>,
}

/// The coefficient of one power of a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Coefficient {
    pub terms: usize,
    pub power: u32,
}

impl Census {
    pub fn new(f: &Poly, degrees: Vec<u32>, context: &Context) -> Result<Self> {
        let layout = Layout::new(degrees, f.len());
        let groups = layout.groups.len();
        let mut cells = zeros(f.len() * groups);
        let work = f.len() as f64 * (f.arity() + 4 * groups) as f64 * cost::pass::READING;
        let mut counts = match context.threads_for(work) {
            _ if groups == 0 => layout.table(),
            1 => layout.count(f, 0, &mut cells),
            threads => {
                let share = f.len().div_ceil(threads);
                let parts = (0..).step_by(share).zip(cells.chunks_mut(share * groups));
                let parts = context.map(parts, work, |(first, cells)| Ok(layout.count(f, first, cells)))?;
                (0..layout.cells).map(|cell| parts.iter().map(|counts| counts[cell]).sum()).collect()
            }
        };
        layout.sum_into_rows(&mut counts, 0..groups, usize::wrapping_add);
        Ok(Self { layout, cells, counts })
    }

    /// The cell of a term in each group.
    #[inline]
    pub fn cells(&self, term: usize) -> &[u32] {
        let groups = self.layout.groups.len();
        &self.cells[term.wrapping_mul(groups)..][..groups]
    }

    /// For each variable, how far apart its highest and lowest exponents among some `terms` are.
    pub fn spans(&self, terms: &[usize]) -> Vec<usize> {
        let mut occurs: Vec<bool> = self.layout.table();
        terms.iter().flat_map(|&term| self.cells(term)).for_each(|&cell| occurs[cell as usize] = true);
        self.layout.sum_into_rows(&mut occurs, self.layout.groups_of(None), |a, b| a | b);
        let span = |variable: usize| {
            let row = self.layout.row(&occurs, variable);
            let ends = row.iter().rposition(|&occurs| occurs).zip(row.iter().position(|&occurs| occurs));
            ends.map_or(0, |(highest, lowest)| highest - lowest)
        };
        (0..self.layout.degrees.len()).map(span).collect()
    }

    /// How many variables occur.
    pub fn variables(&self) -> usize {
        self.layout.degrees.iter().filter(|&&degree| degree > 0).count()
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.layout.degrees[variable]
    }

    /// The terms of each coefficient, from the constant one up.
    pub fn counts(&self, variable: usize) -> &[usize] {
        self.layout.row(&self.counts, variable)
    }

    /// The two shortest nonzero coefficients, in a variable that occurs and does not divide the polynomial.
    pub fn shortest(&self, variable: usize) -> [Coefficient; 2] {
        let mut best = [Coefficient { terms: usize::MAX, power: 0 }; 2];
        for (power, &terms) in self.counts(variable).iter().enumerate().filter(|(_, terms)| **terms > 0) {
            let next = Coefficient { terms, power: power.narrow() };
            best = [best[0].min(next), best[0].max(next).min(best[1])];
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;
    use crate::context::Random;

    #[test]
    fn groups_of_any_size_count_as_single_variables_do() {
        let mut random = Random::new(1);
        let shapes: [&[u64]; 4] = [&[0, 3, 0, 0, 1, 7, 2, 0], &[1; 30], &[400, 1, 1, 400], &[31, 31, 31]];
        for (degrees, terms) in
            shapes.into_iter().flat_map(|shape| [1, 9, 40, 256, 257, 60_000].map(|terms| (shape, terms)))
        {
            let exponents = degrees.repeat(terms).into_iter().map(|degree| random.below(degree + 1).narrow()).collect();
            let f = Poly::from_terms(degrees.len(), exponents, vec![IBig::ONE; terms]);
            let census = Census::new(&f, f.degrees(), &Context::new(&crate::Options::new().threads(3))).unwrap();
            let some: Vec<usize> = (0..f.len()).step_by(f.len().div_ceil(3)).collect();
            let spans = f.part(some.iter().copied(), some.len()).degrees();
            assert!(census.spans(&some).into_iter().eq(spans.into_iter().map(|span| span as usize)));
            for variable in (0..f.arity()).filter(|&variable| census.degree(variable) > 0) {
                let count = |power| f.terms().filter(|(exponents, _)| exponents[variable] == power).count();
                assert_eq!(census.counts(variable), (0..=census.degree(variable)).map(count).collect::<Vec<_>>());
            }
            for (term, (exponents, _)) in f.terms().enumerate() {
                assert!(census.layout.cells(exponents).eq(census.cells(term).iter().map(|&cell| cell as usize)));
            }
        }
    }
}
