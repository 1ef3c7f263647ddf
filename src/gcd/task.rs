//! The steps of a gcd, and the exact check that accepts a guess.

use std::borrow::Cow;

use dashu_int::IBig;

use super::lines::Bounds;
use super::{Common, Ground, is_one};
use crate::cast::Narrow;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::integer;
use crate::poly::Poly;

/// Each round fails with a falling probability, so only input that no working field can serve goes past these.
const ROUNDS: usize = 24;
/// Up to this degree a look at the lines costs less than deflating, and so comes first.
pub(super) const LOW_DEGREE: u32 = 128;

/// Polynomials in normal form that no variable divides.
pub(super) struct Task<'a> {
    pub ground: Ground<'a>,
    pub inputs: Vec<Input<'a>>,
    /// The number of variables, without a generator.
    pub variables: usize,
    pub context: &'a Context,
}

pub(super) struct Input<'a> {
    pub f: Cow<'a, Poly>,
    /// In all the variables, with a generator.
    pub degrees: Vec<u32>,
}

impl<'a> Input<'a> {
    pub fn new(f: Cow<'a, Poly>) -> Self {
        Self { degrees: f.degrees(), f }
    }
}

/// A polynomial in normal form, of which nothing is proved yet.
pub(super) enum Guess {
    Divisor(Poly),
    /// The cofactor in the input with this index.
    Cofactor(usize, Poly),
}

impl<'a> Task<'a> {
    pub fn new(ground: Ground<'a>, inputs: Vec<Cow<'a, Poly>>, context: &'a Context) -> Self {
        let variables = inputs[0].arity() - usize::from(ground.extension().is_some());
        Self { ground, inputs: inputs.into_iter().map(Input::new).collect(), variables, context }
    }

    pub fn solve(self) -> Result<Common> {
        let least = self.least_degrees();
        if is_one(&least) {
            return Ok(self.coprime());
        }
        if self.inputs[1..].iter().all(|input| input.f == self.inputs[0].f) {
            return Ok(self.all_equal());
        }
        let mut bounds = Bounds::new(least.clone());
        if self.lone_variable().is_none() && self.has_low_degrees() {
            self.tighten(&mut bounds, 0)?;
            if is_one(&bounds.degrees) {
                return Ok(self.coprime());
            }
        }
        if let Some(strides) = self.strides(&least) {
            return self.deflated(&strides);
        }
        match self.by_images(bounds) {
            Ok(Finding::Coprime) => Ok(self.coprime()),
            Ok(Finding::Common(common)) => Ok(common),
            Ok(Finding::OutOfReach) | Err(Error::Limit(_)) => self.by_factoring(),
            Err(error) => Err(error),
        }
    }

    /// The rounds of bounding, guessing and checking.
    fn by_images(&self, mut bounds: Bounds) -> Result<Finding> {
        let lone = self.lone_variable();
        if let Some(variable) = lone.filter(|&variable| self.is_plainly_dense(variable)) {
            return self.in_one_variable(variable);
        }
        for round in 0..ROUNDS {
            self.tighten(&mut bounds, round)?;
            if is_one(&bounds.degrees) {
                return Ok(Finding::Coprime);
            }
            if let Some(variable) = lone {
                return self.in_one_variable(variable);
            }
            if let Some(input) = self.inputs.iter().position(|input| self.meets(&input.degrees, &bounds)) {
                match self.accept(Guess::Cofactor(input, self.one()), &bounds)? {
                    Some(common) => return Ok(Finding::Common(common)),
                    None if !bounds.is_blind => continue,
                    None => {}
                }
            }
            let guess = if let Some(divisor) = self.gcd_of_coefficients(&bounds)? {
                // This divisor is a multiple of the gcd, and so is a bound itself.
                bounds.lower_to(&divisor.degrees());
                Some(Guess::Divisor(divisor))
            } else if bounds.is_blind {
                break;
            } else if let Some(guess) = self.cofactor_of_coefficients(&bounds)? {
                Some(guess)
            } else {
                self.lift(&bounds, round)?
            };
            if let Some(common) = guess.map(|guess| self.accept(guess, &bounds)).transpose()?.flatten() {
                return Ok(Finding::Common(common));
            }
            self.context.explain(|| "the point or the prime was unlucky for the gcd: trying another".into());
        }
        Ok(Finding::OutOfReach)
    }

    /// The gcd, if the `guess` gives a common divisor that meets the `bounds`. The gcd is a multiple of that divisor and
    /// has no higher degree, so the two are the same.
    pub fn accept(&self, guess: Guess, bounds: &Bounds) -> Result<Option<Common>> {
        let (divisor, known) = match guess {
            Guess::Divisor(divisor) => (divisor, None),
            Guess::Cofactor(index, cofactor) => {
                let Input { f, degrees } = &self.inputs[index];
                let left: Vec<u32> =
                    degrees.iter().zip(cofactor.degrees()).map(|(d, own)| d.wrapping_sub(own)).collect();
                if !self.meets(&left, bounds) {
                    return Ok(None);
                }
                let Some(divisor) = self.ground.quotient(f, &cofactor, self.context)? else { return Ok(None) };
                (divisor, Some((index, cofactor)))
            }
        };
        if !self.meets(&divisor.degrees(), bounds) {
            return Ok(None);
        }
        self.divide_all(divisor, known)
    }

    /// The quotients of all the inputs by a `divisor`, if they are exact. That of one input may be `known`.
    pub fn divide_all(&self, divisor: Poly, mut known: Option<(usize, Poly)>) -> Result<Option<Common>> {
        let mut cofactors = Vec::with_capacity(self.inputs.len());
        for (index, input) in self.inputs.iter().enumerate() {
            let cofactor = match known.take_if(|(own, _)| *own == index) {
                Some((_, cofactor)) => Some(cofactor),
                None => self.ground.quotient(&input.f, &divisor, self.context)?,
            };
            let Some(cofactor) = cofactor else { return Ok(None) };
            cofactors.push(cofactor);
        }
        Ok(Some(Common { divisor, cofactors }))
    }

    /// Whether these `degrees` are the `bounds`.
    pub fn meets(&self, degrees: &[u32], bounds: &Bounds) -> bool {
        degrees[..self.variables] == bounds.degrees
    }

    pub fn arity(&self) -> usize {
        self.inputs[0].f.arity()
    }

    pub fn one(&self) -> Poly {
        Poly::constant(self.arity(), IBig::ONE)
    }

    /// Whether some input has this variable.
    pub fn occurs(&self, variable: usize) -> bool {
        self.inputs.iter().any(|input| input.degrees[variable] > 0)
    }

    /// The only variable that occurs, if there is no other.
    fn lone_variable(&self) -> Option<usize> {
        let mut used = (0..self.variables).filter(|&variable| self.occurs(variable));
        used.next().filter(|_| used.next().is_none())
    }

    fn has_low_degrees(&self) -> bool {
        self.inputs.iter().flat_map(|input| &input.degrees).all(|&degree| degree <= LOW_DEGREE)
    }

    fn least_degrees(&self) -> Vec<u32> {
        let least = |variable: usize| self.inputs.iter().map(|input| input.degrees[variable]).min().unwrap_or(0);
        (0..self.variables).map(least).collect()
    }

    pub fn coprime(self) -> Common {
        Common { divisor: self.one(), cofactors: self.inputs.into_iter().map(|input| input.f.into_owned()).collect() }
    }

    fn all_equal(mut self) -> Common {
        let cofactors = vec![self.one(); self.inputs.len()];
        Common { divisor: self.inputs.swap_remove(0).f.into_owned(), cofactors }
    }

    /// For each variable the gcd of all its exponents, unless that is 1 for all that every input has.
    fn strides(&self, least: &[u32]) -> Option<Vec<u32>> {
        let stride = |variable: usize| {
            let mut stride = least[variable].max(1);
            for Input { f, .. } in &self.inputs {
                let mut exponents = f.exponents_of(0..f.len()).map(|exponents| exponents[variable]);
                while stride > 1
                    && let Some(other) = exponents.find(|exponent| exponent % stride != 0)
                {
                    stride = integer::gcd(stride.into(), other.into()).narrow();
                }
            }
            stride
        };
        let strides = || (0..self.variables).map(stride);
        strides().any(|stride| stride > 1).then(|| strides().chain([1]).collect())
    }

    /// Putting powers for the variables keeps coprime polynomials coprime, in every characteristic.
    fn deflated(self, strides: &[u32]) -> Result<Common> {
        let rescale = |f: Poly, by: fn(u32, u32) -> u32| {
            let arity = f.arity();
            f.map_exponents(arity, |old, new| (0..arity).for_each(|i| new[i] = by(old[i], strides[i])))
        };
        let deflate = |input: Input| Cow::Owned(rescale(input.f.into_owned(), |e, stride| e / stride));
        let inflate = |f: Poly| rescale(f, |e, stride| e * stride);
        let common = Task::new(self.ground, self.inputs.into_iter().map(deflate).collect(), self.context).solve()?;
        Ok(Common { divisor: inflate(common.divisor), cofactors: common.cofactors.into_iter().map(inflate).collect() })
    }
}

/// What the images have shown.
pub(super) enum Finding {
    Coprime,
    Common(Common),
    /// The exponents are too high for them, or every round has failed.
    OutOfReach,
}
