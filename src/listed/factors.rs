//! Every factor over ℝ or ℂ.
//!
//! Over ℝ, a member of a family whose generator is real is a factor as it stands. Any other is not real, since its
//! conjugate is another member. The product of those two is real, and has no real factor.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::coefficients::Member;
use super::family::{self, Family};
use super::given::GivenField;
use super::names::Names;
use crate::answer::Value;
use crate::closed::{Form, NamedPair, Speller, Sum};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::Factored;
use crate::field::{self, Number};
use crate::isolation::Side;
use crate::poly::{Poly, extension};
use crate::polytope::vertex_gcd;
use crate::sort::Arrange;
use crate::{Answer, Domain, Power, Rational, complex, integer, structure};

/// The numbers that the coefficients may be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Closure {
    Real,
    Complex,
}

/// A factor before its coefficients are written.
pub(super) struct Found<'a> {
    /// The factor over the input's field that it divides.
    pub source: &'a Poly,
    /// Its family, by its place in the list of those, and which member it is. Without them it is the source itself.
    pub member: Option<(usize, usize)>,
    pub multiplicity: i128,
}

/// The factors of one input.
pub(super) struct Listing<'a> {
    pub given: GivenField<'a>,
    closure: Closure,
    pub families: Vec<Family>,
    pub found: Vec<Found<'a>>,
}

pub(crate) fn factor(input: &Factored, closure: Closure, context: &Context) -> Result<Answer> {
    Listing::new(input, closure, context)?.into_answer()
}

impl<'a> Listing<'a> {
    /// Over ℝ, one member stands for a pair of conjugate ones.
    pub fn new(input: &'a Factored, closure: Closure, context: &'a Context) -> Result<Self> {
        let mut listing =
            Self { given: GivenField::new(input, context)?, closure, families: Vec::new(), found: Vec::new() };
        // The cheap refusal comes before any norm is taken.
        for (source, _) in input.factors.iter().filter(|(source, _)| family::only_variable(source).is_some()) {
            family::check_degree(usize::try_from(degree(source)).unwrap_or(usize::MAX), context)?;
        }
        let mut places = FxHashMap::default();
        for (source, multiplicity) in &input.factors {
            context.progress("listing the factors", listing.found.len(), 0)?;
            let members = listing.members(source, &mut places)?;
            let found = |member| Found { source, member, multiplicity: *multiplicity };
            listing.found.extend(members.into_iter().map(found));
        }
        if closure == Closure::Real {
            listing.join_conjugates()?;
        }
        Ok(listing)
    }

    /// The factors over the input's own field, with none split any further.
    pub fn unsplit(input: &'a Factored, context: &'a Context) -> Result<Self> {
        let found =
            |(source, multiplicity): &'a (Poly, i128)| Found { source, member: None, multiplicity: *multiplicity };
        let given = GivenField::new(input, context)?;
        Ok(Self {
            given,
            closure: Closure::Complex,
            families: Vec::new(),
            found: input.factors.iter().map(found).collect(),
        })
    }

    /// The factors over ℂ of one `source`. The `places` are those of the families so far, by their norms.
    fn members(
        &mut self,
        source: &Poly,
        places: &mut FxHashMap<Poly, Option<usize>>,
    ) -> Result<Vec<Option<(usize, usize)>>> {
        // Over ℝ, only a family can say that a polynomial in complex radicals is real, or which is its conjugate.
        let may_stay = self.closure == Closure::Complex || self.given.is_real() || field::is_rational(source);
        if may_stay && self.is_plainly_whole(source)? {
            return Ok(vec![None]);
        }
        let norm = family::norm(source, &self.given)?;
        let place = match places.entry(norm.clone()) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let family = Family::of(&norm, &self.given)?;
                *new.insert(family.map(|family| {
                    self.families.push(family);
                    self.families.len() - 1
                }))
            }
        };
        let Some(place) = place.filter(|&place| !may_stay || degree(&self.families[place].factor) < degree(source))
        else {
            return Ok(vec![None]);
        };
        let family = &self.families[place];
        let mut members = family.dividing(source, &norm, &self.given)?;
        if self.closure == Closure::Real
            && may_stay
            && matches!(members[..], [one, other] if family.roots.conjugate(one) == other)
        {
            return Ok(vec![None]);
        }
        // The coefficients rise, as in (x − √2)(x + √2).
        let irrational = extension::elements(&family.factor).find_map(|(_, mut c)| c.pop().filter(|_| !c.is_empty()));
        if irrational.is_some_and(|top| integer::is_negative(&top)) {
            members.reverse();
        }
        Ok(members.into_iter().map(|member| Some((place, member))).collect())
    }

    /// Whether its polytope or a smooth point proves a `source` irreducible over ℂ, with no need of its norm.
    fn is_plainly_whole(&self, source: &Poly) -> Result<bool> {
        Ok(source.len() == 1
            || vertex_gcd(&structure::support(source, true)) == 1
            || !field::is_rational(source)
                && complex::stays_whole_over(&self.given.input.field, source, self.given.context())?)
    }

    /// Keeps the upper one of each pair of conjugate members. In a real input they have the same multiplicity.
    fn join_conjugates(&mut self) -> Result<()> {
        let multiplicities: FxHashMap<_, _> =
            self.found.iter().filter_map(|own| Some((own.member?, own.multiplicity))).collect();
        let is_paired = |(&(place, member), own): (&(usize, usize), &i128)| {
            multiplicities.get(&(place, self.families[place].roots.conjugate(member))) == Some(own)
        };
        let constant = self.given.identify(&self.given.input.constant)?;
        if !multiplicities.iter().all(is_paired) || constant.is_some_and(|constant| !constant.side().is_real()) {
            let setting = &self.given.context().options.words().complex_listed;
            return Err(Error::input(format!("the coefficients are not real: for complex factors use {setting}")));
        }
        let families = &self.families;
        self.found
            .retain(|own| own.member.is_none_or(|(place, member)| families[place].roots.side(member) != Side::Below));
        Ok(())
    }

    /// Whether a factor stands for its product with its conjugate.
    pub fn is_pair(&self, found: &Found) -> bool {
        let is_real = |(place, member): (usize, usize)| self.families[place].roots.side(member).is_real();
        self.closure == Closure::Real && !found.member.is_none_or(is_real)
    }

    pub fn into_answer(mut self) -> Result<Answer> {
        let input = self.given.input;
        let context = self.given.context();
        let mut found = std::mem::take(&mut self.found);
        found.arrange_by_cached_key(|own| {
            let factor = own.member.map_or(own.source, |(place, _)| &self.families[place].factor);
            (own.multiplicity < 0, degree(factor) * if self.is_pair(own) { 2 } else { 1 })
        });
        let mut names = Names::beside(input.variables());
        let mut sums = vec![Sum::from([(vec![0; input.unknowns], self.constant()?)])];
        for (done, own) in found.iter().enumerate() {
            context.progress("writing the factors", done, found.len())?;
            sums.push(self.written(own, &mut names)?);
        }
        for form in sums.iter_mut().flat_map(Sum::values_mut) {
            self.given.catalogue.make_readable(form)?;
        }
        let (definitions, named) = names.define(context)?;
        let mut polynomials =
            Speller::new(input.variables(), &named, context).polynomials(&input.model, input.unknowns, &sums)?;
        let factors = polynomials.drain(1..).zip(&found).map(|(f, own)| Power::new(f, own.multiplicity)).collect();
        let domain = if self.closure == Closure::Real { Domain::Reals } else { Domain::ComplexListed };
        let answer = Answer::new(domain, input.variables().into(), Rational::ONE, Value::Factors { field: None });
        Ok(Answer { constant: polynomials.remove(0), factors, definitions, methods: context.methods(), ..answer })
    }

    /// Over ℝ the constant is written without the input's complex radicals, if it can be.
    fn constant(&self) -> Result<Form> {
        let constant = &self.given.input.constant;
        if self.closure == Closure::Real
            && !self.given.is_real()
            && let Some(number) = self.given.identify(constant)?
            && let Some(form) = self.given.catalogue.form(&number)?
        {
            return Ok(form);
        }
        self.given.form(constant)
    }

    /// The monic factor with forms for its coefficients. It names its generator if it must.
    fn written(&self, found: &Found, names: &mut Names) -> Result<Sum> {
        let Self { given, .. } = self;
        let Some((place, member)) = found.member else {
            let lead = &found.source.coefficients()[0];
            let term =
                |(exponents, c): (&[u32], _)| Ok((exponents.to_vec(), given.form(&Number::new(c, lead.clone()))?));
            return extension::elements(found.source).map(term).collect();
        };
        let family = &self.families[place];
        let generator = family.generator(member);
        let takes_radicals = degree(found.source) > 1 && (self.closure == Closure::Complex || given.is_real());
        let mut form = match family::only_variable(found.source).filter(|_| takes_radicals) {
            Some(variable) => given.form_of_root(&generator, &family::in_variable(found.source, variable))?,
            None => given.catalogue.form(&generator)?,
        };
        let mut coefficients = Member::new(family, member, form.as_ref(), &given.catalogue)?;
        let mut pair = None;
        if form.is_none() && coefficients.needs_generator() {
            let name = names.add(generator.clone());
            form = Some(Form::named(name));
            if self.is_pair(found) {
                // A product with another complex number would need the imaginary part of the named one too.
                coefficients.forget_own_forms();
                pair = Some(NamedPair::new(name, &generator, &given.catalogue)?);
            }
        }
        let sum = coefficients.into_sum(form.as_ref(), &given.catalogue)?;
        if self.is_pair(found) { given.catalogue.times_conjugate(&sum, given.input.unknowns, pair) } else { Ok(sum) }
    }
}

/// The total degree of a polynomial over a field.
fn degree(f: &Poly) -> u64 {
    structure::support(f, true).total_degree()
}
