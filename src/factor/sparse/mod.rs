//! Any number of variables, at a cost that follows the number of terms.
//!
//! Weights w are chosen so that one term of f outweighs all others. The same then holds in every factor, so under
//! xᵢ = αᵢ·t^wᵢ they are all monic in t, up to a monomial: no leading coefficient has to be guessed, and
//! there is no content to remove. A bivariate image in t and y is factored by the chosen method, and
//! [`restore`] brings back the other variables. A factor whose image is irreducible is irreducible.
//! An unlucky image costs one bounded attempt, and the next draws from a wider range.

mod direction;
mod dual;
mod image;
mod moments;
mod prony;
mod restore;
mod terms;

use std::borrow::Cow;

pub(super) use self::direction::Direction;
use self::image::Image;
pub(super) use self::image::Substitution;
pub(super) use self::moments::{Problem, Setting};
use super::Powers;
use super::structure::Polygon;
use crate::Method;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// A bivariate polynomial comes here if its box has this many cells for each term…
const SPARSE_CELLS: f64 = 64.0;
/// …and this many in all: by default, and when a method is forced.
const LARGE_BOX: f64 = 30_000.0;
const HUGE_BOX: f64 = 4_000_000.0;
/// From this degree in t on, looking at the Newton polytope costs less than a fibre.
const POLYTOPE_WIDTH: usize = 48;
const SHADOWS: usize = 8;
/// Each attempt fails with a falling probability, so only input with no usable image meets this.
const ATTEMPTS: usize = 64;

/// Whether a bivariate polynomial is too sparse for the dense engines.
pub(super) fn suits(f: &Poly, context: &Context) -> bool {
    let cells: f64 = f.degrees().iter().map(|&degree| f64::from(degree) + 1.0).product();
    let least = if context.options.method == Method::Auto { LARGE_BOX } else { HUGE_BOX };
    cells > least && cells > SPARSE_CELLS * f.len() as f64
}

/// The factors of a primitive polynomial in which every variable occurs, and which none divides.
pub(super) fn factor(f: &Poly, context: &Context) -> Result<Powers> {
    let (mut rest, mut factors) = (Cow::Borrowed(f), Powers::new());
    let mut random = context.random(2);
    let mut next = None;
    for attempt in 0..ATTEMPTS {
        let (direction, image) = match next.take() {
            Some(better) => better,
            None => {
                let direction = Direction::choose(&rest, &mut random, context)?;
                let budget = direction.width.saturating_pow(2);
                let worth_a_look = direction.width >= POLYTOPE_WIDTH && rest.len() < budget / 16;
                if direction.width == 1
                    || worth_a_look
                        && (0..SHADOWS).any(|_| Polygon::shadow_proves_irreducible(&rest, budget, &mut random))
                {
                    context.explain(|| "the Newton polytope is no sum of two others: irreducible".into());
                    factors.push((rest.into_owned(), 1));
                    return Ok(factors);
                }
                let substitution = Substitution::choose(&rest, &direction, attempt, &mut random);
                let Some(image) = Image::new(&rest, &direction, substitution, context)? else { continue };
                (direction, image)
            }
        };
        let mut stage = Stage { rest, direction, image, attempt, better: None };
        let finished = stage.peel(&mut factors, context)?;
        if finished {
            return Ok(factors);
        }
        (rest, next) = (stage.rest, stage.better.map(|image| (stage.direction, image)));
    }
    Err(Error::Limit(format!("no image of this polynomial within the degree limits was usable in {ATTEMPTS} attempts")))
}

/// The work on one image.
struct Stage<'a> {
    rest: Cow<'a, Poly>,
    direction: Direction,
    /// Its factors are those of the image of `rest`.
    image: Image,
    attempt: usize,
    /// An image with fewer factors, if one turned up.
    better: Option<Image>,
}

impl Stage<'_> {
    /// Moves factors from the rest to `factors`, those of the highest multiplicity first; true if none is left.
    fn peel(&mut self, factors: &mut Powers, context: &Context) -> Result<bool> {
        loop {
            match self.image.factors[..] {
                [] => return Ok(true),
                [(_, 1)] => {
                    factors.push((std::mem::replace(&mut self.rest, Cow::Owned(Poly::zero(0))).into_owned(), 1));
                    return Ok(true);
                }
                _ => {}
            }
            let before = self.image.factors.len();
            if !restore::extend(self, factors, context)? || self.image.factors.len() == before {
                return Ok(self.rest.is_constant());
            }
        }
    }

    /// Takes `candidate` as often as it divides the rest, if its image is the irreducible factor `index`.
    /// Says how often that was.
    fn offer(&mut self, candidate: Poly, index: usize, factors: &mut Powers, context: &Context) -> Result<u64> {
        // A variable that divides the candidate would not show in its image.
        if candidate.len() < 2 || candidate.valuations().iter().any(|&e| e > 0) {
            return Ok(0);
        }
        let (expected, multiplicity) = &self.image.factors[index];
        if self
            .image
            .substitution
            .apply(&candidate, &self.direction, context)?
            .is_none_or(|(image, _)| image != *expected)
        {
            return Ok(0);
        }
        let mut times = 0;
        while times < *multiplicity
            && let Some(quotient) = self.rest.divide(&candidate, context)?
        {
            (self.rest, times) = (Cow::Owned(quotient), times + 1);
        }
        if times > 0 {
            factors.push((candidate, times));
        }
        Ok(times)
    }
}
