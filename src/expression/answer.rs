//! The factors of an expression, and how they print.

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;

use super::fraction::{Evaluator, Fraction};
use super::symbols::{self, Symbols, quotient};
use crate::algebraic::Number;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Ring;
use crate::poly::{Poly, Spelling};
use crate::text::print::Printer;
use crate::{Format, Method, Polynomial, Rational};

/// An irreducible factor of an expression's numerator or denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpressionFactor {
    /// Primitive over the rationals, and monic over a larger field. Its variables are those of the answer, and then
    /// the generator or each power of a radical, by their plain spellings.
    pub polynomial: Polynomial,
    /// Negative in the denominator.
    pub multiplicity: i128,
}

/// A constant times powers of distinct irreducible polynomials over the rationals, a number field or a prime field.
#[derive(Clone, Debug)]
pub struct ExpressionFactorization {
    variables: Arc<[String]>,
    field: Option<Polynomial>,
    modulus: Option<IBig>,
    constant: Polynomial,
    factors: Vec<ExpressionFactor>,
    methods: Vec<Method>,
}

impl ExpressionFactorization {
    pub(super) fn new(value: Fraction, evaluator: &Evaluator, context: &Context) -> Result<Self> {
        let (symbols, field) = (Symbols::new(evaluator, context)?, &evaluator.domain.field);
        let (mut constant, mut found) = (value.constant, Vec::new());
        for (f, multiplicity) in value.powers {
            context.check()?;
            let mut polynomial = symbols.write(&f, &IBig::ONE);
            // Listing the calls in order may have given it another leading term.
            let count = symbols.variables().len();
            let leading = polynomial.numerator.exponents(0)[..count].to_vec();
            let lead = crate::poly::extension::elements(&f).find(|(exponents, _)| symbols.listed(exponents) == leading);
            let mut lead = Number::whole(lead.map(|(_, element)| element).unwrap_or_default());
            if field.degree() == 1 {
                lead = Number::whole(lead.numerator.iter().map(IBig::signum).collect());
            }
            if let Some(prime) = &evaluator.domain.prime {
                let scale;
                (scale, polynomial.numerator) = prime.monic(&polynomial.numerator);
                constant =
                    Number::whole(vec![prime.ring.mul(&constant.numerator[0], &prime.power(&scale, multiplicity))]);
            } else if lead != Number::one() {
                let (scaled, denominator) = evaluator.expanded(&field.invert(&lead, context)?, [(f, 1)].into_iter())?;
                polynomial = symbols.write(&scaled, &denominator);
                constant = field.multiply(&constant, &field.power(&lead, &multiplicity.into(), context)?);
            }
            found.push(ExpressionFactor { polynomial, multiplicity });
        }
        // By the degree in the variables, then by the terms, with the numerator's factors first.
        let mut sorted: Vec<(Poly, ExpressionFactor)> =
            found.into_iter().map(|f| (f.polynomial.numerator.clone(), f)).collect();
        Poly::sort_canonically(&mut sorted);
        let degree = |f: &Poly| {
            f.terms().map(|(e, _)| e[..symbols.variables().len()].iter().map(|&e| u64::from(e)).sum::<u64>()).max()
        };
        sorted.sort_by_cached_key(|(f, factor)| (factor.multiplicity < 0, degree(f)));
        let (above, below) = evaluator.expanded(&constant, [].into_iter())?;
        Ok(Self {
            variables: symbols.variables().into(),
            field: evaluator.domain.polynomial.clone(),
            modulus: evaluator.domain.prime.as_ref().map(|prime| prime.ring.0.clone()),
            constant: symbols.write(&above, &below),
            factors: sorted.into_iter().map(|(_, factor)| factor).collect(),
            methods: context.methods(),
        })
    }

    /// The names of the text in order, and then the calls, such as `sin(x)`.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomial that gave the field, if one did. Its one variable is the generator.
    pub fn field(&self) -> Option<&Polynomial> {
        self.field.as_ref()
    }

    /// The prime, if the coefficients are residues. They are then from 0 up, and the factors are monic.
    pub fn modulus(&self) -> Option<&IBig> {
        self.modulus.as_ref()
    }

    /// A number of the field, in the same variables as the factors; zero for the zero expression.
    pub fn constant(&self) -> &Polynomial {
        &self.constant
    }

    /// The factors of the numerator and then those of the denominator, each by total degree and then by their terms.
    pub fn factors(&self) -> &[ExpressionFactor] {
        &self.factors
    }

    /// The methods that produced a factor over the rationals.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// The constant and the factors as one fraction, spelled so that it reads back.
    pub fn to_text(&self, format: Format) -> String {
        let Spelling::Given(names, numbers) = &self.constant.spelling else { return String::new() };
        let printer = Printer::spelled(format, names[format as usize].clone(), *numbers);
        if self.factors.is_empty() {
            return self.constant.to_text(format);
        }
        // The constant is a rational number times one with whole coordinates, which comes first among the factors.
        let mut number = Polynomial { denominator: 1u8.into(), ..self.constant.clone() };
        let scale = Rational::from_parts(number.numerator.remove_content(), self.constant.denominator.clone());
        let piece =
            |f: &ExpressionFactor| symbols::piece(&printer, &f.polynomial, f.multiplicity.unsigned_abs().narrow());
        let (above, below) = self.factors.split_at(self.factors.partition_point(|factor| factor.multiplicity > 0));
        let number = (!number.numerator.is_constant()).then(|| symbols::piece(&printer, &number, 1));
        let above: Vec<_> = number.into_iter().chain(above.iter().map(piece)).collect();
        if below.is_empty() {
            return printer.protect(printer.product(&scale, above.into_iter()));
        }
        let below: Vec<_> = below.iter().map(piece).collect();
        let [numerator, denominator] =
            [scale.numerator().clone(), scale.denominator().clone().into()].map(Rational::from);
        let is_bare = |constant: &Rational, pieces: &[crate::text::print::Piece]| {
            constant.is_one() && matches!(pieces, [only] if !only.is_variable && only.multiplicity == 1)
        };
        let is_tight =
            [!is_bare(&numerator, &above), denominator.is_one() && below.len() == 1 && !is_bare(&denominator, &below)];
        let texts = [printer.product(&numerator, above.into_iter()), printer.product(&denominator, below.into_iter())];
        printer.protect(quotient(texts, is_tight, format))
    }
}

/// Equal answers may come from different methods.
impl PartialEq for ExpressionFactorization {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant && self.factors == other.factors && self.modulus == other.modulus
    }
}

impl fmt::Display for ExpressionFactorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
