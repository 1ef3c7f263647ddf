//! The input in print, as the reader has understood it. Each node is printed once, after those that it refers to.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::math::{self, MOST_LENGTH, Math};
use super::shape;
use crate::poly::{Poly, Spelling};
use crate::sort::Arrange;
use crate::text::UNIT;
use crate::text::formula::{Formula, Monomial, Node};
use crate::text::functions::spell_call;
use crate::text::print::{Printer, quotient};
use crate::{Format, Polynomial, Rational, integer};

/// A product or a sum with more parts keeps only so many at each end.
const MOST_PARTS: usize = 12;
const END_PARTS: usize = 2;
/// Each node costs a copy of all the names. A formula with more nodes than this over their number is only described.
const MOST_COPIES: usize = 1 << 14;

/// A part of a formula in print.
#[derive(Clone)]
pub(super) struct Written {
    pub math: Math,
    /// Whether it needs brackets in a product.
    is_sum: bool,
}

impl Written {
    fn new(math: Math, is_sum: bool) -> Self {
        match math.length() <= MOST_LENGTH {
            true => Self { math, is_sum },
            false => Self::atom(Math::described("a long expression")),
        }
    }

    fn atom(math: Math) -> Self {
        Self { math, is_sum: false }
    }

    fn to_the(&self, exponent: &Rational) -> Self {
        let Self { math, .. } = self;
        if exponent.is_one() {
            return self.clone();
        }
        if *exponent == Rational::from_parts(1.into(), 2u8.into()) {
            let [text, latex] = [Format::Plain, Format::Latex].map(|format| math.get(format));
            return Self::new(Math::spelled(&format!("sqrt({text})"), &format!("\\sqrt{{{latex}}}")), false);
        }
        Self::new(math.power(exponent), false)
    }
}

pub(super) struct Writer<'a> {
    /// It has the variables in the `order` in which they are printed, with the names of numbers last.
    pub model: Polynomial,
    order: Vec<usize>,
    source: &'a [(Node, Range<usize>)],
    pub nodes: Vec<Written>,
}

impl<'a> Writer<'a> {
    /// If it `is_decimal`, fractions print as decimals where they can.
    pub fn new(variables: &[String], generators: &[&str], is_decimal: bool) -> Self {
        let is_number = |&index: &usize| variables[index] == UNIT || generators.contains(&variables[index].as_str());
        let (numbers, mut order): (Vec<usize>, Vec<usize>) = (0..variables.len()).partition(is_number);
        order.extend(&numbers);
        let names: Vec<String> = order.iter().map(|&index| variables[index].clone()).collect();
        let spelling = match is_decimal {
            // The name I may be a variable, whose square must not print as −1.
            true => Spelling::Decimal { has_unit: false },
            false => {
                let spelled = Format::ALL.map(|format| Printer::new(format, &names).names_of_first(names.len()));
                Spelling::Given(spelled.into(), numbers.len())
            }
        };
        let model = Polynomial::new(names.into(), Poly::zero(order.len()), UBig::ONE).spelled(spelling);
        Self { model, order, source: &[], nodes: Vec::new() }
    }

    pub fn of(formula: &'a Formula, generators: &[&str], is_decimal: bool) -> Self {
        let mut writer = Self { source: &formula.nodes, ..Self::new(&formula.variables, generators, is_decimal) };
        for (node, _) in formula.nodes.iter().take(MOST_COPIES / writer.order.len().max(4)) {
            writer.nodes.push(writer.node(node));
        }
        writer
    }

    fn node(&self, node: &Node) -> Written {
        match node {
            Node::Sum(terms) => {
                let terms = self.in_order(terms);
                let terms = ends(terms.len(), "term", &|index| self.monomial(&terms[index]));
                let sum = |format| {
                    let all: Vec<&str> = terms.iter().map(|term| term.math.get(format)).collect();
                    all.join(" + ").replace(" + -", " - ")
                };
                if terms.is_empty() {
                    Written::atom(Math::integer(&0.into()))
                } else {
                    Written::new(Math::new(&sum), true)
                }
            }
            // A product puts a power with a negative exponent in its denominator.
            Node::Power(base, exponent) => self.monomial(base).to_the(&size(exponent)),
            Node::Call(name, argument) => {
                let argument = self.monomial(argument).math;
                Written::new(Math::new(&|format| spell_call(name, argument.get(format), format)), false)
            }
        }
    }

    /// The terms of a sum by falling powers. The reader has gathered those with no node, wherever they stood.
    fn in_order<'t>(&self, terms: &'t [Monomial]) -> Vec<Cow<'t, Monomial>> {
        let mut all = Vec::new();
        for term in terms.iter().filter(|term| !term.constant.is_zero()) {
            match (&term.pieces[..], &term.nodes[..]) {
                ([(piece, 1)], []) if piece.len() <= MOST_PARTS => all.extend(piece.terms().map(|(exponents, c)| {
                    let pieces = vec![(Poly::monomial(exponents, c.clone()), 1)];
                    Cow::Owned(Monomial { constant: term.constant.clone(), pieces, nodes: Vec::new() })
                })),
                _ => all.push(Cow::Borrowed(term)),
            }
        }
        let unknowns = &self.order[..shape::unknowns(&self.model)];
        let rank = |term: &Monomial| {
            let pieces = term.pieces.iter().filter(|(piece, _)| !piece.is_zero());
            let power = |&index: &usize| {
                let powers =
                    pieces.clone().map(|(piece, power)| power.saturating_mul(piece.exponents(0)[index].into()));
                powers.fold(0, u64::saturating_add)
            };
            let is_number = |(node, _): &(usize, u64)| self.source[*node].0.is_radical();
            let place = match term.nodes.iter().all(is_number) {
                true => 0,
                false => {
                    if term.nodes.iter().any(|own| self.is_below(own.0)) {
                        -1
                    } else {
                        1
                    }
                }
            };
            Reverse((place, unknowns.iter().map(power).filter(|_| place == 0).collect::<Vec<_>>()))
        };
        if all.len() <= MOST_PARTS {
            all.arrange_by_cached_key(|term| rank(term));
        }
        all
    }

    fn is_decimal(&self) -> bool {
        matches!(self.model.spelling, Spelling::Decimal { .. })
    }

    /// Whether a node belongs in a denominator.
    fn is_below(&self, node: usize) -> bool {
        matches!(&self.source[node].0, Node::Power(_, exponent) if *exponent < Rational::ZERO)
    }

    pub fn monomial(&self, monomial: &Monomial) -> Written {
        self.product(&monomial.constant, &monomial.pieces, &monomial.nodes)
    }

    /// A piece times a constant.
    fn polynomial(&self, piece: &Poly, scale: &Rational) -> Written {
        let model = &self.model;
        let numerator = if self.order.is_sorted() { piece.clone() } else { piece.clone().select(&self.order) };
        let f =
            Polynomial::new(model.variables.clone(), numerator.scaled(scale.numerator()), scale.denominator().clone());
        let math = Math::of(&f.spelled(model.spelling.clone()));
        Written { is_sum: piece.len() > 1 || math.get(Format::Plain).starts_with('-'), math }
    }

    pub fn product(&self, constant: &Rational, pieces: &[(Poly, u64)], nodes: &[(usize, u64)]) -> Written {
        match (pieces, nodes) {
            ([], []) => return self.polynomial(&Poly::constant(self.order.len(), 1.into()), constant),
            ([(only, 1)], []) if only.len() <= 1 || constant.numerator().is_one() || self.is_decimal() => {
                return self.polynomial(only, constant);
            }
            _ if nodes.iter().any(|&(node, _)| node >= self.nodes.len()) => {
                return Written::atom(Math::described("a long expression"));
            }
            _ => {}
        }
        let (below, above): (Vec<_>, Vec<_>) = nodes.iter().copied().partition(|own| self.is_below(own.0));
        let node = |(node, power): (usize, u64)| self.nodes[node].to_the(&power.into());
        // Radicals read best before the variables, and other nodes after them.
        let (radicals, others): (Vec<_>, Vec<_>) = above.iter().partition(|own| self.source[own.0].0.is_radical());
        let factor = |index: usize| match index.checked_sub(radicals.len()) {
            None => node(radicals[index]),
            Some(index) if index >= pieces.len() => node(others[index - pieces.len()]),
            Some(index) => self.polynomial(&pieces[index].0, &Rational::ONE).to_the(&pieces[index].1.into()),
        };
        let above = side(&constant.numerator().unsigned_abs(), ends(above.len() + pieces.len(), "factor", &factor));
        let below = side(constant.denominator(), ends(below.len(), "factor", &|index| node(below[index])));
        let is_negative = integer::is_negative(constant.numerator());
        let is_whole = below.math.get(Format::Plain) == "1";
        if is_whole && !is_negative {
            return above;
        }
        let top = if is_negative && above.is_sum { above.math.bracketed() } else { above.math };
        let is_tight = [is_negative || !above.is_sum, !below.is_sum && below.math.is_free_of("*/")];
        let spell = |format| {
            let top = [if is_negative { "-" } else { "" }, top.get(format)].concat();
            if is_whole { top } else { quotient([top, below.math.get(format).to_owned()], is_tight, format) }
        };
        Written::new(Math::new(&spell), is_negative)
    }
}

fn size(value: &Rational) -> Rational {
    Rational::from_parts(value.numerator().unsigned_abs().into(), value.denominator().clone())
}

/// All the parts of a sum or a product, or of many those at the ends.
fn ends(count: usize, noun: &str, part: &dyn Fn(usize) -> Written) -> Vec<Written> {
    if count <= MOST_PARTS {
        return (0..count).map(part).collect();
    }
    let gap = Written::atom(Math::new(&|format| math::gap(count - 2 * END_PARTS, noun, format)));
    (0..END_PARTS).map(part).chain([gap]).chain((count - END_PARTS..count).map(part)).collect()
}

/// A positive integer times some factors.
fn side(constant: &UBig, mut factors: Vec<Written>) -> Written {
    factors.retain(|factor| factor.math.get(Format::Plain) != "1");
    if !constant.is_one() {
        factors.insert(0, Written::atom(Math::integer(constant.as_ibig())));
    }
    if let [only] = &factors[..] {
        return only.clone();
    }
    let tight = |factor: &Written| if factor.is_sum { factor.math.bracketed() } else { factor.math.clone() };
    Written::new(Math::times(&factors.iter().map(tight).collect::<Vec<_>>()), false)
}
