//! A polynomial as a sparse matrix, in which products and quotients are formed one pair of terms at a time.
//!
//! The rows and columns are far fewer than the terms. So monomials are added, hashed and sorted only for pairs of rows
//! and pairs of columns, and a pair of terms costs one look-up in a table and one product of digits.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::digits::{self, Digits};
use super::keys::{Key, Layout};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{cost, limits};

/// Terms between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 14;

pub(super) struct Sheet<K> {
    /// The keys of the rows, descending, and the term with which each starts, followed by the number of terms.
    pub keys: Vec<K>,
    pub starts: Vec<usize>,
    /// The column of each term, descending in each row.
    pub columns: Vec<u32>,
    /// The key of each column, ascending; none in a direct layout.
    pub labels: Vec<K>,
    pub digits: Digits,
}

/// Terms of one row.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub columns: &'a [u32],
    pub digits: &'a [i64],
    pub width: usize,
}

/// Numbers keys in the order in which they are first met.
pub(super) struct Numbering<K> {
    numbers: FxHashMap<K, u32>,
    pub keys: Vec<K>,
}

impl<K: Key> Numbering<K> {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            numbers: FxHashMap::with_capacity_and_hasher(count, Default::default()),
            keys: Vec::with_capacity(count),
        }
    }

    /// The limit on memory keeps the count far below 2³².
    #[inline]
    pub fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            (self.keys.len() - 1).narrow()
        })
    }
}

/// The keys that `numbers` refer to, in ascending order. The numbers are changed to match.
pub(super) fn renumber<K: Key>(keys: Vec<K>, numbers: &mut [u32]) -> Vec<K> {
    let mut ranks = vec![0u32; keys.len()];
    numbers.iter().for_each(|&number| ranks[number as usize] = 1);
    let mut used: Vec<(K, u32)> = keys.into_iter().zip(0..).filter(|(_, old)| ranks[*old as usize] == 1).collect();
    if used.len() < ranks.len() || !used.is_sorted() {
        used.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        used.iter().zip(0..).for_each(|((_, old), rank)| ranks[*old as usize] = rank);
        numbers.iter_mut().for_each(|number| *number = ranks[*number as usize]);
    }
    used.into_iter().map(|(key, _)| key).collect()
}

impl<K: Key> Sheet<K> {
    /// With no terms yet, and space for some.
    pub fn empty(width: usize, terms: usize) -> Self {
        let digits = Digits { width, bits: 0, data: Vec::with_capacity(terms * width) };
        Self { keys: Vec::new(), starts: vec![0], columns: Vec::with_capacity(terms), labels: Vec::new(), digits }
    }

    /// `f` must be within the layout's degrees, and have coefficients of at most `bits` bits.
    pub fn new(f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<Self> {
        limits::check_memory(f.len() as f64 * (8 * digits::width(bits)) as f64, "the expanded polynomial")?;
        let work = (f.len() * (f.arity() + 4 * digits::width(bits))) as f64 * cost::pairs::PACKING;
        let (sheet, digits) =
            context.join(work, || Self::places(f, layout, context), || Ok(Digits::new(f.coefficients(), bits)))?;
        Ok(Self { digits, ..sheet })
    }

    /// The rows and columns of `f`, without its digits.
    fn places(f: &Poly, layout: &Layout, context: &Context) -> Result<Self> {
        let (mut keys, mut starts, mut columns) = (Vec::new(), Vec::new(), Vec::with_capacity(f.len()));
        let mut labels = Numbering::with_capacity(if layout.direct.is_some() { 0 } else { f.len().min(1 << 10) });
        let (row_widths, column_widths) = (layout.row_widths(), layout.column_widths());
        for term in 0..f.len() {
            let (high, low) = f.exponents(term).split_at(layout.split);
            let key = K::pack(high, row_widths);
            if keys.last() != Some(&key) {
                keys.push(key);
                starts.push(term);
            }
            columns.push(match layout.direct {
                Some(_) => u64::pack(low, column_widths).narrow(),
                None => labels.number(K::pack(low, column_widths)),
            });
            if (term + 1) % CHECK_INTERVAL == 0 {
                context.check()?;
            }
        }
        starts.push(f.len());
        let labels = if layout.direct.is_some() { Vec::new() } else { renumber(labels.keys, &mut columns) };
        Ok(Self { keys, starts, columns, labels, digits: Digits::new(&[], 0) })
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub fn row(&self, index: usize) -> Row<'_> {
        self.terms(self.starts[index]..self.starts[index + 1])
    }

    #[inline]
    pub fn terms(&self, terms: Range<usize>) -> Row<'_> {
        let width = self.digits.width;
        Row { digits: &self.digits.data[terms.start * width..terms.end * width], columns: &self.columns[terms], width }
    }

    /// Makes a row of the terms added since the last one, if there are any.
    #[inline]
    pub fn close_row(&mut self, key: K) {
        if self.starts.last() != Some(&self.len()) {
            self.keys.push(key);
            self.starts.push(self.len());
        }
    }

    /// Adds lower rows, of the same columns and width.
    pub fn append(&mut self, lower: Self) {
        let offset = self.len();
        self.keys.extend(lower.keys);
        self.starts.extend(lower.starts[1..].iter().map(|start| offset + start));
        self.columns.extend(lower.columns);
        self.digits.data.extend(lower.digits.data);
    }

    /// Takes the keys of the columns, in any order, and keeps only the columns and the digits that are needed.
    pub fn finish(mut self, labels: Vec<K>) -> Self {
        if !labels.is_empty() {
            self.labels = renumber(labels, &mut self.columns);
        }
        self.digits.tighten();
        self
    }

    pub fn to_poly(&self, layout: &Layout, context: &Context) -> Result<Poly> {
        let (arity, column_widths) = (layout.arity(), layout.column_widths());
        let work = (self.len() * (arity + 4 * self.digits.width)) as f64 * cost::pairs::PACKING;
        let parts = context.map_ranges(self.len().max(1), work, |terms| {
            // The first part has room for the others.
            let mut f = Poly::with_capacity(arity, if terms.start == 0 { self.len() } else { terms.len() });
            let [first, end] = [terms.start, terms.end]
                .map(|term| self.starts[..self.keys.len()].partition_point(|&start| start < term));
            let (mut exponents, mut words) = (vec![0; arity], Vec::new());
            for index in first..end {
                self.keys[index].unpack(layout.row_widths(), &mut exponents[..layout.split]);
                let row = self.row(index);
                for (&column, digits) in row.columns.iter().zip(row.digits.chunks_exact(row.width)) {
                    match self.labels.get(column as usize) {
                        Some(label) => label.unpack(column_widths, &mut exponents[layout.split..]),
                        None => u64::from(column).unpack(column_widths, &mut exponents[layout.split..]),
                    }
                    f.push(&exponents, digits::read(digits, &mut words));
                    if f.len().is_multiple_of(CHECK_INTERVAL) {
                        context.check()?;
                    }
                }
            }
            Ok(f)
        })?;
        Ok(parts.into_iter().reduce(Poly::followed_by).unwrap_or_else(|| Poly::zero(arity)))
    }

    /// Whether this is `f`, which must be within the layout's degrees and have coefficients of at most `bits` bits.
    pub fn equals(&self, f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<bool> {
        if f.len() != self.len() || bits > self.digits.bits + 1 {
            return Ok(false);
        }
        let (row_widths, column_widths) = (layout.row_widths(), layout.column_widths());
        let (work, rows) = ((f.len() * f.arity()) as f64 * cost::pairs::PACKING, self.keys.len());
        let step = (CHECK_INTERVAL as u64 * rows as u64).div_ceil(f.len() as u64).narrow::<usize>();
        let agreements = context.map((0..rows).step_by(step), work, |first| {
            context.check()?;
            let mut spelled = vec![0; digits::width(bits).max(self.digits.width)];
            Ok((first..rows.min(first + step)).all(|index| {
                let row = self.row(index);
                let terms = row.columns.iter().zip(row.digits.chunks_exact(row.width));
                terms.zip(self.starts[index]..).all(|((&column, digits), term)| {
                    let (high, low) = f.exponents(term).split_at(layout.split);
                    digits::write(&f.coefficients()[term], &mut spelled);
                    let is_same_column = match self.labels.get(column as usize) {
                        Some(label) => K::pack(low, column_widths) == *label,
                        None => u64::pack(low, column_widths) == u64::from(column),
                    };
                    let mut spelled = spelled.iter();
                    is_same_column
                        && K::pack(high, row_widths) == self.keys[index]
                        && digits.iter().zip(&mut spelled).all(|(a, b)| a == b)
                        && spelled.all(|&digit| digit == 0)
                })
            }))
        });
        Ok(!agreements?.contains(&false))
    }
}
