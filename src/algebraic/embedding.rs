//! Which complex number the generator of a field is, and so which root is the principal one.

use std::f64::consts::PI;

use dashu_int::IBig;

use crate::approx::{Arithmetic, Big, Complex, Horner, Point, Real};
use crate::cast::{Narrow, whole};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::integer;
use crate::isolation::{Isolated, Solver};

/// One root of an irreducible polynomial of degree 2 or more: that in the disc, or its mirror image.
pub(super) struct Embedding {
    solver: Solver,
    root: Isolated,
    is_mirrored: bool,
}

impl Embedding {
    /// The root of `f` that `value` gives, to within 2 to any power.
    pub fn locate(f: &[IBig], mut value: impl FnMut(i64) -> Result<Point>, context: &Context) -> Result<Self> {
        let solver = Solver::new(f, &[]);
        let roots = solver.isolate(context)?;
        let mut z = value(roots.iter().map(|root| root.room).min().unwrap_or(0) - 4)?;
        let is_mirrored = integer::is_negative(&z.im);
        z.im = if is_mirrored { -z.im } else { z.im };
        // The root meant is this near to its own centre, and no root is so near to another's.
        let root = roots.into_iter().find(|root| root.disc.centre.offset_from(&z).top() < root.room);
        Ok(Self { solver, root: root.ok_or(Error::Internal("a number is no root of its polynomial"))?, is_mirrored })
    }

    /// The value of a number, to within 2^`error`.
    pub fn value(own: &mut Option<Self>, number: &Number, error: i64, context: &Context) -> Result<Point> {
        let unit = error + integer::bits(&number.denominator).narrow::<i64>() - 4;
        let mut numerator = Point::integer(number.numerator.first().cloned().unwrap_or_default(), IBig::ZERO);
        if let Some(Self { solver, root, is_mirrored }) = own {
            let (length, size) = (number.numerator.len().narrow::<i64>(), root.disc.centre.top().max(0) + 1);
            let slope = integer::height(&number.numerator).narrow::<i64>() + length * (size + 2);
            solver.refine([(unit - slope, &mut *root)].into_iter(), context)?;
            numerator = Horner::real(&number.numerator).values(&[(&root.disc.centre, unit)], context)?.remove(0);
            numerator.im = if *is_mirrored { -numerator.im } else { numerator.im };
        }
        Ok(numerator.over(&Point::integer(number.denominator.clone(), IBig::ZERO), error - 4))
    }

    /// The value of a nonzero number, to so many `bits` of its size.
    pub fn rounded(own: &mut Option<Self>, number: &Number, bits: usize, context: &Context) -> Result<Complex<Big>> {
        let mut error = -2 * bits.narrow::<i64>();
        loop {
            let z = Self::value(own, number, error, context)?;
            if z.top() > error + bits.narrow::<i64>() + 2 {
                return Ok(Complex::from_big(&z.to_big(0), bits + 8));
            }
            error *= 2;
        }
    }

    /// The argument of a nonzero number, in (−π, π]. Its side of the negative axis is decided exactly.
    pub fn argument(own: &mut Option<Self>, field: &Field, number: &Number, context: &Context) -> Result<f64> {
        let z = Point::near(&Self::rounded(own, number, 64, context)?, 64);
        let [re, im] = z.to_f64(-z.top());
        if re > 0.0 || im.abs() > 1e-9 {
            return Ok(im.atan2(re));
        }
        if number.to_rational().is_some() {
            return Ok(PI);
        }
        let minimal = field.minimal_polynomial(number, context)?;
        let found = Self::locate(&minimal, |error| Self::value(own, number, error, context), context)?;
        let is_below = found.is_mirrored && !found.root.disc.centre.im.is_zero();
        Ok(im.abs().atan2(re) * if is_below { -1.0 } else { 1.0 })
    }
}

/// The principal root of a nonzero number: that whose argument is the radicand's over the order.
pub(super) struct Principal<'a> {
    pub radicand: &'a Number,
    pub order: usize,
    /// The argument of the radicand.
    pub argument: f64,
}

impl Principal<'_> {
    /// Its value to so many `bits`, by Newton's method.
    pub fn value(&self, embedding: &mut Option<Embedding>, bits: usize, context: &Context) -> Result<Complex<Big>> {
        let Self { radicand, order, argument } = *self;
        let z = Embedding::rounded(embedding, radicand, bits + 8, context)?;
        let size = z.log2() / order as f64;
        let precision = bits + 16;
        let scale = Big::from_integer(&IBig::ONE, whole(size.floor()), precision);
        let mut root =
            Complex::<Big>::polar((size - size.floor()).exp2(), argument / order as f64, precision).scale(&scale);
        let share = Big::from_f64(order as f64, precision).recip();
        for _ in 0..bits.ilog2() {
            root = root.sub(&root.sub(&z.mul(&root.pow(order - 1).recip())).scale(&share));
        }
        Ok(root)
    }
}
