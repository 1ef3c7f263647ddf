//! The trace test, which merges the groups of a fibre that splits further than the polynomial.
//!
//! For a real a, the sum of f(a, y)/(a − x) over the roots x of a factor is a polynomial in y of degree at most
//! that of f. Its higher Fourier modes vanish, and so do the negative ones, which alias to the top of the range.
//! Those are linear conditions on the groups, and the factors span their null space.

use super::Samples;
use crate::approx::{Arithmetic, Complex, Real};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::factor::bivariate::Split;
use crate::poly::{Poly, bivariate};

/// Modes tested, counting both those just above the degree and the negative ones.
const TESTED_MODES: usize = 6;
/// A pivot must stand this many bits above the noise.
const SIGNAL_BITS: f64 = 10.0;

/// How many modes the circle needs.
pub(super) fn modes(f: &Poly) -> usize {
    f.degrees()[1] as usize + 1 + TESTED_MODES
}

/// Sets of groups that seem to be the factors, the largest last, from samples of all the roots.
pub(super) fn partition<T: Real>(
    samples: &Samples<T>,
    split: &Split,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Vec<usize>>>> {
    let (count, modes) = (samples.groups.len(), modes(split.rest()) - TESTED_MODES..samples.circle.modes());
    let leads = samples.at_nodes(&bivariate::lead(split.rest()));
    let mut rows: Vec<Vec<T>> = Vec::new();
    for _ in 0..count / 2 + 2 {
        let a = Complex::<T>::from_f64(2.4 * random.unit() - 1.2, 0.0, samples.precision);
        let mut traces: Vec<Vec<Complex<T>>> = Vec::new();
        for (roots, lead) in samples.roots.iter().zip(&leads) {
            context.check()?;
            let value = roots.iter().fold(lead.clone(), |value, root| value.mul(&a.sub(root)));
            let trace = |roots: &[Complex<T>]| {
                roots.iter().fold(Complex::default(), |sum, root| sum.add_product(&value, &a.sub(root).recip()))
            };
            traces.push(samples.ranges().map(|(_, range)| trace(&roots[range])).collect());
        }
        let size = traces.iter().flatten().map(Complex::log2).fold(f64::MIN, f64::max).clamp(-1e15, 1e15);
        let scale = T::from_integer(&1.into(), -size as i64, samples.precision);
        let sample = |node: usize, group: usize| [&traces[node][group].re, &traces[node][group].im];
        for row in samples.circle.transform(count, sample, modes.clone(), false, context)? {
            rows.push(row[..count].iter().map(|entry| entry.mul(&scale)).collect());
        }
    }
    // All the groups together are a factor, so the sum of a row measures the noise.
    let sums = rows.iter().map(|row| row.iter().fold(T::default(), |sum, entry| sum.add(entry)).log2());
    let noise = sums.fold(-(samples.precision as f64), f64::max);
    let pivots = eliminate(&mut rows, noise + SIGNAL_BITS, context)?;

    let free: Vec<usize> = (0..count).filter(|column| !pivots.contains(column)).collect();
    let mut parts: Vec<Vec<usize>> = free.iter().map(|&column| vec![column]).collect();
    for (row, &pivot) in rows.iter().zip(&pivots) {
        let mut owners = (0..free.len()).filter(|&part| row[free[part]].to_f64().abs() > 0.1);
        match (owners.next(), owners.next()) {
            (Some(part), None) if (row[free[part]].to_f64() + 1.0).abs() < 0.1 => parts[part].push(pivot),
            _ => return Ok(None),
        }
    }
    parts.sort_by_key(|part| part.iter().map(|&column| samples.degrees[column]).sum::<usize>());
    let groups = |part: Vec<usize>| part.into_iter().map(|column| samples.groups[column]).collect();
    Ok((!pivots.is_empty()).then(|| parts.into_iter().map(groups).collect()))
}

/// Gauss–Jordan elimination with complete pivoting, down to entries of 2^`floor`. Gives each row's pivot column.
fn eliminate<T: Real>(rows: &mut [Vec<T>], floor: f64, context: &Context) -> Result<Vec<usize>> {
    let mut pivots = Vec::new();
    loop {
        let rank = pivots.len();
        let entries =
            (rank..rows.len()).flat_map(|i| rows[i].iter().enumerate().map(move |(j, entry)| (entry.log2(), i, j)));
        let largest =
            entries.filter(|entry| entry.0 > floor && !pivots.contains(&entry.2)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, i, column)) = largest else { return Ok(pivots) };
        rows.swap(rank, i);
        let inverse = rows[rank][column].recip();
        let pivot: Vec<T> = rows[rank].iter().map(|entry| entry.mul(&inverse)).collect();
        for row in rows.iter_mut() {
            context.check()?;
            let times = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry = entry.sub_product(&times, pivot));
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
}
