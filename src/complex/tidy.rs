//! Makes the generator of a field small, by a shift and a scale.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::{Poly, bivariate, univariate};
use crate::structure::largest_scale;

/// A generator is not shifted if that would fill more places than this in its polynomial with wide coefficients.
const FILLED_PLACES: usize = 32;
/// Nor is it above this degree, where the shift itself is dear.
const SHIFTED_DEGREE: usize = 64;

/// The number (`scale`·a + `offset`) / `denominator` of a field.
pub(super) struct Root {
    pub field: Vec<IBig>,
    pub scale: IBig,
    pub offset: IBig,
    pub denominator: IBig,
}

impl Root {
    /// Whether the conjugates of this number are exactly the roots of `u`.
    pub fn solves(&self, u: &[IBig], context: &Context) -> Result<bool> {
        let mut composed = compose_linear(u, &self.offset, &self.denominator, context)?;
        composed.iter_mut().zip(integer::powers(&self.scale)).for_each(|(c, power)| *c *= power);
        Ok(univariate::primitive(composed) == self.field)
    }
}

/// A root of an irreducible `u` with positive leading coefficient, over the smallest generator that a shift and a
/// scale give.
pub(super) fn tidy(u: &[IBig], context: &Context) -> Result<Root> {
    let degree = u.len() - 1;
    let mut best = descaled(u.to_vec(), IBig::ZERO, u[degree].clone(), context)?;
    if degree <= SHIFTED_DEGREE && u.iter().filter(|c| c.is_zero()).count() < FILLED_PLACES {
        // θ + u[n−1]/(n·u[n]) has trace zero. The nearest shift by an integer may be smaller still.
        let centred = (&u[degree - 1], &u[degree] * degree);
        let nearest: IBig = (2 * centred.0 + &centred.1 * centred.0.signum()) / (2 * &centred.1);
        for (offset, denominator) in [(-nearest, IBig::ONE), (-centred.0, centred.1)] {
            let shifted = compose_linear(u, &offset, &denominator, context)?;
            let lead = shifted[degree].clone();
            let mut root = descaled(shifted, &offset * &lead, lead, context)?;
            root.denominator *= denominator;
            if size(&root.field) < size(&best.field) {
                best = root;
            }
        }
        // A shift can make the generator divisible by a small prime, as in (√−3 − 1)/2.
        while let Some(smaller) = divided(&best, context)? {
            best = smaller;
        }
    }
    Ok(best)
}

/// The same number over a smaller generator (a − r)/p, if there is one for p = 2 or 3.
fn divided(root: &Root, context: &Context) -> Result<Option<Root>> {
    for (prime, residue) in [(2, 1), (2, -1), (3, 1), (3, -1)] {
        let mut field = compose_linear(&root.field, &residue.into(), &IBig::ONE, context)?;
        let mut exact = true;
        for (c, power) in field.iter_mut().rev().zip(integer::powers(&prime.into())) {
            exact &= (&*c % &power).is_zero();
            *c /= power;
        }
        if exact && size(&field) < size(&root.field) {
            let scale = &root.scale * prime;
            let offset = &root.offset + &root.scale * residue;
            return Ok(Some(Root { field, scale, offset, denominator: root.denominator.clone() }));
        }
    }
    Ok(None)
}

/// The polynomial u((z + `offset`)/`denominator`) in z, times the power of the denominator that clears it.
fn compose_linear(u: &[IBig], offset: &IBig, denominator: &IBig, context: &Context) -> Result<Vec<IBig>> {
    let mut composed = u.to_vec();
    composed.iter_mut().rev().zip(integer::powers(denominator)).for_each(|(c, power)| *c *= power);
    bivariate::shift_dense(&mut composed, offset, context)?;
    Ok(composed)
}

/// How unwieldy a field's polynomial is.
pub(super) fn size(field: &[IBig]) -> IBig {
    field.iter().map(|c| c * c).sum()
}

/// For a root z of `u`, whose leading coefficient is `lead`, the number z + `offset`/`lead`.
fn descaled(mut u: Vec<IBig>, offset: IBig, lead: IBig, context: &Context) -> Result<Root> {
    let degree = u.len() - 1;
    crate::limits::check_memory(
        degree as f64 * degree as f64 * (integer::bits(&lead) - 1) as f64 / 16.0,
        "a field's polynomial",
    )?;
    // First to the algebraic integer lead·z, then down by the largest scale that keeps it one.
    u[degree] = IBig::ONE;
    u[..degree].iter_mut().rev().zip(integer::powers(&lead)).for_each(|(c, power)| *c *= power);
    let scale = largest_scale(&Poly::from_dense(1, 0, u.clone()), |e| degree - e[0] as usize, degree, context)?;
    u.iter_mut().rev().zip(integer::powers(&scale)).for_each(|(c, power)| *c /= power);
    Ok(Root { field: u, scale, offset, denominator: lead })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generators_are_shifted_and_scaled_down() {
        let cases: [(&[i64], &[i64]); 7] = [
            (&[4, 0, 1], &[1, 0, 1]),
            (&[1, 1, 1], &[1, 1, 1]),
            (&[3, 0, 1], &[1, 1, 1]),
            (&[-5, 0, 1], &[-1, 1, 1]),
            (&[-3, 0, 2], &[-6, 0, 1]),
            (&[17, 2, 1], &[1, 0, 1]),
            (&[1009 * 1009, 0, 9], &[1, 0, 1]),
        ];
        for (u, expected) in cases {
            let integers = |f: &[i64]| f.iter().map(|&c| IBig::from(c)).collect::<Vec<_>>();
            assert_eq!(tidy(&integers(u), &Context::default()).unwrap().field, integers(expected));
        }
    }
}
