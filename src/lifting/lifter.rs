//! Hensel lifting of a factorization of F(x, 0) to one of F(x, ε), one power of ε at a time.
//!
//! F is monic of degree m in x. The factors are multiplied at m values of x, where each product is one dot
//! product of series, and one m × m matrix, made once, turns the error at those values into the corrections.
//! This is the cubic method of Monagan and Paluck. Cost of order k with r factors: O(m² + r·m·k).

use super::points::{Points, tails};
use super::series::{CHECK_INTERVAL, widen};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Ring;
use crate::modular::dense::Dense;
use crate::{cast, limits};

pub(crate) struct Lifter<'a, R: Ring> {
    ring: &'a R,
    /// Empty but for its starts if there is only one factor.
    points: Points<R>,
    /// For each point and each factor but the first: the product of those before it, lowest order first, and
    /// the factor itself, lowest order last. Each has `capacity` cells.
    series: Vec<R::Elem>,
    capacity: usize,
    /// For each order, the coefficients of all the factors, without their leading ones.
    orders: Vec<Dense<R>>,
}

impl<'a, R: Ring> Lifter<'a, R> {
    /// Starts from monic factors and m `points`, unless [`Points::new`] fails. `capacity` is a guess at the orders.
    pub fn new(
        ring: &'a R,
        points: &[R::Elem],
        factors: &[Dense<R>],
        capacity: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let orders = vec![tails(factors)];
        if factors.len() == 1 {
            return Ok(Some(Self { ring, points: Points::none(factors), series: Vec::new(), capacity: 0, orders }));
        }
        let degree = points.len();
        let Some(points) = Points::new(ring, points, factors, degree + 1, context)? else { return Ok(None) };
        let capacity = capacity.max(2);
        let mut series = Vec::new();
        widen(&mut series, degree * (factors.len() - 1), capacity)?;
        for (point, links) in series.chunks_exact_mut(2 * capacity * (factors.len() - 1)).enumerate() {
            let mut product = points.values[point].clone();
            for (values, link) in points.values.chunks(degree).skip(1).zip(links.chunks_exact_mut(2 * capacity)) {
                link[2 * capacity - 1] = values[point].clone();
                link[0] = product;
                product = ring.mul(&link[0], &values[point]);
            }
        }
        Ok(Some(Self { ring, points, series, capacity, orders }))
    }

    /// Fails unless the matrix for this `degree` fits, so that a caller can know before it prepares a lifting.
    pub fn check_memory(degree: usize) -> Result<()> {
        limits::check_memory(cast::product([2, degree, degree, size_of::<R::Elem>()]), "lifting at this degree")
    }

    /// The number of orders known.
    pub fn len(&self) -> usize {
        self.orders.len()
    }

    /// The coefficients of a factor at one order, from x⁰ up and without the leading one.
    pub fn coefficients(&self, factor: usize, order: usize) -> &[R::Elem] {
        &self.orders[order][self.points.starts[factor]..self.points.starts[factor + 1]]
    }

    /// Lifts by one order, given the coefficient of that power of ε in F.
    pub fn advance(&mut self, target: &[R::Elem], context: &Context) -> Result<()> {
        let ring = self.ring;
        let order = self.orders.len();
        let degree = self.points.powers.len();
        if self.points.starts.len() == 2 {
            // A lone factor is F itself.
            let mut coefficients = target.to_vec();
            coefficients.resize(self.points.starts[1], R::Elem::default());
            self.orders.push(coefficients);
            return Ok(());
        }
        if order == self.capacity {
            widen(&mut self.series, degree * (self.points.starts.len() - 2), 2 * order)?;
            self.capacity = 2 * order;
        }
        let cells = 2 * self.capacity;
        let links = self.points.starts.len() - 2;
        let batch = (CHECK_INTERVAL / (degree + links * order)).max(1);
        // Each link's cell for the new order of the factor holds, meanwhile, the part of the product that the
        // lower orders make.
        let mut errors = Vec::with_capacity(degree);
        for (powers, chain) in self.points.powers.iter().zip(self.series.chunks_exact_mut(cells * links)) {
            if errors.len() % batch == batch - 1 {
                context.check()?;
            }
            let mut product = R::Elem::default();
            for link in chain.chunks_exact_mut(cells) {
                let partial = ring.dot(&link[1..order], &link[cells - order..cells - 1]);
                product = ring.add(&partial, &ring.mul(&product, &link[cells - 1]));
                link[cells - 1 - order] = partial;
            }
            errors.push(ring.sub(&ring.dot(target, powers), &product));
        }
        let found = self.points.solve(ring, &errors);
        // Short orders share one check.
        if order.is_multiple_of((batch / degree).max(1)) {
            context.check()?;
        }
        for (powers, chain) in self.points.powers.iter().zip(self.series.chunks_exact_mut(cells * links)) {
            let mut product = ring.dot(&found[..self.points.starts[1]], powers);
            for (link, range) in chain.chunks_exact_mut(cells).zip(self.points.starts[1..].windows(2)) {
                let value = ring.dot(&found[range[0]..range[1]], powers);
                let ends = ring.add(&ring.mul(&product, &link[cells - 1]), &ring.mul(&link[0], &value));
                link[order] = product;
                product = ring.add(&link[cells - 1 - order], &ends);
                link[cells - 1 - order] = value;
            }
        }
        self.orders.push(found);
        Ok(())
    }
}
