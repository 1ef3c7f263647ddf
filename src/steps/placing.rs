//! Where a polynomial of the engines belongs in the input.
//!
//! It may be in other variables, or come from some smaller task. It counts as a part of the input if, with some of the
//! user's variables put for its own, it divides a piece of the input or is a product of the answer's factors.

use super::Story;
use crate::error::Result;
use crate::poly::Poly;
use crate::{Answer, Polynomial, Power, journal};

/// Wider coefficients or a higher degree could make the exact divisions slow.
pub(super) const MOST_BITS: usize = 1024;
pub(super) const MOST_DEGREE: u64 = 400;

/// A polynomial of the engines in the user's variables.
pub(super) struct Placed<'a> {
    pub f: Polynomial,
    /// For each of its own variables that occurs, the user's.
    pub places: Vec<Option<usize>>,
    /// Its factors among those of the answer. There are none if some were cancelled.
    pub factors: Vec<&'a Power>,
    /// How many it has, with their multiplicities.
    pub count: u64,
}

impl Story<'_> {
    /// Finds variables of the user in which `f` is a part of the input, other than those that are `taken`. A divisor of a
    /// piece comes first, since a product of the answer's factors may never have been formed.
    pub(super) fn place<'a>(&self, f: &Poly, answer: &'a Answer, taken: &[Poly]) -> Result<Option<Placed<'a>>> {
        let is_small =
            |g: &Poly| g.len() <= journal::MOST_TERMS && g.height() <= MOST_BITS && g.total_degree() <= MOST_DEGREE;
        if !is_small(f) {
            return Ok(None);
        }
        let arity = answer.constant.variables.len();
        let degrees = f.degrees();
        let own: Vec<usize> = (0..f.arity()).filter(|&index| degrees[index] > 0).collect();
        let mut found = None;
        for targets in placements(own.len(), answer.variables.len()) {
            let g = f.clone().select(&own).embed(arity, &targets).primitive();
            if taken.contains(&g) {
                continue;
            }
            let (mut rest, mut factors, mut count) = (g.clone(), Vec::new(), 0);
            for factor in answer.iter().filter(|factor| is_small(&factor.polynomial.numerator)) {
                let before = count;
                while let Some(quotient) = rest.divide(&factor.polynomial.numerator, self.context)? {
                    (rest, count) = (quotient, count + 1);
                }
                factors.extend((count > before).then_some(factor));
            }
            let mut is_in_piece = false;
            for piece in self.question.pieces.iter().filter(|piece| piece.arity() <= arity && is_small(piece)) {
                let in_place: Vec<usize> = (0..piece.arity()).collect();
                is_in_piece = is_in_piece || piece.clone().embed(arity, &in_place).divide(&g, self.context)?.is_some();
            }
            if is_in_piece || rest.is_constant() && found.is_none() {
                factors.retain(|_| rest.is_constant());
                let target = |index| own.iter().position(|&used| used == index).map(|place| targets[place]);
                let places = (0..f.arity()).map(target).collect();
                found = Some(Placed { f: answer.constant.with_numerator(g), places, factors, count });
            }
            if is_in_piece {
                break;
            }
        }
        Ok(found)
    }
}

/// The ways to put `count` variables among so many `unknowns`. The engines keep their order, but may exchange two.
fn placements(count: usize, unknowns: usize) -> Vec<Vec<usize>> {
    let members = |set: u32| (0..unknowns).filter(|index| set >> index & 1 == 1).collect::<Vec<_>>();
    let mut all: Vec<Vec<usize>> = (0..1 << unknowns).map(members).filter(|own| own.len() == count).collect();
    if count == 2 {
        all.extend(all.clone().into_iter().map(|pair| vec![pair[1], pair[0]]));
    }
    all
}
