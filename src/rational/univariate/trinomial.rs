//! The trinomials xⁿ ± xᵐ ± 1 with coprime exponents, by Ljunggren's theorem: what is left of one after its roots of
//! unity are taken out is irreducible, or constant.
//!
//! Three roots of unity add up to zero only at equal angles. So at such a root xⁿ and xᵐ are sixth roots of unity, and
//! therefore x is one. It is not ±1, where the value is odd. Cost: a division by x² + x + 1 and one by x² − x + 1.

use dashu_int::IBig;

use super::inflate::common_step;
use crate::context::Context;
use crate::error::Result;

/// The factors of a squarefree `f` of degree 3 or more with a nonzero constant term, if it is such a trinomial.
pub(super) fn factors(f: &[IBig], context: &Context) -> Result<Option<Vec<Vec<IBig>>>> {
    let terms = || f.iter().filter(|c| !c.is_zero());
    if !terms().all(|c| c.is_one() || *c == IBig::NEG_ONE) || terms().count() != 3 || common_step(f) > 1 {
        return Ok(None);
    }
    let mut factors = Vec::new();
    let mut rest = f.to_vec();
    for middle in [IBig::ONE, IBig::NEG_ONE] {
        context.check()?;
        if let Some(quotient) = divide(&rest, &middle) {
            factors.push(vec![IBig::ONE, middle, IBig::ONE]);
            rest = quotient;
        }
    }
    factors.extend((rest.len() > 1).then_some(rest));
    Ok(Some(factors))
}

/// The quotient of `f` by x² + `middle`·x + 1, if it is exact.
fn divide(f: &[IBig], middle: &IBig) -> Option<Vec<IBig>> {
    let mut digits = f.to_vec();
    for k in (2..digits.len()).rev() {
        let top = digits[k].clone();
        digits[k - 1] -= middle * &top;
        digits[k - 2] -= top;
    }
    digits.iter().take(2).all(IBig::is_zero).then(|| digits.split_off(2))
}
