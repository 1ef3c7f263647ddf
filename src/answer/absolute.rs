//! The answer over the complex numbers: one factor for each set of conjugates.

use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use rustc_hash::FxHashSet;

use super::model::{Answer, Power, Value};
use crate::cast::Narrow;
use crate::complex::{self, Conjugates};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{self, Poly, Spelling};
use crate::{Domain, Polynomial, Rational, integer};

/// Splits each factor of an answer over the rationals. The choice of each field's generator follows the seed.
pub(crate) fn split(rational: &Answer, context: &Context) -> Result<Answer> {
    let generator = unused_name(&rational.variables);
    let names: Arc<[String]> = rational.variables.iter().cloned().chain([generator.clone()]).collect();
    let spelling = match &rational.constant.spelling {
        // Each format has its own way to write a call.
        Spelling::Given(names, _) if rational.variables.iter().any(|name| !poly::is_name(name)) => {
            Spelling::Given(names.iter().map(|own| [&own[..], std::slice::from_ref(&generator)].concat()).collect(), 1)
        }
        _ => Spelling::WithGenerator,
    };
    let unknowns: Vec<usize> = (0..rational.variables.len()).collect();
    let mut constant = rational.constant.constant_term();
    let mut factors = Vec::new();
    let mut rows = 0;
    for factor in rational {
        let f = &factor.polynomial.numerator;
        let itself =
            || Conjugates { field: vec![0.into(), 1.into()], numerator: f.clone().embed(names.len(), &unknowns) };
        let split = if f.shared_variable().is_some() { None } else { conjugates(f, names.len(), context)? };
        let Conjugates { field, numerator } = split.unwrap_or_else(itself);
        rows += numerator.rows();
        Poly::check_rows(rows, names.len(), 1, "the factors")?;
        // Every factor is made monic, and the constant takes up the leading coefficients.
        let scale =
            Rational::from(integer::power(&f.coefficients()[0], factor.multiplicity.unsigned_abs().narrow(), context)?);
        constant = if factor.multiplicity > 0 { constant * scale } else { constant / scale };
        let lead = (&numerator.coefficients()[0]).unsigned_abs();
        factors.push(Power {
            polynomial: Polynomial::new(names.clone(), numerator, lead).spelled(spelling.clone()),
            multiplicity: factor.multiplicity,
            field: Some(Polynomial::new([generator.clone()].into(), Poly::from_dense(1, 0, field), UBig::ONE)),
        });
    }
    let answer = Answer::new(Domain::ComplexNumbers, names, constant, Value::Factors { field: None });
    Ok(Answer {
        variables: rational.variables.clone(),
        constant: answer.constant.spelled(spelling),
        factors,
        methods: rational.methods.clone(),
        ..answer
    })
}

/// One of the factors of `f`, unless that is `f` itself. It is found in the variables that occur, and then given all `arity`.
pub(crate) fn conjugates(f: &Poly, arity: usize, context: &Context) -> Result<Option<Conjugates>> {
    let degrees = f.degrees();
    let mut places: Vec<usize> = (0..f.arity()).filter(|&i| degrees[i] > 0).collect();
    if places.len() == f.arity() {
        return Ok(complex::conjugates(f, context)?.into_conjugates());
    }
    let found = complex::conjugates(&f.clone().select(&places), context)?.into_conjugates();
    let Some(Conjugates { field, numerator }) = found else { return Ok(None) };
    places.push(arity - 1);
    Poly::check_rows(numerator.len(), arity, 1, "the factors")?;
    Ok(Some(Conjugates { field, numerator: numerator.embed(arity, &places) }))
}

/// A name for the generator. The letters e and i are left out, since they would read as constants.
fn unused_name(variables: &[String]) -> String {
    let letters = "abcdfghjkmnpqrstuvw".chars().map(String::from);
    let mut names = letters.chain((1..).map(|index| format!("a{index}")));
    let taken: FxHashSet<&String> = variables.iter().collect();
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}
