//! The modulus: its test, and polynomials over the integers as residues from 0 up.

use std::iter::successors;

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::error::{Error, Result};
use crate::modular::prime_power::Modulo;
use crate::modular::{Finite, Ring, Small, Word, primes};
use crate::poly::Poly;
use crate::{Rational, integer, limits};

pub(crate) struct Prime {
    pub ring: Modulo,
    pub(super) value: UBig,
    /// The same, if an exponent can be a multiple of it.
    pub(super) small: Option<u32>,
}

impl Prime {
    pub fn new(modulus: &IBig) -> Result<Self> {
        if integer::bits(modulus) > limits::MODULUS_BITS {
            return Err(Error::Limit(format!("the modulus passes the size limit of {} bits", limits::MODULUS_BITS)));
        }
        let ring = Modulo(modulus.clone());
        let value = modulus.unsigned_abs();
        let is_prime = match u64::try_from(modulus) {
            Ok(word) if word >> Word::BITS == 0 => primes::is_prime(word),
            _ => !integer::is_negative(modulus) && passes_baillie_psw(&ring, &value),
        };
        if !is_prime {
            return Err(Error::input(format!("the modulus must be a prime, and {modulus} is not")));
        }
        Ok(Self { ring, small: u32::try_from(&value).ok(), value })
    }

    /// The field itself, if the prime fits a word and is large enough to need no extension.
    pub fn word(&self) -> Option<Word> {
        u64::try_from(&self.value).ok().filter(|p| p >> Small::BITS != 0 && p >> Word::BITS == 0).map(Word::new)
    }

    pub fn residue(&self, number: &Rational) -> Result<IBig> {
        let inverse = self.ring.invert(&self.ring.reduce(number.denominator().as_ibig()));
        let inverse = inverse.ok_or_else(|| Error::input("division by zero: the modulus divides a denominator"))?;
        Ok(self.ring.mul(number.numerator(), &inverse))
    }

    /// A power of a unit, or a positive one of zero.
    pub fn power(&self, base: &IBig, exponent: i128) -> IBig {
        let base = if exponent < 0 { self.ring.invert(base).unwrap_or_default() } else { base.clone() };
        self.ring.long_power(&base, &exponent.unsigned_abs().into())
    }

    pub fn reduce(&self, f: &Poly) -> Poly {
        if f.shared_variable().is_some() {
            return f.clone();
        }
        let mut reduced = Poly::with_capacity(f.arity(), f.len());
        f.terms().for_each(|(exponents, c)| reduced.push(exponents, self.ring.reduce(c)));
        reduced
    }

    /// The residue of `f` as its leading coefficient and a monic polynomial; both are zero if it is.
    pub fn monic(&self, f: &Poly) -> (IBig, Poly) {
        let f = self.reduce(f);
        let lead = f.coefficients().first().cloned().unwrap_or_default();
        let Some(inverse) = self.ring.invert(&lead).filter(|inverse| !inverse.is_one()) else { return (lead, f) };
        (lead, f.map_coefficients(|_, c| self.ring.mul(&c, &inverse)))
    }

    /// The polynomial whose p-th power `f` is, if there is one, and p. That power fixes every coefficient.
    pub(super) fn root_of_power(&self, f: &Poly) -> Option<(Poly, u64)> {
        let p = self.small.filter(|&p| f.terms().all(|(e, _)| e.iter().all(|e| e % p == 0)))?;
        let divide = |old: &[u32], new: &mut [u32]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old / p);
        Some((f.clone().map_exponents(f.arity(), divide), p.into()))
    }
}

/// The Baillie–PSW test, for `n` of more than 60 bits.
fn passes_baillie_psw(ring: &Modulo, n: &UBig) -> bool {
    n.bit(0) && passes_strong_test(ring, n) && n.sqrt().sqr() != *n && passes_lucas_test(ring, n)
}

/// A positive number as its count of twos and its odd part.
fn twos_and_odd_part(n: UBig) -> (usize, UBig) {
    let twos = n.trailing_zeros().unwrap_or(0);
    (twos, n >> twos)
}

/// Miller and Rabin's test to base 2.
fn passes_strong_test(ring: &Modulo, n: &UBig) -> bool {
    let (twos, odd) = twos_and_odd_part(n - 1u8);
    let power = ring.long_power(&IBig::from(2), &odd);
    power.is_one() || successors(Some(power), |x| Some(ring.mul(x, x))).take(twos).any(|x| x == ring.small(-1))
}

/// The extra strong Lucas test of an odd `n` that is no square, on the sequence V with Q = 1 and the least fitting P.
fn passes_lucas_test(ring: &Modulo, n: &UBig) -> bool {
    // The Jacobi symbol of d over n depends only on n modulo 4d.
    let mut symbols = (3u64..).map(|p| (p, jacobi(p * p - 4, n % (4 * (p * p - 4)))));
    let Some((p, -1)) = symbols.find(|&(_, symbol)| symbol != 1) else { return false };
    let p = IBig::from(p);
    let (twos, odd) = twos_and_odd_part(n + 1u8);
    let doubled = |v: &IBig| ring.reduce(&(v * v - 2u8));
    // These are V at the leading bits of the odd part, and at one more.
    let mut v = IBig::from(2);
    let mut next = p.clone();
    for bit in (0..odd.bit_len()).rev() {
        let between = ring.reduce(&(&v * &next - &p));
        (v, next) = if odd.bit(bit) { (between, doubled(&next)) } else { (doubled(&v), between) };
    }
    let u_is_zero = ring.reduce(&(next * 2u8 - &p * &v)).is_zero();
    u_is_zero && (v == ring.small(2) || v == ring.small(-2))
        || successors(Some(v), |v| Some(doubled(v))).take(twos - 1).any(|v| v.is_zero())
}

/// The Jacobi symbol of `a` over the odd `n`.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while !a.is_multiple_of(n) {
        a %= n;
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n, a);
    }
    if n == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_long_test_agrees_with_the_short_one_and_sees_through_pseudoprimes() {
        let passes = |n: IBig| passes_baillie_psw(&Modulo(n.clone()), &n.unsigned_abs());
        for n in 1000..40_000u64 {
            assert_eq!(passes(n.into()), primes::is_prime(n), "{n}");
        }
        // These pass the strong test to base 2: Mersenne numbers, a square, and one that passes to all bases up to 37.
        for exponent in [61, 67, 71, 89, 101, 107, 127, 257, 521] {
            assert_eq!(passes((IBig::ONE << exponent) - 1), [61, 89, 107, 127, 521].contains(&exponent));
        }
        assert!(!passes((1093 * 1093).into()) && !passes(318_665_857_834_031_151_167_461u128.into()));
    }
}
