//! The numbers that the factors' coefficients may be, and factoring over them.

use std::ffi::c_char;

use rootfactor::{Expression, Reader};

use crate::boundary::{Result, Status, create_boxed, free, invalid, required, text};
use crate::call::{Call, Input, UNIT, refuse};
use crate::options::Options;
use crate::product::Product;
use crate::terms::{Integer, Terms};

/// What to factor over. Null stands for the rationals, with any radicals that the text holds.
pub struct Domain(Kind);

enum Kind {
    Rationals,
    ComplexNumbers,
    NumberField(String),
    PrimeField(rootfactor::Integer),
    RealsWithin(f64),
    ComplexNumbersWithin(f64),
}

/// Reads with the field or the modulus that `within` gives a reader.
fn expression(call: &Call, input: Input, has_unit: bool, within: impl Fn(Reader) -> Reader) -> Result<Expression> {
    match input {
        Input::Text(text) => {
            let expression = within(call.reader()).read_expression(text)?;
            refuse(expression.notes())?;
            Ok(expression)
        }
        // Only a reader puts a polynomial in a field. To list I would make it a variable.
        Input::Terms(polynomial) => {
            let names = polynomial.variables().iter().filter(|&name| !has_unit || name != UNIT);
            let text = polynomial.to_string();
            Ok(within(call.reader().variables(names)).read_expression(&text)?)
        }
    }
}

fn over_rationals(call: &Call, input: Input) -> Result<Product> {
    let product = match input {
        Input::Terms(polynomial) => polynomial.into(),
        text => match expression(call, text, false, |reader| reader)? {
            more if !more.is_polynomial() => return Product::exact(call.options().factor_expression(&more)?),
            polynomial => rational(polynomial)?,
        },
    };
    Product::rational(call.options().factor(product)?)
}

fn over_complex_numbers(call: &Call, input: Input) -> Result<Product> {
    let product = match input {
        Input::Terms(polynomial) => polynomial.into(),
        text => {
            let product = rational(expression(call, text, false, |reader| reader)?)?;
            refuse_small_i(call, product.variables(), "coefficients are rational")?;
            product
        }
    };
    Product::absolute(call.options().factor_absolute(product)?)
}

/// Over the complex numbers, an `i` that the caller did not list was probably meant as a number.
fn refuse_small_i(call: &Call, names: &[String], reason: &str) -> Result<()> {
    if call.variables().is_empty() && names.iter().any(|name| name == "i") {
        return refuse(&[format!("i would be a variable, since {reason}: list the variables")]);
    }
    Ok(())
}

fn near_reals(call: &Call, input: Input, tolerance: f64) -> Result<Product> {
    let expression = match input {
        Input::Terms(polynomial) => polynomial.into(),
        text => expression(call, text, false, |reader| reader)?,
    };
    Product::inexact(call.options().factor_inexact(expression, tolerance)?)
}

fn near_complex_numbers(call: &Call, input: Input, tolerance: f64) -> Result<Product> {
    let answer = match input {
        Input::Terms(polynomial) => call.options().imaginary_unit(UNIT).factor_inexact_absolute(polynomial, tolerance),
        text => {
            let expression = expression(call, text, true, |reader| reader.over(UNIT))?;
            refuse_small_i(call, expression.variables(), "the imaginary unit is written I")?;
            call.options().factor_inexact_absolute(expression, tolerance)
        }
    };
    Product::inexact(answer?)
}

fn rational(expression: Expression) -> Result<rootfactor::Product> {
    let refusal = "factors over the complex numbers are found for a polynomial with rational coefficients";
    expression.into_product().ok_or_else(|| invalid(refusal))
}

fn factor(call: &Call, input: Input, domain: Option<&Domain>) -> Result<Product> {
    call.check()?;
    let expression = match domain.map_or(&Kind::Rationals, |domain| &domain.0) {
        Kind::Rationals => return over_rationals(call, input),
        Kind::ComplexNumbers => return over_complex_numbers(call, input),
        Kind::RealsWithin(tolerance) => return near_reals(call, input, *tolerance),
        Kind::ComplexNumbersWithin(tolerance) => return near_complex_numbers(call, input, *tolerance),
        Kind::NumberField(field) => {
            let has_unit = field.split(|c: char| !c.is_alphabetic()).any(|word| word == UNIT);
            expression(call, input, has_unit, |reader| reader.over(field))?
        }
        Kind::PrimeField(prime) => expression(call, input, false, |reader| reader.modulus(prime.clone()))?,
    };
    Product::exact(call.options().factor_expression(&expression)?)
}

/// Makes the domain of the complex numbers, for polynomials with rational coefficients. Each factor then stands for
/// all its conjugates: see `rootfactor_product_field`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_complex_numbers(domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain(Kind::ComplexNumbers))) }
}

/// Makes a number field from generators such as `I` or `sqrt(2), 2^(1/3)`, or from a minimal polynomial such as
/// `a^3 - a - 1`, whose name then stands for its root. The call that uses it reads and checks the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_number_field(field: *const c_char, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain(Kind::NumberField(text(field, "field")?.to_owned())))) }
}

/// Makes the field of the integers modulo a prime. The call that uses it tests the prime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_prime_field(prime: Option<&Integer>, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain(Kind::PrimeField(required(prime, "prime")?.read()?)))) }
}

/// Makes the domain of the real numbers, for polynomials with inexact coefficients. The factors have decimal
/// coefficients, and `rootfactor_product_distance` is at most `tolerance`, which the call that uses it checks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_reals_within(tolerance: f64, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain(Kind::RealsWithin(tolerance)))) }
}

/// The same for the complex numbers. It names `I` as the imaginary unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_domain_complex_numbers_within(tolerance: f64, domain: *mut *mut Domain) -> Status {
    unsafe { create_boxed(domain, "domain", || Ok(Domain(Kind::ComplexNumbersWithin(tolerance)))) }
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
    unsafe { create_boxed(product, "product", || factor(&Call::new(options), Input::text(text)?, domain)) }
}

/// The same for a polynomial given as arrays. A variable that the domain names, its generator or `I`, is that number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_factor_over_terms(
    terms: Option<&Terms>,
    domain: Option<&Domain>,
    options: Option<&Options>,
    product: *mut *mut Product,
) -> Status {
    unsafe { create_boxed(product, "product", || factor(&Call::new(options), Input::terms(terms)?, domain)) }
}
