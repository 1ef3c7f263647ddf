//! Recombination: which lifted factors belong together, by linear algebra on logarithmic derivatives.
//!
//! The answer is exact, so it also bounds the number of true factors. Cost: O(r·n²) for each random x.

use super::Expansion;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Ring, Word};

impl Expansion<'_> {
    /// Sets of the lifted factors such that every true factor, modulo the prime too, is a union of them.
    /// There are none if the orders lifted past the degree in y were too few to tell.
    ///
    /// For a true factor g of f, f·(∂g/∂x)/g is a polynomial of no higher degree in y than f. So the higher
    /// orders of that sum over the lifted factors, at any x, are linear conditions that g meets. The
    /// indicator vectors of the true factors lie in the null space, and the sets are those of a basis of it.
    pub fn partition(&self, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        let (field, orders, count, degree_in_y) = (self.field, self.len(), self.factors(), self.degree_in_y());
        assert!(self.is_squarefree(), "only the factors of a squarefree fibre are counted");
        let mut random = context.random(orders as u64);
        let mut pivots: Vec<(usize, Vec<u64>)> = Vec::new();
        // A random x that adds no condition shows that no other would.
        for _ in 0..count {
            let (before, powers) = (pivots.len(), field.powers(&field.encode(random.word()), self.rows().len()));
            let slopes: Vec<u64> = (0..powers.len())
                .map(|i| if i == 0 { 0 } else { field.mul(&powers[i - 1], &field.encode(i as u64)) })
                .collect();
            let whole = self.whole(&powers);
            let mut conditions = vec![vec![0; orders - degree_in_y - 1]; count];
            for (factor, conditions) in conditions.iter_mut().enumerate() {
                context.check()?;
                let series = |weights: &[u64]| {
                    let mut series: Vec<u64> =
                        (0..orders).map(|k| field.dot(self.coefficients(factor, k), weights)).collect();
                    series[0] = field.add(&series[0], &weights[self.coefficients(factor, 0).len()]);
                    series
                };
                let Some(ratio) = series_quotient(field, &series(&slopes), &series(&powers), orders) else {
                    return Ok(None);
                };
                field.convolve(&ratio, &whole, degree_in_y + 1, conditions);
            }
            for k in 0..conditions[0].len() {
                context.check()?;
                add_condition(field, &mut pivots, conditions.iter().map(|column| column[k]).collect());
            }
            if pivots.len() == before || pivots.len() + 1 == count {
                break;
            }
        }
        let free: Vec<usize> = (0..count).filter(|&i| pivots.iter().all(|pivot| pivot.0 != i)).collect();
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
