//! The order in which the terms of a long sum are added, so that it swells little.
//!
//! A pole that the whole sum lacks cancels as soon as all the terms that have it are added, whatever the others are. So
//! those terms are added first, for the pole whose terms are the fewest and shortest, as a sparse elimination chooses
//! its pivots. Terms that share no pole are added in halves.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Calculator, Power, Quotient};
use crate::cast::Narrow;
use crate::error::Result;
use crate::sort::Arrange;

/// One round adds up the terms of every pole that weighs at most so many times the lightest.
const SPREAD: usize = 4;
/// A group leaves out at least one term in so many, which keeps the recursion shallow.
const LEFT_OUT: usize = 4;

/// A pole in one term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Holding {
    pole: usize,
    /// The size of its exponent.
    depth: u64,
    term: usize,
}

impl Calculator<'_> {
    pub fn sum(&mut self, mut terms: Vec<Quotient>) -> Result<Quotient> {
        terms.retain(|term| !term.constant.is_zero());
        if terms.len() > 2 {
            self.join_equal_denominators(&mut terms)?;
        }
        self.add_by_poles(terms)
    }

    /// Adds the constants of like terms, and then the terms that have the same poles.
    fn join_equal_denominators(&mut self, terms: &mut Vec<Quotient>) -> Result<()> {
        terms.arrange_by(|a, b| compare(a.poles(), b.poles()).then_with(|| compare(a.powers.iter(), b.powers.iter())));
        terms.dedup_by(|later, earlier| {
            let is_like = later.powers == earlier.powers;
            if is_like {
                earlier.constant += &later.constant;
            }
            is_like
        });
        for term in terms.iter_mut() {
            term.constant = self.constant(std::mem::take(&mut term.constant))?;
        }
        terms.retain(|term| !term.constant.is_zero());
        for group in terms.chunk_by_mut(|a, b| a.poles().eq(b.poles())).filter(|group| group.len() > 1) {
            let sum = self.add(group)?;
            group.fill(Quotient::ZERO);
            group[0] = sum;
        }
        terms.retain(|term| !term.constant.is_zero());
        Ok(())
    }

    /// The sum of nonzero `terms`.
    fn add_by_poles(&mut self, mut terms: Vec<Quotient>) -> Result<Quotient> {
        while terms.len() > 2 {
            self.context.check()?;
            let (places, groups) = lightest_groups(&terms);
            for group in groups {
                let first = places[group.start];
                let mut own = places[group].iter().map(|&place| std::mem::replace(&mut terms[place], Quotient::ZERO));
                terms[first] = match own.len() {
                    2 => self.add_two([(); 2].map(|()| own.next().unwrap_or(Quotient::ZERO)))?,
                    _ => self.add_by_poles(own.collect())?,
                };
            }
            terms.retain(|term| !term.constant.is_zero());
        }
        match <[Quotient; 2]>::try_from(terms) {
            Ok(pair) => self.add_two(pair),
            Err(mut terms) => Ok(terms.pop().unwrap_or(Quotient::ZERO)),
        }
    }
}

/// An order of lists of powers, in which equal ones are neighbours.
fn compare<'a>(first: impl Iterator<Item = &'a Power>, second: impl Iterator<Item = &'a Power>) -> Ordering {
    let key = |power: &Power| (power.base.number, power.exponent);
    first.map(key).cmp(second.map(key))
}

/// The groups to add up next, as ranges of one list of the terms' places. No term is in two of them. They are the terms
/// of the lightest poles, or else all the terms in two halves.
fn lightest_groups(terms: &[Quotient]) -> (Vec<usize>, Vec<Range<usize>>) {
    let mut holdings = Vec::with_capacity(terms.iter().map(|term| term.powers.len()).sum());
    for (term, own) in terms.iter().enumerate() {
        let holding =
            |pole: &Power| Holding { pole: pole.base.number, depth: pole.exponent.unsigned_abs().narrow(), term };
        holdings.extend(own.poles().map(holding));
    }
    holdings.sort_unstable();
    let mut weights: Vec<Option<usize>> =
        terms.iter().map(|term| Some(term.powers.iter().map(|power| power.base.poly.len()).sum())).collect();
    let mut candidates: Vec<(usize, &[Holding])> = Vec::new();
    for mut holders in holdings.chunk_by(|a, b| a.pole == b.pole) {
        // What all the terms have is no reason to prefer some.
        if holders.len() == terms.len() {
            holders = &holders[holders.partition_point(|own| own.depth == holders[0].depth)..];
        }
        if holders.len() > 1 && terms.len() - holders.len() >= terms.len().div_ceil(LEFT_OUT) {
            candidates.push((holders.iter().filter_map(|own| weights[own.term]).sum(), holders));
        }
    }
    let Some(lightest) = candidates.iter().map(|&(weight, _)| weight).min() else {
        return ((0..terms.len()).collect(), vec![0..terms.len() / 2, terms.len() / 2..terms.len()]);
    };
    candidates.retain(|&(weight, _)| weight <= SPREAD * lightest);
    candidates.arrange_by_key(|&(weight, _)| weight);
    let (mut places, mut groups) = (Vec::with_capacity(terms.len()), Vec::new());
    for (_, holders) in candidates {
        // A term that is taken has no weight any more.
        if holders.iter().all(|own| weights[own.term].is_some()) {
            holders.iter().for_each(|own| weights[own.term] = None);
            groups.push(places.len()..places.len() + holders.len());
            places.extend(holders.iter().map(|own| own.term));
        }
    }
    (places, groups)
}
