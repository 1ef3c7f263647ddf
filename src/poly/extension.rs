//! Polynomials over ℤ[a], for a root a of a monic polynomial. The generator a is their last variable.

use dashu_int::IBig;

use super::Poly;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{self, Word, dense};

/// Reduces `element`, a polynomial in a, to the degree of the field.
pub(crate) fn reduce(field: &[IBig], mut element: Vec<IBig>) -> Vec<IBig> {
    let degree = field.len() - 1;
    while element.len() > degree
        && let Some(top) = element.pop()
    {
        let low = element.len() - degree;
        let terms = element[low..].iter_mut().zip(field).filter(|(_, m)| !m.is_zero() && !top.is_zero());
        terms.for_each(|(c, m)| *c -= &top * m);
    }
    element.resize(degree, IBig::ZERO);
    element
}

/// The coefficients of `g`, each with the exponents of the other variables.
pub(crate) fn elements(g: &Poly) -> impl Iterator<Item = (&[u32], Vec<IBig>)> {
    let (arity, mut terms) = (g.arity() - 1, g.terms().peekable());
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

/// The degree-one primes of a field, one for each prime field that has any: the field, and what a is in it.
pub(crate) fn places<'a>(
    field: &'a [IBig],
    primes: impl Iterator<Item = Word> + 'a,
    context: &'a Context,
) -> impl Iterator<Item = Result<(Word, u64)>> + 'a {
    primes.filter_map(move |prime| {
        let roots = modular::factor::roots(&prime, &dense::reduce(&prime, field), context);
        roots.map(|roots| Some((prime, roots.into_iter().min()?))).transpose()
    })
}
