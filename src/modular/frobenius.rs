//! The polynomials that the p-th power fixes, modulo a monic polynomial and a tiny prime p: the null space of Q − I,
//! where row i of Berlekamp's matrix Q is x^(ip).
//!
//! Entries take 16 bits, so 32 go in a vector, and rows are added sixteen at a time before one reduction.
//! Cost: n³/3 + p·n² multiply-adds, and 2n² bytes.

#![expect(clippy::cast_possible_truncation, reason = "the casts take halves of products, or hold residues")]

use std::ops::{Deref, DerefMut};

use fearless_simd::{Simd, i16x8, prelude::*};

use super::{Ring, Small, dense};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::limits;
use crate::simd::{Kernel, dispatch};

/// An entry is within three quarters of the prime, so [`PANEL`] products and one more entry stay below 2¹⁵.
const LARGEST_PRIME: u64 = 53;
const PANEL: usize = 16;
/// The entries in the widest vector, and in the side of a square that is transposed at once.
const LANES: usize = 32;
const TILE: usize = 8;

/// The null space, as a matrix in echelon form.
pub(super) struct Fixed {
    rows: Rows,
    /// The rows of Q − I's transpose, by the blocks in which they were eliminated. Each that is not zero starts with a 1 in
    /// its pivot column, where every later row, and every other row of its block, has 0.
    matrix: Aligned,
    pivots: Vec<Option<usize>>,
}

/// A table that starts on a line of the cache, so that no vector straddles two.
struct Aligned {
    entries: Vec<i16>,
    start: usize,
}

impl Aligned {
    fn zeros(length: usize) -> Self {
        let mut entries = vec![0; length + LANES];
        let start = entries.as_ptr().addr().wrapping_neg() / size_of::<i16>() % LANES;
        entries.truncate(start + length);
        Self { entries, start }
    }
}

impl Deref for Aligned {
    type Target = [i16];

    fn deref(&self) -> &[i16] {
        &self.entries[self.start..]
    }
}

impl DerefMut for Aligned {
    fn deref_mut(&mut self) -> &mut [i16] {
        &mut self.entries[self.start..]
    }
}

/// The arithmetic on rows of `stride` entries, a multiple of [`LANES`].
#[derive(Clone, Copy)]
struct Rows {
    field: Small,
    prime: i16,
    /// The nearest integer to 2¹⁶ over the prime.
    reciprocal: i16,
    stride: usize,
}

impl Rows {
    fn new(field: &Small, stride: usize) -> Self {
        let prime = field.prime();
        Self { field: *field, prime: prime.narrow(), reciprocal: ((65_536 + prime / 2) / prime).narrow(), stride }
    }

    /// The reciprocal is off by at most a half, so the quotient by at most a quarter.
    #[inline(always)]
    fn reduce(self, n: i16) -> i16 {
        let quotient = i32::from(n.wrapping_add(self.prime >> 1)).wrapping_mul(self.reciprocal.into()) >> 16;
        n.wrapping_sub((quotient as i16).wrapping_mul(self.prime))
    }

    /// Adds `scales[i]` times the `i`-th of the `sources` to the `target`, from the column `first` on.
    #[inline(always)]
    fn add<S: Simd>(self, simd: S, target: &mut [i16], scales: &[i16], sources: &[i16], first: usize) {
        let (first, lanes) = (first / LANES * LANES, S::i16s::LEN);
        let mut column = first;
        while column + 4 * lanes <= self.stride {
            self.add_vectors::<S, 4>(simd, target, scales, sources, column);
            column += 4 * lanes;
        }
        while column < self.stride {
            self.add_vectors::<S, 1>(simd, target, scales, sources, column);
            column += lanes;
        }
        // Halves of products have no portable operation, but the compiler finds one for this loop.
        for entry in &mut target[first..] {
            *entry = self.reduce(*entry);
        }
    }

    #[inline(always)]
    fn add_vectors<S: Simd, const COUNT: usize>(
        self,
        simd: S,
        target: &mut [i16],
        scales: &[i16],
        sources: &[i16],
        column: usize,
    ) {
        let lanes = S::i16s::LEN;
        let target = &mut target[column..column + COUNT * lanes];
        let mut sums = [S::i16s::splat(simd, 0); COUNT];
        for (sum, own) in sums.iter_mut().zip(target.chunks_exact(lanes)) {
            *sum = S::i16s::from_slice(simd, own);
        }
        let mut start = column;
        for &scale in scales {
            let source = &sources[start..start.wrapping_add(COUNT * lanes)];
            for (sum, entries) in sums.iter_mut().zip(source.chunks_exact(lanes)) {
                *sum += S::i16s::from_slice(simd, entries) * scale;
            }
            start = start.wrapping_add(self.stride);
        }
        for (sum, own) in sums.into_iter().zip(target.chunks_exact_mut(lanes)) {
            sum.store_slice(own);
        }
    }

    /// The same as a kernel, for the steps that are few.
    fn add_once(self, target: &mut [i16], scales: &[i16], sources: &[i16], first: usize) {
        dispatch(self.field.level, Add { rows: self, targets: target, scales: Scales::Given(scales), sources, first });
    }

    /// Makes the `targets` zero in the pivot `columns` of the `sources`.
    fn clear(self, targets: &mut [i16], columns: &[usize], sources: &[i16]) {
        if let Some(&first) = columns.iter().min() {
            dispatch(self.field.level, Add { rows: self, targets, scales: Scales::Clearing(columns), sources, first });
        }
    }

    /// Sets `product` to `row` times x to the `count`, modulo a polynomial of this `degree`. The `remainders` are those of
    /// x to the degree and of the next powers.
    fn shift(self, row: &[i16], count: usize, degree: usize, remainders: &[i16], product: &mut [i16]) {
        product[..count].fill(0);
        product[count..degree].copy_from_slice(&row[..degree - count]);
        self.add_once(product, &row[degree - count..degree], remainders, 0);
    }
}

enum Scales<'a> {
    Given(&'a [i16]),
    /// The negatives of each target's own entries in these columns.
    Clearing(&'a [usize]),
}

struct Add<'a> {
    rows: Rows,
    targets: &'a mut [i16],
    scales: Scales<'a>,
    sources: &'a [i16],
    first: usize,
}

impl Kernel for Add<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let mut own = [0; PANEL];
        for target in self.targets.chunks_exact_mut(self.rows.stride) {
            let scales = match self.scales {
                Scales::Given(scales) => scales,
                Scales::Clearing(columns) => {
                    own.iter_mut().zip(columns).for_each(|(own, &column)| *own = target[column].wrapping_neg());
                    &own[..columns.len()]
                }
            };
            self.rows.add(simd, target, scales, self.sources, self.first);
        }
    }
}

impl Fixed {
    /// For a monic `f` of degree at least [`PANEL`], modulo a prime from 5 to the [`LARGEST_PRIME`].
    pub fn new(field: &Small, f: &[f64], context: &Context) -> Result<Self> {
        let (prime, degree) = (field.prime(), f.len() - 1);
        assert!((5..=LARGEST_PRIME).contains(&prime) && degree >= PANEL);
        let stride = degree.next_multiple_of(LANES);
        limits::check_memory(2.0 * stride as f64 * stride as f64, "factoring modulo a prime")?;
        let rows = Rows::new(field, stride);
        let mut fixed = Self { rows, matrix: transposed_matrix(rows, f, context)?, pivots: Vec::with_capacity(degree) };
        while fixed.pivots.len() < degree {
            context.check()?;
            fixed.eliminate_block();
        }
        Ok(fixed)
    }

    /// Finds pivots in the next rows, and clears their columns in all later ones.
    fn eliminate_block(&mut self) {
        let Rows { field, stride, .. } = self.rows;
        let rest = &mut self.matrix[self.pivots.len() * stride..];
        let (block, later) = rest.split_at_mut(rest.len().min(PANEL * stride));
        let mut columns = Vec::with_capacity(PANEL);
        let mut scaled = vec![0; stride];
        // The rows with pivots move to the front of the block.
        for index in 0..block.len() / stride {
            let (done, own) = block.split_at_mut(index * stride);
            let own = &mut own[..stride];
            self.rows.clear(own, &columns, done);
            let is_zero = |entries: &&[i16]| entries.iter().fold(0, |any, entry| any | entry) == 0;
            let skipped = LANES * own.chunks_exact(LANES).take_while(is_zero).count();
            let Some(column) = (skipped..stride).find(|&column| own[column] != 0) else { continue };
            let inverse = field.invert(&own[column].into()).unwrap_or_default() as i16;
            scaled.fill(0);
            self.rows.add_once(&mut scaled, &[inverse], own, column);
            own.fill(0);
            let (done, free) = block.split_at_mut(columns.len() * stride);
            self.rows.clear(done, &[column], &scaled);
            free[..stride].copy_from_slice(&scaled);
            columns.push(column);
        }
        self.rows.clear(later, &columns, block);
        self.pivots.extend((0..block.len() / stride).map(|index| columns.get(index).copied()));
    }

    /// If the polynomial is squarefree, this is the number of its irreducible factors.
    pub fn dimension(&self) -> usize {
        self.pivots.iter().filter(|pivot| pivot.is_none()).count()
    }

    /// A random element. It is a constant modulo each irreducible factor.
    pub fn draw(&self, random: &mut Random) -> Vec<f64> {
        let Rows { field, prime, stride, .. } = self.rows;
        let mut vector: Vec<i16> = self.pivots.iter().map(|_| random.below(field.prime()).narrow()).collect();
        for (row, pivot) in self.matrix.chunks_exact(stride).zip(&self.pivots).rev() {
            let Some(pivot) = *pivot else { continue };
            let terms = row[pivot + 1..].iter().zip(&vector[pivot + 1..]);
            // A term is below 2¹², and the memory limit keeps their number below 2¹⁵.
            let sum = terms.fold(0i32, |sum, (&a, &b)| sum.wrapping_add(i32::from(a).wrapping_mul(b.into())));
            vector[pivot] = (-sum % i32::from(prime)) as i16;
        }
        dense::trimmed(vector.into_iter().map(|entry| field.encode(entry.into())).collect())
    }
}

/// The transpose of Q − I. Each row of Q is the one before it, shifted p places in a few steps.
fn transposed_matrix(rows: Rows, f: &[f64], context: &Context) -> Result<Aligned> {
    let (degree, stride, prime): (usize, usize, usize) = (f.len() - 1, rows.stride, rows.field.prime().narrow());
    let mut space = Aligned::zeros((PANEL + TILE + 2) * stride);
    let (remainders, space) = space.split_at_mut(PANEL * stride);
    let (block, space) = space.split_at_mut(TILE * stride);
    let (mut power, mut next) = space.split_at_mut(stride);
    remainders.iter_mut().zip(&f[..degree]).for_each(|(to, &c)| *to = -c as i16);
    for index in 1..PANEL {
        let (known, next) = remainders.split_at_mut(index * stride);
        rows.shift(&known[(index - 1) * stride..], 1, degree, known, &mut next[..stride]);
    }
    let mut matrix = Aligned::zeros(degree.next_multiple_of(TILE) * stride);
    power[0] = 1;
    for first in (0..degree).step_by(TILE) {
        if first % 256 == 256 - TILE {
            context.check()?;
        }
        block.fill(0);
        for (index, row) in (first..degree).zip(block.chunks_exact_mut(stride)) {
            row.copy_from_slice(power);
            row[index] = rows.reduce(row[index] - 1);
            for done in (0..prime).step_by(PANEL) {
                rows.shift(power, PANEL.min(prime - done), degree, remainders, next);
                std::mem::swap(&mut power, &mut next);
            }
        }
        dispatch(rows.field.level, Transpose { block, stride, matrix: &mut matrix, first });
    }
    matrix.entries.truncate(matrix.start + degree * stride);
    Ok(matrix)
}

/// Writes the [`TILE`] rows of a `block` into the columns of the `matrix`, from the `first` on.
struct Transpose<'a> {
    block: &'a [i16],
    stride: usize,
    matrix: &'a mut [i16],
    first: usize,
}

impl Kernel for Transpose<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { block, stride, matrix, first } = self;
        for (index, rows) in matrix.chunks_exact_mut(TILE * stride).enumerate() {
            let mut tile = [i16x8::splat(simd, 0); TILE];
            for (row, own) in tile.iter_mut().enumerate() {
                *own = i16x8::from_slice(simd, &block[row * stride + index * TILE..][..TILE]);
            }
            // Three perfect shuffles exchange the three bits of an entry's row with those of its column.
            for _ in 0..TILE.ilog2() {
                let before = tile;
                for k in 0..TILE / 2 {
                    tile[2 * k] = before[k].zip_low(before[k + TILE / 2]);
                    tile[2 * k + 1] = before[k].zip_high(before[k + TILE / 2]);
                }
            }
            for (row, own) in tile.into_iter().enumerate() {
                own.store_slice(&mut rows[row * stride + first..][..TILE]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sum_is_reduced_to_within_three_quarters_of_the_prime() {
        for prime in (5..=LARGEST_PRIME).step_by(2) {
            let rows = Rows::new(&Small::new(prime, Context::default().level), LANES);
            let largest = rows.prime * 3 / 4 + 1;
            let sum = largest * largest * PANEL.narrow::<i16>() + largest;
            for n in -sum..=sum {
                assert!(
                    rows.reduce(n).abs() <= largest && (rows.reduce(n) - n) % rows.prime == 0,
                    "{n} modulo {prime}"
                );
            }
        }
    }
}
