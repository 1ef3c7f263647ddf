//! The Newton polytope of a product is the sum of those of its factors, over any field (Ostrowski's theorem). So a
//! polynomial that no variable divides is absolutely irreducible if its polytope is no sum of two others, or
//! if the gaps behind its edges rule out each such sum.

use std::cmp::Reverse;

use super::{LOW_DEGREE, Task, cells};
use crate::cast;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::journal::Tool;
use crate::poly::Poly;
use crate::polytope::{Polygon, Shadow};
use crate::proof::{Evidence, Irreducible};
use crate::sort::Arrange;

/// From this degree of a fibre on, shadows of the Newton polytope cost less than it does; and so many are tried.
const POLYTOPE_WIDTH: usize = 48;
const SHADOWS: usize = 8;
/// Gaps are looked for among no more terms than these, and in the pairs of so many variables of the highest degrees.
const GAP_TERMS: usize = 256;
const GAP_VARIABLES: usize = 4;

/// A polynomial that no variable divides, whose Newton polytope is no sum of those of two factors.
pub(super) struct Indecomposable(Poly);

impl<D> Evidence<D> for Indecomposable {
    fn into_poly(self) -> Poly {
        self.0
    }
}

impl Task<'_> {
    /// The proof in two variables, from the `polygon` of the support.
    pub(super) fn prove_by_polygon(&self, polygon: &Polygon) -> Option<Indecomposable> {
        let Self { f, degrees, context, .. } = *self;
        if !polygon.is_indecomposable(cast::count(cells(degrees))) {
            return None;
        }
        context.used(Tool::Polytope);
        context.explain(|| format!("a part of degrees {degrees:?} has an indecomposable Newton polygon: irreducible"));
        Some(Indecomposable(f.clone()))
    }

    /// The proof by gaps, in any number of variables. At low degrees a fibre costs no more.
    pub(super) fn prove_by_gaps(&self, characteristic: Option<u32>) -> Option<Indecomposable> {
        if self.highest_degree() <= LOW_DEGREE {
            return None;
        }
        prove_by_gaps(self.f, &shadows_with_gaps(self.support, characteristic), self.context)
    }

    /// The proof in more variables.
    pub(super) fn prove_by_shadows(&self) -> Result<Option<Indecomposable>> {
        let width = self.highest_degree() as usize;
        let holds = has_indecomposable_shadow(self.support, width, &mut self.context.random(4), self.context)?;
        Ok(holds.then(|| Indecomposable(self.f.clone())))
    }
}

/// The shadows on pairs of variables of a `support` that no variable divides, if it is short enough to have gaps.
pub(crate) fn shadows_with_gaps(support: &Poly, characteristic: Option<u32>) -> Vec<Shadow> {
    if support.len() > GAP_TERMS {
        return Vec::new();
    }
    pairs_of_highest_degrees(support).into_iter().filter_map(|pair| Shadow::of(support, pair, characteristic)).collect()
}

/// The pairs of variables in which gaps are looked for.
pub(crate) fn pairs_of_highest_degrees(support: &Poly) -> Vec<[usize; 2]> {
    let degrees = support.degrees();
    let mut variables: Vec<usize> = (0..degrees.len()).filter(|&i| degrees[i] > 0).collect();
    variables.arrange_by_key(|&i| Reverse(degrees[i]));
    variables.truncate(GAP_VARIABLES);
    variables.iter().enumerate().flat_map(|(k, &j)| variables[..k].iter().map(move |&i| [i, j])).collect()
}

/// The proof for `f` from the `shadows` of its support.
pub(super) fn prove_by_gaps(f: &Poly, shadows: &[Shadow], context: &Context) -> Option<Indecomposable> {
    let budget = cast::count(cells(&f.degrees()));
    shadows.iter().find(|shadow| shadow.proves_irreducible(budget))?;
    context.used(Tool::Polytope);
    context.explain(|| "the gaps behind the edges of a Newton polygon leave no room for a factor: irreducible".into());
    Some(Indecomposable(f.clone()))
}

/// Whether every polynomial with just the monomials of this `support`, which no variable divides, is proved absolutely
/// irreducible.
pub(crate) fn has_indecomposable_support(
    support: &Poly,
    characteristic: Option<u32>,
    context: &Context,
) -> Result<bool> {
    let width = support.degrees().into_iter().max().unwrap_or(0) as usize;
    Ok(prove_by_gaps(support, &shadows_with_gaps(support, characteristic), context).is_some()
        || has_indecomposable_shadow(support, width, &mut context.random(4), context)?)
}

/// Proves `f`, which no variable divides, irreducible over ℚ by a shadow of its Newton polytope, if that may cost less
/// than a fibre of degree `width`.
pub(crate) fn prove_by_polytope(
    f: &Poly,
    width: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Irreducible>> {
    Ok(has_indecomposable_shadow(f, width, random, context)?.then(|| Indecomposable(f.clone()).into()))
}

fn has_indecomposable_shadow(support: &Poly, width: usize, random: &mut Random, context: &Context) -> Result<bool> {
    let budget = width.saturating_pow(2);
    if width < POLYTOPE_WIDTH || support.len() >= budget / 16 {
        return Ok(false);
    }
    for _ in 0..SHADOWS {
        context.check()?;
        if Polygon::shadow_proves_irreducible(support, budget, random) {
            context.used(Tool::Polytope);
            context.explain(|| "the Newton polytope is no sum of two others: irreducible".into());
            return Ok(true);
        }
    }
    Ok(false)
}
