//! A quick way to refuse a false divisor: images in one variable, modulo a prime.
//!
//! An exact division stays exact in the image, so a refusal is a proof, and anything else proves nothing.
//! Cost: a product for each exponent, and one division of the images.

use super::shape::Shape;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::modular::monomials::Monomials;
use crate::modular::{Ring, Word, dense};
use crate::poly::Poly;

const PRIME: u64 = (1 << 60) - 93;
/// The terms that are evaluated side by side, between two checks of the deadline.
const BLOCK: usize = 256;

pub(super) fn nanoseconds(f: &Shape) -> f64 {
    cost::pass::REFUTING[0] + f.terms as f64 * (f.degrees.len() + 2 + f.bits / 32) as f64 * cost::pass::REFUTING[1]
}

/// `f`, which is within these `degrees`, with a number for each variable but the `kept` one.
/// The numbers are random, but the same in every call.
fn image(field: &Word, f: &Poly, degrees: &[u32], kept: Option<usize>, context: &Context) -> Result<Vec<u64>> {
    let mut random = context.random(0);
    let number = |variable| if Some(variable) == kept { field.one() } else { field.encode(random.word()) };
    let point: Vec<u64> = (0..degrees.len()).map(number).collect();
    let monomials = Monomials::new(field, &point, degrees, f.len().min(BLOCK));
    let power = |exponents: &[u32]| kept.map_or(0, |variable| exponents[variable] as usize);
    let mut image = vec![0; power(degrees) + 1];
    for (first, coefficients) in (0..).step_by(BLOCK).zip(f.coefficients().chunks(BLOCK)) {
        context.check()?;
        let mut values = dense::reduce(field, coefficients);
        let exponents = (first..).map(|term| f.exponents(term));
        monomials.scale(&mut values, exponents.clone());
        for (value, power) in values.iter().zip(exponents.map(power)) {
            image[power] = field.add(&image[power], value);
        }
    }
    Ok(image)
}

/// Whether `g`, within the degrees of `f`, is shown not to divide it.
pub(super) fn refutes_divisor(f: &Poly, degrees: &[u32], g: &Poly, context: &Context) -> Result<bool> {
    let own = g.degrees();
    let kept = (0..degrees.len()).filter(|&variable| own[variable] > 0).min_by_key(|&variable| degrees[variable]);
    // A long image of few terms would cost more than it could save.
    let Some(kept) = kept.filter(|&kept| degrees[kept] as usize <= f.len().clamp(1 << 10, 1 << 18)) else {
        return Ok(false);
    };
    let field = Word::new(PRIME);
    let image = |f, degrees| image(&field, f, degrees, Some(kept), context).map(dense::trimmed);
    let (f, g) = (image(f, degrees)?, image(g, &own)?);
    Ok(!g.is_empty() && dense::divide(&field, &f, &g).is_some_and(|(_, remainder)| !remainder.is_empty()))
}

/// Whether `f` is shown not to be the product of the powers.
pub(super) fn refutes_product(f: &Poly, degrees: &[u32], factors: &[(&Poly, u64)], context: &Context) -> Result<bool> {
    let field = Word::new(PRIME);
    let mut product = field.one();
    for &(factor, power) in factors {
        product = field.mul(&product, &field.pow(&image(&field, factor, &factor.degrees(), None, context)?[0], power));
    }
    Ok(image(&field, f, degrees, None, context)? != [product])
}
