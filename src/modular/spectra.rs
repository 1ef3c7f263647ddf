//! Products modulo one polynomial by transforms, of which those that do not change are made once.
//!
//! A product takes three transforms, or two if it is a square or has the same second operand as the last. Its quotient
//! takes two more, and its remainder two of half the length, since the upper half of that product is known.

use super::Ring;
use super::transform::Cyclic;
use crate::context::Context;
use crate::error::Result;

/// Longer transforms are not kept.
const LONGEST_KEPT: usize = 1 << 22;

/// How coefficients are laid out for a transform: each in pieces of so many bits, at this stride.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub bits: usize,
    pub stride: usize,
    /// How many multiply-adds in lanes take as long as one of coefficients.
    pub cost: u64,
}

/// A ring whose polynomials can be multiplied by one transform.
pub(crate) trait Packing<T> {
    /// One in which sums of so many products stay exact.
    fn layout(&self, terms: usize) -> Option<Layout>;
    /// `to` is zero.
    fn pack(&self, layout: Layout, from: &[T], to: &mut [f64]);
    fn unpack(&self, layout: Layout, sums: &[f64], out: &mut [T]);
}

/// A transform whose second operand is ready.
struct Multiplier<'a, T> {
    packing: &'a dyn Packing<T>,
    layout: Layout,
    cyclic: Cyclic,
    context: &'a Context,
}

impl<T> Multiplier<'_, T> {
    fn load(&mut self, f: &[T], is_second: bool) {
        let (first, second) = self.cyclic.operands();
        let operand = if is_second { second } else { first };
        operand.fill(0.0);
        self.packing.pack(self.layout, f, operand);
        Cyclic::transform(self.context.level, operand);
    }

    /// The coefficients of the product of the two operands, from `first` on.
    fn finish(&mut self, first: usize, out: &mut [T]) -> Result<()> {
        let sums = self.cyclic.product_of_transforms(self.context)?;
        self.packing.unpack(self.layout, &sums[first * self.layout.stride..], out);
        Ok(())
    }
}

pub(super) struct Spectra<'a, R: Ring> {
    ring: &'a R,
    degree: usize,
    /// By the `last` second operand, by the reciprocal, and by the modulus, modulo x^`period` − 1.
    multipliers: [Multiplier<'a, R::Elem>; 3],
    last: Vec<R::Elem>,
    period: usize,
}

impl<'a, R: Ring> Spectra<'a, R> {
    /// For a monic modulus of degree n and the quotient of x^(2n − 2) by it, if transforms pay.
    pub fn new(ring: &'a R, modulus: &[R::Elem], reciprocal: &[R::Elem], context: &'a Context) -> Option<Self> {
        let (packing, degree) = (ring.packing()?, modulus.len() - 1);
        let layout = packing.layout(degree + 1)?;
        let length = Cyclic::length_for(layout.stride * (2 * degree - 1));
        if length > LONGEST_KEPT || layout.cost * (degree as u64).pow(2) < Cyclic::cost(length) {
            return None;
        }
        let wrapping = Layout { stride: layout.stride.next_power_of_two(), ..layout };
        let short = Cyclic::length_for(wrapping.stride * (degree + 1));
        let (third, period) =
            if short < length { ((wrapping, short), short / wrapping.stride) } else { ((layout, length), 2 * degree) };
        let multiplier = |(layout, length)| Multiplier { packing, layout, cyclic: Cyclic::new(length), context };
        let mut multipliers = [(layout, length), (layout, length), third].map(multiplier);
        multipliers[1].load(reciprocal, true);
        multipliers[2].load(modulus, true);
        Some(Self { ring, degree, multipliers, last: Vec::new(), period })
    }

    /// Fills `product` with that of two nonzero reduced polynomials.
    pub fn multiply(&mut self, f: &[R::Elem], g: &[R::Elem], product: &mut [R::Elem]) -> Result<()> {
        let multiplier = &mut self.multipliers[0];
        if self.last != g {
            multiplier.load(g, true);
            g.clone_into(&mut self.last);
        }
        if f == g {
            let (first, second) = multiplier.cyclic.operands();
            first.copy_from_slice(second);
        } else {
            multiplier.load(f, false);
        }
        multiplier.finish(0, product)
    }

    /// Leaves the remainder of such a product in its low coefficients.
    pub fn reduce(&mut self, product: &mut [R::Elem]) -> Result<()> {
        let ((low, high), ring) = (product.split_at_mut(self.degree), self.ring);
        let mut scratch = vec![R::Elem::default(); self.degree];
        let [_, by_reciprocal, by_modulus] = &mut self.multipliers;
        by_reciprocal.load(high, false);
        by_reciprocal.finish(self.degree - 2, &mut scratch[..high.len()])?;
        by_modulus.load(&scratch[..high.len()], false);
        by_modulus.finish(0, &mut scratch)?;
        ring.add_all(low, high.get(self.period - self.degree..).unwrap_or_default(), false);
        ring.add_all(low, &scratch, true);
        Ok(())
    }
}
