//! A proof that takes one pass over the terms, for polynomials in so many variables that no fibre is cheap.
//!
//! Let f = a·x + b, where x occurs in neither a nor b. In any split of f one factor is free of x, and so divides both.
//! If either is a monomial and no variable divides f, that factor is a constant.

use super::{Prime, factors};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{MANY_VARIABLES, Poly};
use crate::proof::{Evidence, Factors, Irreducible};

/// No variable divides it, and in some variable it has degree 1 and a monomial for a coefficient.
struct Linear(Poly);

impl Evidence<Prime> for Linear {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The same as [`factors`], and much sooner for a sum of many names or of their inverses.
pub(crate) fn factors_unless_linear(prime: &Prime, f: Poly, context: &Context) -> Result<Factors<Prime>> {
    if f.arity() >= MANY_VARIABLES && is_linear(&f) {
        return Ok(Irreducible::new(Linear(f)).into());
    }
    factors(prime, f, context)
}

fn is_linear(f: &Poly) -> bool {
    // For each variable, the terms that it occurs in.
    let mut counts = vec![0; f.arity()];
    for (exponents, _) in f.terms() {
        counts.iter_mut().zip(exponents).for_each(|(count, &exponent)| *count += usize::from(exponent > 0));
    }
    let has_monomial = |count: usize| count == 1 || count + 1 == f.len();
    !counts.contains(&f.len())
        && f.degrees().into_iter().zip(counts).any(|(degree, count)| degree == 1 && has_monomial(count))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::tests::read;

    #[test]
    fn the_proof_needs_degree_1_a_monomial_coefficient_and_no_monomial_factor() {
        for text in ["x + y^2 + z^2", "x*y + y*z + z*x", "x*y^2 + x*z^2 + x + y^3"] {
            assert!(is_linear(&read("xyz", text)), "{text}");
        }
        for text in ["x^2 - y^2", "(x + y)*(z + 1)", "z^2*(x + y)", "x", "x*y", "1", "(x + y^2)*(y^2 + z^2)"] {
            assert!(!is_linear(&read("xyz", text)), "{text}");
        }
    }
}
