//! Prony's method modulo a prime: from the moments sⱼ = Σ cₖ·rₖʲ, the nodes rₖ and the weights cₖ.
//! Cost: O(T²) for T nodes, from 2T + 2 moments.

use crate::context::Context;
use crate::error::Result;
use crate::modular::points::{evaluate_all, from_roots, invert_all};
use crate::modular::{Ring, Word, dense};

/// The shortest linear recurrence of a growing sequence, by the Berlekamp–Massey algorithm.
#[derive(Clone)]
pub(super) struct Recurrence {
    pub moments: Vec<u64>,
    /// Monic; once the recurrence is stable, its roots are the nodes.
    pub characteristic: Vec<u64>,
    /// The characteristic polynomial before it last grew, the inverse of its discrepancy, and the moments then.
    previous: (Vec<u64>, u64, usize),
    /// Whether the nodes were guessed, so that no more moments are needed.
    guessed: bool,
}

impl Recurrence {
    pub fn new(field: &Word) -> Self {
        Self {
            moments: Vec::new(),
            characteristic: vec![field.one()],
            previous: (vec![field.one()], field.one(), 0),
            guessed: false,
        }
    }

    pub fn push(&mut self, field: &Word, moment: u64) {
        if self.guessed {
            return;
        }
        self.moments.push(moment);
        let (count, length) = (self.moments.len(), self.characteristic.len() - 1);
        let discrepancy = field.dot(&self.characteristic, &self.moments[count - 1 - length..]);
        if discrepancy == 0 {
            return;
        }
        let (previous, inverse, then) = &self.previous;
        let (scale, longer) = (field.neg(&field.mul(&discrepancy, inverse)), length.max(count - length));
        let shift = longer - (count - then) - (previous.len() - 1);
        if longer == length {
            field.add_multiple(&mut self.characteristic[shift..], &scale, previous);
        } else {
            let mut grown = vec![0; longer - length];
            grown.extend(&self.characteristic);
            field.add_multiple(&mut grown[shift..], &scale, previous);
            let shorter = std::mem::replace(&mut self.characteristic, grown);
            self.previous = (shorter, field.invert(&discrepancy).unwrap_or(0), count);
        }
    }

    /// Whether the last moments only confirmed it. For random nodes that is not chance.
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

/// The weights of distinct `nodes`, the roots of `characteristic`, from as many moments.
pub(super) fn weights(
    field: &Word,
    characteristic: &[u64],
    nodes: &[u64],
    moments: &[u64],
    context: &Context,
) -> Result<Option<Vec<u64>>> {
    // Σ cₖ/(z − rₖ) is this numerator over the characteristic polynomial, and the weights are its residues.
    let numerator: Vec<u64> = (1..characteristic.len()).map(|i| field.dot(&characteristic[i..], moments)).collect();
    let slopes = evaluate_all(field, &dense::derivative(field, characteristic), nodes, context)?;
    let values = evaluate_all(field, &numerator, nodes, context)?;
    Ok(invert_all(field, &slopes).map(|inverses| values.iter().zip(&inverses).map(|(a, b)| field.mul(a, b)).collect()))
}
