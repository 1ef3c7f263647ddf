//! The multiplicity of a nonzero root, from the terms of the polynomial alone.
//!
//! The root is scaled to 1. If f is the sum of xʲ·fⱼ(xᵖ) over the digits j, then its Taylor series at 1 starts where the
//! earliest of theirs do, times p, and then less than p further on. So the leading terms of the series are found digit by
//! digit of the exponents, from the highest. `docs/primes.md` has the proof.
//!
//! Cost: for each digit, the number of terms times one more than that digit of the multiplicity.

use super::sparse::Sparse;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Finite, Ring};
use crate::sort::Arrange;
use crate::{cast, limits};

/// The first nonzero term of a Taylor series at 1.
#[derive(Clone, Default)]
struct Leading<T> {
    order: u64,
    coefficient: T,
}

/// One digit of the exponents. Its parts are the polynomials fⱼ, and each run of them makes one part of the next level.
struct Level<T> {
    digits: Vec<T>,
    runs: Vec<usize>,
}

/// What is the same for every root of one polynomial.
pub(super) struct Multiplicities<'a, R: Ring> {
    field: &'a R,
    /// The prime, or 0 if no exponent reaches it.
    base: u64,
    /// For each term, how far its exponent lies above the last.
    gaps: Vec<u64>,
    coefficients: Vec<R::Elem>,
    /// For each term, its place in the first level.
    places: Vec<usize>,
    levels: Vec<Level<R::Elem>>,
}

impl<'a, R: Finite> Multiplicities<'a, R> {
    pub fn new(field: &'a R, f: &Sparse, context: &Context) -> Result<Self> {
        let base = u64::try_from(field.characteristic()).ok().filter(|&p| p <= f.degree()).unwrap_or(0);
        let next = |value: &u64| value.checked_mul(base).filter(|next| (1..=f.degree()).contains(next));
        let place_values: Vec<u64> = std::iter::successors(Some(1), next).collect();
        // Terms whose lower digits agree come together.
        let digit = |exponent: u64, value: u64| (exponent / value).checked_rem(base).unwrap_or(exponent);
        let reversed = |exponent: u64| {
            place_values.iter().fold(0, |key, &value| key * u128::from(base) + u128::from(digit(exponent, value)))
        };
        let mut terms: Vec<(u64, usize)> = f.exponents().zip(0..).collect();
        terms.arrange_by_cached_key(|&(exponent, _)| reversed(exponent));
        let mut places = vec![0; terms.len()];
        terms.iter().enumerate().for_each(|(place, &(_, term))| places[term] = place);

        let mut exponents: Vec<u64> = terms.into_iter().map(|(exponent, _)| exponent).collect();
        let mut levels = Vec::new();
        let mut entries = 2 * exponents.len();
        for &value in place_values.iter().rev() {
            context.check()?;
            entries += exponents.len();
            limits::check_memory(cast::product([entries, size_of::<Leading<R::Elem>>()]), "the multiplicities")?;
            let digits = exponents.iter().map(|exponent| field.reduce(&(exponent / value).into())).collect();
            exponents.iter_mut().for_each(|exponent| *exponent %= value);
            levels.push(Level { digits, runs: exponents.chunk_by(u64::eq).map(<[u64]>::len).collect() });
            exponents.dedup();
        }
        let gaps = f.exponents().zip([0].into_iter().chain(f.exponents())).map(|(own, last)| own - last).collect();
        let coefficients = f.0.iter().map(|(_, c)| field.reduce(c)).collect();
        Ok(Self { field, base, gaps, coefficients, places, levels })
    }

    /// How often x − `unit` divides the polynomial; 0 if that is no root.
    pub fn of(&self, unit: &R::Elem, context: &Context) -> Result<u64> {
        let field = self.field;
        let mut parts = vec![Leading::default(); self.places.len()];
        let mut power = field.one();
        for ((&gap, c), &place) in self.gaps.iter().zip(&self.coefficients).zip(&self.places) {
            power = if gap == 1 { field.mul(&power, unit) } else { field.mul(&power, &field.pow(unit, gap)) };
            parts[place].coefficient = field.mul(c, &power);
        }
        for Level { digits, runs } in &self.levels {
            let mut start = 0;
            for (place, &length) in runs.iter().enumerate() {
                let run = start..start + length;
                parts[place] = self.join(&mut parts[run.clone()], &digits[run], context)?;
                start += length;
            }
        }
        Ok(parts[0].order)
    }

    /// The leading term of the sum of xʲ·fⱼ(xᵖ), given those of the fⱼ and their `digits` j. The `parts` are spoilt.
    fn join(&self, parts: &mut [Leading<R::Elem>], digits: &[R::Elem], context: &Context) -> Result<Leading<R::Elem>> {
        let field = self.field;
        let lowest = parts.iter().map(|part| part.order).min().unwrap_or(0);
        parts.iter_mut().filter(|part| part.order > lowest).for_each(|part| part.coefficient = R::Elem::default());
        let mut count = R::Elem::default();
        let mut factorial = field.one();
        for derivative in 0..parts.len() as u64 {
            let mut coefficient = parts.iter().fold(R::Elem::default(), |sum, part| field.add(&sum, &part.coefficient));
            if !field.is_zero(&coefficient) {
                if derivative > 1 {
                    coefficient = field.mul(&coefficient, &field.invert(&factorial).unwrap_or_default());
                }
                return Ok(Leading { order: self.base * lowest + derivative, coefficient });
            }
            if derivative > 1 {
                context.check()?;
            }
            for (part, digit) in parts.iter_mut().zip(digits) {
                part.coefficient = field.mul(&part.coefficient, &field.sub(digit, &count));
            }
            count = field.add(&count, &field.one());
            factorial = field.mul(&factorial, &count);
        }
        Err(Error::Internal("a Vandermonde matrix is singular"))
    }
}
