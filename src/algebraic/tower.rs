//! The field that some radicals generate, built one radical at a time.
//!
//! A radical of β is a root of the factor of xⁿ − β that vanishes at its principal value. If that factor is not linear
//! the field grows, and traces give the polynomial of a new generator and the old numbers in it. The products of the
//! radicals' powers stay a basis, in which answers are written.

use dashu_int::IBig;

use super::embedding::{self, Embedding};
use crate::approx::{Arithmetic, Big, Complex, Point};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{Field, Number, from_traces};
use crate::poly::{Poly, extension, multiplicities};
use crate::{Rational, limits};

/// The highest order of a radical. One of a higher order could hardly lie in a field within the limit.
const HIGHEST_ORDER: usize = 8 * limits::FIELD_DEGREE;

/// A radical that has made the field grow.
#[derive(Clone)]
pub(crate) struct Radical {
    /// In the basis of the radicals before it.
    pub radicand: Number,
    pub order: usize,
    /// Its degree over the field before it.
    pub degree: usize,
}

/// The products of powers of radicals, numbered with the first radical's exponent changing fastest.
#[derive(Clone, Default)]
pub(crate) struct Basis {
    pub radicals: Vec<Radical>,
    /// The coordinates of each power of the field's generator, as the coefficients of a number.
    pub powers: Vec<Number>,
}

impl Basis {
    pub fn coordinates(&self, number: &Number) -> Number {
        substitute(number, &self.powers)
    }
}

/// The number with these `powers` in place of those of θ.
fn substitute(number: &Number, powers: &[Number]) -> Number {
    let terms = number.numerator.iter().zip(powers).filter(|(c, _)| !c.is_zero());
    let sum = terms.fold(Number::whole(Vec::new()), |sum, (c, power)| sum.plus(&power.scaled(&c.clone().into())));
    Number::new(sum.numerator, sum.denominator * &number.denominator)
}

pub(crate) struct Tower {
    pub field: Field,
    pub basis: Basis,
    /// None for the rationals.
    embedding: Option<Embedding>,
    /// Each radicand met so far, with its order and its root.
    known: Vec<(Number, usize, Number)>,
}

impl Tower {
    pub fn new() -> Self {
        let basis = Basis { radicals: Vec::new(), powers: vec![Number::one()] };
        Self { field: Field::rationals(), basis, embedding: None, known: Vec::new() }
    }

    /// The principal root. There is none if the field had to grow, which makes all its old numbers void.
    pub fn root(&mut self, radicand: &Number, order: &IBig, context: &Context) -> Result<Option<Number>> {
        if radicand.is_zero() || *radicand == Number::one() {
            return Ok(Some(radicand.clone()));
        }
        let too_high = || Error::Limit(format!("the order of a root passes the limit of {HIGHEST_ORDER}"));
        let order = usize::try_from(order).ok().filter(|&order| order <= HIGHEST_ORDER).ok_or_else(too_high)?;
        if let Some(known) = self.known.iter().find(|known| known.0 == *radicand && known.1 == order) {
            return Ok(Some(known.2.clone()));
        }
        context.progress("building the field", 0, 0)?;
        let argument = Embedding::argument(&mut self.embedding, &self.field, radicand, context)?;
        let minimal = self.vanishing_factor(radicand, order, argument, context)?;
        if let [constant, _] = &minimal[..] {
            let root = constant.scaled(&Rational::NEG_ONE);
            self.known.push((radicand.clone(), order, root.clone()));
            return Ok(Some(root));
        }
        if self.field.degree() * (minimal.len() - 1) > limits::FIELD_DEGREE {
            return Err(Error::Limit(format!("the field would pass the degree limit of {}", limits::FIELD_DEGREE)));
        }
        self.extend(radicand, order, argument, &minimal, context).map(|()| None)
    }

    fn principal(
        &mut self,
        radicand: &Number,
        order: usize,
        argument: f64,
        bits: usize,
        context: &Context,
    ) -> Result<Complex<Big>> {
        Ok(embedding::principal(
            &Embedding::rounded(&mut self.embedding, radicand, bits + 8, context)?,
            argument,
            order,
            bits,
        ))
    }

    /// The monic factor of xⁿ − β at whose root ρ the others are at least (4·|ρ|/n)^degree in size.
    fn vanishing_factor(
        &mut self,
        radicand: &Number,
        order: usize,
        argument: f64,
        context: &Context,
    ) -> Result<Vec<Number>> {
        let mut binomial = Poly::monomial(&[order.narrow(), 0], radicand.denominator.clone());
        extension::push(&mut binomial, &[0], radicand.numerator.iter().map(|c| -c).collect());
        let factors = super::factors(&self.field, binomial, context)?;
        let bits = order * (order.ilog2() as usize + 2) + 64;
        let root = self.principal(radicand, order, argument, bits, context)?;
        for (factor, _) in factors {
            let mut monic = vec![Number::whole(Vec::new()); factor.exponents(0)[0] as usize + 1];
            let lead = &factor.coefficients()[0];
            extension::elements(&factor)
                .for_each(|(k, element)| monic[k[0] as usize] = Number::new(element, lead.clone()));
            let mut value = Complex::<Big>::default();
            for c in monic.iter().rev() {
                value = value.mul(&root);
                if !c.is_zero() {
                    value = value.add(&Embedding::rounded(&mut self.embedding, c, bits, context)?);
                }
            }
            if value.log2() < (monic.len() - 1) as f64 * (root.log2() + (4.0 / order as f64).log2()) - 8.0 {
                return Ok(monic);
            }
        }
        Err(Error::Internal("no factor vanishes at a principal root"))
    }

    /// Joins a root ρ of the `minimal` polynomial. The new generator is θ plus a multiple of ρ.
    fn extend(
        &mut self,
        radicand: &Number,
        order: usize,
        argument: f64,
        minimal: &[Number],
        context: &Context,
    ) -> Result<()> {
        let (old, degree, zero) = (&self.field, minimal.len() - 1, Number::whole(Vec::new()));
        let (theta, total) = (old.generator(), old.degree() * degree);
        let dot = |a: &[Number], b: &[Number]| {
            a.iter().zip(b).fold(zero.clone(), |sum, (a, b)| sum.plus(&old.multiply(a, b)))
        };
        // The traces of the powers of ρ, down to the old field.
        let mut sums = vec![Number::whole(vec![degree.into()])];
        for k in 1..degree {
            let first = minimal[degree - k].scaled(&k.into());
            sums.push(zero.minus(&first).minus(&dot(&minimal[degree - k + 1..degree], &sums[1..])));
        }
        for multiple in 1.. {
            let step = Rational::from(&radicand.denominator * multiple);
            // The powers of the new generator, as polynomials in ρ.
            let mut powers = vec![(0..degree).map(|j| Number::whole(vec![(j == 0).into()])).collect::<Vec<_>>()];
            for k in 0..total {
                context.check()?;
                let last = &powers[k];
                let raised = |j: usize| {
                    last.get(j.wrapping_sub(1)).unwrap_or(&zero).minus(&old.multiply(&last[degree - 1], &minimal[j]))
                };
                powers
                    .push((0..degree).map(|j| old.multiply(&last[j], &theta).plus(&raised(j).scaled(&step))).collect());
            }
            let relative: Vec<Number> = powers.iter().map(|power| dot(power, &sums)).collect();
            let polynomial = from_traces(&relative.iter().map(|n| old.trace(n)).collect::<Vec<_>>());
            if !multiplicities::is_squarefree(&polynomial, context)? {
                continue;
            }
            let field = Field::new(polynomial);
            let traces: Vec<Rational> = relative[..total].iter().map(|n| old.trace(&old.multiply(n, &theta))).collect();
            let old_theta = field.with_traces(&traces, context)?;
            let (old_powers, width) = (field.powers(&old_theta, old.degree(), context)?, old.degree());
            let flattened = |power: &Vec<Number>| {
                power.iter().enumerate().fold(zero.clone(), |sum, (j, c)| {
                    let Number { numerator, denominator } = self.basis.coordinates(c);
                    sum.plus(&Number::new([vec![IBig::ZERO; j * width], numerator].concat(), denominator))
                })
            };
            let coordinates = powers[..total].iter().map(|power| context.check().map(|()| flattened(power)));
            let coordinates = coordinates.collect::<Result<_>>()?;
            self.basis.radicals.push(Radical { radicand: self.basis.coordinates(radicand), order, degree });
            self.basis.powers = coordinates;

            let size =
                self.principal(radicand, order, argument, 64, context)?.log2() + crate::integer::log2(step.numerator());
            let value = |error: i64| {
                let root = self.principal(radicand, order, argument, cast::count(size - error as f64) + 64, context)?;
                let root = root.scale(&crate::approx::Real::from_integer(
                    step.numerator(),
                    0,
                    cast::count(size - error as f64) + 64,
                ));
                Ok(Embedding::value(&mut self.embedding, &theta, error - 2, context)?
                    .plus(&Point::floor(&root, error - 3)))
            };
            self.embedding = Some(Embedding::locate(&field.polynomial, value, context)?);
            for (radicand, _, root) in &mut self.known {
                (*radicand, *root) = (substitute(radicand, &old_powers), substitute(root, &old_powers));
            }
            let root = field.generator().minus(&old_theta).scaled(&(Rational::ONE / step));
            self.known.push((substitute(radicand, &old_powers), order, root));
            self.field = field;
            break;
        }
        Ok(())
    }

    /// The field that the `generators` span, with the basis in which to write it. Each is rewritten in that field.
    pub fn into_subfield(self, generators: &mut [Number], context: &Context) -> Result<(Field, Basis)> {
        let (whole, mut random) = (&self.field, Random::new(0));
        if self.basis.radicals.len() == self.known.len() && self.known.iter().all(|known| generators.contains(&known.2))
        {
            return Ok((self.field, self.basis));
        }
        for range in 1.. {
            let multiple = |g: &Number| Number::whole(g.numerator.clone()).scaled(&(random.below(range) + 1).into());
            let sum = generators.iter().map(multiple).fold(Number::whole(Vec::new()), |sum, term| sum.plus(&term));
            let minimal = whole.minimal_polynomial(&sum, context)?;
            if minimal.len() == whole.polynomial.len() {
                break;
            }
            let field = if minimal.len() == 2 { Field::rationals() } else { Field::new(minimal) };
            let powers = whole.powers(&sum, field.degree(), context)?;
            let share = Rational::from(field.degree()) / Rational::from(whole.degree());
            let rewrite = |g: &Number| {
                let traces: Vec<Rational> =
                    powers.iter().map(|power| whole.trace(&whole.multiply(g, power)) * &share).collect();
                Ok(Some(field.with_traces(&traces, context)?).filter(|own| substitute(own, &powers) == *g))
            };
            if let Some(rewritten) = generators.iter().map(rewrite).collect::<Result<Option<Vec<Number>>>>()? {
                generators.clone_from_slice(&rewritten);
                let powers = powers.iter().map(|power| self.basis.coordinates(power)).collect();
                return Ok((field, Basis { powers, ..self.basis }));
            }
        }
        Ok((self.field, self.basis))
    }
}
