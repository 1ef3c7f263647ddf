//! A small polynomial in several variables over a large field: the factors of its fibre are lifted modulo whole primes.
//!
//! The fibre's variable t stands for one variable, and powers of y for all the others, by Kronecker's substitution.
//! Hensel's lemma lifts the factors in powers of ε = y − 1. Each is scaled so that its heaviest term is that of the
//! polynomial, and then has its exponents within the polynomial's degrees. What comes out is a guess.
//! Cost for each prime: O(m·s²) products in the field, for a fibre of degree m and s powers of y.

use dashu_int::IBig;

use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::field::{Dense, Element, Field, Image, Integral, Residue, ResidueRing, translate};
use crate::interpolation::Setting;
use crate::lifting::{Lifter, consecutive};
use crate::modular::{Ring, dense};
use crate::poly::{Poly, extension};
use crate::recover;

/// Each attempt begins so many primes further on, so that none can mislead again and again.
const PRIMES_PER_ATTEMPT: usize = 16;

pub(super) struct Hensel<'a> {
    field: &'a Field,
    setting: Setting<'a>,
    degrees: Vec<u32>,
    /// The exponents of the heaviest term.
    heaviest: &'a [u32],
    /// The variable whose exponent follows from the power of t. It has no power of y.
    main: usize,
    /// The number of powers of y.
    span: usize,
}

/// A term that a factor may have.
struct Cell {
    exponents: Vec<u32>,
    /// Its place among the factor's terms in t and y, where the highest powers come first.
    place: usize,
}

impl<'a> Hensel<'a> {
    /// The lifting for this `setting`, unless sparse interpolation and the lattice of the field cost less.
    pub fn if_cheaper(field: &'a Field, setting: Setting<'a>) -> Option<Self> {
        let Setting { f, direction, .. } = setting;
        let degrees = f.degrees();
        let main = (0..f.arity()).filter(|&i| direction.weights[i] != 0).max_by_key(|&i| degrees[i])?;
        let others = (0..f.arity()).filter(|&i| i != main);
        let span = others.fold(1usize, |span, i| span.saturating_mul(degrees[i] as usize + 1));
        let products = cast::product([direction.width, span, span.saturating_add(direction.width)]);
        let is_cheaper = products <= cost::algebraic::lattice(field.degree() as f64);
        let heaviest = f.exponents(direction.heaviest(f));
        (Field::is_large(field.degree()) && is_cheaper).then_some(Self {
            field,
            setting,
            degrees,
            heaviest,
            main,
            span,
        })
    }

    /// A guess at the factor of `f` that has each of the `fibres`, with its multiplicity, unless one cannot be lifted.
    pub fn lift(
        &self,
        f: &Poly,
        fibres: &[(Dense, u64)],
        attempt: usize,
        context: &Context,
    ) -> Result<Option<Vec<(Poly, u64)>>> {
        let Setting { f: support, direction, .. } = self.setting;
        let coefficients: Vec<Element> = extension::elements(f).map(|(_, element)| element).collect();
        let integral = Integral::new(self.field, &coefficients, direction.heaviest(support), context)?;
        let cells: Vec<Vec<Cell>> = fibres.iter().map(|(fibre, _)| self.cells(fibre.len() - 1)).collect();
        let mut images = integral.images(context).skip(attempt * PRIMES_PER_ATTEMPT);
        let find = |image: &Image| self.coefficients(image, fibres, &cells, context);
        let Some(elements) = integral.recover(&mut images, recover::degree_sum(support), &find, context)? else {
            return Ok(None);
        };
        let mut elements = elements.into_iter();
        let mut guesses = Vec::new();
        for (cells, (_, multiplicity)) in cells.iter().zip(fibres) {
            let Some(g) = assemble(cells, &mut elements) else { return Ok(None) };
            guesses.push((self.field.normal(g, context)?, *multiplicity));
        }
        Ok(Some(guesses))
    }

    /// The power of y in a term.
    fn power_of_y(&self, exponents: &[u32]) -> usize {
        let others = (0..exponents.len()).filter(|&i| i != self.main);
        others.rev().fold(0, |power, i| power * (self.degrees[i] as usize + 1) + exponents[i] as usize)
    }

    /// How much lighter a term is than the heaviest.
    fn depth(&self, exponents: &[u32]) -> i64 {
        let form = self.setting.direction.form();
        form.at(self.heaviest) - form.at(exponents)
    }

    /// The terms within the degrees that a factor with a fibre of this `degree` may have.
    fn cells(&self, degree: usize) -> Vec<Cell> {
        let weight = self.setting.direction.weights[self.main];
        let mut cells = Vec::new();
        for power in 0..self.span {
            let mut exponents = vec![0; self.degrees.len()];
            let mut rest = power;
            for i in (0..exponents.len()).filter(|&i| i != self.main) {
                let base = self.degrees[i] as usize + 1;
                exponents[i] = (rest % base).narrow();
                rest /= base;
            }
            let without_main = self.depth(&exponents);
            for depth in 0..=degree {
                let excess = without_main - depth.narrow::<i64>();
                if excess % weight == 0 && (0..=self.degrees[self.main].into()).contains(&(excess / weight)) {
                    exponents[self.main] = (excess / weight).narrow();
                    cells.push(Cell { exponents: exponents.clone(), place: (depth + 1) * self.span - 1 - power });
                }
            }
        }
        cells
    }

    /// The value at the fibre's point of a monomial over the heaviest, unless that is no unit.
    fn ratio(&self, ring: &ResidueRing, exponents: &[u32]) -> Option<Residue> {
        let value = |exponents: &[u32]| {
            let powers = self.setting.point.iter().zip(exponents).map(|(&at, &e)| ring.pow(&ring.small(at), e.into()));
            powers.fold(ring.one(), |product, power| ring.mul(&product, &power))
        };
        Some(ring.mul(&value(exponents), &ring.invert(&value(self.heaviest))?))
    }

    /// The coefficients of the monic factors in all their `cells`, unless the prime or the fibre is unlucky.
    fn coefficients(
        &self,
        image: &Image,
        fibres: &[(Dense, u64)],
        cells: &[Vec<Cell>],
        context: &Context,
    ) -> Result<Option<Vec<Residue>>> {
        let ring = &image.ring;
        let power = |(fibre, multiplicity): &(Dense, u64)| {
            let monic = dense::monic(ring, &fibre.iter().map(|c| ring.residue(c)).collect::<Vec<_>>())?;
            Some(dense::power(ring, &monic, *multiplicity))
        };
        let Some(powers) = fibres.iter().map(power).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let width = powers.iter().map(|power| power.len() - 1).sum();
        let Some(orders) = self.orders(image, width, context)? else { return Ok(None) };
        let points = consecutive(ring, ring.prime.prime(), &powers, context);
        let Some(mut lifter) = Lifter::new(ring, &points, &powers, orders.len(), context)? else { return Ok(None) };
        for order in &orders[1..] {
            lifter.advance(order, context)?;
        }
        let mut coefficients = Vec::new();
        for (index, (cells, (fibre, multiplicity))) in cells.iter().zip(fibres).enumerate() {
            let Some(mut terms) = self.terms(ring, &lifter, index, context)? else { return Ok(None) };
            terms.truncate(fibre.len() * self.span);
            take_root(ring, &mut terms[self.span - 1 - self.power_of_y(self.heaviest)..], *multiplicity, context)?;
            for Cell { exponents, place } in cells {
                let Some(inverse) = self.ratio(ring, exponents).and_then(|ratio| ring.invert(&ratio)) else {
                    return Ok(None);
                };
                coefficients.push(ring.mul(&terms[*place], &inverse));
            }
        }
        Ok(Some(coefficients))
    }

    /// The polynomial in t at each power of ε, when the heaviest term is t to the `width`. There is one more than the
    /// factors need, which shows whether they end.
    fn orders(&self, image: &Image, width: usize, context: &Context) -> Result<Option<Vec<Vec<Residue>>>> {
        let ring = &image.ring;
        let mut orders = vec![vec![Residue::new(); width + 1]; self.span + 1];
        for ((exponents, _), c) in self.setting.f.terms().zip(&image.monic) {
            context.check()?;
            let Some(ratio) = self.ratio(ring, exponents) else { return Ok(None) };
            let value = ring.mul(c, &ratio);
            let power = self.power_of_y(exponents).narrow::<i64>() - self.power_of_y(self.heaviest).narrow::<i64>();
            let place = width - self.depth(exponents).narrow::<usize>();
            for (order, binomial) in orders.iter_mut().zip(binomials(ring, power)) {
                order[place] = ring.add(&order[place], &ring.mul(&value, &binomial));
            }
        }
        Ok(Some(orders))
    }

    /// The coefficients of one lifted factor in the places of a [`Cell`], if its series end.
    fn terms(
        &self,
        ring: &ResidueRing,
        lifter: &Lifter<ResidueRing>,
        factor: usize,
        context: &Context,
    ) -> Result<Option<Vec<Residue>>> {
        let top = self.power_of_y(self.heaviest);
        let lead: Vec<Residue> = binomials(ring, top.narrow()).take(top + 1).collect();
        let mut terms = vec![Residue::new(); self.span];
        terms[self.span - 1 - top] = ring.one();
        for power_of_t in (0..lifter.coefficients(factor, 0).len()).rev() {
            let order = |order| lifter.coefficients(factor, order)[power_of_t].clone();
            let mut row = vec![Residue::new(); self.span + 1];
            ring.convolve(&(0..=self.span).map(order).collect::<Vec<_>>(), &lead, 0, &mut row);
            if row.pop().is_some_and(|beyond| !beyond.is_empty()) {
                return Ok(None);
            }
            translate(ring, &mut row, &ring.small(-1), context)?;
            terms.extend(row.into_iter().rev());
        }
        Ok(Some(terms))
    }
}

/// The coefficients of (1 + ε) to this `power`, as far as the prime.
fn binomials(ring: &ResidueRing, power: i64) -> impl Iterator<Item = Residue> {
    (0..).scan(ring.one(), move |binomial, k| {
        let next = ring.mul(&ring.mul(binomial, &ring.small(power - k)), &ring.invert(&ring.small(k + 1))?);
        Some(std::mem::replace(binomial, next))
    })
}

/// Replaces a `series` that begins with 1 by its root g of this `order`, from order·series·g′ = series′·g.
fn take_root(ring: &ResidueRing, series: &mut [Residue], order: u64, context: &Context) -> Result<()> {
    if order == 1 {
        return Ok(());
    }
    let order: i64 = order.narrow();
    let power = series.to_vec();
    for k in 1..series.len() {
        context.check()?;
        let weight = |j: usize| ring.small((k - j).narrow::<i64>() - order * j.narrow::<i64>());
        let weighted: Vec<Residue> = (0..k).map(|j| ring.mul(&power[k - j], &weight(j))).collect();
        let share = ring.invert(&ring.small(order * k.narrow::<i64>())).unwrap_or_default();
        series[k] = ring.mul(&ring.dot(&weighted, series), &share);
    }
    Ok(())
}

/// The polynomial with the next `elements` in these `cells`, less its monomial factor, unless it is zero.
fn assemble(cells: &[Cell], elements: &mut impl Iterator<Item = Element>) -> Option<Poly> {
    let arity = cells.first()?.exponents.len();
    let mut exponents = Vec::new();
    let mut coefficients: Vec<IBig> = Vec::new();
    for (cell, element) in cells.iter().zip(elements) {
        for (c, power) in element.into_iter().zip(0..) {
            exponents.extend(cell.exponents.iter().chain([&power]));
            coefficients.push(c);
        }
    }
    let mut g = Some(Poly::from_terms(arity + 1, exponents, coefficients)).filter(|g| !g.is_zero())?;
    g.lower(&[&g.valuations()[..arity], &[0]].concat());
    Some(g)
}
