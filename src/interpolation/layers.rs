//! Evaluates the terms of a polynomial and sorts them in layers, by the depth of their power of t below the highest.
//!
//! It is a counting sort. Each thread counts one run of the terms, and then fills its own slots in every layer.

use std::iter::Zip;
use std::ops::Range;
use std::slice::IterMut;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::modular::monomials::Monomials;
use crate::modular::{Ring, Word};
use crate::poly::Poly;

/// The terms between two checks of the deadline.
pub(super) const BLOCK: usize = 4096;
/// The terms evaluated side by side.
const SIDE_BY_SIDE: usize = 64;

/// The places that are left to one run in one layer: for the number of a term, its value and its node.
type Slots<'a> = Zip<Zip<IterMut<'a, u32>, IterMut<'a, u64>>, IterMut<'a, u64>>;

/// The terms by rising depth: their numbers, their values at α, and their nodes less that of the heaviest.
pub(super) struct Sorted {
    pub terms: Vec<u32>,
    pub values: Vec<u64>,
    pub nodes: Vec<u64>,
    /// Where each layer starts. The last holds the terms that are not lifted, if there are any.
    pub starts: Vec<usize>,
}

impl Sorted {
    pub fn new(length: usize) -> Self {
        Self { terms: vec![0; length], values: vec![0; length], nodes: vec![0; length], starts: Vec::new() }
    }

    /// Lays out the layers, and gives each of the `runs` its slots in each.
    pub fn share_out(&mut self, runs: &[Run]) -> Vec<Vec<Slots<'_>>> {
        let length = self.terms.len();
        let layers = runs[0].counts.len();
        let mut terms = &mut self.terms[..];
        let mut values = &mut self.values[..];
        let mut nodes = &mut self.nodes[..];
        let mut shares: Vec<_> = runs.iter().map(|_| Vec::with_capacity(layers)).collect();
        self.starts.reserve_exact(layers);
        for depth in 0..layers {
            self.starts.push(length - terms.len());
            for (slots, run) in shares.iter_mut().zip(runs) {
                let own = ..run.counts[depth];
                let [values, nodes] = [&mut values, &mut nodes].map(|rest| rest.split_off_mut(own).unwrap_or_default());
                slots.push(terms.split_off_mut(own).unwrap_or_default().iter_mut().zip(values).zip(nodes));
            }
        }
        shares
    }
}

/// Consecutive terms of the polynomial.
pub(super) struct Run {
    first: usize,
    /// The depth of each term, and the number of terms at each depth.
    depths: Vec<u32>,
    counts: Vec<usize>,
}

impl Run {
    pub fn new(f: &Poly, terms: Range<usize>, deepest: usize, depth: impl Fn(&[u32]) -> u32) -> Self {
        let depths: Vec<u32> = f.exponents_of(terms.clone()).map(depth).collect();
        let mut counts = vec![0; deepest + 1];
        depths.iter().for_each(|&depth| counts[depth as usize] += 1);
        Self { first: terms.start, depths, counts }
    }

    /// Fills the `slots` of this run, with the values at the point of the `monomials`.
    pub fn evaluate(
        &self,
        f: &Poly,
        field: &Word,
        monomials: &Monomials,
        node_of: impl Fn(&[u32]) -> u64,
        mut slots: Vec<Slots>,
        context: &Context,
    ) -> Result<()> {
        for (depths, first) in self.depths.chunks(SIDE_BY_SIDE).zip((self.first..).step_by(SIDE_BY_SIDE)) {
            let exponents = f.exponents_of(first..first + depths.len());
            let values = &mut [0; SIDE_BY_SIDE][..depths.len()];
            values.iter_mut().zip(&f.coefficients()[first..]).for_each(|(value, c)| *value = field.reduce(c));
            monomials.scale(values, exponents.clone());
            for (k, exponents) in exponents.enumerate() {
                if let Some(((term, value), node)) = slots[depths[k] as usize].next() {
                    *term = (first + k).narrow();
                    *value = values[k];
                    *node = node_of(exponents);
                }
            }
            if first % BLOCK < SIDE_BY_SIDE {
                context.check()?;
            }
        }
        Ok(())
    }
}
