//! Exact, proved factorization of polynomials over the rationals and the complex numbers.
//!
//! Floating point only guesses. Exact arithmetic decides: the factors multiply back to the input,
//! and each one is proved irreducible.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod approx;
mod context;
mod error;
mod factor;
mod lattice;
pub mod limits;
mod minpoly;
mod modular;
mod options;
mod plot;
mod poly;
mod roots;
mod simd;
mod text;

pub use dashu_int::IBig as Integer;
pub use dashu_ratio::RBig as Rational;

pub use error::Error;
pub use factor::{AbsoluteFactor, AbsoluteFactorization, Factor, Factorization};
pub use minpoly::MinimalPolynomial;
pub use options::{Cancel, Method, Options, Progress};
pub use plot::Window;
pub use poly::{Polynomial, Product};
pub use roots::{Decimal, Root};
pub use text::{Format, Reader, Reading};

/// Factors over the rationals with the default [`Options`].
pub fn factor(input: impl Into<Product>) -> Result<Factorization, Error> {
    Options::new().factor(input)
}
