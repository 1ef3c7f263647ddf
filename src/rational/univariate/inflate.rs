//! The factors of `f(x^k)` for an irreducible `f`.
//!
//! By Capelli's theorem `f(x^k)` is irreducible unless, for a root α of `f`, α is a q-th power in Q(α) for a prime q
//! that divides k, or 4 divides k and `f(x⁴)` splits. A norm or a residue that is no q-th power usually excludes q;
//! only otherwise is `f(x^q)` factored, and each piece goes on with what is left of k.

use dashu_int::IBig;

use super::local::{self, TINY_DEGREES, TINY_PRIMES};
use super::root::exact_root;
use super::{checked, cyclotomic, irreducibles, record_pieces};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::journal::{Event, Route, Tool};
use crate::modular::{self, Ring, Small, berlekamp, dense, primes};

/// Up to this degree, factoring the inflated polynomial is as quick as the search for a residue.
const FACTORED_DEGREE: usize = 32;

/// The search for a residue that is no power ends after this many primes, or after two that gave this many factors.
const WITNESSES: usize = 8;

/// So many tiny primes come first, where they suit the degree.
const TINY_WITNESSES: usize = 4;

/// The search then goes on from here: small primes are quick, and these seldom divide a discriminant.
const FIRST_WITNESS: usize = 1 << 12;

/// The greatest k such that `f`, of positive degree, is a polynomial in `x^k`.
pub(super) fn common_step(f: &[IBig]) -> usize {
    let mut step = 0;
    for exponent in (1..f.len()).filter(|&exponent| !f[exponent].is_zero()) {
        step = integer::gcd(step, exponent as u64);
        if step == 1 {
            break;
        }
    }
    step.narrow()
}

/// `f(x^step)`.
pub(super) fn inflated(f: &[IBig], step: usize) -> Vec<IBig> {
    let mut wide = vec![IBig::ZERO; (f.len() - 1) * step + 1];
    wide.iter_mut().step_by(step).zip(f).for_each(|(to, c)| to.clone_from(c));
    wide
}

/// The irreducible factors of `f(x^step)`, for an irreducible `f` other than x.
pub(super) fn factors(f: Vec<IBig>, step: usize, context: &Context) -> Result<Vec<Vec<IBig>>> {
    if step == 1 {
        return Ok(vec![f]);
    }
    let fourth = step.is_multiple_of(4).then_some(4);
    for part in primes::divisors(step).into_iter().chain(fourth) {
        // By the time that 4 comes, `f(x²)` is known to be irreducible.
        let pieces = if part == 4 { by_prime(&inflated(&f, 2), 2, context)? } else { by_prime(&f, part, context)? };
        record_pieces(pieces.as_deref().unwrap_or_default(), step / part, context);
        if let Some(pieces) = pieces.filter(|pieces| pieces.len() > 1) {
            let all: Result<Vec<_>> = pieces.into_iter().map(|piece| factors(piece, step / part, context)).collect();
            return Ok(all?.into_iter().flatten().collect());
        }
    }
    Ok(vec![inflated(&f, step)])
}

/// The factors of `f(x^prime)` for an irreducible `f`, or nothing if it is plainly irreducible too.
fn by_prime(f: &[IBig], prime: usize, context: &Context) -> Result<Option<Vec<Vec<IBig>>>> {
    if !norm_is_power(f, prime, context)? {
        return Ok(None);
    }
    let wide = inflated(f, prime);
    if let Some(pieces) = cyclotomic::factors(&wide, context)? {
        context.used(Tool::RootsOfUnity);
        context.record(&|| Event::Route(Route::Cyclotomic));
        return checked(&wide, pieces, context).map(Some);
    }
    if f.len() > 2 && wide.len() > FACTORED_DEGREE + 1 && has_witness(f, prime, context)? {
        return Ok(None);
    }
    irreducibles(wide, None, context).map(Some)
}

fn norm_is_power(f: &[IBig], exponent: usize, context: &Context) -> Result<bool> {
    if exponent == 2 && integer::is_negative(&f[0]) != f.len().is_multiple_of(2) {
        return Ok(false);
    }
    let (constant, lead) = (&f[0], &f[f.len() - 1]);
    let common = integer::content([constant, lead]);
    let is_power = |end: &IBig| exact_root(&(end / &common), exponent, context).map(|root| root.is_some());
    Ok(is_power(constant)? && is_power(lead)?)
}

/// Whether the root of some simple factor of `f` modulo a prime is found not to be a power in its field.
fn has_witness(f: &[IBig], exponent: usize, context: &Context) -> Result<bool> {
    let tiny =
        TINY_PRIMES.into_iter().filter(|prime| prime % exponent as u64 == 1 && TINY_DEGREES.contains(&(f.len() - 1)));
    let large = (FIRST_WITNESS.next_multiple_of(exponent) + 1..1 << Small::BITS).step_by(exponent).map(|n| n as u64);
    let large = large.filter(|&n| primes::is_prime(n)).take(WITNESSES);
    let (mut good, mut tested) = (0, 0);
    for prime in tiny.take(TINY_WITNESSES).chain(large) {
        if good >= 2 && tested >= WITNESSES {
            break;
        }
        let field = Small::new(prime, context.level);
        let Some(image) = local::image(&field, dense::reduce(&field, f), f.len(), context)? else { continue };
        good += 1;
        let factors = if TINY_PRIMES.contains(&prime) { berlekamp::factor } else { modular::factor::factor };
        for factor in factors(&field, &image, context)? {
            // A unit of a finite field is a power when its norm is, as the exponent divides `prime − 1`.
            let norm = if factor.len() % 2 == 0 { -factor[0] } else { factor[0] };
            if field.pow(&norm, (prime - 1) / exponent as u64) != field.one() {
                return Ok(true);
            }
            tested += 1;
        }
    }
    Ok(false)
}
