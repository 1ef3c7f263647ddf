//! Dense polynomials over a [`Ring`]: coefficients from the constant up, with no zero at the top.

use dashu_int::IBig;

use super::{Ring, by_squaring, half_gcd};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::table::zeros;

/// From this length on, Newton's method inverts a series faster than the recurrence does.
const NEWTON_LENGTH: usize = 32;

/// From this length of both divisor and quotient on, dividing by way of a reciprocal is faster.
const RECIPROCAL_LENGTH: usize = 512;

/// In a field without transforms of its own, a gcd takes a longer quotient in such pieces, and checks the deadline between.
const QUOTIENT_PIECE: usize = 1 << 13;

pub(crate) type Dense<R> = Vec<<R as Ring>::Elem>;

pub(crate) fn trim<T: Default + PartialEq>(f: &mut Vec<T>) {
    let zero = T::default();
    while f.last() == Some(&zero) {
        f.pop();
    }
}

pub(crate) fn trimmed<T: Default + PartialEq>(mut f: Vec<T>) -> Vec<T> {
    trim(&mut f);
    f
}

pub(crate) fn reduce<R: Ring>(ring: &R, f: &[IBig]) -> Dense<R> {
    trimmed(ring.reduce_all(f))
}

pub(crate) fn evaluate<R: Ring>(ring: &R, f: &[R::Elem], at: &R::Elem) -> R::Elem {
    f.iter().rev().fold(R::Elem::default(), |value, c| ring.add(&ring.mul(&value, at), c))
}

pub(crate) fn derivative<R: Ring>(ring: &R, f: &[R::Elem]) -> Dense<R> {
    trimmed(f.iter().zip(0..).skip(1).map(|(c, i)| ring.mul(c, &ring.small(i))).collect())
}

pub(crate) fn scale<R: Ring>(ring: &R, f: &[R::Elem], by: &R::Elem) -> Dense<R> {
    trimmed(f.iter().map(|c| ring.mul(c, by)).collect())
}

/// `f` over its leading coefficient, if that is a unit.
pub(crate) fn monic<R: Ring>(ring: &R, f: &[R::Elem]) -> Option<Dense<R>> {
    Some(scale(ring, f, &ring.invert(f.last()?)?))
}

/// The monic image of an integer polynomial, if it keeps the degree.
pub(crate) fn monic_image<R: Ring>(ring: &R, f: &[IBig]) -> Option<Dense<R>> {
    monic(ring, &reduce(ring, f)).filter(|image| image.len() == f.len())
}

pub(crate) fn add<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Dense<R> {
    add_scaled(ring, f, &ring.one(), g)
}

pub(crate) fn subtract<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Dense<R> {
    add_scaled(ring, f, &ring.neg(&ring.one()), g)
}

fn add_scaled<R: Ring>(ring: &R, f: &[R::Elem], scale: &R::Elem, g: &[R::Elem]) -> Dense<R> {
    let mut sum = f.to_vec();
    sum.resize(f.len().max(g.len()), R::Elem::default());
    ring.add_multiple(&mut sum, scale, g);
    trimmed(sum)
}

pub(crate) fn multiply<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Dense<R> {
    if f.is_empty() || g.is_empty() {
        return Vec::new();
    }
    let mut product = zeros(f.len() + g.len() - 1);
    ring.convolve(f, g, 0, &mut product);
    trimmed(product)
}

/// The product of any number of polynomials, by halves.
pub(crate) fn product<R: Ring>(ring: &R, factors: &[Dense<R>], context: &Context) -> Result<Dense<R>> {
    Ok(match factors {
        [] => vec![ring.one()],
        [only] => only.clone(),
        [first, second] => multiply(ring, first, second),
        _ => {
            context.check()?;
            let (first, second) = factors.split_at(factors.len() / 2);
            multiply(ring, &product(ring, first, context)?, &product(ring, second, context)?)
        }
    })
}

pub(crate) fn power<R: Ring>(ring: &R, f: &[R::Elem], exponent: u64) -> Dense<R> {
    by_squaring(vec![ring.one()], &f.to_vec(), &exponent, |a, b| multiply(ring, a, b))
}

/// The first `length` coefficients, zeros included, of `1/f`, for `f` with the constant term one.
pub(crate) fn invert_series<R: Ring>(ring: &R, f: &[R::Elem], length: usize) -> Vec<R::Elem> {
    let tail = &f[1..f.len().min(length).max(1)];
    if tail.len() < NEWTON_LENGTH {
        let mut inverse = vec![ring.one(); length];
        for k in (1..length).rev() {
            inverse[k - 1] = ring.neg(&ring.dot(&inverse[k..], tail));
        }
        inverse.reverse();
        return inverse;
    }
    let mut inverse = invert_series(ring, f, length.div_ceil(2));
    let known = inverse.len();
    let mut excess = zeros(length - known);
    ring.convolve(&f[..=tail.len()], &inverse, known, &mut excess);
    excess.iter_mut().for_each(|c| *c = ring.neg(c));
    inverse.resize(length, R::Elem::default());
    let (low, high) = inverse.split_at_mut(known);
    ring.convolve(&low[..excess.len()], &excess, 0, high);
    inverse
}

/// The quotient of `f` by a monic `g`.
pub(crate) fn quotient<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Dense<R> {
    quotient_with(ring, f, g, &ring.one())
}

/// The quotient of `f` by `g`, given the inverse of the leading coefficient of `g`.
fn quotient_with<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem], inverse: &R::Elem) -> Dense<R> {
    let degree = g.len() - 1;
    let mut quotient = zeros(f.len().saturating_sub(degree));
    let tail: Dense<R> = g[..degree].iter().rev().take(quotient.len()).cloned().collect();
    let block = match R::DIVISION_BLOCK {
        _ if tail.len() >= RECIPROCAL_LENGTH => quotient.len(),
        Some(block) if quotient.len() >= 2 * block => block,
        _ => {
            let is_monic = *inverse == ring.one();
            for k in (0..quotient.len()).rev() {
                let rest = ring.sub(&f[k + degree], &ring.dot(&quotient[k + 1..], &tail));
                quotient[k] = if is_monic { rest } else { ring.mul(&rest, inverse) };
            }
            return trimmed(quotient);
        }
    };
    // From the top down, this is a division of series.
    let unit: Dense<R> = std::iter::once(ring.one()).chain(tail.iter().map(|c| ring.mul(c, inverse))).collect();
    let reciprocal = invert_series(ring, &unit, block);
    let mut rest = zeros(block);
    for start in (0..quotient.len()).step_by(block) {
        let (known, next) = quotient.split_at_mut(start);
        let (known, rest) = (&known[start.saturating_sub(degree)..], &mut rest[..block.min(next.len())]);
        ring.convolve(known, &unit, known.len(), rest);
        rest.iter_mut().zip(f.iter().rev().skip(start)).for_each(|(rest, c)| *rest = ring.sub(c, rest));
        ring.convolve(rest, &reciprocal, 0, &mut next[..rest.len()]);
    }
    trimmed(quotient.iter().rev().map(|c| ring.mul(c, inverse)).collect())
}

/// The quotient and remainder of `f` by `g`, given the inverse of the leading coefficient of `g`.
pub(crate) fn divide_with<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem], inverse: &R::Elem) -> (Dense<R>, Dense<R>) {
    let degree = g.len() - 1;
    if f.len() <= degree {
        return (Vec::new(), f.to_vec());
    }
    let quotient = quotient_with(ring, f, g, inverse);
    let mut remainder = zeros(degree);
    ring.convolve(&quotient[..quotient.len().min(degree)], &g[..degree], 0, &mut remainder);
    for (r, c) in remainder.iter_mut().zip(f) {
        *r = ring.sub(c, r);
    }
    (quotient, trimmed(remainder))
}

/// The quotient and remainder of `f` by `g`, if the leading coefficient of `g` is a unit.
pub(crate) fn divide<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Option<(Dense<R>, Dense<R>)> {
    Some(divide_with(ring, f, g, &ring.invert(g.last()?)?))
}

/// The monic greatest common divisor over a field, by Euclid's algorithm. Cost: O(n²), or less by [`half_gcd`].
pub(crate) fn gcd<R: Ring>(field: &R, f: &[R::Elem], g: &[R::Elem], context: &Context) -> Result<Dense<R>> {
    let (mut f, mut g) = (f.to_vec(), g.to_vec());
    while g.len() > 1 {
        let (degree, lead) = (g.len() - 1, &g[g.len() - 1]);
        if degree % 64 == 0 || degree > 4096 {
            context.check()?;
        }
        if f.len() == degree + 2 {
            // The usual step, on a multiple of `f` so that nothing is inverted.
            let level = field.sub(&field.mul(&f[degree + 1], &g[degree - 1]), &field.mul(lead, &f[degree]));
            let scales = [field.mul(lead, lead), level, field.neg(&field.mul(lead, &f[degree + 1]))];
            f.truncate(degree);
            field.eliminate(&mut f, &scales, &g);
            trim(&mut f);
        } else if f.len() > degree + QUOTIENT_PIECE && field.packing().is_none() {
            context.check()?;
            let top = f.split_off(f.len() - degree - QUOTIENT_PIECE);
            f.extend(divide(field, &top, &g).ok_or(Error::Internal("a modulus is not prime"))?.1);
            trim(&mut f);
            continue;
        } else if f.len() > degree {
            f = divide(field, &f, &g).ok_or(Error::Internal("a modulus is not prime"))?.1;
        }
        std::mem::swap(&mut f, &mut g);
        if g.len() < f.len() && half_gcd::pays(field, g.len()) {
            [f, g] = half_gcd::halved(field, [f, g], context)?;
        }
    }
    if !g.is_empty() {
        return Ok(vec![field.one()]);
    }
    Ok(monic(field, &f).unwrap_or_default())
}

pub(crate) fn is_squarefree<R: Ring>(field: &R, f: &[R::Elem], context: &Context) -> Result<bool> {
    Ok(gcd(field, f, &derivative(field, f), context)?.len() == 1)
}

/// The inverse of `f` modulo `modulus`, if Euclid's algorithm meets only units and ends at one. Cost: O(n²).
pub(crate) fn invert_modulo<R: Ring>(ring: &R, f: &[R::Elem], modulus: &[R::Elem]) -> Option<Dense<R>> {
    let (mut r0, mut r1) = (modulus.to_vec(), divide(ring, f, modulus)?.1);
    let (mut s0, mut s1) = (Vec::new(), vec![ring.one()]);
    loop {
        let inverse = ring.invert(r1.last()?)?;
        if r1.len() == 1 {
            return Some(scale(ring, &s1, &inverse));
        }
        s0.resize(s0.len().max(s1.len() + r0.len() - r1.len()), R::Elem::default());
        while r0.len() >= r1.len() {
            let (top, shift) = (ring.neg(&ring.mul(&r0[r0.len() - 1], &inverse)), r0.len() - r1.len());
            ring.add_multiple(&mut r0[shift..], &top, &r1);
            ring.add_multiple(&mut s0[shift..], &top, &s1);
            trim(&mut r0);
        }
        trim(&mut s0);
        std::mem::swap(&mut r0, &mut r1);
        std::mem::swap(&mut s0, &mut s1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;
    use crate::modular::Word;

    #[test]
    fn division_by_blocks_undoes_multiplication_across_its_lengths() {
        let (field, mut random) = (crate::modular::Small::new(8_388_593, Context::default().level), Random::new(3));
        for length in [63, 64, 65, 96, 97, 511, 512, 513] {
            for degree in [0, 1, 31, 32, 33, 100, 511, 512, 513] {
                let mut draw = |count| (0..count).map(|_| field.small(random.nonzero(1 << 21))).collect::<Vec<_>>();
                let (quotient, divisor, remainder) = (draw(length), draw(degree + 1), draw(degree));
                let f = add(&field, &multiply(&field, &quotient, &divisor), &remainder);
                assert_eq!(divide(&field, &f, &divisor), Some((quotient, remainder)));
            }
        }
    }

    #[test]
    fn a_gcd_takes_a_long_quotient_whole_or_in_pieces() {
        let (field, mut random) = (Word::new((1 << 60) - 93), Random::new(4));
        let mut draw = |n| (0..n).map(|_| field.encode(random.word())).collect::<Vec<_>>();
        let (common, short) = (draw(4), draw(3));
        for length in [QUOTIENT_PIECE + 2, QUOTIENT_PIECE + 3, 3 * QUOTIENT_PIECE] {
            let [f, g] = [&draw(length), &short].map(|cofactor| multiply(&field, cofactor, &common));
            assert_eq!(gcd(&field, &f, &g, &Context::default()).ok(), monic(&field, &common));
        }
    }

    #[test]
    fn division_gcd_and_inverse_undo_multiplication() {
        let (field, mut random) = (Word::new((1 << 60) - 93), Random::new(2));
        for (m, n) in [(2, 2), (2, 9), (9, 2), (40, 33)] {
            let mut draw = |n| (0..n).map(|_| field.encode(random.word())).collect::<Vec<_>>();
            let (f, g, h) = (draw(m), draw(n), draw(5));
            let (fh, gh) = (multiply(&field, &f, &h), multiply(&field, &g, &h));
            assert_eq!(divide(&field, &fh, &f), Some((h.clone(), vec![])));
            assert_eq!(gcd(&field, &fh, &gh, &Context::default()).ok(), monic(&field, &h));
            let inverse = invert_modulo(&field, &f, &g).unwrap();
            assert_eq!(divide(&field, &multiply(&field, &f, &inverse), &g).unwrap().1, [field.one()]);
            assert_eq!(invert_modulo(&field, &fh, &gh), None);
        }
    }
}
