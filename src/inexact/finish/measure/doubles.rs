//! A measure as the search sees it: in doubles, and in units that keep the coefficients within their range.

use rustc_hash::FxHashMap;

use super::balance::{self, Units};
use super::polytope::{NEGLIGIBLE, Place, along};
use super::{Measure, Rule};
use crate::Rational;
use crate::context::Context;
use crate::error::Result;
use crate::inexact::finish::gaussian;
use crate::inexact::numerics::minimax::{self, Bound};
use crate::inexact::numerics::model::Model;
use crate::inexact::numerics::refine::{Fit, refine};
use crate::inexact::numerics::sparse::{Sparse, key};
use crate::inexact::numerics::{ZERO, greatest, termwise};

/// What the search tries to come near.
pub(crate) struct Target<'a> {
    pub measure: &'a Measure<'a>,
    pub units: Units,
    /// The input in those units, of norm 1.
    pub f: Sparse,
    /// What `f` must be multiplied by to give the input.
    pub size: Rational,
}

impl<'a> Target<'a> {
    pub fn new(measure: &'a Measure<'a>, context: &Context) -> Result<Self> {
        let arity = measure.f.arity();
        let units = match &measure.rule {
            Rule::Norms(all) if all.is_empty() => Units::given(arity),
            Rule::Norms(all) if arity > 1 => all[0].clone(),
            _ => balance::evenest_units(&measure.heights, arity, f64::NEG_INFINITY, context)?,
        };
        let (f, size) = units.approximate(measure.f);
        let size = size * Rational::try_from(f.norm()).unwrap_or(Rational::ONE);
        Ok(Self { measure, units, f: f.unit(), size })
    }

    /// A model of this kind whose product is near `f`, if one is found that the measure puts within `goal`.
    pub fn fit(&self, model: Model, goal: f64, is_real: bool, context: &Context) -> Result<Option<Fit>> {
        if self.measure.is_plain() {
            return refine(&self.f, model, goal, is_real, context);
        }
        let monomials = self.f.plus(ZERO, &termwise::product(&model, context)?);
        let bounds = self.bounds(&monomials, context)?;
        if bounds.iter().flatten().any(|(_, weight)| !weight.is_finite()) {
            return Ok(None);
        }
        minimax::fit(&self.f, model, &bounds, goal, is_real, context)
    }

    /// In one variable, how far a tolerance of 1 lets each coefficient move, from the constant up. There are none for
    /// the plain distance, which lets all move alike.
    pub fn leeway(&self, context: &Context) -> Result<Option<Vec<f64>>> {
        if self.measure.is_plain() {
            return Ok(None);
        }
        let monomials = Sparse::from_dense(1, 0, self.f.to_dense(0));
        let mut heaviest = FxHashMap::default();
        for (key, weight) in self.bounds(&monomials, context)?.into_iter().flatten() {
            heaviest.entry(key).and_modify(|most: &mut f64| *most = most.max(weight)).or_insert(weight);
        }
        Ok(Some(monomials.terms().map(|(exponents, _)| heaviest[&key(exponents)].recip()).collect()))
    }

    /// The weighted norms, over these monomials, that must each be within the tolerance.
    pub fn bounds(&self, monomials: &Sparse, context: &Context) -> Result<Vec<Bound>> {
        let heights = &self.measure.heights;
        let size = gaussian::log2(&self.size);
        // The weight of a term whose change, as given, is held against 2^`height`.
        let weighed = |e: &[u32], height: f64| (key(e), (size - self.units.gain(e) - height).exp2());
        let Rule::Norms(all) = &self.measure.rule else {
            let own: FxHashMap<&[u32], f64> = heights.iter().map(|(e, height)| (&e[..], *height)).collect();
            let bound = |(exponents, _): (&[u32], _)| {
                let height = match own.get(exponents) {
                    Some(&height) => height,
                    None => match self.measure.locate(exponents, context)? {
                        Place::Inside(height) => height,
                        Place::Outside(_) => f64::NEG_INFINITY,
                    },
                };
                Ok(vec![weighed(exponents, height)])
            };
            return monomials.terms().map(bound).collect();
        };
        let bound = |units: &Units| {
            let gain = |exponents: &[u32]| units.gain(exponents).round();
            let peak = units.peak(heights);
            let squares: f64 = heights.iter().map(|(e, height)| (2.0 * (height + gain(e) - peak)).exp2()).sum();
            let norm = peak + squares.log2() / 2.0;
            context.check().map(|()| monomials.terms().map(|(e, _)| weighed(e, norm - gain(e))).collect())
        };
        all.iter().chain([&Units::given(self.f.arity)]).map(bound).collect()
    }

    /// If small terms are felt, drops those of factors that put terms of the product outside the input's Newton
    /// polytope. In each direction in which the product reaches too far, the slightest face of a factor goes first.
    pub fn confine(&self, mut model: Model, context: &Context) -> Result<Model> {
        if !self.measure.feels_small_terms() {
            return Ok(model);
        }
        let own = self.f.by_key();
        let product = termwise::product(&model, context)?;
        for (exponents, _) in product.terms().filter(|(exponents, _)| !own.contains_key(&key(exponents))) {
            let Place::Outside(direction) = self.measure.locate(exponents, context)? else { continue };
            let reach = |g: &Sparse| g.terms().map(|(e, _)| along(&direction, e)).fold(f64::MIN, f64::max);
            let rest_and_face = |g: &Sparse| {
                let face = reach(g) - NEGLIGIBLE;
                [g.filter(|e, _| along(&direction, e) < face), g.filter(|e, _| along(&direction, e) >= face)]
            };
            let limit = reach(&self.f) + NEGLIGIBLE;
            let total =
                |model: &Model| model.factors.iter().map(|(g, power)| reach(g) * f64::from(*power)).sum::<f64>();
            while !model.factors.is_empty() && total(&model) > limit {
                context.check()?;
                let slightest = greatest(model.factors.iter().map(|(g, _)| -rest_and_face(g)[1].norm() / g.norm()));
                let [rest, _] = rest_and_face(&model.factors[slightest].0);
                model.factors[slightest].0 = rest;
                model.factors.retain(|(g, _)| g.degree(None) > 0);
            }
        }
        Ok(Model::new(model.arity, model.factors))
    }
}
