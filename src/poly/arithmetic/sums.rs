//! One row of sums of products, in a dense array with a mark on each column in use.
//!
//! A sum has a cell for each of its digits, and is carried only when it is taken. [`Precision`] is the one place that
//! chooses the cells, and proves that they cannot wrap.

use super::digits;
use super::keys::Key;
use super::schedule::Pair;
use super::shape::product_bits;
use super::sheet::{Row, Sheet};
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
    is_long: bool,
    /// The cells of one sum.
    pub span: usize,
}

impl Precision {
    /// For operands of these widths and bits, the shorter of which has at most `terms`, and sums that start with
    /// `given` digits.
    pub fn new(widths: [usize; 2], bits: [usize; 2], terms: usize, given: usize) -> Self {
        let narrower = widths[0].min(widths[1]);
        let is_long = narrower >= LONG_DIGITS || narrower.saturating_mul(terms) > MOST_SUMMANDS;
        let span = given.max(widths[0] + widths[1] - usize::from(!is_long));
        Self { is_narrow: span == 1 && product_bits(bits, terms) <= WORD_BITS, is_long, span }
    }
}

pub(super) trait Cell: Copy + Default + Ord + From<i64> + Into<i128> + Send + Sync {
    fn add(&mut self, a: i64, b: i64);
}

impl Cell for i64 {
    #[inline(always)]
    fn add(&mut self, a: i64, b: i64) {
        *self = self.wrapping_add(a.wrapping_mul(b));
    }
}

impl Cell for i128 {
    #[inline(always)]
    fn add(&mut self, a: i64, b: i64) {
        *self = self.wrapping_add(signed_product(a, b));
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
    /// No word above this one is looked at.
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

    #[inline(always)]
    pub fn cells(&mut self, column: usize) -> &mut [C] {
        &mut self.cells[column.wrapping_mul(self.precision.span)..][..self.precision.span]
    }

    /// Makes [`Sums::pop`] start again from the highest column.
    #[inline]
    pub fn rewind(&mut self) {
        self.marks.top = self.marks.words.len() - 1;
    }

    /// Unmarks the highest marked column, but for any marked above the last one given.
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

    /// Adds the products of these pairs of rows, and marks where they fall.
    pub fn gather<K: Key>(
        &mut self,
        places: Places,
        pairs: &[Pair],
        [inner, outer]: [&Sheet<K>; 2],
        context: &Context,
    ) -> Result<()> {
        // It costs less to look at every sum once than to mark many of them many times.
        let is_crowded = count(pairs, [inner, outer]) > self.cells.len() as u64;
        for &(a, b) in pairs {
            match is_crowded {
                true => self.add::<false>(places, inner.row(a), outer.row(b), context)?,
                false => self.add::<true>(places, inner.row(a), outer.row(b), context)?,
            }
        }
        if is_crowded {
            self.mark_nonzero();
        }
        Ok(())
    }

    fn mark_nonzero(&mut self) {
        let (Marks { words, flags, .. }, span) = (&mut self.marks, self.precision.span);
        for ((cells, word), flag) in self.cells.chunks(64 * span).zip(words).zip(flags.as_flattened_mut()) {
            let push = |bits: u64, is_set: bool| bits << 1 | u64::from(is_set);
            let bits = match span {
                1 => cells.iter().map(|&cell| cell != C::default()).fold(0, push),
                _ => cells.chunks_exact(span).map(|sum| sum.iter().any(|&cell| cell != C::default())).fold(0, push),
            };
            *word |= bits << (64 - cells.len() / span);
            *flag = u8::from(*word != 0);
        }
    }

    /// Adds the product of two rows.
    #[inline(always)]
    pub fn add<const MARKS: bool>(&mut self, places: Places, inner: Row, outer: Row, context: &Context) -> Result<()> {
        if self.precision.is_long {
            return self.add_long(places, inner, outer, context);
        }
        let mut scales = outer.digits;
        for &column in outer.columns {
            let (line, scale);
            (line, (scale, scales)) = (places.line(column), scales.split_at(outer.width));
            if size_of::<C>() == size_of::<i64>() || self.precision.span == 1 {
                self.add_digit::<MARKS, 1>(line, inner, scale[0], 0, 1);
            } else {
                self.add_term::<MARKS>(line, inner, scale);
            }
            self.spend([inner.digits.len(), outer.width], context)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn spend(&mut self, [inner, outer]: [usize; 2], context: &Context) -> Result<()> {
        self.spent = self.spent.wrapping_add((inner as u64).wrapping_mul(outer as u64));
        if self.spent < CHECK_INTERVAL {
            return Ok(());
        }
        self.spent = 0;
        context.check()
    }

    fn add_term<const MARKS: bool>(&mut self, line: &[u32], inner: Row, scale: &[i64]) {
        let span = self.precision.span;
        match (inner.width, scale) {
            (1, &[only]) => self.add_digit::<MARKS, 1>(line, inner, only, 0, span),
            (2, &[only]) => self.add_digit::<MARKS, 2>(line, inner, only, 0, span),
            (3, &[only]) => self.add_digit::<MARKS, 3>(line, inner, only, 0, span),
            (4, &[only]) => self.add_digit::<MARKS, 4>(line, inner, only, 0, span),
            (_, &[a]) => self.add_digits::<MARKS, 1>(line, inner, [a], 0),
            (_, &[a, b]) => self.add_digits::<MARKS, 2>(line, inner, [a, b], 0),
            (_, &[a, b, c]) => self.add_digits::<MARKS, 3>(line, inner, [a, b, c], 0),
            _ => {
                let (groups, rest) = scale.as_chunks::<4>();
                for (index, &group) in groups.iter().enumerate() {
                    self.add_digits::<MARKS, 4>(line, inner, group, 4 * index);
                }
                for (&digit, offset) in rest.iter().zip(4 * groups.len()..) {
                    self.add_digits::<false, 1>(line, inner, [digit], offset);
                }
            }
        }
    }

    /// Adds a row of integers of `WIDTH` digits, times one digit, from the cell `offset` of each sum on.
    #[inline(always)]
    fn add_digit<const MARKS: bool, const WIDTH: usize>(
        &mut self,
        line: &[u32],
        inner: Row,
        scale: i64,
        offset: usize,
        span: usize,
    ) {
        let (cells, words, flags) =
            (&mut self.cells[offset..], &mut self.marks.words[..], self.marks.flags.as_flattened_mut());
        for (&column, digits) in inner.columns.iter().zip(inner.digits.as_chunks::<WIDTH>().0) {
            let place = line[column as usize] as usize;
            if WIDTH == 1 {
                cells[place.wrapping_mul(span)].add(digits[0], scale);
            } else {
                let sum = &mut cells[place.wrapping_mul(span)..][..WIDTH];
                sum.iter_mut().zip(digits).for_each(|(cell, &digit)| cell.add(digit, scale));
            }
            if MARKS {
                mark(words, flags, place);
            }
        }
    }

    /// Adds a row of any width times `COUNT` digits, whose sums slide along in registers.
    #[inline(always)]
    fn add_digits<const MARKS: bool, const COUNT: usize>(
        &mut self,
        line: &[u32],
        inner: Row,
        scale: [i64; COUNT],
        offset: usize,
    ) {
        let (span, mut rest) = (self.precision.span, inner.digits);
        let (cells, words, flags) =
            (&mut self.cells[offset..], &mut self.marks.words[..], self.marks.flags.as_flattened_mut());
        for &column in inner.columns {
            let (place, digits);
            (place, (digits, rest)) = (line[column as usize] as usize, rest.split_at(inner.width));
            let (low, high) = cells[place.wrapping_mul(span)..].split_at_mut(inner.width);
            let mut recent = [0; COUNT];
            let mut step = |cell: &mut C, digit: i64| {
                recent = std::array::from_fn(|age| if age == 0 { digit } else { recent[age - 1] });
                let mut sum = *cell;
                recent.iter().zip(scale).for_each(|(&digit, scale)| sum.add(digit, scale));
                *cell = sum;
            };
            low.iter_mut().zip(digits).for_each(|(cell, &digit)| step(cell, digit));
            high[..COUNT - 1].iter_mut().for_each(|cell| step(cell, 0));
            if MARKS {
                mark(words, flags, place);
            }
        }
    }

    fn add_long(&mut self, places: Places, inner: Row, outer: Row, context: &Context) -> Result<()> {
        let (mut words, mut product) = (Vec::new(), vec![0; inner.width + outer.width]);
        for (&column, scale) in outer.columns.iter().zip(outer.digits.chunks_exact(outer.width)) {
            let (line, scale) = (places.line(column), digits::read(scale, &mut words));
            for (&column, digits) in inner.columns.iter().zip(inner.digits.chunks_exact(inner.width)) {
                digits::write(&(digits::read(digits, &mut words) * &scale), &mut product);
                let sum = self.open(line[column as usize] as usize);
                sum.iter_mut().zip(&product).for_each(|(cell, &digit)| cell.add(digit, 1));
                self.spend([inner.width, outer.width], context)?;
            }
        }
        Ok(())
    }
}

/// The pairs of terms in these pairs of rows.
#[inline]
pub(super) fn count<K: Key>(pairs: &[Pair], [inner, outer]: [&Sheet<K>; 2]) -> u64 {
    let length = |sheet: &Sheet<K>, row: usize| (sheet.starts[row + 1] - sheet.starts[row]) as u64;
    pairs.iter().map(|&(a, b)| length(inner, a) * length(outer, b)).sum()
}

/// Roughly the nanoseconds for a pair of terms whose coefficients have these widths.
pub(super) fn pair_nanoseconds(widths: [usize; 2]) -> f64 {
    let (narrower, wider) = (widths[0].min(widths[1]) as f64, widths[0].max(widths[1]) as f64);
    // Big integers multiply by Karatsuba's method and its like.
    cost::pairs::PLACE + cost::pairs::DIGIT_PRODUCT * wider * narrower.min((LONG_DIGITS as f64 * narrower).sqrt())
}
