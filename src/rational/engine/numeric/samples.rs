//! What the roots at the nodes give: candidates for factors, and the grouping that the trace test finds.

use dashu_int::IBig;

use super::trace::Conditions;
use crate::approx::fourier::Circle;
use crate::approx::{Arithmetic, Complex, Real};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::poly::{Poly, bivariate};
use crate::rational::engine::split::Multiplier;
use crate::sort::Arrange;

/// A coefficient further than this from an integer shows that the guess is wrong.
const ROUNDING: f64 = 0.3;

/// The roots of some groups at the nodes of a circle.
pub(super) struct Samples<'a, T> {
    pub circle: Circle<T>,
    pub centre: i64,
    pub precision: usize,
    pub groups: &'a [usize],
    pub degrees: Vec<usize>,
    /// For each node, the roots of the groups one after another.
    pub roots: Vec<Vec<Complex<T>>>,
}

impl<T: Real> Samples<'_, T> {
    /// Where each group's roots lie in the list for a node.
    fn ranges(&self) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> {
        self.groups.iter().zip(&self.degrees).scan(0, |end, (&group, &degree)| {
            *end += degree;
            Some((group, *end - degree..*end))
        })
    }

    /// The values of a polynomial in y at the nodes.
    fn at_nodes(&self, f: &[IBig]) -> Vec<Complex<T>> {
        let f = Complex::polynomial(f, self.precision);
        let centre = Complex::from_f64(self.centre as f64, 0.0, self.precision);
        self.circle.nodes().iter().map(|node| f(&node.add(&centre))).collect()
    }

    /// Sets of groups that seem to be the factors of `f`, the largest last, if the samples hold all its roots.
    pub fn partition(&self, f: &Poly, random: &mut Random, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        let groups: Vec<Vec<usize>> = self.ranges().map(|(_, range)| range.collect()).collect();
        let mut conditions =
            Conditions { circle: &self.circle, precision: self.precision, groups: &groups, rows: Vec::new() };
        let leads = self.at_nodes(&bivariate::lead(f));
        for _ in 0..groups.len() / 2 + 2 {
            let a = Complex::from_f64(2.4 * random.unit() - 1.2, 0.0, self.precision);
            let traces = conditions.traces(&a, &leads, &self.roots, context)?;
            conditions.add(&traces, &traces, context)?;
        }
        // If the test joins nothing, then the groups failed for lack of precision.
        let Some(mut parts) = conditions.solve(context)?.filter(|parts| parts.len() < groups.len()) else {
            return Ok(None);
        };
        parts.arrange_by_key(|part| part.iter().map(|&column| self.degrees[column]).sum::<usize>());
        Ok(Some(parts.iter().map(|part| part.iter().map(|&column| self.groups[column]).collect()).collect()))
    }

    /// The integer polynomial through the roots of `part`, if the transform comes out near integers.
    pub fn interpolate(&self, part: &[usize], multiplier: &Multiplier, context: &Context) -> Result<Option<Poly>> {
        let mut places: Vec<usize> =
            self.ranges().filter(|(group, _)| part.contains(group)).flat_map(|(_, range)| range).collect();
        // Neighbours in the list tend to be neighbours in the plane. Scattering them keeps partial products in range.
        places.arrange_by_key(|place| place.reverse_bits());
        let roots: Vec<Vec<_>> =
            self.roots.iter().map(|all| places.iter().map(|&i| all[i].clone()).collect()).collect();
        let rows =
            self.circle.interpolate(&self.at_nodes(&multiplier.lead), &roots, multiplier.degrees[1] + 1, context)?;
        let (mut near, mut worst) = (true, 0f64);
        let guess = bivariate::from_fn(multiplier.degrees, |i, j| {
            let (integer, distance) = rows[j][i].nearest();
            (near, worst) = (near && distance < ROUNDING, worst.max(distance));
            integer
        });
        context.explain(|| format!("the coefficients of groups {part:?} are within {worst:.1e} of integers"));
        match near {
            true if self.centre != 0 && !guess.is_zero() => bivariate::shift(&guess, -self.centre, context).map(Some),
            _ => Ok(near.then_some(guess)),
        }
    }
}
