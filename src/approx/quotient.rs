//! The values of a dense polynomial g that has a sparse multiple g·h, as quotients.
//!
//! A sparse polynomial with a repeated root has such a squarefree part: xⁿ − n·x + n − 1 over (x − 1)² has every term.
//! If the values F of g·h and H of h are wrong by δ and ε, then F/H is wrong by exactly (δ − g·ε)/H.

use super::{Horner, Point};
use crate::cast::whole;
use crate::context::Context;
use crate::error::Result;

/// The bits by which h may fall below its largest term, in each attempt. Still nearer to its roots, g is used itself.
const DEPTHS: [i64; 4] = [64, 256, 1024, 4096];
/// A division costs about so many steps of Horner's rule.
const DIVISION_STEPS: usize = 512;

#[derive(Clone)]
pub(super) struct Quotient {
    multiple: Horner,
    cofactor: Horner,
}

impl Quotient {
    /// `g` as its product with the `cofactor` over that, if its values are cheaper so.
    pub fn new(g: &Horner, cofactor: Horner, context: &Context) -> Result<Option<Box<Self>>> {
        // The sparse values need about twice the bits.
        let pays = |multiple: &Horner| 2 * (multiple.steps() + cofactor.steps()) + DIVISION_STEPS < g.steps();
        if !pays(&cofactor) {
            return Ok(None);
        }
        let multiple = g.times(&cofactor, context)?;
        Ok(pays(&multiple).then(|| Box::new(Self { multiple, cofactor })))
    }

    /// As [`Horner::values`] of `g`.
    pub fn values(&self, g: &Horner, points: &[(&Point, i64)], context: &Context) -> Result<Vec<Point>> {
        let mut values = vec![Point::default(); points.len()];
        let mut open: Vec<usize> = (0..points.len()).collect();
        let largest = |f: &Horner, z: &Point| whole(f.largest_term(z.log2()).max(-1e18));
        for depth in DEPTHS {
            // If |H| ≥ 2^least, then δ and g·ε each add an eighth of the error, and the division less than half.
            let least = |place: usize| largest(&self.cofactor, points[place].0) - depth;
            let values_of = |f: &Horner, places: &[usize], spare: &dyn Fn(&Point) -> i64| {
                let wish = |&place: &usize| {
                    let (z, error) = points[place];
                    (z, error + least(place) - 3 - spare(z))
                };
                f.values(&places.iter().map(wish).collect::<Vec<_>>(), context)
            };
            let bound_on_g = |z: &Point| largest(g, z) + i64::from(g.terms().len().ilog2()) + 3;
            let divisors = values_of(&self.cofactor, &open, &bound_on_g)?;
            let dividends = values_of(&self.multiple, &open, &|_| 0)?;
            let mut left = Vec::new();
            for ((place, dividend), divisor) in open.into_iter().zip(dividends).zip(divisors) {
                context.check()?;
                match divisor.top() > least(place) {
                    true => values[place] = dividend.over(&divisor, points[place].1 - 3),
                    false => left.push(place),
                }
            }
            open = left;
        }
        let rest = g.values_by_steps(&open.iter().map(|&place| points[place]).collect::<Vec<_>>(), context)?;
        open.into_iter().zip(rest).for_each(|(place, value)| values[place] = value);
        Ok(values)
    }
}
