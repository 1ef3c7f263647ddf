//! Multiplies out powers of bases.

use std::borrow::Cow;

use super::{Base, Calculator, Quotient};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::poly::{Compact, Poly};

/// Up to so many factors, with their multiplicities, are multiplied in one by one. More need a look at the size first.
pub(super) const FEW_FACTORS: u128 = 24;
/// A pass over a product of more terms than this is dear enough to multiply short factors together first…
const LONG_PRODUCT: usize = 32;
/// …as long as they have at most so many pairs of terms.
const JOINED_PAIRS: usize = 12;
/// The products that are kept for later. A sum in halves needs two for each level.
const KEPT_PRODUCTS: usize = 48;

/// A base with a positive exponent.
pub(super) type Factor<'a> = (&'a Base, u128);

/// A product of many irreducible bases in one variable. In a long sum it is half of the next denominator.
pub(super) struct Expansion {
    /// The numbers of the bases with their exponents, in order.
    powers: Vec<(usize, u128)>,
    product: Poly,
}

impl Calculator<'_> {
    /// The numerator and the denominator of the powers of a `value`, multiplied out.
    pub fn expanded_sides(&mut self, value: &Quotient) -> Result<[Poly; 2]> {
        let mut side = |sign: i128| {
            let own = value.powers.iter().filter(|power| power.exponent.signum() == sign);
            let mut factors: Vec<_> = own.map(|power| (&*power.base, power.exponent.unsigned_abs())).collect();
            Ok::<_, Error>(self.expanded(&mut factors)?.into_owned().into_poly())
        };
        Ok([side(1)?, side(-1)?])
    }

    /// The product of some `factors`, which come in order, reduced in a number field.
    pub(super) fn expanded<'b>(&mut self, factors: &mut [Factor<'b>]) -> Result<Cow<'b, Compact>> {
        let split = factors.partition_point(|(base, _)| self.bases.is_variable(base));
        if self.extension().is_some()
            || factors[split..].iter().map(|(_, exponent)| exponent).sum::<u128>() > FEW_FACTORS
        {
            return Ok(Cow::Owned(self.product_of_many(factors)?.into()));
        }
        let (variables, others) = factors.split_at_mut(split);
        for &(_, exponent) in variables.iter() {
            limits::check_exponent(narrowed(exponent)?)?;
        }
        let exponents = variables.iter().map(|&(base, exponent)| (base.number, exponent.narrow()));
        // The longest goes first, since a product with a short operand is the cheapest kind.
        if let Some(longest) = (0..others.len()).max_by_key(|&place| others[place].0.poly.len()) {
            others.swap(0, longest);
        }
        let repeated =
            others.iter().flat_map(|&(base, exponent)| (0..exponent).map(move |_| Cow::Borrowed(&base.poly)));
        let product = one_by_one(repeated, self.context)?.unwrap_or_else(|| Cow::Owned(Compact::one(self.arity)));
        Ok(if split == 0 { product } else { Cow::Owned(product.into_owned().times_monomial(exponents, self.context)?) })
    }

    fn product_of_many(&mut self, factors: &[Factor]) -> Result<Poly> {
        let polynomials = |factors: &[Factor]| -> Result<Vec<(Poly, u64)>> {
            factors.iter().map(|&(base, exponent)| Ok((base.poly(), narrowed(exponent)?))).collect()
        };
        if !self.is_rational() {
            return self.ground.product(self.arity, &polynomials(factors)?, self.context);
        }
        if !factors.iter().fold(0, |all, (base, _)| all | base.outline.variables).is_power_of_two() {
            return Poly::product_of_powers(self.arity, &polynomials(factors)?, self.context);
        }
        let is_pole_like = |(base, _): &Factor| base.is_irreducible() && !self.bases.is_variable(base);
        let (mut open, others): (Vec<Factor>, Vec<Factor>) = factors.iter().copied().partition(is_pole_like);
        let powers: Vec<_> = open.iter().map(|&(base, exponent)| (base.number, exponent)).collect();
        let mut pieces = Vec::new();
        for place in (0..self.expansions.len()).rev() {
            let own = &self.expansions[place].powers;
            let is_open = |power| open.binary_search_by_key(power, |&(base, exponent)| (base.number, exponent)).is_ok();
            if own.iter().all(is_open) {
                open.retain(|&(base, exponent)| own.binary_search(&(base.number, exponent)).is_err());
                pieces.push((self.expansions.remove(place).product, 1));
            }
        }
        pieces.append(&mut polynomials(&open)?);
        let product = Poly::product_of_powers(self.arity, &pieces, self.context)?;
        let mut pieces = polynomials(&others)?;
        if powers.len() > 1 && product.bytes() * KEPT_PRODUCTS as f64 <= limits::MEMORY as f64 {
            self.expansions.drain(..(self.expansions.len() + 1).saturating_sub(KEPT_PRODUCTS));
            self.expansions.push(Expansion { powers, product: product.clone() });
        }
        if pieces.is_empty() {
            return Ok(product);
        }
        pieces.push((product, 1));
        Poly::product_of_powers(self.arity, &pieces, self.context)
    }
}

fn narrowed(exponent: u128) -> Result<u64> {
    u64::try_from(exponent).map_err(|_| limits::too_often())
}

/// The product of the factors, if there are any.
fn one_by_one<'a>(
    mut factors: impl Iterator<Item = Cow<'a, Compact>>,
    context: &Context,
) -> Result<Option<Cow<'a, Compact>>> {
    let times = |f: &Compact, g: &Compact| f.multiply(g, context).map(Cow::Owned);
    let Some(mut product) = factors.next() else { return Ok(None) };
    let Some(mut waiting) = factors.next() else { return Ok(Some(product)) };
    for factor in factors {
        if product.len() > LONG_PRODUCT && waiting.len() * factor.len() <= JOINED_PAIRS {
            waiting = times(&waiting, &factor)?;
        } else {
            product = times(&product, &waiting)?;
            waiting = factor;
        }
    }
    times(&product, &waiting).map(Some)
}
