//! Pictures: of roots and poles, and of the factors of a bivariate polynomial as a curve and as the paths of its roots.
//!
//! The second is a sketch from samples, and nothing in it is proved.

mod contour;
mod factors;
mod paths;
mod plane;
mod svg;
mod window;

pub use window::Window;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::{Answer, Power, Product, Rational, Root, limits, roots};

type Point = [f64; 2];

/// The digits to which a root is found for a picture.
pub(crate) const DIGITS: usize = 8;

/// The text of an SVG file that shows roots and poles, or the factors over the rationals or within a tolerance.
pub(crate) fn draw(answer: &Answer, window: Option<Window>, context: &Context) -> Result<String> {
    if let Some(roots) = answer.roots() {
        let poles = answer.poles().and_then(Answer::roots).unwrap_or_default();
        return draw_roots(roots, poles, window, context);
    }
    let [x, y] = match answer.variables() {
        [_] => return draw_roots(&side(answer, 1, context)?, &side(answer, -1, context)?, window, context),
        [x, y] => [x, y],
        other => {
            let count = other.len();
            return Err(Error::input(format!("a plot needs one or two variables, and this polynomial has {count}")));
        }
    };
    let factors: Vec<&Power> = answer.iter().collect();
    let equations = factors.iter().map(|factor| equation(factor, context)).collect::<Result<Vec<_>>>()?;
    let window = window.map_or_else(|| window::choose(&equations, context), Ok)?;
    let curves =
        equations.iter().map(|f| contour::trace(f, window, contour::FINE, context)).collect::<Result<Vec<_>>>()?;
    let paths = paths::follow(&equations, context)?;
    Ok(factors::draw(&factors, [x, y], window, &curves, &paths))
}

pub(crate) fn draw_roots(roots: &[Root], poles: &[Root], window: Option<Window>, context: &Context) -> Result<String> {
    context.check()?;
    limits::check_memory(200.0 * (roots.len() + poles.len()) as f64, "the picture")?;
    Ok(plane::draw(roots, poles, window))
}

/// The roots of the factors in one variable whose multiplicities have this `sign`. A second variable is the imaginary unit.
fn side(answer: &Answer, sign: i128, context: &Context) -> Result<Vec<Root>> {
    let own = answer.iter().filter(|factor| factor.multiplicity.signum() == sign);
    let pieces = own.map(|factor| (factor.polynomial.numerator.clone(), factor.multiplicity.unsigned_abs().narrow()));
    let variables = answer.constant.variables.clone();
    let product = Product { variables: variables.clone(), constant: Rational::ONE, pieces: pieces.collect() };
    roots::find(&product, DIGITS, false, variables.get(1).map(String::as_str), context)
}

/// The polynomial whose zeros are drawn for a factor. A third variable is the imaginary unit, and a factor that holds
/// it is drawn together with its conjugate.
fn equation(factor: &Power, context: &Context) -> Result<Poly> {
    let mut equation = factor.polynomial.numerator.clone();
    if equation.terms().any(|(exponents, _)| exponents.get(2) == Some(&1)) {
        let squares = [0, 1].map(|power| {
            let part = equation.clone().map_coefficients(|e, c| if e[2] == power { c } else { 0.into() });
            part.multiply(&part, context)
        });
        equation = Poly::sum(3, squares.into_iter().collect::<Result<Vec<_>>>()?);
    }
    Ok(equation.map_exponents(2, |old, new| new.copy_from_slice(&old[..2])))
}
