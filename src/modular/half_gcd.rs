//! Many steps of Euclid's algorithm at once, by Knuth and Schönhage's method.
//!
//! The first quotients depend only on the leading coefficients. So two recursive calls on upper halves give a matrix that
//! halves the degree. Every matrix is a product of steps and so is invertible: whatever its degrees, it keeps the gcd.
//! Cost: O(log n) products of degree n.

use super::Ring;
use super::dense::{self, Dense};
use crate::context::Context;
use crate::error::{Error, Result};

/// Up to this length the steps are taken one by one.
const SHORT: usize = 64;
/// From this length on, halving beats Euclid's algorithm in SIMD lanes; and from this, in words.
const LONG_IN_LANES: usize = 1 << 16;
const LONG_IN_WORDS: usize = 1 << 14;

/// Two successive remainders, or a column of the matrix that gives them.
type Pair<R> = [Dense<R>; 2];

/// Whether halving pays at this `length`. It never does without fast products.
pub(super) fn pays<R: Ring>(field: &R, length: usize) -> bool {
    let is_long = |cost: u64| length >= if cost == 1 { LONG_IN_LANES } else { LONG_IN_WORDS };
    length >= LONG_IN_WORDS && field.packing().and_then(|it| it.layout(1)).is_some_and(|layout| is_long(layout.cost))
}

/// Two polynomials with the same gcd as the `pair`, whose degrees fall. The second has at most half the highest degree.
pub(super) fn halved<R: Ring>(field: &R, pair: Pair<R>, context: &Context) -> Result<Pair<R>> {
    Ok(apply(field, &matrix(field, &pair, context)?, &pair))
}

fn apply<R: Ring>(field: &R, [first, second]: &[Pair<R>; 2], [f, g]: &Pair<R>) -> Pair<R> {
    [0, 1]
        .map(|row| dense::add(field, &dense::multiply(field, &first[row], f), &dense::multiply(field, &second[row], g)))
}

/// The columns of the matrix that [halves](halved) the `pair`.
fn matrix<R: Ring>(field: &R, pair: &Pair<R>, context: &Context) -> Result<[Pair<R>; 2]> {
    context.check()?;
    let half = pair[0].len() / 2;
    let upper = |pair: &Pair<R>, from: usize| pair.each_ref().map(|f| f.get(from..).unwrap_or_default().to_vec());
    let mut columns = [[vec![field.one()], Vec::new()], [Vec::new(), vec![field.one()]]];
    let mut pair = pair.clone();
    if pair[0].len() <= SHORT || pair[1].len() <= half {
        while pair[1].len() > half {
            step(field, &mut pair, &mut columns)?;
        }
        return Ok(columns);
    }
    columns = matrix(field, &upper(&pair, half), context)?;
    pair = apply(field, &columns, &pair);
    if pair[1].len() > half {
        step(field, &mut pair, &mut columns)?;
    }
    if pair[1].len() <= half {
        return Ok(columns);
    }
    let rest = matrix(field, &upper(&pair, 2 * half + 1 - pair[0].len()), context)?;
    Ok(columns.map(|column| apply(field, &rest, &column)))
}

/// One division, and the same change to the `columns`.
fn step<R: Ring>(field: &R, pair: &mut Pair<R>, columns: &mut [Pair<R>; 2]) -> Result<()> {
    let (quotient, remainder) =
        dense::divide(field, &pair[0], &pair[1]).ok_or(Error::Internal("a modulus is not prime"))?;
    *pair = [std::mem::take(&mut pair[1]), remainder];
    for column in columns {
        column[0] = dense::subtract(field, &column[0], &dense::multiply(field, &quotient, &column[1]));
        column.swap(0, 1);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::{Finite, Long, Small};

    #[test]
    fn a_planted_gcd_comes_back_on_both_sides_of_each_threshold() {
        fn check<R: Finite>(field: &R, threshold: usize) {
            let mut random = Random::new(9);
            let mut draw =
                |length| (1..length).map(|_| field.draw(&mut random)).chain([field.one()]).collect::<Vec<_>>();
            assert!(pays(field, threshold) && !pays(field, threshold - 1));
            for length in [threshold - 300, threshold] {
                let common = draw(length);
                let [f, g] = [200, 150].map(|own| dense::multiply(field, &common, &draw(own)));
                assert_eq!(dense::gcd(field, &f, &g, &Context::default()), Ok(common));
            }
        }
        let level = Context::default().level;
        check(&Small::new(8_388_593, level), LONG_IN_LANES);
        check(&Long::<1>::new(&((1u64 << 61) - 1).into(), level), LONG_IN_WORDS);
    }

    #[test]
    fn halving_gives_the_remainders_that_euclid_does() {
        let context = Context::default();
        let mut random = Random::new(4);
        // Modulo 3 the degrees often drop by more than one.
        for prime in [3, 8191] {
            let field = Small::new(prime, context.level);
            for (long, short) in [(SHORT, SHORT - 1), (SHORT + 1, SHORT), (700, 699), (701, 500), (600, 300), (600, 2)]
            {
                let mut draw = |length| (1..length).map(|_| field.draw(&mut random)).chain([1.0]).collect::<Vec<_>>();
                let pair = [draw(long), draw(short)];
                let mut expected = pair.clone();
                while expected[1].len() > long / 2 {
                    expected = [expected[1].clone(), dense::divide(&field, &expected[0], &expected[1]).unwrap().1];
                }
                assert_eq!(halved(&field, pair, &context), Ok(expected));
            }
        }
    }
}
