//! The factors over ℂ of a polynomial h that is irreducible over the input's field.
//!
//! The norm of h is a power of one polynomial that is irreducible over ℚ, whose factors over ℂ are a *family* of
//! conjugates. So h is a product of distinct members, and its degree says how many. The others are ruled out by values
//! that are proved not to be zero.

use std::borrow::Cow;
use std::rc::Rc;

use dashu_int::IBig;

use super::given::GivenField;
use crate::answer::absolute;
use crate::approx::Point;
use crate::cast::Narrow;
use crate::closed::Algebraic;
use crate::complex::Conjugates;
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{self, Dense, Field, Integral, Number};
use crate::isolation::Embeddings;
use crate::poly::{Poly, multiplicities};
use crate::{cast, limits, rational};

/// The conjugate factors of a polynomial that is irreducible over ℚ.
pub(super) struct Family {
    /// In normal form, with the generator as its last variable. Each of the `roots` in its place gives one member.
    pub factor: Poly,
    pub roots: Rc<Embeddings>,
}

/// The variable of a polynomial over a field, if just one occurs in it.
pub(super) fn only_variable(h: &Poly) -> Option<usize> {
    let degrees = h.degrees();
    let mut used = (0..h.arity() - 1).filter(|&variable| degrees[variable] > 0);
    used.next().filter(|_| used.next().is_none())
}

/// The same polynomial in that variable and θ alone.
pub(super) fn in_variable(h: &Poly, variable: usize) -> Poly {
    h.clone().select(&[variable, h.arity() - 1])
}

/// The primitive polynomial of which the norm of `h`, in one variable and θ, is a power.
pub(super) fn dense_norm(h: &Poly, given: &GivenField) -> Result<Vec<IBig>> {
    if field::is_rational(h) {
        return h.to_dense(0);
    }
    let context = given.context();
    let field = &given.input.field;
    // Modulo primes the cost is the cube of the norm's degree, but the long numbers of a large field play no part.
    let is_short = Field::is_large(field.degree()) && h.exponents(0)[0] as usize <= field.degree();
    let modular =
        if is_short { Integral::of_dense(field, &field::to_dense(h)?, context)?.norm(0, context)? } else { None };
    let norm = modular.map_or_else(|| field.norm(h, context)?.to_dense(0), Ok)?;
    only_base(multiplicities::squarefree(norm, context)?)
}

/// The same in any number of variables. It has no θ.
pub(super) fn norm(h: &Poly, given: &GivenField) -> Result<Poly> {
    let unknowns = h.arity() - 1;
    if field::is_rational(h) {
        return Ok(h.clone().select(&Vec::from_iter(0..unknowns)));
    }
    if let Some(variable) = only_variable(h) {
        return Ok(Poly::from_dense(unknowns, variable, dense_norm(&in_variable(h, variable), given)?));
    }
    let norm = given.input.field.norm(h, given.context())?.primitive();
    let factors = rational::factors_of(Cow::Owned(norm), given.context())?.into_powers();
    Ok(only_base(factors)?.into_poly().primitive())
}

fn only_base<T>(mut powers: Vec<(T, u64)>) -> Result<T> {
    let last = powers.pop().filter(|_| powers.is_empty());
    last.map(|(base, _)| base).ok_or(Error::Internal("the norm of an irreducible polynomial is no power of one"))
}

/// The roots of `h`, in one variable and θ, among the `roots` of a squarefree multiple.
pub(super) fn own_roots(h: &Poly, roots: &Embeddings, given: &GivenField) -> Result<Vec<usize>> {
    zeros(&field::to_dense(h)?, &|number, error| given.value(number, error), roots, given.context())
}

/// Gives the value of a number of some field, to within 2 to a power.
type Values<'a> = &'a dyn Fn(&Number, i64) -> Result<Point>;

fn zeros(f: &Dense, value: Values, roots: &Embeddings, context: &Context) -> Result<Vec<usize>> {
    let coefficients = |error| f.iter().map(|c| value(&Number::whole(c.clone()), error)).collect();
    roots.zeros(&coefficients, f.len() - 1, context)
}

/// Refuses a factor whose coefficients lie in a field of this `degree`, if that is past the limit.
pub(super) fn check_degree(degree: usize, context: &Context) -> Result<()> {
    if degree <= limits::FIELD_DEGREE {
        return Ok(());
    }
    let words = context.options.words();
    Err(Error::Limit(format!(
        "an exact factor would need a field of degree {degree}, past the limit of {}: in one variable, `roots` lists \
         the roots with proved digits and closed forms; {} gives one factor for all its conjugates; and for decimal \
         factors use {}",
        limits::FIELD_DEGREE,
        words.complex_numbers,
        words.tolerance
    )))
}

impl Family {
    /// That of a `norm`, unless it stays whole over ℂ.
    pub fn of(norm: &Poly, given: &GivenField) -> Result<Option<Self>> {
        let context = given.context();
        let arity = norm.arity() + 1;
        let degrees = norm.degrees();
        let used: Vec<usize> = (0..norm.arity()).filter(|&variable| degrees[variable] > 0).collect();
        let conjugates = match used[..] {
            [variable] if degrees[variable] == 1 => None,
            // The generator is the root itself, which is what a person asks for.
            [variable] => {
                check_degree(degrees[variable].narrow(), context)?;
                let linear = [Poly::variable(arity, variable), -Poly::variable(arity, arity - 1)];
                Some(Conjugates { field: norm.to_dense(variable)?, numerator: Poly::sum(arity, linear) })
            }
            _ => absolute::conjugates(norm, arity, context)?,
        };
        let Some(Conjugates { field, numerator }) = conjugates.filter(|found| found.field.len() > 2) else {
            return Ok(None);
        };
        check_degree(field.len() - 1, context)?;
        Ok(Some(Self { factor: numerator, roots: given.catalogue.roots(&field)? }))
    }

    pub fn generator(&self, member: usize) -> Algebraic {
        Algebraic { roots: self.roots.clone(), index: member }
    }

    /// The members that divide `h`, whose `norm` has this family.
    pub fn dividing(&self, h: &Poly, norm: &Poly, given: &GivenField) -> Result<Vec<usize>> {
        if field::is_rational(h) {
            return Ok((0..self.roots.count()).collect());
        }
        if let Some(variable) = only_variable(h) {
            return own_roots(&in_variable(h, variable), &self.roots, given);
        }
        // On a line where the norm has simple roots, each of those belongs to one member.
        let context = given.context();
        let line = Line::through_simple_roots(norm, context)?;
        let of_h = zeros(&line.fibre(h, context)?, &|number, error| given.value(number, error), &line.roots, context)?;
        let fibre = line.fibre(&self.factor, context)?;
        let mut members = Vec::new();
        for member in 0..self.roots.count() {
            let generator = self.generator(member);
            let own = zeros(&fibre, &|number, error| generator.value_of(number, error, context), &line.roots, context)?;
            members.extend(of_h.contains(&own[0]).then_some(member));
        }
        if members.len() * (fibre.len() - 1) != of_h.len() {
            return Err(Error::Internal("the conjugates that divide a factor do not have its degree"));
        }
        Ok(members)
    }
}

/// A line along one axis, on which a polynomial keeps its degree in that variable and has only simple, nonzero roots.
struct Line {
    variable: usize,
    /// The values of the other variables. This one, and a generator after them all, have 1.
    point: Vec<i64>,
    roots: Embeddings,
}

impl Line {
    /// For an irreducible `f` in several variables, which has such lines in plenty.
    fn through_simple_roots(f: &Poly, context: &Context) -> Result<Self> {
        let degrees = f.degrees();
        let used = (0..f.arity()).filter(|&variable| degrees[variable] > 0);
        let variable = used.min_by_key(|&variable| degrees[variable]).unwrap_or(0);
        let length = degrees[variable] as usize + 1;
        limits::check_memory(cast::product([length, 640]), "the search for the roots")?;
        let mut random = Random::new(0);
        let mut range = 1;
        loop {
            let coordinate =
                |place: usize| if place == variable || place == f.arity() { 1 } else { random.nonzero(range) };
            let point: Vec<i64> = (0..=f.arity()).map(coordinate).collect();
            let fibre =
                f.specialize(&point[..f.arity()], &degrees, length, |exponents| exponents[variable] as usize, context)?;
            if !fibre[0].is_zero() && !fibre[length - 1].is_zero() && multiplicities::is_squarefree(&fibre, context)? {
                return Ok(Self { variable, point, roots: Embeddings::new(fibre, context)? });
            }
            range += 1;
        }
    }

    /// A divisor over a field on the line. It keeps its degree too.
    fn fibre(&self, g: &Poly, context: &Context) -> Result<Dense> {
        let degrees = g.degrees();
        let generator = g.arity() - 1;
        let width = degrees[generator] as usize + 1;
        let variable = self.variable;
        let cell = |exponents: &[u32]| exponents[variable] as usize * width + exponents[generator] as usize;
        let cells = g.specialize(&self.point, &degrees, (degrees[variable] as usize + 1) * width, cell, context)?;
        Ok(cells.chunks(width).map(<[IBig]>::to_vec).collect())
    }
}
