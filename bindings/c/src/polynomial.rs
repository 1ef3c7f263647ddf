//! One polynomial of a result.

use std::ffi::{c_char, c_int};
use std::rc::Rc;
use std::sync::OnceLock;

use crate::boundary::{Status, free, give, guard, required};
use crate::definition::{Definition, Definitions};
use crate::evidence::{Step, Steps};
use crate::terms::{Layout, Names, Terms};
use crate::text::spell;

/// A polynomial with rational coefficients. Its last variables may stand for numbers: generators, radicals, `I` or
/// named numbers.
pub struct Polynomial {
    value: rootfactor::Polynomial,
    /// Shared within one result, and counted only while that is made or freed.
    definitions: Rc<Definitions>,
    /// Only a minimal polynomial, which is a whole result, has any.
    steps: Steps,
    // Each form is made when it is first asked for, by whichever thread.
    layout: OnceLock<(Names, Layout)>,
    doubles: OnceLock<Vec<f64>>,
}

impl Polynomial {
    pub fn new(value: &rootfactor::Polynomial, definitions: &Rc<Definitions>) -> Self {
        Self { definitions: definitions.clone(), ..value.clone().into() }
    }

    pub fn with_steps(self, steps: Steps) -> Self {
        Self { steps, ..self }
    }
}

impl From<rootfactor::Polynomial> for Polynomial {
    fn from(value: rootfactor::Polynomial) -> Self {
        Self {
            value,
            definitions: Rc::default(),
            steps: Steps::default(),
            layout: OnceLock::new(),
            doubles: OnceLock::new(),
        }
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

/// Gives an array of the named numbers that its variables may mention, and its length. The constant and the factors of a
/// product have the same ones. The array belongs to the polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_definitions(
    polynomial: Option<&Polynomial>,
    definitions: *mut *const Definition,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(polynomial, "polynomial")?.definitions.give(definitions, count) })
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

/// Gives an array of the steps of a minimal polynomial, and its length, which is 0 unless the options asked for them.
/// It belongs to `polynomial`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_steps(
    polynomial: Option<&Polynomial>,
    steps: *mut *const Step,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(polynomial, "polynomial")?.steps.give(steps, count) })
}

/// Frees a minimal polynomial; those of any other result go with their owner. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_polynomial_free(polynomial: *mut Polynomial) {
    unsafe { free(polynomial) }
}
