//! Monomials as pairs of keys: the first variables name a row, and the others a column.
//!
//! A key has a field of bits for each variable, wide enough for the degree of the whole product. So keys add as
//! monomials multiply, with no carry, and sort as they do.

use std::hash::Hash;

use crate::cast::Narrow;
use crate::context::Random;
use crate::poly::Poly;

/// A row costs about as much as this many columns.
const ROW_WEIGHT: f64 = 2.0;
/// The rows and the columns of n terms are counted on this many times √n of them, which is enough to meet some twice.
const SAMPLES: usize = 2;
/// In a table this empty, few of their hashes displace one another.
const SLOTS_PER_SAMPLE: usize = 8;
/// The digits of a row of sums that stay in the second-level cache.
const CACHED_DIGITS: u64 = 1 << 14;
/// The most digits in a row of sums.
pub(super) const MOST_DIGITS: usize = 1 << 22;

pub(super) trait Key: Clone + Ord + Hash + Send + Sync + 'static {
    fn pack(exponents: &[u32], widths: &[u32]) -> Self;
    fn unpack(&self, widths: &[u32], exponents: &mut [u32]);
    fn plus(&self, other: &Self) -> Self;
    /// The quotient of the monomials, if it is one and its exponents are within `room`.
    fn over(&self, other: &Self, widths: &[u32], room: &[u32]) -> Option<Self>;
}

macro_rules! key {
    ($type:ty) => {
        #[expect(clippy::cast_possible_truncation, reason = "a field is among the low 32 bits")]
        impl Key for $type {
            #[inline]
            fn pack(exponents: &[u32], widths: &[u32]) -> Self {
                exponents.iter().zip(widths).fold(0, |key: Self, (&e, &width)| key.wrapping_shl(width) | Self::from(e))
            }

            #[inline]
            fn unpack(&self, widths: &[u32], exponents: &mut [u32]) {
                let mut key = *self;
                for (e, &width) in exponents.iter_mut().zip(widths).rev() {
                    let higher = key.wrapping_shr(width);
                    (*e, key) = ((key ^ higher.wrapping_shl(width)) as u32, higher);
                }
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            // A difference within the room adds back with no carry, so no field has borrowed.
            fn over(&self, other: &Self, widths: &[u32], room: &[u32]) -> Option<Self> {
                let difference = self.checked_sub(*other)?;
                let mut fields = widths.iter().zip(room).rev();
                let within = |key: Self, (&width, &room): (&u32, &u32)| {
                    (key & ((1 << width) - 1) <= Self::from(room)).then(|| key >> width)
                };
                fields.try_fold(difference, within).map(|_| difference)
            }
        }
    };
}

key!(u64);
key!(u128);

/// The exponents themselves, where two words are too few.
impl Key for Box<[u32]> {
    fn pack(exponents: &[u32], _: &[u32]) -> Self {
        exponents.into()
    }

    fn unpack(&self, _: &[u32], exponents: &mut [u32]) {
        exponents.copy_from_slice(self);
    }

    fn plus(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }

    fn over(&self, other: &Self, _: &[u32], room: &[u32]) -> Option<Self> {
        self.iter().zip(other).zip(room).map(|((a, &b), room)| a.checked_sub(b).filter(|e| e <= room)).collect()
    }
}

/// Which variables go where, for all the polynomials of one run.
pub(super) struct Layout {
    widths: Vec<u32>,
    /// The number of variables that name a row.
    pub split: usize,
    /// Set if the columns are so few that a key is its own column: the numbers in order, one for each.
    pub direct: Option<Vec<u32>>,
}

impl Layout {
    /// For a product of these `degrees` and about `terms` terms of `digits` digits, that has rows like `guide`.
    pub fn new(degrees: &[u32], guide: &Poly, terms: usize, digits: usize) -> Self {
        let mut layout = Self::split_at(degrees, 0);
        let cells = |split: usize| {
            let fits = layout.widths[split..].iter().map(|&width| u64::from(width)).sum::<u64>() < 32;
            fits.then(|| u64::pack(&degrees[split..], &layout.widths[split..]) + 1)
        };
        let few = 4 * terms as u64 + 64;
        let is_cached = |&split: &usize| cells(split).is_some_and(|n| n <= few && n * digits as u64 <= CACHED_DIGITS);
        // One variable leaves no gaps between the columns, so it may have more of them.
        let is_line = |&split: &usize| {
            degrees[split..].iter().filter(|&&degree| degree > 0).count() == 1
                && cells(split).is_some_and(|n| n <= few && n * digits as u64 <= MOST_DIGITS as u64)
        };
        let balanced = if is_cached(&0) { 0 } else { balanced_split(guide) };
        let longest = (0..=balanced).rev().take_while(is_cached).last();
        let direct = longest.or(Some(balanced).filter(is_line));
        (layout.split, layout.direct) =
            (direct.unwrap_or(balanced), direct.and_then(cells).map(|cells| (0..cells.narrow()).collect()));
        layout
    }

    /// With this many variables in the rows, and the columns in tables.
    pub fn split_at(degrees: &[u32], split: usize) -> Self {
        Self { widths: degrees.iter().map(|degree| u32::BITS - degree.leading_zeros()).collect(), split, direct: None }
    }

    pub fn arity(&self) -> usize {
        self.widths.len()
    }

    pub fn row_widths(&self) -> &[u32] {
        &self.widths[..self.split]
    }

    pub fn column_widths(&self) -> &[u32] {
        &self.widths[self.split..]
    }

    /// The bits in the longer of the two keys.
    pub fn key_bits(&self) -> u64 {
        let bits = |widths: &[u32]| widths.iter().map(|&width| u64::from(width)).sum::<u64>();
        bits(self.row_widths()).max(bits(self.column_widths()))
    }
}

/// The number of leading variables that give `f` the fewest rows and columns, by a sample of its terms.
fn balanced_split(f: &Poly) -> usize {
    let (count, arity) = (SAMPLES * f.len().isqrt(), f.arity());
    let mut random = Random::new(0);
    let sample: Vec<&[u32]> = (0..count).map(|_| f.exponents(random.below(f.len() as u64).narrow())).collect();
    // For each number of the `variables`, roughly how many monomials in so many of them occur.
    let spread = |variables: &mut dyn Iterator<Item = usize>| {
        let mut hashes = vec![0u32; count];
        let mut seen = vec![0u32; (SLOTS_PER_SAMPLE * count).next_power_of_two()];
        let shift = u32::BITS - seen.len().ilog2();
        let mut estimates = vec![1.0];
        for variable in variables {
            let mut distinct = 0;
            for (hash, term) in hashes.iter_mut().zip(&sample) {
                *hash = (hash.rotate_left(13).wrapping_add(term[variable]) ^ 0x5bd1_e995).wrapping_mul(0x9e37_79b1);
                distinct += usize::from(std::mem::replace(&mut seen[(*hash >> shift) as usize], *hash) != *hash);
            }
            estimates.push((distinct * count) as f64 / (count + 1 - distinct) as f64);
        }
        estimates
    };
    let (rows, columns) = (spread(&mut (0..arity)), spread(&mut (0..arity).rev()));
    let cost = |split: &usize| ROW_WEIGHT * rows[*split] + columns[arity - split];
    (0..=arity).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0)
}
