//! The driver of sparse interpolation: from the factors of one fibre to factors in all the variables, prime by prime.
//!
//! At the first prime Prony's method finds the terms of each factor. At the later ones only the coefficients are
//! unknown, which takes half the orders. A [`Recovery`] reduces the task modulo each prime, and makes exact
//! coefficients of the residues. What comes out is a guess, which the caller must prove.

use std::borrow::Borrow;

use crate::cast;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::interpolation::{Direction, Problem, Setting, Sketch};
use crate::modular::Word;
use crate::poly::Poly;

/// The bits by which a factor's coefficients may pass the polynomial's in the first attempt.
const FIRST_GROWTH: usize = 60;
/// An order costs as much in the lifter as in the moments when the square of the width is this share of the terms.
const BALANCED_SHARE: f64 = 0.08;
/// A wider fibre is worth a fresh start if it has this many times the width.
const WIDENING: usize = 2;

/// The task modulo one prime.
pub(crate) struct Reduction {
    /// The image of the polynomial, with the same terms. None if the setting's own coefficients serve.
    pub image: Option<Poly>,
    /// The monic image of each wanted factor of the fibre. With none, the lifting is given up.
    pub fibres: Vec<Vec<u64>>,
}

/// What a domain of coefficients adds to the interpolation. It numbers the factors of the fibre as it likes.
pub(crate) trait Recovery {
    /// A prime of the domain, whose residues are a prime field.
    type Prime: Borrow<Word>;

    /// The task for the `wanted` factors, unless the prime does not suit. It follows `count` primes that did.
    fn reduce(&mut self, prime: &Self::Prime, count: usize, wanted: &[usize]) -> Result<Option<Reduction>>;

    /// Whether to give up a search for the terms that has gone on for long.
    fn doubt(&mut self, _random: &mut Random) -> Result<bool> {
        Ok(false)
    }

    /// Takes in the coefficients of the `sketches` modulo the prime, and removes those that need no more primes.
    fn absorb(&mut self, prime: &Self::Prime, sketches: &mut Vec<Sketch>) -> Result<()>;
}

/// Lifts the `wanted` factors of the fibre at one prime after another, until the `recovery` is done with all whose
/// terms were found, or the fibre proves unlucky. Each unit of `patience` doubles the terms that a factor may have.
pub(crate) fn interpolate<R: Recovery>(
    recovery: &mut R,
    primes: impl Iterator<Item = Result<R::Prime>>,
    setting: Setting,
    mut wanted: Vec<usize>,
    patience: usize,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    let mut sketches = Vec::new();
    let mut count = 0;
    for prime in primes {
        context.check()?;
        let prime = prime?;
        let Some(Reduction { image, fibres }) = recovery.reduce(&prime, count, &wanted)? else { continue };
        if fibres.is_empty() {
            break;
        }
        let reduced = Setting { f: image.as_ref().unwrap_or(setting.f), ..setting };
        let Some(problem) = Problem::new(prime.borrow(), reduced, fibres, random, context)? else { break };
        if count == 0 {
            sketches = problem.discover(patience, &mut || recovery.doubt(random))?;
        } else if !problem.revisit(&mut sketches)? {
            break;
        }
        count += 1;

        // A problem numbers the factors by their places among the wanted ones, and the recovery by its own numbers.
        sketches.iter_mut().for_each(|sketch| sketch.factor = wanted[sketch.factor]);
        if !sketches.is_empty() {
            recovery.absorb(&prime, &mut sketches)?;
        }
        wanted.clear();
        for (place, sketch) in sketches.iter_mut().enumerate() {
            wanted.push(std::mem::replace(&mut sketch.factor, place));
        }
        if wanted.is_empty() {
            break;
        }
    }
    Ok(())
}

/// Weights under which a long lifting of `f` is worth starting again, if its fibre has only this `width`.
pub(crate) fn wider_direction(
    f: &Poly,
    width: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Direction>> {
    let target = cast::count((BALANCED_SHARE * f.len() as f64).sqrt());
    if target < WIDENING * width {
        return Ok(None);
    }
    Ok(Direction::wide(f, target, random, context)?.filter(|wide| wide.width > width))
}

/// The sum of the degrees of `f` in all its variables.
pub(crate) fn degree_sum(f: &Poly) -> usize {
    f.degrees().iter().fold(0, |sum, &degree| sum.saturating_add(degree as usize))
}

/// The bits by which a factor's coefficients may pass those of a polynomial with this [`degree_sum`]. They double with
/// each `attempt`, up to Gelfond's bound.
pub(crate) fn growth_bits(degree_sum: usize, attempt: usize) -> usize {
    degree_sum.min(FIRST_GROWTH << attempt.min(20))
}

#[cfg(test)]
mod tests;
