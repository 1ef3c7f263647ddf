//! The degrees that a factor of a short polynomial can have, from eight small primes at once, one in each lane.
//!
//! Modulo p the Frobenius map is a matrix Q. If the polynomial is squarefree there, the trace of Qᵏ counts its roots in
//! the field of pᵏ elements, and those counts give the degrees of its factors. No step depends on the values, so the
//! lanes never part. Cost: about √n products of matrices, so O(n^3.5).

use fearless_simd::{Level, Simd, f32x8, prelude::*};

use super::Word;
use crate::cast::{self, Narrow};
use crate::simd::{Kernel, dispatch};

/// Up to this degree n, a sum of 2n products of residues is exact in 22 bits, since those are within 106. And a number of
/// roots is below half of each prime, so it can be read from its residue.
pub(crate) const HIGHEST_DEGREE: usize = 32;

/// Eight primes of 8 bits.
pub(crate) struct Sieve {
    primes: [u8; 8],
    /// The integers modulo their product.
    pub ring: Word,
}

/// The first leaves a degree open for about one irreducible polynomial in fifteen, and the second is for those.
pub(crate) const SIEVES: [Sieve; 2] =
    [Sieve::new([131, 137, 149, 163, 167, 173, 179, 191]), Sieve::new([139, 151, 157, 181, 193, 197, 199, 211])];

/// Adding and then subtracting this rounds a float below 2²² to the nearest integer.
pub(crate) const ROUNDER: f32 = (3 << 22) as f32;
/// A word is reduced this many bits at a time.
const PIECE_BITS: u32 = 15;
/// The columns of a product of matrices that are summed side by side.
const TILE: usize = 4;
/// The tables up to degree 8 take no more vectors than this, and go on the stack.
const STACK_VECTORS: usize = 384;

impl Sieve {
    const fn new(primes: [u8; 8]) -> Self {
        let (mut product, mut lane) = (1, 0);
        while lane < primes.len() {
            product *= primes[lane] as u64;
            lane += 1;
        }
        Self { primes, ring: Word::new(product) }
    }

    /// For a polynomial over the integers whose coefficients are `f` in the ring, but for a unit: bit d is clear if it
    /// is proved to have no factor of degree d, for d from 1 to half its degree. No others are set.
    ///
    /// There is an answer only if the polynomial is proved squarefree. The degree must be from 2 to [`HIGHEST_DEGREE`].
    pub fn possible_degrees(&self, f: &[u64], level: Level) -> Option<u32> {
        let half = (f.len() - 1) / 2;
        assert!((2..=HIGHEST_DEGREE).contains(&(f.len() - 1)));
        let (witnesses, traces) = dispatch(level, Traces(f, self.primes))?;
        let mut possible = (2 << half) - 2;
        for lane in (0..witnesses.len()).filter(|&lane| witnesses[lane] != 0.0) {
            let mut in_subfields = [0; HIGHEST_DEGREE / 2 + 1];
            let mut sums = 1u32;
            for degree in 1..=half {
                let own = cast::count(traces[degree][lane].into()) - in_subfields[degree];
                if own > 0 {
                    (2..=half / degree).for_each(|times| in_subfields[times * degree] += own);
                    (0..own / degree).for_each(|_| sums |= sums << degree);
                }
            }
            possible &= sums;
            if possible == 0 {
                break;
            }
        }
        Some(possible)
    }
}

/// The eight fields, and polynomials of degree below `degree` over them. Such a polynomial, and each row of a square
/// matrix, is padded with zeros to `stride` entries.
#[derive(Clone, Copy)]
struct Fields<S: Simd> {
    primes: f32x8<S>,
    reciprocals: f32x8<S>,
    zero: f32x8<S>,
    degree: usize,
    stride: usize,
}

impl<S: Simd> Fields<S> {
    /// A residue within 106 of an integer below 2²². It is the least one if that is well within half the prime.
    #[inline(always)]
    fn reduce(self, n: f32x8<S>) -> f32x8<S> {
        (n.mul_add(self.reciprocals, ROUNDER) - ROUNDER).mul_add(-self.primes, n)
    }

    /// The residues of a word of the ring. Montgomery's form only scales all the coefficients alike.
    #[inline(always)]
    fn residue(self, word: u64) -> f32x8<S> {
        let mut residue = self.zero;
        for piece in (0..Word::BITS / PIECE_BITS).rev() {
            let bits: u16 = (word >> (piece * PIECE_BITS) & ((1 << PIECE_BITS) - 1)).narrow();
            residue = self.reduce(residue.mul_add((1 << PIECE_BITS) as f32, f32::from(bits)));
        }
        residue
    }

    /// Fills the rows after the first with it times x, x², and so on, modulo xⁿ − `power`.
    #[inline(always)]
    fn fill_shifts(self, matrix: &mut [f32x8<S>], power: &[f32x8<S>]) {
        for row in 1..self.degree {
            let (before, own) = matrix[(row - 1) * self.stride..].split_at_mut(self.stride);
            let (top, mut below) = (before[self.degree - 1], self.zero);
            for ((own, &before), &power) in own.iter_mut().zip(&*before).zip(&power[..self.degree]) {
                (*own, below) = (self.reduce(top.mul_add(power, below)), before);
            }
        }
    }

    /// Adds so many `ROWS` of `left`, times the matrix `right`, to those of `sums`.
    #[inline(always)]
    fn add_product<const ROWS: usize>(self, left: &[f32x8<S>], right: &[f32x8<S>], sums: &mut [f32x8<S>]) {
        let scales: [&[f32x8<S>]; ROWS] = std::array::from_fn(|row| &left[row * self.stride..][..self.degree]);
        let mut column = 0;
        while column < self.stride {
            let mut tile = [[self.zero; TILE]; ROWS];
            for (row, tile) in tile.iter_mut().enumerate() {
                tile.copy_from_slice(&sums[row * self.stride + column..][..TILE]);
            }
            let mut start = column;
            for k in 0..self.degree {
                let entries = &right[start..start.wrapping_add(TILE)];
                for (tile, scales) in tile.iter_mut().zip(scales) {
                    for (sum, &entry) in tile.iter_mut().zip(entries) {
                        *sum = entry.mul_add(scales[k], *sum);
                    }
                }
                start = start.wrapping_add(self.stride);
            }
            for (row, tile) in tile.into_iter().enumerate() {
                for (sum, entry) in sums[row * self.stride + column..][..TILE].iter_mut().zip(tile) {
                    *sum = self.reduce(entry);
                }
            }
            column += TILE;
        }
    }

    /// Sets the first `stride` entries of `product`, which has twice as many, to `a·b`, and times x in the lanes where
    /// `raise` is 1. `remainders` has those of xⁿ and the next powers.
    #[inline(always)]
    fn multiply(self, [a, b]: [&[f32x8<S>]; 2], raise: f32x8<S>, remainders: &[f32x8<S>], product: &mut [f32x8<S>]) {
        let (low, high) = product.split_at_mut(self.stride);
        let mut below = self.zero;
        for k in 0..2 * self.degree {
            let first = (k + 1).saturating_sub(b.len()).min(a.len());
            let mut sum = self.zero;
            for (&a, &b) in a[first..].iter().zip(b[..b.len().min(k + 1)].iter().rev()) {
                sum = a.mul_add(b, sum);
            }
            let chosen = raise.mul_add(below - sum, sum);
            below = sum;
            match k.checked_sub(self.degree) {
                Some(k) => high[k] = self.reduce(chosen),
                None => low[k] = chosen,
            }
        }
        self.add_product::<1>(high, remainders, low);
    }

    /// The trace of the product of two matrices.
    #[inline(always)]
    fn trace(self, a: &[f32x8<S>], b: &[f32x8<S>]) -> f32x8<S> {
        let mut trace = self.zero;
        for i in 0..self.degree {
            let (mut sum, mut place) = (self.zero, i);
            for &a in &a[i * self.stride..][..self.degree] {
                sum = a.mul_add(b[place], sum);
                place = place.wrapping_add(self.stride);
            }
            trace += self.reduce(sum);
        }
        self.reduce(trace)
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

/// A polynomial, and the primes.
struct Traces<'a>(&'a [u64], [u8; 8]);

/// A number that is zero in the lanes not proved squarefree, and the traces of the powers of Q.
type Counts = ([f32; 8], [[f32; 8]; HIGHEST_DEGREE / 2 + 1]);

impl Kernel for Traces<'_> {
    /// There is none if no lane is proved squarefree.
    type Output = Option<Counts>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (f, n, primes) = (self.0, self.0.len() - 1, f32x8::from_slice(simd, &self.1.map(f32::from)));
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let stride = n.next_multiple_of(TILE);
        let fields = Fields { primes, reciprocals: one / primes, zero, degree: n, stride };
        let (square, babies) = (stride * stride, (n / 2).isqrt());
        let (early, late) = (square + 5 * stride + 1, (babies + 2) * square);
        let (mut stack, mut heaps) = (None, [Vec::new(), Vec::new()]);
        let [early_heap, late_heap] = &mut heaps;
        let (space, late_space) = if early + late <= STACK_VECTORS {
            let (space, rest) = stack.insert([zero; STACK_VECTORS]).split_at_mut(early);
            (space, Some(&mut rest[..late]))
        } else {
            *early_heap = vec![zero; early];
            (&mut early_heap[..], None)
        };
        let (modulus, space) = space.split_at_mut(stride + 1);
        let (first, space) = space.split_at_mut(stride);
        let (second, space) = space.split_at_mut(stride);
        let (product, remainders) = space.split_at_mut(2 * stride);

        // Scaling x makes it monic. A lane whose prime divides the lead is not used.
        let (lead, mut scale) = (fields.residue(f[n]), -one);
        for k in (0..n).rev() {
            (modulus[k], scale) = (fields.reduce(fields.residue(f[k]) * scale), fields.reduce(scale * lead));
        }
        remainders[..n].copy_from_slice(&modulus[..n]);
        fields.fill_shifts(remainders, modulus);

        // The lanes run Euclid's algorithm in step. One whose remainders skip a degree ends in zero and is lost, which is
        // safe. Multiplying the derivative by an arbitrary polynomial makes that rare, even for sparse input.
        let mut stray = 1u64;
        for k in 0..n {
            first[k] = if k + 1 < n { fields.reduce(-modulus[k + 1] * (k + 1) as f32) } else { one * n as f32 };
            stray = stray * 75 % 65_537;
            second[k] = fields.reduce(one * stray as f32);
        }
        fields.multiply([&first[..n], &second[..n]], zero, remainders, product);
        modulus[n] = -one;
        let witnesses: [f32; 8] = (fields.witness(modulus, &mut product[..n]) * lead).into();
        if witnesses == [0.0; 8] {
            return None;
        }

        let space = late_space.unwrap_or_else(|| {
            *late_heap = vec![zero; late];
            late_heap
        });
        let (shifts, powers) = space.split_at_mut(square);

        // After each squaring, the primes with the next bit set multiply by x. One more gives the square of xᵖ.
        first.fill(zero);
        first[1] = one;
        for bit in (0..8).rev() {
            let known = &first[..n.min(2 << (7 - bit))];
            let raise = f32x8::from_slice(simd, &self.1.map(|prime| f32::from(prime << 1 >> bit & 1)));
            fields.multiply([known, known], raise, remainders, product);
            if bit > 0 { &mut *first } else { &mut shifts[..stride] }.copy_from_slice(&product[..stride]);
        }
        // Each pair of rows of Q is the pair before it times that square.
        fields.fill_shifts(shifts, remainders);
        powers[0] = one;
        powers[stride..2 * stride].copy_from_slice(first);
        for pair in 1..n.div_ceil(2) {
            let (before, own) = powers[2 * (pair - 1) * stride..].split_at_mut(2 * stride);
            fields.add_product::<2>(before, shifts, own);
        }

        // The first `babies` powers of Q are kept. Their products with those of the last of them give all the traces.
        let mut traces = [[0.0; 8]; HIGHEST_DEGREE / 2 + 1];
        let (powers, mut giant) = powers.split_at_mut(babies * square);
        let mut next = shifts;
        giant.copy_from_slice(&powers[..square]);
        for (k, stored) in traces.iter_mut().enumerate().take(n / 2 + 1).skip(1) {
            let baby = (k - 1) % babies * square;
            let is_baby = k <= babies;
            if k > 1 && (is_baby || baby == 0 && k > babies + 1) {
                let step = &powers[if is_baby { 0 } else { (babies - 1) * square }..][..square];
                next.fill(zero);
                for pair in 0..n.div_ceil(2) {
                    fields.add_product::<2>(&giant[2 * pair * stride..], step, &mut next[2 * pair * stride..]);
                }
                std::mem::swap(&mut giant, &mut next);
            }
            let mut trace = zero;
            if is_baby {
                powers[baby..][..square].copy_from_slice(giant);
                for i in 0..n {
                    trace += giant[i * stride + i];
                }
            } else {
                trace = fields.trace(giant, &powers[baby..]);
            }
            fields.reduce(trace).store_slice(stored);
        }
        Some((witnesses, traces))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::{Context, Random};
    use crate::modular::{Ring, Small, dense, factor};
    use crate::poly::univariate::tests::{draw, product};
    use crate::simd::levels;

    #[test]
    fn the_lanes_count_the_roots_that_factoring_finds() {
        let (mut random, context, mut used) = (Random::new(1), Context::default(), 0);
        for (level, degree) in levels().into_iter().flat_map(|level| (2..=HIGHEST_DEGREE).map(move |n| (level, n))) {
            let f = draw(&mut random, degree + 1, [2, 63, 64, 300][degree % 4]);
            let Sieve { primes, ring } = &SIEVES[random.below(2).narrow::<usize>()];
            let (witnesses, traces) = dispatch(level, Traces(&ring.reduce_all(&f), *primes)).unwrap_or_default();
            for lane in (0..8).filter(|&lane| witnesses[lane] != 0.0) {
                let field = Small::new(primes[lane].into(), level);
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
        let mut random = Random::new(2);
        for round in 0..6000 {
            let sieve = &SIEVES[round / 5 % 2];
            let degree = 2 + round % (HIGHEST_DEGREE - 1);
            let (small, bits) = (1 + random.below(degree as u64 / 2).narrow::<usize>(), [1, 2, 8, 70][round / 31 % 4]);
            let (mut g, mut h) = (draw(&mut random, small + 1, bits), draw(&mut random, degree - small + 1, bits));
            match round % 5 {
                0 => g[small] *= sieve.ring.prime(),
                1 => g[0] *= sieve.primes[round % 8],
                2 => h = product([&g, &draw(&mut random, degree - 2 * small + 1, bits)]),
                _ => {}
            }
            let degrees = sieve.possible_degrees(&sieve.ring.reduce_all(&product([&g, &h])), Level::new());
            assert!(degrees.is_none_or(|degrees| degrees >> small & 1 == 1 && round % 5 != 2), "{g:?} {h:?}");
        }
    }
}
