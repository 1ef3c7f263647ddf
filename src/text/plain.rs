//! The short way through a formula as programs print it: integers, ASCII names, `+ - * / ^` and round brackets.
//!
//! Such a text has one reading and needs no note, so one pass is enough. Whatever else it meets, a fault or a limit
//! included, makes it give up and leave the whole text to the general reader. Each bracket becomes a node, and one whose
//! bytes have been seen before is not read again: the sums that programs print repeat most of their parts.

use rustc_hash::FxHashMap;

use super::UNIT;
use super::decimal::{self, eight};
use super::formula::{Formula, Monomial, NODE_BYTES, Node};
use super::fraction::Fraction;
use super::interpreter::Interpreter;
use super::names::natural_order;
use super::notes::Span;
use super::value::{Room, Sum, Term};
use crate::context::Context;
use crate::poly::{Poly, Typed};
use crate::sort::Arrange;
use crate::{Rational, limits, poly};

/// Brackets are read by recursion, so deeper ones are left to the general reader.
const DEEPEST: usize = 100;
/// More names are too, since each term takes a row of them all.
const MOST_NAMES: usize = 256;
/// A longer number is slow enough to need the deadline.
const MOST_DIGITS: usize = 20_000;
/// A number's power may be better taken modulo a prime, unless its exponent is at most this.
const SMALL_EXPONENT: u64 = 64;
/// Terms between two checks of the deadline and the memory.
const CHECK_INTERVAL: usize = 1 << 10;

/// A number times powers of names.
struct PlainTerm {
    coefficient: Fraction,
    /// How many powers it has.
    powers: usize,
}

/// Terms with no bracket and no name in a divisor. Their exponents can be laid out only when all the names are known.
#[derive(Default)]
struct PlainTerms {
    terms: Vec<PlainTerm>,
    /// The powers of one term after those of another: a place among the names, and an exponent.
    powers: Vec<(usize, u64)>,
}

struct Name<'a> {
    text: &'a str,
    /// Its node, once a term that is not plain has needed one.
    node: Option<usize>,
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
    /// For each opening bracket in turn, the place after its closing one, and the number of brackets opened by then.
    brackets: Vec<(usize, usize)>,
    opened: usize,
    /// The node of each bracket so far, by its text.
    known: FxHashMap<&'a str, usize>,
    names: Vec<Name<'a>>,
    /// The place of each of those, by its bytes if a word holds them.
    short_names: FxHashMap<u64, usize>,
    nodes: Vec<(Node, Span)>,
    /// The node of each node's inverse, if it has one.
    inverses: Vec<Option<usize>>,
    /// The terms of the open brackets.
    open: PlainTerms,
    /// Those of the closed ones, and for each such bracket its node and the number of its plain terms.
    closed: PlainTerms,
    sums: Vec<(usize, usize)>,
    terms: usize,
    has_star: bool,
    context: &'a Context,
}

impl Interpreter<'_> {
    /// The formula of a `text`, if it is plain. It has nodes even if it is a polynomial.
    pub(super) fn plain(self, text: &str) -> Option<Formula> {
        (text.len() <= limits::TEXT && poly::check_names(self.variables).is_ok()).then_some(())?;
        let mut scanner = Scanner::new(text.trim_end_matches([' ', '\n', '\r']), self.context)?;
        let whole = scanner.sum(0)?;
        // `I` gets a hint, and in a text with no `*` a longer name may be a product.
        let is_plain = |name: &Name| name.text != UNIT && (scanner.has_star || name.text.len() == 1);
        if scanner.position < scanner.text.len() || scanner.names.is_empty() || !scanner.names.iter().all(is_plain) {
            return None;
        }
        let mut variables = self.variables.to_vec();
        if variables.is_empty() {
            variables.extend(scanner.names.iter().map(|name| name.text.to_owned()));
            variables.arrange_by(|a, b| natural_order(a, b));
        }
        let place = |name: &Name| variables.iter().position(|variable| variable == name.text);
        let places: Vec<usize> = scanner.names.iter().map(place).collect::<Option<_>>()?;
        let nodes = scanner.finish(&places, variables.len())?;
        let value = Monomial { constant: Rational::ONE, pieces: Vec::new(), nodes: vec![(whole, 1)] };
        Some(Formula { variables, nodes, value, typed: Typed::default() })
    }
}

/// For each opening bracket, what [`Scanner::brackets`] holds.
fn match_brackets(text: &str) -> Option<Vec<(usize, usize)>> {
    let mut brackets = Vec::new();
    let mut open = Vec::new();
    for (position, byte) in text.bytes().enumerate().filter(|(_, byte)| byte & !1 == b'(') {
        if byte == b'(' {
            open.push(brackets.len());
            brackets.push((0, 0));
            (open.len() <= DEEPEST && brackets.len() * NODE_BYTES <= limits::MEMORY).then_some(())?;
        } else {
            let count = brackets.len();
            brackets[open.pop()?] = (position + 1, count);
        }
    }
    open.is_empty().then_some(brackets)
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, context: &'a Context) -> Option<Self> {
        let brackets = match_brackets(text)?;
        let room = brackets.len().min(CHECK_INTERVAL) + 4;
        Some(Self {
            text,
            position: 0,
            brackets,
            opened: 0,
            known: FxHashMap::with_capacity_and_hasher(room, Default::default()),
            names: Vec::new(),
            short_names: FxHashMap::default(),
            nodes: Vec::with_capacity(room),
            inverses: Vec::with_capacity(room),
            open: PlainTerms::default(),
            closed: PlainTerms::default(),
            sums: Vec::with_capacity(room),
            terms: 0,
            has_star: false,
            context,
        })
    }

    #[inline]
    fn byte(&self, position: usize) -> u8 {
        self.text.as_bytes().get(position).copied().unwrap_or(0)
    }

    /// The next byte but for spaces.
    #[inline]
    fn peek(&mut self) -> u8 {
        while self.byte(self.position) == b' ' {
            self.position += 1;
        }
        self.byte(self.position)
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.byte(self.position) == byte;
        self.position += usize::from(is_next);
        is_next
    }

    fn add_node(&mut self, node: Node, span: Span) -> usize {
        self.nodes.push((node, span));
        self.inverses.push(None);
        self.nodes.len() - 1
    }

    /// Reads terms up to whatever is no sign, and gives their node. It starts at the byte `start`.
    fn sum(&mut self, start: usize) -> Option<usize> {
        let (first_term, first_power) = (self.open.terms.len(), self.open.powers.len());
        let mut others = Vec::new();
        loop {
            let sign = self.peek();
            self.position += usize::from(matches!(sign, b'+' | b'-'));
            others.extend(self.term(sign == b'-')?);
            if !matches!(self.peek(), b'+' | b'-') {
                break;
            }
        }
        let node = self.add_node(Node::Sum(others), start..self.position);
        if self.open.terms.len() > first_term {
            self.sums.push((node, self.open.terms.len() - first_term));
            self.closed.terms.extend(self.open.terms.drain(first_term..));
            self.closed.powers.extend(self.open.powers.drain(first_power..));
        }
        Some(node)
    }

    /// Reads a term after its sign. It is given back unless it is plain.
    #[inline]
    fn term(&mut self, is_negative: bool) -> Option<Option<Monomial>> {
        self.terms += 1;
        if self.terms.is_multiple_of(CHECK_INTERVAL) {
            let bytes = (self.terms + self.nodes.len()) * NODE_BYTES / 2;
            (bytes <= limits::MEMORY && self.context.check().is_ok()).then_some(())?;
        }
        let first_power = self.open.powers.len();
        let mut coefficient = Fraction::ONE;
        let mut nodes = Vec::new();
        let mut is_divisor = false;
        loop {
            self.factor(is_divisor, &mut coefficient, &mut nodes)?;
            match self.peek() {
                b'*' => (is_divisor, self.has_star) = (false, true),
                b'/' => is_divisor = true,
                _ => break,
            }
            self.position += 1;
        }
        if is_negative {
            coefficient.numerator = -coefficient.numerator;
        }
        if nodes.is_empty() {
            self.open.terms.push(PlainTerm { coefficient, powers: self.open.powers.len() - first_power });
            return Some(None);
        }
        while self.open.powers.len() > first_power {
            let (name, exponent) = self.open.powers.pop()?;
            nodes.push((self.node_of_name(name), exponent));
        }
        let constant = match coefficient.denominator.is_one() {
            true => coefficient.numerator.into(),
            false => coefficient.reduced().ok()?,
        };
        Some(Some(Monomial { constant, pieces: Vec::new(), nodes }))
    }

    /// Reads a factor of a term into its `coefficient`, its `nodes` or its powers.
    #[inline]
    fn factor(&mut self, is_divisor: bool, coefficient: &mut Fraction, nodes: &mut Vec<(usize, u64)>) -> Option<()> {
        let first = self.peek();
        let start = self.position;
        if first.is_ascii_digit() {
            let mut number = self.number()?;
            let (exponent, is_negative) = self.exponent().filter(|&(size, _)| size <= SMALL_EXPONENT)?;
            if exponent > 1 {
                number = number.power(&exponent.into(), self.context).ok()?;
            }
            if is_divisor != is_negative {
                number = Some(number).filter(|number| !number.numerator.is_zero())?.inverse();
            }
            return coefficient.multiply(number, self.context).ok();
        }
        let is_name = first != b'(';
        let place = if is_name { self.name()? } else { self.bracket()? };
        let (exponent, is_negative) = self.exponent()?;
        if is_name && is_divisor == is_negative {
            self.open.powers.push((place, exponent));
            return Some(());
        }
        let node = if is_name { self.node_of_name(place) } else { place };
        nodes.push((if is_divisor == is_negative { node } else { self.inverse(node, start) }, exponent));
        Some(())
    }

    #[inline]
    fn number(&mut self) -> Option<Fraction> {
        if self.eat(b'0') {
            return Some(Fraction { numerator: 0.into(), ..Fraction::ONE });
        }
        let (numerator, end) = decimal::positive(self.text.as_bytes(), self.position, MOST_DIGITS)?;
        self.position = end;
        Some(Fraction { numerator, ..Fraction::ONE })
    }

    /// The size of the exponent that follows, which is 1 if none does, and whether it is negative.
    #[inline]
    fn exponent(&mut self) -> Option<(u64, bool)> {
        if !self.eat(b'^') {
            return Some((1, false));
        }
        let has_brackets = self.eat(b'(');
        self.opened += usize::from(has_brackets);
        let is_negative = self.eat(b'-');
        let is_padded = self.byte(self.position) == b'0';
        let (size, length) = decimal::group(self.text.as_bytes(), self.position);
        self.position += length;
        (size > 0 && !is_padded && (!has_brackets || self.eat(b')'))).then_some((size, is_negative))
    }

    /// Reads a name, and gives its place.
    #[inline]
    fn name(&mut self) -> Option<usize> {
        let start = self.position;
        self.byte(start).is_ascii_alphabetic().then_some(())?;
        while self.byte(self.position).is_ascii_alphanumeric() {
            self.position += 1;
        }
        let text = &self.text[start..self.position];
        let key = (text.len() < 8).then(|| eight(self.text.as_bytes(), start) & !(u64::MAX << (8 * text.len())));
        let known = match key {
            Some(key) => self.short_names.get(&key).copied(),
            None => self.names.iter().position(|name| name.text == text),
        };
        if known.is_some() || self.names.len() == MOST_NAMES || text.len() > limits::NAME {
            return known;
        }
        self.short_names.extend(key.map(|key| (key, self.names.len())));
        self.names.push(Name { text, node: None });
        Some(self.names.len() - 1)
    }

    fn bracket(&mut self) -> Option<usize> {
        let start = self.position;
        let (end, opened) = self.brackets[self.opened];
        let text = &self.text[start..end];
        let node = match self.known.get(text) {
            Some(&node) => node,
            None => {
                (self.position, self.opened) = (start + 1, self.opened + 1);
                let node = self.sum(start).filter(|_| self.position + 1 == end)?;
                self.known.insert(text, node);
                node
            }
        };
        (self.position, self.opened) = (end, opened);
        Some(node)
    }

    fn node_of_name(&mut self, name: usize) -> usize {
        let node = self.names[name].node.unwrap_or_else(|| self.add_node(Node::Sum(Vec::new()), 0..0));
        *self.names[name].node.insert(node)
    }

    /// The inverse of a `node` that is written from the byte `start` up to here.
    fn inverse(&mut self, node: usize, start: usize) -> usize {
        let inverse = self.inverses[node].unwrap_or_else(|| {
            let base = Monomial { constant: Rational::ONE, pieces: Vec::new(), nodes: vec![(node, 1)] };
            self.add_node(Node::Power(base, Rational::NEG_ONE), start..self.position)
        });
        *self.inverses[node].insert(inverse)
    }

    /// The nodes, each with the polynomial of its plain terms. The names have these `places` among `arity` variables.
    fn finish(mut self, places: &[usize], arity: usize) -> Option<Vec<(Node, Span)>> {
        let mut complete = |node: usize, monomial| {
            if let Node::Sum(terms) = &mut self.nodes[node].0 {
                terms.reserve_exact(1);
                terms.push(monomial);
            }
        };
        for (node, &place) in self.names.iter().zip(places).filter_map(|(name, place)| Some((name.node?, place))) {
            let pieces = vec![(Poly::variable(arity, place), 1)];
            complete(node, Monomial { constant: Rational::ONE, pieces, nodes: Vec::new() });
        }
        // What all the sums will take is counted for each of them.
        let held = self.closed.terms.len() * 2 * arity;
        let room = Room { arity, held, context: self.context, nodes: None };
        let mut terms = self.closed.terms.into_iter();
        let mut powers = self.closed.powers.into_iter();
        let mut term = Term::default();
        for (node, count) in self.sums {
            let mut sum = Sum::default();
            for own in terms.by_ref().take(count) {
                term.coefficient = own.coefficient;
                powers.by_ref().take(own.powers).for_each(|(name, power)| term.multiply_by_power(places[name], power));
                sum.add(&mut term, room).ok()?;
            }
            complete(node, sum.finish(room).and_then(|value| value.into_monomial(room)).ok()?);
        }
        Some(self.nodes)
    }
}
