//! Operations on many ring elements at once.

use super::Ring;
use super::dense::Dense;
use crate::context::Context;
use crate::error::Result;

/// The monic polynomial with these roots. Cost: O(n²).
pub(crate) fn from_roots<R: Ring>(ring: &R, roots: &[R::Elem], context: &Context) -> Result<Dense<R>> {
    let mut f = vec![R::Elem::default(); roots.len() + 1];
    f[roots.len()] = ring.one();
    for (low, root) in (0..roots.len()).rev().zip(roots) {
        if low % 64 == 63 {
            context.check()?;
        }
        for i in low..roots.len() {
            f[i] = ring.sub(&f[i], &ring.mul(&f[i + 1], root));
        }
    }
    Ok(f)
}

/// The inverses of all the values, if they are units, for one inversion and three products each.
pub(crate) fn invert_all<R: Ring>(ring: &R, values: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let (mut product, mut inverses) = (ring.one(), Vec::with_capacity(values.len()));
    for value in values {
        let next = ring.mul(&product, value);
        inverses.push(std::mem::replace(&mut product, next));
    }
    let mut inverse = ring.invert(&product)?;
    for (before, value) in inverses.iter_mut().zip(values).rev() {
        *before = ring.mul(before, &inverse);
        inverse = ring.mul(&inverse, value);
    }
    Some(inverses)
}

/// The values of `f` at many points, which keeps the multiplier busy where one at a time would wait on it.
pub(crate) fn evaluate_all<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    points: &[R::Elem],
    context: &Context,
) -> Result<Vec<R::Elem>> {
    let mut values = vec![R::Elem::default(); points.len()];
    for (values, points) in values.chunks_mut(256).zip(points.chunks(256)) {
        context.check()?;
        for c in f.iter().rev() {
            values.iter_mut().zip(points).for_each(|(value, point)| *value = ring.add(&ring.mul(value, point), c));
        }
    }
    Ok(values)
}
