//! Newton polytopes and the lattices of exponents. Nothing here reads a coefficient's value.

mod polygon;
mod relations;
mod sublattice;

pub(crate) use polygon::{Polygon, line_direction, vertex_gcd};
pub(crate) use relations::{HUGE_DEGREE, unfold};
pub(crate) use sublattice::{Chart, Lattice, inflate, substitute};

use crate::poly::Poly;

/// The exponents of a term, less those of the first.
fn offset(f: &Poly, term: usize) -> impl Iterator<Item = i64> {
    f.exponents(term).iter().zip(f.exponents(0)).map(|(&e, &first)| i64::from(e) - i64::from(first))
}
