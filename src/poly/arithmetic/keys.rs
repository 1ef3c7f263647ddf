//! Monomials as pairs of keys: the first variables name a row, and the others a column.
//!
//! A key has a field of bits for each variable, wide enough for the degree of the whole product. So keys add as
//! monomials multiply, with no carry, and sort as they do.

use std::hash::Hash;

use crate::cast::Narrow;
use crate::poly::Poly;

/// A polynomial of n terms is given about n to this power rows, which leaves about as many columns in use.
const ROW_EXPONENT: f64 = 0.55;
/// The rows are counted on this many terms at most.
const SAMPLED_TERMS: usize = 2048;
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
        let mut layout = Self::split_at(degrees, balanced_split(guide));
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
        let longest = (0..=layout.split).rev().take_while(is_cached).last();
        if let Some((split, cells)) = longest.or(Some(layout.split).filter(is_line)).and_then(|s| Some((s, cells(s)?)))
        {
            (layout.split, layout.direct) = (split, Some((0..cells.narrow()).collect()));
        }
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

/// The number of leading variables that give `f` closest to the wanted number of rows.
fn balanced_split(f: &Poly) -> usize {
    let (gaps, arity) = (f.len() - 1, f.arity());
    let (samples, mut breaks) = (gaps.min(SAMPLED_TERMS), vec![0u32; arity]);
    for sample in 0..samples {
        // A large prime step keeps out of step with the rows.
        let term = if samples == gaps { sample } else { (sample as u64 * 2_654_435_761 % gaps as u64).narrow() };
        let differing = f.exponents(term).iter().zip(f.exponents(term + 1)).position(|(a, b)| a != b);
        breaks[differing.unwrap_or(0)] += 1;
    }
    let (wanted, weight) = ((f.len() as f64).powf(ROW_EXPONENT), gaps as f64 / samples.max(1) as f64);
    let (mut rows, mut best) = (1.0, (wanted, 0));
    for (variable, &count) in breaks.iter().enumerate() {
        rows += f64::from(count) * weight;
        let miss = f64::max(rows / wanted, wanted / rows);
        if miss < best.0 {
            best = (miss, variable + 1);
        }
    }
    best.1
}
