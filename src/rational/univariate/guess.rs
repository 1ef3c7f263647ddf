//! Cheap guesses at true factors, each judged by exact division.
//!
//! Factors usually have far smaller coefficients than any bound allows, so they show after a digit or two. Only a
//! bounded number of combinations of the modular factors is tried; the lattice deals with all others.

use dashu_int::IBig;

use crate::cast::{self, Narrow};
use crate::error::Result;
use crate::integer::{bits, gcd};
use crate::lifting::adic::Adic;
use crate::modular::{Digits, Residues, Ring, Word, dense};
use crate::poly::univariate::{divide, primitive};

/// All subsets are tried if there are at most this many for each coefficient, and never more than `2^MOST_FACTORS`.
const SUBSETS_PER_COEFFICIENT: usize = 32;
const MOST_FACTORS: usize = 16;

/// A search ends after this many candidates that do not divide.
const FAILURES: usize = 6;

/// The true factors found so far, each with the modular factors that make it up, and what is left.
pub(super) struct Guesses<'a> {
    adic: &'a Adic<'a>,
    f: &'a [IBig],
    factors: &'a [Digits],
    /// The polynomial over the factors found, once there is one.
    pub rest: Option<Vec<IBig>>,
    pub found: Vec<(Vec<IBig>, Vec<usize>)>,
    pub used: Vec<bool>,
}

/// How many digits a [`Word`] holds.
pub(super) fn word_digits(base: u64) -> usize {
    (1u64 << Word::BITS).ilog(base) as usize
}

impl<'a> Guesses<'a> {
    pub fn new(adic: &'a Adic<'a>, f: &'a [IBig], factors: &'a [Digits]) -> Self {
        Self { adic, f, factors, rest: None, found: Vec::new(), used: vec![false; factors.len()] }
    }

    fn rest(&self) -> &[IBig] {
        self.rest.as_deref().unwrap_or(self.f)
    }

    /// Divides out a candidate that is, modulo the base of the digits, a unit times the product of `members`. False if it fails.
    fn attempt(&mut self, candidate: Vec<IBig>, members: &[usize]) -> Result<bool> {
        if candidate.len() >= self.rest().len() {
            return Ok(false);
        }
        let candidate = primitive(candidate);
        let Some(quotient) = divide(self.rest(), &candidate, self.adic.context)? else { return Ok(false) };
        members.iter().for_each(|&member| self.used[member] = true);
        self.found.push((candidate, members.to_vec()));
        self.rest = Some(quotient);
        Ok(true)
    }

    /// Tries each modular factor alone, times the constant term, at full precision.
    pub fn singles(&mut self) -> Result<()> {
        let (adic, precision) = (self.adic, self.factors[0].precision());
        let constant = &self.f[0];
        if bits(constant) as f64 > precision as f64 * (adic.field.prime() as f64).log2() {
            return Ok(());
        }
        let scale = adic.convert(&self.f[..1], precision)?;
        let ends = constant * &self.f[self.f.len() - 1];
        for (index, factor) in self.factors.iter().enumerate() {
            let scaled = |window| adic.times(&scale, factor, window, precision);
            let top = scaled(factor.width() - 1..factor.width())?.to_integers(&adic.field, adic.context)?;
            if bits(&top[0]) <= bits(&ends) && (&ends % &top[0]).is_zero() {
                self.attempt(scaled(0..factor.width())?.to_integers(&adic.field, adic.context)?, &[index])?;
            }
        }
        Ok(())
    }

    /// Tries combinations from the first `digits` digits, which fit in a word. True if that proves irreducibility.
    pub fn in_words(&mut self, digits: usize) -> Result<bool> {
        let base = self.adic.field.prime();
        let words = Words { ring: Word::new(base.pow(digits.narrow())), base: base.narrow(), digits };
        let count = self.factors.len();
        let ends = i128::try_from(&self.f[0] * &self.f[self.f.len() - 1]).map(i128::unsigned_abs);
        let few = count <= MOST_FACTORS && 1 << (count - 1) <= SUBSETS_PER_COEFFICIENT * self.f.len();
        if few && let Some(ends) = ends.ok().filter(|_| bits(&self.f[0]) < words.ring.prime().ilog2() as usize) {
            return self.subsets(&words, ends);
        }
        self.fractions(&words).map(|()| false)
    }

    /// Tries the subsets of the modular factors until one gives a factor. True if none can.
    ///
    /// If `f = g·h`, then `f(0)` times the product for g has the top coefficient `h(0)·lc(g)`. That divides `ends`,
    /// which is `f(0)·lc(f)`, so it is known from its residue when the modulus is over twice that.
    fn subsets(&mut self, words: &Words, ends: u128) -> Result<bool> {
        let (ring, count) = (&words.ring, self.factors.len());
        let constant = ring.reduce(&self.f[0]);
        let mut tops = Vec::with_capacity(1 << (count - 1));
        tops.push(constant);
        let mut failures = 0;
        for factor in &self.factors[..count - 1] {
            let top = words.coefficient(factor, factor.width() - 1);
            for without in 0..tops.len() {
                let (subset, product) = (tops.len(), ring.mul(&tops[without], &top));
                tops.push(product);
                let size = ring.signed(product).unsigned_abs();
                if u128::from(size) <= ends && ends.is_multiple_of(u128::from(size)) {
                    let members: Vec<usize> = (0..count - 1).filter(|member| subset >> member & 1 == 1).collect();
                    let product = self.product(words, &members)?;
                    failures += 1;
                    let candidate = product.iter().map(|c| ring.lift(&ring.mul(c, &constant))).collect();
                    if self.attempt(candidate, &members)? || failures == FAILURES {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(failures == 0 && ends <= u128::from(ring.prime() / 2))
    }

    /// Tries single modular factors and pairs, reading their coefficients as fractions with a small denominator.
    fn fractions(&mut self, words: &Words) -> Result<()> {
        let (ring, count) = (&words.ring, self.factors.len());
        let ends = |factor: &Digits| [1, factor.width() - 1].map(|index| words.coefficient(factor, index));
        let ends: Vec<[u64; 2]> = self.factors.iter().map(ends).collect();
        let mut failures = 0;
        for (i, &ends) in ends.iter().enumerate() {
            self.adic.context.check()?;
            self.fraction(words, ends, &[i])?;
        }
        for j in 1..count {
            self.adic.context.check()?;
            for i in 0..j {
                if !self.used[i] && !self.used[j] && failures < FAILURES + count {
                    let ends = [ring.add(&ends[i][0], &ends[j][0]), ring.mul(&ends[i][1], &ends[j][1])];
                    failures += usize::from(self.fraction(words, ends, &[i, j])?);
                }
            }
        }
        Ok(())
    }

    /// Tries one product, given its linear and top coefficients. True if those looked right and the rest did not.
    fn fraction(&mut self, words: &Words, ends: [u64; 2], members: &[usize]) -> Result<bool> {
        let (ring, rest) = (&words.ring, self.rest());
        let largest = i64::try_from(&rest[0]).map_or(u64::MAX, i64::unsigned_abs);
        let Some(denominator) = words.denominator(&ends, largest) else { return Ok(false) };
        let top = ring.lift(&ring.mul(&ends[1], &ring.encode(denominator)));
        if top.is_zero() || !(&rest[0] % IBig::from(denominator)).is_zero() || !(&rest[rest.len() - 1] % top).is_zero()
        {
            return Ok(false);
        }
        let product = self.product(words, members)?;
        let denominator = words
            .denominator(&product, largest)
            .filter(|&denominator| gcd(denominator, words.base.unsigned_abs()) == 1);
        let Some(scale) = denominator.map(|denominator| ring.encode(denominator)) else { return Ok(true) };
        Ok(!self.attempt(product.iter().map(|c| ring.lift(&ring.mul(c, &scale))).collect(), members)?)
    }

    fn product(&self, words: &Words, members: &[usize]) -> Result<Vec<u64>> {
        let factors: Vec<&Digits> = members.iter().map(|&member| &self.factors[member]).collect();
        let product = self.adic.product(&factors, words.digits)?;
        Ok(dense::trimmed((0..product.width()).map(|index| words.coefficient(&product, index)).collect()))
    }
}

/// The integers modulo a power of the base that fits in a word.
struct Words {
    ring: Word,
    /// A prime, or a power of one.
    base: i64,
    digits: usize,
}

impl Words {
    fn coefficient(&self, f: &Digits, index: usize) -> u64 {
        self.ring
            .small(f.digits(index).take(self.digits).rev().fold(0, |high, digit| high * self.base + cast::whole(digit)))
    }

    /// A denominator, at most `largest`, that with all the numerators is well below the root of the modulus.
    fn denominator(&self, values: &[u64], largest: u64) -> Option<u64> {
        let modulus = self.ring.prime();
        let bound = modulus.isqrt() / 2;
        let mut denominator = 1;
        for value in values {
            // Euclid's algorithm, stopped half-way.
            let mut remainders =
                [modulus, self.ring.signed(self.ring.mul(value, &self.ring.encode(denominator))).unsigned_abs()];
            let mut multiples = [0, denominator];
            while remainders[1] > bound {
                multiples = [multiples[1], multiples[0] + remainders[0] / remainders[1] * multiples[1]];
                remainders = [remainders[1], remainders[0] % remainders[1]];
                if multiples[1] > bound.min(largest) {
                    return None;
                }
            }
            denominator = multiples[1];
        }
        Some(denominator)
    }
}
