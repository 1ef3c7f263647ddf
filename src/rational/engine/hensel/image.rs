//! A factor modulo a prime, from its monic series, as soon as that is visibly a polynomial over a polynomial.
//!
//! The denominator is the factor's leading coefficient in x, and Padé approximation of one sample finds it. So the
//! orders needed follow the factor's own degrees, however large the lead of the whole polynomial is. Cost: O(k²) for
//! a look at k orders, and O(d·k²) for an image of degree d in x.

use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Expansion, Shift};
use crate::modular::{Ring, Word, dense};
use crate::table::zeros;

/// The leading coefficient in x of a factor, as a polynomial in ε, and the factor's degree in y.
pub(super) struct Shape {
    pub lead: Vec<u64>,
    pub degree: usize,
}

impl Shape {
    /// One less than the number of coefficients that determine it.
    pub fn weight(&self) -> usize {
        self.degree + self.lead.len() - 1
    }
}

/// A row of the extended Euclidean algorithm: the remainder is the cofactor times the series.
struct Row {
    remainder: Vec<u64>,
    cofactor: Vec<u64>,
}

/// The simplest fraction, with a denominator of degree at most `most`, that agrees with `series` with an order to spare.
pub(super) fn approximate(field: &Word, series: Vec<u64>, most: usize) -> Option<Shape> {
    let orders = series.len();
    let mut above = Row { remainder: zeros(orders + 1), cofactor: Vec::new() };
    above.remainder[orders] = field.one();
    let mut below = Row { remainder: dense::trimmed(series), cofactor: vec![field.one()] };
    let mut best: Option<Shape> = None;
    let mut padded = Vec::with_capacity(orders + 1);
    // Euclid's algorithm on multiples, so that nothing is inverted.
    while below.remainder.len() > 1 && below.cofactor.len() <= most + 1 {
        let weight = below.remainder.len() + below.cofactor.len() - 2;
        if below.cofactor[0] != 0 && weight + 1 < best.as_ref().map_or(orders, |best| best.weight() + 1) {
            best = Some(Shape { lead: below.cofactor.clone(), degree: below.remainder.len() - 1 });
        }
        if orders + 1 - below.remainder.len() > most {
            break;
        }
        above.cofactor.resize(orders + 2 - below.remainder.len(), 0);
        while above.remainder.len() >= below.remainder.len() {
            let shift = above.remainder.len() - below.remainder.len();
            let (high, low) = (&above.remainder[shift..], &below.remainder[..]);
            let [(top, next), (lead, second)] = [high, low].map(|f| (f[f.len() - 1], f[f.len() - 2]));
            // One step takes off the top two terms, or the last one.
            let (scales, shift) = match shift.checked_sub(1) {
                Some(shift) => {
                    let level = field.sub(&field.mul(&top, &second), &field.mul(&lead, &next));
                    ([field.mul(&lead, &lead), level, field.neg(&field.mul(&lead, &top))], shift)
                }
                None => ([lead, field.neg(&top), 0], 0),
            };
            for (target, source) in [(&mut above.remainder, &below.remainder), (&mut above.cofactor, &below.cofactor)] {
                padded.clear();
                padded.resize(shift, 0);
                padded.extend_from_slice(source);
                padded.resize(target.len(), 0);
                field.eliminate(target, &scales, &padded);
            }
            dense::trim(&mut above.remainder);
        }
        std::mem::swap(&mut above, &mut below);
    }
    best
}

/// The same by way of a multiple `lead` of the denominator, which must make the series a polynomial of `degree`.
pub(super) fn clear(
    field: &Word,
    series: &[u64],
    lead: &[u64],
    degree: usize,
    context: &Context,
) -> Result<Option<Shape>> {
    let mut product = zeros(series.len());
    field.convolve(series, lead, 0, &mut product);
    dense::trim(&mut product);
    if product.len() > degree + 1 {
        return Ok(None);
    }
    let common = dense::gcd(field, &product, lead, context)?;
    let lead = dense::quotient(field, lead, &common);
    Ok(Some(Shape { lead, degree: product.len() - common.len() }))
}

/// The coefficients of the powers of x in a factor of this `shape`, as polynomials in ε, scaled so that the leading
/// one starts at `top`.
pub(super) fn rows(
    expansion: &Expansion,
    factor: usize,
    shape: &Shape,
    top: u64,
    context: &Context,
) -> Result<Option<Vec<Vec<u64>>>> {
    let field = expansion.field;
    let length = shape.degree + 1;
    let Some(inverse) = field.invert(&shape.lead[0]).filter(|_| shape.lead.len() <= length) else { return Ok(None) };
    let lead = dense::scale(field, &shape.lead, &field.mul(&inverse, &top));
    let mut rows = Vec::new();
    let mut backwards = Vec::with_capacity(length);
    for power in 0..expansion.coefficients(factor, 0).len() {
        context.check()?;
        backwards.clear();
        backwards.extend((0..length).rev().map(|order| expansion.coefficients(factor, order)[power]));
        rows.push(dense::trimmed((0..length).rev().map(|k| field.dot(&lead, &backwards[k..])).collect()));
    }
    rows.push(lead);
    Ok(Some(rows))
}

/// The values of the `rows` at a point.
pub(super) fn fibre(field: &Word, rows: &[Vec<u64>], at: u64) -> Vec<u64> {
    let powers = field.powers(&at, rows.iter().map(Vec::len).max().unwrap_or(0));
    rows.iter().map(|row| field.dot(row, &powers)).collect()
}

/// The `length` coefficients in y of each of the `rows` in ε = y − `y`, one row after another.
pub(super) fn in_y(field: &Word, rows: &[Vec<u64>], y: u64, length: usize, context: &Context) -> Result<Vec<u64>> {
    let mut shift = Shift::new(field, field.neg(&y), length);
    let mut cells = zeros(rows.len() * length);
    for order in 0..length {
        context.check()?;
        cells[order..].iter_mut().step_by(length).zip(rows).for_each(|(cell, row)| *cell = shift.apply(field, row));
        shift.advance(field);
    }
    Ok(cells)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn a_fraction_shows_with_one_order_to_spare_and_no_sooner() {
        let (field, mut random) = (Word::new((1 << 60) - 93), Random::new(1));
        for (degree, below) in [(1, 0), (1, 1), (9, 0), (9, 4), (9, 9), (40, 17)] {
            let mut draw = |count| (0..count).map(|_| field.encode(random.word())).collect::<Vec<_>>();
            let (numerator, lead) = (draw(degree + 1), [vec![field.one()], draw(below)].concat());
            let series = |orders| {
                let mut series = vec![0; orders];
                field.convolve(&numerator, &dense::invert_series(&field, &lead, orders), 0, &mut series);
                series
            };
            assert!(approximate(&field, series(degree + below + 1), 50).is_none());
            let multiple = dense::multiply(&field, &lead, &draw(4));
            let cleared = clear(&field, &series(degree + 5), &multiple, degree + 3, &Context::default()).unwrap();
            let found = [2, 7].map(|spare| approximate(&field, series(degree + below + spare), below));
            for shape in found.into_iter().chain([cleared]).map(Option::unwrap) {
                assert_eq!((shape.degree, dense::monic(&field, &shape.lead)), (degree, dense::monic(&field, &lead)));
            }
        }
    }
}
