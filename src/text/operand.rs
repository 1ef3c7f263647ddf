//! The factors of a term, and their powers, roots and inverses.

use dashu_int::IBig;

use super::formula::Node;
use super::fraction::Fraction;
use super::growth;
use super::notes::{Span, fault};
use super::value::{Room, Term};

use crate::error::Result;
use crate::{Rational, integer, limits};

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

    pub fn into_term(self) -> Term {
        match self {
            Self::Number(number) => number.into(),
            Self::Power(variable, exponent) => {
                let mut term = Term::default();
                term.multiply_by_power(variable, exponent);
                term
            }
            Self::Product(term) => *term,
        }
    }

    /// A power that is no polynomial. If only a polynomial is being read, the fault is `refusal`.
    pub fn beyond(self, exponent: Rational, span: Span, refusal: &str, room: Room) -> Result<Self> {
        let node = || Ok(Node::Power(self.into_term().into_monomial(room)?, exponent));
        Term::of_node(room, span.clone(), node).unwrap_or_else(|| Err(fault(span, refusal))).map(Self::from)
    }

    /// The inverse of the divisor written at `span`.
    pub fn inverse(self, span: Span, room: Room) -> Result<Self> {
        let refusal = "a polynomial can be divided only by a number: give the numerator and the denominator apart";
        match self.settled(room)? {
            Self::Number(number) if !number.numerator.is_zero() => Ok(Self::Number(number.inverse())),
            Self::Number(_) => Err(fault(span, "division by zero")),
            divisor => divisor.beyond(Rational::NEG_ONE, span, refusal, room),
        }
    }

    /// Whether this is a negative number, whose principal root of an odd order is not the real one.
    pub fn is_negative(&self) -> bool {
        matches!(self, Self::Number(n) if integer::is_negative(&n.numerator) != integer::is_negative(&n.denominator))
    }

    /// The power, for the exponent written at `span`.
    #[inline]
    pub fn raise(self, exponent: Self, negative: bool, span: Span, room: Room) -> Result<Self> {
        let refuse = |message: &str| fault(span.clone(), message);
        let Self::Number(exponent) = exponent.settled(room)? else {
            room.nodes.inspect(|nodes| nodes.is_in_exponent.set(true));
            return Err(refuse("an exponent must be a number, with no variable in it"));
        };
        let fraction = (!exponent.denominator.is_one()).then(|| exponent.clone());
        let Some(exponent) = exponent.into_integer() else {
            let exponent = fraction.map_or(Ok(Rational::ONE), Fraction::reduced)?;
            return self.beyond(
                if negative { -exponent } else { exponent },
                span,
                "an exponent must be a whole number",
                room,
            );
        };
        let exponent = if negative { -exponent } else { exponent };
        let size = || limits::check_wide_exponent(u64::try_from(&exponent).ok());
        match self.settled(room)? {
            Self::Number(base) if base.numerator.is_zero() && integer::is_negative(&exponent) => {
                Err(refuse("a negative exponent on zero is a division by zero"))
            }
            Self::Number(base) => Self::number_power(base, &exponent, span, room),
            base if integer::is_negative(&exponent) => {
                let refusal = "a polynomial has no negative exponent on a variable: multiply through to clear it";
                base.beyond(exponent.into(), span, refusal, room)
            }
            _ if exponent.is_zero() => Ok(Self::Number(Fraction::ONE)),
            Self::Power(variable, old) => {
                Ok(Self::Power(variable, limits::check_wide_exponent(old.checked_mul(size()?))?))
            }
            Self::Product(mut term) => {
                let coefficient = std::mem::replace(&mut term.coefficient, Fraction::ONE);
                let mut power = term.power(size()?, room.context)?;
                power.multiply(Self::number_power(coefficient, &exponent, span, room)?.into_term(), room)?;
                Ok(power.into())
            }
        }
    }

    /// The power of a number, or a node for it if it is better taken modulo a prime.
    fn number_power(base: Fraction, exponent: &IBig, span: Span, room: Room) -> Result<Self> {
        let bits = || integer::bits(&base.numerator).max(integer::bits(&base.denominator));
        if room.puts_off() && !base.numerator.is_zero() && growth::number_swells(bits(), growth::magnitude(exponent)) {
            return Self::Number(base).beyond(exponent.clone().into(), span, "this power is too large", room);
        }
        base.power(exponent, room.context).map(Self::Number)
    }
}
