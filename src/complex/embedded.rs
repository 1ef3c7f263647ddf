//! Numbers of a field, each given by its value in every embedding.
//!
//! In this form a minimal polynomial is a product to be rounded, and a module is a lattice.

use dashu_int::IBig;

use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::lattice::span;
use crate::limits;
use crate::poly::univariate;

/// Bits by which a rounded number or a relation must beat chance.
pub(super) const GUARD_BITS: usize = 24;

/// A number of the field, in each embedding.
pub(super) type Embedded = Vec<Complex<Big>>;

/// The primitive minimal polynomial of a generator, and its value in each embedding.
pub(super) type Known = (Vec<IBig>, Embedded);

pub(super) fn one(degree: usize, precision: usize) -> Embedded {
    vec![Complex::from_f64(1.0, 0.0, precision); degree]
}

pub(super) fn sum(a: &Embedded, b: &Embedded) -> Embedded {
    a.iter().zip(b).map(|(a, b)| a.add(b)).collect()
}

pub(super) fn product(a: &Embedded, b: &Embedded) -> Embedded {
    a.iter().zip(b).map(|(a, b)| a.mul(b)).collect()
}

pub(super) fn inverse(number: &Embedded) -> Embedded {
    number.iter().map(Complex::recip).collect()
}

/// For each embedding, the bits of the largest of the `numbers` there. Dividing by a leading coefficient stretches each
/// embedding by its own amount.
pub(super) fn sizes(numbers: &[Embedded]) -> Vec<i64> {
    let size = |j: usize| whole(numbers.iter().map(|number| number[j].log2()).fold(0.0, f64::max).round());
    (0..numbers[0].len()).map(size).collect()
}

/// The number of least norm in a `basis`, and the ratios of the others to it.
pub(super) fn ratios(mut basis: Vec<Embedded>) -> Option<(Embedded, Vec<Embedded>)> {
    let log_norm = |i: &usize| whole(basis[*i].iter().map(Complex::log2).sum::<f64>().max(-1e15).round());
    let least = (0..basis.len()).min_by_key(log_norm)?;
    let divisor = basis.remove(least);
    let inverse = inverse(&divisor);
    Some((divisor, basis.iter().map(|number| product(number, &inverse)).collect()))
}

/// Whether the number differs in every embedding.
pub(super) fn generates(number: &Embedded, precision: usize) -> bool {
    let apart = |a: &Complex<Big>, b: &Complex<Big>| a.sub(b).log2() > a.log2().max(0.0) - precision as f64 / 3.0;
    number.iter().enumerate().all(|(i, a)| number[..i].iter().all(|b| apart(a, b)))
}

/// The monic polynomial with the number's values as its roots.
pub(super) fn characteristic(number: &Embedded, precision: usize) -> Vec<Complex<Big>> {
    let mut product = one(1, precision);
    number.iter().for_each(|value| Complex::add_root(&mut product, &Complex::from_big(value, precision)));
    product
}

/// A generator with its polynomial, if `lead` times that rounds cleanly.
pub(super) fn recognise(number: Embedded, lead: &IBig, precision: usize) -> Option<Known> {
    let u = rounded(&characteristic(&number, precision), lead, precision)?;
    (!u[0].is_zero() && !lead.is_zero()).then(|| (univariate::primitive(u), number))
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

/// The real space of the field. Its coordinates are the sums of the two parts of each value, which keeps lengths.
pub(super) struct Space {
    /// The complex conjugate of each embedding.
    mirrors: Vec<usize>,
    pub precision: usize,
}

impl Space {
    /// That of the field which these `numbers` generate together.
    pub fn new(numbers: &[Embedded], precision: usize, context: &Context) -> Result<Self> {
        let degree = numbers[0].len();
        let mirror = |j: usize| {
            context.check()?;
            let distance = |i: usize| {
                numbers.iter().map(|number| number[i].sub(&number[j].conjugate()).log2()).fold(f64::MIN, f64::max)
            };
            Ok((0..degree).map(|i| (distance(i), i)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(j, |nearest| nearest.1))
        };
        Ok(Self { mirrors: (0..degree).map(mirror).collect::<Result<_>>()?, precision })
    }

    pub fn degree(&self) -> usize {
        self.mirrors.len()
    }

    /// A reduced basis of the lattice that the `numbers` span, shortest first.
    ///
    /// Each embedding is measured against 2 to the power of its entry in `sizes`, with `fraction` bits after the
    /// point. A number with `zeros` zeros after the point in every embedding is taken for zero.
    pub fn reduce(
        &self,
        numbers: &[Embedded],
        sizes: &[i64],
        fraction: usize,
        zeros: usize,
        context: &Context,
    ) -> Result<Vec<Embedded>> {
        limits::check_memory((numbers.len() * self.degree()) as f64 * self.precision as f64, "a lattice")?;
        let unit = |j: usize| sizes[j.min(self.mirrors[j])] - fraction.narrow::<i64>();
        let fixed =
            |number: &Embedded| number.iter().zip(0..).map(|(z, j)| z.re.add(&z.im).floor_at(unit(j))).collect();
        let mut rows: Vec<Vec<IBig>> = numbers.iter().map(fixed).collect();
        span::reduce(&mut rows, fraction.saturating_sub(zeros), context)?;
        let value = |row: &[IBig], j: usize| {
            let (own, other) = (&row[j], &row[self.mirrors[j]]);
            let half = |n: IBig| Big::from_integer(&n, unit(j) - 1, self.precision);
            Complex { re: half(own + other), im: half(own - other) }
        };
        Ok(rows.iter().map(|row| (0..row.len()).map(|j| value(row, j)).collect()).collect())
    }
}
