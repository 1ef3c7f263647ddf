//! The minimal polynomial that the digits of a decimal point to.
//!
//! Lattice reduction finds a relation at each degree in turn. Every decimal satisfies some, so an irreducible factor
//! of one counts only if it has a root within the digits' error and is much shorter than the digits. Irreducibility
//! is proved; that the number meant is this root is evidence, which the margin measures.

mod number;

use std::f64::consts::{E, LOG10_2, TAU};
use std::sync::Arc;

use dashu_base::AbsOrd;
use dashu_int::{IBig, UBig};

use self::number::Measurement;
use crate::approx::{Complex, Point, Real};
use crate::cast::count;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::ExactNumber;
use crate::lattice::minpoly::relation;
use crate::poly::Poly;
use crate::poly::univariate::derivative;
use crate::rational::univariate;
use crate::text::Problem;
use crate::{MinimalPolynomial, Polynomial, integer};

/// The highest degree tried unless the caller says; a search that fails costs about its fourth power.
const DEFAULT_DEGREE: usize = 48;
/// Every degree is tried up to this. Beyond it the steps grow, and a relation may be a multiple of the one sought.
const EVERY_DEGREE: usize = 16;
/// The least margin: in digits, and as a part of the digits given, since more digits let more degrees be tried.
const LEAST_MARGIN: f64 = 3.0;
const LEAST_SHARE: f64 = 0.1;
/// The further margin that pays for taking some digits for noise.
const NOISY_MARGIN: f64 = 1.0;

/// The number whose minimal polynomial is sought.
#[allow(clippy::large_enum_variant, reason = "a job has only one")]
pub(crate) enum Subject {
    Decimal(Measurement),
    /// In radicals, `I`, and functions of rational multiples of π.
    Exact(Problem),
}

impl Subject {
    pub fn decimal(text: &str) -> Result<Self> {
        Measurement::read(text).map(Self::Decimal)
    }

    /// The complex value of an exact number to within 2^`error`, or that of a decimal's digits as they stand.
    pub fn approximation(&self, error: i64, context: &Context) -> Result<Point> {
        match self {
            Self::Decimal(number) => Ok(Point::near(&number.value, number.precision)),
            Self::Exact(number) => ExactNumber::of(number, context)?.approximation(error, context),
        }
    }
}

/// The caller's bounds on the degree and on the coefficients.
pub(crate) struct Bounds {
    degree: Option<usize>,
    height: Option<IBig>,
}

impl Bounds {
    pub fn new(degree: Option<usize>, height: Option<IBig>) -> Result<Self> {
        if degree == Some(0) || height.as_ref().is_some_and(|height| *height < IBig::ONE) {
            return Err(Error::input("the bounds on the degree and the height must be at least 1"));
        }
        Ok(Self { degree, height })
    }
}

pub(crate) fn find(subject: &Subject, bounds: &Bounds, context: &Context) -> Result<MinimalPolynomial> {
    match subject {
        Subject::Decimal(number) => of_decimal(number, bounds, context),
        Subject::Exact(number) => of_exact(number, bounds, context),
    }
}

fn of_decimal(number: &Measurement, bounds: &Bounds, context: &Context) -> Result<MinimalPolynomial> {
    let highest = bounds.degree.unwrap_or(DEFAULT_DEGREE);
    let mut tried = 0;
    for trust in Trust::levels(number) {
        match search(number, trust, highest, bounds.height.as_ref(), context)? {
            Ok(found) => return Ok(found),
            Err(reached) => tried = tried.max(reached),
        }
    }
    let mut within = if tried == highest { format!(" of degree at most {highest}") } else { String::new() };
    if let Some(height) = &bounds.height {
        within += &format!(" with coefficients of at most {height}");
    }
    Err(Error::Limit(format!(
        "these digits support no minimal polynomial{within}: give more digits, with zeros at the end if the number \
         is exact"
    )))
}

fn of_exact(number: &Problem, bounds: &Bounds, context: &Context) -> Result<MinimalPolynomial> {
    let f = ExactNumber::of(number, context)?.minimal_polynomial(context)?;
    let degree = f.len() - 1;
    if bounds.degree.is_some_and(|highest| highest < degree) || !is_within(&f, bounds.height.as_ref()) {
        return Err(Error::Limit(format!("the minimal polynomial, of degree {degree}, is past the bounds")));
    }
    Ok(MinimalPolynomial { polynomial: in_x(f), degree, margin: f64::INFINITY, noise: 0 })
}

fn in_x(f: Vec<IBig>) -> Polynomial {
    Polynomial::new(Arc::from(["x".to_owned()]), Poly::from_dense(1, 0, f), UBig::ONE)
}

fn is_within(f: &[IBig], height: Option<&IBig>) -> bool {
    height.is_none_or(|height| f.iter().all(|c| c.abs_cmp(height).is_le()))
}

/// One reading of the digits.
#[derive(Clone, Copy)]
struct Trust {
    /// The logarithm of the error allowed.
    log_error: f64,
    /// Whether the imaginary part is evidence besides the real one.
    counts_both_parts: bool,
}

impl Trust {
    /// The strictest first.
    fn levels(number: &Measurement) -> Vec<Self> {
        let errors = number.noisy_errors();
        // Near the real axis the imaginary part is little evidence, and may be mere noise.
        let is_off_axis = number.value.im.log2() > number.value.log2() - 4.0;
        let kinds = [false, true].into_iter().filter(|&both| !both || is_off_axis);
        let levels = |log_error| kinds.clone().map(move |counts_both_parts| Self { log_error, counts_both_parts });
        [number.log_error].into_iter().chain(errors).flat_map(levels).collect()
    }

    /// The share of a polynomial's digits that one part of the number must bear. It is never a half, since on a line
    /// or a circle half of the coefficients come free.
    fn share(self, degree: usize) -> f64 {
        if self.counts_both_parts { (degree / 2 + 1) as f64 / (degree + 1) as f64 } else { 1.0 }
    }
}

/// The first polynomial that the digits support, or else the highest degree that they could.
fn search(
    number: &Measurement,
    trust: Trust,
    bound: usize,
    height: Option<&IBig>,
    context: &Context,
) -> Result<std::result::Result<MinimalPolynomial, usize>> {
    // The bits after the point, of the number or of its reciprocal if that is smaller.
    let bits = (2.0 * number.value.log2().max(0.0) - trust.log_error).max(0.0);
    let (given, noise) = (bits * LOG10_2, count(((trust.log_error - number.log_error) * LOG10_2 - 1e-6).ceil()));
    let most_needed = given - LEAST_MARGIN.max(LEAST_SHARE * given) - if noise > 0 { NOISY_MARGIN } else { 0.0 };
    let mut tried = 0;
    while tried < bound && trust.share(tried + 1) * digits_needed(tried + 1, 0.5) <= most_needed {
        tried = bound.min(tried + if tried < EVERY_DEGREE { 1 } else { tried / 8 });
        context.progress("trying degree", tried, bound)?;
        for (f, _) in univariate::factor(&relation(&number.value, tried, count(bits), context)?.0, context)? {
            let length = integer::log2(&f.iter().map(|c| c * c).sum()) / 2.0;
            let needed = trust.share(f.len() - 1) * digits_needed(f.len() - 1, length);
            if needed <= most_needed && is_within(&f, height) && fits(&f, number, trust.log_error) {
                return Ok(Ok(MinimalPolynomial {
                    degree: f.len() - 1,
                    polynomial: in_x(f),
                    margin: given - needed,
                    noise,
                }));
            }
        }
    }
    Ok(Err(tried))
}

/// The digits that single out a polynomial among all of its degree whose length is at most 2^`log_length`.
///
/// The entropy of an integer with variance v is below log √(2πe·(v + 1/12)).
fn digits_needed(degree: usize, log_length: f64) -> f64 {
    let count = degree as f64 + 1.0;
    let spread = TAU * E * (1.0 / count + (-2.0 * log_length).exp2() / 12.0);
    count * (spread.log10() / 2.0 + log_length * LOG10_2)
}

/// Whether Newton's step from the number to a root of `f` is within the error.
fn fits(f: &[IBig], number: &Measurement, log_error: f64) -> bool {
    let log_value = |f: &[IBig]| Complex::polynomial(f, number.precision)(&number.value).log2();
    // However small a number is written, it is not meant for zero.
    f[0].is_zero() == number.value.log2().is_infinite() && log_value(f) <= log_value(&derivative(f)) + log_error
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Extension, Interpreter, Purpose};

    #[test]
    fn an_approximation_is_within_its_error() {
        let context = &Context::default();
        let value = |text: &str| {
            let reading = Interpreter { variables: &[], context }.read(text, Extension::default(), Purpose::Number);
            Subject::Exact(reading.unwrap().0).approximation(-1000, context).unwrap()
        };
        for (text, in_radicals) in [
            ("cos(2*pi/5)", "(sqrt(5) - 1)/4"),
            ("exp(-I*pi/6)", "(sqrt(3) - I)/2"),
            ("10^50*tan(7*pi/8)", "10^50*(1 - sqrt(2))"),
            ("sin(pi/51)", "((-1)^(49/102) + (-1)^(-49/102))/2"),
            ("sin(pi)", "0"),
        ] {
            assert!(value(text).minus(&value(in_radicals)).top() <= -999, "{text}");
        }
        let decimal = Subject::decimal("-0.5+2.25i").unwrap().approximation(-10, context).unwrap();
        assert!(decimal.minus(&value("-1/2 + 9*I/4")).top() < -100);
    }
}
