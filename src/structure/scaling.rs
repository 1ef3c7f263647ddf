//! Balances badly scaled input exactly: if cⁱ divides the coefficient of xⁱ for every i, then f is a polynomial
//! in c·x with narrower coefficients. The same goes for x/c, counting from the highest power down.

use std::borrow::Cow;

use dashu_base::DivRem;
use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{cast, integer, limits};

/// Narrower coefficients than this suit every method as they are.
const WIDE_BITS: usize = 32;
/// Primes up to this are tried one by one, since chance alone puts them in a gcd.
const SMALL_PRIMES: u32 = 100;

/// The rescalings that balance a polynomial.
pub(crate) struct Balance(Vec<Scaling>);

struct Scaling {
    variable: usize,
    from_top: bool,
    /// The powers of the scale, up to the degree.
    powers: Vec<IBig>,
}

/// The power of the scale that belongs to a term of a polynomial of this `degree` in the variable.
fn order(exponent: u32, degree: u32, from_top: bool) -> usize {
    (if from_top { degree - exponent } else { exponent }) as usize
}

impl Balance {
    /// The primitive balanced form of `f`, if some variable can be rescaled.
    pub fn of(f: &Poly, context: &Context) -> Result<Option<(Poly, Self)>> {
        let (height, mut balanced, mut scalings) = (f.height(), Cow::Borrowed(f), Vec::new());
        if height < WIDE_BITS {
            return Ok(None);
        }
        for (variable, degree) in
            f.degrees().into_iter().enumerate().filter(|&(_, degree)| (1..=height).contains(&(degree as usize)))
        {
            for from_top in [false, true] {
                let order = |exponents: &[u32]| order(exponents[variable], degree, from_top);
                let scale = largest_scale(&balanced, order, degree as usize, context)?;
                // The table of its powers must fit.
                let bytes = integer::log2(&scale) * f64::from(degree).powi(2) / 16.0;
                if scale.is_one() || bytes > limits::MEMORY as f64 / 4.0 {
                    continue;
                }
                context.explain(|| format!("variable {} is rescaled by {scale}", variable + 1));
                let powers: Vec<IBig> = integer::powers(&scale).take(degree as usize + 1).collect();
                balanced = Cow::Owned(balanced.into_owned().map_coefficients(|e, c| c / &powers[order(e)]).primitive());
                scalings.push(Scaling { variable, from_top, powers });
            }
        }
        Ok((!scalings.is_empty()).then(|| (balanced.into_owned(), Self(scalings))))
    }

    /// Turns a factor of the balanced form into a primitive one of the original.
    pub fn restore(&self, g: Poly) -> Poly {
        let degrees = g.degrees();
        self.0.iter().rev().fold(g, |g, Scaling { variable, from_top, powers }| {
            g.map_coefficients(|e, c| c * &powers[order(e[*variable], degrees[*variable], *from_top)]).primitive()
        })
    }
}

/// Makes a root z of `u` an algebraic integer: first up to lead·z, and then down by the largest scale that keeps it
/// one. It gives the monic polynomial of lead·z/scale, and the scale.
pub(crate) fn integral_root(mut u: Vec<IBig>, context: &Context) -> Result<(Vec<IBig>, IBig)> {
    let degree = u.len() - 1;
    let lead = std::mem::replace(&mut u[degree], IBig::ONE);
    limits::check_memory(cast::product([degree, degree, integer::bits(&lead) - 1]) / 16.0, "a field's polynomial")?;
    u[..degree].iter_mut().rev().zip(integer::powers(&lead)).for_each(|(c, power)| *c *= power);
    let scale = largest_scale(&Poly::from_dense(1, 0, u.clone()), |e| degree - e[0] as usize, degree, context)?;
    u.iter_mut().rev().zip(integer::powers(&scale)).for_each(|(c, power)| *c /= power);
    Ok((u, scale))
}

/// A number whose power `order(term)` divides each coefficient; the largest, unless it has large repeated primes.
fn largest_scale(f: &Poly, order: impl Fn(&[u32]) -> usize, degree: usize, context: &Context) -> Result<IBig> {
    let mut common = integer::content(f.terms().filter(|(exponents, _)| order(exponents) > 0).map(|term| term.1));
    if common.is_one() {
        return Ok(common);
    }
    let mut contents = vec![IBig::ZERO; degree + 1];
    for (exponents, coefficient) in f.terms() {
        context.check()?;
        let content = &mut contents[order(exponents)];
        *content = integer::content([&*content, coefficient]);
    }
    let mut scale = IBig::ONE;
    for base in (2..=SMALL_PRIMES + 1).map(IBig::from) {
        let base = if base > SMALL_PRIMES.into() { root_of(&common) } else { base };
        if base.is_one() || remove(&mut common, &base, context)? == 0 {
            continue;
        }
        let mut times = usize::MAX;
        for (order, content) in contents.iter_mut().enumerate().skip(1).filter(|(_, content)| !content.is_zero()) {
            times = times.min(remove(content, &base, context)? / order);
        }
        scale *= base.pow(times);
    }
    Ok(scale)
}

/// The least number of which the positive `n` is a low power.
fn root_of(n: &IBig) -> IBig {
    let exact = [2, 3, 5].into_iter().map(|k| (n.nth_root(k), k)).find(|(root, k)| root < n && root.pow(*k) == *n);
    exact.map_or_else(|| n.clone(), |(root, _)| root_of(&root))
}

/// Divides a nonzero `n` by `base` as often as it goes, and counts.
fn remove(n: &mut IBig, base: &IBig, context: &Context) -> Result<usize> {
    context.check()?;
    let (quotient, remainder) = (&*n).div_rem(base);
    if !remainder.is_zero() {
        return Ok(0);
    }
    *n = quotient;
    let pairs = remove(n, &(base * base), context)?;
    let odd = (&*n % base).is_zero();
    if odd {
        *n /= base;
    }
    Ok(1 + 2 * pairs + usize::from(odd))
}
