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
/// A narrow cofactor is looked for too, at one prime for so many bits of the input. That adds about a tenth at most.
const BITS_PER_COFACTOR_PRIME: usize = 512;

/// A division in machine words has dividends and sums of products of at most this many bits…
const SUM_BITS: usize = 124;
/// …and at most this many products. Past that a transform is faster.
const WORD_STEPS: f64 = 1e5;
/// No transform is faster for divisors of so few coefficients in all, however long the dividend is.
const SHORT_DIVISORS: f64 = 16.0;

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
    if let Some(answer) = divide_in_words(f, &[(g, 1)]) {
        return Ok(answer);
    }
    let field = Small::new(TEST_PRIME, context.level);
    if dense::divide(&field, &dense::reduce(&field, f), &dense::reduce(&field, g)).is_some_and(|(_, r)| !r.is_empty()) {
        return Ok(None);
    }
    sparse(f).divide(&sparse(g), context)?.map(|quotient| quotient.to_dense(0)).transpose()
}

/// The quotient of a nonzero `f` by the product of the powers of nonzero polynomials, if that divides it, as is likely.
pub(crate) fn divide_by_powers(f: &[IBig], powers: &[(&[IBig], u64)], context: &Context) -> Result<Option<Vec<IBig>>> {
    if let Some(answer) = divide_in_words(f, powers) {
        return Ok(answer);
    }
    let bases: Vec<Poly> = powers.iter().map(|(g, _)| sparse(g)).collect();
    let divisors: Vec<_> = bases.iter().zip(powers).map(|(base, (_, power))| (base, *power)).collect();
    sparse(f).divide_by_powers(&divisors, context)?.map(|quotient| quotient.to_dense(0)).transpose()
}

/// The answer of [`divide_by_powers`], if machine words can give it.
fn divide_in_words(f: &[IBig], powers: &[(&[IBig], u64)]) -> Option<Option<Vec<IBig>>> {
    let steps: f64 = powers.iter().map(|&(g, power)| g.len() as f64 * power as f64).sum();
    let is_long = steps > SHORT_DIVISORS && steps * f.len() as f64 > WORD_STEPS;
    if is_long || height(f) > SUM_BITS || powers.iter().any(|(g, _)| height(g) > 63) {
        return None;
    }
    // The dividend, whose top becomes the quotient, and after it the divisor from its top down.
    let mut space = Vec::with_capacity(f.len() + powers.iter().map(|(g, _)| g.len()).max().unwrap_or(0));
    space.extend(f.iter().map(integer::double_word));
    let mut start = 0;
    for &(g, power) in powers {
        space.truncate(f.len());
        space.extend(g.iter().rev().map(integer::double_word));
        let room = SUM_BITS - height(g) - g.len().ilog2() as usize;
        let (rest, divisor) = space.split_at_mut(f.len());
        for _ in 0..power {
            match divide_in_place(&mut rest[start..], divisor, room) {
                Some(true) => start += g.len() - 1,
                Some(false) => return Some(None),
                None => return None,
            }
        }
    }
    Some(Some(space[start..f.len()].iter().map(|&c| c.into()).collect()))
}

/// Whether the `divisor`, which is given from its top down, divides `f`. The top of `f` is then the quotient. There is
/// no answer if a coefficient of that has more than `room` bits, which keeps the sums within [`SUM_BITS`] and one more.
fn divide_in_place(f: &mut [i128], divisor: &[i128], room: usize) -> Option<bool> {
    let (lead, degree) = (divisor[0], divisor.len() - 1);
    for exponent in (0..f.len()).rev() {
        let first = degree.max(exponent + 1).min(f.len());
        let terms = f[first..].iter().zip(&divisor[first - exponent..]);
        let rest = terms.fold(f[exponent], |rest, (&a, &b)| rest.wrapping_sub(a.wrapping_mul(b)));
        let next = match (i64::try_from(rest), lead.narrow::<i64>()) {
            _ if exponent < degree => 0,
            (_, 1) => rest,
            (Ok(rest), lead) if rest != i64::MIN => (rest / lead).into(),
            _ => rest / lead,
        };
        if next.wrapping_mul(lead) != rest {
            return Some(false);
        }
        if next.unsigned_abs() >> room != 0 {
            return None;
        }
        f[exponent] = next;
    }
    Some(true)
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
    let mut images = Images {
        inputs: [f, g],
        lead: integer::content([lead_f, lead_g]),
        gcd: Reconstruction::new(Sought::Integers { margin: MARGIN_BITS }),
        cofactor: Reconstruction::new(Sought::Fractions { times: 1 }),
        cofactor_primes: height(f) / BITS_PER_COFACTOR_PRIME,
    };
    if let Some(common) = images.step(&Small::new(TEST_PRIME, context.level), context)? {
        return Ok(common);
    }
    primes::search(primes::fields(), context, |field| images.step(&field, context))
}

/// What the primes so far have shown of a gcd.
struct Images<'a> {
    inputs: [&'a [IBig]; 2],
    /// A multiple of the gcd's leading coefficient, to which its images are scaled.
    lead: IBig,
    gcd: Reconstruction,
    /// The monic cofactor in the first input, and the number of primes at which it is still to be taken.
    cofactor: Reconstruction,
    cofactor_primes: usize,
}

impl Images<'_> {
    /// Takes in the gcd modulo one more prime, and gives the gcd if it now shows.
    fn step<R: Residues>(&mut self, field: &R, context: &Context) -> Result<Option<Common>> {
        let [f, g] = self.inputs;
        let lead = field.reduce(&self.lead);
        if field.is_zero(&lead) {
            return Ok(None);
        }
        let first = dense::reduce(field, f);
        let image = dense::gcd(field, &first, &dense::reduce(field, g), context)?;
        if image.len() == 1 {
            return Ok(Some((vec![IBig::ONE], [f.to_vec(), g.to_vec()])));
        }
        let mut guess = self.gcd.absorb(field, dense::scale(field, &image, &lead));
        if guess.is_none() && self.cofactor_primes > 0 && first.len() == f.len() {
            self.cofactor_primes -= 1;
            let mut cofactor = dense::monic(field, &dense::quotient(field, &first, &image)).unwrap_or_default();
            // The reconstruction takes the shortest list for the luckiest, and an unlucky prime has the longer gcd.
            cofactor.resize(f.len() + image.len(), R::Elem::default());
            if let Some(cofactor) = self.cofactor.absorb(field, cofactor) {
                guess = divide(f, &primitive(dense::trimmed(cofactor)), context)?;
            }
        }
        // A common divisor of the degree of a modular gcd is the greatest.
        let Some(guess) = guess.filter(|guess| guess.len() == image.len()) else { return Ok(None) };
        divide_both([f, g], primitive(guess), context)
    }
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
        for (m, n) in [(3, 3), (3, 40), (40, 5), (70, 70), (220, 220), (230, 230)] {
            let widths = [(6, 6), (30, 30), (60, 60), (63, 20), (64, 20), (20, 63), (20, 64), (200, 300)];
            for (wide_f, wide_g) in widths.into_iter().chain((114..=124).map(|bits| (bits, 2))) {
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
    fn a_wide_gcd_shows_at_the_primes_that_its_narrow_cofactor_needs() {
        let (context, mut random) = (Context::default(), Random::new(9));
        let common = primitive(draw(&mut random, 6, 3000));
        let [f, g] = [(); 2].map(|()| product([&common, &draw(&mut random, 4, 10)]));
        for (cofactor_primes, shows) in [(0, false), (1, true)] {
            let mut images = Images {
                inputs: [&f, &g],
                lead: integer::content([&f[8], &g[8]]),
                gcd: Reconstruction::new(Sought::Integers { margin: MARGIN_BITS }),
                cofactor: Reconstruction::new(Sought::Fractions { times: 1 }),
                cofactor_primes,
            };
            let found = images.step(&primes::fields().next().unwrap(), &context).unwrap();
            assert_eq!(found.map(|(divisor, _)| divisor), shows.then(|| common.clone()));
        }
        assert_eq!(gcd(&f, &g, &context), Ok(common));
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
