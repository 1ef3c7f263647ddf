//! Reduction in exact integers: de Weger's form, in which Gram determinants clear every denominator.
//!
//! Cost: O(n³) products of numbers as long as the determinant to begin, and O(n) for each exchange.

use std::ops::Range;

use dashu_base::{AbsOrd, DivEuclid};
use dashu_int::IBig;

use super::{Basis, sweep};
use crate::context::Context;
use crate::error::{Error, Result};

struct ExactBasis<'a> {
    rows: &'a mut [Vec<IBig>],
    /// Entry `i` is the Gram determinant of the first `i` rows.
    volumes: Vec<IBig>,
    /// Entry `(i, j)` is the Gram–Schmidt coefficient μ times `volumes[j + 1]`.
    scaled: Vec<Vec<IBig>>,
}

/// Reduces independent rows, and returns the Gram determinants of the first none, one, two and so on.
pub(super) fn reduce(rows: &mut [Vec<IBig>], context: &Context) -> Result<Vec<IBig>> {
    let (mut volumes, mut scaled) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
    for row in rows.iter() {
        let mut own: Vec<IBig> = Vec::new();
        for (j, other) in rows[..=scaled.len()].iter().enumerate() {
            context.check()?;
            let product: IBig = row.iter().zip(other).map(|(a, b)| a * b).sum();
            let earlier = own.iter().zip(scaled.get(j).unwrap_or(&own)).zip(volumes.windows(2));
            own.push(earlier.fold(product, |product, ((a, b), volumes)| (product * &volumes[1] - a * b) / &volumes[0]));
        }
        volumes.push(own.pop().filter(|volume| !volume.is_zero()).ok_or(Error::Internal("a basis is dependent"))?);
        scaled.push(own);
    }
    let count = rows.len();
    let mut basis = ExactBasis { rows, volumes, scaled };
    sweep(&mut basis, 0..count, context)?;
    Ok(basis.volumes)
}

impl ExactBasis<'_> {
    /// The product of `volumes[k]` as it is and as it would be after an exchange at `k`.
    fn exchanged(&self, k: usize) -> IBig {
        &self.volumes[k - 1] * &self.volumes[k + 1] + &self.scaled[k][k - 1] * &self.scaled[k][k - 1]
    }
}

impl Basis for ExactBasis<'_> {
    const UNCHECKED_STEPS: usize = 1;

    fn shorten(&mut self, k: usize, others: Range<usize>) -> bool {
        for j in others.rev() {
            let (twice, volume) = (&self.scaled[k][j] << 1, &self.volumes[j + 1]);
            if twice.abs_cmp(volume).is_gt() {
                let multiple = (twice + volume).div_euclid(volume << 1);
                self.scaled[k][j] -= &multiple * volume;
                for matrix in [&mut *self.rows, &mut self.scaled] {
                    let (before, after) = matrix.split_at_mut(k);
                    after[0].iter_mut().zip(&before[j]).for_each(|(a, b)| *a -= &multiple * b);
                }
            }
        }
        true
    }

    fn is_inverted(&self, k: usize) -> bool {
        self.exchanged(k) * 4 < &self.volumes[k] * &self.volumes[k] * 3
    }

    fn exchange(&mut self, k: usize) {
        let volume = self.exchanged(k) / &self.volumes[k];
        let link = self.scaled[k].remove(k - 1);
        for row in &mut self.scaled[k + 1..] {
            let second = (&self.volumes[k + 1] * &row[k - 1] - &link * &row[k]) / &self.volumes[k];
            row[k - 1] = (&volume * &row[k] + &link * &second) / &self.volumes[k + 1];
            row[k] = second;
        }
        self.rows.swap(k - 1, k);
        self.scaled.swap(k - 1, k);
        self.scaled[k].push(link);
        self.volumes[k] = volume;
    }
}
