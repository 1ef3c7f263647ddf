//! Integers modulo four primes at once, one in each lane, and their recovery by the Chinese remainder theorem.
//!
//! The primes are so small that a sum of many products of residues is exact in a double.

use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use fearless_simd::{Simd, f64x4, prelude::*};

use crate::cast::{self, Narrow};
use crate::integer::Words;
use crate::modular::lanes::ROUNDER;
use crate::modular::{Ring, Word, primes};
use crate::simd::Kernel;

pub(super) const LANES: usize = 4;
/// A word is reduced in three pieces of this many bits.
const PIECE_BITS: usize = 22;

/// A residue for each prime, within about half of it.
pub(super) type Residues = [f64; LANES];

/// The bound on primes for which a sum of `terms` products of residues is within about 2⁵².
pub(super) fn bound(terms: usize) -> u64 {
    (1 << 27) / (terms.max(16).isqrt() as u64 + 1)
}

#[derive(Clone, Copy)]
pub(super) struct Primes(pub [u64; LANES]);

impl Primes {
    /// All the sets below `bound`, from the top down.
    pub fn below(bound: u64) -> impl Iterator<Item = Self> {
        let mut primes = primes::below(bound);
        std::iter::from_fn(move || Some(Self([primes.next()?, primes.next()?, primes.next()?, primes.next()?])))
    }

    pub fn product(self) -> u128 {
        self.0.iter().map(|&prime| u128::from(prime)).product()
    }

    #[inline(always)]
    pub fn lanes<S: Simd>(self, simd: S) -> Lanes<S> {
        let primes = f64x4::simd_from(simd, self.0.map(|prime| prime as f64));
        let mut lanes =
            Lanes { simd, set: self, primes, reciprocals: f64x4::splat(simd, 1.0) / primes, weights: [primes; 3] };
        let piece = lanes.splat(f64::from(1 << PIECE_BITS));
        let square = lanes.times(piece, piece);
        lanes.weights = [piece, square, lanes.times(square, lanes.splat(f64::from(1 << (64 - 2 * PIECE_BITS))))];
        lanes
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    simd: S,
    set: Primes,
    primes: f64x4<S>,
    reciprocals: f64x4<S>,
    /// The weights of a word's second and third pieces, and of the next word.
    weights: [f64x4<S>; 3],
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn splat(self, n: f64) -> f64x4<S> {
        f64x4::splat(self.simd, n)
    }

    #[inline(always)]
    pub fn load(self, residues: Residues) -> f64x4<S> {
        f64x4::simd_from(self.simd, residues)
    }

    /// Exact for an integer well below 2⁵³, with or without a fused multiply-add. Only a multiple gives zero.
    #[inline(always)]
    pub fn reduce(self, n: f64x4<S>) -> f64x4<S> {
        (n.mul_add(self.reciprocals, ROUNDER) - ROUNDER).mul_add(-self.primes, n)
    }

    #[inline(always)]
    pub fn times(self, a: f64x4<S>, b: f64x4<S>) -> f64x4<S> {
        self.reduce(a * b)
    }

    #[inline(always)]
    pub fn of(self, n: &IBig) -> f64x4<S> {
        let ((sign, words), mut sum) = (Words::signed(n), self.splat(0.0));
        for word in words.iter().rev() {
            let piece = |index: usize| (word >> (index * PIECE_BITS) & ((1 << PIECE_BITS) - 1)).cast_signed() as f64;
            let low = self.weights[0].mul_add(piece(1), self.weights[1].mul_add(piece(2), piece(0)));
            sum = self.reduce(sum.mul_add(self.weights[2], low));
        }
        sum * if sign == Sign::Negative { -1.0 } else { 1.0 }
    }

    /// The inverse, if no lane is zero.
    #[inline(always)]
    pub fn invert(self, n: f64x4<S>) -> Option<f64x4<S>> {
        Some(self.load(invert(self.set, n.into())?))
    }
}

fn invert(primes: Primes, mut residues: Residues) -> Option<Residues> {
    for (residue, field) in residues.iter_mut().zip(primes.0.map(Word::new)) {
        *residue = field.signed(field.invert(&field.small(cast::whole(*residue)))?) as f64;
    }
    Some(residues)
}

/// Moves `values` by multiples of the modulus until they also have these residues, each at its least absolute value.
/// The primes must be new.
pub(super) struct Absorb<'a> {
    pub primes: Primes,
    pub modulus: &'a UBig,
    pub values: &'a mut [IBig],
    pub residues: &'a [Residues],
}

impl Kernel for Absorb<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<()> {
        let Self { primes, modulus, values, residues } = self;
        let lanes = primes.lanes(simd);
        let (modulus, product): (IBig, i128) = (modulus.clone().into(), primes.product().narrow());
        let cofactors = primes.0.map(|prime| product / i128::from(prime));
        let own = lanes.load(std::array::from_fn(|lane| (cofactors[lane] % i128::from(primes.0[lane])) as f64));
        let scale = lanes.invert(lanes.times(lanes.reduce(own), lanes.of(&modulus)))?;
        for (value, &residues) in values.iter_mut().zip(residues) {
            let parts: Residues = lanes.times(lanes.load(residues) - lanes.of(value), scale).into();
            if parts == [0.0; LANES] {
                continue;
            }
            // Each part is within about half the product, which is below 2¹⁰⁰.
            let parts = parts.into_iter().zip(cofactors).map(|(part, by)| by.wrapping_mul(cast::whole(part).into()));
            let mut step = parts.fold(0, i128::wrapping_add);
            for _ in 0..LANES / 2 + 1 {
                step -= product * (i128::from(step > product / 2) - i128::from(step < -(product / 2)));
            }
            if modulus.is_one() { *value = step.into() } else { *value += IBig::from(step) * &modulus }
        }
        Some(())
    }
}
