//! Invertible changes of the exponents that leave fewer variables, or lower degrees.
//!
//! Each takes as new variables a basis of a *saturated* lattice that holds the differences of the exponents: one that
//! has every integer vector of its span. Such a basis is part of a basis of all the exponents, so the change is an
//! automorphism of the Laurent polynomials over any field, and the image factors just as the polynomial does.

use super::{Effort, SMALL_BOX, Shortcut, Task, WORTHWHILE_BOX, cells};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits;
use crate::poly::Poly;
use crate::polytope::{Chart, Lattice, Polygon, line_direction};

/// A box of degrees is sparse if it has this many cells for each term; then other coordinates may make it smaller.
const SPARSE: f64 = 32.0;

/// The way back from the image of a polynomial.
pub(crate) struct Change(Inverse);

enum Inverse {
    /// The places of the new variables among so many old ones.
    Places {
        places: Vec<usize>,
        arity: usize,
    },
    /// For each new variable in turn, its exponents in so many old ones. They are below 2⁶⁴.
    Monomials {
        exponents: Vec<i128>,
        arity: usize,
    },
    Chart(Chart),
}

/// An image, and the way back from it.
type Changed = Option<(Poly, Change)>;

impl Change {
    /// The image of `f` in the variables whose `degrees` are positive, followed by any that has no degree listed.
    pub fn dropping_unused(f: Poly, degrees: &[u32]) -> (Poly, Self) {
        let arity = degrees.len();
        let mut places: Vec<usize> = (0..f.arity()).filter(|&i| degrees.get(i) != Some(&0)).collect();
        let image = f.select(&places);
        places.retain(|&place| place < arity);
        (image, Self(Inverse::Places { places, arity }))
    }

    /// A smaller image of a rational `f`, which has two variables or more, all of which occur and none of which divides
    /// it. There is none if its polytope shows it to be absolutely irreducible.
    pub fn shrinking(f: &Poly, context: &Context) -> Result<Changed> {
        Ok(match (Task { f, support: f, degrees: &f.degrees(), context }).shortcut(Effort::Most)? {
            Some(Shortcut::Change(image, change)) => Some((image, change)),
            _ => None,
        })
    }

    fn by_monomials(exponents: Vec<i128>, arity: usize) -> Self {
        Self(Inverse::Monomials { exponents, arity })
    }

    /// A factor of the image as one of the polynomial. If it has one more variable, a generator, that stays the last.
    pub fn undo(&self, g: Poly, context: &Context) -> Result<Poly> {
        match &self.0 {
            Inverse::Places { places, arity } if g.arity() == places.len() => Ok(g.embed(*arity, places)),
            Inverse::Places { places, arity } => Ok(g.embed(arity + 1, &[&places[..], &[*arity]].concat())),
            Inverse::Monomials { exponents, arity } => {
                let combine = |new: &[i128], old: &mut [i128]| {
                    old.fill(0);
                    for (times, monomial) in new.iter().zip(exponents.chunks_exact(*arity)) {
                        old.iter_mut().zip(monomial).for_each(|(sum, e)| *sum += times * e);
                    }
                };
                substitute(&g, exponents.len() / arity, *arity, combine)
            }
            Inverse::Chart(chart) => chart.back(&g, context),
        }
    }
}

impl Task<'_> {
    /// If the exponents lie on a line, the shortest step along it is the only new variable.
    pub(super) fn with_one_variable(&self) -> Result<Changed> {
        let Some((moving, step)) = line_direction(self.support) else { return Ok(None) };
        self.context.explain(|| "the exponents lie on a line: one variable suffices".into());
        let arity = step.len();
        let image = substitute(self.f, arity, 1, |old, new| new[0] = old[moving] / i128::from(step[moving]))?;
        Ok(Some((image, Change::by_monomials(step.into_iter().map(i128::from).collect(), arity))))
    }

    /// For a homogeneous polynomial in x, y and z, the new variables are x/z and y/z.
    pub(super) fn dehomogenized(&self) -> Result<Changed> {
        let support = self.support;
        let degree = |e: &[u32]| e.iter().map(|&e| u64::from(e)).sum::<u64>();
        if support.arity() != 3 || support.terms().any(|(e, _)| degree(e) != degree(support.exponents(0))) {
            return Ok(None);
        }
        self.context.explain(|| "homogeneous: one variable is set to 1".into());
        let image = substitute(self.f, 3, 2, |old, new| new.copy_from_slice(&old[..2]))?;
        Ok(Some((image, Change::by_monomials(vec![1, 0, -1, 0, 1, -1], 3))))
    }

    /// For a thin Newton `polygon`, the new exponents are the two linear forms that vary least on it.
    pub(super) fn narrowed(&self, polygon: &Polygon) -> Result<Changed> {
        let area = cells(self.degrees);
        if area <= SMALL_BOX {
            return Ok(None);
        }
        let [a, b] = polygon.narrowest_basis();
        if (polygon.width(a) as f64 + 1.0) * (polygon.width(b) as f64 + 1.0) >= WORTHWHILE_BOX * area {
            return Ok(None);
        }
        self.context.explain(|| format!("the exponents are mapped by {a:?}, {b:?} to narrow the Newton polygon"));
        let apply = |old: &[i128], new: &mut [i128]| {
            new.copy_from_slice(&[a, b].map(|form| form[0] * old[0] + form[1] * old[1]));
        };
        // The determinant is ±1, so the adjugate is the inverse up to that sign.
        let sign = a[0] * b[1] - a[1] * b[0];
        let inverse = vec![sign * b[1], -sign * b[0], -sign * a[1], sign * a[0]];
        Ok(Some((substitute(self.f, 2, 2, apply)?, Change::by_monomials(inverse, 2))))
    }

    /// In three variables or more, a reduced basis of a saturated lattice, if it halves the box of the degrees.
    pub(super) fn in_saturated_chart(&self) -> Result<Changed> {
        let Self { f, support, degrees, context } = *self;
        let arity = degrees.len();
        let is_sparse = cells(degrees) > SPARSE * support.len() as f64;
        let lattice = match Lattice::of(support, |lattice| lattice.rank() == arity, context)? {
            Some(lattice) if lattice.is_unit() => lattice,
            None if is_sparse && arity == 3 => Lattice::whole(arity),
            _ => return Ok(None),
        };
        let chart = Chart::new(lattice, support, context)?;
        let image = match chart.forth(f, context) {
            Err(Error::Limit(_)) => return Ok(None),
            image => image?,
        };
        if 2.0 * cells(&image.degrees()[..chart.basis().len()]) > cells(degrees) {
            return Ok(None);
        }
        context.explain(|| format!("the exponents are smaller in the basis {chart}"));
        Ok(Some((image, Change(Inverse::Chart(chart)))))
    }
}

/// Maps the first `from` exponents of each term, taken relative to those of the first term, to `to` new ones. Any
/// others are carried along. The entries of the map are below 2⁶⁴, so nothing overflows.
fn substitute(f: &Poly, from: usize, to: usize, map: impl Fn(&[i128], &mut [i128])) -> Result<Poly> {
    let arity = to + f.arity() - from;
    let mut old = vec![0; from];
    let mut new = vec![0; to];
    let mut all: Vec<i64> = Vec::with_capacity(arity * f.len());
    for (exponents, _) in f.terms() {
        for (old, (&e, &first)) in old.iter_mut().zip(exponents.iter().zip(f.exponents(0))) {
            *old = i128::from(e) - i128::from(first);
        }
        map(&old, &mut new);
        for &e in &new {
            limits::check_exponent(e.unsigned_abs().try_into().unwrap_or(u64::MAX))?;
            all.push(e.narrow());
        }
        all.extend(exponents[from..].iter().map(|&e| i64::from(e)));
    }
    Poly::from_laurent(arity, &all, f.coefficients().to_vec())
}
