//! The integers modulo an odd number below 2²³, as doubles of least absolute value.
//!
//! A product takes at most 44 bits, so over a hundred add up exactly in SIMD lanes before one reduction.

#![expect(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss,
    reason = "the casts move residues and halves of words between types that hold them"
)]

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use fearless_simd::{Level, Simd, prelude::*};

use super::lanes::{self, Divisor, EXACT, MARGIN, load, store};
use super::spectra::{Layout, Packing};
use super::transform::{CAPACITY, Cyclic};
use super::{Digits, Residues, Ring, Word};
use crate::integer::Words;
use crate::simd::{Kernel, dispatch};

/// No product with a shorter operand gains from a transform.
const TRANSFORM_LENGTH: usize = 128;

/// From this many words on, an integer is reduced faster by way of [`Word`].
const LONG_WORDS: usize = 8;

/// More rows than this, read side by side, defeat the prefetcher.
const ROWS_AT_ONCE: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Small {
    pub(super) divisor: Divisor,
    /// How many products may be added to an element before a reduction.
    pub(super) lazy_terms: usize,
    pub(super) level: Level,
    /// The modulus is this prime, or a power of it.
    base: u32,
}

impl Small {
    pub const BITS: u32 = 23;

    pub fn new(prime: u64, level: Level) -> Self {
        debug_assert!(prime % 2 == 1 && prime > 1 && prime >> Self::BITS == 0);
        let half = (prime / 2 + 1) as f64;
        Self {
            divisor: Divisor::new(prime),
            lazy_terms: (EXACT / (half * half)).min(1e9) as usize - 1,
            level,
            base: prime as u32,
        }
    }

    /// The ring modulo a power of a prime. It serves as a base for digits just as a prime does.
    pub fn power(prime: u64, exponent: u32, level: Level) -> Self {
        Self { base: prime as u32, ..Self::new(prime.pow(exponent), level) }
    }

    pub fn residue_field(&self) -> Self {
        Self::new(self.base.into(), self.level)
    }

    /// The modulus, which is no prime in a ring from [`Small::power`].
    pub fn prime(&self) -> u64 {
        self.divisor.value as u64
    }

    /// The residue of an integer below 2⁵¹ in absolute value.
    #[inline(always)]
    pub fn encode(&self, n: f64) -> f64 {
        self.divisor.remainder(n)
    }
}

impl Ring for Small {
    type Elem = f64;
    const DIVISION_BLOCK: Option<usize> = Some(32);

    #[inline]
    fn reduce(&self, n: &IBig) -> f64 {
        let (sign, words) = Words::signed(n);
        let size = match words.len() {
            0 => 0.0,
            1 if words.get(0) >> 51 == 0 => self.encode(words.get(0) as i64 as f64),
            LONG_WORDS.. => {
                let ring = Word::new(self.prime());
                return ring.signed(ring.reduce(n)) as f64;
            }
            _ => {
                let half_radix = self.encode((1u64 << 32) as f64);
                let radix = self.mul(&half_radix, &half_radix);
                words.iter().rev().fold(0.0, |high, word| {
                    let word = self.encode(f64::from((word >> 32) as u32)) * half_radix + f64::from(word as u32);
                    self.encode(high * radix + word)
                })
            }
        };
        if sign == Sign::Negative { -size } else { size }
    }

    fn reduce_all(&self, numbers: &[IBig]) -> Vec<f64> {
        let mut ring = None;
        let reduce = |n: &IBig| {
            if Words::of(n).len() <= 1 {
                return self.reduce(n);
            }
            let ring = ring.get_or_insert_with(|| Word::new(self.prime()));
            ring.signed(ring.reduce(n)) as f64
        };
        numbers.iter().map(reduce).collect()
    }

    #[inline]
    fn small(&self, n: i64) -> f64 {
        self.encode(if n.unsigned_abs() >> 51 == 0 { n } else { n % self.prime() as i64 } as f64)
    }

    #[inline]
    fn one(&self) -> f64 {
        1.0
    }

    #[inline]
    fn add(&self, a: &f64, b: &f64) -> f64 {
        self.encode(a + b)
    }

    #[inline]
    fn sub(&self, a: &f64, b: &f64) -> f64 {
        self.encode(a - b)
    }

    #[inline]
    fn neg(&self, a: &f64) -> f64 {
        -a
    }

    #[inline]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        self.encode(a * b)
    }

    fn invert(&self, a: &f64) -> Option<f64> {
        let (mut r, mut s) = ([self.divisor.value as u32, a.abs() as u32], [0i32, 1]);
        while r[1] > 1 {
            (r, s) = ([r[1], r[0] % r[1]], [s[1], s[0].wrapping_sub(((r[0] / r[1]) as i32).wrapping_mul(s[1]))]);
        }
        (r[1] == 1).then(|| self.encode(f64::from(s[1]) * a.signum()))
    }

    #[inline]
    fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        if a.len().min(b.len()) < 8 {
            return self.encode(a.iter().zip(b).map(|(a, b)| a * b).sum());
        }
        dispatch(self.level, Dot { field: self, a, b })
    }

    #[inline]
    fn add_multiple(&self, target: &mut [f64], scale: &f64, source: &[f64]) {
        dispatch(self.level, AddMultiple { divisor: self.divisor, target, scale: *scale, source });
    }

    fn convolve(&self, a: &[f64], b: &[f64], first: usize, out: &mut [f64]) {
        let end = first + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if a.len() >= TRANSFORM_LENGTH
            && lanes::terms(a.len(), b.len(), first..end)
                > Cyclic::cost(end.max((a.len() + b.len() - 1).saturating_sub(first)))
        {
            let product = Digits::new(a.to_vec()).times(self, &Digits::new(b.to_vec()), first..end, 1);
            return out.copy_from_slice(product.residues());
        }
        dispatch(self.level, Convolve { field: self, a, b, first, out });
    }

    fn add_all(&self, target: &mut [f64], source: &[f64], is_negated: bool) {
        self.add_multiple(target, &if is_negated { -1.0 } else { 1.0 }, source);
    }

    fn packing(&self) -> Option<&dyn Packing<f64>> {
        Some(self)
    }

    #[inline]
    fn add_rows(&self, target: &mut [f64], scales: &[f64], rows: &[f64], stride: usize) {
        dispatch(self.level, AddRows { field: self, target, scales, rows, stride });
    }

    #[inline]
    fn eliminate(&self, target: &mut [f64], scales: &[f64; 3], source: &[f64]) {
        dispatch(self.level, Eliminate { divisor: self.divisor, target, scales, source });
    }
}

impl Packing<f64> for Small {
    fn layout(&self, terms: usize) -> Option<Layout> {
        let half = (self.prime() / 2 + 1) as f64;
        (terms as f64 * half * half < CAPACITY).then_some(Layout { bits: Self::BITS as usize, stride: 1, cost: 1 })
    }

    fn pack(&self, _: Layout, from: &[f64], to: &mut [f64]) {
        to[..from.len()].copy_from_slice(from);
    }

    fn unpack(&self, _: Layout, sums: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        self.add_multiple(out, &1.0, sums);
    }
}

impl Residues for Small {
    fn modulus(&self) -> UBig {
        UBig::from(self.prime())
    }

    #[inline]
    fn lift(&self, a: &f64) -> IBig {
        IBig::from(*a as i64)
    }
}

struct Dot<'a> {
    field: &'a Small,
    a: &'a [f64],
    b: &'a [f64],
}

impl Kernel for Dot<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> f64 {
        let Self { field, a, b } = self;
        let (mut sum, mut start, length) = (0.0, 0, a.len().min(b.len()));
        while start < length {
            let end = length.min(start + (field.lazy_terms & !7));
            sum = field.encode(sum + lanes::dot(simd, &a[start..end], &b[start..end]));
            start = end;
        }
        sum
    }
}

struct AddMultiple<'a> {
    divisor: Divisor,
    target: &'a mut [f64],
    scale: f64,
    source: &'a [f64],
}

impl Kernel for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { divisor, target, scale, source } = self;
        let length = target.len().min(source.len());
        let mut targets = target[..length].chunks_exact_mut(S::f64s::LEN);
        let mut sources = source[..length].chunks_exact(S::f64s::LEN);
        for (target, source) in (&mut targets).zip(&mut sources) {
            let sum = load(simd, source, 0).mul_add(scale, load(simd, target, 0));
            store::<S>(divisor.remainders::<S>(sum), target, 0);
        }
        for (target, source) in targets.into_remainder().iter_mut().zip(sources.remainder()) {
            *target = divisor.remainder(*target + scale * source);
        }
    }
}

struct AddRows<'a> {
    field: &'a Small,
    target: &'a mut [f64],
    scales: &'a [f64],
    rows: &'a [f64],
    stride: usize,
}

impl Kernel for AddRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { field, target, mut scales, mut rows, stride } = self;
        while !scales.is_empty() {
            let count = scales.len().min(field.lazy_terms).min(ROWS_AT_ONCE);
            lanes::add_rows(simd, &scales[..count], rows, stride, target);
            field.divisor.reduce_all(simd, target);
            (scales, rows) = (&scales[count..], &rows[count * stride..]);
        }
    }
}

struct Eliminate<'a> {
    divisor: Divisor,
    target: &'a mut [f64],
    scales: &'a [f64; 3],
    source: &'a [f64],
}

impl Kernel for Eliminate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { divisor, target, scales: &[own, level, raised], source } = self;
        let (lanes, mut end) = (S::f64s::LEN, target.len());
        // From the top down, since the next step waits for the top coefficients.
        while end > lanes {
            end -= lanes;
            let sum = load(simd, source, end).mul_add(level, load(simd, target, end) * own);
            store::<S>(divisor.remainders::<S>(load(simd, source, end - 1).mul_add(raised, sum)), target, end);
        }
        let mut below = 0.0;
        for (target, &source) in target[..end].iter_mut().zip(source) {
            *target = divisor.remainder(own * *target + level * source + raised * below);
            below = source;
        }
    }
}

struct Convolve<'a> {
    field: &'a Small,
    a: &'a [f64],
    b: &'a [f64],
    first: usize,
    out: &'a mut [f64],
}

impl Kernel for Convolve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { field, a, b, first, out } = self;
        let (mut stack, mut heap) = (None, Vec::new());
        let padded = lanes::padded_zeros(b.len(), &mut stack, &mut heap);
        padded[MARGIN..MARGIN + b.len()].copy_from_slice(b);
        out.fill(0.0);
        let mut shift = 0;
        while shift < a.len() {
            let part = &a[shift..a.len().min(shift + field.lazy_terms)];
            let end = (shift + part.len() + b.len()).saturating_sub(first).min(out.len());
            let out = &mut out[shift.saturating_sub(first).min(end)..end];
            lanes::add_product(simd, part, padded, first.saturating_sub(shift), out);
            field.divisor.reduce_all(simd, out);
            shift += part.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{Word, primes};
    use crate::simd::levels;

    #[test]
    fn every_level_agrees_with_words() {
        let mut random = Random::new(3);
        let largest = primes::below(1 << Small::BITS).next().unwrap();
        for (level, prime) in levels().into_iter().flat_map(|level| [3, 65_537, largest].map(|prime| (level, prime))) {
            let (small, word) = (Small::new(prime, level), Word::new(prime));
            let words = |f: &[f64]| f.iter().map(|&c| word.small(c as i64)).collect::<Vec<_>>();
            let same = |f: &[f64], g: &[u64]| f.iter().map(|c| small.lift(c)).eq(g.iter().map(|c| word.lift(c)));
            for (m, n) in [(0, 4), (1, 1), (7, 9), (70, 3), (33, 65), (127, 129), (300, 290), (700, 1100)] {
                for extreme in [false, true] {
                    let mut draw = |_| small.small(if extreme { prime / 2 } else { random.word() } as i64);
                    let (a, b): (Vec<f64>, Vec<f64>) = ((0..m).map(&mut draw).collect(), (0..n).map(draw).collect());
                    assert!(same(&[small.dot(&a, &b)], &[word.dot(&words(&a), &words(&b))]));
                    for (first, length) in [(0, m + n + 40), (m / 2, n), (n, m / 3), (m + n + 3, 2)] {
                        let (mut ours, mut theirs) = (vec![1.0; length], vec![1; length]);
                        small.convolve(&a, &b, first, &mut ours);
                        word.convolve(&words(&a), &words(&b), first, &mut theirs);
                        assert!(same(&ours, &theirs), "{prime} {m} {n} {first}");
                    }
                    let (mut ours, mut theirs) = (a.clone(), words(&a));
                    small.add_multiple(&mut ours, &b[0], &b);
                    word.add_multiple(&mut theirs, &words(&b)[0], &words(&b));
                    assert!(same(&ours, &theirs));
                }
            }
            for power in 0..90 {
                let n = IBig::from(-1_234_577).pow(power);
                assert!(same(&[small.reduce(&n)], &[word.reduce(&n)]));
                assert_eq!(small.invert(&small.reduce(&n)).map(|i| small.mul(&i, &small.reduce(&n))), Some(1.0));
            }
            assert_eq!(small.invert(&0.0), None);
        }
    }
}
