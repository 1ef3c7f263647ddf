//! Number fields ℚ(a), each given by the monic integer minimal polynomial of a, and polynomials over them.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::modular::dense;
use crate::poly::extension::reduce;
use crate::poly::{Poly, bivariate, univariate};
use crate::structure::largest_scale;

/// A generator is not shifted if that would fill more places than this in its polynomial with wide coefficients.
const FILLED_PLACES: usize = 32;
/// Nor is it above this degree, where the shift itself is dear.
const SHIFTED_DEGREE: usize = 64;

/// A polynomial over a number field, standing for itself and its conjugates.
pub(crate) struct Conjugates {
    pub field: Vec<IBig>,
    /// Primitive, with a as its last variable. Its leading coefficient in the others is a positive integer.
    pub numerator: Poly,
}

impl Conjugates {
    /// If −a is a conjugate of a, picks the one of the two that makes the first odd power of a positive.
    pub fn with_first_sign_positive(self) -> Self {
        let is_odd = |exponents: &[u32]| exponents[exponents.len() - 1] % 2 == 1;
        let symmetric = self.field.iter().skip(1).step_by(2).all(IBig::is_zero);
        let first = self.numerator.terms().find(|(exponents, _)| is_odd(exponents));
        if !symmetric || !first.is_some_and(|(_, c)| integer::is_negative(c)) {
            return self;
        }
        Self {
            numerator: self.numerator.map_coefficients(|exponents, c| if is_odd(exponents) { -c } else { c }),
            ..self
        }
    }
}

/// The number (`scale`·a + `offset`) / `denominator` of a field.
pub(super) struct Root {
    pub field: Vec<IBig>,
    pub scale: IBig,
    pub offset: IBig,
    pub denominator: IBig,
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
            let (scale, offset) = (&root.scale * prime, &root.offset + &root.scale * residue);
            return Ok(Some(Root { field, scale, offset, denominator: root.denominator.clone() }));
        }
    }
    Ok(None)
}

/// The polynomial u((z + `offset`)/`denominator`) in z, times the power of the denominator that clears it.
pub(super) fn compose_linear(u: &[IBig], offset: &IBig, denominator: &IBig, context: &Context) -> Result<Vec<IBig>> {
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

/// The products of `element` with each power of a below the degree of the field.
pub(super) fn multiples(field: &[IBig], element: &[IBig]) -> Vec<Vec<IBig>> {
    let times_a = |element: &Vec<IBig>| Some(reduce(field, [&[IBig::ZERO], &element[..]].concat()));
    std::iter::successors(Some(reduce(field, element.to_vec())), times_a).take(field.len() - 1).collect()
}

pub(super) fn multiply(field: &[IBig], a: &[IBig], b: &[IBig], context: &Context) -> Result<Vec<IBig>> {
    context.check()?;
    Ok(reduce(field, univariate::multiply(&dense::trimmed(a.to_vec()), &dense::trimmed(b.to_vec()), context)?))
}

/// The integers z and d ≠ 0 with z·`rows` = (d, 0, …, 0), if the square matrix is regular, by Bareiss's elimination.
pub(super) fn first_row_of_inverse(rows: &[Vec<IBig>], context: &Context) -> Result<Option<(Vec<IBig>, IBig)>> {
    let size = rows.len();
    let equation = |j: usize| rows.iter().map(|row| row[j].clone()).chain([IBig::from(u8::from(j == 0))]).collect();
    let mut system: Vec<Vec<IBig>> = (0..size).map(equation).collect();
    let mut previous = IBig::ONE;
    for k in 0..size {
        let Some(chosen) = (k..size).find(|&i| !system[i][k].is_zero()) else { return Ok(None) };
        system.swap(k, chosen);
        let pivot = system[k].clone();
        for (_, row) in system.iter_mut().enumerate().filter(|(i, _)| *i != k) {
            context.check()?;
            for j in k + 1..=size {
                row[j] = (&row[j] * &pivot[k] - &row[k] * &pivot[j]) / &previous;
            }
        }
        previous = pivot[k].clone();
    }
    Ok(Some((system.into_iter().filter_map(|mut row| row.pop()).collect(), previous)))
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
