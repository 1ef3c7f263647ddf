//! The exact check that partial fractions add up to their input N/D. It takes no inverse and no series.
//!
//! The input less the fractions of one factor must have no pole there, and the input less the polynomial must vanish
//! at infinity. The input less all of them then has no pole and vanishes at infinity, so it is zero. To add them up
//! instead would take the product of all the resultants, which with n parameters can have n! terms.

use dashu_int::IBig;

use super::local::Centre;
use super::ring::Ratio;
use super::rows::{degree, joined, rows};
use super::{Expander, Part};
use crate::error::{Error, Result};
use crate::poly::Poly;

fn confirm(holds: bool) -> Result<()> {
    holds.then_some(()).ok_or(Error::Internal("partial fractions do not add up to their input"))
}

impl Expander<'_> {
    pub(super) fn check_polynomial(&self, polynomial: &Ratio) -> Result<()> {
        let ring = &self.ring;
        confirm(polynomial.divisors.iter().all(|(f, _)| degree(f) == 0))?;
        let multiple = ring.times(&polynomial.numerator, &self.denominator)?;
        let rest = ring.plus_product(multiple, &-ring.below(polynomial)?, &self.numerator)?;
        confirm(rest.is_zero() || degree(&rest) < degree(&self.denominator))
    }

    /// With A/(c·fᵐ) for the sum of the `parts`, f²ᵐ must divide A·D − c·fᵐ·N. At a root α, f is x − α.
    pub(super) fn check_parts(&self, pole: usize, centre: Centre, parts: &[Part]) -> Result<()> {
        let ring = &self.ring;
        let (factor, multiplicity) = &self.poles[pole];
        let arity = factor.arity();
        let (numerators, common) = self.over_common(parts)?;
        confirm(common.divisors.iter().all(|(f, _)| degree(f) == 0))?;
        // A root is one more variable, the second. It stands for the first in the numerators and in its own polynomial.
        let widened = |f: &Poly, first: usize| match centre {
            Centre::Factor => f.clone(),
            Centre::Root => f.clone().embed(arity + 1, &Vec::from_iter([first].into_iter().chain(2..=arity))),
        };
        let base = match centre {
            Centre::Factor => factor.clone(),
            Centre::Root => Poly::sum(arity + 1, [Poly::variable(arity + 1, 0), -Poly::variable(arity + 1, 1)]),
        };
        let mut sum = Poly::zero(base.arity());
        let mut reached = parts.first().map_or(0, |part| part.power);
        for (part, numerator) in parts.iter().zip(&numerators) {
            ring.context.check()?;
            confirm(degree(numerator) < degree(factor))?;
            sum = ring.plus_product(widened(numerator, 1), &sum, &ring.power(&base, part.power - reached)?)?;
            reached = part.power;
        }
        let sum = ring.times(&sum, &ring.power(&base, multiplicity - reached)?)?;
        let scale = ring.times(&widened(&-ring.below(&common)?, 0), &ring.power(&base, *multiplicity)?)?;
        let products = [[&sum, &widened(&self.denominator, 0)], [&scale, &widened(&self.numerator, 0)]];
        let rest = self.multiple_of_remainder(products, &base, 2 * multiplicity)?;
        if centre == Centre::Factor {
            return confirm(rest.is_zero());
        }
        let in_root = rest.select(&Vec::from_iter([1, 0].into_iter().chain(2..=arity)));
        confirm(ring.remainder(&in_root, &rows(&widened(factor, 0))?)?.is_zero())
    }

    /// A polynomial that vanishes just if a power of the `base` divides a sum of two products.
    fn multiple_of_remainder(&self, products: [[&Poly; 2]; 2], base: &Poly, power: u64) -> Result<Poly> {
        let ring = &self.ring;
        let arity = base.arity();
        let mut sum = Poly::zero(arity);
        // With no parameter the products are short, and a division over the integers is the fastest way.
        if ring.is_rational() && arity == 2 {
            for [f, g] in products {
                sum = ring.plus_product(sum, f, g)?;
            }
            let divides = sum.divide_by_powers(&[(&base.clone().primitive(), power)], ring.context)?.is_some();
            return Ok(Poly::constant(arity, IBig::from(!divides)));
        }
        let base = rows(base)?;
        let lead = &base[base.len() - 1];
        let modulus = rows(&ring.power(&joined(arity, ring.monic(&base)?), power)?)?;
        let reduced = |f: &Poly| {
            let [_, remainder] = ring.pseudo_divide(ring.stretched(rows(f)?, lead)?, &modulus)?;
            Result::Ok(joined(arity, remainder))
        };
        let degrees = products.map(|[f, g]| degree(f) + degree(g));
        for ([f, g], own) in products.into_iter().zip(degrees) {
            let lacking = ring.power(lead, (degrees[0].max(degrees[1]) - own) as u64)?;
            sum = ring.plus_product(sum, &ring.times(&reduced(f)?, &lacking)?, &reduced(g)?)?;
        }
        ring.remainder(&sum, &modulus)
    }
}
