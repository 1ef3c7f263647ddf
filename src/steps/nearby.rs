//! The steps of a factorization within a tolerance, of which only the distance is proved.

use super::math::{self, Math};
use super::{Story, agree, shape};
use crate::StepKind::{Check, Input, Proof, Search};
use crate::journal::Tool;
use crate::{Answer, Decimal, Domain, NoteKind, Power};

impl Story<'_> {
    pub(super) fn nearby_factors(&mut self, answer: &Answer) {
        let (Domain::RealsWithin(tolerance) | Domain::ComplexWithin(tolerance)) = answer.domain else { return };
        let (input, domain) = (&self.question.input, self.introduce(&answer.domain));
        let tolerance = Math::scientific(&format!("{tolerance:e}"));
        self.say(Input, &format!("The task is to factor {input} over {domain}, within the tolerance {tolerance}."));
        self.nearby_search(answer);
        self.distances(answer);
        let text = match answer.iter().map(|factor| shape::degree(&factor.polynomial)).max() {
            None => "A constant has nothing to split, so only the distance needs a proof.",
            Some(1) => {
                "Each factor has degree 1, so none can split. Other factors may be nearer to the input: \
                 that is not ruled out."
            }
            _ => {
                "Only the distance is proved. The factors are not proved irreducible, and finer or nearer ones may lie \
                 within the tolerance."
            }
        };
        self.say(Proof, text);
    }

    fn nearby_search(&mut self, answer: &Answer) {
        if self.question.has_radical {
            self.say(Search, "The radicals were rounded, and a bound on that rounding is added to the distance.");
        }
        if answer.denominator_distance().is_some() {
            let is_cancelled = answer.notes.iter().any(|note| note.kind == NoteKind::Cancelled && !note.is_hint);
            let outcome = if is_cancelled {
                "A factor that can stand in both was cancelled"
            } else {
                "No factor was found that can stand in both"
            };
            self.say(
                Search,
                &format!("The numerator and the denominator were each factored within the tolerance. {outcome}."),
            );
        }
        let all: Vec<&Power> = answer.iter().collect();
        if all.is_empty() {
            return self.say(Search, &format!("What is left is the constant {}.", Math::of(&answer.constant)));
        }
        let start = match (self.journal.has(Tool::StartFromRoots), &answer.domain) {
            (true, Domain::RealsWithin(_)) => {
                "In one variable, the search starts from the roots: a real one gives a linear factor, and a conjugate \
                 pair a quadratic one."
            }
            (true, _) => "In one variable, the search starts from the roots, each of which gives a linear factor.",
            (false, _) => "The search started from a product that equals the input.",
        };
        self.say(Search, start);
        if self.journal.has(Tool::LeastSquares) {
            let text = "It tried to split factors or to join them, fitted each guess to the input by least squares, \
                        and kept a guess only if its product was within the tolerance.";
            self.say(Search, text);
        }
        self.say(
            Search,
            &format!("In decimals, it ends with the {} {}.", agree(all.len(), "factor", "factors"), math::bases(&all)),
        );
    }

    fn distances(&mut self, answer: &Answer) {
        let Some(distance) = answer.distance().map(Math::decimal) else { return };
        let product = Math::product(&answer.constant, &answer.factors)
            .map_or_else(|| "the answer".to_owned(), |own| own.to_string());
        let text = match answer.denominator_distance() {
            Some(_) => format!(
                "Both sides of the fraction were multiplied out exactly, with any cancelled factors. Relative to \
                 their sizes in the input, the numerator has {} and the denominator has {}.",
                moved(answer.distance()),
                moved(answer.denominator_distance())
            ),
            None if answer.distance().is_some_and(|distance| distance.digits.is_zero()) => {
                format!("Multiplied out exactly, {product} equals the input, so the distance is 0.")
            }
            None => format!(
                "Multiplied out exactly, {product} differs from the input by at most {distance} of its size, in the \
                 Euclidean norm of the coefficients."
            ),
        };
        self.say(Check, &text);
        if let Some(relative) = answer.relative_distance().filter(|moved| !moved.digits.is_zero()).map(Math::decimal) {
            self.say(Check, &format!("No coefficient has moved by more than {relative} of its own size."));
        }
    }
}

fn moved(distance: Option<&Decimal>) -> String {
    let distance = distance.filter(|distance| !distance.digits.is_zero());
    distance.map_or_else(|| "not moved".to_owned(), |distance| format!("moved by at most {}", Math::decimal(distance)))
}
