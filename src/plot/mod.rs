//! Pictures: of a list of roots, and of the factors of a bivariate polynomial as a curve and as the paths of its roots.
//!
//! The second is a sketch from samples, and nothing in it is proved.

mod contour;
mod factors;
mod paths;
mod plane;
mod svg;
mod window;

pub use window::Window;

use self::factors::Curve;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Factor, Factorization, Options, Root, limits};

type Point = [f64; 2];

impl Options {
    /// Draws the factors of a polynomial in two variables, as the text of an SVG file.
    ///
    /// Without a `window`, one is chosen that shows where the curves cross the axes.
    pub fn plot(&self, answer: &Factorization, window: Option<Window>) -> Result<String> {
        let curve = |factor: &Factor| Curve {
            name: factor.polynomial.to_string(),
            multiplicity: factor.multiplicity.into(),
            equation: factor.polynomial.numerator.clone(),
        };
        draw(answer.variables(), |_| Ok(answer.factors().iter().map(curve).collect()), window, self)
    }

    /// The same for inexact factors. One with complex coefficients is drawn together with its conjugate.
    #[cfg(feature = "inexact")]
    pub fn plot_inexact(&self, answer: &crate::InexactFactorization, window: Option<Window>) -> Result<String> {
        let curve = |factor: &crate::ExpressionFactor, context: &Context| {
            let mut equation = factor.polynomial.numerator.clone();
            if equation.terms().any(|(exponents, _)| exponents.get(2) == Some(&1)) {
                let parts = [0, 1].map(|power| {
                    let part = equation.clone().map_coefficients(|e, c| if e[2] == power { c } else { 0.into() });
                    part.multiply(&part, context)
                });
                equation = Poly::sum(3, parts.into_iter().collect::<Result<Vec<_>>>()?);
            }
            let equation = equation.map_exponents(2, |old, new| new.copy_from_slice(&old[..2]));
            Ok(Curve { name: factor.polynomial.to_string(), multiplicity: factor.multiplicity, equation })
        };
        draw(answer.variables(), |context| answer.factors().iter().map(|g| curve(g, context)).collect(), window, self)
    }

    /// Draws roots in the complex plane, as the text of an SVG file.
    pub fn plot_roots(&self, roots: &[Root]) -> Result<String> {
        Context::new(self).check()?;
        limits::check_memory(200.0 * roots.len() as f64, "the picture")?;
        Ok(plane::draw(roots))
    }
}

fn draw(
    variables: &[String],
    factors: impl FnOnce(&Context) -> Result<Vec<Curve>>,
    window: Option<Window>,
    options: &Options,
) -> Result<String> {
    let [x, y] = variables else {
        let count = variables.len();
        return Err(Error::input(format!("a plot needs exactly two variables, and this polynomial has {count}")));
    };
    let context = Context::new(&options.clone().seed(0));
    let factors = &factors(&context)?;
    let equations: Vec<&Poly> = factors.iter().map(|factor| &factor.equation).collect();
    let window = window.map_or_else(|| window::choose(&equations, &context), Ok)?;
    let curves =
        equations.iter().map(|f| contour::trace(f, window, contour::FINE, &context)).collect::<Result<Vec<_>>>()?;
    let paths = paths::follow(&equations, &context)?;
    Ok(factors::Picture { factors, names: [x, y], window, curves: &curves, paths: &paths }.draw())
}
