//! How much each coefficient of a residual counts.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::model::Model;
use super::sparse::{Key, Sparse, key};
use super::termwise;
use crate::context::Context;
use crate::error::Result;

/// A weight for each monomial. By default they are all 1.
#[derive(Clone, Default)]
pub(crate) struct Weights(Option<Rc<FxHashMap<Key, f64>>>);

impl Weights {
    /// A monomial that is not listed counts for nothing.
    pub fn new(weights: FxHashMap<Key, f64>) -> Self {
        Self(Some(Rc::new(weights)))
    }

    pub fn are_uniform(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn of(&self, key: Key) -> f64 {
        self.0.as_ref().map_or(1.0, |weights| weights.get(&key).copied().unwrap_or(0.0))
    }

    pub fn apply(&self, f: Sparse) -> Sparse {
        if self.are_uniform() { f } else { f.map(|exponents, c| c * self.of(key(exponents))) }
    }

    /// The weighted product. A Fourier transform errs alike in every coefficient, which suits only uniform weights.
    pub fn product(&self, model: &Model, context: &Context) -> Result<Sparse> {
        if self.are_uniform() { model.expand(context) } else { Ok(self.apply(termwise::product(model, context)?)) }
    }

    /// The weighted distance that rounding alone can give the product.
    pub fn rounding(&self, model: &Model, context: &Context) -> Result<f64> {
        if self.are_uniform() {
            return Ok(model.rounding());
        }
        let cancellation = self.apply(termwise::bulk(model, context)?).norm() / self.product(model, context)?.norm();
        Ok(model.rounding() * cancellation)
    }
}
