//! The value of a form in floating point, worked out as a reader of its text would.

use std::f64::consts::PI;

use super::form::{Atom, Form, Term};
use super::surd::Written;
use crate::Rational;
use crate::approx::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};

/// A form must agree with its root to so many bits of the room round that.
const AGREED_BITS: i64 = 40;
/// The terms of a form may cancel, so the precision is doubled up to so many times.
const DOUBLINGS: usize = 8;

/// Whether the value of a form with no name in it is at a `centre` that has no other root within 2^`room`.
pub(super) fn is_near(form: &Form, centre: &Point, room: i64, context: &Context) -> Result<bool> {
    let least = (centre.top() - room + 2 * AGREED_BITS).narrow::<usize>();
    for bits in (0..=DOUBLINGS).map(|doubling| least << doubling) {
        if Point::near(&value(form, bits, context)?, bits).offset_from(centre).top() < room - AGREED_BITS {
            return Ok(true);
        }
    }
    Ok(false)
}

fn value(form: &Form, bits: usize, context: &Context) -> Result<Complex<Big>> {
    let mut sum = Complex::default();
    for (term, coefficient) in &form.0 {
        sum = sum.add(&of_term(term, bits, context)?.mul(&of_rational(coefficient, bits)));
    }
    Ok(sum)
}

fn of_rational(number: &Rational, bits: usize) -> Complex<Big> {
    let [above, below] = [number.numerator(), number.denominator().as_ibig()].map(|n| Big::from_integer(n, 0, bits));
    Complex::real(above.mul(&below.recip()))
}

fn of_term(term: &Term, bits: usize, context: &Context) -> Result<Complex<Big>> {
    let power = |base: &Complex<Big>, argument: f64, exponent: &Rational| {
        let [above, below] = [exponent.numerator(), exponent.denominator().as_ibig()].map(usize::try_from);
        Result::Ok(base.root(below.unwrap_or(1), argument, bits, context)?.pow(above.unwrap_or(1)))
    };
    let Written { multiplier, radicals } = term.surd.written();
    let mut product = of_rational(&multiplier.into(), bits);
    if !term.turn.is_zero() {
        product = product.mul(&power(&of_rational(&Rational::NEG_ONE, bits), PI, &term.turn)?);
    }
    for (radicand, exponent) in radicals {
        product = product.mul(&power(&of_rational(&radicand, bits), 0.0, &exponent)?);
    }
    for (atom, exponent) in &term.atoms {
        let Atom::Radicand(radicand) = atom else { return Err(Error::Internal("a closed form has a name in it")) };
        let base = value(&radicand.form, bits, context)?;
        let leading_bits = Point::near(&base, 64);
        // If all of it has cancelled, the precision is too low.
        if leading_bits.is_zero() {
            return Ok(base);
        }
        product = product.mul(&power(&base, radicand.side.argument(&leading_bits), exponent)?);
    }
    Ok(product)
}
