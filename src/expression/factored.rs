//! The factors over the input's own field, for the jobs that go on from there to ℝ or ℂ.

use super::coefficients::Coefficients;
use super::fraction::Evaluator;
use super::symbols::Symbols;
use crate::algebraic::Basis;
use crate::answer::Value;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field, Number};
use crate::poly::Poly;
use crate::text::Problem;
use crate::{Answer, Domain, Polynomial, Power, Rational};

/// A constant times powers of monic polynomials that are irreducible over a field of radicals.
pub(crate) struct Factored {
    pub field: Field,
    pub basis: Basis,
    /// Its first so many variables are the unknowns, and it spells them as the answer will.
    pub model: Polynomial,
    pub unknowns: usize,
    pub constant: Number,
    /// In normal form, in the unknowns and θ.
    pub factors: Vec<(Poly, i128)>,
}

impl Factored {
    /// For a problem whose field is that of its own radicals.
    pub fn of(input: &Problem, context: &Context) -> Result<Self> {
        let mark = context.mark();
        let coefficients = Coefficients::of(input, context).map_err(|error| input.locate(error))?;
        context.rewind(mark);
        let mut evaluator = Evaluator::new(&input.formula, &coefficients, context);
        let value = evaluator.run().map_err(|error| input.locate(error))?;
        let value = evaluator.factored(value)?;
        let symbols = Symbols::new(&evaluator, context)?;
        Poly::check_rows(value.powers.len(), evaluator.arity, 1, "the factors")?;
        let mut constant = value.constant;
        let mut factors = Vec::new();
        for (f, multiplicity) in value.powers {
            let f = symbols.listed(f);
            constant =
                coefficients.times_power(&constant, &Number::whole(field::leading(&f)), multiplicity, context)?;
            factors.push((coefficients.field.normal(f, context)?, multiplicity));
        }
        Poly::sort_canonically(&mut factors);
        let model = symbols.write_number(Number::one());
        let unknowns = symbols.variables().len();
        Ok(Self { field: coefficients.field, basis: coefficients.basis, model, unknowns, constant, factors })
    }

    /// From the answer for a polynomial over the rationals.
    pub fn of_rational(answer: &Answer, context: &Context) -> Result<Self> {
        let field = Field::rationals();
        let unknowns = answer.variables.len();
        Poly::check_rows(answer.factors.len(), unknowns, 1, "the factors")?;
        let places: Vec<usize> = (0..unknowns).collect();
        let mut constant = Number::rational(&answer.constant.constant_term());
        let mut factors = Vec::new();
        for factor in answer {
            let f = factor.polynomial.numerator.clone().embed(unknowns + 1, &places);
            let lead = Number::rational(&Rational::from(f.coefficients()[0].clone()));
            constant = field.multiply(&constant, &field.power(&lead, &factor.multiplicity.into(), context)?);
            factors.push((f, factor.multiplicity));
        }
        let basis = Basis::without_radicals(vec![Number::one()]);
        Ok(Self { field, basis, model: answer.constant.clone(), unknowns, constant, factors })
    }

    /// Its factors as an answer with the constant 1, if the field is the rationals.
    pub fn rational_factors(&self) -> Option<Answer> {
        let arity = self.model.variables.len();
        let kept: Vec<usize> = (0..self.unknowns).collect();
        let power = |(f, multiplicity): &(Poly, i128)| {
            let f = match f.shared_variable() {
                Some(index) => Poly::variable(arity, index),
                None => f.clone().select(&kept).embed(arity, &kept),
            };
            Power::new(self.model.with_numerator(f), *multiplicity)
        };
        (self.field.degree() == 1).then(|| Answer {
            constant: self.model.with_numerator(Poly::constant(arity, 1.into())),
            factors: self.factors.iter().map(power).collect(),
            ..Answer::new(Domain::Rationals, self.variables().into(), Rational::ONE, Value::Factors { field: None })
        })
    }

    pub fn variables(&self) -> &[String] {
        &self.model.variables[..self.unknowns]
    }
}
