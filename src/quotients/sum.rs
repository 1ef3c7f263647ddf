//! The sum of a few quotients over their least common denominator.
//!
//! Write two terms as a/(g·u) and b/(g·v), with u and v coprime. A factor of u divides b·u and not a·v, so it does not
//! divide the numerator a·v + b·u, and neither does a factor of v. Only a pole that both terms have equally often can.

use std::borrow::Cow;
use std::rc::Rc;

use dashu_int::IBig;

use super::common::Shared;
use super::expand::Factor;
use super::{Base, Calculator, Power, Quotient, gather};
use crate::error::Result;
use crate::integer::Measure;
use crate::limits;
use crate::poly::Compact;

/// A base with its lowest exponent in any term, and whether every term has that one.
struct Lowest {
    power: Power,
    is_everywhere: bool,
}

/// A polynomial times a nonzero integer.
struct Multiple<'a> {
    scale: IBig,
    poly: Cow<'a, Compact>,
}

impl Calculator<'_> {
    /// The sum of two nonzero quotients.
    pub(super) fn add_two(&mut self, mut terms: [Quotient; 2]) -> Result<Quotient> {
        self.separate(&mut terms)?;
        self.add(&terms)
    }

    /// Splits poles until those that the first term has more often are coprime to those that the second has more often.
    fn separate(&mut self, terms: &mut [Quotient; 2]) -> Result<()> {
        while terms.iter().flat_map(Quotient::poles).any(|pole| !pole.base.is_irreducible()) {
            for term in terms.iter_mut() {
                if self.factor_poles(&mut term.powers)? {
                    gather(&mut term.powers)?;
                }
            }
            let Some((pair, Shared { divisor, rests })) = self.overlap(terms)? else { break };
            for term in terms.iter_mut() {
                for (whole, rest) in pair.iter().zip(&rests) {
                    let is_whole = |power: &mut Power| power.exponent < 0 && power.base == *whole;
                    let Some(Power { exponent, .. }) = term.powers.extract_if(.., is_whole).next() else { continue };
                    term.powers
                        .extend(rest.iter().chain([&divisor]).map(|base| Power { base: base.clone(), exponent }));
                    gather(&mut term.powers)?;
                }
            }
        }
        Ok(())
    }

    /// A pole that the first term has more often and one that the second has more often, with a factor in common.
    fn overlap(&mut self, [first, second]: &[Quotient; 2]) -> Result<Option<([Rc<Base>; 2], Shared)>> {
        let deeper = |own: &Quotient, other: &Quotient| -> Vec<Rc<Base>> {
            let is_deeper = |pole: &&Power| pole.exponent < exponent_in(&other.powers, &pole.base);
            own.poles().filter(is_deeper).map(|pole| pole.base.clone()).collect()
        };
        let sides = [deeper(first, second), deeper(second, first)];
        for (own, others) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            for pole in own.iter().filter(|pole| !pole.is_irreducible()) {
                for other in others {
                    if let Some(shared) = self.shared(other, pole)? {
                        return Ok(Some(([other.clone(), pole.clone()], shared)));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The sum of two nonzero terms that have been [separated](Self::separate), or of more with the same poles.
    pub(super) fn add(&mut self, terms: &[Quotient]) -> Result<Quotient> {
        self.context.check()?;
        let lowest = lowest_powers(terms);
        let measure = Measure::of(terms.iter().map(|term| &term.constant));
        let mut multiples = Vec::with_capacity(terms.len());
        let mut powers = Vec::with_capacity(lowest.len() + 1);
        let mut bytes = 0.0;
        for term in terms {
            powers.clear();
            excess_powers(&term.powers, &lowest, &mut powers);
            let poly = self.expanded(&mut powers)?;
            if let Cow::Owned(own) = &poly {
                bytes += own.bytes();
                limits::check_memory(2.0 * bytes, "a sum of fractions")?;
            }
            multiples.push(Multiple { scale: measure.count_in(&term.constant), poly });
        }
        let Multiple { scale, poly } = self.add_up(multiples)?;
        let mut sum = self.split_off_monomial(poly.into_owned())?;
        if sum.constant.is_zero() {
            return Ok(sum);
        }
        sum.constant = self.constant(measure.times(sum.constant.into_parts().0 * scale))?;

        let mut candidates = Vec::new();
        let numerator = sum.powers.pop_if(|power| !self.bases.is_variable(&power.base));
        sum.powers.reserve(lowest.len() + 1);
        for Lowest { power, is_everywhere } in lowest {
            let may_divide = is_everywhere && power.exponent < 0 && !self.bases.is_variable(&power.base);
            if may_divide && numerator.is_some() { &mut candidates } else { &mut sum.powers }.push(power);
        }
        match numerator {
            Some(numerator) if !candidates.is_empty() => {
                self.cancel(numerator, &mut candidates, &mut sum.powers)?;
                sum.powers.append(&mut candidates);
            }
            _ => sum.powers.extend(numerator),
        }
        gather(&mut sum.powers)?;
        Ok(sum)
    }

    /// Adds in pairs, so that each term is copied only a few times.
    fn add_up<'b>(&self, mut multiples: Vec<Multiple<'b>>) -> Result<Multiple<'b>> {
        while multiples.len() > 1 {
            let pairs = multiples.len() / 2;
            for place in 0..pairs {
                self.context.check()?;
                let parts = [2 * place, 2 * place + 1].map(|own| (&multiples[own].scale, &*multiples[own].poly));
                multiples[place] = Multiple { scale: IBig::ONE, poly: Cow::Owned(Compact::combination(parts)) };
            }
            multiples.drain(pairs..2 * pairs);
        }
        Ok(multiples.swap_remove(0))
    }
}

fn exponent_in(powers: &[Power], base: &Base) -> i128 {
    powers.binary_search_by_key(&base.number, |power| power.base.number).map_or(0, |place| powers[place].exponent)
}

/// The bases whose lowest exponent is not 0, in order.
fn lowest_powers(terms: &[Quotient]) -> Vec<Lowest> {
    let mut lowest = Vec::with_capacity(terms[0].powers.len() + terms[terms.len() - 1].powers.len());
    lowest.extend(terms[0].powers.iter().map(|power| Lowest { power: power.clone(), is_everywhere: true }));
    for term in &terms[1..] {
        let known = lowest.len();
        let mut own = term.powers.iter().peekable();
        let lone_pole =
            |pole: &Power| (pole.exponent < 0).then(|| Lowest { power: pole.clone(), is_everywhere: false });
        for place in 0..known {
            let number = lowest[place].power.base.number;
            while let Some(earlier) = own.next_if(|own| own.base.number < number) {
                lowest.extend(lone_pole(earlier));
            }
            let exponent = own.next_if(|own| own.base.number == number).map_or(0, |own| own.exponent);
            let Lowest { power, is_everywhere } = &mut lowest[place];
            *is_everywhere &= exponent == power.exponent;
            power.exponent = power.exponent.min(exponent);
        }
        lowest.extend(own.filter_map(lone_pole));
        lowest.retain(|own| own.power.exponent != 0);
        lowest.sort_unstable_by_key(|own| own.power.base.number);
    }
    lowest
}

/// Fills `excess` with the quotient of `powers` by the `lowest` ones.
fn excess_powers<'b>(powers: &'b [Power], lowest: &'b [Lowest], excess: &mut Vec<Factor<'b>>) {
    let mut own = powers.iter().peekable();
    let whole = |power: &'b Power| (&*power.base, power.exponent.unsigned_abs());
    for Lowest { power, .. } in lowest {
        while let Some(earlier) = own.next_if(|own| own.base.number < power.base.number) {
            excess.push(whole(earlier));
        }
        let exponent = own.next_if(|own| own.base == power.base).map_or(0, |own| own.exponent);
        if exponent > power.exponent {
            excess.push((&power.base, exponent.abs_diff(power.exponent)));
        }
    }
    excess.extend(own.map(whole));
}
