//! The field that some radicals generate, built one radical at a time.
//!
//! A radical of β is a root of the factor of xⁿ − β that vanishes at its principal value. If that factor is not linear
//! the field grows, and traces give the polynomial of a new generator and the old numbers in it. The products of the
//! radicals' powers stay a basis, in which answers are written.

use dashu_int::IBig;

use super::embedding::{Embedding, Principal};
use crate::approx::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::{self, Narrow};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::field::{self, Field, Number, from_traces};
use crate::poly::{Poly, extension, multiplicities};
use crate::{Rational, integer, limits};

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

    /// The coordinates of a polynomial in the next radical, in the basis that this radical will make.
    fn longer_coordinates(&self, polynomial: &[Number]) -> Number {
        let shifted = |(power, c): (usize, &Number)| {
            let Number { numerator, denominator } = self.coordinates(c);
            Number::new([vec![IBig::ZERO; power * self.powers.len()], numerator].concat(), denominator)
        };
        polynomial.iter().enumerate().map(shifted).sum()
    }
}

/// The number with these `powers` in place of those of θ.
fn substitute(number: &Number, powers: &[Number]) -> Number {
    let terms = number.numerator.iter().zip(powers).filter(|(c, _)| !c.is_zero());
    let sum: Number = terms.map(|(c, power)| power.scaled(&c.clone().into())).sum();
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
        let principal = Principal { radicand, order, argument };
        let minimal = self.vanishing_factor(&principal, context)?;
        if let [constant, _] = &minimal[..] {
            let root = constant.scaled(&Rational::NEG_ONE);
            self.known.push((radicand.clone(), order, root.clone()));
            return Ok(Some(root));
        }
        if self.field.degree() * (minimal.len() - 1) > limits::FIELD_DEGREE {
            return Err(Error::Limit(format!("the field would pass the degree limit of {}", limits::FIELD_DEGREE)));
        }
        self.extend(&principal, &minimal, context).map(|()| None)
    }

    /// The monic factor of xⁿ − β at whose root ρ the others are at least (4·|ρ|/n)^degree in size.
    fn vanishing_factor(&mut self, principal: &Principal, context: &Context) -> Result<Vec<Number>> {
        let Principal { radicand, order, .. } = *principal;
        let mut binomial = Poly::monomial(&[order.narrow(), 0], radicand.denominator.clone());
        extension::push(&mut binomial, &[0], radicand.numerator.iter().map(|c| -c).collect());
        let factors = super::factors(&self.field, binomial, context)?;
        let bits = order * (order.ilog2() as usize + 2) + 64;
        let root = principal.value(&mut self.embedding, bits, context)?;
        for (factor, _) in factors {
            let over_lead = |element| Number::new(element, factor.coefficients()[0].clone());
            let monic: Vec<Number> = field::to_dense(&factor)?.into_iter().map(over_lead).collect();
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

    /// Joins the `principal` root ρ, which has this `minimal` polynomial over the field so far.
    fn extend(&mut self, principal: &Principal, minimal: &[Number], context: &Context) -> Result<()> {
        let Principal { radicand, order, .. } = *principal;
        let Extension { field, step, powers, old_generator } =
            Extension::new(&self.field, minimal, &radicand.denominator, context)?;
        let coordinates = powers.iter().map(|power| context.check().map(|()| self.basis.longer_coordinates(power)));
        let coordinates = coordinates.collect::<Result<_>>()?;
        let degree = minimal.len() - 1;
        self.basis.radicals.push(Radical { radicand: self.basis.coordinates(radicand), order, degree });
        self.basis.powers = coordinates;

        let size = principal.value(&mut self.embedding, 64, context)?.log2() + integer::log2(&step);
        let new_generator = |error: i64| {
            let bits = cast::count(size - error as f64) + 64;
            let multiple =
                principal.value(&mut self.embedding, bits, context)?.scale(&Big::from_integer(&step, 0, bits));
            let theta = Embedding::value(&mut self.embedding, &self.field.generator(), error - 2, context)?;
            Ok(theta.plus(&Point::floor(&multiple, error - 3)))
        };
        self.embedding = Some(Embedding::locate(&field.polynomial, new_generator, context)?);

        let old_powers = field.powers(&old_generator, self.field.degree(), context)?;
        for (radicand, _, root) in &mut self.known {
            (*radicand, *root) = (substitute(radicand, &old_powers), substitute(root, &old_powers));
        }
        let root = field.generator().minus(&old_generator).scaled(&(Rational::ONE / step));
        self.known.push((substitute(radicand, &old_powers), order, root));
        self.field = field;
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
            let sum = generators.iter().map(multiple).sum();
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

/// A field ℚ(θ) with a root ρ joined to it. Its generator is θ + `step`·ρ.
struct Extension {
    field: Field,
    step: IBig,
    /// The powers of the generator below the degree of the field, as polynomials in ρ over the old field.
    powers: Vec<Vec<Number>>,
    /// What θ is in the new field.
    old_generator: Number,
}

impl Extension {
    /// For a root of the monic `minimal` polynomial, whose product with `denominator` is an algebraic integer. The step
    /// is the first multiple of that which gives a generator.
    fn new(old: &Field, minimal: &[Number], denominator: &IBig, context: &Context) -> Result<Self> {
        let theta = old.generator();
        let dot = |a: &[Number], b: &[Number]| a.iter().zip(b).map(|(a, b)| old.multiply(a, b)).sum::<Number>();
        // The traces of the powers of ρ, down to the old field, by Newton's identities.
        let degree = minimal.len() - 1;
        let mut sums = vec![Number::whole(vec![degree.into()])];
        for k in 1..degree {
            let known = dot(&minimal[degree - k + 1..degree], &sums[1..]).plus(&minimal[degree - k].scaled(&k.into()));
            sums.push(Number::ZERO.minus(&known));
        }
        let mut step = IBig::ZERO;
        loop {
            step += denominator;
            let mut powers = generator_powers(old, minimal, &step.clone().into(), context)?;
            let relative: Vec<Number> = powers.iter().map(|power| dot(power, &sums)).collect();
            let polynomial = from_traces(&relative.iter().map(|n| old.trace(n)).collect::<Vec<_>>());
            if multiplicities::is_squarefree(&polynomial, context)? {
                let field = Field::new(polynomial);
                powers.truncate(field.degree());
                let traces = relative[..field.degree()].iter().map(|n| old.trace(&old.multiply(n, &theta)));
                let old_generator = field.with_traces(&traces.collect::<Vec<_>>(), context)?;
                return Ok(Self { field, step, powers, old_generator });
            }
        }
    }
}

/// The powers of θ + `step`·ρ up to the degree of their field over ℚ, as polynomials in a root ρ of `minimal`.
fn generator_powers(old: &Field, minimal: &[Number], step: &Rational, context: &Context) -> Result<Vec<Vec<Number>>> {
    let theta = old.generator();
    let degree = minimal.len() - 1;
    let mut powers: Vec<Vec<Number>> = vec![(0..degree).map(|j| Number::whole(vec![(j == 0).into()])).collect()];
    for k in 0..old.degree() * degree {
        context.check()?;
        let last = &powers[k];
        let coefficient = |j: usize| {
            let below = if j == 0 { Number::ZERO } else { last[j - 1].clone() };
            let times_root = below.minus(&old.multiply(&last[degree - 1], &minimal[j]));
            old.multiply(&last[j], &theta).plus(&times_root.scaled(step))
        };
        powers.push((0..degree).map(coefficient).collect());
    }
    Ok(powers)
}
