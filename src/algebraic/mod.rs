//! Factors over a number field. `docs/fields.md` has the method and the proof.
//!
//! A polynomial over the field is one over the integers whose last variable is θ. It is in *normal form* if it is
//! primitive and its leading coefficient is a positive integer, so that it stands for a monic one.

mod dense;
mod embedding;
mod recombine;
mod sparse;
mod tower;

use std::borrow::Cow;

pub(crate) use crate::field::{Field, Number, is_rational};
pub(crate) use tower::{Basis, Tower};

use self::dense::Dense;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, extension};
use crate::{complex, integer, limits, rational};

/// The irreducible factors of a nonzero polynomial, in normal form. One may be there more than once.
pub(crate) fn factors(field: &Field, f: Poly, context: &Context) -> Result<Vec<(Poly, u64)>> {
    let (arity, mut found) = (f.arity(), Vec::new());
    // What splits with θ as one more variable, splits over the field.
    for (part, power) in rational::factors_of(Cow::Owned(f.primitive()), context)?.into_powers() {
        let part = part.into_poly().primitive();
        let degrees = part.degrees();
        let used: Vec<usize> = (0..arity - 1).filter(|&i| degrees[i] > 0).collect();
        if used.is_empty() {
            continue;
        }
        if is_rational(&part) && (field.degree() == 1 || complex::stays_whole(&part, context)?) {
            found.push((part, power));
            continue;
        }
        let places = [&used[..], &[arity - 1]].concat();
        let split = of_part(field, &part.select(&places), context)?;
        found.extend(split.into_iter().map(|(g, times)| (g.embed(arity, &places), times * power)));
    }
    Ok(found)
}

/// The factors of a polynomial that is irreducible with θ as a variable, and in which all the others occur.
fn of_part(field: &Field, f: &Poly, context: &Context) -> Result<Vec<(Poly, u64)>> {
    if f.arity() > 2 {
        return sparse::factors(field, f, context);
    }
    let degree = f.exponents(0)[0] as usize;
    limits::check_memory(200.0 * degree as f64, "a dense polynomial")?;
    let mut dense = vec![Vec::new(); degree + 1];
    extension::elements(f).for_each(|(exponents, element)| dense[exponents[0] as usize] = element);
    // The field of a root of a factor of degree m holds that of f, so its degree divides m times that of the field.
    let step =
        if is_rational(f) { degree / integer::gcd(degree as u64, field.degree() as u64).narrow::<usize>() } else { 1 };
    let sparse = |(g, power): (Dense, u64)| {
        let mut sparse = Poly::zero(2);
        g.into_iter().enumerate().rev().for_each(|(k, element)| extension::push(&mut sparse, &[k.narrow()], element));
        (sparse, power)
    };
    Ok(in_one_variable(field, dense, step, context)?.into_iter().map(sparse).collect())
}

/// The factors of `f`, which has a nonzero constant term. Their degrees are known to be multiples of `step`.
fn in_one_variable(field: &Field, f: Dense, step: usize, context: &Context) -> Result<Vec<(Dense, u64)>> {
    let mut found = Vec::new();
    for (part, power) in dense::squarefree(field, f, context)? {
        found.extend(recombine::factors(field, &part, step, context)?.into_iter().map(|g| (g, power)));
    }
    Ok(found)
}

fn normal(field: &Field, f: &Poly, context: &Context) -> Result<Poly> {
    let (exponents, mut elements): (Vec<&[u32]>, Dense) = extension::elements(f).unzip();
    elements.reverse();
    let mut normal = Poly::zero(f.arity());
    for (exponents, element) in exponents.into_iter().zip(dense::normal(field, &elements, context)?.into_iter().rev()) {
        extension::push(&mut normal, exponents, element);
    }
    Ok(normal)
}
