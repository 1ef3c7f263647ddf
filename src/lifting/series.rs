//! How a lifting keeps its power series.

use crate::error::Result;
use crate::limits;

/// Products between two checks of the deadline.
pub(super) const CHECK_INTERVAL: usize = 1 << 18;

/// Gives more room to `count` pairs of series. In a pair the first runs forwards from the start, and the second
/// backwards from the end, so that a coefficient of their product is a plain dot product.
pub(super) fn widen<T: Clone + Default>(series: &mut Vec<T>, count: usize, capacity: usize) -> Result<()> {
    limits::check_memory(2.0 * count as f64 * capacity as f64 * size_of::<T>() as f64, "lifting to this order")?;
    let (old, mut wider) = (series.len() / (2 * count), vec![T::default(); count * 2 * capacity]);
    for (pair, kept) in wider.chunks_exact_mut(2 * capacity).zip(series.chunks_exact(2 * old.max(1))) {
        pair[..old].clone_from_slice(&kept[..old]);
        pair[2 * capacity - old..].clone_from_slice(&kept[old..]);
    }
    *series = wider;
    Ok(())
}
