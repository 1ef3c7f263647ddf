//! Exact decimal numbers that remember their last place.

use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::cast::Narrow;
use crate::{Rational, integer};

/// A number below 10 to this power prints with an exponent, not with leading zeros.
const LEAST_PLAIN: i64 = -3;
/// A whole coefficient that ends in more zeros than this prints with an exponent.
const MOST_PLAIN_ZEROS: usize = 6;

/// An exact decimal number. It prints all of its digits, as `1.4140` or `3e-4`.
///
/// Two are equal if they print alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub(crate) digits: IBig,
    /// The power of ten that the last digit counts.
    pub(crate) place: i64,
}

/// 10^`exponent`, or 1 if that is less.
pub(crate) fn power_of_ten(exponent: i64) -> UBig {
    UBig::from(10u8).pow(exponent.max(0).narrow())
}

impl Decimal {
    pub(crate) fn new(digits: IBig, place: i64) -> Self {
        Self { place: if digits.is_zero() { 0 } else { place }, digits }
    }

    /// The same number without zeros at the end of its fraction.
    pub(crate) fn trimmed(self) -> Self {
        let text = self.digits.to_string();
        let zeros = (text.len() - text.trim_end_matches('0').len()).narrow::<i64>().min(-self.place).max(0);
        Self::new(self.digits / power_of_ten(zeros), self.place + zeros)
    }

    /// The exact value.
    pub fn to_rational(&self) -> Rational {
        Rational::from_parts(&self.digits * power_of_ten(self.place), power_of_ten(-self.place))
    }

    /// The nearest double, which is zero or infinite beyond the range of doubles.
    pub fn to_f64(&self) -> f64 {
        self.to_rational().to_f64().value()
    }

    /// The nearest multiple of 10^`place`.
    pub(crate) fn nearest(value: &Rational, place: i64) -> Self {
        let above = value.numerator() * power_of_ten(-place);
        let below = value.denominator() * power_of_ten(place);
        let size = (2u8 * above.unsigned_abs() + &below) / (2u8 * below);
        Self::new(IBig::from_parts(value.sign(), size), place)
    }

    /// The value in as few digits as it takes, if those end.
    pub(crate) fn exactly(value: &Rational) -> Option<Self> {
        let mut rest = value.denominator().clone();
        let [twos, fives] = [2u8, 5].map(|prime| rest.remove(&prime.into()).unwrap_or(0));
        let mut decimal = rest.is_one().then(|| Self::nearest(value, -twos.max(fives).narrow::<i64>()))?;
        let mut size = (&decimal.digits).unsigned_abs();
        if let Some(zeros) = size.remove(&10u8.into()).filter(|&zeros| zeros > MOST_PLAIN_ZEROS) {
            decimal = Self::new(IBig::from_parts(value.sign(), size), zeros.narrow());
        }
        Some(decimal)
    }

    /// The shortest decimal that reads as this finite double.
    #[cfg(feature = "inexact")]
    pub(crate) fn of_double(value: f64) -> Self {
        let text = format!("{value:e}");
        let (digits, power) = text.split_once('e').unwrap_or((&text, "0"));
        let fraction = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len().narrow());
        Self::new(digits.replace('.', "").parse().unwrap_or_default(), power.parse::<i64>().unwrap_or(0) - fraction)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = (&self.digits).unsigned_abs().to_string();
        let first = self.place + digits.len().narrow::<i64>() - 1;
        let pointed = |whole: usize| match digits.split_at(whole) {
            (whole, "") => whole.to_owned(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let text = match first {
            _ if self.place > 0 || first < LEAST_PLAIN => format!("{}e{first}", pointed(1)),
            0.. => pointed(first.narrow::<usize>() + 1),
            _ => format!("0.{}{digits}", "0".repeat((-first - 1).narrow())),
        };
        f.pad_integral(!integer::is_negative(&self.digits), "", &text)
    }
}
