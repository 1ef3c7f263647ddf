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
pub(crate) fn unfold(f: &Poly, context: &Context) -> Result<Option<(Poly, Vec<Vec<IBig>>)>> {
    let terms = f.len();
    if terms > MOST_TERMS {
        return Ok(None);
    }
    let (mut relations, mut sums) = (Lattice::default(), FxHashMap::default());
    for i in 0..terms {
        context.check()?;
        for j in 0..=i {
            // Two exponents are each below 2³¹.
            let sum: Vec<u32> = f.exponents(i).iter().zip(f.exponents(j)).map(|(a, b)| a + b).collect();
            let Some([k, l]) = sums.insert(sum, [i, j]) else { continue };
            let mut relation = vec![IBig::ZERO; terms];
            [(i, 1), (j, 1), (k, -1), (l, -1)].into_iter().for_each(|(term, sign)| relation[term] += sign);
            relations.insert(relation);
        }
    }
    // Each term that starts no relation gets a variable, and the relations give the others.
    let row_of = |term: usize| relations.rows().iter().find(|(pivot, _)| *pivot == term).map(|(_, row)| row);
    let free: Vec<usize> = (0..terms).filter(|&term| row_of(term).is_none()).collect();
    if !relations.is_unit() || relations.rank() == 0 {
        return Ok(None);
    }
    let exponent = |term: usize, own: usize| match row_of(term) {
        Some(row) => i32::try_from(&row[own]).ok().map(|entry| -i64::from(entry)),
        None => Some(i64::from(term == own)),
    };
    let exponents = (0..terms).flat_map(|term| free.iter().map(move |&own| exponent(term, own)));
    let Some(exponents) = exponents.collect::<Option<Vec<i64>>>() else { return Ok(None) };
    if exponents.iter().any(|e| e.unsigned_abs() >= (HUGE_DEGREE / 2).into()) {
        return Ok(None);
    }
    let unfolded = Poly::from_laurent(free.len(), &exponents, f.coefficients().to_vec())?;
    let basis: Vec<Vec<IBig>> = free.iter().map(|&own| f.exponents(own).iter().map(|&e| e.into()).collect()).collect();
    Ok(Some((unfolded, basis)))
}
