//! Exact, proved factorization of polynomials.
//!
//! Floating point only guesses. Exact arithmetic decides: the factors multiply back to the input,
//! and each one is proved irreducible.
//!
//! ```
//! use rootfactor::{Domain, Job, Options};
//!
//! let answer = Job::factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2").run(&Options::new())?;
//! assert_eq!(answer.to_string(), "(x*y - 2)*(x^2 + y^2 - 1)");
//!
//! let answer = Job::roots("x^2 - 2", 4).over(Domain::Reals).run(&Options::new())?;
//! assert_eq!(answer.to_string(), "-1.414 +/- 3e-4\n1.414 +/- 3e-4");
//! # Ok::<(), rootfactor::Error>(())
//! ```
//!
//! A call is a [`Job`] on an [`Input`] over a [`Domain`], and gives an [`Answer`]. [`Options`] sets the method, the threads
//! and a time-out. Besides factors, the jobs find gcds, lowest terms, partial fractions, roots and minimal polynomials.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod algebraic;
mod answer;
mod api;
mod approx;
#[cfg(test)]
mod calibration;
mod cast;
mod certificate;
mod closed;
mod complex;
mod context;
mod cost;
mod decimal;
mod division;
mod domain;
mod error;
mod expression;
mod field;
mod finite;
mod gcd;
#[cfg(feature = "inexact")]
mod inexact;
mod integer;
mod interpolation;
mod isolation;
mod journal;
mod lattice;
mod lifting;
pub mod limits;
mod listed;
mod logarithm;
mod minpoly;
mod modular;
mod note;
mod options;
mod plot;
mod poly;
mod polytope;
mod proof;
mod quotients;
mod rational;
mod recover;
mod roots;
mod simd;
mod sort;
mod step;
mod steps;
mod structure;
mod table;
mod text;

pub use dashu_int::IBig as Integer;
pub use dashu_ratio::RBig as Rational;

pub use answer::{Answer, Definition, Fraction, Gcd, MinimalPolynomial, PartialFraction, PartialFractions, Power};
pub use api::*;
pub use decimal::Decimal;
pub use domain::Domain;
pub use error::Error;
pub use note::{Note, NoteKind, Wording};
pub use options::{Cancel, Method, Options, Progress};
pub use plot::Window;
pub use poly::{Polynomial, Product};
pub use roots::Root;
pub use step::{Step, StepKind, StepPart};
pub use text::{Format, Reader, Reading};

/// The examples in the README and the manual run as tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/rust.md"))]
struct Manual;
