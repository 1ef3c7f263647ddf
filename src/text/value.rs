//! The values of the parts of a text.
//!
//! A [`Term`] is a product that is not multiplied out. A [`Sum`] expands its terms only once it has two, and
//! sorts them once, at its end. So a monomial costs no polynomial arithmetic, and a top-level product none at all.

mod blocks;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::formula::{Monomial, NODE_BYTES, Node, Nodes};
use super::fraction::{Fraction, check_reducible, multiply};
use super::notes::Span;
use super::{growth, order};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::table::zeros;
use crate::{integer, limits};

/// A bracket with this many terms is not sorted if it only joins a sum, as in Horner's form.
const LONG_SUM: usize = 32;
/// The bytes that the allocator takes for a small polynomial, beyond its terms.
const PIECE_OVERHEAD: usize = 192;

#[inline]
fn term_bytes(arity: usize, coefficient: &IBig) -> usize {
    arity * size_of::<u32>() + size_of::<IBig>() + integer::bits(coefficient) / 8
}

/// A number times powers of variables and of polynomials with several terms.
pub(super) struct Term {
    pub coefficient: Fraction,
    /// Positive exponents; a variable may be there more than once.
    powers: Vec<(usize, u64)>,
    pieces: Vec<(Poly, u64)>,
    piece_bytes: usize,
    /// One more factor, whose like terms are not yet collected: it may still turn out a number.
    unsorted: Option<Box<Sum>>,
    /// Powers of what is no polynomial.
    nodes: Vec<(usize, u64)>,
}

impl Default for Term {
    fn default() -> Self {
        Fraction::ONE.into()
    }
}

impl From<Fraction> for Term {
    fn from(coefficient: Fraction) -> Self {
        Self { coefficient, powers: Vec::new(), pieces: Vec::new(), piece_bytes: 0, unsorted: None, nodes: Vec::new() }
    }
}

impl Term {
    /// The `node`, which stands at `span`; none if only a polynomial is being read.
    pub fn of_node(room: Room, span: Span, node: impl FnOnce() -> Result<Node>) -> Option<Result<Self>> {
        let nodes = room.nodes?;
        Some(
            node()
                .and_then(|node| nodes.add(node, span))
                .map(|node| Self { nodes: vec![(node, 1)], ..Self::default() }),
        )
    }

    pub fn is_constant(&self) -> bool {
        self.powers.is_empty() && self.pieces.is_empty() && self.unsorted.is_none() && self.nodes.is_empty()
            || self.coefficient.numerator.is_zero()
    }

    pub fn bytes(&self) -> usize {
        let unsorted = self.unsorted.as_ref().map_or(0, |sum| sum.expanded_bytes);
        unsorted
            + self.piece_bytes
            + self.coefficient.bytes()
            + size_of_val(&self.powers[..])
            + size_of_val(&self.nodes[..])
    }

    /// Whether it is better expanded modulo a prime, or has an exponent that only a search for roots can use.
    fn swells(&self) -> bool {
        self.powers.iter().any(|&(_, exponent)| exponent > limits::EXPONENT.into())
            || !self.pieces.is_empty() && growth::pieces_swell(&self.pieces)
    }

    pub fn negate(&mut self) {
        self.coefficient.numerator = -std::mem::take(&mut self.coefficient.numerator);
    }

    #[inline]
    pub fn multiply_by_power(&mut self, variable: usize, exponent: u64) {
        if exponent > 0 {
            self.powers.push((variable, exponent));
        }
    }

    /// Collects the like terms of the unsorted factor.
    pub fn settle(&mut self, room: Room) -> Result<()> {
        match self.unsorted.take() {
            Some(sum) => self.multiply(sum.collect(room)?, room),
            None => Ok(()),
        }
    }

    pub fn multiply(&mut self, mut other: Self, room: Room) -> Result<()> {
        if other.unsorted.is_some() {
            self.settle(room)?;
        }
        // The shorter list joins the longer, so that deep nests of products stay cheap.
        if other.powers.len() + other.pieces.len() > self.powers.len() + self.pieces.len() {
            std::mem::swap(self, &mut other);
        }
        self.powers.append(&mut other.powers);
        self.pieces.append(&mut other.pieces);
        self.nodes.append(&mut other.nodes);
        self.piece_bytes += other.piece_bytes;
        room.check(self.piece_bytes as f64)?;
        self.unsorted = self.unsorted.take().or(other.unsorted);
        self.coefficient.multiply(other.coefficient, room.context)
    }

    /// The power of a settled term.
    pub fn power(mut self, exponent: u64, context: &Context) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::default());
        }
        context.check()?;
        for old in self
            .powers
            .iter_mut()
            .chain(&mut self.nodes)
            .map(|power| &mut power.1)
            .chain(self.pieces.iter_mut().map(|p| &mut p.1))
        {
            *old = limits::check_wide_exponent(old.checked_mul(exponent))?;
        }
        Ok(Self { coefficient: self.coefficient.power(&exponent.into(), context)?, ..self })
    }

    pub fn into_monomial(mut self, room: Room) -> Result<Monomial> {
        let arity = room.arity;
        self.settle(room)?;
        if self.is_constant() {
            self = self.coefficient.into();
        }
        let mut exponents: Vec<u64> = zeros(arity);
        for (variable, exponent) in self.powers {
            exponents[variable] = limits::check_wide_exponent(exponents[variable].checked_add(exponent))?;
        }
        // The variables share one piece, but for those whose exponents only a multiplicity can hold.
        let mut monomial = zeros(arity);
        for (variable, exponent) in exponents.into_iter().enumerate() {
            if let Ok(narrow) = limits::check_exponent(exponent) {
                monomial[variable] = narrow;
            } else {
                self.pieces.push((Poly::variable(arity, variable), exponent));
            }
        }
        if monomial.iter().any(|&exponent| exponent > 0) {
            self.pieces.push((Poly::monomial(&monomial, IBig::ONE), 1));
        }
        Ok(Monomial { constant: self.coefficient.reduced()?, pieces: self.pieces, nodes: self.nodes })
    }
}

/// Terms in any order.
#[derive(Default)]
pub(super) struct Sum {
    /// The only nonzero term so far, not yet expanded.
    only: Option<Term>,
    exponents: Vec<u32>,
    numerators: Vec<IBig>,
    /// Each denominator, with the first numerator that it is for; those before the first have none.
    denominators: Vec<(usize, IBig)>,
    expanded_bytes: usize,
    /// The terms that are no polynomials.
    others: Vec<Monomial>,
}

/// What an expansion needs to know of its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub arity: usize,
    /// The bytes that other values take.
    pub held: usize,
    pub context: &'a Context,
    /// None if only a polynomial is being read.
    pub nodes: Option<&'a Nodes>,
}

impl Room<'_> {
    /// Whether what swells is left for an expansion modulo a prime.
    pub fn puts_off(self) -> bool {
        self.nodes.is_some_and(|nodes| nodes.puts_off)
    }

    /// Sorting a sum copies it, so each byte counts twice.
    #[inline]
    pub fn check(self, bytes: f64) -> Result<()> {
        limits::check_memory(2.0 * (self.held as f64 + bytes), "the expanded polynomial")
    }
}

impl Sum {
    pub fn bytes(&self) -> usize {
        self.expanded_bytes + self.only.as_ref().map_or(0, Term::bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.only.is_none() && self.numerators.is_empty() && self.others.is_empty()
    }

    /// Takes the value of `term`, and leaves it equal to 1.
    #[inline]
    pub fn add(&mut self, term: &mut Term, room: Room) -> Result<()> {
        if term.coefficient.numerator.is_zero() {
            *term = Term::default();
        } else if self.is_empty() {
            self.only = Some(std::mem::take(term));
        } else {
            if let Some(mut first) = self.only.take() {
                self.expand(&mut first, Room { held: room.held + term.bytes(), ..room })?;
            }
            self.expand(term, room)?;
        }
        Ok(())
    }

    fn expand(&mut self, term: &mut Term, room: Room) -> Result<()> {
        if !term.nodes.is_empty() || room.puts_off() && term.swells() {
            self.expanded_bytes += NODE_BYTES + term.bytes() + 4 * room.arity;
            self.others.push(std::mem::take(term).into_monomial(room)?);
            return room.check(self.expanded_bytes as f64);
        }
        if term.unsorted.is_some() {
            let plain = term.pieces.is_empty() && term.coefficient.denominator.is_one();
            match term.unsorted.take_if(|_| plain) {
                Some(inner) => return self.merge(*inner, std::mem::take(term), room),
                None => term.settle(room)?,
            }
        }
        let Fraction { numerator, denominator } = std::mem::replace(&mut term.coefficient, Fraction::ONE);
        self.set_denominator(self.numerators.len(), denominator);
        let start = self.exponents.len();
        if term.pieces.is_empty() {
            self.expanded_bytes += term_bytes(room.arity, &numerator);
            room.check(self.expanded_bytes as f64)?;
            self.exponents.resize(start + room.arity, 0);
            self.numerators.push(numerator);
        } else {
            term.piece_bytes = 0;
            let product = Poly::product_of_powers(room.arity, &std::mem::take(&mut term.pieces), room.context)?;
            let bytes =
                product.coefficients().iter().map(|c| term_bytes(room.arity, c) + integer::bits(&numerator) / 8);
            self.expanded_bytes = bytes.fold(self.expanded_bytes, usize::saturating_add);
            room.check(self.expanded_bytes as f64)?;
            for (exponents, coefficient) in product.terms() {
                let mut coefficient = coefficient.clone();
                self.exponents.extend(exponents);
                multiply(&mut coefficient, numerator.clone(), room.context)?;
                self.numerators.push(coefficient);
            }
        }
        self.shift(start, term, room.arity)
    }

    fn set_denominator(&mut self, start: usize, denominator: IBig) {
        if denominator != *self.denominators.last().map_or(&IBig::ONE, |last| &last.1) {
            self.expanded_bytes += term_bytes(2, &denominator);
            self.denominators.push((start, denominator));
        }
    }

    /// Adds `inner` times a monomial with a whole coefficient. The shorter list of terms joins the longer.
    fn merge(&mut self, mut inner: Self, mut monomial: Term, room: Room) -> Result<()> {
        room.context.check()?;
        inner.shift(0, &mut monomial, room.arity)?;
        let scale = monomial.coefficient.numerator;
        let growth = inner.numerators.len().saturating_mul(integer::bits(&scale).saturating_sub(1)).div_ceil(8);
        inner.expanded_bytes = inner.expanded_bytes.saturating_add(growth);
        room.check(self.expanded_bytes as f64 + inner.expanded_bytes as f64)?;
        if !scale.is_one() {
            inner.numerators.iter_mut().try_for_each(|numerator| multiply(numerator, scale.clone(), room.context))?;
        }
        if inner.numerators.len() > self.numerators.len() {
            std::mem::swap(self, &mut inner);
            std::mem::swap(&mut self.others, &mut inner.others);
        }
        for (start, denominator) in [(0, IBig::ONE)].into_iter().chain(inner.denominators) {
            self.set_denominator(self.numerators.len() + start, denominator);
        }
        self.exponents.extend(inner.exponents);
        self.numerators.extend(inner.numerators);
        self.expanded_bytes += inner.expanded_bytes;
        Ok(())
    }

    /// Moves the powers of variables from `term` to the exponents from `start` on.
    #[inline]
    fn shift(&mut self, start: usize, term: &mut Term, arity: usize) -> Result<()> {
        for (variable, exponent) in term.powers.drain(..) {
            for old in self.exponents.iter_mut().skip(start + variable).step_by(arity) {
                *old = limits::check_exponent(exponent.saturating_add(u64::from(*old)))?;
            }
        }
        Ok(())
    }

    /// The value, which may need to be [settled](Term::settle).
    pub fn finish(mut self, room: Room) -> Result<Term> {
        if !self.others.is_empty() {
            let mut terms = std::mem::take(&mut self.others);
            terms.push(self.collect(room)?.into_monomial(room)?);
            return Term::of_node(room, 0..0, || Ok(Node::Sum(terms))).ok_or(Error::Internal("a node has no home"))?;
        }
        if self.numerators.len() < LONG_SUM {
            return self.collect(room);
        }
        Ok(Term { unsorted: Some(Box::new(self)), ..Term::default() })
    }

    fn collect(mut self, room: Room) -> Result<Term> {
        if self.numerators.is_empty() {
            return Ok(self.only.unwrap_or_else(|| Fraction { numerator: IBig::ZERO, ..Fraction::ONE }.into()));
        }
        let mut denominator = self.clear_denominators(room)?;
        room.context.check()?;
        let mut sum = order::sum(room.arity, self.exponents, self.numerators);
        if sum.len() <= 1 {
            let numerator = sum.coefficients().first().cloned().unwrap_or_default();
            let mut term = Term::from(Fraction { numerator, denominator });
            for (variable, &exponent) in sum.terms().flat_map(|(exponents, _)| exponents).enumerate() {
                term.multiply_by_power(variable, exponent.into());
            }
            return Ok(term);
        }
        let mut common = denominator.clone();
        for coefficient in sum.coefficients() {
            if common.is_one() {
                break;
            }
            check_reducible(&common, coefficient)?;
            room.context.check()?;
            common = (&common).gcd(coefficient).into();
        }
        if !common.is_one() {
            sum = sum.map_coefficients(|_, coefficient| coefficient / &common);
            denominator /= common;
        }
        let piece_bytes = PIECE_OVERHEAD + sum.coefficients().iter().map(|c| term_bytes(room.arity, c)).sum::<usize>();
        let coefficient = Fraction { denominator, ..Fraction::ONE };
        Ok(Term { pieces: vec![(sum, 1)], piece_bytes, ..coefficient.into() })
    }

    /// Puts the numerators over their least common denominator, and returns that.
    fn clear_denominators(&mut self, room: Room) -> Result<IBig> {
        let mut common = IBig::ONE;
        for (_, denominator) in &self.denominators {
            check_reducible(&common, denominator)?;
            room.context.check()?;
            let shared: UBig = (&common).gcd(denominator);
            multiply(&mut common, denominator / shared, room.context)?;
            room.check(
                self.expanded_bytes as f64 + self.numerators.len() as f64 * (integer::bits(&common) / 8) as f64,
            )?;
        }
        let mut end = self.numerators.len();
        for (start, denominator) in self.denominators.drain(..).rev().chain([(0, IBig::ONE)]) {
            let scale = &common / denominator;
            for numerator in self.numerators[start..end].iter_mut().filter(|_| !scale.is_one()) {
                multiply(numerator, scale.clone(), room.context)?;
            }
            end = start;
        }
        Ok(common)
    }
}
