//! Lattices of exponent vectors, and coordinates in them that make a polynomial's degrees small.
//!
//! A basis in echelon form can have entries as large as the index, which is a product of exponents. So all of this is
//! in big integers, and only the finished exponents are narrowed, against the limit.

use std::fmt;

use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;

use super::offset;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{integer, lattice, limits};

/// Coordinates are compared on about this many terms, besides those that span the lattice.
const SAMPLED_TERMS: usize = 32;
/// The terms between two checks of the deadline.
const CHECK_TERMS: usize = 64;

type Vector = Vec<IBig>;

/// A basis in Hermite's normal form: each row with the column of its first entry, which is positive.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Lattice(Vec<(usize, Vector)>);

fn subtract(target: &mut [IBig], times: &IBig, source: &[IBig]) {
    if !times.is_zero() {
        target.iter_mut().zip(source).filter(|(_, s)| !s.is_zero()).for_each(|(t, s)| *t -= times * s);
    }
}

/// All the terms, in an order that meets every variable soon.
fn in_mixed_order(terms: usize) -> impl Iterator<Item = usize> {
    let stride = terms.div_ceil(SAMPLED_TERMS);
    let both_ends = move |i: usize| if i % 2 == 1 { terms - 1 - i / 2 } else { i / 2 };
    (0..stride).flat_map(move |start| (start..terms).step_by(stride)).map(both_ends)
}

impl Lattice {
    /// That of the differences of the exponents of `f`, unless `enough` says on the way that it is of no use.
    pub fn of(f: &Poly, enough: impl Fn(&Self) -> bool, context: &Context) -> Result<Option<Self>> {
        let mut lattice = Self::default();
        for (count, term) in in_mixed_order(f.len()).enumerate().skip(1) {
            let has_grown = lattice.insert(offset(f, term).map(IBig::from).collect());
            if has_grown && enough(&lattice) {
                return Ok(None);
            }
            if count % CHECK_TERMS == 0 || has_grown && lattice.rank() > 8 {
                context.check()?;
            }
        }
        Ok(Some(lattice))
    }

    /// That of all the integer vectors.
    pub fn whole(arity: usize) -> Self {
        Self((0..arity).map(|i| (i, (0..arity).map(|j| u8::from(i == j).into()).collect())).collect())
    }

    fn spanned_by(vectors: impl IntoIterator<Item = Vector>, context: &Context) -> Result<Self> {
        let mut lattice = Self::default();
        for vector in vectors {
            context.check()?;
            lattice.insert(vector);
        }
        Ok(lattice)
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }

    /// Each row with the column of its first entry.
    pub fn rows(&self) -> &[(usize, Vector)] {
        &self.0
    }

    /// Whether every row starts with 1. Then the lattice holds every integer vector of its span.
    pub fn is_unit(&self) -> bool {
        self.0.iter().all(|(pivot, row)| row[*pivot].is_one())
    }

    /// Adds a vector, and says whether it was new.
    pub fn insert(&mut self, mut vector: Vector) -> bool {
        let (mut has_grown, mut index) = (false, 0);
        while let Some(column) = vector.iter().position(|entry| !entry.is_zero()) {
            index += self.0[index..].partition_point(|row| row.0 < column);
            let Some((_, row)) = self.0.get_mut(index).filter(|row| row.0 == column) else {
                if integer::is_negative(&vector[column]) {
                    vector.iter_mut().for_each(|entry| *entry = -&*entry);
                }
                self.0.insert(index, (column, vector));
                has_grown = true;
                break;
            };
            let times = (&vector[column]).div_euclid(&row[column]);
            subtract(&mut vector, &times, row);
            if !vector[column].is_zero() {
                std::mem::swap(&mut vector, row);
                has_grown = true;
            }
        }
        for lower in 1..if has_grown { self.0.len() } else { 0 } {
            let (above, [(pivot, row), ..]) = self.0.split_at_mut(lower) else { break };
            above.iter_mut().for_each(|(_, upper)| {
                let times = (&upper[*pivot]).div_euclid(&row[*pivot]);
                subtract(upper, &times, row);
            });
        }
        has_grown
    }

    /// The multiple of each row that clears its first column in `vector`, which is left with the remainder.
    fn solve(&self, vector: &mut [IBig]) -> Vector {
        let clear = |(pivot, row): &(usize, Vector)| {
            let times = &vector[*pivot] / &row[*pivot];
            subtract(vector, &times, row);
            times
        };
        self.0.iter().map(clear).collect()
    }

    /// The integer vectors whose multiples by `divisor` lie in this lattice.
    pub fn divided(&self, divisor: u64, context: &Context) -> Result<Self> {
        // A combination of the rows is a multiple of the divisor if it is so in a basis of the columns. So of the rows
        // [b in that basis, b] and [divisor·unit, 0], those combinations whose first part is zero have it in the second.
        let (rank, arity) = (self.rank(), self.0[0].1.len());
        let column = |j: usize| self.0.iter().map(|(_, row)| row[j].clone()).collect();
        let columns = Self::spanned_by((0..arity).map(column), context)?;
        let unit = |i: usize| (0..rank + arity).map(|j| IBig::from(if i == j { divisor } else { 0 })).collect();
        let row = |i: usize| columns.0.iter().map(|(_, column)| &column[i]).chain(&self.0[i].1).cloned().collect();
        let both = Self::spanned_by((0..rank).map(unit).chain((0..rank).map(row)), context)?;
        let second = both.0.iter().filter(|(pivot, _)| *pivot >= rank);
        Ok(Self(second.map(|(pivot, row)| (pivot - rank, row[rank..].iter().map(|e| e / divisor).collect())).collect()))
    }
}

/// Coordinates in a lattice. Both ways the map is linear on exponents, up to a monomial, so it keeps products.
///
/// A polynomial that is mapped may have further variables at its end, such as a field's generator. They stay there.
pub(crate) struct Chart {
    lattice: Lattice,
    /// The new coordinates of each row of the lattice, if they are not the obvious ones.
    change: Option<Vec<Vector>>,
    /// The exponents of each new variable.
    basis: Vec<Vector>,
}

/// Sets `sum` to the combination of the `vectors` with these multiples.
fn combine(sum: &mut [IBig], multiples: impl Iterator<Item = IBig>, vectors: &[Vector]) {
    sum.fill(IBig::ZERO);
    multiples.zip(vectors).for_each(|(times, vector)| subtract(sum, &-times, vector));
}

impl Chart {
    /// Coordinates with a small range on `f`, whose own lattice must have finite index in `lattice`.
    pub fn new(lattice: Lattice, f: &Poly, context: &Context) -> Result<Self> {
        let (rank, basis) = (lattice.rank(), lattice.0.iter().map(|(_, row)| row.clone()).collect());
        let plain = Self { lattice, change: None, basis };
        let (mut sample, mut span) = (Vec::<Vector>::new(), Lattice::default());
        for term in in_mixed_order(f.len()).skip(1) {
            let point = plain.lattice.solve(&mut offset(f, term).map(IBig::from).collect::<Vector>());
            let before = span.rank();
            if before < rank {
                span.insert(point.clone());
                context.check()?;
            } else if sample.len() >= SAMPLED_TERMS {
                break;
            }
            sample.extend((span.rank() > before || sample.len() < SAMPLED_TERMS).then_some(point));
        }
        // Each coordinate is a vector of its values on the sample. Short ones have small ranges.
        let old: Vec<Vector> = (0..rank).map(|i| sample.iter().map(|point| point[i].clone()).collect()).collect();
        let mut new = old.clone();
        lattice::reduce(&mut new, context)?;
        let range = |values: &Vector| {
            let zero = IBig::ZERO;
            let ends = [values.iter().max().max(Some(&zero)), values.iter().min().min(Some(&zero))];
            ends.into_iter().flatten().map(|end| end.clone().abs()).sum::<IBig>() + 1
        };
        if new.iter().map(range).product::<IBig>() >= old.iter().map(range).product() {
            return Ok(plain);
        }
        // The sample's old and new coordinates, side by side, determine the change; and that its inverse.
        let pair = |k: usize| old.iter().chain(&new).map(|values| values[k].clone()).collect();
        let graph = Lattice::spanned_by((0..sample.len()).map(pair), context)?;
        let index: IBig = graph.0.iter().map(|(pivot, row)| &row[*pivot]).product();
        let image = |i: usize| {
            let mut vector = vec![IBig::ZERO; 2 * rank];
            vector[i] = -&index;
            graph.solve(&mut vector);
            vector[rank..].iter().map(|entry| entry / &index).collect::<Vector>()
        };
        let change: Vec<Vector> = (0..rank).map(image).collect();
        let rows = change.iter().zip(&plain.basis).map(|(new, old)| [&new[..], old].concat());
        let inverse = Lattice::spanned_by(rows, context)?;
        assert!(inverse.is_unit() && inverse.0[rank - 1].0 == rank - 1, "a change of basis is not unimodular");
        let basis = inverse.0.into_iter().map(|(_, mut row)| row.split_off(rank)).collect();
        Ok(Self { lattice: plain.lattice, change: Some(change), basis })
    }

    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// `f`, whose exponents lie in the lattice, in the new variables.
    pub fn forth(&self, f: &Poly, context: &Context) -> Result<Poly> {
        let coordinates = |old: &[i64], new: &mut [IBig]| {
            let mut rest: Vector = old.iter().map(|&e| e.into()).collect();
            let plain = self.lattice.solve(&mut rest);
            assert!(rest.iter().all(IBig::is_zero), "an exponent lies outside its lattice");
            match &self.change {
                Some(change) => combine(new, plain.into_iter(), change),
                None => new.clone_from_slice(&plain),
            }
        };
        substitute(f, self.basis[0].len(), self.basis.len(), coordinates, context)
    }

    pub fn back(&self, g: &Poly, context: &Context) -> Result<Poly> {
        inflate(g, &self.basis, context)
    }
}

/// The rows of the basis.
impl fmt::Display for Chart {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let row = |row: &Vector| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        write!(out, "[{}]", self.basis.iter().map(row).collect::<Vec<_>>().join("], ["))
    }
}

/// `g` with the monomial of each vector of `basis` for its first variables, and free of monomials.
pub(crate) fn inflate(g: &Poly, basis: &[Vector], context: &Context) -> Result<Poly> {
    substitute(g, basis.len(), basis[0].len(), |old, new| combine(new, old.iter().map(|&e| e.into()), basis), context)
}

/// Maps the first `from` exponents of each term, taken relative to those of the first term, to `to` new ones, and
/// carries any others along. Then it shifts them all to start at zero.
pub(crate) fn substitute(
    f: &Poly,
    from: usize,
    to: usize,
    map: impl Fn(&[i64], &mut [IBig]),
    context: &Context,
) -> Result<Poly> {
    let arity = to + f.arity() - from;
    let mut old = vec![0; from];
    let mut new = vec![IBig::ZERO; to];
    let mut all = Vec::with_capacity(arity * f.len());
    for term in 0..f.len() {
        old.iter_mut().zip(offset(f, term)).for_each(|(old, e)| *old = e);
        map(&old, &mut new);
        for exponent in new.iter().map(|e| i64::try_from(e).unwrap_or(i64::MAX)) {
            limits::check_exponent(exponent.unsigned_abs())?;
            all.push(exponent);
        }
        all.extend(f.exponents(term)[from..].iter().map(|&e| i64::from(e)));
        if term % CHECK_TERMS == 0 {
            context.check()?;
        }
    }
    Poly::from_laurent(arity, &all, f.coefficients().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cast::Narrow;
    use crate::context::Random;

    #[test]
    fn a_chart_undoes_any_inflation_within_the_limit() {
        let (mut random, context) = (Random::new(3), Context::default());
        for round in 0..200 {
            let (rank, arity) = (1 + round % 5, 1 + round % 5 + round % 3);
            let units = (0..=rank).flat_map(|term| (0..rank).map(move |i| u32::from(i == term)));
            let exponents: Vec<u32> = units.chain((0..5 * rank).map(|_| random.below(4).narrow())).collect();
            let small = Poly::from_terms(rank, exponents, vec![IBig::ONE; rank + 6]);
            let mut vector = |_| (0..arity).map(|_| random.nonzero(1 << 26).into()).collect();
            let f = inflate(&small, &(0..rank).map(&mut vector).collect::<Vec<Vector>>(), &context).unwrap();
            let lattice = Lattice::of(&f, |_| false, &context).unwrap().unwrap();
            let finer = lattice.divided(4, &context).unwrap();
            assert!(lattice.0.iter().all(|(_, row)| !finer.clone().insert(row.clone())));
            assert!(finer.0.iter().all(|(_, row)| !lattice.clone().insert(row.iter().map(|e| e * 4).collect())));
            let chart = Chart::new(lattice, &f, &context).unwrap();
            let g = chart.forth(&f, &context).unwrap();
            assert!(g.arity() == rank && g.degrees().iter().all(|&degree| degree <= 8), "{:?}", g.degrees());
            assert_eq!(chart.back(&g, &context), Ok(f));
        }
    }
}
