//! From isolated roots to the list of their decimal discs, no two of which meet.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::ops::Range;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Root;
use super::rounding::{KnownRoot, Sides};
use crate::approx::overlaps;
use crate::context::Context;
use crate::decimal::{Decimal, power_of_ten};
use crate::error::{Error, Result};
use crate::isolation::Solver;
use crate::sort::Arrange;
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
        context.progress("rounding", 0, 0)?;
        let open: Vec<_> = known.iter_mut().zip(&mut rounded).filter(|(_, rounded)| rounded.is_none()).collect();
        let work = open.iter().map(|(root, _)| cost::approx::rounding(root.digits)).sum();
        context.map(open, work, |(root, rounded)| context.check().map(|()| *rounded = Some(root.round())))?;
        let mut all = Vec::new();
        for (index, root) in rounded.iter().flatten().enumerate() {
            let sides = known[index].sides;
            if sides != Sides::Own && !known[index].is_real() {
                all.push((Root { im: Decimal::new(-&root.im.digits, root.im.place), ..root.clone() }, index));
            }
            all.extend((sides != Sides::Mirrored).then(|| (root.clone(), index)));
        }
        let discs = aligned(all.iter().map(|(root, _)| root), context)?;
        let seems_real = |(root, index): &(Root, usize)| root.im.digits.is_zero() && !known[*index].is_real();
        let crowded = all.iter().zip(overlaps(&discs, context)?).filter(|(root, meets)| *meets || seems_real(root));
        let mut crowded: Vec<usize> = crowded.map(|((_, index), _)| *index).collect();
        if crowded.is_empty() {
            let mut all: Vec<_> = discs.into_iter().zip(all).collect();
            all.retain(|(_, (_, index))| !only_real || known[*index].is_real());
            all.arrange_by(|a, b| a.0.cmp(&b.0));
            return Ok(all.into_iter().map(|(_, listed)| listed).collect());
        }
        crowded.dedup();
        for index in crowded {
            known[index].add_digits();
            rounded[index] = None;
        }
    }
}

/// The discs as integers, in units of the last place of any.
fn aligned<'a>(roots: impl Iterator<Item = &'a Root> + Clone, context: &Context) -> Result<Vec<[IBig; 3]>> {
    let parts = roots.map(|root| [&root.re, &root.im, &root.radius]);
    let least = parts.clone().flatten().map(|part| part.place).min().unwrap_or(0);
    let places: f64 = parts.clone().flatten().map(|part| (part.place - least) as f64).sum();
    limits::check_memory(places * LOG2_10 / 8.0, "the roots at this precision")?;
    let mut powers = FxHashMap::default();
    let mut align = |n: &Decimal| &n.digits * &*powers.entry(n.place).or_insert_with(|| power_of_ten(n.place - least));
    parts.map(|parts| context.check().map(|()| parts.map(&mut align))).collect()
}
