//! What is to be factored: the polynomial in the variables that occur, and the tolerance as a decimal.

use std::sync::Arc;

use super::finish::gaussian::Exact;
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::{Error, Result};
use crate::text::{Problem, UNIT};
use crate::{Options, Polynomial, Product, Rational, limits};

/// What other programs print for a number that is not finite, in lower case.
const NOT_FINITE: [&str; 7] = ["nan", "inf", "infinity", "oo", "zoo", "indeterminate", "complexinfinity"];

/// A polynomial that has not been multiplied out yet, and what is asked about it.
pub(crate) struct Request {
    pub product: Product,
    /// The variable that stands for √−1.
    unit: Option<String>,
    pub(super) tolerance: f64,
    /// Whether the factors must be real.
    pub(super) is_real: bool,
    /// Whether the tolerance is for each coefficient, relative to its own size.
    pub(super) is_relative: bool,
}

impl Request {
    pub fn new(problem: Problem, tolerance: f64, is_real: bool, options: &Options) -> Result<Self> {
        if !(tolerance > 0.0 && tolerance < 1.0) {
            return Err(Error::input(format!(
                "the tolerance must be between 0 and 1, such as 1e-10, and {tolerance} is not"
            )));
        }
        if !problem.is_gaussian_polynomial() {
            return Err(Error::input(
                "a tolerance takes a polynomial, with no radical, call, denominator, number field or modulus",
            ));
        }
        let unit = if problem.has_unit { Some(UNIT.to_owned()) } else { options.imaginary_unit.clone() };
        let product = problem.formula.into_product();
        if let Some(name) = product.variables.iter().find(|name| NOT_FINITE.contains(&&*name.to_lowercase())) {
            return Err(Error::input(format!("the coefficients must be finite, and {name} is not")));
        }
        Ok(Self { product, unit, tolerance, is_real, is_relative: options.is_relative })
    }
}

pub(super) struct Input {
    /// All the names but the imaginary unit's.
    pub variables: Arc<[String]>,
    /// Those that occur, which are the variables of `f`; one at least, unless there are none.
    pub used: Vec<usize>,
    pub f: Exact,
    pub tolerance: Rational,
}

impl Input {
    pub fn new(request: &Request, context: &Context) -> Result<Self> {
        let Polynomial { variables: names, numerator, denominator, .. } = request.product.expand_within(context)?;
        let unit = names.iter().position(|name| Some(name) == request.unit.as_ref());
        let places: Vec<usize> = (0..names.len()).filter(|&place| Some(place) != unit).collect();
        let variables = places.iter().map(|&place| names[place].clone()).collect();
        let all = Exact::new(
            numerator.map_exponents(places.len() + 1, |old, new| {
                new.iter_mut().zip(places.iter().chain(&unit)).for_each(|(new, &place)| *new = old[place]);
            }),
            denominator,
        );
        if request.is_real && !all.is_real() {
            return Err(Error::input(
                "complex coefficients have factors over the complex numbers only: ask for absolute ones",
            ));
        }
        let degrees = all.numerator.degrees();
        let used: Vec<usize> = (0..places.len()).filter(|&place| degrees[place] > 0).collect();
        // Every power of a variable gets a place in some table.
        let powers: f64 = degrees.iter().map(|&degree| f64::from(degree)).sum();
        limits::check_memory(2048.0 * powers, "inexact factors of this degree")?;
        let kept: Vec<usize> = used.iter().copied().chain([places.len()]).collect();
        let f = Exact { numerator: all.numerator.select(&kept), ..all };
        Ok(Self { variables, used, f, tolerance: Decimal::of_double(request.tolerance).to_rational() })
    }

    /// A polynomial over the variables that occur and the unit, in made-up names, of which the unit's is `I`.
    pub fn named(f: &Exact) -> Polynomial {
        let names = (1..f.numerator.arity()).map(|k| format!("x{k}")).chain(["I".to_owned()]);
        Polynomial::new(names.collect(), f.numerator.clone(), f.denominator.clone())
    }
}
