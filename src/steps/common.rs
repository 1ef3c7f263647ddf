//! The steps of a gcd, and of a fraction in lowest terms.

use super::math::Math;
use super::question::Layout;
use super::{Story, list, place, shape};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::error::Result;
use crate::text::print::quotient;
use crate::{Answer, Domain, Fraction, Gcd, poly};

impl Story<'_> {
    pub(super) fn gcd(&mut self, answer: &Answer, Gcd { polynomial, cofactors }: &Gcd) -> Result<()> {
        self.state_task(answer, &format!("find the greatest common divisor of {}", self.question.operands));
        let place = place(&answer.domain);
        if polynomial.is_zero() {
            self.say(Search, &format!("Every input comes to 0 {place}, so there is nothing to search for."));
            self.say(Check, "Each input is a multiple of 0.");
            self.say(Proof, "Every polynomial divides 0, so 0 is the common divisor that all the others divide.");
            return Ok(());
        }
        let divisor = Math::of(polynomial);
        let nonzero = cofactors.iter().filter(|cofactor| !cofactor.is_zero()).count();
        if nonzero < cofactors.len() {
            self.say(Search, "Every polynomial divides 0, so an input that comes to 0 was set aside.");
        }
        let found = match nonzero {
            1 => "A single polynomial is its own greatest divisor",
            _ => "The search found a common divisor",
        };
        let scale = match answer.domain {
            Domain::Rationals => "the cofactors have whole coefficients with no common divisor",
            _ => "its first coefficient is 1",
        };
        self.say(Search, &format!("{found}. Scaled so that {scale}, it is {divisor}."));
        let rests = list(cofactors.len(), &|index| Math::of(&cofactors[index]).to_string());
        let are = super::agree(cofactors.len(), "The cofactor is", "In turn, the cofactors are");
        self.say(Check, &format!("In exact arithmetic, each input is {divisor} times its cofactor. {are} {rests}."));
        let reason = match cofactors.iter().any(|own| !own.is_zero() && is_number(own)) {
            true => "A cofactor is a constant other than 0, so the cofactors have",
            false => "The search proved that the cofactors have",
        };
        let conclusion = format!("So every common divisor of the inputs divides {divisor}.");
        self.say(Proof, &format!("{reason} no common factor of positive degree {place}. {conclusion}"));
        Ok(())
    }

    pub(super) fn lowest_terms(
        &mut self,
        answer: &Answer,
        Fraction { numerator, denominator }: &Fraction,
    ) -> Result<()> {
        self.state_task(answer, &format!("bring {} to lowest terms", self.question.input));
        if self.question.layout == Layout::Fraction {
            self.say(Search, "Denominators were kept as products, and any sum went over its least common denominator.");
            self.say(
                Search,
                "Any common factor was taken out by exact division or by a gcd, with no numerator factored.",
            );
        } else {
            self.say(Search, "The input has no variable in a denominator, so it was only multiplied out.");
        }
        let [above, below] = [numerator, denominator].map(Math::of);
        let value = match below.get(crate::Format::Plain) {
            "1" => above.clone(),
            _ => Math::new(&|format| {
                let is_tight = [&above, &below].map(|side| side.is_free_of(" */"));
                quotient([&above, &below].map(|side| side.get(format).to_owned()), is_tight, format)
            }),
        };
        let place = place(&answer.domain);
        self.say(Check, &format!("All the arithmetic was exact, so {place} the input equals {value}."));
        let proof = match is_number(numerator) || is_number(denominator) {
            true => "The numerator or the denominator is a constant, so nothing more can cancel.".to_owned(),
            false => format!("{above} and {below} were proved to have no common factor, so nothing more can cancel."),
        };
        self.say(Proof, &proof);
        Ok(())
    }

    /// Says that the task is to do this `deed`, and over which domain.
    fn state_task(&mut self, answer: &Answer, deed: &str) {
        self.say(Input, &format!("The task is to {deed} over {}.", self.introduce(&answer.domain)));
        if let Some(call) = answer.variables.iter().position(|name| !poly::is_name(name)) {
            let call = shape::variable(&answer.constant, call);
            self.say(Input, &format!("A call such as {call} counts as one more variable, and no identity is used."));
        }
    }
}

/// Whether no variable occurs, but for the names of numbers.
fn is_number(f: &crate::Polynomial) -> bool {
    f.numerator.degrees()[..shape::unknowns(f)].iter().all(|&degree| degree == 0)
}
