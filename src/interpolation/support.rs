//! From the stable recurrences of a factor to the nodes and the weights of its terms.
//!
//! The nodes are the roots of the characteristic polynomials, and are looked for in three ways, the cheapest first:
//! among the polynomial's own terms, among the [`candidates`](super::candidates) like those, and by root finding.

use super::moments::Problem;
use super::prony::{Recurrence, Weights};
use super::sketch::Sketch;
use crate::cost;
use crate::error::Result;
use crate::modular::points::from_roots;
use crate::modular::{self, dense, power_sums};

/// The terms of one factor, but for its heaviest.
pub(super) struct Support {
    /// Which of the wanted fibres it has.
    pub factor: usize,
    /// One for each power of t but the highest.
    pub coefficients: Vec<Coefficient>,
    /// The weight of each node, coefficient after coefficient. It is zero for one that was guessed and does not occur.
    pub weights: Vec<u64>,
}

/// The terms of a factor that have one power of t.
#[derive(Default)]
pub(super) struct Coefficient {
    /// The polynomial whose roots are the nodes.
    pub characteristic: Vec<u64>,
    pub nodes: Vec<u64>,
    /// The exponents of the nodes, as in [`Sketch::offsets`]. At first only those that the polynomial has are here.
    pub exponents: Vec<Vec<u32>>,
}

impl Coefficient {
    /// The number of nodes still to be found.
    fn missing(&self) -> usize {
        (self.characteristic.len() - 1).saturating_sub(self.nodes.len())
    }

    fn is_complete(&self) -> bool {
        self.nodes.len() + 1 == self.characteristic.len()
    }
}

impl Problem<'_> {
    /// There is none unless each of the `recurrences` has only simple roots, all in the field.
    pub(super) fn find_support(&self, factor: usize, recurrences: Vec<Recurrence>) -> Result<Option<Support>> {
        let degree = recurrences.len();
        let mut coefficients = Vec::with_capacity(degree);
        let mut all_moments = Vec::with_capacity(degree);
        let mut guesses = Vec::with_capacity(degree);
        let mut work = 0.0;
        for (power, Recurrence { characteristic, moments, guessed, .. }) in recurrences.into_iter().enumerate() {
            work += cost::sparse::HORNER * characteristic.len() as f64 * self.layer(degree - power).len() as f64;
            coefficients.push(Coefficient { characteristic, ..Coefficient::default() });
            all_moments.push(moments);
            guesses.push(guessed);
        }
        self.for_incomplete(&mut coefficients, work, &|coefficient, depth| {
            self.add_own_nodes(coefficient, depth, guesses[degree - depth])
        })?;
        let missing = coefficients.iter().map(Coefficient::missing).sum();
        if missing > 0 {
            let known = coefficients.iter().flat_map(|coefficient| &coefficient.exponents).map(Vec::as_slice);
            let candidates = self.candidates(&known.collect::<Vec<_>>(), missing, degree)?;
            let work = coefficients.iter().map(|coefficient| cost::sparse::roots(coefficient.missing() as f64)).sum();
            self.for_incomplete(&mut coefficients, work, &|coefficient, depth| {
                self.add_other_nodes(coefficient, &candidates[depth])
            })?;
        }
        let mut weights = Weights::default();
        for (coefficient, moments) in coefficients.iter().zip(&all_moments) {
            if !coefficient.is_complete() {
                return Ok(None);
            }
            if !coefficient.nodes.is_empty() {
                weights.extend(self.field, &coefficient.characteristic, &coefficient.nodes, moments, self.context)?;
            }
        }
        Ok(weights.finish(self.field).map(|weights| Support { factor, coefficients, weights }))
    }

    /// Does a `job` for each coefficient that lacks nodes, given its depth. All of them take so much `work`.
    fn for_incomplete(
        &self,
        coefficients: &mut [Coefficient],
        work: f64,
        job: &(dyn Fn(&mut Coefficient, usize) -> Result<()> + Sync),
    ) -> Result<()> {
        let incomplete = coefficients.iter_mut().rev().zip(1..).filter(|(coefficient, _)| coefficient.missing() > 0);
        self.context.map(incomplete, work, |(coefficient, depth)| job(coefficient, depth)).map(drop)
    }

    /// Adds the nodes that are those of the polynomial's terms at this `depth`. If they were `guessed`, all are.
    fn add_own_nodes(&self, coefficient: &mut Coefficient, depth: usize, guessed: bool) -> Result<()> {
        let layer = self.layer(depth);
        let vanishing = if guessed { &[][..] } else { &coefficient.characteristic };
        let values = power_sums::evaluate(self.field, vanishing, &self.sorted.nodes[layer.clone()], self.context)?;
        for (place, _) in layer.zip(values).filter(|(_, value)| *value == 0) {
            coefficient.nodes.push(self.sorted.nodes[place]);
            coefficient.exponents.push(self.setting.f.exponents(self.sorted.terms[place] as usize).to_vec());
        }
        Ok(())
    }

    /// Adds the other roots of the characteristic polynomial: first those among the `candidates`, then the rest.
    fn add_other_nodes(&self, coefficient: &mut Coefficient, candidates: &[u64]) -> Result<()> {
        let Self { field, context, .. } = *self;
        let without =
            |f: &[u64], roots: &[u64]| Result::Ok(dense::quotient(field, f, &from_roots(field, roots, context)?));
        let others = without(&coefficient.characteristic, &coefficient.nodes)?;
        let values = power_sums::evaluate(field, &others, candidates, context)?;
        let known = coefficient.nodes.len();
        coefficient.nodes.extend(candidates.iter().zip(values).filter(|(_, value)| *value == 0).map(|(node, _)| node));
        if coefficient.missing() > 0 {
            let rest = without(&others, &coefficient.nodes[known..])?;
            coefficient.nodes.extend(modular::factor::roots(field, &rest, context)?);
        }
        Ok(())
    }

    /// The sketch of a support whose exponents have been read, without the nodes that do not occur.
    /// A false factor can have moments of the right kind, but from fractional exponents, and gives none.
    pub(super) fn sketch(&self, Support { factor, coefficients, mut weights }: Support) -> Option<Sketch> {
        let mut offsets = Vec::new();
        let mut counts = Vec::new();
        let mut occurs = weights.iter().map(|&weight| weight != 0);
        for Coefficient { nodes, exponents, .. } in coefficients {
            if !exponents.iter().map(|term| self.node_of(term)).eq(nodes) {
                return None;
            }
            let before = offsets.len();
            offsets.extend(exponents.into_iter().filter(|_| occurs.next() == Some(true)));
            counts.push(offsets.len() - before);
        }
        offsets.push(self.setting.f.exponents(self.heaviest).to_vec());
        weights.retain(|&weight| weight != 0);
        Some(Sketch { factor, offsets, counts, coefficients: weights })
    }
}
