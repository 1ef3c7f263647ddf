//! Products of powers, multiplied out modulo a power of the prime.
//!
//! An exponent is taken digit by digit in base p. Modulo p itself, a p-th power only stretches the exponents. Modulo pᵏ
//! the powers g^(pʲ) stop gaining terms at j = k − 1, so a high power stays as sparse as its digits allow.

use std::collections::VecDeque;

use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};

use super::Prime;
use crate::context::Context;
use crate::error::Result;
use crate::modular::prime_power::Modulo;
use crate::modular::{Finite, Residues, Ring};
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{integer, limits};

/// A power that is below the prime, and has no wider coefficients than this, is taken over the integers.
const WHOLE_BITS: f64 = 128.0;

/// The integers modulo pᵏ. Its polynomials have the residues of least absolute value, so small ones stay small.
pub(crate) struct PrimePower<'a> {
    prime: &'a Prime,
    /// The exponent k, which is positive.
    digits: usize,
    pub ring: Modulo,
}

impl<'a> PrimePower<'a> {
    pub fn new(prime: &'a Prime, digits: usize) -> Self {
        Self { prime, digits, ring: Modulo(prime.ring.0.pow(digits)) }
    }

    /// Any power of a unit, by Euler's theorem.
    pub fn unit_power(&self, unit: &IBig, exponent: &IBig) -> IBig {
        let units = &self.ring.0 - &self.ring.0 / &self.prime.ring.0;
        let exponent: UBig = exponent.rem_euclid(units);
        self.ring.long_power(unit, &exponent)
    }

    pub fn reduce(&self, f: &Poly) -> Poly {
        let mut reduced = Poly::with_capacity(f.arity(), f.len());
        f.terms().for_each(|(exponents, c)| reduced.push(exponents, self.ring.lift(&self.ring.reduce(c))));
        reduced
    }

    /// The product of the `powers`, none of which the prime divides.
    pub fn product(&self, arity: usize, powers: &[(&Poly, u64)], context: &Context) -> Result<Poly> {
        let mut parts = Vec::new();
        let mut bytes = 0.0;
        parts.extend(Poly::product_of_variables(powers.iter().copied())?);
        for &(g, power) in powers.iter().filter(|(g, _)| g.shared_variable().is_none()) {
            let own = self.parts_of_power(self.reduce(g), power, context)?;
            bytes += own.iter().map(Poly::bytes).sum::<f64>();
            limits::check_memory(bytes, "the expanded product")?;
            parts.extend(own);
        }
        // The two shortest are multiplied first.
        parts.arrange_by_key(Poly::len);
        let mut parts = VecDeque::from(parts);
        while let Some(first) = parts.pop_front() {
            let Some(second) = parts.pop_front() else { return Ok(first) };
            let product = self.multiply(&first, &second, context)?;
            parts.insert(parts.partition_point(|part| part.len() <= product.len()), product);
        }
        Ok(Poly::constant(arity, IBig::ONE))
    }

    /// Polynomials whose product is g^`power`: one for each nonzero digit of the power.
    fn parts_of_power(&self, mut g: Poly, mut power: u64, context: &Context) -> Result<Vec<Poly>> {
        let highest = g.degrees().into_iter().max().unwrap_or(0);
        limits::check_exponent(power.saturating_mul(highest.into()))?;
        if g.len() == 1 {
            let coefficient = self.ring.lift(&self.unit_power(&g.coefficients()[0], &power.into()));
            return Ok(vec![stretched(g, power).map_coefficients(|_, _| coefficient.clone())]);
        }
        // An exponent is below any prime that is not small.
        let base = self.prime.small.map_or(u64::MAX, u64::from);
        let mut parts = Vec::new();
        loop {
            if !power.is_multiple_of(base) {
                parts.push(self.power(&g, power % base, context)?);
            }
            power /= base;
            if power == 0 {
                return Ok(parts);
            }
            g = if self.digits == 1 { stretched(g, base) } else { self.power(&g, base, context)? };
        }
    }

    /// A power with an exponent from 1 to p.
    fn power(&self, g: &Poly, exponent: u64, context: &Context) -> Result<Poly> {
        let bits = g.height() as f64 + (g.len() as f64).log2();
        if bits * exponent as f64 <= WHOLE_BITS {
            return Ok(self.reduce(&g.power(exponent, context)?));
        }
        let mut power = g.clone();
        for bit in (0..exponent.ilog2()).rev() {
            // Below the prime no multinomial coefficient vanishes, so the terms multiply as over the integers.
            if self.digits == 1 {
                g.check_growth(&power, exponent >> (bit + 1), exponent, integer::bits(&self.ring.0) as f64)?;
            }
            power = self.multiply(&power, &power, context)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, g, context)?;
            }
        }
        Ok(power)
    }

    fn multiply(&self, f: &Poly, g: &Poly, context: &Context) -> Result<Poly> {
        context.check()?;
        Ok(self.reduce(&f.multiply(g, context)?))
    }
}

/// `g` with each variable replaced by its power. No new exponent may pass the limit.
fn stretched(g: Poly, by: u64) -> Poly {
    // Only a constant can have a wider factor.
    let by = u32::try_from(by).unwrap_or(0);
    let arity = g.arity();
    g.map_exponents(arity, |old, new| new.iter_mut().zip(old).for_each(|(new, old)| *new = old * by))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::tests::{prime, read};

    #[test]
    fn powers_agree_with_those_over_the_integers() {
        let context = Context::default();
        let pieces = ["x + 1", "6*x^2*y - 35*y + 1", "11*x*y^2", "13"].map(|text| read("xy", text));
        for (p, digits) in [(2, 1), (2, 2), (2, 5), (3, 1), (3, 3), (7, 2), (47, 1), (1009, 1), (1009, 2)] {
            let prime = prime(p);
            let ring = PrimePower::new(&prime, digits);
            for exponent in [0, 1, 2, 7, 16, 27, 46, 47, 50] {
                let powers: Vec<(Poly, u64)> = pieces.iter().cloned().zip([3 * exponent, exponent, 5, 90]).collect();
                let expected = ring.reduce(&Poly::product_of_powers(2, &powers, &context).unwrap());
                let borrowed: Vec<(&Poly, u64)> = powers.iter().map(|(g, power)| (g, *power)).collect();
                assert_eq!(ring.product(2, &borrowed, &context), Ok(expected), "{exponent} modulo {p}^{digits}");
            }
        }
    }
}
