//! What is to be factored: each polynomial in the variables that occur, and the tolerance as a decimal.

use std::sync::Arc;

use dashu_int::UBig;

use super::cancel::FractionInput;
use super::finish::gaussian::{self, Exact};
use super::finish::measure::Measure;
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::{Error, Result};
use crate::expression::{ComplexTerms, Sides};
use crate::poly::{MANY_VARIABLES, Poly};
use crate::text::{Problem, UNIT};
use crate::{Options, Polynomial, Product, Rational, cast, limits};

/// What other programs print for a number that is not finite, in lower case.
const NOT_FINITE: [&str; 7] = ["nan", "inf", "infinity", "oo", "zoo", "indeterminate", "complexinfinity"];

/// Where radicals are rounded, a distance is uncertain by this many bits less than the tolerance, and more.
const GUARD_BITS: usize = 64;

/// The search holds about ten copies of its input's exponents. Counting this many keeps those well below 2 GiB.
const COUNTED_COPIES: usize = 4;

#[allow(clippy::large_enum_variant, reason = "a job has only one")]
pub(crate) enum Source {
    /// A polynomial that has not been multiplied out yet.
    Product(Product),
    /// A formula with quotients or radicals.
    Formula(Problem),
}

/// What is to be factored, and what is asked about it.
pub(crate) struct Request {
    pub source: Source,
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
        if !problem.has_gaussian_field() || problem.formula.has_call() {
            return Err(Error::input(
                "a tolerance takes a polynomial or a fraction, with no call, number field or modulus",
            ));
        }
        let unit = if problem.has_unit { Some(UNIT.to_owned()) } else { options.imaginary_unit.clone() };
        if let Some(name) = problem.formula.variables.iter().find(|name| NOT_FINITE.contains(&&*name.to_lowercase())) {
            return Err(Error::input(format!("the coefficients must be finite, and {name} is not")));
        }
        let is_product = problem.formula.nodes.is_empty();
        let source =
            if is_product { Source::Product(problem.formula.into_product()) } else { Source::Formula(problem) };
        Ok(Self { source, unit, tolerance, is_real, is_relative: options.is_relative })
    }

    /// The names that were read.
    pub fn names(&self) -> &[String] {
        match &self.source {
            Source::Product(product) => product.variables(),
            Source::Formula(problem) => &problem.formula.variables,
        }
    }

    /// Multiplies the source out.
    pub(super) fn expand(&self, context: &Context) -> Result<Expanded> {
        match &self.source {
            Source::Product(product) => {
                let Polynomial { numerator, denominator, .. } = product.expand_within(context)?;
                Input::new(self, numerator, denominator).map(Expanded::Polynomial)
            }
            Source::Formula(problem) => self.expand_formula(problem, context),
        }
    }

    fn expand_formula(&self, problem: &Problem, context: &Context) -> Result<Expanded> {
        let guard_bits = GUARD_BITS + cast::count(-self.tolerance.log2());
        // The two more bits allow for a quotient or a product of two rounded numbers.
        let Sides { written, common, is_rounded } = Sides::of(problem, 2 * guard_bits + 2, context)?;
        let input = |terms: &ComplexTerms| {
            let f = Exact::from_terms(self.names().len(), terms.iter().map(|(exponents, c)| (&exponents[..], c)));
            check_width(&f.numerator)?;
            Ok(Input { guard_bits: is_rounded.then_some(guard_bits), ..Input::new(self, f.numerator, f.denominator)? })
        };
        let both = |[above, below]: &[ComplexTerms; 2]| Result::Ok([input(above)?, input(below)?]);
        let [above, below] = both(&written)?;
        let Some((_, first)) = below.f.terms().into_iter().next() else {
            return Err(Error::input("division by zero: the denominator comes to 0"));
        };
        if below.used.is_empty() || above.f.numerator.is_zero() {
            let zeros = vec![0; above.used.len()];
            let inverse = Exact::from_terms(zeros.len(), [(&zeros[..], &gaussian::inverse(&first))].into_iter());
            return Ok(Expanded::Polynomial(Input {
                f: Exact::product(&[(above.f, 1), (inverse, 1)], context)?,
                ..above
            }));
        }
        let common = common.map(|(common, rests)| Result::Ok((input(&common)?, both(&rests)?))).transpose()?;
        Ok(Expanded::Fraction(Box::new(FractionInput { sides: [above, below], common })))
    }
}

/// Refuses a polynomial whose exponents would not fit in memory during the search.
pub(crate) fn check_width(f: &Poly) -> Result<()> {
    if f.arity() < MANY_VARIABLES {
        return Ok(());
    }
    let used = f.degrees().into_iter().filter(|&degree| degree > 0).count();
    Poly::check_rows(f.len(), used, COUNTED_COPIES, "inexact factors in so many variables")
}

pub(super) enum Expanded {
    Polynomial(Input),
    Fraction(Box<FractionInput>),
}

pub(super) struct Input {
    /// All the names but the imaginary unit's.
    pub variables: Arc<[String]>,
    /// Those that occur, which are the variables of `f`; one at least, unless there are none.
    pub used: Vec<usize>,
    pub f: Exact,
    pub tolerance: Rational,
    /// If radicals were rounded: half of the bits to which each coefficient of `f` is right.
    pub guard_bits: Option<usize>,
}

impl Input {
    /// The `numerator` is in the names of the request, and may have the imaginary unit as one more variable.
    fn new(request: &Request, numerator: Poly, denominator: UBig) -> Result<Self> {
        let names = request.names();
        let unit = names.iter().position(|name| Some(name) == request.unit.as_ref());
        let places: Vec<usize> = (0..names.len()).filter(|&place| Some(place) != unit).collect();
        let variables = places.iter().map(|&place| names[place].clone()).collect();
        let all = Exact::new(
            numerator.map_exponents(places.len() + 1, |old, new| {
                new.iter_mut().zip(places.iter().chain(&unit)).for_each(|(new, &place)| *new = old[place]);
                new[places.len()] += old.get(names.len()).unwrap_or(&0);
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
        let tolerance = Decimal::of_double(request.tolerance).to_rational();
        Ok(Self { variables, used, f, tolerance, guard_bits: None })
    }

    /// A constant as a polynomial in the variable at this `place`.
    pub fn constant_in(&self, place: usize) -> Self {
        let f = Exact { numerator: self.f.numerator.clone().embed(2, &[1]), denominator: self.f.denominator.clone() };
        Self { variables: self.variables.clone(), used: vec![place], f, tolerance: self.tolerance.clone(), ..*self }
    }

    /// The place of each variable of `f` in a list that has them all.
    pub fn places(&self, among: &[usize]) -> Vec<usize> {
        self.used.iter().map(|own| among.partition_point(|other| other < own)).collect()
    }

    pub fn measure(&self, is_relative: bool) -> Measure<'_> {
        let measure = if is_relative { Measure::relative } else { Measure::plain }(&self.f, &self.tolerance);
        measure.with_guard_bits(self.guard_bits)
    }

    /// A polynomial over the variables that occur and the unit, in made-up names, of which the unit's is `I`.
    pub fn named(f: &Exact) -> Polynomial {
        let names = (1..f.numerator.arity()).map(|k| format!("x{k}")).chain(["I".to_owned()]);
        Polynomial::new(names.collect(), f.numerator.clone(), f.denominator.clone())
    }
}
