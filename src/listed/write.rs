//! From the factors that were found to the answer: their order, and the forms of their coefficients.

use super::coefficients::Member;
use super::factors::{Closure, Found, Listing, Membership, Piece, degree};
use super::family;
use super::names::Names;
use crate::answer::Value;
use crate::closed::{Form, NamedPair, Speller, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::expression::Factored;
use crate::journal::Event;
use crate::sort::Arrange;
use crate::{Answer, Domain, Power, Rational};

/// Every factor over ℝ or ℂ.
pub(crate) fn factor(input: &Factored, closure: Closure, context: &Context) -> Result<Answer> {
    Listing::new(input, closure, context)?.into_answer()
}

impl Listing<'_> {
    pub fn into_answer(mut self) -> Result<Answer> {
        let input = self.given.input;
        let context = self.given.context();
        let mut found = std::mem::take(&mut self.found);
        found.arrange_by_cached_key(|own| (own.multiplicity < 0, self.degree(own)));
        context.record(&|| Event::Sources(found.iter().filter_map(|own| own.place_in(input)).collect()));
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

    pub fn degree(&self, found: &Found) -> u64 {
        match &found.piece {
            Piece::Whole => degree(found.source),
            Piece::Half(_) => degree(found.source) / 2,
            Piece::Member(own) => degree(&self.families[own.family].factor) * if self.is_pair(found) { 2 } else { 1 },
        }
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
        let (sum, pair) = self.unpaired(found, names)?;
        if self.is_pair(found) { given.catalogue.times_conjugate(&sum, given.input.unknowns, pair) } else { Ok(sum) }
    }

    /// The same before any product with its conjugate, and what that product needs if the generator has a name.
    pub fn unpaired(&self, found: &Found, names: &mut Names) -> Result<(Sum, Option<NamedPair>)> {
        let Self { given, .. } = self;
        if let Piece::Half(sum) = &found.piece {
            return Ok((sum.clone(), None));
        }
        let Some(Membership { family, member }) = found.membership() else {
            return Ok((given.sum(found.source, &found.source.coefficients()[0])?, None));
        };
        let family = &self.families[family];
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
        Ok((coefficients.into_sum(form.as_ref(), &given.catalogue)?, pair))
    }
}
