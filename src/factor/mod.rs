//! The pipeline.

mod answer;
pub(crate) mod univariate;

pub use answer::{Factor, Factorization};

use crate::error::{Error, Result};
use crate::{Options, Product};

impl Options {
    /// Factors a [`Polynomial`](crate::Polynomial) or an unexpanded [`Product`] over the rationals.
    pub fn factor(&self, input: impl Into<Product>) -> Result<Factorization> {
        let _ = input.into();
        Err(Error::Internal("the pipeline is not written yet"))
    }
}
