//! The layout in which schoolbook products and quotients gather their sums.
//!
//! Terms are grouped in rows that are dense in the last variable, if the operands are, and otherwise hold one
//! term. The other exponents are packed in a key, and sums of rows gather in a hash table, so memory follows
//! the number of terms and never the box of the degrees.

use std::hash::Hash;

use dashu_base::DivRemAssign;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::Poly;
use super::accumulate::{Accumulator, Lopsided};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// Rows pay when they hold this many terms on average and the whole width has at most `ROW_SLACK` cells for each.
const ROW_TERMS: usize = 3;
const ROW_SLACK: usize = 16;
/// Below this many terms in a row, scalar integers beat the set-up of the SIMD kernel.
pub(super) const SIMD_ROW_TERMS: usize = 8;
/// Roughly what it costs to find the row for the product of two rows.
const ROW_NANOSECONDS: f64 = 15.0;
/// About this many rows of one cell, with their hash table, fit in the second-level cache.
pub(super) const CACHED_ROWS: usize = 1 << 14;
/// Products of words between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 16;

/// Exponents packed in mixed radix, so that keys add as monomials multiply and sort as they do.
pub(super) trait Key: Clone + Default + Ord + Hash + Send + Sync {
    fn push(self, radix: u64, digit: u32) -> Self;
    fn pop(&mut self, radix: u64) -> u32;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

macro_rules! key {
    ($type:ty) => {
        impl Key for $type {
            fn push(self, radix: u64, digit: u32) -> Self {
                self * radix + u64::from(digit)
            }
            fn pop(&mut self, radix: u64) -> u32 {
                self.div_rem_assign(radix) as u32
            }
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
        }
    };
}
key!(u64);
key!(UBig);

/// How the monomials of a product and its operands map to rows.
pub(super) struct Layout {
    /// One more than the product's degree, for each variable in the key.
    pub radices: Vec<u64>,
    /// The cells in a row of the product; the last variable is in the key if this is 1.
    pub width: usize,
    pub row_terms: usize,
    pub arity: usize,
}

impl Layout {
    pub fn new(degrees: &[u32], operands: [&Poly; 2]) -> Self {
        let arity = degrees.len();
        let mut radices: Vec<u64> = degrees.iter().map(|&degree| u64::from(degree) + 1).collect();
        let row_terms = |f: &Poly| {
            let breaks = (1..f.len()).filter(|&i| !same(&f.exponents(i - 1)[..arity - 1], f.exponents(i)));
            f.len() / (1 + breaks.count())
        };
        let row_terms = operands.map(row_terms).into_iter().max().unwrap_or(0);
        let dense = row_terms >= ROW_TERMS && radices[arity - 1] as usize <= ROW_SLACK * row_terms;
        let width = if dense { radices.pop().unwrap_or(1) as usize } else { 1 };
        Self { radices, width, row_terms: if dense { row_terms } else { 1 }, arity }
    }

    /// Roughly the nanoseconds for each pair of terms, with coefficients of these widths and sums of `sum_bits`.
    pub fn pair_nanoseconds(&self, [first, second]: [usize; 2], sum_bits: usize) -> f64 {
        let product = if sum_bits <= f64::SUM_BITS && self.row_terms >= SIMD_ROW_TERMS {
            f64::NANOSECONDS
        } else if sum_bits <= i128::SUM_BITS && first.max(second) <= i128::OPERAND_BITS {
            i128::NANOSECONDS
        } else if sum_bits <= Lopsided::SUM_BITS {
            Lopsided::NANOSECONDS
        } else {
            IBig::NANOSECONDS + (first / 64 * (second / 64)) as f64 / 2.0
        };
        product + ROW_NANOSECONDS / (self.row_terms * self.row_terms) as f64
    }

    pub fn fits_word(&self) -> bool {
        self.radices.iter().try_fold(1u64, |size, &radix| size.checked_mul(radix)).is_some()
    }

    pub fn locate<K: Key>(&self, exponents: &[u32]) -> (K, usize) {
        let key = self.radices.iter().zip(exponents).fold(K::default(), |key, (&radix, &e)| key.push(radix, e));
        (key, exponents.get(self.radices.len()).map_or(0, |&e| e as usize))
    }

    pub fn unpack<K: Key>(&self, mut key: K, exponents: &mut [u32]) {
        for (e, &radix) in exponents.iter_mut().zip(&self.radices).rev() {
            *e = key.pop(radix);
        }
    }

    pub fn set_column(&self, exponents: &mut [u32], column: usize) {
        if let Some(e) = exponents.get_mut(self.radices.len()) {
            *e = column as u32;
        }
    }

    /// The rows of `f`, each with `padding` zeros on both sides.
    pub fn rows<K: Key, A: Accumulator>(&self, f: &Poly, padding: usize) -> Rows<K, A> {
        let mut rows = Rows { rows: Vec::new(), cells: vec![A::Operand::default(); padding] };
        let mut first = 0;
        while first < f.len() {
            let (key, high) = self.locate(f.exponents(first));
            let prefix = &f.exponents(first)[..self.radices.len()];
            let end = (first + 1..f.len()).find(|&i| !same(prefix, f.exponents(i))).unwrap_or(f.len());
            let column = |i: usize| f.exponents(i).get(prefix.len()).map_or(0, |&e| e as usize);
            let (low, start) = (column(end - 1), rows.cells.len());
            rows.cells.resize(start + high - low + 1 + padding, A::Operand::default());
            for i in first..end {
                rows.cells[start + column(i) - low] = A::operand(&f.coefficients()[i]);
            }
            rows.rows.push(Row { key, low, cells: start - padding..rows.cells.len() });
            first = end;
        }
        rows
    }
}

#[inline]
fn same(prefix: &[u32], exponents: &[u32]) -> bool {
    prefix.iter().zip(exponents).all(|(a, b)| a == b)
}

pub(super) struct Row<K> {
    pub key: K,
    /// The lowest exponent of the last variable.
    pub low: usize,
    pub cells: std::ops::Range<usize>,
}

pub(super) struct Rows<K, A: Accumulator> {
    pub rows: Vec<Row<K>>,
    pub cells: Vec<A::Operand>,
}

/// Rows of sums, by key.
pub(super) struct Sums<K, A> {
    pub places: FxHashMap<K, usize>,
    pub cells: Vec<A>,
    width: usize,
    bytes_per_row: f64,
    /// The rows of the same polynomial that other tables hold.
    pub elsewhere: usize,
}

impl<K: Key, A: Accumulator> Sums<K, A> {
    pub fn new(layout: &Layout, bits: usize, rows: usize) -> Self {
        let bytes_per_row = (layout.width * (size_of::<IBig>() + bits / 8) + 4 * layout.arity + 32) as f64;
        let places = FxHashMap::with_capacity_and_hasher(rows, Default::default());
        Self { places, cells: vec![A::default(); A::PADDING], width: layout.width, bytes_per_row, elsewhere: 0 }
    }

    /// The cells from the start of a row on; `created` hears of a new key and its place.
    #[inline]
    pub fn row(&mut self, key: K, created: impl FnOnce(&K, usize)) -> &mut [A] {
        let place = *self.places.entry(key).or_insert_with_key(|key| {
            let place = self.cells.len() - A::PADDING;
            created(key, place);
            self.cells.resize(self.cells.len() + self.width, A::default());
            place
        });
        &mut self.cells[place..]
    }

    pub fn check(&self, context: &Context) -> Result<()> {
        limits::check_memory(
            (self.places.len() + self.elsewhere) as f64 * self.bytes_per_row,
            "the expanded polynomial",
        )?;
        context.check()
    }
}

/// Counts work, to say when the limits are due for a check.
pub(super) struct Meter {
    spent: usize,
    words: usize,
}

impl Meter {
    pub fn new(bits: usize) -> Self {
        Self { spent: 0, words: (1 + bits / 128).saturating_pow(2) }
    }

    #[inline]
    pub fn due(&mut self, products: usize) -> bool {
        self.spent = self.spent.saturating_add(products.saturating_mul(self.words));
        let due = self.spent >= CHECK_INTERVAL;
        if due {
            self.spent = 0;
        }
        due
    }

    /// How many cells of a row may meet `cells` others between two checks.
    pub fn stride(&self, cells: usize) -> usize {
        (64 * CHECK_INTERVAL / self.words.saturating_mul(cells)).max(1)
    }
}
