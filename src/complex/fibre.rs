//! One conjugate's fibre, exactly over a small generator of its field, from its coefficients in every embedding.

use dashu_int::IBig;

use super::generator::{self, Embedded, GUARD_BITS, Generator, rounded};
use super::order;
use crate::approx::{Arithmetic, Big, Complex, Real};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::Poly;

/// How often the precision doubles in one attempt.
const DOUBLINGS: usize = 3;
/// The most that the precision times the cube of the field's degree may reach by doubling for miniPoly. A generator
/// that needs more is unwieldy.
const MINIPOLY_WORK: f64 = 1e7;

/// Fibres, each split among the conjugates, to any precision.
pub(super) trait Embeddings {
    /// The whole primitive fibres, the one at y = 1 first.
    fn fibres(&self) -> &[Vec<IBig>];
    /// The number of conjugates.
    fn count(&self) -> usize;
    /// The lower coefficients of the monic factor of each fibre in turn, from the highest down.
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
    /// The factor of the first fibre. Its generator is a ratio of short vectors if miniPoly finds one soon, and
    /// otherwise a short integer of an order.
    pub fn recognise(source: &impl Embeddings, attempt: usize, context: &Context) -> Result<Option<Self>> {
        let (first, degree) = (&source.fibres()[0], source.count());
        let (size, lead) = ((first.len() - 1) / degree, &first[first.len() - 1]);
        let least = (2 * integer::height(first) + 4 * degree + size + 3 * GUARD_BITS).next_multiple_of(64);
        let doubled = |precision: usize| (0..=DOUBLINGS).map(move |doubling| precision << (doubling + attempt / 4));
        let is_cheap =
            |&precision: &usize| precision == least || precision as f64 * (degree as f64).powi(3) <= MINIPOLY_WORK;
        let by_ratios = doubled(least).filter(is_cheap).map(|precision| (precision, false));
        let by_orders = doubled(2 * least + order::LOST_BITS).map(|precision| (precision, true));
        for (precision, in_an_order) in by_ratios.chain(by_orders) {
            context.progress("finding the field", 0, 0)?;
            let Some(coefficients) = source.coefficients(precision, context)? else { break };
            let found = match in_an_order {
                false => generator::choose(&coefficients, precision, context)?,
                true => order::generator(source.fibres(), &coefficients, precision, context)?,
            };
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
fn numerator((field, values): &Generator, number: &Embedded, lead: &IBig, precision: usize) -> Option<Vec<IBig>> {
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
