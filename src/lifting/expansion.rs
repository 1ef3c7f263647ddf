//! The distinct factors of a bivariate polynomial modulo a prime, as power series in ε = y − y₀.
//!
//! If f = lead·∏ gᵢ^eᵢ with monic gᵢ, then log f − log lead = Σ eᵢ·log gᵢ. At each order that is linear in the new
//! coefficients of the gᵢ, and is solved from s values of x, where s is the sum of their degrees. So a multiplicity
//! costs nothing, and no gcd is taken. Cost of order k with r factors: O(terms + s·m + r·s·k) at degree m in x.

use super::points::{Points, consecutive, tails};
use super::series::{CHECK_INTERVAL, widen};
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::points::invert_all;
use crate::modular::{Ring, Word, dense};

/// The orders that there is room for at first.
const FIRST_CAPACITY: usize = 8;

pub(crate) struct Expansion<'a> {
    pub field: &'a Word,
    /// The coefficient of each power of x in the polynomial, dense in y.
    rows: Vec<Vec<u64>>,
    shift: Shift<Word>,
    /// For each order up to the degree in y, the coefficients of the powers of x.
    shifted: Vec<Vec<u64>>,
    points: Points<Word>,
    /// Each factor's multiplicity and its inverse.
    multiplicities: Vec<u64>,
    inverses: Vec<u64>,
    /// For each point, the product of the factors there.
    radical: Vec<u64>,
    /// For each point, one over the fibre there; and at last one over the fibre's leading coefficient.
    units: Vec<u64>,
    /// Pairs of a series u that starts at 1, and ε·u′/u. For each point those of the factors and of the polynomial,
    /// and at last that of the lead.
    series: Vec<u64>,
    capacity: usize,
    /// For each order, the coefficients of all the factors, without their leading ones.
    orders: Vec<Vec<u64>>,
}

/// The Taylor shift y ↦ y + c, an order at a time: a row of binomial coefficients times powers of c.
pub(crate) struct Shift<R: Ring> {
    by: R::Elem,
    order: usize,
    row: Vec<R::Elem>,
}

impl<R: Ring> Shift<R> {
    /// For polynomials of up to `length` coefficients.
    pub fn new(field: &R, by: R::Elem, length: usize) -> Self {
        Self { row: field.powers(&by, if field.is_zero(&by) { 1 } else { length }), by, order: 0 }
    }

    /// The coefficient of the present order in the shifted `f`.
    pub fn apply(&self, field: &R, f: &[R::Elem]) -> R::Elem {
        field.dot(f.get(self.order..).unwrap_or_default(), &self.row)
    }

    pub fn advance(&mut self, field: &R) {
        self.order += 1;
        self.row.truncate(self.row.len().max(2) - 1);
        for j in 1..self.row.len() {
            self.row[j] = field.add(&self.row[j], &field.mul(&self.row[j - 1], &self.by));
        }
    }
}

impl<'a> Expansion<'a> {
    /// Lifts the monic `factors` of a squarefree fibre to `orders` orders, unless [`Expansion::start`] fails.
    pub fn new(
        field: &'a Word,
        rows: Vec<Vec<u64>>,
        y: u64,
        factors: &[Vec<u64>],
        orders: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let started = Self::start(field, rows, y, factors, vec![1; factors.len()], context)?;
        let Some(mut expansion) = started.filter(|_| (orders as u64) < field.prime()) else { return Ok(None) };
        expansion.reserve(orders)?;
        while expansion.len() < orders {
            expansion.advance(context)?;
        }
        Ok(Some(expansion))
    }

    /// Starts from the monic `factors` of the fibre at `y`, if they are coprime and the fibre keeps its degree.
    /// `rows` are the coefficients of the powers of x.
    pub fn start(
        field: &'a Word,
        rows: Vec<Vec<u64>>,
        y: u64,
        factors: &[Vec<u64>],
        multiplicities: Vec<u64>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let length = rows.iter().map(Vec::len).max().unwrap_or(1);
        limits::check_memory(16.0 * rows.len() as f64 * length as f64, "lifting to this order")?;
        let points = consecutive(field, field.prime(), factors, context);
        let Some(points) = Points::new(field, &points, factors, rows.len(), context)? else { return Ok(None) };
        let shift = Shift::new(field, y, length);
        let fibre: Vec<u64> = rows.iter().map(|row| shift.apply(field, row)).collect();
        let values = points.powers.iter().map(|powers| field.dot(&fibre, powers)).chain(fibre.last().copied());
        let Some(units) = invert_all(field, &values.collect::<Vec<_>>()) else { return Ok(None) };
        let multiplicities: Vec<u64> = multiplicities.into_iter().map(|power| field.encode(power)).collect();
        let Some(inverses) = invert_all(field, &multiplicities) else { return Ok(None) };
        let mut radical = vec![field.one(); points.powers.len()];
        for values in points.values.chunks(radical.len()).take(factors.len()) {
            radical.iter_mut().zip(values).for_each(|(product, value)| *product = field.mul(product, value));
        }
        Ok(Some(Self {
            field,
            rows,
            shift,
            shifted: vec![fibre],
            points,
            multiplicities,
            inverses,
            radical,
            units,
            series: Vec::new(),
            capacity: 0,
            orders: vec![tails(factors)],
        }))
    }

    fn reserve(&mut self, capacity: usize) -> Result<()> {
        self.capacity = capacity;
        let count = self.radical.len() * (self.factors() + 1) + 1;
        widen(&mut self.series, count, capacity)
    }

    /// The number of orders known.
    pub fn len(&self) -> usize {
        self.orders.len()
    }

    pub fn factors(&self) -> usize {
        self.points.starts.len() - 1
    }

    pub fn rows(&self) -> &[Vec<u64>] {
        &self.rows
    }

    pub fn degree_in_y(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(1) - 1
    }

    pub fn is_squarefree(&self) -> bool {
        self.radical.len() + 1 == self.rows.len()
    }

    /// The coefficients of a factor at one order, from x⁰ up and without the leading one.
    pub fn coefficients(&self, factor: usize, order: usize) -> &[u64] {
        &self.orders[order][self.points.starts[factor]..self.points.starts[factor + 1]]
    }

    /// The series of the polynomial at the x that has these `powers`.
    pub fn whole(&self, powers: &[u64]) -> Vec<u64> {
        self.shifted.iter().map(|order| self.field.dot(order, powers)).collect()
    }

    /// The series of the polynomial's leading coefficient in x.
    pub fn lead(&self) -> Vec<u64> {
        dense::trimmed(self.shifted.iter().map(|order| order[self.rows.len() - 1]).collect())
    }

    /// The series of a factor at a random x, scaled to start at 1.
    pub fn sample(&self, factor: usize) -> Vec<u64> {
        let mut series = self.series[2 * self.capacity * factor..][..self.len()].to_vec();
        series[0] = self.field.one();
        series
    }

    /// Lifts by one order, which must be below the prime.
    pub fn advance(&mut self, context: &Context) -> Result<()> {
        let field = self.field;
        let order = self.len();
        let count = self.factors();
        if order >= self.capacity {
            self.reserve(FIRST_CAPACITY.max(2 * order))?;
        }
        self.shift.advance(field);
        let mut target = Vec::new();
        if self.rows.iter().any(|row| order < row.len()) {
            target.extend(self.rows.iter().map(|row| self.shift.apply(field, row)));
            self.shifted.push(target.clone());
        }
        let cells = 2 * self.capacity;
        let times = field.encode(order as u64);
        let share = field.invert(&times).ok_or(crate::Error::Internal("an order of lifting has reached the prime"))?;
        // With L = ε·u′/u, the order k of L is k·uₖ less the sum of Lⱼ·uₖ₋ⱼ over 0 < j < k.
        let known = |pair: &[u64]| field.dot(&pair[1..order], &pair[cells - order..cells - 1]);
        let extend = |pair: &mut [u64], value: u64, known: u64| {
            pair[order] = value;
            pair[cells - 1 - order] = field.sub(&field.mul(&value, &times), &known);
            pair[cells - 1 - order]
        };
        let (chains, lead) = self.series.split_at_mut(self.radical.len() * (count + 1) * cells);
        let top = field.mul(target.last().unwrap_or(&0), &self.units[self.radical.len()]);
        let lead = extend(lead, top, known(lead));
        let target = dense::trimmed(target);

        let batch = (CHECK_INTERVAL / (self.rows.len() + count * order)).max(1);
        let mut errors = Vec::with_capacity(self.radical.len());
        let mut sums = Vec::new();
        sums.reserve_exact(self.radical.len() * count);
        for (point, chain) in chains.chunks_exact_mut((count + 1) * cells).enumerate() {
            if point % batch == 0 {
                context.check()?;
            }
            let (factors, whole) = chain.split_at_mut(count * cells);
            let value = field.mul(&field.dot(&target, &self.points.powers[point]), &self.units[point]);
            let wanted = field.sub(&extend(whole, value, known(whole)), &lead);
            sums.extend(factors.chunks_exact(cells).map(known));
            let error = field.add(&wanted, &field.dot(&sums[point * count..], &self.multiplicities));
            errors.push(field.mul(&field.mul(&error, &share), &self.radical[point]));
        }
        let mut found = self.points.solve(field, &errors);
        for (range, inverse) in self.points.starts.windows(2).zip(&self.inverses) {
            found[range[0]..range[1]].iter_mut().for_each(|c| *c = field.mul(c, inverse));
        }
        context.check()?;
        for (point, (chain, sums)) in chains.chunks_exact_mut((count + 1) * cells).zip(sums.chunks(count)).enumerate() {
            let powers = &self.points.powers[point];
            let reciprocals = &self.points.reciprocals[point..];
            let factors = chain.chunks_exact_mut(cells).zip(self.points.starts.windows(2)).zip(sums);
            for (((pair, range), &sum), reciprocal) in factors.zip(reciprocals.iter().step_by(errors.len())) {
                extend(pair, field.mul(&field.dot(&found[range[0]..range[1]], powers), reciprocal), sum);
            }
        }
        self.orders.push(found);
        Ok(())
    }
}
