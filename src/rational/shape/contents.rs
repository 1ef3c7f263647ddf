//! Takes out the factors that miss a variable, and proves that the rest has no more of them.
//!
//! Such a factor divides every coefficient in that variable. So there is none if a coefficient is a monomial, or if
//! the shortest is coprime to another, or to the polynomial. Otherwise the shortest is factored, which is a far
//! smaller task, and the images of the polynomial bound how often each of its factors occurs. Once exact division has
//! taken those powers, none of them is left. No gcd in many variables is needed.

use std::borrow::Cow;
use std::sync::atomic::Ordering::Relaxed;

use super::census::{Census, Coefficient};
use super::lines::{self, Images, Lines};
use crate::context::Context;
use crate::error::Result;
use crate::journal::Tool;
use crate::modular::{Word, primes};
use crate::poly::{Chain, Poly};
use crate::proof::{Factors, Irreducible, Pipeline};
use crate::table::zeros;

/// In two variables a content is a gcd in one, and past this degree that is cheaper than factoring a coefficient.
const FACTORED_DEGREE: usize = 40;

/// A polynomial that no variable divides, and what is known of its contents.
pub(super) struct Contents<'a> {
    chain: Chain<'a, Irreducible>,
    pipeline: Pipeline,
    census: Census,
    states: Vec<State>,
    /// A field and a point for the images of the rest, and those images, once they have been needed.
    point: Option<(Word, Vec<u64>)>,
    images: Option<Images>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unknown,
    /// Every factor of the rest holds this variable.
    Free,
    /// The point was unlucky or the content is dear, and lifting must do without this knowledge.
    Doubtful,
}

/// What is learnt of the content in one variable.
enum Content {
    /// It divides the product of these powers, and almost surely is that. So an empty list proves that there is none.
    Divides(Vec<(Irreducible, u64)>),
    /// Nothing: it is left to the route for two variables.
    Dear,
}

impl<'a> Contents<'a> {
    pub fn new(f: Cow<'a, Poly>, degrees: Vec<u32>, pipeline: Pipeline, context: &Context) -> Result<Self> {
        let (census, states) = (Census::new(&f, degrees, context)?, vec![State::Unknown; f.arity()]);
        let mut contents = Self { chain: Chain::new(f), pipeline, census, states, point: None, images: None };
        contents.note_monomials();
        Ok(contents)
    }

    fn note_monomials(&mut self) {
        for (variable, state) in self.states.iter_mut().enumerate() {
            if self.census.degree(variable) > 0 && self.census.counts(variable).contains(&1) {
                *state = State::Free;
            }
        }
    }

    pub fn rest(&self) -> &Poly {
        self.chain.rest()
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    fn variables(&self, state: State) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(move |&i| self.states[i] == state && self.census.degree(i) > 0)
    }

    /// The variables that every factor of the rest is proved to hold.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        self.variables(State::Free)
    }

    pub fn is_linear(&self) -> bool {
        self.free().any(|variable| self.census.degree(variable) == 1)
    }

    /// Examines the variables from the lowest degree up, until the rest is plainly irreducible or the coefficients
    /// looked at in vain hold this `share` of its terms. Says whether anything was taken.
    pub fn remove(&mut self, share: f64, context: &Context) -> Result<bool> {
        let (mut spent, mut taken) = (0, false);
        while !self.is_linear() && spent as f64 <= share * self.rest().len() as f64 {
            let key = |variable: usize| (self.census.degree(variable), self.census.shortest(variable), variable);
            let Some((_, shortest, variable)) = self.variables(State::Unknown).map(key).min() else { break };
            let Content::Divides(powers) = self.content(variable, shortest, context)? else {
                self.states[variable] = State::Doubtful;
                continue;
            };
            self.states[variable] = State::Free;
            if powers.is_empty() {
                spent += shortest[0].terms + shortest[1].terms + self.rest().len() / 16;
            } else if self.chain.take(powers, context)? {
                context.used(Tool::Contents);
                context.explain(|| format!("the factors that miss variable {} come out", variable + 1));
                self.census = Census::new(self.rest(), self.rest().degrees(), context)?;
                self.note_monomials();
                (self.point, self.images) = (None, None);
                (spent, taken) = (0, true);
            } else {
                self.states[variable] = State::Doubtful;
                self.distrust(context);
            }
        }
        Ok(taken)
    }

    fn content(&mut self, variable: usize, shortest: [Coefficient; 2], context: &Context) -> Result<Content> {
        context.progress("finding the factors that miss a variable", 0, 0)?;
        let (f, census) = (self.chain.rest(), &self.census);
        let (field, monomials) = match &mut self.point {
            Some(point) => point,
            none => {
                let field = primes::first_for_round(context.setbacks.load(Relaxed), context)?;
                none.insert((field, lines::point(&field, census, context)))
            }
        };
        let lines = Lines { field, f, census, monomials };
        let terms = terms_of(f, variable, shortest);
        let (first, second) = terms.split_at(shortest[0].terms);
        let of = |terms: &[usize]| lines.of_terms(terms.iter().copied(), None, context);
        let other = || self.images.is_none().then(|| of(second)).transpose();
        let (own, other) = context.join(lines.nanoseconds(terms.len()), || of(first), other)?;
        let spans = census.spans(first);
        if other.as_ref().is_some_and(|other| lines.are_coprime(&own, &spans, other)) {
            return Ok(Content::Divides(Vec::new()));
        }
        let whole = match &mut self.images {
            Some(images) => images,
            none => none.insert(lines.whole(None, context)?),
        };
        if lines.are_coprime(&own, &spans, whole) {
            return Ok(Content::Divides(Vec::new()));
        }
        if census.variables() == 2 && spans.iter().any(|&span| span > FACTORED_DEGREE) {
            return Ok(Content::Dear);
        }
        let coefficient = f.part(first.iter().copied(), first.len()).primitive();
        let mut powers = (self.pipeline)(Cow::Owned(coefficient), context)?.into_powers();
        for (factor, power) in &mut powers {
            *power = lines.multiplicity(factor, whole, *power);
        }
        powers.retain(|(_, power)| *power > 0);
        if powers.is_empty() {
            self.distrust(context);
        }
        Ok(Content::Divides(powers))
    }

    /// The images showed a factor that is not there. Were their prime kept, each coefficient might do so in its turn.
    fn distrust(&mut self, context: &Context) {
        context.setbacks.fetch_add(1, Relaxed);
        (self.point, self.images) = (None, None);
    }

    /// All the factors, given a way to factor the rest, which comes with its degrees.
    pub fn finish(self, factor: impl FnOnce(Cow<Poly>, Vec<u32>) -> Result<Factors>) -> Result<Factors> {
        Factors::by_chain(self.chain, |rest| factor(rest, self.census.layout.degrees))
    }
}

/// The terms of one coefficient in `variable`, and then those of another.
fn terms_of(f: &Poly, variable: usize, [first, second]: [Coefficient; 2]) -> Vec<usize> {
    // Each term is written at the end of both lists, which grow only where it belongs. So no branch is mispredicted.
    let mut terms = zeros(first.terms + second.terms + 2);
    let mut ends = [0, first.terms + 1];
    for (term, exponents) in f.exponents_of(0..f.len()).enumerate() {
        for (end, power) in ends.iter_mut().zip([first.power, second.power]) {
            terms[*end] = term;
            *end = end.wrapping_add((exponents[variable] == power).into());
        }
    }
    terms.pop();
    terms.remove(first.terms);
    terms
}
