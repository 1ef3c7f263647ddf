//! Integer weights for the variables under which one term outweighs all the others.
//!
//! The spread of the weights over the terms is the degree of the fibre, so it is kept small: single variables are
//! tried first, and ties for the top are then broken greedily.

use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::poly::Poly;

/// The highest degree of a fibre that the lifting tables have room for.
const WIDEST: i64 = 1 << 22;
/// Variables tried in one greedy step.
const TRIALS: usize = 6;

pub(crate) struct Direction {
    pub weights: Vec<i64>,
    /// The spread of the weights over the polynomial that it was chosen for.
    pub width: usize,
}

/// How many terms tie for the top, and the spread.
fn profile(weights: impl Iterator<Item = i64>) -> (usize, i64) {
    let (mut top, mut bottom, mut ties) = (i64::MIN, i64::MAX, 0);
    for weight in weights {
        ties = if weight > top { 1 } else { ties + usize::from(weight == top) };
        (top, bottom) = (top.max(weight), bottom.min(weight));
    }
    (ties, top - bottom)
}

impl Direction {
    pub fn choose(f: &Poly, random: &mut Random, context: &Context) -> Result<Self> {
        let degrees = f.degrees();
        // For each variable, the terms at its highest and lowest power.
        let mut ends = vec![[0usize; 2]; f.arity()];
        for (exponents, _) in f.terms() {
            for (ends, (e, degree)) in ends.iter_mut().zip(exponents.iter().zip(&degrees)) {
                *ends = [ends[0] + usize::from(e == degree), ends[1] + usize::from(*e == 0)];
            }
        }
        let singles =
            (0..f.arity()).filter(|&i| degrees[i] > 0).flat_map(|i| [(i, 1, ends[i][0]), (i, -1, ends[i][1])]);
        // A wide fibre is dear to split; a narrow one leaves many terms to each coefficient, and so many orders to lift.
        let terms = f.len() as f64;
        let cost = |&(i, _, ties): &(usize, i64, usize)| {
            let width = f64::from(degrees[i]) * (1.0 + (ties as f64).log2());
            if ties == 1 && degrees[i] == 1 {
                0.0
            } else {
                40.0 * width * width
                    + terms * (ties.min(2) as f64).powi(3) * 4.0 * (terms / f64::from(degrees[i])).sqrt()
            }
        };
        let (first, sign, mut ties) =
            singles.min_by(|a, b| cost(a).total_cmp(&cost(b))).ok_or(Error::Internal("no variable"))?;
        let mut weights = vec![0; f.arity()];
        weights[first] = sign;
        let mut totals: Vec<i64> = f.terms().map(|(exponents, _)| sign * i64::from(exponents[first])).collect();
        let (mut width, mut reach) = (i64::from(degrees[first]), 1);
        while ties > 1 && width <= WIDEST {
            context.check()?;
            let top = totals.iter().max().copied().unwrap_or(0);
            let face: Vec<usize> = (0..f.len()).filter(|&term| totals[term] == top).collect();
            let varies = |&i: &usize| face.iter().any(|&term| f.exponents(term)[i] != f.exponents(face[0])[i]);
            let mut variables: Vec<usize> = (0..f.arity()).filter(varies).collect();
            variables.sort_by_cached_key(|&i| (degrees[i], random.word()));
            // Doubling the weights first keeps the old order among the terms more and more, so some step succeeds.
            let stretch = 1 << (reach / (2 * f.arity() as i64 + 2));
            let (totals_now, step) = (&totals, if stretch > 1 { 1 } else { reach });
            let changed = |i: usize, by: i64| {
                (0..f.len()).map(move |t| stretch * totals_now[t] + by * i64::from(f.exponents(t)[i]))
            };
            let trials = variables.iter().take(TRIALS).flat_map(|&i| [(i, step), (i, -step)]);
            let trials = trials.map(|(i, by)| (profile(changed(i, by)), i, by)).filter(|trial| trial.0.0 < ties);
            let Some(((fewer, wider), i, by)) = trials.min_by_key(|&((ties, width), ..)| {
                width.saturating_mul(2 + i64::from(ties.ilog2()) + i64::from(ties > 1))
            }) else {
                reach = if stretch > 1 { reach + 2 * f.arity() as i64 + 2 } else { reach + 1 };
                width = if stretch > WIDEST { stretch } else { width };
                continue;
            };
            totals = changed(i, by).collect();
            weights.iter_mut().for_each(|weight| *weight *= stretch);
            weights[i] += by;
            (ties, width, reach) = (fewer, wider, 1);
        }
        Ok(Self { weights, width: width as usize })
    }

    /// The heaviest term of `f`, and by how much each term is lighter.
    pub fn depths(&self, f: &Poly) -> Result<(usize, Vec<usize>)> {
        let totals = weigh(f, &self.weights);
        let (top, heaviest) = totals.iter().copied().zip(0..).max().unwrap_or((0, 0));
        if self.width > WIDEST as usize {
            return Err(Error::Limit(format!("a fibre would pass the degree limit of {WIDEST}")));
        }
        Ok((heaviest, totals.into_iter().map(|total| (top - total) as usize).collect()))
    }
}

/// The weight of each term.
pub(super) fn weigh(f: &Poly, weights: &[i64]) -> Vec<i64> {
    let mut totals = vec![0; f.len()];
    for (i, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
        totals.iter_mut().enumerate().for_each(|(term, total)| *total += weight * i64::from(f.exponents(term)[i]));
    }
    totals
}
