//! Exact quotients of sheets, by long division from the highest row down.
//!
//! A row of the dividend, less the products that the quotient's higher rows put there, must be the divisor's first row
//! times the quotient's next. Rows that need nothing of each other are gathered on different threads. The quotient's
//! terms are held within its degrees, so no key overflows, and within a given width, so no sum does.
//! Cost: that of the product.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::digits::{self, Divisor};
use super::keys::{Key, Layout};
use super::products::{MOST_PLACES, most_columns};
use super::schedule::{Pair, Schedule};
use super::shape::check_size;
use super::sheet::{Numbering, Row, Sheet};
use super::sums::{self, Cell, Places, Precision, Sums};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};

/// The most pairs of rows that wait for the threads at once.
const BATCH_PAIRS: usize = 1 << 16;
/// Threads pay only where this many pairs of terms fall on each term of the dividend, for each is also copied.
const PAIRS_PER_TERM: usize = 8;
/// A column of sums that has not yet given a term of the quotient.
const UNKNOWN: u32 = u32::MAX;

/// Why a division stops short.
pub(super) enum Stop {
    Inexact,
    /// The quotient has a wider coefficient than was allowed for.
    TooWide,
    /// The layout gives too many columns.
    Crowded,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Outcome<T> = std::result::Result<T, Stop>;

/// What is expected of a quotient.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub degrees: &'a [u32],
    /// The most bits that a coefficient may have.
    pub bits: usize,
    pub terms: usize,
}

/// The quotient of `f` by `g`.
pub(super) fn divide<K: Key>(
    f: &Sheet<K>,
    mut g: Sheet<K>,
    room: Room,
    layout: &Layout,
    context: &Context,
) -> Outcome<Sheet<K>> {
    let lead = Divisor::new(g.terms(0..1).digits);
    // The products are to be taken away. A negated digit is still within the bound on the products.
    g.digits.data.iter_mut().for_each(|digit| *digit = -*digit);
    let (widths, bits) = ([digits::width(room.bits), g.digits.width], [room.bits, g.digits.bits]);
    let precision = Precision::new(widths, bits, g.len(), f.digits.width);
    match precision.is_narrow {
        true => Division::<K, i64>::new(f, &g, lead, precision, room, layout)?.run(context),
        false => Division::<K, i128>::new(f, &g, lead, precision, room, layout)?.run(context),
    }
}

/// A row still to be divided: its key, its row in the dividend if any, and its pairs of rows.
type Task<K> = (K, Option<usize>, Range<usize>);

/// The columns in a layout that is not direct, which grow with the quotient.
struct Tables<K> {
    /// The keys of the sums: the dividend's in order, then any others as they arise.
    sums: Numbering<K>,
    /// The keys of the quotient's columns, and the column that each column of sums gives.
    labels: Vec<K>,
    columns: Vec<u32>,
    /// For each column of the divisor, the place of its product with each column of the quotient.
    lines: Vec<Vec<u32>>,
    /// For each column of the quotient, the places of its products with the rest of the divisor's first row.
    leading: Vec<u32>,
    /// The numbers in order, to go with those.
    numbers: Vec<u32>,
    /// The sums in use that the dividend has no column for, whose numbers say nothing of their order.
    strays: BinaryHeap<(K, usize)>,
}

struct Division<'a, K, C> {
    f: &'a Sheet<K>,
    /// The divisor, negated, and its first coefficient as it was.
    g: &'a Sheet<K>,
    lead: Divisor,
    precision: Precision,
    room: Room<'a>,
    layout: &'a Layout,
    tables: Tables<K>,
    sums: Sums<C>,
    quotient: Sheet<K>,
    /// Scratch space for one coefficient, in digits and in words.
    spelled: Vec<i64>,
    words: Vec<u64>,
}

impl<'a, K: Key, C: Cell> Division<'a, K, C> {
    fn new(
        f: &'a Sheet<K>,
        g: &'a Sheet<K>,
        lead: Divisor,
        precision: Precision,
        room: Room<'a>,
        layout: &'a Layout,
    ) -> Outcome<Self> {
        let count = layout.direct.as_ref().map_or(f.labels.len(), Vec::len);
        if count > 2 * most_columns::<K>(precision, layout) {
            return Err(Stop::Crowded);
        }
        let mut tables = Tables {
            sums: Numbering::with_capacity(f.labels.len()),
            labels: Vec::new(),
            columns: vec![UNKNOWN; count],
            lines: vec![Vec::new(); g.labels.len()],
            leading: Vec::new(),
            numbers: if layout.direct.is_some() { Vec::new() } else { (0..g.starts[1].narrow()).collect() },
            strays: BinaryHeap::new(),
        };
        f.labels.iter().for_each(|label| _ = tables.sums.number(label.clone()));
        let width = digits::width(room.bits);
        let (sums, quotient) = (Sums::new(precision, count), Sheet::empty(width, room.terms.min(f.len() / width)));
        // A cell has up to three digits, and the division wants one more. A word has two, and room in the second.
        let spelled = vec![0; if precision.is_narrow { 2 } else { precision.span + 3 }];
        Ok(Self { f, g, lead, precision, room, layout, tables, sums, quotient, spelled, words: Vec::new() })
    }

    fn run(mut self, context: &Context) -> Outcome<Sheet<K>> {
        let Self { f, g, room, .. } = self;
        let pair = sums::pair_nanoseconds([self.quotient.digits.width, g.digits.width]);
        let expected = room.terms as f64 * g.len() as f64;
        let is_shared =
            expected * pair > (PAIRS_PER_TERM * f.len()) as f64 && context.threads_for(expected * pair / 8.0) > 1;
        let mut schedule = Schedule::new(&g.keys, |row| (row > 0).then_some(0));
        let (mut given, mut tasks, mut pairs) = (0, Vec::<Task<K>>::new(), Vec::new());
        loop {
            // No row of the quotient that this batch gives can add to a row above the floor.
            let mut floor: Option<K> = None;
            while let Some(key) = f.keys.get(given).max(schedule.peek()).filter(|&key| Some(key) > floor.as_ref()) {
                let (key, first) = (key.clone(), pairs.len());
                if schedule.peek() == Some(&key) {
                    schedule.pop(&self.quotient.keys, &mut pairs);
                }
                let own = (f.keys.get(given) == Some(&key)).then_some(given);
                given += usize::from(own.is_some());
                if is_shared && floor.is_none() {
                    floor = self.row_key(&key).zip(g.keys.get(1)).map(|(key, second)| key.plus(second));
                }
                tasks.push((key, own, first..pairs.len()));
                if !is_shared || pairs.len() + tasks.len() >= BATCH_PAIRS {
                    break;
                }
            }
            if tasks.is_empty() {
                return Ok(self.quotient.finish(self.tables.labels));
            }
            let rows = self.quotient.keys.len();
            let work = if tasks.len() > 1 { sums::count(&pairs, [&self.quotient, g]) as f64 * pair / 2.0 } else { 0.0 };
            match context.threads_for(work) {
                1 => self.divide_rows(&tasks, &pairs, context)?,
                threads => self.share_rows(&tasks, &pairs, threads, work, context)?,
            }
            if self.quotient.keys.len() > rows {
                schedule.wake(&self.quotient.keys);
            }
            tasks.clear();
            pairs.clear();
        }
    }

    fn row_key(&self, key: &K) -> Option<K> {
        key.over(&self.g.keys[0], self.layout.row_widths(), &self.room.degrees[..self.layout.split])
    }

    fn divide_rows(&mut self, tasks: &[Task<K>], pairs: &[Pair], context: &Context) -> Outcome<()> {
        for (key, own, range) in tasks {
            let places = places(self.layout, &self.tables);
            fill(
                &mut self.sums,
                own.map(|row| self.f.row(row)),
                places,
                &pairs[range.clone()],
                [&self.quotient, self.g],
                context,
            )?;
            self.divide_row(key, context)?;
        }
        Ok(())
    }

    /// The same, with the sums gathered on threads. Most of them cancel, so few are handed back.
    fn share_rows(
        &mut self,
        tasks: &[Task<K>],
        pairs: &[Pair],
        threads: usize,
        work: f64,
        context: &Context,
    ) -> Outcome<()> {
        let (f, precision, count) = (self.f, self.precision, self.tables.columns.len());
        let (places, operands) = (places(self.layout, &self.tables), [&self.quotient, self.g]);
        let parts = tasks.chunks(tasks.len().div_ceil(8 * threads));
        let gathered = context.map(parts.clone(), work, |tasks| {
            let (mut sums, mut columns, mut cells, mut counts) =
                (Sums::<C>::new(precision, count), vec![], vec![], vec![]);
            for (_, own, range) in tasks {
                fill(&mut sums, own.map(|row| f.row(row)), places, &pairs[range.clone()], operands, context)?;
                let before = columns.len();
                while let Some(column) = sums.pop() {
                    if sums.cells(column).iter().any(|&cell| cell != C::default()) {
                        columns.push(column);
                        cells.extend(sums.cells(column).iter_mut().map(std::mem::take));
                    }
                }
                counts.push(columns.len() - before);
                check_size(8 * threads * columns.len(), 0, 128 * precision.span, "a quotient")?;
            }
            Ok((columns, cells, counts))
        })?;
        for (tasks, (columns, cells, counts)) in parts.zip(gathered) {
            let mut terms = columns.into_iter().zip(cells.chunks_exact(precision.span));
            for ((key, ..), count) in tasks.iter().zip(counts).filter(|&(_, count)| count > 0) {
                terms.by_ref().take(count).for_each(|(column, sum)| self.sums.open(column).copy_from_slice(sum));
                self.sums.rewind();
                self.divide_row(key, context)?;
            }
        }
        Ok(())
    }

    /// Divides the sums by the divisor's first row, which leaves them all zero.
    fn divide_row(&mut self, key: &K, context: &Context) -> Outcome<()> {
        let (mut row_key, leading) = (None, self.g.terms(1..self.g.starts[1]));
        let width = self.quotient.digits.width;
        while let Some(column) = self.next_column() {
            if !self.sums.take(column, &mut self.spelled) {
                continue;
            }
            if row_key.is_none() {
                row_key = Some(self.row_key(key).ok_or(Stop::Inexact)?);
            }
            if self.tables.columns[column] == UNKNOWN {
                self.tables.columns[column] = self.new_column(column)?;
            }
            if !self.lead.divide(&mut self.spelled, &mut self.words) {
                return Err(Stop::Inexact);
            }
            let (digits, excess) = self.spelled.split_at(width);
            if excess.iter().any(|&digit| digit != 0) || width == 1 && digits[0].unsigned_abs() > 1 << self.room.bits {
                return Err(Stop::TooWide);
            }
            let own = self.tables.columns[column];
            self.quotient.columns.push(own);
            digits.iter().for_each(|&digit| self.quotient.digits.data.push(digit));
            if (self.quotient.len() * width) % (1 << 14) < width {
                check_size(self.quotient.len(), self.layout.arity(), width * digits::BITS, "a quotient")?;
                context.check()?;
            }
            if leading.columns.is_empty() {
                continue;
            }
            if let Some(numbers) = &self.layout.direct {
                self.sums.add::<true>(
                    Places::Direct(numbers),
                    leading,
                    Row { columns: &[own], digits, width },
                    context,
                )?;
                continue;
            }
            let (Tables { sums, leading: lines, numbers, strays, .. }, count) =
                (&mut self.tables, leading.columns.len());
            let (line, inner) =
                (&lines[own as usize * count..][..count], Row { columns: &numbers[..count], ..leading });
            self.sums.add::<true>(Places::Direct(line), inner, Row { columns: &[0], digits, width }, context)?;
            if sums.keys.len() > self.f.labels.len() {
                let places = line.iter().map(|&place| place as usize).filter(|&place| place >= self.f.labels.len());
                strays.extend(places.map(|place| (sums.keys[place].clone(), place)));
            }
        }
        if let Some(key) = row_key {
            self.quotient.close_row(key);
        }
        Ok(())
    }

    /// The column in use that has the highest key.
    #[inline(always)]
    fn next_column(&mut self) -> Option<usize> {
        let (Tables { sums: known, strays, .. }, ordered) = (&mut self.tables, self.f.labels.len());
        loop {
            let column = self.sums.pop();
            if known.keys.len() == ordered {
                return column;
            }
            match column {
                Some(stray) if stray >= ordered => {
                    if self.sums.cells(stray).iter().any(|&cell| cell != C::default()) {
                        strays.push((known.keys[stray].clone(), stray));
                    }
                }
                _ if column.map(|column| &known.keys[column]) >= strays.peek().map(|stray| &stray.0) => return column,
                _ => {
                    // The stray's products may fall above the column that was passed over.
                    column.inspect(|&column| _ = self.sums.open(column));
                    self.sums.rewind();
                    return strays.pop().map(|stray| stray.1);
                }
            }
        }
    }

    /// The quotient's column for a column of sums, with the places of all its products.
    fn new_column(&mut self, column: usize) -> Outcome<u32> {
        let (widths, room, g) = (self.layout.column_widths(), &self.room.degrees[self.layout.split..], self.g);
        if self.layout.direct.is_some() {
            return Ok((column as u64).over(&g.columns[0].into(), widths, room).ok_or(Stop::Inexact)?.narrow());
        }
        let Tables { sums, labels, columns, lines, leading, .. } = &mut self.tables;
        let label = sums.keys[column].over(&g.labels[g.columns[0] as usize], widths, room).ok_or(Stop::Inexact)?;
        lines.iter_mut().zip(&g.labels).for_each(|(line, other)| line.push(sums.number(label.plus(other))));
        leading.extend(g.columns[1..g.starts[1]].iter().map(|&other| lines[other as usize][labels.len()]));
        labels.push(label);
        if sums.keys.len() > columns.len() {
            columns.resize(sums.keys.len(), UNKNOWN);
            self.sums.widen(columns.len());
        }
        if labels.len() * lines.len() > MOST_PLACES
            || columns.len() > 2 * most_columns::<K>(self.precision, self.layout)
        {
            return Err(Stop::Crowded);
        }
        Ok((labels.len() - 1).narrow())
    }
}

fn places<'a, K>(layout: &'a Layout, tables: &'a Tables<K>) -> Places<'a> {
    layout.direct.as_deref().map_or(Places::Growing(&tables.lines), Places::Direct)
}

/// Sets empty sums to a row of the dividend plus the products of the pairs.
#[inline]
fn fill<K: Key, C: Cell>(
    sums: &mut Sums<C>,
    own: Option<Row>,
    places: Places,
    pairs: &[Pair],
    operands: [&Sheet<K>; 2],
    context: &Context,
) -> Result<()> {
    if let Some(row) = own {
        for (&column, digits) in row.columns.iter().zip(row.digits.chunks_exact(row.width)) {
            sums.open(column as usize).iter_mut().zip(digits).for_each(|(cell, &digit)| *cell = digit.into());
        }
    }
    sums.gather(places, pairs, operands, context)?;
    sums.rewind();
    Ok(())
}
