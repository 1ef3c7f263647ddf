//! The roots of a factor of (x − centre)ᵐ − c: the centre plus one real radical times roots of unity.
//!
//! The discs suggest m, and an exact division proves it. The arguments of the roots then differ by multiples of 2π/m,
//! far more than their errors, so they say which root is which.

use std::f64::consts::{PI, TAU};

use dashu_base::Gcd;
use dashu_int::IBig;

use super::form::{Form, fraction};
use super::surd::Surd;
use super::{Algebraic, Catalogue, mean_of_roots};
use crate::approx::Point;
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::Result;
use crate::isolation::{Approximation, Embeddings, Side, nonzero_value};
use crate::poly::univariate;
use crate::{Rational, cast, limits};

/// The least m for a root of degree n has φ(m) ≤ 2n, and φ(m) is above m/8 for any m that fits in memory.
const ORDER_PER_DEGREE: usize = 16;
/// An angle is taken for a rational multiple of π if it is within 2 to minus this power of one.
const ANGLE_BITS: usize = 44;
/// The logarithms of equal sizes differ by less than this in doubles.
const SIZE_ERROR: f64 = 1e-6;
/// The bits of a root's room to which its offset from the centre is found.
const OFFSET_BITS: i64 = 56;

/// The forms of all the roots, if they are those of a binomial about 0 or about their mean.
pub(super) fn forms(roots: &Embeddings, context: &Context) -> Result<Option<Vec<Form>>> {
    let mean = mean_of_roots(&roots.polynomial);
    match about(&Rational::ZERO, roots, context)? {
        // The quadratic formula says the same.
        None if !mean.is_zero() && roots.count() > 2 => about(&mean, roots, context),
        found => Ok(found),
    }
}

fn about(centre: &Rational, roots: &Embeddings, context: &Context) -> Result<Option<Vec<Form>>> {
    let degree = roots.count();
    let [above, below] = [centre.numerator().clone(), centre.denominator().clone().into()];
    // The offsets from the centre, times its denominator.
    let offset = |root: usize| {
        let Point { re, im, exponent } = roots.centre(root);
        Point { re: re * &below, im: im * &below, exponent }.minus(&Point::integer(above.clone(), IBig::ZERO))
    };
    let size = offset(0).log2();
    if !(1..degree).all(|root| (offset(root).log2() - size).abs() < SIZE_ERROR) {
        return Ok(None);
    }
    let angles: Vec<f64> = (0..degree).map(|root| argument(&offset(root)) / PI).collect();
    let Some(first_angle) = short_fraction(angles[0], ORDER_PER_DEGREE * degree) else { return Ok(None) };
    let shifted = univariate::primitive(univariate::compose_linear(&roots.polynomial, &above, &below, context)?);
    let product = Rational::from_parts_signed(shifted[0].clone(), shifted[degree].clone());
    let modulus = Surd::power(&product, &fraction(1, degree));
    let orders = [modulus.1.order(), first_angle.denominator().clone()];
    let order = &orders[0] / (&orders[0]).gcd(&orders[1]) * &orders[1];
    let Some(order) = usize::try_from(order).ok().filter(|&order| order <= ORDER_PER_DEGREE * degree) else {
        return Ok(None);
    };
    limits::check_memory(cast::product([order, order]) * size.abs() / 8.0, "a binomial")?;
    let power = Form::surd(Surd::power(&product, &fraction(order.narrow(), degree)));
    let Some(power) = power.times(&Form::turn(first_angle * Rational::from(order))).to_rational() else {
        return Ok(None);
    };
    let mut binomial = vec![IBig::ZERO; order + 1];
    binomial[0] = -power.numerator();
    binomial[order] = power.denominator().clone().into();
    if univariate::divide(&binomial, &shifted, context)?.is_none() {
        return Ok(None);
    }
    let radius = Form::surd(modulus).scaled(&Rational::from_parts_signed(IBig::ONE, below.clone()));
    let centre = Form::rational(centre.clone());
    let form = |angle: f64| Form::turn(fraction(whole((angle * order as f64).round()), order)).times(&radius);
    Ok(Some(angles.into_iter().map(|angle| form(angle).plus(&centre)).collect()))
}

fn argument(z: &Point) -> f64 {
    let [re, im] = z.to_f64(-z.top());
    im.atan2(re)
}

/// The fraction that a number is near, if its denominator is at most `bound`.
fn short_fraction(number: f64, bound: usize) -> Option<Rational> {
    let scaled = whole((number * (1u64 << ANGLE_BITS) as f64).round());
    let end = |offset: i64| Rational::from_parts_signed((scaled + offset).into(), IBig::ONE << ANGLE_BITS);
    Some(Rational::simplest_in(end(-2), end(2))).filter(|simplest| *simplest.denominator() <= bound.into())
}

/// A number of the input's own field.
pub(crate) struct Given<'a> {
    pub form: Form,
    pub value: Approximation<'a>,
}

impl Catalogue<'_> {
    /// The form of a `root` of (x − `centre`)^`order` − `radicand`. The radicand lies on this `side`.
    pub fn root_of_binomial(
        &self,
        root: &Algebraic,
        centre: &Given,
        order: usize,
        radicand: &Given,
        side: Side,
    ) -> Result<Form> {
        // The other roots of the binomial are conjugates of this one, so it is half its room or more from the centre.
        let error = root.roots.room(root.index) - OFFSET_BITS;
        let offset = root.roots.centre(root.index).minus(&(centre.value)(error)?);
        let principal = side.argument(&nonzero_value(radicand.value, OFFSET_BITS)?);
        let turns = whole(((argument(&offset) * order as f64 - principal) / TAU).round());
        let principal_root = self.as_radicand(&radicand.form)?.root(order, side);
        let form = principal_root.times(&Form::turn(fraction(2 * turns, order))).plus(&centre.form);
        self.confirm(&form, root).map(|()| form)
    }
}
