//! The way back to the top of the pipeline over ℚ, for a route that has made a smaller task.

use std::borrow::Cow;

use super::Factors;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

type Route = fn(Cow<Poly>, &Context) -> Result<Factors>;

/// The pipeline hands this to its routes, so that they need not import it.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline {
    /// The factors, up to their signs, of a nonzero primitive polynomial.
    pub factor: Route,
}
