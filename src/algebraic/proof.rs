//! The proofs over a number field, under the names that they have in the manual.
//!
//! Nearly all are a [`Bound`] on the number of irreducible factors. Once as many factors multiply back, each is
//! irreducible.

use dashu_int::IBig;

use super::univariate;
use crate::complex::{AbsolutelyIrreducible, PossibleCounts};
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field};
use crate::lifting::adic::Lifting;
use crate::modular::{Ring, Word, primes};
use crate::poly::{Poly, extension};
use crate::proof::{Coefficients, Evidence, Factors, Irreducible};

/// So many primes may show that a number is no power. Each does so at least every other time, as a rule.
const WITNESSES: usize = 8;

/// A polynomial in normal form that a function of this module has proved irreducible over the field.
struct Proved(Poly);

impl Evidence<Field> for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

fn proved(field: &Field, g: Poly, context: &Context) -> Result<Factors<Field>> {
    Ok(Irreducible::new(Proved(field.normal(g, context)?)).into())
}

/// Divides in one variable, and only multiplies back in more.
impl Coefficients for Field {
    fn quotient(&self, f: &Poly, powers: &[(&Poly, u64)], context: &Context) -> Result<Option<Poly>> {
        let degree = |g: &Poly| u64::from(g.exponents(0)[0]);
        if f.arity() == 2 && powers.iter().map(|(g, power)| degree(g) * power).sum::<u64>() < degree(f) {
            return univariate::quotient(self, f, powers, context);
        }
        Ok(self.is_product(f, powers, context)?.then(|| Poly::constant(f.arity(), 1.into())))
    }
}

/// A primitive `f` with the proof that it is irreducible over the field too, if it is rational and the field is ℚ or
/// its polytope rules out conjugates. Otherwise `f` comes back.
pub(super) fn by_polytope(field: &Field, f: Irreducible) -> std::result::Result<Irreducible<Field>, Irreducible> {
    let holds = field::is_rational(&f) && (field.degree() == 1 || AbsolutelyIrreducible::by_polytope(&f).is_some());
    if holds { Ok(Irreducible::new(Proved(f.into_poly()))) } else { Err(f) }
}

/// A polynomial has at most `most` irreducible factors, each counted as often as it divides.
pub(super) struct Bound<'a> {
    f: &'a Poly,
    most: u64,
}

impl<'a> Bound<'a> {
    /// Faces and fibres: the polynomial, which is rational, stays irreducible over ℂ.
    pub fn by_faces_and_fibres(possible: PossibleCounts<'a>, context: &Context) -> Result<Option<Self>> {
        let f = possible.polynomial();
        Ok(AbsolutelyIrreducible::by_faces_and_fibres(possible, context)?.map(|_| Self { f, most: 1 }))
    }

    /// Degrees: `possible` says of each degree up to half that of `f` whether a factor may have it.
    pub fn by_degrees(f: &'a Poly, possible: &[bool]) -> Option<Self> {
        (!possible[1..].contains(&true)).then_some(Self { f, most: 1 })
    }

    /// The knapsack: every true factor of `f` is a product of factors of the `lifting`.
    pub fn by_lifting(f: &'a Poly, lifting: &Lifting) -> Self {
        Self { f, most: lifting.factors.len() as u64 }
    }

    /// The norm: these are the irreducible `factors` over ℚ of the norm of a shift of `f`, with their multiplicities.
    pub fn by_norm(f: &'a Poly, factors: &[(Vec<IBig>, u64)]) -> Self {
        Self { f, most: factors.iter().map(|(_, multiplicity)| multiplicity).sum() }
    }

    /// The exchange: `f` is squarefree, and shares a factor with at most these `suspects` among the irreducible factors
    /// of a multiple.
    pub fn by_exchange<T>(f: &'a Poly, suspects: &[T]) -> Self {
        Self { f, most: suspects.len() as u64 }
    }

    /// A count: one term of `f` outweighs the others and its fibre keeps both its ends, so that each factor of `f` has
    /// a fibre of positive degree.
    pub fn by_fibre(f: &'a Poly, fibre: &Factors<Field>) -> Self {
        Self { f, most: fibre.count() }
    }

    /// The polynomial itself in normal form, if the bound allows only one factor.
    pub fn whole(&self, field: &Field, context: &Context) -> Result<Option<Factors<Field>>> {
        (self.most == 1).then(|| proved(field, self.f.clone(), context)).transpose()
    }

    /// The factors in normal form, if the `divisors` and their quotient are as many as the bound allows.
    pub fn accept(
        &self,
        field: &Field,
        divisors: Vec<(Poly, u64)>,
        context: &Context,
    ) -> Result<Option<Factors<Field>>> {
        if divisors.iter().any(|(g, _)| field::is_number(g)) {
            return Ok(None);
        }
        let factors = Factors::by_division(field, self.f, divisors, &|g| proved(field, g, context), context)?;
        Ok(factors.filter(|factors| factors.count() == self.most))
    }
}

/// False only if the ratio of the first and last coefficients of `g` is proved to be no power with this prime
/// `exponent` in the field, and neither is its negative.
///
/// A power is one modulo each prime of degree one at which θ is a simple root, if the ratio is a unit there.
/// Where 2·`exponent` divides p − 1, −1 is a power and most residues are none.
pub(super) fn ends_may_have_power_ratio(field: &Field, g: &Poly, exponent: u64, context: &Context) -> Result<bool> {
    let first = field::leading(g);
    let last = extension::elements(g).last().map(|(_, element)| element).unwrap_or_default();
    let candidates = (1..1 << 26).map(|multiple| 2 * exponent * multiple + 1).filter(|&n| primes::is_prime(n));
    for prime in field.degree_one_primes(candidates.map(Word::new), context).take(WITNESSES) {
        let prime = prime?;
        let residues = &prime.residues;
        let character = |element| residues.pow(&prime.value(element), (residues.prime() - 1) / exponent);
        let [first, last] = [&first, &last].map(|end| character(end));
        if first != last && ![first, last, prime.value(&field.derivative)].contains(&0) {
            return Ok(false);
        }
    }
    Ok(true)
}
