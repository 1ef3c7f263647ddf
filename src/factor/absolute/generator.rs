//! Finds a small generator of the field of a factor, and the factor's fibre over that field.
//!
//! The coefficients of the conjugate fibres give each coefficient in every embedding. They span a lattice that is
//! nearly a fractional ideal, so ratios of its short vectors are small numbers of the field. miniPoly recognises
//! the most promising ones, and the smallest polynomial wins.

use dashu_int::IBig;

use super::field;
use super::monodromy::Blocks;
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::univariate;
use crate::lattice;
use crate::poly::{Poly, bivariate, integer};

/// How many numbers are recognised, of which the one with the smallest polynomial is kept.
const CANDIDATES: usize = 4;
/// The coefficients taken, beyond the degree of the field.
const SPARE_COEFFICIENTS: usize = 8;
/// Bits by which a rounded number or a relation must beat chance.
const GUARD_BITS: usize = 24;
/// How often the precision doubles in one attempt.
const DOUBLINGS: usize = 3;

/// A number of the field, in each embedding.
type Embedded = Vec<Complex<Big>>;

/// A monic factor of a fibre over the field of a.
pub(super) struct Fibre {
    pub field: Vec<IBig>,
    /// Its coefficients times `lead` and the derivative of `field` at a, which makes them polynomials in a over ℤ.
    pub coefficients: Vec<Vec<IBig>>,
    pub lead: IBig,
}

/// The factor of the first fibre of `f` that its first block gives.
pub(super) fn recognise(f: &Poly, fibres: &[Blocks], attempt: usize, context: &Context) -> Result<Option<Fibre>> {
    let (degree, size) = (fibres[0].roots.len(), fibres[0].roots[0].len());
    let exact = fibres.iter().map(|blocks| bivariate::fibre(f, blocks.y, context)).collect::<Result<Vec<_>>>()?;
    let first = crate::poly::univariate::primitive(exact[0].clone());
    let least = (2 * integer::height(&first) + 4 * degree + size + 3 * GUARD_BITS).next_multiple_of(64);
    for precision in (0..=DOUBLINGS).map(|doubling| least << (doubling + attempt / 4)) {
        let mut coefficients: Vec<Embedded> = Vec::new();
        for (blocks, fibre) in fibres.iter().zip(&exact) {
            let expanded = blocks
                .roots
                .iter()
                .map(|roots| expand(fibre, roots, precision, context))
                .collect::<Result<Vec<_>>>()?;
            coefficients
                .extend((0..size).rev().map(|k| expanded.iter().map(|block| block[k].clone()).collect::<Embedded>()));
        }
        let Some((field, values)) = choose(&coefficients, precision, context)? else { continue };
        let lead = first[first.len() - 1].clone();
        let numerators = coefficients[..size].iter().rev().map(|c| numerator(&field, &values, c, &lead, precision));
        if let Some(coefficients) = numerators.collect() {
            context
                .explain(|| format!("the field is that of {}", Poly::from_dense(1, 0, field.clone()).to_text(&["a"])));
            return Ok(Some(Fibre { field, coefficients, lead }));
        }
    }
    Ok(None)
}

/// The monic polynomial of some roots of `fibre`, after Newton's method has brought them to `precision`.
fn expand(fibre: &[IBig], roots: &[Complex<Big>], precision: usize, context: &Context) -> Result<Vec<Complex<Big>>> {
    let approximate = |f: &[IBig]| f.iter().map(|c| Big::from_integer(c, 0, precision)).collect::<Vec<_>>();
    let (values, slopes) = (approximate(fibre), approximate(&crate::poly::univariate::derivative(fibre)));
    let mut product = vec![Complex::from_f64(1.0, 0.0, precision)];
    for root in roots {
        let (mut root, mut last) = (Complex::<Big>::from_big(root, precision), f64::INFINITY);
        loop {
            context.check()?;
            let correction = root.substitute(&values).mul(&root.substitute(&slopes).recip());
            root = root.sub(&correction);
            // The next correction would be about this one cubed over the last one squared.
            let size = correction.log2();
            if size > last - 1.0
                || size + 2.0 * (size - last.min(size / 2.0))
                    < root.log2().min(0.0) - precision as f64 + GUARD_BITS as f64
                || size < -(4 * precision as i64) as f64
            {
                break;
            }
            last = size;
        }
        Complex::add_root(&mut product, &root);
    }
    Ok(product)
}

/// The minimal polynomial of a small generator, and its value in each embedding.
fn choose(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Option<(Vec<IBig>, Embedded)>> {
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
    let mut candidates: Vec<Embedded> = ratios.iter().filter(|ratio| generates(ratio, precision)).cloned().collect();
    // Short numbers often lie in subfields, but sums of them soon do not.
    let mut random = Random::new(0);
    for round in 0..if candidates.is_empty() && !ratios.is_empty() { 16 * CANDIDATES } else { 0 } {
        let mut sum = vec![Complex::default(); degree];
        for _ in 0..2 + round / 4 {
            let (ratio, sign) = (&ratios[random.below(ratios.len() as u64) as usize], random.nonzero(1) as f64);
            sum.iter_mut().zip(ratio).for_each(|(sum, term)| *sum = sum.add(&term.scale(&Big::from_f64(sign, 0))));
        }
        candidates.extend(generates(&sum, precision).then_some(sum));
    }
    // The size of the characteristic polynomial, which the denominators may yet increase.
    let measure = |number: &Embedded| {
        let mut product = vec![Complex::<f64>::from_f64(1.0, 0.0, 0)];
        number.iter().for_each(|value| Complex::add_root(&mut product, &Complex::from_big(value, 0)));
        (product.iter().rev().map(Complex::norm).sum::<f64>().log2() * 64.0).round() as i64
    };
    candidates.sort_by_cached_key(measure);

    let mut best: Option<(Vec<IBig>, Embedded)> = None;
    for candidate in plain.into_iter().chain(candidates.iter().take(CANDIDATES)) {
        let Some(u) = minimal_polynomial(candidate, precision, context)? else { continue };
        let root = field::tidy(&u, context)?;
        if best.as_ref().is_none_or(|best| field::size(&root.field) < field::size(&best.0)) {
            let real = |n: &IBig| Complex::real(Big::from_integer(n, 0, precision));
            let (denominator, offset, scale) = (real(&root.denominator), real(&root.offset), real(&root.scale).recip());
            best = Some((
                root.field,
                candidate.iter().map(|value| value.mul(&denominator).sub(&offset).mul(&scale)).collect(),
            ));
        }
        if u[degree].is_one() && plain.is_none_or(|plain| !std::ptr::eq(plain, candidate)) {
            break;
        }
    }
    Ok(best)
}

/// A reduced basis of the lattice that 1 and the first coefficients span.
fn short_numbers(coefficients: &[Embedded], precision: usize, context: &Context) -> Result<Vec<Embedded>> {
    let degree = coefficients[0].len();
    let one = vec![Complex::from_f64(1.0, 0.0, precision); degree];
    let spanning: Vec<&Embedded> = [&one].into_iter().chain(coefficients).take(degree + SPARE_COEFFICIENTS).collect();
    // Dividing by the leading coefficient has stretched each embedding by its own amount.
    let sizes: Vec<i64> = (0..degree)
        .map(|j| spanning.iter().map(|number| number[j].log2()).fold(0.0, f64::max).round() as i64)
        .collect();
    let bits = (precision - 2 * GUARD_BITS) as i64;
    // Unweighted, huge multiples of the relations would be spent on cancelling values by rounding errors.
    let weight = bits as usize / 2;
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
fn generates(number: &Embedded, precision: usize) -> bool {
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
    Ok((u.len() == degree + 1
        && number.iter().all(vanishes)
        && matches!(univariate::factor(&u, context)?[..], [(_, 1)]))
    .then_some(u))
}

/// The integer polynomial N with `number` = N(a) / (`lead`·μ′(a)), by Lagrange's formula, if it rounds cleanly.
fn numerator(field: &[IBig], values: &Embedded, number: &Embedded, lead: &IBig, precision: usize) -> Option<Vec<IBig>> {
    let mut sums = vec![Complex::<Big>::default(); values.len()];
    for (value, number) in values.iter().zip(number) {
        let mut quotient = Complex::default();
        for (sum, c) in sums.iter_mut().zip(&field[1..]).rev() {
            quotient = Complex::real(Big::from_integer(c, 0, precision)).add_product(&quotient, value);
            *sum = sum.add_product(&quotient, number);
        }
    }
    let lead = Big::from_integer(lead, 0, precision);
    let round = |sum: &Complex<Big>| {
        let (integer, distance) = sum.re.mul(&lead).nearest();
        (distance < 0.5f64.powi(GUARD_BITS as i32 / 2)).then_some(integer)
    };
    sums.iter().map(round).collect()
}
