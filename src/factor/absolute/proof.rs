//! Proofs of absolute irreducibility, by reduction modulo a prime.
//!
//! A curve that is irreducible over 𝔽ₚ and has a smooth rational point is absolutely irreducible, since conjugate
//! components would all pass through that point. The polynomial is monic in t up to a monomial and its image keeps
//! its span in t, so any factors over ℂ would have had factors of the image as their images.

use super::field::{self, Conjugates};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::modular::Expansion;
use crate::factor::sparse::{Direction, Substitution};
use crate::modular::{self, Residues, Ring, Word, dense, primes};
use crate::poly::{Poly, bivariate};

/// Primes below this are cheap to factor over, and leave the lifting enough points.
const PRIME_BOUND: u64 = 1 << 28;
/// Fibres searched for a rational point. About two in three have one if the curve is absolutely irreducible.
const FIBRES: usize = 8;
/// Primes tried for a factor that is almost surely absolutely irreducible.
const PLACES: usize = 4;

fn fields(random: &mut Random) -> impl Iterator<Item = Word> + use<> {
    primes::below(PRIME_BOUND - random.below(PRIME_BOUND / 2)).map(Word::new)
}

/// Whether the image, in t and y, of an integer polynomial proves it absolutely irreducible.
pub(super) fn holds_for_integers(image: &Poly, random: &mut Random, context: &Context) -> Result<bool> {
    // With no small odd factor in p − 1, fibres like xⁿ + c do not fall into many pieces, each dear to lift.
    let prime = fields(random).find(|field| primes::is_prime(field.prime() / 2));
    prime.map_or(Ok(false), |prime| holds_modulo(image, &prime, random, context))
}

/// Whether a polynomial over a number field is proved absolutely irreducible at a degree-one prime.
pub(super) fn holds_for_conjugates(
    g: &Conjugates,
    direction: &Direction,
    substitution: &Substitution,
    random: &mut Random,
    context: &Context,
) -> Result<bool> {
    let arity = g.numerator.arity() - 1;
    let support = g.numerator.clone().map_coefficients(|_, _| 1.into()).select(&(0..arity).collect::<Vec<_>>());
    for place in field::places(&g.field, fields(random), context).take(PLACES) {
        let (prime, a) = place?;
        let powers = prime.powers(&a, g.field.len());
        let (mut terms, mut lost) = (g.numerator.terms().peekable(), false);
        let reduced = support.clone().map_coefficients(|exponents, _| {
            let mut value = 0;
            while let Some((all, c)) = terms.next_if(|(all, _)| all[..arity] == *exponents) {
                value = prime.add(&value, &prime.mul(&prime.reduce(c), &powers[all[arity] as usize]));
            }
            lost |= value == 0;
            prime.lift(&value)
        });
        let Some((image, content)) = substitution.apply(&reduced, direction, context)? else { continue };
        if !lost && prime.reduce(&content) != 0 && holds_modulo(&image, &prime, random, context)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `image`, whose leading coefficient in t is a monomial, keeps its span in t modulo the prime and is
/// absolutely irreducible there, up to a power of y.
fn holds_modulo(image: &Poly, prime: &Word, random: &mut Random, context: &Context) -> Result<bool> {
    let rows = bivariate::reduce(prime, image)?;
    let length = rows.iter().map(Vec::len).max().unwrap_or(0);
    for _ in 0..FIBRES {
        let y = prime.encode(random.word());
        let powers = prime.powers(&y, length);
        let fibre: Vec<u64> = rows.iter().map(|row| prime.dot(row, &powers)).collect();
        let Some(fibre) = dense::monic(prime, &fibre).filter(|fibre| fibre[0] != 0) else { continue };
        // A simple root is a smooth point.
        if !dense::is_squarefree(prime, &fibre, context)? || modular::factor::roots(prime, &fibre, context)?.is_empty()
        {
            continue;
        }
        let factors = modular::factor::factor(prime, &fibre, context)?;
        if factors.len() == 1 {
            return Ok(true);
        }
        let orders = length + factors.len() + 2;
        if let Some(expansion) = Expansion::new(prime, rows.clone(), y, &factors, orders, context)? {
            return Ok(expansion.partition(context)?.is_some_and(|parts| parts.len() == 1));
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;

    #[test]
    fn only_an_absolutely_irreducible_curve_is_proved() {
        let proofs = |text: &str| {
            let f = text.parse::<Polynomial>().unwrap().numerator;
            (0..40).filter(|&seed| holds_for_integers(&f, &mut Random::new(seed), &Context::default()).unwrap()).count()
        };
        assert!(proofs("x^4 + y^4 - 1") > 20);
        assert_eq!(proofs("(x^2 + y)^2 + (y^2 + 1)^2"), 0);
        assert_eq!(proofs("(x + y)^3 - 2*(y + 1)^3"), 0);
        assert_eq!(proofs("(x + y + 1)*(x^2 - y)"), 0);
    }
}
