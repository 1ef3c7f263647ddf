//! One conjugate's fibre, exactly over a small generator of its field, from its coefficients in every embedding.

use dashu_int::IBig;

use super::embedded::{Embedded, GUARD_BITS, Known, rounded};
use super::{generator, ratios};
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::context::Context;
use crate::cost;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::integer;
use crate::modular::dense;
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
    pub field: Field,
    /// Its coefficients times `lead` and μ′(a), which makes them polynomials in a over ℤ.
    pub coefficients: Vec<Element>,
    pub lead: IBig,
}

impl Fibre {
    /// The factor of the first fibre, if its field is small. `monic` gives the coefficients of monic factors.
    pub fn in_small_field(
        source: &impl Embeddings,
        monic: impl Fn(usize) -> Result<Option<Vec<Embedded>>>,
        attempt: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (first, degree) = (&source.fibres()[0], source.count());
        let least = 2 * integer::height(first) + 4 * degree + (first.len() - 1) / degree + 3 * GUARD_BITS;
        let is_cheap = |&precision: &usize| {
            cost::paper::minimal_polynomial(degree as f64, precision as f64) <= cost::complex::GAMBLE
        };
        for precision in precisions(least, attempt).filter(is_cheap) {
            context.progress("finding the field", 0, 0)?;
            let Some(coefficients) = monic(precision)? else { break };
            let Some(generator) = ratios::choose(&coefficients, precision, context)? else { continue };
            if let Some(fibre) = Self::over(generator, first, &coefficients, precision, context) {
                return Ok(Some(fibre));
            }
        }
        Ok(None)
    }

    /// The factor of the first fibre of `image`.
    pub fn recognise(
        source: &impl Embeddings,
        image: &Poly,
        attempt: usize,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (first, degree) = (&source.fibres()[0], source.count());
        let height = source.fibres().iter().map(|fibre| integer::height(fibre)).fold(image.height(), usize::max);
        for precision in precisions(3 * height + 4 * degree + (first.len() - 1) / degree + 8 * GUARD_BITS, attempt) {
            context.progress("finding the field", 0, 0)?;
            let Some(coefficients) = source.coefficients(precision, context)? else { break };
            let found = generator::choose(&coefficients, &image.coefficients()[0], precision, context)?;
            if let Some(fibre) = found.and_then(|found| Self::over(found, first, &coefficients, precision, context)) {
                return Ok(Some(fibre));
            }
        }
        Ok(None)
    }

    /// The factor of `whole` that the first `coefficients` give, if they round cleanly over this generator.
    fn over(
        generator: Known,
        whole: &[IBig],
        coefficients: &[Embedded],
        precision: usize,
        context: &Context,
    ) -> Option<Self> {
        let (size, lead) = ((whole.len() - 1) / generator.1.len(), &whole[whole.len() - 1]);
        let numerators = coefficients[..size].iter().rev().map(|c| numerator(&generator, c, lead, precision));
        let coefficients = numerators.collect::<Option<_>>()?;
        let field = generator.0;
        context.explain(|| format!("the field is that of {}", Poly::from_dense(1, 0, field.clone()).to_text(&["a"])));
        Some(Self { field: Field::new(field), coefficients, lead: lead.clone() })
    }
}

fn precisions(least: usize, attempt: usize) -> impl Iterator<Item = usize> {
    (0..=DOUBLINGS).map(move |doubling| least.next_multiple_of(64) << (doubling + attempt / 4))
}

/// The integer polynomial N with `number` = N(a) / (`lead`·μ′(a)), by Lagrange's formula, if it rounds cleanly.
fn numerator((field, values): &Known, number: &Embedded, lead: &IBig, precision: usize) -> Option<Element> {
    let mut sums = vec![Complex::<Big>::default(); values.len()];
    for (value, number) in values.iter().zip(number) {
        let mut quotient = Complex::default();
        for (sum, c) in sums.iter_mut().zip(&field[1..]).rev() {
            quotient = Complex::real(Big::from_integer(c, 0, precision)).add_product(&quotient, value);
            *sum = sum.add_product(&quotient, number);
        }
    }
    rounded(&sums, lead, precision).map(dense::trimmed)
}
