//! The numbers of a text, kept within the size limits.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Rational, cast, integer, limits};

/// Decimal digits that always fit in a word.
const WORD_DIGITS: usize = 19;
/// Numbers of more bits than this are slow enough to check the deadline before each product.
const SLOW_BITS: usize = 1 << 12;

/// A rational number, not always in lowest terms.
#[derive(Clone)]
pub(super) struct Fraction {
    pub numerator: IBig,
    pub denominator: IBig,
}

impl Fraction {
    pub const ONE: Self = Self { numerator: IBig::ONE, denominator: IBig::ONE };

    /// The value of the lexer's spelling of a number; `None` if it is not one, or has a zero denominator.
    #[inline]
    pub fn parse(spelling: &str, context: &Context) -> Result<Option<Self>> {
        if spelling.len() <= WORD_DIGITS
            && let Ok(word) = spelling.parse::<u64>()
        {
            return Ok(Some(Self { numerator: word.into(), ..Self::ONE }));
        }
        check_bits(cast::count(spelling.len() as f64 * 10f64.log2()))?;
        context.check()?;
        let whole = |digits: &str| digits.parse::<IBig>().ok();
        if let Some((above, below)) = spelling.split_once('/') {
            let parts = whole(above).zip(whole(below)).filter(|(_, below)| !below.is_zero());
            return Ok(parts.map(|(numerator, denominator)| Self { numerator, denominator }));
        }
        let (mantissa, scale) = spelling.split_once('e').unwrap_or((spelling, "0"));
        let (units, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let Some((numerator, scale)) = whole(&[units, decimals].concat()).zip(whole(scale)) else { return Ok(None) };
        let mut number = Self { numerator, ..Self::ONE };
        let scale = scale - decimals.len();
        if !scale.is_zero() && !number.numerator.is_zero() {
            number.multiply(Self { numerator: 10.into(), ..Self::ONE }.power(&scale, context)?, context)?;
        }
        Ok(Some(number))
    }

    #[inline]
    pub fn multiply(&mut self, other: Self, context: &Context) -> Result<()> {
        multiply(&mut self.numerator, other.numerator, context)?;
        multiply(&mut self.denominator, other.denominator, context)
    }

    /// The inverse of a nonzero number.
    pub fn inverse(self) -> Self {
        let sign = self.numerator.sign();
        Self { numerator: self.denominator * sign, denominator: self.numerator * sign }
    }

    /// The power; a negative one only of a nonzero number.
    pub fn power(self, exponent: &IBig, context: &Context) -> Result<Self> {
        let base = if integer::is_negative(exponent) { self.inverse() } else { self };
        // Past a word, only the parity matters: every base but 0 and ±1 is refused.
        let size = u64::try_from(exponent.unsigned_abs()).unwrap_or_else(|_| u64::MAX - u64::from(exponent % 2 == 0));
        let (numerator, denominator) = base.reduced()?.into_parts();
        let numerator = integer::power(&numerator, size, context)?;
        Ok(Self { numerator, denominator: integer::power(&denominator.into(), size, context)? })
    }

    #[inline]
    pub fn into_integer(self) -> Option<IBig> {
        if self.denominator.is_one() {
            return Some(self.numerator);
        }
        let quotient = &self.numerator / &self.denominator;
        (&quotient * self.denominator == self.numerator).then_some(quotient)
    }

    pub fn reduced(self) -> Result<Rational> {
        check_reducible(&self.numerator, &self.denominator)?;
        Ok(Rational::from_parts_signed(self.numerator, self.denominator))
    }

    pub fn bytes(&self) -> usize {
        (integer::bits(&self.numerator) + integer::bits(&self.denominator)) / 8
    }
}

fn check_bits(bits: usize) -> Result<()> {
    if bits <= limits::INTEGER_BITS {
        return Ok(());
    }
    Err(Error::Limit(format!("a number would pass the size limit of {} bits", limits::INTEGER_BITS)))
}

#[inline]
pub(super) fn multiply(product: &mut IBig, by: IBig, context: &Context) -> Result<()> {
    if product.is_one() {
        *product = by;
    } else if !by.is_one() {
        let bits = integer::bits(product) + integer::bits(&by);
        if bits > SLOW_BITS {
            check_bits(bits - 1)?;
            context.check()?;
        }
        *product *= by;
    }
    Ok(())
}

/// Refuses a gcd that would take seconds: its cost is quadratic, and it cannot be interrupted.
pub(super) fn check_reducible(a: &IBig, b: &IBig) -> Result<()> {
    if integer::bits(a).min(integer::bits(b)) <= limits::FRACTION_BITS {
        return Ok(());
    }
    Err(Error::Limit(format!("both parts of a fraction would pass the size limit of {} bits", limits::FRACTION_BITS)))
}
