//! A polynomial as a sparse matrix, in which products and quotients are formed one pair of terms at a time.
//!
//! The rows and columns are far fewer than the terms. So monomials are added, hashed and sorted only for pairs of rows
//! and pairs of columns, and a pair of terms costs one look-up in a table and one product of digits.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::digits::{self, Digits};
use super::keys::{Key, Layout};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{cost, limits};

/// Terms between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 14;
/// In a hash table this empty, nearly every search ends at its first slot.
const SLOTS_PER_KEY: usize = 4;
const VACANT: u32 = u32::MAX;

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

/// The rows of a sheet without their keys, so that the arithmetic is compiled once for all types of keys.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    starts: &'a [usize],
    pub all: Row<'a>,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn row(&self, index: usize) -> Row<'a> {
        let Row { columns, digits, width } = self.all;
        let [start, end] = [self.starts[index], self.starts[index.wrapping_add(1)]];
        // The digits of a term are within the vector, so their place cannot wrap.
        Row {
            columns: &columns[start..end],
            digits: &digits[start.wrapping_mul(width)..end.wrapping_mul(width)],
            width,
        }
    }

    #[inline(always)]
    pub fn length(&self, index: usize) -> usize {
        self.starts[index.wrapping_add(1)].wrapping_sub(self.starts[index])
    }
}

/// Numbers keys in the order in which they are first met.
pub(super) struct Numbering<K> {
    /// A hash table with linear probing, whose length is a power of two.
    slots: Vec<u32>,
    pub keys: Vec<K>,
}

impl<K: Key> Numbering<K> {
    pub fn with_capacity(count: usize) -> Self {
        Self { slots: vec![VACANT; (SLOTS_PER_KEY * count).next_power_of_two()], keys: Vec::with_capacity(count) }
    }

    /// With these distinct `keys` numbered already.
    pub fn of(keys: Vec<K>) -> Self {
        let mut numbering = Self::with_capacity(keys.len() + 1);
        keys.into_iter().for_each(|key| _ = numbering.number(key));
        numbering
    }

    /// The limit on memory keeps the count far below 2³².
    #[inline(always)]
    pub fn number(&mut self, key: K) -> u32 {
        let mask = self.slots.len().wrapping_sub(1);
        let mut slot: usize = (FxBuildHasher.hash_one(&key) & mask as u64).narrow();
        loop {
            let number = self.slots[slot];
            match self.keys.get(number as usize) {
                Some(known) if *known == key => return number,
                Some(_) => slot = slot.wrapping_add(1) & mask,
                None => return self.insert(key, slot),
            }
        }
    }

    #[inline(never)]
    fn insert(&mut self, key: K, slot: usize) -> u32 {
        let number = self.keys.len().narrow();
        self.slots[slot] = number;
        self.keys.push(key);
        if SLOTS_PER_KEY * self.keys.len() > self.slots.len() {
            *self = Self::of(std::mem::take(&mut self.keys));
        }
        number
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

/// Refuses `f` if its coefficients, or those of a quotient like it, would be too large at one width.
fn check_digits(f: &Poly, bits: usize) -> Result<()> {
    limits::check_memory(f.len() as f64 * (8 * digits::width(bits)) as f64, "the expanded polynomial")
}

/// The first term after `start` that differs from it in the first `split` variables, by a galloping search.
fn end_of_row(f: &Poly, start: usize, split: usize) -> usize {
    let own = &f.exponents(start)[..split];
    let is_within = |term: usize| term < f.len() && f.exponents(term).iter().zip(own).all(|(a, b)| a == b);
    let mut last = start;
    let mut step = 1;
    while is_within(last + step) {
        last += step;
        step *= 2;
    }
    while step > 1 {
        step /= 2;
        last += if is_within(last + step) { step } else { 0 };
    }
    last + 1
}

impl<K: Key> Sheet<K> {
    /// With no terms yet, and space for some.
    pub fn empty(width: usize, terms: usize) -> Self {
        let digits = Digits { width, bits: 0, data: Vec::with_capacity(terms * width) };
        Self { keys: Vec::new(), starts: vec![0], columns: Vec::with_capacity(terms), labels: Vec::new(), digits }
    }

    /// `f` must be within the layout's degrees, and have coefficients of at most `bits` bits.
    pub fn new(f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<Self> {
        check_digits(f, bits)?;
        let work = (f.len() * (f.arity() + 4 * digits::width(bits))) as f64 * cost::pairs::PACKING;
        let (sheet, digits) = context.join(
            work,
            || Self::places(f, bits, layout, context),
            || Ok(Digits::new(f.coefficients(), bits)),
        )?;
        Ok(Self { digits, ..sheet })
    }

    /// The rows and columns of `f`, without its digits.
    pub fn places(f: &Poly, bits: usize, layout: &Layout, context: &Context) -> Result<Self> {
        check_digits(f, bits)?;
        let work = cast::product([f.len(), f.arity()]) * cost::pass::READING;
        let ((keys, starts), (labels, columns)) =
            context.join(work, || Self::rows_of(f, layout, context), || Self::columns_of(f, layout, context))?;
        Ok(Self { keys, starts, columns, labels, digits: Digits::new(&[], bits) })
    }

    fn rows_of(f: &Poly, layout: &Layout, context: &Context) -> Result<(Vec<K>, Vec<usize>)> {
        let mut keys = Vec::new();
        let mut starts = vec![0];
        let mut start = 0;
        while start < f.len() {
            keys.push(K::pack(&f.exponents(start)[..layout.split], layout.row_widths()));
            start = end_of_row(f, start, layout.split);
            starts.push(start);
            if keys.len() % CHECK_INTERVAL == 0 {
                context.check()?;
            }
        }
        Ok((keys, starts))
    }

    fn columns_of(f: &Poly, layout: &Layout, context: &Context) -> Result<(Vec<K>, Vec<u32>)> {
        let mut columns = vec![0; f.len()];
        let mut labels = Numbering::with_capacity(if layout.direct.is_some() { 0 } else { f.len().min(1 << 8) });
        let (split, widths) = (layout.split, layout.column_widths());
        for (first, columns) in (0..).step_by(CHECK_INTERVAL).zip(columns.chunks_mut(CHECK_INTERVAL)) {
            if first > 0 {
                context.check()?;
            }
            let terms = (first..).map(|term| &f.exponents(term)[split..]).zip(columns);
            match layout.direct {
                Some(_) => terms.for_each(|(term, column)| *column = u64::pack(term, widths).narrow()),
                None => terms.for_each(|(term, column)| *column = labels.number(K::pack(term, widths))),
            }
        }
        Ok((if layout.direct.is_some() { Vec::new() } else { renumber(labels.keys, &mut columns) }, columns))
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub fn rows(&self) -> Rows<'_> {
        let all = Row { columns: &self.columns, digits: &self.digits.data, width: self.digits.width };
        Rows { starts: &self.starts, all }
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
                let row = self.rows().row(index);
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
                let row = self.rows().row(index);
                // The terms are sorted, so those between two of one row are of that row.
                let is_in_row =
                    |term: usize| K::pack(&f.exponents(term)[..layout.split], row_widths) == self.keys[index];
                if !is_in_row(self.starts[index]) || !is_in_row(self.starts[index + 1] - 1) {
                    return false;
                }
                let terms = row.columns.iter().zip(row.digits.chunks_exact(row.width));
                terms.zip(self.starts[index]..).all(|((&column, digits), term)| {
                    let low = &f.exponents(term)[layout.split..];
                    digits::write(&f.coefficients()[term], &mut spelled);
                    let is_same_column = match self.labels.get(column as usize) {
                        Some(label) => K::pack(low, column_widths) == *label,
                        None => u64::pack(low, column_widths) == u64::from(column),
                    };
                    let mut spelled = spelled.iter();
                    is_same_column
                        && digits.iter().zip(&mut spelled).all(|(a, b)| a == b)
                        && spelled.all(|&digit| digit == 0)
                })
            }))
        });
        Ok(!agreements?.contains(&false))
    }
}
