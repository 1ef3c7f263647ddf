//! The classroom criteria for irreducibility over the rationals, the easiest to check first.
//!
//! They are given a primitive polynomial that is proved irreducible, and look for a reason to show.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::math::Math;
use super::shape::{self, Shape};
use super::{list, reasons, unless_stopped};
use crate::context::Context;
use crate::error::Result;
use crate::finite::{self, Prime};
use crate::modular::primes;
use crate::poly::{Poly, bivariate};
use crate::rational::univariate::cyclotomic;
use crate::sort::Arrange;
use crate::{Domain, Rational, integer};

/// Nobody would check a polynomial of higher degree modulo a prime, or shift it.
const HAND_DEGREE: u64 = 16;
const SHIFTS: [i8; 4] = [1, -1, 2, -2];
const SMALL_PRIMES: [u8; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
/// The greatest end coefficient of a cubic whose divisors are tried, and the most candidates for a positive root.
const MOST_END: u32 = 100;
const MOST_CANDIDATES: usize = 4;
/// A cyclotomic polynomial is laid out densely to be recognized.
const CYCLOTOMIC_DEGREE: u64 = 1 << 14;
/// Wider coefficients make even their greatest common divisor slow.
const MOST_BITS: usize = 1 << 12;

pub(super) fn by_hand(shape: &Shape, context: &Context) -> Result<Option<String>> {
    let reason = reasons::by_hand(shape, &Domain::Rationals);
    match shape.used[..] {
        [x] if reason.is_none() && shape.f.numerator.height() <= MOST_BITS => {
            Ok(unless_stopped(in_one_variable(shape, x, context))?.flatten())
        }
        _ => Ok(reason),
    }
}

fn in_one_variable(shape: &Shape, x: usize, context: &Context) -> Result<Option<String>> {
    let f = shape.math();
    let coefficients = shape.f.numerator.coefficients();
    if let Some(prime) = eisenstein_prime(coefficients) {
        return Ok(Some(format!("{f} is irreducible over the rationals by {}.", eisenstein(prime, "first", "last"))));
    }
    if let Some(prime) = eisenstein_prime(&coefficients.iter().rev().cloned().collect::<Vec<_>>()) {
        let criterion = eisenstein(prime, "last", "first");
        return Ok(Some(format!(
            "{f} is irreducible over the rationals, as its coefficients in reverse order show by {criterion}."
        )));
    }
    if shape.degree > CYCLOTOMIC_DEGREE {
        return Ok(None);
    }
    let dense = shape.f.numerator.to_dense(x)?;
    if let Some(candidates) = candidate_roots(&dense) {
        return Ok(Some(format!(
            "A cubic that splits has a rational root. For {f} the end coefficients allow only {candidates}. No \
             such number is a root, so it is irreducible over the rationals."
        )));
    }
    for by in SHIFTS.into_iter().filter(|_| shape.degree <= HAND_DEGREE) {
        let mut moved = dense.clone();
        bivariate::shift_dense(&mut moved, &by.into(), context)?;
        let moved = shape::dense(shape.f, x, moved);
        if let Some(prime) = eisenstein_prime(moved.numerator.coefficients()) {
            let (new, old) =
                (Math::of(&shape::dense(shape.f, x, vec![by.into(), IBig::ONE])), shape::variable(shape.f, x));
            return Ok(Some(format!(
                "Putting {new} for {old} turns {f} into {}, and one splits only if the other does. The new one is \
                 irreducible over the rationals by {}.",
                Math::of(&moved),
                eisenstein(prime, "first", "last")
            )));
        }
    }
    if dense[0].is_one()
        && coefficients[0].is_one()
        && let Some([order]) = cyclotomic::recognise(&dense, context)?.as_ref().map(|found| &found.orders[..])
    {
        return Ok(Some(format!("{f} is the cyclotomic polynomial of order {order}, and {ALL_CYCLOTOMIC}.")));
    }
    for prime in SMALL_PRIMES.into_iter().filter(|&prime| shape.degree <= HAND_DEGREE && &coefficients[0] % prime != 0)
    {
        let field = Prime::new(&prime.into())?;
        if finite::factors(&field, field.monic(&Poly::from_dense(1, 0, dense.clone())).1, context)?.count() == 1 {
            return Ok(Some(by_one_prime(&f, prime.into())));
        }
    }
    Ok(None)
}

pub(super) const ALL_CYCLOTOMIC: &str = "every cyclotomic polynomial is irreducible over the rationals";

pub(super) fn by_one_prime(f: &Math, prime: u64) -> String {
    format!("Modulo {prime}, {f} is irreducible and keeps its degree, so it is irreducible over the rationals.")
}

/// The criterion for a prime that spares one end of the coefficients, and divides the `other` just once.
fn eisenstein(prime: u64, spared: &str, other: &str) -> String {
    let square = u128::from(prime).pow(2);
    format!(
        "Eisenstein's criterion: the prime {prime} divides every coefficient but the {spared}, and {square} \
         does not divide the {other}"
    )
}

/// A prime that divides all the nonzero `coefficients` but the first, and the last just once.
fn eisenstein_prime(coefficients: &[IBig]) -> Option<u64> {
    let (first, last) = (coefficients.first()?, coefficients.last()?);
    let common = integer::content(&coefficients[1..]).unsigned_abs();
    let primes = match u32::try_from(&common) {
        Ok(0) => Vec::new(),
        Ok(common) => primes::word_divisors(common.into()),
        Err(_) => SMALL_PRIMES.into_iter().filter(|&prime| &common % prime == 0).map(u64::from).collect(),
    };
    primes.into_iter().find(|&prime| first.unsigned_abs() % prime != 0 && last.unsigned_abs() % (prime * prime) != 0)
}

/// The rational numbers that could be roots of a cubic, as a list in a sentence, if they are few.
fn candidate_roots(dense: &[IBig]) -> Option<String> {
    let [constant, _, _, lead] = dense else { return None };
    let divisors = |n: &IBig| {
        let n = u32::try_from(n.unsigned_abs()).ok().filter(|&n| n <= MOST_END)?;
        Some((1..=n).filter(|&d| n.is_multiple_of(d)).collect::<Vec<u32>>())
    };
    let (above, below) = (divisors(constant)?, divisors(lead)?);
    let quotients = |&p: &u32| below.iter().map(move |&q| Rational::from_parts(p.into(), UBig::from(q)));
    let mut sizes: Vec<Rational> = above.iter().flat_map(quotients).collect();
    sizes.arrange_by(Rational::cmp);
    sizes.dedup();
    let candidate = |index: usize| Math::rational(&sizes[index / 2] * Rational::from([1, -1][index % 2])).to_string();
    (sizes.len() <= MOST_CANDIDATES).then(|| list(2 * sizes.len(), &candidate))
}
