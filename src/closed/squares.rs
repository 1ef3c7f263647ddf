//! Numbers that come by square roots alone.
//!
//! The Galois group of such a number α is a 2-group, so its field has an automorphism σ of order two. Then α is the sum
//! of (α + σα)/2 and (α − σα)/2, and the square of each has a lower degree. With all of a set of commuting σ, it falls
//! into as many parts as it can, which is why √2 + √3 does not come out as √(5 + 2√6).
//!
//! The parts add up to α exactly in its field, and their squares are exact too. So nothing rests on the automorphisms.
//! Cost: that of factoring the polynomial over its own field, which gives them.

use std::collections::BTreeSet;
use std::rc::Rc;

use dashu_int::IBig;

use super::form::{Form, fraction};
use super::{Algebraic, Catalogue};
use crate::approx::Point;
use crate::context::Context;
use crate::error::Result;
use crate::field::{self, Field, Number};
use crate::isolation::{Embeddings, Side, nonzero_value};
use crate::modular::{dense, factor, primes};
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::structure::integral_root;
use crate::{Rational, algebraic, integer, limits};

/// The primes that may show an element of the Galois group whose order is no power of two.
const WITNESSES: usize = 8;
/// The most sets of commuting automorphisms that are compared.
const CHOICES: usize = 6;

/// The field of a root α, whose generator θ is an integral multiple of it.
struct Home<'a> {
    field: Field,
    /// θ at each root.
    generators: Vec<Algebraic>,
    catalogue: &'a Catalogue<'a>,
}

/// An automorphism of order two.
struct Involution {
    /// The image of θ.
    image: Number,
    /// The index of that image, at each value of θ.
    permutation: Vec<usize>,
}

/// One of the parts that add up to θ.
struct Part {
    number: Number,
    square: Number,
    /// The square as a root of its own polynomial, at each value of θ. There are none if it is rational.
    squares: Vec<Algebraic>,
}

/// The forms of all the roots, if they come by square roots alone.
pub(super) fn forms(roots: &Rc<Embeddings>, catalogue: &Catalogue) -> Result<Option<Vec<Form>>> {
    let context = catalogue.context;
    let degree = roots.count();
    if !degree.is_power_of_two() || degree > limits::FIELD_DEGREE || has_odd_cycle(&roots.polynomial, context)? {
        return Ok(None);
    }
    let (monic, divisor) = integral_root(roots.polynomial.clone(), context)?;
    let multiple = Rational::from_parts_signed(roots.polynomial[degree].clone(), divisor);
    let of_generator = catalogue.roots(&monic)?;
    let generator_in_root = Number::whole(vec![IBig::ZERO, IBig::ONE]).scaled(&multiple);
    let generator = |index: usize| {
        let root = Algebraic { roots: roots.clone(), index };
        let index = of_generator.locate(&|error| root.value_of(&generator_in_root, error, context))?;
        Ok(Algebraic { roots: of_generator.clone(), index })
    };
    let generators = (0..degree).map(generator).collect::<Result<_>>()?;
    let home = Home { field: Field::new(monic), generators, catalogue };
    let Some(parts) = home.simplest_parts()? else { return Ok(None) };
    let mut forms = vec![Form::default(); degree];
    let share = Rational::ONE / multiple;
    for (place, part) in parts.iter().enumerate() {
        // The first part is fixed by every automorphism, so it has a lower degree itself.
        let own = if place == 0 { home.forms_of(&part.number)? } else { home.square_roots(part)? };
        let Some(own) = own else { return Ok(None) };
        forms.iter_mut().zip(own).for_each(|(sum, form)| sum.add(&form, &share));
    }
    Ok(Some(forms))
}

/// Whether, modulo one of a few primes, `f` has a simple factor whose degree is no power of two.
fn has_odd_cycle(f: &[IBig], context: &Context) -> Result<bool> {
    for prime in primes::fields().take(WITNESSES) {
        if let Some(image) = dense::monic_image(&prime, f)
            && dense::is_squarefree(&prime, &image, context)?
            && factor::distinct_degrees(&prime, &image, context)?
                .parts
                .iter()
                .any(|part| !part.degree.is_power_of_two())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Home<'_> {
    /// The parts whose squares are simplest, for any of a few sets of automorphisms. None unless all have lower degrees.
    fn simplest_parts(&self) -> Result<Option<Vec<Part>>> {
        let involutions = self.involutions()?;
        let mut orbits = BTreeSet::new();
        let mut best: Option<([usize; 2], Vec<Part>)> = None;
        for first in 0..involutions.len() {
            let (chosen, orbit) = commuting(involutions[first..].iter().chain(&involutions[..first]));
            if orbits.len() == CHOICES || !orbits.insert(orbit) {
                continue;
            }
            let parts = self.parts(&chosen)?;
            let minimals = || parts.iter().filter_map(|part| Some(&part.squares.first()?.roots.polynomial));
            let cost = [minimals().map(Vec::len).sum(), minimals().map(|f| integer::height(f)).sum()];
            let is_lower = minimals().all(|f| f.len() < self.field.polynomial.len());
            if is_lower && best.as_ref().is_none_or(|(least, _)| cost < *least) {
                best = Some((cost, parts));
            }
        }
        Ok(best.map(|(_, parts)| parts))
    }

    /// They come from the linear factors of the field's polynomial over the field itself.
    fn involutions(&self) -> Result<Vec<Involution>> {
        let context = self.catalogue.context;
        let roots = &self.generators[0].roots;
        let polynomial = Poly::from_dense(2, 0, self.field.polynomial.clone());
        let mut involutions = Vec::new();
        for (factor, _) in algebraic::factors(&self.field, polynomial, context)? {
            let [constant, lead] = &field::to_dense(&factor)?[..] else { continue };
            let image = Number::new(constant.clone(), -&lead[0]);
            let moved = |index: usize| {
                roots.locate(&|error| Algebraic { roots: roots.clone(), index }.value_of(&image, error, context))
            };
            let partner = moved(0)?;
            if partner != 0 && moved(partner)? == 0 {
                let permutation = (0..roots.count()).map(moved).collect::<Result<_>>()?;
                involutions.push(Involution { image, permutation });
            }
        }
        involutions.arrange_by_key(|involution| involution.permutation[0]);
        Ok(involutions)
    }

    /// θ as a sum of parts that each of the `involutions` keeps or negates. They all keep the first, which may be zero.
    fn parts(&self, involutions: &[&Involution]) -> Result<Vec<Part>> {
        let mut numbers = vec![self.field.generator()];
        for involution in involutions {
            let mut powers = vec![Number::one()];
            for k in 1..self.field.degree() {
                self.catalogue.context.check()?;
                powers.push(self.field.multiply(&powers[k - 1], &involution.image));
            }
            let mut halves = Vec::new();
            for number in numbers {
                self.catalogue.context.check()?;
                let over = |c: &IBig| Rational::from_parts_signed(c.clone(), number.denominator.clone());
                let image: Number = powers.iter().zip(&number.numerator).map(|(power, c)| power.scaled(&over(c))).sum();
                for half in [number.plus(&image), number.minus(&image)] {
                    halves.extend((halves.is_empty() || !half.is_zero()).then(|| half.scaled(&fraction(1, 2))));
                }
            }
            numbers = halves;
        }
        let part = |number: Number| {
            let square = self.field.multiply(&number, &number);
            let squares = match square.to_rational() {
                Some(_) => Vec::new(),
                None => self.catalogue.identify(&self.field, &square, &self.generators)?,
            };
            Ok(Part { number, square, squares })
        };
        numbers.into_iter().map(part).collect()
    }

    /// The forms of a number of a lower degree than the field's, at each root.
    fn forms_of(&self, number: &Number) -> Result<Option<Vec<Form>>> {
        if let Some(rational) = number.to_rational() {
            return Ok(Some(vec![Form::rational(rational); self.generators.len()]));
        }
        let identified = self.catalogue.identify(&self.field, number, &self.generators)?;
        identified.iter().map(|own| self.catalogue.form(own)).collect()
    }

    /// The forms of a part at each root: the principal root of its square, or the negative of that.
    fn square_roots(&self, part: &Part) -> Result<Option<Vec<Form>>> {
        let mut forms = Vec::new();
        for (root, generator) in self.generators.iter().enumerate() {
            let (square, side) = match part.square.to_rational() {
                Some(rational) => (Form::rational(rational.clone()), Side::of_rational(&rational)),
                None => match self.catalogue.form(&part.squares[root])? {
                    Some(form) => (self.catalogue.as_radicand(&form)?, part.squares[root].side()),
                    None => return Ok(None),
                },
            };
            // A principal square root has a positive real part, or else a positive imaginary one.
            let deciding_part = |error: i64| {
                let z = generator.value_of(&part.number, error, self.catalogue.context)?;
                let re = if side == Side::Negative { z.im } else { z.re };
                Ok(Point { re, im: IBig::ZERO, exponent: z.exponent })
            };
            let sign = nonzero_value(&deciding_part, 1)?.re.signum();
            forms.push(square.root(2, side).scaled(&sign.into()));
        }
        Ok(Some(forms))
    }
}

/// Independent ones among the `candidates` that commute, taken greedily, and where their products move the first root.
fn commuting<'a>(candidates: impl Iterator<Item = &'a Involution>) -> (Vec<&'a Involution>, BTreeSet<usize>) {
    let mut chosen: Vec<&Involution> = Vec::new();
    let mut orbit = BTreeSet::from([0]);
    for candidate in candidates {
        // An automorphism is known by where it moves one root.
        let moves = &candidate.permutation;
        let commutes = |other: &&Involution| moves[other.permutation[0]] == other.permutation[moves[0]];
        if !orbit.contains(&moves[0]) && chosen.iter().all(commutes) {
            orbit = orbit.iter().flat_map(|&root| [root, moves[root]]).collect();
            chosen.push(candidate);
        }
    }
    (chosen, orbit)
}
