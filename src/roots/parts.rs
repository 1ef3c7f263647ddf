//! From a product to squarefree polynomials in one variable that share no root. Nothing is factored any further.

use dashu_int::IBig;

use crate::Product;
use crate::approx::Horner;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolation::ROOT_BYTES;
use crate::limits;
use crate::poly::Poly;
use crate::poly::gaussian::Gaussian;

/// The most terms in a cofactor. The product with it is tried at the cost of so many passes over a part.
const COFACTOR_TERMS: usize = 64;
/// A part of lower degree has cheap values as it is.
const LONG_PART: usize = 512;

/// A part and the multiplicity of its roots.
pub(super) type Part = (Gaussian, u64);

/// Each part is real or has no real root, and only x itself has the root 0.
pub(super) fn of(input: &Product, unit: Option<&str>, context: &Context) -> Result<Vec<Part>> {
    let unit = unit.and_then(|name| input.variables.iter().position(|variable| variable == name));
    let variable = only_variable(input, unit)?;
    if input.constant.is_zero() {
        return Err(everywhere());
    }
    let mut parts: Vec<Part> = Vec::new();
    for (piece, power) in input.pieces.iter().filter(|piece| piece.1 > 0) {
        let (f, zeros) = dense(piece, variable, unit)?.ok_or_else(everywhere)?;
        let origin = (zeros > 0).then(|| (Gaussian::real(vec![IBig::ZERO, IBig::ONE]), zeros));
        // The parts of one real piece are coprime already.
        let coprime_from = if f.is_real() { parts.len() } else { usize::MAX };
        for (mut new, times) in f.squarefree(context)?.into_iter().chain(origin) {
            let times = times.checked_mul(*power).ok_or_else(limits::too_often)?;
            for index in 0..parts.len().min(coprime_from) {
                context.check()?;
                if parts[index].0.degree() == 0 || new.degree() == 0 {
                    continue;
                }
                let (common, [old, rest]) = parts[index].0.gcd(&new, context)?;
                if common.degree() > 0 {
                    parts.push((common, parts[index].1.checked_add(times).ok_or_else(limits::too_often)?));
                    (parts[index].0, new) = (old, rest);
                }
            }
            parts.push((new, times));
        }
        parts.retain(|part| part.0.degree() > 0);
    }
    let mut split = Vec::new();
    for (part, times) in parts {
        split.extend(part.split_real(context)?.into_iter().filter(|part| part.degree() > 0).map(|part| (part, times)));
    }
    Ok(split)
}

/// A short product of the other `parts`, which the one at `index` may have lost when it was split off a sparse piece.
/// Each counts as often as its multiplicity holds that one's.
pub(super) fn cofactor(parts: &[Part], index: usize, context: &Context) -> Result<Option<Horner>> {
    let (own, multiplicity) = &parts[index];
    if own.degree() < LONG_PART {
        return Ok(None);
    }
    let mut product = Horner::real(&[IBig::ONE]);
    for (other, times) in parts[..index].iter().chain(&parts[index + 1..]) {
        let factor = Horner::gaussian(&other.re, &other.im);
        if !(2..=COFACTOR_TERMS).contains(&factor.terms().len()) {
            continue;
        }
        for _ in 0..times / multiplicity {
            let next = product.times(&factor, context)?;
            if next.terms().len() > COFACTOR_TERMS {
                break;
            }
            product = next;
        }
    }
    Ok((product.degree() > 0).then_some(product))
}

/// A piece without the power of the variable that divides it, and that power; none for zero.
fn dense(piece: &Poly, variable: Option<usize>, unit: Option<usize>) -> Result<Option<(Gaussian, u64)>> {
    let power = |exponents: &[u32], of: Option<usize>| of.map_or(0, |index| exponents[index] as usize);
    let powers = || piece.terms().map(|(exponents, _)| power(exponents, variable));
    let (Some(lowest), Some(highest)) = (powers().min(), powers().max()) else { return Ok(None) };
    let length = highest - lowest + 1;
    limits::check_memory(length as f64 * ROOT_BYTES as f64, "the search for the roots")?;
    let mut parts = [vec![IBig::ZERO; length], vec![IBig::ZERO; if unit.is_some() { length } else { 0 }]];
    for (exponents, c) in piece.terms() {
        let turns = power(exponents, unit);
        parts[turns % 2][power(exponents, variable) - lowest] += if turns % 4 < 2 { c.clone() } else { -c };
    }
    let is_zero = |k: usize| parts.iter().all(|part| part.get(k).is_none_or(IBig::is_zero));
    let Some(zeros) = (0..length).find(|&k| !is_zero(k)) else { return Ok(None) };
    let [re, im] = parts.map(|part| part.into_iter().skip(zeros).collect());
    Ok(Some((Gaussian::new(re, im), (lowest + zeros) as u64)))
}

/// The index of the variable that occurs besides the imaginary `unit`, if at most one does.
fn only_variable(input: &Product, unit: Option<usize>) -> Result<Option<usize>> {
    let occurs = input.occurrences();
    in_one_variable(&input.variables, (0..occurs.len()).filter(|&index| occurs[index] && Some(index) != unit))
}

pub(crate) fn everywhere() -> Error {
    Error::input("every number is a root of the zero polynomial")
}

/// The index of the only one of the `variables` that is `used`, if at most one is.
pub(crate) fn in_one_variable(variables: &[String], mut used: impl Iterator<Item = usize>) -> Result<Option<usize>> {
    match (used.next(), used.next()) {
        (Some(first), Some(second)) => {
            let [first, second] = [first, second].map(|index| variables[index].as_str());
            let advice = if ["i", "j"].iter().any(|name| [first, second].contains(name)) {
                "; the imaginary unit is written I"
            } else {
                ""
            };
            Err(Error::input(format!(
                "roots are found in one variable only, but this polynomial has both {first} and {second}{advice}"
            )))
        }
        (only, _) => Ok(only),
    }
}
