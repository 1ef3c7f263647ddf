//! The jobs that factor.

use rootfactor::{Expression, ExpressionFactor, Factorization, Method, Product, Rational, Reader};
use web_time::Instant;

use crate::call::Call;
use crate::reply::{Answer, Factor, Factors, Failure, Polynomial, Reply, Result, Stats, Texts, multiplicity};

/// Over the rationals, a number field or a prime field.
pub fn exact(call: &Call) -> Result<Reply> {
    let reader = call.request.over.iter().fold(call.reader(), Reader::over);
    let expression = call.modulus()?.into_iter().fold(reader, Reader::modulus).read_expression(call.text)?;
    let remarks = Remarks::on(&expression);
    if expression.is_polynomial() || call.request.plot {
        let clock = Instant::now();
        let answer = call.options().factor(product(expression, "a plot")?)?;
        let stats = Stats::new(clock.elapsed().as_secs_f64(), answer.methods());
        let svg = call.picture(|options, window| options.plot(&answer, window))?;
        return Ok(remarks.reply(Factors { stats, ..rational_factors(call, &answer)? }, svg));
    }
    let clock = Instant::now();
    let answer = call.options().factor_expression(&expression)?;
    let factors = Factors {
        stats: Stats::new(clock.elapsed().as_secs_f64(), answer.methods()),
        texts: Texts::new(call, |format| answer.to_text(format))?,
        variables: answer.variables().to_vec(),
        constant: Polynomial::new(call, answer.constant())?,
        factors: expression_factors(call, answer.factors())?,
        generator: answer.field().map(|field| field.variables().concat()),
        field: answer.field().map(|field| Polynomial::new(call, field)).transpose()?,
        modulus: answer.modulus().map(ToString::to_string),
        distance: None,
    };
    Ok(remarks.reply(factors, None))
}

/// Over the complex numbers.
pub fn absolute(call: &Call) -> Result<Reply> {
    let expression = call.reader().read_expression(call.text)?;
    let mut remarks = Remarks::on(&expression);
    if call.request.variables.is_empty() && expression.variables().iter().any(|name| name == "i") {
        remarks.notes.push("i is read as a variable, since coefficients are rational; --vars confirms it".to_owned());
    }
    let clock = Instant::now();
    let rational = call.options().factor(product(expression, "factoring over the complex numbers")?)?;
    let answer = call.options().split_absolute(&rational)?;
    let factor = |factor: &rootfactor::AbsoluteFactor| {
        let field = Some(Polynomial::new(call, &factor.field)?);
        Ok(Factor { field, ..power(call, &factor.polynomial, factor.multiplicity)? })
    };
    let factors = Factors {
        stats: Stats::new(clock.elapsed().as_secs_f64(), answer.methods()),
        texts: Texts::new(call, |format| answer.to_text(format))?,
        variables: answer.variables().to_vec(),
        constant: constant(call, answer.constant())?,
        factors: answer.factors().iter().map(factor).collect::<Result<_>>()?,
        generator: Some(answer.generator().to_owned()),
        ..Factors::default()
    };
    Ok(remarks.reply(factors, call.picture(|options, window| options.plot(&rational, window))?))
}

/// Within a tolerance, over the real or the complex numbers.
pub fn inexact(call: &Call) -> Result<Reply> {
    let (tolerance, is_absolute) = (call.request.tolerance, call.request.absolute);
    let reader = if is_absolute { call.reader().over("I") } else { call.reader() };
    let expression = reader.read_expression(call.text)?;
    let (remarks, clock) = (Remarks::on(&expression), Instant::now());
    let answer = match is_absolute {
        true => call.options().factor_inexact_absolute(expression, tolerance)?,
        false => call.options().factor_inexact(expression, tolerance)?,
    };
    let factors = Factors {
        stats: Stats::new(clock.elapsed().as_secs_f64(), &[Method::Numeric]),
        texts: Texts::new(call, |format| answer.to_text(format))?,
        variables: answer.variables().to_vec(),
        constant: Polynomial::new(call, answer.constant())?,
        factors: expression_factors(call, answer.factors())?,
        distance: Some(answer.distance().to_string()),
        ..Factors::default()
    };
    Ok(remarks.reply(factors, call.picture(|options, window| options.plot_inexact(&answer, window))?))
}

/// The notes and hints of an expression, which outlive it.
struct Remarks {
    notes: Vec<String>,
    hints: Vec<String>,
}

impl Remarks {
    fn on(expression: &Expression) -> Self {
        Self { notes: expression.notes().to_vec(), hints: expression.hints().to_vec() }
    }

    fn reply(self, factors: Factors, svg: Option<String>) -> Reply {
        Reply { answer: Answer::Factors(factors.into()), notes: self.notes, hints: self.hints, svg }
    }
}

fn product(expression: Expression, job: &str) -> Result<Product> {
    let refusal = || Failure::input(&format!("{job} takes a polynomial with rational coefficients"));
    expression.into_product().ok_or_else(refusal)
}

fn rational_factors(call: &Call, answer: &Factorization) -> Result<Factors> {
    let factors = answer.factors().iter().map(|factor| power(call, &factor.polynomial, factor.multiplicity));
    Ok(Factors {
        texts: Texts::new(call, |format| answer.to_text(format))?,
        variables: answer.variables().to_vec(),
        constant: constant(call, answer.constant())?,
        factors: factors.collect::<Result<_>>()?,
        ..Factors::default()
    })
}

fn expression_factors(call: &Call, factors: &[ExpressionFactor]) -> Result<Vec<Factor>> {
    factors.iter().map(|factor| power(call, &factor.polynomial, factor.multiplicity)).collect()
}

fn power(call: &Call, f: &rootfactor::Polynomial, count: impl Into<i128>) -> Result<Factor> {
    Ok(Factor { polynomial: Polynomial::new(call, f)?, multiplicity: multiplicity(count)?, field: None })
}

fn constant(call: &Call, value: &Rational) -> Result<Polynomial> {
    Polynomial::new(call, &rootfactor::Polynomial::constant(value.clone()))
}
