//! Proofs of absolute irreducibility, by reduction modulo a prime.
//!
//! A curve that is irreducible over 𝔽ₚ and has a smooth rational point is absolutely irreducible, since conjugate
//! components would all pass through that point. The polynomial is monic in t up to a monomial and its image keeps
//! its span in t, so any factors over ℂ would have had factors of the image as their images.

use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::field::Field;
use crate::interpolation::{Direction, Substitution};
use crate::lifting::Expansion;
use crate::modular::{self, Ring, Word, dense, primes};
use crate::poly::{Poly, bivariate};
use crate::polytope::line_direction;
use crate::structure;

/// Primes below this are cheap to factor over, and leave the lifting enough points.
const PRIME_BOUND: u64 = 1 << 28;
/// Fibres searched for a rational point. About two in three have one if the curve is absolutely irreducible.
const FIBRES: usize = 8;
/// Primes tried for a factor that is almost surely absolutely irreducible.
const PLACES: usize = 4;
/// Images tried for a polynomial that may well split.
const SUBSTITUTIONS: usize = 3;

/// From this total degree on, many fibres cost less than one lifting.
pub(super) const LIFTING_DEGREE: u64 = 128;
/// Up to this degree a fibre is factored in seconds.
const FIBRE_DEGREE: u32 = 1 << 14;
/// Each fibre excludes a false count about every other time.
const EXCLUDING_FIBRES: usize = 24;

pub(super) fn fields(random: &mut Random) -> impl Iterator<Item = Word> + use<> {
    primes::below(PRIME_BOUND - random.below(PRIME_BOUND / 2)).map(Word::new)
}

/// The terms of a fibre of `f`, where each variable but one is a random unit: the exponent of that one, and the
/// coefficient. Those with equal exponents have yet to be added.
pub(super) fn terms_of_fibre<'a>(
    prime: &'a Word,
    f: &'a Poly,
    variable: usize,
    random: &mut Random,
) -> impl Iterator<Item = (u32, u64)> + use<'a> {
    let mut point: Vec<u64> = (0..f.arity()).map(|_| prime.encode(1 + random.below(prime.prime() - 1))).collect();
    point[variable] = prime.one();
    f.terms().map(move |(exponents, c)| {
        let powers = exponents.iter().zip(&point).filter(|(e, _)| **e > 0).map(|(&e, a)| prime.pow(a, e.into()));
        (exponents[variable], powers.fold(prime.reduce(c), |value, power| prime.mul(&value, &power)))
    })
}

/// Whether fibres modulo one prime rule out each of these `counts` of conjugates, for `f` irreducible over ℚ.
///
/// A simple root of a fibre lifts to a p-adic point on one conjugate alone, which is then defined over ℚₚ. So with k
/// conjugates, every fibre of the full degree n has a divisor of degree n/k over 𝔽ₚ.
pub(super) fn fibres_exclude(f: &Poly, mut counts: Vec<u64>, context: &Context) -> Result<bool> {
    let (mut random, degrees) = (Random::new(0), f.degrees());
    let lowest = degrees.iter().copied().zip(0..).filter(|&(degree, _)| degree > 0).min();
    let chosen = lowest.filter(|&(degree, _)| degree <= FIBRE_DEGREE && f.total_degree() >= LIFTING_DEGREE);
    let (Some((degree, variable)), Some(prime)) = (chosen, fields(&mut random).next()) else { return Ok(false) };
    let (degree, mut has_point) = (degree as usize, false);
    for done in 0..EXCLUDING_FIBRES {
        context.progress("factoring fibres modulo a prime", done, EXCLUDING_FIBRES)?;
        let mut fibre = vec![0; degree + 1];
        for (exponent, c) in terms_of_fibre(&prime, f, variable, &mut random) {
            context.check()?;
            fibre[exponent as usize] = prime.add(&fibre[exponent as usize], &c);
        }
        let Some(fibre) = dense::monic(&prime, &fibre) else { continue };
        if !dense::is_squarefree(&prime, &fibre, context)? {
            continue;
        }
        // Whether the fibre has a divisor of each degree.
        let mut divides = vec![true; degree + 1];
        modular::factor::distinct_degrees(&prime, &fibre, context)?.keep_sums(&mut divides);
        has_point |= divides[1];
        counts.retain(|&count| divides[degree / count.narrow::<usize>()]);
        if counts.is_empty() && has_point {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the image, in t and y, of an integer polynomial proves it absolutely irreducible.
pub(super) fn holds_for_integers(image: &Poly, random: &mut Random, context: &Context) -> Result<bool> {
    // With no small odd factor in p − 1, fibres like xⁿ + c do not fall into many pieces, each dear to lift.
    let prime = fields(random).find(|field| primes::is_prime(field.prime() / 2));
    prime.map_or(Ok(false), |prime| holds_modulo(image, &prime, random, context))
}

/// Whether a polynomial over a number field is proved absolutely irreducible at a degree-one prime.
pub(super) fn holds_for_conjugates(
    field: &Field,
    g: &Poly,
    direction: &Direction,
    substitution: &Substitution,
    random: &mut Random,
    context: &Context,
) -> Result<bool> {
    for prime in field.degree_one_primes(fields(random), context).take(PLACES) {
        let prime = prime?;
        let Some(reduced) = prime.image(g) else { continue };
        let Some((image, content)) = substitution.apply(&reduced, direction, context)? else { continue };
        if prime.residues.reduce(&content) != 0 && holds_modulo(&image, &prime.residues, random, context)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `h`, over a number field and with no variable that divides it, is proved absolutely irreducible at little
/// cost. That spares its norm, whose degree is higher by the field's.
pub(crate) fn stays_whole_over(field: &Field, h: &Poly, context: &Context) -> Result<bool> {
    let degrees = h.degrees();
    let generator = h.arity() - 1;
    let kept: Vec<usize> = (0..h.arity()).filter(|&place| degrees[place] > 0 || place == generator).collect();
    let h = h.clone().select(&kept);
    let support = structure::support(&h, true);
    if support.total_degree() >= LIFTING_DEGREE || line_direction(&support).is_some() {
        return Ok(false);
    }
    let mut random = Random::new(0);
    for attempt in 0..SUBSTITUTIONS {
        let direction = Direction::choose(&support, &mut random, context)?;
        let substitution = Substitution::thorough(&support, &direction, attempt, &mut random);
        if holds_for_conjugates(field, &h, &direction, &substitution, &mut random, context)? {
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
        if let Some(component) = component(prime, image, y, &fibre, 1, context)? {
            return Ok(component.len() == fibre.len());
        }
    }
    Ok(false)
}

/// A divisor of the monic `fibre` at `y` whose roots all lie on the factor over 𝔽ₚ that has a smooth point there, if
/// one has. It is nearly always that factor's whole fibre; more `effort` makes this surer.
pub(super) fn component(
    prime: &Word,
    image: &Poly,
    y: u64,
    fibre: &[u64],
    effort: usize,
    context: &Context,
) -> Result<Option<Vec<u64>>> {
    // A simple root is a smooth point.
    if !dense::is_squarefree(prime, fibre, context)? || modular::factor::roots(prime, fibre, context)?.is_empty() {
        return Ok(None);
    }
    let mut factors = modular::factor::factor(prime, fibre, context)?;
    if factors.len() == 1 {
        return Ok(factors.pop());
    }
    let rows = bivariate::reduce(prime, image)?;
    let orders = effort * rows.iter().map(Vec::len).max().unwrap_or(0) + factors.len() + 2;
    let Some(expansion) = Expansion::new(prime, rows, y, &factors, orders, context)? else { return Ok(None) };
    let mut parts = expansion.partition(context)?.into_iter().flatten();
    let part = parts.find(|part| part.iter().any(|&i| factors[i].len() == 2));
    Ok(part
        .map(|part| part.iter().fold(vec![prime.one()], |product, &i| dense::multiply(prime, &product, &factors[i]))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;

    #[test]
    fn fibres_exclude_only_false_counts() {
        let excludes = |text: &str, counts: &[u64]| {
            let f = text.parse::<Polynomial>().unwrap().numerator;
            fibres_exclude(&f, counts.to_vec(), &Context::default()).unwrap()
        };
        assert!(excludes("x^140 + y^140 + x^139 + 3*x*y^139 + x + y + 1", &[2, 4, 5, 7, 70, 140]));
        // The prime splits in some of these fields and is inert in others.
        for c in [-7, -5, -3, -2, -1, 2, 3, 5, 6, 7] {
            assert!(!excludes(&format!("(x^70 + x*y + y^70 + 1)^2 - ({c})*(x + y^3 + 2)^2"), &[2]));
            assert!(!excludes(&format!("(x^2 + x*y + y^70 + 1)^3 - ({c})*(x + z)^3"), &[3]));
        }
    }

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
