//! Two variables: take out contents and multiplicities, split a fibre, and let an engine extend its factors.

mod split;

pub(super) use split::{Multiplier, Split};

use std::borrow::Cow;

use super::{Powers, in_one_variable, irreducibles, modular, numeric, paper, univariate};
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{self, Poly, bivariate, squarefree};

/// After this many fibres with repeated roots, f itself is suspected of repeated factors.
const SINGULAR_FIBRES: usize = 2;

/// The factors of a primitive polynomial in which both variables occur, and which neither divides.
pub(super) fn factor(f: &Poly, context: &Context) -> Result<Powers> {
    for main in [0, 1] {
        if let Some((content, rest)) = bivariate::split_content(f, main, context)? {
            context.explain(|| format!("a content of degree {} in variable {} comes out", content.len() - 1, 2 - main));
            let mut factors = super::powers(in_one_variable(&content, 2, 1 - main, context)?);
            factors.extend(crate::factor::powers(irreducibles(&rest, context)?));
            return Ok(factors);
        }
    }
    if f.degrees().contains(&1) {
        context.explain(|| format!("a part of degrees {:?} is linear and has no content: irreducible", f.degrees()));
        return Ok(vec![(f.clone(), 1)]);
    }
    if context.options.method == Method::Paper {
        let parts = squarefree::decompose(f, context)?;
        return if matches!(parts[..], [(_, 1)]) {
            paper::factor(f, context).map(super::powers)
        } else {
            by_parts(parts, context)
        };
    }
    if !prefers_y(f) {
        return without_contents(f, context);
    }
    let factors = without_contents(&bivariate::transpose(f.clone()), context)?;
    Ok(factors.into_iter().map(|(g, power)| (bivariate::transpose(g), power)).collect())
}

/// Whether y is the better main variable: a fibre of low degree is cheap to split, and a leading coefficient
/// of low degree adds few nodes.
fn prefers_y(f: &Poly) -> bool {
    let degrees = f.degrees();
    let lead_in_x = f.exponents(0)[1];
    let lead_in_y =
        f.terms().find(|(exponents, _)| exponents[1] == degrees[1]).map_or(0, |(exponents, _)| exponents[0]);
    let cost = |degree: u32, other: u32, lead: u32| f64::from(degree) * (2.0 + f64::from(lead) / f64::from(other));
    cost(degrees[1], degrees[0], lead_in_y) < 0.9 * cost(degrees[0], degrees[1], lead_in_x)
}

fn without_contents(f: &Poly, context: &Context) -> Result<Powers> {
    let mut factors = Powers::new();
    let mut pending = vec![(Cow::Borrowed(f), 0)];
    let (mut attempt, mut singular) = (0, 0);
    while let Some((g, round)) = pending.pop() {
        let y = fibre_place(&g, attempt, context);
        attempt += 1;
        let fibre = y.map(|y| bivariate::full_fibre(&g, y, context)).transpose()?.flatten();
        let Some((y, fibre)) = y.zip(fibre) else {
            pending.push((g, round));
            continue;
        };
        if !poly::univariate::is_squarefree(&fibre, context)? {
            singular += 1;
            if singular == SINGULAR_FIBRES && round == 0 {
                context.progress("finding repeated factors", 0, 0)?;
                let parts = squarefree::decompose(f, context)?;
                if !matches!(parts[..], [(_, 1)]) {
                    return by_parts(parts, context);
                }
            }
            pending.push((g, round));
            continue;
        }
        context.progress("splitting a fibre", 0, 0)?;
        let mut split = Split::new(g, y, univariate::split(&fibre, context)?);
        context.explain(|| format!("the fibre at y = {y} has factors of degrees {:?}", split.degrees()));
        if !split.is_complete() {
            extend(&mut split, round, context)?;
        }
        let (proved, open) = split.finish();
        factors.extend(proved.into_iter().map(|g| (g, 1)));
        pending.extend(open.into_iter().map(|g| (Cow::Owned(g), round + 1)));
    }
    Ok(factors)
}

/// Extends the factors of a fibre to factors of the polynomial, as far as the method can.
fn extend(split: &mut Split, round: usize, context: &Context) -> Result<()> {
    match context.options.method {
        Method::Numeric => numeric::extend(split, round, context),
        Method::Modular => modular::extend(split, round, context),
        _ => {
            numeric::try_doubles(split, context)?;
            modular::extend(split, round, context)
        }
    }
}

fn by_parts(parts: Powers, context: &Context) -> Result<Powers> {
    let mut factors = Powers::new();
    for (part, power) in parts {
        factors.extend(crate::factor::powers(irreducibles(&part, context)?).into_iter().map(|(g, _)| (g, power)));
    }
    Ok(factors)
}

/// Where to take a fibre. Small values keep the coefficients narrow and lie near the engines' circle; after
/// them the range grows, so that by Hilbert's theorem a fibre that splits no further than f must come.
fn fibre_place(f: &Poly, attempt: usize, context: &Context) -> Option<i64> {
    const FIRST: [i64; 7] = [0, 1, -1, 2, -2, 3, 5];
    if attempt == 0 {
        // The fibre at 0 keeps only some terms. If those are few, it tends to split too far.
        let terms = f.terms().filter(|(exponents, _)| exponents[1] == 0).count();
        return (4 * terms > 3 * (f.exponents(0)[0] as usize + 1)).then_some(0);
    }
    let random = || context.random(attempt as u64).nonzero(1 << (attempt / 2 + 1).min(40));
    Some(FIRST.get(attempt).copied().unwrap_or_else(random))
}
