//! The field that several polynomials give, each of them irreducible over the field of those before.
//!
//! The products of the generators' powers are a basis, as those of radicals are, and share their arithmetic. A
//! polynomial is proved irreducible by factoring it over the field so far.

use super::radicals::{Named, Origin, Radicals};
use super::subfield::{Generator, Subfield};
use super::tower::Basis;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, Number};
use crate::poly::Poly;

pub(crate) struct Presentation {
    radicals: Radicals,
    /// The field of all the generators so far.
    whole: Subfield,
}

impl Presentation {
    pub fn new(context: &Context) -> Result<Self> {
        let radicals = Radicals::none();
        let whole = Subfield::whole(&radicals, Generator::Narrow, context)?;
        Ok(Self { radicals, whole })
    }

    /// The degree of each generator over the field before it.
    pub fn degrees(&self) -> Vec<usize> {
        self.radicals.storeys.iter().map(|storey| storey.degree).collect()
    }

    /// The coefficients of `f` made monic, from the constant up; none if it vanishes in the field so far. Its first
    /// variable is the unknown, and the others are the generators in order.
    pub fn monic(&self, f: &Poly, context: &Context) -> Result<Vec<Number>> {
        let radicals = &self.radicals;
        let named =
            radicals.storeys.iter().zip(1..).map(|(storey, variable)| Named { variable, number: storey.root() });
        let point: Vec<Named> = named.collect();
        let mut coefficients = vec![Number::ZERO; f.degrees()[0] as usize + 1];
        for (exponents, c) in f.terms() {
            let sum = &mut coefficients[exponents[0] as usize];
            *sum = sum.plus(&radicals.term_at(exponents, c, &point, context)?);
        }
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        let Some(lead) = coefficients.last() else { return Ok(coefficients) };
        let inverse = radicals.power(lead, &(-1).into(), context)?;
        coefficients.iter().map(|c| radicals.multiply(c, &inverse, context)).collect()
    }

    /// The monic irreducible factors of a polynomial over the field so far, each as often as it divides.
    pub fn factors(&self, monic: &[Number], context: &Context) -> Result<Vec<Vec<Number>>> {
        self.whole.monic_factors(&self.radicals, monic, context)
    }

    /// Joins a root of a monic irreducible polynomial.
    pub fn join(&mut self, minimal: Vec<Number>, context: &Context) -> Result<()> {
        self.radicals.push(Origin::Polynomial, minimal, context)?;
        self.whole = Subfield::whole(&self.radicals, Generator::Narrow, context)?;
        Ok(())
    }

    /// Each generator in the powers of θ.
    pub fn generators(&self, context: &Context) -> Result<Vec<Number>> {
        let storeys = self.radicals.storeys.iter();
        storeys.map(|storey| self.whole.in_powers(&self.radicals, &storey.root(), context)).collect()
    }

    /// The field, with the basis of the products of the generators' powers. The first exponent changes fastest.
    pub fn into_field(self) -> (Field, Basis) {
        (self.whole.field, Basis::without_radicals(self.whole.powers))
    }
}
