//! The cyclic group of the units: a search through a subgroup, and all the roots of a binomial.

use dashu_int::{IBig, UBig};

use super::sparse::Sparse;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::modular::prime_power::Modulo;
use crate::modular::{Finite, Ring, primes};

/// A search takes at most this many points at once, and fewer if the table of their powers would leave the cache.
const BLOCK: usize = 512;
const CACHED_ENTRIES: usize = 1 << 15;

/// An element whose order is exactly `order`, a divisor of p − 1 with these prime factors.
fn generator<R: Finite>(field: &R, order: &UBig, primes: &[u64], context: &Context) -> Result<R::Elem> {
    let index = (field.order() - 1u8) / order;
    // A primitive root comes before p.
    let mut base = field.one();
    loop {
        context.check()?;
        let candidate = field.long_power(&base, &index);
        if primes.iter().all(|&prime| field.long_power(&candidate, &(order / prime)) != field.one()) {
            return Ok(candidate);
        }
        base = field.add(&base, &field.one());
    }
}

/// The roots of `g` in the subgroup of this `order`, from its value at every element. Cost: that times the terms.
pub(super) fn search<R: Finite>(field: &R, g: &Sparse, order: u64, context: &Context) -> Result<Vec<R::Elem>> {
    let generator = generator(field, &order.into(), &primes::word_divisors(order), context)?;
    let block = (CACHED_ENTRIES / g.0.len()).clamp(1, order.min(BLOCK as u64).narrow()).next_multiple_of(8);
    limits::check_memory(cast::product([g.0.len(), block + 2, size_of::<R::Elem>()]), "the search for roots")?;
    let ratios: Vec<R::Elem> = g.exponents().map(|exponent| field.pow(&generator, exponent)).collect();
    let rows: Vec<R::Elem> = ratios.iter().flat_map(|ratio| field.powers(ratio, block)).collect();
    let leaps: Vec<R::Elem> = ratios.iter().map(|ratio| field.pow(ratio, block as u64)).collect();
    // These are the terms at the first point of each block in turn.
    let mut terms: Vec<R::Elem> = g.0.iter().map(|(_, c)| field.reduce(c)).collect();
    let mut values = vec![R::Elem::default(); block];
    let mut roots = Vec::new();
    for start in (0..order).step_by(block) {
        context.check()?;
        values.fill(R::Elem::default());
        field.add_rows(&mut values, &terms, &rows, block);
        let zeros = (start..order).zip(&values).filter(|(_, value)| field.is_zero(value));
        roots.extend(zeros.map(|(exponent, _)| field.pow(&generator, exponent)));
        terms.iter_mut().zip(&leaps).for_each(|(term, leap)| *term = field.mul(term, leap));
    }
    Ok(roots)
}

/// Solves x^`step` = y, by Tonelli and Shanks's method as Adleman, Manders and Miller extend it to any exponent.
///
/// The equation has no solution or d = gcd(`step`, p − 1) of them. The *smooth part* of p − 1 is its greatest divisor
/// whose primes all divide d. Outside the subgroup of that order, a root is just a power.
pub(super) struct Binomial<'a, R: Ring> {
    field: &'a R,
    /// The number d of solutions.
    count: u64,
    primes: Vec<u64>,
    /// The solutions are the d-th roots of y to this power.
    to_radicand: UBig,
    /// A d-th power to this power is a d-th root of it, but for a factor in the smooth subgroup.
    to_first_guess: UBig,
    smooth_part: UBig,
    /// It generates the smooth subgroup.
    generator: R::Elem,
}

impl<'a, R: Finite> Binomial<'a, R> {
    /// `count` is gcd(`step`, p − 1). The cost of each solution grows with it.
    pub fn new(field: &'a R, step: u64, count: u64, context: &Context) -> Result<Self> {
        let units = field.order() - 1u8;
        let primes = primes::word_divisors(count);
        let mut rough_part = units.clone();
        primes.iter().for_each(|&prime| _ = rough_part.remove(&prime.into()));
        let smooth_part = &units / &rough_part;
        let generator = generator(field, &smooth_part, &primes, context)?;
        let to_radicand = inverse(step / count, units / count)?;
        let to_first_guess = inverse(count, rough_part)?;
        Ok(Self { field, count, primes, to_radicand, to_first_guess, smooth_part, generator })
    }

    /// All the solutions for a `y` that has one.
    pub fn solutions(&self, y: &R::Elem, context: &Context) -> Result<impl Iterator<Item = R::Elem>> {
        let field = self.field;
        let first = self.root(&field.long_power(y, &self.to_radicand), context)?;
        let turn = field.long_power(&self.generator, &(&self.smooth_part / self.count));
        Ok(std::iter::successors(Some(first), move |x| Some(field.mul(x, &turn))).take(self.count.narrow()))
    }

    /// One d-th root. Each round takes a prime out of the order of the error, which is the root's power over the radicand.
    fn root(&self, radicand: &R::Elem, context: &Context) -> Result<R::Elem> {
        let field = self.field;
        let mut root = field.long_power(radicand, &self.to_first_guess);
        let mut error = field.mul(&field.pow(&root, self.count), &field.invert(radicand).unwrap_or_default());
        // The error's order divides this, which is the order of the d-th power of the correction.
        let mut order = &self.smooth_part / self.count;
        let mut correction = self.generator.clone();
        for &prime in &self.primes {
            while &order % prime == 0 {
                context.check()?;
                order /= prime;
                let effect = field.pow(&correction, self.count);
                let turn = field.long_power(&effect, &order);
                let turned =
                    std::iter::successors(Some(field.long_power(&error, &order)), |t| Some(field.mul(t, &turn)));
                let times = (0..prime).zip(turned).find(|(_, t)| *t == field.one());
                let (times, _) = times.ok_or(Error::Internal("a power has no root"))?;
                root = field.mul(&root, &field.pow(&correction, times));
                error = field.mul(&error, &field.pow(&effect, times));
                correction = field.pow(&correction, prime);
            }
        }
        Ok(root)
    }
}

fn inverse(number: u64, modulus: UBig) -> Result<UBig> {
    let inverse = Modulo(modulus.into()).invert(&IBig::from(number));
    Ok(inverse.ok_or(Error::Internal("an exponent has no inverse"))?.into_parts().1)
}
