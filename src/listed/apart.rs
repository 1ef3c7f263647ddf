//! Partial fractions over ℝ or ℂ, in closed forms.
//!
//! A factor that stays whole keeps its fractions over the input's own field. One that splits into factors x − α has
//! coefficients that are the same polynomials in each root α. Those are found and checked once, and each root's form is
//! then put into them. Over ℝ, the fractions of two conjugate roots are joined with no division.

use dashu_int::IBig;

use super::factors::{Closure, Found, Listing, Piece};
use super::given::GivenField;
use super::names::Names;
use super::sums::{add_product, count_bytes, mapped, quotient};
use crate::answer::Value;
use crate::cast::Narrow;
use crate::closed::{Form, NamedPair, Speller, Sum};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::partial::{self, Centre, Expander, Ratio, leading_product};
use crate::gcd::Ground;
use crate::poly::Poly;
use crate::sort::Arrange;
use crate::text::Problem;
use crate::{Answer, Domain, Fraction, PartialFraction, PartialFractions, Rational, integer};

/// The fractions at one factor over the input's field, or at any of its roots.
struct Principal {
    /// Each with its power. They rise.
    numerators: Vec<(Sum, u64)>,
    /// The numerators are all over the monic multiples of these.
    divisors: Vec<(Poly, u64)>,
}

/// A fraction or the polynomial, before it is spelled.
struct Entry {
    /// The numerator, its denominator, the factor, and each divisor.
    sums: Vec<Sum>,
    power: u64,
    divisor_powers: Vec<u64>,
}

/// The partial fractions in the first variable of a problem whose field is that of its own radicals.
pub(crate) fn apart(problem: &Problem, closure: Closure, context: &Context) -> Result<Answer> {
    let (fraction, poles) = partial::over_radicals(problem, context)?;
    if closure == Closure::Real && !GivenField::new(&poles, context)?.is_real() {
        let setting = &context.options.words().complex_listed;
        return Err(Error::input(format!("the text has numbers that are not real: for complex ones use {setting}")));
    }
    let mut listing = Listing::new(&poles, closure, context)?;
    let mut found = std::mem::take(&mut listing.found);
    found.arrange_by_cached_key(|own| listing.degree(own));
    let given = &listing.given;
    let expander = Expander::new(Ground::Numbers(&poles.field), fraction, context)?;

    let Ratio { numerator, denominator, divisors } = expander.polynomial()?;
    let polynomial = given.sum(&numerator, &(denominator * leading_product(&divisors, context)?))?;
    let mut entries = vec![Entry::new(polynomial, &divisors, Sum::new(), 0, given)?];
    let mut principals: Vec<Option<Principal>> = poles.factors.iter().map(|_| None).collect();
    let mut names = Names::beside(poles.variables());
    let mut bytes = 0.0;
    for own in &found {
        let pole = poles.factors.iter().position(|(source, _)| source == own.source).unwrap_or(0);
        let principal = match &mut principals[pole] {
            Some(known) => known,
            unknown => unknown.insert(Principal::new(&expander, pole, own, given)?),
        };
        let (factor, numerators) = listing.fractions(own, principal, &mut names)?;
        for (numerator, power) in numerators {
            let entry = Entry::new(numerator, &principal.divisors, factor.clone(), power, given)?;
            entry.sums.iter().try_for_each(|sum| count_bytes(&mut bytes, sum))?;
            entries.extend((!entry.sums[0].is_empty()).then_some(entry));
        }
    }
    listing.spelled(entries, &names)
}

impl Principal {
    /// For the source of a factor that was `found`, which is the `pole` with this index.
    fn new(expander: &Expander, pole: usize, found: &Found, given: &GivenField) -> Result<Self> {
        let context = given.context();
        let is_whole = matches!(found.piece, Piece::Whole);
        let parts = expander.parts(pole, if is_whole { Centre::Factor } else { Centre::Root })?;
        let (above, Ratio { denominator, divisors, .. }) = expander.over_common(&parts)?;
        let denominator = denominator * leading_product(&divisors, context)?;
        // A whole factor is written monic.
        let lead = if is_whole { &found.source.coefficients()[0] } else { &IBig::ONE };
        let mut numerators = Vec::new();
        for (numerator, part) in above.iter().zip(&parts) {
            let below = &denominator * integer::power(lead, part.power, context)?;
            numerators.push((given.sum(numerator, &below)?, part.power));
        }
        Ok(Self { numerators, divisors })
    }

    /// The numerators with a `root` in place of their first variable.
    fn at(&self, root: &Sum, one: Sum, context: &Context) -> Result<Vec<(Sum, u64)>> {
        let mut powers = vec![one];
        let mut values = Vec::new();
        let mut bytes = 0.0;
        for (numerator, power) in &self.numerators {
            let mut value = Sum::new();
            for (exponents, form) in numerator {
                while powers.len() <= exponents[0] as usize {
                    let mut next = Sum::new();
                    add_product(&mut next, &powers[powers.len() - 1], root, context)?;
                    count_bytes(&mut bytes, &next)?;
                    powers.push(next);
                }
                let term = Sum::from([([&[0], &exponents[1..]].concat(), form.clone())]);
                add_product(&mut value, &term, &powers[exponents[0] as usize], context)?;
            }
            values.push((value, *power));
        }
        Ok(values)
    }
}

impl Entry {
    /// A `numerator` over monic `divisors`, less those that divide it, and over a power of a `factor`.
    fn new(numerator: Sum, divisors: &[(Poly, u64)], factor: Sum, power: u64, given: &GivenField) -> Result<Self> {
        let context = given.context();
        let monic = |f: &Poly| given.sum(f, &f.coefficients()[0]);
        let readable = &mut |form: &Form| {
            let mut form = form.clone();
            given.catalogue.make_readable(&mut form).map(|()| form)
        };
        let mut sums = vec![mapped(&numerator, readable)?, Sum::new(), factor];
        let mut left = Vec::new();
        for (f, mut power) in divisors.iter().cloned() {
            let divisor = mapped(&monic(&f)?, readable)?;
            while power > 0
                && let Some(rest) = quotient(sums[0].clone(), &divisor, context)?
            {
                sums[0] = rest;
                power -= 1;
            }
            if power > 0 {
                sums.push(divisor);
                left.push((f, power));
            }
        }
        sums[1] = monic(&given.input.field.product(given.input.unknowns + 1, &left, context)?)?;
        let sums = sums.iter().map(|sum| mapped(sum, readable)).collect::<Result<_>>()?;
        Ok(Self { sums, power, divisor_powers: left.into_iter().map(|(_, power)| power).collect() })
    }
}

impl Listing<'_> {
    /// The exponents of a power of the first variable.
    fn exponents(&self, power: u32) -> Vec<u32> {
        (0..self.given.input.unknowns).map(|place| if place == 0 { power } else { 0 }).collect()
    }

    fn one(&self) -> Sum {
        Sum::from([(self.exponents(0), Form::rational(Rational::ONE))])
    }

    /// The factor that was `found`, and the numerators over its powers.
    fn fractions(&self, found: &Found, principal: &Principal, names: &mut Names) -> Result<(Sum, Vec<(Sum, u64)>)> {
        let catalogue = &self.given.catalogue;
        let (factor, pair) = self.unpaired(found, names)?;
        if matches!(found.piece, Piece::Whole) {
            return Ok((factor, principal.numerators.clone()));
        }
        let mut root = mapped(&factor, &mut |form| Ok(form.scaled(&Rational::NEG_ONE)))?;
        if root.pop_last().is_none_or(|(lead, _)| lead != self.exponents(1)) {
            let x = &self.given.input.variables()[0];
            return Err(Error::input(format!(
                "a factor of the denominator splits, but not into {x} less a polynomial in the parameters: factor it \
                 to see the numbers that it needs, and give those as the field, the way that {} gives one",
                catalogue.context.options.words().gaussian_field
            )));
        }
        if !self.is_pair(found) {
            return Ok((factor, principal.at(&root, self.one(), catalogue.context)?));
        }
        let root = mapped(&root, &mut |form| catalogue.rectangular(form))?;
        let numerators = self.joined(&root, principal.at(&root, self.one(), catalogue.context)?, pair.clone())?;
        Ok((catalogue.times_conjugate(&factor, self.given.input.unknowns, pair)?, numerators))
    }

    /// The numerators over the powers of q = (x − α)(x − ᾱ), from the `coefficients` over those of x − α at the `root`.
    ///
    /// With w = x − ᾱ, 1/(x − α) is w/q, and w² is q + (α − ᾱ)·w. So Horner's rule in w/q gives a numerator a + b·w over
    /// each power of q. The conjugate root adds the conjugate of that.
    fn joined(
        &self,
        root: &Sum,
        mut coefficients: Vec<(Sum, u64)>,
        mut pair: Option<NamedPair>,
    ) -> Result<Vec<(Sum, u64)>> {
        let catalogue = &self.given.catalogue;
        let context = catalogue.context;
        let mut w = mapped(root, &mut |form| Ok(form.conjugate().scaled(&Rational::NEG_ONE)))?;
        let mut gap = w.clone();
        add_product(&mut gap, root, &self.one(), context)?;
        w.insert(self.exponents(1), Form::rational(Rational::ONE));

        // Each is a and b, from the first power of q on.
        let mut digits: Vec<[Sum; 2]> = Vec::new();
        for power in (1..=coefficients.last().map_or(0, |(_, power)| *power)).rev() {
            let mut carried = coefficients.pop_if(|(_, own)| *own == power).map(|(c, _)| c).unwrap_or_default();
            let mut bytes = 0.0;
            for digit in &mut digits {
                let [mut a, b] = std::mem::take(digit);
                add_product(&mut a, &b, &gap, context)?;
                count_bytes(&mut bytes, &a)?;
                *digit = [b, std::mem::replace(&mut carried, a)];
            }
            digits.push([Sum::new(), carried]);
        }
        let twice_real_part = &mut |form: &Form| {
            let real = catalogue.real_part(&form.scaled(&2.into()), &mut pair)?;
            let rational = pair.as_ref().map(|pair| pair.rational_value(&real, context)).transpose()?;
            Ok(rational.flatten().map_or(real, Form::rational))
        };
        let mut numerators = Vec::new();
        for (place, [mut a, b]) in digits.into_iter().enumerate() {
            add_product(&mut a, &b, &w, context)?;
            numerators.push((mapped(&a, twice_real_part)?, (place + 1).narrow()));
        }
        Ok(numerators)
    }

    /// The answer whose polynomial is the first of the `entries`.
    fn spelled(&self, mut entries: Vec<Entry>, names: &Names) -> Result<Answer> {
        let input = self.given.input;
        let context = self.given.context();
        let sums: Vec<Sum> = entries.iter_mut().flat_map(|entry| entry.sums.drain(..)).chain([self.one()]).collect();
        let (definitions, named) = names.define(context)?;
        let mut speller = Speller::new(input.variables(), &named, context);
        let mut polynomials = speller.polynomials(&input.model, input.unknowns, &sums)?.into_iter();
        let mut next = || polynomials.next().ok_or(Error::Internal("a closed form is not spelled"));
        let mut fractions = Vec::new();
        for Entry { power, divisor_powers, .. } in entries {
            let numerator = Fraction { numerator: next()?, denominator: next()? };
            let factor = next()?;
            let divisors = divisor_powers.into_iter().map(|power| Ok((next()?, power))).collect::<Result<_>>()?;
            fractions.push(PartialFraction { numerator, factor, power, divisors });
        }
        let polynomial = fractions.remove(0).numerator;
        let parts = PartialFractions { variable: input.variables()[0].clone(), polynomial, fractions }.into();
        let value = Value::PartialFractions { parts, field: None, distances: None };
        let domain = if self.closure == Closure::Real { Domain::Reals } else { Domain::ComplexListed };
        let answer = Answer::new(domain, input.variables().into(), Rational::ONE, value);
        Ok(Answer { constant: next()?, definitions, ..answer })
    }
}
