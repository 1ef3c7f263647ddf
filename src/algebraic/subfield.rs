//! A field of radicals as ℚ(θ): the choice of one generator θ, and the way between its powers and the radicals.
//!
//! The coefficients in the powers of θ grow with the square of the degree times the bits of θ. So θ is a sum of few
//! radicals, each with a small multiplier.

use dashu_int::IBig;

use super::radicals::{Radicals, Storey};
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::error::Result;
use crate::field::{self, Field, Number};
use crate::integer;

/// With a multiplier of more bits, no field could be built on top in useful time.
const WIDEST_MULTIPLIER: usize = 512;

/// How θ is chosen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generator {
    /// As narrow as can be had cheaply.
    Narrow,
    /// Every radical in turn is added, times its radicand's denominator in the powers of the generator so far. This is
    /// slow, but an answer that shows θ must keep it.
    Stepwise,
}

pub(super) struct Subfield {
    pub field: Field,
    /// θ and its powers below the degree, in the radicals.
    generator: Number,
    pub powers: Vec<Number>,
}

impl Subfield {
    /// The field of an algebraic integer.
    fn new(radicals: &Radicals, generator: Number, context: &Context) -> Result<Self> {
        let (minimal, powers) = radicals.minimal_polynomial(&generator, context)?;
        let field = if minimal.len() == 2 { Field::rationals() } else { Field::new(minimal) };
        Ok(Self { field: field.with_frame(radicals.frame(&powers)), generator, powers })
    }

    /// The field of all the radicals. The outermost ones, added up, generate it as a rule.
    pub fn whole(radicals: &Radicals, choice: Generator, context: &Context) -> Result<Self> {
        if choice == Generator::Narrow {
            let sum = radicals.outermost().map(|root| root.scaled(&radicals.multiplier(&root).into())).sum();
            let whole = Self::new(radicals, sum, context)?;
            if whole.field.degree() == radicals.degree() {
                return Ok(whole);
            }
        }
        let rationals = Self::new(radicals, Number::ZERO, context)?;
        radicals.storeys.iter().try_fold(rationals, |lower, storey| lower.joined(radicals, storey, choice, context))
    }

    /// The field of the next `storey`. Its generator is the first one among θ + ρ, θ + 2ρ and so on, for an integral
    /// multiple ρ of the radical.
    fn joined(&self, radicals: &Radicals, storey: &Storey, choice: Generator, context: &Context) -> Result<Self> {
        let degree = storey.below * storey.degree;
        let multiplier = match storey.radical() {
            Some(radical) => self.multiplier(radicals, &radical.radicand, choice, context)?,
            None => radicals.multiplier(&storey.root()),
        };
        let step = storey.root().scaled(&multiplier.into());
        let mut generator = self.generator.clone();
        loop {
            generator = generator.plus(&step);
            let joined = Self::new(radicals, generator.clone(), context)?;
            if joined.field.degree() == degree {
                return Ok(joined);
            }
        }
    }

    /// A positive integer by which a `number` of this field becomes an algebraic integer.
    fn multiplier(&self, radicals: &Radicals, number: &Number, choice: Generator, context: &Context) -> Result<IBig> {
        let in_powers =
            (choice == Generator::Stepwise).then(|| self.in_powers(radicals, number, context)).transpose()?;
        let stepwise = in_powers.map(|own| own.denominator).filter(|own| integer::bits(own) <= WIDEST_MULTIPLIER);
        Ok(stepwise.unwrap_or_else(|| radicals.multiplier(number)))
    }

    /// The field that some `numbers` of this one generate.
    pub fn narrowed(
        self,
        radicals: &Radicals,
        numbers: &[&Number],
        choice: Generator,
        context: &Context,
    ) -> Result<Self> {
        if radicals.storeys.iter().all(|storey| numbers.contains(&&storey.root())) {
            return Ok(self);
        }
        let integer = |number: &&Number| Ok(number.scaled(&self.multiplier(radicals, number, choice, context)?.into()));
        let integers = numbers.iter().map(integer).collect::<Result<Vec<Number>>>()?;
        let mut random = Random::new(0);
        'sums: for range in 1.. {
            let sum = integers.iter().map(|integer| integer.scaled(&(random.below(range) + 1).into())).sum();
            let candidate = Self::new(radicals, sum, context)?;
            if candidate.field.degree() == self.field.degree() {
                break;
            }
            for &number in numbers {
                if candidate.in_radicals(radicals, &candidate.in_powers(radicals, number, context)?) != *number {
                    continue 'sums;
                }
            }
            return Ok(candidate);
        }
        Ok(self)
    }

    /// A number in the radicals, written in the powers of θ. That is another number unless it lies in this field.
    pub fn in_powers(&self, radicals: &Radicals, number: &Number, context: &Context) -> Result<Number> {
        if number.numerator.len() < 2 {
            return Ok(number.clone());
        }
        let degree = self.field.degree();
        // Each product is taken with whichever has fewer terms, the number or θ.
        let terms = |number: &Number| number.numerator.iter().filter(|c| !c.is_zero()).count();
        let is_short = terms(number) <= terms(&self.generator);
        let mut multiple = number.clone();
        let mut traces = vec![radicals.trace(&multiple, degree, context)?];
        for power in &self.powers[1..] {
            let [short, long] = if is_short { [number, power] } else { [&self.generator, &multiple] };
            multiple = radicals.multiply(short, long, context)?;
            traces.push(radicals.trace(&multiple, degree, context)?);
        }
        self.field.with_traces(&traces, context)
    }

    /// The monic irreducible factors of a polynomial over this field, each as often as it divides. All have their
    /// coefficients in the radicals, from the constant up.
    pub fn monic_factors(&self, radicals: &Radicals, f: &[Number], context: &Context) -> Result<Vec<Vec<Number>>> {
        let coefficients: Vec<Number> =
            f.iter().map(|c| self.in_powers(radicals, c, context)).collect::<Result<_>>()?;
        let denominator = Number::common_denominator(&coefficients).into();
        let whole = field::from_dense(coefficients.iter().map(|c| c.scaled(&denominator).numerator).collect());
        let mut factors = Vec::new();
        for (factor, times) in super::factors(&self.field, whole, context)? {
            let over_lead = |element| Number::new(element, factor.coefficients()[0].clone());
            let monic = field::to_dense(&factor)?.into_iter().map(|c| self.in_radicals(radicals, &over_lead(c)));
            factors.extend(std::iter::repeat_n(monic.collect(), times.narrow()));
        }
        Ok(factors)
    }

    /// A number in the powers of θ, written in the radicals.
    pub fn in_radicals(&self, radicals: &Radicals, number: &Number) -> Number {
        radicals.out_of_frame(self.field.in_frame(number))
    }
}
