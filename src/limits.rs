//! The sizes past which a call returns [`Error::Limit`] instead of exhausting the machine.

use crate::cast::Narrow;
use crate::error::{Error, Result};

/// The largest exponent of a variable in an expanded polynomial.
pub const EXPONENT: u32 = i32::MAX as u32;

/// The most bits in a number made by raising to a power.
pub const INTEGER_BITS: usize = 1 << 24;

/// The most bytes that one polynomial or one table of working data may take.
pub const MEMORY: usize = 512 << 20;

/// The most bits in the smaller part of a fraction in a text.
pub const FRACTION_BITS: usize = 1 << 20;

/// The highest degree of a number field over the rationals.
pub const FIELD_DEGREE: usize = 128;

/// The most that the degree of a field's polynomial times the bits of its widest coefficient may come to.
pub(crate) const FIELD_BITS: usize = 1 << 18;

/// The most bits in a prime modulus.
pub const MODULUS_BITS: usize = 1024;

/// The most bytes in a name in a text.
pub const NAME: usize = 4096;

/// The most brackets and exponents that a text may have open at once.
pub const NESTING: usize = 10_000;

/// The most bytes in a text.
pub const TEXT: usize = 256 << 20;

/// The most different names in a text.
pub const VARIABLES: usize = 100_000;

/// Refuses `what` before it is allocated, if its estimated size is past [`MEMORY`].
pub(crate) fn check_memory(bytes: f64, what: &str) -> Result<()> {
    if bytes <= MEMORY as f64 {
        return Ok(());
    }
    Err(Error::Limit(format!("{what} would pass the memory limit of {} MiB", MEMORY >> 20)))
}

/// Narrows an exponent, or refuses one past [`EXPONENT`].
pub(crate) fn check_exponent(exponent: u64) -> Result<u32> {
    if exponent <= u64::from(EXPONENT) {
        return Ok(exponent.narrow());
    }
    Err(Error::Limit(format!("an exponent would pass the limit of {EXPONENT}")))
}

/// Refuses an exponent that has overflowed 64 bits.
pub(crate) fn check_wide_exponent(exponent: Option<u64>) -> Result<u64> {
    exponent.ok_or_else(|| Error::Limit(format!("an exponent would pass the limit of {}", u64::MAX)))
}

/// The refusal of a multiplicity that does not fit in 64 bits.
pub(crate) fn too_often() -> Error {
    Error::Limit(format!("a multiplicity would pass the limit of {}", u64::MAX))
}
