//! Exact, proved factorization of polynomials over the rationals and the complex numbers.
//!
//! Floating point only guesses. Exact arithmetic decides: the factors multiply back to the input,
//! and each one is proved irreducible.
//!
//! ```
//! let f: rootfactor::Polynomial = "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2".parse()?;
//! assert_eq!(rootfactor::factor(&f)?.to_string(), "(x*y - 2)*(x^2 + y^2 - 1)");
//! # Ok::<(), rootfactor::Error>(())
//! ```
//!
//! [`Options`] sets the method, the threads and a time-out, and has the other jobs: factors over the complex numbers
//! or within a tolerance, roots, minimal polynomials and plots. [`Reader`] reads text as people write it, and
//! keeps a product unexpanded.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod algebraic;
mod answer;
mod approx;
#[cfg(test)]
mod calibration;
mod cast;
mod complex;
mod context;
mod cost;
mod decimal;
mod error;
mod expression;
mod field;
mod finite;
#[cfg(feature = "inexact")]
mod inexact;
mod integer;
mod interpolation;
mod isolation;
mod lattice;
mod lifting;
pub mod limits;
mod logarithm;
mod minpoly;
mod modular;
mod options;
mod plot;
mod poly;
mod polytope;
mod proof;
mod rational;
mod recover;
mod roots;
mod simd;
mod structure;
mod text;

pub use dashu_int::IBig as Integer;
pub use dashu_ratio::RBig as Rational;

pub use answer::{AbsoluteFactor, AbsoluteFactorization, Factor, Factorization};
pub use decimal::Decimal;
pub use error::Error;
pub use expression::{ExpressionFactor, ExpressionFactorization};
#[cfg(feature = "inexact")]
pub use inexact::InexactFactorization;
pub use minpoly::MinimalPolynomial;
pub use options::{Cancel, Method, Options, Progress};
pub use plot::Window;
pub use poly::{Polynomial, Product};
pub use roots::Root;
pub use text::{Expression, Format, Reader, Reading};

/// The examples in the README and the manual run as tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/rust.md"))]
struct Manual;

/// Factors over the rationals with the default [`Options`].
pub fn factor(input: impl Into<Product>) -> Result<Factorization, Error> {
    Options::new().factor(input)
}
