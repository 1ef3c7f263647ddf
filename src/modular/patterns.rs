//! The degrees that a factor of a short integer polynomial can have, from eight small primes at once, one in each lane.
//!
//! Modulo p the Frobenius map is a matrix Q. If the polynomial is squarefree there, the trace of Qᵏ counts its roots in
//! the field of pᵏ elements, and those counts give the degrees of its factors. No step depends on the values, so the
//! lanes never part. Cost: O(n⁴), and at degree 10 less than a third of factoring modulo one larger prime.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use fearless_simd::{Level, Simd, f32x8, prelude::*};

use crate::cast::{self, Narrow};
use crate::integer::{Words, is_negative};
use crate::simd::{Kernel, dispatch};

/// Residues are within 128, so sums of twice this many products are exact in 24 bits. Counts are below half a prime.
pub(crate) const HIGHEST_DEGREE: usize = 30;

/// Their product fits in a word.
const PRIMES: [u8; 8] = [167, 179, 191, 197, 211, 227, 239, 251];
/// Adding and then subtracting this rounds a float below 2²² to the nearest integer.
const ROUNDER: f32 = (3 << 22) as f32;
/// A word is reduced this many bits at a time.
const PIECE_BITS: u32 = 13;

/// Bit d is clear if `f` is proved to have no factor of degree d, for d from 1 to half its degree. No others are set.
/// The degree must be from 3 to [`HIGHEST_DEGREE`].
pub(crate) fn possible_degrees(f: &[IBig], level: Level) -> u32 {
    let half = (f.len() - 1) / 2;
    assert!((3..=HIGHEST_DEGREE).contains(&(f.len() - 1)));
    let (witnesses, traces) = dispatch(level, Traces(f));
    let mut possible = (2 << half) - 2;
    for lane in (0..PRIMES.len()).filter(|&lane| witnesses[lane] != 0.0) {
        let (mut roots, mut sums) = (traces.map(|trace| cast::count(trace[lane].into())), 1u32);
        for degree in 1..=half {
            // The roots in smaller fields have been taken away.
            let own = roots[degree];
            (2 * degree..=half).step_by(degree).for_each(|multiple| roots[multiple] -= own);
            (0..own / degree).for_each(|_| sums |= sums << degree);
        }
        possible &= sums;
    }
    possible
}

#[derive(Clone, Copy)]
struct Fields<S: Simd> {
    primes: f32x8<S>,
    reciprocals: f32x8<S>,
    zero: f32x8<S>,
}

impl<S: Simd> Fields<S> {
    /// A residue within 128 of an integer below 2²². It is the least one if that is well within half the prime.
    #[inline(always)]
    fn reduce(self, n: f32x8<S>) -> f32x8<S> {
        (n.mul_add(self.reciprocals, ROUNDER) - ROUNDER).mul_add(-self.primes, n)
    }

    #[inline(always)]
    fn residue(self, n: &IBig) -> f32x8<S> {
        let word = match Words::of(n).single() {
            Some(word) => word,
            None => n.unsigned_abs() % PRIMES.iter().map(|&prime| u64::from(prime)).product::<u64>(),
        };
        let mut size = self.zero;
        for piece in (0..(u64::BITS - word.leading_zeros()).div_ceil(PIECE_BITS)).rev() {
            let bits: u16 = (word >> (piece * PIECE_BITS) & ((1 << PIECE_BITS) - 1)).narrow();
            size = self.reduce(size.mul_add((1 << PIECE_BITS) as f32, f32::from(bits)));
        }
        if is_negative(n) { -size } else { size }
    }

    /// Adds `scale·source` to `target`, with no reduction.
    #[inline(always)]
    fn add(target: &mut [f32x8<S>], scale: f32x8<S>, source: &[f32x8<S>]) {
        for (target, &source) in target.iter_mut().zip(source) {
            *target = source.mul_add(scale, *target);
        }
    }

    /// Sets `product`, which has room for twice the length of `power`, to `a·b` modulo xⁿ − `power`.
    #[inline(always)]
    fn multiply(self, a: &[f32x8<S>], b: &[f32x8<S>], power: &[f32x8<S>], product: &mut [f32x8<S>]) {
        product.fill(self.zero);
        for (shift, &scale) in a.iter().enumerate() {
            Self::add(&mut product[shift..], scale, b);
        }
        for top in (power.len()..a.len() + b.len() - 1).rev() {
            let scale = self.reduce(product[top]);
            Self::add(&mut product[top - power.len()..], scale, power);
        }
        for c in &mut product[..power.len()] {
            *c = self.reduce(*c);
        }
    }

    /// A constant in the ideal of `a` and `b`, whose lengths are n + 1 and n, by Euclid's algorithm on multiples.
    #[inline(always)]
    fn witness<'a>(self, mut a: &'a mut [f32x8<S>], mut b: &'a mut [f32x8<S>]) -> f32x8<S> {
        for degree in (1..b.len()).rev() {
            let level = self.reduce(a[degree + 1] * b[degree - 1] - b[degree] * a[degree]);
            let (own, raised) = (self.reduce(b[degree] * b[degree]), self.reduce(-b[degree] * a[degree + 1]));
            let mut below = self.zero;
            for (a, &b) in a.iter_mut().zip(&b[..degree]) {
                (*a, below) = (self.reduce(own.mul_add(*a, level.mul_add(b, raised * below))), b);
            }
            std::mem::swap(&mut a, &mut b);
        }
        b[0]
    }
}

struct Traces<'a>(&'a [IBig]);

impl Kernel for Traces<'_> {
    /// A number that is zero in the lanes not proved squarefree, and the traces of the powers of Q.
    type Output = ([f32; 8], [[f32; 8]; HIGHEST_DEGREE / 2 + 1]);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (f, n, primes) = (self.0, self.0.len() - 1, f32x8::from_slice(simd, &PRIMES.map(f32::from)));
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let fields = Fields { primes, reciprocals: one / primes, zero };
        let mut space = vec![zero; 3 * n * n + 4 * n + 1];
        let (power, space) = space.split_at_mut(n + 1);
        let (frobenius, space) = space.split_at_mut(n);
        let (product, space) = space.split_at_mut(2 * n);
        let (matrix, space) = space.split_at_mut(n * n);
        let (mut lower, mut higher) = space.split_at_mut(n * n);

        // Scaling x makes it monic. If a prime divides the lead, x² then divides it, and the lane is not used.
        let (lead, mut scale) = (fields.residue(&f[n]), -one);
        for k in (0..n).rev() {
            (power[k], scale) = (fields.reduce(fields.residue(&f[k]) * scale), fields.reduce(scale * lead));
        }
        // Every prime has 8 bits. After each squaring, those with the next bit set multiply by x.
        frobenius[1] = one;
        for bit in (0..7).rev() {
            let length = n.min(2 << (6 - bit));
            fields.multiply(&frobenius[..length], &frobenius[..length], &power[..n], product);
            let set = f32x8::from_slice(simd, &PRIMES.map(|prime| f32::from(prime >> bit & 1)));
            let mut below = zero;
            for k in 0..n {
                let raised = fields.reduce(product[n - 1].mul_add(power[k], below));
                (frobenius[k], below) = (set.mul_add(raised - product[k], product[k]), product[k]);
            }
        }
        matrix[0] = one;
        matrix[n..2 * n].copy_from_slice(frobenius);
        for row in 2..n {
            fields.multiply(&matrix[(row - 1) * n..][..n], frobenius, &power[..n], product);
            matrix[row * n..][..n].copy_from_slice(&product[..n]);
        }

        // Times a stray polynomial, the derivative has remainders of every degree, as the lanes need.
        for k in 0..n {
            lower[k] = if k + 1 < n { fields.reduce(-power[k + 1] * (k + 1) as f32) } else { one * n as f32 };
        }
        frobenius[0] = fields.reduce(frobenius[0] + 3.0);
        fields.multiply(&lower[..n], frobenius, &power[..n], product);
        power[n] = -one;
        let witness = fields.witness(power, &mut product[..n]);

        // The traces of Q^(2k − 1) and Q^(2k) need only Q^(k − 1) and Qᵏ.
        let mut traces = [[0.0; 8]; HIGHEST_DEGREE / 2 + 1];
        higher.copy_from_slice(matrix);
        for (k, stored) in traces.iter_mut().enumerate().take(n / 2 + 1).skip(1) {
            if k % 2 == 1 && k > 1 {
                std::mem::swap(&mut lower, &mut higher);
                for (sums, scales) in higher.chunks_exact_mut(n).zip(lower.chunks_exact(n)) {
                    sums.fill(zero);
                    for (&scale, row) in scales.iter().zip(matrix.chunks_exact(n)) {
                        Fields::add(sums, scale, row);
                    }
                    for sum in sums {
                        *sum = fields.reduce(*sum);
                    }
                }
            }
            let (other, mut trace) = (if k % 2 == 1 { &*lower } else { &*higher }, zero);
            for (i, row) in higher.chunks_exact(n).enumerate() {
                let mut sum = if k == 1 { row[i] } else { zero };
                for (&a, &b) in row.iter().zip(other[i..].iter().step_by(n)).take(if k == 1 { 0 } else { n }) {
                    sum = a.mul_add(b, sum);
                }
                trace += fields.reduce(sum);
            }
            fields.reduce(trace).store_slice(stored);
        }
        (witness.into(), traces)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::{Context, Random};
    use crate::modular::{Small, dense, factor};
    use crate::poly::univariate::tests::{draw, product};
    use crate::simd::levels;

    #[test]
    fn the_lanes_count_the_roots_that_factoring_finds() {
        let (mut random, context, mut used) = (Random::new(1), Context::default(), 0);
        for (level, degree) in levels().into_iter().flat_map(|level| (3..=HIGHEST_DEGREE).map(move |n| (level, n))) {
            let f = draw(&mut random, degree + 1, [2, 63, 64, 300][degree % 4]);
            let (witnesses, traces) = dispatch(level, Traces(&f));
            for lane in (0..8).filter(|&lane| witnesses[lane] != 0.0) {
                let field = Small::new(PRIMES[lane].into(), level);
                let image = dense::monic_image(&field, &f).unwrap();
                assert!(dense::is_squarefree(&field, &image, &context).unwrap());
                let degrees: Vec<usize> =
                    factor::factor(&field, &image, &context).unwrap().iter().map(|g| g.len() - 1).collect();
                for (k, trace) in traces.iter().enumerate().take(degree / 2 + 1).skip(1) {
                    assert_eq!(trace[lane], degrees.iter().filter(|&&d| k % d == 0).sum::<usize>() as f32);
                }
                used += 1;
            }
        }
        assert!(used > 6 * levels().len() * (HIGHEST_DEGREE - 2));
    }

    #[test]
    fn the_degree_of_a_planted_factor_is_never_ruled_out() {
        let (mut random, all) = (Random::new(2), PRIMES.iter().map(|&prime| IBig::from(prime)).product::<IBig>());
        for round in 0..6000 {
            let degree = 3 + round % (HIGHEST_DEGREE - 2);
            let (small, bits) = (1 + random.below(degree as u64 / 2).narrow::<usize>(), [1, 2, 8, 70][round / 28 % 4]);
            let (mut g, mut h) = (draw(&mut random, small + 1, bits), draw(&mut random, degree - small + 1, bits));
            match round % 5 {
                0 => g[small] *= &all,
                1 => g[0] *= PRIMES[round % 8],
                2 => h = product([&g, &draw(&mut random, degree - 2 * small + 1, bits)]),
                _ => {}
            }
            assert_eq!(possible_degrees(&product([&g, &h]), Level::new()) >> small & 1, 1, "{g:?} {h:?}");
        }
    }
}
