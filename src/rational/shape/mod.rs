//! The short path: learn a polynomial's shape, take out what that shows, and prove the rest irreducible if it is.
//!
//! Most polynomials that people have are irreducible, or are small factors that miss some variables times one that is
//! irreducible. [`contents`] takes out the small ones. Then every factor of the rest holds some variable x, so the
//! rest is irreducible if it has degree 1 in x, or if its fibres in x rule out every degree of a factor. Only what
//! is left after that needs a lifting. Cost: a few passes over the terms, and the exact divisions.

mod census;
mod contents;
mod lines;

use std::borrow::Cow;

use self::contents::Contents;
use self::lines::Lines;
use super::multivariate::Image;
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::interpolation::{Direction, Substitution};
use crate::journal::Tool;
use crate::modular::patterns;
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible, Pipeline};
use crate::structure::Effort;

/// The images in each variable are dense, and their gcds quadratic, so higher degrees than this are not looked at…
const HIGHEST_DEGREE: u32 = 400;
/// …and in two variables the dense engines do better from this degree on, unless one degree suits the sieve.
const BIVARIATE_DEGREE: u32 = 40;
/// From this degree on, the structure of the exponents is tried before a fibre.
const FIBRE_DEGREE: u32 = 48;
/// The share of the terms that the search for contents may read in vain before a fibre is tried, besides as
/// many as the sieve costs.
const SEARCH_SHARE: f64 = 0.2;
/// A fibre from which no lifting can start counts as this many times its degree.
const DEAD_END: f64 = 1.4;

/// A polynomial with no content in a variable, and of degree 1 in it or with fibres that leave no degree for a factor.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

pub(super) fn suits(degrees: &[u32]) -> bool {
    let used = || degrees.iter().copied().filter(|&degree| degree > 0);
    let highest = match used().count() {
        ..2 => return false,
        2 if used().all(|degree| degree as usize > patterns::HIGHEST_DEGREE) => BIVARIATE_DEGREE,
        _ => HIGHEST_DEGREE,
    };
    used().all(|degree| degree <= highest)
}

/// What the short path has learnt of a polynomial that it could not settle.
pub(super) struct Lead {
    /// How much a search for structure is worth.
    pub effort: Effort,
    /// An image to lift from.
    pub image: Option<Image>,
}

impl Lead {
    pub const NONE: Self = Self { effort: Effort::Usual, image: None };
}

/// The factors of a primitive polynomial of these `degrees` that no variable divides. What this path cannot settle
/// goes to `further`, with its degrees.
pub(super) fn factor(
    f: Cow<Poly>,
    degrees: Vec<u32>,
    further: impl FnOnce(Cow<Poly>, Vec<u32>, Lead) -> Result<Factors>,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Factors> {
    context.progress("learning the shape", 0, 0)?;
    let mut contents = Contents::new(f, degrees, pipeline, context)?;
    let sieving = sieved_variable(&contents).map_or(0.0, |variable| cost::sieve(contents.census().degree(variable)));
    contents.remove(SEARCH_SHARE + sieving / (cost::pass::IMAGE * contents.rest().len() as f64), context)?;
    let mut lead = Lead::NONE;
    let reason = loop {
        if contents.is_linear() {
            break Some("degree 1");
        }
        let sieved = sieve(&contents, context)?;
        if sieved == Sieved::Irreducible {
            break Some("fibres whose factors modulo primes rule out every degree");
        }
        if !contents.remove(f64::INFINITY, context)? {
            lead = fibre(&contents, sieved, pipeline, context)?;
            break lead.image.as_ref().is_some_and(Image::is_irreducible).then_some("an irreducible fibre");
        }
    };
    let Some(reason) = reason else { return contents.finish(|rest, degrees| further(rest, degrees, lead)) };
    context.explain(|| format!("a part has no content in some variable, and {reason}: irreducible"));
    contents.finish(|rest, _| Ok(Irreducible::from(Proved(rest.into_owned())).into()))
}

/// The variable of lowest degree that every factor holds, if the sieve takes that degree.
fn sieved_variable(contents: &Contents) -> Option<usize> {
    let degree = |&variable: &usize| contents.census().degree(variable) as usize;
    contents.free().min_by_key(degree).filter(|variable| degree(variable) <= patterns::HIGHEST_DEGREE)
}

#[derive(Clone, Copy, PartialEq)]
enum Sieved {
    Irreducible,
    /// A degree is left for a factor, so most likely there is one.
    Suspect,
    /// Every variable that could serve has too high a degree.
    Untried,
}

/// Whether fibres modulo small primes, in a variable that every factor holds, leave no degree for a proper factor.
///
/// Each prime has a point of its own. The sieve uses only the fibres whose leading coefficient is not zero, and in
/// those every factor keeps its degree.
fn sieve(contents: &Contents, context: &Context) -> Result<Sieved> {
    let census = contents.census();
    let Some(variable) = sieved_variable(contents) else { return Ok(Sieved::Untried) };
    let [sieve, _] = &patterns::SIEVES;
    let field = &sieve.ring;
    let lines = Lines { field, f: contents.rest(), census, monomials: &lines::point(field, census, context) };
    let images = lines.whole(Some(variable), context)?;
    if sieve.possible_degrees(lines.row(&images, variable), context.level) != Some(0) {
        return Ok(Sieved::Suspect);
    }
    context.used(Tool::Fibre);
    Ok(Sieved::Irreducible)
}

/// A fibre of full degree over the integers, in a variable that every factor holds. A suspect polynomial will need a
/// lifting, so its fibre is taken only if it is monic up to a monomial. The route for two variables draws its own.
fn fibre(contents: &Contents, sieved: Sieved, pipeline: Pipeline, context: &Context) -> Result<Lead> {
    let (f, census) = (contents.rest(), contents.census());
    let along = |variable: usize| {
        let counts = census.counts(variable);
        let (top, bottom) = (counts[counts.len() - 1], counts[0]);
        let is_monic = top.min(bottom) == 1;
        let cost = f64::from(census.degree(variable)) * if is_monic { 1.0 } else { DEAD_END };
        (cost, variable, if top > 1 && bottom == 1 { -1 } else { 1 }, is_monic)
    };
    let degrees = &census.layout.degrees;
    let best = contents.free().map(along).min_by(|a, b| a.0.total_cmp(&b.0));
    let best = best.filter(|best| degrees[best.1] < FIBRE_DEGREE && census.variables() > 2);
    let Some((_, variable, sign, is_monic)) = best else { return Ok(Lead::NONE) };
    if sieved == Sieved::Suspect && !is_monic {
        return Ok(Lead { effort: Effort::Least, image: None });
    }
    let direction = Direction::along(degrees, variable, sign);
    let Some(substitution) = Substitution::generic(f, degrees, &direction, 0, &mut context.random(2)) else {
        return Ok(Lead::NONE);
    };
    let image = Image::new(f, degrees, direction, substitution, pipeline, context)?;
    Ok(Lead { effort: if image.is_some() { Effort::Least } else { Effort::Usual }, image })
}
