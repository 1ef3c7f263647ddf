//! The minimal polynomial of a number.

use std::ffi::c_char;

use crate::boundary::{Status, create_boxed, invalid, output, text};
use crate::call::{Call, refuse};
use crate::options::Options;
use crate::polynomial::Polynomial;
use crate::terms::Integer;

/// Finds the minimal polynomial, in x, of a decimal such as `1.41421356237` or `-0.5+0.86602540378i`, or of an exact
/// number such as `sqrt(2) + 2^(1/3)`. If the digits support none within the bounds, the status is that of a limit.
///
/// `degree` bounds the degree; with 0, a decimal is tried up to 48. `height` bounds the coefficients.
/// `*margin` is the digits given less those that the coefficients need, and is infinite for an exact number, whose
/// polynomial is proved. `*noise` is how many of the last digits, at most, were taken for noise.
/// `height`, `options`, `margin` and `noise` may be null. On failure `*polynomial` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_minpoly(
    number: *const c_char,
    degree: usize,
    height: Option<&Integer>,
    options: Option<&Options>,
    polynomial: *mut *mut Polynomial,
    margin: *mut f64,
    noise: *mut usize,
) -> Status {
    let find = || {
        let (call, number) = (Call::new(options), unsafe { text(number, "number") }?);
        if !call.variables().is_empty() {
            return Err(invalid("a number has no variables, but the options list some"));
        }
        let height = height.map(|height| unsafe { height.read() }).transpose()?;
        let found = call.options().minpoly(number, (degree > 0).then_some(degree), height);
        // An exact number whose reading was stopped comes back as a bad decimal.
        call.check()?;
        let found = found?;
        if found.margin.is_infinite() {
            refuse(call.reader().read_expression(number)?.notes())?;
        }
        if let Ok(margin) = unsafe { output(margin, "margin") } {
            margin.write(found.margin);
        }
        if let Ok(noise) = unsafe { output(noise, "noise") } {
            noise.write(found.noise);
        }
        Ok(found.polynomial.into())
    };
    unsafe { create_boxed(polynomial, "polynomial", find) }
}
