//! Sums of fractions over a common denominator, whatever their coefficients are.

use rustc_hash::FxHashMap;

use super::fraction::Fraction;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::poly::Poly;

/// Multiplies out a term's constant times some powers.
type Expand<'a, T> = dyn Fn(&T, &[(&Poly, u64)]) -> Result<Poly> + 'a;

/// The terms with one denominator are added at once, and those sums in pairs, so that their sizes stay even.
pub(super) fn add_in_pairs<T: AsRef<Fraction>>(terms: Vec<T>, add: &dyn Fn(Vec<T>) -> Result<T>) -> Result<T> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for term in terms {
        let denominator: Vec<_> = term.as_ref().poles().cloned().collect();
        let place = *places.entry(denominator).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(term);
    }
    while groups.len() > 1 {
        let mut bytes = 0.0;
        for (index, group) in std::mem::take(&mut groups).into_iter().enumerate() {
            let sum = add(group)?;
            bytes += sum.as_ref().bytes();
            limits::check_memory(bytes, "a sum of fractions")?;
            groups.resize_with(index / 2 + 1, Vec::new);
            groups[index / 2].push(sum);
        }
    }
    add(groups.pop().unwrap_or_default())
}

/// Fractions that have been brought over one denominator.
pub(super) struct Numerators {
    pub sum: Poly,
    /// Each polynomial of their denominators, with the lowest power that it has in any of them.
    pub poles: Vec<(Poly, i128)>,
}

impl Numerators {
    pub fn of<T: AsRef<Fraction>>(terms: &[T], arity: usize, expand: &Expand<T>, context: &Context) -> Result<Self> {
        let mut lowest: FxHashMap<&Poly, i128> = FxHashMap::default();
        for (f, power) in terms.iter().flat_map(|term| term.as_ref().poles()) {
            let known = lowest.entry(f).or_insert(0);
            *known = (*power).min(*known);
        }
        let mut parts = Vec::new();
        let mut bytes = 0.0;
        for term in terms {
            context.check()?;
            let mut missing = lowest.clone();
            term.as_ref().poles().for_each(|(f, power)| *missing.entry(f).or_default() -= power);
            let own = term.as_ref().powers.iter().map(|(f, power)| (f, *power));
            let powers = missing.into_iter().map(|(f, power)| (f, -power)).chain(own);
            let positive = powers.filter_map(|(f, power)| Some((f, u64::try_from(power).ok().filter(|&it| it > 0)?)));
            parts.push(expand(term, &positive.collect::<Vec<_>>())?);
            bytes += parts.last().map_or(0.0, Poly::bytes);
            limits::check_memory(2.0 * bytes, "a sum of fractions")?;
        }
        let poles = lowest.into_iter().map(|(f, power)| (f.clone(), power)).collect();
        Ok(Self { sum: Poly::sum(arity, parts), poles })
    }
}
