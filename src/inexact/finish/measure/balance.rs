//! The units of the variables in which a polynomial's coefficients are of like size.
//!
//! A polynomial with large roots has a small leading coefficient, which the distance would take for noise. With each
//! variable counted in a larger unit it is not small any more. Smaller units are never imposed, since small low terms
//! are what noise looks like beside a root at 0.

use dashu_int::IBig;

use super::polytope::{Heights, along};
use crate::approx::{Real, aberth};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::inexact::finish::gaussian::{self, Exact};
use crate::inexact::numerics::sparse::{Sparse, Sum};
use crate::inexact::numerics::{Complex, ONE, greatest};
use crate::{Rational, integer};

/// Units are worth a distance of their own if some term weighs this many bits more in them. In several variables
/// chance alone makes a corner of the Newton polytope small, so more is asked.
const LEAST_EFFECT: f64 = 4.0;
const LEAST_EFFECT_IN_SEVERAL: f64 = 10.0;
/// Roots count as of one size unless a coefficient has this many bits more than such roots could give it.
const MOST_BULGE: f64 = 1.0;
/// In several variables, units must leave no more than this share of the variance of the heights. Wrong units make
/// the heights fall steadily, whereas noise makes a cliff that no units remove.
const MOST_UNEXPLAINED: f64 = 0.25;
/// Sweeps over the variables in fitting units, and the change in bits below which they are settled.
const MOST_SWEEPS: usize = 500;
const SETTLED: f64 = 1e-4;
/// The logarithm of a unit is a multiple of this, so that its products with exponents are exact.
const STEP: f64 = 1.0 / 1024.0;

/// For each variable, the base-two logarithm of the unit that it is counted in.
#[derive(Clone, Debug)]
pub(crate) struct Units(Vec<f64>);

impl Units {
    pub fn given(arity: usize) -> Self {
        Self(vec![0.0; arity])
    }

    fn near(logarithms: Vec<f64>) -> Self {
        Self(logarithms.into_iter().map(|logarithm| (logarithm / STEP).round() * STEP).collect())
    }

    /// The logarithm of what the change to these units multiplies a monomial's coefficient by.
    pub fn gain(&self, exponents: &[u32]) -> f64 {
        along(&self.0, exponents)
    }

    /// The polynomial in these units, as doubles of which the largest is near 1, and the exact number that they are to
    /// be multiplied by.
    pub fn approximate(&self, f: &Exact) -> (Sparse, Rational) {
        let arity = f.arity();
        let bits = |(exponents, c): (&[u32], &IBig)| {
            integer::height(std::slice::from_ref(c)).narrow::<i64>() + cast::whole(self.gain(exponents).floor())
        };
        let height = f.numerator.terms().map(bits).max().unwrap_or(0);
        let mut sum = Sum::new(arity);
        for (exponents, c) in f.numerator.terms() {
            let gain = self.gain(exponents);
            let size = f64::from_integer(c, cast::whole(gain.floor()) - height, 0) * (gain - gain.floor()).exp2();
            sum.add(&exponents[..arity], [ONE, Complex::I][exponents[arity] as usize] * size);
        }
        (sum.poly, gaussian::power_of_two(height) / Rational::from(f.denominator.clone()))
    }

    /// The greatest height in these units.
    pub fn peak(&self, terms: &Heights) -> f64 {
        terms.iter().map(|(exponents, height)| height + self.gain(exponents)).fold(f64::MIN, f64::max)
    }

    /// The most bits by which a term gains on the largest one.
    fn effect(&self, terms: &Heights) -> f64 {
        let most = terms.iter().map(|(exponents, _)| self.gain(exponents)).fold(f64::MIN, f64::max);
        most - (self.peak(terms) - Self::given(self.0.len()).peak(terms))
    }
}

/// The larger units in which a polynomial must be within the tolerance too. Most polynomials have none.
pub(super) fn larger_units(terms: &Heights, arity: usize, context: &Context) -> Result<Vec<Units>> {
    if arity == 1 {
        let units = root_sizes(terms, context)?.into_iter().filter(|&size| size > 0.0);
        let units = units.map(|size| Units::near(vec![size]));
        return Ok(units.filter(|units| units.effect(terms) > LEAST_EFFECT).collect());
    }
    let units = evenest_units(terms, arity, 0.0, context)?;
    let is_explained = variance(terms, &units) <= MOST_UNEXPLAINED * variance(terms, &Units::given(arity));
    Ok(Vec::from_iter((is_explained && units.effect(terms) > LEAST_EFFECT_IN_SEVERAL).then_some(units)))
}

/// The logarithm of the geometric mean of each group of roots of like size, as the Newton polygon tells them.
///
/// If n roots have one size, the k-th coefficient passes the chord from the first to the last by at most the binomial
/// coefficient. Where one passes it by more, the roots part into smaller and larger ones.
fn root_sizes(terms: &Heights, context: &Context) -> Result<Vec<f64>> {
    let hull = aberth::hull(terms.iter().rev().map(|(exponents, height)| (exponents[0] as usize, *height)));
    let mut factorials = vec![0.0];
    for k in 1..=hull.last().map_or(0, |corner| corner.0 - hull[0].0) {
        factorials.push(factorials[k - 1] + (k as f64).log2());
    }
    let mut sizes = Vec::new();
    let mut groups = vec![&hull[..]];
    while let Some(group) = groups.pop() {
        context.check()?;
        let &[(low, first), .., (high, last)] = group else { continue };
        let size = (first - last) / (high - low) as f64;
        let bulge = |&(power, height): &(usize, f64)| {
            let binomial = factorials[high - low] - factorials[power - low] - factorials[high - power];
            height - first + size * (power - low) as f64 - binomial
        };
        let corner = greatest(group.iter().map(bulge));
        if bulge(&group[corner]) > MOST_BULGE {
            groups.extend([&group[..=corner], &group[corner..]]);
        } else {
            sizes.push(size);
        }
    }
    Ok(sizes)
}

/// The units, none with a logarithm below `least`, in which the heights have the least variance. They are found one
/// variable at a time, by Gauss and Seidel's iteration.
pub(super) fn evenest_units(terms: &Heights, arity: usize, least: f64, context: &Context) -> Result<Units> {
    let mut logarithms = vec![0.0; arity];
    let mut heights: Vec<f64> = terms.iter().map(|(_, height)| *height).collect();
    for _ in 0..MOST_SWEEPS {
        let mut largest_change = 0.0f64;
        for (variable, logarithm) in logarithms.iter_mut().enumerate() {
            context.check()?;
            let powers = centred(terms.iter().map(|(exponents, _)| f64::from(exponents[variable])).collect());
            let squares: f64 = powers.iter().map(|power| power * power).sum();
            if squares > 0.0 {
                let slope = powers.iter().zip(&heights).map(|(power, height)| power * height).sum::<f64>() / squares;
                let change = (-slope).max(least - *logarithm);
                heights.iter_mut().zip(&powers).for_each(|(height, power)| *height += change * power);
                *logarithm += change;
                largest_change = largest_change.max(change.abs());
            }
        }
        if largest_change < SETTLED {
            break;
        }
    }
    Ok(Units::near(logarithms))
}

/// That of the heights in these units, times their number.
fn variance(terms: &Heights, units: &Units) -> f64 {
    let heights = terms.iter().map(|(exponents, height)| height + units.gain(exponents));
    centred(heights.collect()).iter().map(|height| height * height).sum()
}

fn centred(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    /// The larger units of these terms, to the nearest power of ten.
    fn decades(terms: &[(&[u32], f64)]) -> Vec<Vec<f64>> {
        let terms: Vec<_> = terms.iter().map(|(exponents, c)| (exponents.to_vec(), c.log2())).collect();
        let all = larger_units(&terms, terms[0].0.len(), &Context::new(&Options::new())).unwrap();
        all.iter().map(|units| units.0.iter().map(|bits| (bits / 10f64.log2()).round()).collect()).collect()
    }

    #[test]
    fn each_size_of_large_roots_has_its_unit() {
        assert_eq!(decades(&[(&[2], 1.0), (&[1], 2e3), (&[0], 1e6)]), [[3.0]]);
        assert_eq!(decades(&[(&[3], 1.0), (&[2], 1e8), (&[1], 1e12), (&[0], 1e6)]), [[8.0], [4.0]]);
        assert_eq!(decades(&[(&[2], 1.0), (&[0], 17.0)]), [[1.0]]);
        assert!(decades(&[(&[2], 1.0), (&[0], 15.0)]).is_empty());
        assert!(decades(&[(&[2], 1.0), (&[0], 1e-20)]).is_empty());
    }

    #[test]
    fn several_variables_are_balanced_for_a_slope_and_not_for_a_cliff() {
        assert_eq!(decades(&[(&[2, 0], 1.0), (&[1, 1], 1e4), (&[0, 2], 1e8)]), [[4.0, 0.0]]);
        assert!(decades(&[(&[2, 0], 1.0), (&[1, 1], 30.0), (&[0, 2], 900.0)]).is_empty());
        let even = [[2, 0], [1, 1], [1, 0], [0, 2], [0, 1], [0, 0]];
        let cliff: Vec<_> = [(&[3, 0][..], 1e-12)].into_iter().chain(even.iter().map(|e| (&e[..], 1.0))).collect();
        assert!(decades(&cliff).is_empty());
    }
}
