//! The exponents of the terms of a factor that the polynomial itself does not have.
//!
//! The node of a term with the exponents e is v·e, less that of the heaviest term. If v packs all the exponents in one
//! word, they are the digits of the node. Otherwise the lifting is run again in dual numbers, with v + δ·u for v,
//! where u packs as many as fit. That moves each node by δ·(u·e), which the derivatives of the moments give.

use super::dual::Dual;
use super::moments::{Problem, linear_form, places};
use super::prony::Weights;
use super::support::{Coefficient, Support};
use crate::cast::Narrow;
use crate::error::Result;
use crate::modular::points::invert_all;
use crate::modular::{Ring, Word};

/// The last terms of a coefficient, whose exponents are to be read.
struct Unread<'a> {
    /// The factor and the power of t that the coefficient belongs to.
    factor: usize,
    power: usize,
    /// That of the whole coefficient.
    characteristic: &'a [u64],
    nodes: &'a [u64],
    weights: &'a [u64],
    /// For each node, the exponents read so far.
    exponents: &'a mut [Vec<u32>],
}

/// Makes room in the `supports` for the exponents that they lack.
fn unread_terms(supports: &mut [Support]) -> Vec<Unread<'_>> {
    let mut unread = Vec::new();
    for Support { factor, coefficients, weights } in supports {
        let mut later_weights = &weights[..];
        for (power, Coefficient { characteristic, nodes, exponents }) in coefficients.iter_mut().enumerate() {
            let weights = later_weights.split_off(..nodes.len()).unwrap_or_default();
            let known = exponents.len();
            if known < nodes.len() {
                exponents.resize(nodes.len(), Vec::new());
                let nodes = &nodes[known..];
                let weights = &weights[known..];
                let exponents = &mut exponents[known..];
                unread.push(Unread { factor: *factor, power, characteristic, nodes, weights, exponents });
            }
        }
    }
    unread
}

/// Kronecker's packing of the exponents of some consecutive variables in one residue.
struct Packing<'a> {
    field: &'a Word,
    /// The first of the variables.
    first: usize,
    /// The degree of each of them, and the value of its digit.
    degrees: &'a [u32],
    places: Vec<u64>,
    /// The packed exponents of the heaviest term, from which all the others are counted.
    origin: u64,
}

impl<'a> Packing<'a> {
    /// Of as many variables as fit, from the `first` on.
    fn new(problem: &'a Problem, first: usize) -> Self {
        let field = problem.field;
        let places = places(field, &problem.degrees[first..]);
        let origin = linear_form(field, &places, &problem.setting.f.exponents(problem.heaviest)[first..]);
        Self { field, first, degrees: &problem.degrees[first..][..places.len()], places, origin }
    }

    fn pack(&self, exponents: &[u32]) -> u64 {
        self.field.sub(&linear_form(self.field, &self.places, &exponents[self.first..]), &self.origin)
    }

    /// Appends the exponents of these variables to those of each term.
    fn unpack(&self, packed: &[u64], terms: &mut [Vec<u32>]) {
        for (packed, exponents) in packed.iter().zip(terms) {
            let mut digits = self.field.decode(self.field.add(packed, &self.origin));
            for radix in self.degrees.iter().map(|&degree| u64::from(degree) + 1) {
                exponents.push((digits % radix).narrow());
                digits /= radix;
            }
        }
    }
}

impl Problem<'_> {
    /// Completes the exponents of the `supports`, unless this prime is unlucky.
    pub(super) fn read_exponents(&self, supports: &mut [Support]) -> Result<bool> {
        let mut unread = unread_terms(supports);
        let mut first = 0;
        while first < self.degrees.len() && !unread.is_empty() {
            let packing = Packing::new(self, first);
            if self.is_packed {
                unread.iter_mut().for_each(|terms| packing.unpack(terms.nodes, terms.exponents));
            } else if !self.read_from_derivatives(&packing, &mut unread)? {
                return Ok(false);
            }
            first += packing.degrees.len();
        }
        Ok(true)
    }

    /// Reads the exponents that one `packing` holds.
    ///
    /// A moment is sⱼ = Σ cₖ·rₖʲ. If each node rₖ moves by δ·pₖ, the derivative of sⱼ₊₁ is (j + 1)·Σ cₖ·pₖ·rₖʲ. These
    /// are moments with the same nodes, and their weights over the cₖ are the packed exponents pₖ.
    fn read_from_derivatives(&self, packing: &Packing, unread: &mut [Unread]) -> Result<bool> {
        let field = self.field;
        let dual = Dual(*field);
        let terms = self.sorted.terms.iter().map(|&term| self.setting.f.exponents(term as usize));
        let moved: Vec<_> = self.sorted.nodes.iter().zip(terms).map(|(&node, e)| [node, packing.pack(e)]).collect();
        let Some(mut moments) = self.start(&dual, |value| [value, 0], &moved)? else { return Ok(false) };
        let orders = unread.iter().map(|terms| terms.characteristic.len() - 1).max().unwrap_or(0);
        (0..orders).try_for_each(|order| moments.advance(orders - order, self.context))?;
        let counts: Vec<u64> = (1..=orders as u64).map(|j| field.encode(j)).collect();
        let reciprocals = invert_all(field, &counts).unwrap_or_default();
        for terms in unread {
            let derived_moment = |j: usize| {
                let [_, derivative] = moments.moment(terms.factor, terms.power, j + 1);
                field.mul(&derivative, &reciprocals[j])
            };
            let derived: Vec<u64> = (0..orders).map(derived_moment).collect();
            let mut products = Weights::default();
            products.extend(field, terms.characteristic, terms.nodes, &derived, self.context)?;
            let Some(products) = products.finish(field) else { return Ok(false) };
            let Some(inverses) = invert_all(field, terms.weights) else { return Ok(false) };
            let packed: Vec<u64> = products.iter().zip(&inverses).map(|(a, b)| field.mul(a, b)).collect();
            packing.unpack(&packed, terms.exponents);
        }
        Ok(true)
    }
}
