//! Balances badly scaled input exactly: if cⁱ divides the coefficient of xⁱ for every i, then f is a polynomial
//! in c·x with narrower coefficients. The same goes for x/c, counting from the highest power down.

use std::borrow::Cow;

use dashu_base::DivRem;
use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::{integer, limits};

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

/// A number whose power `order(term)` divides each coefficient; the largest, unless it has large repeated primes.
pub(crate) fn largest_scale(
    f: &Poly,
    order: impl Fn(&[u32]) -> usize,
    degree: usize,
    context: &Context,
) -> Result<IBig> {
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
