//! One variable over a number field: exact division, and the split by multiplicities that precedes the recombination.

use super::{large, recombine};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{self, Collector, DegreeOnePrime, Dense, Element, Field, Ideal, add_product};
use crate::journal::Tool;
use crate::modular::primes::{self, Luckiest};
use crate::modular::{Ring, dense};
use crate::poly::Poly;
use crate::poly::multiplicities::{self, Pattern};
use crate::proof::Factors;

/// The first guess at the bits by which the coefficients of a squarefree part pass the leading one of the polynomial.
const PART_BITS: f64 = 8.0;

/// The factors of `f`, which has a nonzero constant term. Their degrees are known to be multiples of `step`.
///
/// Unless the field is [large], Yun's method splits the images at primes of degree one. One exact product checks the parts, which are then
/// squarefree and coprime because they have the degrees of their images.
pub(super) fn factors(field: &Field, f: &Poly, step: u64, context: &Context) -> Result<Factors<Field>> {
    if let Some(factors) = large::factors(field, f, step, context)? {
        return Ok(factors);
    }
    let factor_squarefree = |part: &Poly| recombine::factors(field, part, step, context);
    let coefficients = field::to_dense(f)?;
    let lead = &coefficients[coefficients.len() - 1];
    let mut parts = SquarefreeParts { field, lead, collectors: Luckiest::new(), ideal: None, context };
    primes::search(field.degree_one_primes(primes::fields(), context), context, |prime| {
        let prime = prime?;
        if parts.scale(&prime) == 0 {
            return Ok(None);
        }
        let image = coefficients.iter().map(|c| prime.value(c)).collect();
        let Some(images) = multiplicities::yun(&prime.residues, image, context)? else {
            return factor_squarefree(f).map(Some);
        };
        context.used(Tool::FieldSquarefree);
        let Some(guesses) = parts.absorb(&prime, &images)? else { return Ok(None) };
        Factors::by_division(field, f, guesses, &|part| factor_squarefree(&part), context)
    })
}

/// The squarefree parts of a polynomial, from their images at more and more primes.
struct SquarefreeParts<'a> {
    field: &'a Field,
    /// The leading coefficient of the polynomial.
    lead: &'a Element,
    collectors: Luckiest<Pattern, Collector>,
    ideal: Option<Ideal>,
    context: &'a Context,
}

impl SquarefreeParts<'_> {
    /// The residue of a leading coefficient with which a part has no denominators.
    fn scale(&self, prime: &DegreeOnePrime) -> u64 {
        prime.residues.mul(&prime.value(self.lead), &prime.value(&self.field.derivative))
    }

    /// Takes in the monic `images` with their multiplicities, and gives a guess at the parts if one shows.
    fn absorb(&mut self, prime: &DegreeOnePrime, images: &[(Vec<u64>, u64)]) -> Result<Option<Vec<(Poly, u64)>>> {
        let Self { field, lead, context, .. } = *self;
        let scale = self.scale(prime);
        let fresh = || Collector::new(Ideal::bits_for(field, field.size(lead) + PART_BITS));
        let Some(collector) = self.collectors.admit(Pattern::of(images), fresh) else { return Ok(None) };
        let residues = images.iter().flat_map(|(image, _)| image).map(|c| prime.residues.mul(c, &scale)).collect();
        let Some(mut elements) = collector.absorb(field, prime, residues, &mut self.ideal, context)? else {
            return Ok(None);
        };
        let mut parts = Vec::new();
        for (image, power) in images {
            let part = field::from_dense(elements.drain(..image.len()).collect()).primitive();
            if part.is_zero() || part.exponents(0)[0] as usize + 1 != image.len() {
                return Ok(None);
            }
            // A normal form can be far wider than another.
            let normal = field.normal(part.clone(), context)?;
            parts.push((if part.height() < normal.height() { part } else { normal }, *power));
        }
        Ok(Some(parts))
    }
}

/// The quotient of `f` by these `powers`, up to a constant, if it is exact.
///
/// By Gauss's lemma each quotient by a monic divisor has integers of the field as coefficients, and so times μ′(θ) it
/// has no denominators.
pub(super) fn quotient(field: &Field, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
    let mut rest: Dense = field::to_dense(f)?.iter().map(|c| field.times(c, &field.derivative)).collect();
    for &(divisor, power) in powers {
        let divisor = field::to_dense(&field.normal(divisor.clone(), context)?)?;
        for _ in 0..power {
            let Some(quotient) = divide(field, &rest, &divisor, context)? else { return Ok(None) };
            rest = quotient;
        }
    }
    Ok(Some(field::from_dense(rest).primitive()))
}

/// The quotient of `f` by the monic multiple of a `divisor` in normal form, if it is exact and has no denominators.
fn divide(field: &Field, f: &[Element], divisor: &[Element], context: &Context) -> Result<Option<Dense>> {
    let degree = divisor.len() - 1;
    let [lead] = &divisor[degree][..] else { return Err(Error::Internal("a divisor is not in normal form")) };
    let Some(length) = f.len().checked_sub(degree).filter(|&length| length > 0) else { return Ok(None) };
    let mut quotient: Dense = vec![Vec::new(); length];
    for (k, own) in f.iter().enumerate().rev() {
        context.check()?;
        let mut known = Vec::new();
        for j in (k + 1).saturating_sub(degree)..length.min(k + 1) {
            add_product(&mut known, &quotient[j], &divisor[k - j]);
        }
        // What is left of coefficient k, times the integer that leads the divisor.
        let mut left: Element = field.reduce(known).into_iter().map(|c| -c).collect();
        add_product(&mut left, own, std::slice::from_ref(lead));
        dense::trim(&mut left);
        match k.checked_sub(degree) {
            Some(place) if left.iter().all(|c| (c % lead).is_zero()) => {
                quotient[place] = left.into_iter().map(|c| c / lead).collect();
            }
            None if left.is_empty() => {}
            _ => return Ok(None),
        }
    }
    Ok(Some(quotient))
}
