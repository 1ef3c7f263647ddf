//! The short path: learn a polynomial's shape, take out what that shows, and prove the rest irreducible if it is.
//!
//! Most polynomials that people have are irreducible, or are small factors that miss some variables times one that is
//! irreducible. [`contents`] takes out the small ones. Then every factor of the rest holds some variable x, so the
//! rest is irreducible if it has degree 1 in x, or an irreducible fibre of full degree in x. Only what is left after
//! that needs a lifting. Cost: a few passes over the terms, and the exact divisions.

mod census;
mod contents;
mod lines;

use std::borrow::Cow;

use self::contents::Contents;
use super::multivariate::Image;
use super::univariate;
use crate::context::Context;
use crate::error::Result;
use crate::interpolation::{Direction, Substitution};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible, Pipeline};

/// The images in each variable are dense, and their gcds quadratic, so higher degrees than this are not looked at…
const HIGHEST_DEGREE: u32 = 400;
/// …and in two variables the dense engines do better from this degree on.
const BIVARIATE_DEGREE: u32 = 40;
/// From this degree on, the structure of the exponents is tried before a fibre.
const FIBRE_DEGREE: u32 = 48;
/// With no more terms in two variables, the Newton polygon is the quicker proof.
const FEW_TERMS: usize = 12;
/// The share of the terms that the search for contents may read in vain before a fibre is tried.
const SEARCH_SHARE: f64 = 0.5;
/// A fibre from which no lifting can start counts as this many times its degree.
const DEAD_END: f64 = 1.4;

/// A polynomial with no content in a variable, and of degree 1 or with an irreducible fibre of full degree in it.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

pub(super) fn suits(degrees: &[u32]) -> bool {
    let highest = match degrees.iter().filter(|&&degree| degree > 0).count() {
        ..2 => return false,
        2 => BIVARIATE_DEGREE,
        _ => HIGHEST_DEGREE,
    };
    degrees.iter().all(|&degree| degree <= highest)
}

/// The factors of a primitive polynomial of these `degrees` that no variable divides. What this path cannot settle
/// goes to `further`, with its degrees, and perhaps an image to lift from.
pub(super) fn factor(
    f: Cow<Poly>,
    degrees: Vec<u32>,
    further: impl FnOnce(Cow<Poly>, Vec<u32>, Option<Image>) -> Result<Factors>,
    pipeline: Pipeline,
    context: &Context,
) -> Result<Factors> {
    context.progress("learning the shape", 0, 0)?;
    let mut contents = Contents::new(f, degrees, pipeline);
    contents.remove(SEARCH_SHARE, context)?;
    let image = loop {
        let is_linear = contents.is_linear();
        let (is_proved, image) = if is_linear { (true, None) } else { fibre(&contents, pipeline, context)? };
        if is_proved {
            let reason = if is_linear { "degree 1" } else { "an irreducible fibre" };
            context.explain(|| format!("a part has no content in some variable, and {reason}: irreducible"));
            return contents.finish(|rest, _| Ok(Irreducible::from(Proved(rest.into_owned())).into()));
        }
        if !contents.remove(f64::INFINITY, context)? {
            break image;
        }
    };
    contents.finish(|rest, degrees| further(rest, degrees, image))
}

/// Whether a fibre of full degree, in a variable that every factor holds, is irreducible; and that fibre, if a lifting
/// can use it. The route for two variables draws its own, so there only a quick test is made.
fn fibre(contents: &Contents, pipeline: Pipeline, context: &Context) -> Result<(bool, Option<Image>)> {
    let (f, census) = (contents.rest(), contents.census());
    let along = |variable: usize| {
        let counts = census.counts(variable);
        let (top, bottom) = (counts[counts.len() - 1], counts[0]);
        let cost = f64::from(census.degree(variable)) * if top.min(bottom) == 1 { 1.0 } else { DEAD_END };
        (cost, variable, if top > 1 && bottom == 1 { -1 } else { 1 })
    };
    let degrees = &census.layout.degrees;
    let used = degrees.iter().filter(|&&degree| degree > 0).count();
    let best = contents.free().map(along).min_by(|a, b| a.0.total_cmp(&b.0));
    let is_worthwhile =
        |variable: usize| degrees[variable] < FIBRE_DEGREE && (used > 2 || used == 2 && f.len() > FEW_TERMS);
    let Some((_, variable, sign)) = best.filter(|best| is_worthwhile(best.1)) else { return Ok((false, None)) };
    let direction = Direction::along(degrees, variable, sign);
    let Some(substitution) = Substitution::generic(f, degrees, &direction, 0, &mut context.random(2)) else {
        return Ok((false, None));
    };
    if used == 2 {
        let Some((fibre, _)) = substitution.apply(f, &direction, context)? else {
            return Ok((false, None));
        };
        return Ok((univariate::is_plainly_irreducible(&fibre.to_dense(0)?, context), None));
    }
    let image = Image::new(f, degrees, direction, substitution, pipeline, context)?;
    Ok((image.as_ref().is_some_and(Image::is_irreducible), image))
}
