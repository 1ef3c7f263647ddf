//! Reduction of a basis with long entries, a few leading bits at a time (van Hoeij and Novocin's gradual feeding).
//!
//! The columns are scaled down to equal size and then let grow in stages. Each stage is well enough conditioned for
//! doubles, and its change of basis is applied to the true rows. Nothing is guaranteed but that the lattice is kept.

use std::ops::Range;

use dashu_base::Sign;
use dashu_int::IBig;

use super::floating;
use super::matrix::Matrix;
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::integer::{Words, from_words};
use crate::integer::{bits, split};

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The bits that a column gains in a stage.
    pub stage_bits: usize,
    /// Lovász's parameter.
    pub quality: f64,
}

impl Pace {
    /// Half of a double for a stage, and a parameter above the one that is promised, so that rounding errors leave the
    /// exact pass nothing to do.
    pub const USUAL: Self = Self { stage_bits: 25, quality: 0.8 };
}

/// Rows this many bits shorter than all that follow are reduced apart from those.
const GAP_BITS: i64 = 20;

/// How often a stage is repeated when doubles fall short, or when it is the last.
const REPEATS: usize = 3;

/// With more rows, the sums in [`combine`] could overflow.
const MOST_ROWS: usize = 1 << 11;

pub(super) fn reduce(basis: &mut [Vec<IBig>], pace: Pace, context: &Context) -> Result<()> {
    if !(2..=MOST_ROWS).contains(&basis.len()) {
        return Ok(());
    }
    let height = |column: usize| basis.iter().map(|row| bits(&row[column])).max().unwrap_or(0);
    let heights: Vec<usize> = (0..basis[0].len()).map(height).collect();
    let lowest = heights.iter().copied().filter(|&height| height > 0).min().unwrap_or(0);
    let mut shifts: Vec<usize> = heights.iter().map(|height| height.saturating_sub(lowest)).collect();
    loop {
        shifts.iter_mut().for_each(|shift| *shift = shift.saturating_sub(pace.stage_bits));
        let last = shifts.iter().all(|&shift| shift == 0);
        for _ in 0..REPEATS {
            context.check()?;
            let (view, blocks) = leading_bits(basis, &shifts);
            let mut change = Matrix::identity(basis.len());
            let finished = floating::reduce(view, &blocks, pace.quality, &mut change, context)?.is_some();
            if !apply(&change, basis, context)? || finished && !last {
                break;
            }
        }
        if last {
            return Ok(());
        }
    }
}

/// The scaled basis in doubles, and the blocks of rows of like size. Each block has a scale of its own.
fn leading_bits(basis: &[Vec<IBig>], shifts: &[usize]) -> (Matrix, Vec<Range<usize>>) {
    let size = |row: &Vec<IBig>| {
        let nonzero = row.iter().zip(shifts).filter(|(entry, _)| !entry.is_zero());
        nonzero.map(|(entry, &shift)| bits(entry).narrow::<i64>() - shift.narrow::<i64>()).max().unwrap_or(0)
    };
    let sizes: Vec<i64> = basis.iter().map(size).collect();
    let (mut view, mut blocks) = (Matrix::zero(basis.len(), shifts.len()), Vec::new());
    let (mut start, mut top) = (0, i64::MIN);
    for end in 1..=basis.len() {
        top = top.max(sizes[end - 1]);
        if sizes[end..].iter().all(|&size| size > top + GAP_BITS) {
            for i in start..end {
                for ((to, entry), &shift) in view[i].iter_mut().zip(&basis[i]).zip(shifts) {
                    let (double, exponent) = split(entry);
                    let exponent = (exponent - shift.narrow::<i64>() - top).clamp(-1023, 1023);
                    *to = double * f64::from_bits((exponent + 1023).narrow::<u64>() << 52);
                }
            }
            blocks.push(start..end);
            start = end;
        }
    }
    (view, blocks)
}

/// Multiplies the basis by `change`. False if that is the identity.
fn apply(change: &Matrix, basis: &mut [Vec<IBig>], context: &Context) -> Result<bool> {
    let (mut changed, mut sums, mut words) = (Vec::new(), Vec::new(), Vec::new());
    for i in 0..basis.len() {
        let terms = change[i].iter().enumerate().filter(|(_, scale)| **scale != 0.0);
        let terms: Vec<(usize, i64)> = terms.map(|(j, &scale)| (j, cast::whole(scale))).collect();
        if terms != [(i, 1)] {
            context.check()?;
            let entry =
                |column| combine(terms.iter().map(|&(j, scale)| (scale, &basis[j][column])), &mut sums, &mut words);
            changed.push((i, (0..basis[i].len()).map(entry).collect::<Vec<IBig>>()));
        }
    }
    let any = !changed.is_empty();
    for (i, row) in changed {
        basis[i] = row;
    }
    Ok(any)
}

/// A sum of multiples below 2⁵¹, word by word with one pass of carries. The vectors are scratch space.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the casts take the low words")]
fn combine<'a>(terms: impl Iterator<Item = (i64, &'a IBig)>, sums: &mut Vec<i128>, words: &mut Vec<u64>) -> IBig {
    sums.clear();
    for (scale, n) in terms {
        let (sign, size) = Words::signed(n);
        let scale = i128::from(if sign == Sign::Negative { -scale } else { scale });
        if sums.len() < size.len() {
            sums.resize(size.len(), 0);
        }
        sums.iter_mut()
            .zip(size.iter())
            .for_each(|(sum, word)| *sum = sum.wrapping_add(scale.wrapping_mul(i128::from(word))));
    }
    let mut carry_all = |sign: i128| {
        words.clear();
        let carry = sums.iter().fold(0, |carry, sum| {
            let sum = sign.wrapping_mul(*sum).wrapping_add(carry);
            words.push(sum as u64);
            sum >> 64
        });
        words.push(carry as u64);
        carry >= 0
    };
    let sign = if carry_all(1) || !carry_all(-1) { Sign::Positive } else { Sign::Negative };
    IBig::from_parts(sign, from_words(words))
}
