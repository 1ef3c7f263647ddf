//! Sparse interpolation over a number field: it runs at primes of degree one, and rounding gives the coefficients.

use super::{Collector, DegreeOnePrime, Dense, Element, Field, Ideal};
use crate::context::Context;
use crate::error::Result;
use crate::interpolation::Sketch;
use crate::modular::{Ring, Word, dense};
use crate::poly::{Poly, extension};
use crate::recover::{Recovery, Reduction};
use crate::sort::Arrange;

/// The recovery of factors over a field from their fibres. All of them are rounded at once.
pub(crate) struct Lift<'a> {
    pub field: &'a Field,
    /// The polynomial over the field. None if it is the setting's, which has integer coefficients.
    pub f: Option<&'a Poly>,
    /// The factors of the fibre, each up to a constant.
    pub fibres: Vec<&'a Dense>,
    /// A factor with this as its heaviest coefficient has no denominators.
    pub multiplier: Element,
    pub collector: Collector,
    /// The lifting is given up when the next rounding would need a modulus of more bits.
    pub most_bits: usize,
    /// The last ideal that was reduced, which a later lifting at the same primes can use again.
    pub ideal: &'a mut Option<Ideal>,
    /// The guesses in normal form, each with the index of its fibre.
    pub found: Vec<(usize, Poly)>,
    pub context: &'a Context,
}

impl Recovery for Lift<'_> {
    type Prime = DegreeOnePrime;

    fn reduce(&mut self, prime: &DegreeOnePrime, count: usize, wanted: &[usize]) -> Result<Option<Reduction>> {
        let expected = self.collector.due() / Word::BITS as usize;
        self.context.progress("lifting at primes of the field", count, expected.max(count))?;
        if prime.value(&self.multiplier) == 0 {
            return Ok(None);
        }
        let image = match self.f.map(|f| prime.image(f)) {
            Some(None) => return Ok(None),
            image => image.flatten(),
        };
        let monic = |&index: &usize| {
            dense::monic(&prime.residues, &self.fibres[index].iter().map(|c| prime.value(c)).collect::<Vec<_>>())
        };
        Ok(wanted.iter().map(monic).collect::<Option<_>>().map(|fibres| Reduction { image, fibres }))
    }

    fn absorb(&mut self, prime: &DegreeOnePrime, sketches: &mut Vec<Sketch>) -> Result<()> {
        let scale = prime.value(&self.multiplier);
        let coefficients = sketches.iter().flat_map(|sketch| &sketch.coefficients);
        let residues = coefficients.map(|c| prime.residues.mul(c, &scale)).collect();
        if let Some(mut elements) = self.collector.absorb(self.field, prime, residues, self.ideal, self.context)? {
            for sketch in sketches.drain(..) {
                if let Some(g) = assemble(&sketch, elements.drain(..sketch.offsets.len()).collect()) {
                    self.found.push((sketch.factor, self.field.normal(g, self.context)?));
                }
            }
        } else if self.collector.due() > self.most_bits {
            sketches.clear();
        }
        Ok(())
    }
}

/// The polynomial with the terms of the `sketch` and these coefficients, unless a term is zero or occurs twice.
fn assemble(sketch: &Sketch, elements: Vec<Element>) -> Option<Poly> {
    let exponents = sketch.exponents()?;
    let arity = exponents.len() / elements.len();
    let mut terms: Vec<(&[u32], Element)> = exponents.chunks(arity).zip(elements).collect();
    terms.arrange_by(|a, b| b.0.cmp(a.0));
    if terms.iter().any(|(_, element)| element.is_empty()) || terms.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let mut g = Poly::zero(arity + 1);
    terms.into_iter().for_each(|(exponents, element)| extension::push(&mut g, exponents, element));
    Some(g)
}
