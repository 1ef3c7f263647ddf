//! Unfolds a polynomial of few terms and high degrees by the sums that its exponents have in common.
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

/// A polynomial that the `basis` [inflates](super::inflate) to a given one, with its exponents times the `scale`.
pub(crate) struct Unfolding {
    pub poly: Poly,
    pub basis: Vec<Vec<IBig>>,
    pub scale: u32,
}

/// The unfolded form of `f`, unless an exponent passes `most`. The work grows as the fourth power of the terms.
///
/// The `support` has the monomials of `f` in its first variables. Any others are carried along.
pub(crate) fn unfold(f: &Poly, support: &Poly, most: u32, context: &Context) -> Result<Option<Unfolding>> {
    let relations = relations(support, context)?;
    let index: IBig = relations.rows().iter().map(|(pivot, row)| &row[*pivot]).product();
    let Some(scale) = u32::try_from(index).ok().filter(|&scale| scale <= most && relations.rank() > 0) else {
        return Ok(None);
    };
    // Each monomial that starts no relation gets a variable, and the relations give the others.
    let is_free = |&monomial: &usize| relations.rows().iter().all(|(pivot, _)| *pivot != monomial);
    let free: Vec<usize> = (0..support.len()).filter(is_free).collect();
    let columns = free.iter().map(|&variable| solve(&relations, variable, scale, most));
    let Some(columns) = columns.collect::<Option<Vec<Vec<i64>>>>() else { return Ok(None) };
    let mut exponents = Vec::new();
    let mut monomial = 0;
    for (old, _) in f.terms() {
        let (own, carried) = old.split_at(support.arity());
        monomial += usize::from(own != support.exponents(monomial));
        exponents.extend(columns.iter().map(|column| column[monomial]));
        exponents.extend(carried.iter().map(|&e| i64::from(e)));
    }
    let poly = Poly::from_laurent(exponents.len() / f.len(), &exponents, f.coefficients().to_vec())?;
    let basis = free.iter().map(|&monomial| support.exponents(monomial).iter().map(|&e| e.into()).collect()).collect();
    Ok(Some(Unfolding { poly, basis, scale }))
}

/// The exponent in each monomial of the variable of a `free` one, unless one passes `most`. In that monomial itself it
/// is the `scale`, which is the product of the first entries of the `relations` and so makes every division exact.
fn solve(relations: &Lattice, free: usize, scale: u32, most: u32) -> Option<Vec<i64>> {
    let mut exponents = vec![0; relations.rows()[0].1.len()];
    exponents[free] = scale.into();
    for (pivot, row) in relations.rows().iter().rev() {
        let known = row.iter().zip(&exponents).filter(|(times, _)| !times.is_zero());
        let sum: IBig = known.map(|(times, &e)| times * e).sum();
        exponents[*pivot] = i64::try_from(-sum / &row[*pivot]).ok().filter(|e| e.unsigned_abs() <= most.into())?;
    }
    Some(exponents)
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
