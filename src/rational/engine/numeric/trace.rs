//! The trace test, which merges the groups of a fibre that splits further than the polynomial.
//!
//! For any a, the sum of f(a, y)/(a − x) over the roots x of a factor is a polynomial in y of degree at most
//! that of f. Its higher Fourier modes vanish, and so do the negative ones, which alias to the top of the range.
//! Those are linear conditions on the groups, and the factors span their null space.

use crate::approx::fourier::Circle;
use crate::approx::{Arithmetic, Complex, Real};
use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// Modes tested, counting both those just above the degree and the negative ones.
const TESTED_MODES: usize = 6;
/// A pivot must stand this many bits above the noise.
const SIGNAL_BITS: f64 = 10.0;

/// How many modes the circle needs.
pub(crate) fn modes(f: &Poly) -> usize {
    f.degrees()[1] as usize + 1 + TESTED_MODES
}

/// The linear conditions on some groups of roots, which together are all the roots.
pub(crate) struct Conditions<'a, T> {
    pub circle: &'a Circle<T>,
    pub precision: usize,
    /// For each group, the places of its roots.
    pub groups: &'a [Vec<usize>],
    pub rows: Vec<Vec<T>>,
}

impl<T: Real> Conditions<'_, T> {
    /// For each node, where f has these roots and leading coefficient, each group's sum.
    pub fn traces(
        &self,
        a: &Complex<T>,
        leads: &[Complex<T>],
        roots: &[Vec<Complex<T>>],
        context: &Context,
    ) -> Result<Vec<Vec<Complex<T>>>> {
        let at_node = |(lead, roots): (&Complex<T>, &Vec<Complex<T>>)| {
            context.check()?;
            let value = roots.iter().fold(lead.clone(), |value, root| value.mul(&a.sub(root)));
            let add = |sum: Complex<T>, &place: &usize| sum.add_product(&value, &a.sub(&roots[place]).recip());
            Ok(self.groups.iter().map(|group| group.iter().fold(Complex::default(), add)).collect())
        };
        leads.iter().zip(roots).map(at_node).collect()
    }

    /// Adds the conditions from functions with real Fourier coefficients, by node and group, that stand
    /// for `traces`.
    pub fn add(&mut self, functions: &[Vec<Complex<T>>], traces: &[Vec<Complex<T>>], context: &Context) -> Result<()> {
        let (count, modes) = (self.groups.len(), self.circle.modes());
        let size = traces.iter().flatten().map(Complex::log2).fold(f64::MIN, f64::max).clamp(-1e15, 1e15);
        let scale = T::from_integer(&1.into(), cast::whole(-size), self.precision);
        for row in self.circle.modes_of(functions, modes - TESTED_MODES..modes, context)? {
            self.rows.push(row[..count].iter().map(|entry| entry.mul(&scale)).collect());
        }
        Ok(())
    }

    /// Sets of groups that seem to be the factors, if the null space is spanned by disjoint sets.
    pub fn solve(mut self, context: &Context) -> Result<Option<Vec<Vec<usize>>>> {
        // All the groups together are a factor, so the sum of a row measures the noise.
        let sums = self.rows.iter().map(|row| row.iter().fold(T::default(), |sum, entry| sum.add(entry)).log2());
        let noise = sums.fold(-(self.precision as f64), f64::max);
        let pivots = eliminate(&mut self.rows, noise + SIGNAL_BITS, context)?;
        let free: Vec<usize> = (0..self.groups.len()).filter(|column| !pivots.contains(column)).collect();
        let mut parts: Vec<Vec<usize>> = free.iter().map(|&column| vec![column]).collect();
        for (row, &pivot) in self.rows.iter().zip(&pivots) {
            let mut owners = (0..free.len()).filter(|&part| row[free[part]].to_f64().abs() > 0.1);
            match (owners.next(), owners.next()) {
                (Some(part), None) if (row[free[part]].to_f64() + 1.0).abs() < 0.1 => parts[part].push(pivot),
                _ => return Ok(None),
            }
        }
        Ok(Some(parts))
    }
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
