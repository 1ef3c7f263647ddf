//! The value of a form in floating point, worked out as a reader of its text would.

use std::f64::consts::PI;

use dashu_int::IBig;

use super::form::{Atom, Form, Term};
use crate::Rational;
use crate::approx::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;

/// A form must agree with its root to so many bits of the room round that.
const AGREED_BITS: i64 = 40;
/// The terms of a form may cancel, so the precision is doubled up to so many times.
const DOUBLINGS: usize = 8;

/// Whether the value of a form is at a `centre` that has no other root within 2^`room`.
///
/// A form with a name, or with a radical whose branch only the input knows, has no value here and passes.
pub(super) fn is_near(form: &Form, centre: &Point, room: i64, context: &Context) -> Result<bool> {
    let least = (centre.top() - room + 2 * AGREED_BITS).narrow::<usize>();
    for doubling in 0..=DOUBLINGS {
        let Some(value) = value(form, least << doubling, context)? else { return Ok(true) };
        if Point::near(&value, least << doubling).offset_from(centre).top() < room - AGREED_BITS {
            return Ok(true);
        }
    }
    Ok(false)
}

fn value(form: &Form, bits: usize, context: &Context) -> Result<Option<Complex<Big>>> {
    let real = |n: &IBig| Big::from_integer(n, 0, bits);
    let mut sum = Complex::default();
    for (term, coefficient) in &form.0 {
        let Some(product) = of_term(term, bits, context)? else { return Ok(None) };
        let scale = real(coefficient.numerator()).mul(&real(coefficient.denominator().as_ibig()).recip());
        sum = sum.add(&product.scale(&scale));
    }
    Ok(Some(sum))
}

fn of_term(term: &Term, bits: usize, context: &Context) -> Result<Option<Complex<Big>>> {
    let power = |base: &Complex<Big>, argument: f64, exponent: &Rational| {
        let [above, below] = [exponent.numerator(), exponent.denominator().as_ibig()].map(usize::try_from);
        Result::Ok(base.root(below.unwrap_or(1), argument, bits, context)?.pow(above.unwrap_or(1)))
    };
    let whole = |n: &IBig| Complex::real(Big::from_integer(n, 0, bits));
    let mut product =
        if term.turn.is_zero() { whole(&IBig::ONE) } else { power(&whole(&IBig::NEG_ONE), PI, &term.turn)? };
    for (radicand, exponent) in term.surd.radicals() {
        product = product.mul(&power(&whole(radicand.as_ibig()), 0.0, &exponent)?);
    }
    for (atom, exponent) in &term.atoms {
        let (Atom::Radicand(radicand), Some(side)) = (atom, atom.side()) else { return Ok(None) };
        let Some(base) = value(&radicand.form, bits, context)? else { return Ok(None) };
        let base_point = Point::near(&base, 64);
        // If all of it has cancelled, the precision is too low.
        if base_point.is_zero() {
            return Ok(Some(base));
        }
        product = product.mul(&power(&base, side.argument(&base_point), exponent)?);
    }
    Ok(Some(product))
}
