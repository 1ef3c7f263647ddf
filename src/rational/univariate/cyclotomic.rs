//! Recognizes products of distinct cyclotomic polynomials, also after a scaling of x, as in `x^n − 2^n`.
//!
//! Every integer series that starts with 1 is a product of powers of the binomials `1 − x^d`, found one d at a time.
//! Those exponents give the multiplicity of each cyclotomic polynomial. If all are 0 or 1 and the degrees add up, the
//! product agrees with the input beyond its degree, so is equal to it. Cost: O(n log log n) for each binomial.

use dashu_base::DivRem;
use dashu_int::IBig;

use super::positive;
use super::root::exact_root;
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::Result;
use crate::integer::log2;
use crate::limits;
use crate::modular::primes;

/// The product of the cyclotomic polynomials of these distinct `orders`, in a multiple of x by `high`/`low` up to sign.
pub(crate) struct Cyclotomic {
    pub orders: Vec<usize>,
    low: IBig,
    high: IBig,
}

/// Such a product, if the primitive `f` with a nonzero constant term is one.
pub(crate) fn recognise(f: &[IBig], context: &Context) -> Result<Option<Cyclotomic>> {
    let degree = f.len() - 1;
    let Some(low) = exact_root(&f[0], degree, context)? else { return Ok(None) };
    let Some(high) = exact_root(&f[degree], degree, context)? else { return Ok(None) };
    let scaled = !low.is_one() || !high.is_one();
    let mut scale = f[0].clone();
    let mut series = Vec::new();
    for c in f {
        let (quotient, remainder) = c.div_rem(&scale);
        let Some(quotient) = i64::try_from(quotient).ok().filter(|_| remainder.is_zero()) else { return Ok(None) };
        series.push(quotient);
        if scaled {
            context.check()?;
            scale = if series.len() < f.len() { scale / &low * &high } else { scale };
        }
    }
    Ok(orders(series, context)?.map(|orders| Cyclotomic { orders, low, high }))
}

/// The factors of a primitive `f` with a nonzero constant term, if it is such a product.
pub(super) fn factors(f: &[IBig], context: &Context) -> Result<Option<Vec<Vec<IBig>>>> {
    let Some(Cyclotomic { orders, low, high }) = recognise(f, context)? else { return Ok(None) };
    let scaled = !low.is_one() || !high.is_one();
    let mut factors = Vec::new();
    for order in orders {
        let Some(plain) = polynomial(order, context)? else { return Ok(None) };
        if scaled {
            let bits = log2(&low) + log2(&high);
            limits::check_memory((plain.len() as f64).powi(2) * bits / 16.0, "a factor")?;
        }
        let (mut factor, mut scale) = (Vec::with_capacity(plain.len()), low.pow(plain.len() - 1));
        for c in plain {
            factor.push(&scale * c);
            if scaled {
                context.check()?;
                scale = scale * &high / &low;
            }
        }
        factors.push(positive(factor));
    }
    Ok(Some(factors))
}

/// The orders of the cyclotomic factors of a polynomial with the constant term one, if it has no others.
fn orders(mut series: Vec<i64>, context: &Context) -> Result<Option<Vec<usize>>> {
    let degree = series.len() - 1;
    if series.iter().zip(series.iter().rev()).any(|(a, b)| a.unsigned_abs() != b.unsigned_abs()) {
        return Ok(None);
    }
    let largest = largest_order(degree);
    limits::check_memory(8.0 * largest as f64, "the search for cyclotomic factors")?;
    series.resize(largest + 1, 0);
    let mut exponents = Vec::new();
    for step in 1..=largest {
        let excess = series[step];
        if excess.unsigned_abs() > (largest / step) as u64 {
            return Ok(None);
        }
        for _ in 0..excess.abs() {
            context.check()?;
            if apply_binomial(&mut series, step, excess > 0).is_none() {
                return Ok(None);
            }
        }
        exponents.extend((excess != 0).then_some((step, -excess)));
    }
    let mut multiplicities = series;
    multiplicities.fill(0);
    for (step, exponent) in exponents {
        for low in (1..=step.isqrt()).filter(|low| step % low == 0) {
            multiplicities[low] += exponent;
            multiplicities[step / low] += if low * low == step { 0 } else { exponent };
        }
    }
    let orders: Vec<usize> = (1..=largest).filter(|&order| multiplicities[order] != 0).collect();
    let simple = orders.iter().all(|&order| multiplicities[order] == 1);
    Ok((simple && orders.iter().map(|&order| totient(order)).sum::<usize>() == degree).then_some(orders))
}

/// A bound on the orders whose cyclotomic polynomials have at most this degree.
fn largest_order(degree: usize) -> usize {
    let degree = degree as u64;
    let mut product = 1;
    let mut reduced = 1;
    for prime in (2..).filter(|&n| primes::is_prime(n)) {
        if reduced * (prime - 1) > degree {
            break;
        }
        (product, reduced) = (product * prime, reduced * (prime - 1));
    }
    (degree * product / reduced).narrow()
}

pub(crate) fn totient(n: usize) -> usize {
    primes::divisors(n).into_iter().fold(n, |count, prime| count / prime * (prime - 1))
}

/// Multiplies or divides a series by `1 − x^step`, unless a coefficient overflows.
fn apply_binomial(series: &mut [i64], step: usize, multiply: bool) -> Option<()> {
    if multiply {
        for k in (step..series.len()).rev() {
            series[k] = series[k].checked_sub(series[k - step])?;
        }
    } else {
        for k in step..series.len() {
            series[k] = series[k].checked_add(series[k - step])?;
        }
    }
    Some(())
}

/// The cyclotomic polynomial of this order, up to sign, unless a coefficient overflows on the way.
pub(crate) fn polynomial(order: usize, context: &Context) -> Result<Option<Vec<i64>>> {
    let mut binomials = vec![(order, true)];
    for prime in primes::divisors(order) {
        binomials.extend(binomials.clone().into_iter().map(|(step, multiply)| (step / prime, !multiply)));
    }
    let mut series = vec![0; totient(order) + 1];
    series[0] = 1;
    for (step, multiply) in binomials {
        context.check()?;
        if apply_binomial(&mut series, step, multiply).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(series))
}
