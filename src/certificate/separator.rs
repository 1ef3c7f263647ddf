//! Finds the weights of the separator rule, which shows that no proper subset of r modular factors is a true factor.
//!
//! Each modular factor g gets a value modulo P: a weighted sum of the first coefficients of f·g′/g. The values of a
//! true factor add up to nearly 0. So it is enough that every value is near P/r, and that is a closest vector problem:
//! among the integer combinations of a few random weightings, modulo P, find one near (P/r, …, P/r). If f is
//! irreducible, the only relation among the values is that they add up to nearly 0, and the combinations fill the rest
//! of the space. Cost: one Hensel lifting, and one lattice of dimension r plus the number of weightings.

use dashu_base::{Abs, RemEuclid};
use dashu_int::IBig;

use super::witness::Separator;
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::integer::bits;
use crate::lifting::adic::{Adic, Lifting};
use crate::logarithm::log2;
use crate::modular::{self, Digits, Small, dense};
use crate::{lattice, limits};

/// With more modular factors, doubles no longer reduce the lattice.
const MOST_FACTORS: usize = 300;

/// The coefficients that get weights at first. After each failure there are four times as many.
const FIRST_COEFFICIENTS: usize = 32;

/// The most random weightings, and their largest entry.
const MOST_WEIGHTINGS: usize = 24;
const ENTRY_SIZE: u64 = 64;

/// Each dimension of a lattice makes the vector that is found longer than the closest one by about so many bits.
const LOSS_PER_DIMENSION: f64 = 0.03;

/// Each attempt has half as many bits again as the last.
const ATTEMPTS: usize = 5;

/// For an irreducible `f` that is squarefree modulo the prime of `field`, which divides neither end coefficient.
pub(super) fn find(f: &[IBig], field: Small, context: &Context) -> Result<Option<Separator>> {
    let Some(image) = dense::monic_image(&field, f) else { return Ok(None) };
    let factors = modular::factor::factor(&field, &image, context)?;
    let (count, degree) = (factors.len(), f.len() - 1);
    if count > MOST_FACTORS {
        return Ok(None);
    }
    // A lifting takes factors with the constant term one, which the reverses of monic ones are.
    let reverse: Vec<IBig> = f.iter().rev().cloned().collect();
    let mut lifting = Lifting::new(factors.into_iter().map(|g| Digits::new(g).reversed()).collect());
    let adic = Adic { field, context };
    let bound_per_weight = f.iter().map(Abs::abs).sum::<IBig>() * degree;

    let weightings = MOST_WEIGHTINGS.min(1 + count / 2);
    let dimension = (count - 1 + weightings) as f64;
    let margin = log2(count as f64) + LOSS_PER_DIMENSION * dimension + 3.0;
    let mut resolution = cast::count(margin * dimension / weightings as f64);
    let mut length = FIRST_COEFFICIENTS.min(degree);
    let mut random = context.random(0);
    for _ in 0..ATTEMPTS {
        let spread = (ENTRY_SIZE.narrow::<usize>() * weightings * length).ilog2() as usize;
        let modulus_bits = bits(&bound_per_weight) + resolution + spread + 2;
        let power = cast::count(modulus_bits as f64 / log2(field.prime() as f64)) + 1;
        lifting.raise(&adic, &reverse, power)?;
        let modulus = IBig::from(field.prime()).pow(power);
        let table = first_coefficients(&adic, &reverse[..length], &lifting)?;
        let weights = centring_weights(&table, &modulus, weightings, resolution, &mut random, context)?;
        if separates(&table, &weights, &bound_per_weight, &modulus) {
            let monic = |g: &Digits| {
                let coefficients = g.to_integers(&field, context)?.into_iter().rev();
                Ok(coefficients.map(|c| c.rem_euclid(&modulus).into()).collect())
            };
            let factors = lifting.factors.iter().map(monic).collect::<Result<_>>()?;
            return Ok(Some(Separator { prime: field.prime(), power, factors, weights }));
        }
        resolution += resolution / 2;
        length = degree.min(4 * length);
    }
    Ok(None)
}

/// For each modular factor g, as many coefficients of f·g′/g from the top down as `top` has of f.
fn first_coefficients(adic: &Adic, top: &[IBig], lifting: &Lifting) -> Result<Vec<Vec<IBig>>> {
    let (length, precision) = (top.len(), lifting.precision());
    limits::check_memory(8.0 * cast::product([lifting.factors.len(), length, precision]), "a certificate")?;
    let top = adic.convert(top, precision)?;
    let row = |g: &Digits| {
        let reciprocal = adic.reciprocal(g, length, precision, None)?;
        let ratio = adic.times(&adic.derivative(g, precision), &reciprocal, 0..length, precision)?;
        adic.times(&top, &ratio, 0..length, precision)?.to_integers(&adic.field, adic.context)
    };
    lifting.factors.iter().map(row).collect()
}

/// Weights that bring the value of each row of the `table` near the `modulus` over the number of rows. The lattice sees
/// only the first `resolution` bits of a value's ratio to the modulus.
fn centring_weights(
    table: &[Vec<IBig>],
    modulus: &IBig,
    weightings: usize,
    resolution: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<IBig>> {
    let (count, length) = (table.len(), table[0].len());
    let mut draw = |_| (0..length).map(|_| random.nonzero(ENTRY_SIZE).into()).collect();
    let weightings: Vec<Vec<IBig>> = (0..weightings).map(&mut draw).collect();
    let one = IBig::ONE << resolution;
    // The columns: how often each weighting is taken, and then the value of each factor.
    let mut basis = vec![vec![IBig::ZERO; weightings.len() + count]; weightings.len() + count];
    for (place, row) in basis.iter_mut().enumerate() {
        context.check()?;
        let Some(weighting) = weightings.get(place) else {
            row[place] = one.clone();
            continue;
        };
        row[place] = IBig::ONE;
        for (entry, coefficients) in row[weightings.len()..].iter_mut().zip(table) {
            *entry = ((value(coefficients, weighting, modulus) << resolution) + (modulus >> 1)) / modulus;
        }
    }
    let mut target = vec![IBig::ZERO; weightings.len()];
    target.resize(basis.len(), one / count);
    let near = lattice::near_vector(basis, &target, context)?;
    let weight = |k: usize| near.iter().zip(&weightings).map(|(times, weighting)| times * &weighting[k]).sum();
    Ok((0..length).map(weight).collect())
}

fn value(coefficients: &[IBig], weights: &[IBig], modulus: &IBig) -> IBig {
    coefficients.iter().zip(weights).map(|(c, weight)| c * weight).sum::<IBig>().rem_euclid(modulus).into()
}

/// The checker's own two conditions.
fn separates(table: &[Vec<IBig>], weights: &[IBig], bound_per_weight: &IBig, modulus: &IBig) -> bool {
    let bound = bound_per_weight * weights.iter().map(Abs::abs).sum::<IBig>();
    let values: Vec<IBig> = table.iter().map(|row| value(row, weights, modulus)).collect();
    let least = values.iter().min().unwrap_or(&bound);
    *least > bound && values.iter().sum::<IBig>() - least < modulus - &bound
}
