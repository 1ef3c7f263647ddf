//! From doubles to printed digits, in exact arithmetic.

pub(super) mod digits;
pub(super) mod gaussian;
pub(super) mod polish;
