//! Factoring a polynomial over the rationals, and reading the result.

use std::ffi::{c_char, c_int};

use rootfactor::{Input, Job, Power};

use crate::boundary::{Result, Status, create_boxed, entry, free, give, guard, invalid, output, required};
use crate::call;
use crate::evidence::{Step, Steps, give_certificate};
use crate::options::Options;
use crate::terms::{Integer, Integers, Layout, Names, Terms};
use crate::text::spell;

/// A rational constant times powers of distinct irreducible polynomials with integer coefficients.
pub struct Answer {
    factorization: rootfactor::Answer,
    names: Names,
    constant: Integers,
    factors: Vec<Layout>,
    steps: Steps,
}

impl Answer {
    fn new(factorization: rootfactor::Answer) -> Self {
        let (numerator, denominator) = factorization.constant().constant_term().into_parts();
        Self {
            names: Names::new(factorization.variables()),
            constant: [numerator, denominator.into()].into_iter().collect(),
            factors: factorization.factors().iter().map(|factor| Layout::new(&factor.polynomial)).collect(),
            steps: Steps::of(&factorization),
            factorization,
        }
    }

    fn factor(&self, index: usize) -> Result<&Power> {
        entry(self.factorization.factors(), index, "factor")
    }
}

fn factor(input: Input, options: Option<&Options>) -> Result<Answer> {
    let task = call::read(input, Job::factor, options)?;
    if task.polynomial().is_none() {
        return Err(invalid("this is no polynomial over the rationals: use the call that takes a domain"));
    }
    Ok(Answer::new(task.run()?))
}

/// Factors a polynomial given as text. `options` may be null. On failure `*answer` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_text(
    text: *const c_char,
    options: Option<&Options>,
    answer: *mut *mut Answer,
) -> Status {
    unsafe { create_boxed(answer, "answer", || factor(call::text(text)?, options)) }
}

/// Factors a polynomial given as arrays. `options` may be null. On failure `*answer` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_terms(
    terms: Option<&Terms>,
    options: Option<&Options>,
    answer: *mut *mut Answer,
) -> Status {
    unsafe { create_boxed(answer, "answer", || factor(call::terms(terms)?, options)) }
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
    unsafe { give(count, "count", || Ok(required(answer, "answer")?.factors.len())) }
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
        // A polynomial's multiplicities are positive, and the library refuses one past 64 bits.
        let times = answer.factor(index)?.multiplicity.try_into().unwrap_or(u64::MAX);
        unsafe { output(multiplicity, "multiplicity") }?.write(times);
        unsafe { output(terms, "terms") }?.write(answer.factors[index].terms(&answer.names));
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
    unsafe { spell(format, text, |format| Ok(required(answer, "answer")?.factorization.to_text(format))) }
}

/// Spells one factor, without its multiplicity. Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_factor_text(
    answer: Option<&Answer>,
    index: usize,
    format: c_int,
    text: *mut *mut c_char,
) -> Status {
    unsafe { spell(format, text, |format| Ok(required(answer, "answer")?.factor(index)?.polynomial.to_text(format))) }
}

/// Gives the certificate as one line of JSON, or null unless the options asked for one.
/// Free the text with `rootfactor_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_certificate(answer: Option<&Answer>, text: *mut *mut c_char) -> Status {
    unsafe { give_certificate(required(answer, "answer").map(|answer| &answer.factorization), text) }
}

/// Gives an array of the steps, and its length, which is 0 unless the options asked for them. It belongs to `answer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_answer_steps(
    answer: Option<&Answer>,
    steps: *mut *const Step,
    count: *mut usize,
) -> Status {
    guard(|| unsafe { required(answer, "answer")?.steps.give(steps, count) })
}
