//! The answer over the rationals, which is made of checked [`Factors`] alone.

use std::borrow::Cow;
use std::num::Wrapping;

use dashu_int::UBig;

use super::model::{Answer, Power, Value};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::proof::Factors;
use crate::{Domain, Polynomial, Product, Rational, integer, limits, rational};

/// The first and last terms of a polynomial, modulo 2⁶⁴: a sum over the exponents, and the coefficient.
///
/// The exact check may have been made in other variables. Comparing these guards the way back at no cost, and with
/// debug assertions the factors are multiplied out again.
#[derive(PartialEq)]
struct Ends([[Wrapping<u64>; 2]; 2]);

impl Ends {
    fn of(f: &Poly) -> Self {
        Self([0, f.len() - 1].map(|term| {
            let sum =
                f.exponents(term).iter().fold(Wrapping(0), |sum, &e| sum * Wrapping(0x9e37_79b9) + Wrapping(e.into()));
            let coefficient = &f.coefficients()[term];
            let size = Wrapping(integer::Words::of(coefficient).get(0));
            [sum, if integer::is_negative(coefficient) { -size } else { size }]
        }))
    }

    fn of_product<'a>(powers: impl Iterator<Item = (&'a Poly, u64)>) -> Self {
        let mut all = [[Wrapping(0), Wrapping(1)]; 2];
        for (factor, power) in powers {
            for (all, [sum, coefficient]) in all.iter_mut().zip(Self::of(factor).0) {
                *all = [all[0] + sum * Wrapping(power), all[1] * Wrapping(coefficient.0.wrapping_pow(power.narrow()))];
            }
        }
        Self(all)
    }
}

pub(crate) fn factor(input: Product, context: &Context) -> Result<Answer> {
    context.progress("reducing", 0, 0)?;
    accept(input, &|piece| rational::factors_of(Cow::Owned(piece), context), context)
}

/// Gathers the factors that `find` gives for each primitive piece of `input`.
fn accept(input: Product, find: &dyn Fn(Poly) -> Result<Factors>, context: &Context) -> Result<Answer> {
    let Product { variables, mut constant, mut pieces } = input;
    pieces.retain(|&(_, power)| power > 0);
    if constant.is_zero() || pieces.iter().any(|(piece, _)| piece.is_zero()) {
        constant = Rational::ZERO;
        pieces.clear();
    }
    let mut found = Vec::new();
    let mut rows = 0;
    for (mut piece, power) in pieces {
        constant *= Rational::from(integer::power(&piece.remove_content(), power, context)?);
        let mut own = piece.factor_narrowly(0, &|narrow| checked_factors(narrow, find, context))?;
        for (factor, multiplicity) in &mut own {
            rows += factor.rows();
            *multiplicity = multiplicity.checked_mul(power).ok_or_else(limits::too_often)?;
        }
        if found.is_empty() {
            found = own
        } else {
            found.append(&mut own)
        }
        Poly::check_rows(rows, variables.len(), 1, "the factors")?;
    }
    Poly::sort_canonically(&mut found);
    let mut factors: Vec<Power> = Vec::with_capacity(found.len());
    for (factor, multiplicity) in found {
        match factors.last_mut().filter(|last| last.polynomial.numerator == factor) {
            Some(last) => {
                let sum = multiplicity.checked_add(last.multiplicity.narrow()).ok_or_else(limits::too_often)?;
                last.multiplicity = sum.into();
            }
            None => factors.push(Power::new(Polynomial::new(variables.clone(), factor, UBig::ONE), multiplicity)),
        }
    }
    let answer = Answer::new(Domain::Rationals, variables, constant, Value::Factors { field: None });
    Ok(Answer { factors, methods: context.methods(), ..answer })
}

/// The factors of a primitive piece, each primitive too, once their [`Ends`] are compared with its own.
fn checked_factors(piece: Poly, find: &dyn Fn(Poly) -> Result<Factors>, context: &Context) -> Result<Vec<(Poly, u64)>> {
    let expected = Ends::of(&piece);
    let copy = cfg!(debug_assertions).then(|| piece.clone());
    let factors = find(piece)?.into_powers();
    context.progress("checking the product", 0, 0)?;
    let found: Vec<_> = factors.into_iter().map(|(factor, power)| (factor.into_poly().primitive(), power)).collect();
    let powers = || found.iter().map(|(factor, multiplicity)| (factor, *multiplicity));
    let is_product = |copy: Poly| copy.is_product_of(&powers().collect::<Vec<_>>(), context);
    if Ends::of_product(powers()) != expected || !copy.map_or(Ok(true), is_product)? {
        return Err(Error::Internal("the factors do not multiply back"));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rational::tests::poly;

    #[test]
    fn a_wrong_product_is_refused() {
        let offer = |factors: &[(&str, u64)]| {
            let context = Context::default();
            let proved =
                |text| rational::factors_of(Cow::Owned(poly(text)), &context).unwrap().into_powers().remove(0).0;
            let find = |f: Poly| {
                Factors::by_product(&f, factors.iter().map(|&(text, power)| (proved(text), power)).collect(), &context)
            };
            accept("x^2 - y^2".parse().unwrap(), &find, &Context::default())
        };
        assert!(offer(&[("x - y", 1), ("x + y", 1)]).is_ok());
        for wrong in [&[("x - y", 2)][..], &[("x - y", 1)], &[("x - y", 1), ("x + y + 1", 1)], &[]] {
            assert!(matches!(offer(wrong), Err(Error::Internal(_))), "{wrong:?}");
        }
    }
}
