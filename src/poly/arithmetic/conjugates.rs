//! Divisors that differ only by a change of signs which leaves the dividend as it is.
//!
//! A dividend with such a symmetry lacks half of the monomials. A quotient by one divisor g(x, y) would have them all,
//! and the quotient by g(x, y)·g(−x, y) does not. So conjugates are multiplied together first, and then the conjugate
//! products. This only regroups the divisors: a false guess at a symmetry costs time, never an answer.

use std::borrow::Cow;

use super::run;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::Words;
use crate::poly::Poly;

/// A dividend with fewer terms does not repay the search.
pub(super) const LEAST_TERMS: usize = 256;
/// Two conjugates are multiplied if they have at most so many pairs of terms for each term of the dividend.
pub(super) const PAIRS_PER_TERM: usize = 16;
/// A conjugate is looked for among so many of the next divisors.
const NEIGHBOURS: usize = 64;
/// The symmetries of the dividend are read from so many terms.
const SAMPLED_TERMS: usize = 96;

type Power<'a> = (Cow<'a, Poly>, u64);

/// The same product as that of the `divisors`, which must be sorted by length, in two parts. The first holds products
/// of conjugates, those of the most conjugates first. The divisors that have none stay where they are.
pub(super) fn take_products(f: &Poly, divisors: &mut Vec<(&Poly, u64)>, context: &Context) -> Result<Vec<(Poly, u64)>> {
    if f.len() < LEAST_TERMS || !divisors.windows(2).any(|pair| pair[0].0.len() == pair[1].0.len()) {
        return Ok(Vec::new());
    }
    let mut level: Vec<Power> = divisors.drain(..).map(|(g, power)| (Cow::Borrowed(g), power)).collect();
    let mut products = Vec::new();
    let mut symmetries = None;
    while !level.is_empty() {
        let mut next = Vec::new();
        level.reverse();
        while let Some((g, power)) = level.pop() {
            let others = level.iter().enumerate().rev().take(NEIGHBOURS).filter(|(_, other)| other.1 == power);
            let mut is_conjugate = |flips: &[bool]| symmetries.get_or_insert_with(|| Span::of(f)).allows(&g, flips);
            let found = others.filter_map(|(index, (h, _))| Some((flips(&g, h)?, index)));
            // Each member of an orbit finds the same least change, so their products are conjugate in turn.
            let partner = found.filter(|(flips, _)| is_conjugate(flips)).min();
            let partner = partner.filter(|_| g.len().saturating_mul(g.len()) <= f.len().saturating_mul(PAIRS_PER_TERM));
            match (partner.map(|(_, index)| (run::multiply(&g, &level[index].0, context), index)), g) {
                (Some((Ok(product), index)), _) => {
                    level.remove(index);
                    next.push((Cow::Owned(product), power));
                }
                // The product of false divisors may pass a limit.
                (Some((Err(error), _)), _) if !matches!(error, Error::Limit(_)) => return Err(error),
                (_, Cow::Borrowed(g)) => divisors.push((g, power)),
                (_, Cow::Owned(g)) => products.push((g, power)),
            }
        }
        level = next;
    }
    products.reverse();
    Ok(products)
}

/// For each term, whether its sign differs from `g` to `h`, if nothing else does.
fn flips(g: &Poly, h: &Poly) -> Option<Vec<bool>> {
    let pairs = || g.terms().zip(h.terms());
    let is_alike = g.len() == h.len()
        && pairs().all(|((d, a), (e, b))| Words::of(a).iter().eq(Words::of(b).iter()) && d.iter().eq(e));
    is_alike.then(|| pairs().map(|((_, a), (_, b))| a.sign() != b.sign()).collect())
}

/// A bit for each variable whose exponent differs in parity between a term and the first. Variables that are 63 apart
/// count as one. The lowest bit is left clear, for the right side of an equation.
fn parities(f: &Poly, term: usize) -> u64 {
    let differences = f.exponents(term).iter().zip(f.exponents(0)).enumerate();
    differences.fold(0, |bits, (variable, (a, b))| bits ^ u64::from((a ^ b) & 1) << (1 + variable % 63))
}

/// A basis of a space of vectors modulo 2.
#[derive(Clone)]
struct Span(Vec<u64>);

impl Span {
    /// That of the parities of some terms.
    fn of(f: &Poly) -> Self {
        let mut span = Self(Vec::new());
        (0..f.len()).step_by(f.len().div_ceil(SAMPLED_TERMS)).for_each(|term| span.insert(parities(f, term)));
        span
    }

    fn reduce(&self, vector: u64) -> u64 {
        self.0.iter().fold(vector, |vector, &other| vector.min(vector ^ other))
    }

    fn insert(&mut self, vector: u64) {
        self.0.extend(Some(self.reduce(vector)).filter(|&rest| rest != 0));
    }

    /// Whether a change of the variables' signs that fixes this space gives these `flips` to the terms of `g`, but for
    /// the sign of the whole. That is a linear system, which has no solution just if it implies 0 = 1.
    fn allows(&self, g: &Poly, flips: &[bool]) -> bool {
        let mut span = self.clone();
        (0..g.len()).for_each(|term| span.insert(parities(g, term) | u64::from(flips[term] != flips[0])));
        flips.contains(&!flips[0]) && span.reduce(1) != 0
    }
}
