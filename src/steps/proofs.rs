//! Why each factor is irreducible: a reason to check by hand if there is one, and else the engines' proof.

use super::math::{self, Math};
use super::shape::{self, Shape};
use super::{MOST_TOLD, Story, agree, criteria, place, reasons, witness};
use crate::StepKind::Proof;
use crate::error::Result;
use crate::step::counted;
use crate::{Answer, Domain, Format, Polynomial, Power};

impl Story<'_> {
    /// For the factors of an answer over the input's own field.
    pub(super) fn proofs(&mut self, answer: &Answer) -> Result<()> {
        self.each_proof(answer, &mut |story, index| story.proof(&answer.factors[index].polynomial, &answer.domain))
    }

    /// One step for all the linear factors, and `prove` for the first few of the others, by their places.
    pub(super) fn each_proof(
        &mut self,
        answer: &Answer,
        prove: &mut dyn FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let mut linear: Vec<&Power> = Vec::new();
        let mut others = Vec::new();
        for (index, factor) in answer.iter().enumerate() {
            self.context.check()?;
            if shape::degree(&factor.polynomial) == 1 { linear.push(factor) } else { others.push(index) }
        }
        if !linear.is_empty() {
            let claim = agree(linear.len(), "has degree 1, so it is", "have degree 1, so they are");
            self.say(Proof, &format!("{} {claim} irreducible.", math::bases(&linear)));
        }
        others.iter().take(MOST_TOLD).try_for_each(|&index| prove(self, index))?;
        if others.len() > MOST_TOLD {
            let rest = counted(others.len() - MOST_TOLD, "more factor");
            self.say(Proof, &format!("The search also proved {rest} irreducible {}.", place(&answer.domain)));
        }
        Ok(())
    }

    /// For one polynomial that is irreducible over the `domain`.
    pub(super) fn proof(&mut self, f: &Polynomial, domain: &Domain) -> Result<()> {
        self.context.check()?;
        let shape = Shape::of(f);
        let reason = match domain {
            Domain::Rationals => self.rational_reason(&shape)?,
            _ => reasons::by_hand(&shape, domain),
        };
        self.say(Proof, &reason.unwrap_or_else(|| by_engines(&shape, domain)));
        Ok(())
    }

    fn rational_reason(&self, shape: &Shape) -> Result<Option<String>> {
        match criteria::by_hand(shape, self.context)? {
            None => witness::find(shape, self.context),
            reason => Ok(reason),
        }
    }
}

/// The proofs of the manual that hold for every polynomial of this shape that the engines return.
pub(super) fn by_engines(shape: &Shape, domain: &Domain) -> String {
    let (f, place) = (shape.math(), place(domain));
    match (domain, &shape.used[..]) {
        (Domain::PrimeField(prime), &[x]) => {
            let (x, p) = (shape::variable(shape.f, x), Math::integer(prime));
            let d = if x.get(Format::Plain) == "d" { "n" } else { "d" };
            let all = Math::new(&|format| match (x.get(format), p.get(format)) {
                (x, p) if format == Format::Latex => format!("{x}^{{{p}^{{{d}}}}} - {x}"),
                (x, p) => format!("{x}^({p}^{d}) - {x}"),
            });
            let d = Math::spelled(d, d);
            format!(
                "{place}, every irreducible polynomial of degree {d} divides {all}. But {f} is coprime to that for \
                 each {d} up to {}, so it is irreducible.",
                shape.degree / 2
            )
        }
        (Domain::PrimeField(_) | Domain::NumberField(_), [_, _, ..]) => format!(
            "The search proved {f} irreducible {place}, from its form or from a fibre in one variable, which \
             bounds the number of its factors."
        ),
        (Domain::NumberField(_), _) => format!(
            "The search proved {f} irreducible {place}, from its form or by a bound on the number of its factors, \
             such as those modulo a prime give."
        ),
        (Domain::Reals, _) => format!(
            "The search proved that {f} is irreducible even over the complex numbers, or else the product of two \
             conjugate factors that are irreducible there and not real. So it is irreducible over the real numbers."
        ),
        (Domain::ComplexNumbers | Domain::ComplexListed, _) => {
            format!("The search proved {f} irreducible {place}, by exact tests that leave no room for more conjugates.")
        }
        _ => format!(
            "The search proved {f} irreducible {place} in exact arithmetic. No reason short enough to show \
             here was found."
        ),
    }
}
