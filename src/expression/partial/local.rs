//! The first terms of a quotient's series at one factor f of its denominator, or at a root of that factor.
//!
//! The factor is monic. A series is a list of *digits*, which are polynomials of a lower degree than f.
//!
//! Each other factor g has an inverse u/r modulo f, where r is free of the variable. Let ρ be the product of those r.
//! In powers of f/ρ, the series of u·g/r starts with 1 and has no denominator. So neither has the quotient by it, and the
//! denominator of the k-th digit is known beforehand: ρᵏ times each r to the power of its g.

use dashu_int::IBig;

use super::ring::{Ring, is_one};
use super::rows::{Rows, check_length, count_bytes, degree, joined, rows};
use crate::error::Result;
use crate::poly::Poly;

/// The digits from the lowest power on. Any that are missing are zero.
pub(super) type Series = Vec<Poly>;

/// What a series is in powers of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Centre {
    /// The factor. What a digit has too much of is carried to the next.
    Factor,
    /// The variable less a root of the factor, in characteristic 0. The digits are polynomials in that root.
    Root,
}

pub(super) struct Local<'a> {
    pub ring: &'a Ring<'a>,
    pub factor: Rows,
    pub centre: Centre,
    /// The number of digits that are wanted.
    pub length: usize,
}

impl Local<'_> {
    fn arity(&self) -> usize {
        self.factor[0].arity()
    }

    fn one(&self) -> Poly {
        Poly::constant(self.arity(), IBig::ONE)
    }

    /// So many digits of a polynomial.
    pub fn series(&self, mut rest: Rows, length: usize) -> Result<Series> {
        let mut digits = Vec::new();
        while digits.len() < length && !rest.is_empty() {
            let order = digits.len() + 1;
            let derived = |(row, power): (&Poly, usize)| row.clone().map_coefficients(|_, c| c * power / order);
            let derivative = (self.centre == Centre::Root).then(|| rest[1..].iter().zip(1..).map(derived).collect());
            let [quotient, digit] = self.ring.pseudo_divide(rest, &self.factor)?;
            digits.push(joined(self.arity(), digit));
            rest = derivative.unwrap_or(quotient);
        }
        Ok(digits)
    }

    /// The digits of `dividend` over the powers of the `divisors`, without their denominators, and the r of each divisor.
    pub fn quotient(&self, mut dividend: Series, divisors: &[(Series, u64)]) -> Result<(Series, Vec<Poly>)> {
        let ring = self.ring;
        let inverse = |(g, _): &(Series, u64)| ring.inverse(&g[0], &self.factor);
        let inverses = divisors.iter().map(inverse).collect::<Result<Vec<_>>>()?;
        // The products of the first few r. One digit needs no ρ.
        let mut leading = vec![self.one()];
        for [_, resultant] in inverses.iter().filter(|_| self.length > 1) {
            leading.push(ring.times(&leading[leading.len() - 1], resultant)?);
        }
        let unit = leading.pop().unwrap_or_else(|| self.one());
        ring.scale_by_powers(&mut dividend.iter_mut(), &unit)?;

        let mut multiplier = vec![self.one()];
        let mut divisor = vec![self.one()];
        let mut trailing = self.one();
        for ((g, power), [inverse, resultant]) in divisors.iter().zip(&inverses).rev() {
            if !is_one(inverse) {
                multiplier = self.times_power(multiplier, vec![inverse.clone()], *power, &unit)?;
            }
            let Some(before) = leading.pop() else { continue };
            let mut normal = self.times(g, std::slice::from_ref(inverse), &self.one())?;
            let others = ring.times(&before, &trailing)?;
            normal[0] = self.one();
            for digit in &mut normal[1..] {
                *digit = ring.times(digit, &others)?;
            }
            ring.scale_by_powers(&mut normal[1..].iter_mut(), &unit)?;
            divisor = self.times_power(divisor, normal, *power, &unit)?;
            trailing = ring.times(&trailing, resultant)?;
        }
        let digits = self.divide(&self.times(&dividend, &multiplier, &unit)?, divisor, &unit)?;
        Ok((digits, inverses.into_iter().map(|[_, resultant]| resultant).collect()))
    }

    /// The digit of a `sum`, and what is carried to the next power of f/`unit`.
    fn carry(&self, sum: Poly, unit: &Poly) -> Result<[Poly; 2]> {
        self.ring.context.check()?;
        if degree(&sum) + 1 < self.factor.len() {
            return Ok([sum, Poly::zero(self.arity())]);
        }
        let [quotient, digit] = self.ring.pseudo_divide(rows(&sum)?, &self.factor)?;
        let quotient = if self.centre == Centre::Factor { quotient } else { Vec::new() };
        Ok([joined(self.arity(), digit), self.ring.times(&joined(self.arity(), quotient), unit)?])
    }

    fn times(&self, a: &[Poly], b: &[Poly], unit: &Poly) -> Result<Series> {
        let mut product = Vec::new();
        let mut sum = Poly::zero(self.arity());
        let mut bytes = 0.0;
        for order in 0..self.length.min(a.len() + b.len()) {
            for place in (order + 1).saturating_sub(b.len())..a.len().min(order + 1) {
                sum = self.ring.plus_product(sum, &a[place], &b[order - place])?;
            }
            let [digit, carried] = self.carry(sum, unit)?;
            count_bytes(&mut bytes, &digit)?;
            product.push(digit);
            sum = carried;
        }
        while product.pop_if(|digit| digit.is_zero()).is_some() {}
        Ok(product)
    }

    fn times_power(&self, mut product: Series, mut base: Series, mut exponent: u64, unit: &Poly) -> Result<Series> {
        while exponent > 1 {
            if exponent % 2 == 1 {
                product = self.times(&product, &base, unit)?;
            }
            base = self.times(&base, &base, unit)?;
            exponent /= 2;
        }
        self.times(&product, &base, unit)
    }

    /// The quotient by a series that starts with 1.
    fn divide(&self, dividend: &[Poly], divisor: Series, unit: &Poly) -> Result<Series> {
        if divisor.len() == 1 {
            return Ok(dividend.to_vec());
        }
        check_length(self.length)?;
        let negated: Series = divisor.into_iter().skip(1).map(|digit| -digit).collect();
        let one = self.one();
        let mut quotient = Vec::new();
        let mut sum = Poly::zero(self.arity());
        let mut bytes = 0.0;
        for order in 0..self.length {
            for (a, b) in negated.iter().zip(quotient.iter().rev()).chain(dividend.get(order).zip(Some(&one))) {
                sum = self.ring.plus_product(sum, a, b)?;
            }
            let [digit, carried] = self.carry(sum, unit)?;
            count_bytes(&mut bytes, &digit)?;
            quotient.push(digit);
            sum = carried;
        }
        Ok(quotient)
    }
}
