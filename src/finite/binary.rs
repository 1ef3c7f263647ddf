//! Factors in one variable modulo 2, with eight coefficients to a byte.
//!
//! Squaring only spreads the bits, so the powers x^(2^i) come one by one. Products and remainders add whole rows from
//! a table of the 256 multiples by a byte. Cost: O(n) products of O(n²/64) byte operations, in vectors.

use dashu_int::IBig;

use super::Powers;
use super::euclid::{Coefficients, Division};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::limits;
use crate::poly::Poly;

/// From the constant up, with no zero byte at the top.
type Bits = Vec<u8>;

/// So many degrees are tried with one gcd.
const INTERVAL: usize = 32;

/// The irreducible factors of `f`, whose coefficients are all 1. One may be there more than once.
pub(super) fn factors(f: &Poly, context: &Context) -> Result<Powers> {
    limits::check_memory(f.total_degree() as f64, "a dense polynomial")?;
    let mut bits = vec![0; f.exponents(0)[0] as usize / 8 + 1];
    f.terms().for_each(|(e, _)| bits[e[0] as usize / 8] |= 1 << (e[0] % 8));
    let mut found = Vec::new();
    for (part, multiplicity) in squarefree(bits, context)? {
        found.extend(by_degree(part, context)?.iter().map(|g| (unpacked(g), multiplicity)));
    }
    Ok(found)
}

/// A [`Division`] modulo 2.
pub(super) fn divide_all(Division { inputs, divisor, context }: Division) -> Result<Vec<Coefficients>> {
    let byte = |eight: &[IBig]| eight.iter().rev().fold(0, |byte, c| byte << 1 | u8::from(c.is_one()));
    let pack = |f: &[IBig]| -> Bits { f.chunks(8).map(byte).collect() };
    let unpack = |f: &[u8]| (0..length(f)).map(|k| u8::from(coefficient(f, k)).into()).collect();
    let common = match divisor {
        Some(divisor) => pack(divisor),
        None => inputs.iter().try_fold(Bits::new(), |common, f| gcd(pack(f), common, context))?,
    };
    if length(&common) == 1 {
        return Ok(Vec::new());
    }
    let mut parts = vec![unpack(&common)];
    for f in inputs {
        let (quotient, remainder) = divide(pack(f), &common, context)?;
        if !remainder.is_empty() {
            return Ok(Vec::new());
        }
        parts.push(unpack(&quotient));
    }
    Ok(parts)
}

fn unpacked(f: &[u8]) -> Poly {
    let mut poly = Poly::zero(1);
    (0..length(f)).rev().filter(|&k| coefficient(f, k)).for_each(|k| poly.push(&[k.narrow()], IBig::ONE));
    poly
}

/// One more than the degree.
fn length(f: &[u8]) -> usize {
    f.last().map_or(0, |top| 8 * f.len() - top.leading_zeros() as usize)
}

fn coefficient(f: &[u8], k: usize) -> bool {
    f[k / 8] >> (k % 8) & 1 == 1
}

fn trimmed(mut f: Bits) -> Bits {
    f.truncate(f.iter().rposition(|&byte| byte != 0).map_or(0, |top| top + 1));
    f
}

#[inline]
fn add(target: &mut [u8], source: &[u8]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}

/// Adds `source`·x^`shift`, which must fit.
fn add_shifted(target: &mut [u8], source: &[u8], shift: usize) {
    let target = &mut target[shift / 8..];
    let bits = shift % 8;
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source << bits);
    if bits > 0 {
        target[1..].iter_mut().zip(source).for_each(|(target, source)| *target ^= source >> (8 - bits));
    }
}

fn divide(mut f: Bits, g: &[u8], context: &Context) -> Result<(Bits, Bits)> {
    let mut quotient = vec![0; (f.len() + 1).saturating_sub(g.len())];
    while let Some(shift) = length(&f).checked_sub(length(g)) {
        if f.len().is_multiple_of(64) {
            context.check()?;
        }
        quotient[shift / 8] |= 1 << (shift % 8);
        add_shifted(&mut f, g, shift);
        f = trimmed(f);
    }
    Ok((trimmed(quotient), f))
}

fn gcd(mut f: Bits, mut g: Bits, context: &Context) -> Result<Bits> {
    while !g.is_empty() {
        let remainder = divide(f, &g, context)?.1;
        (f, g) = (g, remainder);
    }
    Ok(f)
}

/// The products of `f` with each byte, in rows of one byte more.
fn multiples(f: &[u8]) -> Vec<u8> {
    let width = f.len() + 1;
    let mut table = vec![0; 256 * width];
    for bit in 0..8 {
        let (known, new) = table.split_at_mut(width << bit);
        add_shifted(&mut new[..width], f, bit);
        let (first, others) = new.split_at_mut(width);
        for (row, lower) in others.chunks_exact_mut(width).zip(known.chunks_exact(width).skip(1)) {
            row.iter_mut().zip(lower.iter().zip(&*first)).for_each(|(row, (a, b))| *row = a ^ b);
        }
    }
    table
}

/// Arithmetic modulo a polynomial times the power of x that fills its last byte.
struct Modulus {
    bytes: usize,
    /// The low bytes of its multiples, by their top byte.
    table: Vec<u8>,
}

impl Modulus {
    fn new(f: &[u8]) -> Result<Self> {
        let bytes = (length(f) - 1).div_ceil(8);
        limits::check_memory(1024.0 * bytes as f64, "factoring modulo 2")?;
        let mut filled = vec![0; bytes + 1];
        let mut table = vec![0; 256 * bytes];
        add_shifted(&mut filled, f, 8 * bytes + 1 - length(f));
        for row in multiples(&filled).chunks_exact(bytes + 2) {
            table[usize::from(row[bytes]) * bytes..][..bytes].copy_from_slice(&row[..bytes]);
        }
        Ok(Self { bytes, table })
    }

    fn reduce(&self, mut f: Vec<u8>, context: &Context) -> Result<Vec<u8>> {
        while f.len() > self.bytes
            && let Some(top) = f.pop()
        {
            let start = f.len() - self.bytes;
            add(&mut f[start..], &self.table[usize::from(top) * self.bytes..]);
            if start.is_multiple_of(1024) {
                context.check()?;
            }
        }
        f.resize(self.bytes, 0);
        Ok(f)
    }

    fn square(&self, f: &[u8], context: &Context) -> Result<Vec<u8>> {
        let spread = |half: u8| {
            let pairs = (half | half << 2) & 0x33;
            (pairs | pairs << 1) & 0x55
        };
        self.reduce(f.iter().flat_map(|byte| [spread(byte & 15), spread(byte >> 4)]).collect(), context)
    }

    fn multiply(&self, f: &[u8], g: &[u8], context: &Context) -> Result<Vec<u8>> {
        let table = multiples(f);
        let width = f.len() + 1;
        let mut product = vec![0; f.len() + g.len()];
        for (i, &byte) in g.iter().enumerate() {
            add(&mut product[i..], &table[usize::from(byte) * width..][..width]);
            if i % 1024 == 1023 {
                context.check()?;
            }
        }
        self.reduce(product, context)
    }
}

/// Squarefree polynomials whose powers multiply to `f`. They need not be coprime.
fn squarefree(mut f: Bits, context: &Context) -> Result<Vec<(Bits, u64)>> {
    let mut parts = Vec::new();
    let mut power = 1;
    while length(&f) > 1 {
        let derivative = trimmed(f.iter().map(|byte| byte >> 1 & 0x55).collect());
        let square = gcd(f.clone(), derivative, context)?;
        parts.push((divide(f, &square, context)?.0, power));
        let gather =
            |pair: &[u8]| (0..4 * pair.len()).fold(0, |byte, k| byte | u8::from(coefficient(pair, 2 * k)) << k);
        f = trimmed(square.chunks(2).map(gather).collect());
        power *= 2;
    }
    Ok(parts)
}

/// The irreducible factors of a squarefree polynomial.
fn by_degree(mut f: Bits, context: &Context) -> Result<Vec<Bits>> {
    let mut factors = Vec::new();
    let mut random = context.random(2);
    // What is left has no factor of degree up to `covered`, and `power` is x^(2^covered).
    let mut covered = 0;
    let mut power = vec![2];
    // The table is kept for as long as no factor is taken out.
    let mut kept = None;
    while length(&f) > 2 * (covered + 1) {
        context.progress("trying degree", covered, length(&f) / 2)?;
        let modulus = kept.take().map_or_else(|| Modulus::new(&f), Ok)?;
        let mut product = vec![1];
        let mut differences = Vec::new();
        power = modulus.reduce(power, context)?;
        for _ in 0..INTERVAL.min(length(&f) / 2 - covered) {
            power = modulus.square(&power, context)?;
            let mut difference = power.clone();
            difference[0] ^= 2;
            product = modulus.multiply(&product, &difference, context)?;
            differences.push(trimmed(difference));
        }
        let mut found = gcd(f.clone(), trimmed(product), context)?;
        kept = (length(&found) == 1).then_some(modulus);
        f = divide(f, &found, context)?.0;
        for difference in differences {
            covered += 1;
            if length(&found) > 1 {
                let part = gcd(difference, found.clone(), context)?;
                found = divide(found, &part, context)?.0;
                separate(part, covered, &mut factors, &mut random, context)?;
            }
        }
    }
    factors.extend((length(&f) > 1).then_some(f));
    Ok(factors)
}

/// Splits a product of factors of one degree. A random trace is 0 modulo about half of them.
fn separate(f: Bits, degree: usize, factors: &mut Vec<Bits>, random: &mut Random, context: &Context) -> Result<()> {
    if length(&f) <= degree + 1 {
        factors.extend((length(&f) > 1).then_some(f));
        return Ok(());
    }
    let modulus = Modulus::new(&f)?;
    let part = loop {
        let drawn: Vec<u8> = (0..modulus.bytes).map(|_| random.below(256).narrow()).collect();
        let mut trace = drawn.clone();
        for _ in 1..degree {
            trace = modulus.square(&trace, context)?;
            add(&mut trace, &drawn);
        }
        let part = gcd(trimmed(trace), f.clone(), context)?;
        if 1 < length(&part) && length(&part) < length(&f) {
            break part;
        }
    };
    drop(modulus);
    separate(divide(f, &part, context)?.0, degree, factors, random, context)?;
    separate(part, degree, factors, random, context)
}
