//! Products and exact quotients of large dense polynomials, packed into one sequence by Kronecker's substitution.
//!
//! A product is one exact convolution of the coefficients' binary digits, or the sum of several if one would be too
//! long. A quotient comes from dividing transforms, which gives it modulo their prime, and is lifted until the product
//! leaves no remainder. Cost: O(n log n) for n cells and digits, and for a quotient that again for each 49 bits of its
//! coefficients.

use std::ops::Range;

use dashu_base::Sign;
use dashu_int::IBig;

use super::digits;
use super::shape::{Quotient, Shape, check_size, product_bits};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::Words;
use crate::modular::transform::{CAPACITY, Cyclic, PRIME};
use crate::modular::{Ring, Word};
use crate::poly::Poly;
use crate::{cost, integer, limits};

/// A longer transform would keep the deadline waiting.
const LONGEST: usize = 1 << 23;
/// The bits of a quotient's coefficients that one step gives.
const STEP_BITS: usize = PRIME.ilog2() as usize;
/// The points at which a division may try the divisor: the roots of unity, then multiples of them.
const TWISTS: [i64; 3] = [1, 314_159_265_358_979, 271_828_182_845_904];

/// Where the digits of a product's operands go.
#[derive(Clone, Copy)]
pub(super) struct Packing<'a> {
    degrees: &'a [u32],
    cells: usize,
    digit_bits: usize,
    /// The digits of each operand's coefficients.
    digits: [usize; 2],
    /// The most cells in one convolution.
    piece: usize,
}

impl<'a> Packing<'a> {
    /// The packing for a product of these `degrees` in transforms of at most `longest`, if it fits.
    pub fn new(degrees: &'a [u32], operands: [&Shape; 2], longest: usize) -> Option<Self> {
        let cells = degrees.iter().try_fold(1usize, |cells, &degree| cells.checked_mul(degree as usize + 1))?;
        let (bits, terms) = (operands.map(|f| f.bits), operands[0].terms.min(operands[1].terms));
        if cells > limits::MEMORY / size_of::<IBig>() {
            return None;
        }
        // One bit is for the sign, and one for a coefficient that just reaches its bound.
        let digits = |digit_bits: usize| bits.map(|bits| (bits + 1) / digit_bits + 1);
        let is_exact = |&digit_bits: &usize| {
            let ([a, b], [m, n]) = (bits.map(|bits| (1u64 << bits.min(digit_bits - 1)) as f64), digits(digit_bits));
            a * b * terms as f64 * m.min(n) as f64 <= CAPACITY
        };
        let digit_bits = (2..=STEP_BITS).rev().find(is_exact)?;
        let digits = digits(digit_bits);
        let piece = cells.min(longest / (digits[0] + digits[1] - 1));
        (piece > 0).then_some(Self { degrees, cells, digit_bits, digits, piece })
    }

    /// The digits of a coefficient of the product, before carrying.
    fn planes(&self) -> usize {
        self.digits[0] + self.digits[1] - 1
    }

    /// The cells of each operand that go in one convolution, if the operands have these many in all.
    fn strides(&self, [first, second]: [usize; 2]) -> [usize; 2] {
        let shorter = first.min(second).min(self.piece.div_ceil(2));
        if first <= second { [shorter, self.piece + 1 - shorter] } else { [self.piece + 1 - shorter, shorter] }
    }

    fn nanoseconds(&self, operands: [&Shape; 2]) -> f64 {
        let spans = operands.map(|f| cell(self.degrees, &f.degrees) + 1);
        let pieces: f64 =
            spans.into_iter().zip(self.strides(spans)).map(|(span, by)| span.div_ceil(by) as f64).product();
        let length = self.piece * self.planes();
        pieces
            * (transform_nanoseconds(length)
                + length as f64 * cost::kronecker::ENTRY
                + self.piece as f64 * cost::kronecker::COEFFICIENT)
    }

    pub fn multiply(&self, operands: [&Poly; 2], context: &Context) -> Result<Poly> {
        let bits = self.planes() * self.digit_bits;
        if self.piece == self.cells {
            let mut cyclic = self.transforms(operands, operands.map(|f| (0..f.len(), 0)), context)?;
            let sums = &cyclic.product_of_transforms(context)?[..self.cells * self.planes()];
            let read = |cell: usize, words: &mut Vec<u64>| self.carry(&sums[cell * self.planes()..], words);
            let product = unpack(self.degrees, self.cells, bits, read, context);
            context.keep_table(cyclic.into_table());
            return product;
        }
        let (mut product, mut words) = (vec![IBig::ZERO; self.cells], Vec::new());
        let strides = self.strides(operands.map(|f| cell(self.degrees, f.exponents(0)) + 1));
        let [firsts, seconds] = [0, 1].map(|which| self.cut(operands[which], strides[which]));
        for (first, second) in firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second))) {
            let mut cyclic = self.transforms(operands, [first.clone(), second.clone()], context)?;
            let sums = cyclic.product_of_transforms(context)?.chunks_exact(self.planes()).take(self.piece);
            product[first.1 + second.1..].iter_mut().zip(sums).for_each(|(c, sums)| *c += self.carry(sums, &mut words));
            context.keep_table(cyclic.into_table());
            let bytes = product.iter().map(|c| integer::bits(c) / 8).sum::<usize>();
            limits::check_memory(bytes as f64, "the expanded polynomial")?;
        }
        unpack(self.degrees, self.cells, bits, |cell, _| product[cell].clone(), context)
    }

    /// Runs of terms that span at most `stride` cells, each with a cell that none of its terms is below.
    fn cut(&self, f: &Poly, stride: usize) -> Vec<(Range<usize>, usize)> {
        let mut runs: Vec<(Range<usize>, usize)> = Vec::new();
        for term in 0..f.len() {
            let base = cell(self.degrees, f.exponents(term)) / stride * stride;
            match runs.last_mut() {
                Some((run, own)) if *own == base => run.end = term + 1,
                _ => runs.push((term..term + 1, base)),
            }
        }
        runs
    }

    /// Whether the product is `expected`, which has the product's degrees.
    pub fn multiplies_to(&self, operands: [&Poly; 2], expected: &Poly, context: &Context) -> Result<bool> {
        if self.piece < self.cells {
            return Ok(self.multiply(operands, context)? == *expected);
        }
        let mut cyclic = self.transforms(operands, operands.map(|f| (0..f.len(), 0)), context)?;
        let sums = &*cyclic.product_of_transforms(context)?;
        // Each part answers for its terms, and for the empty cells above each.
        let place = |term: usize| cell(self.degrees, expected.exponents(term));
        let work = expected.len() as f64 * cost::TERM + sums.len() as f64 * cost::kronecker::ENTRY;
        let agreements = context.map_ranges(expected.len() + 1, work, |terms| {
            let (mut above, mut words) = (terms.start.checked_sub(1).map_or(self.cells, place), Vec::new());
            Ok(terms.into_iter().all(|term| {
                let mut read = |cell: usize| self.carry(&sums[cell * self.planes()..], &mut words);
                let Some(coefficient) = expected.coefficients().get(term) else {
                    return (0..above).all(|cell| read(cell).is_zero());
                };
                let own = place(term);
                (own + 1..std::mem::replace(&mut above, own)).all(|cell| read(cell).is_zero())
                    && read(own) == *coefficient
            }))
        });
        Ok(!agreements?.contains(&false))
    }

    /// The transforms of a run of terms of each operand, moved down by some cells.
    fn transforms(&self, operands: [&Poly; 2], runs: [(Range<usize>, usize); 2], context: &Context) -> Result<Cyclic> {
        let planes = self.planes();
        let length = self.piece * planes;
        let mut cyclic = Cyclic::in_table(length, context.take_table()).truncated(length);
        cyclic.transform_both(context, &|which, sequence| {
            let (f, (terms, base)) = (operands[which], runs[which].clone());
            for term in terms {
                let start = (cell(self.degrees, f.exponents(term)) - base) * planes;
                write_digits(&f.coefficients()[term], self.digit_bits, &mut sequence[start..][..self.digits[which]]);
            }
        })?;
        Ok(cyclic)
    }

    /// The coefficient whose planes start `sums`. `words` is scratch space.
    #[inline]
    fn carry(&self, sums: &[f64], words: &mut Vec<u64>) -> IBig {
        let length = sums[..self.planes()].iter().rposition(|&sum| sum != 0.0).map_or(0, |top| top + 1);
        match &sums[..length] {
            [] => IBig::ZERO,
            &[only] => cast::whole(only).into(),
            sums => digits::join(sums.iter().map(|&sum| cast::whole(sum)), self.digit_bits, words),
        }
    }
}

fn transform_nanoseconds(length: usize) -> f64 {
    Cyclic::cost(length) as f64 * cost::LANE_PRODUCT
}

/// The exponents must be within the degrees, whose cells must fit in memory.
#[inline]
fn cell(degrees: &[u32], exponents: &[u32]) -> usize {
    degrees.iter().zip(exponents).fold(0, |cell, (&degree, &e)| cell * (degree as usize + 1) + e as usize)
}

/// The polynomial whose coefficients, of about `bits` bits, `read` gives for the first `cells`, with scratch space.
fn unpack(
    degrees: &[u32],
    cells: usize,
    bits: usize,
    read: impl Fn(usize, &mut Vec<u64>) -> IBig + Sync,
    context: &Context,
) -> Result<Poly> {
    let work = cells as f64 * cost::kronecker::COEFFICIENT;
    let parts = context.map_ranges(cells, work, |part| {
        let (mut f, mut exponents, mut words) = (Poly::zero(degrees.len()), degrees.to_vec(), Vec::new());
        let mut rest = part.end - 1;
        for e in exponents.iter_mut().rev() {
            (*e, rest) = ((rest % (*e as usize + 1)).narrow(), rest / (*e as usize + 1));
        }
        for cell in part.rev() {
            f.push(&exponents, read(cell, &mut words));
            for (e, &degree) in exponents.iter_mut().zip(degrees).rev() {
                *e = e.checked_sub(1).unwrap_or(degree);
                if *e != degree {
                    break;
                }
            }
            if cell % (1 << 14) == 0 {
                check_size(f.len(), degrees.len(), bits / 2, "the expanded polynomial")?;
                context.check()?;
            }
        }
        Ok(f)
    });
    Ok(parts?.into_iter().rev().reduce(Poly::followed_by).unwrap_or_else(|| Poly::zero(degrees.len())))
}

/// Writes `n` over zeros, in digits of `bits` bits, each of least absolute value.
#[inline]
fn write_digits(n: &IBig, bits: usize, digits: &mut [f64]) {
    let ((sign, words), mut carry) = (Words::signed(n), 0);
    for (place, digit) in digits.iter_mut().enumerate() {
        if place * bits >= 64 * words.len() && carry == 0 {
            break;
        }
        let value = (digits::window(words, place * bits) & ((1 << bits) - 1)).narrow::<i64>() + carry;
        carry = i64::from(value > 1 << (bits - 1));
        let value = value - (carry << bits);
        *digit = (if sign == Sign::Negative { -value } else { value }) as f64;
    }
}

fn packing<'a>(operands: [&Shape; 2], whole: &'a Shape) -> Result<Packing<'a>> {
    Packing::new(&whole.degrees, operands, LONGEST).ok_or(Error::Internal("a product does not fit its transform"))
}

/// Roughly the nanoseconds for the product, which has the degrees of `whole`, if it fits.
pub(super) fn product_nanoseconds(operands: [&Shape; 2], whole: &Shape) -> Option<f64> {
    Some(Packing::new(&whole.degrees, operands, LONGEST)?.nanoseconds(operands))
}

pub(super) fn multiply(operands: [&Poly; 2], shapes: [&Shape; 2], whole: &Shape, context: &Context) -> Result<Poly> {
    packing(shapes, whole)?.multiply(operands, context)
}

/// Whether the product is `expected`, which has the product's degrees and the shape `whole`.
pub(super) fn multiplies_to(
    operands: [&Poly; 2],
    shapes: [&Shape; 2],
    expected: &Poly,
    whole: &Shape,
    context: &Context,
) -> Result<bool> {
    packing(shapes, whole)?.multiplies_to(operands, expected, context)
}

/// Roughly the nanoseconds that [`divide`] takes, if it fits.
pub(super) fn quotient_nanoseconds([quotient, divisor]: [&Shape; 2], whole: &Shape) -> Option<f64> {
    let part = Shape { bits: quotient.bits.min(STEP_BITS), ..quotient.clone() };
    let packing =
        Packing::new(&whole.degrees, [&part, divisor], LONGEST).filter(|packing| packing.cells <= 2 * LONGEST)?;
    let (steps, terms) = ((quotient.bits / STEP_BITS + 1) as f64, whole.terms as f64);
    let remainders = (steps - 1.0) * terms * (16.0 * cost::kronecker::COEFFICIENT + whole.bits as f64 / 8.0);
    let is_small = product_bits([quotient.bits, divisor.bits], divisor.terms.min(quotient.terms)) < STEP_BITS;
    let product = if is_small { 0.0 } else { packing.nanoseconds([&part, divisor]) };
    let division =
        cost::kronecker::DIVISION + 1.5 * transform_nanoseconds(packing.cells) + terms * cost::kronecker::COEFFICIENT;
    Some(steps * (product + division) + remainders)
}

/// The quotient of `f`, which has the shape `whole`, by `g`. The two shapes are those of the quotient and of `g`.
pub(super) fn divide(
    f: &Poly,
    g: &Poly,
    [room, own]: [&Shape; 2],
    whole: &Shape,
    context: &Context,
) -> Result<Quotient<Poly>> {
    let (mut rest, mut parts, mut weight) = (None::<Poly>, Vec::new(), IBig::ONE);
    let mut twists = &TWISTS[..];
    // A quotient with fractions would never end.
    while let [twist, others @ ..] = twists
        && parts.len() < 2 * whole.bits / STEP_BITS + 4
    {
        let dividend = rest.as_ref().unwrap_or(f);
        let part = match residue([dividend, g], &whole.degrees, &room.degrees, *twist, context)? {
            Quotient::Exact(part) => part,
            Quotient::Inexact => return Ok(Quotient::Inexact),
            Quotient::Undecided => {
                twists = others;
                continue;
            }
        };
        // The product is the dividend modulo the prime. If both are below half the prime, they are equal.
        let bits = product_bits([part.height(), own.bits], g.len().min(part.len()));
        let is_small = bits.max(rest.as_ref().map_or(whole.bits, Poly::height)) < STEP_BITS;
        let product = if is_small { None } else { Some(part.multiply(g, context)?) };
        parts.push(part.scaled(&weight));
        let Some(product) = product.filter(|product| product != dividend) else {
            return Ok(Quotient::Exact(if parts.len() == 1 { parts.remove(0) } else { Poly::sum(f.arity(), parts) }));
        };
        let difference = Poly::sum(f.arity(), [rest.unwrap_or_else(|| f.clone()), -product]);
        rest = Some(difference.map_coefficients(|_, c| c / PRIME));
        weight *= PRIME;
    }
    Ok(Quotient::Undecided)
}

/// The quotient modulo the prime, from its values at `twist` times the roots of unity, unless the divisor has a zero.
fn residue(
    operands: [&Poly; 2],
    degrees: &[u32],
    room: &[u32],
    twist: i64,
    context: &Context,
) -> Result<Quotient<Poly>> {
    let (field, cells) = (Word::new(PRIME), cell(degrees, degrees) + 1);
    let scale = |sequence: &mut [f64], by: u64| {
        let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &by)));
        for (entry, power) in sequence[..if twist == 1 { 0 } else { cells }].iter_mut().zip(powers) {
            *entry = field.signed(field.mul(&field.small(cast::whole(*entry)), &power)) as f64;
        }
    };
    let mut cyclic = Cyclic::in_table(cells, context.take_table());
    cyclic.transform_both(context, &|which, sequence| {
        for (exponents, c) in operands[which].terms() {
            sequence[cell(degrees, exponents)] = match integer::bits(c) < STEP_BITS {
                true => integer::split(c).0,
                false => field.signed(field.reduce(c)) as f64,
            };
        }
        scale(sequence, field.small(twist));
    })?;
    let (Some(residues), Some(back)) = (cyclic.quotient_of_transforms(context)?, field.invert(&field.small(twist)))
    else {
        return Ok(Quotient::Undecided);
    };
    // The cyclic quotient is unique, so a true one would have shown.
    let used = cell(degrees, room) + 1;
    if residues[used..].iter().any(|&residue| residue != 0.0) {
        return Ok(Quotient::Inexact);
    }
    scale(residues, back);
    let part = unpack(degrees, used, 0, |cell, _| cast::whole(residues[cell]).into(), context)?;
    let is_within = part.degrees().iter().zip(room).all(|(degree, room)| degree <= room);
    Ok(if is_within { Quotient::Exact(part) } else { Quotient::Inexact })
}
