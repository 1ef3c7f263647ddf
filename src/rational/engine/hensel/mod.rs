//! The modular engine: Hensel lifting in y modulo word-size primes, and Chinese remaindering.
//!
//! Only the distinct factors of the fibre are lifted, each as far as it needs. Groups that are no factors alone are
//! merged by linear algebra, which also bounds the number of factors, unless a fresh fibre would cost less.

mod image;
mod recover;

pub(crate) use recover::recover;

use super::split::Split;
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Word, primes};

/// Orders past the degree in y that recombination looks at first; each fresh fibre doubles them.
const EXTRA_ORDERS: usize = 6;
/// Recombining r groups costs r·m·n² at degrees m and n, and a fresh fibre about this many times m²·n.
const FRESH_FIBRE: usize = 16;

/// Takes factors until the rest is irreducible, or leaves it to a fresh fibre.
pub(crate) fn extend(split: &mut Split, round: usize, context: &Context) -> Result<()> {
    if !split.is_complete() {
        take(split, split.left().iter().map(|&group| vec![group]).collect(), round, context)?;
    }
    if split.is_complete() || !split.is_squarefree() {
        return Ok(());
    }
    let groups = split.left();
    let degrees = split.rest().degrees();
    if round == 0 && groups.len() * degrees[1] as usize > FRESH_FIBRE * degrees[0] as usize {
        return Ok(());
    }
    let orders = degrees[1] as usize + 1 + ((EXTRA_ORDERS + groups.len() / 2) << round.min(16));
    match split.count(primes::for_round(Word::BITS, round, context), orders, context)? {
        Some(parts) if !split.is_complete() => take(split, parts, round, context),
        _ => Ok(()),
    }
}

/// Takes each of the `parts`, which cover the rest, that is a factor.
fn take(split: &mut Split, parts: Vec<Vec<usize>>, round: usize, context: &Context) -> Result<()> {
    let seed = |part: &Vec<usize>| Ok((split.fibre_of(part, context)?, split.power(part[0])));
    let seeds = parts.iter().map(seed).collect::<Result<Vec<_>>>()?;
    let guesses = recover(split.rest(), split.y(), &seeds, round, context)?;
    let guesses = guesses.into_iter().zip(parts).filter_map(|(guess, part)| Some((guess?, part))).collect();
    if split.offer(guesses, context)? > 0 {
        context.credit(Method::Modular);
    }
    Ok(())
}
