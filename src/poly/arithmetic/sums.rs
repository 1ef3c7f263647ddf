//! One row of sums of products, in a dense array with a mark on each column in use.
//!
//! A sum has a cell for each of its digits, and is carried only when it is taken. [`Precision`] is the one place that
//! chooses the cells, and proves that they cannot wrap.
//!
//! No nonzero sum may be lost, or a remainder would pass unseen. So each is marked, or has been handed to the caller,
//! who will come back to it. A sum whose lowest cell is not zero is therefore known already, and needs no new mark.

use super::digits;
use super::schedule::Pair;
use super::shape::product_bits;
use super::sheet::{Row, Rows};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::integer::signed_product;

/// A product of digits is within 2¹⁰⁶, so this many of them stay within 2¹²⁶.
const MOST_SUMMANDS: usize = 1 << 20;
/// From this many digits in both operands, big integers multiply faster than the schoolbook does.
pub(super) const LONG_DIGITS: usize = 32;
/// The bits of a sum in a cell of one word, which leave space for a dividend's digit.
pub(super) const WORD_BITS: usize = 62;
/// Products of digits between two checks of the deadline.
const CHECK_INTERVAL: u64 = 1 << 19;

/// How the sums of one product or quotient are held.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Whether cells of one word are enough. Otherwise they have two.
    pub is_narrow: bool,
    /// Whether coefficients are multiplied as big integers.
    pub is_long: bool,
    /// The cells of one sum.
    pub span: usize,
}

impl Precision {
    /// For operands of these widths and bits, the shorter of which has at most `terms`, and sums that start with
    /// `given` digits. A span of one cell means that those are one digit, for which [`WORD_BITS`] leaves room.
    pub fn new(widths: [usize; 2], bits: [usize; 2], terms: usize, given: usize) -> Self {
        let narrower = widths[0].min(widths[1]);
        let is_long = narrower >= LONG_DIGITS || narrower.saturating_mul(terms) > MOST_SUMMANDS;
        let span = given.max(widths[0] + widths[1] - usize::from(!is_long));
        Self { is_narrow: span == 1 && product_bits(bits, terms) <= WORD_BITS, is_long, span }
    }
}

pub(super) trait Cell: Copy + Default + Ord + From<i64> + Into<i128> + Send + Sync {
    const IS_NARROW: bool = size_of::<Self>() == size_of::<i64>();

    fn add(&mut self, a: i64, b: i64);
    /// The low bits of `n`.
    fn wrap(n: i128) -> Self;
}

impl Cell for i64 {
    #[inline(always)]
    fn add(&mut self, a: i64, b: i64) {
        *self = self.wrapping_add(a.wrapping_mul(b));
    }

    #[expect(clippy::cast_possible_truncation, reason = "it means to wrap")]
    #[inline(always)]
    fn wrap(n: i128) -> Self {
        n as Self
    }
}

impl Cell for i128 {
    #[inline(always)]
    fn add(&mut self, a: i64, b: i64) {
        *self = self.wrapping_add(signed_product(a, b));
    }

    #[inline(always)]
    fn wrap(n: i128) -> Self {
        n
    }
}

/// Where products fall: for a column of the outer operand, the column of the sum for each column of the inner one.
#[derive(Clone, Copy)]
pub(super) enum Places<'a> {
    /// The numbers in order: columns add.
    Direct(&'a [u32]),
    Table(&'a [&'a [u32]]),
    Growing(&'a [Vec<u32>]),
}

impl<'a> Places<'a> {
    #[inline(always)]
    fn line(self, column: u32) -> &'a [u32] {
        match self {
            Self::Direct(numbers) => &numbers[column as usize..],
            Self::Table(lines) => lines[column as usize],
            Self::Growing(lines) => &lines[column as usize],
        }
    }
}

/// A set of columns that gives up its highest quickly.
struct Marks {
    /// A bit for each column, the highest column in the lowest bit.
    words: Vec<u64>,
    /// A byte for each word that may be nonzero. Setting a byte need not wait for the last one set, as a bit would.
    flags: Vec<[u8; 8]>,
    /// The search for the highest mark starts at this word.
    top: usize,
}

#[inline(always)]
fn mark(words: &mut [u64], flags: &mut [u8], column: usize) {
    words[column / 64] |= 1 << 63 >> (column % 64);
    flags[column / 64] = 1;
}

pub(super) struct Sums<C> {
    precision: Precision,
    cells: Vec<C>,
    marks: Marks,
    /// Products of digits since the deadline was last checked.
    spent: u64,
}

impl<C: Cell> Sums<C> {
    pub fn new(precision: Precision, columns: usize) -> Self {
        let marks = Marks { words: Vec::new(), flags: Vec::new(), top: 0 };
        let mut sums = Self { precision, cells: Vec::new(), marks, spent: 0 };
        sums.widen(columns);
        sums
    }

    pub fn widen(&mut self, columns: usize) {
        self.cells.resize(columns * self.precision.span, C::default());
        self.marks.words.resize(columns.div_ceil(64), 0);
        self.marks.flags.resize(columns.div_ceil(512), [0; 8]);
    }

    /// Marks a column, and gives its cells.
    #[inline]
    pub fn open(&mut self, column: usize) -> &mut [C] {
        mark(&mut self.marks.words, self.marks.flags.as_flattened_mut(), column);
        self.cells(column)
    }

    /// Marks descending columns, where none is marked, and has `write` set the cells of each from its coefficient.
    #[inline(never)]
    pub fn fill<'a, T>(&mut self, terms: impl Iterator<Item = (&'a u32, T)>, write: impl Fn(&mut [C], T)) {
        let span = if C::IS_NARROW { 1 } else { self.precision.span };
        let (words, flags) = (&mut self.marks.words[..], self.marks.flags.as_flattened_mut());
        // The word of marks stays in a register while the columns fall in it.
        let (cells, mut index, mut word) = (&mut self.cells[..], 0, 0u64);
        for (&column, coefficient) in terms {
            let column = column as usize;
            word = std::hint::select_unpredictable(column / 64 == index, word, 0) | 1 << 63 >> (column % 64);
            index = column / 64;
            (words[index], flags[index]) = (word, 1);
            write(&mut cells[column.wrapping_mul(span)..][..span], coefficient);
        }
    }

    #[inline(always)]
    pub fn cells(&mut self, column: usize) -> &mut [C] {
        self.cells_of(column, self.precision.span)
    }

    /// The same for a caller that knows the `span` as a constant.
    #[inline(always)]
    pub fn cells_of(&mut self, column: usize, span: usize) -> &mut [C] {
        &mut self.cells[column.wrapping_mul(span)..][..span]
    }

    /// Makes [`Sums::pop`] start again from the highest column.
    #[inline]
    pub fn rewind(&mut self) {
        self.marks.top = self.marks.words.len() - 1;
    }

    /// Unmarks the highest marked column, and gives it. After marking a column above the last one given, the caller
    /// must [rewind](Self::rewind) first.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        let Marks { words, flags, top } = &mut self.marks;
        loop {
            let word = words[*top];
            if word != 0 {
                words[*top] = word & word.wrapping_sub(1);
                return Some(*top << 6 | (63 ^ word.trailing_zeros() as usize));
            }
            flags[*top / 8][*top % 8] = 0;
            let group = flags[..=*top / 8].iter().rposition(|&group| group != [0; 8])?;
            *top = group << 3 | (7 ^ (u64::from_be_bytes(flags[group]).trailing_zeros() as usize / 8));
        }
    }

    /// Unmarks the columns from `least` on, and visits each with its cells.
    pub fn unmark_from(&mut self, least: usize, visit: &mut dyn FnMut(usize, &mut [C])) {
        let Marks { words, flags, .. } = &mut self.marks;
        let (first, span) = (least / 64, self.precision.span);
        for (group, flags) in flags.iter_mut().enumerate().skip(first / 8).filter(|(_, flags)| **flags != [0; 8]) {
            for index in first.max(8 * group)..words.len().min(8 * group + 8) {
                let mut word = words[index] & u64::MAX >> least.saturating_sub(64 * index);
                words[index] ^= word;
                flags[index % 8] = u8::from(words[index] != 0);
                while word != 0 {
                    let column = index << 6 | (63 ^ word.trailing_zeros() as usize);
                    visit(column, &mut self.cells[column * span..][..span]);
                    word &= word - 1;
                }
            }
        }
    }

    /// Moves a sum into `digits`, which must hold it and be no fewer than its cells. False if it is zero.
    #[inline(always)]
    pub fn take(&mut self, column: usize, digits: &mut [i64]) -> bool {
        let (cells, mut pending, mut all) = (self.cells(column), 0, 0);
        let (low, high) = digits.split_at_mut(cells.len());
        for (digit, cell) in low.iter_mut().zip(cells) {
            *digit = digits::carry(&mut pending, std::mem::take(cell).into());
            all |= *digit;
        }
        let is_nonzero = all != 0 || pending != 0;
        high.iter_mut().for_each(|digit| *digit = digits::carry(&mut pending, 0));
        is_nonzero
    }

    /// Adds the products of these pairs of rows, and marks where they fall. `is_filled` says that they are expected
    /// to fall on sums in use.
    pub fn gather(
        &mut self,
        places: Places,
        pairs: &[Pair],
        operands: [Rows; 2],
        is_filled: bool,
        context: &Context,
    ) -> Result<()> {
        if !C::IS_NARROW && self.precision.span > 1 {
            return self.add_pairs(places, pairs, operands, context, Self::add_wide_row);
        }
        // It costs less to look at every sum once than to mark many of them many times. A sum in use is not
        // marked again, so there it takes four times as many products.
        let is_crowded = count(pairs, operands) > (self.cells.len() as u64) << (2 * u8::from(is_filled));
        match (is_crowded, is_filled) {
            (true, _) => self.add_pairs(places, pairs, operands, context, Self::add_single::<false, false>)?,
            (_, true) => self.add_pairs(places, pairs, operands, context, Self::add_single::<false, true>)?,
            _ => self.add_pairs(places, pairs, operands, context, Self::add_single::<true, false>)?,
        }
        if is_crowded {
            self.mark_nonzero();
        }
        Ok(())
    }

    /// Each `add` gets a function of its own, so that its loop has enough registers.
    #[inline(never)]
    fn add_pairs(
        &mut self,
        places: Places,
        pairs: &[Pair],
        [inner, outer]: [Rows; 2],
        context: &Context,
        add: impl Fn(&mut Self, &[u32], &Row, &[i64], &Context) -> Result<()>,
    ) -> Result<()> {
        for &(a, b) in pairs {
            let (inner, outer) = (inner.row(a), outer.row(b));
            let mut scales = outer.digits;
            for &column in outer.columns {
                let scale = scales.split_off(..outer.width).unwrap_or_default();
                add(self, places.line(column), &inner, scale, context)?;
                self.spend([inner.digits.len(), outer.width], context)?;
            }
        }
        Ok(())
    }

    /// For sums of one cell.
    fn mark_nonzero(&mut self) {
        let Marks { words, flags, .. } = &mut self.marks;
        for ((cells, word), flag) in self.cells.chunks(64).zip(words).zip(flags.as_flattened_mut()) {
            let bits = cells.iter().fold(0u64, |bits, &cell| bits << 1 | u64::from(cell != C::default()));
            *word |= bits << (64 - cells.len());
            *flag = u8::from(*word != 0);
        }
    }

    /// Counts the products of so many digits by so many, and now and then checks the deadline.
    #[inline(always)]
    pub fn spend(&mut self, [inner, outer]: [usize; 2], context: &Context) -> Result<()> {
        self.spent = self.spent.wrapping_add((inner as u64).wrapping_mul(outer as u64));
        if self.spent < CHECK_INTERVAL {
            return Ok(());
        }
        self.spent = 0;
        context.check()
    }

    /// Adds a row times `scale`, at the places that `line` gives its columns, in sums of several cells.
    pub fn add_wide_row(&mut self, line: &[u32], row: &Row, scale: &[i64], context: &Context) -> Result<()> {
        match (row.width, scale.len()) {
            _ if self.precision.is_long => return self.add_long_row(line, row, scale, context),
            (1, 1) => self.add_row::<1, 1>(line, row, scale),
            (1, 2) => self.add_row::<1, 2>(line, row, scale),
            (1, 3) => self.add_row::<1, 3>(line, row, scale),
            (1, _) => self.add_row::<1, 0>(line, row, scale),
            (2, 1) => self.add_row::<2, 1>(line, row, scale),
            (3, 1) => self.add_row::<3, 1>(line, row, scale),
            (4, 1) => self.add_row::<4, 1>(line, row, scale),
            (_, 1) => self.add_row::<0, 1>(line, row, scale),
            (2, 2) => self.add_row::<2, 2>(line, row, scale),
            _ => self.add_row::<0, 0>(line, row, scale),
        }
        Ok(())
    }

    /// The same for sums of one cell. It marks `ALL` the columns, or the `FRESH` ones, whose sum was zero, or none.
    /// The fresh ones are quickest if they are few, as when a dividend has filled the sums.
    #[inline(always)]
    pub fn add_single<const ALL: bool, const FRESH: bool>(
        &mut self,
        line: &[u32],
        row: &Row,
        scale: &[i64],
        _: &Context,
    ) -> Result<()> {
        let (words, flags) = (&mut self.marks.words[..], self.marks.flags.as_flattened_mut());
        let (cells, scale) = (&mut self.cells[..], scale[0]);
        for (&column, &digit) in row.columns.iter().zip(row.digits) {
            let place = line[column as usize] as usize;
            let mut sum = cells[place];
            if ALL || FRESH && sum == C::default() {
                mark(words, flags, place);
            }
            sum.add(digit, scale);
            cells[place] = sum;
        }
        Ok(())
    }

    /// For a row of `WIDTH` digits and a scale of `LENGTH`, where zero stands for any number.
    #[inline(never)]
    fn add_row<const WIDTH: usize, const LENGTH: usize>(&mut self, line: &[u32], row: &Row, scale: &[i64]) {
        let (width, span) = (if WIDTH == 0 { row.width } else { WIDTH }, self.precision.span);
        let scale = if LENGTH == 0 { scale } else { &scale[..LENGTH] };
        let fixed: [i64; LENGTH] = std::array::from_fn(|place| scale[place]);
        let (cells, marks) = (&mut self.cells[..], &mut self.marks);
        let used = width + scale.len() - 1;
        for (&column, digits) in row.columns.iter().zip(row.digits.chunks_exact(width)) {
            let place = line[column as usize] as usize;
            let start = place.wrapping_mul(span);
            let sum = &mut cells[start..start.wrapping_add(used)];
            if sum[0] == C::default() {
                mark(&mut marks.words, marks.flags.as_flattened_mut(), place);
            }
            match (WIDTH, LENGTH) {
                (0, 0) if width >= scale.len() => convolve(sum, digits, scale),
                (0, 0) => convolve(sum, scale, digits),
                (1, _) => slide(sum, if LENGTH == 0 { scale } else { &fixed }, [digits[0]]),
                _ => slide(sum, digits, fixed),
            }
        }
    }

    fn add_long_row(&mut self, line: &[u32], row: &Row, scale: &[i64], context: &Context) -> Result<()> {
        let (mut words, mut product) = (Vec::new(), vec![0; row.width + scale.len()]);
        let (length, scale) = (scale.len(), digits::read(scale, &mut words));
        for (&column, digits) in row.columns.iter().zip(row.digits.chunks_exact(row.width)) {
            digits::write(&(digits::read(digits, &mut words) * &scale), &mut product);
            let sum = self.open(line[column as usize] as usize);
            sum.iter_mut().zip(&product).for_each(|(cell, &digit)| cell.add(digit, 1));
            self.spend([row.width, length], context)?;
        }
        Ok(())
    }
}

/// Adds the products of the digits of two integers to the cells of `sum`, with no carries.
#[inline(never)]
fn convolve<C: Cell>(sum: &mut [C], long: &[i64], short: &[i64]) {
    let (groups, rest) = short.as_chunks::<4>();
    for (index, &group) in groups.iter().enumerate() {
        slide(&mut sum[4 * index..], long, group);
    }
    let sum = &mut sum[4 * groups.len()..];
    match *rest {
        [a] => slide(sum, long, [a]),
        [a, b] => slide(sum, long, [a, b]),
        [a, b, c] => slide(sum, long, [a, b, c]),
        _ => {}
    }
}

/// The same for `COUNT` digits, and no fewer in `long`. Each cell is read and written once.
#[inline(always)]
fn slide<C: Cell, const COUNT: usize>(sum: &mut [C], long: &[i64], short: [i64; COUNT]) {
    let sum = &mut sum[..long.len().wrapping_add(COUNT).wrapping_sub(1)];
    let add = |cell: &mut C, long: &[i64], short: &[i64]| {
        let mut total = *cell;
        long.iter().zip(short.iter().rev()).for_each(|(&a, &b)| total.add(a, b));
        *cell = total;
    };
    for (cell, window) in sum[COUNT - 1..].iter_mut().zip(long.windows(COUNT)) {
        add(cell, window, &short);
    }
    let (top, last) = (&long[long.len().wrapping_sub(COUNT)..][..COUNT], &mut sum[long.len()..][..COUNT - 1]);
    for skipped in 1..COUNT {
        add(&mut last[skipped - 1], &top[skipped..], &short[skipped..]);
    }
    for count in 1..COUNT {
        add(&mut sum[count - 1], &long[..count], &short[..count]);
    }
}

/// The pairs of terms in these pairs of rows.
#[inline]
pub(super) fn count(pairs: &[Pair], [inner, outer]: [Rows; 2]) -> u64 {
    pairs.iter().map(|&(a, b)| inner.length(a) as u64 * outer.length(b) as u64).sum()
}

/// Roughly the nanoseconds for a pair of terms whose coefficients have these widths.
pub(super) fn pair_nanoseconds(widths: [usize; 2]) -> f64 {
    let (narrower, wider) = (widths[0].min(widths[1]) as f64, widths[0].max(widths[1]) as f64);
    // Big integers multiply by Karatsuba's method and its like.
    cost::pairs::PLACE + cost::pairs::DIGIT_PRODUCT * wider * narrower.min((LONG_DIGITS as f64 * narrower).sqrt())
}
