//! One fraction of a result.

use std::ffi::{c_char, c_int};
use std::rc::Rc;

use crate::boundary::{Status, guard, output, required};
use crate::definition::Definitions;
use crate::polynomial::Polynomial;
use crate::text::spell;

/// A quotient of two polynomials. It belongs to the result that gave it out.
pub struct Fraction {
    value: rootfactor::Fraction,
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Fraction {
    pub fn new(value: &rootfactor::Fraction, definitions: &Rc<Definitions>) -> Self {
        Self {
            value: value.clone(),
            numerator: Polynomial::new(&value.numerator, definitions),
            denominator: Polynomial::new(&value.denominator, definitions),
        }
    }
}

/// Gives both sides, multiplied out. Over the rationals they have whole coefficients, and over any other exact domain
/// the denominator is monic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_fraction_sides(
    fraction: Option<&Fraction>,
    numerator: *mut *const Polynomial,
    denominator: *mut *const Polynomial,
) -> Status {
    guard(|| {
        let fraction = required(fraction, "fraction")?;
        unsafe { output(numerator, "numerator") }?.write(&fraction.numerator);
        unsafe { output(denominator, "denominator") }?.write(&fraction.denominator);
        Ok(())
    })
}

/// Spells the fraction in a `rootfactor_format`. Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_fraction_text(
    fraction: Option<&Fraction>,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    unsafe { spell(format, text, |format| Ok(required(fraction, "fraction")?.value.to_text(format))) }
}
