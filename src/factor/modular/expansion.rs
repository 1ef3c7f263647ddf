//! The factors of a bivariate polynomial modulo a prime, as power series about one fibre.

use crate::context::Context;
use crate::error::Result;
use crate::factor::lifting::Lifter;
use crate::limits;
use crate::modular::{Ring, Word, dense};

pub(crate) struct Expansion<'a> {
    field: &'a Word,
    /// The coefficient of each power of x in the polynomial, as a series in ε = y − y₀.
    rows: Vec<Vec<u64>>,
    degree_in_y: usize,
    factors: usize,
    to_series: Shift,
    from_series: Shift,
    lifter: Lifter<'a, Word>,
}

/// The Taylor shift y ↦ y + c, as a triangle of binomial coefficients times powers of c; empty for c = 0.
struct Shift(Vec<Vec<u64>>);

impl Shift {
    fn new(field: &Word, by: u64, length: usize, orders: usize) -> Result<Self> {
        let mut rows: Vec<Vec<u64>> = Vec::new();
        if by != 0 {
            limits::check_memory(8.0 * length as f64 * orders.min(length) as f64, "a Taylor shift")?;
            rows.push(field.powers(&by, length));
            for k in 1..orders.min(length) {
                let mut row = vec![field.one(); length - k];
                (1..row.len()).for_each(|j| row[j] = field.add(&rows[k - 1][j], &field.mul(&row[j - 1], &by)));
                rows.push(row);
            }
        }
        Ok(Self(rows))
    }

    /// The first `orders` coefficients of the shifted `f`.
    fn apply(&self, field: &Word, mut f: Vec<u64>, orders: usize) -> Vec<u64> {
        for (k, row) in self.0.iter().enumerate().take(f.len().min(orders)) {
            f[k] = field.dot(&f[k..], row);
        }
        f.resize(orders, 0);
        f
    }
}

/// The first `orders` coefficients of `f/g`, if `g` is a unit.
fn series_quotient(field: &Word, f: &[u64], g: &[u64], orders: usize) -> Option<Vec<u64>> {
    let inverse = field.invert(g.first()?)?;
    // Built from the end, so that each step is a plain dot product.
    let mut quotient = vec![0; orders];
    for k in 0..orders {
        let known = field.dot(&g[1..], &quotient[orders - k..]);
        quotient[orders - 1 - k] = field.mul(&field.sub(f.get(k).unwrap_or(&0), &known), &inverse);
    }
    quotient.reverse();
    Some(quotient)
}

impl<'a> Expansion<'a> {
    /// Lifts two or more monic `factors` of the fibre at `y` to `orders` orders, if they are coprime and the
    /// fibre keeps its degree. `rows` are the coefficients of the powers of x.
    pub fn new(
        field: &'a Word,
        rows: Vec<Vec<u64>>,
        y: u64,
        factors: &[Vec<u64>],
        orders: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let length = rows.iter().map(Vec::len).max().unwrap_or(1);
        limits::check_memory(16.0 * rows.len() as f64 * orders as f64, "lifting to this order")?;
        let to_series = Shift::new(field, y, length, orders)?;
        let from_series = Shift::new(field, field.neg(&y), orders.min(length), orders)?;
        let shift = |row| context.check().map(|()| dense::trimmed(to_series.apply(field, row, orders)));
        let rows = rows.into_iter().map(shift).collect::<Result<Vec<_>>>()?;
        let Some(inverse) = series_quotient(field, &[field.one()], &rows[rows.len() - 1], orders) else {
            return Ok(None);
        };
        let Some(mut lifter) = Lifter::new(field, field.prime(), factors, orders, context)? else { return Ok(None) };
        let inverse: Vec<u64> = dense::trimmed(inverse).into_iter().rev().collect();
        for order in 1..orders {
            let (low, skip) = ((order + 1).saturating_sub(inverse.len()), inverse.len().saturating_sub(order + 1));
            let monic = |row: &Vec<u64>| field.dot(row.get(low..).unwrap_or_default(), &inverse[skip..]);
            lifter.advance(&rows[..rows.len() - 1].iter().map(monic).collect::<Vec<_>>(), context)?;
        }
        Ok(Some(Self { field, rows, degree_in_y: length - 1, factors: factors.len(), to_series, from_series, lifter }))
    }

    /// A factor times `lead`, by powers of x and then of y, unless its series goes on past `degree`.
    pub fn polynomial(
        &self,
        factor: usize,
        lead: &[u64],
        degree: usize,
        context: &Context,
    ) -> Result<Option<Vec<u64>>> {
        let (field, orders) = (self.field, self.lifter.len());
        let lead_series = dense::trimmed(self.to_series.apply(field, lead.to_vec(), orders));
        let (mut image, mut product) = (Vec::new(), vec![0; orders]);
        for power in 0..self.lifter.coefficients(factor, 0).len() {
            context.check()?;
            let series: Vec<u64> = (0..orders).map(|order| self.lifter.coefficients(factor, order)[power]).collect();
            field.convolve(&series, &lead_series, 0, &mut product);
            if product[degree + 1..].iter().any(|&c| c != 0) {
                return Ok(None);
            }
            image.extend(self.from_series.apply(field, product[..=degree].to_vec(), degree + 1));
        }
        image.extend(lead.iter().copied().chain(std::iter::repeat(0)).take(degree + 1));
        Ok(Some(image))
    }

    /// Sets of the lifted factors such that every true factor, modulo the prime too, is a union of them.
    /// There are none if the orders lifted past the degree in y were too few to tell.
    ///
    /// For a true factor g of f, f·(∂g/∂x)/g is a polynomial of no higher degree in y than f. So the higher
    /// orders of that sum over the lifted factors, at any x, are linear conditions that g meets.
    pub fn partition(&self, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        let (field, orders) = (self.field, self.lifter.len());
        let mut random = context.random(orders as u64);
        let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
        // A random x that adds no condition shows that no other would.
        for _ in 0..self.factors {
            let (before, powers) = (pivots.len(), field.powers(&field.encode(random.word()), self.rows.len()));
            let slopes: Vec<u64> = (0..powers.len())
                .map(|i| if i == 0 { 0 } else { field.mul(&powers[i - 1], &field.encode(i as u64)) })
                .collect();
            let mut whole = vec![0; orders];
            self.rows.iter().zip(&powers).for_each(|(row, power)| field.add_multiple(&mut whole, power, row));
            let mut conditions = vec![vec![0; orders - self.degree_in_y - 1]; self.factors];
            for (factor, conditions) in conditions.iter_mut().enumerate() {
                context.check()?;
                let series = |weights: &[u64]| {
                    let mut series: Vec<u64> =
                        (0..orders).map(|k| field.dot(self.lifter.coefficients(factor, k), weights)).collect();
                    series[0] = field.add(&series[0], &weights[self.lifter.coefficients(factor, 0).len()]);
                    series
                };
                let Some(ratio) = series_quotient(field, &series(&slopes), &series(&powers), orders) else {
                    return Ok(None);
                };
                field.convolve(&ratio, &whole, self.degree_in_y + 1, conditions);
            }
            for k in 0..conditions[0].len() {
                context.check()?;
                add_condition(field, &mut pivots, conditions.iter().map(|column| column[k]).collect());
            }
            if pivots.len() == before || pivots.len() + 1 == self.factors {
                break;
            }
        }
        let free: Vec<usize> = (0..self.factors).filter(|&i| pivots.iter().all(|pivot| pivot.0 != i)).collect();
        let mut parts: Vec<Vec<usize>> = free.iter().map(|&i| vec![i]).collect();
        for (pivot, row) in &pivots {
            let mut owners = (0..free.len()).filter(|&part| row[free[part]] != 0);
            match (owners.next(), owners.next()) {
                (Some(part), None) if row[free[part]] == field.small(-1) => parts[part].push(*pivot),
                _ => return Ok(None),
            }
        }
        Ok(Some(parts))
    }
}

/// Adds a row to a matrix in reduced echelon form, each of whose rows is kept with its pivot column.
fn add_condition(field: &Word, pivots: &mut Vec<(usize, Vec<u64>)>, mut row: Vec<u64>) {
    let clear = |row: &mut [u64], column: usize, by: &[u64]| field.add_multiple(row, &field.neg(&row[column]), by);
    pivots.iter().for_each(|(column, pivot)| clear(&mut row, *column, pivot));
    if let Some((column, inverse)) = row.iter().enumerate().find_map(|(column, c)| Some((column, field.invert(c)?))) {
        row.iter_mut().for_each(|c| *c = field.mul(c, &inverse));
        pivots.iter_mut().for_each(|(_, pivot)| clear(pivot, column, &row));
        pivots.push((column, row));
    }
}
