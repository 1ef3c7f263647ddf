//! Which factors an input has over ℝ or ℂ.
//!
//! Over ℝ, a member of a family whose generator is real is a factor as it stands. Any other is not real, since its
//! conjugate is another member. The product of those two is real, and has no real factor.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::family::{self, Family};
use super::given::GivenField;
use super::quadratic;
use crate::closed::Sum;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::expression::Factored;
use crate::isolation::Side;
use crate::poly::{Poly, extension};
use crate::polytope::vertex_gcd;
use crate::{complex, field, integer, journal, structure};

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
    pub piece: Piece,
    pub multiplicity: i128,
}

/// Which factor of its source a factor is.
pub(super) enum Piece {
    Whole,
    /// One of two, from the quadratic formula.
    Half(Sum),
    Member(Membership),
}

/// A family, by its place in the list of those, and one of its members.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Membership {
    pub family: usize,
    pub member: usize,
}

impl Found<'_> {
    /// The place of its source among the factors of the `input`, unless those are too many for the journal.
    pub fn place_in(&self, input: &Factored) -> Option<usize> {
        let is_source = |(source, _): &(Poly, i128)| std::ptr::eq(source, self.source);
        if input.factors.len() <= journal::MOST_TERMS { input.factors.iter().position(is_source) } else { None }
    }

    pub fn membership(&self) -> Option<Membership> {
        if let Piece::Member(membership) = self.piece { Some(membership) } else { None }
    }
}

/// The factors of one input.
pub(super) struct Listing<'a> {
    pub given: GivenField<'a>,
    pub closure: Closure,
    pub families: Vec<Family>,
    pub found: Vec<Found<'a>>,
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
            let pieces = listing.pieces(source, &mut places)?;
            let found = |piece| Found { source, piece, multiplicity: *multiplicity };
            listing.found.extend(pieces.into_iter().map(found));
        }
        if closure == Closure::Real {
            listing.join_conjugates()?;
        }
        Ok(listing)
    }

    /// The factors over the input's own field, with none split any further.
    pub fn unsplit(input: &'a Factored, context: &'a Context) -> Result<Self> {
        let found = |(source, multiplicity): &'a (Poly, i128)| Found {
            source,
            piece: Piece::Whole,
            multiplicity: *multiplicity,
        };
        let given = GivenField::new(input, context)?;
        Ok(Self {
            given,
            closure: Closure::Complex,
            families: Vec::new(),
            found: input.factors.iter().map(found).collect(),
        })
    }

    /// The factors of one `source`; over ℝ, still with both members of each pair. The `places` are those of the families so far, by their norms.
    fn pieces(&mut self, source: &Poly, places: &mut FxHashMap<Poly, Option<usize>>) -> Result<Vec<Piece>> {
        // Over ℝ, only a family can say that a polynomial in complex radicals is real, or which is its conjugate.
        let may_stay = self.closure == Closure::Complex || self.given.is_real() || field::is_rational(source);
        if may_stay && self.is_plainly_whole(source)? {
            return Ok(vec![Piece::Whole]);
        }
        if let Some(variable) = quadratic::main_variable(source).filter(|_| may_stay) {
            let halves = quadratic::factors(source, variable, self.closure == Closure::Real, &self.given)?;
            return Ok(halves.map_or_else(|| vec![Piece::Whole], |halves| halves.map(Piece::Half).into()));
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
            return Ok(vec![Piece::Whole]);
        };
        let family = &self.families[place];
        let mut members = family.dividing(source, &norm, &self.given)?;
        if self.closure == Closure::Real
            && may_stay
            && matches!(members[..], [one, other] if family.roots.conjugate(one) == other)
        {
            return Ok(vec![Piece::Whole]);
        }
        // The coefficients rise, as in (x − √2)(x + √2).
        let irrational = extension::elements(&family.factor).find_map(|(_, mut c)| c.pop().filter(|_| !c.is_empty()));
        if irrational.is_some_and(|top| integer::is_negative(&top)) {
            members.reverse();
        }
        Ok(members.into_iter().map(|member| Piece::Member(Membership { family: place, member })).collect())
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
        let multiplicities: FxHashMap<Membership, i128> =
            self.found.iter().filter_map(|own| Some((own.membership()?, own.multiplicity))).collect();
        let is_paired = |(own, multiplicity): (&Membership, &i128)| {
            let member = self.families[own.family].roots.conjugate(own.member);
            multiplicities.get(&Membership { member, ..*own }) == Some(multiplicity)
        };
        let constant = self.given.identify(&self.given.input.constant)?;
        if !multiplicities.iter().all(is_paired) || constant.is_some_and(|constant| !constant.side().is_real()) {
            let setting = &self.given.context().options.words().complex_listed;
            return Err(Error::input(format!("the coefficients are not real: for complex factors use {setting}")));
        }
        let is_below = |own: Membership| self.families[own.family].roots.side(own.member) == Side::Below;
        self.found.retain(|own| !own.membership().is_some_and(is_below));
        Ok(())
    }

    /// Whether a factor stands for its product with its conjugate.
    pub fn is_pair(&self, found: &Found) -> bool {
        let is_real = |own: Membership| self.families[own.family].roots.side(own.member).is_real();
        self.closure == Closure::Real && !found.membership().is_none_or(is_real)
    }
}

/// The total degree of a polynomial over a field.
pub(super) fn degree(f: &Poly) -> u64 {
    structure::support(f, true).total_degree()
}
