//! Polynomials in x and y, the variables 0 and 1, seen as polynomials in x over ℤ[y].

use std::borrow::Cow;

use dashu_int::IBig;

use super::{Chain, Poly, extension, univariate};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::Ring;
use crate::sort::Arrange;
use crate::{Rational, integer, limits};

/// The coefficient of the highest power of x, dense in y.
pub(crate) fn lead(f: &Poly) -> Vec<IBig> {
    extension::elements(f).next().map(|(_, row)| row).unwrap_or_default()
}

/// The value at `y` of the coefficient of the highest power of x.
pub(crate) fn lead_at(f: &Poly, y: i64) -> IBig {
    lead(f).iter().rev().fold(IBig::ZERO, |value, c| value * y + c)
}

/// The coefficient of a power of variable `main`, dense in the other.
fn line(f: &Poly, main: usize, power: u32) -> Vec<IBig> {
    let other = 1 - main;
    let mut dense = Vec::new();
    for (exponents, coefficient) in f.terms().filter(|(exponents, _)| exponents[main] == power) {
        if dense.is_empty() {
            dense.resize(exponents[other] as usize + 1, IBig::ZERO);
        }
        dense[exponents[other] as usize] = coefficient.clone();
    }
    dense
}

/// The polynomial whose coefficient of x^i·y^j is `coefficient(i, j)`, up to the degrees given.
pub(crate) fn from_fn(degrees: [usize; 2], mut coefficient: impl FnMut(usize, usize) -> IBig) -> Poly {
    let mut f = Poly::zero(2);
    for i in (0..=degrees[0]).rev() {
        for j in (0..=degrees[1]).rev() {
            f.push(&[i.narrow(), j.narrow()], coefficient(i, j));
        }
    }
    f
}

/// The coefficients of the powers of x in `ring`, each dense in y. Their top entries may be zero.
pub(crate) fn reduce<R: Ring>(ring: &R, f: &Poly) -> Result<Vec<Vec<R::Elem>>> {
    let degrees = f.degrees();
    let cells = (f64::from(degrees[0]) + 1.0) * (f64::from(degrees[1]) + 4.0);
    limits::check_memory(cells * size_of::<R::Elem>() as f64, "a dense image of the polynomial")?;
    let mut rows = vec![Vec::new(); degrees[0] as usize + 1];
    for (exponents, coefficient) in f.terms() {
        let row: &mut Vec<R::Elem> = &mut rows[exponents[0] as usize];
        if row.is_empty() {
            row.resize(exponents[1] as usize + 1, R::Elem::default());
        }
        row[exponents[1] as usize] = ring.reduce(coefficient);
    }
    Ok(rows)
}

/// f(x, `y`), dense in x. Its top entry is zero if the degree drops.
pub(crate) fn fibre(f: &Poly, y: i64, context: &Context) -> Result<Vec<IBig>> {
    let length = f.exponents(0)[0] as usize + 1;
    let bits = if y.unsigned_abs() > 1 { f64::from(f.degrees()[1]) * (y.unsigned_abs() as f64).log2() } else { 0.0 };
    let bytes = length as f64 * size_of::<IBig>() as f64 + length.min(f.len()) as f64 * bits / 8.0;
    limits::check_memory(bytes, "a fibre")?;
    let mut fibre = vec![IBig::ZERO; length];
    let mut terms = f.terms().peekable();
    while let Some((exponents, coefficient)) = terms.next() {
        let value = &mut fibre[exponents[0] as usize];
        match y {
            0 if exponents[1] > 0 => {}
            -1 if exponents[1] % 2 == 1 => *value -= coefficient,
            -1..=1 => *value += coefficient,
            _ => {
                let next = terms.peek().filter(|(next, _)| next[0] == exponents[0]).map(|(next, _)| next[1]);
                *value += coefficient;
                let gap = exponents[1] - next.unwrap_or(0);
                match y.checked_pow(gap) {
                    Some(power) => *value *= power,
                    None => *value *= IBig::from(y).pow(gap as usize),
                }
                if next.is_none() {
                    context.check()?;
                }
            }
        }
    }
    Ok(fibre)
}

/// The primitive fibre at `y`, if it keeps the degree in x.
pub(crate) fn full_fibre(f: &Poly, y: i64, context: &Context) -> Result<Option<Vec<IBig>>> {
    let fibre = fibre(f, y, context)?;
    Ok(fibre.last().is_some_and(|lead| !lead.is_zero()).then(|| univariate::primitive(fibre)))
}

/// Turns a dense f(y) into f(y + `by`).
pub(crate) fn shift_dense(f: &mut [IBig], by: &IBig, context: &Context) -> Result<()> {
    for low in 0..if by.is_zero() { 0 } else { f.len() } {
        context.check()?;
        for j in (low + 1..f.len()).rev() {
            let carry = &f[j] * by;
            f[j - 1] += carry;
        }
    }
    Ok(())
}

/// f(x, y + `by`).
pub(crate) fn shift(f: &Poly, by: impl Into<IBig>, context: &Context) -> Result<Poly> {
    let by = by.into();
    if by.is_zero() {
        return Ok(f.clone());
    }
    let degrees = f.degrees();
    let bits = f.height() as f64 + f64::from(degrees[1]) * (integer::log2(&by) + 1.0);
    let cells = (f64::from(degrees[0]) + 1.0) * (f64::from(degrees[1]) + 1.0);
    limits::check_memory(cells * (bits / 8.0 + 32.0), "a shifted polynomial")?;
    let mut shifted = Poly::zero(2);
    for (power, mut row) in extension::elements(f) {
        shift_dense(&mut row, &by, context)?;
        extension::push(&mut shifted, power, row);
    }
    Ok(shifted)
}

/// f(x, `by`·y), times an integer, for a nonzero `by`.
pub(crate) fn stretch(f: &Poly, by: &Rational, context: &Context) -> Result<Poly> {
    let degree = f.degrees()[1] as usize;
    let above = by.numerator();
    let below = IBig::from(by.denominator().clone());
    let bits = degree as f64 * integer::bits(above).max(integer::bits(&below)) as f64;
    limits::check_memory((f.len() + degree) as f64 * (bits / 8.0 + 32.0), "a fibre at a rational number")?;
    let mut weights = vec![integer::power(&below, degree as u64, context)?];
    for k in 0..degree {
        context.check()?;
        weights.push(&weights[k] / &below * above);
    }
    Ok(f.clone().map_coefficients(|exponents, c| c * &weights[exponents[1] as usize]))
}

/// Exchanges x and y.
pub(crate) fn transpose(f: Poly) -> Poly {
    f.select(&[1, 0])
}

/// Takes the largest factor of the rest that is free of variable `main`. False proves that there is none.
pub(crate) fn take_content(chain: &mut Chain, main: usize, context: &Context) -> Result<bool> {
    let take = |chain: &mut Chain, content| chain.take(vec![(Poly::from_dense(2, 1 - main, content), 1)], context);
    let f = chain.rest();
    let degrees = f.degrees();
    let cells = f64::from(degrees[0]) + f64::from(degrees[1]);
    limits::check_memory(cells * size_of::<IBig>() as f64, "a dense polynomial of this degree")?;
    // For each power of `main`: its terms, and the highest power of the other variable among them.
    let mut lines = vec![(0, 0); degrees[main] as usize + 1];
    for (exponents, _) in f.terms() {
        let (terms, degree) = &mut lines[exponents[main] as usize];
        (*terms, *degree) = (*terms + 1, exponents[1 - main].max(*degree));
    }
    let lowest = f.valuations()[1 - main] as usize;
    let mut content = vec![IBig::ZERO; lowest + 1];
    content[lowest] = IBig::ONE;
    if lines.iter().all(|&(terms, _)| terms != 1) {
        let mut powers: Vec<usize> = (0..lines.len()).filter(|&power| lines[power].0 > 0).collect();
        powers.arrange_by_key(|&power| lines[power].1);
        content = univariate::primitive(line(f, main, powers[0].narrow()));
        for (tried, &power) in powers.iter().enumerate().skip(1) {
            let before = content.len();
            if before == 1 {
                break;
            }
            content = univariate::gcd(&content, &line(chain.rest(), main, power.narrow()), context)?;
            // A gcd that one more coefficient leaves alone is most likely the content.
            if content.len() == before && tried.is_power_of_two() && take(chain, content.clone())? {
                return Ok(true);
            }
        }
    }
    if content.len() == 1 {
        return Ok(false);
    }
    take(chain, content)?.then_some(true).ok_or(Error::Internal("a content does not divide"))
}

/// `f` without its factors in y alone and its integer content.
pub(crate) fn primitive_in_x(f: Poly, context: &Context) -> Result<Poly> {
    let mut chain = Chain::new(Cow::Owned(f.primitive()));
    take_content(&mut chain, 0, context)?;
    Ok(chain.finish().1.into_owned())
}
