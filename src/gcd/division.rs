//! Exact division in every domain.
//!
//! Over the integers it is that of [`Poly`], and modulo a prime a dense one is in one variable.
//!
//! Otherwise weights are chosen under which one term of the divisor outweighs the others, and the quotient is found one
//! weight at a time: that part of it is the heaviest part of the remainder over that term. So the pairs of terms are
//! multiplied in bulk, by the fast products over the integers.

use std::collections::BTreeMap;

use dashu_base::DivRem;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Ground;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Number};
use crate::finite::Prime;
use crate::interpolation::Direction;
use crate::modular::Ring;
use crate::poly::{Poly, extension};
use crate::{integer, limits, structure};

/// The bytes that a term of the remainder takes, besides its exponents and the digits of its coefficient.
const TERM_BYTES: usize = 96;
/// Modulo a prime, one dense division is quicker if the dividend's box has at most so many cells for each term…
const DENSE_CELLS: f64 = 32.0;
/// …and it keeps the deadline waiting no more than a moment if they have at most so many words.
const DENSE_WORDS: f64 = 500_000.0;

impl Ground<'_> {
    /// The same polynomial over this field, with each coefficient reduced. It may be zero.
    pub fn reduce(self, f: Poly, context: &Context) -> Result<Poly> {
        match self {
            Self::Numbers(field) if field.degree() == 1 => Ok(f),
            Self::Numbers(field) => field.reduce_terms(f, context),
            Self::Residues(prime) => Ok(prime.reduce(&f)),
        }
    }

    /// The quotient in normal form, if the division is exact. Both polynomials are in normal form, and no variable
    /// divides the `divisor`.
    pub fn quotient(self, f: &Poly, divisor: &Poly, context: &Context) -> Result<Option<Poly>> {
        if divisor.is_constant() {
            return Ok(Some(f.clone()));
        }
        if f == divisor {
            return Ok(Some(Poly::constant(f.arity(), IBig::ONE)));
        }
        // A rational divisor divides the coefficient of each power of θ.
        if matches!(self, Self::Numbers(field) if field.degree() == 1 || field::is_rational(divisor)) {
            return f.divide(divisor, context);
        }
        if let Self::Residues(prime) = self
            && let degrees = f.degrees()
            && fills_its_box(prime, f, &degrees)
        {
            return dense_quotient(prime, f, &degrees, divisor, context);
        }
        let Some(division) = Division::new(self, f, divisor, context)? else { return Ok(None) };
        division.run(f)?.map(|quotient| self.normal(quotient, context)).transpose()
    }
}

fn fills_its_box(prime: &Prime, f: &Poly, degrees: &[u32]) -> bool {
    let cells: f64 = degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
    let words = integer::bits(&prime.ring.0).next_power_of_two().div_ceil(64);
    cells <= DENSE_CELLS * f.len() as f64 && cells * words as f64 <= DENSE_WORDS
}

/// By Kronecker's substitution within the `degrees` of `f`. That is one to one there, so a quotient of the images is
/// the true one if its product with the divisor stays within them.
fn dense_quotient(prime: &Prime, f: &Poly, degrees: &[u32], divisor: &Poly, context: &Context) -> Result<Option<Poly>> {
    let Some(room) = room(degrees, divisor) else { return Ok(None) };
    let cell =
        |e: &[u32]| degrees.iter().zip(e).fold(0, |cell, (&degree, &e)| cell * (degree as usize + 1) + e as usize);
    let image = |g: &Poly| {
        let mut image = vec![IBig::ZERO; cell(g.exponents(0)) + 1];
        g.terms().for_each(|(exponents, c)| image[cell(exponents)] = c.clone());
        image
    };
    let Some(image) = prime.dense_quotient(image(f), &image(divisor), context)? else { return Ok(None) };
    let mut quotient = Poly::zero(f.arity());
    let mut exponents = vec![0; f.arity()];
    for (mut cell, c) in image.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        for (exponent, &degree) in exponents.iter_mut().zip(degrees).rev() {
            *exponent = (cell % (degree as usize + 1)).narrow();
            cell /= degree as usize + 1;
        }
        quotient.push(&exponents, c);
    }
    Ok((quotient.degrees() == room).then_some(quotient))
}

/// The degrees of a quotient, if the `divisor` is within the `degrees` of the dividend.
fn room(degrees: &[u32], divisor: &Poly) -> Option<Vec<u32>> {
    degrees.iter().zip(divisor.degrees()).map(|(all, own)| all.checked_sub(own)).collect()
}

struct Division<'a> {
    ground: Ground<'a>,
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
    fn new(ground: Ground<'a>, f: &Poly, divisor: &Poly, context: &'a Context) -> Result<Option<Self>> {
        let support = structure::support(divisor, ground.extension().is_some());
        let Some(degrees) = room(&f.degrees(), &support) else { return Ok(None) };
        let direction = Direction::choose(&support, &mut context.random(0), context)?;
        let top = direction.extent(&support, context)?.heaviest;
        let divisor = match ground {
            Ground::Residues(prime) => {
                let inverse = prime.ring.invert(&divisor.coefficients()[top]).unwrap_or(IBig::ONE);
                prime.reduce(&divisor.clone().scaled(&inverse))
            }
            Ground::Numbers(field) => {
                let element = extension::elements(divisor).nth(top).map(|(_, element)| element).unwrap_or_default();
                let inverse = field.invert(&Number::whole(element), context)?;
                field.primitive_multiple(divisor.clone(), inverse.numerator, context)?
            }
        };
        let heaviest = support.exponents(top).to_vec();
        let mut lead = IBig::ONE;
        let mut tail = Poly::with_capacity(f.arity(), divisor.len());
        for (exponents, coefficient) in divisor.terms() {
            match exponents.starts_with(&heaviest) {
                true => lead = coefficient.clone(),
                false => tail.push(exponents, coefficient.clone()),
            }
        }
        // By Gauss's lemma the quotient by a monic divisor has algebraic integers for coefficients. Their products with
        // μ′(θ) have no denominators, and so neither have those with the denominator of its inverse.
        let scale = match ground.extension() {
            Some(field) if !lead.is_one() => {
                &lead * field.invert(&Number::whole(field.derivative.clone()), context)?.denominator
            }
            _ => IBig::ONE,
        };
        Ok(Some(Self { ground, direction, heaviest, lead, tail, scale, degrees, context }))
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
            let top = self.ground.reduce(Poly::from_terms(f.arity(), exponents, coefficients), self.context)?;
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
