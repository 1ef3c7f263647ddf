//! An input that has been read, with the algorithm that answers it.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::apart::Expansion;
use super::job::Picture;
use crate::answer::{Value, absolute, rational};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::Factored;
use crate::finite::{self, Prime};
use crate::listed::{self, Closure, Wish};
use crate::minpoly::{self, Bounds, Subject};
use crate::steps::{Groundwork, Question};
use crate::text::{Over, Problem};
use crate::{Answer, Domain, Integer, Options, Product, Rational, expression, plot, roots};

pub(super) enum Work {
    Rational(Product),
    /// A fraction, or anything over a number field or a prime field.
    Expression(Problem),
    /// One of those two over the rationals, whose factors are then split into conjugates.
    Absolute(Box<Work>),
    /// Every factor over the real or the complex numbers.
    Listed(Problem, Closure),
    #[cfg(feature = "inexact")]
    Inexact(crate::inexact::Request),
    /// The discs of a polynomial, which need no factors. The variable named `unit` stands for √−1.
    Roots {
        product: Product,
        digits: usize,
        only_real: bool,
        unit: Option<String>,
    },
    /// The real or complex roots of a fraction or of a text with radicals, or roots in closed form.
    Zeros(Problem, Wish),
    /// The roots in the rationals or in a number field.
    Elements {
        problem: Problem,
        only_rational: bool,
        is_fraction: bool,
    },
    /// The roots of a problem over a prime field.
    Residues(Problem),
    Minpoly(Subject, Bounds, Base),
    /// A gcd, like lowest terms, is the same in every larger field. So ℝ or ℂ is only named in the answer.
    Gcd(Problem, Option<Closure>),
    Cancel(Problem, Option<Closure>),
    Apart(Expansion),
}

/// The numbers that the coefficients of a minimal polynomial may be.
pub(super) enum Base {
    Rationals,
    Closure(Closure),
    /// A number field, as a problem whose formula is x, and as the caller gave it.
    Field(Box<Problem>, Domain),
}

impl Work {
    /// The factors over the problem's own field.
    pub fn exact(problem: Problem) -> Self {
        match problem.is_rational_polynomial() {
            true => Self::Rational(problem.formula.into_product()),
            false => Self::Expression(problem),
        }
    }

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
            Self::Rational(product) | Self::Roots { product, .. } => product.variables(),
            Self::Absolute(work) => work.names(),
            Self::Expression(problem)
            | Self::Listed(problem, _)
            | Self::Zeros(problem, _)
            | Self::Elements { problem, .. }
            | Self::Residues(problem)
            | Self::Gcd(problem, _)
            | Self::Cancel(problem, _)
            | Self::Apart(Expansion { problem, .. })
            | Self::Minpoly(Subject::Exact(problem), ..) => &problem.formula.variables,
            #[cfg(feature = "inexact")]
            Self::Inexact(request) => request.names(),
            Self::Minpoly(Subject::Decimal(_), ..) => &[],
        }
    }

    /// The input, if it is to be factored over the rationals first and is a polynomial there.
    pub fn polynomial(&self) -> Option<&Product> {
        match self {
            Self::Rational(product) => Some(product),
            Self::Absolute(work) => work.polynomial(),
            _ => None,
        }
    }

    /// What the steps will say of the input. A decimal is known to them by its `text`.
    pub fn question(&self, text: &str) -> Question {
        match self {
            Self::Rational(product) | Self::Roots { product, .. } => Question::of_product(product, false),
            Self::Absolute(work) => work.question(text),
            Self::Expression(problem)
            | Self::Listed(problem, _)
            | Self::Zeros(problem, _)
            | Self::Elements { problem, .. }
            | Self::Residues(problem)
            | Self::Gcd(problem, _)
            | Self::Cancel(problem, _) => Question::of_problem(problem, false),
            Self::Apart(expansion) => Question::of_problem(&expansion.problem, expansion.is_measured()),
            #[cfg(feature = "inexact")]
            Self::Inexact(request) => match &request.source {
                crate::inexact::Source::Product(product) => Question::of_product(product, true),
                crate::inexact::Source::Formula(problem) => Question::of_problem(problem, true),
            },
            Self::Minpoly(subject, _, base) => {
                let question = match subject {
                    Subject::Decimal(_) => Question::of_decimal(text),
                    Subject::Exact(problem) => Question::of_problem(problem, false),
                };
                if let Base::Field(field, _) = base { question.over(field) } else { question }
            }
        }
    }

    pub fn check_drawable(&self) -> Result<()> {
        match self {
            Self::Expression(problem) if !matches!(problem.over, Over::Numbers(_)) => Err(Error::input(
                "a plot takes a polynomial with rational coefficients, or in one variable radicals too",
            )),
            Self::Residues(_)
            | Self::Elements { .. }
            | Self::Minpoly(..)
            | Self::Gcd(..)
            | Self::Cancel(..)
            | Self::Apart(_) => Err(Error::input("a plot shows factors, or roots in the complex plane")),
            _ => Ok(()),
        }
    }

    pub fn run(self, picture: Option<Picture>, context: &mut Context) -> Result<Answer> {
        self.run_keeping(&mut Groundwork::default(), picture, context)
    }

    /// The same. If the job is to be explained, what it finds on the way is kept as its `groundwork`.
    pub fn run_keeping(
        self,
        groundwork: &mut Groundwork,
        picture: Option<Picture>,
        context: &mut Context,
    ) -> Result<Answer> {
        let mut answer = match self {
            Self::Rational(product) => rational::factor(product, context)?,
            // The picture is that of the factors over the rationals.
            Self::Absolute(work) => {
                let rational = work.run(picture, context)?;
                groundwork.keep(&|| Some(rational.clone()), context);
                return Ok(Answer {
                    picture: rational.picture.clone(),
                    ..absolute::split(&rational, with_fixed_seed(context))?
                });
            }
            Self::Expression(problem) => {
                let answer = expression::factor(&problem, context)?;
                return Ok(Answer { picture: draw_exact(&problem, picture, context)?, ..answer });
            }
            Self::Listed(problem, closure) => {
                let input = factored(&problem, context)?;
                groundwork.keep(&|| input.rational_factors(), context);
                let answer = listed::factor(&input, closure, with_fixed_seed(context))?;
                return Ok(Answer { picture: draw_exact(&problem, picture, context)?, ..answer });
            }
            #[cfg(feature = "inexact")]
            Self::Inexact(request) => super::wide::factor_inexact(request, with_fixed_seed(context))?,
            Self::Roots { product, digits, only_real, unit } => {
                let found = roots::find(&product, digits, only_real, unit.as_deref(), context)?;
                let domain = if only_real { Domain::Reals } else { Domain::ComplexNumbers };
                Answer::new(domain, unknowns(&product, unit.as_deref()), Rational::ONE, Value::Roots(found))
            }
            Self::Zeros(problem, wish) => {
                let input = factored(&problem, context)?;
                groundwork.keep(&|| input.rational_factors(), context);
                listed::zeros_and_poles(&input, wish, with_fixed_seed(context))?
            }
            Self::Elements { problem, only_rational, is_fraction } => {
                let factors = Self::exact(problem).run(None, context)?;
                groundwork.keep(&|| Some(factors.clone()), context);
                listed::in_field(factors, only_rational, is_fraction)?
            }
            Self::Residues(problem) => residues(problem, context)?,
            Self::Minpoly(subject, bounds, base) => minimal_polynomial(&subject, &bounds, base, groundwork, context)?,
            Self::Gcd(problem, closure) => in_closure(expression::gcd(problem, closure.is_some(), context)?, closure),
            Self::Cancel(problem, closure) => {
                in_closure(expression::cancel(&problem, closure.is_some(), context)?, closure)
            }
            Self::Apart(expansion) => expansion.run(with_fixed_seed(context))?,
        };
        let mark = context.mark();
        answer.picture = picture.map(|wish| plot::draw(&answer, wish.window, with_fixed_seed(context))).transpose()?;
        context.rewind(mark);
        Ok(answer)
    }
}

fn in_closure(answer: Answer, closure: Option<Closure>) -> Answer {
    match closure {
        Some(Closure::Real) => Answer { domain: Domain::Reals, ..answer },
        Some(Closure::Complex) => Answer { domain: Domain::ComplexListed, ..answer },
        None => answer,
    }
}

/// The factors over the field of the problem's own radicals.
fn factored(problem: &Problem, context: &Context) -> Result<Factored> {
    match problem.is_rational_polynomial() {
        true => Factored::of_rational(&rational::factor(problem.formula.clone().into_product(), context)?, context),
        false => Factored::of(problem, context),
    }
}

/// The picture of a problem in radicals: its zeros and poles, or its curves over the rationals.
fn draw_exact(problem: &Problem, picture: Option<Picture>, context: &mut Context) -> Result<Option<String>> {
    let Some(Picture { window }) = picture else { return Ok(None) };
    let mark = context.mark();
    // A field that is only asked for does not change the picture.
    let mut problem = problem.clone();
    problem.over = Over::Numbers(Vec::new());
    let input = factored(&problem, with_fixed_seed(context))?;
    let shown = if input.unknowns == 1 && !input.constant.is_zero() {
        let wish = Wish { digits: plot::DIGITS, only_real: false, is_exact: false, is_fraction: true };
        listed::zeros_and_poles(&input, wish, context)?
    } else if input.field.degree() == 1 {
        Work::exact(problem).run(None, context)?
    } else {
        return Err(Error::input(
            "a plot takes a polynomial with rational coefficients, or in one variable radicals too",
        ));
    };
    let drawing = plot::draw(&shown, window, with_fixed_seed(context))?;
    context.rewind(mark);
    Ok(Some(drawing))
}

/// The one over the rationals, and then its factor over the `base` that has the number for a root.
fn minimal_polynomial(
    subject: &Subject,
    bounds: &Bounds,
    base: Base,
    groundwork: &mut Groundwork,
    context: &Context,
) -> Result<Answer> {
    let rational = minpoly::find(subject, bounds, context)?;
    let product = Product::from(&rational.polynomial);
    let over_rationals = || {
        let value = Value::MinimalPolynomial(rational.clone());
        Answer::new(Domain::Rationals, rational.polynomial.variables.clone(), Rational::ONE, value)
    };
    groundwork.keep(&|| Some(over_rationals()), context);
    let value = |error| subject.approximation(error, context);
    match base {
        Base::Rationals => Ok(over_rationals()),
        Base::Closure(closure) => {
            listed::minimal_polynomial(rational, &factored(&product.into(), context)?, Some(closure), &value, context)
        }
        Base::Field(mut problem, domain) => {
            problem.formula = product.into();
            if problem.over.generators().is_empty() {
                let answer =
                    listed::minimal_polynomial(rational, &factored(&problem, context)?, None, &value, context)?;
                return Ok(Answer { domain, ..answer });
            }
            let answer = expression::factor(&problem, context)?;
            if answer.factors.len() > 1 {
                return Err(Error::input(format!(
                    "over this field the number's polynomial is {answer}, and which factor has the number depends on \
                     which roots the field's names stand for: give the field by radicals"
                )));
            }
            Ok(listed::from_only_factor(answer, rational))
        }
    }
}

fn residues(problem: Problem, context: &Context) -> Result<Answer> {
    let Over::Prime(modulus) = &problem.over else { return Err(Error::Internal("a problem has no modulus")) };
    let prime = Prime::new(modulus)?;
    let ([above, below], weights) = expression::congruent_products(problem, &prime, context)?;
    let mut variables = [unknowns(&above, None), unknowns(&below, None)].concat();
    variables.dedup();
    let answer = |residues| {
        Answer::new(
            Domain::PrimeField(prime.ring.0.clone()),
            variables[..].into(),
            Rational::ONE,
            Value::Residues(residues),
        )
    };
    let zeros = finite::roots(&prime, &above, &weights, context)?;
    if below.used_variables().next().is_none() {
        return Ok(answer(zeros));
    }
    roots::in_one_variable(&variables, 0..variables.len())?;
    let poles = finite::roots(&prime, &below, &weights, context)?;
    Ok(Answer { poles: Some(answer(uncancelled(&poles, &zeros)).into()), ..answer(uncancelled(&zeros, &poles)) })
}

/// What is left of the roots of one side of a fraction, beside those of the `other`. Both lists are in order.
fn uncancelled(own: &[(Integer, u64)], other: &[(Integer, u64)]) -> Vec<(Integer, u64)> {
    let left = |(root, multiplicity): &(Integer, u64)| {
        let cancelled = other.binary_search_by(|(its, _)| its.cmp(root)).map_or(0, |place| other[place].1);
        (*multiplicity > cancelled).then(|| (root.clone(), multiplicity - cancelled))
    };
    own.iter().filter_map(left).collect()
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
