//! Factors and roots in one variable, in the prime field itself.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::working::{Job, in_prime_field};
use super::{Powers, Prime, binary};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::dense::{self, Dense};
use crate::modular::{Finite, Ring, factor};
use crate::poly::{Poly, multiplicities};
use crate::proof::{Evidence, Factors, Irreducible};
use crate::{Product, limits};

/// A product of dense polynomials takes up to this many times their room.
const ROOM: f64 = 128.0;

/// Polynomials, each with its multiplicity.
pub(super) type Classes<R> = Vec<(Dense<R>, u64)>;

/// Yun's method on a monic `f` of positive degree: for each nonzero multiplicity modulo the characteristic, the product of the factors that
/// have it; and the quotient of `f` by those powers, whose derivative is zero.
pub(super) fn classes<R: Finite>(field: &R, f: &[R::Elem], context: &Context) -> Result<(Classes<R>, Dense<R>)> {
    let classes = multiplicities::yun(field, f.to_vec(), context)?.unwrap_or_else(|| vec![(f.to_vec(), 1)]);
    if classes.iter().map(|(class, times)| times * (class.len() as u64 - 1)).sum::<u64>() + 1 == f.len() as u64 {
        return Ok((classes, vec![field.one()]));
    }
    let mut rest = f.to_vec();
    for (class, times) in &classes {
        context.check()?;
        rest = dense::quotient(field, &rest, &dense::power(field, class, *times), &field.one());
    }
    Ok((classes, rest))
}

/// The irreducible factors of a monic polynomial, or only the linear ones.
struct Split<'a> {
    f: &'a Poly,
    only_linear: bool,
    context: &'a Context,
}

impl Job for Split<'_> {
    type Output = Powers;

    const IS_SMALL: bool = true;

    fn run<R: Finite>(self, field: &R) -> Result<Powers> {
        let Self { f, only_linear, context } = self;
        limits::check_memory(ROOM * size_of::<R::Elem>() as f64 * f.total_degree() as f64, "a dense polynomial")?;
        let (mut rest, mut scale, mut found) = (dense::reduce(field, &f.to_dense(0)?), 1, Vec::new());
        loop {
            let (parts, power) = classes(field, &rest, context)?;
            for (part, multiplicity) in parts {
                let linear = |root: &R::Elem| vec![field.neg(root), field.one()];
                let factors = match only_linear {
                    true => factor::roots(field, &part, context)?.iter().map(linear).collect(),
                    false => factor::factor(field, &part, context)?,
                };
                let written =
                    |g: &Dense<R>| Poly::from_dense(1, 0, g.iter().filter_map(|c| field.integer(c)).collect());
                found.extend(factors.iter().map(|g| (written(g), multiplicity * scale)));
            }
            if power.len() == 1 {
                return Ok(found);
            }
            let p = usize::try_from(field.order()).map_err(|_| Error::Internal("a derivative is zero"))?;
            (rest, scale) = (power.into_iter().step_by(p).collect(), scale * p as u64);
        }
    }
}

/// A factor whose degree the gcds with x^(p^d) − x have shown.
struct Proved(Poly);

impl Evidence<Prime> for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// The factors of a monic `f` of positive degree.
pub(super) fn factors(prime: &Prime, f: &Poly, context: &Context) -> Result<Factors<Prime>> {
    let proved = split(prime, f, false, context)?.into_iter().map(|(g, power)| (Irreducible::new(Proved(g)), power));
    Factors::checked(prime, f, proved.collect(), context)
}

/// The irreducible factors of a monic `f`, or only the linear ones. One may be there more than once.
fn split(prime: &Prime, f: &Poly, only_linear: bool, context: &Context) -> Result<Powers> {
    if prime.small != Some(2) {
        return in_prime_field(prime, Split { f, only_linear, context }, context);
    }
    limits::check_memory(f.total_degree() as f64, "a dense polynomial")?;
    let (mut bits, mut found) = (vec![0; f.exponents(0)[0] as usize / 8 + 1], Vec::new());
    f.terms().for_each(|(e, _)| bits[e[0] as usize / 8] |= 1 << (e[0] % 8));
    for (part, multiplicity) in binary::squarefree(bits, context)? {
        let values = [part[0], part.iter().fold(0, |sum, byte| sum ^ byte).count_ones().narrow()];
        let linear = values.into_iter().zip([vec![2], vec![3]]).filter(|(value, _)| value % 2 == 0);
        let factors = if only_linear { linear.map(|pair| pair.1).collect() } else { binary::factor(part, context)? };
        for g in factors {
            let mut written = Poly::zero(1);
            let exponents = (0..binary::length(&g)).rev().filter(|&k| binary::coefficient(&g, k));
            exponents.for_each(|k| written.push(&[k.narrow()], IBig::ONE));
            found.push((written, multiplicity));
        }
    }
    Ok(found)
}

/// The roots from 0 to p − 1 of a polynomial in one variable, in order, each with its multiplicity.
pub(crate) fn roots(prime: &Prime, input: &Product, context: &Context) -> Result<Vec<(IBig, u64)>> {
    let pieces: Powers = input.pieces.iter().map(|(f, power)| (prime.monic(f).1, *power)).collect();
    if prime.residue(&input.constant)?.is_zero() || pieces.iter().any(|(f, _)| f.is_zero()) {
        return Err(Error::input("the polynomial is zero modulo the prime, so every number is a root"));
    }
    let degrees: Vec<Vec<u32>> = pieces.iter().map(|(f, _)| f.degrees()).collect();
    let used: Vec<usize> = (0..input.variables.len()).filter(|&i| degrees.iter().any(|own| own[i] > 0)).collect();
    if used.len() > 1 {
        return Err(Error::input("roots are found for a polynomial in one variable"));
    }
    let mut roots = BTreeMap::<IBig, u64>::new();
    for (f, power) in pieces.into_iter().filter(|(f, _)| !f.is_constant()) {
        let mut f = f.select(&used);
        let lowest = f.valuations();
        f.lower(&lowest);
        let linear = if f.is_constant() { Vec::new() } else { split(prime, &f, true, context)? };
        let nonzero = linear.iter().map(|(g, times)| (prime.ring.neg(&g.coefficients()[1]), *times));
        for (root, times) in nonzero.chain((lowest[0] > 0).then(|| (IBig::ZERO, lowest[0].into()))) {
            let sum = roots.entry(root).or_default();
            *sum = times.checked_mul(power).and_then(|times| sum.checked_add(times)).ok_or_else(limits::too_often)?;
        }
    }
    Ok(roots.into_iter().collect())
}
