//! A polynomial cut into parts by exact division, so that the parts multiply back to it by construction.

use std::borrow::{Borrow, Cow};

use super::Poly;
use crate::context::Context;
use crate::error::Result;

/// The powers taken out so far, and the rest.
pub(crate) struct Chain<'a, T = Poly> {
    taken: Vec<(T, u64)>,
    rest: Cow<'a, Poly>,
}

impl<'a, T: Borrow<Poly>> Chain<'a, T> {
    pub fn new(f: Cow<'a, Poly>) -> Self {
        Self { taken: Vec::new(), rest: f }
    }

    pub fn rest(&self) -> &Poly {
        &self.rest
    }

    /// Takes all of the `powers`, in this order, if their product divides the rest; otherwise none.
    pub fn take(&mut self, powers: Vec<(T, u64)>, context: &Context) -> Result<bool> {
        let divisors: Vec<(&Poly, u64)> = powers.iter().map(|(base, power)| (base.borrow(), *power)).collect();
        let Some(quotient) = self.rest.divide_by_powers(&divisors, context)? else { return Ok(false) };
        self.rest = Cow::Owned(quotient);
        self.taken.extend(powers);
        Ok(true)
    }

    /// The powers in the order in which they were taken, and the rest.
    pub fn finish(self) -> (Vec<(T, u64)>, Cow<'a, Poly>) {
        (self.taken, self.rest)
    }
}

impl Chain<'_> {
    /// The powers in the order in which they were taken, and then the rest, unless it is a constant.
    pub fn into_parts(mut self) -> Vec<(Poly, u64)> {
        if !self.rest.is_constant() {
            self.taken.push((self.rest.into_owned(), 1));
        }
        self.taken
    }
}
