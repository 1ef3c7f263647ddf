//! A quick way to refuse a false divisor: images in one variable, modulo a prime.
//!
//! An exact division stays exact in the image, so a refusal is a proof, and anything else proves nothing.
//! Cost: a product for each exponent, and one division of the images.

use super::shape::Shape;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::modular::{Ring, Word, dense};
use crate::poly::Poly;

const PRIME: u64 = (1 << 60) - 93;
/// The powers of a variable that are kept in a table.
const TABLED_POWERS: usize = 64;

pub(super) fn nanoseconds(f: &Shape) -> f64 {
    cost::pass::REFUTING[0] + f.terms as f64 * (f.degrees.len() + 2 + f.bits / 32) as f64 * cost::pass::REFUTING[1]
}

/// Numbers for the variables.
struct Point {
    field: Word,
    /// The first powers of each.
    powers: Vec<Vec<u64>>,
}

impl Point {
    fn new(degrees: &[u32], context: &Context) -> Self {
        let (field, mut random) = (Word::new(PRIME), context.random(0));
        let count = |degree: u32| (degree as usize + 1).clamp(2, TABLED_POWERS);
        let powers = degrees.iter().map(|&degree| field.powers(&field.encode(random.word()), count(degree))).collect();
        Self { field, powers }
    }

    /// `f` with a number for each variable but the `kept` one, in which it must have fewer than `length` terms.
    fn image(&self, f: &Poly, kept: Option<usize>, length: usize, context: &Context) -> Result<Vec<u64>> {
        let (field, mut image) = (&self.field, vec![0; length]);
        for (term, (exponents, coefficient)) in f.terms().enumerate() {
            let mut value = field.reduce(coefficient);
            for (_, (&e, powers)) in exponents.iter().zip(&self.powers).enumerate().filter(|&(i, _)| Some(i) != kept) {
                let power = powers.get(e as usize).copied().unwrap_or_else(|| field.pow(&powers[1], e.into()));
                value = field.mul(&value, &power);
            }
            let sum = &mut image[kept.map_or(0, |variable| exponents[variable] as usize)];
            *sum = field.add(sum, &value);
            if term % 1024 == 0 {
                context.check()?;
            }
        }
        Ok(image)
    }
}

/// Whether `g`, within the degrees of `f`, is shown not to divide it.
pub(super) fn refutes_divisor(f: &Poly, degrees: &[u32], g: &Poly, context: &Context) -> Result<bool> {
    let own = g.degrees();
    let kept = (0..degrees.len()).filter(|&variable| own[variable] > 0).min_by_key(|&variable| degrees[variable]);
    // A long image of few terms would cost more than it could save.
    let Some(kept) = kept.filter(|&kept| degrees[kept] as usize <= f.len().clamp(1 << 10, 1 << 18)) else {
        return Ok(false);
    };
    let point = Point::new(degrees, context);
    let image = |f, degree: u32| point.image(f, Some(kept), degree as usize + 1, context).map(dense::trimmed);
    let (f, g) = (image(f, degrees[kept])?, image(g, own[kept])?);
    Ok(!g.is_empty() && dense::divide(&point.field, &f, &g).is_some_and(|(_, remainder)| !remainder.is_empty()))
}

/// Whether `f` is shown not to be the product of the powers.
pub(super) fn refutes_product(f: &Poly, degrees: &[u32], factors: &[(&Poly, u64)], context: &Context) -> Result<bool> {
    let point = Point::new(degrees, context);
    let mut product = point.field.one();
    for &(factor, power) in factors {
        product = point.field.mul(&product, &point.field.pow(&point.image(factor, None, 1, context)?[0], power));
    }
    Ok(point.image(f, None, 1, context)? != [product])
}
