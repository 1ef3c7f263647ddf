//! From factors modulo a prime to factors over the integers.
//!
//! Each polynomial in hand comes with modular factors, and every true factor of it is a product of some of them.
//! So it is irreducible when there is just one. Guesses split the polynomial, the knapsack lattice merges the modular
//! factors that cannot be parted, and when neither gets on, the factors are lifted further.

use dashu_base::AbsOrd;
use dashu_int::IBig;

use super::guess::{Guesses, word_digits};
use super::local::{self, Local};
use super::{irreducibles, is_plainly_irreducible, positive, wide};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{bits, height};
use crate::journal::{Event, Route, Tool};
use crate::lifting::adic::{Adic, Lifting};
use crate::lifting::logarithmic::Side;
use crate::lifting::recombination::{Dual, Feed, Recombination, join};
use crate::modular::Digits;

/// How many coefficients in a row may teach the knapsack nothing, before the factors are first lifted further.
const PATIENCE: usize = 3;

/// A factor times its cofactor's constant term is seldom wider than the polynomial by more bits than this.
const SPARE_BITS: f64 = 8.0;
/// With no more modular factors, the lattice gains little from an earlier look, and a step of lifting may be longer.
const FEW_FACTORS: usize = 8;

/// The irreducible factors of a primitive squarefree polynomial with a nonzero constant term.
pub(super) fn factors(mut f: Vec<IBig>, sieved: Option<u32>, context: &Context) -> Result<Vec<Vec<IBig>>> {
    // Candidates are scaled by the constant term, so that should be the smaller end.
    let reversed = f[0].abs_cmp(&f[f.len() - 1]).is_gt();
    if reversed {
        f.reverse();
    }
    let restore = |mut f: Vec<IBig>| {
        if reversed {
            f.reverse();
        }
        positive(f)
    };
    let (field, factors) = match local::factors(&f, sieved, context)? {
        Local::Factors(field, factors) => (field, factors),
        Local::Irreducible => return Ok(vec![restore(f)]),
        Local::Singular => {
            context.record(&|| Event::Route(Route::LargePrime));
            let mirror = |f: Vec<IBig>| f.into_iter().rev().collect::<Vec<_>>();
            let Some(pieces) = wide::split(&mirror(f.clone()), context)? else { return Ok(vec![restore(f)]) };
            let [first, second] = pieces.map(|piece| irreducibles(restore(mirror(piece)), None, context));
            return Ok([first?, second?].concat());
        }
    };
    context.used(Tool::Recombination);
    context.record(&|| Event::Route(Route::Modular { prime: field.residue_field().prime(), count: factors.len() }));
    let adic = Adic { field, context };
    let mut pending = vec![(f, factors)];
    let mut done = Vec::new();
    while let Some((f, factors)) = pending.pop() {
        let is_piece = !pending.is_empty() || !done.is_empty();
        if factors.len() == 1
            || is_piece && is_plainly_irreducible(&f, context)
            || !split(&adic, &f, factors, &mut pending)?
        {
            done.push(restore(f));
        }
    }
    Ok(done)
}

/// Adds proper factors that multiply to `f`, with their modular factors, to `pieces`. False if `f` is irreducible.
fn split(adic: &Adic, f: &[IBig], factors: Vec<Digits>, pieces: &mut Vec<(Vec<IBig>, Vec<Digits>)>) -> Result<bool> {
    let mut lifting = Lifting::new(factors);
    let mut recombination = None;
    // The digits with which the present factors have been searched.
    let mut guessed = 0;
    while lifting.factors.len() > 1 {
        let mut guesses = Guesses::new(adic, f, &lifting.factors);
        let digits = lifting.precision().min(word_digits(adic.field.prime()));
        if digits > guessed && guesses.in_words(digits)? {
            return Ok(false);
        }
        guessed = digits;
        if guesses.rest.is_none() {
            guesses.singles()?;
        }
        if let Guesses { rest: Some(rest), found, used, .. } = guesses {
            let mut take = |member: usize| std::mem::take(&mut lifting.factors[member]);
            pieces.extend(
                found.into_iter().map(|(piece, members)| (piece, members.into_iter().map(&mut take).collect())),
            );
            pieces.push((rest, (0..used.len()).filter(|&member| !used[member]).map(take).collect()));
            return Ok(true);
        }
        let recombination = recombination.get_or_insert_with(|| Recombination::new(Side::both(f), PATIENCE));
        match classes(recombination, adic, f, &lifting)? {
            Some(classes) if classes.len() == 1 => return Ok(false),
            Some(classes) => {
                lifting = join(adic, &lifting, &classes)?;
                guessed = 0;
            }
            None => lifting.raise(adic, f, next_precision(recombination, adic, f, &lifting))?,
        }
    }
    Ok(false)
}

/// The bits by which the modulus must pass a bound for that coefficient to be worth a column, with `count` factors.
///
/// Many weak columns would make every row long, where one strong one removes rows and leaves the rest short.
fn least_surplus(count: usize) -> f64 {
    4.0 + count as f64 / 2.0 + (count as f64 / 10.0).powi(2)
}

/// Feeds the knapsack what the precision of the `lifting` shows, and gives any classes that it finds.
fn classes(
    recombination: &mut Recombination,
    adic: &Adic,
    f: &[IBig],
    lifting: &Lifting,
) -> Result<Option<Vec<Vec<usize>>>> {
    let count = lifting.factors.len();
    let surplus = least_surplus(count);
    let room = lifting.precision() as f64 * (adic.field.prime() as f64).log2() - surplus;
    // With ample room true factors can almost surely be read off, so a lack of progress is no reason to lift.
    let is_ample = room >= (height(f) + bits(&f[0])) as f64;
    let is_discouraging = &|rank| rank == count && !is_ample;
    let duals = &[Dual { multiplier: None, bits: 0.0 }];
    recombination.classes(adic, lifting, &Feed { f, duals, surplus, is_discouraging })
}

/// Two digits for the guesses, then enough for the best coefficient to be of use, then twice as many each time. But a
/// step ends where the factors most likely show, which is a little past the coefficients of `f`, if that is near.
fn next_precision(recombination: &mut Recombination, adic: &Adic, f: &[IBig], lifting: &Lifting) -> usize {
    let (known, count) = (lifting.precision(), lifting.factors.len());
    let digits = |bits: f64| cast::count((bits / (adic.field.prime() as f64).log2()).ceil());
    let useful = digits(recombination.least_bound() + 1.5 * least_surplus(count));
    let usual = if known > 1 && useful > known { useful.max(known + known / 2) } else { 2 * known };
    let likely = digits(height(f) as f64 + SPARE_BITS);
    let farthest = if count <= FEW_FACTORS { usual + usual / 2 } else { usual };
    if known > 1 && (useful.max(known + 1)..=farthest).contains(&likely) { likely } else { usual }
}
