//! The minimal polynomial of a number.

use std::ffi::c_char;
use std::rc::Rc;

use rootfactor::Job;

use crate::boundary::{Status, create_boxed, output, required, text};
use crate::call;
use crate::definition::Definitions;
use crate::domain::Domain;
use crate::evidence::Steps;
use crate::options::Options;
use crate::polynomial::Polynomial;
use crate::terms::Integer;

/// Finds the minimal polynomial, in x, of a decimal such as `1.41421356237` or `-0.5+0.86602540378i`, or of an exact
/// number such as `sqrt(2) + 2^(1/3)` or `cos(2*pi/7)`. If the digits support none within the bounds, the status is
/// that of a limit.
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
    unsafe { rootfactor_minpoly_over(number, None, degree, height, options, polynomial, margin, noise) }
}

/// The same over a number field, the reals or the complex numbers; null stands for the rationals. Over those others the
/// polynomial is monic, and its variables after x stand for numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rootfactor_minpoly_over(
    number: *const c_char,
    domain: Option<&Domain>,
    degree: usize,
    height: Option<&Integer>,
    options: Option<&Options>,
    polynomial: *mut *mut Polynomial,
    margin: *mut f64,
    noise: *mut usize,
) -> Status {
    let find = || {
        let number = unsafe { text(number, "number") }?;
        let height = height.map(|height| unsafe { height.read() }).transpose()?;
        let job = |number| Job::minpoly(number, (degree > 0).then_some(degree), height).over(Domain::numbers(domain));
        let answer = call::read(number.into(), job, options)?.run()?;
        let found = required(answer.minimal_polynomial(), "the minimal polynomial")?;
        if let Ok(margin) = unsafe { output(margin, "margin") } {
            margin.write(found.margin);
        }
        if let Ok(noise) = unsafe { output(noise, "noise") } {
            noise.write(found.noise);
        }
        Ok(Polynomial::new(&found.polynomial, &Rc::new(Definitions::of(&answer))).with_steps(Steps::of(&answer)))
    };
    unsafe { create_boxed(polynomial, "polynomial", find) }
}
