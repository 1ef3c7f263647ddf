//! Exact quotients of sheets, by long division from the highest row down.
//!
//! A row of the dividend, less the products that the quotient's higher rows put there, must be the divisor's first row
//! times the quotient's next. Rows that need nothing of each other are gathered on different threads. The quotient's
//! terms are held within its degrees, so no key overflows, and within a given width, so no sum does.
//! Cost: that of the product.

use std::collections::BinaryHeap;
use std::ops::Range;

use dashu_int::IBig;

use super::digits;
use super::keys::{Key, Layout};
use super::products::{MOST_PLACES, most_columns};
use super::row_division::{Outcome, Room, RowDivision, Stop, UNKNOWN, vanishes};
use super::schedule::{Pair, Schedule};
use super::shape::check_size;
use super::sheet::{Numbering, Row, Rows, Sheet, renumber};
use super::sums::{self, Cell, Places, Precision, Sums};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;

/// The most pairs of rows that wait for the threads at once.
const BATCH_PAIRS: usize = 1 << 16;
/// Threads pay only where this many pairs of terms fall on each term of the dividend, for each is also copied.
const PAIRS_PER_TERM: usize = 8;
/// The columns of sums are sorted again once one has been taken out of order for so many entries in their tables.
const ENTRIES_PER_DETOUR: usize = 8;

/// The coefficients of a dividend. Each is read only once, so integers are not worth spelling in digits first.
#[derive(Clone, Copy)]
pub(super) enum Coefficients<'a> {
    Spelled(&'a [i64]),
    Plain(&'a [IBig]),
}

/// What is read of a dividend to start a row of sums.
#[derive(Clone, Copy)]
struct Dividend<'a> {
    starts: &'a [usize],
    columns: &'a [u32],
    coefficients: Coefficients<'a>,
    width: usize,
}

/// The quotient by `g` of the polynomial that has the rows, the columns and the width of `f`, and these `coefficients`.
pub(super) fn divide<K: Key>(
    f: &Sheet<K>,
    coefficients: Coefficients,
    mut g: Sheet<K>,
    room: Room,
    layout: &Layout,
    context: &Context,
) -> Outcome<Sheet<K>> {
    // The products are to be taken away. A negated digit is still within the bound on the products.
    g.digits.data.iter_mut().for_each(|digit| *digit = -*digit);
    let (widths, bits) = ([digits::width(room.bits), g.digits.width], [room.bits, g.digits.bits]);
    let precision = Precision::new(widths, bits, g.len(), f.digits.width);
    let count = layout.direct.as_ref().map_or(f.labels.len(), Vec::len);
    if count > 2 * most_columns::<K>(precision, layout) {
        return Err(Stop::Crowded);
    }
    let numbers: Vec<u32> = if layout.direct.is_some() { Vec::new() } else { (0..g.starts[1].narrow()).collect() };
    let first = g.rows().row(0);
    let first = if layout.direct.is_some() { first } else { Row { columns: &numbers, ..first } };
    let dividend = Dividend { starts: &f.starts, columns: &f.columns, coefficients, width: f.digits.width };
    let tables = Tables {
        sums: Numbering::of(f.labels.clone()),
        ordered: f.labels.len(),
        given: Vec::new(),
        labels: Vec::new(),
        lines: vec![Vec::new(); g.labels.len()],
        strays: BinaryHeap::new(),
        detours: 0,
    };
    let (g, quotient) = (&g, Sheet::empty(widths[0], room.terms.min(f.len() * f.digits.width / widths[0])));
    if precision.is_narrow {
        let row = RowDivision::<i64>::new(first, count, precision, room, layout);
        return Division { f, dividend, g, precision, room, layout, tables, row, quotient }.run(context);
    }
    let row = RowDivision::<i128>::new(first, count, precision, room, layout);
    Division { f, dividend, g, precision, room, layout, tables, row, quotient }.run(context)
}

/// A row still to be divided: its key, its row in the dividend if any, and its pairs of rows.
type Task<K> = (K, Option<usize>, Range<usize>);

/// The columns in a layout that is not direct, which grow with the quotient.
struct Tables<K> {
    /// The keys of the sums: so many `ordered` ones, at first the dividend's, and then *strays* as they arise.
    sums: Numbering<K>,
    ordered: usize,
    /// The column of sums for each column of the dividend; none while they are the same.
    given: Vec<u32>,
    /// The keys of the quotient's columns.
    labels: Vec<K>,
    /// For each column of the divisor, the place of its product with each column of the quotient.
    lines: Vec<Vec<u32>>,
    /// The strays in use, whose numbers say nothing of their order.
    strays: BinaryHeap<(K, usize)>,
    /// The sums that have been taken one by one since the last stray was put in order.
    detours: usize,
}

struct Division<'a, K, C> {
    f: &'a Sheet<K>,
    dividend: Dividend<'a>,
    /// The divisor, negated.
    g: &'a Sheet<K>,
    precision: Precision,
    room: Room<'a>,
    layout: &'a Layout,
    tables: Tables<K>,
    row: RowDivision<'a, C>,
    quotient: Sheet<K>,
}

impl<K: Key, C: Cell> Division<'_, K, C> {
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
            let work = if tasks.len() > 1 {
                sums::count(&pairs, [self.quotient.rows(), g.rows()]) as f64 * pair / 2.0
            } else {
                0.0
            };
            match context.threads_for(work) {
                1 => self.divide_rows(&tasks, &pairs, context)?,
                threads => self.share_rows(&tasks, &pairs, threads, work, context)?,
            }
            if self.quotient.keys.len() > rows {
                schedule.wake(&self.quotient.keys);
            }
            self.order_strays();
            tasks.clear();
            pairs.clear();
        }
    }

    fn row_key(&self, key: &K) -> Option<K> {
        key.over(&self.g.keys[0], self.layout.row_widths(), &self.room.degrees[..self.layout.split])
    }

    fn divide_rows(&mut self, tasks: &[Task<K>], pairs: &[Pair], context: &Context) -> Outcome<()> {
        for (key, own, range) in tasks {
            let (places, operands) = (places(self.layout, &self.tables), [self.quotient.rows(), self.g.rows()]);
            self.dividend.fill(&mut self.row.sums, *own, &self.tables.given);
            gather(&mut self.row.sums, places, &pairs[range.clone()], operands, context)?;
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
        let (dividend, given) = (self.dividend, &self.tables.given);
        let (precision, count) = (self.precision, self.row.columns.len());
        let (places, operands) = (places(self.layout, &self.tables), [self.quotient.rows(), self.g.rows()]);
        let parts = tasks.chunks(tasks.len().div_ceil(8 * threads));
        let gathered = context.map(parts.clone(), work, |tasks| {
            let (mut sums, mut columns, mut cells, mut counts) =
                (Sums::<C>::new(precision, count), vec![], vec![], vec![]);
            for (_, own, range) in tasks {
                dividend.fill(&mut sums, *own, given);
                gather(&mut sums, places, &pairs[range.clone()], operands, context)?;
                let before = columns.len();
                while let Some(column) = sums.pop() {
                    if !vanishes(sums.cells(column)) {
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
                terms.by_ref().take(count).for_each(|(column, sum)| self.row.sums.open(column).copy_from_slice(sum));
                self.row.sums.rewind();
                self.divide_row(key, context)?;
            }
        }
        Ok(())
    }

    /// Divides the sums by the divisor's first row, which leaves them all zero.
    fn divide_row(&mut self, key: &K, context: &Context) -> Outcome<()> {
        let before = self.quotient.len();
        loop {
            let only = match self.tables.sums.keys.len() > self.tables.ordered {
                true => match self.next_column() {
                    None => break,
                    column => column,
                },
                false => None,
            };
            match self.row.run(only, (&mut self.quotient.columns, &mut self.quotient.digits), context)? {
                Some(column) => {
                    self.row.columns[column] = self.new_column(column)?;
                    self.row.sums.open(column);
                }
                None if only.is_none() => break,
                None => {}
            }
        }
        if self.quotient.len() > before {
            let key = self.row_key(key).ok_or(Stop::Inexact)?;
            self.quotient.close_row(key);
        }
        Ok(())
    }

    /// The column in use that has the highest key, while there are strays.
    fn next_column(&mut self) -> Option<usize> {
        let (Tables { sums: known, ordered, strays, detours, .. }, sums) = (&mut self.tables, &mut self.row.sums);
        *detours += 1;
        sums.unmark_from(*ordered, &mut |stray, sum| {
            if !vanishes(sum) {
                strays.push((known.keys[stray].clone(), stray));
            }
        });
        let column = sums.pop();
        if column.map(|column| &known.keys[column]) >= strays.peek().map(|stray| &stray.0) {
            return column;
        }
        // The stray's products may fall above the column that was passed over.
        column.inspect(|&column| _ = sums.open(column));
        sums.rewind();
        strays.pop().map(|stray| stray.1)
    }

    /// Between two rows, numbers the columns of sums in order again, once the strays have cost about as much as that.
    fn order_strays(&mut self) {
        let Tables { sums, ordered, given, labels, lines, detours, .. } = &mut self.tables;
        if *detours * ENTRIES_PER_DETOUR <= labels.len() * lines.len() + ENTRIES_PER_DETOUR * sums.keys.len() {
            return;
        }
        let mut ranks: Vec<u32> = (0..sums.keys.len().narrow()).collect();
        *sums = Numbering::of(renumber(std::mem::take(&mut sums.keys), &mut ranks));
        (*ordered, *detours) = (ranks.len(), 0);
        if given.is_empty() {
            given.extend(0..self.f.labels.len().narrow::<u32>());
        }
        for table in lines.iter_mut().chain([given, &mut self.row.places]) {
            table.iter_mut().for_each(|place| *place = ranks[*place as usize]);
        }
        let columns = self.row.columns.clone();
        ranks.iter().zip(columns).for_each(|(&rank, column)| self.row.columns[rank as usize] = column);
    }

    /// The quotient's column for a column of sums, with the places of all its products.
    fn new_column(&mut self, column: usize) -> Outcome<u32> {
        let (widths, room, g) = (self.layout.column_widths(), &self.room.degrees[self.layout.split..], self.g);
        let (Tables { sums, labels, lines, .. }, row) = (&mut self.tables, &mut self.row);
        let label = sums.keys[column].over(&g.labels[g.columns[0] as usize], widths, room).ok_or(Stop::Inexact)?;
        lines.iter_mut().zip(&g.labels).for_each(|(line, other)| line.push(sums.number(label.plus(other))));
        row.places.extend(g.columns[1..g.starts[1]].iter().map(|&other| lines[other as usize][labels.len()]));
        labels.push(label);
        if sums.keys.len() > row.columns.len() {
            row.columns.resize(sums.keys.len(), UNKNOWN);
            row.sums.widen(sums.keys.len());
        }
        if labels.len() * lines.len() > MOST_PLACES
            || sums.keys.len() > 2 * most_columns::<K>(self.precision, self.layout)
        {
            return Err(Stop::Crowded);
        }
        Ok((labels.len() - 1).narrow())
    }
}

fn places<'a, K>(layout: &'a Layout, tables: &'a Tables<K>) -> Places<'a> {
    layout.direct.as_deref().map_or(Places::Growing(&tables.lines), Places::Direct)
}

/// Adds the products of the pairs to sums that hold a row of the dividend.
#[inline]
fn gather<C: Cell>(
    sums: &mut Sums<C>,
    places: Places,
    pairs: &[Pair],
    operands: [Rows; 2],
    context: &Context,
) -> Result<()> {
    if !pairs.is_empty() {
        sums.gather(places, pairs, operands, true, context)?;
    }
    sums.rewind();
    Ok(())
}

impl Dividend<'_> {
    /// Sets empty sums to a `row`, if there is one. Unless they are the same, `given` has the sum for each column.
    #[inline(never)]
    fn fill<C: Cell>(&self, sums: &mut Sums<C>, row: Option<usize>, given: &[u32]) {
        let Some(row) = row else { return };
        let terms = self.starts[row]..self.starts[row + 1];
        let mut places = &self.columns[terms.clone()];
        let moved: Vec<u32>;
        if !given.is_empty() {
            moved = places.iter().map(|&column| given[column as usize]).collect();
            places = &moved;
        }
        let places = places.iter();
        let width = if C::IS_NARROW { 1 } else { self.width };
        match self.coefficients {
            Coefficients::Spelled(digits) if width == 1 => {
                sums.fill(places.zip(&digits[terms]), |sum, &digit| sum[0] = digit.into());
            }
            Coefficients::Spelled(digits) => {
                let spellings = digits[terms.start * width..].chunks_exact(width);
                sums.fill(places.zip(spellings), |sum, digits| {
                    sum.iter_mut().zip(digits).for_each(|(cell, &digit)| *cell = digit.into());
                });
            }
            Coefficients::Plain(integers) => {
                sums.fill(places.zip(&integers[terms]), |sum, integer| {
                    sum[..width].iter_mut().zip(digits::pieces(integer)).for_each(|(cell, piece)| *cell = piece.into());
                });
            }
        }
    }
}
