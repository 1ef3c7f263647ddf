//! The pairs of rows of a product, grouped by the row on which they fall, from the highest down.
//!
//! Each row of the outer operand has a cursor in the inner one, which may still be growing, as a quotient does. The
//! cursors of one key are linked, so the heap holds each key once (Monagan and Pearce's chaining).

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::keys::Key;

const NO_CURSOR: usize = usize::MAX;

/// A row of the inner operand and one of the outer.
pub(super) type Pair = (usize, usize);

pub(super) struct Schedule<'a, K> {
    outer: &'a [K],
    /// For each outer row, its next inner row, and the next cursor of the same key.
    cursors: Vec<(usize, usize)>,
    firsts: FxHashMap<K, usize>,
    keys: BinaryHeap<K>,
    /// The cursors that have met all the inner rows so far.
    waiting: Vec<usize>,
}

impl<'a, K: Key> Schedule<'a, K> {
    /// Each cursor waits at the inner row that `start` gives it, or stays out if it is given none.
    pub fn new(outer: &'a [K], start: impl Fn(usize) -> Option<usize>) -> Self {
        let (mut cursors, mut waiting) = (vec![(0, NO_CURSOR); outer.len()], Vec::with_capacity(outer.len()));
        for (row, first) in (0..outer.len()).filter_map(|row| Some((row, start(row)?))) {
            cursors[row].0 = first;
            waiting.push(row);
        }
        Self { outer, cursors, firsts: FxHashMap::default(), keys: BinaryHeap::new(), waiting }
    }

    /// Sets the waiting cursors going. `inner` must have the rows at which they wait.
    #[inline]
    pub fn wake(&mut self, inner: &[K]) {
        while let Some(row) = self.waiting.pop() {
            self.enter(row, &inner[self.cursors[row].0]);
        }
    }

    #[inline]
    fn enter(&mut self, row: usize, inner: &K) {
        self.cursors[row].1 = match self.firsts.entry(inner.plus(&self.outer[row])) {
            Entry::Occupied(mut first) => first.insert(row),
            Entry::Vacant(first) => {
                self.keys.push(first.key().clone());
                first.insert(row);
                NO_CURSOR
            }
        };
    }

    #[inline]
    pub fn peek(&self) -> Option<&K> {
        self.keys.peek()
    }

    /// Adds the pairs of the highest key to `pairs`.
    #[inline]
    pub fn pop(&mut self, inner: &[K], pairs: &mut Vec<Pair>) -> Option<K> {
        let key = self.keys.pop()?;
        let mut row = self.firsts.remove(&key)?;
        while let Some(cursor) = self.cursors.get_mut(row) {
            let (at, next) = *cursor;
            pairs.push((at, row));
            cursor.0 += 1;
            match inner.get(at + 1) {
                Some(lower) => self.enter(row, lower),
                None => self.waiting.push(row),
            }
            row = next;
        }
        Some(key)
    }
}
