//! The Newton polytope of a product is the sum of those of its factors, over any field (Ostrowski's theorem). So a
//! polynomial that no variable divides is absolutely irreducible if its polytope is no sum of two others.

use super::{Task, cells};
use crate::cast;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::Poly;
use crate::polytope::Polygon;
use crate::proof::{Evidence, Irreducible};

/// From this degree of a fibre on, shadows of the Newton polytope cost less than it does; and so many are tried.
const POLYTOPE_WIDTH: usize = 48;
const SHADOWS: usize = 8;

/// A polynomial that no variable divides, whose Newton polytope is no sum of two others.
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
        context.explain(|| format!("a part of degrees {degrees:?} has an indecomposable Newton polygon: irreducible"));
        Some(Indecomposable(f.clone()))
    }

    /// The proof in more variables.
    pub(super) fn prove_by_shadows(&self) -> Result<Option<Indecomposable>> {
        let width = self.highest_degree() as usize;
        let holds = has_indecomposable_shadow(self.support, width, &mut self.context.random(4), self.context)?;
        Ok(holds.then(|| Indecomposable(self.f.clone())))
    }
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
            context.explain(|| "the Newton polytope is no sum of two others: irreducible".into());
            return Ok(true);
        }
    }
    Ok(false)
}
