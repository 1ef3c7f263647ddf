//! The result of a job that simplifies, and how it is read.

use std::ffi::{c_char, c_int};
use std::ptr::from_ref;

use rootfactor::Answer;

use crate::boundary::{Result, Status, entry, free, give, guard, invalid, output, required};
use crate::evidence::Step;
use crate::fraction::Fraction;
use crate::polynomial::Polynomial;
use crate::summary::Summary;
use crate::terms::Integer;
use crate::text::{Decimal, spell};

/// A gcd with its cofactors, a fraction in lowest terms, or partial fractions. To ask it for a part that only another of
/// those has is invalid. It owns all that it gives out but text.
pub struct Simplified {
    summary: Summary,
    gcd: Option<Polynomial>,
    cofactors: Vec<Polynomial>,
    /// The lowest terms, or the polynomial part of partial fractions.
    fraction: Option<Fraction>,
    partial_fractions: Vec<PartialFraction>,
}

struct PartialFraction {
    numerator: Fraction,
    factor: Polynomial,
    power: u64,
}

impl Simplified {
    pub fn new(answer: Answer) -> Self {
        let summary = Summary::new(answer);
        let Summary { answer, definitions, .. } = &summary;
        let polynomial = |own| Polynomial::new(own, definitions);
        let partial_fraction = |own: &rootfactor::PartialFraction| PartialFraction {
            numerator: Fraction::new(&own.numerator, definitions),
            factor: Polynomial::new(&own.factor, definitions),
            power: own.power,
        };
        let gcd = answer.gcd();
        let parts = answer.partial_fractions();
        let fraction = answer.fraction().or(parts.map(|parts| &parts.polynomial));
        Self {
            gcd: gcd.map(|gcd| polynomial(&gcd.polynomial)),
            cofactors: gcd.iter().flat_map(|gcd| &gcd.cofactors).map(polynomial).collect(),
            fraction: fraction.map(|own| Fraction::new(own, definitions)),
            partial_fractions: parts.iter().flat_map(|parts| &parts.fractions).map(partial_fraction).collect(),
            summary,
        }
    }
}

fn summary(result: Option<&Simplified>) -> Result<&Summary> {
    Ok(&required(result, "result")?.summary)
}

/// Gives the number of unknowns. All its polynomials share one list of variables, in which these come first and the rest
/// stand for numbers. The very first is the variable of partial fractions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_variable_count(
    result: Option<&Simplified>,
    count: *mut usize,
) -> Status {
    unsafe { give(count, "count", || Ok(summary(result)?.answer.variables().len())) }
}

/// Gives the greatest common divisor. Over the rationals it leaves cofactors with coprime whole coefficients, and its
/// first coefficient is positive. Over any other domain it is monic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_gcd(result: Option<&Simplified>, gcd: *mut *const Polynomial) -> Status {
    let read = || required(result, "result")?.gcd.as_ref().map(from_ref).ok_or_else(|| invalid("this is not a gcd"));
    unsafe { give(gcd, "gcd", read) }
}

/// Gives the fraction in lowest terms. For partial fractions it gives their polynomial part, whose denominator has only
/// parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_fraction(
    result: Option<&Simplified>,
    fraction: *mut *const Fraction,
) -> Status {
    let read = || {
        let own = required(result, "result")?.fraction.as_ref();
        own.map(from_ref).ok_or_else(|| invalid("a gcd has no fraction"))
    };
    unsafe { give(fraction, "fraction", read) }
}

/// Gives the number of cofactors, or of partial fractions. For lowest terms it is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_count(result: Option<&Simplified>, count: *mut usize) -> Status {
    let read = || required(result, "result").map(|result| result.cofactors.len() + result.partial_fractions.len());
    unsafe { give(count, "count", read) }
}

/// Gives the quotient of an input by the gcd, counting the inputs from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_cofactor(
    result: Option<&Simplified>,
    index: usize,
    cofactor: *mut *const Polynomial,
) -> Status {
    let read = || entry(&required(result, "result")?.cofactors, index, "cofactor").map(from_ref);
    unsafe { give(cofactor, "cofactor", read) }
}

/// Gives a partial fraction, counting from 0: `numerator` over `factor` to the `power`. The numerator has a lower degree
/// in the variable than the factor, and only parameters in its own denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_partial_fraction(
    result: Option<&Simplified>,
    index: usize,
    numerator: *mut *const Fraction,
    factor: *mut *const Polynomial,
    power: *mut u64,
) -> Status {
    guard(|| {
        let part = entry(&required(result, "result")?.partial_fractions, index, "partial fraction")?;
        unsafe { output(numerator, "numerator") }?.write(&part.numerator);
        unsafe { output(factor, "factor") }?.write(&part.factor);
        unsafe { output(power, "power") }?.write(part.power);
        Ok(())
    })
}

/// Gives the prime if the coefficients are residues, and otherwise 0. A pasted call in the text can set one too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_modulus(result: Option<&Simplified>, modulus: *mut Integer) -> Status {
    unsafe { give(modulus, "modulus", || Ok(summary(result)?.modulus())) }
}

/// For partial fractions within a tolerance, gives the relative distance of the numerator of their sum from the input's,
/// as `rootfactor_product_distance` does. It is 0 without a tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_distance(result: Option<&Simplified>, distance: *mut Decimal) -> Status {
    unsafe { give(distance, "distance", || Ok(summary(result)?.distance())) }
}

/// The same for the denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_denominator_distance(
    result: Option<&Simplified>,
    distance: *mut Decimal,
) -> Status {
    unsafe { give(distance, "distance", || Ok(summary(result)?.denominator_distance())) }
}

/// Gives an array of sentences for people, and its length. They say which zeros and poles agreed within the tolerance
/// and were cancelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_cancelled(
    result: Option<&Simplified>,
    notes: *mut *const *const c_char,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { summary(result)?.give_cancelled(notes, count) })
}

/// Spells the gcd, the fraction or the whole sum in a `rootfactor_format`, with what its named numbers stand for.
/// Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_text(
    result: Option<&Simplified>,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    unsafe { spell(format, text, |format| Ok(summary(result)?.answer.to_text(format))) }
}

/// Gives an array of the steps, and its length, which is 0 unless the options asked for them. It belongs to `result`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_steps(
    result: Option<&Simplified>,
    steps: *mut *const Step,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { summary(result)?.steps.give(steps, count) })
}

/// Frees the result, and with it every fraction, polynomial and number that it gave out. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_simplified_free(result: *mut Simplified) {
    unsafe { free(result) }
}
