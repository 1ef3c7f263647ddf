//! A polynomial f of low degree over a large field, after Trager: the norm of f(x − shift·θ) is factored over ℚ.
//!
//! The norm has at least as many irreducible factors as f. For all but a few shifts it has just as many, and each of
//! them, at x + shift·θ, has one irreducible factor in common with f.
//! Cost: that of a rational polynomial whose degree is the product of the two. No lattice of the field is reduced.

use dashu_int::IBig;

use super::proof::Bound;
use super::recombine;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field, Image, Integral, Residue, Shifted};
use crate::modular::dense;
use crate::poly::Poly;
use crate::proof::Factors;
use crate::rational;

/// The norm is the quicker way if the degree of the field is at least so many times that of the polynomial.
pub(super) const DEGREE_RATIO: usize = 3;
/// The degrees are first tried at so many primes. One of them costs about a tenth of the norm of a quadratic.
const DEGREE_PRIMES: usize = 4;

/// The factors of `f`, whose degrees are multiples of `step`, unless the norm is not the way to them.
pub(super) fn factors(field: &Field, f: &Poly, step: u64, context: &Context) -> Result<Option<Factors<Field>>> {
    let degree = f.exponents(0)[0] as usize;
    if !Field::is_large(field.degree()) || degree > field.degree() / DEGREE_RATIO {
        return Ok(None);
    }
    let coefficients = field::to_dense(f)?;
    let integral = Integral::of_dense(field, &coefficients, context)?;
    // Each step takes fresh primes, so that none can mislead twice.
    let mut images = integral.images(context);
    if images.next().and_then(|image| distinct_roots(&image)) == Some(degree)
        && let Some(whole) = recombine::by_degrees(field, f, step, DEGREE_PRIMES, context)?
    {
        return Ok(Some(whole));
    }
    let mut shifts = 0..;
    while let (Some(shift), Some(image)) = (shifts.next(), images.next()) {
        if !separates(&image, shift, context)? {
            continue;
        }
        let Some(norm) = integral.norm(shift, context)? else { break };
        let mut parts = rational::univariate::factor(&norm, context)?;
        context.explain(|| format!("the norm at the shift {shift} has {} distinct factors", parts.len()));
        let bound = Bound::by_norm(f, &parts);
        if let Some(whole) = bound.whole(field, context)? {
            return Ok(Some(whole));
        }
        // The longest comes by division.
        parts.pop_if(|(_, multiplicity)| *multiplicity == 1);
        let find = |image: &Image| common_factors(image, shift, &parts, context);
        let Some(mut elements) = integral.recover(&mut images, degree, &find, context)? else { continue };
        let mut divisors = Vec::new();
        for (part, multiplicity) in &parts {
            let g = field::from_dense(elements.drain(..=(part.len() - 1) / field.degree()).collect());
            divisors.push((if g.is_zero() { g } else { field.normal(g, context)? }, *multiplicity));
        }
        if let Some(factors) = bound.accept(field, divisors, context)? {
            return Ok(Some(factors));
        }
    }
    Ok(None)
}

/// How many distinct roots the `image` has, if that shows.
fn distinct_roots(Image { ring, monic, .. }: &Image) -> Option<usize> {
    Some(monic.len() - ring.gcd(monic.clone(), dense::derivative(ring, monic))?.len())
}

/// Whether the `shift` keeps the roots of all the conjugates of the polynomial apart, to judge by one `image`.
fn separates(image: &Image, shift: u32, context: &Context) -> Result<bool> {
    let prime = &image.ring.prime;
    let norm = image.norm(shift, context)?;
    let repeated = dense::gcd(prime, &norm, &dense::derivative(prime, &norm), context)?;
    Ok(distinct_roots(image).is_some_and(|count| count * image.ring.degree() == norm.len() - repeated.len()))
}

/// The coefficients of the monic factors that the `image` shares with the `parts` of its norm, one after another, if
/// each has the degree that is due.
fn common_factors(
    Image { ring, monic, .. }: &Image,
    shift: u32,
    parts: &[(Vec<IBig>, u64)],
    context: &Context,
) -> Result<Option<Vec<Residue>>> {
    let shifted = Shifted::new(ring, monic, shift);
    let mut coefficients = Vec::new();
    for (part, _) in parts {
        match ring.gcd(monic.clone(), shifted.value(part, context)?) {
            Some(common) if (common.len() - 1) * ring.degree() == part.len() - 1 => coefficients.extend(common),
            _ => return Ok(None),
        }
    }
    Ok(Some(coefficients))
}
