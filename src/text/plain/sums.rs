//! The terms of a plain text that have no bracket, and no name in a divisor. Each sum's become one polynomial, once all
//! the names are known.

use dashu_base::Gcd;
use dashu_int::IBig;

use crate::poly::Poly;
use crate::table::zeros;
use crate::text::formula::Monomial;
use crate::text::fraction::Fraction;
use crate::text::order;
use crate::{Rational, cast, integer, limits};

/// A wider common denominator is left to the general reader, which watches the deadline and the memory.
const DENOMINATOR_BITS: usize = 1 << 10;

/// A number times powers of names.
pub(super) struct Term {
    pub coefficient: Fraction,
    /// How many powers it has.
    pub powers: usize,
}

#[derive(Default)]
pub(super) struct Terms {
    pub terms: Vec<Term>,
    /// The powers of one term after those of another: a place among the names, and an exponent.
    pub powers: Vec<(usize, u32)>,
}

impl Terms {
    /// The sums of these `lengths`, which follow each other. The names have these `places` among `arity` variables.
    pub fn into_sums(
        self,
        lengths: impl Iterator<Item = usize>,
        places: &[usize],
        arity: usize,
    ) -> impl Iterator<Item = Option<Monomial>> {
        let fits = cast::product([self.terms.len(), 8 * arity + DENOMINATOR_BITS / 8]) <= limits::MEMORY as f64;
        let mut terms = self.terms.into_iter();
        let mut powers = self.powers.into_iter();
        lengths.map(move |length| {
            let denominator = common_denominator(&terms.as_slice()[..length]).filter(|_| fits)?;
            let mut exponents: Vec<u32> = zeros(length * arity);
            let mut numerators = Vec::with_capacity(length);
            for (row, Term { coefficient, powers: count }) in exponents.chunks_exact_mut(arity).zip(terms.by_ref()) {
                for (name, exponent) in powers.by_ref().take(count) {
                    let own = &mut row[places[name]];
                    *own = own.checked_add(exponent).filter(|&sum| sum <= limits::EXPONENT)?;
                }
                numerators.push(match coefficient.denominator == denominator {
                    true => coefficient.numerator,
                    false => coefficient.numerator * (&denominator / coefficient.denominator),
                });
            }
            Some(monomial(order::sum(arity, exponents, numerators), denominator))
        })
    }
}

fn common_denominator(terms: &[Term]) -> Option<IBig> {
    let mut common = IBig::ONE;
    for own in terms.iter().map(|term| &term.coefficient.denominator).filter(|own| !own.is_one()) {
        if !(&common % own).is_zero() {
            common *= own / (&common).gcd(own);
            (integer::bits(&common) <= DENOMINATOR_BITS).then_some(())?;
        }
    }
    Some(common)
}

/// A polynomial over a positive integer.
pub(super) fn monomial(f: Poly, denominator: IBig) -> Monomial {
    if f.is_constant() {
        let constant = Rational::from_parts_signed(f.coefficients().first().cloned().unwrap_or_default(), denominator);
        return Monomial { constant, pieces: Vec::new(), nodes: Vec::new() };
    }
    let constant = if denominator.is_one() { Rational::ONE } else { Rational::ONE / denominator };
    Monomial { constant, pieces: vec![(f, 1)], nodes: Vec::new() }
}
