//! The roots of a polynomial that is written out densely.
//!
//! They are checked as factors are: their linear polynomials, with cofactors that are prime to x^p − x, must multiply
//! back exactly. Modulo 2, the multiplicity of the one nonzero root comes from exact divisions.

use dashu_int::IBig;

use super::Roots;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::finite::{Prime, univariate};
use crate::journal::Tool;
use crate::limits;
use crate::modular::Ring;
use crate::poly::Poly;

/// The coefficients between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 20;

/// The roots of a monic `f` of positive degree, of which 0 is no root. One may be there more than once.
pub(super) fn roots(prime: &Prime, f: Poly, context: &Context) -> Result<Roots> {
    if prime.small == Some(2) {
        return Ok(vec![(IBig::ONE, multiplicity_of_one(&f, context)?)]);
    }
    context.used(Tool::RootGcd);
    accept(prime, &f, &univariate::separate_roots(prime, &f, context)?, context)
}

/// The roots of the linear `pieces`. All the pieces must multiply to `f`, of which 0 is no root.
fn accept(prime: &Prime, f: &Poly, pieces: &[(Poly, u64)], context: &Context) -> Result<Roots> {
    let powers: Vec<(&Poly, u64)> = pieces.iter().map(|(g, power)| (g, *power)).collect();
    if prime.product_within(f, &powers, context)?.as_ref() != Some(f) {
        return Err(Error::Internal("the roots do not multiply back"));
    }
    let linear = pieces.iter().filter(|(g, _)| g.exponents(0) == [1]);
    Ok(linear.map(|(g, power)| (prime.ring.neg(&g.coefficients()[1]), *power)).collect())
}

/// How often x + 1 divides `f` modulo 2. This is Games and Chan's method, which takes linear time.
///
/// For h a power of two, low + xʰ·high is (low + high) + (x + 1)ʰ·high. If `low` and `high` have degrees below h, either
/// their sum is zero and `high` is the quotient by (x + 1)ʰ, or the sum has the same multiplicity as the whole.
fn multiplicity_of_one(f: &Poly, context: &Context) -> Result<u64> {
    if f.len() % 2 == 1 {
        return Ok(0);
    }
    limits::check_memory(f.total_degree() as f64, "a dense polynomial")?;
    let mut coefficients = vec![false; f.exponents(0)[0] as usize + 1];
    f.terms().for_each(|(exponents, _)| coefficients[exponents[0] as usize] = true);
    let mut multiplicity = 0;
    let mut rest = &mut coefficients[..];
    while rest.len() > 1 {
        let (low, high) = rest.split_at_mut(rest.len().next_power_of_two() / 2);
        for (low, high) in low.chunks_mut(CHECK_INTERVAL).zip(high.chunks(CHECK_INTERVAL)) {
            context.check()?;
            low.iter_mut().zip(high).for_each(|(low, high)| *low ^= high);
        }
        let is_exact = !low.contains(&true);
        multiplicity += if is_exact { low.len() as u64 } else { 0 };
        rest = if is_exact { high } else { low };
    }
    Ok(multiplicity)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::tests::{prime, read};

    #[test]
    fn a_wrong_root_or_multiplicity_is_refused() {
        let prime = prime(7);
        let monic = |text: &str| prime.monic(&read("x", text)).1;
        let accepted = |pieces: &[(&str, u64)]| {
            let pieces: Vec<_> = pieces.iter().map(|&(text, power)| (monic(text), power)).collect();
            accept(&prime, &monic("(x - 2)^8*(x^2 + 1)"), &pieces, &Context::default())
        };
        assert_eq!(accepted(&[("x - 2", 8), ("x^2 + 1", 1)]), Ok(vec![(2.into(), 8)]));
        for wrong in [&[("x - 3", 8), ("x^2 + 1", 1)][..], &[("x - 2", 7), ("x^2 + 1", 1)], &[("x - 2", 8)], &[]] {
            assert!(matches!(accepted(wrong), Err(Error::Internal(_))), "{wrong:?}");
        }
    }

    #[test]
    fn every_multiplicity_of_one_is_found_modulo_2() {
        let two = prime(2);
        for multiplicity in 0..40 {
            for cofactor in ["1", "(x^2 + x + 1)", "(x^70 + x^2 + 1)"] {
                let f = two.monic(&read("x", &format!("(x + 1)^{multiplicity}*{cofactor}"))).1;
                assert_eq!(multiplicity_of_one(&f, &Context::default()), Ok(multiplicity));
            }
        }
    }
}
