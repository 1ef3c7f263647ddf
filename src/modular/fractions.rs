//! Rational reconstruction: integers from their residues after division by one unknown denominator.
//!
//! The continued fraction of a residue over the modulus shows a denominator by a large quotient (Monagan's maximal
//! quotient rule). Euclid's algorithm runs on leading words, as Lehmer's does.

use std::cmp::Reverse;

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::prime_power::Modulo;
use super::primes::{Luckiest, Remainders};
use super::{Residues, Ring};
use crate::cast::Narrow;
use crate::integer;

/// The bits by which a value must fall short of the modulus. A wrong one does so about once in 10⁴ times.
const MARGIN: usize = 18;
/// With no denominator, each value needs only its share of that margin, and at least this.
const LEAST_MARGIN: usize = 4;
/// Values may be near multiples of each other, and then all fall short together. So the margin is shared only up to
/// this many bits of modulus, while the chances of that are few and one more prime is dear.
const SHARED_LENGTH: usize = 180;

/// What a [`Reconstruction`] looks for.
#[derive(Clone, Copy)]
pub(crate) enum Sought {
    /// Integers. They are guessed whenever they fall `margin` bits short of the modulus.
    Integers { margin: usize },
    /// The numerators of fractions over their common denominator, tried so many `times` while the primes double.
    Fractions { times: usize },
}

/// A list of numbers, from its images modulo more and more primes. An unlucky prime may give too long an image, as it
/// does for a gcd.
pub(crate) struct Reconstruction {
    sought: Sought,
    shortest: Luckiest<Reverse<usize>, Remainders>,
}

impl Reconstruction {
    pub fn new(sought: Sought) -> Self {
        Self { sought, shortest: Luckiest::new() }
    }

    /// Takes in the `image` modulo a new prime, and gives a guess if one shows. The caller must check it exactly.
    pub fn absorb<R: Residues>(&mut self, field: &R, image: Vec<R::Elem>) -> Option<Vec<IBig>> {
        let remainders = self.shortest.admit(Reverse(image.len()), || Remainders::new(image.len()))?;
        remainders.absorb(field, image);
        match self.sought {
            Sought::Integers { margin } => (remainders.margin() >= margin).then(|| remainders.values.clone()),
            Sought::Fractions { times } => remainders.is_due(times).then(|| integers(remainders, IBig::ONE))?,
        }
    }
}

/// The values times `scale` and some denominator, if that makes all of them clearly smaller than the modulus.
pub(crate) fn integers(remainders: &Remainders, mut scale: IBig) -> Option<Vec<IBig>> {
    let (modulus, length) = (&remainders.modulus, remainders.modulus.bit_len());
    // A value that is far shorter has long been complete, and is no evidence that the others are.
    let room = length.saturating_sub(MARGIN);
    let counted = remainders.values.iter().filter(|n| integer::bits(n) > room.max(1));
    let share = if length > SHARED_LENGTH { MARGIN } else { LEAST_MARGIN.max(MARGIN / counted.count().max(1)) };
    if scale.is_one() && length > 1 && remainders.margin() >= share {
        return Some(remainders.values.clone());
    }
    let ring = Modulo(modulus.clone().into());
    let times = |value: &IBig, scale: &IBig| {
        let product = value * scale;
        if integer::bits(&product) <= room { product } else { ring.lift(&ring.reduce(&product)) }
    };
    let given = integer::bits(&scale);
    for value in &remainders.values {
        let value = times(value, &scale);
        if integer::bits(&value) > room {
            scale *= denominator(value.unsigned_abs(), modulus)?;
            if integer::bits(&scale) > given + room {
                return None;
            }
        }
    }
    let values: Vec<IBig> = remainders.values.iter().map(|value| times(value, &scale)).collect();
    (integer::height(&values) <= room).then_some(values)
}

/// The first denominator of a convergent of `value/modulus` that is far closer to it than chance allows.
fn denominator(value: UBig, modulus: &UBig) -> Option<UBig> {
    let mut errors = [modulus.clone(), value];
    let mut denominators = [UBig::ZERO, UBig::ONE];
    // Each step is one more chance of a large quotient.
    let margin = MARGIN + (modulus.bit_len() / 64 + 1).ilog2() as usize;
    while !errors[1].is_zero() {
        if errors[0].bit_len() >= errors[1].bit_len() + margin {
            return denominators.into_iter().last();
        }
        let shift = errors[0].bit_len().saturating_sub(62);
        let [a, b] = errors.each_ref().map(|error| u64::try_from(error >> shift).unwrap_or(0));
        if let Some((rows, is_odd)) = leading_steps(a, b, margin) {
            let error = |row: usize| {
                let [first, second] = [0, 1].map(|k| &errors[k] * rows[row][k]);
                if is_odd == (row == 0) { second - first } else { first - second }
            };
            errors = [0, 1].map(error);
            denominators = rows.map(|row| &denominators[0] * row[0] + &denominators[1] * row[1]);
        } else {
            let (quotient, remainder) = (&errors[0]).div_rem(&errors[1]);
            errors[0] = remainder;
            denominators[0] += quotient * &denominators[1];
            errors.reverse();
            denominators.reverse();
        }
    }
    None
}

/// The steps of Euclid's algorithm that the leading words `a` and `b` decide, by Jebelean's condition, up to the first
/// large quotient: the sizes of their cofactors, and whether their number is odd. None if there is no such step.
fn leading_steps(mut a: u64, mut b: u64, margin: usize) -> Option<([[u64; 2]; 2], bool)> {
    let (mut rows, mut is_odd) = ([[1, 0], [0, 1]], false);
    while b > 0 && a >> (margin - 1).narrow::<u32>() < b {
        let (quotient, remainder) = (a / b, a % b);
        let next = [0, 1].map(|k| rows[0][k] + quotient * rows[1][k]);
        let error = next[0].max(next[1]);
        if remainder < error || b - remainder < 2 * error {
            break;
        }
        (a, b, rows, is_odd) = (b, remainder, [rows[1], next], !is_odd);
    }
    (rows[0][1] != 0).then_some((rows, is_odd))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::{Ring, primes};

    #[test]
    fn a_reconstruction_survives_unlucky_primes_before_and_among_the_lucky() {
        let numbers = vec![IBig::from(-3).pow(200), IBig::ZERO, IBig::from(5)];
        for (sought, denominator) in [(Sought::Integers { margin: 20 }, 1), (Sought::Fractions { times: 2 }, 77)] {
            let mut reconstruction = Reconstruction::new(sought);
            let first_guess = primes::fields().take(20).enumerate().find_map(|(count, field)| {
                let inverse = field.invert(&field.small(denominator)).unwrap();
                let mut image: Vec<u64> = numbers.iter().map(|n| field.mul(&field.reduce(n), &inverse)).collect();
                if [0, 1, 4].contains(&count) {
                    image.push(field.one());
                }
                Some((count + 1, reconstruction.absorb(&field, image)?))
            });
            // The 317 bits and the margin take six lucky primes.
            assert_eq!(first_guess, Some((9, numbers.clone())));
        }
    }

    #[test]
    fn neither_short_values_nor_copies_vouch_for_a_long_one() {
        let long = IBig::from(3).pow(3000);
        for copies in [1, 10] {
            let numbers: Vec<IBig> = (2..40).map(IBig::from).chain((0..copies).map(|k| &long + k)).collect();
            let (mut remainders, mut guesses) = (Remainders::new(numbers.len()), Vec::new());
            for field in primes::fields().take(90) {
                remainders.absorb(&field, numbers.iter().map(|n| field.reduce(n)));
                let is_counted = copies == 1 || remainders.modulus.bit_len() > SHARED_LENGTH;
                guesses.extend(integers(&remainders, IBig::ONE).filter(|_| is_counted));
            }
            guesses.dedup();
            assert_eq!(guesses, [numbers]);
        }
    }

    #[test]
    fn a_denominator_is_found_if_there_is_room_or_a_multiple_is_given() {
        let numbers = vec![IBig::from(-7).pow(41), IBig::ZERO, IBig::from(6), IBig::from(10), IBig::from(15)];
        let large = 1_000_003i64.pow(3);
        for (below, scale, found) in
            [(1, 1, true), (30, 1, true), (1 << 40, 1, true), (large, 1, false), (3 * large, large, true)]
        {
            let mut remainders = Remainders::new(numbers.len());
            for field in primes::fields().take(3) {
                assert_eq!(
                    integers(&remainders, scale.into()).filter(|_| (2..100).contains(&remainders.modulus.bit_len())),
                    None
                );
                let inverse = field.invert(&field.small(below)).unwrap();
                remainders.absorb(&field, numbers.iter().map(|n| field.mul(&field.reduce(n), &inverse)));
            }
            assert_eq!(integers(&remainders, scale.into()), found.then(|| numbers.clone()), "{below}");
        }
    }

    #[test]
    fn long_fractions_come_back() {
        for power in (1..400).step_by(7) {
            let (numbers, below) =
                (vec![IBig::from(-3).pow(power), IBig::from(5).pow(power / 2)], IBig::from(7).pow(power));
            let mut remainders = Remainders::new(2);
            for field in primes::fields().take(power * 5 / 60 + 2) {
                let inverse = field.invert(&field.reduce(&below)).unwrap();
                remainders.absorb(&field, numbers.iter().map(|n| field.mul(&field.reduce(n), &inverse)));
            }
            assert_eq!(integers(&remainders, IBig::ONE), Some(numbers), "{power}");
        }
    }
}
