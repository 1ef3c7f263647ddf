//! The factors of a term, and the powers and divisors that keep it a polynomial.

use super::fraction::Fraction;
use super::value::{Room, Term, multiplicity};
use super::{Span, fault};

use crate::error::Result;
use crate::integer;

/// A factor of a term. The first two kinds need no allocation.
pub(super) enum Operand {
    Number(Fraction),
    Power(usize, u64),
    Product(Box<Term>),
}

impl From<Term> for Operand {
    fn from(term: Term) -> Self {
        if term.is_constant() { Self::Number(term.coefficient) } else { Self::Product(Box::new(term)) }
    }
}

impl Operand {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Number(number) => number.bytes(),
            Self::Power(..) => 0,
            Self::Product(term) => term.bytes(),
        }
    }

    #[inline]
    fn settled(self, room: Room) -> Result<Self> {
        let Self::Product(mut term) = self else { return Ok(self) };
        term.settle(room)?;
        Ok(Self::from(*term))
    }

    /// The inverse of the divisor written at `span`.
    pub fn inverse(self, span: Span, room: Room) -> Result<Fraction> {
        let message = match self.settled(room)? {
            Self::Number(number) if !number.numerator.is_zero() => return Ok(number.inverse()),
            Self::Number(_) => "division by zero",
            _ => "a polynomial can be divided only by a number: give the numerator and the denominator apart",
        };
        Err(fault(span, message))
    }

    /// The power, for the exponent written at `span`.
    #[inline]
    pub fn raise(self, exponent: Self, negative: bool, span: Span, room: Room) -> Result<Self> {
        let refuse = |message: &str| fault(span.clone(), message);
        let Self::Number(exponent) = exponent.settled(room)? else {
            return Err(refuse("an exponent must be a number, with no variable in it"));
        };
        let exponent = exponent.into_integer().ok_or_else(|| refuse("an exponent must be a whole number"))?;
        let exponent = if negative { -exponent } else { exponent };
        let size = || multiplicity(u64::try_from(&exponent).ok());
        match self.settled(room)? {
            Self::Number(base) if base.numerator.is_zero() && integer::is_negative(&exponent) => {
                Err(refuse("a negative exponent on zero is a division by zero"))
            }
            Self::Number(base) => base.power(&exponent, room.context).map(Self::Number),
            _ if integer::is_negative(&exponent) => {
                Err(refuse("a polynomial has no negative exponent on a variable: multiply through to clear it"))
            }
            _ if exponent.is_zero() => Ok(Self::Number(Fraction::ONE)),
            Self::Power(variable, old) => Ok(Self::Power(variable, multiplicity(old.checked_mul(size()?))?)),
            Self::Product(term) => Ok(term.power(size()?, room.context)?.into()),
        }
    }
}
