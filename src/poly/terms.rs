//! Sparse polynomials over the integers, in numbered variables.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_int::IBig;
use fearless_simd::{Level, Simd};

use super::exponents::{Exponents, MANY_VARIABLES};
use crate::cast::{self, Narrow};
use crate::error::Result;
use crate::simd::{Kernel, dispatch};
use crate::sort::Arrange;
use crate::table::zeros;
use crate::{integer, limits};

/// So many terms side by side let the compiler use vectors, however few the variables are.
const SIDE_BY_SIDE: usize = 64;
/// So few terms are sorted sooner than their exponents are packed.
const FEW_TERMS: usize = 12;

/// Nonzero terms in descending lexicographic order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Poly {
    arity: usize,
    /// `arity` exponents for each term.
    exponents: Exponents,
    coefficients: Vec<IBig>,
}

impl Poly {
    pub fn zero(arity: usize) -> Self {
        Self { arity, exponents: Vec::new().into(), coefficients: Vec::new() }
    }

    /// Zero, with space for this many terms.
    pub fn with_capacity(arity: usize, terms: usize) -> Self {
        Self { arity, exponents: Vec::with_capacity(arity * terms).into(), coefficients: Vec::with_capacity(terms) }
    }

    pub fn monomial(exponents: &[u32], coefficient: IBig) -> Self {
        let mut monomial = Self::zero(exponents.len());
        monomial.push(exponents, coefficient);
        monomial
    }

    pub fn constant(arity: usize, value: IBig) -> Self {
        if value.is_zero() {
            return Self::zero(arity);
        }
        Self { arity, exponents: zeros(arity).into(), coefficients: vec![value] }
    }

    pub fn variable(arity: usize, index: usize) -> Self {
        Self { arity, exponents: Exponents::variable(arity, index), coefficients: vec![IBig::ONE] }
    }

    /// The index of a [`variable`](Self::variable) among so many that it has no row of its own. This takes no time.
    #[inline]
    pub fn shared_variable(&self) -> Option<usize> {
        self.exponents.shared_variable().filter(|_| self.coefficients[0].is_one())
    }

    /// The sum of terms in any order, with `arity` exponents for each coefficient.
    pub fn from_terms(arity: usize, exponents: Vec<u32>, coefficients: Vec<IBig>) -> Self {
        let mut terms = Self { arity, exponents: exponents.into(), coefficients };
        if (1..terms.len()).all(|i| terms.exponents(i - 1) > terms.exponents(i))
            && !terms.coefficients.iter().any(IBig::is_zero)
        {
            return terms;
        }
        // A table that grew by doubling could take twice the room that the memory limit has counted.
        let mut sum =
            Self::with_capacity(arity, if arity < MANY_VARIABLES { terms.len().min(FEW_TERMS) } else { terms.len() });
        let mut pending = IBig::ZERO;
        let mut order = terms.descending_order().into_iter().peekable();
        while let Some(i) = order.next() {
            let coefficient = std::mem::take(&mut terms.coefficients[i]);
            pending = if pending.is_zero() { coefficient } else { pending + coefficient };
            if order.peek().is_none_or(|&next| terms.exponents(next) != terms.exponents(i)) {
                sum.push(terms.exponents(i), std::mem::take(&mut pending));
            }
        }
        sum
    }

    /// The same with exponents of either sign, times the monomial that makes the lowest of each variable zero.
    pub fn from_laurent(arity: usize, exponents: &[i64], coefficients: Vec<IBig>) -> Result<Self> {
        let lowest: Vec<i64> =
            (0..arity).filter_map(|i| exponents.iter().skip(i).step_by(arity).min().copied()).collect();
        let raised =
            exponents.iter().zip(lowest.iter().cycle()).map(|(e, &low)| limits::check_exponent(e.abs_diff(low)));
        Ok(Self::from_terms(arity, raised.collect::<Result<_>>()?, coefficients))
    }

    /// The sum of these `count` terms, which come in order, less any monomial that divides it.
    pub fn part(&self, terms: impl Iterator<Item = usize>, count: usize) -> Self {
        let mut part = Self::with_capacity(self.arity, count);
        terms.for_each(|term| part.push(self.exponents(term), self.coefficients[term].clone()));
        part.lower(&part.valuations());
        part
    }

    /// Divides by the monomial with these `exponents`, which must divide every term.
    pub fn lower(&mut self, exponents: &[u32]) {
        for term in self.exponents.to_mut().chunks_exact_mut(self.arity.max(1)) {
            term.iter_mut().zip(exponents).for_each(|(e, low)| *e -= low);
        }
    }

    /// Multiplies by the monomial with these `exponents`. The caller knows that no sum passes the limit.
    pub fn heighten(&mut self, exponents: &[u32]) {
        for term in self.exponents.to_mut().chunks_exact_mut(self.arity.max(1)) {
            term.iter_mut().zip(exponents).for_each(|(e, by)| *e += by);
        }
    }

    fn descending_order(&self) -> Vec<usize> {
        let width = |degree: u32| u32::BITS - degree.leading_zeros();
        let widths = (self.len() > FEW_TERMS).then(|| self.degrees().into_iter().map(width).collect::<Vec<u32>>());
        let mut order: Vec<usize> = (0..self.len()).collect();
        if let Some(widths) = widths.filter(|widths| widths.iter().map(|&width| u64::from(width)).sum::<u64>() < 64) {
            let pack = |i: usize| self.exponents(i).iter().zip(&widths).fold(0, |key, (&e, w)| key << w | u64::from(e));
            order.sort_by_cached_key(|&i| !pack(i));
        } else {
            order.sort_by(|&i, &j| self.exponents(j).cmp(self.exponents(i)));
        }
        order
    }

    /// The polynomial in variable `index` with these coefficients, from the constant up.
    pub fn from_dense(arity: usize, index: usize, mut coefficients: Vec<IBig>) -> Self {
        let mut exponents = zeros(arity * coefficients.iter().filter(|c| !c.is_zero()).count());
        let powers = (0..coefficients.len()).rev().filter(|&power| !coefficients[power].is_zero());
        exponents.chunks_exact_mut(arity).zip(powers).for_each(|(row, power)| row[index] = power.narrow());
        coefficients.retain(|c| !c.is_zero());
        coefficients.reverse();
        coefficients.shrink_to(2 * coefficients.len() + 16);
        Self { arity, exponents: exponents.into(), coefficients }
    }

    /// The memory that it would take if every coefficient were as wide as the widest.
    pub fn bytes(&self) -> f64 {
        let row = if self.shared_variable().is_some() { 0 } else { 4 * self.arity };
        cast::product([self.len(), row + 24 + self.height() / 8])
    }

    /// The coefficients, from the constant up, of a polynomial in variable `index` alone.
    pub fn to_dense(&self, index: usize) -> Result<Vec<IBig>> {
        let length = if self.is_zero() { 0 } else { self.exponents(0)[index] as usize + 1 };
        limits::check_memory(cast::product([length, size_of::<IBig>()]), "a dense polynomial of this degree")?;
        let mut dense = vec![IBig::ZERO; length];
        for (exponents, coefficient) in self.terms() {
            dense[exponents[index] as usize] = coefficient.clone();
        }
        Ok(dense)
    }

    /// Appends a term that is lower than all the others, unless it is zero.
    #[inline]
    pub fn push(&mut self, exponents: &[u32], coefficient: IBig) {
        self.push_with(exponents.iter().copied(), coefficient);
    }

    /// The same, for exponents that come one by one.
    #[inline]
    pub fn push_with(&mut self, exponents: impl Iterator<Item = u32>, coefficient: IBig) {
        if !coefficient.is_zero() {
            self.exponents.to_mut().extend(exponents);
            self.coefficients.push(coefficient);
            debug_assert!(self.exponents.len() == self.len() * self.arity);
            debug_assert!(self.len() == 1 || self.exponents(self.len() - 2) > self.exponents(self.len() - 1));
        }
    }

    /// The sum with terms that are all lower than these.
    pub fn followed_by(mut self, lower: Self) -> Self {
        debug_assert!(self.is_zero() || lower.is_zero() || self.exponents(self.len() - 1) > lower.exponents(0));
        self.exponents.to_mut().extend_from_slice(&lower.exponents);
        self.coefficients.extend(lower.coefficients);
        self
    }

    /// The number of variables, used or not.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.shared_variable().is_none() && self.exponents.iter().all(|&e| e == 0)
    }

    #[inline]
    pub fn exponents(&self, term: usize) -> &[u32] {
        // A term's place is within the vector, so the product cannot wrap.
        &self.exponents[term.wrapping_mul(self.arity)..][..self.arity]
    }

    /// The exponents of consecutive terms, in one variable or more.
    #[inline]
    pub fn exponents_of(&self, terms: Range<usize>) -> std::slice::ChunksExact<'_, u32> {
        self.exponents[terms.start * self.arity..terms.end * self.arity].chunks_exact(self.arity)
    }

    pub fn coefficients(&self) -> &[IBig] {
        &self.coefficients
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &IBig)> + ExactSizeIterator + Clone {
        self.coefficients.iter().enumerate().map(|(i, coefficient)| (self.exponents(i), coefficient))
    }

    /// The highest exponent of each variable.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = zeros(self.arity);
        if self.len() < 4 * SIDE_BY_SIDE {
            raise(&mut degrees, &self.exponents);
        } else {
            let mut columns = zeros(SIDE_BY_SIDE * self.arity);
            dispatch(Level::new(), Raise(&mut columns, &self.exponents));
            raise(&mut degrees, &columns);
        }
        degrees
    }

    /// The lowest exponent of each variable, for a nonzero polynomial.
    pub fn valuations(&self) -> Vec<u32> {
        let mut lowest = vec![u32::MAX; self.arity];
        // The last terms usually show that all of them are 0.
        for exponents in self.exponents.rchunks(self.arity.max(1)) {
            let mut any = 0;
            for (lowest, &e) in lowest.iter_mut().zip(exponents) {
                *lowest = e.min(*lowest);
                any |= *lowest;
            }
            if any == 0 {
                break;
            }
        }
        lowest
    }

    pub fn total_degree(&self) -> u64 {
        if self.shared_variable().is_some() {
            return 1;
        }
        self.terms().map(|(exponents, _)| exponents.iter().map(|&e| u64::from(e)).sum()).max().unwrap_or(0)
    }

    /// The most bits in a coefficient.
    pub fn height(&self) -> usize {
        integer::height(&self.coefficients)
    }

    /// Makes the polynomial primitive with a positive leading coefficient, and returns what it was divided by.
    pub fn remove_content(&mut self) -> IBig {
        integer::remove_content(&mut self.coefficients, 0)
    }

    pub fn primitive(mut self) -> Self {
        self.remove_content();
        self
    }

    /// Replaces each coefficient by a nonzero one.
    pub fn map_coefficients(mut self, mut change: impl FnMut(&[u32], IBig) -> IBig) -> Self {
        for (i, coefficient) in self.coefficients.iter_mut().enumerate() {
            *coefficient = change(&self.exponents[i * self.arity..][..self.arity], std::mem::take(coefficient));
        }
        self
    }

    /// The product with a nonzero integer.
    pub fn scaled(self, by: &IBig) -> Self {
        if by.is_one() { self } else { self.map_coefficients(|_, coefficient| coefficient * by) }
    }

    /// Substitutes monomials: `change` fills in the `arity` new exponents, which start at zero, from the old.
    pub fn map_exponents(self, arity: usize, mut change: impl FnMut(&[u32], &mut [u32])) -> Self {
        let mut exponents = zeros(arity * self.len());
        for i in 0..self.len() {
            change(self.exponents(i), &mut exponents[i * arity..][..arity]);
        }
        drop(self.exponents);
        Self::from_terms(arity, exponents, self.coefficients)
    }

    /// The polynomial in `arity` variables, of which `places[i]` is the old variable `i`.
    pub fn embed(self, arity: usize, places: &[usize]) -> Self {
        if let Some(&place) = self.shared_variable().and_then(|index| places.get(index)) {
            return Self::variable(arity, place);
        }
        self.map_exponents(arity, |old, new| places.iter().zip(old).for_each(|(&place, &e)| new[place] = e))
    }

    /// The polynomial in the variables `kept`, in that order, with every other set to 1.
    pub fn select(self, kept: &[usize]) -> Self {
        self.map_exponents(kept.len(), |old, new| new.iter_mut().zip(kept).for_each(|(e, &place)| *e = old[place]))
    }

    /// The same polynomial without its last variable, which does not occur. The terms stay where they are.
    pub fn without_last_variable(mut self) -> Self {
        self.arity -= 1;
        let table = self.exponents.to_mut();
        for term in 1..self.coefficients.len() {
            table.copy_within(term * (self.arity + 1)..term * (self.arity + 1) + self.arity, term * self.arity);
        }
        table.truncate(self.coefficients.len() * self.arity);
        self
    }

    /// The sum of any number of polynomials. Cost: one merge sort of all their terms.
    pub fn sum(arity: usize, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let terms = parts.iter().map(Self::len).sum();
        let (mut exponents, mut coefficients) = (Vec::with_capacity(terms * arity), Vec::with_capacity(terms));
        for part in parts {
            exponents.extend_from_slice(&part.exponents);
            coefficients.extend(part.coefficients);
        }
        Self::from_terms(arity, exponents, coefficients)
    }

    /// The sum of two polynomials, each times its own nonzero number. Cost: one merge.
    pub fn combination([(a, f), (b, g)]: [(&IBig, &Self); 2]) -> Self {
        let mut sum = Self::with_capacity(f.arity, f.len() + g.len());
        let mut others = g.terms().peekable();
        for (exponents, coefficient) in f.terms() {
            while let Some((higher, other)) = others.next_if(|(own, _)| *own > exponents) {
                sum.push(higher, other * b);
            }
            match others.next_if(|(own, _)| *own == exponents) {
                Some((_, other)) if a.is_one() && b.is_one() => sum.push(exponents, coefficient + other),
                Some((_, other)) => sum.push(exponents, coefficient * a + other * b),
                None => sum.push(exponents, coefficient * a),
            }
        }
        others.for_each(|(lower, other)| sum.push(lower, other * b));
        sum
    }

    /// Puts factors in the order of an answer: by total degree, then by terms, the higher monomial first.
    pub fn sort_canonically<T>(factors: &mut Vec<(Self, T)>) {
        if factors.len() < 2 {
            return;
        }
        let mut keyed: Vec<_> =
            factors.drain(..).map(|factor| ((factor.0.total_degree(), factor.0.len()), factor)).collect();
        keyed.arrange_by(|(own, (f, _)), (other, (g, _))| own.cmp(other).then_with(|| f.compare_terms(g)));
        factors.extend(keyed.into_iter().map(|(_, factor)| factor));
    }

    /// By the first term that differs, the higher monomial first.
    fn compare_terms(&self, other: &Self) -> Ordering {
        if let Some((own, others)) = self.shared_variable().zip(other.shared_variable()) {
            return own.cmp(&others);
        }
        let mut orders = self.terms().zip(other.terms()).map(|((d, a), (e, b))| e.cmp(d).then_with(|| a.cmp(b)));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

/// Raises each of the `highest` to the `values` in its column, in a table of rows of that length.
#[inline(always)]
fn raise(highest: &mut [u32], values: &[u32]) {
    for row in values.chunks(highest.len().max(1)) {
        for (highest, &value) in highest.iter_mut().zip(row) {
            *highest = value.max(*highest);
        }
    }
}

struct Raise<'a>(&'a mut [u32], &'a [u32]);

impl Kernel for Raise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        raise(self.0, self.1);
    }
}

impl std::ops::Neg for Poly {
    type Output = Self;

    fn neg(self) -> Self {
        self.map_coefficients(|_, coefficient| -coefficient)
    }
}
