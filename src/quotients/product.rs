//! Products and powers of quotients.

use dashu_base::Inverse;
use dashu_int::IBig;

use super::{Base, Calculator, Power, Quotient, checked, gather};
use crate::error::{Error, Result};
use crate::field::{self, Field, Number};
use crate::finite::PrimePower;
use crate::gcd::Ground;
use crate::{Rational, cast, limits};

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
        match self.extension() {
            Some(field) => self.without_numbers_below(base, field),
            None => Ok(base),
        }
    }

    /// The same value, with the inverse of each pole that is a number of the field in its numerator.
    fn without_numbers_below(&mut self, mut value: Quotient, field: &Field) -> Result<Quotient> {
        let is_number = |power: &mut Power| power.exponent < 0 && field::is_number(&power.base.poly.poly());
        for Power { base, exponent } in value.powers.extract_if(.., is_number).collect::<Vec<_>>() {
            let number = Number::whole(field::leading(&base.poly()));
            let mut inverse = self.number(&field.power(&number, &exponent.into(), self.context)?)?;
            value.constant *= inverse.constant;
            value.powers.append(&mut inverse.powers);
        }
        gather(&mut value.powers)?;
        Ok(value)
    }

    /// A `constant` times some `factors`, each to its own power. Unless it `cancels`, only equal bases do.
    pub fn product<'b>(
        &mut self,
        constant: &Rational,
        factors: impl Iterator<Item = (&'b Quotient, u64)> + Clone,
        cancels: bool,
    ) -> Result<Quotient> {
        let factors = factors.filter(|&(_, times)| times > 0);
        let mut constant = self.constant(constant.clone())?;
        let (mut count, mut length) = (0, 0);
        for (factor, times) in factors.clone() {
            count += 1;
            length += factor.powers.len();
            if !factor.constant.is_one() {
                let own = self.constant_power(factor.constant.clone(), &times.into())?;
                constant = if constant.is_one() { own } else { self.constant(constant * own)? };
            }
        }
        if constant.is_zero() {
            return Ok(Quotient::ZERO);
        }
        if cancels && count > FEW_QUOTIENTS {
            return Ok(Quotient { constant, powers: self.long_product(&factors.collect::<Vec<_>>())? });
        }
        limits::check_memory(cast::product([length, size_of::<Power>()]), "the expression")?;
        let mut powers = Vec::with_capacity(length);
        for (factor, times) in factors {
            let earlier = powers.len();
            append_power(&mut powers, &factor.powers, times)?;
            if cancels {
                self.cancel_across(&mut powers, earlier)?;
            }
        }
        gather(&mut powers)?;
        Ok(Quotient { constant, powers })
    }

    fn constant_power(&self, constant: Rational, exponent: &IBig) -> Result<Rational> {
        if exponent.is_one() || constant.is_one() || constant.is_zero() {
            return Ok(constant);
        }
        let power = match self.ground {
            Ground::Residues(prime) => {
                return Ok(PrimePower::new(prime, 1).unit_power(constant.numerator(), exponent).into());
            }
            _ if *exponent == IBig::NEG_ONE => return Ok(constant.inv()),
            Ground::Numbers(field) => field.power(&Number::rational(&constant), exponent, self.context)?,
        };
        power.to_rational().ok_or(Error::Internal("a rational number has an irrational power"))
    }

    /// The powers of a product of one factor or more, taken in halves.
    fn long_product(&mut self, factors: &[(&Quotient, u64)]) -> Result<Vec<Power>> {
        self.context.check()?;
        let mut product = Vec::new();
        if let [(only, times)] = factors {
            append_power(&mut product, &only.powers, *times)?;
        } else {
            let (first, second) = factors.split_at(factors.len() / 2);
            product = self.long_product(first)?;
            let earlier = product.len();
            product.append(&mut self.long_product(second)?);
            self.cancel_across(&mut product, earlier)?;
        }
        gather(&mut product)?;
        Ok(product)
    }

    /// Cancels between the `earlier` powers of a `product` and the others, and leaves them out of order. Each part is in
    /// lowest terms, so its numerator is tested only against the other's poles.
    fn cancel_across(&mut self, product: &mut Vec<Power>, earlier: usize) -> Result<()> {
        let (first, second) = product.split_at(earlier);
        if earlier == 0 || !self.may_cancel(first, second)? && !self.may_cancel(second, first)? {
            return Ok(());
        }
        let factor = product.split_off(earlier);
        let mut own = std::mem::replace(product, Vec::with_capacity(earlier + factor.len()));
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

    /// Whether some base of the numerator of `above` needs a test against a pole of `below`. Equal irreducible ones do
    /// not, since they cancel when the powers are gathered.
    fn may_cancel(&self, above: &[Power], below: &[Power]) -> Result<bool> {
        let tested = |powers, sign| {
            let own = <[Power]>::iter(powers).filter(move |power| power.exponent.signum() == sign);
            own.map(|power| &*power.base).filter(|base| !self.bases.is_variable(base))
        };
        let variables = tested(below, -1).fold(0, |all, pole| all | pole.outline.variables);
        let are_irreducible = tested(below, -1).all(Base::is_irreducible);
        for f in tested(above, 1).filter(|f| f.outline.variables & variables != 0) {
            if !(are_irreducible && f.is_irreducible()) {
                self.context.check()?;
                if tested(below, -1).any(|pole| !self.are_plainly_coprime(f, pole)) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The powers of the numerator, and the poles.
    fn sides(&mut self, mut powers: Vec<Power>) -> Result<[Vec<Power>; 2]> {
        let mut below = powers.extract_if(.., |power| power.exponent < 0).collect();
        self.factor_poles(&mut below)?;
        Ok([powers, below])
    }
}

/// Appends the `powers` of a quotient that is a factor so many `times`.
#[inline]
fn append_power(product: &mut Vec<Power>, powers: &[Power], times: u64) -> Result<()> {
    let length = product.len();
    product.extend_from_slice(powers);
    for power in product[length..].iter_mut().filter(|_| times > 1) {
        power.exponent = checked(power.exponent.checked_mul(times.into()))?;
    }
    Ok(())
}
