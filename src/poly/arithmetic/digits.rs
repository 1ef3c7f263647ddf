//! Lists of integers in signed digits of 54 bits, all of one width.
//!
//! Every digit is in `-2⁵³..2⁵³`, so an integer has one spelling, its leading digits are zero whatever its sign, and
//! products of digits add up in 128 bits with no carries until the end. A digit that is only on its way into a sum,
//! as when it is negated, may pass that range by a bit.

use std::hint::select_unpredictable;

use dashu_base::Sign;
use dashu_int::IBig;

use crate::integer::{Words, from_words};

pub(super) const BITS: usize = 54;

/// The digits that hold any integer up to 2 to the power `bits`.
pub(super) fn width(bits: usize) -> usize {
    (bits + 1) / BITS + 1
}

/// The lowest digit of `n`.
#[expect(clippy::cast_possible_truncation, reason = "only the low bits matter")]
#[inline(always)]
pub(super) fn lowest(n: i128) -> i64 {
    (n as i64) << (64 - BITS) >> (64 - BITS)
}

/// Takes the lowest digit from `carry + sum`, both far within the type, and leaves the rest in `carry`.
#[inline(always)]
pub(super) fn carry(carry: &mut i128, sum: i128) -> i64 {
    let value = carry.wrapping_add(sum);
    *carry = value.wrapping_add(1 << (BITS - 1)) >> BITS;
    lowest(value)
}

/// The bits of `words` from `place` on.
#[inline(always)]
pub(super) fn window(words: Words, place: usize) -> i128 {
    let word = |index: usize| i128::from(words.get(index));
    (word(place / 64 + 1) << 64 | word(place / 64)) >> (place % 64)
}

/// The pieces of [`BITS`] bits of the size of `n`, from the lowest on and without end, each with the sign of `n`.
#[expect(clippy::cast_possible_truncation, reason = "only the low bits matter")]
#[inline(always)]
pub(super) fn pieces(n: &IBig) -> impl Iterator<Item = i64> {
    let (sign, words) = Words::signed(n);
    let mut place = 0usize;
    std::iter::repeat_with(move || {
        let size = window(words, place) as i64 & ((1 << BITS) - 1);
        place = place.wrapping_add(BITS);
        select_unpredictable(sign == Sign::Negative, size.wrapping_neg(), size)
    })
}

/// Spells `n` in all of `digits`, which must be enough.
#[inline]
pub(super) fn write(n: &IBig, digits: &mut [i64]) {
    let mut pending = 0;
    for (digit, piece) in digits.iter_mut().zip(pieces(n)) {
        let value = piece.wrapping_add(pending);
        *digit = lowest(value.into());
        pending = value.wrapping_sub(*digit) >> BITS;
    }
}

/// The integer with these digits. `words` is scratch space.
#[inline]
pub(super) fn read(digits: &[i64], words: &mut Vec<u64>) -> IBig {
    match *digits {
        [only] => only.into(),
        [low, high] => ((i128::from(high) << BITS) + i128::from(low)).into(),
        _ => join(digits.iter().copied(), BITS, words),
    }
}

/// The sum of the k-th part times `2^(k·bits)`, for parts below 2⁶² and `bits` up to 64. `words` is scratch space.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "words of two's complement")]
pub(super) fn join(parts: impl Iterator<Item = i64>, bits: usize, words: &mut Vec<u64>) -> IBig {
    let (mut pending, mut place) = (0i128, 0);
    words.clear();
    for part in parts {
        pending += i128::from(part) << place;
        place += bits;
        if place >= 64 {
            words.push(pending as u64);
            (pending, place) = (pending >> 64, place - 64);
        }
    }
    words.extend([pending as u64, (pending >> 64) as u64]);
    from_complement(words)
}

/// The integer that has these `words` in two's complement. They are left as those of its size.
#[inline]
pub(super) fn from_complement(words: &mut Vec<u64>) -> IBig {
    let is_negative = words.last().is_some_and(|&top| top.cast_signed() < 0);
    if is_negative {
        let mut adds_one = true;
        words.iter_mut().for_each(|word| (*word, adds_one) = (!*word).overflowing_add(adds_one.into()));
    }
    while words.pop_if(|word| *word == 0).is_some() {}
    IBig::from_parts(Sign::from(is_negative), from_words(words))
}

/// Integers of one width.
pub(super) struct Digits {
    pub width: usize,
    /// No integer is past 2 to this power.
    pub bits: usize,
    /// The digits of each integer in turn, the lowest first.
    pub data: Vec<i64>,
}

impl Digits {
    pub fn new(integers: &[IBig], bits: usize) -> Self {
        let width = width(bits);
        let mut data = vec![0; integers.len() * width];
        integers.iter().zip(data.chunks_exact_mut(width)).for_each(|(n, digits)| write(n, digits));
        Self { width, bits, data }
    }

    /// Measures the integers, and drops the leading digits that none of them needs.
    pub fn tighten(&mut self) {
        let Self { width: old, ref mut data, .. } = *self;
        let size = |place: usize| data.chunks_exact(old).fold(0, |all, digits| all | digits[place].unsigned_abs());
        let (place, top) =
            (0..old).rev().map(|place| (place, size(place))).find(|&(_, top)| top != 0).unwrap_or((0, 1));
        (self.width, self.bits) = (place + 1, place * BITS + top.ilog2() as usize + 1);
        if self.width < old {
            let count = data.len() / old;
            for index in 1..count {
                let [from, to] = [old, place + 1].map(|width| index.wrapping_mul(width));
                match place {
                    0 => data[to] = data[from],
                    _ => data.copy_within(from..=from + place, to),
                }
            }
            data.truncate(count * self.width);
        }
    }
}
