//! The field that some radicals generate, built one radical at a time.
//!
//! A radical of β is a root of the factor of xⁿ − β that vanishes at its principal value. If that factor is not linear
//! the field grows. The products of the radicals' powers stay a basis, in which the tower computes and answers are
//! written. Factoring needs [one generator](Subfield), which is found when it is asked for.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::f64::consts::TAU;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::embedding::{Embedding, Principal};
pub(crate) use super::radicals::Radical;
use super::radicals::{self, Origin, Radicals};
pub(crate) use super::subfield::Generator;
use super::subfield::Subfield;
use super::unity::{CyclotomicField, Power, Turn};
use crate::approx::{Arithmetic, Big, Complex, Point, Real};
use crate::cast::{self, Narrow};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Field, Number};
use crate::{Rational, integer, limits};

/// The highest order of a radical. One of a higher order could hardly lie in a field within the limit.
const HIGHEST_ORDER: usize = 8 * limits::FIELD_DEGREE;
/// A rational number is guessed from its value if both its parts have at most so many bits.
const GUESSED_BITS: usize = 64;

/// The products of powers of radicals, numbered with the first radical's exponent changing fastest.
pub(crate) struct Basis {
    pub radicals: Vec<Radical>,
    /// The coordinates of each power of the field's generator, as the coefficients of a number.
    pub powers: Vec<Number>,
    /// The radicals with their values, unless the field was given by polynomials.
    tower: Option<(Radicals, RefCell<Embedding>)>,
}

impl Basis {
    /// The basis of a field that was given by polynomials, and so is no particular set of complex numbers.
    pub fn without_radicals(powers: Vec<Number>) -> Self {
        Self { radicals: Vec::new(), powers, tower: None }
    }

    /// The complex value of the generator of a field of radicals, to within 2^`error`.
    pub fn generator_value(&self, error: i64, context: &Context) -> Result<Point> {
        let (Some((radicals, embedding)), Some(generator)) = (&self.tower, self.powers.get(1)) else {
            return Ok(Point::default());
        };
        embedding.borrow_mut().value(radicals, generator, error, context)
    }
}

#[cfg(feature = "inexact")]
impl Basis {
    /// Whether it has no radical but the imaginary unit.
    pub fn is_gaussian(&self) -> bool {
        self.radicals
            .iter()
            .all(|radical| radical.order == 2 && radical.radicand.to_rational() == Some(Rational::NEG_ONE))
    }

    /// The real and imaginary parts of a `number` in the powers of θ. They are exact if it is rational or the basis
    /// [is Gaussian](Self::is_gaussian), and otherwise right to so many `bits` of its size.
    pub fn parts(&self, number: &Number, bits: usize, context: &Context) -> Result<[Rational; 2]> {
        let share = |c: &IBig, whole: &Number| Rational::from_parts_signed(c.clone(), whole.denominator.clone());
        let terms = number.numerator.iter().zip(&self.powers).map(|(c, power)| power.scaled(&share(c, number)));
        let number: Number = terms.sum();
        let is_exact = number.numerator.len() < 2 || self.is_gaussian();
        let Some((radicals, embedding)) = self.tower.as_ref().filter(|_| !is_exact) else {
            return Ok([0, 1].map(|k| number.numerator.get(k).map_or(Rational::ZERO, |c| share(c, &number))));
        };
        let z = Point::near(&embedding.borrow_mut().rounded(radicals, &number, bits + 8, context)?, bits + 8);
        let unit = Rational::from(2).pow(z.exponent.narrow());
        // A part that is no more than the error is dropped, so that a real number comes out real.
        Ok([z.re, z.im]
            .map(|part| if integer::bits(&part) <= 4 { Rational::ZERO } else { &unit * Rational::from(part) }))
    }
}

pub(crate) struct Tower {
    /// The arithmetic of its numbers.
    pub radicals: Radicals,
    embedding: Embedding,
    /// The field of all the radicals, if it has been needed since the last one was joined.
    whole: Option<Subfield>,
    /// Each radicand met so far, with its order and its root.
    known: Vec<(Number, usize, Number)>,
}

/// The polynomial x^`order` − `radicand`.
struct Binomial {
    radicand: Number,
    order: usize,
}

impl Tower {
    pub fn new() -> Self {
        Self { radicals: Radicals::none(), embedding: Embedding::default(), whole: None, known: Vec::new() }
    }

    /// The tower of the field that some `turns` generate, and their values in it.
    pub fn of_turns(turns: &[Turn], context: &Context) -> Result<(Self, Vec<Number>)> {
        let powers: Vec<Power> = turns.iter().map(Power::of).collect::<Result<_>>()?;
        let mut tower = Self::new();
        let mut tables = Vec::new();
        for field in CyclotomicField::disjoint(&powers, context)? {
            let minimal = field.minimal_polynomial(context)?;
            let generator = if let [constant, _] = &minimal[..] {
                Number::whole(vec![-constant])
            } else {
                tower.embedding.push(TAU);
                let minimal = minimal.into_iter().map(|c| Number::whole(vec![c])).collect();
                tower.radicals.push(Origin::Unity(field), minimal, context)?
            };
            tables.push(field.table(&generator, &tower.radicals, context)?);
        }
        let bytes = 32 * tower.radicals.degree();
        limits::check_memory(cast::product([powers.len(), bytes]), "the values of the angles")?;
        let values = powers.iter().map(|power| context.check().map(|()| power.value(&tables)));
        Ok((tower, values.collect::<Result<_>>()?))
    }

    pub fn imaginary_unit(&mut self, context: &Context) -> Result<Number> {
        self.root(&Number::whole(vec![IBig::NEG_ONE]), &2.into(), context)
    }

    /// The complex value of one of its numbers, to within 2^`error`.
    pub fn value(&mut self, number: &Number, error: i64, context: &Context) -> Result<Point> {
        if number.is_zero() {
            return Ok(Point::default());
        }
        self.embedding.value(&self.radicals, number, error, context)
    }

    /// The primitive minimal polynomial of one of its numbers.
    pub fn minimal_polynomial(&mut self, number: &Number, context: &Context) -> Result<Vec<IBig>> {
        if number.to_rational().is_some() {
            return Field::rationals().minimal_polynomial(number, context);
        }
        let whole = self.take_whole(Generator::Narrow, context)?;
        whole.field.minimal_polynomial(&whole.in_powers(&self.radicals, number, context)?, context)
    }

    /// The principal root. The field grows if it lacks that.
    pub fn root(&mut self, radicand: &Number, order: &IBig, context: &Context) -> Result<Number> {
        if radicand.is_zero() || *radicand == Number::one() {
            return Ok(radicand.clone());
        }
        let too_high = || Error::Limit(format!("the order of a root passes the limit of {HIGHEST_ORDER}"));
        let order = usize::try_from(order).ok().filter(|&order| order <= HIGHEST_ORDER).ok_or_else(too_high)?;
        if let Some(known) = self.known.iter().find(|known| known.0 == *radicand && known.1 == order) {
            return Ok(known.2.clone());
        }
        context.progress("building the field", 0, 0)?;
        let argument = self.embedding.argument(&self.radicals, radicand, context)?;
        let principal = Principal { radicand, order, argument };
        let binomial = self.lowest_binomial(&principal, context)?;
        let minimal = self.vanishing_factor(binomial, &principal, context)?;
        let root = if let [constant, _] = &minimal[..] {
            constant.scaled(&Rational::NEG_ONE)
        } else if self.radicals.degree() * (minimal.len() - 1) > limits::FIELD_DEGREE {
            return Err(degree_limit());
        } else {
            self.whole = None;
            self.embedding.push(argument);
            let radical = Radical { radicand: radicand.clone(), order, degree: minimal.len() - 1 };
            self.radicals.push(Origin::Radical(radical), minimal, context)?
        };
        self.known.push((radicand.clone(), order, root.clone()));
        Ok(root)
    }

    /// A binomial that vanishes at the `principal` root, of a lower order if that is plain to see.
    ///
    /// Most often a radical that the field holds is a rational multiple of one product of radicals, as √24 is 2·√2·√3.
    /// The values suggest which. That is a root of the radicand if its power is, and no other root is so near.
    fn lowest_binomial(&mut self, principal: &Principal, context: &Context) -> Result<Binomial> {
        let Principal { radicand, order, .. } = *principal;
        let radicals = &self.radicals;
        // Over the rationals there is nothing to save.
        let lower_orders = (1..order).filter(|&lower| radicals.degree() > 1 && order.is_multiple_of(lower));
        for lower in lower_orders {
            let bits = 5 * GUESSED_BITS;
            let power =
                self.embedding.root(radicals, &Principal { order: order / lower, ..*principal }, bits, context)?;
            for (place, value) in
                self.embedding.products(radicals, radicals.degree(), bits, context)?.iter().enumerate()
            {
                let Some(multiple) = short_rational(&power.mul(&value.recip())) else { continue };
                let guess = radicals::product(place).scaled(&multiple);
                if radicals.power(&guess, &(order / lower).into(), context).is_ok_and(|power| power == *radicand) {
                    return Ok(Binomial { radicand: guess, order: lower });
                }
            }
        }
        Ok(Binomial { radicand: radicand.clone(), order })
    }

    /// The monic factor of a `binomial` of order n that vanishes at its `principal` root ρ. There the others are at
    /// least (4·|ρ|/n)^degree in size.
    fn vanishing_factor(
        &mut self,
        binomial: Binomial,
        principal: &Principal,
        context: &Context,
    ) -> Result<Vec<Number>> {
        let order = binomial.order;
        let mut factors = self.monic_factors(binomial, context)?;
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let bits = order * (order.ilog2() as usize + 2) + 64;
        let root = self.embedding.root(&self.radicals, principal, bits, context)?;
        for monic in factors {
            let mut value = Complex::<Big>::default();
            for c in monic.iter().rev() {
                value = value.mul(&root);
                if !c.is_zero() {
                    value = value.add(&self.embedding.rounded(&self.radicals, c, bits, context)?);
                }
            }
            if value.log2() < (monic.len() - 1) as f64 * (root.log2() + (4.0 / order as f64).log2()) - 8.0 {
                return Ok(monic);
            }
        }
        Err(Error::Internal("no factor vanishes at a principal root"))
    }

    /// The coefficients of the irreducible factors of a binomial over the field so far.
    fn monic_factors(&mut self, Binomial { radicand, order }: Binomial, context: &Context) -> Result<Vec<Vec<Number>>> {
        let mut binomial = vec![Number::ZERO; order + 1];
        binomial[0] = radicand.scaled(&Rational::NEG_ONE);
        binomial[order] = Number::one();
        if order == 1 {
            return Ok(vec![binomial]);
        }
        let whole = self.take_whole(Generator::Narrow, context)?;
        self.whole.insert(whole).monic_factors(&self.radicals, &binomial, context)
    }

    fn take_whole(&mut self, choice: Generator, context: &Context) -> Result<Subfield> {
        let kept = self.whole.take().filter(|_| choice == Generator::Narrow);
        kept.map_or_else(|| Subfield::whole(&self.radicals, choice, context), Ok)
    }

    /// The field that the `given` and the `used` numbers generate, with the basis in which to write it. The used ones
    /// are rewritten in that field.
    pub fn into_field(
        mut self,
        given: &[Number],
        used: &mut [Number],
        choice: Generator,
        context: &Context,
    ) -> Result<(Field, Basis)> {
        let generators: Vec<&Number> = given.iter().chain(&*used).collect();
        let subfield = self.take_whole(choice, context)?.narrowed(&self.radicals, &generators, choice, context)?;
        // A long text has the same radical many times.
        let mut rewritten = FxHashMap::<Number, Number>::default();
        for number in used {
            *number = match rewritten.entry(number.clone()) {
                Entry::Occupied(entry) => entry.get().clone(),
                Entry::Vacant(entry) => entry.insert(subfield.in_powers(&self.radicals, number, context)?).clone(),
            };
        }
        let radicals = self.radicals.storeys.iter().filter_map(|storey| storey.radical().cloned()).collect();
        let tower = Some((self.radicals, RefCell::new(self.embedding)));
        Ok((subfield.field, Basis { radicals, powers: subfield.powers, tower }))
    }
}

/// The refusal of a field of too high a degree.
pub(crate) fn degree_limit() -> Error {
    Error::Limit(format!("the field would pass the degree limit of {}", limits::FIELD_DEGREE))
}

/// The nonzero rational number with parts of at most [`GUESSED_BITS`] that `z` is, to three times as many bits after
/// the point.
fn short_rational(z: &Complex<Big>) -> Option<Rational> {
    let places = 3 * GUESSED_BITS;
    if z.log2().abs() > GUESSED_BITS as f64 || z.im.log2() > -(places as f64) {
        return None;
    }
    let scaled = z.re.floor_at(-places.narrow::<i64>());
    let end = |offset: i8| Rational::from_parts_signed(&scaled + offset, IBig::ONE << places);
    let simplest = Rational::simplest_in(end(-1), end(2));
    (integer::bits(simplest.denominator().as_ibig()) <= GUESSED_BITS).then_some(simplest)
}
