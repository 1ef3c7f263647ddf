//! Any number of variables, at a cost that follows the number of terms.
//!
//! Weights w are chosen so that one term of f outweighs all others. The same then holds in every factor, so under
//! xᵢ = αᵢ·t^wᵢ they are all monic in t, up to a monomial: no leading coefficient has to be guessed. The fibre is
//! factored, [`restore`] brings back the other variables, and [`stage`] proves and takes the factors. An unlucky
//! point costs one bounded attempt, and the next draws from a wider range.

mod image;
mod restore;
mod stage;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub(super) use self::image::Image;
use self::restore::Outcome;
use self::stage::Stage;
use crate::Method;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::interpolation::Direction;
use crate::poly::{self, Chain, Poly};
use crate::proof::{Factors, Pipeline};
use crate::structure;

/// A bivariate polynomial comes here if its box has this many cells for each term…
const SPARSE_CELLS: f64 = 64.0;
/// …and this many in all: by default, and when a method is forced.
const LARGE_BOX: f64 = 30_000.0;
const HUGE_BOX: f64 = 4_000_000.0;
/// Each attempt fails with a falling probability, so only input with no usable image meets this.
const ATTEMPTS: usize = 64;

/// Whether a bivariate polynomial is too sparse for the dense engines.
pub(super) fn suits(f: &Poly, context: &Context) -> bool {
    let cells = poly::cells(&f.degrees());
    let least = if context.options.method == Method::Auto { LARGE_BOX } else { HUGE_BOX };
    cells > least && cells > SPARSE_CELLS * f.len() as f64
}

/// The factors of a primitive polynomial that no variable divides, perhaps with an image of it to start from.
pub(super) fn factor(f: Cow<Poly>, first: Option<Image>, pipeline: Pipeline, context: &Context) -> Result<Factors> {
    let is_auto = context.options.method == Method::Auto;
    let mut next = first.filter(|image| is_auto && image.is_monic);
    let (mut chain, mut random) = (Chain::new(f), context.random(3));
    for attempt in 0..ATTEMPTS {
        if next.is_none() {
            let direction = Direction::choose(chain.rest(), &mut random, context)?;
            let by_polytope = structure::prove_by_polytope(chain.rest(), direction.width, &mut random, context)?;
            if let Some(proved) = by_polytope.or_else(|| Stage::prove_by_width(chain.rest(), &direction)) {
                return Factors::by_chain(chain, |_| Ok(proved.into()));
            }
            next = Image::draw(chain.rest(), direction, attempt, &mut random, pipeline, context)?;
        }
        let Some(image) = next.take() else { continue };
        context.record(&|| image.event(chain.rest()));
        let mut stage = Stage::new(chain, image);
        while !stage.is_complete() {
            match restore::extend(&mut stage, attempt, &mut random, pipeline, context)? {
                Outcome::Progress => continue,
                Outcome::Better(image) => next = Some(*image),
                Outcome::Exhausted => {}
            }
            break;
        }
        chain = match stage.finish() {
            Ok(factors) => return factors,
            Err(chain) => chain,
        };
    }
    Err(Error::Limit(format!("no image of this polynomial within the degree limits was usable in {ATTEMPTS} attempts")))
}
