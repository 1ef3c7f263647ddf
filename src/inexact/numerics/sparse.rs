//! A polynomial as a list of terms in no order. A term may be zero: the list is also the terms that a factor may have.

use rustc_hash::FxHashMap;

use super::{Complex, ONE, ZERO, greatest, norm};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// A hash of a monomial, such that that of a product is the wrapping sum. A collision would only spoil a guess.
pub(crate) type Key = u64;

pub(crate) fn key(exponents: &[u32]) -> Key {
    // The weights are SplitMix64's outputs. With less mixing, short sums of them agree.
    let weight = |variable: u64| {
        let mixed = (variable + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    };
    exponents.iter().zip(0..).fold(0, |sum, (&e, variable)| sum.wrapping_add(weight(variable).wrapping_mul(e.into())))
}

/// The degree of a monomial in one variable, or its total degree.
pub(crate) fn degree_in(exponents: &[u32], variable: Option<usize>) -> u32 {
    variable.map_or_else(|| exponents.iter().sum(), |variable| exponents[variable])
}

#[derive(Clone, Debug)]
pub(crate) struct Sparse {
    /// At least 1.
    pub arity: usize,
    exponents: Vec<u32>,
    pub values: Vec<Complex>,
}

/// A polynomial that is being added up.
pub(crate) struct Sum {
    places: FxHashMap<Key, usize>,
    pub poly: Sparse,
}

impl Sum {
    pub fn new(arity: usize) -> Self {
        Self { places: FxHashMap::default(), poly: Sparse::new(arity) }
    }

    pub fn add(&mut self, exponents: &[u32], value: Complex) {
        self.add_keyed(key(exponents), exponents.iter().copied(), value);
    }

    #[inline]
    fn add_keyed(&mut self, key: Key, exponents: impl Iterator<Item = u32>, value: Complex) {
        let place = *self.places.entry(key).or_insert_with(|| {
            self.poly.exponents.extend(exponents);
            self.poly.values.push(ZERO);
            self.poly.values.len() - 1
        });
        self.poly.values[place] += value;
    }
}

impl Sparse {
    pub fn new(arity: usize) -> Self {
        Self { arity, exponents: Vec::new(), values: Vec::new() }
    }

    pub fn constant(arity: usize, value: Complex) -> Self {
        Self { arity, exponents: vec![0; arity], values: vec![value] }
    }

    /// The polynomial in one variable with these coefficients, from the constant up.
    pub fn from_dense(arity: usize, variable: usize, values: Vec<Complex>) -> Self {
        let mut exponents = vec![0; arity * values.len()];
        exponents.iter_mut().skip(variable).step_by(arity).zip(0..).for_each(|(e, power)| *e = power);
        Self { arity, exponents, values }
    }

    /// A multiple of x − `root` whose larger coefficient is 1 in size.
    pub fn with_root(arity: usize, variable: usize, root: Complex) -> Self {
        let values = if root.norm_sqr() > 1.0 { vec![-ONE, root.finv()] } else { vec![-root, ONE] };
        Self::from_dense(arity, variable, values)
    }

    /// The coefficients of a polynomial in this variable alone, from the constant up.
    pub fn to_dense(&self, variable: usize) -> Vec<Complex> {
        let mut dense = vec![ZERO; self.degree(Some(variable)) as usize + 1];
        self.terms().for_each(|(e, c)| dense[e[variable] as usize] += c);
        dense
    }

    /// Appends a term whose monomial is new.
    pub fn push(&mut self, exponents: &[u32], value: Complex) {
        self.exponents.extend(exponents);
        self.values.push(value);
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[u32], Complex)> + Clone {
        self.exponents.chunks_exact(self.arity).zip(self.values.iter().copied())
    }

    pub fn keyed(&self) -> Vec<(Key, Complex)> {
        self.terms().map(|(e, c)| (key(e), c)).collect()
    }

    pub fn by_key(&self) -> FxHashMap<Key, Complex> {
        self.terms().map(|(e, c)| (key(e), c)).collect()
    }

    /// In one variable, or in all.
    pub fn degree(&self, variable: Option<usize>) -> u32 {
        self.terms().map(|(e, _)| degree_in(e, variable)).max().unwrap_or(0)
    }

    pub fn degrees(&self) -> Vec<u32> {
        (0..self.arity).map(|variable| self.degree(Some(variable))).collect()
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        (0..self.arity).filter(|&variable| self.degree(Some(variable)) > 0).collect()
    }

    pub fn norm(&self) -> f64 {
        norm(&self.values)
    }

    /// The place of the largest coefficient.
    pub fn largest(&self) -> usize {
        greatest(self.values.iter().map(Complex::l1_norm))
    }

    pub fn map(mut self, mut change: impl FnMut(&[u32], Complex) -> Complex) -> Self {
        self.exponents.chunks_exact(self.arity).zip(&mut self.values).for_each(|(e, c)| *c = change(e, *c));
        self
    }

    pub fn scaled(self, by: Complex) -> Self {
        self.map(|_, c| c * by)
    }

    /// The positive multiple of norm 1.
    pub fn unit(self) -> Self {
        let size = self.norm();
        self.map(|_, c| c / size)
    }

    pub fn filter(&self, keep: impl Fn(&[u32], Complex) -> bool) -> Self {
        let mut kept = Self::new(self.arity);
        self.terms().filter(|&(e, c)| keep(e, c)).for_each(|(e, c)| kept.push(e, c));
        kept
    }

    /// The terms of the highest degree.
    pub fn top(&self, variable: Option<usize>) -> Self {
        let degree = self.degree(variable);
        self.filter(|e, _| degree_in(e, variable) == degree)
    }

    /// All but the [`top`](Self::top).
    pub fn lowered(&self, variable: Option<usize>) -> Self {
        let degree = self.degree(variable);
        self.filter(|e, _| degree_in(e, variable) < degree)
    }

    /// x·∂/∂x, for this variable x.
    pub fn weighted(&self, variable: usize) -> Self {
        self.clone().map(|e, c| c * f64::from(e[variable]))
    }

    /// This plus `by` times `other`, with the terms of both, and those of this first.
    pub fn plus(&self, by: Complex, other: &Self) -> Self {
        let mut sum = Sum::new(self.arity);
        self.terms().chain(other.terms().map(|(e, c)| (e, by * c))).for_each(|(e, c)| sum.add(e, c));
        sum.poly
    }

    /// Σ conj(a)·b over the coefficients a of this and b of `other`.
    pub fn inner(&self, other: &Self) -> Complex {
        if self.exponents == other.exponents {
            return super::inner(&self.values, &other.values);
        }
        let others = other.by_key();
        self.terms().filter_map(|(e, c)| Some(c.conj() * others.get(&key(e))?)).sum()
    }

    /// The multiple of this that is nearest to `other`.
    pub fn aligned(&self, other: &Self) -> Self {
        self.clone().scaled(self.inner(other) / self.norm().powi(2))
    }

    /// The sine of the angle between the lines of multiples of the two.
    pub fn angle(&self, other: &Self) -> f64 {
        other.plus(-ONE, &self.aligned(other)).norm() / other.norm()
    }

    pub fn times(&self, other: &Self, context: &Context) -> Result<Self> {
        let (mut sum, others) = (Sum::new(self.arity), other.keyed());
        for (d, a) in self.terms() {
            context.check()?;
            limits::check_memory(sum.poly.len() as f64 * (64 + 8 * self.arity) as f64, "a product of inexact factors")?;
            let own = key(d);
            for (e, &(key, b)) in other.exponents.chunks_exact(self.arity).zip(&others) {
                sum.add_keyed(own.wrapping_add(key), d.iter().zip(e).map(|(d, e)| d + e), a * b);
            }
        }
        Ok(sum.poly)
    }

    /// Gives a value to each variable that has one.
    pub fn at(&self, point: &[Option<Complex>]) -> Self {
        let tables = point.iter().zip(self.degrees()).map(|(value, degree)| value.map(|x| powers(x, degree)));
        let (tables, mut sum, mut left) = (tables.collect::<Vec<_>>(), Sum::new(self.arity), vec![0; self.arity]);
        for (exponents, mut value) in self.terms() {
            for ((&e, table), left) in exponents.iter().zip(&tables).zip(&mut left) {
                match table {
                    Some(table) => value *= table[e as usize],
                    None => *left = e,
                }
            }
            sum.add(&left, value);
        }
        sum.poly
    }

    /// Gives a value to one variable.
    pub fn with(&self, variable: usize, value: Complex) -> Self {
        self.at(&(0..self.arity).map(|other| (other == variable).then_some(value)).collect::<Vec<_>>())
    }

    /// The value, from a table of the [`powers`] of each variable.
    pub fn value(&self, tables: &[Vec<Complex>]) -> Complex {
        self.terms().map(|(e, c)| e.iter().zip(tables).fold(c, |term, (&e, table)| term * table[e as usize])).sum()
    }

    /// Zero, with every term within these degrees; none if those are more than `most`.
    pub fn all_terms(degrees: &[u32], total: u32, most: usize) -> Option<Self> {
        let (mut all, mut exponents, mut sum) = (Self::new(degrees.len()), vec![0; degrees.len()], 0);
        while all.len() < most {
            all.push(&exponents, ZERO);
            let mut digits = exponents.iter_mut().zip(degrees);
            loop {
                let Some((e, &degree)) = digits.next() else { return Some(all) };
                if *e < degree && sum < total {
                    (*e, sum) = (*e + 1, sum + 1);
                    break;
                }
                sum -= std::mem::take(e);
            }
        }
        None
    }
}

/// From 1 up to x^`degree`.
pub(crate) fn powers(x: Complex, degree: u32) -> Vec<Complex> {
    std::iter::successors(Some(ONE), |power| Some(power * x)).take(degree as usize + 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_monomials_have_different_keys() {
        for (arity, degree) in [(3, 60), (12, 6), (60, 3)] {
            let all = Sparse::all_terms(&vec![degree; arity], degree, usize::MAX).unwrap();
            assert_eq!(all.by_key().len(), all.len());
        }
    }
}
