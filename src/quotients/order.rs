//! The order in which the terms of a long sum are added, so that it swells little.
//!
//! A pole that the whole sum lacks cancels as soon as all the terms that have it are added, whatever the others are. So
//! those terms are added first, for the pole whose terms are the fewest and shortest, as a sparse elimination chooses
//! its pivots. Terms that share no pole are added in halves.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Calculator, Power, Quotient};
use crate::error::Result;
use crate::sort::Arrange;

/// One round adds up the terms of every pole that weighs at most so many times the lightest.
const SPREAD: usize = 4;

/// The terms that have one pole more often than some other term does.
#[derive(Default)]
struct Holders {
    terms: Vec<usize>,
    weight: usize,
}

impl Calculator<'_> {
    pub fn sum(&mut self, mut terms: Vec<Quotient>) -> Result<Quotient> {
        terms.retain(|term| !term.constant.is_zero());
        if terms.len() > 2 {
            terms = self.join_equal_denominators(join_like_terms(terms))?;
        }
        self.add_by_poles(terms)
    }

    fn join_equal_denominators(&mut self, terms: Vec<Quotient>) -> Result<Vec<Quotient>> {
        let mut places = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
        let mut groups: Vec<Vec<Quotient>> = Vec::with_capacity(terms.len());
        for term in terms {
            let poles: Vec<Power> = term.poles().cloned().collect();
            let place = *places.entry(poles).or_insert(groups.len());
            match groups.get_mut(place) {
                Some(group) => group.push(term),
                None => groups.push(vec![term]),
            }
        }
        let mut sums = Vec::with_capacity(groups.len());
        for mut group in groups {
            let sum = if group.len() == 1 { group.swap_remove(0) } else { self.add(&group)? };
            sums.extend((!sum.constant.is_zero()).then_some(sum));
        }
        Ok(sums)
    }

    /// The sum of nonzero `terms`. Each call within has at most three quarters of them.
    fn add_by_poles(&mut self, mut terms: Vec<Quotient>) -> Result<Quotient> {
        while terms.len() > 2 {
            self.context.check()?;
            let mut groups = lightest_groups(&terms);
            if groups.is_empty() {
                groups = vec![(0..terms.len() / 2).collect(), (terms.len() / 2..terms.len()).collect()];
            }
            for group in groups {
                let own = group.iter().map(|&place| std::mem::replace(&mut terms[place], Quotient::ZERO)).collect();
                terms[group[0]] = self.add_by_poles(own)?;
            }
            terms.retain(|term| !term.constant.is_zero());
        }
        match <[Quotient; 2]>::try_from(terms) {
            Ok(pair) => self.add_two(pair),
            Err(mut terms) => Ok(terms.pop().unwrap_or(Quotient::ZERO)),
        }
    }
}

/// Adds the constants of the terms that have the same powers.
fn join_like_terms(mut terms: Vec<Quotient>) -> Vec<Quotient> {
    let mut first = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
    let mut repeats = Vec::new();
    for (place, term) in terms.iter().enumerate() {
        match first.entry(&term.powers) {
            Entry::Occupied(earlier) => repeats.push((*earlier.get(), place)),
            Entry::Vacant(entry) => drop(entry.insert(place)),
        }
    }
    for (earlier, later) in repeats {
        let constant = std::mem::take(&mut terms[later].constant);
        terms[earlier].constant += constant;
    }
    terms.retain(|term| !term.constant.is_zero());
    terms
}

/// The places of the terms of the lightest poles, with no term in two groups.
fn lightest_groups(terms: &[Quotient]) -> Vec<Vec<usize>> {
    let mut poles: FxHashMap<usize, Vec<(usize, i128)>> = FxHashMap::default();
    for (place, term) in terms.iter().enumerate() {
        term.poles().for_each(|pole| poles.entry(pole.base.number).or_default().push((place, pole.exponent)));
    }
    let weights: Vec<usize> =
        terms.iter().map(|term| term.powers.iter().map(|power| power.base.poly.len()).sum()).collect();
    let holders = |own: Vec<(usize, i128)>| {
        let shallowest = own.iter().map(|&(_, exponent)| exponent).max().filter(|_| own.len() == terms.len());
        let deeper = own.into_iter().filter(|&(_, exponent)| Some(exponent) != shallowest);
        let places: Vec<usize> = deeper.map(|(place, _)| place).collect();
        Holders { weight: places.iter().map(|&place| weights[place]).sum(), terms: places }
    };
    let is_useful = |own: &Holders| own.terms.len() > 1 && 4 * own.terms.len() <= 3 * terms.len();
    let mut all: Vec<Holders> =
        poles.into_values().filter(|own| own.len() > 1).map(holders).filter(is_useful).collect();
    all.arrange_by(|a, b| (a.weight, &a.terms).cmp(&(b.weight, &b.terms)));
    let heaviest = all.first().map_or(0, |lightest| SPREAD * lightest.weight);
    let mut is_taken = vec![false; terms.len()];
    let mut take = |own: &Holders| {
        let is_free = own.terms.iter().all(|&place| !is_taken[place]);
        own.terms.iter().for_each(|&place| is_taken[place] |= is_free);
        is_free
    };
    all.into_iter().take_while(|own| own.weight <= heaviest).filter(|own| take(own)).map(|own| own.terms).collect()
}
