//! Finds a small generator of the field of a factor.
//!
//! The coefficients of the conjugate fibres give each coefficient in every embedding. They span a lattice that is
//! nearly a fractional ideal, so ratios of its short vectors are small numbers of the field. miniPoly recognises
//! the most promising ones, and the smallest polynomial wins.

use dashu_int::IBig;

use super::field;
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::rational::univariate;
use crate::{integer, lattice, limits};

/// How many numbers are recognised, of which the one with the smallest polynomial is kept.
const CANDIDATES: usize = 4;
/// The coefficients taken, beyond the degree of the field.
const SPARE_COEFFICIENTS: usize = 8;
/// Bits by which a rounded number or a relation must beat chance.
pub(super) const GUARD_BITS: usize = 24;

/// A number of the field, in each embedding.
pub(super) type Embedded = Vec<Complex<Big>>;

/// The minimal polynomial of a generator, and its value in each embedding.
pub(super) type Generator = (Vec<IBig>, Embedded);

/// A small generator among the ratios of short vectors, if miniPoly can recognise one at this precision.
pub(super) fn choose(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Option<Generator>> {
    let degree = coefficients[0].len();
    let mut basis = short_numbers(coefficients, precision, context)?;
    // A lattice of low rank is no ideal, and the coefficients themselves may then be smaller than any ratio.
    let plain = coefficients.iter().filter(|_| basis.len() < degree).find(|number| generates(number, precision));
    let log_norm = |number: &Embedded| number.iter().map(Complex::log2).sum::<f64>();
    let Some(smallest) =
        (0..basis.len()).min_by(|&i, &j| log_norm(&basis[i]).round().total_cmp(&log_norm(&basis[j]).round()))
    else {
        return Ok(None);
    };
    let divisor: Embedded = basis.remove(smallest).iter().map(Complex::recip).collect();
    let ratios: Vec<Embedded> =
        basis.iter().map(|number| number.iter().zip(&divisor).map(|(a, b)| a.mul(b)).collect()).collect();
    let recognise = |number: &Embedded| minimal_polynomial(number, precision, context);
    smallest_of(plain, &ranked(&ratios, precision), recognise, precision, context)
}

/// The most promising generators among the `numbers`, or among their sums if they hold none.
pub(super) fn ranked(numbers: &[Embedded], precision: usize) -> Vec<Embedded> {
    let mut candidates: Vec<Embedded> = numbers.iter().filter(|number| generates(number, precision)).cloned().collect();
    // Short numbers often lie in subfields, but sums of them soon do not.
    let mut random = Random::new(0);
    for round in 0..if candidates.is_empty() && !numbers.is_empty() { 16 * CANDIDATES } else { 0 } {
        let mut sum = vec![Complex::default(); numbers[0].len()];
        for _ in 0..2 + round / 4 {
            let (number, sign) =
                (&numbers[random.below(numbers.len() as u64).narrow::<usize>()], random.nonzero(1) as f64);
            sum.iter_mut().zip(number).for_each(|(sum, term)| *sum = sum.add(&term.scale(&Big::from_f64(sign, 0))));
        }
        candidates.extend(generates(&sum, precision).then_some(sum));
    }
    // The size of the characteristic polynomial, which the denominators may yet increase.
    let measure = |number: &Embedded| {
        let mut product = vec![Complex::<f64>::from_f64(1.0, 0.0, 0)];
        number.iter().for_each(|value| Complex::add_root(&mut product, &Complex::from_big(value, 0)));
        whole((product.iter().rev().map(Complex::norm).sum::<f64>().log2() * 64.0).round())
    };
    candidates.sort_by_cached_key(measure);
    candidates.truncate(CANDIDATES);
    candidates
}

/// The generator with the smallest polynomial, of `plain` and the `candidates` up to the first integer among them.
pub(super) fn smallest_of(
    plain: Option<&Embedded>,
    candidates: &[Embedded],
    recognise: impl Fn(&Embedded) -> Result<Option<Vec<IBig>>>,
    precision: usize,
    context: &Context,
) -> Result<Option<Generator>> {
    let mut best: Option<Generator> = None;
    for candidate in plain.into_iter().chain(candidates) {
        let Some(u) = recognise(candidate)? else { continue };
        if !is_irreducible(&u, context)? {
            continue;
        }
        let root = field::tidy(&u, context)?;
        if best.as_ref().is_none_or(|best| field::size(&root.field) < field::size(&best.0)) {
            let real = |n: &IBig| Complex::real(Big::from_integer(n, 0, precision));
            let (denominator, offset, scale) = (real(&root.denominator), real(&root.offset), real(&root.scale).recip());
            best = Some((
                root.field,
                candidate.iter().map(|value| value.mul(&denominator).sub(&offset).mul(&scale)).collect(),
            ));
        }
        if u[u.len() - 1].is_one() && plain.is_none_or(|plain| !std::ptr::eq(plain, candidate)) {
            break;
        }
    }
    Ok(best)
}

pub(super) fn is_irreducible(u: &[IBig], context: &Context) -> Result<bool> {
    Ok(matches!(univariate::factor(u, context)?[..], [(_, 1)]))
}

/// A reduced basis of the lattice that 1 and the first coefficients span.
fn short_numbers(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Vec<Embedded>> {
    let degree = coefficients[0].len();
    let one = vec![Complex::from_f64(1.0, 0.0, precision); degree];
    let spanning: Vec<&Embedded> = [&one].into_iter().chain(coefficients).take(degree + SPARE_COEFFICIENTS).collect();
    // Dividing by the leading coefficient has stretched each embedding by its own amount.
    let sizes: Vec<i64> = (0..degree)
        .map(|j| whole(spanning.iter().map(|number| number[j].log2()).fold(0.0, f64::max).round()))
        .collect();
    let bits: i64 = (precision - 2 * GUARD_BITS).narrow();
    limits::check_memory((spanning.len() * (spanning.len() + 2 * degree)) as f64 * bits as f64 / 4.0, "a lattice")?;
    // Unweighted, huge multiples of the relations would be spent on cancelling values by rounding errors.
    let weight = bits.narrow::<usize>() / 2;
    let row = |(i, number): (usize, &&Embedded)| {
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

/// Whether the number differs in every embedding.
pub(super) fn generates(number: &Embedded, precision: usize) -> bool {
    let apart = |a: &Complex<Big>, b: &Complex<Big>| a.sub(b).log2() > a.log2().max(0.0) - precision as f64 / 4.0;
    number.iter().enumerate().all(|(i, a)| number[..i].iter().all(|b| apart(a, b)))
}

/// miniPoly in one embedding at the known degree. A relation that holds only by chance fails in another.
fn minimal_polynomial(number: &Embedded, precision: usize, context: &Context) -> Result<Option<Vec<IBig>>> {
    let degree = number.len();
    let nearer_the_circle = |&a: &&Complex<Big>, &b: &&Complex<Big>| b.log2().abs().total_cmp(&a.log2().abs());
    let chosen = number.iter().max_by(nearer_the_circle).unwrap_or(&number[0]);
    let (u, _) = lattice::minpoly::relation(chosen, degree, precision / 2, context)?;
    let coefficients: Vec<Big> = u.iter().map(|c| Big::from_integer(c, 0, precision)).collect();
    let vanishes =
        |z: &Complex<Big>| z.substitute(&coefficients).log2() < degree as f64 * z.log2().max(0.0) - GUARD_BITS as f64;
    Ok((u.len() == degree + 1 && number.iter().all(vanishes)).then_some(u))
}

/// The real parts of the `numbers` times `lead`, if all are clearly integers.
pub(super) fn rounded(numbers: &[Complex<Big>], lead: &IBig, precision: usize) -> Option<Vec<IBig>> {
    let lead = Big::from_integer(lead, 0, precision);
    let round = |number: &Complex<Big>| {
        let (integer, distance) = number.re.mul(&lead).nearest();
        (distance < (-(GUARD_BITS as f64) / 2.0).exp2()).then_some(integer)
    };
    numbers.iter().map(round).collect()
}
