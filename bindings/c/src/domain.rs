//! The numbers that the factors' coefficients may be, and factoring over them.

use std::ffi::c_char;

use rootfactor::Domain::{
    ComplexListed, ComplexNumbers, ComplexWithin, NumberField, PrimeField, Rationals, Reals, RealsWithin,
};
use rootfactor::{Answer, Input, Job, NoteKind};

use crate::boundary::{Result, Status, create_boxed, free, invalid, required, text};
use crate::call;
use crate::options::Options;
use crate::product::Product;
use crate::terms::{Integer, Terms};

/// The numbers that a job works over. Null stands for the rationals, with any radicals that the text holds.
pub struct Domain {
    numbers: rootfactor::Domain,
    is_relative: bool,
}

impl Domain {
    fn new(numbers: rootfactor::Domain) -> Self {
        Self { numbers, is_relative: false }
    }

    pub(crate) fn numbers(domain: Option<&Self>) -> rootfactor::Domain {
        domain.map_or(Rationals, |domain| domain.numbers.clone())
    }
}

/// Does the `job` on this input over a domain.
pub fn solve<'a>(
    input: Input<'a>,
    job: impl FnOnce(Input<'a>) -> Job<'a>,
    domain: Option<&Domain>,
    options: Option<&Options>,
) -> Result<Answer> {
    let numbers = domain.map(|domain| &domain.numbers);
    let job = |input| numbers.cloned().into_iter().fold(job(input), Job::over);
    let mut options = options.cloned().unwrap_or_default();
    options.is_relative = domain.is_some_and(|domain| domain.is_relative);
    let task = call::read(input, job, Some(&options))?;
    // Among complex decimals a small i is so likely to be meant as the unit that even the hint about it refuses.
    if let Some(ComplexWithin(_)) = numbers
        && let Some(hint) = task.notes().iter().find(|note| note.kind == NoteKind::ImaginaryUnit)
    {
        return Err(call::ambiguous(hint));
    }
    Ok(task.run()?)
}

fn factor(input: Input, domain: Option<&Domain>, options: Option<&Options>) -> Result<Product> {
    Product::new(solve(input, Job::factor, domain, options)?)
}

/// Makes the domain of the real numbers. Every factor over it is listed, with exact coefficients: radicals, or else
/// named numbers. See `rootfactor_polynomial_definitions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_reals(domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(Reals))) }
}

/// The same for the complex numbers. It names `I` as the imaginary unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_complex_numbers_listed(domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(ComplexListed))) }
}

/// Makes the domain of the complex numbers, for inputs with rational coefficients. Each factor then stands for
/// all its conjugates: see `rootfactor_product_field`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_complex_numbers(domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(ComplexNumbers))) }
}

/// Makes a number field from generators such as `I` or `sqrt(2), 2^(1/3)`, or from minimal polynomials such as
/// `a^3 - a - 1` or `a^2 - 2, b^2 - 3`, whose names then stand for their roots. The call that uses it checks the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_number_field(field: *const c_char, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(NumberField(text(field, "field")?.to_owned())))) }
}

/// Makes the field of the integers modulo a prime. The call that uses it tests the prime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_prime_field(prime: Option<&Integer>, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(PrimeField(required(prime, "prime")?.read()?)))) }
}

/// Makes the domain of the real numbers, for polynomials with inexact coefficients. The factors have decimal
/// coefficients, and `rootfactor_product_distance` is at most `tolerance`, which the call that uses it checks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_reals_within(tolerance: f64, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(RealsWithin(tolerance)))) }
}

/// The same for the complex numbers. It names `I` as the imaginary unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_complex_numbers_within(tolerance: f64, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain::new(ComplexWithin(tolerance)))) }
}

/// Makes a new domain from one with a tolerance, in which the tolerance holds for each coefficient, relative to its own
/// size. The factors then do not depend on the units of the variables. Either domain may be freed first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_relative(within: Option<&Domain>, domain: *mut *mut Domain) -> Status {
    let relative = || match within.map(|within| &within.numbers) {
        Some(numbers @ (RealsWithin(_) | ComplexWithin(_))) => {
            Ok(Domain { numbers: numbers.clone(), is_relative: true })
        }
        _ => Err(invalid("only a domain with a tolerance can be made relative")),
    };
    unsafe { create_boxed(domain, "domain", relative) }
}

/// Frees a domain. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_free(domain: *mut Domain) {
    unsafe { free(domain) }
}

/// Factors text over a domain. Where the domain allows, it may be a rational function and may hold radicals.
/// `domain` and `options` may be null. On failure `*product` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_over_text(
    text: *const c_char,
    domain: Option<&Domain>,
    options: Option<&Options>,
    product: *mut *mut Product,
) -> Status {
    unsafe { create_boxed(product, "product", || factor(call::text(text)?, domain, options)) }
}

/// The same for a polynomial given as arrays. A variable that the domain names, its generator or `I`, is that number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_over_terms(
    terms: Option<&Terms>,
    domain: Option<&Domain>,
    options: Option<&Options>,
    product: *mut *mut Product,
) -> Status {
    unsafe { create_boxed(product, "product", || factor(call::terms(terms)?, domain, options)) }
}
