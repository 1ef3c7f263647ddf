//! Expressions that are more than a polynomial over the rationals: reading them, and their factors.

use pyo3::prelude::*;

use crate::call::Settings;
use crate::polynomial::{Polynomial, Product};
use crate::solve::Spelling;

#[pyclass(frozen, module = "rootfactor._native")]
pub struct Expression(rootfactor::Expression);

/// A product if the text is a polynomial over the rationals and otherwise an expression; then its notes and hints.
type Reading = (Option<Product>, Option<Expression>, Vec<String>, Vec<String>);

#[pyfunction]
pub fn read_expression(
    py: Python<'_>,
    text: &str,
    variables: Vec<String>,
    over: Option<String>,
    settings: &Settings,
) -> PyResult<Reading> {
    let reader = over.into_iter().fold(settings.reader().variables(variables), rootfactor::Reader::over);
    let expression = settings.run(py, || reader.read_expression(text))?;
    let (notes, hints) = (expression.notes().to_vec(), expression.hints().to_vec());
    Ok(match expression.is_polynomial() {
        true => (expression.into_product().map(Product), None, notes, hints),
        false => (None, Some(Expression(expression)), notes, hints),
    })
}

/// The variables, the field's polynomial, the constant, the factors and the texts.
type Answer = (Vec<String>, Option<Polynomial>, Polynomial, Vec<(Polynomial, i128)>, Spelling);

#[pyfunction]
pub fn factor_expression(py: Python<'_>, input: &Expression, settings: &Settings) -> PyResult<Answer> {
    let answer = settings.run(py, || settings.options().factor_expression(&input.0))?;
    let factors = answer.factors().iter().map(|f| (Polynomial(f.polynomial.clone()), f.multiplicity)).collect();
    let (field, constant) = (answer.field().cloned().map(Polynomial), Polynomial(answer.constant().clone()));
    Ok((
        answer.variables().to_vec(),
        field,
        constant,
        factors,
        Spelling(Box::new(move |format| answer.to_text(format))),
    ))
}
