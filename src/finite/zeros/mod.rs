//! Roots in the prime field. `docs/primes.md` has the methods and their proofs.
//!
//! A [`dense`] polynomial is split by gcds, and multiplied back. One of high degree for its terms, or for its prime, is
//! [folded](Folded) to a low degree first. The roots of that give its own, and each is then substituted in it, which
//! gives the [`multiplicity`].

mod dense;
mod multiplicity;
mod sparse;
#[cfg(test)]
mod tests;
mod units;

use dashu_base::BitTest;
use dashu_int::IBig;

use self::multiplicity::Multiplicities;
use self::sparse::{Folded, Sparse};
use self::units::Binomial;
use super::Prime;
use super::working::{Job, in_prime_field, integers};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::journal::Tool;
use crate::modular::Finite;
use crate::poly::Poly;
use crate::{Product, integer, limits};

/// Up to this degree no method is faster than the dense one.
const LOW_DEGREE: u64 = 32;
/// A polynomial is dense if its degree is at most this many times its terms,
const DENSITY: u64 = 16;
/// and it is then folded only if that divides the degree by more than this.
const WORTHWHILE_FOLD: u64 = 4;
/// The most products in a search through a subgroup, which then takes minutes.
const LONGEST_SEARCH: f64 = (1u64 << 37) as f64;
/// The bytes that a root takes on its way to the answer, besides its digits.
const ROOT_BYTES: usize = 128;

/// Roots from 0 to p − 1, each with its multiplicity.
type Roots = Vec<(IBig, u64)>;

/// The roots of a polynomial in one variable, in order.
///
/// Each variable of the `input` stands for the power of its name that `weights` gives. So one name may be there several
/// times, and an exponent may take 64 bits.
pub(crate) fn roots(prime: &Prime, input: &Product, weights: &[u64], context: &Context) -> Result<Roots> {
    let vanishes = || Error::input("the polynomial is zero modulo the prime, so every number is a root");
    let pieces = input.pieces.iter().map(|(f, power)| (prime.reduce(f), *power)).collect();
    let input = Product { variables: input.variables.clone(), constant: input.constant.clone(), pieces };
    if prime.residue(&input.constant)?.is_zero() || input.pieces.iter().any(|(f, _)| f.is_zero()) {
        return Err(vanishes());
    }
    let names: Vec<&str> = input.used_variables().collect();
    if names.iter().any(|name| *name != names[0]) {
        return Err(Error::input("roots are found for a polynomial in one variable"));
    }
    let mut roots = Vec::new();
    for (f, power) in input.pieces.iter().filter(|(_, power)| *power > 0) {
        let f = Some(substituted(prime, f, weights)?).filter(|f| !f.0.is_empty()).ok_or_else(vanishes)?;
        for (root, times) in of_piece(prime, f, context)? {
            roots.push((root, times.checked_mul(*power).ok_or_else(limits::too_often)?));
        }
        check_count(prime, roots.len() as f64)?;
    }
    gathered(roots)
}

/// `f` with a power of the one unknown in place of each variable.
fn substituted(prime: &Prime, f: &Poly, weights: &[u64]) -> Result<Sparse> {
    let term = |(exponents, c): (&[u32], &IBig)| {
        let exponent: u128 =
            exponents.iter().zip(weights).map(|(&e, &weight)| u128::from(e) * u128::from(weight)).sum();
        Ok((limits::check_wide_exponent(exponent.try_into().ok())?, c.clone()))
    };
    Ok(Sparse::new(prime, f.terms().rev().map(term).collect::<Result<_>>()?))
}

/// The same roots in order, each once.
fn gathered(mut roots: Roots) -> Result<Roots> {
    roots.sort_unstable();
    let total = |like: &[(IBig, u64)]| {
        let sum = like.iter().try_fold(0u64, |sum, (_, times)| sum.checked_add(*times));
        Ok((like[0].0.clone(), sum.ok_or_else(limits::too_often)?))
    };
    roots.chunk_by(|a, b| a.0 == b.0).map(total).collect()
}

fn check_count(prime: &Prime, roots: f64) -> Result<()> {
    limits::check_memory(roots * (ROOT_BYTES + prime.value.bit_len()) as f64, "the list of roots")
}

/// The roots of a nonzero polynomial. One may be there more than once.
fn of_piece(prime: &Prime, mut f: Sparse, context: &Context) -> Result<Roots> {
    let zeros = f.lower();
    let mut roots = if f.degree() == 0 { Vec::new() } else { nonzero_roots(prime, &f, context)? };
    roots.push((IBig::ZERO, zeros));
    roots.retain(|(_, multiplicity)| *multiplicity > 0);
    Ok(roots)
}

/// Chooses the method for an `f` of positive degree, of which 0 is no root.
fn nonzero_roots(prime: &Prime, f: &Sparse, context: &Context) -> Result<Roots> {
    let is_dense = f.degree() <= DENSITY * f.0.len() as u64;
    let densely = || dense::roots(prime, f.to_monic(prime)?, context);
    if f.degree() <= LOW_DEGREE || is_dense && prime.small == Some(2) {
        return densely();
    }
    if prime.small == Some(2) {
        return Ok(vec![(IBig::ONE, Multiplicities::new(&prime.ring, f, context)?.of(&IBig::ONE, context)?)]);
    }
    let folded = Folded::of(prime, f);
    let search = order_to_search(prime, &folded);
    if folded.g.degree() >= f.degree() / WORTHWHILE_FOLD && (is_dense || search.is_none() && folded.step == 1) {
        return densely();
    }
    context.used(Tool::RootFolding);
    in_prime_field(prime, Unfolding { prime, f, folded, search, context }, context)
}

/// The order of the subgroup, if trying all of it is the faster way to the roots of the folded polynomial.
fn order_to_search(prime: &Prime, Folded { g, order, .. }: &Folded) -> Option<u64> {
    let degree = g.degree() as f64;
    // The gcds are quadratic, and each bit of the prime takes a product by transforms.
    let by_gcds = degree * (degree + 64.0 * prime.value.bit_len() as f64);
    u64::try_from(order).ok().filter(|&order| order as f64 * g.0.len() as f64 <= by_gcds.min(LONGEST_SEARCH))
}

/// The way from the roots of the folded polynomial to those of `f`.
struct Unfolding<'a> {
    prime: &'a Prime,
    f: &'a Sparse,
    folded: Folded,
    search: Option<u64>,
    context: &'a Context,
}

impl Unfolding<'_> {
    /// The distinct roots of the folded polynomial that are values of x^step.
    fn powers<R: Finite>(&self, field: &R) -> Result<Vec<R::Elem>> {
        let Folded { g, order, .. } = &self.folded;
        if g.degree() == 0 {
            return Ok(Vec::new());
        }
        if let Some(order) = self.search {
            return units::search(field, g, order, self.context);
        }
        let mut powers = Vec::new();
        for (root, _) in gathered(dense::roots(self.prime, g.to_monic(self.prime)?, self.context)?)? {
            self.context.check()?;
            powers.extend(Some(field.reduce(&root)).filter(|y| field.long_power(y, order) == field.one()));
        }
        Ok(powers)
    }
}

impl Job for Unfolding<'_> {
    type Output = Roots;

    const IS_SMALL: bool = true;

    fn run<R: Finite>(self, field: &R) -> Result<Roots> {
        let Self { prime, f, context, .. } = self;
        let powers = self.powers(field)?;
        if powers.is_empty() {
            return Ok(Vec::new());
        }
        let step = self.folded.step;
        let each = integer::gcd((&prime.value - 1u8) % step, step);
        check_count(prime, each as f64 * powers.len() as f64)?;
        let binomial = Binomial::new(field, step, each, context)?;
        let multiplicities = Multiplicities::new(field, f, context)?;
        let mut roots = Vec::new();
        let mut times = Vec::new();
        for y in &powers {
            for root in binomial.solutions(y, context)? {
                context.check()?;
                times.push(multiplicities.of(&root, context)?);
                roots.push(root);
            }
        }
        accept(integers(field, &roots)?.into_iter().zip(times).collect())
    }
}

/// There are as many `candidates` as the polynomial can have roots. So if they are distinct roots, they are all.
fn accept(mut candidates: Roots) -> Result<Roots> {
    candidates.sort_unstable();
    if candidates.iter().any(|(_, times)| *times == 0) || candidates.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return Err(Error::Internal("the roots of a binomial are wrong"));
    }
    Ok(candidates)
}
