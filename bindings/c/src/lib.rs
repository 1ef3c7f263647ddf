//! The C interface. `include/rootfactor.h` is generated from this crate, comments included.
//!
//! Every function runs inside [`boundary::guard`], which turns errors and panics into a status and a message.

#![allow(clippy::missing_safety_doc, reason = "all functions share one contract, stated at the top of the header")]

mod answer;
mod boundary;
mod call;
mod definition;
mod domain;
mod evidence;
mod fraction;
mod minpoly;
mod options;
mod polynomial;
mod product;
mod roots;
mod simplified;
mod simplify;
mod summary;
mod terms;
mod text;
