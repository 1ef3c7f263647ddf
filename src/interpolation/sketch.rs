//! A factor whose terms are known, and its coefficients modulo each prime.

use super::moments::Problem;
use super::prony::Weights;
use crate::error::Result;
use crate::modular::Ring;
use crate::modular::monomials::Monomials;
use crate::modular::points::{from_roots, invert_all};

pub(crate) struct Sketch {
    /// Which of the wanted fibres it has.
    pub factor: usize,
    /// The terms times the heaviest term of the cofactor, so that they lie in the polynomial's box. The heaviest comes
    /// last, and the others by rising power of t.
    pub offsets: Vec<Vec<u32>>,
    /// For each power of t but the highest, the number of terms.
    pub(super) counts: Vec<usize>,
    /// The coefficients over that of the heaviest term, modulo the last prime.
    pub coefficients: Vec<u64>,
}

impl Sketch {
    /// The exponents of the terms, one after another.
    pub fn exponents(&self) -> Option<Vec<u32>> {
        let mut lowest = self.offsets.first()?.clone();
        self.offsets.iter().for_each(|term| lowest.iter_mut().zip(term).for_each(|(low, &e)| *low = e.min(*low)));
        Some(self.offsets.iter().flat_map(|term| term.iter().zip(&lowest).map(|(e, low)| e - low)).collect())
    }
}

impl Problem<'_> {
    /// Finds the coefficients modulo this prime of sketches whose terms are known, which takes half the orders.
    pub fn revisit(&self, sketches: &mut [Sketch]) -> Result<bool> {
        let Self { field, context, .. } = *self;
        let Some(mut moments) = self.start_plainly()? else { return Ok(false) };
        let orders = sketches.iter().flat_map(|sketch| &sketch.counts).max().copied().unwrap_or(0);
        (1..orders).try_for_each(|order| moments.advance(orders - order, context))?;
        for sketch in sketches.iter_mut() {
            let mut weights = Weights::default();
            let all: Vec<u64> = sketch.offsets.iter().map(|term| self.node_of(term)).collect();
            let mut rest = &all[..];
            for (power, &count) in sketch.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
                let nodes = rest.split_off(..count).unwrap_or_default();
                let known: Vec<u64> = (0..count).map(|order| moments.moment(sketch.factor, power, order)).collect();
                weights.extend(field, &from_roots(field, nodes, context)?, nodes, &known, context)?;
            }
            let Some(weights) = weights.finish(field) else { return Ok(false) };
            sketch.coefficients = weights;
        }
        Ok(self.unweigh(sketches))
    }

    /// Turns the weights c·α^e of the sketches' terms, the heaviest apart, into their coefficients.
    pub(super) fn unweigh(&self, sketches: &mut [Sketch]) -> bool {
        let field = self.field;
        let point: Vec<u64> = self.setting.point.iter().map(|&a| field.small(a)).collect();
        let Some(inverses) = invert_all(field, &point) else { return false };
        let terms = sketches.iter().map(|sketch| sketch.offsets.len()).sum();
        let monomials = Monomials::new(field, &inverses, &self.degrees, terms);
        let top = self.setting.f.exponents(self.heaviest);
        let scale =
            point.iter().zip(top).fold(field.one(), |scale, (a, &e)| field.mul(&scale, &field.pow(a, e.into())));
        for Sketch { offsets, coefficients, .. } in sketches {
            coefficients.push(field.one());
            coefficients.iter_mut().for_each(|c| *c = field.mul(c, &scale));
            monomials.scale(coefficients, offsets.iter().map(Vec::as_slice));
        }
        true
    }
}
