//! A guess at a gcd in two variables or more, or at its cofactor in one multiple of it.
//!
//! That multiple is made monic in t. The gcd of the fibres splits its fibre in two, and Zippel's interpolation restores
//! the other variables of both parts, until one of them turns out to be much the shorter.

use super::evaluate::Work;
use super::layout::Layout;
use super::plane::Plane;
use super::working::{Job, in_extension};
use super::{Prime, series};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::interpolation::Direction;
use crate::lifting::Lifter;
use crate::modular::Finite;
use crate::modular::dense::{self, Dense};
use crate::poly::Poly;

/// A part that needs so many times the planes of the other is dropped. Short of that it may yet become the shorter.
const LONGER: usize = 2;

/// One of the two parts into which a gcd splits a multiple of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Gcd,
    Cofactor,
}

impl Side {
    /// In the order in which their fibres are listed.
    pub const BOTH: [Self; 2] = [Self::Gcd, Self::Cofactor];
}

/// A guess at the gcd of `f` and the `others`, or at its cofactor in `f`. There is none unless those two are coprime
/// and the point is lucky. No variable divides `f`, and each later `round` works in a larger field.
pub(crate) fn lift_gcd_or_cofactor(
    prime: &Prime,
    f: &Poly,
    others: &[&Poly],
    round: usize,
    context: &Context,
) -> Result<Option<(Side, Poly)>> {
    let direction = Direction::choose(f, &mut context.random(round as u64), context)?;
    let degrees = f.degrees();
    let lay_out = |g| Layout::along(prime, g, &direction, &degrees, context);
    let layout = lay_out(f)?;
    let others = others.iter().copied().map(lay_out).collect::<Result<Vec<_>>>()?;
    if layout.axes.is_empty() {
        return Ok(None);
    }
    let elements = layout.elements_needed().saturating_mul(1 << (2 * round).min(40));
    in_extension(prime, elements, Attempt { layout: &layout, others: &others, round, context }, context)
}

struct Attempt<'a> {
    layout: &'a Layout<'a>,
    others: &'a [Layout<'a>],
    round: usize,
    context: &'a Context,
}

impl Job for Attempt<'_> {
    type Output = Option<(Side, Poly)>;

    fn run<R: Finite>(self, field: &R) -> Result<Self::Output> {
        let Self { layout, others, round, context } = self;
        layout.check_memory(size_of::<R::Elem>())?;
        Lifter::<R>::check_memory(layout.degree)?;
        let mut work = Work { layout, field, round, random: context.random(round as u64 + 1), context };
        let coordinates = work.draw(layout.axes.len());
        let mut point = work.point(coordinates)?;
        let whole = work.fibre(&point);
        let mut common = whole.clone();
        for other in others {
            other.check_memory(size_of::<R::Elem>())?;
            work.layout = other;
            let own = work.point(point.coordinates)?;
            common = dense::gcd(field, &dense::trimmed(work.fibre(&own)), &common, context)?;
            point.coordinates = own.coordinates;
        }
        work.layout = layout;
        if common.len() == 1 || common.len() == whole.len() {
            return Ok(None);
        }

        let cofactor = dense::quotient(field, &whole, &common);
        let plane = work.plane_through(&point, 0);
        let Some(image) = series::lift(&plane, &[common, cofactor], &mut work.random)? else { return Ok(None) };
        drop(plane);
        let mut side = None;
        let mut choose = |planes: &[usize]| {
            let shorter = much_the_shorter(planes)?;
            side = Some(shorter);
            side
        };
        let Some(parts) = work.interpolate_chosen(point, image, &extend, &mut choose)? else { return Ok(None) };
        let shortest = usize::from(parts.len() == 2 && parts[1].monomials.len() < parts[0].monomials.len());
        Ok(work.restore(&parts[shortest]).map(|part| (Side::BOTH[side.unwrap_or(shortest)], part)))
    }
}

/// Which of two parts to go on with alone, given the `planes` that each would take.
fn much_the_shorter(planes: &[usize]) -> Option<usize> {
    let &[first, second] = planes else { return None };
    (first.max(second) > LONGER * first.min(second)).then_some(usize::from(second < first))
}

/// The image on a `plane` of both parts or of one, which are `known` at its base.
fn extend<R: Finite>(plane: &Plane<R>, known: &[Dense<R>], random: &mut Random) -> Result<Option<Vec<Vec<Dense<R>>>>> {
    let field = plane.field;
    let mut parts = known.to_vec();
    if let [part] = known {
        let powers = field.powers(&plane.base.value, plane.degree_in_y() + 1);
        let whole = dense::monic(field, &series::dots(field, &plane.columns, &powers)).unwrap_or_default();
        parts.push(dense::quotient(field, &whole, part));
    }
    let mut image = series::lift(plane, &parts, random)?;
    image.iter_mut().for_each(|image| image.truncate(known.len()));
    Ok(image)
}
