//! The exact check: the product of the conjugates of a factor is the rational factor.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::denominator;
use super::tidy::{self, Conjugates, Root};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::modular::{Ring, Word, dense, primes};
use crate::poly::extension;
use crate::poly::{Poly, bivariate};

/// A bivariate norm is checked on a grid unless that has this many points for each of its terms.
const GRID_POINTS_PER_TERM: f64 = 64.0;
/// The highest degree in x for a grid, whose table of powers then takes 32 MiB.
const GRID_WIDTH: f64 = 2048.0;

/// Whether the conjugates of `root` are exactly the roots of `u`.
pub(super) fn is_root(root: &Root, u: &[IBig], context: &Context) -> Result<bool> {
    let mut composed = tidy::compose_linear(u, &root.offset, &root.denominator, context)?;
    composed.iter_mut().zip(integer::powers(&root.scale)).for_each(|(c, power)| *c *= power);
    Ok(crate::poly::univariate::primitive(composed) == root.field)
}

/// Whether the norm of `g` over its leading coefficient is `f` over its own.
pub(super) fn is_monic_multiple(g: &Conjugates, f: &Poly, context: &Context) -> Result<bool> {
    let (degree, arity) = (g.field.len() as u64 - 1, f.arity());
    let total = |exponents: &[u32]| exponents[..arity].iter().map(|&e| u64::from(e)).sum::<u64>();
    let degrees = f.degrees();
    if g.numerator.degrees().iter().zip(&degrees).any(|(&ours, &theirs)| u64::from(ours) * degree != u64::from(theirs))
        || g.numerator.terms().map(|(exponents, _)| total(exponents) * degree).max() != Some(f.total_degree())
    {
        return Ok(false);
    }
    let g = &narrowed(g, context)?;
    // The claim is that `below` times the norm of the numerator is `above` times f.
    let mut lead = Poly::zero(1);
    extension::elements(&g.numerator).take(1).for_each(|(_, element)| extension::push(&mut lead, &[], element));
    let above = match lead.is_constant() {
        true => integer::power(&lead.coefficients()[0], degree, context)?,
        false => norm(&Conjugates { field: g.field.clone(), numerator: lead }, context)?.coefficients()[0].clone(),
    };
    if above.is_zero() {
        return Ok(false);
    }
    let mut ratio = [above, f.coefficients()[0].clone()];
    integer::remove_content(&mut ratio, 0);
    let [above, below] = ratio;
    let (across, up) = (f64::from(degrees[0]), f64::from(degrees[arity - 1]));
    if arity == 2 && across * up <= GRID_POINTS_PER_TERM * f.len() as f64 && across <= GRID_WIDTH {
        return agrees_on_a_grid(g, f, [&above, &below], context);
    }
    Ok(norm(g, context)?.scaled(&below) == f.clone().scaled(&above))
}

/// A nonzero multiple of `g` by a number of its field, with coefficients as narrow as can be had cheaply. The integer
/// that leads `g` is often a norm, and so as many times too wide as there are conjugates.
fn narrowed(g: &Conjugates, context: &Context) -> Result<Conjugates> {
    let (exponents, elements): (Vec<_>, Vec<_>) = extension::elements(&g.numerator).unzip();
    let cleared = denominator::clear(&g.field, &elements, &g.numerator.coefficients()[0], context)?;
    let mut numerator = Poly::zero(g.numerator.arity());
    for (exponents, element) in exponents.into_iter().zip(cleared.map_or(elements, |cleared| cleared.1)) {
        extension::push(&mut numerator, exponents, element);
    }
    Ok(Conjugates { field: g.field.clone(), numerator })
}

/// The norm by Newton's identities, in Faddeev and Le Verrier's form: one product with g for each conjugate.
fn norm(g: &Conjugates, context: &Context) -> Result<Poly> {
    let (degree, arity) = (g.field.len() - 1, g.numerator.arity() - 1);
    // The traces of the powers of a, by the same identities.
    let mut traces = vec![IBig::from(degree)];
    for k in 1..degree {
        let known: IBig = (1..k).map(|i| &g.field[degree - i] * &traces[k - i]).sum();
        traces.push(-(known + &g.field[degree - k] * k));
    }
    let mut power = g.numerator.clone();
    for k in 1.. {
        let (mut reduced, mut symmetric) = (Poly::zero(arity + 1), Poly::zero(arity + 1));
        for (exponents, element) in extension::elements(&power) {
            context.check()?;
            let mut element = extension::reduce(&g.field, element);
            let coefficient = element.iter().zip(&traces).map(|(c, trace)| c * trace).sum::<IBig>() / k;
            element[0] -= &coefficient;
            extension::push(&mut reduced, exponents, element.into_iter().map(|c| -c).collect());
            extension::push(&mut symmetric, exponents, vec![coefficient]);
        }
        if k == degree {
            power = symmetric;
            break;
        }
        power = reduced.multiply(&g.numerator, context)?;
    }
    Ok(power.select(&(0..arity).collect::<Vec<_>>()))
}

/// Checks `below`·norm = `above`·f at the integer points that the degrees allow, which determine such a polynomial,
/// modulo primes whose product passes a bound on both sides.
fn agrees_on_a_grid(g: &Conjugates, f: &Poly, [above, below]: [&IBig; 2], context: &Context) -> Result<bool> {
    let (degree, degrees, total) = (g.field.len() - 1, f.degrees(), f.total_degree().narrow::<usize>());
    let sum_bits =
        |numbers: &[IBig]| numbers.iter().map(|c| IBig::from(c.unsigned_abs())).sum::<IBig>().unsigned_abs().bit_len();
    // A resultant is at most the product of powers of the sums of the absolute coefficients.
    let norm_bits =
        degree as u64 * sum_bits(g.numerator.coefficients()) as u64 + (degree as u64 - 1) * sum_bits(&g.field) as u64;
    let bits = (norm_bits + integer::bits(below) as u64).max((f.height() + integer::bits(above)) as u64) + 1;
    let primes: Vec<Word> = primes::fields().take((bits / u64::from(Word::BITS - 1) + 1).narrow()).collect();
    let work = 4.0 * primes.len() as f64 * f.len() as f64 * (degree as f64).powi(2);
    let verdicts = context.map(primes, work, |prime| {
        let (field, rows) = (dense::reduce(&prime, &g.field), bivariate::reduce(&prime, f)?);
        let (above, below) = (prime.reduce(above), prime.reduce(below));
        let powers = |at: usize, count: u32| prime.powers(&prime.encode(at as u64), count as usize + 1);
        let across: Vec<Vec<u64>> = (0..=degrees[0] as usize).map(|x| powers(x, degrees[0])).collect();
        let terms: Vec<(&[u32], u64)> =
            g.numerator.terms().map(|(exponents, c)| (exponents, prime.reduce(c))).collect();
        let (mut first, mut second) = (Vec::new(), Vec::new());
        for y in 0..=degrees[1] as usize {
            context.check()?;
            let up = powers(y, degrees[1]);
            let fibre: Vec<u64> = rows.iter().map(|row| prime.mul(&prime.dot(row, &up), &above)).collect();
            let mut parts = vec![vec![0; degrees[0] as usize / degree + 1]; degree];
            for (exponents, c) in &terms {
                let sum = &mut parts[exponents[2] as usize][exponents[0] as usize];
                *sum = prime.add(sum, &prime.mul(c, &up[exponents[1] as usize]));
            }
            for powers in across.iter().take(total - y + 1) {
                first.clone_from(&field);
                second.clear();
                second.extend(parts.iter().map(|part| prime.dot(part, powers)));
                let [numerator, denominator] = resultant(&prime, &mut first, &mut second);
                if prime.mul(&numerator, &below) != prime.mul(&prime.dot(&fibre, powers), &denominator) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    })?;
    Ok(verdicts.into_iter().all(|agrees| agrees))
}

/// The resultant of a monic `f` and `g`, as a fraction, by Euclid's algorithm without division. It spoils both.
fn resultant<'a>(prime: &Word, mut f: &'a mut Vec<u64>, mut g: &'a mut Vec<u64>) -> [u64; 2] {
    // Throughout, the answer is numerator/denominator times the product of g over the roots of f.
    let (mut numerator, mut denominator) = (prime.one(), prime.one());
    dense::trim(g);
    while let Some(&lead) = g.last() {
        let (m, n) = (f.len() - 1, g.len() - 1);
        numerator = prime.mul(&numerator, &prime.pow(&lead, m as u64));
        if n == 0 {
            return [numerator, denominator];
        }
        let mut scale = if m % 2 == 1 { prime.neg(&f[m]) } else { f[m] };
        while f.len() > n {
            let (top, shift) = (prime.neg(&f.pop().unwrap_or(0)), f.len() - n);
            f[..shift].iter_mut().for_each(|c| *c = prime.mul(c, &lead));
            f[shift..].iter_mut().zip(g.iter()).for_each(|(c, other)| *c = prime.dot(&[*c, *other], &[lead, top]));
            scale = prime.mul(&scale, &lead);
        }
        denominator = prime.mul(&denominator, &prime.pow(&scale, n as u64));
        dense::trim(f);
        std::mem::swap(&mut f, &mut g);
    }
    [0, denominator]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Reader;

    #[test]
    fn both_checks_accept_the_norm_and_nothing_else() {
        let read = |text: &str, names: &[&str]| {
            Reader::new().variables(names.to_vec()).read(text).unwrap().product.expand().unwrap().numerator
        };
        let field = [-2, 0, 0, 1].map(IBig::from).to_vec();
        let g = Conjugates { field, numerator: read("3*x + a*y + a^2*(y - 1)", &["x", "y", "a"]) };
        let text = "27*x^3 + 2*y^3 + 4*(y - 1)^3 - 18*x*y*(y - 1)";
        let (context, f) = (Context::default(), read(text, &["x", "y"]));
        assert_eq!(norm(&g, &context).as_ref(), Ok(&f));
        assert_eq!(is_monic_multiple(&g, &f, &context), Ok(true));
        for change in ["1", "x*y", "y*(y - 1)*(y - 2)", "1152921504606846883*x"] {
            assert_eq!(is_monic_multiple(&g, &read(&format!("{text} + {change}"), &["x", "y"]), &context), Ok(false));
        }
    }
}
