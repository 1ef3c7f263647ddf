//! The short way through a formula as programs print it: integers, ASCII names, `+ - * / ^` and round brackets.
//!
//! Such a text has one reading and needs no note, so one pass is enough. Whatever else it meets, a fault or a limit
//! included, makes it give up and leave the whole text to the general reader. A bracket with a sum or a quotient in it
//! becomes a node. One whose bytes have been seen before is not read again: the sums that programs print repeat most of their parts.

mod sums;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::sums::{Term, Terms};
use super::UNIT;
use super::decimal::{self, eight};
use super::formula::{Formula, Monomial, NODE_BYTES, Node};
use super::fraction::Fraction;
use super::interpreter::Interpreter;
use super::names::natural_order;
use super::notes::Span;
use crate::cast::Narrow;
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
const SMALL_EXPONENT: u32 = 64;
/// No factor of a term takes more memory than a node does.
const MOST_STEPS: usize = limits::MEMORY / NODE_BYTES;
/// Factors between two checks of the deadline and the memory.
const CHECK_INTERVAL: usize = 1 << 10;
/// The entries that a list starts with, which spares a short line most of its growth.
const FIRST_ROOM: usize = 16;
/// Few texts have their brackets closer together.
const BYTES_PER_BRACKET: usize = 6;

/// A number times powers of nodes.
#[derive(Clone)]
struct Bracket {
    coefficient: Fraction,
    /// Their places in [`Scanner::known_factors`].
    factors: Range<usize>,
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
    /// The value of each bracket so far, by its text, and the factors of all those values.
    known: FxHashMap<&'a str, Bracket>,
    known_factors: Vec<(usize, u64)>,
    /// The nodes of the terms that are being read, each with its exponent.
    factors: Vec<(usize, u64)>,
    names: Vec<Name<'a>>,
    /// The place of each of those, by its bytes if a word holds them.
    short_names: FxHashMap<u64, usize>,
    nodes: Vec<(Node, Span)>,
    /// The node of each node's inverse, if it has one.
    inverses: Vec<Option<usize>>,
    /// The terms of the open brackets.
    open: Terms,
    /// Those of the closed ones, and for each such bracket its node and the number of its plain terms.
    closed: Terms,
    sums: Vec<(usize, usize)>,
    /// The factors so far.
    steps: usize,
    has_star: bool,
    context: &'a Context,
}

impl Interpreter<'_> {
    /// The formula of a `text`, if it is plain. It has nodes even if it is a polynomial.
    pub(super) fn plain(self, text: &str) -> Option<Formula> {
        (text.len() <= limits::TEXT && poly::check_names(self.variables).is_ok()).then_some(())?;
        let mut scanner = Scanner::new(text.trim_end_matches([' ', '\n', '\r']), self.context)?;
        let Bracket { coefficient, factors } = scanner.sum()?;
        let factors = scanner.known_factors[factors].to_vec();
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
        let value = Monomial { constant: coefficient.reduced().ok()?, pieces: Vec::new(), nodes: factors };
        Some(Formula { variables, nodes, value, typed: Typed::default() })
    }
}

/// For each opening bracket, what [`Scanner::brackets`] holds.
fn match_brackets(text: &str) -> Option<Vec<(usize, usize)>> {
    let mut brackets = Vec::with_capacity((text.len() / BYTES_PER_BRACKET).min(CHECK_INTERVAL));
    let mut open = Vec::with_capacity(FIRST_ROOM);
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
            known_factors: Vec::with_capacity(room),
            factors: Vec::with_capacity(FIRST_ROOM),
            names: Vec::new(),
            short_names: FxHashMap::default(),
            nodes: Vec::with_capacity(room),
            inverses: Vec::with_capacity(room),
            open: Terms { terms: Vec::with_capacity(FIRST_ROOM), powers: Vec::with_capacity(FIRST_ROOM) },
            closed: Terms { terms: Vec::with_capacity(room), powers: Vec::with_capacity(room) },
            sums: Vec::with_capacity(room),
            steps: 0,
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

    /// Reads terms up to whatever is no sign.
    fn sum(&mut self) -> Option<Bracket> {
        let (first_term, first_power) = (self.open.terms.len(), self.open.powers.len());
        let first_factor = self.factors.len();
        let mut others = Vec::new();
        loop {
            let powers = self.open.powers.len();
            let (coefficient, has_divisor) = self.term()?;
            let is_last = !matches!(self.peek(), b'+' | b'-');
            let is_alone = is_last && others.is_empty() && self.open.terms.len() == first_term;
            if self.factors.len() == first_factor && !is_alone {
                self.open.terms.push(Term { coefficient, powers: self.open.powers.len() - powers });
            } else {
                while self.open.powers.len() > powers {
                    let (name, exponent) = self.open.powers.pop()?;
                    let node = self.node_of_name(name);
                    self.factors.push((node, exponent.into()));
                }
                // A quotient gets a node even so, or else it would be cancelled anew wherever it stands.
                if is_alone && !has_divisor {
                    return Some(self.product(coefficient, first_factor));
                }
                let is_whole = coefficient.denominator.is_one();
                let constant = if is_whole { coefficient.numerator.into() } else { coefficient.reduced().ok()? };
                others.reserve_exact(usize::from(is_alone));
                others.push(Monomial {
                    constant,
                    pieces: Vec::new(),
                    nodes: self.factors.drain(first_factor..).collect(),
                });
            }
            if is_last {
                break;
            }
        }
        let node = self.add_node(Node::Sum(others), 0..0);
        if self.open.terms.len() > first_term {
            self.sums.push((node, self.open.terms.len() - first_term));
            self.closed.terms.extend(self.open.terms.drain(first_term..));
            self.closed.powers.extend(self.open.powers.drain(first_power..));
        }
        self.factors.push((node, 1));
        Some(self.product(Fraction::ONE, first_factor))
    }

    /// A `coefficient` times the factors from the `first` on, which are taken.
    fn product(&mut self, coefficient: Fraction, first: usize) -> Bracket {
        let start = self.known_factors.len();
        self.known_factors.extend(self.factors.drain(first..));
        Bracket { coefficient, factors: start..self.known_factors.len() }
    }

    /// Reads a term with its sign, and leaves its powers and its factors on their lists. Gives its coefficient, and says
    /// whether it divides by anything else.
    #[inline]
    fn term(&mut self) -> Option<(Fraction, bool)> {
        let sign = self.peek();
        self.position += usize::from(matches!(sign, b'+' | b'-'));
        let mut coefficient = Fraction::ONE;
        let (mut is_divisor, mut has_divisor) = (false, false);
        loop {
            self.count_step()?;
            has_divisor |= self.factor(is_divisor, &mut coefficient)?;
            match self.peek() {
                b'*' => (is_divisor, self.has_star) = (false, true),
                b'/' => is_divisor = true,
                _ => break,
            }
            self.position += 1;
        }
        if sign == b'-' {
            coefficient.numerator = -coefficient.numerator;
        }
        Some((coefficient, has_divisor))
    }

    /// Gives up if the deadline or the memory limit is past.
    #[inline]
    fn count_step(&mut self) -> Option<()> {
        self.steps = self.steps.wrapping_add(1);
        let is_due = self.steps.is_multiple_of(CHECK_INTERVAL);
        (!is_due || self.steps <= MOST_STEPS && self.context.check().is_ok()).then_some(())
    }

    /// Reads a factor of a term into its `coefficient`, its powers or its factors. Says whether it has inverted a node.
    #[inline]
    fn factor(&mut self, is_divisor: bool, coefficient: &mut Fraction) -> Option<bool> {
        let first = self.peek();
        let start = self.position;
        if first.is_ascii_alphabetic() {
            let name = self.name()?;
            let (exponent, is_negative) = self.exponent()?;
            if is_divisor == is_negative {
                self.open.powers.push((name, exponent));
                return Some(false);
            }
            let node = self.node_of_name(name);
            let inverse = self.inverse(node, start);
            self.factors.push((inverse, exponent.into()));
            return Some(true);
        }
        let Bracket { coefficient: mut number, factors } = match first {
            b'(' => self.bracket()?,
            _ => Bracket { coefficient: self.number()?, factors: 0..0 },
        };
        let (exponent, is_negative) = self.exponent()?;
        let is_inverted = is_divisor != is_negative;
        (!number.numerator.is_zero() || !is_divisor && !is_negative).then_some(())?;
        let is_one = number.numerator.is_one() && number.denominator.is_one();
        if exponent > 1 && !is_one {
            (exponent <= SMALL_EXPONENT && number.bytes() <= MOST_DIGITS).then_some(())?;
            number = number.power(&exponent.into(), self.context).ok()?;
        }
        if !is_one {
            coefficient.multiply(if is_inverted { number.inverse() } else { number }, self.context).ok()?;
        }
        let has_divisor = is_inverted && !factors.is_empty();
        for place in factors {
            self.count_step()?;
            let (node, power) = self.known_factors[place];
            // In `1/(x - x)^-1` the two inversions undo each other, but the node is made to report the zero.
            let inverse = (is_divisor || is_negative).then(|| self.inverse(node, start));
            self.factors.push((inverse.filter(|_| is_inverted).unwrap_or(node), power.checked_mul(exponent.into())?));
        }
        Some(has_divisor)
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
    #[inline(always)]
    fn exponent(&mut self) -> Option<(u32, bool)> {
        if !self.eat(b'^') {
            return Some((1, false));
        }
        let has_brackets = self.eat(b'(');
        self.opened += usize::from(has_brackets);
        let is_negative = self.eat(b'-');
        let is_padded = self.byte(self.position) == b'0';
        let (size, length) = decimal::group(self.text.as_bytes(), self.position);
        self.position += length;
        (size > 0 && !is_padded && (!has_brackets || self.eat(b')'))).then_some((size.narrow(), is_negative))
    }

    /// Reads a name, and gives its place.
    #[inline]
    fn name(&mut self) -> Option<usize> {
        let start = self.position;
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

    fn bracket(&mut self) -> Option<Bracket> {
        let (end, opened) = self.brackets[self.opened];
        let text = &self.text[self.position..end];
        let value = match self.known.get(text) {
            Some(value) => value.clone(),
            None => {
                self.position += 1;
                self.opened += 1;
                let value = self.sum().filter(|_| self.position + 1 == end)?;
                self.known.insert(text, value.clone());
                value
            }
        };
        (self.position, self.opened) = (end, opened);
        Some(value)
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
            complete(node, sums::monomial(Poly::variable(arity, place), 1.into()));
        }
        let sums = self.closed.into_sums(self.sums.iter().map(|&(_, length)| length), places, arity);
        for (&(node, _), sum) in self.sums.iter().zip(sums) {
            complete(node, sum?);
        }
        Some(self.nodes)
    }
}
