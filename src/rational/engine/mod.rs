//! The engines that extend the factors of a fibre to factors in two variables, and the [`split`] that judges them.

pub(super) mod hensel;
pub(crate) mod numeric;
pub(super) mod split;
