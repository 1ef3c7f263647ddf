//! Powers of sparse polynomials, and products of powers, refused early if they would be too large.
//!
//! The first few multiplications are done one by one, and show how fast the power grows. The rest comes from
//! J. C. P. Miller's recurrence (Knuth, TAOCP 4.7): g = fⁿ satisfies f·g′ = n·f′·g, here after Kronecker's
//! substitution, so each term of g costs one product for each term of f, whatever n is.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};

use dashu_base::DivRemAssign;
use dashu_int::{IBig, UBig};

use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::{integer, limits};

/// Multiplications with fewer pairs of terms than this are cheap enough to do only to watch the growth.
const CHEAP_PAIRS: usize = 1 << 17;
/// A step of the recurrence costs about as much as this many steps of a multiplication in big integers.
const RECURRENCE_COST: u64 = 4;
/// The dimension of the support is taken from this many terms at most; a smaller one only delays a refusal.
const SAMPLED_TERMS: usize = 64;
/// The prime modulo which that dimension is found.
const PRIME: u64 = (1 << 31) - 1;

impl Poly {
    pub fn power(&self, exponent: u64, context: &Context) -> Result<Self> {
        if exponent == 0 || self.is_zero() {
            return Ok(Self::constant(self.arity(), IBig::from(u8::from(exponent == 0))));
        }
        if exponent == 1 {
            return Ok(self.clone());
        }
        let degrees = self.degrees().into_iter();
        let degrees = degrees.map(|degree| limits::check_exponent(u64::from(degree).saturating_mul(exponent)));
        let degrees = degrees.collect::<Result<Vec<u32>>>()?;
        if self.len() == 1 {
            return Ok(Self::monomial(&degrees, integer::power(&self.coefficients()[0], exponent, context)?));
        }
        let (dimension, term_bytes) = (self.dimension(), term_bytes(self.arity(), self.bits_of_power(exponent)));
        let mut power = self.clone();
        for done in 1..exponent {
            limits::check_memory(grown(power.len(), dimension, done, exponent) * term_bytes, "the expanded power")?;
            context.check()?;
            // All the multiplications together cost about n/(dimension + 1) times the last.
            let pays = exponent > RECURRENCE_COST * (dimension + 1);
            if pays && done > dimension && done as f64 * power.len() as f64 * self.len() as f64 >= CHEAP_PAIRS as f64 {
                return self.power_by_recurrence(exponent, &degrees, context);
            }
            power = power.multiply(self, context)?;
        }
        Ok(power)
    }

    /// Refuses the power `to`, with coefficients of so many `bits`, if the `known` power `from` shows it to be too large.
    pub fn check_growth(&self, known: &Self, from: u64, to: u64, bits: f64) -> Result<()> {
        let terms = grown(known.len(), self.dimension(), from, to);
        limits::check_memory(terms * term_bytes(self.arity(), bits), "the expanded power")
    }

    /// The product of powers of nonzero polynomials.
    pub fn product_of_powers(arity: usize, pieces: &[(Self, u64)], context: &Context) -> Result<Self> {
        if let [(only, exponent)] = pieces {
            return only.power(*exponent, context);
        }
        let variables = Self::product_of_variables(pieces.iter().map(|(piece, exponent)| (piece, *exponent)))?;
        let variables = variables.map(|monomial| (monomial, 1));
        let pieces = pieces.iter().filter(|(piece, _)| piece.shared_variable().is_none()).chain(&variables);
        // The numbers of terms multiply for pieces with no variable in common, and otherwise at least add.
        let (mut used, mut apart, mut together, mut bits) = (vec![false; arity], 1.0, 1.0, 0.0);
        let mut occurs = used.clone();
        for (piece, exponent) in pieces.clone() {
            context.check()?;
            let (degrees, terms) = (piece.degrees(), grown(piece.len(), piece.dimension(), 1, *exponent));
            if degrees.iter().zip(&used).all(|(&degree, &used)| degree == 0 || !used) {
                used.iter_mut().zip(&degrees).for_each(|(used, &degree)| *used |= degree > 0);
                apart *= terms;
            }
            occurs.iter_mut().zip(&degrees).for_each(|(occurs, &degree)| *occurs |= degree > 0);
            together += terms - 1.0;
            bits += piece.bits_of_power(*exponent);
        }
        limits::check_memory(f64::max(apart, together) * term_bytes(arity, bits), "the expanded product")?;
        let powers = pieces.map(|(piece, exponent)| match exponent {
            1 => context.check().map(|()| Cow::Borrowed(piece)),
            _ => piece.power(*exponent, context).map(Cow::Owned),
        });
        let one = Self::constant(arity, IBig::ONE);
        if occurs.iter().filter(|&&occurs| occurs).count() == 1 {
            return Ok(shortest_first(powers.collect::<Result<_>>()?, context)?.unwrap_or(one));
        }
        // In several variables half of a product may be nearly as long as the whole, so the pieces join one by one.
        powers.into_iter().try_fold(one, |product, power| product.multiply(&*power?, context))
    }

    /// The mean square of f on the unit torus, raised to the power, is a lower bound on that of the power.
    fn bits_of_power(&self, exponent: u64) -> f64 {
        let sizes = self.coefficients().iter().map(integer::log2);
        let top = sizes.clone().fold(0.0, f64::max);
        (top + sizes.map(|size| (2.0 * (size - top)).exp2()).sum::<f64>().max(1.0).log2() / 2.0) * exponent as f64
    }

    /// A lower bound on the dimension of the affine span of the exponents.
    fn dimension(&self) -> u64 {
        let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
        for term in (1..self.len()).rev().step_by(self.len().div_ceil(SAMPLED_TERMS).max(1)) {
            let pairs = self.exponents(term).iter().zip(self.exponents(0));
            let mut row: Vec<u64> = pairs.map(|(&a, &b)| (u64::from(a) + PRIME - u64::from(b)) % PRIME).collect();
            for (pivot, other) in &basis {
                let lead = row[*pivot];
                if lead != 0 {
                    row.iter_mut().zip(other).for_each(|(a, b)| *a = (*a * other[*pivot] + (PRIME - lead) * b) % PRIME);
                }
            }
            basis.extend(row.iter().position(|&entry| entry != 0).map(|pivot| (pivot, row)));
        }
        basis.len() as u64
    }

    /// With each term of f at a distance δ below the first, and of g at Δ, the identity f·g′ = n·f′·g says that
    /// f₀·Δ·g_Δ is the sum of (n·δ − Δ′)·f_δ·g_Δ′ over Δ′ + δ = Δ.
    fn power_by_recurrence(&self, exponent: u64, degrees: &[u32], context: &Context) -> Result<Self> {
        let radices = || degrees.iter().map(|&degree| u64::from(degree) + 1);
        let pack = |exponents: &[u32]| radices().zip(exponents).fold(UBig::ZERO, |key, (radix, &e)| key * radix + e);
        let (top, lead) = (pack(self.exponents(0)), &self.coefficients()[0]);
        let lower = self.terms().skip(1).map(|(exponents, coefficient)| (&top - pack(exponents), coefficient));
        let lower: Vec<_> =
            lower.map(|(step, coefficient)| (IBig::from(&step * exponent), step, coefficient)).collect();
        let (mut power, mut exponents, mut bytes) = (Self::zero(self.arity()), vec![0; self.arity()], 0.0);
        let mut sums = BTreeMap::from([(UBig::ZERO, integer::power(lead, exponent, context)?)]);
        while let Some((distance, sum)) = sums.pop_first() {
            if sum.is_zero() {
                continue;
            }
            let coefficient = if distance.is_zero() { sum } else { sum / (lead * &distance) };
            let size = term_bytes(self.arity(), integer::bits(&coefficient) as f64);
            bytes += size;
            limits::check_memory(bytes + size * (sums.len() + lower.len()) as f64, "the expanded power")?;
            for steps in lower.chunks(1 + CHEAP_PAIRS / cast::count(size)) {
                context.check()?;
                for (reach, step, factor) in steps {
                    *sums.entry(&distance + step).or_default() += &coefficient * ((reach - &distance) * *factor);
                }
            }
            let mut key = &top * exponent - distance;
            exponents.iter_mut().zip(radices()).rev().for_each(|(e, radix)| *e = key.div_rem_assign(radix).narrow());
            power.push(&exponents, coefficient);
        }
        Ok(power)
    }
}

/// The product of one factor or more, in which the two shortest so far are always multiplied next.
fn shortest_first(mut factors: Vec<Cow<Poly>>, context: &Context) -> Result<Option<Poly>> {
    factors.arrange_by_key(|factor| factor.len());
    // The products come out by rising length, or nearly so. So the shortest of all is at the head of one of two queues.
    let mut queues = [VecDeque::from(factors), VecDeque::new()];
    loop {
        let mut shortest =
            || queues.iter_mut().filter(|own| !own.is_empty()).min_by_key(|own| own[0].len())?.pop_front();
        match (shortest(), shortest()) {
            (Some(first), Some(second)) => queues[1].push_back(Cow::Owned(first.multiply(&second, context)?)),
            (last, _) => return Ok(last.map(Cow::into_owned)),
        }
        context.check()?;
    }
}

/// A term counts twice, since it is copied from the table in which it was summed.
fn term_bytes(arity: usize, bits: f64) -> f64 {
    2.0 * ((arity * size_of::<u32>() + size_of::<IBig>()) as f64 + bits / 8.0)
}

/// The terms of the power `to`, if the power `from` has `terms`. They grow at least as fast as the lattice
/// points of a simplex do, unless many cancel.
fn grown(terms: usize, dimension: u64, from: u64, to: u64) -> f64 {
    (1..=dimension).fold(terms as f64, |terms, i| terms * (to as f64 + i as f64) / (from + i) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;
    use crate::context::Random;

    #[test]
    fn the_recurrence_agrees_with_repeated_multiplication() {
        let (mut random, context) = (Random::new(5), Context::default());
        for (arity, degree, terms, exponent) in [(1, 9, 6, 150), (1, 9999, 3, 40), (2, 3, 5, 30), (9, 999, 4, 17)] {
            let exponents = (0..terms * arity).map(|_| random.below(degree + 1).narrow()).collect();
            let f = Poly::from_terms(arity, exponents, (0..terms).map(|_| random.nonzero(9).into()).collect());
            let mut expected = f.clone();
            for n in 2..=exponent {
                expected = expected.multiply(&f, &context).unwrap();
                if n < 20 || n == exponent {
                    assert_eq!(f.power_by_recurrence(n, &expected.degrees(), &context).as_ref(), Ok(&expected));
                    assert_eq!(f.power(n, &context).as_ref(), Ok(&expected));
                }
            }
        }
    }

    #[test]
    fn the_estimate_is_exact_for_a_linear_form_and_refuses_a_huge_power() {
        let (f, context) = (Poly::sum(4, (0..4).map(|i| Poly::variable(4, i))), Context::default());
        assert_eq!(cast::count(grown(f.len(), f.dimension(), 1, 9).round()), f.power(9, &context).unwrap().len());
        assert!(matches!(f.power(100_000, &context), Err(Error::Limit(_))));
    }
}
