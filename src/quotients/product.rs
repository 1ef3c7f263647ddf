//! Products and powers of quotients, and the multiplying out of powers.

use std::borrow::Cow;

use dashu_base::Inverse;
use dashu_int::IBig;

use super::{Base, Calculator, Power, Quotient, checked, gather};
use crate::cast::Narrow;
use crate::error::{Error, Result};
use crate::field::{self, Number};
use crate::poly::{Compact, Poly};
use crate::{Rational, limits};

/// Up to so many factors, with their multiplicities, are multiplied in one by one. More need a look at the size first.
pub(super) const FEW_FACTORS: u64 = 24;
/// A product of more quotients is taken in halves.
pub(super) const FEW_QUOTIENTS: usize = 16;

impl Calculator<'_> {
    /// A power, which is negative only if the base is not zero.
    pub fn power(&mut self, mut base: Quotient, exponent: &IBig) -> Result<Quotient> {
        let times = i128::try_from(exponent).ok();
        if times == Some(1) {
            return Ok(base);
        }
        base.constant = self.constant_power(base.constant, exponent)?;
        for power in &mut base.powers {
            power.exponent = checked(times.and_then(|times| times.checked_mul(power.exponent)))?;
        }
        self.factor_poles(&mut base.powers)?;
        gather(&mut base.powers)?;
        if self.has_generator() { self.without_numbers_below(base) } else { Ok(base) }
    }

    /// The same value, with the inverse of each pole that is a number of the field in its numerator.
    fn without_numbers_below(&mut self, mut value: Quotient) -> Result<Quotient> {
        let is_number = |power: &mut Power| power.exponent < 0 && field::is_number(&power.base.poly.poly());
        for Power { base, exponent } in value.powers.extract_if(.., is_number).collect::<Vec<_>>() {
            let number = Number::whole(field::leading(&base.poly()));
            let mut inverse = self.number(&self.field.power(&number, &exponent.into(), self.context)?)?;
            value.constant *= inverse.constant;
            value.powers.append(&mut inverse.powers);
        }
        gather(&mut value.powers)?;
        Ok(value)
    }

    /// A `constant` times some `factors`, each to its own power.
    pub fn product<'b>(
        &mut self,
        constant: &Rational,
        factors: impl Iterator<Item = (&'b Quotient, u64)> + Clone,
    ) -> Result<Quotient> {
        let factors = factors.filter(|&(_, times)| times > 0);
        let mut constant = constant.clone();
        let (mut count, mut length) = (0, 0);
        for (factor, times) in factors.clone() {
            count += 1;
            length += factor.powers.len();
            if !factor.constant.is_one() {
                let own = self.constant_power(factor.constant.clone(), &times.into())?;
                constant = if constant.is_one() { own } else { constant * own };
            }
        }
        if constant.is_zero() {
            return Ok(Quotient::ZERO);
        }
        let mut powers = Vec::with_capacity(if count > FEW_QUOTIENTS { 0 } else { length });
        if count > FEW_QUOTIENTS {
            powers = self.long_product(&factors.collect::<Vec<_>>())?;
        } else {
            factors.into_iter().try_for_each(|(factor, times)| self.multiply(&mut powers, &factor.powers, times))?;
        }
        gather(&mut powers)?;
        Ok(Quotient { constant, powers })
    }

    fn constant_power(&self, constant: Rational, exponent: &IBig) -> Result<Rational> {
        if exponent.is_one() || constant.is_one() {
            return Ok(constant);
        }
        if *exponent == IBig::NEG_ONE {
            return Ok(constant.inv());
        }
        let power = self.field.power(&Number::rational(&constant), exponent, self.context)?;
        power.to_rational().ok_or(Error::Internal("a rational number has an irrational power"))
    }

    /// The powers of a product of one factor or more, taken in halves.
    fn long_product(&mut self, factors: &[(&Quotient, u64)]) -> Result<Vec<Power>> {
        self.context.check()?;
        let mut product = Vec::new();
        if let [(only, times)] = factors {
            self.multiply(&mut product, &only.powers, *times)?;
        } else {
            let (first, second) = factors.split_at(factors.len() / 2);
            product = self.long_product(first)?;
            let second = self.long_product(second)?;
            self.multiply(&mut product, &second, 1)?;
        }
        gather(&mut product)?;
        Ok(product)
    }

    /// Multiplies a `product` by a `factor` so many `times`, and leaves its powers out of order. Each is in lowest terms,
    /// so its numerator is tested only against the other's poles.
    fn multiply(&mut self, product: &mut Vec<Power>, factor: &[Power], times: u64) -> Result<()> {
        let length = product.len();
        let may_cancel = length > 0 && (self.may_cancel(product, factor) || self.may_cancel(factor, product));
        product.extend_from_slice(factor);
        for power in product[length..].iter_mut().filter(|_| times > 1) {
            power.exponent = checked(power.exponent.checked_mul(times.into()))?;
        }
        if !may_cancel {
            return Ok(());
        }
        let factor = product.split_off(length);
        let mut own = std::mem::replace(product, Vec::with_capacity(length + factor.len()));
        gather(&mut own)?;
        let [own_above, own_below] = self.sides(own)?;
        let [above, below] = self.sides(factor)?;
        for (above, mut below) in [(own_above, below), (above, own_below)] {
            for power in above {
                self.cancel(power, &mut below, product)?;
            }
            product.append(&mut below);
        }
        Ok(())
    }

    /// Whether some base of the numerator of `above` needs a test against a pole of `below`.
    fn may_cancel(&self, above: &[Power], below: &[Power]) -> bool {
        let tested = |powers, sign| {
            let own = <[Power]>::iter(powers).filter(move |power| power.exponent.signum() == sign);
            own.map(|power| &*power.base).filter(|base| !self.bases.is_variable(base))
        };
        let is_plain = |powers, sign| tested(powers, sign).all(Base::is_irreducible);
        let needs_test = |f: &Base| tested(below, -1).any(|pole| !self.are_plainly_coprime(f, pole));
        !(is_plain(above, 1) && is_plain(below, -1)) && tested(above, 1).any(needs_test)
    }

    /// The powers of the numerator, and the poles.
    fn sides(&mut self, mut powers: Vec<Power>) -> Result<[Vec<Power>; 2]> {
        let mut below = powers.extract_if(.., |power| power.exponent < 0).collect();
        self.factor_poles(&mut below)?;
        Ok([powers, below])
    }

    /// The numerator and the denominator of the powers of a `value`, multiplied out.
    pub fn expanded_sides(&self, value: &Quotient) -> Result<[Poly; 2]> {
        let side = |sign: i128| {
            let own = value.powers.iter().filter(|power| power.exponent.signum() == sign);
            let mut powers: Vec<_> = own.map(|power| (&*power.base, power.exponent.unsigned_abs())).collect();
            Ok::<_, Error>(self.expanded(&mut powers)?.into_owned().into_poly())
        };
        Ok([side(1)?, side(-1)?])
    }

    /// The product of `powers`, reduced in the field.
    pub(super) fn expanded<'b>(&self, powers: &mut [(&'b Base, u128)]) -> Result<Cow<'b, Compact>> {
        let is_variable = |(base, _): &&(&Base, u128)| self.bases.is_variable(base);
        let narrow = |exponent: u128| u64::try_from(exponent).map_err(|_| limits::too_often());
        let count = powers.iter().filter(|power| !is_variable(power)).fold(0u128, |sum, power| sum + power.1);
        if self.has_generator() || count > FEW_FACTORS.into() {
            let own = |&(base, exponent): &(&Base, u128)| Ok((base.poly(), narrow(exponent)?));
            let powers = powers.iter().map(own).collect::<Result<Vec<_>>>()?;
            return Ok(Cow::Owned(match self.has_generator() {
                true => self.field.product(self.arity, &powers, self.context)?.into(),
                false => Poly::product_of_powers(self.arity, &powers, self.context)?.into(),
            }));
        }
        // The longest goes first, since a product with a short operand is the cheapest kind.
        powers.sort_unstable_by_key(|(base, _)| std::cmp::Reverse(base.poly.len()));
        let (others, variables) = powers.split_at(powers.partition_point(|power| !is_variable(&power)));
        let mut factors = others.iter().flat_map(|&(base, exponent)| (0..exponent).map(move |_| &base.poly));
        let mut product = factors.next().map(Cow::Borrowed);
        if !variables.is_empty() || product.is_none() {
            for &(_, exponent) in variables {
                limits::check_exponent(narrow(exponent)?)?;
            }
            let exponents = variables.iter().map(|&(base, exponent)| (base.number, exponent.narrow()));
            let monomial = Compact::monomial(self.arity, exponents);
            product = Some(Cow::Owned(match product {
                Some(first) => first.multiply(&monomial, self.context)?,
                None => monomial,
            }));
        }
        let first = product.ok_or(Error::Internal("a product has no factor"))?;
        factors.try_fold(first, |product, factor| Ok(Cow::Owned(product.multiply(factor, self.context)?)))
    }
}
