//! Factors in one variable, in the prime field itself.

use super::working::{Job, in_prime_field, integers};
use super::{Powers, Prime, binary, inflation, squarefree};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::modular::dense::{self, Dense};
use crate::modular::{Finite, factor};
use crate::poly::Poly;
use crate::proof::{Evidence, Factors, Irreducible};
use crate::{limits, polytope};

/// A product of dense polynomials takes up to this many times their room.
const ROOM: f64 = 128.0;
/// Below this degree the steps of a deflation cost more than they save.
const DEFLATED_DEGREE: u32 = 64;

/// A polynomial whose factors all have its own degree, as the gcds with x^(p^d) − x have shown.
struct OfOneDegree(Poly);

impl Evidence<Prime> for OfOneDegree {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The factors of a monic `f` of positive degree.
pub(super) fn factors(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    let stride = if f.exponents(0)[0] < DEFLATED_DEGREE { 1 } else { separable_stride(prime, f) };
    if stride == 1 {
        return dense_factors(prime, f, context);
    }
    context.used(Tool::Substitution);
    context.explain(|| format!("the exponents are multiples of {stride}: they are deflated"));
    let deflated = f.clone().map_exponents(1, |old, new| new[0] = old[0] / stride);
    inflation::factors(prime, dense_factors(prime, &deflated, context)?, stride, context)
}

/// The greatest divisor of all the exponents that the prime does not divide; but 1 if x divides `f`, as it may a fibre.
fn separable_stride(prime: &Prime, f: &Poly) -> u32 {
    if f.exponents(f.len() - 1)[0] > 0 {
        return 1;
    }
    let mut stride = polytope::stride(f, 0);
    while let Some(p) = prime.small.filter(|&p| stride.is_multiple_of(p)) {
        stride /= p;
    }
    stride
}

/// The same as [`factors`], with no look at the exponents.
pub(super) fn dense_factors(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    if f.exponents(0)[0] > 1 {
        context.used(Tool::FiniteDegrees);
    }
    let found = match prime.small {
        Some(2) => binary::factors(f, context)?,
        _ => in_prime_field(prime, Separation { f, goal: Goal::Factors, context }, context)?,
    };
    let powers = found.into_iter().map(|(g, power)| (Irreducible::new(OfOneDegree(g)), power)).collect();
    Factors::checked(prime, f, powers, context)
}

/// Linear polynomials, and others without roots, whose powers should multiply to the monic `f`. The prime is odd.
pub(super) fn separate_roots(prime: &Prime, f: &Poly, context: &Context) -> Result<Powers> {
    in_prime_field(prime, Separation { f, goal: Goal::Roots, context }, context)
}

/// How far each squarefree part is split.
enum Goal {
    Factors,
    Roots,
}

/// Splits a monic polynomial by multiplicity, and then each part as far as the goal.
struct Separation<'a> {
    f: &'a Poly,
    goal: Goal,
    context: &'a Context,
}

impl Job for Separation<'_> {
    /// One polynomial may be there more than once.
    type Output = Powers;

    const IS_SMALL: bool = true;

    fn run<R: Finite>(self, field: &R) -> Result<Powers> {
        let Self { f, goal, context } = self;
        limits::check_memory(ROOM * size_of::<R::Elem>() as f64 * f.total_degree() as f64, "a dense polynomial")?;
        let mut found = Vec::new();
        // What is left to split is this power of the rest.
        let mut power = 1;
        let mut rest = dense::reduce(field, &f.to_dense(0)?);
        loop {
            let (parts, inseparable) = squarefree::decompose(field, &rest, context)?;
            for (part, multiplicity) in &parts {
                let pieces = match goal {
                    Goal::Factors => factor::factor(field, part, context)?,
                    Goal::Roots => linear_factors_and_rest(field, part, context)?,
                };
                for piece in &pieces {
                    found.push((Poly::from_dense(1, 0, integers(field, piece)?), multiplicity * power));
                }
            }
            if inseparable.len() == 1 {
                return Ok(found);
            }
            let p = usize::try_from(field.order()).map_err(|_| Error::Internal("a derivative is zero"))?;
            rest = inseparable.iter().step_by(p).cloned().collect();
            power *= p as u64;
        }
    }
}

/// The linear factors of a monic squarefree `f`, which are those of x^p − x, and the quotient by them unless it is 1.
fn linear_factors_and_rest<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<Vec<Dense<R>>> {
    let mut pieces = Vec::new();
    for root in &factor::roots(field, f, context)? {
        pieces.push(vec![field.neg(root), field.one()]);
    }
    if pieces.len() + 1 < f.len() {
        pieces.push(dense::quotient(field, f, &dense::product(field, &pieces, context)?));
    }
    Ok(pieces)
}
