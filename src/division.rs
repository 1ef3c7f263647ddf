//! Exact division of sparse polynomials whose coefficients must be reduced: modulo a prime, or in a number field.
//!
//! Weights are chosen under which one term of the divisor outweighs the others, and the quotient is found one weight at
//! a time: that part of it is the heaviest part of the remainder over that term. So the pairs of terms are multiplied
//! in bulk, by the fast products over the integers.

use std::collections::BTreeMap;

use dashu_base::DivRem;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::interpolation::Direction;
use crate::poly::Poly;
use crate::{cast, limits};

/// The bytes that a term of the remainder takes, besides its exponents and the digits of its coefficient.
const TERM_BYTES: usize = 96;

/// What the division needs from a field of coefficients.
pub(crate) trait Scalars {
    /// The same polynomial with each coefficient reduced.
    fn reduce_terms(&self, f: Poly, context: &Context) -> Result<Poly>;

    /// A multiple of `f` whose coefficient with this `index` is an integer. Modulo a prime it is 1.
    fn with_integer_at(&self, f: &Poly, index: usize, context: &Context) -> Result<Poly>;

    /// An integer that clears the denominators of every exact quotient by a monic polynomial.
    fn denominator(&self, _: &Context) -> Result<IBig> {
        Ok(IBig::ONE)
    }
}

/// A constant multiple of the quotient of `f`, if the division is exact. The `divisor` is no constant, and `support` has
/// its monomials without a generator. Exponents in the millions may leave no weights within the limits.
pub(crate) fn by_weights(
    scalars: &dyn Scalars,
    f: &Poly,
    divisor: &Poly,
    support: &Poly,
    context: &Context,
) -> Result<Option<Poly>> {
    Division::new(scalars, f, [divisor, support], context)?.map_or(Ok(None), |division| division.run(f))
}

/// The degrees of a quotient, if the `divisor` is within the `degrees` of the dividend.
pub(crate) fn room(degrees: &[u32], divisor: &Poly) -> Option<Vec<u32>> {
    degrees.iter().zip(divisor.degrees()).map(|(all, own)| all.checked_sub(own)).collect()
}

struct Division<'a> {
    scalars: &'a dyn Scalars,
    direction: Direction,
    /// The heaviest term of a multiple of the divisor, which has an integer there, and the sum of its other terms.
    heaviest: Vec<u32>,
    lead: IBig,
    tail: Poly,
    /// What the dividend is multiplied by, so that the quotient has no denominators.
    scale: IBig,
    /// The degrees of the quotient, without a generator.
    degrees: Vec<u32>,
    context: &'a Context,
}

/// For each weight, the coefficients of the monomials that have it. They are not reduced.
#[derive(Default)]
struct Remainder {
    layers: BTreeMap<i64, FxHashMap<Vec<u32>, IBig>>,
    terms: usize,
}

impl<'a> Division<'a> {
    /// There is none if the divisor has a higher degree than `f`.
    fn new(
        scalars: &'a dyn Scalars,
        f: &Poly,
        [divisor, support]: [&Poly; 2],
        context: &'a Context,
    ) -> Result<Option<Self>> {
        let Some(degrees) = room(&f.degrees(), support) else { return Ok(None) };
        let direction = Direction::choose(support, &mut context.random(0), context)?;
        let extent = direction.extent(support, context)?;
        if extent.ties > 1 {
            return Err(Error::Limit("no term of a divisor outweighs the others".into()));
        }
        let heaviest = support.exponents(extent.heaviest).to_vec();
        let mut lead = IBig::ONE;
        let mut tail = Poly::with_capacity(f.arity(), divisor.len());
        for (exponents, coefficient) in scalars.with_integer_at(divisor, extent.heaviest, context)?.terms() {
            match exponents.starts_with(&heaviest) {
                true => lead = coefficient.clone(),
                false => tail.push(exponents, coefficient.clone()),
            }
        }
        let scale = if lead.is_one() { IBig::ONE } else { &lead * scalars.denominator(context)? };
        Ok(Some(Self { scalars, direction, heaviest, lead, tail, scale, degrees, context }))
    }

    /// A multiple of the quotient of `f`, if no remainder is left.
    fn run(&self, f: &Poly) -> Result<Option<Poly>> {
        let mut remainder = Remainder::default();
        self.subtract(&mut remainder, &f.clone().scaled(&-&self.scale))?;
        let mut parts = Vec::new();
        while let Some((_, layer)) = remainder.layers.pop_last() {
            self.context.check()?;
            let mut exponents = Vec::with_capacity(layer.len() * f.arity());
            let mut coefficients = Vec::with_capacity(layer.len());
            for (monomial, coefficient) in layer {
                exponents.extend(monomial);
                coefficients.push(coefficient);
            }
            let top = self.scalars.reduce_terms(Poly::from_terms(f.arity(), exponents, coefficients), self.context)?;
            if !top.is_zero() {
                let Some(part) = self.over_heaviest(&top) else { return Ok(None) };
                self.subtract(&mut remainder, &part.multiply(&self.tail, self.context)?)?;
                parts.push(part);
            }
        }
        Ok(Some(Poly::sum(f.arity(), parts)))
    }

    /// The quotient of `top` by the heaviest term, if it is exact and within the degrees of the whole quotient.
    fn over_heaviest(&self, top: &Poly) -> Option<Poly> {
        let mut part = Poly::with_capacity(top.arity(), top.len());
        let mut lowered = Vec::new();
        for (exponents, coefficient) in top.terms() {
            exponents.clone_into(&mut lowered);
            for ((exponent, &own), most) in lowered.iter_mut().zip(&self.heaviest).zip(&self.degrees) {
                *exponent = exponent.checked_sub(own).filter(|left| left <= most)?;
            }
            let (quotient, rest) = coefficient.div_rem(&self.lead);
            part.push(&lowered, rest.is_zero().then_some(quotient)?);
        }
        Some(part)
    }

    fn subtract(&self, remainder: &mut Remainder, f: &Poly) -> Result<()> {
        for (exponents, coefficient) in f.terms() {
            let layer = remainder.layers.entry(self.direction.form().at(exponents)).or_default();
            match layer.get_mut(exponents) {
                Some(sum) => *sum -= coefficient,
                None => {
                    layer.insert(exponents.to_vec(), -coefficient);
                    remainder.terms += 1;
                }
            }
        }
        let bytes_each = TERM_BYTES + 4 * f.arity() + f.height() / 8;
        limits::check_memory(cast::product([remainder.terms, bytes_each]), "a quotient")
    }
}
