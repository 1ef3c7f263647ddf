//! One variable, with dense images; and Kronecker's substitution, which leads there from a fibre too wide to lift.

use dashu_int::IBig;

use super::lines::{Bounds, DEAR_DEGREE};
use super::task::{Finding, Guess, Input, Task};
use super::{Common, Ground};
use crate::cast::{self, Narrow};
use crate::error::{Error, Result};
use crate::field::{Field, Residue, ResidueRing};
use crate::modular::fractions::{Reconstruction, Sought};
use crate::modular::{Ring, Small, dense, primes};
use crate::poly::{Poly, extension, univariate};
use crate::{integer, limits};

/// No dense polynomial has a higher degree, since one product of two would then keep the deadline waiting.
pub(super) const HIGHEST_DEGREE: u32 = 1 << 21;
/// Substitutions that show false common factors so often are given up, since each may take seconds.
const SUBSTITUTIONS: usize = 4;

impl Task<'_> {
    /// Whether to take the gcd in the only `variable` without a look at a line first. That look is quicker over a number
    /// field, and if one degree is huge.
    pub(super) fn is_plainly_dense(&self, variable: usize) -> bool {
        self.ground.extension().is_none() && self.inputs.iter().all(|input| input.degrees[variable] <= DEAR_DEGREE)
    }

    /// The gcd of inputs in which only this `variable` occurs.
    pub(super) fn in_one_variable(&self, variable: usize) -> Result<Finding> {
        if self.inputs.iter().any(|input| input.degrees[variable] > HIGHEST_DEGREE) {
            return Ok(Finding::OutOfReach);
        }
        let dense = match self.ground {
            Ground::Numbers(field) if field.degree() > 1 => {
                return self.over_field(field, variable).map(Finding::Common);
            }
            Ground::Numbers(_) => self.over_integers(variable)?,
            Ground::Residues(prime) => {
                let inputs = self.inputs.iter().map(|input| input.f.to_dense(variable));
                prime.dense_gcd(&inputs.collect::<Result<Vec<_>>>()?, self.context)?
            }
        };
        let mut parts = dense.into_iter().map(|part| Poly::from_dense(self.arity(), variable, part));
        Ok(parts
            .next()
            .map_or(Finding::Coprime, |divisor| Finding::Common(Common { divisor, cofactors: parts.collect() })))
    }

    /// The gcd and then the cofactors, or nothing if the inputs are coprime.
    fn over_integers(&self, variable: usize) -> Result<Vec<Vec<IBig>>> {
        let mut parts = vec![self.inputs[0].f.to_dense(variable)?];
        for input in &self.inputs[1..] {
            let next = input.f.to_dense(variable)?;
            let (divisor, [lost, own]) = univariate::gcd_and_cofactors(&parts[0], &next, self.context)?;
            if divisor.len() == 1 {
                return Ok(Vec::new());
            }
            parts[0] = divisor;
            if parts.len() == 1 {
                parts.push(lost);
            } else if lost.len() > 1 {
                for cofactor in &mut parts[1..] {
                    *cofactor = univariate::multiply(cofactor, &lost, self.context)?;
                }
            }
            parts.push(own);
        }
        Ok(parts)
    }

    /// Encarnación's method: monic gcds modulo whole primes, and rational reconstruction. A common divisor of the
    /// degree of one of those is the greatest.
    fn over_field(&self, field: &Field, variable: usize) -> Result<Common> {
        let mut images = Reconstruction::new(Sought::Fractions { times: 2 });
        primes::search(primes::below(1 << Small::BITS), self.context, |prime| {
            let ring = ResidueRing::new(field, Small::new(prime, self.context.level));
            let Some(mut image) = self.gcd_in_ring(&ring, variable)? else { return Ok(None) };
            image.iter_mut().for_each(|residue| residue.resize(field.degree(), 0.0));
            let Some(integers) = images.absorb(&ring.prime, image.concat()) else { return Ok(None) };
            let mut divisor = Poly::zero(self.arity());
            let mut exponents = vec![0; self.variables];
            for (power, element) in integers.chunks(field.degree()).enumerate().rev() {
                exponents[variable] = power.narrow();
                extension::push(&mut divisor, &exponents, element.to_vec());
            }
            self.divide_all(self.ground.normal(divisor, self.context)?, None)
        })
    }

    /// The monic gcd of the inputs' images, unless one loses its degree or Euclid's algorithm meets a zero divisor.
    fn gcd_in_ring(&self, ring: &ResidueRing, variable: usize) -> Result<Option<Vec<Residue>>> {
        let mut common = Vec::new();
        for Input { f, degrees } in &self.inputs {
            let length = degrees[variable] as usize + 1;
            limits::check_memory(cast::product([length, 8 * ring.degree() + 32, 4]), "a dense polynomial")?;
            let mut next = vec![Residue::new(); length];
            extension::elements(f).for_each(|(e, element)| next[e[variable] as usize] = ring.residue(&element));
            while !next.is_empty() {
                let Some(divisor) = dense::monic(ring, &next) else { return Ok(None) };
                while common.len() >= divisor.len() {
                    self.context.check()?;
                    let shift = common.len() - divisor.len();
                    let top = ring.neg(&common[common.len() - 1]);
                    ring.add_multiple(&mut common[shift..], &top, &divisor);
                    dense::trim(&mut common);
                }
                next = std::mem::replace(&mut common, divisor);
            }
        }
        Ok(Some(common))
    }

    /// A guess from the gcd in one variable, after a power of the variable of the highest bound is put for each other.
    /// The images may have a false common factor, so each `round` also scales those others by another number.
    pub(super) fn by_substitution(&self, bounds: &Bounds, round: usize) -> Result<Option<Guess>> {
        let too_wide = || Error::Limit("the degrees are too high for a dense gcd".into());
        let kept = (0..self.variables).max_by_key(|&variable| bounds.degrees[variable]).unwrap_or(0);
        let others = (0..self.variables).filter(|&variable| variable != kept && bounds.degrees[variable] > 0);
        // The image of the gcd is known only up to a power, so each digit must have room for both signs.
        let radix = |variable: usize| 2 * i64::from(bounds.degrees[variable]) + 1;
        let mut digits = Vec::new();
        let mut place = 1;
        for variable in [kept].into_iter().chain(others) {
            if place > i64::from(HIGHEST_DEGREE) || round >= SUBSTITUTIONS {
                return Err(too_wide());
            }
            digits.push((variable, place));
            place *= radix(variable);
        }
        self.context.explain(|| "the fibre is too wide to lift: substituting powers of one variable".into());

        let scale = IBig::from(round + 1);
        let scaled_degree = |e: &[u32]| digits[1..].iter().map(|&(variable, _)| u64::from(e[variable])).sum::<u64>();
        let mut images = Vec::new();
        for Input { f, degrees } in &self.inputs {
            let power = |e: &[u32]| digits.iter().map(|&(variable, place)| place * i64::from(e[variable])).sum::<i64>();
            if power(degrees) > i64::from(HIGHEST_DEGREE) {
                return Err(too_wide());
            }
            let image = self.scaled_by_powers(f, &scale, &scaled_degree)?.map_exponents(self.arity(), |old, new| {
                new[self.variables..].copy_from_slice(&old[self.variables..]);
                new[kept] = power(old).narrow();
            });
            images.push(self.ground.reduce(image, self.context)?);
        }
        if images.iter().any(Poly::is_zero) {
            return Ok(None);
        }
        let image = self.ground.gcd(&images.iter().collect::<Vec<_>>(), self.context)?.divisor;

        let lowest = image.exponents(image.len() - 1)[kept];
        let mut exponents = vec![0; image.len() * self.arity()];
        for ((old, _), new) in image.terms().zip(exponents.chunks_exact_mut(self.arity())) {
            new[self.arity() - 1] = old[self.arity() - 1].into();
            let mut rest = i64::from(old[kept] - lowest);
            for &(variable, _) in &digits {
                let half = radix(variable) / 2;
                new[variable] = (rest + half) % radix(variable) - half;
                rest = (rest + half) / radix(variable);
            }
        }
        let scaled = Poly::from_laurent(self.arity(), &exponents, image.coefficients().to_vec())?;
        let highest = scaled_degree(&scaled.degrees());
        let divisor = self.scaled_by_powers(&scaled, &scale, &|e| highest - scaled_degree(e))?;
        let divisor = self.ground.reduce(divisor, self.context)?;
        (!divisor.is_zero()).then(|| self.ground.normal(divisor, self.context).map(Guess::Divisor)).transpose()
    }

    /// `f` with each term multiplied by a power of `scale`, whose `exponent` follows from those of the term.
    fn scaled_by_powers(&self, f: &Poly, scale: &IBig, exponent: &dyn Fn(&[u32]) -> u64) -> Result<Poly> {
        let mut scaled = Poly::with_capacity(f.arity(), f.len());
        for (exponents, coefficient) in f.terms() {
            self.context.check()?;
            scaled.push(exponents, coefficient * integer::power(scale, exponent(exponents), self.context)?);
        }
        Ok(scaled)
    }
}
