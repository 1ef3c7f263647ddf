//! Where to take a fibre: at a value of y at which the roots are as distinct as they are anywhere.
//!
//! A fibre at a random point modulo a large prime shows how many roots are repeated in general. Small values of y
//! keep the coefficients narrow and lie near the numeric engine's circle, but they are often special: roots meet
//! there, or the fibre splits further than the polynomial. So they are tried only where a wide fibre would be dear,
//! and never twice. The range then grows with each attempt, so that by Hilbert's theorem a good fibre must come.

use crate::Method;
use crate::context::Context;
use crate::error::Result;
use crate::interpolation::VARIED_BITS;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::Poly;

/// The values that the numeric engine tries first, when it is forced.
const NEAR: [i64; 7] = [0, 1, -1, 2, -2, 3, 5];
/// The most bits in a value of y.
const MOST_BITS: usize = 40;
/// Below this degree in y, a fibre away from 0 and 1 is cheap. Then 0 is tried only if chance will not split it there.
const LOW_DEGREE: usize = 12;

/// A value of y at which the fibre keeps its degree in x.
pub(super) struct Place {
    pub y: i64,
    /// If so, that proves the polynomial squarefree. If not, the fibre most likely has its multiplicities.
    pub is_squarefree: bool,
}

impl Place {
    /// Each `round` looks further out.
    pub fn choose(f: &Poly, round: usize, context: &Context) -> Result<Self> {
        let degree = f.degrees()[1] as usize;
        // The repeats in a random fibre, once they have been needed.
        let mut general = None;
        primes::search(primes::for_round(Word::BITS, round, context).enumerate(), context, |(attempt, field)| {
            let y = candidate(f, degree, round + attempt, context);
            let Some(found) = repeats(&field, f, degree, field.small(y), context)? else { return Ok(None) };
            if found > 0 && general.is_none() {
                general = repeats(&field, f, degree, field.encode(context.random(field.prime()).word()), context)?;
            }
            Ok((found <= general.unwrap_or(0)).then_some(Self { y, is_squarefree: found == 0 }))
        })
    }
}

fn candidate(f: &Poly, degree: usize, attempt: usize, context: &Context) -> i64 {
    let mut random = context.random(attempt as u64);
    // The fibre at 0 keeps only some terms. If those are few, it tends to split too far.
    let is_sparse = || 4 * f.terms().filter(|term| term.0[1] == 0).count() <= 3 * (f.exponents(0)[0] as usize + 1);
    if context.options.method == Method::Numeric {
        let far = || random.nonzero(1 << (attempt / 2 + 1).min(MOST_BITS));
        return NEAR.get(attempt + usize::from(is_sparse())).copied().unwrap_or_else(far);
    }
    let steps = attempt + usize::from(degree < LOW_DEGREE && (f.height() < VARIED_BITS || is_sparse()));
    if steps == 0 {
        return is_sparse().into();
    }
    let bits = (2 * steps + 1).min(MOST_BITS);
    let offset = random.nonzero(1 << bits);
    offset + (offset.signum() << bits)
}

/// The number of roots of the fibre at `y` less that of the distinct ones, if it keeps its degree in x.
fn repeats(field: &Word, f: &Poly, degree: usize, y: u64, context: &Context) -> Result<Option<usize>> {
    let powers = field.powers(&y, if y == 0 { 1 } else { degree + 1 });
    let mut fibre = vec![0; f.exponents(0)[0] as usize + 1];
    for (exponents, coefficient) in f.terms() {
        if let Some(power) = powers.get(exponents[1] as usize) {
            let value = &mut fibre[exponents[0] as usize];
            *value = field.add(value, &field.mul(&field.reduce(coefficient), power));
        }
    }
    if fibre.last() == Some(&0) {
        return Ok(None);
    }
    Ok(Some(dense::gcd(field, &fibre, &dense::derivative(field, &fibre), context)?.len() - 1))
}
