//! The jobs that simplify: greatest common divisors, lowest terms and partial fractions.

use std::ffi::c_char;

use rootfactor::{Input, Job};

use crate::boundary::{self, Result, Status, array, create_boxed, invalid};
use crate::call;
use crate::domain::{Domain, solve};
use crate::options::Options;
use crate::simplified::Simplified;
use crate::terms::Terms;

fn gcd<'a>(
    mut inputs: impl Iterator<Item = Result<Input<'a>>>,
    domain: Option<&Domain>,
    options: Option<&Options>,
) -> Result<Simplified> {
    let first = inputs.next().ok_or_else(|| invalid("a gcd needs at least one polynomial"))??;
    let others = inputs.collect::<Result<Vec<_>>>()?;
    let job = |first| Job::gcd([first].into_iter().chain(others));
    solve(first, job, domain, options).map(Simplified::new)
}

/// Finds the greatest common divisor of `count` texts, over a domain with no tolerance. One text may hold several
/// polynomials, parted by commas or lines. `domain` and `options` may be null. On failure `*result` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_gcd_text(
    texts: *const *const c_char,
    count: usize,
    domain: Option<&Domain>,
    options: Option<&Options>,
    result: *mut *mut Simplified,
) -> Status {
    let find = || {
        let texts = unsafe { array(texts, count, "texts") }?;
        gcd(texts.iter().map(|&text| unsafe { call::text(text) }), domain, options)
    };
    unsafe { create_boxed(result, "result", find) }
}

/// The same for an array of `count` polynomials, whose variables are matched by name. A variable that the domain names,
/// its generator or `I`, is that number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_gcd_terms(
    polynomials: *const Terms,
    count: usize,
    domain: Option<&Domain>,
    options: Option<&Options>,
    result: *mut *mut Simplified,
) -> Status {
    let find = || {
        let polynomials = unsafe { array(polynomials, count, "polynomials") }?;
        gcd(polynomials.iter().map(|terms| unsafe { call::terms(Some(terms)) }), domain, options)
    };
    unsafe { create_boxed(result, "result", find) }
}

/// Brings an expression to one fraction in lowest terms, over a domain with no tolerance. It has nothing to do with the
/// handle `rootfactor_cancel`. `domain` and `options` may be null. On failure `*result` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_cancel_text(
    text: *const c_char,
    domain: Option<&Domain>,
    options: Option<&Options>,
    result: *mut *mut Simplified,
) -> Status {
    let find = || solve(unsafe { call::text(text) }?, Job::cancel, domain, options).map(Simplified::new);
    unsafe { create_boxed(result, "result", find) }
}

/// Finds the partial fractions of an expression in one `variable`, over the factors that its denominator has in the
/// domain. The other variables are parameters, and if there are none then `variable` may be null.
/// `domain` and `options` may be null. On failure `*result` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_apart_text(
    text: *const c_char,
    variable: *const c_char,
    domain: Option<&Domain>,
    options: Option<&Options>,
    result: *mut *mut Simplified,
) -> Status {
    let find = || {
        let variable = (!variable.is_null()).then(|| unsafe { boundary::text(variable, "variable") }).transpose()?;
        let job = |input| Job::apart(input, variable);
        solve(unsafe { call::text(text) }?, job, domain, options).map(Simplified::new)
    };
    unsafe { create_boxed(result, "result", find) }
}
