//! Polynomials in the variable of an expansion, its parameters and θ, in that order, over any exact domain.
//!
//! Their coefficients are integers, so a division by a number is kept apart, as the denominator of a [`Ratio`].

use std::cell::RefCell;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::expression::fraction::{Fraction, leading_product};
use crate::field::{self, Number};
use crate::gcd::Ground;
use crate::integer;
use crate::poly::Poly;

/// A polynomial over a positive integer times powers of irreducible polynomials in normal form.
#[derive(Clone)]
pub(crate) struct Ratio {
    pub numerator: Poly,
    pub denominator: IBig,
    pub divisors: Vec<(Poly, u64)>,
}

pub(super) struct Ring<'a> {
    pub ground: Ground<'a>,
    pub context: &'a Context,
    /// The factors of each polynomial in normal form that has been factored.
    known: RefCell<FxHashMap<Poly, Vec<(Poly, u64)>>>,
}

pub(super) fn is_one(f: &Poly) -> bool {
    f.is_constant() && f.coefficients() == [IBig::ONE]
}

impl Ratio {
    pub fn whole(numerator: Poly) -> Self {
        Self { numerator, denominator: IBig::ONE, divisors: Vec::new() }
    }
}

impl<'a> Ring<'a> {
    pub fn new(ground: Ground<'a>, context: &'a Context) -> Self {
        Self { ground, context, known: RefCell::default() }
    }

    pub fn is_rational(&self) -> bool {
        matches!(self.ground, Ground::Numbers(field) if field.degree() == 1)
    }

    fn reduced(&self, f: Poly) -> Result<Poly> {
        self.ground.reduce(f, self.context)
    }

    pub fn times(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        self.reduced(match (f.coefficients(), g.coefficients()) {
            ([], _) | (_, []) => Poly::zero(f.arity()),
            (_, [c]) if g.is_constant() => f.clone().scaled(c),
            ([c], _) if f.is_constant() => g.clone().scaled(c),
            _ => f.multiply(g, self.context)?,
        })
    }

    /// `sum` + `f`·`g`.
    pub fn plus_product(&self, sum: Poly, f: &Poly, g: &Poly) -> Result<Poly> {
        if f.is_zero() || g.is_zero() {
            return Ok(sum);
        }
        if sum.is_zero() {
            return self.times(f, g);
        }
        // With no parameters nearly every step is this one, which needs no new table.
        if sum.is_constant() && f.is_constant() && g.is_constant() {
            let mut total = &sum.coefficients()[0] + &f.coefficients()[0] * &g.coefficients()[0];
            return self.reduced(match total.is_zero() {
                true => Poly::zero(f.arity()),
                false => sum.map_coefficients(|_, _| std::mem::take(&mut total)),
            });
        }
        self.reduced(Poly::sum(f.arity(), [sum, self.times(f, g)?]))
    }

    /// The product of powers of nonzero polynomials.
    pub fn product(&self, arity: usize, powers: &[(Poly, u64)]) -> Result<Poly> {
        match powers {
            [] => Ok(Poly::constant(arity, IBig::ONE)),
            [(only, 1)] => Ok(only.clone()),
            _ => self.ground.product(arity, powers, self.context),
        }
    }

    pub fn power(&self, f: &Poly, exponent: u64) -> Result<Poly> {
        let is_trivial = exponent == 0 || is_one(f);
        self.product(f.arity(), (!is_trivial).then(|| (f.clone(), exponent)).as_slice())
    }

    /// `constant` times a power of a nonzero `unit`.
    fn times_power(&self, constant: &Number, unit: &Number, exponent: i128) -> Result<Number> {
        self.ground.times_power(constant, unit, exponent, self.context)
    }

    /// Multiplies a `product` by a power of a `base`.
    pub fn include(&self, product: &mut Fraction, base: &Fraction, exponent: i128) -> Result<()> {
        product.constant = self.times_power(&product.constant, &base.constant, exponent)?;
        product.powers.extend(base.powers.iter().map(|(f, power)| (f.clone(), power * exponent)));
        Ok(())
    }

    /// A nonzero polynomial as a constant times powers of irreducible ones in normal form.
    pub fn factored(&self, f: &Poly) -> Result<Fraction> {
        if field::is_number(f) {
            return Ok(Fraction::of(Number::whole(field::leading(f))));
        }
        let (constant, normal) = self.ground.split(f.clone(), self.context)?;
        if normal.total_degree() == 1 {
            return Ok(Fraction { constant, powers: vec![(normal, 1)] });
        }
        let mut known = self.known.borrow_mut();
        if !known.contains_key(&normal) {
            known.insert(normal.clone(), self.ground.factors(normal.clone(), self.context)?);
        }
        let factors = &known[&normal];
        let constant = Number::new(field::leading(f), leading_product(factors, self.context)?);
        Ok(Fraction { constant, powers: factors.iter().map(|(g, power)| (g.clone(), (*power).into())).collect() })
    }

    /// `f` over a nonzero number.
    fn over_number(&self, f: &Poly, number: &Number) -> Result<Ratio> {
        let Number { numerator, denominator } = self.times_power(&Number::one(), number, -1)?;
        let product = self.times(f, &Poly::from_dense(f.arity(), f.arity() - 1, numerator))?;
        let common = integer::content([&denominator].into_iter().chain(product.coefficients()));
        Ok(Ratio { denominator: denominator / &common, ..Ratio::whole(product.map_coefficients(|_, c| c / &common)) })
    }

    /// The quotient, if `g` divides `f`. A rational `g` must divide it over the integers, as a primitive one does.
    pub fn quotient(&self, f: &Poly, g: &Poly) -> Result<Option<Ratio>> {
        if f.is_zero() || matches!(self.ground, Ground::Numbers(_)) && field::is_rational(g) {
            return Ok(f.divide(g, self.context)?.map(Ratio::whole));
        }
        let lead = |f: &Poly| Number::whole(field::leading(f));
        if field::is_number(g) {
            return self.over_number(f, &lead(g)).map(Some);
        }
        let [cofactor, rest] = &self.ground.gcd(&[f, g], self.context)?.cofactors[..] else { return Ok(None) };
        if !field::is_number(rest) {
            return Ok(None);
        }
        let excess = self.times_power(&self.times_power(&lead(cofactor), &lead(g), 1)?, &lead(f), -1)?;
        self.over_number(cofactor, &excess).map(Some)
    }

    /// A nonzero `numerator` over a product of irreducible polynomials, in lowest terms.
    pub fn lowest_terms(&self, mut numerator: Poly, below: Fraction) -> Result<Ratio> {
        let Fraction { mut constant, powers } = below.gathered()?;
        let mut divisors = Vec::new();
        let mut multipliers = Vec::new();
        for (divisor, mut power) in powers {
            while power > 0
                && let Some(quotient) = self.quotient(&numerator, &divisor)?
            {
                self.context.check()?;
                numerator = quotient.numerator;
                constant = constant.scaled(&quotient.denominator.into());
                power -= 1;
            }
            let side = if power > 0 { &mut divisors } else { &mut multipliers };
            side.extend((power != 0).then(|| (divisor, power.unsigned_abs().narrow())));
        }
        let numerator = self.times(&numerator, &self.product(numerator.arity(), &multipliers)?)?;
        Ok(Ratio { divisors, ..self.over_number(&numerator, &constant)? })
    }

    /// The numerators of some `ratios` over their least common denominator, and 1 over that.
    pub fn over_common(&self, arity: usize, ratios: &[&Ratio]) -> Result<(Vec<Poly>, Ratio)> {
        let numbers = Vec::from_iter(ratios.iter().map(|own| Number::new(vec![IBig::ONE], own.denominator.clone())));
        let denominator = Number::common_denominator(&numbers);
        let mut divisors: Vec<(Poly, u64)> = Vec::new();
        for (f, power) in ratios.iter().flat_map(|ratio| &ratio.divisors) {
            match divisors.iter_mut().find(|(known, _)| known == f) {
                Some((_, highest)) => *highest = (*highest).max(*power),
                None => divisors.push((f.clone(), *power)),
            }
        }
        let widened = |ratio: &&Ratio| {
            self.context.check()?;
            let lacking = |(f, power): &(Poly, u64)| {
                let own = ratio.divisors.iter().find(|(own, _)| own == f).map_or(0, |(_, own)| *own);
                (*power > own).then(|| (f.clone(), power - own))
            };
            let rest = self.product(arity, &Vec::from_iter(divisors.iter().filter_map(lacking)))?;
            self.times(&ratio.numerator, &rest.scaled(&(&denominator / &ratio.denominator)))
        };
        let numerators = ratios.iter().map(widened).collect::<Result<_>>()?;
        Ok((numerators, Ratio { numerator: Poly::constant(arity, IBig::ONE), denominator, divisors }))
    }

    /// The whole denominator of a `ratio`, multiplied out.
    pub fn below(&self, ratio: &Ratio) -> Result<Poly> {
        Ok(self.product(ratio.numerator.arity(), &ratio.divisors)?.scaled(&ratio.denominator))
    }
}
