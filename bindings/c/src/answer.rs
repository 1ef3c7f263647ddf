//! Factoring, and reading the result.

use std::ffi::{CString, c_char, c_int};
use std::ptr::null;
use std::time::Instant;

use rootfactor::{Factor, Factorization, Product};

use crate::boundary::{self, Result, Status, c_string, create, free, guard, invalid, output, required};
use crate::options::Options;
use crate::terms::{Integer, Integers, Terms};

/// How text is spelled. Each form reads back in.
#[repr(C)]
pub enum Format {
    /// As the command prints it.
    Plain = 0,
    /// For Python and SymPy.
    Python = 1,
    /// For Mathematica.
    Mathematica = 2,
    /// For LaTeX.
    Latex = 3,
}

/// A rational constant times powers of distinct irreducible polynomials with integer coefficients.
pub struct Answer {
    factorization: Factorization,
    variables: Vec<*const c_char>,
    _names: Vec<CString>,
    constant: Integers,
    factors: Vec<(Vec<u32>, Integers)>,
}

impl Answer {
    fn new(factorization: Factorization) -> Self {
        let names: Vec<CString> = factorization.variables().iter().map(|name| c_string(name)).collect();
        let (numerator, denominator) = factorization.constant().clone().into_parts();
        let lay_out = |factor: &Factor| {
            let mut exponents = Vec::new();
            let terms = factor.polynomial.terms().inspect(|(_, powers)| exponents.extend_from_slice(powers));
            let coefficients = terms.map(|(coefficient, _)| coefficient.into_parts().0).collect();
            (exponents, coefficients)
        };
        Self {
            variables: names.iter().map(|name| name.as_ptr()).collect(),
            _names: names,
            constant: [numerator, denominator.into()].into_iter().collect(),
            factors: factorization.factors().iter().map(lay_out).collect(),
            factorization,
        }
    }

    fn factor(&self, index: usize) -> Result<&Factor> {
        let factors = self.factorization.factors();
        factors.get(index).ok_or_else(|| invalid(format!("there is no factor {index}: there are {}", factors.len())))
    }
}

fn solve(options: Option<&Options>, input: impl FnOnce(&Options) -> Result<Product>) -> Result<*mut Answer> {
    let (start, default) = (Instant::now(), Options::default());
    let options = options.unwrap_or(&default);
    Ok(Box::into_raw(Box::new(Answer::new(options.factor(input(options)?, start)?))))
}

fn spelling(format: c_int) -> Result<rootfactor::Format> {
    let known = [
        (Format::Plain as c_int, rootfactor::Format::Plain),
        (Format::Python as c_int, rootfactor::Format::Python),
        (Format::Mathematica as c_int, rootfactor::Format::Mathematica),
        (Format::Latex as c_int, rootfactor::Format::Latex),
    ];
    let found = known.into_iter().find(|&(code, _)| code == format);
    found.map(|(_, format)| format).ok_or_else(|| invalid(format!("{format} is not a format")))
}

/// Factors a polynomial given as text. `options` may be null. On failure `*answer` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_text(
    text: *const c_char,
    options: Option<&Options>,
    answer: *mut *mut Answer,
) -> Status {
    unsafe { create(answer, "answer", || solve(options, |options| options.read(boundary::text(text, "text")?))) }
}

/// Factors a polynomial given as arrays. `options` may be null. On failure `*answer` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_terms(
    terms: Option<&Terms>,
    options: Option<&Options>,
    answer: *mut *mut Answer,
) -> Status {
    unsafe { create(answer, "answer", || solve(options, |_| Ok(required(terms, "terms")?.read()?.into()))) }
}

/// Frees an answer, and with it every array and integer that it gave out. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_free(answer: *mut Answer) {
    unsafe { free(answer) }
}

/// Gives the constant in lowest terms, with a positive denominator. It is zero for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_constant(
    answer: Option<&Answer>,
    numerator: *mut Integer,
    denominator: *mut Integer,
) -> Status {
    guard(|| {
        let parts = &required(answer, "answer")?.constant.entries;
        unsafe { output(numerator, "numerator") }?.write(parts[0]);
        unsafe { output(denominator, "denominator") }?.write(parts[1]);
        Ok(())
    })
}

/// Gives the number of distinct factors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_count(answer: Option<&Answer>, count: *mut usize) -> Status {
    guard(|| {
        unsafe { output(count, "count") }?.write(required(answer, "answer")?.factors.len());
        Ok(())
    })
}

/// Gives a factor, counting from 0, and its multiplicity. The arrays belong to the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_factor(
    answer: Option<&Answer>,
    index: usize,
    terms: *mut Terms,
    multiplicity: *mut u64,
) -> Status {
    guard(|| {
        let answer = required(answer, "answer")?;
        unsafe { output(multiplicity, "multiplicity") }?.write(answer.factor(index)?.multiplicity);
        let (exponents, coefficients) = &answer.factors[index];
        unsafe { output(terms, "terms") }?.write(Terms {
            variables: answer.variables.as_ptr(),
            variable_count: answer.variables.len(),
            term_count: coefficients.entries.len(),
            exponents: exponents.as_ptr(),
            coefficients: coefficients.entries.as_ptr(),
            denominators: null(),
        });
        Ok(())
    })
}

/// Spells the whole answer in a `rootfactor_format`. Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_text(
    answer: Option<&Answer>,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    let spell = || Ok(c_string(&required(answer, "answer")?.factorization.to_text(spelling(format)?)).into_raw());
    unsafe { create(text, "text", spell) }
}

/// Spells one factor, without its multiplicity. Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_factor_text(
    answer: Option<&Answer>,
    index: usize,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    let spell = || {
        let factor = required(answer, "answer")?.factor(index)?;
        Ok(c_string(&factor.polynomial.to_text(spelling(format)?)).into_raw())
    };
    unsafe { create(text, "text", spell) }
}

/// Frees text from the library, whose length must not have been changed. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_text_free(text: *mut c_char) {
    if !text.is_null() {
        drop(unsafe { CString::from_raw(text) });
    }
}
