//! The terms of a polynomial at a point modulo a prime, and the polynomial in one variable that they add up to.

use crate::context::Random;
use crate::modular::monomials::Monomials;
use crate::modular::{Ring, Word, dense};
use crate::poly::Poly;

/// A point with no zero coordinate.
pub(super) fn random_point(field: &Word, arity: usize, random: &mut Random) -> Vec<u64> {
    (0..arity).map(|_| field.encode(1 + random.below(field.prime() - 1))).collect()
}

/// The value of each term at the `point`.
pub(super) fn term_values(field: &Word, f: &Poly, point: &[u64]) -> Vec<u64> {
    let mut values: Vec<u64> = f.coefficients().iter().map(|c| field.reduce(c)).collect();
    Monomials::new(field, point, &f.degrees(), f.len()).scale(&mut values, f.exponents_of(0..f.len()));
    values
}

/// The polynomial that has each of the `values` at the exponent that `place` gives for its term.
pub(super) fn gather(field: &Word, f: &Poly, values: &[u64], place: &dyn Fn(&[u32]) -> usize) -> Vec<u64> {
    let mut image = Vec::new();
    for ((exponents, _), value) in f.terms().zip(values) {
        let place = place(exponents);
        image.resize(image.len().max(place + 1), 0);
        image[place] = field.add(&image[place], value);
    }
    dense::trimmed(image)
}

/// A point as the checker reads it.
pub(super) fn decoded(field: &Word, point: &[u64]) -> Vec<u64> {
    point.iter().map(|&coordinate| field.decode(coordinate)).collect()
}
