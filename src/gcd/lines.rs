//! Bounds on the degrees of a gcd, from images on the lines through one random point of a finite field.
//!
//! The image of f in xᵢ is f(α₁, …, αᵢ·t, …, αₙ). If that of one input keeps its degree, so does that of the gcd, which
//! divides all the images. Cost: a product and a sum for each term and variable, and a gcd in t for each variable.

use super::Ground;
use super::task::{Input, Task};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::finite::{self, Job};
use crate::limits;
use crate::modular::dense::{self, Dense};
use crate::modular::monomials::Monomials;
use crate::modular::{Finite, Ring, by_squaring, primes};

/// The terms that are evaluated side by side, and those between two checks of the deadline.
const SIDE_BY_SIDE: usize = 64;
const CHECK_TERMS: usize = 4096;
/// A line is unlucky about once in as many times as the field has elements. It is given so many for each variable.
const ELEMENTS_PER_VARIABLE: u64 = 256;
/// A gcd of images takes about a second at this degree. Past it, inputs of at most so many terms are left to the
/// factorizer, which unfolds their exponents.
pub(super) const DEAR_DEGREE: u32 = 1 << 15;
const UNFOLDED_TERMS: usize = 160;
/// Longer inputs have no such way out, and get an image until its gcd would take a minute.
pub(super) const HIGHEST_LINE: u32 = 1 << 17;
/// A power of t modulo an image takes about so many products.
const POWER_PRODUCTS: usize = 64;

/// What the images have shown of the gcd.
pub(super) struct Bounds {
    /// It is proved to have no higher degree in each variable.
    pub degrees: Vec<u32>,
    /// Whether some variable had too high a degree for an image, so that its bound may be far off.
    pub is_blind: bool,
    /// For each input, whether the gcd seems to share a factor with its cofactor.
    pub is_shared: Vec<bool>,
    /// The number of points that have been looked at.
    points: usize,
}

impl Bounds {
    pub fn new(degrees: Vec<u32>) -> Self {
        Self { degrees, is_blind: false, is_shared: Vec::new(), points: 0 }
    }

    /// Takes in the `degrees` of a multiple of the gcd.
    pub fn lower_to(&mut self, degrees: &[u32]) {
        self.degrees.iter_mut().zip(degrees).for_each(|(bound, &degree)| *bound = degree.min(*bound));
    }
}

/// The value of each term of an `input` at a `point`.
pub(super) fn values<R: Ring>(field: &R, input: &Input, point: &[R::Elem], context: &Context) -> Result<Dense<R>> {
    let f = &*input.f;
    limits::check_memory(cast::product([f.len(), size_of::<R::Elem>()]), "the values of the terms")?;
    let monomials = Monomials::new(field, point, &input.degrees, f.len());
    let mut values = field.reduce_all(f.coefficients());
    for (first, values) in (0..).step_by(SIDE_BY_SIDE).zip(values.chunks_mut(SIDE_BY_SIDE)) {
        if first > 0 && (first % CHECK_TERMS == 0 || f.arity() > SIDE_BY_SIDE) {
            context.check()?;
        }
        monomials.scale(values, f.exponents_of(first..first + values.len()));
    }
    Ok(values)
}

impl Task<'_> {
    /// Lowers the `bounds` by the images at the point of this `round`, unless they have seen it. Each round has
    /// another prime, or a larger field.
    pub(super) fn tighten(&self, bounds: &mut Bounds, round: usize) -> Result<()> {
        if round < bounds.points {
            return Ok(());
        }
        let context = self.context;
        bounds.points = round + 1;
        bounds.is_blind = false;
        bounds.is_shared = vec![false; self.inputs.len()];
        let variables = bounds.degrees.iter().filter(|&&degree| degree > 0).count() as u64;
        let survey = Survey { task: self, bounds, round };
        match self.ground {
            Ground::Numbers(field) if field.degree() > 1 => {
                let prime = field.prime_for_round(round, context)?;
                survey.at_random_point(&prime.residues, Some(prime.root))
            }
            Ground::Numbers(_) => survey.at_random_point(&primes::first_for_round(round, context)?, None),
            Ground::Residues(prime) => match prime.word() {
                Some(field) => survey.at_random_point(&field, None),
                None => {
                    let elements = (ELEMENTS_PER_VARIABLE * variables).saturating_mul(1 << (2 * round).min(40));
                    finite::in_extension(prime, elements, survey, context)
                }
            },
        }
    }

    /// Whether an image of this `degree` costs too much.
    fn is_too_dear(&self, degree: u32) -> bool {
        let are_short = || self.inputs.iter().all(|input| input.f.len() <= UNFOLDED_TERMS);
        degree > HIGHEST_LINE || degree > DEAR_DEGREE && are_short()
    }
}

struct Survey<'a> {
    task: &'a Task<'a>,
    bounds: &'a mut Bounds,
    round: usize,
}

impl Job for Survey<'_> {
    type Output = ();

    fn run<R: Finite>(self, field: &R) -> Result<()> {
        self.at_random_point(field, None)
    }
}

impl Survey<'_> {
    /// `generator` is the residue of θ, if there is one.
    fn at_random_point<R: Finite>(self, field: &R, generator: Option<R::Elem>) -> Result<()> {
        let Self { task, bounds, round } = self;
        let mut random = task.context.random(!(round as u64));
        let mut point = Vec::with_capacity(task.arity());
        for variable in 0..task.variables {
            point.push(if task.occurs(variable) { field.draw_unit(&mut random) } else { R::Elem::default() });
        }
        point.extend(generator);
        let mut lines = Lines { field, task, values: Vec::with_capacity(task.inputs.len()) };
        for input in &task.inputs {
            lines.values.push(values(field, input, &point, task.context)?);
        }
        for variable in 0..task.variables {
            if bounds.degrees[variable] > 0 {
                lines.bound(variable, bounds)?;
            }
        }
        Ok(())
    }
}

/// The inputs on the lines through one point.
struct Lines<'a, R: Ring> {
    field: &'a R,
    task: &'a Task<'a>,
    /// For each input, the value of each term at the point.
    values: Vec<Dense<R>>,
}

impl<R: Ring> Lines<'_, R> {
    /// Lowers the bound in one `variable`, unless the input of the least degree there loses it at the point.
    fn bound(&self, variable: usize, bounds: &mut Bounds) -> Result<()> {
        let Self { field, task, .. } = *self;
        let degree = |index: usize| task.inputs[index].degrees[variable];
        let first = (0..task.inputs.len()).min_by_key(|&index| degree(index)).unwrap_or(0);
        if task.is_too_dear(degree(first)) {
            bounds.is_blind = true;
            return Ok(());
        }
        let image = self.image(first, variable)?;
        if image.len() != degree(first) as usize + 1 {
            return Ok(());
        }
        let mut common = image.clone();
        let mut images = vec![(first, image)];
        for index in (0..task.inputs.len()).filter(|&index| index != first) {
            if task.inputs[index].f.len().saturating_mul(POWER_PRODUCTS * common.len()) < degree(index) as usize {
                common = dense::gcd(field, &common, &self.remainder(index, variable, &common)?, task.context)?;
            } else {
                let image = self.image(index, variable)?;
                common = dense::gcd(field, &image, &common, task.context)?;
                images.push((index, image));
            }
            if common.len() == 1 {
                bounds.degrees[variable] = 0;
                return Ok(());
            }
        }
        bounds.degrees[variable] = bounds.degrees[variable].min((common.len() - 1).narrow());
        for (index, image) in &images {
            if !bounds.is_shared[*index] && degree(*index) <= DEAR_DEGREE {
                let cofactor = dense::quotient(field, image, &common);
                bounds.is_shared[*index] = dense::gcd(field, &common, &cofactor, task.context)?.len() > 1;
            }
        }
        Ok(())
    }

    /// The image of one input in one variable.
    fn image(&self, index: usize, variable: usize) -> Result<Dense<R>> {
        let Input { f, degrees } = &self.task.inputs[index];
        let length = degrees[variable] as usize + 1;
        if length.max(f.len()) >= CHECK_TERMS {
            self.task.context.check()?;
            limits::check_memory(cast::product([8, length, size_of::<R::Elem>()]), "an image")?;
        }
        let mut image = vec![R::Elem::default(); length];
        add_by_powers(self.field, &mut image, &self.values[index], f.exponents_of(0..f.len()).map(|e| e[variable]));
        Ok(dense::trimmed(image))
    }

    /// The same modulo a polynomial in t of far lower degree, term by term.
    fn remainder(&self, index: usize, variable: usize, modulus: &[R::Elem]) -> Result<Dense<R>> {
        let field = self.field;
        let times = |a: &Dense<R>, b: &Dense<R>| {
            dense::divide(field, &dense::multiply(field, a, b), modulus).unwrap_or_default().1
        };
        let t = vec![R::Elem::default(), field.one()];
        let mut sum = vec![R::Elem::default(); modulus.len()];
        for ((exponents, _), value) in self.task.inputs[index].f.terms().zip(&self.values[index]) {
            self.task.context.check()?;
            field.add_multiple(&mut sum, value, &by_squaring(vec![field.one()], &t, &exponents[variable], times));
        }
        Ok(dense::trimmed(sum))
    }
}

/// Adds each of the `values` to the coefficient of its power of t in an `image`.
pub(super) fn add_by_powers<R: Ring>(
    field: &R,
    image: &mut [R::Elem],
    values: &[R::Elem],
    powers: impl Iterator<Item = u32>,
) {
    for (value, power) in values.iter().zip(powers) {
        let sum = &mut image[power as usize];
        *sum = field.add(sum, value);
    }
}
