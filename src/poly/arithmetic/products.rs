//! Products of sheets, a row at a time.
//!
//! Bands of rows go to different threads. Cost: one step for each pair of rows, each pair of columns, each pair of
//! terms and each term of the product.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::digits;
use super::keys::{Key, Layout, MOST_DIGITS};
use super::schedule::Schedule;
use super::shape::{check_size, product_bits};
use super::sheet::{Numbering, Sheet, renumber};
use super::sums::{self, Cell, Places, Precision, Sums};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;

/// The most entries in a table of the places of pairs of columns.
pub(super) const MOST_PLACES: usize = 1 << 24;
/// Bands for each thread, so that uneven ones even out.
const BANDS: usize = 4;
/// Pairs of terms drawn for each band, to place its edges.
const SAMPLES: usize = 16;

/// The product, unless the layout gives it too many columns.
pub(super) fn multiply<K: Key>(
    operands: [&Sheet<K>; 2],
    layout: &Layout,
    context: &Context,
) -> Result<Option<Sheet<K>>> {
    let [first, second] = operands;
    // The longer rows make the inner loop.
    let [inner, outer] =
        if cast::product([first.len(), second.keys.len()]) >= cast::product([second.len(), first.keys.len()]) {
            operands
        } else {
            [second, first]
        };
    let (terms, bits) = (inner.len().min(outer.len()), [inner.digits.bits, outer.digits.bits]);
    let precision = Precision::new([inner.digits.width, outer.digits.width], bits, terms, 1);
    let (table, labels, lines): (_, _, Vec<&[u32]>);
    let (places, columns) = if let Some(numbers) = &layout.direct {
        labels = Vec::new();
        (Places::Direct(numbers), numbers.len())
    } else {
        let most = most_columns::<K>(precision, layout);
        let Some(found) = tabulate(&inner.labels, &outer.labels, most, context)? else { return Ok(None) };
        (table, labels) = found;
        lines = table.chunks_exact(inner.labels.len()).collect();
        (Places::Table(&lines), labels.len())
    };
    if columns > 1 && columns.saturating_mul(precision.span) > 2 * MOST_DIGITS {
        return Ok(None);
    }
    let (bits, found) = (product_bits(bits, terms), AtomicUsize::new(0));
    let product = Product { inner, outer, places, columns, precision, bits, arity: layout.arity(), found };
    let pairs = inner.len() as f64 * outer.len() as f64;
    let work = pairs * sums::pair_nanoseconds([inner.digits.width, outer.digits.width]);
    let edges = product.edges(context.threads_for(work / 2.0), context);
    let bands = context.map(0..=edges.len(), work, |band| {
        let edges = [band.checked_sub(1).map(|above| &edges[above]), edges.get(band)];
        if precision.is_narrow { product.band::<i64>(edges, context) } else { product.band::<i128>(edges, context) }
    });
    let joined = bands?.into_iter().reduce(|mut upper, lower| {
        upper.append(lower);
        upper
    });
    Ok(joined.map(|sheet| sheet.finish(labels)))
}

/// The most columns that a row of sums may have, with their keys. One is always allowed.
pub(super) fn most_columns<K>(precision: Precision, layout: &Layout) -> usize {
    let key_words = if std::mem::needs_drop::<K>() { layout.column_widths().len() / 2 } else { 0 };
    (MOST_DIGITS / (precision.span + key_words)).max(1)
}

/// For each outer key and each inner key, the place of their sum among all the sums; and those, ascending.
fn tabulate<K: Key>(inner: &[K], outer: &[K], most: usize, context: &Context) -> Result<Option<(Vec<u32>, Vec<K>)>> {
    if inner.len().saturating_mul(outer.len()) > MOST_PLACES {
        return Ok(None);
    }
    let mut sums = Numbering::with_capacity(2 * (inner.len() + outer.len()));
    let mut table = Vec::with_capacity(inner.len() * outer.len());
    for (index, key) in outer.iter().enumerate() {
        table.extend(inner.iter().map(|other| sums.number(key.plus(other))));
        if sums.keys.len() > most {
            return Ok(None);
        }
        if index % 16 == 15 || inner.len() > 1 << 12 {
            context.check()?;
        }
    }
    let labels = renumber(sums.keys, &mut table);
    Ok(Some((table, labels)))
}

struct Product<'a, K> {
    inner: &'a Sheet<K>,
    outer: &'a Sheet<K>,
    places: Places<'a>,
    columns: usize,
    precision: Precision,
    bits: usize,
    arity: usize,
    /// The terms of all the bands so far.
    found: AtomicUsize,
}

impl<K: Key> Product<'_, K> {
    /// Descending keys that cut the work in about equal bands.
    fn edges(&self, threads: usize, context: &Context) -> Vec<K> {
        if threads == 1 {
            return Vec::new();
        }
        let mut random = context.random(0);
        let mut draw = |sheet: &Sheet<K>| {
            let term: usize = random.below(sheet.len() as u64).narrow();
            sheet.keys[sheet.starts.partition_point(|&start| start <= term) - 1].clone()
        };
        let mut keys: Vec<K> =
            (0..threads * BANDS * SAMPLES).map(|_| draw(self.inner).plus(&draw(self.outer))).collect();
        keys.sort_unstable_by(|a, b| b.cmp(a));
        keys.into_iter().step_by(SAMPLES).skip(1).collect()
    }

    /// The rows whose keys are below the first edge, and not below the second.
    fn band<C: Cell>(&self, [above, least]: [Option<&K>; 2], context: &Context) -> Result<Sheet<K>> {
        let Self { inner, outer, precision, .. } = *self;
        let mut schedule = Schedule::new(&outer.keys, |row| {
            let passed = above.map_or(0, |edge| inner.keys.partition_point(|key| key.plus(&outer.keys[row]) >= *edge));
            (passed < inner.keys.len()).then_some(passed)
        });
        schedule.wake(&inner.keys);
        let width = digits::width(self.bits).max(precision.span);
        let expected = if above.or(least).is_none() { inner.len() + inner.len() / 2 + outer.len() } else { 0 };
        let (mut sums, mut product) = (Sums::<C>::new(precision, self.columns), Sheet::empty(width, expected));
        let (mut pairs, mut spelled, mut counted) = (Vec::new(), vec![0; width], 0);
        while schedule.peek() >= least
            && let Some(key) = schedule.pop(&inner.keys, &mut pairs)
        {
            sums.gather(self.places, &pairs, [inner.rows(), outer.rows()], false, context)?;
            pairs.clear();
            sums.rewind();
            match width {
                1 => drain(&mut sums, &mut [0], &mut product),
                2 => drain(&mut sums, &mut [0; 2], &mut product),
                _ => drain(&mut sums, &mut spelled, &mut product),
            }
            product.close_row(key);
            let fresh = product.len() - counted;
            if fresh * (width + self.arity) > 1 << 16 {
                let found = self.found.fetch_add(fresh, Relaxed) + fresh;
                check_size(found, self.arity, self.bits, "the expanded polynomial")?;
                context.check()?;
                counted = product.len();
            }
        }
        Ok(product)
    }
}

/// Moves the sums to the end of `product`, by way of `spelled`.
#[inline(always)]
fn drain<K, C: Cell>(sums: &mut Sums<C>, spelled: &mut [i64], product: &mut Sheet<K>) {
    while let Some(column) = sums.pop() {
        if sums.take(column, spelled) {
            product.columns.push(column.narrow());
            product.digits.data.extend_from_slice(spelled);
        }
    }
}
