//! One polynomial of a result.

use std::ffi::{c_char, c_int};
use std::sync::OnceLock;

use crate::boundary::{Status, free, give, required};
use crate::terms::{Layout, Names, Terms};
use crate::text::spell;

/// A polynomial with rational coefficients. Its last variables may stand for numbers: a generator, radicals or `I`.
pub struct Polynomial {
    value: rootfactor::Polynomial,
    // Each form is made when it is first asked for, by whichever thread.
    layout: OnceLock<(Names, Layout)>,
    doubles: OnceLock<Vec<f64>>,
}

impl From<rootfactor::Polynomial> for Polynomial {
    fn from(value: rootfactor::Polynomial) -> Self {
        Self { value, layout: OnceLock::new(), doubles: OnceLock::new() }
    }
}

/// Gives the terms. The arrays belong to the polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_terms(polynomial: Option<&Polynomial>, terms: *mut Terms) -> Status {
    let read = || {
        let Polynomial { value, layout, .. } = required(polynomial, "polynomial")?;
        let (names, layout) = layout.get_or_init(|| (Names::new(value.variables()), Layout::new(value)));
        Ok(layout.terms(names))
    };
    unsafe { give(terms, "terms", read) }
}

/// Gives the double nearest to each term's coefficient. The array belongs to the polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_doubles(
    polynomial: Option<&Polynomial>,
    doubles: *mut *const f64,
) -> Status {
    let read = || {
        let Polynomial { value, doubles, .. } = required(polynomial, "polynomial")?;
        Ok(doubles.get_or_init(|| value.terms().map(|(exact, _)| exact.to_f64().value()).collect()).as_ptr())
    };
    unsafe { give(doubles, "doubles", read) }
}

/// Spells the polynomial in a `rootfactor_format`. Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_text(
    polynomial: Option<&Polynomial>,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    unsafe { spell(format, text, |format| Ok(required(polynomial, "polynomial")?.value.to_text(format))) }
}

/// Frees a polynomial from `rootfactor_minpoly`; those of a product go with the product. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_free(polynomial: *mut Polynomial) {
    unsafe { free(polynomial) }
}
