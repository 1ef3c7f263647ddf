//! The linear equation that each order of a Hensel lifting must solve, by evaluation and interpolation in x.
//!
//! One m × m matrix, made once, turns the error at m points into the corrections to all the factors.

use super::series::CHECK_INTERVAL;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::modular::Ring;
use crate::modular::dense::{self, Dense};
use crate::modular::points::{from_roots, invert_all};

/// Random values of x, and the solution of Σ δᵢ·F/gᵢ = error from its values there, for the monic factors gᵢ of F.
pub(super) struct Points<R: Ring> {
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
pub(super) fn tails<T: Clone>(factors: &[Vec<T>]) -> Vec<T> {
    factors.iter().flat_map(|factor| &factor[..factor.len() - 1]).cloned().collect()
}

/// Points for lifting these monic `factors`: m consecutive integers, which differ modulo a `prime` past m.
///
/// The first is random and depends on the prime, so that no integer root of a factor is always among them.
pub(crate) fn consecutive<R: Ring>(ring: &R, prime: u64, factors: &[Dense<R>], context: &Context) -> Dense<R> {
    let degree: usize = factors.iter().map(|factor| factor.len() - 1).sum();
    let offset: i64 = (context.random(prime + degree as u64).word() >> 8).narrow();
    (offset..).take(degree).map(|point| ring.small(point)).collect()
}

impl<R: Ring> Points<R> {
    /// For a lone factor, which needs no equation solved.
    pub fn none(factors: &[Dense<R>]) -> Self {
        let (powers, values, reciprocals, corrections) = Default::default();
        Self { starts: starts(factors), powers, values, reciprocals, corrections }
    }

    /// At m `points`, with `length` powers of each, which is more than m.
    ///
    /// There are none unless the factors are coprime, the points differ, and no point is a root.
    pub fn new(
        ring: &R,
        points: &[R::Elem],
        factors: &[Dense<R>],
        length: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let starts = starts(factors);
        let degree = points.len();
        let cells = degree as f64 * (degree + length + 2 * factors.len()) as f64;
        limits::check_memory(cells * size_of::<R::Elem>() as f64, "lifting at this degree")?;
        let check = || if cells < CHECK_INTERVAL as f64 { Ok(()) } else { context.check() };
        let mut powers = vec![vec![ring.one(); length]; degree];
        for (rows, points) in powers.chunks_mut(8).zip(points.chunks(8)) {
            check()?;
            for k in 1..length {
                rows.iter_mut().zip(points).for_each(|(row, point)| row[k] = ring.mul(&row[k - 1], point));
            }
        }
        let nodal = from_roots(ring, points, context)?;
        let mut values = Vec::with_capacity((factors.len() + 1) * degree);
        for f in factors.iter().chain([&dense::derivative(ring, &nodal)]) {
            values.extend(powers.iter().map(|powers| ring.dot(f, powers)));
        }
        let Some(mut reciprocals) = invert_all(ring, &values) else { return Ok(None) };
        let weights = reciprocals.split_off(factors.len() * degree);

        let whole = dense::product(ring, factors, context)?;
        let mut corrections = vec![Vec::new(); degree];
        for ((factor, rows), reciprocals) in factors.iter().zip(starts.windows(2)).zip(reciprocals.chunks(degree)) {
            check()?;
            let remainder = |f: &[R::Elem]| dense::divide_with(ring, f, factor, &ring.one()).1;
            let cofactor = dense::quotient(ring, &whole, factor);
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
                check()?;
                let mut next: Dense<R> = row.iter().zip(points).map(|(q, point)| ring.mul(q, point)).collect();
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
