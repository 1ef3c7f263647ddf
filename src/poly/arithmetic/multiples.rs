//! The product of a few terms whose coefficients are single words, and a polynomial whose coefficients are of any width.
//!
//! Each coefficient of the product is a sum of word multiples, which is gathered in place, so no digits are converted.
//! The terms are found by cursors, as in [`short`](super::short). Cost: the terms of the short operand times the words of the long one.

use dashu_base::Sign;
use dashu_int::IBig;

use super::digits;
use super::shape::check_size;
use super::short::Fields;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{Words, product};
use crate::poly::Poly;

/// With more terms, converting the digits once costs less than the cursors do.
pub(super) const FEW_TERMS: usize = 12;
/// The coefficients of the long operand are wide from here on. Narrower ones take no allocation to convert.
pub(super) const WIDE_BITS: usize = 100;
/// Words of the product between two checks of the limits.
const CHECK_INTERVAL: usize = 1 << 16;

/// A term of the short operand, and the next term of the long one that it is to multiply.
struct Cursor {
    key: i64,
    sign: Sign,
    size: u64,
    at: usize,
}

/// The product of two nonzero polynomials, if it suits this method.
pub(super) fn multiply(short: &Poly, long: &Poly, context: &Context) -> Result<Option<Poly>> {
    let suits = short.len() <= FEW_TERMS && long.height() > WIDE_BITS;
    let Some(fields) = Fields::new(short.arity()).filter(|_| suits) else { return Ok(None) };
    let cursor = |(exponents, coefficient): (&[u32], &IBig)| {
        Some(Cursor {
            key: fields.key(exponents)?,
            sign: coefficient.sign(),
            size: Words::of(coefficient).single()?,
            at: 0,
        })
    };
    let Some(mut cursors) = short.terms().map(cursor).collect::<Option<Vec<_>>>() else { return Ok(None) };
    // The last key ends the list. It stays negative when another is added.
    let keys = long.terms().map(|(exponents, _)| fields.key(exponents)).chain([Some(i64::MIN)]);
    let Some(keys) = keys.collect::<Option<Vec<i64>>>() else { return Ok(None) };

    let mut whole = Poly::with_capacity(fields.arity, long.len() + short.len());
    let mut sum = Vec::new();
    let (mut words, mut due) = (0, CHECK_INTERVAL);
    while let Some(key @ 0..) = cursors.iter().map(|cursor| keys[cursor.at].wrapping_add(cursor.key)).max() {
        if fields.is_past_limit(key) {
            return Ok(None);
        }
        sum.clear();
        for cursor in cursors.iter_mut().filter(|cursor| keys[cursor.at].wrapping_add(cursor.key) == key) {
            let (sign, own) = Words::signed(&long.coefficients()[cursor.at]);
            add_multiple(&mut sum, own, cursor.size, sign != cursor.sign);
            cursor.at += 1;
        }
        words += sum.len();
        fields.push(&mut whole, key, digits::from_complement(&mut sum));
        if words >= due {
            due = words + CHECK_INTERVAL;
            check_size(whole.len(), fields.arity, 64 * (words / whole.len().max(1)), "the expanded polynomial")?;
            context.check()?;
        }
    }
    Ok(Some(whole))
}

/// Adds a `number` times `scale` to a `sum` in two's complement, or subtracts it. The sum keeps two words more than any
/// such number has, so a few products cannot wrap it.
#[expect(clippy::cast_possible_truncation, reason = "double words are cut into their halves")]
#[inline]
fn add_multiple(sum: &mut Vec<u64>, number: Words, scale: u64, is_negative: bool) {
    if sum.len() < number.len() + 2 {
        let sign = sum.last().map_or(0, |&top| (top.cast_signed() >> 63).cast_unsigned());
        sum.resize(number.len() + 2, sign);
    }
    // A subtraction is an addition to the complement.
    let flip = if is_negative { u64::MAX } else { 0 };
    let (low, high) = sum.split_at_mut(number.len());
    let mut carry = 0u64;
    for (target, word) in low.iter_mut().zip(number.iter()) {
        // A product of two words leaves room for two more.
        let total = product(word, scale).wrapping_add((*target ^ flip).into()).wrapping_add(carry.into());
        (*target, carry) = (total as u64 ^ flip, (total >> 64) as u64);
    }
    for target in high {
        let (total, has_carry) = (*target ^ flip).overflowing_add(carry);
        (*target, carry) = (total ^ flip, has_carry.into());
    }
}
