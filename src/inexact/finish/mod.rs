//! Exact arithmetic: what is within the tolerance, and the way from doubles to printed digits.

pub(super) mod digits;
pub(super) mod gaussian;
pub(super) mod measure;
pub(super) mod polish;
