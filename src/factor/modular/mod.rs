//! The modular engine: Hensel lifting in y modulo word-size primes, and Chinese remaindering.
//!
//! Lifting stops at the degree that the Newton polygon allows a factor, and primes stop as soon as the
//! coefficients are clearly smaller than the modulus, so the cost follows the factors and not their bounds.
//! Groups that are no factors alone are merged by linear algebra, which also bounds the number of factors.

mod expansion;

pub(super) use expansion::Expansion;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::bivariate::{Multiplier, Split};
use crate::Method;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::primes::{self, Remainders};
use crate::modular::{Ring, Word, dense};
use crate::poly::{bivariate, integer};

/// Orders past the degree in y that recombination looks at first; each fresh fibre doubles them.
const EXTRA_ORDERS: usize = 6;

/// Takes factors until the rest is irreducible, or leaves it to a fresh fibre.
pub(super) fn extend(split: &mut Split, round: usize, context: &Context) -> Result<()> {
    if !split.is_complete() {
        let parts = split.left().iter().map(|&group| vec![group]).collect();
        recover(split, parts, round, context)?;
    }
    if split.is_complete() {
        return Ok(());
    }
    let groups = split.left().to_vec();
    let orders = split.rest().degrees()[1] as usize + 1 + ((EXTRA_ORDERS + groups.len() / 2) << round.min(16));
    for field in primes::fields().skip(round) {
        let fibres = groups.iter().map(|&group| &split.groups[group]);
        let Some(expansion) = expand(&field, split, fibres, orders, context)? else { continue };
        let Some(merged) = expansion.partition(context)? else { return Ok(()) };
        let mut parts: Vec<Vec<usize>> = merged.iter().map(|part| part.iter().map(|&i| groups[i]).collect()).collect();
        context.explain(|| format!("logarithmic derivatives join the groups as {parts:?}"));
        split.bound_factors(parts.len());
        parts.sort_by_key(|part| part.iter().map(|&group| split.groups[group].len() - 1).sum::<usize>());
        return if split.is_complete() { Ok(()) } else { recover(split, parts, round, context) };
    }
    Err(Error::Internal("the primes ran out"))
}

/// The rest's factors as series, from integer factors of its fibre, if this prime suits them.
fn expand<'a, 'b>(
    field: &'a Word,
    split: &Split,
    fibres: impl Iterator<Item = &'b Vec<IBig>>,
    orders: usize,
    context: &Context,
) -> Result<Option<Expansion<'a>>> {
    let Some(factors) = fibres.map(|fibre| dense::monic_image(field, fibre)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    Expansion::new(field, bivariate::reduce(field, split.rest())?, field.small(split.y), &factors, orders, context)
}

/// Takes each of the `parts`, which cover the rest, that is a factor. The last is left to division.
fn recover(split: &mut Split, parts: Vec<Vec<usize>>, round: usize, context: &Context) -> Result<()> {
    let multipliers = split.multipliers(&parts);
    let mut fibres = parts.iter().map(|part| split.fibre_of(part, context).map(Some)).collect::<Result<Vec<_>>>()?;
    // Gelfond's bound on a factor, and then the multiplier. Past it, a part is no factor.
    let degrees = split.rest().degrees();
    let lead_bits = multipliers.iter().map(|multiplier| integer::height(&multiplier.lead)).max().unwrap_or(0);
    let most_bits = split.rest().height() + lead_bits + 2 * (degrees[0] + degrees[1] + Word::BITS) as usize;

    let cells = |part: usize| (multipliers[part].degrees[0] + 1) * (multipliers[part].degrees[1] + 1);
    let mut open: Vec<(usize, Remainders)> =
        (0..parts.len() - 1).map(|part| (part, Remainders::new(cells(part)))).collect();
    for (count, field) in primes::fields().skip(round).enumerate() {
        // One order more than the factor can have shows most false parts at the first prime.
        let Some(orders) = open.iter().map(|&(part, _)| multipliers[part].degrees[1] + 2).max() else { break };
        context.progress("lifting modulo primes", count, 0)?;
        let present: Vec<usize> = (0..parts.len()).filter(|&part| fibres[part].is_some()).collect();
        let Some(expansion) = expand(&field, split, fibres.iter().flatten(), orders, context)? else { continue };
        for (part, mut remainders) in std::mem::take(&mut open) {
            let Multiplier { lead, degrees } = &multipliers[part];
            let (index, lead) = (present.partition_point(|&other| other < part), dense::reduce(&field, lead));
            let Some(image) = expansion.polynomial(index, &lead, degrees[1], context)? else { continue };
            remainders.absorb(&field, image);
            let coefficient = |i: usize, j: usize| remainders.values[i * (degrees[1] + 1) + j].clone();
            if remainders.looks_complete()
                && split.offer(bivariate::from_fn(*degrees, coefficient), &parts[part], context)?
            {
                context.explain(|| format!("{} primes give the factor of groups {:?}", count + 1, parts[part]));
                context.credit(Method::Modular);
                fibres[part] = None;
            } else if remainders.modulus.bit_len() <= most_bits {
                open.push((part, remainders));
            }
        }
    }
    Ok(())
}
