//! The choice of a prime, and the factors modulo it.
//!
//! The prime is as large as lets the products of lifting stay exact in one transform, since one digit often
//! shows the true factors. More primes are tried only while that is cheap next to recombining the factors so far.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::factor::{Degrees, distinct_degrees, separate};
use crate::modular::{Digits, Small, dense, primes};
use crate::poly::integer::height;

/// The range of sizes for the first prime, in half bits.
const SMALLEST: usize = 26;
const LARGEST: usize = 2 * Small::BITS as usize - 1;

/// The bits in the square of the prime, times the number of digits of the polynomial, that one transform can take.
const TRANSFORM_BITS: f64 = 51.5;

/// The search ends once this many primes have given the same least number of factors.
const TIES: usize = 3;

/// The share of the estimated time for recombining that may go on looking for fewer factors.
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

/// A good prime for a squarefree `f`, and the irreducible factors modulo it, with constant terms one, by degree.
pub(super) fn factors(f: &[IBig], context: &Context) -> Result<(Small, Vec<Digits>)> {
    let (degree, bits) = ((f.len() - 1) as f64, height(f));
    let roomy = (TRANSFORM_BITS - (degree * (bits / 16 + 1) as f64).log2()) as usize;
    let mut size = roomy.min(4 * bits + 12).clamp(SMALLEST, LARGEST);
    let (mut prime, mut spent, mut ties) = (FIRST_PRIMES[size], 0.0, 0);
    let mut best: Option<(Small, Degrees<f64>)> = None;
    loop {
        context.check()?;
        let field = Small::new(prime, context.level);
        let reversed = dense::trimmed(dense::reduce(&field, f).into_iter().rev().collect());
        if let Some(image) = image(&field, reversed, f.len(), context)? {
            let degrees = distinct_degrees(&field, &image, context)?;
            let fewest = best.as_ref().map_or(usize::MAX, |(_, best)| best.count());
            let count = fewest.min(degrees.count()) as f64;
            if degrees.count() < fewest {
                (best, ties) = (Some((field, degrees)), 1);
            } else {
                ties += usize::from(degrees.count() == fewest);
            }
            // Rough nanoseconds for one prime, and for the lattice.
            spent += 10.0 * degree * (degree + 50.0);
            if ties == TIES || spent > SEARCH_SHARE * count.powi(3) * (10.0 + count / 3.0) {
                break;
            }
        } else if size < LARGEST {
            // Many roots are likely to collide modulo any prime of this size.
            size += 1;
            prime = prime.max(FIRST_PRIMES[size] - 4);
        }
        let Some(next) = (prime + 4..1 << Small::BITS).step_by(4).find(|&n| primes::is_prime(n)) else { break };
        prime = next;
    }
    let unusable =
        || Error::Limit("the polynomial has a repeated factor or loses a term modulo every usable prime".into());
    let (field, degrees) = best.ok_or_else(unusable)?;
    Ok((field, separate(&field, degrees, context)?.into_iter().map(|factor| Digits::new(factor).reversed()).collect()))
}
