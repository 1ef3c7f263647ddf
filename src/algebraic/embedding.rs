//! Which complex number each radical is, and so which root is the principal one.

use std::cell::RefCell;
use std::f64::consts::PI;

use super::radicals::{Origin, Radical, Radicals};
use crate::approx::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::{self, Narrow, whole};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Number;
use crate::isolation::{Embeddings, Side};

/// The bits that cover the rounding errors of a sum of products of radicals, of which there are a few hundred.
const GUARD_BITS: usize = 24;

/// The principal root of a nonzero number: that whose argument is the radicand's over the order.
pub(super) struct Principal<'a> {
    pub radicand: &'a Number,
    pub order: usize,
    /// The argument of the radicand.
    pub argument: f64,
}

/// What is known of the value of each radical of a tower.
#[derive(Default)]
pub(super) struct Embedding(Vec<Approximation>);

struct Approximation {
    /// That of the radicand.
    argument: f64,
    /// The most precise value so far, and how many of its bits are right.
    value: Complex<Big>,
    bits: usize,
}

impl Embedding {
    /// Takes in the next radical, whose radicand has this `argument`.
    pub fn push(&mut self, argument: f64) {
        self.0.push(Approximation { argument, value: Complex::default(), bits: 0 });
    }

    /// The values of the first `count` products of the basis, from radicals that are right to so many `bits`.
    pub fn products(
        &mut self,
        radicals: &Radicals,
        count: usize,
        bits: usize,
        context: &Context,
    ) -> Result<Vec<Complex<Big>>> {
        let mut products = vec![Complex::from_f64(1.0, 0.0, bits + 8)];
        for (index, storey) in radicals.storeys.iter().enumerate().take_while(|(_, storey)| storey.below < count) {
            if self.0[index].bits < bits {
                let argument = self.0[index].argument;
                let value = self.of_origin(radicals, &storey.origin, argument, bits, context)?;
                self.0[index] = Approximation { argument, value, bits };
            }
            let root = Complex::<Big>::from_big(&self.0[index].value, bits + 8);
            for place in storey.below..count.min(storey.below * storey.degree) {
                context.check()?;
                products.push(products[place - storey.below].mul(&root));
            }
        }
        Ok(products)
    }

    /// The value of a storey's root to so many `bits`. A root of unity is a root of 1, whose `argument` is a whole turn.
    fn of_origin(
        &mut self,
        radicals: &Radicals,
        origin: &Origin,
        argument: f64,
        bits: usize,
        context: &Context,
    ) -> Result<Complex<Big>> {
        match origin {
            Origin::Radical(Radical { radicand, order, .. }) => {
                self.root(radicals, &Principal { radicand, order: *order, argument }, bits, context)
            }
            Origin::Unity(field) => {
                let principal = Principal { radicand: &Number::one(), order: field.order, argument };
                let root = self.root(radicals, &principal, bits + 8, context)?;
                Ok(if field.is_real { Complex::real(root.re.add(&root.re)) } else { root })
            }
            Origin::Polynomial => Err(Error::Internal("a root of a polynomial has no value")),
        }
    }

    /// The value of a nonzero number, to within 2^`error`.
    pub fn value(&mut self, radicals: &Radicals, number: &Number, error: i64, context: &Context) -> Result<Point> {
        let bits = cast::count(radicals.size(number) - error as f64).max(64) + GUARD_BITS;
        let products = self.products(radicals, number.numerator.len(), bits, context)?;
        let terms = products.iter().zip(&number.numerator).map(|(z, c)| z.scale(&Big::from_integer(c, 0, bits)));
        let sum = terms.fold(Complex::default(), |sum, term| sum.add(&term));
        Ok(Point::floor(&sum.scale(&Big::from_integer(&number.denominator, 0, bits).recip()), error - 4))
    }

    /// The value of a nonzero number, to so many `bits` of its size.
    pub fn rounded(
        &mut self,
        radicals: &Radicals,
        number: &Number,
        bits: usize,
        context: &Context,
    ) -> Result<Complex<Big>> {
        // The bits that may be lost when the terms cancel.
        let mut lost = 32;
        loop {
            let error = whole(radicals.size(number).floor()) - bits.narrow::<i64>() - lost;
            let z = self.value(radicals, number, error, context)?;
            if z.top() > error + bits.narrow::<i64>() + 2 {
                return Ok(Complex::from_big(&z.to_big(0), bits + 8));
            }
            lost *= 2;
        }
    }

    /// The argument of a nonzero number, in (−π, π]. Its side of the negative axis is decided exactly.
    pub fn argument(&mut self, radicals: &Radicals, number: &Number, context: &Context) -> Result<f64> {
        let z = Point::near(&self.rounded(radicals, number, 64, context)?, 64);
        let [re, im] = z.to_f64(-z.top());
        if re > 0.0 || im.abs() > 1e-9 {
            return Ok(im.atan2(re));
        }
        if number.to_rational().is_some() {
            return Ok(PI);
        }
        let integer = number.scaled(&radicals.multiplier(number).into());
        Ok(im.abs().atan2(re) * if self.is_below_axis(radicals, &integer, context)? { -1.0 } else { 1.0 })
    }

    /// Whether an irrational algebraic integer has a negative imaginary part, by proved discs round its conjugates.
    fn is_below_axis(&mut self, radicals: &Radicals, number: &Number, context: &Context) -> Result<bool> {
        let (minimal, _) = radicals.minimal_polynomial(number, context)?;
        let roots = Embeddings::new(minimal, context)?;
        let embedding = RefCell::new(self);
        let index = roots.locate(&|error| embedding.borrow_mut().value(radicals, number, error, context))?;
        Ok(roots.side(index) == Side::Below)
    }

    /// The value of a `principal` root to so many `bits`.
    pub fn root(
        &mut self,
        radicals: &Radicals,
        principal: &Principal,
        bits: usize,
        context: &Context,
    ) -> Result<Complex<Big>> {
        let Principal { radicand, order, argument } = *principal;
        self.rounded(radicals, radicand, bits + 8, context)?.root(order, argument, bits, context)
    }
}
