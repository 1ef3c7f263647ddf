//! The steps of partial fractions.

use super::math::Math;
use super::{Story, agree, list, place};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::error::Result;
use crate::poly::Poly;
use crate::{Answer, Domain, PartialFractions};

impl Story<'_> {
    pub(super) fn partial_fractions(&mut self, answer: &Answer, parts: &PartialFractions) -> Result<()> {
        let model = &answer.constant;
        let x = Math::of(&model.with_numerator(Poly::variable(model.variables.len(), 0)));
        let (input, domain) = (&self.question.input, self.introduce(&answer.domain));
        let within = match answer.domain {
            Domain::RealsWithin(tolerance) | Domain::ComplexWithin(tolerance) => {
                format!(", within the tolerance {}", Math::scientific(&format!("{tolerance:e}")))
            }
            _ => String::new(),
        };
        self.say(Input, &format!("The task is to write {input} as partial fractions in {x} over {domain}{within}."));
        if parts.fractions.is_empty() && answer.denominator_distance().is_none() {
            self.say(Search, &format!("In lowest terms it has no {x} in its denominator, so it has no fractions."));
        } else {
            self.poles(answer, parts, &x);
        }
        match answer.distance() {
            Some(_) => self.rounded_sum(answer),
            None if parts.fractions.is_empty() => {
                self.say(Check, "Times the input's denominator, the answer was checked to be its numerator.")
            }
            None => self.exact_sum(answer, &x),
        }
        Ok(())
    }

    /// How the denominator was split, and the polynomial and the numerators were found.
    fn poles(&mut self, answer: &Answer, parts: &PartialFractions, x: &Math) {
        let highest: Vec<_> = parts.fractions.chunk_by(|a, b| a.factor == b.factor).filter_map(<[_]>::last).collect();
        let powers = list(highest.len(), &|index| match (Math::of(&highest[index].factor), highest[index].power) {
            (factor, 1) => factor.to_string(),
            (factor, power) => factor.power(&power).to_string(),
        });
        let start = match answer.distance() {
            Some(_) => {
                "Both sides were factored within the tolerance, and the factors that agree were cancelled".into()
            }
            None => {
                format!("It was brought to lowest terms, and its denominator was factored {}", place(&answer.domain))
            }
        };
        if highest.is_empty() {
            return self.say(Search, &format!("{start}. That leaves a polynomial."));
        }
        let (noun, verb) = (agree(highest.len(), "factor", "factors"), agree(highest.len(), "is", "are"));
        self.say(Search, &format!("{start}. The {noun} of the denominator with {x} {verb} {powers}."));
        let text = match parts.polynomial.numerator.is_zero() {
            true => "The numerator has a lower degree than the denominator, so there is no polynomial part.",
            false => "The polynomial part is the quotient of the numerator by the denominator.",
        };
        self.say(Search, text);
        let text = "For each factor, the rest of the fraction was expanded in powers of that factor. The first \
                    coefficients of that series are the numerators, from the highest power down.";
        self.say(Search, text);
        if matches!(answer.domain, Domain::Reals | Domain::ComplexListed) {
            let text = "Conjugate roots, if there are any, share one series, whose coefficients are polynomials in \
                        the root. Each root's closed form or name was put into those.";
            self.say(Search, text);
        }
    }

    fn exact_sum(&mut self, answer: &Answer, x: &Math) {
        let before = match answer.domain {
            Domain::Reals | Domain::ComplexListed => ", before any root was put in,",
            _ => "",
        };
        let text = format!(
            "Exact division has shown{before} that the input less the fractions of a factor has no pole at that \
             factor, and that the input less the polynomial part tends to 0 as {x} grows."
        );
        self.say(Check, &text);
        let text = "So the input less the whole answer has no pole and tends to 0, and only 0 does that. Each \
                    numerator has a lower degree than its factor, and only one such sum equals the input.";
        self.say(Proof, text);
    }

    fn rounded_sum(&mut self, answer: &Answer) {
        let moved = |side: &str, distance: Option<_>| {
            distance.map(|own| format!(" Its {side} is within {} of the input's.", Math::decimal(own)))
        };
        let sides = [moved("numerator", answer.distance()), moved("denominator", answer.denominator_distance())];
        let text = format!(
            "The coefficients were rounded, and the sum was brought to one fraction exactly, with any cancelled \
             factors.{} A distance is relative, in the Euclidean norm of the coefficients.",
            String::from_iter(sides.into_iter().flatten())
        );
        self.say(Check, &text);
        self.say(Proof, "Only the distances are proved. Another sum within the tolerance may have other poles.");
    }
}
