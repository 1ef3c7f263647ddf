//! A polynomial's image in t, and perhaps y, with its irreducible factors.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::context::{Context, Random};
use crate::error::Result;
use crate::interpolation::Direction;
use crate::interpolation::Substitution;
use crate::journal::{self, Event, Tool};
use crate::poly::Poly;
use crate::proof::{Irreducible, Pipeline};
use crate::{Method, integer};

/// It keeps the highest and the lowest power of t, and so does the image of each factor.
pub(crate) struct Image {
    pub(super) direction: Direction,
    pub(super) substitution: Substitution,
    pub(super) factors: Vec<(Irreducible, u64)>,
    pub(super) content: IBig,
    /// Whether one term of the polynomial outweighs all the others.
    pub(super) is_monic: bool,
    /// Whether an image at another point had as many factors.
    pub(super) is_confirmed: bool,
}

impl Image {
    /// The image of `f`, which has these `degrees`, unless the point is a root of an end coefficient.
    pub fn new(
        f: &Poly,
        degrees: &[u32],
        direction: Direction,
        substitution: Substitution,
        pipeline: Pipeline,
        context: &Context,
    ) -> Result<Option<Self>> {
        context.progress("factoring an image", 0, 0)?;
        let across = direction.extent(f, context)?;
        let Some((image, content)) = substitution.apply_within(f, degrees, &direction, across, context)? else {
            return Ok(None);
        };
        let factors = pipeline(Cow::Owned(image), context)?.transform(|g| Ok(g.primitive()))?.into_powers();
        context.used(Tool::Fibre);
        context.explain(|| {
            let degrees: Vec<_> = factors.iter().map(|(g, power)| (g.exponents(0)[0], *power)).collect();
            let (point, weights) = (&substitution.point, &direction.weights);
            let kind = if substitution.has_y() { "a bivariate image" } else { "the fibre" };
            format!("{kind} at {point:?} times t^{weights:?} has factors of degrees and multiplicities {degrees:?}")
        });
        Ok(Some(Self { direction, substitution, factors, content, is_monic: across.ties == 1, is_confirmed: false }))
    }

    /// The image at a fresh point: a generic fibre if the degrees allow one, and a bivariate image for a forced method.
    pub(super) fn draw(
        f: &Poly,
        direction: Direction,
        attempt: usize,
        random: &mut Random,
        pipeline: Pipeline,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (degrees, is_auto) = (f.degrees(), context.options.method == Method::Auto);
        let generic = is_auto.then(|| Substitution::generic(f, &degrees, &direction, attempt, random)).flatten();
        let substitution = generic.unwrap_or_else(|| Substitution::choose(f, &direction, attempt, random));
        Self::new(f, &degrees, direction, substitution, pipeline, context)
    }

    /// For the journal, as the image of `f`. One in two variables has no factors there.
    pub(super) fn event(&self, f: &Poly) -> Event {
        let is_kept = !self.substitution.has_y() && self.width() <= journal::MOST_TERMS;
        let factors = self.factors.iter().filter(|_| is_kept).map(|(g, power)| Some((g.to_dense(0).ok()?, *power)));
        Event::Image {
            f: journal::terms(&mut f.terms()),
            point: self.substitution.point.clone(),
            weights: self.direction.weights.clone(),
            factors: factors.collect::<Option<_>>().unwrap_or_default(),
        }
    }

    pub fn is_irreducible(&self) -> bool {
        matches!(self.factors[..], [(_, 1)])
    }

    /// Less is nearer the truth: at a special point a factor splits, or two fall together.
    pub(super) fn specialness(&self) -> (u64, std::cmp::Reverse<usize>) {
        (self.factors.iter().map(|factor| factor.1).sum(), std::cmp::Reverse(self.factors.len()))
    }

    /// The degree in t.
    pub(super) fn width(&self) -> usize {
        self.factors.iter().flat_map(|(g, power)| (0..*power).map(|_| g.exponents(0)[0] as usize)).sum()
    }

    /// A multiple of the heaviest coefficient of the factor that has image `index`, given that of the polynomial.
    pub(super) fn multiplier(&self, index: usize, heaviest: &IBig) -> IBig {
        integer::content([heaviest, &(&self.factors[index].0.coefficients()[0] * &self.content)])
    }
}
