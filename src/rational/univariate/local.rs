//! The choice of a prime, and the factors modulo it.
//!
//! The modulus is as large as lets the products of lifting stay exact in one transform, since one digit often shows
//! the true factors. It is a power of a tiny prime if that is good, and otherwise a prime itself. More primes are tried
//! only while that is cheap next to the work that they may save.

use std::ops::RangeInclusive;

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::integer::height;
use crate::modular::factor::{Degrees, distinct_degrees, keep_sums, separate};
use crate::modular::{Digits, Ring, Small, berlekamp, dense, patterns, primes};
use crate::sort::Arrange;
use crate::{cast, cost};

/// Berlekamp's method works modulo these primes. Below its degrees the lifting costs more than it saves, and past them
/// its cubic cost has caught up.
const TINY_PRIMES: [u64; 10] = [17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
const TINY_DEGREES: RangeInclusive<usize> = 33..=5000;

/// They are given up once so many roots have met modulo them, with no prime counting for more than half.
const MOST_MEETINGS: usize = 10;

/// The range of sizes for the first prime, in half bits.
const SMALLEST: usize = 26;
const LARGEST: usize = 2 * Small::BITS as usize - 1;

/// The bits in the square of the prime, times the number of digits of the polynomial, that one transform can take.
const TRANSFORM_BITS: f64 = 51.5;

/// The search ends once this many primes have given the same least number of factors.
const TIES: usize = 3;

/// If the degrees modulo this many primes leave room for a factor, there probably is one.
const DEGREE_PRIMES: usize = 8;

/// After this many bad primes of the largest size, drawn at random, nearly all must be bad.
const MOST_FAILURES: u64 = 512;

/// The share of the estimated time for lifting or recombining that may go on further primes.
const SEARCH_SHARE: f64 = 0.15;

/// The first prime of each size that is 3 modulo 4, where square roots are easy. Powers to such primes take few products.
const FIRST_PRIMES: [u64; LARGEST + 1] = {
    let (mut table, mut size) = ([0; LARGEST + 1], SMALLEST);
    while size <= LARGEST {
        let (mut n, mut divisor) = (((2 + size as u64 % 2) << (size / 2 - 1)) + 3, 3);
        while divisor * divisor <= n {
            (n, divisor) = if n % divisor == 0 { (n + 4, 3) } else { (n, divisor + 2) };
        }
        table[size] = n;
        size += 1;
    }
    table
};

/// The monic form of `residues`, if it has all its `length` coefficients, a nonzero constant term and no repeated factor.
pub(super) fn image(field: &Small, residues: Vec<f64>, length: usize, context: &Context) -> Result<Option<Vec<f64>>> {
    if residues.len() < length || residues[0] == 0.0 || !dense::is_squarefree(field, &residues, context)? {
        return Ok(None);
    }
    Ok(dense::monic(field, &residues))
}

/// A bit for each degree that a factor of `f`, of at most half its degree, may have. There is an answer only if `f` is
/// proved squarefree, and is neither too long nor too short.
pub(super) fn sieve(f: &[IBig], context: &Context) -> Option<u32> {
    let mut residues = [0; patterns::HIGHEST_DEGREE + 1];
    let residues = residues.get_mut(..f.len()).filter(|_| f.len() > 3)?;
    residues.iter_mut().zip(f).for_each(|(residue, c)| *residue = patterns::RING.reduce(c));
    patterns::possible_degrees(residues, context.level)
}

pub(super) enum Local {
    /// A good prime or a power of one, and factors modulo it that are irreducible modulo the prime, with constant terms one.
    Factors(Small, Vec<Digits>),
    /// The degrees of the modular factors prove it.
    Irreducible,
    /// Each prime tried divides an end coefficient or the discriminant.
    Singular,
}

impl Local {
    /// From the monic factors of the reverse.
    fn of(ring: Small, factors: Vec<Vec<f64>>) -> Self {
        Self::Factors(ring, factors.into_iter().map(|factor| Digits::new(factor).reversed()).collect())
    }
}

/// What the primes that fit a double say about a squarefree `f`. `sieved` is what [`sieve`] has said, if that is known.
pub(super) fn factors(f: &[IBig], sieved: Option<u32>, context: &Context) -> Result<Local> {
    let sieved = sieved.or_else(|| sieve(f, context));
    if sieved == Some(0) {
        return Ok(Local::Irreducible);
    }
    let is_possible = |degree: usize| sieved.is_none_or(|degrees| degrees >> degree & 1 == 1);
    let mut search = Search {
        f,
        digits: (height(f) / 16 + 1) as f64,
        possible: (0..f.len().div_ceil(2)).map(is_possible).collect(),
        is_sieved: sieved.is_some(),
        fewest: usize::MAX,
        ties: 0,
        tried: 0,
        context,
    };
    let found = if TINY_DEGREES.contains(&(f.len() - 1)) { search.tiny_primes()? } else { None };
    found.map_or_else(|| search.large_primes(), Ok)
}

/// The search for a prime at which `f` has few factors.
struct Search<'a> {
    f: &'a [IBig],
    /// About how many digits the widest coefficient has.
    digits: f64,
    /// For each degree up to half that of `f`, whether a factor may have it.
    possible: Vec<bool>,
    is_sieved: bool,
    /// The fewest factors at any prime so far, how many primes have had that number, and how many were good.
    fewest: usize,
    ties: usize,
    tried: usize,
    context: &'a Context,
}

impl Search<'_> {
    fn degree(&self) -> f64 {
        (self.f.len() - 1) as f64
    }

    /// The half bits in the largest digit at which the products of lifting stay exact in one transform.
    fn digit_size(&self) -> usize {
        cast::count(TRANSFORM_BITS - (self.degree() * self.digits).log2()).clamp(SMALLEST, LARGEST)
    }

    fn reversed(&self, ring: &Small) -> Vec<f64> {
        let mut residues = ring.reduce_all(self.f);
        residues.reverse();
        dense::trimmed(residues)
    }

    /// Takes note of a prime with so many factors, and says whether it is the best so far.
    fn is_best(&mut self, count: usize) -> bool {
        let is_best = count < self.fewest;
        self.ties = if is_best { 1 } else { self.ties + usize::from(count == self.fewest) };
        self.fewest = self.fewest.min(count);
        self.tried += 1;
        is_best
    }

    /// Whether one more prime, at so many `nanoseconds` each, is cheap next to the work that it may save.
    fn goes_on(&self, nanoseconds: f64) -> bool {
        let allowed = self.tried as f64 * nanoseconds / SEARCH_SHARE;
        let may_prove = !self.is_sieved && self.tried < DEGREE_PRIMES;
        self.ties < TIES && allowed < cost::univariate::lattice(self.fewest as f64)
            || may_prove && allowed <= cost::univariate::lifting(self.degree(), self.digits)
    }

    /// The answer from the [`TINY_PRIMES`], unless too many roots meet modulo them.
    fn tiny_primes(&mut self) -> Result<Option<Local>> {
        let largest = FIRST_PRIMES[self.digit_size()];
        let mut rings = TINY_PRIMES.map(|prime| Small::power(prime, largest.ilog(prime), self.context.level)).to_vec();
        rings.arrange_by_key(|ring| largest - ring.prime());
        let mut best = None;
        let mut meetings = 0;
        for ring in rings {
            let field = ring.residue_field();
            let lifted = dense::monic(&ring, &self.reversed(&ring)).filter(|lifted| lifted.len() == self.f.len());
            let Some(lifted) = lifted.filter(|lifted| field.encode(lifted[0]) != 0.0) else { continue };
            let image: Vec<f64> = lifted.iter().map(|&c| field.encode(c)).collect();
            let repeats = dense::gcd(&field, &image, &dense::derivative(&field, &image), self.context)?.len() - 1;
            meetings += repeats.min(MOST_MEETINGS / 2);
            if meetings >= MOST_MEETINGS {
                break;
            }
            if repeats > 0 {
                continue;
            }
            let factors = berlekamp::factor(&field, &image, self.context)?;
            let runs = factors.chunk_by(|f, g| f.len() == g.len());
            if !keep_sums(runs.map(|run| (run[0].len() - 1, run.len())), &mut self.possible) {
                return Ok(Some(Local::Irreducible));
            }
            if self.is_best(factors.len()) {
                best = Some((ring, lifted, factors));
            }
            if !self.goes_on(cost::univariate::tiny_prime(self.degree(), self.digits)) {
                break;
            }
        }
        let Some((ring, lifted, factors)) = best else { return Ok(None) };
        Ok(Some(Local::of(ring, berlekamp::lift(&ring, lifted, &factors, self.context)?)))
    }

    fn large_primes(&mut self) -> Result<Local> {
        let context = self.context;
        let mut size = self.digit_size().min(4 * height(self.f) + 12).max(SMALLEST);
        let mut prime = FIRST_PRIMES[size];
        let mut failures = 0;
        let mut best: Option<(Small, Degrees<f64>)> = None;
        loop {
            context.check()?;
            let field = Small::new(prime, context.level);
            if let Some(image) = image(&field, self.reversed(&field), self.f.len(), context)? {
                let degrees = distinct_degrees(&field, &image, context)?;
                if !degrees.keep_sums(&mut self.possible) {
                    return Ok(Local::Irreducible);
                }
                if self.is_best(degrees.count()) {
                    best = Some((field, degrees));
                }
                if !self.goes_on(cost::univariate::prime(self.degree(), self.digits)) {
                    break;
                }
            } else if size < LARGEST {
                // Many roots are likely to collide modulo any prime of this size.
                size += 1;
                prime = prime.max(FIRST_PRIMES[size] - 4);
            } else if failures < MOST_FAILURES {
                // A run of bad primes, however long, is left at once.
                failures += 1;
                prime = 4 * context.random(failures).below(1 << (Small::BITS - 3)) + (1 << (Small::BITS - 1)) - 1;
            } else {
                break;
            }
            let mut later = (prime + 4..1 << Small::BITS).filter(|n| n % 4 == 3);
            prime = later.find(|&n| primes::is_prime(n)).unwrap_or(FIRST_PRIMES[LARGEST]);
        }
        let Some((field, degrees)) = best else { return Ok(Local::Singular) };
        Ok(Local::of(field, separate(&field, degrees, context)?))
    }
}
