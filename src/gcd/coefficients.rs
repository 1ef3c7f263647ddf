//! Smaller tasks, for a gcd or cofactors that miss some variables.
//!
//! A gcd that misses them is the gcd of the inputs' coefficients in them. If the cofactors miss them, then the inputs'
//! coefficients of any one monomial in them have the same cofactors.

use rustc_hash::FxHashMap;

use super::lines::Bounds;
use super::task::{Guess, Task};
use crate::error::Result;
use crate::poly::Poly;
use crate::sort::Arrange;

/// Numbers the monomials in some variables. It holds each variable with the value of its digit, as many as fit in a word.
struct Numbering(Vec<(usize, u64)>);

/// The terms of one input that have one monomial in those variables.
struct Coefficient {
    input: usize,
    monomial: u64,
    terms: Vec<usize>,
}

impl Numbering {
    fn of(&self, exponents: &[u32]) -> u64 {
        self.0.iter().map(|&(variable, place)| place * u64::from(exponents[variable])).sum()
    }
}

impl Task<'_> {
    /// A multiple of the gcd, if the `bounds` show that it misses a variable that occurs. It takes in
    /// coefficients only until it is within the bounds, so it is the gcd itself if those are sharp.
    pub(super) fn gcd_of_coefficients(&self, bounds: &Bounds) -> Result<Option<Poly>> {
        let Some(numbering) = self.numbering(&|variable| bounds.degrees[variable] == 0) else { return Ok(None) };
        self.context.explain(|| "the gcd misses a variable, and divides each coefficient in it".into());
        // The shortest coefficient of each input comes first, since those of one input often have more in common.
        let mut shortest = Vec::new();
        let mut others = Vec::new();
        for input in 0..self.inputs.len() {
            let mut own = self.coefficients(input, &numbering)?;
            others.extend(own.drain(1..));
            shortest.append(&mut own);
        }
        others.arrange_by_key(|coefficient| coefficient.terms.len());
        let mut divisor = self.gcd_of(&shortest, None)?.divisor;
        let mut others = &others[..];
        let mut count = 1;
        while !others.is_empty() && divisor.degrees().iter().zip(&bounds.degrees).any(|(own, bound)| own > bound) {
            let next = others.split_off(..count.min(others.len())).unwrap_or_default();
            divisor = self.gcd_of(next, Some(divisor))?.divisor;
            count *= 2;
        }
        Ok(Some(divisor))
    }

    /// A guess at the first cofactor, if the `bounds` suggest that all the cofactors miss a variable that occurs.
    pub(super) fn cofactor_of_coefficients(&self, bounds: &Bounds) -> Result<Option<Guess>> {
        let is_missed = |i: usize| self.inputs.iter().all(|input| input.degrees[i] == bounds.degrees[i]);
        let Some(numbering) = self.numbering(&is_missed) else { return Ok(None) };
        self.context.explain(|| "the cofactors miss a variable, and are those of one coefficient in it".into());
        let mut chosen = self.coefficients(0, &numbering)?;
        chosen.truncate(1);
        let monomial = chosen[0].monomial;
        for (input, other) in self.inputs.iter().enumerate().skip(1) {
            let has_monomial = |&term: &usize| numbering.of(other.f.exponents(term)) == monomial;
            chosen.push(Coefficient { input, monomial, terms: (0..other.f.len()).filter(has_monomial).collect() });
        }
        if chosen.iter().any(|coefficient| coefficient.terms.is_empty()) {
            return Ok(None);
        }
        Ok(Some(Guess::Cofactor(0, self.gcd_of(&chosen, None)?.cofactors.swap_remove(0))))
    }

    /// For the `chosen` variables that occur, if there are any.
    fn numbering(&self, chosen: &dyn Fn(usize) -> bool) -> Option<Numbering> {
        let mut places = Vec::new();
        let mut size = 1u64;
        for variable in (0..self.variables).filter(|&variable| chosen(variable) && self.occurs(variable)) {
            let degree = self.inputs.iter().map(|input| input.degrees[variable]).max().unwrap_or(0);
            let Some(larger) = size.checked_mul(u64::from(degree) + 1) else { break };
            places.push((variable, std::mem::replace(&mut size, larger)));
        }
        (!places.is_empty()).then_some(Numbering(places))
    }

    /// All the coefficients of one input, the shortest first.
    fn coefficients(&self, input: usize, numbering: &Numbering) -> Result<Vec<Coefficient>> {
        self.context.check()?;
        let mut places = FxHashMap::default();
        let mut all = Vec::new();
        for (term, (exponents, _)) in self.inputs[input].f.terms().enumerate() {
            let monomial = numbering.of(exponents);
            let place = *places.entry(monomial).or_insert(all.len());
            if place == all.len() {
                all.push(Coefficient { input, monomial, terms: Vec::new() });
            }
            all[place].terms.push(term);
        }
        all.arrange_by_key(|coefficient| coefficient.terms.len());
        Ok(all)
    }

    /// The gcd of some `coefficients`, each without its monomial factor, which [`Poly::part`] takes out, and perhaps of one more polynomial.
    fn gcd_of(&self, coefficients: &[Coefficient], more: Option<Poly>) -> Result<super::Common> {
        let part = |own: &Coefficient| self.inputs[own.input].f.part(own.terms.iter().copied(), own.terms.len());
        let parts: Vec<Poly> = coefficients.iter().map(part).chain(more).collect();
        self.ground.gcd(&parts.iter().collect::<Vec<_>>(), self.context)
    }
}
