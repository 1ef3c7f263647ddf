//! Runs of ASCII digits as integers, eight digits at a time (Lemire, "Number parsing at a gigabyte per second"), and
//! wide integers as digits.

use std::hint::select_unpredictable;

use dashu_int::{IBig, UBig};

use crate::integer::{Words, from_words, product};

/// Past this many digits, dividing the run in halves is faster than our quadratic loop.
const QUADRATIC_DIGITS: usize = 4000;
/// Past this many words, the same holds for printing.
const QUADRATIC_WORDS: usize = 256;
/// The highest power of ten in a word. Its top bit is set.
const RADIX: u64 = 10_000_000_000_000_000_000;
const RADIX_DIGITS: usize = 19;
/// One pass over a number divides it so many times, since a single division waits for its own remainders.
const DIVISIONS: usize = 4;
const POWERS: [u64; 9] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// `byte` in each of the eight places of a word.
pub(super) const fn spread(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The eight bytes from `position`, the first in the lowest place, with zeros past the end.
#[inline(always)]
pub(super) fn eight(bytes: &[u8], position: usize) -> u64 {
    match bytes[position..].first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => bytes[position..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The value of the digits at `position`, up to eight of them, and their number.
#[inline(always)]
pub(super) fn group(bytes: &[u8], position: usize) -> (u64, usize) {
    // Each step works on lanes that cannot carry into a lane that is kept, so the wrapping loses nothing.
    let digits = eight(bytes, position) ^ spread(b'0');
    let others = (digits.wrapping_add(spread(0x76)) | digits) & spread(0x80);
    let length = others.trailing_zeros() / 8;
    let ones = digits.unbounded_shl(64 - 8 * length);
    let pairs = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize)
}

/// The positive integer at `position`, and where it ends. None if it is zero or has over `most` digits.
#[inline(always)]
pub(super) fn positive(bytes: &[u8], position: usize, most: usize) -> Option<(IBig, usize)> {
    let (first, mut length) = group(bytes, position);
    let (mut value, mut end) = (u128::from(first), position + length);
    while length == 8 {
        let next;
        (next, length) = group(bytes, end);
        end += length;
        // 38 digits fit.
        if end - position > 38 {
            return wide(&bytes[position..], most).map(|(value, length)| (value, position + length));
        }
        value = value.wrapping_mul(POWERS[length].into()).wrapping_add(next.into());
    }
    (value > 0).then(|| (value.into(), end))
}

fn wide(bytes: &[u8], most: usize) -> Option<(IBig, usize)> {
    let mut length = 0;
    while length <= most && group(bytes, length).1 == 8 {
        length += 8;
    }
    length += group(bytes, length).1;
    let digits = &bytes[..length];
    let value = match length {
        _ if length > most => return None,
        ..=QUADRATIC_DIGITS => by_words(digits),
        _ => str::from_utf8(digits).ok()?.parse().ok()?,
    };
    (!value.is_zero()).then(|| (value.into(), length))
}

#[expect(clippy::cast_possible_truncation, reason = "a double word is cut into its halves")]
fn by_words(digits: &[u8]) -> UBig {
    let mut words = Vec::with_capacity(digits.len() / 16 + 1);
    for chunk in digits.chunks(16) {
        let (high, above) = group(chunk, 0);
        let (low, below) = group(chunk, above);
        let (scale, mut carry) = (POWERS[above] * POWERS[below], high * POWERS[below] + low);
        for word in &mut words {
            // A product of two words leaves room for a third.
            let sum = u128::from(*word).wrapping_mul(scale.into()).wrapping_add(carry.into());
            (*word, carry) = (sum as u64, (sum >> 64) as u64);
        }
        words.extend((carry > 0).then_some(carry));
    }
    from_words(&words)
}

/// Appends the digits of a positive `number`.
pub(super) fn push(text: &mut String, number: &UBig) {
    let words = Words::unsigned(number);
    if words.len() > QUADRATIC_WORDS {
        return text.push_str(&number.to_string());
    }
    let mut words: Vec<u64> = words.iter().collect();
    let mut groups = Vec::with_capacity(words.len() + words.len() / 32 + DIVISIONS);
    while !words.is_empty() {
        let mut remainders = [0; DIVISIONS];
        for word in words.iter_mut().rev() {
            remainders.iter_mut().for_each(|remainder| (*word, *remainder) = divide_by_radix(*remainder, *word));
        }
        groups.extend(remainders);
        while words.pop_if(|word| *word == 0).is_some() {}
    }
    text.reserve(groups.len() * RADIX_DIGITS);
    let mut buffer = itoa::Buffer::new();
    for (place, &group) in groups.iter().rev().skip_while(|&&group| group == 0).enumerate() {
        let digits = buffer.format(group);
        text.extend(std::iter::repeat_n('0', if place == 0 { 0 } else { RADIX_DIGITS - digits.len() }));
        text.push_str(digits);
    }
}

/// The quotient and the remainder of two words, of which the `high` one is below [`RADIX`] (Möller and Granlund,
/// "Improved division by invariant integers").
#[expect(clippy::cast_possible_truncation, reason = "double words are cut into their halves")]
#[inline(always)]
fn divide_by_radix(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u64 = (u128::MAX / RADIX as u128) as u64;
    let estimate = product(high, RECIPROCAL).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(RADIX));
    let is_over = remainder > estimate as u64;
    let quotient = quotient.wrapping_sub(is_over.into());
    let remainder = remainder.wrapping_add(select_unpredictable(is_over, RADIX, 0));
    if remainder < RADIX { (quotient, remainder) } else { (quotient.wrapping_add(1), remainder - RADIX) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn every_width_prints_as_the_general_printer_has_it() {
        let mut random = Random::new(1);
        for length in (1..40).chain([QUADRATIC_WORDS, QUADRATIC_WORDS + 1]) {
            let drawn = from_words(&(0..length).map(|_| random.word()).collect::<Vec<_>>());
            let round = [UBig::ONE << (64 * length), UBig::from(RADIX).pow(length)];
            for number in round.into_iter().flat_map(|round| [&round - 1u8, &round + 1u8, round]).chain([drawn]) {
                let mut text = "x".to_owned();
                push(&mut text, &number);
                assert_eq!(text, format!("x{number}"));
            }
        }
    }

    #[test]
    fn every_length_agrees_with_the_general_parser() {
        for length in (1..130).chain(QUADRATIC_DIGITS - 1..QUADRATIC_DIGITS + 2) {
            for (pattern, after) in [("9", ""), ("10", ":1"), ("7031", "/1"), ("58", "é1")] {
                let digits: String = pattern.chars().cycle().take(length).collect();
                let found = positive(format!("+{digits}{after}").as_bytes(), 1, 5000);
                assert_eq!(found, Some((digits.parse().unwrap(), length + 1)));
            }
            assert_eq!(positive("0".repeat(length).as_bytes(), 0, 5000), None);
        }
        assert_eq!(positive("1".repeat(101).as_bytes(), 0, 100), None);
    }
}
