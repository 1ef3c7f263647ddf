//! The values of a [laid out](Layout) polynomial in a working field: at a point, and on the planes through it.

use super::layout::Layout;
use super::plane::{Plane, Unit};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};

/// What the steps of one attempt share.
pub(super) struct Work<'a, R> {
    pub layout: &'a Layout<'a>,
    pub field: &'a R,
    /// The number of attempts before this one.
    pub round: usize,
    pub random: Random,
    pub context: &'a Context,
}

pub(super) struct Point<R: Finite> {
    /// One for each axis.
    pub coordinates: Vec<Unit<R>>,
    /// The value of each term there, over that of the leading term.
    pub terms: Dense<R>,
}

impl<'a, R: Finite> Work<'a, R> {
    /// Random coordinates for the first `count` axes.
    pub fn draw(&mut self, count: usize) -> Vec<Unit<R>> {
        let mut coordinates = Vec::with_capacity(count);
        for _ in 0..count {
            coordinates.push(Unit::new(self.field, self.field.draw_unit(&mut self.random)));
        }
        coordinates
    }

    pub fn point(&self, coordinates: Vec<Unit<R>>) -> Result<Point<R>> {
        let coefficients = dense::reduce(self.field, self.layout.f.coefficients());
        let scale = self.field.invert(&coefficients[self.layout.leading_term]).unwrap_or_default();
        let mut terms = dense::scale(self.field, &coefficients, &scale);
        self.substitute_all(&mut terms, &coordinates)?;
        Ok(Point { coordinates, terms })
    }

    /// For each exponent on an `axis`, the power of `at` by its excess over that of the leading term.
    pub fn powers(&self, axis: usize, at: &Unit<R>) -> Dense<R> {
        let axis = &self.layout.axes[axis];
        let powers = self.field.powers(&at.value, axis.degree as usize + 1);
        dense::scale(self.field, &powers, &self.field.pow(&at.inverse, axis.lead.into()))
    }

    /// Multiplies the values of the `terms` by those of their monomials on the first axes.
    pub fn substitute_all(&self, terms: &mut [R::Elem], coordinates: &[Unit<R>]) -> Result<()> {
        for (axis, at) in coordinates.iter().enumerate() {
            self.context.check()?;
            self.substitute(terms, axis, at);
        }
        Ok(())
    }

    /// The same on one axis. The inverse of a coordinate takes it out again.
    pub fn substitute(&self, terms: &mut [R::Elem], axis: usize, at: &Unit<R>) {
        let powers = self.powers(axis, at);
        for (term, exponent) in terms.iter_mut().zip(self.layout.exponents_on(axis)) {
            *term = self.field.mul(term, &powers[exponent]);
        }
    }

    /// The monic polynomial in t at a point.
    pub fn fibre(&self, point: &Point<R>) -> Dense<R> {
        let mut fibre = vec![R::Elem::default(); self.layout.degree + 1];
        for (term, &height) in point.terms.iter().zip(&self.layout.heights) {
            fibre[height] = self.field.add(&fibre[height], term);
        }
        fibre
    }

    /// The plane through a point along an axis.
    pub fn plane_through(&self, point: &'a Point<R>, axis: usize) -> Plane<'a, R> {
        let mut terms = point.terms.clone();
        self.substitute(&mut terms, axis, &point.coordinates[axis].inverted());
        self.plane(&terms, axis, &point.coordinates[axis])
    }

    /// The plane along an axis, from the values of the `terms` on the others. Its factors are known at `base`.
    pub fn plane(&self, terms: &[R::Elem], axis: usize, base: &'a Unit<R>) -> Plane<'a, R> {
        let Self { layout, field, context, .. } = *self;
        let mut columns = vec![Vec::new(); layout.degree + 1];
        for ((term, &height), exponent) in terms.iter().zip(&layout.heights).zip(layout.exponents_on(axis)) {
            let column = &mut columns[height];
            if column.len() <= exponent {
                column.resize(exponent + 1, R::Elem::default());
            }
            column[exponent] = field.add(&column[exponent], term);
        }
        columns.iter_mut().for_each(dense::trim);
        Plane { field, columns, lead: layout.axes[axis].lead as usize, base, context }
    }
}
