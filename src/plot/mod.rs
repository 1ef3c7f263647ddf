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

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Factorization, Options, Root, limits};

type Point = [f64; 2];

impl Options {
    /// Draws the factors of a polynomial in two variables, as the text of an SVG file.
    ///
    /// Without a `window`, one is chosen that shows where the curves cross the axes.
    pub fn plot(&self, answer: &Factorization, window: Option<Window>) -> Result<String> {
        let [x, y] = answer.variables() else {
            let count = answer.variables().len();
            return Err(Error::input(format!("a plot needs exactly two variables, and this polynomial has {count}")));
        };
        let context = Context::new(&self.clone().seed(0));
        let factors: Vec<&Poly> = answer.factors().iter().map(|factor| &factor.polynomial.numerator).collect();
        let window = window.map_or_else(|| window::choose(&factors, &context), Ok)?;
        let curves =
            factors.iter().map(|f| contour::trace(f, window, contour::FINE, &context)).collect::<Result<Vec<_>>>()?;
        let paths = paths::follow(&factors, &context)?;
        Ok(factors::Picture { answer, names: [x, y], window, curves: &curves, paths: &paths }.draw())
    }

    /// Draws roots in the complex plane, as the text of an SVG file.
    pub fn plot_roots(&self, roots: &[Root]) -> Result<String> {
        Context::new(self).check()?;
        limits::check_memory(200.0 * roots.len() as f64, "the picture")?;
        Ok(plane::draw(roots))
    }
}
