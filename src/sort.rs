//! Stable sorting for the callers whose time does not depend on it.
//!
//! The standard library's sort is compiled anew for every type and comparison, at about 8 kB each. These methods share
//! one copy, which sorts indices and calls the comparison through a pointer. A hot loop uses the standard sort.

use std::cmp::Ordering;

/// Up to this many items are sorted in place by insertion, which allocates nothing.
const SHORT: usize = 16;

pub(crate) trait Arrange<T> {
    /// As [`slice::sort_by`].
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As [`slice::sort_by_key`].
    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    /// As [`slice::sort_by_cached_key`]: `key` is called once for each item, in order, if there are two or more.
    fn arrange_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        sort(self, &mut compare);
    }

    fn arrange_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            permute(self, sorted_indices(keys.len(), &mut |i, j| keys[i].cmp(&keys[j])));
        }
    }
}

fn sort<T>(items: &mut [T], compare: &mut dyn FnMut(&T, &T) -> Ordering) {
    if items.len() > SHORT {
        return permute(items, sorted_indices(items.len(), &mut |i, j| compare(&items[i], &items[j])));
    }
    for next in 1..items.len() {
        let mut place = next;
        while place > 0 && compare(&items[place], &items[place - 1]).is_lt() {
            items.swap(place, place - 1);
            place -= 1;
        }
    }
}

#[inline(never)]
fn sorted_indices(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&i, &j| compare(i, j));
    indices
}

/// Moves the item at `sources[i]` to `i`, one cycle of the permutation after another.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            items.swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let mut random = Random::new(1);
        for length in (0..=2 * SHORT).chain([1000]) {
            let items: Vec<(u64, usize)> = (0..length).map(|index| (random.below(7), index)).collect();
            let mut sorted = [items.clone(), items.clone(), items];
            sorted[0].sort_by_key(|item| item.0);
            sorted[1].arrange_by_key(|item| item.0);
            sorted[2].arrange_by_cached_key(|item| item.0);
            assert_eq!(sorted[1], sorted[0]);
            assert_eq!(sorted[2], sorted[0]);
        }
    }
}
