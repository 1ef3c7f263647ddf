//! Finds a small generator of the field of a factor.
//!
//! The factor's coefficients span a lattice, and ratios of its short vectors are small numbers of the field. By
//! Gauss's lemma the norm of each vector has a known denominator, so the polynomial of a ratio is found by rounding.
//! The orders of two ratios hold still smaller integers, and the smallest polynomial wins.

use dashu_int::IBig;

use super::embedded::{self, Embedded, GUARD_BITS, Known, Space, generates, recognise};
use super::{MANY_CONJUGATES, order, tidy};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::{self, Narrow, whole};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer;
use crate::rational::univariate;
use crate::sort::Arrange;

/// How many numbers of a lattice are recognised.
const CANDIDATES: usize = 4;
/// The coefficients taken, beyond the degree of the field.
pub(super) const SPARE_COEFFICIENTS: usize = 8;

/// A small integral generator, unless the precision is too low. `lead` times the norm of any integer combination of
/// 1 and the `coefficients` is an integer.
pub(super) fn choose(
    coefficients: &[Embedded],
    lead: &IBig,
    precision: usize,
    context: &Context,
) -> Result<Option<Known>> {
    let degree = coefficients[0].len();
    let space = Space::new(coefficients, precision, context)?;
    let mut spanning = vec![embedded::one(degree, precision)];
    spanning.extend(coefficients.iter().take(degree + SPARE_COEFFICIENTS).cloned());
    // A lattice of low rank is no ideal, and a coefficient itself may then be smaller than any ratio.
    let plain = coefficients.iter().position(|number| generates(number, precision));
    match plain {
        Some(place) if place + 1 >= spanning.len() => spanning.push(coefficients[place].clone()),
        None => spanning.extend(ranked(coefficients, precision, context)?.into_iter().take(1)),
        Some(_) => {}
    }
    let Some(mut ratios) = ratios(&spanning, lead, &space, context)? else { return Ok(None) };
    let plain = plain.and_then(|place| recognise(coefficients[place].clone(), lead, precision));
    let inverses = ratios.iter().map(|(u, number)| {
        (crate::poly::univariate::primitive(u.iter().rev().cloned().collect()), embedded::inverse(number))
    });
    let mut best = smallest(None, plain.into_iter().chain(ratios.clone()).chain(inverses), precision, context)?;
    // In a high degree another generator makes the coefficients long, so it has to be much smaller to be worth it.
    let (is_high, height) = (degree >= MANY_CONJUGATES, best.as_ref().map_or(0, |best| integer::height(&best.0)));
    if !is_high || 2 * height > degree {
        ratios.arrange_by_key(|(u, _)| integer::height(u));
        ratios.truncate(2);
        let Some(basis) = order::integers(&ratios, &space, context)? else { return Ok(None) };
        let known = varied(&basis, precision, context)?.into_iter().map(|n| recognise(n, &IBig::ONE, precision));
        let Some(known) = known.collect::<Option<Vec<Known>>>() else { return Ok(None) };
        let known = known.into_iter().filter(|(u, _)| !is_high || 3 * integer::height(u) <= 2 * height);
        best = smallest(best, known, precision, context)?;
    }
    let Some(best) = best else { return Ok(None) };
    Ok(is_irreducible(&best.0, context)?.then_some(best))
}

/// Generators among the ratios of short vectors, in the lattice of these numbers, the first of which is 1.
fn ratios(spanning: &[Embedded], lead: &IBig, space: &Space, context: &Context) -> Result<Option<Vec<Known>>> {
    let (degree, precision) = (space.degree(), space.precision);
    let sizes = embedded::sizes(spanning);
    // A number that is smaller than this everywhere has a norm below 1/`lead`.
    let zeros = cast::count((integer::log2(lead) + sizes.iter().sum::<i64>() as f64) / degree as f64) + GUARD_BITS / 2;
    let basis = space.reduce(spanning, &sizes, precision, zeros, context)?;
    let Some((divisor, ratios)) = embedded::ratios(basis) else { return Ok(None) };
    let norm = divisor.iter().fold(spanning[0][0].clone(), |norm, value| norm.mul(value));
    let Some(norm) = embedded::rounded(&[norm], lead, precision) else { return Ok(None) };
    let known = varied(&ratios, precision, context)?.into_iter().map(|ratio| recognise(ratio, &norm[0], precision));
    Ok(known.collect::<Option<Vec<Known>>>().filter(|known| !known.is_empty()))
}

/// At least two promising generators if possible, since one order alone says little.
fn varied(numbers: &[Embedded], precision: usize, context: &Context) -> Result<Vec<Embedded>> {
    let found = ranked(numbers, precision, context)?;
    let [only] = &found[..] else { return Ok(found) };
    let sums = numbers.iter().filter(|other| !generates(other, precision)).map(|other| embedded::sum(only, other));
    ranked(&[only.clone()].into_iter().chain(sums).collect::<Vec<_>>(), precision, context)
}

/// The most promising generators among the `numbers`, or among their sums if they hold none.
pub(super) fn ranked(numbers: &[Embedded], precision: usize, context: &Context) -> Result<Vec<Embedded>> {
    let mut candidates = Vec::new();
    for number in numbers {
        context.check()?;
        candidates.extend(generates(number, precision).then(|| number.clone()));
    }
    // Short numbers often lie in subfields, but sums of them soon do not.
    let mut random = Random::new(0);
    for round in 0..if candidates.is_empty() && !numbers.is_empty() { 16 * CANDIDATES } else { 0 } {
        context.check()?;
        let mut sum = vec![Complex::default(); numbers[0].len()];
        for _ in 0..2 + round / 4 {
            let (number, sign) =
                (&numbers[random.below(numbers.len() as u64).narrow::<usize>()], random.nonzero(1) as f64);
            sum.iter_mut().zip(number).for_each(|(sum, term)| *sum = sum.add(&term.scale(&Big::from_f64(sign, 0))));
        }
        candidates.extend(generates(&sum, precision).then_some(sum));
    }
    // The size of the characteristic polynomial, which the denominators may yet increase.
    let measure = |number: Embedded| {
        context.check()?;
        let size = embedded::characteristic(&number, 0).iter().fold(Big::default(), |size, c| size.add(&c.norm()));
        Ok((whole((size.log2() * 64.0).round()), number))
    };
    let mut measured: Vec<(i64, Embedded)> = candidates.into_iter().map(measure).collect::<Result<_>>()?;
    measured.arrange_by_key(|candidate| candidate.0);
    Ok(measured.into_iter().take(CANDIDATES).map(|candidate| candidate.1).collect())
}

/// The first generator with the smallest polynomial, of `best` and the `candidates` made integral.
pub(super) fn smallest(
    mut best: Option<Known>,
    candidates: impl IntoIterator<Item = Known>,
    precision: usize,
    context: &Context,
) -> Result<Option<Known>> {
    for (u, number) in candidates {
        context.check()?;
        let root = tidy::tidy(&u, context)?;
        if best.as_ref().is_none_or(|best| tidy::size(&root.field) < tidy::size(&best.0)) {
            let real = |n: &IBig| Complex::real(Big::from_integer(n, 0, precision));
            let (denominator, offset, scale) = (real(&root.denominator), real(&root.offset), real(&root.scale).recip());
            let values = number.iter().map(|value| value.mul(&denominator).sub(&offset).mul(&scale));
            best = Some((root.field, values.collect()));
        }
    }
    Ok(best)
}

pub(super) fn is_irreducible(u: &[IBig], context: &Context) -> Result<bool> {
    Ok(matches!(univariate::factor(u, context)?[..], [(_, 1)]))
}
