//! The choice of a prime, and the factors modulo it.
//!
//! The modulus is as large as lets the products of lifting stay exact in one transform, since one digit often shows
//! the true factors. It is a power of a tiny prime if that is good, and otherwise a prime itself. More primes are tried
//! only while that is cheap next to the work that they may save.

use std::ops::RangeInclusive;

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::{bits, height};
use crate::modular::berlekamp::Berlekamp;
use crate::modular::factor::{Degrees, distinct_degrees, keep_sums, separate};
use crate::modular::patterns::{SIEVES, Sieve};
use crate::modular::{Digits, Ring, Small, berlekamp, dense, primes};
use crate::sort::Arrange;
use crate::{cast, cost};

/// Up to this degree the sieve costs less than factoring modulo one prime.
const SIEVED_DEGREE: usize = 16;

/// From there on Berlekamp's method works modulo these primes, until its cubic cost has caught up with it.
pub(super) const TINY_PRIMES: [u64; 10] = [17, 19, 23, 29, 31, 37, 41, 43, 47, 53];
pub(super) const TINY_DEGREES: RangeInclusive<usize> = SIEVED_DEGREE + 1..=5000;

/// They are given up once the degrees of gcd(f, f′) modulo them add up to this. One prime counts for at most half of it.
const MOST_REPEATS: usize = 10;

/// With no more factors than this, their degrees are worth finding at every tiny prime. More leave few degrees out.
const FEW_FACTORS: usize = 10;

/// The proof by end coefficients needs a modulus past their product, and the smallest prime has one bit more than this.
/// With wider ends a second sieve is cheaper than lifting, if the first has left only one degree.
const NARROW_ENDS: usize = 12;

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
    sieve_by(&SIEVES[0], f, context)
}

fn sieve_by(sieve: &Sieve, f: &[IBig], context: &Context) -> Option<u32> {
    let mut residues = [0; SIEVED_DEGREE + 1];
    let residues = residues.get_mut(..f.len()).filter(|_| f.len() > 3)?;
    residues.iter_mut().zip(f).for_each(|(residue, c)| *residue = sieve.ring.reduce(c));
    sieve.possible_degrees(residues, context.level)
}

pub(super) enum Local {
    /// A good prime or a power of one, and factors modulo it that are irreducible modulo the prime, with constant terms one.
    Factors(Small, Vec<Digits>),
    /// The degrees of the modular factors prove it.
    Irreducible,
    /// Each prime tried divides an end coefficient or the discriminant.
    Singular,
}

/// What the primes that fit a double say about a squarefree `f`. `sieved` is what [`sieve`] has said, if that is known.
pub(super) fn factors(f: &[IBig], sieved: Option<u32>, context: &Context) -> Result<Local> {
    let mut sieved = sieved.or_else(|| sieve(f, context));
    if let Some(degrees) = sieved.as_mut().filter(|degrees| degrees.count_ones() == 1)
        && bits(&f[0]) + bits(&f[f.len() - 1]) > NARROW_ENDS
    {
        *degrees &= sieve_by(&SIEVES[1], f, context).unwrap_or(u32::MAX);
    }
    if sieved == Some(0) {
        return Ok(Local::Irreducible);
    }
    let is_possible = |degree: usize| sieved.is_none_or(|degrees| degrees >> degree & 1 == 1);
    let mut search = Search {
        f,
        digits: (height(f) / 16 + 1) as f64,
        possible: (0..f.len().div_ceil(2)).map(is_possible).collect(),
        is_sieved: sieved.is_some(),
        best: None,
        fewest: usize::MAX,
        ties: 0,
        tried: 0,
        spent: 0.0,
        context,
    };
    if TINY_DEGREES.contains(&(f.len() - 1)) {
        search.tiny_primes()?;
    }
    search.large_primes()?;
    let (ring, factors) = match search.best {
        _ if search.is_irreducible() => return Ok(Local::Irreducible),
        None => return Ok(Local::Singular),
        Some(Best::Tiny { ring, lifted, mut split }) => {
            (ring, berlekamp::lift(&ring, lifted, split.factors(context)?, context)?)
        }
        Some(Best::Large(field, degrees)) => (field, separate(&field, degrees, context)?),
    };
    Ok(Local::Factors(ring, factors.into_iter().map(|factor| Digits::new(factor).reversed()).collect()))
}

/// What is known of the reverse of the polynomial at the prime with the fewest factors.
enum Best {
    /// Its monic image modulo a power of the prime, and its factors modulo the prime.
    Tiny {
        ring: Small,
        lifted: Vec<f64>,
        split: Berlekamp,
    },
    Large(Small, Degrees<f64>),
}

/// The search for a prime at which `f` has few factors.
struct Search<'a> {
    f: &'a [IBig],
    /// About how many digits the widest coefficient has.
    digits: f64,
    /// For each degree up to half that of `f`, whether a factor may have it.
    possible: Vec<bool>,
    is_sieved: bool,
    best: Option<Best>,
    /// The fewest factors at any prime so far, how many primes have had that number, and how many were good.
    fewest: usize,
    ties: usize,
    tried: usize,
    /// The nanoseconds that those have taken.
    spent: f64,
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

    fn is_irreducible(&self) -> bool {
        !self.possible[1..].contains(&true)
    }

    /// Takes note of a good prime, with so many factors, that has taken so many `nanoseconds`.
    fn note(&mut self, found: Best, count: usize, nanoseconds: f64) {
        if count < self.fewest {
            (self.best, self.fewest, self.ties) = (Some(found), count, 0);
        }
        self.ties += usize::from(count == self.fewest);
        self.tried += 1;
        self.spent += nanoseconds;
    }

    /// Whether one more prime, at so many `nanoseconds`, is needed, or is cheap next to the work that it may save.
    fn goes_on(&self, nanoseconds: f64) -> bool {
        let allowed = self.spent.max(nanoseconds) / SEARCH_SHARE;
        let may_prove = !self.is_sieved && self.tried < DEGREE_PRIMES;
        let may_pay = self.ties < TIES && allowed < cost::univariate::lattice(self.fewest as f64)
            || may_prove && allowed <= cost::univariate::lifting(self.degree(), self.digits);
        !self.is_irreducible() && (self.best.is_none() || may_pay)
    }

    /// Tries the [`TINY_PRIMES`], from the one whose power fills a digit best, until too many roots have been repeated.
    fn tiny_primes(&mut self) -> Result<()> {
        let largest = FIRST_PRIMES[self.digit_size()];
        let mut rings = TINY_PRIMES.map(|prime| Small::power(prime, largest.ilog(prime), self.context.level)).to_vec();
        rings.arrange_by_key(|ring| largest - ring.prime());
        let nanoseconds = cost::univariate::tiny_prime(self.degree(), self.digits);
        let ends = [&self.f[0], &self.f[self.f.len() - 1]];
        let mut all_repeats = 0;
        for ring in rings {
            let field = ring.residue_field();
            if all_repeats >= MOST_REPEATS || !self.goes_on(nanoseconds) {
                break;
            }
            if ends.iter().any(|end| field.reduce(end) == 0.0) {
                continue;
            }
            let lifted = dense::monic(&ring, &self.reversed(&ring)).ok_or(Error::Internal("a unit has no inverse"))?;
            let image: Vec<f64> = lifted.iter().map(|&c| field.encode(c)).collect();
            let repeats = dense::gcd(&field, &image, &dense::derivative(&field, &image), self.context)?.len() - 1;
            all_repeats += repeats.min(MOST_REPEATS / 2);
            if repeats == 0 {
                let mut split = Berlekamp::new(&field, image, self.context)?;
                let count = split.count();
                if count <= FEW_FACTORS {
                    let runs = split.factors(self.context)?.chunk_by(|f, g| f.len() == g.len());
                    keep_sums(runs.map(|run| (run[0].len() - 1, run.len())), &mut self.possible);
                }
                self.note(Best::Tiny { ring, lifted, split }, count, nanoseconds);
            }
        }
        Ok(())
    }

    /// Tries primes that fill a digit themselves.
    fn large_primes(&mut self) -> Result<()> {
        let (context, nanoseconds) = (self.context, cost::univariate::prime(self.degree(), self.digits));
        let mut size = self.digit_size().min(4 * height(self.f) + 12).max(SMALLEST);
        let mut from = FIRST_PRIMES[size];
        let mut failures = 0;
        while self.goes_on(nanoseconds) {
            context.check()?;
            let mut later = (from..1 << Small::BITS).step_by(4);
            let prime =
                later.find(|&n| n == FIRST_PRIMES[size] || primes::is_prime(n)).unwrap_or(FIRST_PRIMES[LARGEST]);
            let field = Small::new(prime, context.level);
            from = prime + 4;
            if let Some(image) = image(&field, self.reversed(&field), self.f.len(), context)? {
                let degrees = distinct_degrees(&field, &image, context)?;
                degrees.keep_sums(&mut self.possible);
                let count = degrees.count();
                self.note(Best::Large(field, degrees), count, nanoseconds);
            } else if size < LARGEST {
                // Many roots are likely to collide modulo any prime of this size.
                size += 1;
                from = from.max(FIRST_PRIMES[size]);
            } else if failures < MOST_FAILURES {
                // A run of bad primes, however long, is left at once.
                failures += 1;
                from = 4 * context.random(failures).below(1 << (Small::BITS - 3)) + (1 << (Small::BITS - 1)) + 3;
            } else {
                break;
            }
        }
        Ok(())
    }
}
