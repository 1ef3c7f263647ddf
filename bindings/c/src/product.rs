//! The factors over any domain, in one form.

use std::ffi::{c_char, c_int};
use std::ptr::{from_ref, null};

use rootfactor::{Answer, Error};

use crate::boundary::{Result, Status, entry, free, give, guard, output, required};
use crate::evidence::{Step, give_certificate};
use crate::polynomial::Polynomial;
use crate::summary::Summary;
use crate::terms::Integer;
use crate::text::{Decimal, spell};

/// A constant times powers of distinct factors over a domain. It owns all that it gives out but text.
pub struct Product {
    summary: Summary,
    constant: Polynomial,
    powers: Vec<Power>,
}

struct Power {
    polynomial: Polynomial,
    multiplicity: i64,
    field: Option<Polynomial>,
    conjugates: usize,
}

impl Product {
    pub fn new(answer: Answer) -> Result<Self> {
        let too_often = |_| Error::Limit(format!("a multiplicity would pass the limit of {}", i64::MAX));
        let summary = Summary::new(answer);
        let Summary { answer, definitions, .. } = &summary;
        let power = |factor: &rootfactor::Power| {
            Ok(Power {
                polynomial: Polynomial::new(&factor.polynomial, definitions),
                multiplicity: factor.multiplicity.try_into().map_err(too_often)?,
                field: factor.field.as_ref().or(answer.field()).cloned().map(Into::into),
                conjugates: factor.conjugates(),
            })
        };
        Ok(Self {
            constant: Polynomial::new(answer.constant(), definitions),
            powers: answer.iter().map(power).collect::<Result<_>>()?,
            summary,
        })
    }
}

fn power(product: Option<&Product>, index: usize) -> Result<&Power> {
    entry(&required(product, "product")?.powers, index, "factor")
}

/// Gives the number of unknowns. The constant and the factors share one list of variables, in which these come first
/// and the rest stand for numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_variable_count(product: Option<&Product>, count: *mut usize) -> Status {
    unsafe { give(count, "count", || Ok(required(product, "product")?.summary.answer.variables().len())) }
}

/// Gives the constant, a number of the domain. It has no terms if the input is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_constant(
    product: Option<&Product>,
    constant: *mut *const Polynomial,
) -> Status {
    unsafe { give(constant, "constant", || Ok(from_ref(&required(product, "product")?.constant))) }
}

/// Gives the number of distinct factors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_count(product: Option<&Product>, count: *mut usize) -> Status {
    unsafe { give(count, "count", || Ok(required(product, "product")?.powers.len())) }
}

/// Gives a factor, counting from 0, and its multiplicity, which is negative in a denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_factor(
    product: Option<&Product>,
    index: usize,
    factor: *mut *const Polynomial,
    multiplicity: *mut i64,
) -> Status {
    guard(|| {
        let power = power(product, index)?;
        unsafe { output(factor, "factor") }?.write(&power.polynomial);
        unsafe { output(multiplicity, "multiplicity") }?.write(power.multiplicity);
        Ok(())
    })
}

/// Gives the minimal polynomial of a factor's generator, its last variable; or null unless it has just one.
///
/// Over `rootfactor_domain_complex_numbers` the factor occurs once for each root of that polynomial, and `*conjugates` is
/// their number. Elsewhere it is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_field(
    product: Option<&Product>,
    index: usize,
    field: *mut *const Polynomial,
    conjugates: *mut usize,
) -> Status {
    guard(|| {
        let power = power(product, index)?;
        unsafe { output(field, "field") }?.write(power.field.as_ref().map_or(null(), from_ref));
        unsafe { output(conjugates, "conjugates") }?.write(power.conjugates);
        Ok(())
    })
}

/// Gives the prime if the coefficients are residues, and otherwise 0. A pasted call in the text can set one too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_modulus(product: Option<&Product>, modulus: *mut Integer) -> Status {
    unsafe { give(modulus, "modulus", || Ok(required(product, "product")?.summary.modulus())) }
}

/// Gives the 2-norm of the input less the product, over that of the input, rounded up. It is 0 without a tolerance.
/// For a fraction it is that of the numerator, whose product includes the factors that were cancelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_distance(product: Option<&Product>, distance: *mut Decimal) -> Status {
    unsafe { give(distance, "distance", || Ok(required(product, "product")?.summary.distance())) }
}

/// The same for the denominator. It is 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_denominator_distance(
    product: Option<&Product>,
    distance: *mut Decimal,
) -> Status {
    unsafe { give(distance, "distance", || Ok(required(product, "product")?.summary.denominator_distance())) }
}

/// Gives an array of sentences for people, and its length. They say which factors of a fraction agreed within the
/// tolerance and were cancelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_cancelled(
    product: Option<&Product>,
    notes: *mut *const *const c_char,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(product, "product")?.summary.give_cancelled(notes, count) })
}

/// Spells the whole product in a `rootfactor_format`, with what its named numbers stand for.
/// Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_text(
    product: Option<&Product>,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    unsafe { spell(format, text, |format| Ok(required(product, "product")?.summary.answer.to_text(format))) }
}

/// Gives the certificate as one line of JSON, or null unless the options asked for one.
/// Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_certificate(product: Option<&Product>, text: *mut *mut c_char) -> Status {
    unsafe { give_certificate(required(product, "product").map(|product| &product.summary.answer), text) }
}

/// Gives an array of the steps, and its length, which is 0 unless the options asked for them. It belongs to `product`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_steps(
    product: Option<&Product>,
    steps: *mut *const Step,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(product, "product")?.summary.steps.give(steps, count) })
}

/// Frees a product, and with it every polynomial and number that it gave out. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_product_free(product: *mut Product) {
    unsafe { free(product) }
}
