//! Complete factorization in one variable over the integers.
//!
//! Structure is used first: powers of x, polynomials in `x^k`, low degree, rational roots, cyclotomic products,
//! trinomials and Eisenstein's criterion. The rest is factored modulo a prime, lifted and recombined. Every factor divides the
//! input exactly and is proved irreducible; `docs/univariate.md` gives the arguments.

pub(crate) mod cyclotomic;
mod guess;
mod inflate;
mod linear;
mod local;
mod recombine;
mod root;
#[cfg(test)]
mod tests;
mod trinomial;
mod wide;

use dashu_base::{SquareRootRem, UnsignedAbs};
use dashu_int::IBig;

pub(crate) use self::root::exact_root;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer::{self, remainder};
use crate::journal::{self, Event, Route, Tool};
use crate::poly::Poly;
use crate::poly::multiplicities::squarefree;
use crate::poly::univariate::{divide_by_powers, gcd_and_cofactors, primitive};
use crate::proof::{Divided, Evidence, Factors, Irreducible, Rationals};
use crate::sort::Arrange;
use crate::structure;

/// Eisenstein's criterion is tried at the primes whose product fits in a word.
pub(crate) const EISENSTEIN_PRIMES: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// From this degree on, the two gcds that look for symmetric factors cost next to nothing.
const SYMMETRY_DEGREE: usize = 128;

/// Up to this degree the sieve, which also proves a polynomial squarefree, costs little more than a gcd.
const SIEVE_FIRST_DEGREE: usize = 8;

/// A list of factors starts with room for this many.
const USUAL_FACTORS: usize = 16;

/// Polynomials with their multiplicities.
type Powers = Vec<(Vec<IBig>, u64)>;

/// A polynomial that [`factor`] has given, and so has proved irreducible.
struct Proved(Poly);

impl Evidence for Proved {
    fn into_poly(self) -> Poly {
        self.0
    }
}

/// What [`factor`] has given for a polynomial in the variable `index`. Every split on the way was an exact division.
struct Found {
    arity: usize,
    index: usize,
    factors: Powers,
}

impl Divided for Found {
    fn into_powers(self) -> Vec<(Irreducible, u64)> {
        // There is room for the variable itself.
        let mut powers = Vec::with_capacity(self.factors.len() + 1);
        let proved = |(g, power)| (Proved(Poly::from_dense(self.arity, self.index, g)).into(), power);
        powers.extend(self.factors.into_iter().map(proved));
        powers
    }
}

/// The factors of a polynomial in which only the variable `index` occurs, and which it does not divide.
pub(super) fn factor_poly(f: &Poly, index: usize, context: &Context) -> Result<Factors> {
    if let Some(factors) = structure::unfold_line(&Rationals, f, index, context)? {
        return Ok(factors);
    }
    let factors = factor_with(f.to_dense(index)?, false, context)?;
    context.explain(|| {
        let degrees: Vec<usize> = factors.iter().map(|(g, _)| g.len() - 1).collect();
        format!("a polynomial of degree {} in one variable has factors of degrees {degrees:?}", f.exponents(0)[index])
    });
    Ok(Factors::by_divisions(Found { arity: f.arity(), index, factors }))
}

/// The irreducible factors of a nonzero polynomial and their multiplicities, without the constant.
///
/// They are primitive, with positive leading coefficients, in order of degree and then of coefficients.
pub(crate) fn factor(f: &[IBig], context: &Context) -> Result<Powers> {
    factor_with(f.to_vec(), false, context)
}

/// The irreducible factors of a primitive squarefree polynomial, in the form and order of [`factor`].
pub(crate) fn split(f: &[IBig], context: &Context) -> Result<Vec<Vec<IBig>>> {
    Ok(factor_with(f.to_vec(), true, context)?.into_iter().map(|(factor, _)| factor).collect())
}

fn factor_with(mut f: Vec<IBig>, is_squarefree: bool, context: &Context) -> Result<Powers> {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    f.drain(..zeros);
    let mut factors = Vec::new();
    if f.len() > 1 {
        let step = inflate::common_step(&f);
        let deflated = if step == 1 { f } else { f.into_iter().step_by(step).collect() };
        factors = inflated_factors(primitive(deflated), step, is_squarefree, context)?;
    }
    if zeros > 0 {
        factors.push((vec![IBig::ZERO, IBig::ONE], zeros as u64));
    }
    factors.arrange_by(|(f, _), (g, _)| f.len().cmp(&g.len()).then_with(|| f.iter().rev().cmp(g.iter().rev())));
    Ok(factors)
}

/// The factors of `f(x^step)`, for a primitive `f` with a positive leading coefficient and a nonzero constant term.
fn inflated_factors(mut f: Vec<IBig>, step: usize, is_squarefree: bool, context: &Context) -> Result<Powers> {
    let mut factors = Vec::with_capacity(f.len().min(USUAL_FACTORS));
    let mut add = |core: Vec<IBig>, multiplicity: u64| {
        if step == 1 {
            factors.push((core, multiplicity));
        } else {
            factors.extend(inflate::factors(core, step, context)?.into_iter().map(|factor| (factor, multiplicity)));
        }
        Ok(())
    };
    for (factor, multiplicity) in take_linear(&mut f, step, context)? {
        add(factor, multiplicity)?;
    }
    let sieved = if f.len() <= SIEVE_FIRST_DEGREE + 1 { local::sieve(&f, context) } else { None };
    let parts = match f.len() {
        1 => Vec::new(),
        _ if is_squarefree || sieved.is_some() => vec![(f, 1)],
        _ => squarefree(f, context)?,
    };
    context.record(&|| Event::Squarefree {
        stride: step,
        parts: journal::powers(&mut parts.iter().map(|(part, power)| (&part[..], *power))),
    });
    for (part, multiplicity) in parts {
        let cores = irreducibles(part, sieved, context)?;
        record_pieces(&cores, step, context);
        cores.into_iter().try_for_each(|core| add(core, multiplicity))?;
    }
    Ok(factors)
}

/// Takes the linear factors that are quick to find out of `f`, which is a polynomial in x to the `stride`.
fn take_linear(f: &mut Vec<IBig>, stride: usize, context: &Context) -> Result<Powers> {
    let suits = (3..=linear::HIGHEST_DEGREE).contains(&(f.len() - 1));
    let found = if suits { linear::take(f, context)? } else { Vec::new() };
    if !found.is_empty() {
        let pieces = found.iter().map(|(g, power)| (&g[..], *power)).chain((f.len() > 1).then_some((&f[..], 1)));
        context.used(Tool::RationalRoots);
        context.record(&|| Event::Route(Route::RationalRoots));
        context.record(&|| Event::Pieces { stride, pieces: journal::powers(&mut pieces.clone()) });
    }
    Ok(found)
}

/// Tells the journal the `pieces` of a polynomial in x to the `stride`.
fn record_pieces(pieces: &[Vec<IBig>], stride: usize, context: &Context) {
    context
        .record(&|| Event::Pieces { stride, pieces: journal::powers(&mut pieces.iter().map(|piece| (&piece[..], 1))) });
}

/// The factors of a primitive squarefree polynomial with a positive leading coefficient and a nonzero constant term.
/// `sieved` is what [`local::sieve`] has said of it, if that is known.
fn irreducibles(f: Vec<IBig>, sieved: Option<u32>, context: &Context) -> Result<Vec<Vec<IBig>>> {
    if f.len() == 2 || sieved == Some(0) {
        return Ok(vec![f]);
    }
    context.check()?;
    if f.len() == 3 {
        context.record(&|| Event::Route(Route::QuadraticFormula));
        let Some(factors) = quadratic(&f) else { return Ok(vec![f]) };
        return checked(&f, factors.into(), context);
    }
    if is_eisenstein(&f[..f.len() - 1], &f[0]) || is_eisenstein(&f[1..], &f[f.len() - 1]) {
        return Ok(vec![f]);
    }
    if let Some(factors) = cyclotomic::factors(&f, context)? {
        context.used(Tool::RootsOfUnity);
        context.record(&|| Event::Route(Route::Cyclotomic));
        return checked(&f, factors, context);
    }
    if let Some(factors) = trinomial::factors(&f, context)? {
        context.used(Tool::RootsOfUnity);
        context.record(&|| Event::Route(Route::Trinomial));
        return Ok(factors);
    }
    if let Some([symmetric, rest]) = symmetric_part(&f, context)? {
        let factors = [split(&symmetric, context)?, split(&rest, context)?].concat();
        context.record(&|| Event::Route(Route::Symmetry));
        return Ok(factors);
    }
    recombine::factors(f, sieved, context)
}

/// Whether a quick test proves `f` irreducible but for a constant. It does so for most short ones that are.
fn is_plainly_irreducible(f: &[IBig], context: &Context) -> bool {
    f.len() == 3 && quadratic(f).is_none() || local::sieve(f, context) == Some(0)
}

/// A proper factor whose roots come in pairs α, 1/α or α, −α, and its cofactor. It may be cyclotomic, or deflate.
fn symmetric_part(f: &[IBig], context: &Context) -> Result<Option<[Vec<IBig>; 2]>> {
    if f.len() <= SYMMETRY_DEGREE {
        return Ok(None);
    }
    let mirrored = f.iter().enumerate().map(|(exponent, c)| if exponent % 2 == 0 { c.clone() } else { -c }).collect();
    for image in [f.iter().rev().cloned().collect::<Vec<_>>(), mirrored] {
        if image == f {
            continue;
        }
        let (common, [rest, _]) = gcd_and_cofactors(f, &image, context)?;
        if common.len() > 1 && rest.len() > 1 {
            return Ok(Some([common, rest]));
        }
    }
    Ok(None)
}

/// The two factors, if it has them.
fn quadratic(f: &[IBig]) -> Option<[Vec<IBig>; 2]> {
    let discriminant = &f[1] * &f[1] - ((&f[0] * &f[2]) << 2);
    if integer::is_negative(&discriminant) {
        return None;
    }
    let (root, remainder) = discriminant.unsigned_abs().sqrt_rem();
    remainder.is_zero().then(|| [&f[1] + &root, &f[1] - &root].map(|constant| primitive(vec![constant, &f[2] << 1])))
}

/// The `factors` that a formula has given, once exact division has shown that they multiply to `f` but for a constant.
fn checked(f: &[IBig], factors: Vec<Vec<IBig>>, context: &Context) -> Result<Vec<Vec<IBig>>> {
    let powers: Vec<_> = factors.iter().map(|factor| (&factor[..], 1)).collect();
    let holds = powers == [(f, 1)] || divide_by_powers(f, &powers, context)?.is_some_and(|rest| rest.len() == 1);
    holds.then_some(factors).ok_or(Error::Internal("the factors do not multiply back"))
}

/// Whether a small prime divides all of `coefficients`, and `end` only once.
fn is_eisenstein(coefficients: &[IBig], end: &IBig) -> bool {
    let mut common: u64 = EISENSTEIN_PRIMES.iter().product();
    let shared = coefficients.iter().all(|c| {
        common = integer::gcd(common, remainder(c, common));
        common > 1
    });
    shared && EISENSTEIN_PRIMES.iter().any(|&prime| common.is_multiple_of(prime) && remainder(end, prime * prime) != 0)
}

/// `f` or `−f`, whichever has a positive leading coefficient.
fn positive(f: Vec<IBig>) -> Vec<IBig> {
    if f.last().is_some_and(integer::is_negative) { f.into_iter().map(|c| -c).collect() } else { f }
}
