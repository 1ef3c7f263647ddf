//! A polynomial f of low degree in one variable over a large field, with no lattice of that field.
//!
//! Each irreducible factor of f is its greatest common divisor with a polynomial that is found over a smaller field:
//!
//! - If the roots of f have a low degree over ℚ, the two fields are [exchanged](exchange).
//! - Otherwise the norm of f(x − shift·θ) is factored over ℚ, after Trager. It has at least as many irreducible factors
//!   as f. For all but a few shifts it has just as many, and each, at x + shift·θ, shares one with f.
//!
//! The divisors are taken modulo whole primes.

use std::borrow::Cow;

use super::exchange::{self, Component};
use super::proof::Bound;
use super::recombine;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field, Image, Integral, Residue, Shifted};
use crate::journal::Tool;
use crate::modular::{dense, primes};
use crate::poly::Poly;
use crate::proof::Factors;
use crate::rational;
use crate::step::counted;

/// A rational polynomial counts as small if the degree of the field is at least so many times its own.
const EXCHANGE_RATIO: usize = 2;
/// The same for another, whose norm has the product of the two degrees.
const NORM_RATIO: usize = 4;
/// Up to this degree the exchange costs less than a search for primes of degree one.
const PROMPT_EXCHANGE: u32 = 4;
/// If all the conjugates of a polynomial have at most so many roots between them, the exchange is quicker than a shift.
const FEW_ROOTS: usize = 16;

/// The factors of `f`, whose degrees are multiples of `step`, unless it is too long or the field too small.
pub(super) fn factors(field: &Field, f: &Poly, step: u64, context: &Context) -> Result<Option<Factors<Field>>> {
    let degree = f.exponents(0)[0] as usize;
    let is_rational = field::is_rational(f);
    let ratio = if is_rational { EXCHANGE_RATIO } else { NORM_RATIO };
    if !Field::is_large(field.degree()) || degree > field.degree() / ratio {
        return Ok(None);
    }
    if is_rational {
        let parts = rational::factors_of(Cow::Borrowed(f), context)?;
        return parts.refine(|part| of_rational(field, &part, context)).map(Some);
    }
    let coefficients = field::to_dense(f)?;
    let integral = Integral::of_dense(field, &coefficients, context)?;
    let mut task = Task { field, f, integral: &integral, images: &mut integral.images(context), context };
    if task.image()?.distinct_roots() == Some(degree) {
        if let Some(whole) = recombine::by_degrees(field, f, step, context)? {
            return Ok(Some(whole));
        }
        if let Some(factors) = task.by_rational_multiple()? {
            return Ok(Some(factors));
        }
    }
    task.by_norm()
}

/// The factors of a polynomial that is irreducible over ℚ.
fn of_rational(field: &Field, f: &Poly, context: &Context) -> Result<Factors<Field>> {
    let degree = f.exponents(0)[0];
    if degree > PROMPT_EXCHANGE
        && let Some(whole) = recombine::by_degrees(field, f, super::degree_step(field, f, degree), context)?
    {
        return Ok(whole);
    }
    let coefficients = field::to_dense(f)?;
    let integral = Integral::of_dense(field, &coefficients, context)?;
    let mut task = Task { field, f, integral: &integral, images: &mut integral.images(context), context };
    task.by_exchange(&exchange::components(field, f.to_dense(0)?, context)?)
}

struct Task<'a> {
    field: &'a Field,
    f: &'a Poly,
    integral: &'a Integral<'a>,
    /// Each step takes fresh primes, so that none can mislead twice.
    images: &'a mut dyn Iterator<Item = Image>,
    context: &'a Context,
}

/// What is known of a factor before its coefficients are.
#[derive(Clone, Copy)]
struct Shape {
    degree: usize,
    multiplicity: u64,
}

/// Gives the first so many factors at an image, as monic polynomials, unless it meets a zero divisor.
type Divisors<'a> = &'a dyn Fn(&Image, usize) -> Result<Option<Vec<Vec<Residue>>>>;

impl Task<'_> {
    fn image(&mut self) -> Result<Image> {
        primes::search(&mut self.images, self.context, |image| Ok(Some(image)))
    }

    /// The factors of a squarefree polynomial, if its conjugates have few roots between them.
    fn by_rational_multiple(&mut self) -> Result<Option<Factors<Field>>> {
        let Self { field, integral, context, .. } = *self;
        if roots_of_norm(&self.image()?, 0, context)? > FEW_ROOTS.min(field.degree() / EXCHANGE_RATIO) {
            return Ok(None);
        }
        let Some(norm) = integral.norm(0, context)? else { return Ok(None) };
        let mut components = Vec::new();
        for (part, _) in rational::univariate::factor(&norm, context)? {
            components.extend(exchange::components(field, part, context)?);
        }
        self.by_exchange(&components).map(Some)
    }

    /// The factors of a squarefree polynomial, given all the `components` of a rational multiple.
    fn by_exchange(&mut self, components: &[Component]) -> Result<Factors<Field>> {
        loop {
            let image = self.image()?;
            let may_share = |component: &&Component| component.common_factor(&image).is_none_or(|g| g.len() > 1);
            let suspects: Vec<&Component> = components.iter().filter(may_share).collect();
            let shapes: Vec<Shape> = suspects.iter().map(|own| Shape { degree: own.degree, multiplicity: 1 }).collect();
            let divisors =
                |image: &Image, count| Ok(suspects[..count].iter().map(|own| own.common_factor(image)).collect());
            if let Some(factors) = self.split(&Bound::by_exchange(self.f, &suspects), &shapes, &divisors)? {
                return Ok(factors);
            }
        }
    }

    /// The factors, unless the norm is too wide.
    fn by_norm(&mut self) -> Result<Option<Factors<Field>>> {
        let Self { field, f, integral, context, .. } = *self;
        for shift in 0.. {
            let image = self.image()?;
            let all_roots = image.distinct_roots().map(|count| count * field.degree());
            if all_roots != Some(roots_of_norm(&image, shift, context)?) {
                continue;
            }
            let Some(norm) = integral.norm(shift, context)? else { break };
            let parts = rational::univariate::factor(&norm, context)?;
            context.used(Tool::Norm);
            context
                .explain(|| format!("the norm at the shift {shift} has {}", counted(parts.len(), "distinct factor")));
            let shape = |(part, multiplicity): &(Vec<_>, u64)| Shape {
                degree: (part.len() - 1) / field.degree(),
                multiplicity: *multiplicity,
            };
            let divisors = |Image { ring, monic, .. }: &Image, count| {
                let shifted = Shifted::new(ring, monic, shift, context)?;
                let common = |(part, _): &(Vec<_>, u64)| Ok(ring.gcd(monic.clone(), shifted.remainder(part, context)?));
                parts[..count].iter().map(common).collect()
            };
            let shapes: Vec<Shape> = parts.iter().map(shape).collect();
            if let Some(factors) = self.split(&Bound::by_norm(f, &parts), &shapes, &divisors)? {
                return Ok(Some(factors));
            }
        }
        Ok(None)
    }

    /// The factors, if the `divisors` have these `shapes`, and are the images of as many as the `bound` allows.
    fn split(&mut self, bound: &Bound, shapes: &[Shape], divisors: Divisors) -> Result<Option<Factors<Field>>> {
        let Self { field, f, integral, context, .. } = *self;
        if let Some(whole) = bound.whole(field, context)? {
            return Ok(Some(whole));
        }
        // The last comes by division, if it is simple.
        let shapes = match shapes {
            [others @ .., Shape { multiplicity: 1, .. }] => others,
            all => all,
        };
        let fit = |found: &Vec<Vec<Residue>>| found.iter().zip(shapes).all(|(g, shape)| g.len() == shape.degree + 1);
        let find = |image: &Image| Ok(divisors(image, shapes.len())?.filter(fit).map(|found| found.concat()));
        let Some(mut elements) = integral.recover(self.images, f.exponents(0)[0] as usize, &find, context)? else {
            return Ok(None);
        };
        let mut guesses = Vec::new();
        for &Shape { degree, multiplicity } in shapes {
            // Its leading coefficient is a unit at each prime, and so is not zero.
            guesses
                .push((field.normal(field::from_dense(elements.drain(..=degree).collect()), context)?, multiplicity));
        }
        bound.accept(field, guesses, context)
    }
}

/// How many distinct roots the norm at this `shift` has, to judge by one `image`.
fn roots_of_norm(image: &Image, shift: u32, context: &Context) -> Result<usize> {
    let prime = &image.ring.prime;
    let norm = image.norm(shift, context)?;
    Ok(norm.len() - dense::gcd(prime, &norm, &dense::derivative(prime, &norm), context)?.len())
}
