//! Prony's method modulo a prime: from the moments sⱼ = Σ cₖ·rₖʲ, the nodes rₖ and the weights cₖ.
//! Cost: O(T²) for T nodes, from 2T + 2 moments.

use crate::context::Context;
use crate::error::Result;
use crate::modular::points::{from_roots, invert_all};
use crate::modular::{Ring, Word, dense, power_sums};

/// The shortest linear recurrence of a growing sequence, by the Berlekamp–Massey algorithm without inversions.
pub(super) struct Recurrence {
    pub moments: Vec<u64>,
    /// Not monic; once the recurrence is stable, its roots are the nodes.
    pub characteristic: Vec<u64>,
    previous: Previous,
    /// Whether the nodes were guessed, so that no more moments are needed.
    pub guessed: bool,
}

/// A recurrence just before it last grew longer.
struct Previous {
    characteristic: Vec<u64>,
    /// By how much it missed the moment that made it grow, and the number of moments with that one.
    discrepancy: u64,
    count: usize,
}

impl Recurrence {
    pub fn new(field: &Word) -> Self {
        let one = || {
            let mut one = Vec::with_capacity(8);
            one.push(field.one());
            one
        };
        Self {
            moments: Vec::with_capacity(16),
            characteristic: one(),
            previous: Previous { characteristic: one(), discrepancy: field.one(), count: 0 },
            guessed: false,
        }
    }

    pub fn push(&mut self, field: &Word, moment: u64) {
        self.moments.push(moment);
        let count = self.moments.len();
        let length = self.characteristic.len() - 1;
        let discrepancy = field.dot(&self.characteristic, &self.moments[count - 1 - length..]);
        if discrepancy == 0 {
            return;
        }
        let Previous { characteristic: previous, discrepancy: scale, count: then } = &mut self.previous;
        let longer = length.max(count - length);
        let shift = longer - (count - *then) - (previous.len() - 1);
        let scales = [*scale, field.neg(&discrepancy)];
        if longer == length {
            return combine(field, scales, &mut self.characteristic, (previous, shift));
        }
        // The new polynomial is built where the previous one was, and the two change places.
        let old = previous.len();
        let added = longer - length;
        previous.resize(longer + 1, 0);
        previous.copy_within(..old, shift);
        previous[..shift].fill(0);
        combine(field, [scales[1], scales[0]], previous, (&self.characteristic, added));
        std::mem::swap(previous, &mut self.characteristic);
        (*scale, *then) = (discrepancy, count);
    }

    /// Whether the last moments only confirmed it.
    pub fn is_stable(&self) -> bool {
        self.guessed || self.moments.len() >= 2 * self.characteristic.len()
    }

    /// Tries whether the nodes are among the `likely` ones, at the moment that this can first be confirmed.
    /// If most of those occur, that takes half the moments. The others get the weight zero.
    pub fn guess(&mut self, field: &Word, likely: &[u64], context: &Context) -> Result<()> {
        if self.is_stable() || self.moments.len() != likely.len() + 2 {
            return Ok(());
        }
        let all = from_roots(field, likely, context)?;
        if (0..2).all(|shift| field.dot(&all, &self.moments[shift..]) == 0) {
            (self.characteristic, self.guessed) = (all, true);
        }
        Ok(())
    }
}

/// Sets `target` to a·`target` + b·z^`shift`·`source`.
fn combine(field: &Word, [a, b]: [u64; 2], target: &mut [u64], (source, shift): (&[u64], usize)) {
    let (low, rest) = target.split_at_mut(shift);
    let (middle, high) = rest.split_at_mut(source.len());
    low.iter_mut().chain(high).for_each(|c| *c = field.mul(c, &a));
    middle.iter_mut().zip(source).for_each(|(c, &s)| *c = field.dot(&[*c, s], &[a, b]));
}

/// The weights of some nodes, as fractions, so that one inversion serves all of them.
#[derive(Default)]
pub(super) struct Weights {
    numerators: Vec<u64>,
    denominators: Vec<u64>,
}

impl Weights {
    /// Appends those of some simple roots of `characteristic`, from as many moments as its degree.
    pub fn extend(
        &mut self,
        field: &Word,
        characteristic: &[u64],
        nodes: &[u64],
        moments: &[u64],
        context: &Context,
    ) -> Result<()> {
        // Σ cₖ/(z − rₖ) is this numerator over the characteristic polynomial, and the weights are its residues.
        let numerator: Vec<u64> = (1..characteristic.len()).map(|i| field.dot(&characteristic[i..], moments)).collect();
        self.numerators.extend(power_sums::evaluate(field, &numerator, nodes, context)?);
        let derivative = dense::derivative(field, characteristic);
        self.denominators.extend(power_sums::evaluate(field, &derivative, nodes, context)?);
        Ok(())
    }

    /// All the weights, for one inversion, unless some root was not simple.
    pub fn finish(mut self, field: &Word) -> Option<Vec<u64>> {
        let inverses = invert_all(field, &self.denominators)?;
        self.numerators.iter_mut().zip(&inverses).for_each(|(weight, inverse)| *weight = field.mul(weight, inverse));
        Some(self.numerators)
    }
}
