//! The acceptance step: engines offer candidates, and exact arithmetic takes or refuses them.
//!
//! The polynomial has no factor in y alone, and its fibre keeps the degree in x. So every factor has a fibre of
//! positive degree, and one whose fibre is irreducible is irreducible itself.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::context::Context;
use crate::error::Result;
use crate::factor::structure::Polygon;
use crate::poly::{Poly, bivariate, integer, univariate};

/// A polynomial on its way to being factored from one fibre.
pub(crate) struct Split<'a> {
    /// What the factors taken so far leave.
    rest: Cow<'a, Poly>,
    /// Where the fibre is.
    pub y: i64,
    /// The irreducible factors of the whole fibre, called groups.
    pub groups: Vec<Vec<IBig>>,
    /// The groups of `rest`, by rising degree.
    left: Vec<usize>,
    /// Factors taken, each with the number of its groups.
    taken: Vec<(Poly, usize)>,
    /// A proved bound on the number of factors.
    most_factors: usize,
}

/// What makes a monic factor an integer polynomial.
pub(crate) struct Multiplier {
    /// A multiple, dense in y, of the factor's leading coefficient in x.
    pub lead: Vec<IBig>,
    /// Bounds on the degrees of the monic factor times `lead`.
    pub degrees: [usize; 2],
}

impl<'a> Split<'a> {
    /// `groups` are the proved irreducible factors of the squarefree fibre of `f` at `y`.
    pub fn new(f: Cow<'a, Poly>, y: i64, mut groups: Vec<Vec<IBig>>) -> Self {
        groups.sort_by_key(Vec::len);
        Self { rest: f, y, left: (0..groups.len()).collect(), most_factors: groups.len(), groups, taken: Vec::new() }
    }

    pub fn rest(&self) -> &Poly {
        &self.rest
    }

    pub fn left(&self) -> &[usize] {
        &self.left
    }

    pub fn degrees(&self) -> Vec<usize> {
        self.left.iter().map(|&group| self.groups[group].len() - 1).collect()
    }

    /// Whether the rest is irreducible, so that nothing more can be taken.
    pub fn is_complete(&self) -> bool {
        self.left.len() == 1 || self.taken.len() + 1 == self.most_factors
    }

    /// Records a proof that the rest has at most `count` factors.
    pub fn bound_factors(&mut self, count: usize) {
        self.most_factors = self.taken.len() + count;
    }

    /// The multiplier for each of the `parts`, supposing that its groups make up a factor of the rest.
    pub fn multipliers(&self, parts: &[Vec<usize>]) -> Vec<Multiplier> {
        let polygon = Polygon::of(&self.rest);
        let mut shape = bivariate::lead(&self.rest);
        let at_fibre = shape.iter().rev().fold(IBig::ZERO, |value, c| value * self.y + c);
        let scale = integer::remove_content(&mut shape, 0);
        let lead_of = |groups: &[usize]| groups.iter().filter_map(|&group| self.groups[group].last()).product::<IBig>();
        let fibre_content = at_fibre / lead_of(&self.left);
        let multiplier = |part: &Vec<usize>| {
            // The factor's fibre is its groups times a divisor of the content of the whole fibre.
            let scale = integer::content([&scale, &(lead_of(part) * &fibre_content)]);
            let degree = part.iter().map(|&group| self.groups[group].len() - 1).sum();
            Multiplier {
                lead: shape.iter().map(|c| c * &scale).collect(),
                degrees: [degree, polygon.degree_bound(degree)],
            }
        };
        parts.iter().map(multiplier).collect()
    }

    /// The product of some groups.
    pub fn fibre_of(&self, part: &[usize], context: &Context) -> Result<Vec<IBig>> {
        let times = |fibre: Vec<IBig>, &group: &usize| univariate::multiply(&fibre, &self.groups[group], context);
        part[1..].iter().try_fold(self.groups[part[0]].clone(), times)
    }

    /// Takes the primitive part in x of `candidate` if it divides the rest and its fibre is made of `part`.
    pub fn offer(&mut self, candidate: Poly, part: &[usize], context: &Context) -> Result<bool> {
        if candidate.is_zero() || part.len() >= self.left.len() {
            return Ok(false);
        }
        let candidate = bivariate::primitive_in_x(candidate, context)?;
        let fibre = bivariate::fibre(&candidate, self.y, context)?;
        if fibre.last().is_some_and(IBig::is_zero) || univariate::primitive(fibre) != self.fibre_of(part, context)? {
            return Ok(false);
        }
        let Some(quotient) = self.rest.divide(&candidate, context)? else { return Ok(false) };
        self.rest = Cow::Owned(quotient);
        self.left.retain(|group| !part.contains(group));
        self.taken.push((candidate, part.len()));
        Ok(true)
    }

    /// The factors that are proved irreducible, and those that need another fibre.
    pub fn finish(mut self) -> (Vec<Poly>, Vec<Poly>) {
        self.taken.push((self.rest.into_owned(), self.left.len()));
        let all_proved = self.taken.len() == self.most_factors;
        let (mut proved, mut open) = (Vec::new(), Vec::new());
        for (factor, groups) in self.taken {
            if all_proved || groups == 1 { proved.push(factor) } else { open.push(factor) }
        }
        (proved, open)
    }
}
