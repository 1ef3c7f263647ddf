//! The modulus: its test, and polynomials over the integers as residues from 0 up.

use std::collections::BTreeMap;

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::cast;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::prime_power::Modulo;
use crate::modular::{Finite, Ring, Word, primes};
use crate::poly::Poly;
use crate::proof::Coefficients;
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
        let (ring, value) = (Modulo(modulus.clone()), modulus.unsigned_abs());
        let is_prime = match u64::try_from(modulus) {
            Ok(word) if word >> Word::BITS == 0 => primes::is_prime(word),
            _ => !integer::is_negative(modulus) && passes_baillie_psw(&ring, &value),
        };
        if !is_prime {
            return Err(Error::input(format!("the modulus must be a prime, and {modulus} is not")));
        }
        Ok(Self { ring, small: u32::try_from(&value).ok(), value })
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

    pub(super) fn reduce(&self, f: &Poly) -> Poly {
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

    /// The product of powers that are no constants, unless a degree would pass that of `f`.
    fn product_within(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        let mut degrees = vec![0u128; f.arity()];
        for (g, power) in powers {
            degrees.iter_mut().zip(g.degrees()).for_each(|(sum, own)| *sum += u128::from(own) * u128::from(*power));
        }
        if degrees.into_iter().zip(f.degrees()).any(|(sum, most)| sum > most.into()) {
            return Ok(None);
        }
        let times = |f: &Poly, g: &Poly| Ok(self.reduce(&f.multiply(g, context)?));
        let (base, mut parts) = (self.small.map_or(u64::MAX, u64::from), Vec::new());
        for (g, power) in powers {
            // The p-th power only stretches the exponents, so each digit of the multiplicity is taken by itself.
            let (mut left, mut stretch) = (*power, 1u64);
            while left > 0 {
                let (digit, mut part) = (left % base, Poly::clone(g));
                for bit in (0..digit.checked_ilog2().unwrap_or(0)).rev() {
                    part = times(&part, &part)?;
                    if digit >> bit & 1 == 1 {
                        part = times(&part, g)?;
                    }
                }
                let by = limits::check_exponent(stretch)?;
                let stretched =
                    |old: &[u32], new: &mut [u32]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old * by);
                parts.extend((digit > 0).then(|| part.map_exponents(f.arity(), stretched)));
                (left, stretch) = (left / base, stretch.saturating_mul(base));
            }
        }
        // The shortest are multiplied first.
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        while let [.., a, b] = &parts[..] {
            let product = times(a, b)?;
            parts.truncate(parts.len() - 2);
            parts.insert(parts.partition_point(|part| part.len() > product.len()), product);
        }
        Ok(parts.pop())
    }
}

impl Coefficients for Prime {
    /// The quotient of `f` by the product of these monic powers, if it is exact.
    fn quotient(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        let Some(divisor) = self.product_within(f, powers, context)? else { return Ok(None) };
        if divisor.degrees() == f.degrees() {
            return Ok((divisor == *f).then(|| Poly::constant(f.arity(), IBig::ONE)));
        }
        let room: Vec<u32> = f.degrees().into_iter().zip(divisor.degrees()).map(|(all, own)| all - own).collect();
        let mut rest: BTreeMap<Vec<u32>, IBig> = f.terms().map(|(e, c)| (e.to_vec(), c.clone())).collect();
        let (mut quotient, mut key) = (Poly::zero(f.arity()), Vec::new());
        while let Some((mut exponents, c)) = rest.pop_last() {
            let c = self.ring.reduce(&c);
            if c.is_zero() {
                continue;
            }
            context.check()?;
            let each = 96 + 4 * f.arity() + self.value.bit_len() / 4;
            limits::check_memory(cast::product([rest.len() + quotient.len(), each]), "a quotient")?;
            for ((e, &lead), room) in exponents.iter_mut().zip(divisor.exponents(0)).zip(&room) {
                let Some(left) = e.checked_sub(lead).filter(|left| left <= room) else { return Ok(None) };
                *e = left;
            }
            for (other, d) in divisor.terms().skip(1) {
                key.clear();
                key.extend(exponents.iter().zip(other).map(|(a, b)| a + b));
                match rest.get_mut(&key) {
                    Some(sum) => *sum -= &c * d,
                    None => drop(rest.insert(key.clone(), -(&c * d))),
                }
            }
            quotient.push(&exponents, c);
        }
        Ok(Some(quotient))
    }
}

/// The strong test to base 2, and the extra strong Lucas test, for `n` of more than 60 bits.
fn passes_baillie_psw(ring: &Modulo, n: &UBig) -> bool {
    let halved = |even: UBig| (even.trailing_zeros().unwrap_or(0), &even >> even.trailing_zeros().unwrap_or(0));
    let ((twos, odd), two) = (halved(n - 1u8), IBig::from(2));
    let power = ring.long_power(&two, &odd);
    let mut squares = std::iter::successors(Some(power.clone()), |x| Some(ring.mul(x, x))).take(twos);
    if !n.bit(0) || !power.is_one() && !squares.any(|x| x == ring.small(-1)) || n.sqrt().sqr() == *n {
        return false;
    }
    // The Jacobi symbol of d over n depends only on n modulo 4d.
    let symbols = (3u64..).map(|p| (p, jacobi(p * p - 4, n % (4 * (p * p - 4)))));
    let Some((p, -1)) = symbols.into_iter().find(|&(_, symbol)| symbol != 1) else { return false };
    let ((twos, odd), p) = (halved(n + 1u8), IBig::from(p));
    let doubled = |v: &IBig| ring.reduce(&(v * v - 2u8));
    let (v, next) = (0..odd.bit_len()).rev().fold((two.clone(), p.clone()), |(v, next), bit| {
        let between = ring.reduce(&(&v * &next - &p));
        if odd.bit(bit) { (between, doubled(&next)) } else { (doubled(&v), between) }
    });
    (v == two || v == ring.small(-2)) && ring.reduce(&(next * 2u8 - &p * &v)).is_zero()
        || std::iter::successors(Some(v), |v| Some(doubled(v))).take(twos - 1).any(|v| v.is_zero())
}

/// Of `a` over the odd `n`.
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
