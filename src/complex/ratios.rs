//! The generator of a small field: a ratio of short vectors, recognised by miniPoly.
//!
//! A field has many small generators, and people store answers, so this way of choosing one must stay. It
//! is too slow for many conjugates or wide coefficients, which [`generator::choose`] serves.

use dashu_int::IBig;

use super::embedded::{self, Embedded, GUARD_BITS, Known, generates};
use super::generator::{self, SPARE_COEFFICIENTS};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::{integer, lattice, limits};

/// A small generator, from the `coefficients` of monic factors, if miniPoly can recognise one at this precision.
pub(super) fn choose(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Option<Known>> {
    let degree = coefficients[0].len();
    let basis = short_numbers(coefficients, precision, context)?;
    // A lattice of low rank is no ideal, and the coefficients themselves may then be smaller than any ratio.
    let plain = coefficients.iter().filter(|_| basis.len() < degree).find(|number| generates(number, precision));
    let Some((_, ratios)) = embedded::ratios(basis) else { return Ok(None) };
    let ranked = generator::ranked(&ratios, precision, context)?;
    let mut known = Vec::new();
    for (number, is_ratio) in plain.map(|plain| (plain, false)).into_iter().chain(ranked.iter().map(|n| (n, true))) {
        let Some(u) = minimal_polynomial(number, precision, context)? else { continue };
        let is_last = is_ratio && u[degree].is_one();
        known.push((u, number.clone()));
        if is_last {
            break;
        }
    }
    generator::smallest(None, known, precision, context)
}

/// A reduced basis of the lattice that 1 and the first coefficients span.
fn short_numbers(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Vec<Embedded>> {
    let degree = coefficients[0].len();
    let mut spanning = vec![embedded::one(degree, precision)];
    spanning.extend(coefficients.iter().take(degree + SPARE_COEFFICIENTS - 1).cloned());
    let sizes = embedded::sizes(&spanning);
    let bits: i64 = (precision - 2 * GUARD_BITS).narrow();
    limits::check_memory((spanning.len() * (spanning.len() + 2 * degree)) as f64 * bits as f64 / 4.0, "a lattice")?;
    // Unweighted, huge multiples of the relations would be spent on cancelling values by rounding errors.
    let weight = bits.narrow::<usize>() / 2;
    let row = |(i, number): (usize, &Embedded)| {
        let values =
            number.iter().zip(&sizes).flat_map(|(z, size)| [&z.re, &z.im].map(|part| part.floor_at(size - bits)));
        (0..spanning.len()).map(|k| IBig::from(u8::from(k == i)) << weight).chain(values).collect()
    };
    let mut rows: Vec<Vec<IBig>> = spanning.iter().enumerate().map(row).collect();
    lattice::reduce(&mut rows, context)?;
    rows.iter_mut().flat_map(|row| &mut row[..spanning.len()]).for_each(|times| *times >>= weight);
    // In a relation among the numbers, only rounding errors are left of the values.
    rows.retain(|row| {
        integer::height(&row[spanning.len()..]) > integer::height(&row[..spanning.len()]) + GUARD_BITS / 2
    });
    let combine = |row: &Vec<IBig>, j: usize| {
        let terms =
            row.iter().zip(&spanning).map(|(times, number)| number[j].scale(&Big::from_integer(times, 0, precision)));
        terms.fold(Complex::default(), |sum, term| sum.add(&term))
    };
    Ok(rows.iter().map(|row| (0..degree).map(|j| combine(row, j)).collect()).collect())
}

/// miniPoly in one embedding at the known degree. A relation that holds only by chance fails in another.
fn minimal_polynomial(number: &Embedded, precision: usize, context: &Context) -> Result<Option<Vec<IBig>>> {
    let degree = number.len();
    let nearer_the_circle = |&a: &&Complex<Big>, &b: &&Complex<Big>| b.log2().abs().total_cmp(&a.log2().abs());
    let chosen = number.iter().max_by(nearer_the_circle).unwrap_or(&number[0]);
    let (u, _) = lattice::minpoly::relation(chosen, degree, precision / 2, context)?;
    let value = Complex::polynomial(&u, precision);
    let vanishes = |z: &Complex<Big>| value(z).log2() < degree as f64 * z.log2().max(0.0) - GUARD_BITS as f64;
    let holds = u.len() == degree + 1 && number.iter().all(vanishes) && generator::is_irreducible(&u, context)?;
    Ok(holds.then_some(u))
}
