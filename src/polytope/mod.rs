//! Newton polytopes and the lattices of exponents. Nothing here reads a coefficient's value.

mod polygon;
mod relations;
mod sublattice;

pub(crate) use polygon::{Polygon, line_direction, vertex_gcd};
pub(crate) use relations::{HUGE_DEGREE, unfold};
pub(crate) use sublattice::{Chart, Lattice, inflate};
