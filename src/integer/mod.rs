//! Sizes, conversions and contents of big integers.

mod measure;
mod products;
mod words;

use dashu_base::{DivRemAssign, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;

pub(crate) use measure::Measure;
pub(crate) use products::{product, signed_product};
pub(crate) use words::{Words, from_words};

/// How many numbers, evenly spread, give the first guess at the content of many.
const SAMPLED: usize = 6;

/// The number of bits in the absolute value.
#[inline]
pub(crate) fn bits(n: &IBig) -> usize {
    Words::of(n).bits()
}

/// The most bits in any of the numbers.
pub(crate) fn height(numbers: &[IBig]) -> usize {
    numbers.iter().map(bits).max().unwrap_or(0)
}

/// A double and a shift with `n ≈ double·2^shift`. It is exact for `n` below 2⁵³.
#[inline]
pub(crate) fn split(n: &IBig) -> (f64, i64) {
    let (sign, words) = Words::signed(n);
    let (size, shift) = match words.len().checked_sub(2) {
        None => (words.get(0) as f64, 0),
        Some(low) => {
            (words.get(low + 1) as f64 * (1u128 << 64) as f64 + words.get(low) as f64, 64 * low.narrow::<i64>())
        }
    };
    (if sign == Sign::Negative { -size } else { size }, shift)
}

/// A number of at most 127 bits.
#[inline]
pub(crate) fn double_word(n: &IBig) -> i128 {
    let (sign, words) = Words::signed(n);
    debug_assert!(words.bits() < 128);
    let size = i128::from(words.get(1)) << 64 | i128::from(words.get(0));
    if sign == Sign::Negative { size.wrapping_neg() } else { size }
}

/// The remainder of the absolute value.
#[inline]
pub(crate) fn remainder(n: &IBig, divisor: u64) -> u64 {
    let step = |high: u64, word: u64| match high {
        0 => word % divisor,
        _ => ((u128::from(high) << 64 | u128::from(word)) % u128::from(divisor)).narrow(),
    };
    Words::of(n).iter().rev().fold(0, step)
}

/// The base-two logarithm of the absolute value; minus infinity for zero.
pub(crate) fn log2(n: &IBig) -> f64 {
    let (double, shift) = split(n);
    double.abs().log2() + shift as f64
}

pub(crate) fn is_negative(n: &IBig) -> bool {
    n.sign() == Sign::Negative
}

/// The greatest common divisor; 0 if all the numbers are.
pub(crate) fn content<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let mut numbers = numbers.into_iter().filter(|n| !n.is_zero());
    let mut common = UBig::ZERO;
    while common.is_zero() || Words::unsigned(&common).len() > 1 {
        let Some(n) = numbers.next() else { return common.into() };
        common = if common.is_zero() { n.unsigned_abs() } else { (&common).gcd(n) };
    }
    let mut word = Words::unsigned(&common).get(0);
    while word > 1
        && let Some(n) = numbers.next()
    {
        word = gcd(word, remainder(n, word));
    }
    word.into()
}

/// Divides the numbers by their content, signed like `lead`, and returns that.
///
/// The content of a few of them is most often that of all, and then each takes one division and no gcd.
pub(crate) fn remove_content(numbers: &mut [IBig], lead: usize) -> IBig {
    let sample = (0..SAMPLED).filter_map(|k| numbers.get(k * numbers.len().saturating_sub(1) / (SAMPLED - 1)));
    let mut common = if numbers.len() > 2 * SAMPLED { content(sample) } else { IBig::ZERO };
    if common.is_zero() {
        common = content(&*numbers);
    }
    let mut divided = 0;
    while divided < numbers.len() && bits(&common) > 1 {
        if divide_exactly(&mut numbers[divided], &common) {
            divided += 1;
        } else {
            let smaller = content([&common].into_iter().chain(&numbers[divided..]));
            let excess = common / &smaller;
            numbers[..divided].iter_mut().for_each(|n| *n *= &excess);
            common = smaller;
        }
    }
    if numbers.get(lead).is_some_and(is_negative) {
        numbers.iter_mut().for_each(|n| *n = -std::mem::take(n));
        common = -common;
    }
    common
}

/// Divides `n` by a positive `divisor`, if that is exact.
#[inline]
fn divide_exactly(n: &mut IBig, divisor: &IBig) -> bool {
    if let Some((size, divisor)) = Words::of(n).single().zip(Words::of(divisor).single()) {
        let is_exact = size % divisor == 0;
        if is_exact {
            *n = IBig::from_parts(n.sign(), (size / divisor).into());
        }
        return is_exact;
    }
    let rest = n.div_rem_assign(divisor);
    if !rest.is_zero() {
        *n = &*n * divisor + &rest;
    }
    rest.is_zero()
}

/// The greatest common divisor of two words.
pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 || b == 0 { a | b } else { a.gcd(b) }
}

/// 1, `base`, `base`², and so on.
pub(crate) fn powers(base: &IBig) -> impl Iterator<Item = IBig> {
    std::iter::successors(Some(IBig::ONE), move |power| Some(power * base))
}

/// `base^exponent`, unless that is past [`limits::INTEGER_BITS`].
pub(crate) fn power(base: &IBig, exponent: u64, context: &Context) -> Result<IBig> {
    if bits(base) <= 1 {
        return Ok(base.pow(if exponent == 0 { 0 } else { 2 - usize::from(exponent % 2 == 1) }));
    }
    if log2(base) * exponent as f64 > limits::INTEGER_BITS as f64 {
        return Err(Error::Limit(format!("a number would pass the size limit of {} bits", limits::INTEGER_BITS)));
    }
    context.check()?;
    Ok(base.pow(exponent.narrow()))
}

/// The inverse of an `odd` word modulo 2⁶⁴. The word is its own inverse modulo 8, and Newton's step doubles the bits.
pub(crate) const fn word_inverse(odd: u64) -> u64 {
    let (mut inverse, mut bits) = (odd, 3);
    while bits < u64::BITS {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_is_that_of_all_the_numbers_wherever_the_odd_one_stands() {
        for (length, bits) in
            [2, 2 * SAMPLED, 2 * SAMPLED + 1, 40].into_iter().flat_map(|n| [0, 60, 200].map(|bits| (n, bits)))
        {
            for (odd, shared) in (0..length).flat_map(|odd| [1, 35].map(|shared| (odd, IBig::from(shared)))) {
                let even = |k: usize| IBig::from([-1, 0, 2][k % 3]) << (bits + 1);
                let quotients: Vec<IBig> =
                    (0..length).map(|k| if k == odd { IBig::NEG_ONE } else { even(k) }).collect();
                let mut numbers: Vec<IBig> = quotients.iter().map(|n| n * &shared).collect();
                assert_eq!(remove_content(&mut numbers, odd), -shared);
                assert!(numbers.into_iter().eq(quotients.into_iter().map(|n| -n)));
            }
        }
    }
}
