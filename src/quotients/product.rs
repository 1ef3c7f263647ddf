//! Products and powers of quotients.

use dashu_base::Inverse;
use dashu_int::IBig;

use super::{Base, Calculator, Power, Quotient, checked, gather};
use crate::Rational;
use crate::error::{Error, Result};
use crate::field::{self, Number};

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
}
