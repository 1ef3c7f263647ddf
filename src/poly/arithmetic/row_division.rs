//! Divides one row of sums by the first row of a divisor, from the highest column down.
//!
//! A coefficient of the quotient is guessed from the low end of its sum, by Jebelean's exact division. It is accepted
//! only if its product with the divisor's first coefficient leaves exactly zero.

use dashu_base::DivRem;
use dashu_int::IBig;

use super::digits::{self, BITS, Digits};
use super::keys::{Key, Layout};
use super::shape::check_size;
use super::sheet::Row;
use super::sums::{Cell, Precision, Sums};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Error;
use crate::integer::word_inverse;

/// A column of sums that has not yet given a term of the quotient.
pub(super) const UNKNOWN: u32 = u32::MAX;
/// Digits of the quotient between two checks of the limits.
const CHECK_INTERVAL: usize = 1 << 14;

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

/// The first coefficient of a divisor.
struct Lead<'a> {
    negated: &'a [i64],
    /// The coefficient is an odd number times 2 to the power `shift`, and this is the odd number's inverse modulo 2⁶⁴.
    inverse: i64,
    shift: u32,
}

impl<'a> Lead<'a> {
    #[expect(clippy::cast_possible_truncation, reason = "only the low bits matter")]
    fn new(negated: &'a [i64]) -> Self {
        let low = -(i128::from(negated[0]) + (i128::from(negated.get(1).copied().unwrap_or(0)) << BITS));
        let shift = negated[0].trailing_zeros();
        let inverse = word_inverse(((low >> shift) as i64).cast_unsigned()).cast_signed();
        Self { negated, inverse, shift }
    }

    /// The lowest digit of the quotient, if the division is exact, of a number whose two lowest cells are these.
    #[expect(clippy::cast_possible_truncation, reason = "only the low bits matter")]
    #[inline(always)]
    fn guess(&self, low: i128, high: i128) -> i64 {
        const SPARE: u32 = 64 - BITS as u32;
        let bits = match self.shift {
            0..=SPARE => (low as i64).wrapping_add((high as i64) << BITS) >> self.shift,
            _ => (low.wrapping_add(high << BITS) >> (self.shift % 64)) as i64,
        };
        bits.wrapping_mul(self.inverse << SPARE) >> SPARE
    }

    /// Guesses the `quotient` of a `sum` by the coefficient, which has `width` digits, and says whether it leaves zero.
    ///
    /// A sum in one word is judged only modulo 2⁶⁴. That proves it exact once the caller has seen the quotient to be
    /// within the bits allowed, since what is left is then within 2⁶² + 2⁵⁴.
    #[inline(always)]
    fn divides<C: Cell>(&self, sum: &[C], quotient: &mut [i64], width: usize) -> bool {
        let negated = &self.negated[..width];
        let mut value: i128 = sum[0].into();
        if C::IS_NARROW {
            let mut left = sum[0];
            quotient[0] = self.guess(value, 0);
            left.add(quotient[0], negated[0]);
            return left == C::default();
        }
        // From the lowest cell up, `value` is what the digits guessed so far leave of this cell, with its carry, and
        // `next` the same of the cell above. `left` gathers the digits of the remainder.
        let mut left = 0;
        for place in 0..sum.len() {
            let above = place.wrapping_add(1);
            let mut next = sum.get(above).map_or(0, |&cell| cell.into());
            // The earlier digits of the quotient meet the higher digits of the coefficient in the cell above.
            if width > 2 {
                let end = place.min(quotient.len());
                let first = above.wrapping_add(1).saturating_sub(width).min(end);
                let partners = negated.get(..=above.wrapping_sub(first)).unwrap_or_default().iter().rev();
                quotient[first..end].iter().zip(partners).for_each(|(&a, &b)| next.add(a, b));
            }
            if let Some(digit) = quotient.get_mut(place) {
                *digit = self.guess(value, next);
                value.add(*digit, negated[0]);
                negated.get(1).inspect(|&&by| next.add(*digit, by));
            }
            left |= digits::lowest(value);
            value = next.wrapping_add(value >> BITS);
        }
        left == 0 && value == 0
    }
}

/// Whether a sum is zero. If so, all its cells are made zero. If not, it is partly carried, and keeps its value.
#[inline(always)]
pub(super) fn vanishes<C: Cell>(sum: &mut [C]) -> bool {
    let Some((top, lower)) = sum.split_last_mut() else { return true };
    let mut pending = 0i128;
    for cell in lower {
        let value = pending.wrapping_add((*cell).into());
        if digits::lowest(value) != 0 {
            *cell = C::wrap(value);
            return false;
        }
        (*cell, pending) = (C::default(), value >> BITS);
    }
    *top = C::wrap(pending.wrapping_add((*top).into()));
    *top == C::default()
}

/// The part of a long division that does not depend on the type of the keys.
pub(super) struct RowDivision<'a, C> {
    pub sums: Sums<C>,
    /// The column of the quotient that each column of sums gives.
    pub columns: Vec<u32>,
    /// Unless the layout is direct: for each column of the quotient, the places of its products with `others`.
    pub places: Vec<u32>,
    /// The divisor's first term, and the other terms of its row, negated. Unless the layout is direct, their columns
    /// are the numbers in order.
    lead: Lead<'a>,
    lead_column: u32,
    others: Row<'a>,
    precision: Precision,
    room: Room<'a>,
    layout: &'a Layout,
    /// Scratch space for one coefficient of the quotient.
    spelled: Vec<i64>,
    /// The digits that the quotient may reach before the limits are checked again.
    allowed: usize,
}

impl<'a, C: Cell> RowDivision<'a, C> {
    /// For `count` columns of sums. `first` is the divisor's first row, negated, with columns as `others` has them.
    pub fn new(first: Row<'a>, count: usize, precision: Precision, room: Room<'a>, layout: &'a Layout) -> Self {
        let (lead, digits) = first.digits.split_at(first.width);
        let columns =
            if layout.direct.is_some() { &first.columns[1..] } else { &first.columns[..first.columns.len() - 1] };
        Self {
            sums: Sums::new(precision, count),
            columns: vec![UNKNOWN; count],
            places: Vec::new(),
            lead: Lead::new(lead),
            lead_column: first.columns[0],
            others: Row { columns, digits, ..first },
            precision,
            room,
            layout,
            spelled: vec![0; digits::width(room.bits)],
            allowed: CHECK_INTERVAL,
        }
    }

    /// Adds to the `quotient` the terms that the marked sums give, in the order of their columns, or those that `only`
    /// one does. It stops at a nonzero sum whose column is [`UNKNOWN`] in a layout that is not direct, and names that.
    #[inline(never)]
    pub fn run(
        &mut self,
        only: Option<usize>,
        quotient: (&mut Vec<u32>, &mut Digits),
        context: &Context,
    ) -> Outcome<Option<usize>> {
        match [self.spelled.len(), self.others.width, self.precision.span] {
            _ if C::IS_NARROW => self.run_at([1; 3], only, quotient, context),
            [1, 1, 1] => self.run_at([1; 3], only, quotient, context),
            [2, 1, 2] => self.run_at([2, 1, 2], only, quotient, context),
            [width, 1, span] => self.run_at([width, 1, span], only, quotient, context),
            widths => self.run_at(widths, only, quotient, context),
        }
    }

    /// It is compiled anew for the widths of the quotient, the divisor and the sums, where the caller gives constants.
    #[inline(always)]
    fn run_at(
        &mut self,
        [width, length, span]: [usize; 3],
        mut only: Option<usize>,
        (columns, digits): (&mut Vec<u32>, &mut Digits),
        context: &Context,
    ) -> Outcome<Option<usize>> {
        let is_single = only.is_some();
        // A guess reads the low bits of the coefficient, so its lowest digit must not be zero.
        let is_guessed = C::IS_NARROW || !self.precision.is_long && self.lead.negated[0] != 0;
        // A quotient of one digit has at most 52 bits. The bits of a longer one are bounded by its width.
        let largest = if width == 1 { 1 << self.room.bits } else { u64::MAX };
        let count = self.others.columns.len();
        while let Some(column) = if is_single { only.take() } else { self.sums.pop() } {
            if vanishes(self.sums.cells_of(column, span)) {
                continue;
            }
            let mut own = self.columns[column];
            if own == UNKNOWN {
                if self.layout.direct.is_none() {
                    return Ok(Some(column));
                }
                let (widths, room) = (self.layout.column_widths(), &self.room.degrees[self.layout.split..]);
                own = (column as u64).over(&self.lead_column.into(), widths, room).ok_or(Stop::Inexact)?.narrow();
                self.columns[column] = own;
            }
            let (sum, spelled) = (self.sums.cells_of(column, span), &mut self.spelled[..width]);
            if is_guessed && self.lead.divides(sum, spelled, length) && spelled[0].unsigned_abs() <= largest {
                sum.fill(C::default());
            } else {
                self.divide_as_integers(column, largest)?;
            }
            let spelled = &self.spelled[..width];
            columns.push(own);
            digits.data.extend_from_slice(spelled);
            if digits.data.len() >= self.allowed {
                self.allowed = digits.data.len() + CHECK_INTERVAL;
                check_size(columns.len(), self.layout.arity(), width * BITS, "a quotient")?;
                context.check()?;
            }
            if count > 0 {
                let line = match &self.layout.direct {
                    Some(numbers) => &numbers[own as usize..],
                    None => &self.places[(own as usize).wrapping_mul(count)..],
                };
                match span == 1 && is_guessed {
                    true => self.sums.add_single::<false, true>(line, &self.others, spelled, context)?,
                    false => self.sums.add_wide_row(line, &self.others, spelled, context)?,
                }
                self.sums.spend([self.others.digits.len(), width], context)?;
            }
        }
        Ok(None)
    }

    /// Takes a sum, and spells its quotient, whose lowest digit may be as large as `largest`.
    #[cold]
    fn divide_as_integers(&mut self, column: usize, largest: u64) -> Outcome<()> {
        // A cell has up to three digits.
        let (mut spelled, mut words) = (vec![0; self.precision.span + 3], Vec::new());
        self.sums.take(column, &mut spelled);
        let lead: IBig = -digits::read(self.lead.negated, &mut words);
        let (quotient, remainder) = digits::read(&spelled, &mut words).div_rem(lead);
        if !remainder.is_zero() {
            return Err(Stop::Inexact);
        }
        digits::write(&quotient, &mut spelled);
        let (digits, excess) = spelled.split_at(self.spelled.len());
        self.spelled.copy_from_slice(digits);
        let fits = digits[0].unsigned_abs() <= largest && excess.iter().all(|&digit| digit == 0);
        if fits { Ok(()) } else { Err(Stop::TooWide) }
    }
}
