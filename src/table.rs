//! Tables of zeros.

/// Up to this size, the system's allocator keeps freed blocks at hand for each thread.
const SMALL_BYTES: usize = 1024;

/// The same as `vec![T::default(); length]`.
///
/// That asks the allocator for zeroed memory, which in glibc passes by the blocks at hand and takes a lock. On a short
/// polynomial such calls would take a tenth of the time. A large table still comes zeroed, since its pages are.
#[inline]
pub(crate) fn zeros<T: Clone + Default>(length: usize) -> Vec<T> {
    if length > SMALL_BYTES / size_of::<T>() {
        return vec![T::default(); length];
    }
    let mut table = Vec::with_capacity(length);
    table.resize(length, T::default());
    table
}
