//! A number field, and its prime ideals of degree one.

mod arithmetic;
mod ideal;

pub(crate) use arithmetic::{Element, Field, Number, add_product, from_traces, is_rational};
pub(crate) use ideal::{Collector, Ideal};
