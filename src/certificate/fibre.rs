//! Finds an irreducible fibre of a polynomial in several variables, in the variable of the lowest degree.
//!
//! By Hilbert's irreducibility theorem most integer points give one. Small points come first for a short polynomial,
//! which a person may check. A long one starts with larger points, since symmetries make 0, ±1 and equal values
//! special.

use std::ops::{Range, RangeInclusive};

use super::images::{decoded, gather, random_point, term_values};
use super::witness::{Fibre, FibreValue, Witness};
use super::{LOW_DEGREE, MOST_DEGREE, coprime, univariate};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::factor::distinct_degrees;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::Poly;
use crate::poly::univariate::primitive;
use crate::rational;
use crate::sort::Arrange;

/// The largest coordinate of each point in turn. After the first point, which has only ones, they are random.
const POINT_SIZES: [u64; 14] = [1, 1, 2, 2, 3, 5, 8, 16, 32, 128, 1 << 10, 1 << 14, 1 << 20, 1 << 30];

/// A polynomial with more terms than this skips the first few of those points.
const SHORT_TERMS: usize = 12;
const SMALL_POINTS: usize = 6;

/// The most bits that a point may add to each coefficient of a fibre. If no fibre modulo a prime will do either, it may
/// add the second number to all of them together.
const SHORT_BITS: u64 = 1 << 12;
const LONG_BITS: u64 = 1 << 20;

/// Up to this degree, a fibre is also sought modulo primes, with so many points for each unit of the degree.
const MODULAR_DEGREE: u32 = 256;
const POINTS_PER_DEGREE: usize = 16;
const MODULAR_PRIMES: u64 = 1 << 16;

/// How many variables are tried as the main one.
const MAIN_VARIABLES: usize = 3;

pub(super) fn of_low_degree(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    prove(f, 1..=LOW_DEGREE, context)
}

/// The checker may need minutes for such a fibre, so the other rules come first.
pub(super) fn of_high_degree(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    prove(f, LOW_DEGREE + 1..=MOST_DEGREE, context)
}

fn prove(f: &Poly, allowed: RangeInclusive<u32>, context: &Context) -> Result<Option<Witness>> {
    let degrees = f.degrees();
    let mut variables: Vec<usize> = (0..f.arity()).filter(|&variable| allowed.contains(&degrees[variable])).collect();
    variables.arrange_by_key(|&variable| degrees[variable]);
    for variable in variables.into_iter().take(MAIN_VARIABLES) {
        let Some(coprime) = coprime::prove(f, variable, degrees[variable], context)? else { continue };
        let search = Search { f, degrees: &degrees, variable, context };
        let mut found = search.exact(0..SHORT_BITS)?;
        if found.is_none() {
            found = search.modular()?;
        }
        if found.is_none() {
            found = search.exact(SHORT_BITS..LONG_BITS / (search.degree() as u64 + 1))?;
        }
        if let Some((point, value)) = found {
            return Ok(Some(Witness::Fibre(Fibre { variable, coprime, point, value }.into())));
        }
    }
    Ok(None)
}

struct Search<'a> {
    f: &'a Poly,
    degrees: &'a [u32],
    variable: usize,
    context: &'a Context,
}

impl Search<'_> {
    fn degree(&self) -> usize {
        self.degrees[self.variable] as usize
    }

    fn point(&self, attempt: usize, random: &mut Random) -> Vec<i64> {
        let is_one = |variable| attempt == 0 || variable == self.variable;
        (0..self.f.arity()).map(|i| if is_one(i) { 1 } else { random.nonzero(POINT_SIZES[attempt]) }).collect()
    }

    fn added_bits(&self, point: &[i64]) -> u64 {
        let bits = |(a, &degree): (&i64, &u32)| u64::from(a.unsigned_abs().ilog2()) * u64::from(degree);
        point.iter().zip(self.degrees).map(bits).sum()
    }

    /// Tries the points that add so many `bits` to a coefficient.
    fn exact(&self, bits: Range<u64>) -> Result<Option<(Vec<i64>, FibreValue)>> {
        let mut random = self.context.random(0);
        let first = if self.f.len() > SHORT_TERMS { SMALL_POINTS } else { 0 };
        for attempt in (first..POINT_SIZES.len()).chain(0..first) {
            let point = self.point(attempt, &mut random);
            if !bits.contains(&self.added_bits(&point)) {
                continue;
            }
            let main = self.variable;
            let fibre =
                self.f.specialize(&point, self.degrees, self.degree() + 1, |e| e[main] as usize, self.context)?;
            if fibre[self.degree()].is_zero() {
                continue;
            } else if self.degree() == 1 {
                return Ok(Some((point, FibreValue::Exact(fibre, Witness::Linear))));
            }
            let reduced = primitive(fibre.clone());
            if matches!(rational::univariate::factor(&reduced, self.context)?[..], [(_, 1)]) {
                let witness = univariate::prove(&Poly::from_dense(1, 0, reduced), self.context)?;
                return Ok(witness.map(|witness| (point, FibreValue::Exact(fibre, witness))));
            }
        }
        Ok(None)
    }

    /// About one point in n gives an irreducible fibre of degree n, if the Galois group has an n-cycle.
    fn modular(&self) -> Result<Option<(Vec<i64>, FibreValue)>> {
        if self.degrees[self.variable] > MODULAR_DEGREE {
            return Ok(None);
        }
        let mut random = self.context.random(0);
        for prime in primes::below(MODULAR_PRIMES).take(POINTS_PER_DEGREE * self.degree()) {
            self.context.check()?;
            let field = Word::new(prime);
            let mut point = random_point(&field, self.f.arity(), &mut random);
            point[self.variable] = field.one();
            let image = gather(&field, self.f, &term_values(&field, self.f, &point), &|e| e[self.variable] as usize);
            let Some(image) = dense::monic(&field, &image).filter(|image| image.len() > self.degree()) else {
                continue;
            };
            if dense::is_squarefree(&field, &image, self.context)?
                && distinct_degrees(&field, &image, self.context)?.count() == 1
            {
                let point = decoded(&field, &point).into_iter().map(Narrow::narrow).collect();
                return Ok(Some((point, FibreValue::Modulo { prime, degree: self.degree() })));
            }
        }
        Ok(None)
    }
}
