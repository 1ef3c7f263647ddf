//! How many terms each coefficient has, in each variable.

use crate::cast::Narrow;
use crate::poly::Poly;

/// Where each power of each variable has its cell, in a table that holds all the variables one after another.
pub(super) struct Layout {
    pub degrees: Vec<u32>,
    starts: Vec<usize>,
}

impl Layout {
    pub fn new(degrees: Vec<u32>) -> Self {
        let mut starts = Vec::with_capacity(degrees.len() + 1);
        starts.push(0);
        degrees.iter().for_each(|&degree| starts.push(starts[starts.len() - 1] + degree as usize + 1));
        Self { degrees, starts }
    }

    pub fn table<T: Clone + Default>(&self) -> Vec<T> {
        vec![T::default(); self.starts[self.degrees.len()]]
    }

    /// The cell of each of a term's exponents.
    #[inline]
    pub fn cells<'a>(&'a self, exponents: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
        // A cell is within the table, so the sum cannot wrap.
        self.starts.iter().zip(exponents).map(|(start, &e)| start.wrapping_add(e as usize))
    }

    pub fn row<'t, T>(&self, table: &'t [T], variable: usize) -> &'t [T] {
        &table[self.starts[variable]..self.starts[variable + 1]]
    }
}

pub(super) struct Census {
    pub layout: Layout,
    counts: Vec<usize>,
}

/// The coefficient of one power of a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Coefficient {
    pub terms: usize,
    pub power: u32,
}

impl Census {
    pub fn new(f: &Poly, degrees: Vec<u32>) -> Self {
        let layout = Layout::new(degrees);
        let mut counts: Vec<usize> = layout.table();
        for (exponents, _) in f.terms() {
            layout.cells(exponents).for_each(|cell| counts[cell] = counts[cell].wrapping_add(1));
        }
        Self { layout, counts }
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
