//! Runs of ASCII digits as integers, eight digits at a time (Lemire, "Number parsing at a gigabyte per second").

use dashu_int::{IBig, UBig};

use crate::integer::from_words;

/// Past this many digits, dividing the run in halves is faster than our quadratic loop.
const QUADRATIC_DIGITS: usize = 4000;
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

#[cfg(test)]
mod tests {
    use super::*;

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
