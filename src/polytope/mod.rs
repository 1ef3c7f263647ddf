//! Newton polytopes and the lattices of exponents. Nothing here reads a coefficient's value.

mod polygon;
mod sublattice;

pub(crate) use polygon::{Polygon, line_direction, vertex_gcd};
pub(crate) use sublattice::{Chart, Lattice, inflate};
