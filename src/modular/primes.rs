//! Word-size primes, the loop over them, and the Chinese remainder theorem.
//!
//! A modular algorithm is a [`search`] for the first prime at which it has an answer. If that takes several primes,
//! [`Luckiest`] keeps the unlucky ones out, and [`Remainders`] combines the others.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::{Residues, Ring, Word};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::height;

/// Two bounds, and the distances below them of the first primes there, so that most calls search for none.
static FIRST_GAPS: [(u64, [u16; 64]); 2] = [
    (
        1 << 50,
        [
            27, 35, 51, 71, 113, 117, 131, 161, 195, 233, 267, 341, 351, 377, 423, 447, 545, 591, 603, 611, 651, 653,
            665, 675, 681, 707, 723, 741, 765, 813, 821, 873, 911, 951, 971, 1001, 1011, 1077, 1085, 1091, 1121, 1125,
            1163, 1197, 1205, 1227, 1247, 1323, 1361, 1401, 1443, 1463, 1485, 1493, 1505, 1511, 1527, 1553, 1611, 1617,
            1715, 1727, 1791, 1821,
        ],
    ),
    (
        1 << 60,
        [
            93, 107, 173, 179, 257, 279, 369, 395, 399, 453, 557, 579, 629, 669, 695, 707, 717, 725, 753, 777, 797,
            879, 933, 983, 999, 1127, 1137, 1187, 1199, 1293, 1319, 1329, 1449, 1473, 1503, 1505, 1577, 1589, 1655,
            1659, 1707, 1763, 1809, 1815, 1829, 1875, 1949, 2019, 2043, 2063, 2127, 2147, 2165, 2189, 2235, 2259, 2285,
            2385, 2457, 2463, 2529, 2559, 2565, 2687,
        ],
    ),
];

/// Decides whether `n`, below 2⁶⁰, is prime: Miller and Rabin's test on bases that suffice for 64 bits.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let ring = Word::new(n);
    let twos = (n - 1).trailing_zeros();
    // The first four bases suffice below 3 215 031 751.
    BASES[..if n >> 31 == 0 { 4 } else { 12 }].iter().all(|&base| {
        let power = ring.pow(&ring.encode(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(power), |x| Some(ring.mul(x, x)));
        power == ring.one() || squares.take(twos as usize).any(|x| x == ring.small(-1))
    })
}

/// The primes that divide a small positive number, in order.
pub(crate) fn divisors(n: usize) -> Vec<usize> {
    word_divisors(n as u64).into_iter().map(Narrow::narrow).collect()
}

/// The same for a number that may pass 32 bits. Trial division takes time as its square root.
pub(crate) fn word_divisors(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let mut divisor = 2;
    while divisor <= n / divisor {
        primes.extend(n.is_multiple_of(divisor).then_some(divisor));
        while n.is_multiple_of(divisor) {
            n /= divisor;
        }
        divisor += 1;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// The odd primes below `bound`, from the top down.
pub(crate) fn below(bound: u64) -> impl Iterator<Item = u64> {
    let gaps = FIRST_GAPS.iter().find(|(top, _)| *top == bound).map_or(&[][..], |(_, gaps)| gaps);
    let searched = search_below(bound - gaps.last().map_or(0, |&gap| u64::from(gap)));
    gaps.iter().map(move |&gap| bound - u64::from(gap)).chain(searched)
}

fn search_below(bound: u64) -> impl Iterator<Item = u64> {
    (1..bound / 2).rev().map(|half| 2 * half + 1).filter(|&n| is_prime(n))
}

/// The fields of the primes below 2⁶⁰, from the top down.
pub(crate) fn fields() -> impl Iterator<Item = Word> {
    below(1 << Word::BITS).map(Word::new)
}

/// The fields for one of many attempts, below 2^`bits`. From the third on they are random, so that no input defeats
/// them again and again.
pub(crate) fn for_round(bits: u32, round: usize, context: &Context) -> impl Iterator<Item = Word> + use<> {
    let top = 1 << bits;
    let random = (round >= 2).then(|| below(top - context.random(round as u64).below(top / 4)));
    random.into_iter().flatten().chain(below(top).skip(round)).map(Word::new)
}

/// The first field of [`for_round`] below 2⁶⁰.
pub(crate) fn first_for_round(round: usize, context: &Context) -> Result<Word> {
    const FIRST: Word = Word::new(FIRST_GAPS[1].0 - FIRST_GAPS[1].1[0] as u64);
    if round == 0 { Ok(FIRST) } else { search(for_round(Word::BITS, round, context), context, |field| Ok(Some(field))) }
}

/// Runs `step` at each of the `primes` until it has an answer. There must be more of them than can be bad.
pub(crate) fn search<Prime, T>(
    primes: impl Iterator<Item = Prime>,
    context: &Context,
    mut step: impl FnMut(Prime) -> Result<Option<T>>,
) -> Result<T> {
    for prime in primes {
        context.check()?;
        if let Some(answer) = step(prime)? {
            return Ok(answer);
        }
    }
    Err(Error::Internal("the primes ran out"))
}

/// What has been gathered at the primes whose images have the highest rank so far.
///
/// The rank is whatever an unlucky prime can only lower, such as a number of distinct roots.
pub(crate) struct Luckiest<Rank, T>(Option<(Rank, T)>);

impl<Rank: Ord, T> Luckiest<Rank, T> {
    pub fn new() -> Self {
        Self(None)
    }

    /// Where to gather an image of this `rank`, unless its prime is unlucky. If it shows that all the earlier primes
    /// were, the gathering starts again from what `fresh` makes.
    pub fn admit(&mut self, rank: Rank, fresh: impl FnOnce() -> T) -> Option<&mut T> {
        self.0.take_if(|(best, _)| *best < rank);
        match &mut self.0 {
            Some((best, gathered)) => (*best == rank).then_some(gathered),
            none => Some(&mut none.insert((rank, fresh())).1),
        }
    }
}

/// Integers known modulo a growing product of primes, each kept at its least absolute value.
pub(crate) struct Remainders {
    pub values: Vec<IBig>,
    pub modulus: UBig,
    /// The number of primes that [`Remainders::absorb`] has taken in.
    primes: usize,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self { values: vec![IBig::ZERO; count], modulus: UBig::ONE, primes: 0 }
    }

    /// Takes in the residues modulo a prime that has not been used before.
    pub fn absorb<R: Residues>(&mut self, field: &R, residues: impl IntoIterator<Item = R::Elem>) {
        let modulus = IBig::from(self.modulus.clone());
        let Some(inverse) = field.invert(&field.reduce(&modulus)) else { return };
        for (value, residue) in self.values.iter_mut().zip(residues) {
            if modulus.is_one() {
                *value = field.lift(&residue);
            } else {
                *value += field.lift(&field.mul(&field.sub(&residue, &field.reduce(value)), &inverse)) * &modulus;
            }
        }
        self.modulus *= field.modulus();
        self.primes += 1;
    }

    /// Whether to try rational reconstruction now, if it is tried so many `times` while the primes double.
    /// It costs the square of the modulus' length, so the tries must thin out.
    pub fn is_due(&self, times: usize) -> bool {
        self.primes.is_multiple_of(self.primes.next_power_of_two().div_ceil(2 * times))
    }

    /// How many bits the largest value falls short of the modulus. Values that are not yet complete fill it.
    pub fn margin(&self) -> usize {
        self.modulus.bit_len() - height(&self.values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_agree_with_trial_division() {
        for n in 0..3000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        assert!(!is_prime(3_215_031_751) && !is_prime(341_550_071_728_321));
        for (top, gaps) in &FIRST_GAPS {
            assert!(below(*top).take(gaps.len() + 3).eq(search_below(*top).take(gaps.len() + 3)));
        }
    }

    #[test]
    fn a_search_ends_at_the_first_answer_or_failure() {
        let context = Context::default();
        let one_modulo = |n: u64| move |prime: u64| Ok((prime % n == 1).then_some(prime));
        assert_eq!(search(below(100), &context, one_modulo(10)), Ok(71));
        assert!(matches!(search(below(100), &context, one_modulo(50)), Err(Error::Internal(_))));
        assert_eq!(search(below(100), &context, |_| Err::<Option<()>, _>(Error::Timeout)), Err(Error::Timeout));
    }

    #[test]
    fn a_search_can_be_cancelled() {
        let cancel = crate::Cancel::new();
        let context = Context::new(&crate::Options::new().cancel(cancel.clone()));
        let step = |prime: u64| {
            cancel.cancel();
            Ok((prime < 97).then_some(prime))
        };
        assert_eq!(search(below(100), &context, step), Err(Error::Cancelled));
    }

    #[test]
    fn only_the_images_of_the_highest_rank_are_kept() {
        let mut luckiest = Luckiest::new();
        let mut gather = |(rank, image): (u8, char)| {
            let gathered = luckiest.admit(rank, String::new)?;
            gathered.push(image);
            Some(gathered.clone())
        };
        let states = [(1, 'a'), (1, 'b'), (2, 'c'), (1, 'd'), (2, 'e')].map(&mut gather);
        assert_eq!(states.each_ref().map(Option::as_deref), [Some("a"), Some("ab"), Some("c"), None, Some("ce")]);
    }

    #[test]
    fn reconstruction_is_due_less_and_less_often() {
        let mut remainders = Remainders::new(0);
        let mut due = Vec::new();
        for field in fields().take(32) {
            remainders.absorb(&field, []);
            due.extend(remainders.is_due(2).then_some(remainders.primes));
        }
        assert_eq!(due, [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]);
    }

    #[test]
    fn remainders_recover_signed_integers() {
        let numbers = [IBig::from(-3).pow(101), IBig::from(7), IBig::ZERO];
        let mut remainders = Remainders::new(3);
        for field in fields().take(3) {
            assert!(remainders.margin() < 10);
            remainders.absorb(&field, numbers.iter().map(|n| field.reduce(n)));
        }
        assert_eq!(remainders.values, numbers);
        assert_eq!(remainders.margin(), 180 - 161);
    }
}
