//! Hensel lifting of one factor from a word-size prime to a power of it, in big integers.

use dashu_base::{ExtendedGcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Residues, Ring, Word, dense};
use crate::context::Context;
use crate::error::Result;
use crate::limits;

/// The monic `factor` of `f` modulo the `prime` to the power `digits`, unless it shares a root with its cofactor.
///
/// This is Newton's method on the factor and on the inverse of the cofactor.
pub(crate) fn lift(
    prime: &Word,
    f: &[IBig],
    factor: &[u64],
    digits: usize,
    context: &Context,
) -> Result<Option<(Modulo, Vec<IBig>)>> {
    limits::check_memory(64.0 * f.len() as f64 * digits as f64, "lifting a modular factor")?;
    let cofactor = dense::quotient(prime, &dense::reduce(prime, f), factor);
    let Some(inverse) = dense::invert_modulo(prime, &cofactor, factor) else { return Ok(None) };
    let [mut factor, mut inverse] = [factor, &inverse].map(|f| f.iter().map(|c| prime.lift(c)).collect::<Vec<_>>());
    let mut ring = Modulo(prime.prime().into());
    for halvings in (0..=digits.ilog2()).rev() {
        context.check()?;
        ring = Modulo(IBig::from(prime.prime()).pow(digits.div_ceil(1 << halvings)));
        let divide = |f: &[IBig]| dense::divide_with(&ring, f, &factor, &IBig::ONE);
        let times = |f: &[IBig], g: &[IBig]| context.check().map(|()| divide(&dense::multiply(&ring, f, g)).1);
        let (cofactor, error) = divide(&dense::reduce(&ring, f));
        inverse = times(&inverse, &dense::subtract(&ring, &[2.into()], &times(&inverse, &divide(&cofactor).1)?))?;
        factor = dense::add(&ring, &factor, &times(&error, &inverse)?);
    }
    Ok(Some((ring, factor)))
}

/// The integers modulo a wide number.
pub(crate) struct Modulo(pub IBig);

impl Ring for Modulo {
    type Elem = IBig;

    fn reduce(&self, n: &IBig) -> IBig {
        n.rem_euclid(&self.0).into()
    }

    fn add(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(&(a + b))
    }

    fn sub(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(&(a - b))
    }

    fn mul(&self, a: &IBig, b: &IBig) -> IBig {
        self.reduce(&(a * b))
    }

    fn invert(&self, a: &IBig) -> Option<IBig> {
        let (common, inverse, _) = a.gcd_ext(&self.0);
        common.is_one().then(|| self.reduce(&inverse))
    }

    fn dot(&self, a: &[IBig], b: &[IBig]) -> IBig {
        self.reduce(&a.iter().zip(b).map(|(a, b)| a * b).sum())
    }
}

impl Residues for Modulo {
    fn modulus(&self) -> UBig {
        (&self.0).unsigned_abs()
    }

    fn lift(&self, a: &IBig) -> IBig {
        if a << 1 > self.0 { a - &self.0 } else { a.clone() }
    }
}
