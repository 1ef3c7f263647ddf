//! The statement of a certificate: this input is that constant times those powers of irreducible factors.

use super::json::Json;
use super::witness::Witness;
use super::{LOW_DEGREE, irreducibility};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::bits;
use crate::poly::Poly;
use crate::polytope::stride;
use crate::text::{Over, Problem};
use crate::{Answer, Integer, Polynomial, Product, Rational, cast, expression};

/// The most bits in the checker's table of powers for a factor modulo a prime, which has a row for each degree.
const TABLE_BITS: f64 = 7e9;

/// The start of a certificate. It is written from the input before that is factored, so no engine has touched it.
pub(crate) struct Claim {
    json: Json,
    modulus: Option<Integer>,
}

impl Claim {
    pub fn of_product(input: &Product, context: &Context) -> Result<Self> {
        match &input.pieces[..] {
            [(piece, 1)] => Self::new(&input.variables, piece, &input.constant, None, context),
            _ => Self::of_polynomial(&input.expand_within(context).map_err(in_expansion)?, None, context),
        }
    }

    /// For a formula with no radical and no variable in a denominator, over the rationals or a prime field.
    pub fn of_problem(input: &Problem, context: &Context) -> Result<Self> {
        let f = expression::expanded(input, context).map_err(in_expansion)?;
        let Over::Prime(modulus) = &input.over else { return Self::of_polynomial(&f, None, context) };
        if f.numerator.degrees().into_iter().filter(|&degree| degree > 0).count() > 1 {
            return Err(Error::input("modulo a prime, there are certificates only in one variable"));
        }
        Self::of_polynomial(&f, Some(modulus.clone()), context)
    }

    fn of_polynomial(f: &Polynomial, modulus: Option<Integer>, context: &Context) -> Result<Self> {
        let scale = Rational::from_parts(Integer::ONE, f.denominator.clone());
        Self::new(&f.variables, &f.numerator, &scale, modulus, context)
    }

    fn new(names: &[String], f: &Poly, scale: &Rational, modulus: Option<Integer>, context: &Context) -> Result<Self> {
        let mut json = Json::default();
        json.raw(r#"{"format":1"#);
        if let Some(modulus) = &modulus {
            json.key("modulus").quoted(modulus);
        }
        json.key("variables").list(names, Json::name).key("input").terms(f, scale, context)?;
        Ok(Self { json, modulus })
    }

    /// The whole certificate, given the `answer` for the input.
    pub fn prove(self, answer: &Answer, context: &Context) -> Result<String> {
        let Self { mut json, modulus } = self;
        json.key("constant").raw(&format!("\"{}\"", answer.constant.constant_term())).key("factors").raw("[");
        for (place, factor) in answer.iter().enumerate() {
            context.progress("finding a certificate", place, answer.factors.len())?;
            let f = &factor.polynomial.numerator;
            json.raw(if place == 0 { r#"{"terms":"# } else { r#",{"terms":"# }).terms(f, &Rational::ONE, context)?;
            json.key("multiplicity").raw(itoa::Buffer::new().format(factor.multiplicity)).key("proof");
            match &modulus {
                Some(modulus) if f.total_degree() > 1 => {
                    json.rabin(deflation(f, modulus).ok_or_else(|| not_found(f, place))?)
                }
                Some(_) => json.witness(&Witness::Linear),
                None => json.witness(&irreducibility(f, context)?.ok_or_else(|| not_found(f, place))?),
            };
            json.raw("}");
        }
        json.raw("]}");
        Ok(json.into_text())
    }
}

/// The power of the variable in which the checker is to test an irreducible `f` modulo a prime, if it can hold the
/// test.
fn deflation(f: &Poly, modulus: &Integer) -> Option<u32> {
    let degrees = f.degrees();
    let variable = degrees.iter().position(|&degree| degree > 0)?;
    let fits = |power: &u32| {
        let degree = (degrees[variable] / power) as usize;
        cast::product([degree, degree, 2 * bits(modulus) + 24]) <= TABLE_BITS
    };
    // The test of a root takes a power as long as its field, so it pays only if it saves more than the prime has bits.
    let step = stride(f, variable);
    let pays = degrees[variable] > LOW_DEGREE && step as usize > bits(modulus).isqrt();
    [if pays { step } else { 1 }, step].into_iter().find(fits)
}

fn not_found(f: &Poly, place: usize) -> Error {
    Error::Limit(format!(
        "no certificate was found for factor {} of the answer, which has degree {} and {} terms",
        place + 1,
        f.total_degree(),
        f.len()
    ))
}

fn in_expansion(error: Error) -> Error {
    match error {
        Error::Limit(reason) => Error::Limit(format!("a certificate holds the input multiplied out, and {reason}")),
        other => other,
    }
}
