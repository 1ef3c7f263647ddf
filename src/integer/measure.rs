//! The greatest positive number of which some rational numbers are whole multiples.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Rational;

/// In lowest terms.
pub(crate) struct Measure {
    above: UBig,
    below: UBig,
}

impl Measure {
    /// Of one nonzero number or more.
    #[inline]
    pub fn of<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Self {
        let mut above = UBig::ZERO;
        let mut below = UBig::ONE;
        for number in numbers {
            if above.is_zero() {
                above = number.numerator().unsigned_abs();
                below = number.denominator().clone();
                continue;
            }
            if !above.is_one() {
                above = above.gcd(number.numerator());
            }
            if !number.denominator().is_one() && below != *number.denominator() {
                below *= number.denominator() / (&below).gcd(number.denominator());
            }
        }
        Self { above, below }
    }

    /// How often it goes into one of those numbers.
    #[inline]
    pub fn count_in(&self, number: &Rational) -> IBig {
        let own = if self.above.is_one() { number.numerator().clone() } else { number.numerator() / &self.above };
        if self.below == *number.denominator() { own } else { own * (&self.below / number.denominator()) }
    }

    #[inline]
    pub fn times(self, count: IBig) -> Rational {
        let above = count * self.above;
        if self.below.is_one() { above.into() } else { Rational::from_parts(above, self.below) }
    }
}
