//! The values of the parts of a text.
//!
//! A [`Term`] is a product that is not multiplied out. A [`Sum`] expands its terms only once it has two, and
//! sorts them once, at its end. So a monomial costs no polynomial arithmetic, and a top-level product none at all.

use std::sync::Arc;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Poly, integer};
use crate::{Product, Rational, limits};

/// Decimal digits that always fit in a word.
const WORD_DIGITS: usize = 19;
/// Numbers of more bits than this are slow enough to check the deadline before each product.
const SLOW_BITS: usize = 1 << 12;
/// The bytes that the allocator takes for a small polynomial, beyond its terms.
const PIECE_OVERHEAD: usize = 192;

/// A rational number, not always in lowest terms.
#[derive(Clone)]
pub(super) struct Fraction {
    pub numerator: IBig,
    denominator: IBig,
}

impl Fraction {
    const ONE: Self = Self { numerator: IBig::ONE, denominator: IBig::ONE };

    /// The value of the lexer's spelling of a number; `None` if it is not one, or has a zero denominator.
    #[inline]
    pub fn parse(spelling: &str, context: &Context) -> Result<Option<Self>> {
        if spelling.len() <= WORD_DIGITS
            && let Ok(word) = spelling.parse::<u64>()
        {
            return Ok(Some(Self { numerator: word.into(), ..Self::ONE }));
        }
        check_bits((spelling.len() as f64 * 10f64.log2()) as usize)?;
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
        let (numerator, denominator) = base.reduced().into_parts();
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

    fn reduced(self) -> Rational {
        Rational::from_parts_signed(self.numerator, self.denominator)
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
fn multiply(product: &mut IBig, by: IBig, context: &Context) -> Result<()> {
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

pub(super) fn multiplicity(exponent: Option<u64>) -> Result<u64> {
    exponent.ok_or_else(|| Error::Limit(format!("an exponent would pass the limit of {}", limits::EXPONENT)))
}

fn term_bytes(arity: usize, coefficient: &IBig) -> usize {
    arity * size_of::<u32>() + size_of::<IBig>() + integer::bits(coefficient) / 8
}

/// A number times powers of variables and of polynomials with several terms.
pub(super) struct Term {
    pub coefficient: Fraction,
    /// Positive exponents; a variable may be there more than once.
    powers: Vec<(usize, u64)>,
    pieces: Vec<(Poly, u64)>,
    piece_bytes: usize,
}

impl Default for Term {
    fn default() -> Self {
        Fraction::ONE.into()
    }
}

impl From<Fraction> for Term {
    fn from(coefficient: Fraction) -> Self {
        Self { coefficient, powers: Vec::new(), pieces: Vec::new(), piece_bytes: 0 }
    }
}

impl Term {
    pub fn is_constant(&self) -> bool {
        self.powers.is_empty() && self.pieces.is_empty() || self.coefficient.numerator.is_zero()
    }

    pub fn bytes(&self) -> usize {
        self.piece_bytes + self.coefficient.bytes() + size_of_val(&self.powers[..])
    }

    pub fn negate(&mut self) {
        self.coefficient.numerator = -std::mem::take(&mut self.coefficient.numerator);
    }

    #[inline]
    pub fn multiply_by_power(&mut self, variable: usize, exponent: u64) {
        if exponent > 0 {
            self.powers.push((variable, exponent));
        }
    }

    pub fn multiply(&mut self, mut other: Self, context: &Context) -> Result<()> {
        // The shorter list joins the longer, so that deep nests of products stay cheap.
        if other.powers.len() + other.pieces.len() > self.powers.len() + self.pieces.len() {
            std::mem::swap(self, &mut other);
        }
        self.powers.append(&mut other.powers);
        self.pieces.append(&mut other.pieces);
        self.piece_bytes += other.piece_bytes;
        self.coefficient.multiply(other.coefficient, context)
    }

    pub fn power(mut self, exponent: u64, context: &Context) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::default());
        }
        context.check()?;
        for old in self.powers.iter_mut().map(|power| &mut power.1).chain(self.pieces.iter_mut().map(|p| &mut p.1)) {
            *old = multiplicity(old.checked_mul(exponent))?;
        }
        Ok(Self { coefficient: self.coefficient.power(&exponent.into(), context)?, ..self })
    }

    pub fn into_product(mut self, variables: Arc<[String]>) -> Result<Product> {
        let arity = variables.len();
        if self.is_constant() {
            self = self.coefficient.into();
        }
        let mut exponents = vec![0u64; arity];
        for (variable, exponent) in self.powers {
            exponents[variable] = multiplicity(exponents[variable].checked_add(exponent))?;
        }
        // The variables share one piece, but for those whose exponents only a multiplicity can hold.
        let mut monomial = vec![0; arity];
        for (variable, exponent) in exponents.into_iter().enumerate() {
            if let Ok(narrow) = limits::check_exponent(exponent) {
                monomial[variable] = narrow;
            } else {
                limits::check_memory(self.pieces.len() as f64 * term_bytes(arity, &IBig::ONE) as f64, "the product")?;
                self.pieces.push((Poly::variable(arity, variable), exponent));
            }
        }
        if monomial.iter().any(|&exponent| exponent > 0) {
            self.pieces.push((Poly::monomial(&monomial, IBig::ONE), 1));
        }
        Ok(Product { variables, constant: self.coefficient.reduced(), pieces: self.pieces })
    }
}

/// Terms in any order.
#[derive(Default)]
pub(super) struct Sum {
    /// The only nonzero term so far, not yet expanded.
    only: Option<Term>,
    exponents: Vec<u32>,
    numerators: Vec<IBig>,
    /// Each denominator, with the first numerator that it is for; those before the first have none.
    denominators: Vec<(usize, IBig)>,
    expanded_bytes: usize,
}

/// What an expansion needs to know of its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub arity: usize,
    /// The bytes that other values take.
    pub held: usize,
    pub context: &'a Context,
}

impl Room<'_> {
    /// Sorting a sum copies it, so each byte counts twice.
    #[inline]
    pub fn check(self, bytes: f64) -> Result<()> {
        limits::check_memory(2.0 * (self.held as f64 + bytes), "the expanded polynomial")
    }
}

impl Sum {
    pub fn bytes(&self) -> usize {
        self.expanded_bytes + self.only.as_ref().map_or(0, Term::bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.only.is_none() && self.numerators.is_empty()
    }

    /// Takes the value of `term`, and leaves it equal to 1.
    #[inline]
    pub fn add(&mut self, term: &mut Term, room: Room) -> Result<()> {
        if term.coefficient.numerator.is_zero() {
            *term = Term::default();
        } else if self.is_empty() {
            self.only = Some(std::mem::take(term));
        } else {
            if let Some(mut first) = self.only.take() {
                self.expand(&mut first, Room { held: room.held + term.bytes(), ..room })?;
            }
            self.expand(term, room)?;
        }
        Ok(())
    }

    fn expand(&mut self, term: &mut Term, room: Room) -> Result<()> {
        let Fraction { numerator, denominator } = std::mem::replace(&mut term.coefficient, Fraction::ONE);
        if denominator != *self.denominators.last().map_or(&IBig::ONE, |last| &last.1) {
            self.expanded_bytes += term_bytes(2, &denominator);
            self.denominators.push((self.numerators.len(), denominator));
        }
        let start = self.exponents.len();
        if term.pieces.is_empty() {
            self.expanded_bytes += term_bytes(room.arity, &numerator);
            room.check(self.expanded_bytes as f64)?;
            self.exponents.resize(start + room.arity, 0);
            self.numerators.push(numerator);
        } else {
            term.piece_bytes = 0;
            let product = Poly::product_of_powers(room.arity, &std::mem::take(&mut term.pieces), room.context)?;
            let bytes =
                product.coefficients().iter().map(|c| term_bytes(room.arity, c) + integer::bits(&numerator) / 8);
            self.expanded_bytes = bytes.fold(self.expanded_bytes, usize::saturating_add);
            room.check(self.expanded_bytes as f64)?;
            for (exponents, coefficient) in product.terms() {
                let mut coefficient = coefficient.clone();
                self.exponents.extend(exponents);
                multiply(&mut coefficient, numerator.clone(), room.context)?;
                self.numerators.push(coefficient);
            }
        }
        for (variable, exponent) in term.powers.drain(..) {
            for old in self.exponents[start + variable..].iter_mut().step_by(room.arity) {
                *old = limits::check_exponent(exponent.saturating_add(u64::from(*old)))?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self, room: Room) -> Result<Term> {
        if self.numerators.is_empty() {
            return Ok(self.only.unwrap_or_else(|| Fraction { numerator: IBig::ZERO, ..Fraction::ONE }.into()));
        }
        let mut denominator = self.clear_denominators(room)?;
        room.context.check()?;
        let mut sum = Poly::from_terms(room.arity, self.exponents, self.numerators);
        if sum.len() <= 1 {
            let numerator = sum.coefficients().first().cloned().unwrap_or_default();
            let mut term = Term::from(Fraction { numerator, denominator });
            for (variable, &exponent) in sum.terms().flat_map(|(exponents, _)| exponents).enumerate() {
                term.multiply_by_power(variable, exponent.into());
            }
            return Ok(term);
        }
        let common = integer::content([&denominator].into_iter().chain(sum.coefficients()));
        if !common.is_one() {
            sum = sum.map_coefficients(|_, coefficient| coefficient / &common);
            denominator /= common;
        }
        let piece_bytes = PIECE_OVERHEAD + sum.coefficients().iter().map(|c| term_bytes(room.arity, c)).sum::<usize>();
        let coefficient = Fraction { denominator, ..Fraction::ONE };
        Ok(Term { coefficient, powers: Vec::new(), pieces: vec![(sum, 1)], piece_bytes })
    }

    /// Puts the numerators over their least common denominator, and returns that.
    fn clear_denominators(&mut self, room: Room) -> Result<IBig> {
        let mut common = IBig::ONE;
        for (_, denominator) in &self.denominators {
            let shared: UBig = (&common).gcd(denominator);
            multiply(&mut common, denominator / shared, room.context)?;
            room.check(
                self.expanded_bytes as f64 + self.numerators.len() as f64 * (integer::bits(&common) / 8) as f64,
            )?;
        }
        let mut end = self.numerators.len();
        for (start, denominator) in self.denominators.drain(..).rev().chain([(0, IBig::ONE)]) {
            let scale = &common / denominator;
            for numerator in self.numerators[start..end].iter_mut().filter(|_| !scale.is_one()) {
                multiply(numerator, scale.clone(), room.context)?;
            }
            end = start;
        }
        Ok(common)
    }
}
