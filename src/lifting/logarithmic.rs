//! The values that tell true factors from others: the coefficients of `f·g′/g`.
//!
//! They add up when factors g multiply, and for a true factor they are small integers (Belabas, van Hoeij, Klüners and
//! Steel). The smallest bounds belong to the lowest coefficients, of f and of its reverse, so only those are computed.

use dashu_int::IBig;

use super::adic::Adic;
use crate::error::Result;
use crate::integer::split;
use crate::logarithm::log2;
use crate::modular::Digits;
use crate::{cast, cost, limits};

/// How many coefficients are computed at first. Each later batch doubles the number.
const FIRST_BATCH: usize = 4;

/// The search for the best radius ends when the two sums are within this many bits, or after this many steps.
const BALANCE_BITS: f64 = 0.5;
const BALANCE_STEPS: usize = 24;

/// The coefficients from one end of `f`, handed out in order.
pub(crate) struct Side {
    degree: usize,
    reversed: bool,
    /// The exponents and base-two logarithms of the terms, counted from this end.
    terms: Vec<(f64, f64)>,
    /// The logarithm of the radius that gave the last bound.
    radius: f64,
    /// The bounds found so far, in bits.
    bounds: Vec<f64>,
    /// The number of the next coefficient.
    pub next: usize,
    /// The coefficients computed so far, for each modular factor.
    table: Vec<Digits>,
}

impl Side {
    pub fn both(f: &[IBig]) -> [Self; 2] {
        Self::of_sizes(f.iter().map(|c| if c.is_zero() { f64::NEG_INFINITY } else { size(c) }).collect())
    }

    /// For a polynomial whose coefficients are at most 2 to these powers.
    pub fn of_sizes(sizes: Vec<f64>) -> [Self; 2] {
        let degree = sizes.len() - 1;
        let terms = sizes.into_iter().enumerate().filter(|(_, size)| size.is_finite());
        let low: Vec<(f64, f64)> = terms.map(|(exponent, size)| (exponent as f64, size)).collect();
        let high = low.iter().rev().map(|&(exponent, size)| (degree as f64 - exponent, size)).collect();
        let side =
            |reversed, terms| Self { degree, reversed, terms, radius: 0.0, bounds: vec![], next: 0, table: vec![] };
        [side(false, low), side(true, high)]
    }

    /// Starts over, for new or more precise factors.
    pub fn rewind(&mut self) {
        self.next = 0;
        self.table.clear();
    }

    /// The bits in a bound on the next coefficient, for any true factor. Its number must be below the degree.
    ///
    /// It is a sum over the roots α of the factor. Coefficient j of `f/(x − α)` is the sum of `f_i·α^(i − j − 1)` over
    /// i > j, and also minus that over i ≤ j. Whatever radius is chosen, the first is bounded for roots within it and
    /// the second for the others. Newton's method looks for the radius that balances the two.
    pub fn bound(&mut self) -> f64 {
        if self.bounds.len() == self.next {
            let pivot = (self.next + 1) as f64;
            let (low, high) = self.terms.split_at(self.terms.partition_point(|&(exponent, _)| exponent < pivot));
            let mut best = f64::INFINITY;
            for _ in 0..BALANCE_STEPS {
                let (outer, fall) = sum(low, pivot, self.radius);
                let (inner, rise) = sum(high, pivot, self.radius);
                best = best.min(outer.max(inner));
                if (outer - inner).abs() < BALANCE_BITS {
                    break;
                }
                self.radius += (outer - inner) / (rise - fall);
            }
            self.bounds.push(best + log2(self.degree as f64));
        }
        self.bounds[self.next]
    }

    /// The next coefficient for each of the modular factors of `f`.
    pub fn take(&mut self, adic: &Adic, f: &[IBig], factors: &[Digits]) -> Result<Digits> {
        let precision = factors[0].precision();
        if self.table.first().is_none_or(|row| row.width() <= self.next) {
            self.extend(adic, f, factors, (2 * self.next).max(FIRST_BATCH).min(self.degree))?;
        }
        let mut digits = vec![0.0; factors.len() * precision];
        for (item, row) in self.table.iter().enumerate() {
            digits[item..].iter_mut().step_by(factors.len()).zip(row.digits(self.next)).for_each(|(to, d)| *to = d);
        }
        self.next += 1;
        Ok(Digits::from_planes(factors.len(), digits))
    }

    fn extend(&mut self, adic: &Adic, f: &[IBig], factors: &[Digits], count: usize) -> Result<()> {
        let precision = factors[0].precision();
        let digits = cast::product([factors.len(), count, precision]);
        limits::check_memory(8.0 * digits, "the table of logarithmic derivatives")?;
        let end = if self.reversed { f.len() - count..f.len() } else { 0..count };
        let orient = |f: Digits| if self.reversed { f.reversed() } else { f };
        let f = orient(adic.convert(&f[end], precision)?);
        self.table = adic.context.map(factors, cost::univariate::LOGARITHM_DIGIT * digits, |factor| {
            let factor = orient(factor.clone());
            let derivative =
                factor.window(1..factor.width().min(count + 1), precision).weighted(&adic.field, |i| i + 1);
            let ratio =
                adic.times(&derivative, &adic.reciprocal(&factor, count, precision, None)?, 0..count, precision)?;
            adic.times(&f, &ratio, 0..count, precision)
        })?;
        Ok(())
    }
}

/// The base-two logarithm of a nonzero coefficient's absolute value.
pub(crate) fn size(c: &IBig) -> f64 {
    let (double, shift) = split(c);
    log2(double.abs()) + shift as f64
}

/// An upper bound on the logarithm of the sum of the terms' sizes at a radius, over `x^pivot`; and its derivative.
fn sum(terms: &[(f64, f64)], pivot: f64, radius: f64) -> (f64, f64) {
    let size = |&(exponent, size): &(f64, f64)| size + (exponent - pivot) * radius;
    let largest = terms.iter().map(size).fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a });
    let mut total = 0.0;
    let mut moment = 0.0;
    for term in terms {
        // Between two integers the chord lies above the power of two, and that is how doubles are laid out.
        let share = f64::from_bits(
            cast::whole(((size(term) - largest).max(-60.0) + 1023.0) * (1u64 << 52) as f64).cast_unsigned(),
        );
        total += share;
        moment += share * (term.0 - pivot);
    }
    // The margin is thousands of times the rounding error of any size.
    (largest + log2(total) + 0.01 + 1e-12 * (largest.abs() + pivot * radius.abs()), moment / total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::integer::log2;
    use crate::poly::univariate::derivative;
    use crate::poly::univariate::tests::{draw, product};

    #[test]
    fn bounds_hold_for_true_factors_and_are_close() {
        let mut random = Random::new(12);
        let binomial = product(&vec![vec![IBig::ONE; 2]; 30]);
        for (m, n, wide, wider) in [(2, 2, 1, 1), (9, 30, 8, 8), (5, 6, 3, 2000), (20, 3, 300, 2), (31, 2, 0, 1)] {
            let mut g = if wide == 0 { binomial.clone() } else { draw(&mut random, m, wide) };
            let mut h = draw(&mut random, n, wider);
            h[0] <<= wider;
            let f = product([&g, &h]);
            for mut side in Side::both(&f) {
                let values = [product([&derivative(&g), &h]), product([&derivative(&h), &g])];
                let mut closest = f64::INFINITY;
                for (index, (first, second)) in values[0].iter().zip(&values[1]).enumerate() {
                    side.next = index;
                    closest = closest.min(side.bound() - log2(first).max(log2(second)));
                }
                assert!((0.0..9.0).contains(&closest), "{closest}");
                g.reverse();
                h.reverse();
            }
        }
    }
}
