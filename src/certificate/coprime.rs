//! Shows that a polynomial's coefficients in one variable have no common factor, from as few of them as will do.
//!
//! A common factor has two powers of some variable. A variable is ruled out by a coefficient with only one power of it,
//! or by images in it, at a point modulo a prime, that are coprime. The shortest coefficients are taken first.

use super::images::{decoded, gather, random_point, term_values};
use super::witness::Coprime;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Word, dense, primes};
use crate::poly::Poly;
use crate::sort::Arrange;

/// The highest degree of an image, at which the checker's gcd takes some seconds.
const MOST_SPAN: u32 = 4000;

/// The bits in the prime of the images, and how many primes are tried. One fails with a chance of about the degree over
/// it.
const PRIME_BITS: u32 = 31;
const ATTEMPTS: usize = 5;

/// What is known of the degree of a common factor in one variable.
enum Open {
    /// It divides this gcd of the images so far.
    Image(Vec<u64>),
    /// The images are too long, or the first has lost its degree.
    Unknown,
}

/// For an irreducible `f` of this `degree` in its `main` variable.
pub(super) fn prove(f: &Poly, main: usize, degree: u32, context: &Context) -> Result<Option<Coprime>> {
    let mut lengths = vec![0; degree as usize + 1];
    f.terms().for_each(|(exponents, _)| lengths[exponents[main] as usize] += 1);
    let mut powers: Vec<u32> = (0..=degree).filter(|&power| lengths[power as usize] > 0).collect();
    powers.arrange_by_key(|&power| lengths[power as usize]);
    if lengths[powers[0] as usize] == 1 {
        return Ok(Some(Coprime { powers: vec![powers[0]], images: None }));
    }
    let coefficient =
        |power: u32| f.part((0..f.len()).filter(|&term| f.exponents(term)[main] == power), lengths[power as usize]);
    let mut random = context.random(0);
    for field in (0..ATTEMPTS).filter_map(|round| primes::for_round(PRIME_BITS, round, context).next()) {
        let point = random_point(&field, f.arity(), &mut random);
        if let Some((count, needs_images)) =
            compare(&field, &point, &mut powers.iter().map(|&k| coefficient(k)), context)?
        {
            powers.truncate(count);
            return Ok(Some(Coprime {
                powers,
                images: needs_images.then(|| (field.prime(), decoded(&field, &point))),
            }));
        }
    }
    Ok(None)
}

/// How many of the `coefficients`, none of which a variable divides, rule out every variable; and whether that takes
/// images.
fn compare(
    field: &Word,
    point: &[u64],
    coefficients: &mut dyn Iterator<Item = Poly>,
    context: &Context,
) -> Result<Option<(usize, bool)>> {
    let mut is_shared = vec![true; point.len()];
    let mut open: Vec<(usize, Open)> = Vec::new();
    for (count, coefficient) in coefficients.enumerate() {
        context.check()?;
        let spans = coefficient.degrees();
        is_shared.iter_mut().zip(&spans).for_each(|(is_shared, &span)| *is_shared &= span > 0);
        let values = term_values(field, &coefficient, point);
        // Each variable is scaled by its coordinate, which changes no degree of a gcd.
        let image = |variable: usize| {
            (spans[variable] <= MOST_SPAN).then(|| gather(field, &coefficient, &values, &|e| e[variable] as usize))
        };
        if count == 0 {
            let first = |variable| image(variable).filter(|image| image.len() == spans[variable] as usize + 1);
            open = (0..point.len()).map(|y| (y, first(y).map_or(Open::Unknown, Open::Image))).collect();
        }
        open.retain(|&(variable, _)| is_shared[variable]);
        for (variable, known) in open.iter_mut().filter(|_| count > 0) {
            *known = match (&known, image(*variable)) {
                (Open::Image(common), Some(image)) => Open::Image(dense::gcd(field, common, &image, context)?),
                _ => Open::Unknown,
            };
        }
        open.retain(|(_, known)| !matches!(known, Open::Image(common) if common.len() == 1));
        if open.is_empty() {
            return Ok(Some((count + 1, is_shared.contains(&true))));
        }
    }
    Ok(None)
}
