//! A small generator of a field of high degree, among the integers of an order.
//!
//! A root θ of uₖzᵏ + … + u₀ gives an order with the basis 1, uₖθ, uₖθ² + uₖ₋₁θ, …, whose discriminant is that of u.
//! The indices of two such orders are huge but have little in common, so their sum is nearly the ring of integers,
//! and no discriminant has to be factored. With every embedding at hand, a polynomial is a product to be rounded.
//! Cost: a reduction of 2k short rows for every few dozen bits in the height of u.

use dashu_int::IBig;

use super::generator::{self, Embedded, Generator};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::poly::univariate;
use crate::{integer, lattice, limits};

/// The leading bits that one reduction sees. Its exact pass costs their square, and it removes half of them.
const VIEW_BITS: usize = 100;
/// The precision spent on the last reductions, which add large multiples of the relations.
pub(super) const LOST_BITS: usize = 5 * VIEW_BITS;
/// A factor of a fibre is evaluated at the integers up to this, to find numbers that lie in no subfield.
const VALUES: u8 = 4;

/// A small generator, from the `coefficients` of the factors of these `fibres`.
pub(super) fn generator(
    fibres: &[Vec<IBig>],
    coefficients: &[Embedded],
    precision: usize,
    context: &Context,
) -> Result<Option<Generator>> {
    let (degree, size) = (coefficients[0].len(), coefficients.len() / fibres.len());
    let mut numbers = Vec::new();
    for (fibre, coefficients) in fibres.iter().zip(coefficients.chunks(size)) {
        let value = |t: u8| -> Embedded {
            let t = Complex::from_f64(t.into(), 0.0, precision);
            (0..degree)
                .map(|j| coefficients.iter().fold(Complex::default(), |sum, c| c[j].add_product(&sum, &t)))
                .collect()
        };
        let all = coefficients.iter().cloned().chain((1..=VALUES).filter(|_| size > 1).map(value));
        let generating = all.filter(|number| generator::generates(number, precision));
        let known = generating.filter_map(|number| Some((polynomial(&number, fibre.last()?, precision)?, number)));
        numbers.extend(known.take(2));
    }
    numbers.truncate(2);
    let Some(height) = numbers.iter().map(|(u, _)| integer::height(u)).max() else { return Ok(None) };
    limits::check_memory((degree as f64).powi(2) * precision as f64, "an order of a field")?;

    let mut spanning = vec![vec![Complex::from_f64(1.0, 0.0, precision); degree]];
    for (u, number) in &numbers {
        let mut element = vec![Complex::default(); degree];
        for c in u[2..].iter().rev().map(|c| Complex::real(Big::from_integer(c, 0, precision))) {
            element.iter_mut().zip(number).for_each(|(element, value)| *element = element.add(&c).mul(value));
            spanning.push(element.clone());
        }
    }
    let fraction = precision.saturating_sub(height);
    let Some(mut basis) = reduced(&spanning, fraction, precision, context)? else { return Ok(None) };
    // The sum of two orders need not be a ring, and products remove much of the index that is left.
    let times = |(a, b): (&Embedded, &Embedded)| a.iter().zip(b).map(|(a, b)| a.mul(b)).collect::<Embedded>();
    let products: Vec<Embedded> = basis.iter().zip(basis.iter().rev()).take(degree / 2).map(times).collect();
    basis.extend(products);
    let Some(basis) = reduced(&basis, fraction, precision, context)? else { return Ok(None) };

    // Most of the precision is spent, so embeddings count as equal at a coarser scale.
    let candidates = generator::ranked(&basis, precision / 4);
    let recognise = |number: &Embedded| Ok(polynomial(number, &IBig::ONE, precision));
    generator::smallest_of(None, &candidates, recognise, precision, context)
}

/// The primitive characteristic polynomial of a number, if `lead` times it rounds cleanly.
fn polynomial(number: &Embedded, lead: &IBig, precision: usize) -> Option<Vec<IBig>> {
    let mut product = vec![Complex::from_f64(1.0, 0.0, precision)];
    number.iter().for_each(|value| Complex::add_root(&mut product, value));
    generator::rounded(&product, lead, precision).map(univariate::primitive)
}

/// A reduced basis of the lattice of full rank that these algebraic integers span, worked out with `fraction` bits
/// after the point.
fn reduced(
    numbers: &[Embedded],
    fraction: usize,
    precision: usize,
    context: &Context,
) -> Result<Option<Vec<Embedded>>> {
    let (degree, unit) = (numbers[0].len(), -fraction.narrow::<i64>());
    let fixed = |number: &Embedded| number.iter().flat_map(|z| [z.re.floor_at(unit), z.im.floor_at(unit)]).collect();
    let height = |rows: &[Vec<IBig>]| rows.iter().map(|row| integer::height(row)).max().unwrap_or(0);
    let (mut rows, mut view): (Vec<Vec<IBig>>, usize) = (numbers.iter().map(fixed).collect(), VIEW_BITS);
    while rows.len() >= degree && view < 2 * precision {
        let (count, top) = (rows.len(), height(&rows));
        // The last pass sees down to the integer 1.
        let shift = if count == degree { fraction } else { top }.saturating_sub(view);
        // Over a pair of conjugate embeddings, the sums of the two parts keep lengths.
        let seen = |(i, row): (usize, &Vec<IBig>)| {
            let values = row.chunks(2).map(|parts| (&parts[0] + &parts[1]) >> shift);
            (0..count).map(|k| IBig::from(k == i)).chain(values).collect()
        };
        let mut change: Vec<Vec<IBig>> = rows.iter().enumerate().map(seen).collect();
        lattice::reduce(&mut change, context)?;
        let combine = |times: &Vec<IBig>| {
            context.check()?;
            Ok((0..2 * degree).map(|j| times.iter().zip(&rows).map(|(times, row)| times * &row[j]).sum()).collect())
        };
        rows = change.iter().map(combine).collect::<Result<_>>()?;
        // An algebraic integer that is below 1 in every embedding is zero.
        rows.retain(|row| integer::height(row) >= fraction);
        if count == degree && rows.len() == degree {
            let part = |n: &IBig| Big::from_integer(n, unit, precision);
            let number =
                |row: &Vec<IBig>| row.chunks(2).map(|z| Complex { re: part(&z[0]), im: part(&z[1]) }).collect();
            return Ok(Some(rows.iter().map(number).collect()));
        }
        // Rows that stay long hide the short ones from so narrow a view.
        if rows.len() == count && height(&rows) + view / 8 > top {
            view *= 2;
        }
    }
    Ok(None)
}
