//! Gcds, fractions in lowest terms and partial fractions, as they go back to JavaScript.

use rootfactor::Answer;
use serde::Serialize;

use crate::call::Call;
use crate::polynomial::{Polynomial, Texts};
use crate::reply::{Result, modulus, multiplicity};

/// What the answers of the three jobs share, round the `value` of one.
#[derive(Serialize)]
pub struct Quotients {
    texts: Texts,
    variables: Vec<String>,
    field: Option<Polynomial>,
    modulus: Option<String>,
    value: Value,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Value {
    Gcd {
        polynomial: Polynomial,
        cofactors: Vec<Polynomial>,
    },
    LowestTerms {
        numerator: Polynomial,
        denominator: Polynomial,
    },
    PartialFractions {
        variable: String,
        polynomial: Box<Fraction>,
        fractions: Vec<PartialFraction>,
        distance: Option<String>,
        denominator_distance: Option<String>,
        relative_distance: Option<String>,
    },
}

#[derive(Serialize)]
struct Fraction {
    texts: Texts,
    numerator: Polynomial,
    denominator: Polynomial,
}

#[derive(Serialize)]
struct PartialFraction {
    numerator: Fraction,
    factor: Polynomial,
    power: f64,
}

impl Quotients {
    /// Nothing if the answer is that of another job.
    pub fn new(found: &Answer, call: &Call) -> Result<Option<Self>> {
        let Some(value) = Value::new(found, call)? else { return Ok(None) };
        Ok(Some(Self {
            texts: Texts::new(call, &|format| found.to_text(format))?,
            variables: found.variables().to_vec(),
            field: Polynomial::optional(call, found.field())?,
            modulus: modulus(found),
            value,
        }))
    }
}

impl Value {
    fn new(found: &Answer, call: &Call) -> Result<Option<Self>> {
        Ok(if let Some(gcd) = found.gcd() {
            Some(Self::Gcd {
                polynomial: Polynomial::new(call, &gcd.polynomial)?,
                cofactors: gcd.cofactors.iter().map(|f| Polynomial::new(call, f)).collect::<Result<_>>()?,
            })
        } else if let Some(fraction) = found.fraction() {
            Some(Self::LowestTerms {
                numerator: Polynomial::new(call, &fraction.numerator)?,
                denominator: Polynomial::new(call, &fraction.denominator)?,
            })
        } else if let Some(parts) = found.partial_fractions() {
            Some(Self::PartialFractions {
                variable: parts.variable.clone(),
                polynomial: Fraction::new(call, &parts.polynomial)?.into(),
                fractions: parts.fractions.iter().map(|own| PartialFraction::new(call, own)).collect::<Result<_>>()?,
                distance: found.distance().map(ToString::to_string),
                denominator_distance: found.denominator_distance().map(ToString::to_string),
                relative_distance: found.relative_distance().map(ToString::to_string),
            })
        } else {
            None
        })
    }
}

impl Fraction {
    fn new(call: &Call, fraction: &rootfactor::Fraction) -> Result<Self> {
        Ok(Self {
            texts: Texts::new(call, &|format| fraction.to_text(format))?,
            numerator: Polynomial::new(call, &fraction.numerator)?,
            denominator: Polynomial::new(call, &fraction.denominator)?,
        })
    }
}

impl PartialFraction {
    fn new(call: &Call, part: &rootfactor::PartialFraction) -> Result<Self> {
        Ok(Self {
            numerator: Fraction::new(call, &part.numerator)?,
            factor: Polynomial::new(call, &part.factor)?,
            power: multiplicity(part.power)?,
        })
    }
}
