//! The exact check modulo a prime: products of powers, to divide by.

use std::collections::VecDeque;

use dashu_int::IBig;

use super::Prime;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::poly::Poly;
use crate::proof::Coefficients;
use crate::sort::Arrange;

/// All the polynomials must be monic.
impl Coefficients for Prime {
    fn quotient(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        let Some(divisor) = self.product_within(f, powers, context)? else { return Ok(None) };
        if divisor.degrees() == f.degrees() {
            return Ok((divisor == *f).then(|| Poly::constant(f.arity(), IBig::ONE)));
        }
        self.divide(f, &divisor, context)
    }
}

impl Prime {
    /// The product of one or more powers that are no constants, unless a degree would pass that of `f`.
    pub fn product_within(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        let mut degrees = vec![0u128; f.arity()];
        for (g, power) in powers {
            degrees.iter_mut().zip(g.degrees()).for_each(|(sum, own)| *sum += u128::from(own) * u128::from(*power));
        }
        if degrees.into_iter().zip(f.degrees()).any(|(sum, most)| sum > most.into()) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for &(g, power) in powers {
            self.push_power(&mut parts, g, power, context)?;
        }
        // The two shortest are multiplied first.
        parts.arrange_by_key(Poly::len);
        let mut parts = VecDeque::from(parts);
        while let Some(first) = parts.pop_front() {
            let Some(second) = parts.pop_front() else { return Ok(Some(first)) };
            let product = self.multiply(&first, &second, context)?;
            parts.insert(parts.partition_point(|part| part.len() <= product.len()), product);
        }
        Ok(None)
    }

    /// Adds `parts` whose product is g^`power`: one for each digit in base p, as the p-th power only stretches exponents.
    fn push_power(&self, parts: &mut Vec<Poly>, g: &Poly, mut power: u64, context: &Context) -> Result<()> {
        let base = self.small.map_or(u64::MAX, u64::from);
        let mut place_value = 1u64;
        while power > 0 {
            let digit = power % base;
            if digit > 0 {
                let by = limits::check_exponent(place_value)?;
                let stretch = |old: &[u32], new: &mut [u32]| new.iter_mut().zip(old).for_each(|(new, e)| *new = e * by);
                parts.push(self.positive_power(g, digit, context)?.map_exponents(g.arity(), stretch));
            }
            power /= base;
            place_value = place_value.saturating_mul(base);
        }
        Ok(())
    }

    fn positive_power(&self, g: &Poly, exponent: u64, context: &Context) -> Result<Poly> {
        let mut power = g.clone();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.multiply(&power, &power, context)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, g, context)?;
            }
        }
        Ok(power)
    }

    fn multiply(&self, f: &Poly, g: &Poly, context: &Context) -> Result<Poly> {
        Ok(self.reduce(&f.multiply(g, context)?))
    }
}
