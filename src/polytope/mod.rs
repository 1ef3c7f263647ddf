//! Newton polytopes and the lattices of exponents. Nothing here reads a coefficient's value.

mod gaps;
mod polygon;
mod relations;
mod sublattice;
mod summands;

pub(crate) use gaps::Shadow;
pub(crate) use polygon::{Polygon, line_direction, vertex_gcd};
pub(crate) use relations::{Unfolding, unfold};
pub(crate) use sublattice::{Chart, Lattice, inflate, substitute};

use crate::cast::Narrow;
use crate::integer;
use crate::poly::Poly;

/// The exponents of a term, less those of the first.
fn offset(f: &Poly, term: usize) -> impl Iterator<Item = i64> {
    f.exponents(term).iter().zip(f.exponents(0)).map(|(&e, &first)| i64::from(e) - i64::from(first))
}

/// The greatest common divisor of the exponents of one variable.
pub(crate) fn stride(f: &Poly, variable: usize) -> u32 {
    f.terms().fold(0, |common, (exponents, _)| integer::gcd(common, exponents[variable].into())).narrow()
}
