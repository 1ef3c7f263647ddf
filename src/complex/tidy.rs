//! Makes the generator of a field small, by a shift and a scale.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::univariate::{self, compose_linear};
use crate::structure::integral_root;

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
    /// A root (z + `offset`)/`denominator` of `u`, over the least multiple of z that is sure to be an algebraic integer.
    fn shifted(u: &[IBig], offset: IBig, denominator: IBig, context: &Context) -> Result<Self> {
        let shifted = compose_linear(u, &offset, &denominator, context)?;
        let lead = shifted[u.len() - 1].clone();
        let (field, scale) = integral_root(shifted, context)?;
        Ok(Self { field, scale, offset: offset * &lead, denominator: denominator * lead })
    }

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
    let mut best = Root::shifted(u, IBig::ZERO, IBig::ONE, context)?;
    if degree <= SHIFTED_DEGREE && u.iter().filter(|c| c.is_zero()).count() < FILLED_PLACES {
        // θ + u[n−1]/(n·u[n]) has trace zero. The nearest shift by an integer may be smaller still.
        let centred = (&u[degree - 1], &u[degree] * degree);
        let nearest: IBig = (2 * centred.0 + &centred.1 * centred.0.signum()) / (2 * &centred.1);
        for (offset, denominator) in [(-nearest, IBig::ONE), (-centred.0, centred.1)] {
            let root = Root::shifted(u, offset, denominator, context)?;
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

/// How unwieldy a field's polynomial is.
pub(super) fn size(field: &[IBig]) -> IBig {
    field.iter().map(|c| c * c).sum()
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
