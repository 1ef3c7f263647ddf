//! Exact roots of integers, with an early answer for the many that have none.

use dashu_base::Abs;
use dashu_int::IBig;

use crate::cast;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{bits, split};
use crate::logarithm::{exp2, log2};
use crate::modular::{Ring, Word, primes};

/// A root of up to this many bits is the nearest integer to its estimate, whose error is below 2⁻¹⁰.
const ESTIMATED_BITS: f64 = 32.0;

/// A longer root is sought only if the number is a power modulo this many primes.
const TEST_PRIMES: usize = 8;

/// The root of `|n|` of a positive degree, if it is an integer. `n` must not be zero.
pub(crate) fn exact_root(n: &IBig, degree: usize, context: &Context) -> Result<Option<IBig>> {
    if bits(n) <= degree {
        return Ok((bits(n) == 1).then_some(IBig::ONE));
    }
    let (double, dropped) = split(n);
    let (n, length) = (n.abs(), (log2(double.abs()) + dropped as f64) / degree as f64);
    let shift = (length - ESTIMATED_BITS).max(0.0).ceil();
    let mut root = IBig::from(cast::whole(exp2(length - shift).round())) << cast::count(shift);
    if shift > 0.0 {
        let degree64 = degree as u64;
        for prime in (1..).map(|k| 2 * k * degree64 + 1).filter(|&n| primes::is_prime(n)).take(TEST_PRIMES) {
            let field = Word::new(prime);
            if ![0, field.one()].contains(&field.pow(&field.reduce(&n), (prime - 1) / degree64)) {
                return Ok(None);
            }
        }
        // One step of Newton's method lands at or above the integer part of the root, and the others descend to it.
        let step = |root: &IBig| context.check().map(|()| (root * (degree - 1) + &n / root.pow(degree - 1)) / degree);
        let mut next = step(&root)?;
        loop {
            (root, next) = (next.clone(), step(&next)?);
            if next >= root {
                break;
            }
        }
    }
    Ok((root.pow(degree) == n).then_some(root))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_have_roots_and_their_neighbours_have_none() {
        let context = Context::default();
        for degree in [2, 3, 7, 360] {
            for root in [1usize, 2, 31, 32, 33, 64, 700].map(|bits| (IBig::ONE << bits) - IBig::ONE) {
                let power: IBig = root.pow(degree);
                assert_eq!(exact_root(&-&power, degree, &context), Ok(Some(root)));
                assert_eq!(exact_root(&(power + 1), degree, &context), Ok(None));
            }
        }
    }
}
