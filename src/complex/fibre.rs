//! One conjugate's fibre, exactly over a small generator of its field, from its coefficients in every embedding.

use dashu_int::IBig;

use super::embedded::{Embedded, GUARD_BITS, Known, rounded};
use super::generator;
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::Poly;

/// How often the precision doubles in one attempt.
const DOUBLINGS: usize = 3;

/// Fibres, each split among the conjugates, to any precision.
pub(super) trait Embeddings {
    /// The whole primitive fibres, the one at y = 1 first.
    fn fibres(&self) -> &[Vec<IBig>];
    /// The number of conjugates.
    fn count(&self) -> usize;
    /// The lower coefficients of the monic factor of the first fibre, from the highest down, and then more integer
    /// combinations of the coefficients of the image's monic factor.
    fn coefficients(&self, precision: usize, context: &Context) -> Result<Option<Vec<Embedded>>>;
}

/// A monic factor of a fibre over the field of a.
pub(super) struct Fibre {
    pub field: Vec<IBig>,
    /// Its coefficients times `lead` and the derivative of `field` at a, which makes them polynomials in a over ℤ.
    pub coefficients: Vec<Vec<IBig>>,
    pub lead: IBig,
}

impl Fibre {
    /// The factor of the first fibre of `image`.
    pub fn recognise(
        source: &impl Embeddings,
        image: &Poly,
        attempt: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (first, degree) = (&source.fibres()[0], source.count());
        let (size, lead) = ((first.len() - 1) / degree, &first[first.len() - 1]);
        let height = source.fibres().iter().map(|fibre| integer::height(fibre)).fold(image.height(), usize::max);
        let least = (3 * height + 4 * degree + size + 8 * GUARD_BITS).next_multiple_of(64);
        for precision in (0..=DOUBLINGS).map(|doubling| least << (doubling + attempt / 4)) {
            context.progress("finding the field", 0, 0)?;
            let Some(coefficients) = source.coefficients(precision, context)? else { break };
            let found = generator::choose(&coefficients, &image.coefficients()[0], precision, context)?;
            let Some(generator) = found else { continue };
            let numerators = coefficients[..size].iter().rev().map(|c| numerator(&generator, c, lead, precision));
            if let Some(coefficients) = numerators.collect() {
                let field = generator.0;
                let text = || Poly::from_dense(1, 0, field.clone()).to_text(&["a"]);
                context.explain(|| format!("the field is that of {}", text()));
                return Ok(Some(Self { field, coefficients, lead: lead.clone() }));
            }
        }
        Ok(None)
    }
}

/// The integer polynomial N with `number` = N(a) / (`lead`·μ′(a)), by Lagrange's formula, if it rounds cleanly.
fn numerator((field, values): &Known, number: &Embedded, lead: &IBig, precision: usize) -> Option<Vec<IBig>> {
    let mut sums = vec![Complex::<Big>::default(); values.len()];
    for (value, number) in values.iter().zip(number) {
        let mut quotient = Complex::default();
        for (sum, c) in sums.iter_mut().zip(&field[1..]).rev() {
            quotient = Complex::real(Big::from_integer(c, 0, precision)).add_product(&quotient, value);
            *sum = sum.add_product(&quotient, number);
        }
    }
    rounded(&sums, lead, precision)
}
