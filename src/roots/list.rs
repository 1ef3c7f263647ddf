//! From isolated roots to the list of their decimal discs, no two of which meet.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::ops::Range;

use super::rounding::{KnownRoot, Sides};
use super::{Root, order};
use crate::context::Context;
use crate::decimal::Decimal;
use crate::error::{Error, Result};
use crate::isolation::{Solver, batch_length};
use crate::{cast, cost, limits};

/// The digits of a root that is not listed. It is rounded only to show that it is in no other's disc.
const UNLISTED_DIGITS: usize = 15;

/// Refuses a number of `digits` that is none, or too many for so many roots.
pub(super) fn check_digits(digits: usize, count: usize) -> Result<()> {
    if digits == 0 {
        return Err(Error::input("ask for at least one digit"));
    }
    if digits as f64 * LOG2_10 > limits::INTEGER_BITS as f64 {
        let most = cast::count(limits::INTEGER_BITS as f64 * LOG10_2);
        return Err(Error::Limit(format!("the digits would pass the limit of {most}")));
    }
    limits::check_memory(count as f64 * (4.0 * digits as f64 + 512.0), "the roots at this precision")
}

/// The discs by the real and then the imaginary part of the centre, each with its place among the `known` roots.
/// Each of the `solvers` refines a range of those.
pub(super) fn discs(
    mut known: Vec<KnownRoot>,
    solvers: &[(&Solver, Range<usize>)],
    only_real: bool,
    context: &Context,
) -> Result<Vec<(Root, usize)>> {
    for root in &mut known {
        if only_real && !root.is_real() {
            root.digits = root.digits.min(UNLISTED_DIGITS);
        }
        root.skip_hopeless_digits();
    }
    let mut rounded: Vec<Option<Root>> = vec![None; known.len()];
    loop {
        for (solver, range) in solvers {
            // A rough disc can put the first digit in the wrong place, so the goals are set twice.
            for _ in 0..2 {
                let open = known[range.clone()].iter_mut().zip(&rounded[range.clone()]).filter(|pair| pair.1.is_none());
                solver.refine(open.map(|(root, _)| (root.goal(), &mut root.found)), context)?;
            }
        }
        round(&mut known, &mut rounded, context)?;
        let mut all = Vec::new();
        for (index, root) in rounded.iter().flatten().enumerate() {
            let sides = known[index].sides;
            if sides != Sides::Own && !known[index].is_real() {
                all.push((Root { im: Decimal::new(-&root.im.digits, root.im.place), ..root.clone() }, index));
            }
            all.extend((sides != Sides::Mirrored).then(|| (root.clone(), index)));
        }
        let order = order::of(&all.iter().map(|(root, _)| root).collect::<Vec<_>>(), context)?;
        let mut is_crowded = vec![false; known.len()];
        for &(place, meets) in &order {
            let (root, index) = &all[place];
            let seems_real = root.im.digits.is_zero() && !known[*index].is_real();
            is_crowded[*index] |= meets || seems_real;
        }
        if !is_crowded.contains(&true) {
            drop(rounded);
            let listed = order.into_iter().map(|(place, _)| &all[place]);
            return Ok(listed.filter(|(_, index)| !only_real || known[*index].is_real()).cloned().collect());
        }
        for index in (0..known.len()).filter(|&index| is_crowded[index]) {
            known[index].add_digits();
            rounded[index] = None;
        }
    }
}

/// Rounds those of the `known` roots that are not `rounded` yet.
fn round(known: &mut [KnownRoot], rounded: &mut [Option<Root>], context: &Context) -> Result<()> {
    let mut open: Vec<_> = known.iter_mut().zip(rounded).filter(|(_, rounded)| rounded.is_none()).collect();
    let count = open.len();
    let length = batch_length(count);
    for (done, batch) in (0..).step_by(length).zip(open.chunks_mut(length)) {
        context.progress("rounding", done, if count > length { count } else { 0 })?;
        let work = batch.iter().map(|(root, _)| cost::approx::rounding(root.digits)).sum();
        context.map(batch, work, |(root, rounded)| context.check().map(|()| **rounded = Some(root.round())))?;
    }
    Ok(())
}
