//! Arithmetic on polynomials whose coefficients are closed forms.

use crate::closed::{Form, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::{Rational, limits};

/// The bytes that a form takes for each character of its text, roughly.
const BYTES_PER_CHARACTER: f64 = 32.0;

/// Adds `f`·`g` to a `sum`.
pub(super) fn add_product(sum: &mut Sum, f: &Sum, g: &Sum, context: &Context) -> Result<()> {
    for (first, a) in f {
        for (second, b) in g {
            context.check()?;
            let exponents = first.iter().zip(second).map(|(d, e)| d + e).collect();
            sum.entry(exponents).or_default().add(&a.times(b), &Rational::ONE);
        }
    }
    Ok(())
}

/// Changes each coefficient, and drops those that become zero.
pub(super) fn mapped(f: &Sum, change: &mut dyn FnMut(&Form) -> Result<Form>) -> Result<Sum> {
    let mut changed = Sum::new();
    for (exponents, form) in f {
        changed.extend(Some((exponents.clone(), change(form)?)).filter(|(_, new)| *new != Form::default()));
    }
    Ok(changed)
}

/// The quotient by a `monic` polynomial, if the forms show that the division is exact.
pub(super) fn quotient(mut rest: Sum, monic: &Sum, context: &Context) -> Result<Option<Sum>> {
    let mut lower = mapped(monic, &mut |form| Ok(form.scaled(&Rational::NEG_ONE)))?;
    let Some((lead, _)) = lower.pop_last() else { return Ok(None) };
    let mut quotient = Sum::new();
    while let Some((exponents, form)) = rest.pop_last() {
        if form != Form::default() {
            let shift = exponents.iter().zip(&lead).map(|(own, lead)| own.checked_sub(*lead)).collect();
            let Some(shift) = shift else { return Ok(None) };
            let term = Sum::from([(shift, form)]);
            add_product(&mut rest, &term, &lower, context)?;
            quotient.extend(term);
        }
    }
    Ok(Some(quotient))
}

/// Adds a polynomial that is kept to the `bytes` so far.
pub(super) fn count_bytes(bytes: &mut f64, f: &Sum) -> Result<()> {
    *bytes += BYTES_PER_CHARACTER * f.values().map(Form::length).sum::<usize>() as f64;
    limits::check_memory(*bytes, "the closed forms")
}
