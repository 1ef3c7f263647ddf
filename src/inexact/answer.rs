//! Factors with decimal coefficients, and how they print.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::finish::digits::{Rounded, Terms};
use super::finish::gaussian::Exact;
use super::input::Input;
use crate::cast::Narrow;
use crate::poly::Spelling;
use crate::text::print::Printer;
use crate::{Decimal, ExpressionFactor, Format, Polynomial};

/// A constant times powers of polynomials with decimal coefficients, whose product is near a given polynomial.
///
/// The polynomials print as decimals. If a coefficient is complex, all have one more variable, the last, which stands
/// for the imaginary unit: `I`, or `sqrt(-1)` if that name is taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InexactFactorization {
    variables: Arc<[String]>,
    constant: Polynomial,
    factors: Vec<ExpressionFactor>,
    distance: Decimal,
}

impl InexactFactorization {
    pub(super) fn new(input: &Input, rounded: Rounded) -> Self {
        let (mut draft, distance) = rounded.into_parts();
        for (terms, _) in &mut draft.factors {
            terms.retain(|(_, c)| c.iter().any(|part| !part.is_zero()));
        }
        // As over the rationals: by degree, by length, and then by the terms, the higher monomial first.
        let degree = |terms: &Terms| terms.iter().map(|(e, _)| e.iter().sum::<u32>()).max();
        draft.factors.sort_by(|(g, _), (h, _)| {
            let mut orders = g.iter().zip(h).map(|((d, a), (e, b))| e.cmp(d).then_with(|| a.cmp(b)));
            let rest = || orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
            (degree(g), g.len()).cmp(&(degree(h), h.len())).then_with(rest)
        });
        // Rounding may have made two factors the same.
        draft.factors.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        let factors: Vec<(Exact, u32)> =
            draft.factors.iter().map(|(terms, power)| (draft.exact(terms), *power)).collect();
        let has_unit = !(draft.exact_constant().is_real() && factors.iter().all(|(g, _)| g.is_real()));
        let unit = if input.variables.iter().any(|name| name == "I") { "sqrt(-1)" } else { "I" };
        let names: Arc<[String]> = input.variables.iter().cloned().chain(has_unit.then(|| unit.to_owned())).collect();
        let places: Vec<usize> = input.used.iter().copied().chain(has_unit.then_some(input.variables.len())).collect();
        let write = |g: Exact| Polynomial {
            spelling: Spelling::Decimal { has_unit },
            ..Polynomial::new(names.clone(), g.numerator.embed(names.len(), &places), g.denominator)
        };
        let factor = |(g, power): (Exact, u32)| ExpressionFactor { polynomial: write(g), multiplicity: power.into() };
        let (constant, factors) = (write(draft.exact_constant()), factors.into_iter().map(factor).collect());
        Self { variables: input.variables.clone(), constant, factors, distance }
    }

    /// The variables of the input, in order, without the imaginary unit.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// A real or complex number; zero for the zero polynomial.
    pub fn constant(&self) -> &Polynomial {
        &self.constant
    }

    /// By total degree, by length, and then by their terms. Every multiplicity is positive.
    pub fn factors(&self) -> &[ExpressionFactor] {
        &self.factors
    }

    /// ‖input − product‖₂ / ‖input‖₂ over the coefficients, computed exactly and rounded up. It is at most the tolerance.
    pub fn distance(&self) -> &Decimal {
        &self.distance
    }

    /// The constant and the factors as one product, spelled so that it reads back.
    pub fn to_text(&self, format: Format) -> String {
        let printer = Printer::decimal(format, &self.constant);
        let factors = self.factors.iter().map(|factor| (&factor.polynomial, factor.multiplicity.narrow()));
        printer.protect(printer.decimal_product(&self.constant, factors))
    }
}

impl fmt::Display for InexactFactorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(Format::Plain))
    }
}
