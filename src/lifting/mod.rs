//! Hensel lifting of a factorization of F(x, 0) to one of F(x, ε), one power of ε at a time.
//!
//! F is monic of degree m in x. The factors are multiplied at m values of x, where each product is one dot
//! product of series, and one m × m matrix, made once, turns the error at those values into the corrections.
//! This is the cubic method of Monagan and Paluck. Cost of order k with r factors: O(m² + r·m·k).

pub(crate) mod adic;
mod expansion;
pub(crate) mod logarithmic;
mod partition;

pub(crate) use expansion::{Expansion, Shift};
pub(crate) use partition::Conditions;

use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::Ring;
use crate::modular::dense::{self, Dense};
use crate::modular::points::{from_roots, invert_all};

/// Products between two checks of the deadline.
const CHECK_INTERVAL: usize = 1 << 18;

/// Random values of x, and the solution of Σ δᵢ·F/gᵢ = error from its values there, for the monic factors gᵢ of F.
struct Points<R: Ring> {
    /// Where each factor's coefficients start in a list of them all, and at last m.
    pub starts: Vec<usize>,
    /// For each point, its first powers.
    pub powers: Vec<Dense<R>>,
    /// For each factor, its values at the points, and their reciprocals.
    pub values: Dense<R>,
    pub reciprocals: Dense<R>,
    /// For each coefficient of each factor, its correction for a unit error at each point.
    corrections: Vec<Dense<R>>,
}

fn starts<T>(factors: &[Vec<T>]) -> Vec<usize> {
    let mut starts = vec![0];
    factors.iter().for_each(|factor| starts.push(starts[starts.len() - 1] + factor.len() - 1));
    starts
}

/// The coefficients of all the monic `factors`, without their leading ones.
fn tails<T: Clone>(factors: &[Vec<T>]) -> Vec<T> {
    factors.iter().flat_map(|factor| &factor[..factor.len() - 1]).cloned().collect()
}

impl<R: Ring> Points<R> {
    /// With `length` powers of each point, which is more than m. There are none unless the factors are coprime.
    ///
    /// It also fails if a random point is a root. The points depend on the `prime`, so that no integer is one always.
    pub fn new(ring: &R, prime: u64, factors: &[Dense<R>], length: usize, context: &Context) -> Result<Option<Self>> {
        let degree = starts(factors)[factors.len()];
        // Consecutive points make the Lagrange weights factorials. The offset keeps them off the factors' roots.
        let offset: i64 = (context.random(prime + degree as u64).word() >> 8).narrow();
        let points: Dense<R> = (offset..).take(degree).map(|point| ring.small(point)).collect();
        let mut factorials = vec![ring.one()];
        (1..degree).for_each(|k| factorials.push(ring.mul(&factorials[k - 1], &ring.small(k.narrow()))));
        let slope = |k: usize| {
            let size = ring.mul(&factorials[k], &factorials[degree - 1 - k]);
            if (degree - 1 - k) % 2 == 1 { ring.neg(&size) } else { size }
        };
        Self::at(ring, points, Some((0..degree).map(slope).collect()), factors, length, context)
    }

    /// The same at m given points, unless two are equal. `slopes` are those of the polynomial with these roots.
    fn at(
        ring: &R,
        points: Dense<R>,
        slopes: Option<Dense<R>>,
        factors: &[Dense<R>],
        length: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (starts, degree) = (starts(factors), points.len());
        let cells = degree as f64 * (degree + length + 2 * factors.len()) as f64;
        limits::check_memory(cells * size_of::<R::Elem>() as f64, "lifting at this degree")?;
        let mut powers = vec![vec![ring.one(); length]; degree];
        for block in powers.chunks_mut(8).zip(points.chunks(8)) {
            context.check()?;
            for k in 1..length {
                block.0.iter_mut().zip(block.1).for_each(|(row, point)| row[k] = ring.mul(&row[k - 1], point));
            }
        }
        let nodal = from_roots(ring, &points, context)?;
        let mut values = Vec::with_capacity((factors.len() + 1) * degree);
        factors.iter().for_each(|factor| values.extend(powers.iter().map(|powers| ring.dot(factor, powers))));
        values.extend(slopes.unwrap_or_else(|| {
            let slope = dense::derivative(ring, &nodal);
            powers.iter().map(|powers| ring.dot(&slope, powers)).collect()
        }));
        let Some(mut reciprocals) = invert_all(ring, &values) else { return Ok(None) };
        let weights = reciprocals.split_off(factors.len() * degree);

        let whole = factors[1..].iter().fold(factors[0].clone(), |whole, factor| dense::multiply(ring, &whole, factor));
        let mut corrections = vec![Vec::new(); degree];
        for ((factor, rows), reciprocals) in factors.iter().zip(starts.windows(2)).zip(reciprocals.chunks(degree)) {
            context.check()?;
            let remainder = |f: &[R::Elem]| dense::divide_with(ring, f, factor, &ring.one()).1;
            let cofactor = dense::quotient(ring, &whole, factor, &ring.one());
            let Some(inverse) = dense::invert_modulo(ring, &cofactor, factor) else { return Ok(None) };
            // The correction for a point is weight·scaled/(x − point) modulo the factor: add the multiple of
            // the factor that makes the division exact, and divide synthetically.
            let mut scaled = remainder(&dense::multiply(ring, &remainder(&nodal), &inverse));
            scaled.resize(factor.len(), R::Elem::default());
            let multiple =
                |k: usize| ring.neg(&ring.mul(&ring.mul(&ring.dot(&scaled, &powers[k]), &reciprocals[k]), &weights[k]));
            let multiples: Dense<R> = (0..degree).map(multiple).collect();
            let mut row = multiples.clone();
            for j in (1..factor.len() - 1).rev() {
                context.check()?;
                let mut next: Dense<R> = row.iter().zip(&points).map(|(q, point)| ring.mul(q, point)).collect();
                ring.add_multiple(&mut next, &scaled[j], &weights);
                ring.add_multiple(&mut next, &factor[j], &multiples);
                corrections[rows[0] + j] = std::mem::replace(&mut row, next);
            }
            corrections[rows[0]] = row;
        }
        Ok(Some(Self { starts, powers, values, reciprocals, corrections }))
    }

    /// The coefficients of all the δᵢ, given the error at each point.
    pub fn solve(&self, ring: &R, errors: &[R::Elem]) -> Dense<R> {
        self.corrections.iter().map(|row| ring.dot(row, errors)).collect()
    }
}

/// Gives more room to `count` pairs of series. In a pair the first runs forwards from the start, and the second
/// backwards from the end, so that a coefficient of their product is a plain dot product.
fn widen<T: Clone + Default>(series: &mut Vec<T>, count: usize, capacity: usize) -> Result<()> {
    limits::check_memory(2.0 * count as f64 * capacity as f64 * size_of::<T>() as f64, "lifting to this order")?;
    let (old, mut wider) = (series.len() / (2 * count), vec![T::default(); count * 2 * capacity]);
    for (pair, kept) in wider.chunks_exact_mut(2 * capacity).zip(series.chunks_exact(2 * old.max(1))) {
        pair[..old].clone_from_slice(&kept[..old]);
        pair[2 * capacity - old..].clone_from_slice(&kept[old..]);
    }
    *series = wider;
    Ok(())
}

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
    /// Starts from monic factors, unless [`Points::new`] fails. `capacity` is a guess at the orders.
    pub fn new(
        ring: &'a R,
        prime: u64,
        factors: &[Dense<R>],
        capacity: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        if factors.len() == 1 {
            let (powers, values, reciprocals, corrections) = Default::default();
            let points = Points { starts: starts(factors), powers, values, reciprocals, corrections };
            return Ok(Some(Self { ring, points, series: Vec::new(), capacity: 0, orders: vec![tails(factors)] }));
        }
        let points = Points::new(ring, prime, factors, starts(factors)[factors.len()] + 1, context)?;
        points.map(|points| Self::start(ring, points, factors, capacity)).transpose()
    }

    /// The same for two factors or more, at m given points, where a small characteristic has too few consecutive ones.
    pub fn at(
        ring: &'a R,
        points: Dense<R>,
        factors: &[Dense<R>],
        capacity: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let length = points.len() + 1;
        let points = Points::at(ring, points, None, factors, length, context)?;
        points.map(|points| Self::start(ring, points, factors, capacity)).transpose()
    }

    fn start(ring: &'a R, points: Points<R>, factors: &[Dense<R>], capacity: usize) -> Result<Self> {
        let orders = vec![tails(factors)];
        let (degree, capacity, mut series) = (orders[0].len(), capacity.max(2), Vec::new());
        widen(&mut series, degree * (factors.len() - 1), capacity)?;
        for (point, links) in series.chunks_exact_mut(2 * capacity * (factors.len() - 1)).enumerate() {
            let mut product = points.values[point].clone();
            for (values, link) in points.values.chunks(degree).skip(1).zip(links.chunks_exact_mut(2 * capacity)) {
                link[2 * capacity - 1] = values[point].clone();
                link[0] = product;
                product = ring.mul(&link[0], &values[point]);
            }
        }
        Ok(Self { ring, points, series, capacity, orders })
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
        let (ring, order, degree) = (self.ring, self.orders.len(), self.points.powers.len());
        if self.points.starts.len() == 2 {
            // A lone factor is F itself.
            self.orders.push(
                target
                    .iter()
                    .cloned()
                    .chain(std::iter::repeat_with(R::Elem::default))
                    .take(self.points.starts[1])
                    .collect(),
            );
            return Ok(());
        }
        if order == self.capacity {
            widen(&mut self.series, degree * (self.points.starts.len() - 2), 2 * order)?;
            self.capacity = 2 * order;
        }
        let (cells, links) = (2 * self.capacity, self.points.starts.len() - 2);
        let batch = (CHECK_INTERVAL / (degree + links * order)).max(1);
        // Each link's cell for the new order of the factor holds, meanwhile, the part of the product that the
        // lower orders make.
        let mut errors = Vec::with_capacity(degree);
        for (powers, chain) in self.points.powers.iter().zip(self.series.chunks_exact_mut(cells * links)) {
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
        let found = self.points.solve(ring, &errors);
        context.check()?;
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
