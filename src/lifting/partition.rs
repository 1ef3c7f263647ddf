//! Recombination: which lifted factors belong together, by linear algebra on logarithmic derivatives.
//!
//! The answer is exact, so it also bounds the number of true factors. Cost: O(r·n²) for each random x.

use super::expansion::Expansion;
use crate::context::Context;
use crate::error::Result;
use crate::lattice::Echelon;
use crate::modular::dense::Dense;
use crate::modular::{Finite, Ring};

/// Linear conditions that the indicator vector of every true factor meets, among the lifted factors.
pub(crate) struct Conditions<R: Ring> {
    count: usize,
    system: Echelon<R>,
}

impl<R: Finite> Conditions<R> {
    pub fn new(count: usize) -> Self {
        Self { count, system: Echelon::new(count) }
    }

    /// Takes in that the sum of these `series`, one for each lifted factor, is zero over a true factor.
    pub fn add(&mut self, field: &R, series: &[Dense<R>], context: &Context) -> Result<()> {
        for k in 0..series[0].len() {
            context.check()?;
            self.system.add(field, series.iter().map(|series| series[k].clone()).collect());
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
            let rank = self.system.rank();
            let powers = field.powers(&field.draw(&mut random), degrees[0] + 1);
            let raised = powers.iter().zip(1..).map(|(power, i)| field.mul(power, &field.small(i)));
            let derivatives: Dense<R> = std::iter::once(R::Elem::default()).chain(raised).collect();
            let whole = whole(&powers);
            let mut conditions = vec![vec![R::Elem::default(); orders - degrees[1] - 1]; self.count];
            for (factor, conditions) in conditions.iter_mut().enumerate() {
                context.check()?;
                let series = |weights: &[R::Elem]| {
                    let mut series: Dense<R> = (0..orders).map(|k| field.dot(lifted(factor, k), weights)).collect();
                    series[0] = field.add(&series[0], &weights[lifted(factor, 0).len()]);
                    series
                };
                let Some(ratio) = series_quotient(field, &series(&derivatives), &series(&powers)) else {
                    return Ok(false);
                };
                field.convolve(&ratio, &whole, degrees[1] + 1, conditions);
            }
            self.add(field, &conditions, context)?;
            if self.system.rank() == rank || self.system.rank() + 1 == self.count {
                break;
            }
        }
        Ok(true)
    }

    /// The sets of the lifted factors that are equal in every solution, so that every true factor is a union of them.
    pub fn classes(&self, field: &R) -> Vec<Vec<usize>> {
        let free = self.system.free();
        let solutions: Vec<Dense<R>> = free.iter().map(|&factor| self.system.solution(field, factor)).collect();
        let mut classes: Vec<Vec<usize>> = free.into_iter().map(|factor| vec![factor]).collect();
        for factor in self.system.pivots() {
            let agrees = |other: usize| solutions.iter().all(|solution| solution[factor] == solution[other]);
            match classes.iter_mut().find(|class| agrees(class[0])) {
                Some(class) => class.push(factor),
                None => classes.push(vec![factor]),
            }
        }
        classes
    }
}

impl Expansion<'_> {
    /// Sets of the lifted factors such that every true factor, modulo the prime too, is a union of them.
    /// There are none unless they are a basis of the solutions: the orders lifted were then too few to tell.
    pub fn partition(&self, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        assert!(self.is_squarefree(), "only the factors of a squarefree fibre are counted");
        let mut conditions = Conditions::new(self.factors());
        let degrees = [self.rows().len() - 1, self.degree_in_y()];
        let lifted = |factor, order| self.coefficients(factor, order);
        if !conditions.add_logarithmic(self.field, lifted, |powers| self.whole(powers), degrees, self.len(), context)? {
            return Ok(None);
        }
        let classes = conditions.classes(self.field);
        Ok((classes.len() + conditions.system.rank() == self.factors()).then_some(classes))
    }
}

/// The series `f/g` to the length of both, if `g` is a unit.
fn series_quotient<R: Ring>(field: &R, f: &[R::Elem], g: &[R::Elem]) -> Option<Dense<R>> {
    let inverse = field.invert(g.first()?)?;
    let orders = f.len();
    // Built from the end, so that each step is a plain dot product.
    let mut quotient = vec![R::Elem::default(); orders];
    for k in 0..orders {
        let known = field.dot(&g[1..], &quotient[orders - k..]);
        quotient[orders - 1 - k] = field.mul(&field.sub(&f[k], &known), &inverse);
    }
    quotient.reverse();
    Some(quotient)
}
