//! The last resort, for a polynomial that is singular modulo every prime that fits a double: primes of a word.
//!
//! This is Zassenhaus's method in big integers. The precision doubles, so a narrow factor shows early, and subsets
//! are tried in full only at the precision that Mignotte's bound asks for. That search is exponential.

use dashu_int::IBig;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::{bits, height};
use crate::modular::factor::{Degrees, distinct_degrees, separate};
use crate::modular::prime_power::{self, Modulo};
use crate::modular::{Residues, Ring, Word, dense, primes};
use crate::poly::univariate::{divide, primitive};

/// The primes whose degrees are compared.
const PRIMES: usize = 24;
/// The most modular factors in a guess, below the full precision.
const GUESSED: usize = 3;

/// A proper factor and its cofactor, unless `f` is irreducible. It must be primitive, squarefree and not divisible by x.
pub(super) fn split(f: &[IBig], context: &Context) -> Result<Option<[Vec<IBig>; 2]>> {
    let Some((field, degrees)) = best_prime(f, context)? else { return Ok(None) };
    let factors = separate(&field, degrees, context)?;
    // A factor with the leading coefficient of `f` has no coefficient above 2ⁿ·‖f‖₂.
    let enough = (height(f) + 2 * f.len() + 1).div_ceil(field.prime().ilog2() as usize);
    for digits in (0..=enough.ilog2() + 1).rev().map(|halvings| enough.div_ceil(1 << halvings)) {
        let lift = |factor: &Vec<u64>| {
            prime_power::lift(&field, f, factor, digits, context)?
                .ok_or(Error::Internal("modular factors are not coprime"))
        };
        let (rings, lifted): (Vec<Modulo>, Vec<_>) = factors.iter().map(lift).collect::<Result<_>>()?;
        let search = Zassenhaus { f, ring: &rings[0], factors: &lifted, context };
        let start = [search.ring.reduce(&f[f.len() - 1])];
        for size in 1..factors.len().min(if digits == enough { usize::MAX } else { GUESSED + 1 }) {
            if let Some(pair) = search.subsets(&start, 0, size)? {
                return Ok(Some(pair));
            }
        }
    }
    Ok(None)
}

/// Among the first good primes, the one with the fewest factors. There is none if the degrees prove `f` irreducible.
fn best_prime(f: &[IBig], context: &Context) -> Result<Option<(Word, Degrees<u64>)>> {
    let mut possible = vec![true; f.len().div_ceil(2)];
    let mut tried = Vec::new();
    primes::search(primes::fields(), context, |field| {
        let Some(image) = dense::monic_image(&field, f) else { return Ok(None) };
        if !dense::is_squarefree(&field, &image, context)? {
            return Ok(None);
        }
        let degrees = distinct_degrees(&field, &image, context)?;
        if !degrees.keep_sums(&mut possible) {
            return Ok(Some(None));
        }
        tried.push((field, degrees));
        Ok((tried.len() == PRIMES).then(|| tried.drain(..).min_by_key(|(_, degrees)| degrees.count())))
    })
}

/// The search for a subset of the lifted `factors` whose product is a factor of `f`.
struct Zassenhaus<'a> {
    f: &'a [IBig],
    ring: &'a Modulo,
    factors: &'a [Vec<IBig>],
    context: &'a Context,
}

impl Zassenhaus<'_> {
    /// Tries `product` times each set of `size` factors from the `first` on.
    fn subsets(&self, product: &[IBig], first: usize, size: usize) -> Result<Option<[Vec<IBig>; 2]>> {
        self.context.check()?;
        if size == 0 {
            let candidate: Vec<IBig> = product.iter().map(|c| self.ring.lift(c)).collect();
            let (lead, low) = (&self.f[self.f.len() - 1], &candidate[0]);
            if bits(lead) >= bits(&self.ring.0) || low.is_zero() || !(lead * &self.f[0] % low).is_zero() {
                return Ok(None);
            }
            let candidate = primitive(candidate);
            return Ok(divide(self.f, &candidate, self.context)?.map(|cofactor| [candidate, cofactor]));
        }
        for next in first..=self.factors.len() - size {
            let longer = dense::multiply(self.ring, product, &self.factors[next]);
            if let Some(pair) = self.subsets(&longer, next + 1, size - 1)? {
                return Ok(Some(pair));
            }
        }
        Ok(None)
    }
}
