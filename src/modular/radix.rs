//! Converts between integers and their digits in a small prime base, by divide and conquer.

#![expect(clippy::cast_possible_truncation, reason = "a digit is below 2²³")]

use dashu_base::{DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Small;

pub(super) struct Powers {
    prime: u64,
    /// The prime to the powers `RUN`, `2·RUN`, `4·RUN` and so on.
    squares: Vec<IBig>,
}

impl Powers {
    /// This many digits fit in an `i128`.
    pub const RUN: usize = 5;

    pub fn new(field: &Small, precision: usize) -> Self {
        let mut squares: Vec<IBig> = Vec::new();
        while Self::RUN << squares.len() < precision {
            squares.push(squares.last().map_or_else(|| IBig::from(field.prime()).pow(Self::RUN), |last| last * last));
        }
        Self { prime: field.prime(), squares }
    }

    /// Where a run of digits is cut, and the power of the prime there.
    fn cut(&self, length: usize) -> (usize, &IBig) {
        let index = ((length - 1) / Self::RUN).ilog2() as usize;
        (Self::RUN << index, &self.squares[index])
    }

    /// Writes the digits of `n`, which must have no more than there is room for.
    pub fn expand(&self, n: UBig, digits: &mut [u32]) {
        if let Ok(mut n) = u128::try_from(&n) {
            for digit in digits {
                let quotient = if n == 0 { 0 } else { n / u128::from(self.prime) };
                (*digit, n) = (n.wrapping_sub(quotient.wrapping_mul(u128::from(self.prime))) as u32, quotient);
            }
            return;
        }
        let (cut, power) = self.cut(digits.len());
        let (high, low) = IBig::from(n).div_rem(power);
        self.expand(low.unsigned_abs(), &mut digits[..cut]);
        self.expand(high.unsigned_abs(), &mut digits[cut..]);
    }

    /// The number with these digits, of either sign, least significant first.
    pub fn collect(&self, digits: &[f64]) -> IBig {
        if digits.len() <= Self::RUN {
            return digits
                .iter()
                .rev()
                .fold(0, |n: i128, &digit| {
                    n.wrapping_mul(i128::from(self.prime)).wrapping_add(i128::from(digit as i32))
                })
                .into();
        }
        let (cut, power) = self.cut(digits.len());
        self.collect(&digits[cut..]) * power + self.collect(&digits[..cut])
    }
}
