//! An input that has been read, with the algorithm that answers it.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::job::Picture;
use crate::answer::{Value, absolute, rational};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::finite::{self, Prime};
use crate::minpoly::{self, Bounds, Subject};
use crate::text::{Over, Problem};
use crate::{Answer, Domain, Options, Product, Rational, expression, plot, roots};

pub(super) enum Work {
    Rational(Product),
    Absolute(Product),
    /// A fraction, or anything over a number field or a prime field.
    Expression(Problem),
    #[cfg(feature = "inexact")]
    Inexact(crate::inexact::Request),
    /// The variable named `unit` stands for √−1.
    Roots {
        product: Product,
        digits: usize,
        only_real: bool,
        unit: Option<String>,
    },
    /// The roots of a problem over a prime field.
    Residues(Problem),
    Minpoly(Subject, Bounds),
}

impl Work {
    #[cfg(feature = "inexact")]
    pub fn inexact(problem: Problem, tolerance: f64, is_real: bool, options: &Options) -> Result<Self> {
        crate::inexact::Request::new(problem, tolerance, is_real, options).map(Self::Inexact)
    }

    #[cfg(not(feature = "inexact"))]
    pub fn inexact(_: Problem, _: f64, _: bool, _: &Options) -> Result<Self> {
        Err(Error::input("a tolerance needs the library's feature `inexact`"))
    }

    /// The names that were read, those of numbers among them.
    pub fn names(&self) -> &[String] {
        match self {
            Self::Rational(product) | Self::Absolute(product) => product.variables(),
            Self::Roots { product, .. } => product.variables(),
            Self::Expression(problem) | Self::Residues(problem) | Self::Minpoly(Subject::Exact(problem), _) => {
                &problem.formula.variables
            }
            #[cfg(feature = "inexact")]
            Self::Inexact(request) => request.names(),
            Self::Minpoly(Subject::Decimal(_), _) => &[],
        }
    }

    pub fn check_drawable(&self) -> Result<()> {
        match self {
            Self::Expression(_) => Err(Error::input("a plot takes a polynomial with rational coefficients")),
            Self::Residues(_) | Self::Minpoly(..) => {
                Err(Error::input("a plot shows factors, or roots in the complex plane"))
            }
            _ => Ok(()),
        }
    }

    pub fn run(self, picture: Option<Picture>, context: &mut Context) -> Result<Answer> {
        let is_absolute = matches!(self, Self::Absolute(_));
        let mut answer = match self {
            Self::Rational(product) | Self::Absolute(product) => rational::factor(product, context)?,
            Self::Expression(problem) => expression::factor(&problem, context)?,
            #[cfg(feature = "inexact")]
            Self::Inexact(request) => super::wide::factor_inexact(request, with_fixed_seed(context))?,
            Self::Roots { product, digits, only_real, unit } => {
                let found = roots::find(&product, digits, only_real, unit.as_deref(), context)?;
                let domain = if only_real { Domain::Reals } else { Domain::ComplexNumbers };
                Answer::new(domain, unknowns(&product, unit.as_deref()), Rational::ONE, Value::Roots(found))
            }
            Self::Residues(problem) => residues(problem, context)?,
            Self::Minpoly(subject, bounds) => {
                let found = minpoly::find(&subject, &bounds, context)?;
                let variables = found.polynomial.variables.clone();
                Answer::new(Domain::Rationals, variables, Rational::ONE, Value::MinimalPolynomial(found))
            }
        };
        // Over the complex numbers, too, the picture is that of the factors over the rationals.
        let picture = picture.map(|wish| plot::draw(&answer, wish.window, with_fixed_seed(context))).transpose()?;
        if is_absolute {
            answer = absolute::split(&answer, with_fixed_seed(context))?;
        }
        answer.picture = picture;
        Ok(answer)
    }
}

fn residues(problem: Problem, context: &Context) -> Result<Answer> {
    let Over::Prime(modulus) = &problem.over else { return Err(Error::Internal("a problem has no modulus")) };
    let prime = Prime::new(modulus)?;
    let (product, weights) = expression::congruent_product(problem, &prime, context)?;
    let found = Value::Residues(finite::roots(&prime, &product, &weights, context)?);
    Ok(Answer::new(Domain::PrimeField(prime.ring.0), unknowns(&product, None), Rational::ONE, found))
}

/// Prepares a step whose outcome depends on its random choices, such as which of a field's generators it finds. An
/// answer must not depend on the seed, nor on the luck of earlier steps.
pub(super) fn with_fixed_seed(context: &mut Context) -> &mut Context {
    context.options.seed = 0;
    context.setbacks = AtomicUsize::new(0);
    context
}

/// The variable that occurs in the input of a search for roots, if one does.
fn unknowns(product: &Product, unit: Option<&str>) -> Arc<[String]> {
    let mut names: Vec<&str> = product.used_variables().filter(|&name| Some(name) != unit).collect();
    names.dedup();
    names.into_iter().map(str::to_owned).collect()
}
