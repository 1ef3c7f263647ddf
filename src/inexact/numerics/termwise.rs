//! Products that are multiplied out term by term, so that small coefficients are as accurate as large ones.
//!
//! Factors come sorted, and neighbours have roots close together, whose product has huge coefficients that cancel later.
//! So every list is halved into its even and its odd places.

use super::model::Model;
use super::sparse::Sparse;
use super::{Complex, ONE};
use crate::context::Context;
use crate::error::Result;

pub(crate) fn product(model: &Model, context: &Context) -> Result<Sparse> {
    Ok(multiply(model.arity, &repeated(model), context)?.scaled(model.scale))
}

/// For each coefficient of the product, the sum of the sizes of the terms that the last multiplication adds up to it.
/// Its rounding error is in proportion to that.
pub(crate) fn bulk(model: &Model, context: &Context) -> Result<Sparse> {
    let sizes = |half: &[&Sparse]| Ok(multiply(model.arity, half, context)?.map(|_, c| Complex::from(c.norm())));
    let [even, odd]: [Result<Sparse>; 2] = halves(&repeated(model)).map(|half| sizes(&half));
    Ok(even?.times(&odd?, context)?.scaled(model.scale))
}

/// The product over each factor in turn. Cost: that of a product for each halving of the factors.
pub(crate) fn cofactors(model: &Model, context: &Context) -> Result<Vec<Sparse>> {
    let mut cofactors = vec![Sparse::new(model.arity); model.factors.len()];
    let copies = |k: usize| std::iter::repeat_n(&model.factors[k].0, model.factors[k].1 as usize);
    // Each entry is some of the factors, and the product of all the others.
    let mut pending = vec![(Vec::from_iter(0..cofactors.len()), Sparse::constant(model.arity, model.scale))];
    while let Some((places, others)) = pending.pop() {
        let with = |more: Vec<&Sparse>| others.times(&multiply(model.arity, &more, context)?, context);
        if let [only] = places[..] {
            cofactors[only] = with(copies(only).skip(1).collect())?;
        } else if !places.is_empty() {
            let [even, odd] = halves(&places);
            for (own, rest) in [(&even, &odd), (&odd, &even)] {
                pending.push((own.clone(), with(rest.iter().flat_map(|&k| copies(k)).collect())?));
            }
        }
    }
    Ok(cofactors)
}

/// Each factor as often as it counts.
fn repeated(model: &Model) -> Vec<&Sparse> {
    model.factors.iter().flat_map(|(g, power)| std::iter::repeat_n(g, *power as usize)).collect()
}

fn halves<T: Copy>(items: &[T]) -> [Vec<T>; 2] {
    [0, 1].map(|first| items.iter().copied().skip(first).step_by(2).collect())
}

fn multiply(arity: usize, factors: &[&Sparse], context: &Context) -> Result<Sparse> {
    match factors {
        [] => Ok(Sparse::constant(arity, ONE)),
        [only] => Ok((*only).clone()),
        _ => {
            let [even, odd] = halves(factors);
            multiply(arity, &even, context)?.times(&multiply(arity, &odd, context)?, context)
        }
    }
}
