//! The field of several generators: the checks on their polynomials, and the words for one that gives no field.

use super::coefficients::check_field_size;
use crate::algebraic::{self, Presentation};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::text::print::Printer;
use crate::{Format, Polynomial, integer, limits};

/// The factors of a polynomial that splits are shown if they take at most so many bytes.
const LONGEST_SPLIT: usize = 200;

/// The field of these `polynomials`. The variables of each are its own generator, and then all the earlier ones.
pub(super) fn present(polynomials: &[Polynomial], context: &Context) -> Result<Presentation> {
    let own_degree = |f: &Polynomial| f.numerator.degrees()[0].max(1) as usize;
    let degree = polynomials.iter().map(own_degree).fold(1, usize::saturating_mul);
    if degree > limits::FIELD_DEGREE {
        return Err(algebraic::degree_limit());
    }
    let mut presentation = Presentation::new(context)?;
    for (place, polynomial) in polynomials.iter().enumerate() {
        context.progress("building the field", place, polynomials.len())?;
        let monic = presentation.monic(&polynomial.numerator, context)?;
        if monic.len() < 3 {
            let name = &polynomial.variables()[0];
            return Err(Error::input(format!(
                "in the field: {polynomial} must have degree 2 or more in {name}; for the imaginary unit, write I^2 + 1"
            )));
        }
        // The polynomial of θ is about as wide as a norm of this one.
        let bits = |c: &Number| integer::height(&c.numerator).max(integer::bits(&c.denominator));
        let height = monic.iter().map(bits).max().unwrap_or(0);
        check_field_size(degree, height.saturating_mul(degree / (monic.len() - 1)))?;
        let factors = presentation.factors(&monic, context)?;
        if factors.len() > 1 {
            return Err(splitting(polynomial, &polynomials[..place], factors, &presentation.degrees()));
        }
        presentation.join(monic, context)?;
    }
    Ok(presentation)
}

/// For each product of the powers of generators with these `degrees`, its exponents. The first changes fastest.
pub(super) fn monomials(degrees: &[usize]) -> Vec<Vec<u32>> {
    degrees.iter().fold(vec![Vec::new()], |lower, &degree| {
        let multiples = |power: u32| lower.iter().map(move |old| [&old[..], &[power]].concat());
        (0..degree.narrow()).flat_map(multiples).collect()
    })
}

/// The refusal of a `polynomial` that has these monic `factors` over the field of the `earlier` ones.
fn splitting(polynomial: &Polynomial, earlier: &[Polynomial], factors: Vec<Vec<Number>>, degrees: &[usize]) -> Error {
    let field = if earlier.is_empty() { "the rationals".to_owned() } else { format!("the field of {}", list(earlier)) };
    let printer = Printer::spelled(Format::Plain, polynomial.variables().to_vec(), earlier.len());
    let monomials = monomials(degrees);
    let spell = |factor: Vec<Number>| {
        let denominator = Number::common_denominator(&factor);
        let mut exponents = Vec::new();
        let mut coefficients = Vec::new();
        for (c, power) in factor.iter().zip(0..) {
            let coordinates = c.scaled(&denominator.clone().into()).numerator;
            for (coordinate, monomial) in coordinates.into_iter().zip(&monomials).filter(|(c, _)| !c.is_zero()) {
                exponents.extend([power].iter().chain(monomial));
                coefficients.push(coordinate);
            }
        }
        let whole = Poly::from_terms(earlier.len() + 1, exponents, coefficients);
        format!("({})", printer.sum(&whole, &1u8.into()))
    };
    let mut texts: Vec<String> = factors.into_iter().map(spell).collect();
    texts.arrange_by(String::cmp);
    let product = texts.join("*");
    let parts = if product.len() <= LONGEST_SPLIT { product } else { format!("{} factors", texts.len()) };
    Error::input(format!(
        "each polynomial of the field must be irreducible, and over {field}, {polynomial} splits into {parts}"
    ))
}

/// The polynomials as a caller could give them again.
pub(super) fn list(polynomials: &[Polynomial]) -> String {
    polynomials.iter().map(Polynomial::to_string).collect::<Vec<_>>().join(", ")
}
