//! Factors a polynomial modulo one prime after another, until their degrees leave no room for a true factor.
//!
//! Small primes come first, since a person can check those. Some polynomials, such as x⁴ − 10x² + 1, leave room at
//! every prime. So once the primes teach nothing new, the one with the fewest factors goes to the [`separator`].

use dashu_int::IBig;

use super::separator;
use super::witness::{Image, Witness};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::modular::factor::{Degrees, distinct_degrees, separate};
use crate::modular::{Small, dense, primes};

/// Small primes end below this, or after so many in a row that teach nothing.
const SMALL_PRIMES: u64 = 48;
const SMALL_PATIENCE: usize = 5;

/// The other primes start here, where roots seldom collide and a lifting needs few digits.
const LARGE_PRIMES: u64 = 1 << 14;

/// So many large primes in a row may teach nothing, and one more for each few factors that the separator would get.
const LARGE_PATIENCE: usize = 1;
const FACTORS_PER_PRIME: usize = 4;
const MOST_PATIENCE: usize = 24;

/// After this many large primes that divide an end coefficient or the discriminant, the search is given up.
const MOST_FAILURES: u64 = 512;

/// The factors modulo one prime, sorted by degree but not yet separated.
struct Pattern {
    field: Small,
    degrees: Degrees<f64>,
}

struct Sieve<'a> {
    f: &'a [IBig],
    /// For each degree up to half that of `f`, whether a factor may have it.
    possible: Vec<bool>,
    /// Those that ruled out a degree.
    useful: Vec<Pattern>,
    /// How many primes in a row have ruled out none.
    idle: usize,
}

/// For an irreducible `f` of degree 2 or more, from the constant up.
pub(super) fn prove(f: &[IBig], context: &Context) -> Result<Option<Witness>> {
    let mut sieve = Sieve { f, possible: vec![true; f.len().div_ceil(2)], useful: Vec::new(), idle: 0 };
    for prime in (3..SMALL_PRIMES).filter(|&n| primes::is_prime(n)) {
        sieve.try_prime(prime, context)?;
        if sieve.is_done() {
            return sieve.into_witness(context).map(Some);
        } else if sieve.idle == SMALL_PATIENCE {
            break;
        }
    }
    sieve.idle = 0;
    let mut fewest: Option<(usize, Small)> = None;
    let mut prime = LARGE_PRIMES;
    let mut failures = 0;
    while failures < MOST_FAILURES {
        prime = (prime + 1..).find(|&n| primes::is_prime(n)).unwrap_or(prime);
        let count = sieve.try_prime(prime, context)?;
        if sieve.is_done() {
            return sieve.into_witness(context).map(Some);
        }
        // Lifting needs a constant term that is a unit.
        let Some(count) = count.filter(|_| !(&f[0] % IBig::from(prime)).is_zero()) else {
            failures += 1;
            prime =
                LARGE_PRIMES + context.random(failures).below((LARGE_PRIMES * failures).min(1 << (Small::BITS - 1)));
            continue;
        };
        let best = fewest.filter(|best| best.0 <= count).unwrap_or((count, Small::new(prime, context.level)));
        if sieve.idle >= MOST_PATIENCE.min(LARGE_PATIENCE + best.0 / FACTORS_PER_PRIME) {
            return Ok(separator::find(f, best.1, context)?.map(Witness::Separator));
        }
        fewest = Some(best);
    }
    Ok(None)
}

impl Sieve<'_> {
    fn is_done(&self) -> bool {
        !self.possible[1..].contains(&true)
    }

    /// Gives the number of factors, unless the prime lowers the degree or repeats a factor.
    fn try_prime(&mut self, prime: u64, context: &Context) -> Result<Option<usize>> {
        context.check()?;
        let field = Small::new(prime, context.level);
        let Some(image) = dense::monic_image(&field, self.f) else { return Ok(None) };
        if !dense::is_squarefree(&field, &image, context)? {
            return Ok(None);
        }
        let degrees = distinct_degrees(&field, &image, context)?;
        let count = degrees.count();
        let before = self.possible.clone();
        degrees.keep_sums(&mut self.possible);
        if self.possible == before {
            self.idle += 1;
        } else {
            self.idle = 0;
            self.useful.push(Pattern { field, degrees });
        }
        Ok(Some(count))
    }

    /// Leaves out each prime that the others make needless.
    fn into_witness(mut self, context: &Context) -> Result<Witness> {
        for place in (0..self.useful.len() - 1).rev() {
            self.possible.fill(true);
            let mut others = self.useful.iter().enumerate().filter(|&(other, _)| other != place);
            if !others.all(|(_, pattern)| pattern.degrees.keep_sums(&mut self.possible)) {
                self.useful.remove(place);
            }
        }
        let image = |Pattern { field, degrees }| {
            let prime = field.prime();
            let residue = |c: f64| cast::whole(c).rem_euclid(prime.narrow()).narrow();
            let factors = separate(&field, degrees, context)?.into_iter();
            Ok(Image { prime, factors: factors.map(|g| g.into_iter().map(residue).collect()).collect() })
        };
        self.useful.into_iter().map(image).collect::<Result<_>>().map(Witness::Degrees)
    }
}
