//! The whole product of two words.
//!
//! WebAssembly has no instruction for it, and the compiler calls a general routine that returns through memory. There
//! it is put together in place from four products of halves (Warren, *Hacker's Delight*, chapter 8).

const BY_HALVES: bool = cfg!(target_family = "wasm");

#[inline(always)]
pub(crate) fn product(a: u64, b: u64) -> u128 {
    if BY_HALVES { by_halves(a, b) } else { u128::from(a).wrapping_mul(b.into()) }
}

#[inline(always)]
pub(crate) fn signed_product(a: i64, b: i64) -> i128 {
    if BY_HALVES { signed_by_halves(a, b) } else { i128::from(a).wrapping_mul(b.into()) }
}

/// By way of the signed product, since LLVM knows the unsigned formula and turns it back into the call.
#[inline(always)]
fn by_halves(a: u64, b: u64) -> u128 {
    let (a, b) = (a.cast_signed(), b.cast_signed());
    // A word that was read as negative lacks 2⁶⁴, so the product lacks 2⁶⁴ times the other word.
    let lacking = (a >> 63 & b).wrapping_add(b >> 63 & a);
    signed_by_halves(a, b).wrapping_add(i128::from(lacking) << 64).cast_unsigned()
}

/// The high halves carry the signs. One of them times a low half, plus one more half, is within 2⁶³.
#[inline(always)]
fn signed_by_halves(a: i64, b: i64) -> i128 {
    const LOW: i64 = (1 << 32) - 1;
    let bottom = (a & LOW).wrapping_mul(b & LOW);
    let first = (a >> 32).wrapping_mul(b & LOW).wrapping_add(bottom >> 32 & LOW);
    let second = (a & LOW).wrapping_mul(b >> 32).wrapping_add(first & LOW);
    let top = (a >> 32).wrapping_mul(b >> 32).wrapping_add(first >> 32).wrapping_add(second >> 32);
    i128::from(top) << 64 | i128::from(a.wrapping_mul(b).cast_unsigned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn halves_give_the_whole_product_at_their_edges() {
        let halves: [u64; 7] = [0, 1, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, (1 << 32) - 2, (1 << 32) - 1];
        let mut random = Random::new(64);
        let edges = halves.into_iter().flat_map(|high| halves.map(|low| high << 32 | low));
        let words: Vec<u64> = edges.chain((0..100).map(|_| random.word())).collect();
        for (&a, &b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            assert_eq!(by_halves(a, b), u128::from(a) * u128::from(b));
            let (a, b) = (a.cast_signed(), b.cast_signed());
            assert_eq!(signed_by_halves(a, b), i128::from(a) * i128::from(b));
        }
    }
}
