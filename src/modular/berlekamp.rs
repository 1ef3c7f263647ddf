//! Berlekamp's factorization modulo a tiny prime, and its lifting to a power of the prime that fills a [`Small`].
//!
//! A polynomial that the p-th power fixes is a constant modulo each factor, and a few random ones tell all the factors
//! apart. The work is cubic, but in narrow lanes: up to degrees in the thousands that beats the baby and giant steps
//! of [`factor`](super::factor), which need a larger prime and doubles.

use super::dense::{self, Dense};
use super::frobenius::Fixed;
use super::quotient::Quotient;
use super::{Ring, Small};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::sort::Arrange;
use crate::table::zeros;

const RANDOM_STREAM: u64 = 0x6265_726c;

const NOT_COPRIME: Error = Error::Internal("modular factors are not coprime");

/// A polynomial whose factors have been counted, which is the cheaper half of finding many.
pub(crate) struct Berlekamp {
    field: Small,
    fixed: Fixed,
    /// They multiply to the polynomial.
    pieces: Vec<Dense<Small>>,
}

impl Berlekamp {
    /// For a monic squarefree polynomial that [`Fixed::new`] takes.
    pub fn new(field: &Small, f: Dense<Small>, context: &Context) -> Result<Self> {
        Ok(Self { field: *field, fixed: Fixed::new(field, &f, context)?, pieces: vec![f] })
    }

    pub fn count(&self) -> usize {
        self.fixed.dimension()
    }

    /// The monic irreducible factors, by rising degree.
    pub fn factors(&mut self, context: &Context) -> Result<&[Dense<Small>]> {
        let (field, count, mut random) = (&self.field, self.count(), context.random(RANDOM_STREAM));
        while self.pieces.len() < count {
            let label = self.fixed.draw(&mut random);
            let mut missing = count - self.pieces.len();
            // The short pieces come first. They are cheap, and may well complete the count.
            for piece in std::mem::take(&mut self.pieces) {
                context.check()?;
                let own = if missing > 0 && piece.len() > 2 { remainder(field, &label, &piece) } else { Vec::new() };
                if own.len() < 2 {
                    self.pieces.push(piece);
                    continue;
                }
                let parts = split(field, &piece, &own, context)?;
                missing -= parts.len() - 1;
                self.pieces.extend(parts);
            }
            self.pieces.arrange_by_key(Vec::len);
        }
        Ok(&self.pieces)
    }
}

/// Both halves at once.
pub(crate) fn factor(field: &Small, f: &[f64], context: &Context) -> Result<Vec<Dense<Small>>> {
    Ok(Berlekamp::new(field, f.to_vec(), context)?.factors(context)?.to_vec())
}

fn remainder(ring: &Small, f: &[f64], monic: &[f64]) -> Dense<Small> {
    dense::divide_with(ring, f, monic, &1.0).1
}

/// For each value of the `label`, the product of the factors of `f` at which it has that value.
fn split(field: &Small, f: &[f64], label: &[f64], context: &Context) -> Result<Vec<Dense<Small>>> {
    let (minimal, powers) = minimal_polynomial(field, f, label, context)?;
    let residues = (0..field.prime()).map(|value| field.encode(value as f64));
    let values = residues.filter(|value| dense::evaluate(field, &minimal, value) == 0.0);
    let mut parts = Vec::new();
    for value in values {
        // This vanishes at all the other factors, so Euclid's algorithm soon ends.
        let mut others = zeros(f.len() - 1);
        for (scale, power) in dense::quotient(field, &minimal, &[-value, 1.0]).iter().zip(&powers) {
            field.add_multiple(&mut others, scale, power);
        }
        parts.push(dense::quotient(field, f, &dense::gcd(field, f, &dense::trimmed(others), context)?));
    }
    let is_complete = parts.iter().map(|part| part.len() - 1).sum::<usize>() == f.len() - 1;
    is_complete.then_some(parts).ok_or(Error::Internal("the values of a fixed polynomial miss a factor"))
}

/// That of the `label` modulo `f`, and the label's powers below its degree.
fn minimal_polynomial(
    field: &Small,
    f: &[f64],
    label: &[f64],
    context: &Context,
) -> Result<(Dense<Small>, Vec<Dense<Small>>)> {
    let (quotient, degree) = (Quotient::new(field, f, context), f.len() - 1);
    let mut powers: Vec<Dense<Small>> = Vec::new();
    // Each row is a combination of the powers, followed by its coefficients. It comes with its pivot and the inverse there.
    let mut echelon: Vec<(usize, f64, Vec<f64>)> = Vec::new();
    loop {
        let mut power = vec![1.0];
        if let Some(last) = powers.last() {
            quotient.multiply(last, label, &mut power)?;
        }
        let mut row = power.clone();
        row.resize(degree + powers.len(), 0.0);
        row.push(1.0);
        for (pivot, inverse, earlier) in &echelon {
            let scale = -field.mul(&row[*pivot], inverse);
            field.add_multiple(&mut row, &scale, earlier);
        }
        let Some(pivot) = row[..degree].iter().position(|&c| c != 0.0) else {
            return Ok((row.split_off(degree), powers));
        };
        echelon.push((pivot, field.invert(&row[pivot]).unwrap_or_default(), row));
        powers.push(power);
    }
}

/// The monic factors of a monic `f` over the `ring` that are these coprime `factors` modulo its prime.
///
/// They are split in two halves, and Newton's method improves the product of the shorter half.
pub(crate) fn lift(
    ring: &Small,
    f: Dense<Small>,
    factors: &[Dense<Small>],
    context: &Context,
) -> Result<Vec<Dense<Small>>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    context.check()?;
    let field = ring.residue_field();
    let mut degree = 0;
    let is_in_half = |factor: &&Dense<Small>| {
        degree += factor.len() - 1;
        2 * degree < f.len()
    };
    let (shorter, longer) = factors.split_at(factors.iter().take_while(is_in_half).count().max(1));
    let mut half = dense::product(&field, shorter, context)?;
    let mut inverse = None;
    for _ in 0..doublings(ring) {
        let (cofactor, error) = dense::divide_with(ring, &f, &half, &1.0);
        let cofactor = remainder(ring, &cofactor, &half);
        let improved = match inverse {
            None => inverse_modulo_prime(ring, &cofactor, &half).ok_or(NOT_COPRIME)?,
            Some(inverse) => improve(ring, inverse, &cofactor, &half),
        };
        let correction = remainder(ring, &dense::multiply(ring, &error, &improved), &half);
        ring.add_all(&mut half, &correction, false);
        inverse = Some(improved);
    }
    let other = dense::quotient(ring, &f, &half);
    let mut lifted = lift(ring, half, shorter, context)?;
    lifted.extend(lift(ring, other, longer, context)?);
    Ok(lifted)
}

/// The inverse of `f` modulo a monic polynomial, over the integers modulo a prime or a power of it.
pub(crate) fn invert_modulo(ring: &Small, f: &[f64], monic: &[f64]) -> Result<Dense<Small>> {
    let first = inverse_modulo_prime(ring, f, monic).ok_or(NOT_COPRIME)?;
    Ok((0..doublings(ring)).fold(first, |inverse, _| improve(ring, inverse, f, monic)))
}

/// The steps that Newton's method takes from the prime of a `ring` to its modulus.
fn doublings(ring: &Small) -> u32 {
    ring.prime().ilog(ring.residue_field().prime()).next_power_of_two().ilog2()
}

fn inverse_modulo_prime(ring: &Small, f: &[f64], monic: &[f64]) -> Option<Dense<Small>> {
    let field = ring.residue_field();
    let [f, monic] = [f, monic].map(|g| dense::trimmed(g.iter().map(|&c| field.encode(c)).collect()));
    dense::invert_modulo(&field, &f, &monic)
}

/// Doubles the digits to which `inverse` is that of `f` modulo a monic polynomial.
fn improve(ring: &Small, inverse: Dense<Small>, f: &[f64], monic: &[f64]) -> Dense<Small> {
    let times = |a: &[f64], b: &[f64]| remainder(ring, &dense::multiply(ring, a, b), monic);
    times(&inverse, &dense::subtract(ring, &[ring.small(2)], &times(&inverse, f)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{Finite, factor as by_steps};
    use crate::simd::levels;

    fn sorted(mut factors: Vec<Dense<Small>>) -> Vec<Dense<Small>> {
        factors.sort_by(|f, g| f.partial_cmp(g).unwrap());
        factors
    }

    #[test]
    fn the_factors_are_those_of_the_other_method_and_lift_to_the_polynomial() {
        let (context, mut random, mut compared) = (Context::default(), Random::new(1), 0);
        for (level, (prime, exponent)) in
            levels().into_iter().flat_map(|level| [(5, 9), (17, 1), (31, 4), (53, 3)].map(|p| (level, p)))
        {
            let ring = Small::power(prime, exponent, level);
            let field = ring.residue_field();
            for degree in [16, 17, 31, 32, 33, 64, 127, 128, 129, 200] {
                let f: Vec<f64> = (0..degree).map(|_| ring.draw(&mut random)).chain([1.0]).collect();
                let image: Vec<f64> = f.iter().map(|&c| field.encode(c)).collect();
                if dense::is_squarefree(&field, &image, &context).unwrap() {
                    let factors = factor(&field, &image, &context).unwrap();
                    assert_eq!(sorted(factors.clone()), sorted(by_steps::factor(&field, &image, &context).unwrap()));
                    let lifted = lift(&ring, f.clone(), &factors, &context).unwrap();
                    assert_eq!(dense::product(&ring, &lifted, &context), Ok(f));
                    assert!(lifted.iter().map(Vec::len).eq(factors.iter().map(Vec::len)));
                    compared += 1;
                }
            }
        }
        assert!(compared > 25 * levels().len());
    }

    /// `x^(p²) − x` is the product of all the irreducible polynomials of degrees 1 and 2, far more than a label has values.
    #[test]
    fn hundreds_of_factors_are_told_apart() {
        let (context, field) = (Context::default(), Small::new(23, Context::default().level));
        let mut f = vec![0.0; 23 * 23];
        f[1] = -1.0;
        f.push(1.0);
        let factors = factor(&field, &f, &context).unwrap();
        assert!(factors.iter().map(Vec::len).eq([2; 23].into_iter().chain([3; 23 * 22 / 2])));
        assert_eq!(dense::product(&field, &factors, &context), Ok(f));
    }
}
