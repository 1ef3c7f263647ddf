//! Recombination: which lifted factors belong together, by linear algebra on logarithmic derivatives.
//!
//! The answer is exact, so it also bounds the number of true factors. Cost: O(r·n²) for each random x.

use super::Expansion;
use crate::context::Context;
use crate::error::Result;
use crate::modular::dense::Dense;
use crate::modular::{Finite, Ring};

/// Linear conditions that the indicator vector of every true factor meets, among the lifted factors.
pub(crate) struct Conditions<R: Ring> {
    count: usize,
    /// In reduced echelon form, each row with its pivot column.
    pivots: Vec<(usize, Dense<R>)>,
}

impl<R: Finite> Conditions<R> {
    pub fn new(count: usize) -> Self {
        Self { count, pivots: Vec::new() }
    }

    /// Takes in that the sum of these `series`, one for each lifted factor, is zero over a true factor.
    pub fn add(&mut self, field: &R, series: &[Dense<R>], context: &Context) -> Result<()> {
        let clear =
            |row: &mut [R::Elem], column: usize, by: &[R::Elem]| field.add_multiple(row, &field.neg(&row[column]), by);
        for k in 0..series[0].len() {
            context.check()?;
            let mut row: Dense<R> = series.iter().map(|series| series[k].clone()).collect();
            self.pivots.iter().for_each(|(column, pivot)| clear(&mut row, *column, pivot));
            if let Some(column) = row.iter().position(|c| !field.is_zero(c))
                && let Some(inverse) = field.invert(&row[column])
            {
                row.iter_mut().for_each(|c| *c = field.mul(c, &inverse));
                self.pivots.iter_mut().for_each(|(_, pivot)| clear(pivot, column, &row));
                self.pivots.push((column, row));
            }
        }
        Ok(())
    }

    /// For a true factor g of f, f·(∂g/∂x)/g is a polynomial of no higher degree in y than f. So the higher
    /// `orders` of that sum over the lifted factors, at any x, are conditions. False if a random x was a root.
    ///
    /// `lifted` gives a monic factor's other coefficients at one order, and `whole` the series of f from the powers
    /// of x. The `degrees` of f are in x and y.
    pub fn add_logarithmic<'a>(
        &mut self,
        field: &'a R,
        lifted: impl Fn(usize, usize) -> &'a [R::Elem],
        whole: impl Fn(&[R::Elem]) -> Dense<R>,
        degrees: [usize; 2],
        orders: usize,
        context: &Context,
    ) -> Result<bool> {
        let mut random = context.random(orders as u64);
        // A random x that adds no condition shows that no other would.
        for _ in 0..self.count {
            let (before, powers) = (self.pivots.len(), field.powers(&field.draw(&mut random), degrees[0] + 1));
            let raised = powers.iter().zip(1..).map(|(power, i)| field.mul(power, &field.small(i)));
            let slopes: Dense<R> = std::iter::once(R::Elem::default()).chain(raised).collect();
            let whole = whole(&powers);
            let mut conditions = vec![vec![R::Elem::default(); orders - degrees[1] - 1]; self.count];
            for (factor, conditions) in conditions.iter_mut().enumerate() {
                context.check()?;
                let series = |weights: &[R::Elem]| {
                    let mut series: Dense<R> = (0..orders).map(|k| field.dot(lifted(factor, k), weights)).collect();
                    series[0] = field.add(&series[0], &weights[lifted(factor, 0).len()]);
                    series
                };
                let Some(ratio) = series_quotient(field, &series(&slopes), &series(&powers)) else { return Ok(false) };
                field.convolve(&ratio, &whole, degrees[1] + 1, conditions);
            }
            self.add(field, &conditions, context)?;
            if self.pivots.len() == before || self.pivots.len() + 1 == self.count {
                break;
            }
        }
        Ok(true)
    }

    /// The sets of the lifted factors that are equal in every solution, so that every true factor is a union of them.
    pub fn classes(&self, field: &R) -> Vec<Vec<usize>> {
        let free: Vec<usize> = (0..self.count).filter(|&i| self.pivots.iter().all(|pivot| pivot.0 != i)).collect();
        let unit = |i: usize| free.iter().map(|&j| field.small(-i64::from(i == j))).collect();
        let mut classes: Vec<(Dense<R>, Vec<usize>)> = free.iter().map(|&i| (unit(i), vec![i])).collect();
        for (pivot, row) in &self.pivots {
            let entries: Dense<R> = free.iter().map(|&i| row[i].clone()).collect();
            match classes.iter_mut().find(|class| class.0 == entries) {
                Some(class) => class.1.push(*pivot),
                None => classes.push((entries, vec![*pivot])),
            }
        }
        classes.into_iter().map(|class| class.1).collect()
    }
}

impl Expansion<'_> {
    /// Sets of the lifted factors such that every true factor, modulo the prime too, is a union of them.
    /// There are none unless they are a basis of the solutions: the orders lifted were then too few to tell.
    pub fn partition(&self, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        assert!(self.is_squarefree(), "only the factors of a squarefree fibre are counted");
        let (mut conditions, degrees) = (Conditions::new(self.factors()), [self.rows().len() - 1, self.degree_in_y()]);
        let lifted = |factor, order| self.coefficients(factor, order);
        if !conditions.add_logarithmic(self.field, lifted, |powers| self.whole(powers), degrees, self.len(), context)? {
            return Ok(None);
        }
        let classes = conditions.classes(self.field);
        Ok((classes.len() + conditions.pivots.len() == self.factors()).then_some(classes))
    }
}

/// The series `f/g` to the length of both, if `g` is a unit.
fn series_quotient<R: Ring>(field: &R, f: &[R::Elem], g: &[R::Elem]) -> Option<Dense<R>> {
    let (inverse, orders) = (field.invert(g.first()?)?, f.len());
    // Built from the end, so that each step is a plain dot product.
    let mut quotient = vec![R::Elem::default(); orders];
    for k in 0..orders {
        let known = field.dot(&g[1..], &quotient[orders - k..]);
        quotient[orders - 1 - k] = field.mul(&field.sub(&f[k], &known), &inverse);
    }
    quotient.reverse();
    Some(quotient)
}
