//! The size that a polynomial's coefficients suggest for any monomial, whatever the units of the variables.
//!
//! If the exponents e are a weighted mean of those of some terms, then the same weighted geometric mean of their
//! coefficients scales as a coefficient at e would. The *envelope* at e is the greatest such mean. It is found by the
//! revised simplex method, which costs a few steps for each variable, each linear in the size of the polynomial.

use crate::context::Context;
use crate::error::Result;
use crate::inexact::numerics::greatest;
use crate::limits;

/// What is less than this is taken for rounding.
pub(super) const NEGLIGIBLE: f64 = 1e-9;
/// Ends a cycle among degenerate bases. The mean is then a lesser one, which only makes a tolerance stricter.
const MOST_STEPS_PER_ROW: usize = 100;

/// The exponents of each nonzero term, and the base-two logarithm of its coefficient's size.
pub(crate) type Heights = [(Vec<u32>, f64)];

/// Where a monomial lies with respect to the Newton polytope.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Place {
    /// With the logarithm of the envelope there.
    Inside(f64),
    /// With a direction in which it lies beyond every term.
    Outside(Vec<f64>),
}

/// The degree of a monomial when each variable counts as much as `direction` says.
pub(crate) fn along(direction: &[f64], exponents: &[u32]) -> f64 {
    direction.iter().zip(exponents).map(|(weight, &e)| weight * f64::from(e)).sum()
}

pub(crate) fn locate(terms: &Heights, exponents: &[u32], context: &Context) -> Result<Place> {
    let mut simplex = Simplex::new(terms, exponents)?;
    let prices = simplex.maximize(Phase::Reach, context)?;
    if simplex.value(Phase::Reach) < -NEGLIGIBLE {
        return Ok(Place::Outside(prices[..exponents.len()].iter().map(|price| -price).collect()));
    }
    simplex.maximize(Phase::Climb, context)?;
    Ok(Place::Inside(simplex.value(Phase::Climb)))
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Replaces the artificial columns by terms, so that the mean has the wanted exponents.
    Reach,
    /// Raises the mean of the heights.
    Climb,
}

/// There is a row for each variable, and a last one that makes the weights add up to 1.
struct Simplex<'a> {
    terms: &'a Heights,
    /// The term that each row holds, or none while it has its artificial column.
    basis: Vec<Option<usize>>,
    /// The weight in the mean of each row's column.
    weights: Vec<f64>,
    /// The inverse of the matrix of the basis, by rows.
    inverse: Vec<Vec<f64>>,
}

impl<'a> Simplex<'a> {
    fn new(terms: &'a Heights, exponents: &[u32]) -> Result<Self> {
        let rows = exponents.len() + 1;
        limits::check_memory(crate::cast::product([rows, rows, 8]), "a relative tolerance in so many variables")?;
        let inverse = (0..rows).map(|i| (0..rows).map(|j| f64::from(i == j)).collect()).collect();
        let weights = exponents.iter().map(|&e| f64::from(e)).chain([1.0]).collect();
        Ok(Self { terms, basis: vec![None; rows], weights, inverse })
    }

    fn profit(&self, column: Option<usize>, phase: Phase) -> f64 {
        match (phase, column) {
            (Phase::Reach, None) => -1.0,
            (Phase::Climb, Some(term)) => self.terms[term].1,
            _ => 0.0,
        }
    }

    fn value(&self, phase: Phase) -> f64 {
        self.basis.iter().zip(&self.weights).map(|(&column, weight)| self.profit(column, phase) * weight).sum()
    }

    /// The product of a row vector and a term's column.
    fn times_column(&self, row: &[f64], term: usize) -> f64 {
        along(row, &self.terms[term].0) + row[row.len() - 1]
    }

    /// The solution of the dual problem at this basis.
    fn prices(&self, phase: Phase) -> Vec<f64> {
        let mut prices = vec![0.0; self.basis.len()];
        for (&column, row) in self.basis.iter().zip(&self.inverse) {
            let profit = self.profit(column, phase);
            prices.iter_mut().zip(row).for_each(|(price, entry)| *price += profit * entry);
        }
        prices
    }

    /// Exchanges columns until none gains, and gives the last prices.
    fn maximize(&mut self, phase: Phase, context: &Context) -> Result<Vec<f64>> {
        for _ in 0..MOST_STEPS_PER_ROW * self.basis.len() {
            context.check()?;
            let prices = self.prices(phase);
            let gain = |term: usize| self.profit(Some(term), phase) - self.times_column(&prices, term);
            let best = greatest((0..self.terms.len()).map(gain));
            if gain(best) <= NEGLIGIBLE * self.profit(Some(best), phase).abs().max(1.0) {
                break;
            }
            self.enter(best, phase);
        }
        Ok(self.prices(phase))
    }

    /// Gives a term more weight, until that of another column falls to 0.
    fn enter(&mut self, term: usize, phase: Phase) {
        let rates: Vec<f64> = self.inverse.iter().map(|row| self.times_column(row, term)).collect();
        let room = |row: usize| match rates[row] {
            // An artificial column that is left has the weight 0, and must not gain any.
            rate if phase == Phase::Climb && self.basis[row].is_none() && rate.abs() > NEGLIGIBLE => -1.0,
            rate if rate > NEGLIGIBLE => self.weights[row] / rate,
            _ => f64::INFINITY,
        };
        let leaving = greatest((0..rates.len()).map(|row| -room(row)));
        let weight = room(leaving).max(0.0);
        let pivot: Vec<f64> = self.inverse[leaving].iter().map(|entry| entry / rates[leaving]).collect();
        for ((row, own), rate) in self.inverse.iter_mut().zip(&mut self.weights).zip(&rates) {
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= rate * pivot);
            *own -= rate * weight;
        }
        self.inverse[leaving] = pivot;
        self.weights[leaving] = weight;
        self.basis[leaving] = Some(term);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    fn envelope(terms: &Heights, exponents: &[u32]) -> Option<f64> {
        match locate(terms, exponents, &Context::new(&Options::new())).unwrap() {
            Place::Inside(height) => Some((height * 1e6).round() / 1e6),
            Place::Outside(direction) => {
                assert!(terms.iter().all(|(own, _)| along(&direction, own) < along(&direction, exponents)));
                None
            }
        }
    }

    #[test]
    fn the_envelope_is_the_greatest_mean() {
        let line = [(vec![1], 0.0), (vec![3], -50.0), (vec![5], 8.0), (vec![7], -2.0)];
        let expected = [None, Some(0.0), Some(2.0), Some(4.0), Some(6.0), Some(8.0), Some(3.0), Some(-2.0), None];
        assert_eq!((0..9).map(|power| envelope(&line, &[power])).collect::<Vec<_>>(), expected);

        let square = [(vec![0, 0], 0.0), (vec![2, 0], 6.0), (vec![0, 2], -4.0), (vec![2, 2], -10.0)];
        assert_eq!(envelope(&square, &[1, 1]), Some(1.0));
        assert_eq!(envelope(&square, &[1, 2]), Some(-7.0));
        assert_eq!(envelope(&square, &[3, 0]), None);
    }

    #[test]
    fn a_flat_polytope_holds_only_what_lies_in_its_plane() {
        let form = [(vec![2, 0, 1], 2.0), (vec![0, 2, 1], 4.0)];
        assert_eq!(envelope(&form, &[1, 1, 1]), Some(3.0));
        assert_eq!([[1, 1, 0], [1, 0, 1], [2, 1, 1]].map(|exponents| envelope(&form, &exponents)), [None; 3]);
    }
}
