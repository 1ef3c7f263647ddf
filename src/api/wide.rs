//! Factors within a tolerance for a text with very many names, since the search gives every factor a row of them all.
//!
//! A long product of names is kept out of it. A monomial only moves the coefficients, so the distance stays the same.

use crate::context::Context;
use crate::error::Result;
use crate::inexact::{self, Request, Source};
use crate::poly::{MANY_VARIABLES, Poly};
use crate::text::UNIT;
use crate::{Answer, Power, Product, cast, limits};

/// The most exponents that the search is left to hold for factors that are variables.
const MOST_EXPONENTS: f64 = (1 << 23) as f64;

pub(super) fn factor_inexact(mut request: Request, context: &mut Context) -> Result<Answer> {
    let unit = context.options.imaginary_unit.as_deref();
    let Source::Product(product) = &mut request.source else { return inexact::factor(request, context) };
    let taken = take_variables(product, &|name| name == UNIT || Some(name) == unit)?;
    if product.variables.len() >= MANY_VARIABLES {
        inexact::check_width(&product.expand_within(context)?.numerator)?;
    }
    let mut answer = inexact::factor(request, context)?;
    let constant = &answer.constant;
    let mut places = constant.variables.iter().enumerate();
    let variables = taken.into_iter().filter_map(|(name, multiplicity)| {
        let (place, _) = places.find(|(_, own)| **own == name)?;
        let numerator = Poly::variable(constant.variables.len(), place);
        Some(Power::new(constant.with_numerator(numerator), multiplicity))
    });
    answer.factors.splice(0..0, variables);
    Ok(answer)
}

/// Divides by the variables that divide the product, if they are many, and gives them in order with their powers.
fn take_variables(product: &mut Product, may_be_number: &dyn Fn(&str) -> bool) -> Result<Vec<(String, u64)>> {
    let Product { variables, constant, pieces } = product;
    let is_many = |count: usize| cast::product([count, variables.len()]) > MOST_EXPONENTS;
    if !is_many(variables.len()) || constant.is_zero() || pieces.iter().any(|(piece, _)| piece.is_zero()) {
        return Ok(Vec::new());
    }
    let is_variable: Vec<bool> = variables.iter().map(|name| !may_be_number(name)).collect();
    let monomial = |piece: &Poly| -> Vec<u32> {
        piece.valuations().into_iter().zip(&is_variable).map(|(lowest, &is)| if is { lowest } else { 0 }).collect()
    };
    let mut totals = vec![0u64; variables.len()];
    for (piece, power) in pieces.iter() {
        for (total, lowest) in totals.iter_mut().zip(monomial(piece)) {
            let sum = power.checked_mul(lowest.into()).and_then(|own| own.checked_add(*total));
            *total = sum.ok_or_else(limits::too_often)?;
        }
    }
    if !is_many(totals.iter().filter(|&&total| total > 0).count()) {
        return Ok(Vec::new());
    }
    pieces.iter_mut().for_each(|(piece, _)| piece.lower(&monomial(piece)));
    Ok(variables.iter().cloned().zip(totals).filter(|&(_, total)| total > 0).collect())
}
