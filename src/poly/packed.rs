//! Products and exact quotients of large dense polynomials, packed into one sequence by Kronecker's substitution.
//!
//! A product is one exact convolution of the coefficients' binary digits. A quotient comes from dividing transforms,
//! which gives it modulo their prime, and is lifted until the product leaves no remainder. Cost: O(n log n) for n
//! cells and digits, and for a quotient that again for each 49 bits of its coefficients.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};

use super::division::Quotient;
use super::{Poly, integer};
use crate::context::Context;
use crate::error::Result;
use crate::modular::transform::{CAPACITY, Cyclic, PRIME};
use crate::modular::{Ring, Word};

/// Less work than this is not worth the planning.
pub(super) const LEAST_NANOSECONDS: f64 = 20_000.0;
/// A longer transform would keep the deadline waiting.
const LONGEST: usize = 1 << 23;
/// The bits of a quotient's coefficients that one step gives.
const STEP_BITS: usize = PRIME.ilog2() as usize;

/// The terms and the height of an operand.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub terms: usize,
    pub bits: usize,
}

impl Size {
    pub fn of(f: &Poly) -> Self {
        Self { terms: f.len(), bits: f.height() }
    }
}

/// Where the digits of a product's operands go.
pub(super) struct Packing {
    degrees: Vec<u32>,
    cells: usize,
    digit_bits: usize,
    /// The digits of each operand's coefficients.
    digits: [usize; 2],
}

impl Packing {
    /// The packing for a product of these `degrees`, and roughly the nanoseconds that it takes, if it fits.
    pub fn new(degrees: &[u32], operands: [Size; 2]) -> Option<(Self, f64)> {
        let cells = degrees.iter().try_fold(1usize, |cells, &degree| cells.checked_mul(degree as usize + 1))?;
        let digits = |digit_bits: usize| operands.map(|f| f.bits / digit_bits + 1);
        let is_exact = |&digit_bits: &usize| {
            let ([a, b], [m, n]) = (operands.map(|f| (1u64 << f.bits.min(digit_bits - 1)) as f64), digits(digit_bits));
            a * b * operands[0].terms.min(operands[1].terms) as f64 * m.min(n) as f64 <= CAPACITY
        };
        let digit_bits = (2..=STEP_BITS).rev().find(is_exact)?;
        let packing = Self { degrees: degrees.to_vec(), cells, digit_bits, digits: digits(digit_bits) };
        let length = cells.checked_mul(packing.planes()).filter(|&length| length <= LONGEST)?;
        Some((packing, transform_nanoseconds(length) + 20.0 * cells as f64))
    }

    /// The digits of a coefficient of the product, before carrying.
    fn planes(&self) -> usize {
        self.digits[0] + self.digits[1] - 1
    }

    pub fn multiply(&self, f: &Poly, g: &Poly, context: &Context) -> Result<Poly> {
        let (mut cyclic, mut words) = (self.transforms(f, g, context)?, Vec::new());
        let sums = &cyclic.product_of_transforms(context.level)[..self.cells * self.planes()];
        context.check()?;
        Ok(unpack(&self.degrees, sums, self.planes(), |sums| carry(sums, self.digit_bits, &mut words)))
    }

    /// Whether `f·g` is `expected`, which has the product's degrees.
    pub fn multiplies_to(&self, f: &Poly, g: &Poly, expected: &Poly, context: &Context) -> Result<bool> {
        let (mut cyclic, mut words, planes) = (self.transforms(f, g, context)?, Vec::new(), self.planes());
        let sums = cyclic.product_of_transforms(context.level);
        context.check()?;
        for (exponents, c) in expected.terms() {
            let sums = &mut sums[cell(&self.degrees, exponents) * planes..][..planes];
            if carry(sums, self.digit_bits, &mut words) != *c {
                return Ok(false);
            }
            sums.iter_mut().for_each(|sum| *sum = 0.0);
        }
        let is_zero =
            |sums: &[f64]| sums.iter().all(|&sum| sum == 0.0) || carry(sums, self.digit_bits, &mut words).is_zero();
        Ok(sums.chunks_exact(planes).all(is_zero))
    }

    fn transforms(&self, f: &Poly, g: &Poly, context: &Context) -> Result<Cyclic> {
        let planes = self.planes();
        transforms([f, g], self.cells * planes, context, |which, exponents, c, sequence| {
            write_digits(
                c,
                self.digit_bits,
                &mut sequence[cell(&self.degrees, exponents) * planes..][..self.digits[which]],
            );
        })
    }
}

/// The transforms of two sequences, into which `write` has put each term of the operands.
fn transforms(
    operands: [&Poly; 2],
    length: usize,
    context: &Context,
    write: impl Fn(usize, &[u32], &IBig, &mut [f64]) + Sync,
) -> Result<Cyclic> {
    let mut cyclic = Cyclic::new(length);
    let (first, second) = cyclic.operands();
    context.map([(0, first), (1, second)], transform_nanoseconds(length), |(which, sequence)| {
        operands[which].terms().for_each(|(exponents, c)| write(which, exponents, c, sequence));
        Cyclic::transform(context.level, sequence);
        context.check()
    })?;
    Ok(cyclic)
}

fn transform_nanoseconds(length: usize) -> f64 {
    Cyclic::cost(length) as f64 / 16.0
}

fn cell(degrees: &[u32], exponents: &[u32]) -> usize {
    degrees.iter().zip(exponents).fold(0, |cell, (&degree, &e)| cell * (degree as usize + 1) + e as usize)
}

/// The polynomial whose coefficients `read` makes of the `planes` entries of each cell.
fn unpack(degrees: &[u32], sequence: &[f64], planes: usize, mut read: impl FnMut(&[f64]) -> IBig) -> Poly {
    let (mut f, mut exponents) = (Poly::zero(degrees.len()), degrees.to_vec());
    for entries in sequence.chunks_exact(planes).rev() {
        if entries.iter().any(|&entry| entry != 0.0) {
            f.push(&exponents, read(entries));
        }
        for (e, &degree) in exponents.iter_mut().zip(degrees).rev() {
            *e = e.checked_sub(1).unwrap_or(degree);
            if *e != degree {
                break;
            }
        }
    }
    f
}

/// Writes `n` in digits of `bits` bits, each of least absolute value.
fn write_digits(n: &IBig, bits: usize, digits: &mut [f64]) {
    let (sign, words) = n.as_sign_words();
    let (word, mut carry) = (|index: usize| u128::from(words.get(index).copied().unwrap_or(0)), 0);
    for (digit, place) in digits.iter_mut().zip((0..).step_by(bits)) {
        let plain = ((word(place / 64 + 1) << 64 | word(place / 64)) >> (place % 64)) as i64 & ((1 << bits) - 1);
        let value = plain + carry;
        carry = i64::from(value > 1 << (bits - 1));
        let value = value - (carry << bits);
        *digit = (if sign == Sign::Negative { -value } else { value }) as f64;
    }
}

/// The sum of `sums[k]·2^(k·bits)`. `words` is scratch space.
fn carry(sums: &[f64], bits: usize, words: &mut Vec<u64>) -> IBig {
    if let [only] = sums {
        return IBig::from(*only as i64);
    }
    let (mut pending, mut place) = (0i128, 0);
    words.clear();
    for &sum in sums {
        pending += i128::from(sum as i64) << place;
        place += bits;
        if place >= 64 {
            words.push(pending as u64);
            (pending, place) = (pending >> 64, place - 64);
        }
    }
    words.extend([pending as u64, (pending >> 64) as u64]);
    if pending >= 0 {
        return UBig::from_words(words).into();
    }
    words.iter_mut().for_each(|word| *word = !*word);
    IBig::from_parts(Sign::Negative, UBig::from_words(words) + 1u8)
}

/// Roughly the nanoseconds that [`divide`] takes on a dividend of these `degrees`, if it fits.
pub(super) fn division_nanoseconds(degrees: &[u32], dividend: Size, divisor: Size, quotient: Size) -> Option<f64> {
    let (packing, product) = Packing::new(degrees, [Size { bits: quotient.bits.min(STEP_BITS), ..quotient }, divisor])?;
    let steps = (quotient.bits / STEP_BITS + 1) as f64;
    let remainders = (steps - 1.0) * dividend.terms as f64 * (150.0 + dividend.bits as f64 / 8.0);
    let is_small = quotient.bits + divisor.bits + (divisor.terms.ilog2() as usize) < STEP_BITS;
    let product = if is_small { 0.0 } else { product };
    Some(steps * (product + 1.5 * transform_nanoseconds(packing.cells) + 40_000.0) + remainders)
}

/// The quotient of `f`, which has these `degrees`, by `g`. Its own degrees must be within `room`.
pub(super) fn divide(f: &Poly, g: &Poly, degrees: &[u32], room: &[u32], context: &Context) -> Result<Quotient> {
    let (field, cells) = (Word::new(PRIME), cell(degrees, degrees) + 1);
    let (mut rest, mut parts, mut weight) = (None::<Poly>, Vec::new(), IBig::ONE);
    for _ in 0..f.height() / STEP_BITS + 2 {
        let dividend = rest.as_ref().unwrap_or(f);
        let mut cyclic = transforms([dividend, g], cells, context, |_, exponents, c, sequence| {
            sequence[cell(degrees, exponents)] = match integer::bits(c) < STEP_BITS {
                true => integer::split(c).0,
                false => field.signed(field.reduce(c)) as f64,
            };
        })?;
        let Some(residues) = cyclic.quotient_of_transforms(context.level) else { break };
        // The cyclic quotient is unique, so a true one would have shown.
        if residues[cells..].iter().any(|&residue| residue != 0.0) {
            return Ok(Quotient::Inexact);
        }
        let part = unpack(degrees, &residues[..cells], 1, |residue| IBig::from(residue[0] as i64));
        if part.degrees().iter().zip(room).any(|(degree, room)| degree > room) {
            return Ok(Quotient::Inexact);
        }
        // The product is the dividend modulo the prime. If both are below half the prime, they are equal.
        let product_bits = part.height() + g.height() + g.len().min(part.len()).next_power_of_two().ilog2() as usize;
        let is_small = product_bits.max(dividend.height()) < STEP_BITS;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::arithmetic::tests::{draw, naive};

    fn quotient(f: &Poly, g: &Poly, context: &Context) -> Quotient {
        let room: Vec<u32> = f.degrees().iter().zip(g.degrees()).map(|(a, b)| a - b).collect();
        divide(f, g, &f.degrees(), &room, context).unwrap()
    }

    #[test]
    fn products_and_quotients_agree_with_the_naive_ones_at_every_width() {
        let (mut random, mut context) = (Random::new(5), Context::default());
        for level in crate::simd::levels() {
            context.level = level;
            for (arity, degree, terms) in [(1, 70, 60), (2, 9, 80), (3, 3, 5)] {
                for bits in [[1, 1], [20, 21], [40, 2], [46, 47], [48, 49], [62, 64], [3, 300], [500, 127]] {
                    let [f, g] = bits.map(|bits| draw(&mut random, arity, degree, terms, bits));
                    let (expected, degrees) = (naive(&f, &g), naive(&f, &g).degrees());
                    let (packing, _) = Packing::new(&degrees, [&f, &g].map(Size::of)).unwrap();
                    assert_eq!(packing.multiply(&f, &g, &context).as_ref(), Ok(&expected));
                    assert_eq!(packing.multiplies_to(&f, &g, &expected, &context), Ok(true));
                    let middle = Poly::monomial(expected.exponents(1), expected.coefficients()[1].clone());
                    for wrong in [middle.clone(), -middle].map(|change| Poly::sum(arity, [expected.clone(), change])) {
                        assert_eq!(packing.multiplies_to(&f, &g, &wrong, &context), Ok(false));
                    }
                    assert_eq!(quotient(&expected, &g, &context), Quotient::Exact(f));
                    let spoiled = Poly::sum(arity, [expected, Poly::constant(arity, IBig::from(PRIME) * PRIME)]);
                    assert!(!matches!(quotient(&spoiled, &g, &context), Quotient::Exact(_)));
                }
            }
        }
    }

    #[test]
    fn the_largest_digits_stay_exact() {
        for bits in 17..70 {
            let f = Poly::from_dense(1, 0, vec![(IBig::ONE << bits) / 2 + (IBig::ONE << bits) / 1023; 255]);
            let (packing, _) = Packing::new(&[508], [Size::of(&f); 2]).unwrap();
            assert_eq!(packing.multiply(&f, &f, &Context::default()), Ok(naive(&f, &f)));
        }
    }

    #[test]
    fn a_divisor_that_vanishes_at_a_root_of_unity_or_has_a_content_is_left_undecided() {
        let dense = |f: &[i32]| Poly::from_dense(1, 0, f.iter().map(|&c| c.into()).collect());
        assert_eq!(quotient(&dense(&[-1, 0, 1]), &dense(&[-1, 1]), &Context::default()), Quotient::Undecided);
        assert_eq!(quotient(&dense(&[-4, 0, 1]), &dense(&[6, 3]), &Context::default()), Quotient::Undecided);
        assert_eq!(quotient(&dense(&[-5, 0, 1]), &dense(&[2, 1]), &Context::default()), Quotient::Inexact);
    }
}
