//! The steps to a minimal polynomial: the one over the rationals, and then its factor over any other domain.

use super::math::Math;
use super::question::Layout;
use super::{Story, place};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::error::Result;
use crate::step::counted;
use crate::{Answer, Domain, MinimalPolynomial, cast};

impl Story<'_> {
    pub(super) fn minimal_polynomial(&mut self, answer: &Answer, found: &MinimalPolynomial) -> Result<()> {
        let (number, domain) = (&self.question.input, self.introduce(&answer.domain));
        self.say(Input, &format!("The task is to find the minimal polynomial of {number} over {domain}."));
        let rational = self.groundwork.answer.as_ref().and_then(Answer::minimal_polynomial).unwrap_or(found);
        let (f, g) = (Math::of(&rational.polynomial), Math::of(&found.polynomial));
        let is_decimal = self.question.layout == Layout::Decimal;
        let text = match rational.degree {
            _ if is_decimal => format!(
                "Lattice reduction looked for small whole coefficients that make a sum of the number's powers nearly \
                 vanish, at rising degrees. The first that the digits support give {f}."
            ),
            1 => format!("Exact arithmetic shows that the number is rational. It is the root of {f}."),
            _ => format!(
                "The number was worked out exactly, in a number field that holds it. Its characteristic polynomial \
                 there is a constant times a power of {f}."
            ),
        };
        self.say(Search, &text);
        let place = place(&answer.domain);
        if found.degree < rational.degree {
            self.say(
                Search,
                &format!("{place} that splits, and proved discs round its roots pick out the factor {g}."),
            );
            self.names(answer);
        } else if answer.domain != Domain::Rationals {
            self.say(Search, &format!("{place} that stays whole, and its monic form is {g}."));
        }
        if is_decimal {
            self.evidence(found, &g);
        } else {
            self.say(Check, &format!("No rounding enters the coefficients, so {g} vanishes at {number} exactly."));
        }
        self.proof(&found.polynomial, &answer.domain)?;
        self.say(Proof, "An irreducible polynomial is the minimal polynomial of each of its roots.");
        Ok(())
    }

    /// What the digits of a decimal say for a polynomial `g`.
    fn evidence(&mut self, found: &MinimalPolynomial, g: &Math) {
        let noise = match found.noise {
            0 => String::new(),
            noise => format!(", with up to {} at the end taken for noise", counted(noise, "digit")),
        };
        self.say(
            Check,
            &format!("By Newton's method, a root of {g} agrees with the number to the digits given{noise}."),
        );
        let margin = cast::count(found.margin.round());
        let text = format!(
            "The number has about {} more than the coefficients need, so chance gives so good a fit about once in {} \
             times. That is evidence, and no proof, that this root is the number meant.",
            counted(margin, "digit"),
            Math::integer(&10.into()).power(&margin)
        );
        self.say(Check, &text);
    }
}
