//! Unfolds a polynomial of few terms and huge degrees by the sums that its exponents have in common.
//!
//! In a product, the exponents satisfy relations such as (a + c) + (b + d) = (a + d) + (b + c). Exponents that satisfy
//! those and no others are small, in more variables, and the polynomial is the image of that one under a substitution
//! of monomials. So its factors give a splitting, though they prove nothing.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Lattice;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// The work grows as the fourth power of the terms.
const MOST_TERMS: usize = 160;
/// Unfolding is tried from this degree on, and is of use only if it leaves lower ones.
pub(crate) const HUGE_DEGREE: u32 = 2000;

/// The unfolded form of `f`, and the basis that [inflates](super::inflate) it again.
///
/// The `support` has the monomials of `f` in its first variables. Any others are carried along.
pub(crate) fn unfold(f: &Poly, support: &Poly, context: &Context) -> Result<Option<(Poly, Vec<Vec<IBig>>)>> {
    if support.len() > MOST_TERMS {
        return Ok(None);
    }
    let relations = relations(support, context)?;
    if !relations.is_unit() || relations.rank() == 0 {
        return Ok(None);
    }
    // Each monomial that starts no relation gets a variable, and the relations give the others.
    let row_of = |monomial: usize| relations.rows().iter().find(|(pivot, _)| *pivot == monomial).map(|(_, row)| row);
    let free: Vec<usize> = (0..support.len()).filter(|&monomial| row_of(monomial).is_none()).collect();
    let mut exponents = Vec::new();
    let mut monomial = 0;
    for (old, _) in f.terms() {
        let (own, carried) = old.split_at(support.arity());
        monomial += usize::from(own != support.exponents(monomial));
        for &variable in &free {
            let exponent = match row_of(monomial) {
                Some(row) => i64::try_from(-&row[variable]).unwrap_or(i64::MAX),
                None => i64::from(monomial == variable),
            };
            if exponent.unsigned_abs() >= (HUGE_DEGREE / 2).into() {
                return Ok(None);
            }
            exponents.push(exponent);
        }
        exponents.extend(carried.iter().map(|&e| i64::from(e)));
    }
    let unfolded = Poly::from_laurent(exponents.len() / f.len(), &exponents, f.coefficients().to_vec())?;
    let basis = free.iter().map(|&monomial| support.exponents(monomial).iter().map(|&e| e.into()).collect()).collect();
    Ok(Some((unfolded, basis)))
}

/// The lattice of the relations e + f = g + h among the exponents, with a column for each term.
fn relations(support: &Poly, context: &Context) -> Result<Lattice> {
    let mut relations = Lattice::default();
    let mut sums = FxHashMap::default();
    for i in 0..support.len() {
        context.check()?;
        for j in 0..=i {
            // Two exponents are each below 2³¹.
            let sum: Vec<u32> = support.exponents(i).iter().zip(support.exponents(j)).map(|(a, b)| a + b).collect();
            let Some([k, l]) = sums.insert(sum, [i, j]) else { continue };
            let mut relation = vec![IBig::ZERO; support.len()];
            [(i, 1), (j, 1), (k, -1), (l, -1)].into_iter().for_each(|(term, sign)| relation[term] += sign);
            relations.insert(relation);
        }
    }
    Ok(relations)
}
