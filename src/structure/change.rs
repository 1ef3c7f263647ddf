//! Invertible changes of the exponents that leave fewer variables, or lower degrees.
//!
//! Each takes as new variables a basis of a *saturated* lattice that holds the differences of the exponents: one that
//! has every integer vector of its span. Such a basis is part of a basis of all the exponents, so the change is an
//! automorphism of the Laurent polynomials over any field, and the image factors just as the polynomial does.

use dashu_int::IBig;

use super::deflation::MOST_VARIABLES;
use super::unfolding::Unfolded;
use super::{Effort, SMALL_BOX, Shortcut, Task, WORTHWHILE_BOX, cells};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::journal::{self, Event, Tool};
use crate::poly::Poly;
use crate::polytope::{Chart, Lattice, Polygon, inflate, line_direction, substitute};

/// A box of degrees is sparse if it has this many cells for each term; then other coordinates may make it smaller.
const SPARSE: f64 = 32.0;

/// The way back from the image of a polynomial.
pub(crate) struct Change(Inverse);

enum Inverse {
    /// The places of the new variables among so many old ones.
    Places { places: Vec<usize>, arity: usize },
    /// For each new variable, its exponents in the old ones.
    Monomials(Vec<Vec<IBig>>),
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

    /// The image of `f` in the powers of its variables with these `strides`, which divide its exponents. Unlike the other
    /// changes this is no automorphism, so the caller must prove that the factors correspond.
    pub fn deflating(f: &Poly, strides: &[u32]) -> (Poly, Self) {
        let arity = f.arity();
        let image = f.clone().map_exponents(arity, |old, new| (0..arity).for_each(|i| new[i] = old[i] / strides[i]));
        let power = |i: usize| (0..arity).map(move |j| if i == j { strides[i] } else { 0 });
        (image, Self::by_monomials((0..arity).map(power)))
    }

    /// The image of `f` among the integer vectors whose multiples by `divisor` lie in its own lattice, if it is smaller
    /// there. This is no automorphism either.
    pub fn deflating_but_for(f: &Poly, divisor: u64, context: &Context) -> Result<Changed> {
        let is_useless = |own: &Lattice| own.rank() > MOST_VARIABLES || own.rank() == f.arity() && own.is_unit();
        let Some(own) = Lattice::of(f, is_useless, context)? else { return Ok(None) };
        let chart = Chart::new(own.divided(divisor, context)?, f, context)?;
        let image = match chart.forth(f, context) {
            Err(Error::Limit(_)) => return Ok(None),
            image => image?,
        };
        let is_smaller = 2.0 * cells(&image.degrees()) <= cells(&f.degrees());
        Ok(is_smaller.then(|| (image, Self::by_monomials(chart.basis().to_vec()))))
    }

    /// The unfolded form of a rational `f`, with any roots of its variables that may split it. The way back keeps
    /// products, but proves no factor irreducible.
    pub fn unfolding(f: &Poly, context: &Context) -> Result<Changed> {
        let degree = f.degrees().into_iter().max().unwrap_or(0);
        let Some(plain) = Unfolded::of(f, f, degree, context)? else { return Ok(None) };
        let Unfolded { poly, basis, .. } = plain.with_roots(plain.root_order(f), context)?.unwrap_or(plain);
        Ok(Some((poly, Self::by_monomials(basis))))
    }

    fn by_monomials(monomials: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IBig>>>) -> Self {
        Self(Inverse::Monomials(monomials.into_iter().map(|own| own.into_iter().map(Into::into).collect()).collect()))
    }

    /// A factor of the image as one of the polynomial. If it has one more variable, a generator, that stays the last.
    pub fn undo(&self, g: Poly, context: &Context) -> Result<Poly> {
        match &self.0 {
            Inverse::Places { places, arity } if g.arity() == places.len() => Ok(g.embed(*arity, places)),
            Inverse::Places { places, arity } => Ok(g.embed(arity + 1, &[&places[..], &[*arity]].concat())),
            Inverse::Monomials(monomials) => inflate(&g, monomials, context),
        }
    }
}

impl Task<'_> {
    /// If the exponents lie on a line, the shortest step along it is the only new variable.
    pub(super) fn with_one_variable(&self) -> Result<Changed> {
        let Some((moving, step)) = line_direction(self.support) else { return Ok(None) };
        self.context.used(Tool::Line);
        self.context.record(&|| Event::Line { f: journal::terms(&mut self.f.terms()), step: step.clone() });
        self.context.explain(|| "the exponents lie on a line: one variable suffices".into());
        let count_steps = |old: &[i64], new: &mut [IBig]| new[0] = (old[moving] / step[moving]).into();
        Ok(Some((substitute(self.f, step.len(), 1, count_steps, self.context)?, Change::by_monomials([step]))))
    }

    /// For a homogeneous polynomial in x, y and z, the new variables are x/z and y/z.
    pub(super) fn dehomogenized(&self) -> Result<Changed> {
        let support = self.support;
        let degree = |e: &[u32]| e.iter().map(|&e| u64::from(e)).sum::<u64>();
        if support.arity() != 3 || support.terms().any(|(e, _)| degree(e) != degree(support.exponents(0))) {
            return Ok(None);
        }
        self.context.used(Tool::Homogeneous);
        self.context.explain(|| "homogeneous: one variable is set to 1".into());
        self.by_forms([[1, 0, 0], [0, 1, 0]], [[1, 0, -1], [0, 1, -1]])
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
        self.context.used(Tool::Substitution);
        self.context.explain(|| format!("the exponents are mapped by {a:?}, {b:?} to narrow the Newton polygon"));
        // The determinant is ±1, so the adjugate is the inverse up to that sign.
        let sign = a[0] * b[1] - a[1] * b[0];
        self.by_forms([a, b], [[sign * b[1], -sign * b[0]], [-sign * a[1], sign * a[0]]])
    }

    /// Two new variables, whose exponents are these linear `forms` in the old ones, and which stand for these
    /// `monomials`. The entries of a form are below 2⁶⁴, so its values fit.
    fn by_forms<const N: usize>(&self, forms: [[i128; N]; 2], monomials: [[i128; N]; 2]) -> Result<Changed> {
        let apply = |old: &[i64], new: &mut [IBig]| {
            for (new, form) in new.iter_mut().zip(&forms) {
                *new = form.iter().zip(old).map(|(times, &e)| times * i128::from(e)).sum::<i128>().into();
            }
        };
        Ok(Some((substitute(self.f, N, 2, apply, self.context)?, Change::by_monomials(monomials))))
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
        context.used(Tool::Substitution);
        context.explain(|| format!("the exponents are smaller in the basis {chart}"));
        Ok(Some((image, Change::by_monomials(chart.basis().to_vec()))))
    }
}
