//! The acceptance step in many variables: the lifting offers candidates, and exact arithmetic takes or refuses them.
//!
//! Let g have one term that outweighs all others, and let no variable divide it. The same then holds in each of its
//! factors, so each has terms of two weights. If the image of g keeps its highest and lowest power of t, so does that
//! of each factor, which is therefore not constant. So g is irreducible if its image is, or if its weights spread by 1.

use std::borrow::Cow;

use super::image::Image;
use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::interpolation::{Direction, Extent};
use crate::poly::{Chain, Poly};
use crate::proof::{Evidence, Factors, Irreducible};

/// A polynomial that meets the conditions above.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// A polynomial that no variable divides, on its way to being factored from one image.
pub(super) struct Stage<'a> {
    chain: Chain<'a, Irreducible>,
    /// Its factors are those of the image of the rest, in which one term outweighs all others.
    image: Image,
}

/// A candidate that is proved irreducible, and the factor of the image that is its image.
pub(super) struct Candidate(Irreducible, usize);

impl<'a> Stage<'a> {
    /// `image` must be that of the rest of `chain`, and be monic.
    pub fn new(chain: Chain<'a, Irreducible>, image: Image) -> Self {
        assert!(image.is_monic, "no term outweighs the others");
        Self { chain, image }
    }

    /// Proves `f`, which no variable divides, irreducible if one term outweighs the others by just 1.
    pub fn prove_by_width(f: &Poly, direction: &Direction) -> Option<Irreducible> {
        let is_thin = |extent: Extent| extent.ties == 1 && extent.width() == 1;
        (direction.width == 1 && is_thin(direction.form().extent(f))).then(|| Proved(f.clone()).into())
    }

    pub fn rest(&self) -> &Poly {
        self.chain.rest()
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    /// Whether the rest is constant or irreducible.
    pub fn is_complete(&self) -> bool {
        self.image.factors.is_empty() || self.image.is_irreducible()
    }

    /// Proves a primitive `g` irreducible, if its image is the factor `index`.
    pub fn examine(&self, g: Poly, index: usize, context: &Context) -> Result<Option<Candidate>> {
        let Image { direction, substitution, factors, .. } = &self.image;
        let extent = direction.form().extent(&g);
        let is_plausible = extent.ties == 1 && extent.width() == factors[index].0.exponents(0)[0] as usize;
        if !is_plausible || g.valuations().iter().any(|&e| e > 0) {
            return Ok(None);
        }
        let matches = substitution.apply(&g, direction, context)?.is_some_and(|(image, _)| image == *factors[index].0);
        Ok(matches.then(|| Candidate(Proved(g).into(), index)))
    }

    /// Takes each candidate as often as it divides the rest. Says whether that was as often as the image has it.
    pub fn take(&mut self, candidates: Vec<Candidate>, context: &Context) -> Result<bool> {
        if context.options.method == Method::Auto && !self.image.substitution.has_y() {
            context.credit(Method::Modular);
        }
        let powers = candidates.iter().map(|Candidate(g, index)| (g.clone(), self.image.factors[*index].1));
        let all = self.chain.take(powers.collect(), context)?;
        for Candidate(g, index) in candidates {
            let left = &mut self.image.factors[index].1;
            while *left > 0 && (all || self.chain.take(vec![(g.clone(), 1)], context)?) {
                *left -= 1;
            }
        }
        self.image.factors.retain(|factor| factor.1 > 0);
        Ok(all)
    }

    /// All the factors if the stage is complete, and otherwise the work so far.
    pub fn finish(self) -> std::result::Result<Result<Factors>, Chain<'a, Irreducible>> {
        if !self.is_complete() {
            return Err(self.chain);
        }
        Ok(Factors::by_chain(self.chain, |rest: Cow<Poly>| Ok(Irreducible::from(Proved(rest.into_owned())).into())))
    }
}
