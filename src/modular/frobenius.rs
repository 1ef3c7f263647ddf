//! The polynomials that the p-th power fixes, modulo a monic polynomial and a tiny prime p: the null space of Q − I,
//! where row i of Berlekamp's matrix Q is x^(ip).
//!
//! Entries take 16 bits, so 32 go in a vector, and rows are added sixteen at a time before one reduction.
//! Cost: n³/3 + p·n² multiply-adds, and 2n² bytes.

#![expect(clippy::cast_possible_truncation, reason = "the casts take halves of products, or hold residues")]

use fearless_simd::Simd;

use super::{Ring, Small, dense};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::limits;
use crate::simd::{Kernel, dispatch};

/// An entry is within three quarters of the prime, so [`PANEL`] products and one more entry stay below 2¹⁵.
const LARGEST_PRIME: u64 = 53;
const PANEL: usize = 16;
const LANES: usize = 32;

/// The null space, as a matrix in echelon form.
pub(super) struct Fixed {
    rows: Rows,
    /// The rows of Q − I's transpose, by the blocks in which they were eliminated. Each that is not zero starts with a 1 in
    /// its pivot column, where every later row, and every other row of its block, has 0.
    matrix: Vec<i16>,
    pivots: Vec<Option<usize>>,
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
    fn add(self, target: &mut [i16], scales: &[i16], sources: &[i16], first: usize) {
        let mut column = first / LANES * LANES;
        while column + 4 * LANES <= self.stride {
            self.add_columns::<{ 4 * LANES }>(target, scales, sources, column);
            column += 4 * LANES;
        }
        while column < self.stride {
            self.add_columns::<LANES>(target, scales, sources, column);
            column += LANES;
        }
    }

    #[inline(always)]
    fn add_columns<const WIDTH: usize>(self, target: &mut [i16], scales: &[i16], sources: &[i16], column: usize) {
        let target = &mut target[column..column + WIDTH];
        let mut sums = [0; WIDTH];
        sums.copy_from_slice(target);
        let mut start = column;
        for &scale in scales {
            for (sum, &entry) in sums.iter_mut().zip(&sources[start..start.wrapping_add(WIDTH)]) {
                *sum = sum.wrapping_add(entry.wrapping_mul(scale));
            }
            start = start.wrapping_add(self.stride);
        }
        for (target, sum) in target.iter_mut().zip(sums) {
            *target = self.reduce(sum);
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
    fn run<S: Simd>(self, _: S) {
        let mut own = [0; PANEL];
        for target in self.targets.chunks_exact_mut(self.rows.stride) {
            let scales = match self.scales {
                Scales::Given(scales) => scales,
                Scales::Clearing(columns) => {
                    own.iter_mut().zip(columns).for_each(|(own, &column)| *own = target[column].wrapping_neg());
                    &own[..columns.len()]
                }
            };
            self.rows.add(target, scales, self.sources, self.first);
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
            let Some(column) = own.iter().position(|&entry| entry != 0) else { continue };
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
            // The memory limit keeps the number of terms below 2¹⁵.
            let sum = terms.fold(0i32, |sum, (&a, &b)| sum.wrapping_add(i32::from(a).wrapping_mul(b.into())));
            vector[pivot] = (-sum % i32::from(prime)) as i16;
        }
        dense::trimmed(vector.into_iter().map(|entry| field.encode(entry.into())).collect())
    }
}

/// The transpose of Q − I. Each row of Q is the one before it, shifted p places in a few steps.
fn transposed_matrix(rows: Rows, f: &[f64], context: &Context) -> Result<Vec<i16>> {
    let (degree, stride, prime): (usize, usize, usize) = (f.len() - 1, rows.stride, rows.field.prime().narrow());
    let mut remainders = vec![0; PANEL * stride];
    remainders.iter_mut().zip(&f[..degree]).for_each(|(to, &c)| *to = -c as i16);
    for index in 1..PANEL {
        let (known, next) = remainders.split_at_mut(index * stride);
        rows.shift(&known[(index - 1) * stride..], 1, degree, known, &mut next[..stride]);
    }
    let mut matrix = vec![0; degree * stride];
    let (mut power, mut next) = (vec![0; stride], vec![0; stride]);
    let mut block = vec![0; LANES * stride];
    power[0] = 1;
    for first in (0..degree).step_by(LANES) {
        context.check()?;
        for (index, row) in (first..).zip(block.chunks_exact_mut(stride)) {
            if index >= degree {
                row.fill(0);
                continue;
            }
            row.copy_from_slice(&power);
            row[index] = rows.reduce(row[index] - 1);
            for done in (0..prime).step_by(PANEL) {
                rows.shift(&power, PANEL.min(prime - done), degree, &remainders, &mut next);
                std::mem::swap(&mut power, &mut next);
            }
        }
        let sources: [&[i16]; LANES] = std::array::from_fn(|index| &block[index * stride..][..degree]);
        for (column, row) in (0..degree).zip(matrix.chunks_exact_mut(stride)) {
            row[first..first + LANES].iter_mut().zip(sources).for_each(|(to, source)| *to = source[column]);
        }
    }
    Ok(matrix)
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
                assert!(rows.reduce(n).abs() <= largest && (rows.reduce(n) - n) % rows.prime == 0, "{n} modulo {prime}");
            }
        }
    }
}
