//! The one answer of every job in every domain, and the way from proved factors to it.

pub(crate) mod absolute;
mod apart;
mod fraction;
mod gcd;
mod lists;
mod model;
mod print;
pub(crate) mod rational;

pub use apart::{PartialFraction, PartialFractions};
pub use fraction::Fraction;
pub use gcd::Gcd;
#[cfg(feature = "inexact")]
pub(crate) use model::Distances;
pub(crate) use model::Value;
pub use model::{Answer, Definition, MinimalPolynomial, Power};
