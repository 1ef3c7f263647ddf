//! Hensel lifting of a factorization of F(x, 0) to one of F(x, ε), one power of ε at a time.
//!
//! F is monic of degree m in x. The factors are multiplied at m values of x, where each product is one dot
//! product of series, and one m × m matrix, made once, turns the error at those values into the corrections.
//! This is the cubic method of Monagan and Paluck. Cost of order k with r factors: O(m² + r·m·k).

use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::Ring;
use crate::modular::dense::{self, Dense};
use crate::modular::points::{from_roots, invert_all};

/// Products between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 18;

pub(super) struct Lifter<'a, R: Ring> {
    ring: &'a R,
    /// Where each factor's coefficients start in an order, and at last m.
    starts: Vec<usize>,
    /// For each point, its first m powers.
    powers: Vec<Dense<R>>,
    /// For each coefficient of each factor, its correction for a unit error at each point.
    corrections: Vec<Dense<R>>,
    /// For each point and each factor but the first: the product of those before it, lowest order first, and
    /// the factor itself, lowest order last. Each has `capacity` cells.
    series: Vec<R::Elem>,
    capacity: usize,
    /// For each order, the coefficients of all the factors, without their leading ones.
    orders: Vec<Dense<R>>,
}

impl<'a, R: Ring> Lifter<'a, R> {
    /// Starts from monic factors, unless they are not coprime. `capacity` is a guess at the orders.
    ///
    /// It also fails if a random point is a root. The points depend on the `prime`, so that no integer is one always.
    pub fn new(
        ring: &'a R,
        prime: u64,
        factors: &[Dense<R>],
        capacity: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut starts = vec![0];
        factors.iter().for_each(|factor| starts.push(starts[starts.len() - 1] + factor.len() - 1));
        let degree = starts[factors.len()];
        let orders = vec![factors.iter().flat_map(|factor| &factor[..factor.len() - 1]).cloned().collect()];
        let mut lifter = Self {
            ring,
            starts: starts.clone(),
            powers: Vec::new(),
            corrections: Vec::new(),
            series: Vec::new(),
            capacity: 0,
            orders,
        };
        if factors.len() == 1 {
            return Ok(Some(lifter));
        }
        limits::check_memory(2.0 * (degree as f64).powi(2) * size_of::<R::Elem>() as f64, "lifting at this degree")?;
        // Consecutive points make the Lagrange weights factorials. The offset keeps them off the factors' roots.
        let offset = (context.random(prime + degree as u64).word() >> 8) as i64;
        let points: Dense<R> = (0..degree as i64).map(|k| ring.small(offset + k)).collect();
        let mut powers = vec![vec![ring.one(); degree + 1]; degree];
        for block in powers.chunks_mut(8).zip(points.chunks(8)) {
            context.check()?;
            for k in 1..=degree {
                block.0.iter_mut().zip(block.1).for_each(|(row, point)| row[k] = ring.mul(&row[k - 1], point));
            }
        }
        let nodal = from_roots(ring, &points, context)?;
        let mut factorials = vec![ring.one()];
        (1..degree).for_each(|k| factorials.push(ring.mul(&factorials[k - 1], &ring.small(k as i64))));
        let slope = |k: usize| {
            let size = ring.mul(&factorials[k], &factorials[degree - 1 - k]);
            if (degree - 1 - k) % 2 == 1 { ring.neg(&size) } else { size }
        };
        let Some(weights) = invert_all(ring, &(0..degree).map(slope).collect::<Dense<R>>()) else { return Ok(None) };

        let whole = factors[1..].iter().fold(factors[0].clone(), |whole, factor| dense::multiply(ring, &whole, factor));
        let mut corrections = vec![Vec::new(); degree];
        for (factor, rows) in factors.iter().zip(starts.windows(2)) {
            context.check()?;
            let remainder = |f: &[R::Elem]| dense::divide_with(ring, f, factor, &ring.one()).1;
            let cofactor = dense::divide_with(ring, &whole, factor, &ring.one()).0;
            let values: Dense<R> = powers.iter().map(|powers| ring.dot(factor, powers)).collect();
            let (Some(inverse), Some(reciprocals)) =
                (dense::invert_modulo(ring, &cofactor, factor), invert_all(ring, &values))
            else {
                return Ok(None);
            };
            // The correction for a point is weight·scaled/(x − point) modulo the factor: add the multiple of
            // the factor that makes the division exact, and divide synthetically.
            let mut scaled = remainder(&dense::multiply(ring, &remainder(&nodal), &inverse));
            scaled.resize(factor.len(), R::Elem::default());
            let multiple =
                |k: usize| ring.neg(&ring.mul(&ring.mul(&ring.dot(&scaled, &powers[k]), &reciprocals[k]), &weights[k]));
            let multiples: Dense<R> = (0..degree).map(multiple).collect();
            let mut row = multiples.clone();
            for j in (0..factor.len() - 1).rev() {
                context.check()?;
                let mut next: Dense<R> = row.iter().zip(&points).map(|(q, point)| ring.mul(q, point)).collect();
                ring.add_multiple(&mut next, &scaled[j], &weights);
                ring.add_multiple(&mut next, &factor[j], &multiples);
                corrections[rows[0] + j] = std::mem::replace(&mut row, next);
            }
        }

        (lifter.powers, lifter.corrections) = (powers, corrections);
        lifter.reserve(capacity.max(2))?;
        let capacity = lifter.capacity;
        for (powers, links) in
            lifter.powers.iter().zip(lifter.series.chunks_exact_mut(2 * capacity * (factors.len() - 1)))
        {
            let mut product = ring.dot(&factors[0], powers);
            for (factor, link) in factors[1..].iter().zip(links.chunks_exact_mut(2 * capacity)) {
                link[2 * capacity - 1] = ring.dot(factor, powers);
                link[0] = product;
                product = ring.mul(&link[0], &link[2 * capacity - 1]);
            }
        }
        Ok(Some(lifter))
    }

    fn reserve(&mut self, capacity: usize) -> Result<()> {
        let (links, old) = (self.powers.len() * (self.starts.len() - 2), self.capacity);
        limits::check_memory(2.0 * (links * size_of::<R::Elem>()) as f64 * capacity as f64, "lifting to this order")?;
        let mut series = vec![R::Elem::default(); links * 2 * capacity];
        for (link, kept) in series.chunks_exact_mut(2 * capacity).zip(self.series.chunks_exact(2 * old.max(1))) {
            link[..old].clone_from_slice(&kept[..old]);
            link[2 * capacity - old..].clone_from_slice(&kept[old..]);
        }
        (self.series, self.capacity) = (series, capacity);
        Ok(())
    }

    /// The number of orders known.
    pub fn len(&self) -> usize {
        self.orders.len()
    }

    /// The coefficients of a factor at one order, from x⁰ up and without the leading one.
    pub fn coefficients(&self, factor: usize, order: usize) -> &[R::Elem] {
        &self.orders[order][self.starts[factor]..self.starts[factor + 1]]
    }

    /// Lifts by one order, given the coefficient of that power of ε in F.
    pub fn advance(&mut self, target: &[R::Elem], context: &Context) -> Result<()> {
        let (ring, order, degree) = (self.ring, self.orders.len(), self.powers.len());
        if self.starts.len() == 2 {
            // A lone factor is F itself.
            self.orders.push(
                target.iter().cloned().chain(std::iter::repeat_with(R::Elem::default)).take(self.starts[1]).collect(),
            );
            return Ok(());
        }
        if order == self.capacity {
            self.reserve(2 * order)?;
        }
        let (cells, links) = (2 * self.capacity, self.starts.len() - 2);
        let batch = (CHECK_INTERVAL / (degree + links * order)).max(1);
        // Each link's cell for the new order of the factor holds, meanwhile, the part of the product that the
        // lower orders make.
        let mut errors = Vec::with_capacity(degree);
        for (powers, chain) in self.powers.iter().zip(self.series.chunks_exact_mut(cells * links)) {
            if errors.len() % batch == 0 {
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
        let found: Dense<R> = self.corrections.iter().map(|row| ring.dot(row, &errors)).collect();
        context.check()?;
        for (powers, chain) in self.powers.iter().zip(self.series.chunks_exact_mut(cells * links)) {
            let mut product = ring.dot(&found[..self.starts[1]], powers);
            for (link, range) in chain.chunks_exact_mut(cells).zip(self.starts[1..].windows(2)) {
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
