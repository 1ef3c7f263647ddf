//! Minimal polynomials from approximations, by Kannan, Lenstra and Lovász: "miniPoly" in Feng, Wu and Zhang.
//!
//! A short vector among the rows (eᵢ, 2ˢ·αⁱ) is a polynomial with small coefficients that nearly vanishes at α. At the
//! precision of their theorem, the first degree with a short enough vector gives the minimal polynomial.
//! Cost: O(n·d⁴·(d + log H)) operations for a number of degree n, with bounds d and H on its degree and height.

use dashu_int::IBig;

use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::modular::dense;
use crate::poly::univariate;
use crate::{integer, limits};

/// Bits beyond the scale with which the powers are computed, besides those of the degree.
const GUARD_BITS: usize = 64;

/// Upper bounds on the degree and the height of an algebraic number.
pub(crate) struct Bounds {
    pub degree: usize,
    pub height: IBig,
}

impl Bounds {
    /// The least s with 2ˢ > 2^(d²/2)·(d + 1)^((3d + 4)/2)·H^(2d).
    pub fn scale_bits(&self) -> usize {
        let d = self.degree as f64;
        cast::count(d * d / 2.0 + (1.5 * d + 2.0) * (d + 1.0).log2() + 2.0 * d * integer::log2(&self.height) + 1.0)
    }

    /// The bits after the point that an approximation needs: its error must be at most 2⁻ˢ/(12d).
    pub fn accuracy_bits(&self) -> usize {
        self.scale_bits().saturating_add(self.degree.saturating_mul(12).ilog2() as usize + 1)
    }

    /// The minimal polynomial of a number within these bounds, from an approximation of that accuracy.
    pub fn minimal_polynomial(&self, number: &Complex<Big>, context: &Context) -> Result<Option<Vec<IBig>>> {
        let longest = (&self.height * (self.degree + 1)).pow(2) << self.degree;
        for degree in 1..=self.degree {
            let (polynomial, squared_length) = relation(number, degree, self.scale_bits(), context)?;
            if squared_length <= longest {
                return Ok(Some(polynomial));
            }
        }
        Ok(None)
    }
}

/// The first vector of the reduced lattice at this degree and scale: its primitive polynomial and its squared length.
///
/// Outside the unit circle the lattice is that of the reciprocal, and the polynomial is reversed.
pub(crate) fn relation(
    number: &Complex<Big>,
    degree: usize,
    scale_bits: usize,
    context: &Context,
) -> Result<(Vec<IBig>, IBig)> {
    limits::check_memory((degree as f64 + 3.0).powi(2) * (scale_bits as f64 / 4.0 + 64.0), "a lattice")?;
    let precision = scale_bits + GUARD_BITS;
    let (number, outside) = (Complex::<Big>::from_big(number, precision), number.log2() > 0.0);
    let base = if outside { number.recip() } else { number };
    let rounded = |part: &Big| (part.floor_at(-1 - scale_bits.narrow::<i64>()) + IBig::ONE) >> 1usize;
    let (mut power, mut basis) = (Complex::real(Big::from_f64(1.0, precision)), Vec::<Vec<IBig>>::new());
    for i in 0..=degree {
        context.check()?;
        basis.push((0..=degree).map(|j| IBig::from(i == j)).chain([&power.re, &power.im].map(rounded)).collect());
        power = power.mul(&base);
    }
    super::reduce(&mut basis, context)?;
    let mut first = basis.swap_remove(0);
    let squared_length = first.iter().map(|entry| entry * entry).sum();
    first.truncate(degree + 1);
    if outside {
        first.reverse();
    }
    Ok((univariate::primitive(dense::trimmed(first)), squared_length))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::enclose;

    #[test]
    fn numbers_inside_and_outside_the_unit_circle_are_recognised() {
        let (context, bounds) = (Context::default(), Bounds { degree: 5, height: 100.into() });
        for (f, re, im) in [(&[-1, 0, 97][..], 0.1, 0.0), (&[-90, 1, 0, 1], -2.2, 3.9), (&[1, 1, 1, 1, 1], 0.3, 0.95)] {
            let root = enclose(f, [re, im], -bounds.accuracy_bits().narrow::<i64>()).unwrap().centre.to_big(0);
            assert_eq!(bounds.minimal_polynomial(&root, &context), Ok(Some(f.iter().map(|&c| c.into()).collect())));
        }
        let cube_root = enclose(&[-2, 0, 0, 1], [1.3, 0.0], -200).unwrap().centre.to_big(0);
        let too_low = Bounds { degree: 2, height: 100.into() };
        assert_eq!(too_low.minimal_polynomial(&cube_root, &context), Ok(None));
    }
}
