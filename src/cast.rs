//! Conversions that lose nothing, or say what they lose. Clippy refuses a lossy `as` outside the kernels.

/// A conversion between integer types, for a value that the caller knows to fit.
pub(crate) trait Narrow: Sized {
    /// A value that does not fit is a bug. It panics, for a wrapped exponent would be a wrong answer.
    /// A size that the input controls goes through [`crate::limits`] instead.
    #[inline]
    #[track_caller]
    fn narrow<T: TryFrom<Self>>(self) -> T {
        match T::try_from(self) {
            Ok(value) => value,
            Err(_) => panic!("an integer does not fit its type"),
        }
    }
}

impl Narrow for u32 {}
impl Narrow for i32 {}
impl Narrow for u64 {}
impl Narrow for i64 {}
impl Narrow for u128 {}
impl Narrow for i128 {}
impl Narrow for usize {}
impl Narrow for isize {}

/// An estimate as a count: rounded down, 0 if it is negative or no number, and the largest count if it is past that.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the cast saturates")]
#[inline]
pub(crate) fn count(estimate: f64) -> usize {
    estimate as usize
}

/// The same with a sign: rounded towards zero, and held within the type.
#[expect(clippy::cast_possible_truncation, reason = "the cast saturates")]
#[inline]
pub(crate) fn whole(estimate: f64) -> i64 {
    estimate as i64
}

/// A product of sizes, as an estimate. Unless it is the length of a table that exists, it may pass a `usize` of 32 bits.
#[inline]
pub(crate) fn product<const N: usize>(sizes: [usize; N]) -> f64 {
    sizes.into_iter().map(|size| size as f64).product()
}
