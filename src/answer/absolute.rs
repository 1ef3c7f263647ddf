//! The answer over the complex numbers.

use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use crate::complex::{AbsolutelyIrreducible, Conjugates, conjugates};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{Factorization, Method, Options, Polynomial, Product, Rational, integer};

/// An absolutely irreducible factor, which stands for itself and its conjugates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactor {
    /// In the input's variables and then the generator, with leading coefficient 1.
    /// The generator stands for a number, so it is printed first in each term, as in `x + a*y`.
    pub polynomial: Polynomial,
    /// The generator's minimal polynomial, monic and irreducible; the generator itself for a rational factor.
    pub field: Polynomial,
    /// The degree of the field: the factor occurs once for each root of `field`.
    pub conjugates: usize,
    /// The power to which each conjugate divides the input.
    pub multiplicity: u64,
}

/// The input as a constant times the norms of absolutely irreducible factors.
#[derive(Clone, Debug)]
pub struct AbsoluteFactorization {
    /// The input's variables, and then the generator.
    names: Arc<[String]>,
    constant: Rational,
    factors: Vec<AbsoluteFactor>,
    methods: Vec<Method>,
}

impl Options {
    /// Factors over the complex numbers, giving one factor for each set of conjugates.
    ///
    /// ```
    /// let f: rootfactor::Polynomial = "x^2 + y^2".parse()?;
    /// let answer = rootfactor::Options::new().factor_absolute(&f)?;
    /// assert_eq!(answer.factors()[0].to_text(rootfactor::Format::Plain), "x + a*y");
    /// assert_eq!(answer.factors()[0].field.to_string(), "a^2 + 1");
    /// # Ok::<(), rootfactor::Error>(())
    /// ```
    pub fn factor_absolute(&self, input: impl Into<Product>) -> Result<AbsoluteFactorization> {
        let context = Context::new(self);
        split(&super::factor_product(input.into(), &context)?, context)
    }

    /// The same as [`factor_absolute`](Self::factor_absolute), from factors over the rationals that are already known.
    pub fn split_absolute(&self, rational: &Factorization) -> Result<AbsoluteFactorization> {
        split(rational, Context::new(self))
    }
}

fn split(rational: &Factorization, mut context: Context) -> Result<AbsoluteFactorization> {
    // A field has many generators. One fixed seed makes the choice the same in every call.
    context.options.seed = 0;
    let split = rational.factors().iter().map(|factor| conjugates(&factor.polynomial.numerator, &context));
    AbsoluteFactorization::new(rational, split.collect::<Result<_>>()?, &context)
}

impl AbsoluteFactorization {
    /// `split` has a factor of each rational factor.
    pub(super) fn new(rational: &Factorization, split: Vec<AbsolutelyIrreducible>, context: &Context) -> Result<Self> {
        let variables = rational.variables();
        // The letters e and i are left out, since they would read as constants.
        let letters = "abcdfghjkmnpqrstuvw".chars().map(String::from);
        let mut names = letters.chain((1..).map(|index| format!("a{index}")));
        let generator = names.find(|name| !variables.contains(name)).unwrap_or_default();
        let names: Arc<[String]> = variables.iter().cloned().chain([generator.clone()]).collect();
        let (mut constant, mut factors) = (rational.constant().clone(), Vec::new());
        for (factor, split) in rational.factors().iter().zip(split) {
            let f = &factor.polynomial.numerator;
            constant *= Rational::from(integer::power(&f.coefficients()[0], factor.multiplicity, context)?);
            let Conjugates { field, numerator } = split.into_conjugates().unwrap_or_else(|| Conjugates {
                field: vec![0.into(), 1.into()],
                numerator: f.clone().embed(names.len(), &(0..variables.len()).collect::<Vec<_>>()),
            });
            let denominator = (&numerator.coefficients()[0]).unsigned_abs();
            factors.push(AbsoluteFactor {
                polynomial: Polynomial {
                    spelling: crate::poly::Spelling::WithGenerator,
                    ..Polynomial::new(names.clone(), numerator, denominator)
                },
                conjugates: field.len() - 1,
                field: Polynomial::new([generator.clone()].into(), Poly::from_dense(1, 0, field), UBig::ONE),
                multiplicity: factor.multiplicity,
            });
        }
        Ok(Self { names, constant, factors, methods: rational.methods().to_vec() })
    }

    /// The input's variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.names[..self.names.len() - 1]
    }

    /// The name of the generator of each factor's field. The input does not use it.
    pub fn generator(&self) -> &str {
        &self.names[self.names.len() - 1]
    }

    /// The leading coefficient of the input.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// One factor for each factor over the rationals, in the same order.
    pub fn factors(&self) -> &[AbsoluteFactor] {
        &self.factors
    }

    /// The methods that produced a factor over the rationals.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }
}

/// Equal answers may come from different methods.
impl PartialEq for AbsoluteFactorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors
    }
}

impl Eq for AbsoluteFactorization {}
