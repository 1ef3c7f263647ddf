//! Common factors of bases: by exact division if one is irreducible, and otherwise by a gcd.
//!
//! A pole is factored if it is short, or once its tests have cost about as much as that would.

use std::borrow::Cow;
use std::rc::Rc;

use super::{Base, Calculator, Power, checked};
use crate::error::Result;
use crate::field::Field;
use crate::gcd::Ground;
use crate::poly::{Compact, Poly};
use crate::rational;

/// A pole of at most so many terms and so high a degree is factored at once.
pub(super) const SHORT_TERMS: usize = 256;
pub(super) const SHORT_DEGREE: u32 = 12;
/// A longer one is factored after so many tests, unless its degree in some variable is past [`HIGHEST_DEGREE`].
pub(super) const PATIENCE: usize = 8;
/// Above this degree, factoring may cost more than any number of gcds.
pub(super) const HIGHEST_DEGREE: u32 = 64;
/// In a division that fails the coefficients grow with every step, so only a degree of so few bits is tried that way.
pub(super) const DIVIDED_DEGREE_BITS: u32 = 7;
/// So many of the latest irreducible poles are tried as divisors of a new one, before it is factored.
const TRIAL_DIVISORS: usize = 32;

/// Two bases as their greatest common `divisor` times their `rests`. A rest that is 1 is none.
pub(super) struct Shared {
    pub divisor: Rc<Base>,
    pub rests: [Option<Rc<Base>>; 2],
}

impl Calculator<'_> {
    /// What a base `f` has in common with a `pole`, if anything.
    pub(super) fn shared(&mut self, f: &Rc<Base>, pole: &Rc<Base>) -> Result<Option<Shared>> {
        if f == pole {
            return Ok(Some(Shared { divisor: f.clone(), rests: [None, None] }));
        }
        let pair = [f.number.min(pole.number), f.number.max(pole.number)];
        if self.are_plainly_coprime(f, pole) || self.coprime.contains(&pair) {
            return Ok(None);
        }
        self.context.check()?;
        let shared = match (f.is_irreducible(), pole.is_irreducible()) {
            (_, true) if self.suits_division(f) => self.by_division(f, pole)?,
            (true, _) if self.suits_division(pole) => self.by_division(pole, f)?.map(|mut shared| {
                shared.rests.reverse();
                shared
            }),
            _ => self.by_gcd(f, pole)?,
        };
        if shared.is_none() {
            self.coprime.insert(pair);
        }
        pole.tests.set(pole.tests.get() + 1);
        Ok(shared)
    }

    /// For distinct bases, whether it takes no work to tell.
    pub(super) fn are_plainly_coprime(&self, f: &Base, g: &Base) -> bool {
        f.is_irreducible() && g.is_irreducible()
            || f.outline.variables & g.outline.variables == 0
            || self.bases.is_variable(f)
            || self.bases.is_variable(g)
            || f.is_irreducible() && !self.may_divide(f, g)
            || g.is_irreducible() && !self.may_divide(g, f)
    }

    /// False only if the `divisor` does not divide `f`.
    fn may_divide(&self, divisor: &Base, f: &Base) -> bool {
        divisor.outline.variables & !f.outline.variables == 0 && (self.is_modular() || divisor.may_divide(f))
    }

    fn is_modular(&self) -> bool {
        matches!(self.ground, Ground::Residues(_))
    }

    /// Whether a division of `f` that fails is sure to be cheap. A gcd finds out from images, which do not swell.
    fn suits_division(&self, f: &Base) -> bool {
        !self.is_modular() && f.outline.degree_bits <= DIVIDED_DEGREE_BITS
    }

    fn by_division(&mut self, f: &Base, divisor: &Rc<Base>) -> Result<Option<Shared>> {
        let Some(rest) = f.poly.divide(&divisor.poly, self.context)? else { return Ok(None) };
        Ok(Some(Shared { divisor: divisor.clone(), rests: [self.bases.of(rest)?, None] }))
    }

    fn by_gcd(&mut self, f: &Base, g: &Base) -> Result<Option<Shared>> {
        // The gcd takes the last variable for a number. Here θ is a variable, so one more must follow it.
        let rationals = self.extension().map(|_| Field::rationals());
        let places = Vec::from_iter(0..if rationals.is_some() { self.arity } else { 0 });
        let [f, g] = [f, g].map(|base| match rationals {
            Some(_) => Cow::Owned(base.poly().embed(self.arity + 1, &places)),
            None => base.poly.poly(),
        });
        let common = rationals.as_ref().map_or(self.ground, Ground::Numbers).gcd(&[&f, &g], self.context)?;
        let mut base = |f: Poly| self.bases.of(if places.is_empty() { f } else { f.select(&places) }.into());
        let Some(divisor) = base(common.divisor)? else { return Ok(None) };
        let mut rests = [None, None];
        for (rest, cofactor) in rests.iter_mut().zip(common.cofactors) {
            *rest = base(cofactor)?;
        }
        Ok(Some(Shared { divisor, rests }))
    }

    /// Puts the irreducible factors in the place of each pole that is worth factoring. Says whether any was replaced,
    /// so that the `powers` are out of order.
    pub(super) fn factor_poles(&mut self, powers: &mut Vec<Power>) -> Result<bool> {
        let mut is_changed = false;
        for place in 0..powers.len() {
            let Power { base, exponent } = &powers[place];
            if *exponent > 0 || base.is_irreducible() {
                continue;
            }
            let (base, exponent) = (base.clone(), *exponent);
            if base.factors.get().is_none() && is_worth_factoring(&base) {
                self.factor(&base)?;
            }
            for (factor, times) in base.factors.get().into_iter().flatten() {
                powers.push(Power { base: factor.clone(), exponent: checked(exponent.checked_mul((*times).into()))? });
                powers[place].exponent = 0;
                is_changed = true;
            }
        }
        Ok(is_changed)
    }

    /// Gives a `pole` its factors, or marks it as irreducible.
    fn factor(&mut self, pole: &Rc<Base>) -> Result<()> {
        let mut factors = Vec::new();
        let mut rest = Cow::Borrowed(&pole.poly);
        let known = self.bases.factored.iter().rev().filter(|known| known.is_irreducible()).take(TRIAL_DIVISORS);
        for known in known.filter(|known| self.suits_division(pole) && self.may_divide(known, pole)) {
            let mut times = 0;
            while !rest.is_constant()
                && let Some(quotient) = rest.divide(&known.poly, self.context)?
            {
                rest = Cow::Owned(quotient);
                times += 1;
            }
            factors.extend((times > 0).then(|| (known.clone(), times)));
        }
        let others: Vec<(Compact, u64)> = if rest.is_linear() {
            vec![(rest.into_owned(), 1)]
        } else if self.is_modular() {
            let found = self.ground.factors(rest.poly().into_owned(), self.context)?;
            found.into_iter().map(|(factor, times)| (factor.into(), times)).collect()
        } else {
            let factor = |f| Ok(rational::factors_of(Cow::Owned(f), self.context)?.into_iter().collect());
            let found = rest.poly().into_owned().factor_narrowly(0, &factor)?;
            found.into_iter().map(|(factor, times)| (factor.primitive().into(), times)).collect()
        };
        for (factor, times) in others {
            let Some(factor) = self.bases.of(factor)? else { continue };
            factor.is_irreducible.set(true);
            self.bases.factored.push(factor.clone());
            factors.push((factor, times));
        }
        if !pole.is_irreducible() {
            pole.factors.get_or_init(|| factors);
            self.bases.factored.push(pole.clone());
        }
        Ok(())
    }

    /// Cancels what the power `above` has in common with the poles `below`, and adds the rest of it to `left`. The
    /// poles may split, and some may end with the exponent 0.
    pub(super) fn cancel(&mut self, above: Power, below: &mut Vec<Power>, left: &mut Vec<Power>) -> Result<()> {
        // Each of these is coprime to the poles before the place that it comes with.
        let mut open = Vec::new();
        let mut first = Some((above, 0));
        while let Some((Power { base, exponent }, mut place)) = first.take().or_else(|| open.pop()) {
            let mut rest = Some(base);
            while let Some((f, pole)) = rest.clone().zip(below.get(place).cloned()) {
                let shared = if pole.exponent < 0 { self.shared(&f, &pole.base)? } else { None };
                if let Some(Shared { divisor, rests: [of_f, of_pole] }) = shared {
                    rest = of_f;
                    match of_pole {
                        Some(base) => below[place].base = base,
                        None => below[place].exponent = 0,
                    }
                    match (Power { base: divisor, exponent: exponent + pole.exponent }) {
                        // It may divide what is left of this pole again.
                        surplus if surplus.exponent > 0 => open.push((surplus, place)),
                        surplus => below.push(surplus),
                    }
                }
                place += 1;
            }
            left.extend(rest.map(|base| Power { base, exponent }));
        }
        Ok(())
    }
}

fn is_worth_factoring(pole: &Base) -> bool {
    let is_short = pole.poly.len() <= SHORT_TERMS;
    let degree = || pole.poly.poly().degrees().into_iter().max().unwrap_or(0);
    match pole.tests.get() {
        PATIENCE.. => degree() <= HIGHEST_DEGREE,
        _ => is_short && degree() <= SHORT_DEGREE,
    }
}
