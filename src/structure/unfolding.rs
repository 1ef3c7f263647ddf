//! Splits a polynomial of few terms and huge degrees by the factors of its [unfolded](unfold) form.

use std::borrow::Cow;

use super::{Factorizer, Task, support};
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::polytope::{inflate, unfold};
use crate::proof::Factors;

/// The factors of the polynomial, if its unfolded form splits it. Each part is then factored in turn.
pub(super) fn factor<D: Factorizer>(domain: &D, task: &Task) -> Result<Option<Factors<D>>> {
    let context = task.context;
    let Some((unfolded, basis)) = unfold(task.f, task.support, context)? else { return Ok(None) };
    let parts = match domain.factor(Cow::Owned(unfolded), context) {
        Err(Error::Limit(_)) => return Ok(None),
        parts => parts?,
    };
    let fold = |part: &Poly| domain.normalize(inflate(part, &basis, context)?, context);
    // If two parts fold to more than a monomial, each has a smaller Newton polytope than f, so the recursion ends.
    let mut proper = 0;
    for (part, power) in parts.iter() {
        match fold(part) {
            Err(Error::Limit(_)) => return Ok(None),
            folded => proper += if support(&folded?, D::HAS_GENERATOR).len() > 1 { *power } else { 0 },
        }
    }
    if proper < 2 {
        return Ok(None);
    }
    context.explain(|| format!("the exponents unfold into {} variables, where it splits", basis.len() - 1));
    // Terms that cancel in the domain can leave a part with a monomial factor, which is none of f.
    let factor = |mut part: Poly| {
        part.lower(&support(&part, D::HAS_GENERATOR).valuations());
        domain.factor(Cow::Owned(part), context)
    };
    parts.refine(|part| factor(fold(&part)?)).map(Some)
}
