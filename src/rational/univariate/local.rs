//! The choice of a prime, and the factors modulo it.
//!
//! The prime is as large as lets the products of lifting stay exact in one transform, since one digit often
//! shows the true factors. More primes are tried only while that is cheap next to the work that they may save.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::integer::height;
use crate::modular::factor::{Degrees, distinct_degrees, separate};
use crate::modular::{Digits, Small, dense, patterns, primes};
use crate::{cast, cost};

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

/// A bit for each degree that a factor of `f`, of at most half its degree, may have. None if `f` is too long or short.
pub(super) fn sieve(f: &[IBig], context: &Context) -> Option<u32> {
    (3..=patterns::HIGHEST_DEGREE).contains(&(f.len() - 1)).then(|| patterns::possible_degrees(f, context.level))
}

pub(super) enum Local {
    /// A good prime, and the irreducible factors modulo it, with constant terms one.
    Factors(Small, Vec<Digits>),
    /// The degrees of the modular factors prove it.
    Irreducible,
    /// Each prime tried divides an end coefficient or the discriminant.
    Singular,
}

/// What the primes that fit a double say about a squarefree `f`.
pub(super) fn factors(f: &[IBig], context: &Context) -> Result<Local> {
    let (degree, bits) = ((f.len() - 1) as f64, height(f));
    let digits = (bits / 16 + 1) as f64;
    let mut size = cast::count(TRANSFORM_BITS - (degree * digits).log2()).min(4 * bits + 12).clamp(SMALLEST, LARGEST);
    let mut next = Some(FIRST_PRIMES[size]);
    let mut tried = 0;
    let mut ties = 0;
    let mut failures = 0;
    let mut best: Option<(Small, Degrees<f64>)> = None;
    let sieved = sieve(f, context);
    if sieved == Some(0) {
        return Ok(Local::Irreducible);
    }
    let is_possible = |degree: usize| sieved.is_none_or(|degrees| degrees >> degree & 1 == 1);
    let mut possible: Vec<bool> = (0..f.len().div_ceil(2)).map(is_possible).collect();
    while let Some(mut prime) = next {
        context.check()?;
        let field = Small::new(prime, context.level);
        let reversed = dense::trimmed(dense::reduce(&field, f).into_iter().rev().collect());
        if let Some(image) = image(&field, reversed, f.len(), context)? {
            let degrees = distinct_degrees(&field, &image, context)?;
            if !degrees.keep_sums(&mut possible) {
                return Ok(Local::Irreducible);
            }
            let fewest = best.as_ref().map_or(usize::MAX, |(_, best)| best.count());
            let count = fewest.min(degrees.count()) as f64;
            if degrees.count() < fewest {
                (best, ties) = (Some((field, degrees)), 1);
            } else {
                ties += usize::from(degrees.count() == fewest);
            }
            tried += 1;
            let allowed = tried as f64 * cost::univariate::prime(degree, digits) / SEARCH_SHARE;
            let for_lattice = ties < TIES && allowed < cost::univariate::lattice(count);
            if !for_lattice
                && (sieved.is_some() || tried >= DEGREE_PRIMES || allowed > cost::univariate::lifting(degree, digits))
            {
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
        let later = (prime + 4..1 << Small::BITS).chain(FIRST_PRIMES[LARGEST]..);
        next = later.filter(|n| n % 4 == 3).find(|&n| primes::is_prime(n));
    }
    let Some((field, degrees)) = best else { return Ok(Local::Singular) };
    let factors = separate(&field, degrees, context)?;
    Ok(Local::Factors(field, factors.into_iter().map(|factor| Digits::new(factor).reversed()).collect()))
}
