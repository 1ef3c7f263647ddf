//! A function for each job and domain. [`Job`] does all that they do.

#[cfg(feature = "inexact")]
use super::answers::InexactFactorization;
use super::answers::{AbsoluteFactorization, ExpressionFactorization, Factorization};
use super::expression::Expression;
use crate::answer::absolute;
use crate::api::job::Job;
use crate::api::work::{Work, with_fixed_seed};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::Problem;
use crate::{Answer, Integer, MinimalPolynomial, Options, Product, Root, Window, plot};

/// Factors over the rationals with the default [`Options`].
pub fn factor(input: impl Into<Product>) -> Result<Factorization> {
    Options::new().factor(input)
}

impl Options {
    fn perform(&self, work: Work) -> Result<Answer> {
        work.run(None, &mut Context::new(self))
    }

    /// Factors a [`Polynomial`](crate::Polynomial) or an unexpanded [`Product`] over the rationals.
    pub fn factor(&self, input: impl Into<Product>) -> Result<Factorization> {
        self.perform(Work::Rational(input.into())).map(Factorization::new)
    }

    /// Factors over the complex numbers, giving one factor for each set of conjugates.
    pub fn factor_absolute(&self, input: impl Into<Product>) -> Result<AbsoluteFactorization> {
        self.perform(Work::Absolute(Work::Rational(input.into()).into())).map(AbsoluteFactorization::new)
    }

    /// The same as [`factor_absolute`](Self::factor_absolute), from factors over the rationals that are already known.
    pub fn split_absolute(&self, rational: &Factorization) -> Result<AbsoluteFactorization> {
        absolute::split(&rational.answer(), with_fixed_seed(&mut Context::new(self))).map(AbsoluteFactorization::new)
    }

    /// Factors an expression over its field. The factors of a denominator have negative multiplicities.
    pub fn factor_expression(&self, input: &Expression) -> Result<ExpressionFactorization> {
        self.perform(Work::Expression(input.problem.clone())).map(ExpressionFactorization::new)
    }

    /// The most special factorization over the reals that is found within a relative distance of `tolerance`.
    #[cfg(feature = "inexact")]
    pub fn factor_inexact(&self, input: impl Into<Expression>, tolerance: f64) -> Result<InexactFactorization> {
        self.nearby_factors(input.into().problem, tolerance, true)
    }

    /// The same over the complex numbers. For complex coefficients, read the input [over](crate::Reader::over) `I`, or
    /// name the [imaginary unit](Self::imaginary_unit).
    #[cfg(feature = "inexact")]
    pub fn factor_inexact_absolute(
        &self,
        input: impl Into<Expression>,
        tolerance: f64,
    ) -> Result<InexactFactorization> {
        self.nearby_factors(input.into().problem, tolerance, false)
    }

    /// Only a polynomial is taken, since the multiplicities of an [`InexactFactorization`] have no sign.
    #[cfg(feature = "inexact")]
    fn nearby_factors(&self, problem: Problem, tolerance: f64, is_real: bool) -> Result<InexactFactorization> {
        if !problem.has_gaussian_field() || !problem.formula.nodes.is_empty() {
            return Err(Error::input(
                "a tolerance takes a polynomial, with no radical, call, denominator, number field or modulus",
            ));
        }
        self.perform(Work::inexact(problem, tolerance, is_real, self)?).map(InexactFactorization::new)
    }

    /// The distinct complex roots, as [`Job::roots`] finds them. Only the [named](Self::imaginary_unit) variable is √−1.
    pub fn roots(&self, input: impl Into<Product>, digits: usize) -> Result<Vec<Root>> {
        self.discs(input.into(), digits, false)
    }

    /// The real ones among the [`roots`](Self::roots).
    pub fn real_roots(&self, input: impl Into<Product>, digits: usize) -> Result<Vec<Root>> {
        self.discs(input.into(), digits, true)
    }

    fn discs(&self, product: Product, digits: usize, only_real: bool) -> Result<Vec<Root>> {
        let answer = self.perform(Work::Roots { product, digits, only_real, unit: self.imaginary_unit.clone() })?;
        Ok(answer.roots().unwrap_or_default().to_vec())
    }

    /// The roots from 0 to `modulus` − 1 of a polynomial in one variable, in order, each with its multiplicity.
    pub fn roots_modulo(&self, input: impl Into<Product>, modulus: impl Into<Integer>) -> Result<Vec<(Integer, u64)>> {
        let answer = self.perform(Work::Residues(Problem::modulo(input.into(), modulus.into())))?;
        Ok(answer.residues().unwrap_or_default().to_vec())
    }

    /// The minimal polynomial of a number, as [`Job::minpoly`] finds it.
    pub fn minpoly(&self, number: &str, degree: Option<usize>, height: Option<Integer>) -> Result<MinimalPolynomial> {
        let answer = Job::minpoly(number, degree, height).run(self)?;
        answer.minimal_polynomial().cloned().ok_or(Error::Internal("the answer is another job's"))
    }

    /// Draws the factors of a polynomial in two variables, as the text of an SVG file.
    ///
    /// Without a `window`, one is chosen that shows where the curves cross the axes.
    pub fn plot(&self, answer: &Factorization, window: Option<Window>) -> Result<String> {
        plot::draw(&answer.answer(), window, with_fixed_seed(&mut Context::new(self)))
    }

    /// The same for inexact factors. One with complex coefficients is drawn together with its conjugate.
    #[cfg(feature = "inexact")]
    pub fn plot_inexact(&self, answer: &InexactFactorization, window: Option<Window>) -> Result<String> {
        plot::draw(&answer.answer(), window, with_fixed_seed(&mut Context::new(self)))
    }

    /// Draws roots in the complex plane, as the text of an SVG file.
    pub fn plot_roots(&self, roots: &[Root]) -> Result<String> {
        plot::draw_roots(roots, &[], None, &Context::new(self))
    }
}
