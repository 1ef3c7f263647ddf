//! Integers from their residues after division by one unknown denominator.
//!
//! A factor is known only up to the content of its fibre, which is nearly always small. The continued fraction of a
//! residue over the modulus shows such a denominator in its first word, so the cost is linear in the size.

use dashu_base::{BitTest, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::modular::primes::Remainders;
use crate::poly::integer;

/// The bits by which a value must fall short of the modulus. A wrong one does so about once in 10⁴ times.
const MARGIN: usize = 18;
/// The bits of a residue over the modulus that are looked at.
const FRACTION_BITS: usize = 63;

/// The values times `scale` and a small integer, if that makes all of them clearly smaller than the modulus.
pub(super) fn integers(remainders: &Remainders, mut scale: IBig) -> Option<Vec<IBig>> {
    let (modulus, room) = (&remainders.modulus, remainders.modulus.bit_len().saturating_sub(MARGIN));
    let times = |value: &IBig, scale: &IBig| {
        let product = value * scale;
        if integer::bits(&product) <= room { product } else { least(product, modulus) }
    };
    for value in &remainders.values {
        let value = times(value, &scale);
        if integer::bits(&value) > room {
            scale *= denominator(&value, modulus)?;
        }
    }
    let values: Vec<IBig> = remainders.values.iter().map(|value| times(value, &scale)).collect();
    (integer::height(&values) <= room).then_some(values)
}

/// The residue of least absolute value.
fn least(n: IBig, modulus: &UBig) -> IBig {
    let half = IBig::from(modulus >> 1);
    (n + &half).rem_euclid(IBig::from(modulus.clone())) - half
}

/// The first denominator of a convergent of `value/modulus` that is far closer to it than chance allows.
fn denominator(value: &IBig, modulus: &UBig) -> Option<u64> {
    let fraction = u64::try_from((value.unsigned_abs() << FRACTION_BITS) / modulus).ok()?;
    let (mut errors, mut denominators) = ([1 << FRACTION_BITS, fraction], [0u64, 1]);
    let close = 1 << (FRACTION_BITS - MARGIN);
    // Rounding the fraction adds up to the denominator to each error. A denominator times an error is at most 2⁶³.
    while errors[1] > 0 && denominators[1] * errors[1] >= close {
        let quotient = errors[0] / errors[1];
        errors = [errors[1], errors[0] % errors[1]];
        denominators = [denominators[1], denominators[0] + quotient * denominators[1]];
        if denominators[1] > close.isqrt() {
            return None;
        }
    }
    Some(denominators[1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::{Ring, primes};

    #[test]
    fn a_denominator_is_found_if_it_is_small_or_a_multiple_is_given() {
        let numbers = vec![IBig::from(-7).pow(41), IBig::ZERO, IBig::from(6), IBig::from(10), IBig::from(15)];
        for (below, scale, found) in
            [(1, 1, true), (30, 1, true), (1 << 20, 1, true), (1 << 40, 1, false), (3 << 40, 1i64 << 40, true)]
        {
            let mut remainders = Remainders::new(numbers.len());
            for field in primes::fields().take(3) {
                assert_eq!(integers(&remainders, scale.into()).filter(|_| !remainders.modulus.is_one()), None);
                let inverse = field.invert(&field.small(below)).unwrap();
                remainders.absorb(&field, numbers.iter().map(|n| field.mul(&field.reduce(n), &inverse)));
            }
            assert_eq!(integers(&remainders, scale.into()), found.then(|| numbers.clone()), "{below}");
        }
    }
}
