//! Squarefree parts in characteristic p: of a polynomial in one variable, and of a plane.
//!
//! Yun's method sees a multiplicity only modulo p. It leaves over an *inseparable part*, whose derivative is zero.

use super::plane::{Image, Plane, TRIES};
use super::series::dots;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};
use crate::poly::multiplicities;

/// Monic polynomials, each with its multiplicity.
pub(super) type Parts<R> = Vec<(Dense<R>, u64)>;

/// For each nonzero multiplicity modulo p, in rising order, the product of the factors that have it; and the inseparable
/// part. The polynomial is monic and of positive degree.
pub(super) fn decompose<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<(Parts<R>, Dense<R>)> {
    let parts = multiplicities::yun(field, f.to_vec(), context)?.unwrap_or_else(|| vec![(f.to_vec(), 1)]);
    let covered: u64 = parts.iter().map(|(part, times)| times * (part.len() as u64 - 1)).sum();
    if covered + 1 == f.len() as u64 {
        return Ok((parts, vec![field.one()]));
    }
    let mut inseparable = f.to_vec();
    for (part, times) in &parts {
        context.check()?;
        inseparable = dense::quotient(field, &inseparable, &dense::power(field, part, *times));
    }
    Ok((parts, inseparable))
}

/// The parts that hold the repeated roots of a polynomial.
pub(super) struct Repeated<R: Finite> {
    /// Those of multiplicity 2 and more, and then the inseparable part, unless it is constant.
    pub parts: Vec<Dense<R>>,
    /// That of the inseparable part is 1.
    pub multiplicities: Vec<u64>,
}

impl<R: Finite> Repeated<R> {
    pub fn of(field: &R, f: &[R::Elem], context: &Context) -> Result<Self> {
        let (parts, inseparable) = decompose(field, f, context)?;
        let mut repeated = Self { parts: Vec::new(), multiplicities: Vec::new() };
        for (part, multiplicity) in parts {
            if multiplicity > 1 {
                repeated.parts.push(part);
                repeated.multiplicities.push(multiplicity);
            }
        }
        if inseparable.len() > 1 {
            repeated.parts.push(inseparable);
            repeated.multiplicities.push(1);
        }
        Ok(repeated)
    }
}

/// The image of the repeated parts of a plane, which have these `multiplicities` and are `known` at its base.
/// It is interpolated from the parts at random values of y, until one of those changes nothing, and so is a guess.
pub(super) fn interpolate<R: Finite>(
    plane: &Plane<R>,
    known: &[Dense<R>],
    multiplicities: &[u64],
    random: &mut Random,
) -> Result<Option<Image<R>>> {
    let Plane { field, context, .. } = *plane;
    let degree = plane.degree_in_y();
    let mut newton = Newton::new(plane, known);
    for attempt in 0..2 * degree + TRIES {
        context.check()?;
        let y = if attempt == 0 { plane.base.value.clone() } else { field.draw_unit(random) };
        let powers = field.powers(&y, degree + 2);
        let fibre = dense::monic(field, &dots(field, &plane.columns, &powers)).unwrap_or_default();
        let found = Repeated::of(field, &fibre, context)?;
        if attempt == 0 && found.parts != known || newton.nodes() > degree + 1 {
            break;
        }
        let has_usual_degrees = found.parts.iter().map(Vec::len).eq(known.iter().map(Vec::len));
        if has_usual_degrees && found.multiplicities == multiplicities && newton.confirms(&powers, &found.parts) {
            return Ok(Some(newton.into_image()));
        }
    }
    Ok(None)
}

/// Newton's interpolation in y. Each node allows one more exponent, a positive and a negative one in turn.
struct Newton<'a, R: Finite> {
    plane: &'a Plane<'a, R>,
    /// The image so far, but multiplied by y^`below` and not by y^lead.
    image: Image<R>,
    below: usize,
    /// The monic polynomial whose roots are the nodes so far.
    nodal: Dense<R>,
}

impl<'a, R: Finite> Newton<'a, R> {
    fn new(plane: &'a Plane<'a, R>, parts: &[Dense<R>]) -> Self {
        let mut image = Vec::with_capacity(parts.len());
        for part in parts {
            image.push(vec![Vec::new(); part.len() - 1]);
        }
        Self { plane, image, below: 0, nodal: vec![plane.field.one()] }
    }

    fn nodes(&self) -> usize {
        self.nodal.len() - 1
    }

    /// Takes in the `parts` at the node with these `powers`. True if it is new, and the earlier ones foretold them.
    fn confirms(&mut self, powers: &[R::Elem], parts: &[Dense<R>]) -> bool {
        let Plane { field, lead, .. } = *self.plane;
        let Some(weight) = field.invert(&field.dot(&self.nodal, powers)) else { return false };
        let most_above = self.plane.degree_in_y() - lead;
        if self.below < lead && self.nodes() > self.below + most_above.min(self.below + 1) {
            self.raise(1);
        }
        let mut was_foretold = self.nodes() > 0;
        for (coefficients, part) in self.image.iter_mut().zip(parts) {
            for (so_far, value) in coefficients.iter_mut().zip(part) {
                let error = field.sub(&field.mul(value, &powers[self.below]), &field.dot(so_far, powers));
                if !field.is_zero(&error) {
                    so_far.resize(self.nodal.len(), R::Elem::default());
                    field.add_multiple(so_far, &field.mul(&error, &weight), &self.nodal);
                    was_foretold = false;
                }
            }
        }
        self.nodal = dense::multiply(field, &self.nodal, &[field.neg(&powers[1]), field.one()]);
        was_foretold
    }

    /// Multiplies the image by a power of y.
    fn raise(&mut self, by: usize) {
        self.below += by;
        for coefficient in self.image.iter_mut().flatten() {
            let mut raised = vec![R::Elem::default(); by];
            raised.extend_from_slice(coefficient);
            *coefficient = dense::trimmed(raised);
        }
    }

    fn into_image(mut self) -> Image<R> {
        self.raise(self.plane.lead - self.below);
        self.image
    }
}
