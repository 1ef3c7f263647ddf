//! Dense polynomials in one variable over the Gaussian rationals, each up to a constant factor.
//!
//! The gcd is modular, at primes where −1 has a square root, and is accepted only when it divides both inputs.

use dashu_int::IBig;

use super::{multiplicities, univariate};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::modular::fractions::{Reconstruction, Sought};
use crate::modular::{Ring, Word, dense, primes};

/// `re` + i·`im`, primitive, with a positive leading coefficient. So `im` is shorter, and empty for a real polynomial.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gaussian {
    pub re: Vec<IBig>,
    pub im: Vec<IBig>,
}

impl Gaussian {
    pub fn new(re: Vec<IBig>, im: Vec<IBig>) -> Self {
        let [mut re, mut im] = [re, im].map(dense::trimmed);
        if im.len() >= re.len() && !im.is_empty() {
            re.resize(im.len(), IBig::ZERO);
            let (a, b) = (re[re.len() - 1].clone(), im[im.len() - 1].clone());
            re.iter_mut().zip(&mut im).for_each(|(x, y)| (*x, *y) = (&*x * &a + &*y * &b, &*y * &a - &*x * &b));
            dense::trim(&mut im);
        }
        let length = re.len();
        re.append(&mut im);
        integer::remove_content(&mut re, length.saturating_sub(1));
        Self { im: re.split_off(length), re }
    }

    pub fn real(re: Vec<IBig>) -> Self {
        Self::new(re, Vec::new())
    }

    pub fn is_real(&self) -> bool {
        self.im.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.re.len().saturating_sub(1)
    }

    /// The parts of this times the conjugate of `other`.
    fn times_conjugate(&self, other: &Self, context: &Context) -> Result<[Vec<IBig>; 2]> {
        let combined = |[a, b, c, d]: [&[IBig]; 4], sign: i8| {
            let mut sum = univariate::multiply(a, b, context)?;
            let second = univariate::multiply(c, d, context)?;
            sum.resize(sum.len().max(second.len()), IBig::ZERO);
            sum.iter_mut().zip(second).for_each(|(sum, term)| *sum += term * sign);
            Ok(dense::trimmed(sum))
        };
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        Ok([combined([a, c, b, d], 1)?, combined([b, c, a, d], -1)?])
    }

    fn norm(&self, context: &Context) -> Result<Vec<IBig>> {
        self.times_conjugate(self, context).map(|[norm, _]| univariate::primitive(norm))
    }

    /// The quotient, if `divisor` divides this.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        let ([re, im], norm) = match divisor.is_real() {
            true => ([self.re.clone(), self.im.clone()], divisor.re.clone()),
            false => (self.times_conjugate(divisor, context)?, divisor.norm(context)?),
        };
        let parts = univariate::divide(&re, &norm, context)?.zip(univariate::divide(&im, &norm, context)?);
        Ok(parts.map(|(re, im)| Self::new(re, im)))
    }

    /// The greatest common divisor of two nonzero polynomials, and their quotients by it.
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<(Self, [Self; 2])> {
        if self.is_real() && other.is_real() {
            let (common, cofactors) = univariate::gcd_and_cofactors(&self.re, &other.re, context)?;
            return Ok((Self::real(common), cofactors.map(Self::real)));
        }
        let mut images = Reconstruction::new(Sought::Fractions { times: multiplicities::TRIES });
        primes::search(primes::fields().filter(|field| field.prime() % 4 == 1), context, |field| {
            let Some([re, im]) = self.gcd_modulo(other, &field, context)? else { return Ok(None) };
            if re.len() == 1 {
                return Ok(Some((Self::real(vec![IBig::ONE]), [self.clone(), other.clone()])));
            }
            let Some(mut re) = images.absorb(&field, [re, im].concat()) else { return Ok(None) };
            let im = re.split_off(re.len() / 2);
            let common = Self::new(re, im);
            let cofactors = self.divide(&common, context)?.zip(other.divide(&common, context)?);
            Ok(cofactors.map(|cofactors| (common, cofactors.into())))
        })
    }

    /// The parts of the monic gcd, from its images at both square roots of −1, if those keep their degrees and agree.
    fn gcd_modulo(&self, other: &Self, field: &Word, context: &Context) -> Result<Option<[Vec<u64>; 2]>> {
        let minus_one = field.small(-1);
        let roots = (2..).map(|base| field.pow(&field.small(base), field.prime() / 4));
        let unit = roots.into_iter().find(|root| field.mul(root, root) == minus_one).unwrap_or_default();
        let mut images = Vec::new();
        for unit in [unit, field.neg(&unit)] {
            let image = |f: &Self| {
                let im = dense::scale(field, &dense::reduce(field, &f.im), &unit);
                dense::add(field, &dense::reduce(field, &f.re), &im)
            };
            let (f, g) = (image(self), image(other));
            if f.len() < self.re.len() || g.len() < other.re.len() {
                return Ok(None);
            }
            images.push(dense::gcd(field, &f, &g, context)?);
            if images[0].len() == 1 {
                return Ok(Some([vec![field.one()], vec![0]]));
            }
        }
        let half = field.invert(&field.small(2)).unwrap_or_default();
        let parts = |(u, v): (&u64, &u64)| {
            (field.mul(&field.add(u, v), &half), field.mul(&field.mul(&field.sub(v, u), &half), &unit))
        };
        let parts: (Vec<u64>, Vec<u64>) = images[0].iter().zip(&images[1]).map(parts).unzip();
        Ok((images[0].len() == images[1].len()).then(|| parts.into()))
    }

    /// The greatest real divisor, and the rest, which has no real root and no pair of conjugate ones.
    pub fn split_real(self, context: &Context) -> Result<[Self; 2]> {
        if self.is_real() {
            return Ok([self, Self::real(vec![IBig::ONE])]);
        }
        let (real, [re, im]) = univariate::gcd_and_cofactors(&self.re, &self.im, context)?;
        Ok([Self::real(real), Self::new(re, im)])
    }

    /// Squarefree polynomials, not always coprime, and the powers of them that multiply to this.
    pub fn squarefree(self, context: &Context) -> Result<Vec<(Self, u64)>> {
        let [real, rest] = self.split_real(context)?;
        let parts = multiplicities::squarefree(real.re, context)?;
        let mut parts: Vec<_> = parts.into_iter().map(|(part, power)| (Self::real(part), power)).collect();
        if rest.degree() == 0 {
            return Ok(parts);
        }
        let derivative = Self::new(univariate::derivative(&rest.re), univariate::derivative(&rest.im));
        if rest.gcd(&derivative, context)?.0.degree() == 0 {
            parts.push((rest, 1));
            return Ok(parts);
        }
        // It is coprime to its conjugate, so each root has the same multiplicity in the norm.
        for (part, power) in multiplicities::squarefree(rest.norm(context)?, context)? {
            parts.push((rest.gcd(&Self::real(part), context)?.0, power));
        }
        Ok(parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::univariate::tests::draw;

    #[test]
    fn a_wide_gcd_comes_back_past_unlucky_primes() {
        let context = Context::default();
        let mut random = Random::new(1);
        let common = Gaussian::new(draw(&mut random, 4, 400), draw(&mut random, 3, 400));
        // The cofactors are equal modulo the first prime and the third.
        let primes = primes::fields().map(|field| field.prime()).filter(|prime| prime % 4 == 1);
        let unlucky: IBig = primes.step_by(2).take(2).map(IBig::from).product();
        let cofactors = [IBig::ONE, unlucky + 1].map(|constant| Gaussian::real(vec![constant, IBig::ONE]));
        let [f, g] = cofactors.each_ref().map(|cofactor| {
            let [re, im] = common.times_conjugate(cofactor, &context).unwrap();
            Gaussian::new(re, im)
        });
        assert_eq!(f.gcd(&g, &context), Ok((common, cofactors)));
    }
}
