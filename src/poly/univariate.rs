//! Dense polynomials in one variable over the integers: the constant term first, and no zero at the top.
//!
//! The gcd is modular, and is accepted only when it divides both inputs.

use dashu_int::IBig;

use super::{Poly, bivariate};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::{self, height};
use crate::modular::fractions::{Reconstruction, Sought};
use crate::modular::{Residues, Small, dense, primes};

/// The largest prime that [`Small`] takes.
pub(super) const TEST_PRIME: u64 = 8_388_593;

/// A modular gcd is tried once its coefficients stay this many bits short of the modulus.
const MARGIN_BITS: usize = 8;

/// `f` without its content, and with a positive leading coefficient.
pub(crate) fn primitive(mut f: Vec<IBig>) -> Vec<IBig> {
    let lead = f.len().saturating_sub(1);
    integer::remove_content(&mut f, lead);
    f
}

pub(crate) fn derivative(f: &[IBig]) -> Vec<IBig> {
    f.iter().enumerate().skip(1).map(|(exponent, c)| c * exponent).collect()
}

/// The polynomial u((z + `offset`)/`denominator`) in z, times the power of the denominator that clears it.
pub(crate) fn compose_linear(u: &[IBig], offset: &IBig, denominator: &IBig, context: &Context) -> Result<Vec<IBig>> {
    let mut composed = u.to_vec();
    composed.iter_mut().rev().zip(integer::powers(denominator)).for_each(|(c, power)| *c *= power);
    bivariate::shift_dense(&mut composed, offset, context)?;
    Ok(composed)
}

pub(super) fn sparse(f: &[IBig]) -> Poly {
    Poly::from_dense(1, 0, f.to_vec())
}

pub(crate) fn multiply(f: &[IBig], g: &[IBig], context: &Context) -> Result<Vec<IBig>> {
    sparse(f).multiply(&sparse(g), context)?.to_dense(0)
}

/// The quotient, if `g` divides `f` over the integers.
pub(crate) fn divide(f: &[IBig], g: &[IBig], context: &Context) -> Result<Option<Vec<IBig>>> {
    if g.is_empty() || f.len() < g.len() {
        return Ok((f.is_empty() && !g.is_empty()).then(Vec::new));
    }
    if let Some(answer) = divide_in_words(f, g, context)? {
        return Ok(answer);
    }
    let field = Small::new(TEST_PRIME, context.level);
    if dense::divide(&field, &dense::reduce(&field, f), &dense::reduce(&field, g)).is_some_and(|(_, r)| !r.is_empty()) {
        return Ok(None);
    }
    sparse(f).divide(&sparse(g), context)?.map(|quotient| quotient.to_dense(0)).transpose()
}

/// The answer of [`divide`], if machine words can give it.
fn divide_in_words(f: &[IBig], g: &[IBig], context: &Context) -> Result<Option<Option<Vec<IBig>>>> {
    let degree = g.len() - 1;
    let tail: Option<Vec<i64>> = g.iter().rev().map(|c| i64::try_from(c).ok()).collect();
    let Some((&lead, tail)) = tail.as_ref().filter(|_| height(f) < 126).and_then(|g| g.split_first()) else {
        return Ok(None);
    };
    let room = (124 - height(g) - g.len().ilog2() as usize).min(63);
    let mut quotient = vec![0i64; f.len() - degree];
    for (exponent, c) in f.iter().enumerate().rev() {
        if exponent % 64 == 63 {
            context.check()?;
        }
        let known = quotient[(exponent + 1).saturating_sub(degree)..].iter();
        let terms = known.zip(&tail[degree.saturating_sub(exponent + 1)..]);
        // The room that is left to the quotient keeps this sum below 2¹²⁵.
        let sum = terms.fold(0i128, |sum, (&a, &b)| sum.wrapping_add(integer::signed_product(a, b)));
        let rest = i128::try_from(c).unwrap_or_default() - sum;
        let next = if exponent < degree || rest == 0 { 0 } else { rest / i128::from(lead) };
        if next * i128::from(lead) != rest {
            return Ok(Some(None));
        }
        if next.unsigned_abs() >> room != 0 {
            return Ok(None);
        }
        if exponent >= degree {
            quotient[exponent - degree] = next.narrow();
        }
    }
    Ok(Some(Some(quotient.into_iter().map(IBig::from).collect())))
}

/// The primitive greatest common divisor, with a positive leading coefficient.
pub(crate) fn gcd(f: &[IBig], g: &[IBig], context: &Context) -> Result<Vec<IBig>> {
    Ok(gcd_and_cofactors(f, g, context)?.0)
}

/// A common divisor of two polynomials, and their quotients by it.
type Common = (Vec<IBig>, [Vec<IBig>; 2]);

/// The [`gcd`], and the quotients of `f` and `g` by it.
pub(crate) fn gcd_and_cofactors(f: &[IBig], g: &[IBig], context: &Context) -> Result<Common> {
    let (Some(lead_f), Some(lead_g)) = (f.last(), g.last()) else {
        return Ok(divide_both([f, g], primitive([f, g].concat()), context)?.unwrap_or_default());
    };
    let lead = integer::content([lead_f, lead_g]);
    let mut images = Reconstruction::new(Sought::Integers { margin: MARGIN_BITS });
    if let Some(common) = gcd_step(&Small::new(TEST_PRIME, context.level), [f, g], &lead, &mut images, context)? {
        return Ok(common);
    }
    primes::search(primes::fields(), context, |field| gcd_step(&field, [f, g], &lead, &mut images, context))
}

/// Takes in the gcd modulo one more prime, scaled to the leading coefficient `lead`, and gives the gcd if it now shows.
fn gcd_step<R: Residues>(
    field: &R,
    [f, g]: [&[IBig]; 2],
    lead: &IBig,
    images: &mut Reconstruction,
    context: &Context,
) -> Result<Option<Common>> {
    let lead = field.reduce(lead);
    if field.is_zero(&lead) {
        return Ok(None);
    }
    let image = dense::gcd(field, &dense::reduce(field, f), &dense::reduce(field, g), context)?;
    if image.len() == 1 {
        return Ok(Some((vec![IBig::ONE], [f.to_vec(), g.to_vec()])));
    }
    let Some(guess) = images.absorb(field, dense::scale(field, &image, &lead)) else { return Ok(None) };
    // A common divisor of the degree of a modular gcd is the greatest.
    divide_both([f, g], primitive(guess), context)
}

fn divide_both([f, g]: [&[IBig]; 2], divisor: Vec<IBig>, context: &Context) -> Result<Option<Common>> {
    let Some(first) = divide(f, &divisor, context)? else { return Ok(None) };
    Ok(divide(g, &divisor, context)?.map(|second| (divisor, [first, second])))
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::context::Random;
    use crate::poly::multiplicities::{is_squarefree, squarefree};

    /// Nonzero coefficients of either sign, of up to `bits` bits.
    pub fn draw(random: &mut Random, length: usize, bits: usize) -> Vec<IBig> {
        let coefficient = |_| {
            let words = bits.div_ceil(64);
            let size = (0..words).fold(IBig::ZERO, |high, _| (high << 64) + random.word()) >> (64 * words - bits);
            size.max(IBig::ONE) * random.nonzero(1)
        };
        (0..length).map(coefficient).collect()
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Vec<IBig>>) -> Vec<IBig> {
        factors.into_iter().fold(vec![IBig::ONE], |product, f| multiply(&product, f, &Context::default()).unwrap())
    }

    #[test]
    fn division_and_gcd_undo_multiplication_at_every_width() {
        let (context, mut random) = (Context::default(), Random::new(7));
        for (m, n) in [(3, 3), (3, 40), (40, 5), (70, 70)] {
            for (wide_f, wide_g) in [(6, 6), (30, 30), (60, 60), (63, 20), (64, 20), (20, 64), (200, 300)] {
                let (f, g) = (draw(&mut random, m, wide_f), primitive(draw(&mut random, n, wide_g)));
                let mut fg = product([&f, &g]);
                assert_eq!(divide(&fg, &g, &context), Ok(Some(f.clone())));
                assert_eq!(gcd(&fg, &product([&g, &draw(&mut random, 4, 30)]), &context).as_ref(), Ok(&g));
                fg[0] += TEST_PRIME;
                assert_eq!(divide(&fg, &g, &context), Ok(None));
            }
        }
    }

    #[test]
    fn unlucky_primes_change_nothing() {
        let context = Context::default();
        let unlucky = IBig::from(TEST_PRIME) * primes::fields().next().unwrap().prime();
        let [f, g, h] = [[IBig::ONE, IBig::ONE], [&unlucky + 1, IBig::ONE], [IBig::ONE, unlucky]].map(Vec::from);
        assert_eq!(gcd(&f, &g, &context), Ok(vec![IBig::ONE]));
        assert_eq!(gcd(&f, &h[1..], &context), Ok(vec![IBig::ONE]));
        assert_eq!(gcd(&product([&f, &h]), &product([&g, &h]), &context).as_ref(), Ok(&h));
        assert_eq!(is_squarefree(&product([&f, &g]), &context), Ok(true));
        assert_eq!(is_squarefree(&product([&f, &h, &h]), &context), Ok(false));
    }

    #[test]
    fn multiplicities_are_separated() {
        let mut random = Random::new(8);
        let parts = [(5, 1), (2, 2), (9, 5)].map(|(length, power)| (primitive(draw(&mut random, length, 40)), power));
        let constant = vec![IBig::from(-6)];
        let f = product(parts.iter().flat_map(|(f, power)| vec![f; power.narrow()]).chain([&constant]));
        assert_eq!(squarefree(f, &Context::default()), Ok(parts.to_vec()));
    }

    #[test]
    fn roots_that_meet_modulo_the_first_primes_stay_apart() {
        let unlucky = primes::fields().take(2).fold(IBig::from(TEST_PRIME), |all, field| all * field.prime());
        let [f, g, h] = [[IBig::ONE, IBig::ONE], [&unlucky + 1, IBig::ONE], [IBig::ONE, unlucky]].map(Vec::from);
        for parts in [[(&f, 1), (&g, 2)], [(&g, 1), (&f, 3)], [(&g, 2), (&f, 40)], [(&h, 2), (&g, 3)]] {
            let whole = product(parts.iter().flat_map(|&(part, power)| vec![part; power]));
            let expected = parts.map(|(part, power)| (part.clone(), power as u64));
            assert_eq!(squarefree(whole, &Context::default()), Ok(expected.to_vec()));
        }
    }
}
