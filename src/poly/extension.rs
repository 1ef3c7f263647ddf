//! Polynomials over ℤ[a], for a root a of a monic polynomial. The generator a is their last variable.
//!
//! Nothing here reduces the powers of a, so the same functions read and write the rows of a polynomial over ℤ[y].

use dashu_int::IBig;

use super::Poly;
use crate::cast::Narrow;

/// The coefficients of `g`, each with the exponents of the other variables.
pub(crate) fn elements(g: &Poly) -> impl Iterator<Item = (&[u32], Vec<IBig>)> {
    let arity = g.arity() - 1;
    let mut terms = g.terms().peekable();
    std::iter::from_fn(move || {
        let first = terms.peek()?.0;
        let mut element = vec![IBig::ZERO; first[arity] as usize + 1];
        while let Some((all, c)) = terms.next_if(|(all, _)| all[..arity] == first[..arity]) {
            element[all[arity] as usize] = c.clone();
        }
        Some((&first[..arity], element))
    })
}

/// Appends a term with this `element` as its coefficient to `g`.
pub(crate) fn push(g: &mut Poly, exponents: &[u32], element: Vec<IBig>) {
    let mut all = [exponents, &[0]].concat();
    for (power, c) in element.into_iter().enumerate().rev() {
        all[exponents.len()] = power.narrow();
        g.push(&all, c);
    }
}
