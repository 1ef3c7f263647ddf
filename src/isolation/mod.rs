//! Proved discs round the roots of a squarefree polynomial: the [solver] finds them, and [`Embeddings`] treats the roots
//! as exact numbers.

mod cluster;
mod embeddings;
mod frame;
mod meter;
mod node;
mod products;
mod secular;
mod solver;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use embeddings::{Approximation, Embeddings, Side, nonzero_value};
pub(crate) use meter::batch_length;
pub(crate) use solver::{Isolated, ROOT_BYTES, Solver, all_roots};
