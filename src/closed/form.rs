//! Numbers as they are written: sums of products of radicals, and of numbers that have names.
//!
//! Every radical is the principal one. Each rule that simplifies a product is an identity, so the arithmetic is exact.
//! It is not complete: two forms that differ may be the same number, and nothing here relies on the contrary.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use super::surd::Surd;
use crate::field::Number;
use crate::isolation::Side;
use crate::{Rational, integer};

/// The terms, each with its nonzero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Form(pub(super) BTreeMap<Rc<Term>, Rational>);

/// (−1)^`turn` times powers of atoms, times a surd.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term {
    /// At least 0 and below 1. The imaginary unit has one half.
    pub turn: Rational,
    /// The exponent of a radicand is strictly between 0 and 1. That of any other atom is a positive integer.
    pub atoms: BTreeMap<Atom, Rational>,
    pub surd: Surd,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Radicand(Rc<Radicand>),
    /// A named number by its index, its complex conjugate, its real part, and its modulus.
    Named(usize),
    Conjugate(usize),
    RealPart(usize),
    Modulus(usize),
}

/// An irrational number under a root sign.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Radicand {
    pub form: Form,
    /// It is never negative.
    pub side: Side,
}

pub(super) fn fraction(above: i64, below: usize) -> Rational {
    Rational::from_parts(above.into(), below.into())
}

impl Form {
    pub(super) fn of(term: Term, coefficient: Rational) -> Self {
        Self((!coefficient.is_zero()).then(|| (Rc::new(term), coefficient)).into_iter().collect())
    }

    pub fn rational(value: Rational) -> Self {
        Self::of(Term::default(), value)
    }

    pub fn named(index: usize) -> Self {
        Self::atom(Atom::Named(index), Rational::ONE)
    }

    pub(super) fn atom(atom: Atom, exponent: Rational) -> Self {
        Self::of(Term { atoms: [(atom, exponent)].into(), ..Term::default() }, Rational::ONE)
    }

    /// (−1)^`angle`, for any rational angle.
    pub(super) fn turn(angle: Rational) -> Self {
        let halves = angle.floor();
        let sign = if &halves % 2i8 == 0 { Rational::ONE } else { Rational::NEG_ONE };
        Self::of(Term { turn: angle - halves, ..Term::default() }, sign)
    }

    pub(super) fn surd((rational, surd): (Rational, Surd)) -> Self {
        Self::of(Term { surd, ..Term::default() }, rational)
    }

    pub fn to_rational(&self) -> Option<Rational> {
        let Some((term, coefficient)) = self.0.last_key_value() else { return Some(Rational::ZERO) };
        (**term == Term::default()).then(|| coefficient.clone())
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.keys().flat_map(|term| term.atoms.keys())
    }

    /// Whether a root sign stands over an irrational number.
    pub fn is_nested(&self) -> bool {
        self.atoms().any(|atom| matches!(atom, Atom::Radicand(_)))
    }

    /// Whether it has nothing but rational numbers under root signs, and no name.
    pub fn is_flat(&self) -> bool {
        self.atoms().next().is_none()
    }

    /// Roughly the characters that it takes to write.
    pub fn length(&self) -> usize {
        let digits =
            |number: &Rational| (integer::bits(number.numerator()) + integer::bits(number.denominator().as_ibig())) / 3;
        let of_atom = |atom: &Atom| if let Atom::Radicand(radicand) = atom { 8 + radicand.form.length() } else { 4 };
        let of_term = |(term, coefficient): (&Rc<Term>, &Rational)| {
            let radicals = term.surd.written().radicals.len() + usize::from(!term.turn.is_zero());
            3 + digits(coefficient) + 8 * radicals + term.atoms.keys().map(of_atom).sum::<usize>()
        };
        self.0.iter().map(of_term).sum()
    }

    /// Adds a multiple of another form.
    pub fn add(&mut self, other: &Self, scale: &Rational) {
        for (term, coefficient) in other.0.iter().filter(|_| !scale.is_zero()) {
            match self.0.entry(term.clone()) {
                Entry::Vacant(entry) => _ = entry.insert(coefficient * scale),
                Entry::Occupied(mut entry) => {
                    *entry.get_mut() += coefficient * scale;
                    if entry.get().is_zero() {
                        entry.remove();
                    }
                }
            }
        }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.add(other, &Rational::ONE);
        self
    }

    pub fn scaled(&self, by: &Rational) -> Self {
        let mut multiple = Self::default();
        multiple.add(self, by);
        multiple
    }

    /// The number that has these `coordinates` in a `basis`.
    pub fn combination(basis: &[Self], coordinates: &Number) -> Self {
        let mut sum = Self::default();
        for (form, coordinate) in basis.iter().zip(&coordinates.numerator) {
            sum.add(form, &Rational::from_parts_signed(coordinate.clone(), coordinates.denominator.clone()));
        }
        sum
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (first, a) in &self.0 {
            for (second, b) in &other.0 {
                product.add(&first.times(second), &(a * b));
            }
        }
        product
    }

    /// The sum of the terms' images, each times its coefficient.
    pub(super) fn map<E>(&self, image: &mut dyn FnMut(&Term) -> Result<Self, E>) -> Result<Self, E> {
        let mut sum = Self::default();
        for (term, coefficient) in &self.0 {
            sum.add(&image(term)?, coefficient);
        }
        Ok(sum)
    }

    /// The principal square root of a nonzero rational number.
    pub(super) fn square_root(radicand: Rational) -> Self {
        let side = Side::of_rational(&radicand);
        Self::rational(radicand).root(2, side)
    }

    /// The principal root of a nonzero number that lies on this `side`.
    pub fn root(&self, order: usize, side: Side) -> Self {
        let exponent = fraction(1, order);
        if let Some(root) = self.root_of_one_term(&exponent) {
            return root;
        }
        if side == Side::Negative {
            return self.scaled(&Rational::NEG_ONE).root(order, Side::Positive).times(&Self::turn(exponent));
        }
        // Under a square root people clear the denominator, and under any other they leave it.
        let outside = match order {
            2 => Surd::power(&self.content(), &exponent).0,
            _ => Surd::short_root(&self.content(), order),
        };
        let form = self.scaled(&outside.pow(-order.cast_signed()));
        Self::atom(Atom::Radicand(Rc::new(Radicand { form, side })), exponent).scaled(&outside)
    }

    /// The principal root of a root of unity times positive numbers, which is the product of their roots.
    fn root_of_one_term(&self, exponent: &Rational) -> Option<Self> {
        let (term, coefficient) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        if !term.atoms.keys().all(|atom| atom.side() == Some(Side::Positive)) {
            return None;
        }
        let angle = match integer::is_negative(coefficient.numerator()) {
            false => term.turn.clone(),
            true if term.turn.is_zero() => Rational::ONE,
            true => &term.turn - Rational::ONE,
        };
        let atoms = term.atoms.iter().map(|(atom, own)| (atom.clone(), own * exponent)).collect();
        let parts = [Self::surd(Surd::power(coefficient, exponent)), Self::surd(term.surd.raised(exponent))];
        let nested = Self::of(Term { atoms, ..Term::default() }, Rational::ONE);
        Some(parts.iter().fold(Self::turn(angle * exponent).times(&nested), |product, part| product.times(part)))
    }

    /// The positive number over which the coefficients are coprime integers.
    fn content(&self) -> Rational {
        let numbers: Vec<Number> = self.0.values().map(Number::rational).collect();
        let above = integer::content(self.0.values().map(Rational::numerator));
        Rational::from_parts_signed(above, Number::common_denominator(&numbers))
    }
}

impl Atom {
    /// For a radicand, where it lies.
    pub fn side(&self) -> Option<Side> {
        if let Self::Radicand(radicand) = self { Some(radicand.side) } else { None }
    }

    /// The product of two radicands that differ in the signs of their terms alone, if it is a positive rational number.
    /// Their arguments are then opposite, so equal powers of them multiply to that power of it.
    fn rational_product(&self, other: &Self) -> Option<Rational> {
        let (Self::Radicand(first), Self::Radicand(second)) = (self, other) else { return None };
        let is_alike = first.form.0.keys().eq(second.form.0.keys());
        is_alike.then(|| first.form.times(&second.form).to_rational())?.filter(|product| *product > Rational::ZERO)
    }
}

impl Term {
    pub fn times(&self, other: &Self) -> Form {
        let mut atoms = self.atoms.clone();
        for (atom, exponent) in &other.atoms {
            *atoms.entry(atom.clone()).or_default() += exponent;
        }
        let freed = if self.atoms.is_empty() || other.atoms.is_empty() { Vec::new() } else { simplify(&mut atoms) };
        let (mut coefficient, surd) = self.surd.times(&other.surd);
        let mut turn = &self.turn + &other.turn;
        if turn >= Rational::ONE {
            turn -= Rational::ONE;
            coefficient = -coefficient;
        }
        freed.iter().fold(Form::of(Self { turn, atoms, surd }, coefficient), |product, factor| product.times(factor))
    }
}

/// Takes out of a product of radicals those whose product is a surd, and then whole radicands. It returns those factors.
fn simplify(atoms: &mut BTreeMap<Atom, Rational>) -> Vec<Form> {
    let mut powers: Vec<(Atom, Rational)> = std::mem::take(atoms).into_iter().collect();
    let mut freed = Vec::new();
    for second in 0..powers.len() {
        for first in 0..second {
            let common = (&powers[first].1).min(&powers[second].1).clone();
            if let Some(product) = powers[first].0.rational_product(&powers[second].0) {
                freed.push(Form::surd(Surd::power(&product, &common)));
                powers[first].1 -= &common;
                powers[second].1 -= &common;
            }
        }
    }
    for (atom, mut exponent) in powers {
        if let Atom::Radicand(radicand) = &atom
            && exponent >= Rational::ONE
        {
            exponent -= Rational::ONE;
            freed.push(radicand.form.clone());
        }
        atoms.extend((!exponent.is_zero()).then_some((atom, exponent)));
    }
    freed
}
