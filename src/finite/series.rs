//! Hensel lifting in a plane: the factors at its base become power series in ε = y − base, and then polynomials in y.
//!
//! A true factor, once scaled, is a polynomial in ε, so its series ends. That is watched for at one random value of t.
//! What is found is a guess.

use super::plane::{Image, Plane, TRIES};
use crate::context::Random;
use crate::error::Result;
use crate::lifting::{Lifter, Shift};
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};
use crate::{cast, limits};

pub(super) struct Series<'a, R: Finite> {
    pub plane: &'a Plane<'a, R>,
    pub lifter: Lifter<'a, R>,
    /// For each order so far, the coefficient of that power of ε in the plane itself: a polynomial in t.
    pub expansion: Vec<Dense<R>>,
    /// For each l, the coefficient of the last of those powers in y^(l − lead).
    binomials: Dense<R>,
    /// The series of y^lead, which scales a coefficient.
    pub scale: Dense<R>,
    /// The same from the top down, so that one order of a product with it is a dot product.
    reversed_scale: Dense<R>,
    /// The powers of the random value of t.
    probe: Dense<R>,
    /// The series of each factor at that value.
    probed: Vec<Dense<R>>,
    /// For each of those, the last order that is not zero once it is scaled.
    ends: Vec<usize>,
}

/// The image of `factors` at the base that are known to be true, unless they turn out not to be.
pub(super) fn lift<R: Finite>(plane: &Plane<R>, factors: &[Dense<R>], random: &mut Random) -> Result<Option<Image<R>>> {
    let Some(mut series) = Series::new(plane, factors, random)? else { return Ok(None) };
    if series.advance_until_ended(0, plane.degree_in_y() + 2)? { series.image().map(Some) } else { Ok(None) }
}

impl<'a, R: Finite> Series<'a, R> {
    /// Starts from two or more monic `factors` at the base, unless they have a common root.
    pub fn new(plane: &'a Plane<'a, R>, factors: &[Dense<R>], random: &mut Random) -> Result<Option<Self>> {
        let field = plane.field;
        let Some(lifter) = start_lifter(plane, factors, random)? else { return Ok(None) };
        let scale = plane.series_of_power(plane.lead);
        let mut reversed_scale = scale.clone();
        reversed_scale.reverse();
        let probe = field.powers(&field.draw_unit(random), plane.degree_in_t() + 1);
        let mut probed = Vec::with_capacity(factors.len());
        for factor in factors {
            probed.push(vec![field.dot(factor, &probe)]);
        }
        let binomials = vec![R::Elem::default(); plane.degree_in_y() + 1];
        let ends = vec![0; factors.len()];
        let mut series =
            Self { plane, lifter, expansion: Vec::new(), binomials, scale, reversed_scale, probe, probed, ends };
        series.expand();
        Ok(Some(series))
    }

    /// Finds the next order of the plane itself, by Pascal's rule, which divides by no integer.
    fn expand(&mut self) {
        let Plane { field, columns, lead, base, .. } = self.plane;
        let previous = &self.binomials;
        let mut binomials = vec![field.small(self.expansion.is_empty().into()); previous.len()];
        for l in *lead + 1..binomials.len() {
            binomials[l] = field.add(&field.mul(&binomials[l - 1], &base.value), &previous[l - 1]);
        }
        for l in (0..*lead).rev() {
            binomials[l] = field.mul(&field.sub(&binomials[l + 1], &previous[l]), &base.inverse);
        }
        self.expansion.push(dots(*field, columns, &binomials));
        self.binomials = binomials;
    }

    /// Lifts until the factors seem to have ended, at order `least` or later. False if so many `orders` come first.
    pub fn advance_until_ended(&mut self, least: usize, orders: usize) -> Result<bool> {
        let Plane { field, columns, lead, context, .. } = self.plane;
        let bytes = cast::product([2, orders, columns.len(), size_of::<R::Elem>()]);
        limits::check_memory(bytes, "lifting to this order")?;
        for order in self.lifter.len()..orders {
            self.expand();
            self.lifter.advance(&self.expansion[order], context)?;
            let scale = &self.reversed_scale[lead.saturating_sub(order)..];
            for (factor, probed) in self.probed.iter_mut().enumerate() {
                probed.push(field.dot(self.lifter.coefficients(factor, order), &self.probe));
                if !field.is_zero(&field.dot(&probed[order.saturating_sub(*lead)..], scale)) {
                    self.ends[factor] = order;
                }
            }
            if order >= least && have_ended(&self.ends, order, *lead, self.binomials.len() - 1) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The degree in t of one factor.
    pub fn degree(&self, factor: usize) -> usize {
        self.lifter.coefficients(factor, 0).len()
    }

    /// The first `orders` of the coefficient of t^`power` in one factor.
    pub fn coefficient(&self, factor: usize, power: usize, orders: usize) -> Dense<R> {
        (0..orders).map(|order| self.lifter.coefficients(factor, order)[power].clone()).collect()
    }

    /// The factors, which have ended, as polynomials in y.
    pub fn image(&self) -> Result<Image<R>> {
        let Plane { field, context, .. } = self.plane;
        let mut image = Vec::with_capacity(self.ends.len());
        for (factor, &end) in self.ends.iter().enumerate() {
            let mut coefficients = Vec::with_capacity(self.degree(factor));
            for power in 0..self.degree(factor) {
                context.check()?;
                let mut scaled = vec![R::Elem::default(); end + 1];
                field.convolve(&self.scale, &self.coefficient(factor, power, end + 1), 0, &mut scaled);
                coefficients.push(dense::trimmed(scaled));
            }
            image.push(coefficients);
        }
        self.shift_back(&mut image)?;
        Ok(image)
    }

    /// Turns polynomials in ε into polynomials in y, by Taylor's shift.
    fn shift_back(&self, image: &mut Image<R>) -> Result<()> {
        let Plane { field, context, .. } = *self.plane;
        let length = self.ends.iter().max().map_or(0, |end| end + 1);
        let mut shift = Shift::new(field, field.neg(&self.plane.base.value), length);
        for order in 0..length {
            context.check()?;
            for coefficient in image.iter_mut().flatten().filter(|coefficient| coefficient.len() > order) {
                coefficient[order] = shift.apply(field, coefficient);
            }
            shift.advance(field);
        }
        Ok(())
    }
}

/// A lifter at the powers of a random element, since a small characteristic has too few consecutive integers.
fn start_lifter<'a, R: Finite>(
    plane: &Plane<'a, R>,
    factors: &[Dense<R>],
    random: &mut Random,
) -> Result<Option<Lifter<'a, R>>> {
    let field = plane.field;
    let likely_orders = plane.degree_in_y().min(plane.lead + 16);
    for _ in 0..TRIES {
        let points = field.powers(&field.draw_unit(random), plane.degree_in_t() + 1).split_off(1);
        if let Some(lifter) = Lifter::new(field, &points, factors, likely_orders, plane.context)? {
            return Ok(Some(lifter));
        }
    }
    Ok(None)
}

/// Whether each scaled factor had ended before this `order`, with degrees in y that add up to that of the plane.
fn have_ended(ends: &[usize], order: usize, lead: usize, degree_in_y: usize) -> bool {
    ends.iter().all(|end| (lead..order).contains(end))
        && ends.iter().map(|end| end - lead).sum::<usize>() == degree_in_y - lead
}

/// The dot product of each of the `rows` with one vector.
pub(super) fn dots<R: Finite>(field: &R, rows: &[Dense<R>], vector: &[R::Elem]) -> Dense<R> {
    rows.iter().map(|row| field.dot(row, vector)).collect()
}
