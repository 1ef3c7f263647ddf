//! Chooses the rule for a polynomial in one variable. Those that read only its terms come first, since they hold at any
//! degree and are the easiest to check by hand.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::witness::Witness;
use super::{LOW_DEGREE, MOST_DEGREE, Route, degrees, first_of, inflation};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::modular::primes;
use crate::poly::Poly;
use crate::polytope::stride;
use crate::rational::univariate::{EISENSTEIN_PRIMES, cyclotomic, exact_root};

/// At a high degree, a content of up to so many bits is factored to find a prime for Dumas's criterion.
const FACTORED_BITS: usize = 44;

/// The checker finds the power of a prime in a coefficient by one division after another.
const MOST_VALUATION: u64 = 1 << 14;

/// For a primitive irreducible `f` of degree 2 or more, in one variable.
pub(super) fn prove(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    let routes: &[Route] = match f.exponents(0)[0] {
        ..=LOW_DEGREE => &[by_dumas, by_roots_of_unity, by_local_factors],
        _ => &[prove_from_terms, by_deflation, by_local_factors],
    };
    first_of(routes, f, context)
}

/// The rules that cost little at any degree.
pub(super) fn prove_from_terms(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    first_of(&[by_dumas, by_roots_of_unity, by_trinomial], f, context)
}

fn by_dumas(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    let coefficients = f.coefficients();
    // The prime divides every coefficient but that at one end.
    for rest in [&coefficients[1..], &coefficients[..f.len() - 1]] {
        let content = integer::content(rest);
        if content.is_one() {
            continue;
        }
        let candidates = match f.exponents(0)[0] > LOW_DEGREE && integer::bits(&content) <= FACTORED_BITS {
            true => primes::word_divisors(u64::try_from(&content).unwrap_or(1)),
            false => EISENSTEIN_PRIMES.into_iter().filter(|&prime| (&content % IBig::from(prime)).is_zero()).collect(),
        };
        for prime in candidates {
            if has_straight_polygon(f, prime, context)? {
                return Ok(Some(Witness::Dumas { prime }));
            }
        }
    }
    Ok(None)
}

fn has_straight_polygon(f: &Poly, prime: u64, context: &Context) -> Result<bool> {
    let prime = UBig::from(prime);
    let valuation = |c: &IBig| {
        context.check()?;
        Result::Ok(c.unsigned_abs().remove(&prime).map(|count| count as u64).filter(|&count| count < MOST_VALUATION))
    };
    let degree = u64::from(f.exponents(0)[0]);
    let Some(top) = valuation(&f.coefficients()[0])? else { return Ok(false) };
    let Some(bottom) = valuation(&f.coefficients()[f.len() - 1])? else { return Ok(false) };
    if integer::gcd(degree, top.abs_diff(bottom)) != 1 {
        return Ok(false);
    }
    for (exponents, c) in f.terms().skip(1).take(f.len() - 2) {
        let exponent = u64::from(exponents[0]);
        if valuation(c)?.is_none_or(|own| degree * own < (degree - exponent) * bottom + exponent * top) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// If Φₘ(s·xᵏ) is irreducible and s is a k-th power, it is the cyclotomic polynomial of order m·k.
fn by_roots_of_unity(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    let (degree, step) = (f.exponents(0)[0], stride(f, 0));
    let ends = [&f.coefficients()[0], &f.coefficients()[f.len() - 1]];
    let is_scaled = !ends.iter().all(|end| end.is_one());
    // Once it is deflated, a cyclotomic polynomial has too many terms for its degree to pass their cube.
    let is_too_sparse = (degree / step) as usize > f.len().saturating_pow(3);
    if is_scaled && degree <= LOW_DEGREE || is_too_sparse {
        return Ok(None);
    }
    let Some(above) = exact_root(ends[0], degree as usize, context)? else { return Ok(None) };
    let Some(below) = exact_root(ends[1], degree as usize, context)? else { return Ok(None) };
    let deflated = f.clone().map_exponents(1, |old, new| new[0] = old[0] / step).to_dense(0)?;
    Ok(cyclotomic::recognise(&deflated, context)?.map(|found| {
        let order = found.orders[0] as u64 * u64::from(step);
        Witness::Cyclotomic { order, scale: [above, below] }
    }))
}

fn by_trinomial(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    if f.height() > 2 {
        return Ok(None);
    }
    for cofactor in [&[1][..], &[1, 1, 1], &[1, -1, 1]] {
        let cofactor: Vec<IBig> = cofactor.iter().map(|&c| c.into()).collect();
        let multiple = f.multiply(&Poly::from_dense(1, 0, cofactor.clone()), context)?;
        if multiple.len() == 3 && multiple.height() == 1 && stride(&multiple, 0) == 1 {
            return Ok(Some(Witness::Trinomial { multiple, cofactor }));
        }
    }
    Ok(None)
}

fn by_deflation(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    if stride(f, 0) == 1 { Ok(None) } else { inflation::prove(f, context) }
}

fn by_local_factors(f: &Poly, context: &Context) -> Result<Option<Witness>> {
    if f.total_degree().narrow::<u32>() > MOST_DEGREE {
        return Ok(None);
    }
    degrees::prove(&f.to_dense(0)?, context)
}
