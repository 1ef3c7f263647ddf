//! Arithmetic on rational functions that keeps them in lowest terms. `docs/fractions.md` has the method and the proof.
//!
//! A [`Quotient`] is a number times powers of [bases](base), so its denominator is never multiplied out, and a factor
//! that several terms share is never multiplied in. A [`product`] tests the numerator of each factor against the poles of
//! the others. A [`sum`] tests only those poles that both terms have equally often (Henrici, 1956). No numerator is factored.
//!
//! Modulo a prime all of that is done there. In a number field sums are reduced, and otherwise the last variable θ counts as
//! any other. So a value is right there too, and is zero only if its constant is, but its two sides may still have a
//! common factor over the field.

mod base;
mod common;
mod expand;
mod order;
mod product;
mod sum;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashSet;

pub(crate) use self::base::Base;
use self::base::Bases;
use self::expand::Expansion;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, Number};
use crate::gcd::Ground;
use crate::poly::{Compact, Poly};
use crate::{Rational, integer, limits};

/// The room for powers that a new quotient has. Most never need more.
const FIRST_POWERS: usize = 6;

/// A base with its exponent, which is not 0. It is a *pole* if that is negative.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Power {
    pub base: Rc<Base>,
    pub exponent: i128,
}

/// A constant times powers. No pole has a factor in common with a base of the numerator, unless a product that it comes
/// from was not asked to cancel.
#[derive(Clone)]
pub(crate) struct Quotient {
    pub constant: Rational,
    /// Of distinct bases, in their order. Zero has none.
    pub powers: Vec<Power>,
}

/// Works out the quotients of one formula, and remembers what it learns of their bases.
pub(crate) struct Calculator<'a> {
    arity: usize,
    ground: Ground<'a>,
    bases: Bases,
    /// The numbers of the pairs of bases that have proved coprime, the lower first.
    coprime: FxHashSet<[usize; 2]>,
    /// The latest comes last.
    expansions: Vec<Expansion>,
    context: &'a Context,
}

/// An exponent, unless it has overflowed or its size passes 64 bits.
pub(crate) fn checked(exponent: Option<i128>) -> Result<i128> {
    exponent.filter(|exponent| u64::try_from(exponent.unsigned_abs()).is_ok()).ok_or_else(limits::too_often)
}

impl Quotient {
    pub const ZERO: Self = Self::of(Rational::ZERO);

    pub const fn of(constant: Rational) -> Self {
        Self { constant, powers: Vec::new() }
    }

    /// The memory that it takes besides its bases.
    pub fn bytes(&self) -> f64 {
        let bits = integer::bits(self.constant.numerator()) + integer::bits(self.constant.denominator().as_ibig());
        (size_of_val(&self.powers[..]) + bits / 8) as f64
    }

    fn poles(&self) -> impl Iterator<Item = &Power> + Clone {
        self.powers.iter().filter(|power| power.exponent < 0)
    }
}

/// Puts `powers` in order, and joins those of one base.
fn gather(powers: &mut Vec<Power>) -> Result<()> {
    if !powers.is_sorted_by(|a, b| a.base.number < b.base.number) {
        powers.sort_unstable_by_key(|power| power.base.number);
        powers.dedup_by(|later, earlier| {
            let is_same = later.base == earlier.base;
            if is_same {
                earlier.exponent = earlier.exponent.saturating_add(later.exponent);
            }
            is_same
        });
        for power in powers.iter() {
            checked(Some(power.exponent))?;
        }
    }
    powers.retain(|power| power.exponent != 0);
    Ok(())
}

impl<'a> Calculator<'a> {
    pub fn new(arity: usize, ground: Ground<'a>, context: &'a Context) -> Self {
        Self { arity, ground, bases: Bases::new(arity), coprime: FxHashSet::default(), expansions: Vec::new(), context }
    }

    /// The number field, unless the ground has no generator.
    fn extension(&self) -> Option<&'a Field> {
        match self.ground {
            Ground::Numbers(field) if field.degree() > 1 => Some(field),
            _ => None,
        }
    }

    /// Whether the ground is the rationals.
    fn is_rational(&self) -> bool {
        matches!(self.ground, Ground::Numbers(field) if field.degree() == 1)
    }

    /// The constant that stands for a `number`: modulo a prime, its least residue.
    #[inline]
    fn constant(&self, number: Rational) -> Result<Rational> {
        match self.ground {
            Ground::Residues(prime) => Ok(prime.residue(&number)?.into()),
            Ground::Numbers(_) => Ok(number),
        }
    }

    pub fn variable(&mut self, index: usize) -> Quotient {
        Quotient { constant: Rational::ONE, powers: vec![Power { base: self.bases.variable(index), exponent: 1 }] }
    }

    /// A reduced polynomial in the first variables.
    pub fn polynomial(&mut self, f: &Poly) -> Result<Quotient> {
        match f.shared_variable() {
            Some(index) => Ok(self.variable(index)),
            None => self.split_off_monomial(Compact::widened(f, self.arity)),
        }
    }

    pub fn number(&mut self, number: &Number) -> Result<Quotient> {
        let whole = self.polynomial(&Poly::from_dense(self.arity, self.arity - 1, number.numerator.clone()))?;
        Ok(Quotient { constant: whole.constant / &number.denominator, ..whole })
    }

    /// A polynomial as its content, the powers of the variables that divide it, and the base that is left.
    fn split_off_monomial(&mut self, mut f: Compact) -> Result<Quotient> {
        let mut lead = None;
        if let Ground::Residues(prime) = self.ground {
            let (own, monic) = prime.monic(&f.poly());
            lead = Some(own);
            f = monic.into();
        }
        if f.len() == 0 {
            return Ok(Quotient::ZERO);
        }
        let mut powers = Vec::with_capacity(FIRST_POWERS);
        let content: IBig = f.make_primitive(&mut |variable, exponent| {
            powers.push(Power { base: self.bases.variable(variable), exponent: exponent.into() });
        });
        powers.extend(self.bases.of(f)?.map(|base| Power { base, exponent: 1 }));
        Ok(Quotient { constant: lead.unwrap_or(content).into(), powers })
    }
}
