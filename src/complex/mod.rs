//! Factors over the complex numbers: one for each set of conjugates, with coefficients in a number field.
//!
//! Most rational factors are proved to stay whole. For the others a prime gives the number of conjugates, monodromy
//! or a p-adic lifting groups the roots of one fibre, lattice reduction finds the field, and the sparse lifting at
//! degree-one primes extends one group to a factor. That is accepted if its norm is exactly the rational factor and
//! it is proved absolutely irreducible.

mod denominator;
mod embedded;
mod faces;
mod fibre;
mod generator;
mod monodromy;
mod norm;
mod order;
mod padic;
mod proof;
mod ratios;
mod recover;
mod smooth;
mod tidy;

pub(crate) use self::proof::{AbsolutelyIrreducible, Conjugates, PossibleCounts};
pub(crate) use self::smooth::stays_whole_over;

use self::fibre::Fibre;
use self::padic::{Component, Lifted};
use self::smooth::LIFTING_DEGREE;
use crate::context::{Context, Random};
use crate::cost;
use crate::error::{Error, Result};
use crate::integer;
use crate::interpolation::{Direction, Setting, Substitution};
use crate::journal::Tool;
use crate::modular::primes;
use crate::poly::multiplicities;
use crate::poly::{Poly, bivariate, univariate};
use crate::polytope::{line_direction, vertex_gcd};
use crate::structure::{Balance, Change};

/// Each attempt has another image and more precision, so only input beyond the limits meets this.
const ATTEMPTS: usize = 40;
/// The attempts that may do without an image, where linear factors are expected.
const LINEAR_ATTEMPTS: usize = 4;
/// From this degree on, lattices with wide entries cost more than all the other steps.
const MANY_CONJUGATES: usize = 8;
/// More linear factors than these have no small field.
const FEW_LINES: usize = 24;
/// Below this total degree the general route takes a fraction of a second, and deflating has nothing to gain.
const DEFLATED_DEGREE: u64 = 64;
/// Below this degree of a fibre and this total degree, it takes seconds at most.
const CHANGED_WIDTH: usize = 256;
const HUGE_DEGREE: u64 = 2000;

/// A factor over ℂ of `f`, which is irreducible over ℚ.
pub(crate) fn conjugates(f: &Poly, context: &Context) -> Result<AbsolutelyIrreducible> {
    if let Some(whole) = AbsolutelyIrreducible::by_polytope(f) {
        return Ok(whole);
    }
    let through = |(image, change): (Poly, Change)| conjugates(&image.primitive(), context)?.undone(&change, context);
    let degrees = f.degrees();
    if degrees.contains(&0) {
        return through(Change::dropping_unused(f.clone(), &degrees));
    }
    if f.arity() == 1 {
        return AbsolutelyIrreducible::by_root(f, context);
    }
    let is_on_a_line = line_direction(f).is_some();
    if is_on_a_line && let Some(smaller) = Change::shrinking(f, context)? {
        return through(smaller);
    }
    if !is_on_a_line
        && f.total_degree() >= DEFLATED_DEGREE
        && let Some(strides) = faces::strides(f, context)?
    {
        context.explain(|| format!("simple points on the faces let the exponents be divided by {strides:?}"));
        return through(Change::deflating(f, &strides));
    }
    // The faces come first, since other coordinates may hide the one that settles it.
    let possible = PossibleCounts::of(f, context)?;
    if !possible.is_empty()
        && is_worth_changing(f, context)?
        && let Some(smaller) = Change::shrinking(f, context)?
    {
        return through(smaller);
    }
    if !possible.is_empty() && has_dear_image(f, context)? {
        if let Some(found) = by_unfolding(&possible, context)? {
            return Ok(found);
        }
        if let Some(smaller) = possible.deflated(context)? {
            return through(smaller);
        }
    }
    if let Some(whole) = AbsolutelyIrreducible::by_faces_and_fibres(possible, context)? {
        return Ok(whole);
    }
    // Badly scaled roots would need far more precision.
    match Balance::of(f, context)? {
        Some((balanced, balance)) => by_images(&balanced, context)?.rescaled(&balance, f, context),
        None => by_images(f, context),
    }
}

/// Other variables may lead to another generator, and people store answers. So the exponents are changed only where
/// the general route would be slow.
fn is_worth_changing(f: &Poly, context: &Context) -> Result<bool> {
    let degree = f.total_degree();
    Ok(degree >= HUGE_DEGREE || degree >= CHANGED_WIDTH as u64 && Direction::width_of(f, context)? >= CHANGED_WIDTH)
}

/// Whether the general route would be slow enough to risk another generator by unfolding or deflating.
fn has_dear_image(f: &Poly, context: &Context) -> Result<bool> {
    let degree = f.total_degree();
    if degree < DEFLATED_DEGREE {
        return Ok(false);
    }
    let width = Direction::width_of(f, context)?;
    Ok(cost::complex::image(degree as f64, width as f64) >= cost::complex::DEAR && !expects_linear_factors(f, width))
}

/// A factor from one of the unfolded polynomial, if that splits and the factor is proved to stay whole when it is folded.
///
/// The unfolded polynomial is irreducible over ℚ too. No two of its terms fold to one monomial, so a factor of it would
/// keep its highest and its lowest term.
fn by_unfolding(possible: &PossibleCounts, context: &Context) -> Result<Option<AbsolutelyIrreducible>> {
    let Some((unfolded, change)) = Change::unfolding(possible.polynomial(), context)? else { return Ok(None) };
    context.explain(|| format!("the exponents unfold into {} variables", unfolded.arity()));
    match conjugates(&unfolded.primitive(), context).and_then(|found| found.folded(&change, possible, context)) {
        Err(Error::Limit(_)) => Ok(None),
        found => found,
    }
}

/// A factor over ℂ of `f`, in which every variable occurs, from an image in two variables.
fn by_images(f: &Poly, context: &Context) -> Result<AbsolutelyIrreducible> {
    let mut random = Random::new(0);
    for attempt in 0..ATTEMPTS {
        context.progress("factoring over the complex numbers", attempt, 0)?;
        let direction = Direction::choose(f, &mut random, context)?;
        let is_linear = attempt < LINEAR_ATTEMPTS && expects_linear_factors(f, direction.width);
        let substitution = match is_linear {
            true => Substitution::choose(f, &direction, attempt, &mut random),
            false => Substitution::thorough(f, &direction, attempt, &mut random),
        };
        let Some((image, content)) = substitution.apply(f, &direction, context)? else { continue };
        let fibre = if is_linear {
            linear_fibre(&image, attempt, context)?
        } else if let Some(whole) = AbsolutelyIrreducible::by_image(&image, &mut random, context)? {
            return Ok(whole);
        } else {
            split_fibre(&image, vertex_gcd(f), attempt, &mut random, context)?
        };
        let Some(fibre) = fibre else { continue };
        let setting = Setting { f, direction: &direction, point: &substitution.point, multiplicity: 1 };
        let content = content * integer::content(&bivariate::fibre(&image, 1, context)?);
        if let Some(found) = recover::factor(setting, &fibre, &content, attempt, &mut random, context)?
            && let Some(factor) =
                AbsolutelyIrreducible::accept(&fibre.field, found, f, &direction, &substitution, &mut random, context)?
        {
            return Ok(factor);
        }
    }
    Err(Error::Limit(format!("the factors over the complex numbers were not resolved in {ATTEMPTS} attempts")))
}

/// Whether `f`, which its fibres did not prove whole, can split only into factors that are linear in a direction of
/// this `width`. One fibre then gives the field, and an image of high degree need not be laid out.
fn expects_linear_factors(f: &Poly, width: usize) -> bool {
    let width = width as u64;
    f.total_degree() >= LIFTING_DEGREE && width < LIFTING_DEGREE && width == vertex_gcd(f) && primes::is_prime(width)
}

/// A linear factor of the fibre of `image` at y = 1, if that is irreducible.
fn linear_fibre(image: &Poly, attempt: usize, context: &Context) -> Result<Option<Fibre>> {
    Lifted::linear(image, context)?.map_or(Ok(None), |lifted| Fibre::recognise(&lifted, image, attempt, context))
}

/// One conjugate's share of the fibre of `image` at y = 1, if their number is above one and divides `common`.
fn split_fibre(
    image: &Poly,
    common: u64,
    attempt: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Fibre>> {
    let whole = univariate::primitive(bivariate::fibre(image, 1, context)?);
    if !multiplicities::is_squarefree(&whole, context)? {
        return Ok(None);
    }
    let place = Component::find(image, &whole, attempt, context)?;
    let Some(place) = place.filter(|place| place.count > 1 && common.is_multiple_of(place.count as u64)) else {
        return Ok(None);
    };
    context.explain(|| format!("a smooth point modulo a prime gives {} factors", place.count));
    let is_linear = place.count == whole.len() - 1;
    if (!is_linear || place.count <= FEW_LINES)
        && let Some(blocks) = monodromy::blocks(image, &whole, place.count, attempt, random, context)?
    {
        context.used(Tool::Monodromy);
        let mut found = Fibre::in_small_field(&blocks, |precision| blocks.monic(precision, context), attempt, context)?;
        if found.is_none() && !is_linear {
            found = Fibre::recognise(&blocks, image, attempt, context)?;
        }
        if found.is_some() {
            return Ok(found);
        }
    }
    if is_linear {
        return linear_fibre(image, attempt, context);
    }
    context.used(Tool::AdicLifting);
    context.explain(|| "monodromy fails in hardware precision, so the fibre is lifted p-adically".into());
    place.lift(whole, attempt, context)?.map_or(Ok(None), |lifted| Fibre::recognise(&lifted, image, attempt, context))
}
