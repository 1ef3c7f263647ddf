//! Exact arithmetic in the products of the powers of some radicals.
//!
//! A [`Number`] here has one coordinate for each product, with the first radical's exponent changing fastest. So it is
//! a polynomial in the last radical over the field before it, and it stays the same number when more are joined.
//! These coordinates are short and mostly zero, where those in the powers of one generator are long.
//! A root of any other [origin](Origin) is treated as a radical is.

use dashu_int::IBig;

use super::unity::CyclotomicField;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, Frame, Number, minimal_from_traces, size_of_combination};
use crate::lifting::logarithmic::size;
use crate::{Rational, integer};

/// A radical that has made the field grow.
#[derive(Clone)]
pub(crate) struct Radical {
    /// In the basis of the radicals before it.
    pub radicand: Number,
    pub order: usize,
    /// Its degree over the field before it.
    pub degree: usize,
}

/// How a root that has made the field grow was given.
pub(super) enum Origin {
    Radical(Radical),
    /// By its minimal polynomial alone, so that it has no particular complex value.
    Polynomial,
    /// As the generator of this field.
    Unity(CyclotomicField),
}

/// A variable that stands for a number.
pub(crate) struct Named {
    pub variable: usize,
    pub number: Number,
}

/// A root with its place in the tower.
pub(crate) struct Storey {
    pub(super) origin: Origin,
    /// Its degree over the field before it.
    pub degree: usize,
    /// The degree of the field before it.
    pub below: usize,
    /// Its monic minimal polynomial over that field, and the traces of its powers down to it.
    minimal: Vec<Number>,
    traces: Vec<Number>,
}

pub(crate) struct Radicals {
    pub(super) storeys: Vec<Storey>,
    /// For each product, a positive integer by which it becomes an algebraic integer.
    scales: Vec<IBig>,
    /// For each product, the logarithm of a bound on its conjugates.
    sizes: Vec<f64>,
    /// The field of the first storey, if that is cyclotomic. Its numbers have few zero coordinates, and its own
    /// arithmetic is far quicker for those.
    dense_ground: Option<Field>,
}

impl Storey {
    pub fn radical(&self) -> Option<&Radical> {
        if let Origin::Radical(radical) = &self.origin { Some(radical) } else { None }
    }

    /// The radical itself.
    pub fn root(&self) -> Number {
        product(self.below)
    }

    /// Whether the radical is a part of some term of a `number`.
    fn occurs_in(&self, number: &Number) -> bool {
        let mut blocks = number.numerator.chunks(self.below).enumerate();
        blocks.any(|(block, part)| block % self.degree != 0 && part.iter().any(|c| !c.is_zero()))
    }

    /// The coefficients of a number as a polynomial in this radical.
    fn split(&self, number: &Number) -> Vec<Number> {
        number.numerator.chunks(self.below).map(|part| Number::new(part.to_vec(), number.denominator.clone())).collect()
    }

    fn join(&self, coefficients: Vec<Number>) -> Number {
        let denominator = Number::common_denominator(&coefficients);
        let mut numerator = Vec::new();
        for (power, c) in coefficients.into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let scale = &denominator / c.denominator;
            numerator.resize(power * self.below, IBig::ZERO);
            numerator.extend(c.numerator.into_iter().map(|c| if scale.is_one() { c } else { c * &scale }));
        }
        Number { numerator, denominator }
    }
}

/// The product of powers that has this `place` in the basis.
pub(super) fn product(place: usize) -> Number {
    Number::whole([vec![IBig::ZERO; place], vec![IBig::ONE]].concat())
}

impl Radicals {
    pub(super) fn none() -> Self {
        Self { storeys: Vec::new(), scales: vec![IBig::ONE], sizes: vec![0.0], dense_ground: None }
    }

    /// That of their field.
    pub(super) fn degree(&self) -> usize {
        self.sizes.len()
    }

    /// Joins the root that has the monic `minimal` polynomial, and returns it.
    pub(super) fn push(&mut self, origin: Origin, minimal: Vec<Number>, context: &Context) -> Result<Number> {
        let degree = minimal.len() - 1;
        // By Newton's identities.
        let mut traces = vec![Number::whole(vec![degree.into()])];
        for k in 1..degree {
            let known = self.dot(&minimal[degree - k + 1..degree], &traces[1..], context)?;
            traces.push(Number::ZERO.minus(&known.plus(&minimal[degree - k].scaled(&k.into()))));
        }
        let below = self.degree();
        let (scale, size) = match &origin {
            Origin::Radical(Radical { radicand, order, .. }) => {
                (self.multiplier(radicand), self.size(radicand) / *order as f64)
            }
            Origin::Polynomial => (self.common_multiplier(&minimal), self.size_of_roots(&minimal)),
            Origin::Unity(field) => (IBig::ONE, if field.is_real { 1.0 } else { 0.0 }),
        };
        if below == 1 && matches!(origin, Origin::Unity(_)) {
            let whole = minimal.iter().map(|c| c.numerator.first().cloned().unwrap_or_default());
            self.dense_ground = Some(Field::new(whole.collect()));
        }
        for place in 0..below * (degree - 1) {
            self.scales.push(&self.scales[place] * &scale);
            self.sizes.push(self.sizes[place] + size);
        }
        self.storeys.push(Storey { origin, degree, below, minimal, traces });
        Ok(product(below))
    }

    /// A positive integer by which all these numbers become algebraic integers.
    fn common_multiplier(&self, numbers: &[Number]) -> IBig {
        Number::common_denominator(&numbers.iter().map(|number| self.in_integers(number)).collect::<Vec<_>>())
    }

    /// The logarithm of Cauchy's bound on the roots of all the conjugates of a `monic` polynomial. Beyond it, each of
    /// the m lower terms is less than the m-th part of the leading one.
    fn size_of_roots(&self, monic: &[Number]) -> f64 {
        let lower = monic.iter().rev().zip(0..).skip(1).filter(|(c, _)| !c.is_zero());
        let count = size(&lower.clone().count().into());
        lower.map(|(c, gap)| (self.size(c) + count) / f64::from(gap)).fold(0.0, f64::max)
    }

    /// The radicals that occur in the minimal polynomial of no other.
    pub(super) fn outermost(&self) -> impl Iterator<Item = Number> {
        let coefficients = || self.storeys.iter().flat_map(|storey| &storey.minimal);
        self.storeys.iter().filter(move |storey| !coefficients().any(|c| storey.occurs_in(c))).map(Storey::root)
    }

    /// The storey of the last radical that occurs among so many coordinates.
    fn top(&self, length: usize) -> Option<&Storey> {
        self.storeys.iter().rfind(|storey| storey.below < length)
    }

    pub fn multiply(&self, a: &Number, b: &Number, context: &Context) -> Result<Number> {
        let (short, long) = if a.numerator.len() <= b.numerator.len() { (a, b) } else { (b, a) };
        let Some(storey) = self.top(long.numerator.len()).filter(|_| short.numerator.len() > 1) else {
            let scaled = short.numerator.iter().flat_map(|scale| long.numerator.iter().map(move |c| c * scale));
            return Ok(Number::new(scaled.collect(), &short.denominator * &long.denominator));
        };
        if let Some(ground) = self.dense_ground.as_ref().filter(|_| storey.below == 1) {
            context.check()?;
            return Ok(ground.multiply(short, long));
        }
        let [first, second] = [short, long].map(|number| storey.split(&Number::whole(number.numerator.clone())));
        let mut sums = vec![Number::ZERO; first.len() + second.len() - 1];
        for (power, c) in first.iter().enumerate() {
            self.add_multiple(&mut sums[power..], c, &second, context)?;
        }
        let degree = storey.degree;
        while sums.len() > degree
            && let Some(top) = sums.pop()
        {
            let low = sums.len() - degree;
            self.add_multiple(&mut sums[low..], &top.scaled(&Rational::NEG_ONE), &storey.minimal, context)?;
        }
        let Number { numerator, denominator } = storey.join(sums);
        Ok(Number::new(numerator, denominator * &short.denominator * &long.denominator))
    }

    /// Adds `scale` times each of the `terms` to its own one of the `sums`, as far as both go.
    fn add_multiple(&self, sums: &mut [Number], scale: &Number, terms: &[Number], context: &Context) -> Result<()> {
        if scale.is_zero() {
            return Ok(());
        }
        context.check()?;
        for (sum, term) in sums.iter_mut().zip(terms).filter(|(_, term)| !term.is_zero()) {
            let product = self.multiply(scale, term, context)?;
            *sum = if sum.is_zero() { product } else { sum.plus(&product) };
        }
        Ok(())
    }

    fn dot(&self, a: &[Number], b: &[Number], context: &Context) -> Result<Number> {
        a.iter().zip(b).map(|(a, b)| self.multiply(a, b, context)).sum()
    }

    /// A power, unless it would pass the limit on a number. The base is not zero if the exponent is negative.
    pub fn power(&self, base: &Number, exponent: &IBig, context: &Context) -> Result<Number> {
        let base = if integer::is_negative(exponent) { self.invert(base, context)? } else { base.clone() };
        base.power(exponent, &|a, b| self.multiply(a, b, context), context)
    }

    /// The value of a term at a `point`. The variables that this leaves out count as 1.
    pub fn term_at(&self, exponents: &[u32], c: &IBig, point: &[Named], context: &Context) -> Result<Number> {
        let mut product = Number::whole(vec![c.clone()]);
        for Named { variable, number } in point.iter().filter(|named| exponents[named.variable] > 0) {
            product = self.multiply(&product, &self.power(number, &exponents[*variable].into(), context)?, context)?;
        }
        Ok(product)
    }

    /// The inverse of a nonzero number. Faddeev and Le Verrier's method gives a cofactor that takes it one storey down.
    fn invert(&self, number: &Number, context: &Context) -> Result<Number> {
        let Some(storey) = self.top(number.numerator.len()) else {
            return Ok(Number::new(vec![number.denominator.clone()], number.numerator[0].clone()));
        };
        if let Some(ground) = self.dense_ground.as_ref().filter(|_| storey.below == 1) {
            return ground.invert(number, context);
        }
        let mut cofactor = Number::one();
        let mut multiple = number.clone();
        let mut step = 1;
        while multiple.numerator.len() > storey.below {
            let trace = self.dot(&storey.split(&multiple), &storey.traces, context)?;
            cofactor = multiple.minus(&trace.scaled(&(Rational::ONE / Rational::from(step))));
            multiple = self.multiply(number, &cofactor, context)?;
            step += 1;
        }
        self.multiply(&cofactor, &self.invert(&multiple, context)?, context)
    }

    /// The trace of a number in any field of this `degree` that holds it.
    pub(super) fn trace(&self, number: &Number, degree: usize, context: &Context) -> Result<Rational> {
        let Some(storey) = self.top(number.numerator.len()) else {
            return Ok(number.to_rational().unwrap_or_default() * Rational::from(degree));
        };
        let lower = self.dot(&storey.split(number), &storey.traces, context)?;
        Ok(self.trace(&lower, degree, context)? / Rational::from(storey.degree))
    }

    /// The minimal polynomial of an algebraic `integer`, and its powers below that degree.
    pub(super) fn minimal_polynomial(&self, integer: &Number, context: &Context) -> Result<(Vec<IBig>, Vec<Number>)> {
        let degree = self.top(integer.numerator.len()).map_or(1, |storey| storey.below * storey.degree);
        let mut powers = vec![Number::one()];
        let mut traces = Vec::new();
        for k in 1..=degree {
            powers.push(self.multiply(&powers[k - 1], integer, context)?);
            traces.push(self.trace(&powers[k], degree, context)?.into_parts().0);
        }
        let minimal = minimal_from_traces(&traces, context)?;
        powers.truncate(minimal.len() - 1);
        Ok((minimal, powers))
    }

    /// The logarithm of a bound on the sum of the terms' absolute values, in every conjugate.
    pub(super) fn size(&self, number: &Number) -> f64 {
        size_of_combination(number, &self.sizes)
    }

    /// The coordinates in the products times their scales, which are algebraic integers.
    fn in_integers(&self, number: &Number) -> Number {
        let common = &self.scales[self.scales.len() - 1];
        let numerator = number.numerator.iter().zip(&self.scales).map(|(c, scale)| c * (common / scale)).collect();
        Number::new(numerator, &number.denominator * common)
    }

    /// A positive integer by which a number becomes an algebraic integer.
    pub(super) fn multiplier(&self, number: &Number) -> IBig {
        self.in_integers(number).denominator
    }

    /// The frame of the field whose generator has these `powers`.
    pub(super) fn frame(&self, powers: &[Number]) -> Frame {
        let sizes = self.sizes.iter().zip(&self.scales).map(|(own, scale)| own + size(scale)).collect();
        Frame::new(&powers.iter().map(|power| self.in_integers(power)).collect::<Vec<_>>(), sizes)
    }

    /// The number with these `coordinates` in such a frame.
    pub(super) fn out_of_frame(&self, coordinates: Number) -> Number {
        let numerator = coordinates.numerator.into_iter().zip(&self.scales).map(|(c, scale)| c * scale).collect();
        Number::new(numerator, coordinates.denominator)
    }
}
