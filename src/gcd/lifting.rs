//! A guess at a gcd in which every variable occurs, by lifting the gcd of the fibres against its cofactor.
//!
//! The lifting runs in a *carrier*: a multiple of the gcd whose cofactor is coprime to it. That is the shortest input
//! that serves, or else a random combination of them all. It ends as soon as either part is known.

use std::borrow::Cow;

use super::Ground;
use super::lines::Bounds;
use super::task::{Guess, Input, Task};
use crate::cast::Narrow;
use crate::error::{Error, Result};
use crate::finite::{self, Side};
use crate::limits;
use crate::poly::Poly;

/// The multipliers of a combination are at most this in the first round, and so widen the coefficients little.
const FIRST_MULTIPLIERS: u64 = 64;

impl Task<'_> {
    /// There is no guess if this `round` is unlucky.
    pub(super) fn lift(&self, bounds: &Bounds, round: usize) -> Result<Option<Guess>> {
        self.context.progress("lifting the gcd", round, 0)?;
        match self.lift_in_a_carrier(bounds, round) {
            Err(Error::Limit(_)) => self.by_substitution(bounds, round),
            guess => guess,
        }
    }

    fn lift_in_a_carrier(&self, bounds: &Bounds, round: usize) -> Result<Option<Guess>> {
        // An image may fail to show a shared factor, so every other round after the second takes a combination.
        let may_be_input = round < 2 || round % 2 == 1;
        let serving = (0..self.inputs.len()).filter(|&index| may_be_input && !bounds.is_shared[index]);
        if let Some(index) = serving.min_by_key(|&index| self.inputs[index].f.len()) {
            return Ok(self.lift_in(&self.inputs[index], round)?.map(|(side, part)| match side {
                Side::Gcd => Guess::Divisor(part),
                Side::Cofactor => Guess::Cofactor(index, part),
            }));
        }
        self.context.explain(|| "the gcd shares a factor with each cofactor: lifting in a combination".into());
        let Some(carrier) = self.combination(round)? else { return Ok(None) };
        if self.meets(&carrier.degrees, bounds) {
            return Ok(Some(Guess::Divisor(carrier.f.into_owned())));
        }
        Ok(match self.lift_in(&carrier, round)? {
            Some((Side::Cofactor, part)) => self.ground.quotient(&carrier.f, &part, self.context)?.map(Guess::Divisor),
            lifted => lifted.map(|(_, part)| Guess::Divisor(part)),
        })
    }

    fn lift_in(&self, carrier: &Input, round: usize) -> Result<Option<(Side, Poly)>> {
        let others: Vec<&Input> = self.inputs.iter().filter(|&input| !std::ptr::eq(input, carrier)).collect();
        if carrier.f.len() == 1 {
            return Ok(None);
        }
        let lifted = match self.ground {
            Ground::Residues(prime) if prime.word().is_none() => {
                let others: Vec<&Poly> = others.iter().map(|input| &*input.f).collect();
                finite::lift_gcd_or_cofactor(prime, &carrier.f, &others, round, self.context)?
            }
            _ => self.lift_in_words(carrier, &others, round)?,
        };
        if let Some((side, part)) = &lifted {
            let name = if *side == Side::Gcd { "gcd" } else { "cofactor" };
            self.context.explain(|| format!("the lifting gives the {name}, with {} terms", part.len()));
        }
        Ok(lifted)
    }

    /// A sum of random multiples of the inputs, without its monomial factor, unless it is zero.
    ///
    /// No prime factor of the gcd divides all the cofactors, so it divides few such sums of them. A small field has few
    /// constants, and so from the second round on the multipliers have monomials too.
    fn combination(&self, round: usize) -> Result<Option<Input<'_>>> {
        let mut random = self.context.random(round as u64);
        let mut range = FIRST_MULTIPLIERS << round;
        if let Ground::Residues(prime) = self.ground {
            range = u64::try_from(&prime.ring.0).map_or(range, |p| range.min(p - 1));
        }
        let highest = if range < FIRST_MULTIPLIERS { round.div_ceil(2) as u64 } else { 0 };
        let mut multiples = Vec::with_capacity(self.inputs.len());
        for Input { f, degrees } in &self.inputs {
            let mut multiple = f.clone().into_owned().scaled(&(1 + random.below(range)).into());
            let mut monomial = vec![0; self.variables];
            for (exponent, &degree) in monomial.iter_mut().zip(degrees).filter(|(_, degree)| **degree > 0) {
                *exponent = random.below(highest + 1).narrow();
                limits::check_exponent(u64::from(*exponent) + u64::from(degree))?;
            }
            multiple.heighten(&monomial);
            multiples.push(multiple);
        }
        let mut sum = self.ground.reduce(Poly::sum(self.arity(), multiples), self.context)?;
        if sum.is_zero() {
            return Ok(None);
        }
        sum.lower(&sum.valuations());
        Ok(Some(Input::new(Cow::Owned(self.ground.normal(sum, self.context)?))))
    }
}
