//! Splits a polynomial of few terms and huge degrees by the factors of its [unfolded](unfold) form.

use std::borrow::Cow;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::polytope::{inflate, unfold};
use crate::proof::{Factors, Pipeline};

/// The factors of `f`, if its unfolded form splits it. Each part is then factored in turn.
pub(super) fn factor(f: &Poly, pipeline: Pipeline, context: &Context) -> Result<Option<Factors>> {
    let Some((unfolded, basis)) = unfold(f, context)? else { return Ok(None) };
    let parts = match (pipeline.factor)(Cow::Owned(unfolded), context) {
        Err(Error::Limit(_)) => return Ok(None),
        parts => parts?,
    };
    // If two parts fold to more than a monomial, each has a smaller Newton polytope than f, so the recursion ends.
    let mut proper = 0;
    for (part, power) in parts.iter() {
        match inflate(part, &basis, context) {
            Err(Error::Limit(_)) => return Ok(None),
            folded => proper += if folded?.len() > 1 { *power } else { 0 },
        }
    }
    if proper < 2 {
        return Ok(None);
    }
    context.explain(|| format!("the exponents unfold into {} variables, where it splits", basis.len() - 1));
    parts.refine(|part| (pipeline.factor)(Cow::Owned(inflate(&part, &basis, context)?), context)).map(Some)
}
