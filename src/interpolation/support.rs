//! From the stable recurrences of a factor to the nodes and the weights of its terms.
//!
//! The nodes are the roots of the characteristic polynomials, and are looked for in three ways, the cheapest first:
//! among the polynomial's own terms, among all the monomials within its degrees if those are few, and by root finding.

use std::cell::OnceCell;

use super::moments::Problem;
use super::prony::{Recurrence, Weights};
use super::sketch::Sketch;
use crate::error::Result;
use crate::modular::points::from_roots;
use crate::modular::{self, dense, power_sums};

/// Trying every monomial within the degrees beats root finding, up to so many for each term and in all.
const MONOMIALS_PER_TERM: usize = 200;
const MOST_MONOMIALS: usize = 1 << 22;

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
    fn is_complete(&self) -> bool {
        self.nodes.len() + 1 == self.characteristic.len()
    }
}

impl Problem<'_> {
    /// There is none unless each of the `recurrences` has only simple roots, all in the field.
    pub(super) fn find_support(&self, factor: usize, recurrences: Vec<Recurrence>) -> Result<Option<Support>> {
        let degree = recurrences.len();
        let terms: usize = recurrences.iter().map(|recurrence| recurrence.characteristic.len()).sum();
        let monomials = OnceCell::new();
        let mut coefficients = Vec::with_capacity(degree);
        let mut weights = Weights::default();
        for (power, Recurrence { characteristic, moments, guessed, .. }) in recurrences.into_iter().enumerate() {
            let depth = degree - power;
            let mut coefficient = Coefficient { characteristic, ..Coefficient::default() };
            if !coefficient.is_complete() {
                self.add_own_nodes(&mut coefficient, depth, guessed)?;
                if !coefficient.is_complete() {
                    let monomials = monomials.get_or_init(|| self.monomials_by_depth(MONOMIALS_PER_TERM * terms));
                    self.add_other_nodes(&mut coefficient, monomials.as_ref().map(|nodes| &nodes[depth][..]))?;
                }
                if !coefficient.is_complete() {
                    return Ok(None);
                }
                weights.extend(self.field, &coefficient.characteristic, &coefficient.nodes, &moments, self.context)?;
            }
            coefficients.push(coefficient);
        }
        Ok(weights.finish(self.field).map(|weights| Support { factor, coefficients, weights }))
    }

    /// Adds the nodes that are those of the polynomial's terms at this `depth`. If they were `guessed`, all are.
    fn add_own_nodes(&self, coefficient: &mut Coefficient, depth: usize, guessed: bool) -> Result<()> {
        let layer = self.layer(depth);
        let vanishing = if guessed { &[][..] } else { &coefficient.characteristic };
        let values = power_sums::evaluate(self.field, vanishing, &self.sorted.nodes[layer.clone()], self.context)?;
        for (place, _) in layer.zip(values).filter(|(_, value)| *value == 0) {
            coefficient.nodes.push(self.sorted.nodes[place]);
            coefficient.exponents.push(self.setting.f.exponents(self.sorted.terms[place]).to_vec());
        }
        Ok(())
    }

    /// Adds the other roots of the characteristic polynomial, from among the `candidates` if there is a list of them.
    fn add_other_nodes(&self, coefficient: &mut Coefficient, candidates: Option<&[u64]>) -> Result<()> {
        let Self { field, context, .. } = *self;
        let known = from_roots(field, &coefficient.nodes, context)?;
        let others = dense::quotient(field, &coefficient.characteristic, &known);
        if let Some(candidates) = candidates {
            let values = power_sums::evaluate(field, &others, candidates, context)?;
            let roots = candidates.iter().zip(values).filter(|(_, value)| *value == 0);
            coefficient.nodes.extend(roots.map(|(node, _)| node));
        } else {
            coefficient.nodes.extend(modular::factor::roots(field, &others, context)?);
        }
        Ok(())
    }

    /// For each depth, the nodes of all the monomials within the degrees, unless there are more than `most` in all.
    fn monomials_by_depth(&self, most: usize) -> Option<Vec<Vec<u64>>> {
        let count = self.degrees.iter().try_fold(1usize, |count, &degree| count.checked_mul(degree as usize + 1))?;
        if count > most.min(MOST_MONOMIALS) {
            return None;
        }
        let form = self.setting.direction.form();
        let top = form.at(self.setting.f.exponents(self.heaviest));
        let mut layers = vec![Vec::new(); self.width() + 1];
        let mut exponents = vec![0; self.degrees.len()];
        loop {
            if let Ok(depth) = usize::try_from(top - form.at(&exponents))
                && let Some(layer) = layers.get_mut(depth)
            {
                layer.push(self.node_of(&exponents));
            }
            // The exponents count up like the digits of a number.
            let Some(next) = exponents.iter().zip(&self.degrees).position(|(e, degree)| e < degree) else {
                return Some(layers);
            };
            exponents[..next].fill(0);
            exponents[next] += 1;
        }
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
