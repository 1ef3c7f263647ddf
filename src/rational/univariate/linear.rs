//! Takes out the linear factors with narrow coefficients, which are most of the factors that short polynomials have.
//!
//! The polynomial is evaluated at every residue of a small prime, in SIMD lanes. Each root there is lifted to a word
//! by Newton's method, on the derivative in which it is simple, and is read as a fraction, as in Loos's method.
//! These are guesses, and one exact division judges them all. The rest may have other linear factors, but none of
//! these: a multiplicity is counted in an image, where it can only be too high, and then the division fails.
//! Cost: O(n) for each root modulo the prime.

use dashu_int::IBig;
use fearless_simd::Simd;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{Words, bits, remainder};
use crate::modular::patterns::ROUNDER;
use crate::modular::{Ring, Word};
use crate::poly::univariate::divide_by_powers;
use crate::simd::{Kernel, dispatch};

const PRIME: u64 = 179;
/// Three steps of Newton's method reach this power of the prime.
const RING: Word = Word::new(PRIME.pow(8));
/// The prime, rounded up to whole vectors.
const POINTS: usize = 192;

/// The degree, and so a multiplicity, must be below the prime. Much longer polynomials have many roots that meet there.
pub(super) const HIGHEST_DEGREE: usize = 128;
/// If the coefficients of a monic polynomial grow by at most this many bits a step, its roots are within about half
/// the prime, and no lifting is tried.
const SMALL_ROOT_BITS: usize = 5;
/// A fraction is worth a test if its two numbers multiply to this much less than the modulus.
const MARGIN: u64 = 16;

/// The linear factors found, with their multiplicities. `f` becomes what they leave. It must be primitive, with a
/// positive leading coefficient, a nonzero constant term and at most the [`HIGHEST_DEGREE`].
pub(super) fn take(f: &mut Vec<IBig>, context: &Context) -> Result<Vec<(Vec<IBig>, u64)>> {
    let mut image = RING.reduce_all(f);
    let residues = dispatch(context.level, Roots(&image));
    if residues.is_empty() {
        return Ok(Vec::new());
    }
    let mut scratch = Vec::with_capacity(image.len());
    let mut found = Vec::with_capacity(residues.len());
    // Many roots are small integers. Those need no lifting, and leave a shorter image for the others.
    for &root in &residues {
        let root = root.cast_signed() - if 2 * root > PRIME { PRIME.cast_signed() } else { 0 };
        if root != 0 && remainder(&f[0], root.unsigned_abs()) == 0 {
            let multiplicity = divide_out(&mut image, RING.small(root), &mut scratch);
            found.extend((multiplicity > 0).then(|| (vec![(-root).into(), IBig::ONE], multiplicity)));
        }
    }
    let grows_slowly = |(k, c): (usize, &IBig)| bits(c) <= 1 + k * SMALL_ROOT_BITS;
    let has_wider_roots = !f.iter().rev().enumerate().all(grows_slowly);
    for root in residues.into_iter().filter(|_| has_wider_roots) {
        if let Some(root) = lift(&image, RING.encode(root), &mut scratch)
            && let Some(factor) = factor_at(RING.decode(root), f)
        {
            let multiplicity = divide_out(&mut image, root, &mut scratch);
            found.extend((multiplicity > 0).then_some((factor, multiplicity)));
        }
    }
    if !found.is_empty() {
        let powers: Vec<_> = found.iter().map(|(factor, power)| (&factor[..], *power)).collect();
        match divide_by_powers(f, &powers, context)? {
            Some(rest) => *f = rest,
            None => found.clear(),
        }
    }
    Ok(found)
}

/// The value of `f` and that of its derivative.
fn evaluate(f: &[u64], at: u64) -> [u64; 2] {
    let step = |high: u64, low: &u64| RING.add(&RING.mul(&high, &at), low);
    f.iter().rev().fold([0, 0], |[value, derivative], c| [step(value, c), step(derivative, &value)])
}

/// Divides `f` by x − `root` as often as it goes, and counts.
fn divide_out(f: &mut Vec<u64>, root: u64, quotient: &mut Vec<u64>) -> u64 {
    let mut times = 0;
    while f.len() > 1 {
        quotient.clone_from(f);
        let mut value = 0;
        for c in quotient.iter_mut().rev() {
            (*c, value) = (value, RING.add(&RING.mul(&value, &root), c));
        }
        if value != 0 {
            break;
        }
        quotient.pop();
        std::mem::swap(f, quotient);
        times += 1;
    }
    times
}

/// If `root` is one of `f` modulo the prime: its lifting, as a simple root of `f` or of a derivative. That is no root of
/// `f` if several different ones meet there.
fn lift(f: &[u64], mut root: u64, derivative: &mut Vec<u64>) -> Option<u64> {
    // All the elements are in Montgomery's form, which keeps them multiples of the prime or not.
    let [mut value, mut slope] = evaluate(f, root);
    if value % PRIME != 0 {
        return None;
    }
    derivative.clear();
    derivative.extend_from_slice(f);
    while slope % PRIME == 0 {
        let mut exponent = 0;
        for k in 1..derivative.len() {
            exponent = RING.add(&exponent, &RING.one());
            derivative[k - 1] = RING.mul(&derivative[k], &exponent);
        }
        derivative.pop()?;
        [value, slope] = evaluate(derivative, root);
    }
    let mut inverse = RING.encode(INVERSES[(RING.decode(slope) % PRIME).narrow::<usize>()]);
    for step in 0..3 {
        if step > 0 {
            [value, slope] = evaluate(derivative, root);
            inverse = RING.mul(&inverse, &RING.sub(&RING.small(2), &RING.mul(&inverse, &slope)));
        }
        root = RING.sub(&root, &RING.mul(&value, &inverse));
    }
    Some(root)
}

/// The inverse of each unit modulo the prime.
#[expect(clippy::cast_possible_truncation, reason = "the indices are below the prime")]
const INVERSES: [u64; POINTS] = {
    let mut table = [0; POINTS];
    table[1] = 1;
    let (prime, mut n) = (PRIME, 2);
    while n < prime {
        table[n as usize] = (prime - prime / n) * table[(prime % n) as usize] % prime;
        n += 1;
    }
    table
};

/// A linear polynomial with this `root`, whose coefficients divide the end coefficients of `f`. If it is not primitive,
/// it will not divide `f`, which is.
fn factor_at(root: u64, f: &[IBig]) -> Option<Vec<IBig>> {
    let (constant, lead) = (&f[0], &f[f.len() - 1]);
    let [top, bottom] = [constant, lead].map(|end| Words::of(end).single().unwrap_or(u64::MAX));
    // Euclid's algorithm. The root is ±`numerators[1]`/`denominators[1]`, with the two signs in turn.
    let (mut numerators, mut denominators, mut sign) = ([RING.prime(), root], [0, 1], 1);
    while numerators[1] > 0 && denominators[1] <= bottom {
        let (numerator, denominator) = (numerators[1], denominators[1]);
        let quotient = numerators[0] / numerator;
        if quotient >= MARGIN
            && numerator <= top
            && remainder(constant, numerator) == 0
            && remainder(lead, denominator) == 0
        {
            return Some(vec![(-sign * numerator.cast_signed()).into(), denominator.into()]);
        }
        numerators = [numerator, numerators[0] % numerator];
        denominators = [denominator, denominators[0] + quotient * denominator];
        sign = -sign;
    }
    None
}

/// The roots modulo the prime.
struct Roots<'a>(&'a [u64]);

impl Kernel for Roots<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let prime = PRIME as f32;
        let points: [f32; POINTS] = const {
            let (mut points, mut n) = ([0.0; POINTS], 0);
            while n < POINTS {
                points[n] = n as f32;
                n += 1;
            }
            points
        };
        let mut values = [0.0; POINTS];
        for &c in self.0.iter().rev() {
            let c = f32::from((c % PRIME).narrow::<u8>());
            for (value, point) in values.iter_mut().zip(points) {
                let next = *value * point + c;
                *value = next - ((next * (1.0 / prime) + ROUNDER) - ROUNDER) * prime;
            }
        }
        let mut roots = Vec::new();
        for (first, values) in (0..).step_by(16).zip(values.chunks_exact(16)) {
            if values.iter().fold(false, |any, &value| any | (value == 0.0)) {
                roots.extend((first..PRIME).zip(values).filter(|(_, value)| **value == 0.0).map(|(root, _)| root));
            }
        }
        roots
    }
}
