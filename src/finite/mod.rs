//! Factors modulo a prime. `docs/primes.md` has the method and the proof.
//!
//! A polynomial is one over the integers, with coefficients from 0 to p − 1.

mod binary;
mod content;
mod cubic;
mod multivariate;
mod plane;
mod prime;
mod spread;
mod univariate;
mod working;
mod zech;

use dashu_int::IBig;

pub(crate) use prime::Prime;
pub(crate) use univariate::roots;

use self::multivariate::Split;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::polytope::{Chart, HUGE_DEGREE, Lattice, Polygon, inflate, line_direction, unfold};

/// Polynomials with their multiplicities.
type Powers = Vec<(Poly, u64)>;

/// A box of degrees is sparse if it has this many cells for each term; then its exponents are worth a look.
const SPARSE: f64 = 32.0;
/// From this degree on, so many shadows of the Newton polytope cost less than a fibre.
const SHADOW_DEGREE: u32 = 48;
const SHADOWS: usize = 8;

/// The monic irreducible factors of a monic polynomial. One may be there more than once.
pub(crate) fn factors(prime: &Prime, mut f: Poly, context: &Context) -> Result<Powers> {
    context.check()?;
    let (arity, lowest) = (f.arity(), f.valuations());
    f.lower(&lowest);
    let monomials = (0..arity).filter(|&i| lowest[i] > 0).map(|i| (Poly::variable(arity, i), lowest[i].into()));
    let (mut found, degrees): (Powers, _) = (monomials.collect(), f.degrees());
    let used: Vec<usize> = (0..arity).filter(|&i| degrees[i] > 0).collect();
    if !used.is_empty() {
        let split = of_compact(prime, &f.select(&used), context)?;
        found.extend(split.into_iter().map(|(g, power)| (g.embed(arity, &used), power)));
    }
    Ok(found)
}

/// The same, if every variable occurs and none divides `f`.
fn of_compact(prime: &Prime, f: &Poly, context: &Context) -> Result<Powers> {
    let Some(found) = by_structure(prime, f, context)? else {
        return match multivariate::split(prime, f, context)? {
            Split::Irreducible(found) => Ok(found),
            Split::Parts(parts) => refine(prime, parts, context),
        };
    };
    let is_whole = matches!(&found[..], [(g, 1)] if g == f);
    (is_whole || prime.is_product(f, &found, context)?)
        .then_some(found)
        .ok_or(Error::Internal("the factors do not multiply back"))
}

fn refine(prime: &Prime, parts: Powers, context: &Context) -> Result<Powers> {
    let mut found = Vec::new();
    for (part, power) in parts {
        found.extend(factors(prime, part, context)?.into_iter().map(|(g, times)| (g, times * power)));
    }
    Ok(found)
}

fn cells(f: &Poly) -> f64 {
    f.degrees().into_iter().map(|degree| f64::from(degree) + 1.0).product()
}

/// The factors, if the exponents lead to them. They have yet to be multiplied back.
fn by_structure(prime: &Prime, f: &Poly, context: &Context) -> Result<Option<Powers>> {
    let (arity, highest) = (f.arity(), f.degrees().into_iter().max().unwrap_or(0));
    if let Some(p) = prime.small.filter(|&p| f.terms().all(|(e, _)| e.iter().all(|e| e % p == 0))) {
        let root =
            f.clone().map_exponents(arity, |old, new| new.iter_mut().zip(old).for_each(|(new, old)| *new = old / p));
        return refine(prime, vec![(root, p.into())], context).map(Some);
    }
    if arity == 1 {
        return univariate::factors(prime, f, false, context).map(Some);
    }
    // The factors of `g`, with a monomial for each of its variables.
    let through = |g: &Poly, basis: &[Vec<IBig>]| -> Result<Powers> {
        let back = |(g, power): (Poly, u64)| Ok((prime.monic(&inflate(&g, basis, context)?).1, power));
        factors(prime, prime.monic(g).1, context)?.into_iter().map(back).collect()
    };
    if let Some((moving, step)) = line_direction(f) {
        let stride: u32 = step[moving].narrow();
        let line = f.clone().map_exponents(1, |old, new| new[0] = old[moving] / stride);
        return through(&line, &[step.into_iter().map(IBig::from).collect()]).map(Some);
    }
    let (is_sparse, mut random) = (cells(f) > SPARSE * f.len() as f64, context.random(4));
    let budget = cast::count(f64::from(highest).powi(2).min(1e7));
    let mut shadows = 0..if highest >= SHADOW_DEGREE && is_sparse { SHADOWS } else { 0 };
    if arity == 2 && Polygon::of(f).is_indecomposable(budget)
        || arity > 2 && shadows.any(|_| Polygon::shadow_proves_irreducible(f, budget, &mut random))
    {
        context.explain(|| "the Newton polytope is no sum of two others: irreducible".into());
        return Ok(Some(vec![(f.clone(), 1)]));
    }
    if let Some(chart) = chart(f, is_sparse, context)? {
        match chart.forth(f, context) {
            Ok(g) if 2.0 * cells(&g) <= cells(f) => return through(&g, chart.basis()).map(Some),
            Ok(_) | Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
    }
    if let Some((unfolded, basis)) = (highest >= HUGE_DEGREE).then(|| unfold(f, context)).transpose()?.flatten() {
        let mut parts = match through(&unfolded, &basis) {
            Err(Error::Limit(_)) => Vec::new(),
            parts => parts?,
        };
        parts.retain(|(g, _)| g.len() > 1);
        parts.iter_mut().for_each(|(g, _)| g.lower(&g.valuations()));
        if parts.iter().map(|part| part.1).sum::<u64>() > 1 {
            return refine(prime, parts, context).map(Some);
        }
    }
    if arity > 2 {
        return Ok(None);
    }
    for variable in 0..2 {
        let content = vec![(content::content(prime, f, variable, context)?, 1)];
        if !content[0].0.is_constant() {
            let rest = prime.quotient(f, &content, context)?.ok_or(Error::Internal("a content does not divide"))?;
            return refine(prime, [content, vec![(rest, 1)]].concat(), context).map(Some);
        }
    }
    // With no content, each factor holds both variables.
    Ok(f.degrees().contains(&1).then(|| vec![(f.clone(), 1)]))
}

/// Coordinates for the exponents that keep irreducible factors so, if they may be fewer or narrower.
fn chart(f: &Poly, is_sparse: bool, context: &Context) -> Result<Option<Chart>> {
    let arity = f.arity();
    let lattice = match Lattice::of(f, |lattice| lattice.rank() == arity, context)? {
        Some(lattice) => Some(lattice).filter(Lattice::is_unit),
        None => (is_sparse && arity <= 3).then(|| {
            let mut whole = Lattice::default();
            (0..arity).for_each(|i| _ = whole.insert((0..arity).map(|j| u8::from(i == j).into()).collect()));
            whole
        }),
    };
    lattice.map(|lattice| Chart::new(lattice, f, context)).transpose()
}
