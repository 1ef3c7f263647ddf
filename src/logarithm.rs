//! Logarithms and powers in base two, for bounds that a proof rests on.
//!
//! Rust promises no accuracy for its own `log2` and `exp2`. These use only the operations that IEEE 754 rounds
//! correctly, in series whose tails are below 2⁻⁵⁵. The error is below 2⁻⁴⁸, besides the rounding of the result:
//! absolute for the logarithm, and relative for the power.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

use crate::cast::{self, Narrow};

const FRACTION_BITS: u32 = 52;
const BIAS: i64 = 1023;

/// The logarithm of a positive normal number, by the series of `2·artanh(t)` at `|t| < 0.172`.
pub(crate) fn log2(x: f64) -> f64 {
    let exponent = ((x * SQRT_2).to_bits() >> FRACTION_BITS).narrow::<i64>() - BIAS;
    let near_one = x * power_of_two(-exponent);
    let t = (near_one - 1.0) / (near_one + 1.0);
    let series = (0..11).rev().fold(0.0, |sum, k| sum * (t * t) + 1.0 / f64::from(2 * k + 1));
    exponent as f64 + 2.0 * LOG2_E * t * series
}

/// The power, by Taylor's series at less than 0.35. An exponent below −1000 counts as that, so the error is upwards.
pub(crate) fn exp2(x: f64) -> f64 {
    if x > 1000.0 {
        return f64::INFINITY;
    }
    let x = x.max(-1000.0);
    let t = (x - x.round()) * LN_2;
    (1..15).rev().fold(1.0, |sum, k| 1.0 + sum * t * (1.0 / f64::from(k))) * power_of_two(cast::whole(x.round()))
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits((exponent + BIAS).narrow::<u64>() << FRACTION_BITS)
}

#[cfg(test)]
mod tests {
    use dashu_int::UBig;

    use super::*;

    /// `2^(k/64)` is an integer root, so exact arithmetic gives the true values.
    #[test]
    fn errors_are_within_the_stated_bound() {
        for k in 0..=64 * 20usize {
            let scaled = (UBig::ONE << (k + 64 * 80)).nth_root(64).to_f64().value();
            for shift in [-900, -80, 0, 800] {
                let (power, exponent) = (scaled * power_of_two(shift), k as f64 / 64.0 + (80 + shift) as f64);
                assert!((exp2(exponent) / power - 1.0).abs() < power_of_two(-48));
                assert!((log2(power) - exponent).abs() < power_of_two(-48) + exponent.abs() * f64::EPSILON);
            }
        }
        assert!(exp2(-1e9) > 0.0 && exp2(1e9) == f64::INFINITY);
    }
}
